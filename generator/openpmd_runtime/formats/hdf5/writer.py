"""Writing HDF5.

Small datasets are held in memory until the commit, and are then appended as bytes, together with
their groups and attributes. The library writes all else, and has the file open only while it does.
"""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from io import BytesIO, FileIO
from typing import Any

import h5py
import numpy as np
from h5py import h5a, h5f, h5fd, h5g, h5l, h5o, h5p, h5r, h5s, h5t

from openpmd_runtime.formats.boxes import Shape, box_at
from openpmd_runtime.formats.exact import encode_text
from openpmd_runtime.formats.hdf5 import encoding
from openpmd_runtime.formats.hdf5.failures import H5PY_ERRORS
from openpmd_runtime.formats.hdf5.layouts import chunk_shape, dataset_options, is_unfiltered
from openpmd_runtime.formats.hdf5.library import names_in
from openpmd_runtime.formats.hdf5.overlay import Overlay
from openpmd_runtime.formats.hdf5.raw_file import SUPERBLOCK_BYTES, is_usual
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing.backend import ObjectKind, Staged, parent_of
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import Format, Layout
from openpmd_runtime.formats.writing.signals import signals_deferred

SMALL_BYTES = 1 << 18
"""The largest dataset that is held until the commit."""
HELD_BYTES = 8 << 20
"""How much one transaction may hold."""

# An attribute shares one header message of 64 KiB with its name, type and shape.
_ATTRIBUTE_BYTES = 65_000
_HEAP_ID_BYTES = 16
_END_OF_FILE_AT = 40


class Hdf5Backend:
    format: Format = "hdf5"

    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._file: Any = None
        self._scratch: Any = None
        self._names: dict[str, set[str]] = {}
        """The members of the groups that have been looked into, so that this is done only once."""
        self._begin()
        appending = destination.appending
        self._overlay = overlay = Overlay(
            FileIO(destination.target, "r+") if appending else FileIO(destination.temporary, "x+")
        )
        self._access = h5p.create(h5p.FILE_ACCESS)
        self._access.set_libver_bounds(h5f.LIBVER_EARLIEST, h5f.LIBVER_LATEST)
        self._access.set_fileobj_driver(h5fd.fileobj_driver, overlay)
        self._can_append_bytes = True
        if appending:
            try:
                h5py.File(overlay, "r+").close()
            except H5PY_ERRORS as error:
                overlay.release()
                raise Refusal(f"cannot be appended to: {error}") from None
            overlay.ignore_tail()
            size = overlay.seek(0, os.SEEK_END)
            overlay.seek(0)
            # Later superblocks have a checksum, so the file's size cannot simply be changed there.
            block = overlay.read(SUPERBLOCK_BYTES)
            self._can_append_bytes = is_usual(block, size) and block[8] == 0

    def _begin(self) -> None:
        self._held: dict[str, tuple[Array, Shape | None]] = {}
        """The values of each small dataset, and the shape of its chunks."""
        self._room: float = HELD_BYTES
        self._datasets: dict[str, Any] = {}
        self._in_file = {"/"}
        """The objects of this transaction that the file has already."""

    @contextmanager
    def _library(self) -> Iterator[Any]:
        """The open file. HDF5 calls back into Python, where no signal handler may raise."""
        with signals_deferred():
            try:
                if self._file is None:
                    self._end_of_file()
                    self._file = h5f.open(b"%x" % id(self), h5f.ACC_RDWR, self._access)
                yield self._file
            except H5PY_ERRORS as error:
                raise self._overlay.failure or OSError(str(error)) from error
            if self._overlay.failure:
                raise self._overlay.failure

    def kind(self, path: str) -> ObjectKind | None:
        above, _, name = path.rpartition("/")
        if name not in self._members(above or "/"):
            return None
        self._in_file.add(path)
        if path in self._names:
            return "group"
        with self._library() as file:
            if file.links.get_info(encode_text(path)).type != h5l.TYPE_HARD:
                return "link"
            found = h5g.get_objinfo(file, encode_text(path)).type
        return "group" if found == h5g.GROUP else "dataset" if found == h5g.DATASET else "value"

    def check_path(self, path: str) -> None:
        """HDF5 reserves no name."""

    def storable(self, path: str, name: str, value: Attribute) -> Attribute:
        array = encoding.attribute_array(value)
        _require_type(array.dtype)
        size = array.size * _HEAP_ID_BYTES if value.variable_length else array.nbytes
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
        _require_type(dtype)
        options = dataset_options(layout, shape, regions)
        with self._library() as file:
            try:
                # Without a name at first, so that a refusal leaves no group behind.
                dataset = h5py.Group(file).create_dataset(None, shape, dtype, **options)
            except H5PY_ERRORS as error:
                raise Refusal(f"HDF5 cannot make this dataset: {error}") from None
            self._datasets[path] = dataset.id
            h5o.link(dataset.id, file, encode_text(path), lcpl=_link_options(path.isascii()))
            while path not in self._in_file:
                self._in_file.add(path)
                path = parent_of(path)
            return dtype, dataset.chunks

    def write(self, path: str, offset: Shape, block: Array) -> None:
        if path in self._held:
            held = self._held[path][0]
            held[... if block.shape == held.shape else box_at(offset, block.shape)] = block
            return
        with self._library():
            dataset = self._datasets[path]
            target = dataset.get_space()
            if offset:
                target.select_hyperslab(offset, block.shape)
            dataset.write(h5s.create_simple(block.shape), target, block)

    def read(self, path: str, box: Box) -> Array:
        if path in self._held:
            return np.array(self._held[path][0][box])
        with self._library():
            return np.asarray(h5py.Dataset(self._datasets[path])[box])

    def prepare(self, objects: Mapping[str, Staged]) -> None:
        addresses, attributes = self._append_bytes(objects)
        with self._library() as file:
            for path, staged in objects.items():
                above, _, name = path.rpartition("/")
                if path in self._in_file or above in addresses:
                    pass
                elif path in addresses:
                    made = h5r.dereference(self._reference(addresses[path]), file)
                    h5o.link(made, file, encode_text(path), lcpl=_link_options(path.isascii()))
                else:
                    h5g.create(file, encode_text(path), _link_options(path.isascii()))
                if left := attributes.get(path, staged.attributes):
                    holder = h5o.open(file, encode_text(path))
                    for key, value in left.items():
                        _set_attribute(holder, encode_text(key), encoding.attribute_array(value))
                if (names := self._names.get(above or "/")) is not None:
                    names.add(name)
            self._close_library()
        self._overlay.prepare()

    def accept(self) -> None:
        self._overlay.accept()
        self._begin()

    def rollback(self) -> None:
        self._close_library()
        self._overlay.rollback()
        self._names.clear()
        self._begin()

    def finish(self) -> None:
        if self._destination.appending:
            self._destination.require_same_file()
        self._overlay.finish()
        self._overlay.release()
        if not self._destination.appending:
            self._destination.publish()

    def release(self) -> None:
        self._scratch = None
        self._close_library()
        self._overlay.release()

    def _members(self, group: str) -> set[str]:
        if group not in self._names:
            if not self._overlay.seek(0, os.SEEK_END):
                return set()
            with self._library() as file:
                self._names[group] = set(names_in(h5o.open(file, encode_text(group))))
        return self._names[group]

    def _append_bytes(
        self, objects: Mapping[str, Staged]
    ) -> tuple[dict[str, int], dict[str, dict[str, Attribute]]]:
        """Write what needs no library. Return the addresses, and the attributes that are left."""
        members = self._members_without_library(objects) if self._can_append_bytes else {}
        addresses: dict[str, int] = {}
        left: dict[str, dict[str, Attribute]] = {}
        if not members:
            return addresses, left
        if self._file is not None:
            with self._library():
                self._close_library()
        start = end = self._end_of_file()
        parts = []
        for path in reversed(list(objects)):
            if (names := members.get(path)) is not None:
                attributes = encoding.encoded(objects[path].attributes)
                # The library counts the link to an outermost object when it makes that link.
                references = int(path.rpartition("/")[0] in members)
                if (held := self._held.get(path)) is not None:
                    part = encoding.dataset(*held, end, attributes, references)
                else:
                    links = [(name, addresses[f"{path}/{name}"]) for name in names]
                    part = encoding.group(links, attributes, references)
                parts.append(part)
                addresses[path], left[path] = end, attributes.left
                end += len(part)
        self._overlay.write_at(start, b"".join(parts))
        self._overlay.write_at(_END_OF_FILE_AT, end.to_bytes(8, "little"))
        return addresses, left

    def _members_without_library(self, objects: Mapping[str, Staged]) -> dict[str, list[str]]:
        """The new objects that can be written as bytes with all below them, and their members."""
        members: dict[str, list[str]] = {path: [] for path in objects if path not in self._in_file}
        for path in reversed(list(objects)):
            above, _, name = path.rpartition("/")
            # A group right below the root is likely to grow, which the library's own kind suits.
            is_group = path in members and path not in self._held
            if is_group and (not above or len(members[path]) > encoding.MOST_LINKS):
                del members[path]
            if path not in members or len(name) > encoding.LONGEST_NAME:
                members.pop(above, None)
            elif above in members:
                members[above].append(name)
        return members

    def _reference(self, address: int) -> Any:
        """h5py makes a reference only by reading one, and in a file it is just the address."""
        if self._scratch is None:
            access = h5p.create(h5p.FILE_ACCESS)
            access.set_fapl_core(1 << 12, backing_store=False)
            home = h5f.create(b"%x.scratch" % id(self), h5f.ACC_EXCL, fapl=access)
            self._scratch = h5a.create(home, b"address", h5t.STD_REF_OBJ, h5s.create(h5s.SCALAR))
        self._scratch.write(np.array(address, np.uint64), mtype=h5t.STD_REF_OBJ)
        self._scratch.read(found := np.empty((), h5py.ref_dtype))
        return found[()]

    def _end_of_file(self) -> int:
        """A new file is first made an empty HDF5 file."""
        if not self._overlay.seek(0, os.SEEK_END):
            self._overlay.write_at(0, _empty_file())
        return self._overlay.seek(0, os.SEEK_END)

    def _close_library(self) -> None:
        file, self._file = self._file, None
        self._datasets.clear()
        if file is not None:
            h5py.File(file).close()


@cache
def _empty_file() -> bytes:
    h5py.File(image := BytesIO(), "w").close()
    return image.getvalue()


@cache
def _link_options(is_ascii: bool) -> Any:
    options = h5p.create(h5p.LINK_CREATE)
    options.set_create_intermediate_group(True)
    options.set_char_encoding(h5t.CSET_ASCII if is_ascii else h5t.CSET_UTF8)
    return options


def _set_attribute(holder: Any, name: bytes, array: Array) -> None:
    if h5a.exists(holder, name):
        h5a.delete(holder, name)
    stored = encoding.attribute_type(array.dtype)
    attribute = h5a.create(holder, name, stored, h5s.create_simple(array.shape))
    if array.size:
        in_memory = None if array.dtype.hasobject else stored
        attribute.write(np.require(array, requirements="C"), mtype=in_memory)
    attribute.close()


def _require_type(dtype: np.dtype[Any]) -> None:
    if encoding.is_plain(dtype):
        return
    if h5py.check_ref_dtype(dtype.base):
        raise Refusal("a reference to an object means nothing in another file")
    for name in dtype.base.names or ():
        _require_type(dtype.base[name])
    try:
        h5t.py_create(dtype, logical=True)
    except H5PY_ERRORS:
        raise Refusal(f"HDF5 cannot hold the type {dtype}") from None
