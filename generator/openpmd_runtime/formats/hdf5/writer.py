"""Writing HDF5.

Small datasets are held in memory until the commit, and are then appended as bytes, together with
their groups and attributes. The library writes all else. It is imported only if there is any.
"""

import os
from collections.abc import Mapping, Sequence
from io import FileIO
from typing import TYPE_CHECKING, Any

import numpy as np

from openpmd_runtime.formats.boxes import Shape, box_at
from openpmd_runtime.formats.exact import encode_text
from openpmd_runtime.formats.hdf5 import encoding
from openpmd_runtime.formats.hdf5.layouts import chunk_shape, is_unfiltered
from openpmd_runtime.formats.hdf5.overlay import Overlay
from openpmd_runtime.formats.hdf5.raw_file import SUPERBLOCK_BYTES, is_usual
from openpmd_runtime.formats.hdf5.top_groups import Addition, TopGroups
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing.backend import ObjectKind, Staged, parent_of
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import Layout
from openpmd_runtime.formats.writing.signals import signals_deferred

if TYPE_CHECKING:
    from openpmd_runtime.formats.hdf5.editor import Editor

SMALL_BYTES = 1 << 20
"""The largest dataset that is held until the commit."""
HELD_BYTES = 8 << 20
"""How much one transaction may hold."""

# An attribute shares one header message of 64 KiB with its name, type and shape.
_ATTRIBUTE_BYTES = 65_000
_HEAP_ID_BYTES = 16
_END_OF_FILE_AT = 40


class Hdf5Backend:
    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._editor: Editor | None = None
        self._names: dict[str, set[str]] = {}
        """The members of the groups that the library has been asked for."""
        self._can_append_bytes = True
        self._committed_top = None if destination.appending else TopGroups()
        self._begin()
        if destination.appending:
            self._overlay = Overlay(FileIO(destination.target, "r+"))
            self._start_appending(self._overlay)
        else:
            self._overlay = Overlay(FileIO(destination.temporary, "x+"))

    def _start_appending(self, overlay: Overlay) -> None:
        from openpmd_runtime.formats.hdf5.editor import require_appendable

        try:
            require_appendable(overlay)
        except Refusal:
            overlay.release()
            raise
        overlay.ignore_tail()
        size = overlay.seek(0, os.SEEK_END)
        overlay.seek(0)
        block = overlay.read(SUPERBLOCK_BYTES)
        # Later superblocks have a checksum, so the file's size cannot simply be changed there.
        self._can_append_bytes = is_usual(block, size) and block[8] == 0

    def _begin(self) -> None:
        self._top = self._committed_top
        """None once they are in the file."""
        self._addition = Addition({}, {})
        self._held: dict[str, tuple[Array, Shape | None]] = {}
        """The values of each small dataset, and the shape of its chunks."""
        self._room: float = HELD_BYTES
        self._existing = {"/"}
        """The objects of this transaction that need not be made at the commit."""

    def kind(self, path: str) -> ObjectKind | None:
        above, name = parent_of(path), path.rpartition("/")[2]
        groups: Mapping[str, Any] = self._names if self._top is None else self._top.members
        if above not in groups:
            groups = self._names
            self._names[above] = self._library().members(above)
        if name not in groups[above]:
            return None
        self._existing.add(path)
        return "group" if path in groups else self._library().kind(path)

    def check_path(self, path: str) -> None:
        """HDF5 reserves no name."""

    def storable(self, path: str, name: str, value: Attribute) -> Attribute:
        if value.array is None or value.kind == "string":
            longest = max([1, *(len(encode_text(str(item))) for item in value.items)])
            size = len(value.items) * (_HEAP_ID_BYTES if value.variable_length else longest)
        else:
            size = value.array.nbytes
            if not encoding.is_plain(value.array.dtype):
                from openpmd_runtime.formats.hdf5.editor import require_type

                require_type(value.array.dtype)
        if (size := size + len(encode_text(name))) > _ATTRIBUTE_BYTES:
            raise Refusal(f"takes {size} bytes, and the limit in HDF5 is {_ATTRIBUTE_BYTES}")
        return value

    def declare(
        self,
        path: str,
        shape: Shape,
        dtype: np.dtype[Any],
        layout: Layout,
        regions: Sequence[Box] | None = None,
    ) -> tuple[np.dtype[Any], Shape | None]:
        if self._can_append_bytes and regions is None and is_unfiltered(layout):
            chunks = chunk_shape(layout, shape)
            size = encoding.stored_size(shape, dtype, chunks)
            if size <= min(SMALL_BYTES, self._room):
                self._held[path] = np.zeros(shape, dtype), chunks
                self._room -= size
                return dtype, chunks
        chunks = self._library().declare(path, shape, dtype, layout, regions)
        while path not in self._existing:
            self._existing.add(path)
            path = parent_of(path)
        return dtype, chunks

    def write(self, path: str, offset: Shape, block: Array) -> None:
        if path in self._held:
            held = self._held[path][0]
            held[... if block.shape == held.shape else box_at(offset, block.shape)] = block
        else:
            self._library().write(path, offset, block)

    def read(self, path: str, box: Box) -> Array:
        if path in self._held:
            return np.array(self._held[path][0][box])
        return self._library().read(path, box)

    def prepare(self, objects: Mapping[str, Staged]) -> None:
        with signals_deferred():
            links, left = self._append_bytes(objects, members := self._plain_objects(objects))
            others = {path: objects[path].attributes for path in objects if path not in members}
            self._addition = addition = Addition({**others}, links)
            if self._top is not None and not left and self._top.can_take(addition):
                self._overlay.prepare(spare=self._top.size_with(addition))
                return
            new = [path for path in others if path not in self._existing]
            self._library().add(new, links, left | {p: a for p, a in others.items() if a})
            for path in objects if self._names else ():
                self._names.get(parent_of(path), set()).add(path.rpartition("/")[2])
            self._overlay.prepare()

    def accept(self) -> None:
        self._overlay.accept()
        if self._top is not None:
            self._top.add(self._addition)
        self._committed_top = self._top
        self._begin()

    def rollback(self) -> None:
        if self._editor:
            self._editor.close()
        self._overlay.rollback()
        self._names.clear()
        self._begin()

    def finish(self) -> None:
        if self._destination.appending:
            self._destination.require_same_file()
        elif self._top is not None:
            self._write_top()
            self._overlay.prepare()
            self._overlay.accept()
        self._overlay.finish()
        self._overlay.release()
        if not self._destination.appending:
            self._destination.publish()

    def release(self) -> None:
        editor, self._editor = self._editor, None
        if editor:
            editor.close()
        self._overlay.release()

    def _library(self) -> "Editor":
        """The library needs a whole file."""
        from openpmd_runtime.formats.hdf5.editor import Editor

        self._write_top()
        self._editor = self._editor or Editor(self._overlay)
        return self._editor

    def _write_top(self) -> None:
        if self._top is not None:
            superblock, groups = self._top.encoded(end := self._end_of_file())
            self._overlay.write_at(0, superblock)
            self._overlay.write_at(end, groups)
            self._top = None

    def _plain_objects(self, objects: Mapping[str, Staged]) -> dict[str, list[str]]:
        """The new objects that can be written as bytes with all below them, and their members."""
        paths = list(objects) if self._can_append_bytes else []
        members: dict[str, list[str]] = {path: [] for path in paths if path not in self._existing}
        for path in reversed(paths):
            above, _, name = path.rpartition("/")
            # A group right below the root is likely to grow, so it needs a tree of its links.
            is_group = path in members and path not in self._held
            if is_group and (not above or len(members[path]) > encoding.MOST_LINKS):
                del members[path]
            if path not in members or len(name) > encoding.LONGEST_NAME:
                members.pop(above, None)
            elif above in members:
                members[above].append(name)
        return members

    def _append_bytes(
        self, objects: Mapping[str, Staged], members: Mapping[str, list[str]]
    ) -> tuple[dict[str, int], dict[str, dict[str, Attribute]]]:
        """Return the addresses of the outermost objects, and the attributes that are left."""
        addresses: dict[str, int] = {}
        left: dict[str, dict[str, Attribute]] = {}
        if not members:
            return addresses, left
        if self._editor:
            self._editor.close()
        start = end = self._end_of_file()
        parts = []
        for path in reversed(list(members)):
            attributes = encoding.encoded(objects[path].attributes)
            if (held := self._held.pop(path, None)) is not None:
                part = encoding.dataset(*held, end, attributes)
            else:
                links = [(name, addresses.pop(f"{path}/{name}")) for name in members[path]]
                part = encoding.group(links, attributes)
            if attributes.left:
                left[path] = attributes.left
            parts.append(part)
            addresses[path], end = end, end + len(part)
        self._overlay.write_at(start, b"".join(parts))
        if self._top is None:
            self._overlay.write_at(_END_OF_FILE_AT, end.to_bytes(8, "little"))
        return addresses, left

    def _end_of_file(self) -> int:
        return max(SUPERBLOCK_BYTES, self._overlay.seek(0, os.SEEK_END))
