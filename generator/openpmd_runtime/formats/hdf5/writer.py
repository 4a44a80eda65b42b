"""Writing HDF5. The library has the file open only during a transaction."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import FileIO
from typing import Any

import h5py
import numpy as np

from openpmd_runtime.errors import import_extra
from openpmd_runtime.formats.exact import encode_text
from openpmd_runtime.formats.hdf5.overlay import Overlay
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.writing.backend import ObjectKind, Refusal, Shape, Staged
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import Format, Layout
from openpmd_runtime.formats.writing.signals import signals_deferred

_ERRORS = (OSError, RuntimeError, ValueError, TypeError, KeyError, OverflowError)
# An attribute shares one header message of 64 KiB with its name, type and shape.
_ATTRIBUTE_BYTES = 65_000
_HEAP_ID_BYTES = 16


class Hdf5Backend:
    format: Format = "hdf5"

    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._file: Any = None
        self._datasets: dict[str, Any] = {}
        appending = destination.appending
        self._overlay = Overlay(
            FileIO(destination.target, "r+") if appending else FileIO(destination.temporary, "x+")
        )
        if appending:
            try:
                h5py.File(self._overlay, "r+").close()
            except _ERRORS as error:
                self._overlay.release()
                raise Refusal(f"cannot be appended to: {error}") from None
            self._overlay.ignore_tail()

    @contextmanager
    def _library(self) -> Iterator[Any]:
        """The open file. HDF5 calls back into Python, where no signal handler may raise."""
        with signals_deferred():
            try:
                if self._file is None:
                    self._file = h5py.File(self._overlay, "r+" if self._overlay.seek(0, 2) else "w")
                yield self._file
            except _ERRORS as error:
                raise self._overlay.failure or OSError(str(error)) from error
            if self._overlay.failure:
                raise self._overlay.failure

    def kind(self, path: str) -> ObjectKind | None:
        name = encode_text(path)
        with self._library() as file:
            if not _has(file, name):
                return None
            if file.id.links.get_info(name).type != h5py.h5l.TYPE_HARD:
                return "link"
            found = h5py.h5o.get_info(file.id, name).type
        if found == h5py.h5o.TYPE_GROUP:
            return "group"
        return "dataset" if found == h5py.h5o.TYPE_DATASET else "value"

    def check_path(self, path: str) -> None:
        """HDF5 reserves no name."""

    def storable(self, path: str, name: str, value: Attribute) -> Attribute:
        array = _array(value)
        _require_type(array.dtype)
        size = array.size * _HEAP_ID_BYTES if value.variable_length else array.nbytes
        if (size := size + len(encode_text(name))) > _ATTRIBUTE_BYTES:
            raise Refusal(f"takes {size} bytes, and the limit in HDF5 is {_ATTRIBUTE_BYTES}")
        return value

    def declare(
        self, path: str, shape: Shape, dtype: np.dtype[Any], layout: Layout
    ) -> tuple[np.dtype[Any], Shape | None]:
        _require_type(dtype)
        options = _options(layout, shape) if shape and 0 not in shape else {}
        with self._library() as file:
            try:
                # Without a name at first, so that a refusal leaves no group behind.
                dataset = file.create_dataset(None, shape, dtype, **options)
            except _ERRORS as error:
                raise Refusal(f"HDF5 cannot make this dataset: {error}") from None
            self._datasets[path] = dataset.id
            h5py.h5o.link(dataset.id, file.id, encode_text(path), lcpl=_link_options(path))
            return dtype, dataset.chunks

    def write(self, path: str, offset: Shape, block: Array) -> None:
        with self._library():
            dataset = self._datasets[path]
            target = dataset.get_space()
            if offset:
                target.select_hyperslab(offset, block.shape)
            dataset.write(h5py.h5s.create_simple(block.shape), target, block)

    def read(self, path: str, box: Box) -> Array:
        with self._library():
            return np.asarray(h5py.Dataset(self._datasets[path])[box])

    def prepare(self, objects: Mapping[str, Staged]) -> None:
        with self._library() as file:
            for path, staged in objects.items():
                name = encode_text(path)
                if path == "/" or _has(file, name):
                    holder = h5py.h5o.open(file.id, name)
                else:
                    holder = h5py.h5g.create(file.id, name, _link_options(path))
                for key, value in staged.attributes.items():
                    _set_attribute(holder, encode_text(key), _array(value))
            self._close_library()
        self._overlay.prepare()

    def accept(self) -> None:
        self._overlay.accept()

    def rollback(self) -> None:
        self._close_library()
        self._overlay.rollback()

    def finish(self) -> None:
        if self._destination.appending:
            self._destination.require_same_file()
        self._overlay.finish()
        self._overlay.release()
        if not self._destination.appending:
            self._destination.publish()

    def release(self) -> None:
        self._close_library()
        self._overlay.release()

    def _close_library(self) -> None:
        file, self._file = self._file, None
        if file is not None:
            file.close()
        self._datasets.clear()


def _has(file: Any, name: bytes) -> bool:
    """Whether there is a link, which is not followed. No parent may be a soft link."""
    end = 0
    while (end := name.find(b"/", end + 1)) > 0:
        if not file.id.links.exists(name[:end]):
            return False
    return bool(file.id.links.exists(name))


def _link_options(path: str) -> Any:
    options = h5py.h5p.create(h5py.h5p.LINK_CREATE)
    options.set_create_intermediate_group(True)
    options.set_char_encoding(h5py.h5t.CSET_ASCII if path.isascii() else h5py.h5t.CSET_UTF8)
    return options


def _array(value: Attribute) -> Array:
    if value.array is not None and value.kind != "string":
        return value.array
    texts = [encode_text(str(item)) for item in value.items]
    encoding = "ascii" if all(map(bytes.isascii, texts)) else "utf-8"
    if value.variable_length:
        return np.array(texts, h5py.string_dtype()).reshape(value.shape)
    dtype = h5py.string_dtype(encoding, max([1, *map(len, texts)]))
    return np.array(texts, dtype).reshape(value.shape)


def _set_attribute(holder: Any, name: bytes, array: Array) -> None:
    if h5py.h5a.exists(holder, name):
        h5py.h5a.delete(holder, name)
    stored = _bool_type() if array.dtype == bool else h5py.h5t.py_create(array.dtype, logical=True)
    attribute = h5py.h5a.create(holder, name, stored, h5py.h5s.create_simple(array.shape))
    if array.size:
        in_memory = None if array.dtype.hasobject else stored
        attribute.write(np.require(array, requirements="C"), mtype=in_memory)
    attribute.close()


def _bool_type() -> Any:
    """h5py puts FALSE first, and openPMD-api does not read such an attribute."""
    stored = h5py.h5t.enum_create(h5py.h5t.NATIVE_INT8)
    stored.enum_insert(b"TRUE", 1)
    stored.enum_insert(b"FALSE", 0)
    return stored


def _require_type(dtype: np.dtype[Any]) -> None:
    if h5py.check_ref_dtype(dtype.base):
        raise Refusal("a reference to an object means nothing in another file")
    for name in dtype.base.names or ():
        _require_type(dtype.base[name])
    try:
        h5py.h5t.py_create(dtype, logical=True)
    except _ERRORS:
        raise Refusal(f"HDF5 cannot hold the type {dtype}") from None


def _options(layout: Layout, shape: Shape) -> dict[str, Any]:
    chunks, compression = layout.chunks, layout.compression
    if chunks is not None and chunks is not True:
        if len(chunks) != len(shape):
            raise Refusal(f"the chunks {chunks} do not have the axes of the shape {shape}")
        chunks = tuple(map(min, chunks, shape))
    options = {
        "chunks": chunks,
        "compression": compression,
        "compression_opts": layout.compression_opts,
        "shuffle": layout.shuffle,
        "fletcher32": layout.fletcher32,
    }
    if isinstance(compression, Mapping):
        options.update(compression)
    number = options["compression"]
    if isinstance(number, int) and number > 255 and not h5py.h5z.filter_avail(number):
        import_extra("hdf5plugin", "hdf5plugin", f"The HDF5 filter {number}")
    return options
