"""Decoding the usual messages of HDF5's object headers: plain numbers and texts, and their arrays.

A message is taken only in exactly the form in which the library writes it. For any other the
functions return None, and the caller asks the library. The layouts are those of the HDF5 File
Format Specification, section IV.A.2.
"""

import math
import struct
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.formats.attributes import decode, numbers, texts
from openpmd_runtime.formats.protocol import Attribute

NIL, DATASPACE, LINK_INFO, DATATYPE, OLD_FILL_VALUE, FILL_VALUE, LINK = range(7)
LAYOUT, GROUP_INFO, FILTERS, ATTRIBUTE, COMMENT = 0x08, 0x0A, 0x0B, 0x0C, 0x0D
CONTINUATION, SYMBOL_TABLE, MODIFIED, ATTRIBUTE_INFO, REFERENCE_COUNT = 0x10, 0x11, 0x12, 0x15, 0x16
WITHOUT_ADDRESSES = frozenset(
    {DATASPACE, DATATYPE, OLD_FILL_VALUE, FILL_VALUE, GROUP_INFO, FILTERS, COMMENT, REFERENCE_COUNT}
)
COMPACT, CONTIGUOUS, CHUNKED = range(3)
NO_ADDRESS = b"\xff" * 8

Shape = tuple[int, ...]

_MAX_RANK = 32
_MAX_LENGTH = 1 << 48


class Form(NamedTuple):
    """What an object is, apart from its attributes and its content."""

    is_group: bool
    shape: Shape = ()
    dtype: np.dtype[Any] | str = "a group has no element type"
    """Or why there is none."""
    chunks: Shape | None = None
    is_plain: bool = False
    """Whether a dataset's bytes are in this file, unfiltered and as NumPy has them in memory."""


GROUP = Form(True)


def _number_types() -> dict[bytes, np.dtype[Any]]:
    """The message of each little-endian type of number, as it is and padded."""
    types = {}
    for dtype in (np.dtype(f"<{kind}{size}") for kind in "iu" for size in (1, 2, 4, 8)):
        is_signed, size = dtype.kind == "i", dtype.itemsize
        types[struct.pack("<BBxxIxxH", 0x10, 8 * is_signed, size, 8 * size)] = dtype
    for dtype in map(np.dtype, ("<f2", "<f4", "<f8", "<g")):
        limits = np.finfo(dtype)
        # The long double of x86 stores the first bit of its mantissa, which the others imply.
        is_x86 = (limits.nmant, limits.nexp) == (63, 15)
        mantissa = limits.nmant + is_x86
        sign = mantissa + limits.nexp
        head = struct.pack("<BBBxI", 0x11, 0 if is_x86 else 0x20, sign, dtype.itemsize)
        fields = sign + 1, mantissa, limits.nexp, mantissa, limits.maxexp - 1
        types.setdefault(head + struct.pack("<xxHBBxBI", *fields), dtype)
    types = {message: np.dtype(dtype.str) for message, dtype in types.items()}
    return types | {message + bytes(4): dtype for message, dtype in types.items()}


NUMBER_TYPES = _number_types()
_TEXT_TYPES = {bytes([0x13, padding | utf8, 0, 0]) for padding in (0, 1, 2) for utf8 in (0, 0x10)}
_NO_FILL_VALUE = {
    bytes([2, allocation, time, 1, 0, 0, 0, 0]) for allocation in (1, 2, 3) for time in (0, 1, 2)
} | {bytes([3, allocation | time << 2]) for allocation in (1, 2, 3) for time in (0, 1, 2)}


def form_of(described: tuple[Any, ...]) -> Form | None:
    """The form of a group, or of a plain dataset, from `Header.described`."""
    bodies: dict[int, bytes] = dict(zip(described[::2], described[1::2], strict=True))
    if 2 * len(bodies) < len(described) or bodies.pop(MODIFIED, b"\1") != b"\1":
        return None
    if bodies.keys() == {SYMBOL_TABLE}:
        return GROUP
    if bodies.keys() == {LINK_INFO, GROUP_INFO}:
        return GROUP if bodies[LINK_INFO] <= b"\0\3" and not any(bodies[GROUP_INFO]) else None
    if bodies.keys() != {DATASPACE, DATATYPE, FILL_VALUE, LAYOUT}:
        return None
    shape, dtype = _shape(bodies[DATASPACE]), NUMBER_TYPES.get(bodies[DATATYPE])
    if shape is None or dtype is None or bodies[FILL_VALUE] not in _NO_FILL_VALUE:
        return None
    layout, size = bodies[LAYOUT], math.prod(shape) * dtype.itemsize
    if not 0 < size < _MAX_LENGTH:
        return None
    if layout[0] in (3, 4) and layout[1:10] == struct.pack("<BQ", CONTIGUOUS, size):
        return Form(False, shape, dtype, None, True)
    rank = len(shape)
    if rank and layout[:3] == bytes([3, CHUNKED, rank + 1]) and len(layout) >= 7 + 4 * rank:
        *chunks, itemsize = struct.unpack_from(f"<{rank + 1}I", layout, 3)
        if itemsize == dtype.itemsize and all(
            0 < chunk <= length for chunk, length in zip(chunks, shape, strict=True)
        ):
            return Form(False, shape, dtype, tuple(chunks), True)
    return None


def attribute_name(message: bytes) -> bytes | None:
    """The name of an attribute. None if parts of its message are stored elsewhere."""
    if len(message) < 10 or message[0] not in (1, 2, 3) or message[1]:
        return None
    start, size = 9 if message[0] == 3 else 8, int.from_bytes(message[2:4], "little")
    name, end, rest = message[start : start + size].partition(b"\0")
    return name if name and end and not rest else None


def attribute_value(message: bytes) -> Attribute | None:
    """The value of an attribute that has a name, if it is numbers or texts of a fixed length."""
    at, parts = 9 if message[0] == 3 else 8, []
    for size in struct.unpack_from("<3H", message, 2):
        parts.append(message[at : at + size])
        at += -(-size // 8) * 8 if message[0] == 1 else size
    _, stored, space = parts
    dtype = NUMBER_TYPES.get(stored)
    if len(stored) == 8 and stored[:4] in _TEXT_TYPES:
        length = int.from_bytes(stored[4:], "little")
        dtype = np.dtype(f"S{length}") if 0 < length < len(message) else None
    shape = _shape(space)
    if dtype is None or shape is None or 0 in shape:
        return None
    if at + math.prod(shape) * dtype.itemsize > len(message):
        return None
    array = np.frombuffer(message, dtype, math.prod(shape), at)
    if dtype.kind == "S":
        return texts(map(decode, array.tolist()), shape)
    return numbers(array.reshape(shape).copy())


def hard_link(message: bytes) -> tuple[bytes, int]:
    """The name and the address in the message of a hard link. Raises ValueError for any other."""
    version, flags = message[:2]
    at = 2 + (8 if flags & 0x04 else 0) + (1 if flags & 0x10 else 0)
    start = at + (1 << (flags & 3))
    end = start + int.from_bytes(message[at:start], "little")
    name = message[start:end]
    is_usual = version == 1 and not flags & 0xE8 and not (flags & 0x10 and message[at - 1] > 1)
    if not is_usual or end + 8 > len(message) or b"\0" in name:
        raise ValueError("not a hard link")
    return name, int.from_bytes(message[end : end + 8], "little")


def _shape(message: bytes) -> Shape | None:
    if len(message) < 4:
        return None
    version, rank, has_limits, kind = message[:4]
    if (version, kind) not in ((1, 0), (2, min(rank, 1))) or rank > _MAX_RANK or has_limits > 1:
        return None
    at, count = 8 if version == 1 else 4, rank << has_limits
    if at + 8 * count > len(message):
        return None
    lengths = struct.unpack_from(f"<{count}Q", message, at)
    if any(length > limit for length, limit in zip(lengths, lengths[rank:], strict=False)):
        return None
    return lengths[:rank]
