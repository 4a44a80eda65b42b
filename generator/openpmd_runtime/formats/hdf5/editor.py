"""Having the HDF5 library write: large and compressed arrays, rare types, and existing objects."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import h5py
import numpy as np
from h5py import h5a, h5f, h5fd, h5g, h5l, h5o, h5p, h5r, h5s, h5t, h5z

from openpmd_runtime.errors import import_extra
from openpmd_runtime.formats.boxes import Shape
from openpmd_runtime.formats.exact import encode_text
from openpmd_runtime.formats.hdf5.failures import H5PY_ERRORS
from openpmd_runtime.formats.hdf5.layouts import dataset_options
from openpmd_runtime.formats.hdf5.library import names_in
from openpmd_runtime.formats.hdf5.overlay import Overlay
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing.backend import ObjectKind
from openpmd_runtime.formats.writing.protocol import Layout
from openpmd_runtime.formats.writing.signals import signals_deferred

_LINK_COUNT_AT = 4


class Editor:
    """Opens the file when it is first used, and keeps it open until `close`."""

    def __init__(self, overlay: Overlay) -> None:
        self._overlay = overlay
        self._access = h5p.create(h5p.FILE_ACCESS)
        self._access.set_libver_bounds(h5f.LIBVER_EARLIEST, h5f.LIBVER_LATEST)
        self._access.set_fileobj_driver(h5fd.fileobj_driver, overlay)
        self._file: Any = None
        self._scratch: Any = None
        self._datasets: dict[str, Any] = {}

    def members(self, group: str) -> set[str]:
        with self._open() as file:
            return set(names_in(h5o.open(file, encode_text(group))))

    def kind(self, path: str) -> ObjectKind:
        with self._open() as file:
            if file.links.get_info(encode_text(path)).type != h5l.TYPE_HARD:
                return "link"
            found = h5g.get_objinfo(file, encode_text(path)).type
        return "group" if found == h5g.GROUP else "dataset" if found == h5g.DATASET else "value"

    def declare(
        self,
        path: str,
        shape: Shape,
        dtype: np.dtype[Any],
        layout: Layout,
        regions: Sequence[Box] | None,
    ) -> Shape | None:
        """Make a dataset and the groups above it. Return its chunks."""
        require_type(dtype)
        options = dataset_options(layout, shape, regions)
        number = options.get("compression")
        if isinstance(number, int) and number > 255 and not h5z.filter_avail(number):
            import_extra("hdf5plugin", "hdf5plugin", f"The HDF5 filter {number}")
        with self._open() as file:
            try:
                # Without a name at first, so that a refusal leaves no group behind.
                dataset = h5py.Group(file).create_dataset(None, shape, dtype, **options)
            except H5PY_ERRORS as error:
                raise Refusal(f"HDF5 cannot make this dataset: {error}") from None
            self._datasets[path] = dataset.id
            h5o.link(dataset.id, file, encode_text(path), lcpl=_link_options(path.isascii()))
            chunks: Shape | None = dataset.chunks
            return chunks

    def write(self, path: str, offset: Shape, block: Array) -> None:
        with self._open():
            dataset = self._datasets[path]
            target = dataset.get_space()
            if offset:
                target.select_hyperslab(offset, block.shape)
            dataset.write(h5s.create_simple(block.shape), target, block)

    def read(self, path: str, box: Box) -> Array:
        with self._open():
            return np.asarray(h5py.Dataset(self._datasets[path])[box])

    def add(
        self,
        groups: Sequence[str],
        links: Mapping[str, int],
        attributes: Mapping[str, Mapping[str, Attribute]],
    ) -> None:
        """Make groups, then links to the objects at these addresses, and then set attributes."""
        with self._open() as file:
            for path in groups:
                h5g.create(file, encode_text(path), _link_options(path.isascii()))
            for path, address in links.items():
                # Each header counts its one link already, and the library would count it again.
                self._overlay.write_at(address + _LINK_COUNT_AT, bytes(4))
                made = h5r.dereference(self._reference(address), file)
                h5o.link(made, file, encode_text(path), lcpl=_link_options(path.isascii()))
            for path, values in attributes.items():
                holder = h5o.open(file, encode_text(path))
                for name, value in values.items():
                    _set_attribute(holder, encode_text(name), _array(value))
            self.close()

    def close(self) -> None:
        """The caller has to defer signals."""
        file, self._file = self._file, None
        self._datasets.clear()
        if file is not None:
            h5py.File(file).close()

    @contextmanager
    def _open(self) -> Iterator[Any]:
        """HDF5 calls back into Python, where no signal handler may raise."""
        with signals_deferred():
            try:
                if self._file is None:
                    self._file = h5f.open(b"%x" % id(self), h5f.ACC_RDWR, self._access)
                yield self._file
            except H5PY_ERRORS as error:
                raise self._overlay.failure or OSError(str(error)) from error
            if self._overlay.failure:
                raise self._overlay.failure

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


def require_appendable(overlay: Overlay) -> None:
    """Closing the file also has the library say where it ends."""
    try:
        h5py.File(overlay, "r+").close()
    except H5PY_ERRORS as error:
        raise Refusal(f"cannot be appended to: {error}") from None


def require_type(dtype: np.dtype[Any]) -> None:
    if h5py.check_ref_dtype(dtype.base):
        raise Refusal("a reference to an object means nothing in another file")
    for name in dtype.base.names or ():
        require_type(dtype.base[name])
    try:
        h5t.py_create(dtype, logical=True)
    except H5PY_ERRORS:
        raise Refusal(f"HDF5 cannot hold the type {dtype}") from None


def stored_type(dtype: np.dtype[Any], *, of_attribute: bool) -> Any:
    if dtype.kind != "b" or not of_attribute:
        return h5t.py_create(dtype, logical=True)
    # h5py puts FALSE first, and openPMD-api does not read such an attribute.
    stored = h5t.enum_create(h5t.NATIVE_INT8)
    stored.enum_insert(b"TRUE", 1)
    stored.enum_insert(b"FALSE", 0)
    return stored


@cache
def _link_options(is_ascii: bool) -> Any:
    options = h5p.create(h5p.LINK_CREATE)
    options.set_create_intermediate_group(True)
    options.set_char_encoding(h5t.CSET_ASCII if is_ascii else h5t.CSET_UTF8)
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
    if h5a.exists(holder, name):
        h5a.delete(holder, name)
    stored = stored_type(array.dtype, of_attribute=True)
    attribute = h5a.create(holder, name, stored, h5s.create_simple(array.shape))
    if array.size:
        in_memory = None if array.dtype.hasobject else stored
        attribute.write(np.require(array, requirements="C"), mtype=in_memory)
    attribute.close()
