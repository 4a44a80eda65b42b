"""Cache keys made of the raw bytes of HDF5 headers.

No value is decoded here. Equal keys mean that h5py would decode equal values, so it need do so only
once. Whatever is not fully understood has no key. The layouts are those of the HDF5 File Format
Specification, sections II.A, III.A to III.D and IV.A, with addresses and lengths of 8 bytes.
"""

import os
import struct
from collections.abc import Hashable

MAX_HEADER_BYTES = 1 << 18
MAX_TABLE_LEAVES = 8
MAX_NAME_HEAP_BYTES = 1 << 12

ObjectKey = tuple[tuple[int | bytes, ...], tuple[bytes, ...]]
"""The messages that describe an object, less their addresses, and its attribute messages."""
Header = tuple[ObjectKey, bytes | None, bool]
"""The key, a group's symbol table message, and whether there are checksums left to verify."""

_NIL, _LINK_INFO, _LINK, _LAYOUT, _ATTRIBUTE = 0x00, 0x02, 0x06, 0x08, 0x0C
_CONTINUATION, _SYMBOL_TABLE, _MODIFIED, _ATTRIBUTE_INFO = 0x10, 0x11, 0x12, 0x15
# Dataspace, datatype, two kinds of fill value, group info, filters, comment, reference count.
_SELF_CONTAINED = frozenset({0x01, 0x03, 0x04, 0x05, 0x0A, 0x0B, 0x0D, 0x16})
# All flags but "constant" and "do not share".
_UNKNOWN_FLAGS = 0xFA
_NO_ADDRESS = b"\xff" * 8
_WINDOW = 1 << 14
"""So much is read on each side of an address: an object's parts lie before and after it."""

_PREFIX_V1 = struct.Struct("<HHII").unpack_from
_MESSAGE_V1 = struct.Struct("<HHB").unpack_from
_MESSAGE_V2 = struct.Struct("<BHB").unpack_from
_PAIR = struct.Struct("<QQ").unpack_from
_HEAP = struct.Struct("<8sQQQ").unpack_from
_TREE = struct.Struct("<6sH16s").unpack_from
_LEAF = struct.Struct("<6sH").unpack_from
_ENTRIES = struct.Struct("<QQI20x").iter_unpack


class _NotUnderstood(Exception):
    pass


class RawFile:
    """Bounded reads from an HDF5 file, and the keys that they give."""

    def __init__(self, descriptor: int, superblock: bytes) -> None:
        self._descriptor = descriptor
        self._window, self._window_start = b"", 0
        if superblock[8] == 0:
            self._end, self.root = struct.unpack_from("<Q16xQ", superblock, 40)
            leaf_k, tree_k = struct.unpack_from("<HH", superblock, 16)
        else:
            self._end, self.root = _PAIR(superblock, 28)
            leaf_k = tree_k = 0
        self._leaf_entries, self._tree_entries = 2 * leaf_k, 2 * tree_k

    @classmethod
    def of(cls, descriptor: int) -> "RawFile | None":
        """None if the file has a user block, or an unusual superblock."""
        block = os.pread(descriptor, 96, 0)
        if len(block) < 96 or not block.startswith(b"\x89HDF\r\n\x1a\n"):
            return None
        if block[8] == 0:
            usual = block[13:15] == b"\x08\x08" and not any(block[24:32])
        else:
            usual = block[8] in (2, 3) and block[9:11] == b"\x08\x08" and not any(block[12:20])
        return cls(descriptor, block) if usual else None

    def header(self, address: int) -> Header | None:
        """What the object header at an address gives."""
        try:
            return self._header(address)
        except (_NotUnderstood, struct.error, IndexError, OSError):
            return None

    def links(self, symbol_table: bytes) -> tuple[Hashable, list[int]] | None:
        """A key for the names in a small group of hard links, and the addresses in their order."""
        try:
            return self._links(*_PAIR(symbol_table))
        except (_NotUnderstood, struct.error, OSError):
            return None

    def _read(self, address: int, size: int) -> bytes:
        start = address - self._window_start
        if start < 0 or start + size > len(self._window):
            if size > MAX_HEADER_BYTES or address + size > self._end:
                raise _NotUnderstood
            start = min(address, _WINDOW)
            wanted = start + min(max(size, _WINDOW), self._end - address)
            self._window = os.pread(self._descriptor, wanted, address - start)
            self._window_start = address - start
            if len(self._window) < start + size:
                raise _NotUnderstood
        return self._window[start : start + size]

    def _header(self, address: int) -> Header:
        prefix = self._read(address, 16)
        version, declared, _, total = _PREFIX_V1(prefix)
        old = version == 1
        if old:
            blocks, unpack, lead = [self._read(address + 16, total)], _MESSAGE_V1, 8
        else:
            first, lead = self._first_block_v2(address, prefix)
            blocks, unpack, total = [first], _MESSAGE_V2, len(first)
        described: list[int | bytes] = []
        attributes: list[bytes] = []
        table = None
        for block in blocks:
            end, last = 0, len(block) - lead
            while end <= last:
                kind, size, flags = unpack(block, end)
                start = end + lead
                end = start + size
                declared -= 1
                if flags & _UNKNOWN_FLAGS or (old and size & 7):
                    raise _NotUnderstood
                if kind == _ATTRIBUTE:
                    attributes.append(block[start:end])
                elif kind in _SELF_CONTAINED:
                    described += kind, block[start:end]
                elif kind == _CONTINUATION:
                    where, length = _PAIR(block[start:end])
                    total += length
                    if total > MAX_HEADER_BYTES or length < 8:
                        raise _NotUnderstood
                    more = self._read(where, length)
                    blocks.append(more if old else more[4:-4])
                elif kind == _SYMBOL_TABLE:
                    described.append(kind)
                    table = block[start:end]
                elif kind != _NIL and (kind != _LINK or old):
                    described += kind, self._without_addresses(kind, block[start:end], old)
            if end > len(block) or (old and end < len(block)):
                raise _NotUnderstood
        if old and declared:
            raise _NotUnderstood
        return (tuple(described), tuple(attributes)), table if old else None, not old

    def _first_block_v2(self, address: int, prefix: bytes) -> tuple[bytes, int]:
        """The messages, and the size of what leads each of them."""
        flags = prefix[5]
        if not prefix.startswith(b"OHDR\x02") or flags & 0xC0:
            raise _NotUnderstood
        address += 6 + (16 if flags & 0x20 else 0) + (4 if flags & 0x10 else 0)
        width = 1 << (flags & 3)
        size = int.from_bytes(self._read(address, width), "little")
        return self._read(address + width, size), 6 if flags & 0x04 else 4

    def _without_addresses(self, kind: int, body: bytes, old: bool) -> bytes:
        """What is left of a message without the parts that differ between equal objects."""
        if kind == _LAYOUT and body[0] >= 3:
            if body[1] == 1:
                # HDF5 refuses to open contiguous data that overruns the file.
                if body[2:10] == _NO_ADDRESS:
                    return body
                if sum(_PAIR(body, 2)) <= self._end:
                    return body[:2] + body[10:]
            elif body[1] == 2 and body[0] == 3:
                return body[:3] + body[11:]
            elif body[1] == 2 and not old:
                return body[:-8]
            elif body[1] == 0:
                return body
        elif kind == _MODIFIED:
            return body[:1]
        elif kind == _LINK_INFO and not old:
            return body[:2]
        elif kind == _ATTRIBUTE_INFO and not old:
            dense_storage = body[4:12] if body[1] & 1 else body[2:10]
            if dense_storage == _NO_ADDRESS:
                return body
        raise _NotUnderstood

    def _links(self, tree: int, heap: int) -> tuple[Hashable, list[int]]:
        signature, leaves, siblings = _TREE(self._read(tree, 24))
        if signature != b"TREE\0\0" or siblings != _NO_ADDRESS * 2:
            raise _NotUnderstood
        if leaves > min(MAX_TABLE_LEAVES, self._tree_entries):
            raise _NotUnderstood
        node = self._read(tree + 24, 16 * leaves + 8)
        signature, size, free, names = _HEAP(self._read(heap, 32))
        if size > MAX_NAME_HEAP_BYTES or tree + 32 + 16 * self._tree_entries > self._end:
            raise _NotUnderstood
        key: list[int | bytes] = [signature, free, self._read(names, size), node[-8:]]
        addresses = []
        for position in range(0, 16 * leaves, 16):
            bound, address = _PAIR(node, position)
            leaf = self._read(address, 8 + 40 * self._leaf_entries)
            signature, count = _LEAF(leaf)
            if count > self._leaf_entries:
                raise _NotUnderstood
            key += signature, bound, count
            for name, target, cached in _ENTRIES(leaf[8 : 8 + 40 * count]):
                if cached > 1:
                    raise _NotUnderstood
                key.append(name)
                addresses.append(target)
        return tuple(key), addresses


def attribute_name(message: bytes) -> bytes | None:
    """The name under which to ask h5py for an attribute. None if parts of it are shared."""
    if len(message) < 10 or message[0] not in (1, 2, 3) or message[1]:
        return None
    start = 9 if message[0] == 3 else 8
    name, _, rest = message[start : start + int.from_bytes(message[2:4], "little")].partition(b"\0")
    return None if rest else name
