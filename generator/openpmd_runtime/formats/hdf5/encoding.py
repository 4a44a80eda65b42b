"""Small new objects as the bytes that HDF5 stores, made without the library.

The library takes over a hundred microseconds for an object with its attributes, and an iteration
has dozens. A new object whose members are all new refers to nothing else in the file, so it can be
appended as bytes, and just one link has to be made to it. The layouts are those of
the HDF5 File Format Specification, section IV.A, in the versions that HDF5 1.8 reads.
"""

import math
import struct
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.formats.attributes import memory_of
from openpmd_runtime.formats.boxes import whole
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.exact import encode_text
from openpmd_runtime.formats.hdf5 import messages as kinds
from openpmd_runtime.formats.hdf5.chunk_grid import chunk_grid
from openpmd_runtime.formats.hdf5.messages import NO_ADDRESS, Shape
from openpmd_runtime.formats.protocol import Array, Attribute

MOST_LINKS = 64
"""The library searches the links in a header one by one, so it has to make a larger group."""
LONGEST_NAME = 63
"""In characters, each of which takes up to four of the 255 bytes that a link has for its name."""

_MAX_RANK = 32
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


def group(links: list[tuple[str, int]], attributes: Encoded) -> bytes:
    """A group's header."""
    body = b"".join([_link(name)(address) for name, address in links])
    body = _GROUP + body + attributes.messages
    return _PREFIX(1, 2 + len(links) + attributes.number, 1, len(body)) + body


def large_group(tree: int, heap: int, attributes: Encoded) -> bytes:
    """The header of a group whose links are in a tree, with their names in a heap."""
    body = _message(kinds.SYMBOL_TABLE, struct.pack("<QQ", tree, heap)) + attributes.messages
    return _PREFIX(1, 1 + attributes.number, 1, len(body)) + body


def dataset(values: Array, chunks: Shape | None, address: int, attributes: Encoded) -> bytes:
    """A dataset's header and then its values, for the given address."""
    before, after = _form(values.shape, values.dtype, chunks)
    length = len(before) + 8 + len(after) + len(attributes.messages)
    prefix = _PREFIX(1, 4 + attributes.number, 1, length)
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
    grid = chunk_grid(shape, chunks) if min(chunks) > 0 else None
    return math.prod(grid.padded) * dtype.itemsize if grid else math.inf


def _attribute(name: str, value: Attribute) -> bytes:
    """Empty if the library has to write it."""
    array = value.array
    if value.kind == "string" and not value.variable_length:
        texts = [encode_text(str(item)) for item in value.items]
        size, is_ascii = max([1, *map(len, texts)]), all(map(bytes.isascii, texts))
        array = np.array(texts, f"S{size}")
        stored = struct.pack("<BBxxI", 0x13, 0x01 if is_ascii else 0x11, size)  # Padded with NULs.
    elif array is not None and is_plain(array.dtype):
        stored = _number_type(array.dtype, True)
    else:
        return b""
    parts = encode_text(name) + b"\0", stored, _space(value.shape)
    body = b"".join(map(_padded, (*parts, array.tobytes())))
    if 8 + len(body) > _LONGEST_MESSAGE:
        return b""
    return _message(kinds.ATTRIBUTE, struct.pack("<4H", 1, *map(len, parts)) + body)


@lru_cache(maxsize=64)
def _number_type(dtype: np.dtype[Any], of_attribute: bool) -> bytes:
    for message, known in kinds.NUMBER_TYPES.items():
        if known == dtype:
            return message
    from openpmd_runtime.formats.hdf5.editor import stored_type

    # The library encodes a type as the message, after two bytes of its own.
    return bytes(stored_type(dtype, of_attribute=of_attribute).encode()[2:])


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
        kinds.DATATYPE, _number_type(dtype, False)
    )
    return before + fill + layout[:at], layout[at + 8 :]


def _chunked(values: Array, chunks: Shape, address: int) -> bytes:
    """An index of one node, and then the chunks. Those at the far edges are padded."""
    grid = chunk_grid(values.shape, chunks)
    assert grid is not None  # `stored_size` has seen to that.
    padded = np.zeros(grid.padded, values.dtype)
    padded[whole(values.shape)] = values
    entry, size = grid.entry, math.prod(chunks) * values.itemsize
    node = [struct.pack("<5sxH", b"TREE\1", len(grid.starts)), NO_ADDRESS * 2]
    for number, start in enumerate(grid.starts):
        node.append(entry.pack(size, 0, *start, 0, address + grid.node_size + size * number))
    node.append(entry.pack(0, 0, *grid.padded, values.itemsize, 0))
    data = padded.reshape(grid.split).transpose(grid.order).tobytes()
    return b"".join(node).ljust(grid.node_size, b"\0")[: grid.node_size] + data


def _space(shape: Shape) -> bytes:
    """The extent is given twice, the second time as the largest to which it may grow."""
    return struct.pack(f"<BBB5x{2 * len(shape)}Q", 1, len(shape), bool(shape), *shape, *shape)


@lru_cache(maxsize=256)
def _link(name: str) -> Callable[[int], bytes]:
    """The function that gives the message of a link to an address."""
    text = encode_text(name)
    lead = (b"\1\0" if name.isascii() else b"\1\x10\1") + bytes([len(text)]) + text
    head = _message(kinds.LINK, lead + NO_ADDRESS)[: 8 + len(lead)]
    return partial(struct.Struct(f"<{len(head)}sQ{-len(head) % 8}x").pack, head)


def _message(kind: int, body: bytes) -> bytes:
    body = _padded(body)
    return struct.pack("<HH4x", kind, len(body)) + body


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 8)


_GROUP = _message(kinds.LINK_INFO, b"\0\0" + NO_ADDRESS * 2) + _message(kinds.GROUP_INFO, b"\0\0")
