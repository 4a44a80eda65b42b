"""Finding object headers, links and plain data in the bytes of an HDF5 file.

The library takes some hundred microseconds for each object, which is most of the time that a series
of small iterations needs. So the usual forms are read here. A method returns None for anything
else, damage included, and the caller then asks the library.

The layouts are those of the HDF5 File Format Specification, sections II.A, III.A to III.D and
IV.A, with addresses and lengths of 8 bytes.
"""

import math
import os
import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from openpmd_runtime.formats.hdf5 import messages as kinds
from openpmd_runtime.formats.hdf5.chunk_grid import ChunkGrid
from openpmd_runtime.formats.hdf5.messages import NO_ADDRESS, Shape, hard_link
from openpmd_runtime.formats.hdf5.signature import SIGNATURE
from openpmd_runtime.formats.protocol import Array

SUPERBLOCK_BYTES = 96
MAX_HEADER_BYTES = 1 << 18

_BLOCK_BITS, _KEPT_BLOCKS = 16, 4
_MAX_NAME_BYTES = 1 << 24
_MAX_TREE_LEVEL = 8
_LARGEST_READ = 1 << 26
"""Ctrl-C is noticed only between two reads."""
# All flags but "constant" and "do not share".
_UNKNOWN_FLAGS = 0xFA

_PREFIX_V1 = struct.Struct("<HHII").unpack_from
_MESSAGE_V1 = struct.Struct("<HHB").unpack_from
_MESSAGE_V2 = struct.Struct("<BHB").unpack_from
_PAIR = struct.Struct("<QQ").unpack_from
_HEAP = struct.Struct("<8sQQQ").unpack_from
_TREE = struct.Struct("<5sBH16sQ").unpack_from
_LEAF = struct.Struct("<6sH").unpack_from
_PAIRS = struct.Struct("<QQ").iter_unpack
_ENTRIES = struct.Struct("<QQI20x").iter_unpack


class _Unusual(Exception):
    pass


_NOT_UNDERSTOOD = (_Unusual, struct.error, IndexError, ValueError, OSError)


class Header:
    """The messages of one object, sorted by what they are needed for."""

    __slots__ = (
        "attributes",
        "chunks",
        "data",
        "described",
        "has_checksums",
        "links",
        "symbol_table",
    )

    described: tuple[int | bytes, ...]
    """The kind and the body of each message that describes it, without their addresses."""
    attributes: tuple[bytes, ...]
    has_checksums: bool

    def __init__(self) -> None:
        self.symbol_table: bytes | None = None
        self.links: list[bytes] | None = None
        """The messages of a group that keeps its links in its header."""
        self.data = 0
        """The address of a dataset's values, or of the index of its chunks."""
        self.chunks: list[int] | None = None
        """The addresses of its chunks, once they have been looked up."""


class RawFile:
    """Bounded reads from a file. `check` is called after each one, to notice a change."""

    def __init__(self, descriptor: int, superblock: bytes, check: Callable[[], None]) -> None:
        self._descriptor, self._check = descriptor, check
        self._blocks: dict[int, bytes] = {}
        if superblock[8] == 0:
            self._end, self.root = struct.unpack_from("<Q16xQ", superblock, 40)
            leaf_k, tree_k = struct.unpack_from("<HH", superblock, 16)
        else:
            self._end, self.root = _PAIR(superblock, 28)
            leaf_k = tree_k = 0
        self._leaf_entries, self._tree_entries = 2 * leaf_k, 2 * tree_k

    def header(self, address: int) -> Header | None:
        """The object header at an address. Its checksums, if it has any, are not verified."""
        try:
            return self._header(address)
        except _NOT_UNDERSTOOD:
            return None

    def links(self, header: Header) -> dict[str, int] | None:
        """The address for each name in a group, if all its links are hard ones."""
        try:
            if header.symbol_table is not None:
                found = self._symbols(header.symbol_table)
            elif header.links is not None:
                found = list(map(hard_link, header.links))
            else:
                return None
        except _NOT_UNDERSTOOD:
            return None
        links = {
            name.decode("utf-8", "surrogateescape"): address
            for name, address in found
            if name and name != b"." and b"/" not in name
        }
        return links if len(links) == len(found) else None

    def values(self, address: int, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Array | None:
        """The array that is stored in one piece at an address."""
        array = np.empty(shape, dtype)
        view = array.reshape(-1).view(np.uint8).data
        while view:
            if not (count := os.preadv(self._descriptor, [view[:_LARGEST_READ]], address)):
                return None
            view, address = view[count:], address + count
        self._check()
        return array

    def chunks(self, index: int, grid: ChunkGrid, chunk: Shape, itemsize: int) -> list[int] | None:
        """The address of each chunk of a grid, if all are stored."""
        entry, count, size = grid.entry, len(grid.starts), math.prod(chunk) * itemsize
        try:
            node = self._read(index, grid.node_size)
        except _NOT_UNDERSTOOD:
            return None
        if _TREE(node)[:4] != (b"TREE\1", 0, count, NO_ADDRESS * 2):
            return None
        *entries, last = entry.iter_unpack((node + NO_ADDRESS)[24 : 24 + (count + 1) * entry.size])
        if [stored[:-1] for stored in entries] != [(size, 0, *start, 0) for start in grid.starts]:
            return None
        # The library checks that the last key lies on the grid, and after the last chunk.
        if any(map(int.__mod__, last[2:-1], (*chunk, itemsize))) or last[2:-1] <= entries[-1][2:-1]:
            return None
        addresses = [stored[-1] for stored in entries]
        return addresses if max(addresses) + size <= self._end else None

    def pieces(self, addresses: list[int], size: int) -> bytes | None:
        """The bytes at some addresses, joined. If they lie close together, they take one read."""
        first, total = min(addresses), size * len(addresses)
        try:
            if (span := max(addresses) + size - first) > 2 * total:
                return b"".join([self._fetch(address, size) for address in addresses])
            data = self._fetch(first, span)
        except _Unusual:
            return None
        return b"".join([data[at - first : at - first + size] for at in addresses])

    def _read(self, address: int, size: int) -> bytes:
        """Whole blocks are read and kept, because the parts of an object lie close together."""
        number = address >> _BLOCK_BITS
        start = address - (number << _BLOCK_BITS)
        if start + size > 1 << _BLOCK_BITS:
            return self._fetch(address, size)
        if (block := self._blocks.get(number)) is None:
            if len(self._blocks) == _KEPT_BLOCKS:
                del self._blocks[next(iter(self._blocks))]
            length = min(1 << _BLOCK_BITS, self._end - (address - start))
            block = self._blocks[number] = self._fetch(address - start, length)
        if start + size > len(block):
            raise _Unusual
        return block[start : start + size]

    def _fetch(self, address: int, size: int) -> bytes:
        if size < 0 or address + size > self._end:
            raise _Unusual
        data = os.pread(self._descriptor, size, address)
        self._check()
        if len(data) < size:
            raise _Unusual
        return data

    def _header(self, address: int) -> Header:
        prefix = self._read(address, 16)
        version, declared, _, total = _PREFIX_V1(prefix)
        if is_old := version == 1:
            start, unpack, lead = address + 16, _MESSAGE_V1, 8
        else:
            (start, total, lead), unpack = self._prefix_v2(address, prefix), _MESSAGE_V2
        if total > MAX_HEADER_BYTES:
            raise _Unusual
        header, blocks = Header(), [self._read(start, total)]
        described: list[int | bytes] = []
        attributes: list[bytes] = []
        links: list[bytes] = []
        for block in blocks:
            end, last = 0, len(block) - lead
            while end <= last:
                kind, size, flags = unpack(block, end)
                start = end + lead
                end = start + size
                declared -= 1
                if flags & _UNKNOWN_FLAGS or (is_old and size & 7):
                    raise _Unusual
                if kind == kinds.ATTRIBUTE:
                    attributes.append(block[start:end])
                elif kind in kinds.WITHOUT_ADDRESSES:
                    described += kind, block[start:end]
                elif kind == kinds.CONTINUATION:
                    where, length = _PAIR(block[start:end])
                    total += length
                    if total > MAX_HEADER_BYTES or length < 8:
                        raise _Unusual
                    more = self._read(where, length)
                    blocks.append(more if is_old else more[4:-4])
                elif kind == kinds.SYMBOL_TABLE and is_old:
                    described += kind, b""
                    header.symbol_table = block[start:end]
                elif kind == kinds.LINK:
                    links.append(block[start:end])
                elif kind == kinds.LAYOUT:
                    described += kind, self._layout(header, block[start:end])
                elif kind == kinds.MODIFIED:
                    described += kind, block[start : start + 1]
                elif kind == kinds.LINK_INFO:
                    described += kind, block[start : start + 2]
                    at = start + (10 if block[start + 1] & 1 else 2)
                    header.links = links if block[at : at + 16] == NO_ADDRESS * 2 else None
                elif kind == kinds.ATTRIBUTE_INFO and not is_old:
                    at = start + (4 if block[start + 1] & 1 else 2)
                    if block[at : at + 8] != NO_ADDRESS:
                        raise _Unusual  # The attributes are stored outside the header.
                elif kind != kinds.NIL:
                    raise _Unusual
            if end > len(block) or (is_old and end < len(block)):
                raise _Unusual
        if is_old and declared:
            raise _Unusual
        header.described, header.attributes = tuple(described), tuple(attributes)
        header.has_checksums = not is_old
        return header

    def _prefix_v2(self, address: int, prefix: bytes) -> tuple[int, int, int]:
        """The address and the size of the first messages, and the size of what leads each one."""
        flags = prefix[5]
        if not prefix.startswith(b"OHDR\x02") or flags & 0xC0:
            raise _Unusual
        address += 6 + (16 if flags & 0x20 else 0) + (4 if flags & 0x10 else 0)
        width = 1 << (flags & 3)
        size = int.from_bytes(self._read(address, width), "little")
        return address + width, size, 6 if flags & 0x04 else 4

    def _layout(self, header: Header, body: bytes) -> bytes:
        """What is left of the message without the address, which goes to `header.data`."""
        version, storage = body[:2]
        if version >= 3 and (storage == kinds.COMPACT or body[2:10] == NO_ADDRESS):
            return body
        if version >= 3 and storage == kinds.CONTIGUOUS:
            header.data, size = _PAIR(body, 2)
            if header.data + size <= self._end:
                return body[:2] + body[10:]
        elif version == 3 and storage == kinds.CHUNKED:
            header.data = int.from_bytes(body[3:11], "little")
            return body[:3] + body[11:]
        elif version > 3 and storage == kinds.CHUNKED:
            return body[:-8]
        raise _Unusual

    def _symbols(self, symbol_table: bytes) -> list[tuple[bytes, int]]:
        """The names and addresses in a group that keeps them in a tree."""
        tree, heap = _PAIR(symbol_table)
        signature, size, free, at = _HEAP(self._read(heap, 32))
        if signature != b"HEAP\0\0\0\0" or size > _MAX_NAME_BYTES:
            raise _Unusual
        names, room = self._read(at, size), size
        while free != 1:
            following, length = _PAIR(names, free)
            if not following or length < 16 or free + length > size or (room := room - length) < 0:
                raise _Unusual
            free = following
        found: list[tuple[bytes, int]] = []
        self._walk(tree, None, names, found)
        return found

    def _walk(
        self, node: int, level: int | None, names: bytes, found: list[tuple[bytes, int]]
    ) -> None:
        """The library searches the tree by its keys, so each has to be the last name before it."""
        signature, own_level, count, siblings, key = _TREE(self._read(node, 32))
        last = found[-1][0] if found else b""
        if (
            signature != b"TREE\0"
            or count > self._tree_entries
            or node + 32 + 16 * self._tree_entries > self._end
            or names[key : names.index(0, key)] != last
            or (level is None and (own_level > _MAX_TREE_LEVEL or siblings != NO_ADDRESS * 2))
            or (level is not None and (own_level != level or not count))
        ):
            raise _Unusual
        for below, key in _PAIRS(self._read(node + 32, 16 * count)):
            if own_level:
                self._walk(below, own_level - 1, names, found)
                last = found[-1][0]
            else:
                # The leaves of a large group lie far apart, so their blocks would not be reused.
                leaf = (self._read if level is None else self._fetch)(
                    below, 8 + 40 * self._leaf_entries
                )
                signature, entries = _LEAF(leaf)
                if signature != b"SNOD\1\0" or not 0 < entries <= self._leaf_entries:
                    raise _Unusual
                for at, address, cached in _ENTRIES(leaf[8 : 8 + 40 * entries]):
                    name = names[at : names.index(0, at)]
                    if cached > 1 or name <= last:
                        raise _Unusual
                    found.append((last := name, address))
            if names[key : names.index(0, key)] != last:
                raise _Unusual


def is_usual(superblock: bytes, size: int) -> bool:
    """Whether a file of this size starts with a superblock that `RawFile` understands."""
    if len(superblock) < SUPERBLOCK_BYTES or not superblock.startswith(SIGNATURE):
        return False
    if superblock[8] in (2, 3):
        return superblock[9:11] == b"\x08\x08" and not any(superblock[12:20])
    sizes, leaf_k, tree_k, flags, base, free, end, driver, _, _, cached = struct.unpack_from(
        "<8sHHIQ8sQ8sQQI", superblock, 8
    )
    return bool(
        sizes == b"\0\0\0\0\0\x08\x08\0"
        and (base, free, driver) == (0, NO_ADDRESS, NO_ADDRESS)
        and min(leaf_k, tree_k) > 0
        and flags <= 3
        and cached <= 1
        and end <= size
    )
