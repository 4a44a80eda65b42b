"""Small new objects as the bytes that HDF5 stores, made without the library.

The library takes over a hundred microseconds for an object with its attributes, and an iteration
has dozens. A new object whose members are all new refers to nothing else in the file, so it can be
appended as bytes, and the library then has to make just one link to it. The layouts are those of
the HDF5 File Format Specification, section IV.A, in the versions that HDF5 1.8 reads.
"""

import math
import struct
from collections.abc import Mapping
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from h5py import h5t, string_dtype

from openpmd_runtime.formats.attributes import memory_of
from openpmd_runtime.formats.boxes import box_at, whole
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.exact import encode_text
from openpmd_runtime.formats.hdf5 import messages as kinds
from openpmd_runtime.formats.hdf5.messages import CHUNKS_IN_NODE, NO_ADDRESS, Shape
from openpmd_runtime.formats.protocol import Array, Attribute

MOST_LINKS = 64
"""The library searches the links in a header one by one, so it has to make a larger group."""
LONGEST_NAME = 63
"""In characters, each of which takes up to four of the 255 bytes that a link has for its name."""

_MAX_RANK = 31
_MOST_ATTRIBUTES = 1000
_LONGEST_MESSAGE = 0xFFF8
_CACHE_BYTES = 1 << 19
_PREFIX = struct.Struct("<HHII4x").pack


class Encoded(NamedTuple):
    """The attributes of one object."""

    messages: bytes
    number: int
    left: dict[str, Attribute]
    """Those that only the library can write."""
    source: Mapping[str, Attribute]
    """Held here so that no other mapping gets its identity."""


_SETS = BoundedCache[Encoded](_CACHE_BYTES)
_SINGLE = BoundedCache[bytes](_CACHE_BYTES)


def is_plain(dtype: np.dtype[Any]) -> bool:
    return dtype.kind in "biufc" and dtype.metadata is None


def encoded(attributes: Mapping[str, Attribute]) -> Encoded:
    """The work is done once for each mapping, which must not change afterwards."""
    if (found := _SETS.get(id(attributes))) is None:
        messages: list[bytes] = []
        left = {}
        for pair in attributes.items():
            if (message := _SINGLE.get(pair)) is None:
                message = _attribute(*pair)
                _SINGLE.put(pair, message, memory_of(pair[1]))
            if message and len(messages) < _MOST_ATTRIBUTES:
                messages.append(message)
            else:
                left[pair[0]] = pair[1]
        found = Encoded(b"".join(messages), len(messages), left, attributes)
        _SETS.put(id(attributes), found, sum(map(memory_of, attributes.values()), 200))
    return found


def group(links: list[tuple[str, int]], attributes: Encoded, references: int) -> bytes:
    """A group's header. `references` counts the links that lead to it."""
    body = b"".join([_link(name, address) for name, address in links])
    body = _GROUP + body + attributes.messages
    return _PREFIX(1, 2 + len(links) + attributes.number, references, len(body)) + body


def dataset(
    values: Array, chunks: Shape | None, address: int, attributes: Encoded, references: int
) -> bytes:
    """A dataset's header and then its values, for the given address."""
    before, after = _form(values.shape, values.dtype, chunks)
    length = len(before) + 8 + len(after) + len(attributes.messages)
    prefix = _PREFIX(1, 4 + attributes.number, references, length)
    start = address + len(prefix) + length
    data = values.tobytes() if chunks is None else _chunked(values, chunks, start)
    parts = prefix, before, start.to_bytes(8, "little"), after, attributes.messages, _padded(data)
    return b"".join(parts)


def stored_size(shape: Shape, dtype: np.dtype[Any], chunks: Shape | None) -> float:
    """How many bytes a dataset's values take. Infinity if the library has to write it."""
    if not is_plain(dtype) or len(shape) > _MAX_RANK or 0 in shape:
        return math.inf
    if chunks is None:
        return math.prod(shape) * dtype.itemsize
    if not chunks or min(chunks) < 1:
        return math.inf
    count = math.prod([-(-length // step) for length, step in zip(shape, chunks, strict=True)])
    return count * math.prod(chunks) * dtype.itemsize if count <= CHUNKS_IN_NODE else math.inf


def attribute_array(value: Attribute) -> Array:
    """An attribute's values, in a type from which h5py derives the stored one."""
    if value.array is not None and value.kind != "string":
        return value.array
    texts = [encode_text(str(item)) for item in value.items]
    encoding = "ascii" if all(map(bytes.isascii, texts)) else "utf-8"
    if value.variable_length:
        return np.array(texts, string_dtype()).reshape(value.shape)
    dtype = string_dtype(encoding, max([1, *map(len, texts)]))
    return np.array(texts, dtype).reshape(value.shape)


def attribute_type(dtype: np.dtype[Any]) -> Any:
    if dtype.kind != "b":
        return h5t.py_create(dtype, logical=True)
    # h5py puts FALSE first, and openPMD-api does not read such an attribute.
    stored = h5t.enum_create(h5t.NATIVE_INT8)
    stored.enum_insert(b"TRUE", 1)
    stored.enum_insert(b"FALSE", 0)
    return stored


def _attribute(name: str, value: Attribute) -> bytes:
    """Empty if the library has to write it."""
    array = attribute_array(value)
    if is_plain(array.dtype):
        stored = _number_type(array.dtype)
    elif array.dtype.kind == "S":
        stored = _type_message(attribute_type(array.dtype))
    else:
        return b""
    parts = encode_text(name) + b"\0", stored, _space(array.shape)
    body = b"".join(map(_padded, (*parts, array.tobytes())))
    if 8 + len(body) > _LONGEST_MESSAGE:
        return b""
    return _message(kinds.ATTRIBUTE, struct.pack("<4H", 1, *map(len, parts)) + body)


@lru_cache(maxsize=64)
def _number_type(dtype: np.dtype[Any]) -> bytes:
    return _type_message(attribute_type(dtype))


@lru_cache(maxsize=64)
def _dataset_type(dtype: np.dtype[Any]) -> bytes:
    return _type_message(h5t.py_create(dtype, logical=True))


def _type_message(stored: Any) -> bytes:
    """The library encodes a type as the message, after two bytes of its own."""
    return bytes(stored.encode()[2:])


@lru_cache(maxsize=256)
def _form(shape: Shape, dtype: np.dtype[Any], chunks: Shape | None) -> tuple[bytes, bytes]:
    """The messages that describe a dataset, up to the address of its data and after it."""
    if chunks is None:
        lead, rest = (
            bytes([3, kinds.CONTIGUOUS]),
            struct.pack("<Q", math.prod(shape) * dtype.itemsize),
        )
    else:
        lead = bytes([3, kinds.CHUNKED, len(chunks) + 1])
        rest = struct.pack(f"<{len(chunks) + 1}I", *chunks, dtype.itemsize)
    layout, at = _message(kinds.LAYOUT, lead + NO_ADDRESS + rest), 8 + len(lead)
    # The library's defaults: space is taken at the first write, and there is no fill value.
    fill = _message(kinds.FILL_VALUE, bytes([2, 3 if chunks else 2, 2, 1, 0, 0, 0, 0]))
    before = _message(kinds.DATASPACE, _space(shape)) + _message(
        kinds.DATATYPE, _dataset_type(dtype)
    )
    return before + fill + layout[:at], layout[at + 8 :]


def _chunked(values: Array, chunks: Shape, address: int) -> bytes:
    """An index of one node, and then the chunks. Those at the far edges are padded."""
    axes = [range(0, length, step) for length, step in zip(values.shape, chunks, strict=True)]
    entry, size = struct.Struct(f"<II{len(chunks) + 2}Q"), math.prod(chunks) * values.itemsize
    node_size = 16 + (CHUNKS_IN_NODE + 1) * entry.size
    entries, data = list[bytes](), []
    for start in product(*axes):
        entries.append(entry.pack(size, 0, *start, 0, address + node_size + size * len(entries)))
        if (part := values[box_at(start, chunks)]).shape != chunks:
            part, edge = np.zeros(chunks, values.dtype), part
            part[whole(edge.shape)] = edge
        data.append(part.tobytes())
    end = entry.pack(0, 0, *[axis[-1] + axis.step for axis in axes], values.itemsize, 0)[:-8]
    head = struct.pack("<5sxH", b"TREE\1", len(entries)) + NO_ADDRESS * 2
    return b"".join([b"".join([head, *entries, end]).ljust(node_size, b"\0"), *data])


def _space(shape: Shape) -> bytes:
    """The extent is given twice, the second time as the largest to which it may grow."""
    return struct.pack(f"<BBB5x{2 * len(shape)}Q", 1, len(shape), bool(shape), *shape, *shape)


def _link(name: str, address: int) -> bytes:
    text = encode_text(name)
    lead = b"\1\0" if name.isascii() else b"\1\x10\1"
    return _message(
        kinds.LINK, b"%b%c%b%b" % (lead, len(text), text, address.to_bytes(8, "little"))
    )


def _message(kind: int, body: bytes) -> bytes:
    body = _padded(body)
    return struct.pack("<HH4x", kind, len(body)) + body


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 8)


_GROUP = _message(kinds.LINK_INFO, b"\0\0" + NO_ADDRESS * 2) + _message(kinds.GROUP_INFO, b"\0\0")
