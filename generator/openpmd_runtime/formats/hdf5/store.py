"""The HDF5 back end."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, Literal, TypeVar

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import MAX_DEPTH, NO_MEMORY, TOO_DEEP, decode, join
from openpmd_runtime.formats.hdf5.attributes import H5PY_ERRORS, reason
from openpmd_runtime.formats.hdf5.datasets import chunk_shape, read_box, written_regions
from openpmd_runtime.formats.hdf5.descriptions import (
    Description,
    Links,
    attributes_of,
    describe,
    is_link_name,
    links_of,
)
from openpmd_runtime.formats.hdf5.links import Place, follow, place_of
from openpmd_runtime.formats.hdf5.open_file import OpenFile, Refusal
from openpmd_runtime.formats.pool import FILES, Handle, Source
from openpmd_runtime.formats.protocol import Array, Attribute, Box, Fingerprint, Node

NO_CACHE_VARIABLE = "OPENPMD_SCHEMA_NO_HEADER_CACHE"
MAX_FINGERPRINT_OBJECTS = 256

Answer = TypeVar("Answer")


class Hdf5Store:
    """An HDF5 file."""

    format: Literal["hdf5"] = "hdf5"

    def __init__(self, file: str) -> None:
        self.file = file
        with_keys = os.environ.get(NO_CACHE_VARIABLE, "") in ("", "0")
        source = Source(file)
        # HDF5 would share the cache of an earlier opening, and so mix old and new content.
        FILES.release_outdated(source.stamp)
        self._handle = Handle(file, partial(OpenFile, source, with_keys))
        self._handle.stamp = source.stamp
        try:
            self._root = Hdf5Node(self._handle, "/", (_ask(self._handle, "/", _root_place),))
        except StorageError:
            self.close()
            raise

    def root(self) -> Node:
        self._handle.check_open()
        return self._root

    def steps(self) -> Sequence[Node]:
        return (self.root(),)

    def close(self) -> None:
        self._handle.close()


class Hdf5Node:
    """A group or dataset. It holds nothing open, and finds its object again by path."""

    __slots__ = (
        "_attributes",
        "_description",
        "_handle",
        "_kept",
        "_line",
        "_links",
        "_symbol_table",
        "file",
        "is_group",
        "path",
    )

    def __init__(self, handle: Handle[OpenFile], path: str, line: tuple[Place, ...]) -> None:
        self._handle = handle
        self._line = line
        self._kept: dict[str, Hdf5Node] | None = None
        """The children, once a fingerprint has had to find them all."""
        self._links: tuple[Links, list[int]] | None = None
        self._description, self._symbol_table = _ask(handle, path, _look_at, line[-1])
        self._attributes = self._description.attributes
        self.file = handle.file
        self.path = path
        self.is_group = self._description.is_group

    def attributes(self) -> Mapping[str, Attribute]:
        if self._attributes is None or self._handle.closed:
            self._attributes = _ask(self._handle, self.path, attributes_of, self._description)
        return self._attributes

    def children(self) -> Sequence[str]:
        if not self.is_group:
            return ()
        known = self._known_links()
        return _ask(self._handle, self.path, _list) if known is None else known[0][0]

    def child(self, name: str) -> "Hdf5Node | None":
        if not self.is_group:
            return None
        if self._kept and name in self._kept and not self._handle.closed:
            return self._kept[name]
        known, line, path = self._links or self._known_links(), self._line, join(self.path, name)
        place: Place | None = None
        if known is not None:
            (_, positions), addresses = known
            if name in positions:
                place = addresses[positions[name]]
        elif is_link_name(name):
            place = _ask(self._handle, path, follow, line[-1])
        if place is None:
            return None
        if place in line:
            ancestor = "/".join(path.split("/")[: line.index(place) + 1]) or "/"
            raise StorageError(self.file, path, f"a circular link to {ancestor}")
        if len(line) > MAX_DEPTH:
            raise StorageError(self.file, path, TOO_DEEP)
        return Hdf5Node(self._handle, path, (*line, place))

    @property
    def shape(self) -> tuple[int, ...]:
        return self._description.shape

    @property
    def dtype(self) -> np.dtype[Any]:
        dtype = self._description.dtype
        if isinstance(dtype, str):
            raise StorageError(self.file, self.path, dtype)
        return dtype

    @property
    def chunks(self) -> tuple[int, ...] | None:
        return None if self.is_group else _ask(self._handle, self.path, _chunks)

    def read(self, box: Box) -> Array:
        if self.is_group:
            raise StorageError(self.file, self.path, "a group holds no data")
        return _ask(self._handle, self.path, _read, box)

    def written_regions(self) -> list[Box] | None:
        return self.ask(lambda file, path: written_regions(file.object(path)))

    def fingerprint(self) -> Fingerprint | None:
        nodes, parts = [self], list[int | str]()
        try:
            for node in nodes:
                if node._attributes is None:
                    node.attributes()
                if node._description.attributes is None:
                    return None
                parts.append(node._description.serial)
                if node.is_group:
                    names = node.children()
                    if len(nodes) + len(names) > MAX_FINGERPRINT_OBJECTS:
                        return None
                    if node._kept is None:
                        node._kept = {n: below for n in names if (below := node.child(n))}
                    if len(node._kept) < len(names):
                        return None
                    parts += len(names), *names
                    nodes += node._kept.values()
        except StorageError:
            return None
        return tuple(parts)

    def ask(self, question: Callable[[OpenFile, str], Answer]) -> Answer:
        """For what only HDF5 has: `question` gets the open file and this node's path."""
        return _ask(self._handle, self.path, question)

    def _known_links(self) -> tuple[Links, list[int]] | None:
        self._handle.check_open()
        if self._symbol_table is not None:
            try:
                self._links = _ask(self._handle, self.path, links_of, self._symbol_table)
            except StorageError:
                self._links = None  # Each link is then tried on its own.
            self._symbol_table = None
        return self._links


def _ask(
    handle: Handle[OpenFile], path: str, question: Callable[..., Answer], *arguments: object
) -> Answer:
    """Call `question(file, path, *arguments)`, and turn what goes wrong into our own error."""
    with handle as file:
        try:
            return question(file, path, *arguments)
        except Refusal as refusal:
            cause = str(refusal)
        except MemoryError:
            cause = NO_MEMORY
        except H5PY_ERRORS as error:
            cause = f"HDF5 cannot read this ({reason(error)})"
            # HDF5 keeps what it failed to load, and would take that for sound the next time.
            handle.release()
    # Not chained: the traceback would keep h5py's objects, and so the file, open.
    raise StorageError(handle.file, path, cause)


def _root_place(file: OpenFile, path: str) -> Place:
    return file.raw.root if file.raw else place_of(file, path)


def _look_at(file: OpenFile, path: str, place: Place) -> tuple[Description, bytes | None]:
    header = file.raw.header(place) if file.raw and isinstance(place, int) else None
    return describe(file, path, header), None if header is None else header[1]


def _list(file: OpenFile, path: str) -> tuple[str, ...]:
    names: list[bytes] = []
    file.object(path).links.iterate(names.append)
    return tuple(sorted(map(decode, names)))


def _chunks(file: OpenFile, path: str) -> tuple[int, ...] | None:
    return chunk_shape(file.object(path))


def _read(file: OpenFile, path: str, box: Box) -> Array:
    return read_box(file.object(path), box)
