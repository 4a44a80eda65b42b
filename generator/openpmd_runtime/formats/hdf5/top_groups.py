"""The root of a new file and the groups right below it, such as `/data`.

Every commit adds to them. So they stay in memory, and are written once: at the end, or when the
library first needs the file. Their links go into a tree, which suits a group of any size (HDF5 File
Format Specification, sections II.A and III.A to III.D).
"""

import struct
from collections.abc import Mapping
from typing import NamedTuple

from openpmd_runtime.formats.exact import encode_text
from openpmd_runtime.formats.hdf5 import encoding
from openpmd_runtime.formats.hdf5.messages import NO_ADDRESS
from openpmd_runtime.formats.hdf5.signature import SIGNATURE
from openpmd_runtime.formats.protocol import Attribute

_LEAF_ENTRIES, _NODE_ENTRIES = 8, 32
_LEAF_BYTES, _NODE_BYTES = 8 + 40 * _LEAF_ENTRIES, 32 + 16 * _NODE_ENTRIES
_GROUP_BYTES, _LINK_BYTES = 4096, 56
"""Upper bounds, apart from attributes and names."""


class Addition(NamedTuple):
    """What one commit adds."""

    groups: dict[str, Mapping[str, Attribute]]
    """The top groups that it makes or reaches through, with the attributes that it sets."""
    links: dict[str, int]
    """The address of each object that it has written right into one of them."""


class TopGroups:
    def __init__(self) -> None:
        self.members: dict[str, dict[str, int]] = {"/": {}}
        """For each group, the address of each member. That of a top group is not known yet."""
        self._attributes: dict[str, dict[str, Attribute]] = {"/": {}}
        self._size = _GROUP_BYTES

    def can_take(self, addition: Addition) -> bool:
        return all(
            path.count("/") == 1 and not encoding.encoded(self._merged(path, attributes)).left
            for path, attributes in addition.groups.items()
            if attributes or path not in self.members
        )

    def size_with(self, addition: Addition) -> int:
        """At most how many bytes `encoded` will give."""
        new = [path for path in addition.groups if path not in self.members]
        size = self._size + _GROUP_BYTES * len(new)
        size += sum(_LINK_BYTES + len(encode_text(path)) for path in (*new, *addition.links))
        return size + sum(len(encoding.encoded(a).messages) for a in addition.groups.values() if a)

    def add(self, addition: Addition) -> None:
        self._size = self.size_with(addition)
        for path, attributes in addition.groups.items():
            if attributes or path not in self.members:
                self._attributes[path] = self._merged(path, attributes)
            if path not in self.members:
                self.members[path], self.members["/"][path[1:]] = {}, 0
        for path, address in addition.links.items():
            above, _, name = path.rpartition("/")
            self.members[above or "/"][name] = address

    def encoded(self, address: int) -> tuple[bytes, bytes]:
        """The superblock, and the groups for the given address, with which the file ends."""
        written, in_root = bytearray(), dict(self.members["/"])
        for path in reversed(self.members):  # The root comes last.
            tree, heap = _table(in_root if path == "/" else self.members[path], address, written)
            in_root[path[1:]] = address + len(written)
            written += encoding.large_group(tree, heap, encoding.encoded(self._attributes[path]))
        sizes = struct.pack("<5xBBxHH4x", 8, 8, _LEAF_ENTRIES // 2, _NODE_ENTRIES // 2)
        extent = struct.pack("<8x8sQ8s", NO_ADDRESS, address + len(written), NO_ADDRESS)
        root = struct.pack("<8xQI4xQQ", in_root[""], 1, tree, heap)
        return SIGNATURE + sizes + extent + root, bytes(written)

    def _merged(self, path: str, attributes: Mapping[str, Attribute]) -> dict[str, Attribute]:
        return {**self._attributes.get(path, {}), **attributes}


def _table(members: Mapping[str, int], base: int, written: bytearray) -> tuple[int, int]:
    """Append a heap of the names and a tree of the members. Return the addresses of both."""
    names, entries = bytearray(8), []
    for name, address in sorted((encode_text(name), at) for name, at in members.items()):
        entries.append((len(names), address))
        names += name + bytes(8 - len(name) % 8)
    heap = base + len(written)
    written += struct.pack("<8sQQQ", b"HEAP", len(names), 1, heap + 32) + names
    # Each node is listed in the one above by its address, and by where its last name is.
    nodes = []
    for first in range(0, len(entries), _LEAF_ENTRIES):
        some = entries[first : first + _LEAF_ENTRIES]
        nodes.append((base + len(written), some[-1][0]))
        body = b"".join(struct.pack("<QQ24x", *entry) for entry in some)
        written += (struct.pack("<6sH", b"SNOD\1", len(some)) + body).ljust(_LEAF_BYTES, b"\0")
    level = 0
    while level == 0 or len(nodes) > 1:
        below, nodes, key = nodes, [], 0
        for first in range(0, len(below) or 1, _NODE_ENTRIES):
            some, here = below[first : first + _NODE_ENTRIES], base + len(written)
            left = here - _NODE_BYTES if first else -1
            right = here + _NODE_BYTES if first + _NODE_ENTRIES < len(below) else -1
            head = struct.pack("<5sBHqqQ", b"TREE", level, len(some), left, right, key)
            body = b"".join(struct.pack("<QQ", *node) for node in some)
            written += (head + body).ljust(_NODE_BYTES, b"\0")
            nodes.append((here, key := some[-1][1] if some else 0))
        level += 1
    return nodes[0][0], heap
