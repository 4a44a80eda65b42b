"""The HDF5 back end."""

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from typing import Any, Literal

import h5py
import numpy as np
from h5py import h5d, h5g, h5o

from openpmd_runtime.errors import StorageError
from openpmd_runtime.storage.hdf5_attributes import (
    H5PY_ERRORS,
    attribute_names,
    read_attribute,
    reason,
)
from openpmd_runtime.storage.hdf5_file import OpenFile
from openpmd_runtime.storage.pool import Handle, Source
from openpmd_runtime.storage.protocol import Array, Attribute, Box, Node
from openpmd_runtime.storage.values import decode, encode, join


class Hdf5Store:
    """An HDF5 file."""

    format: Literal["hdf5"] = "hdf5"

    def __init__(self, file: str) -> None:
        self.file = file
        self._handle = Handle(file, partial(OpenFile, Source(file)))
        self._root = Hdf5Node(self._handle, "/", ())

    def root(self) -> Node:
        return self._root

    def steps(self) -> Sequence[Node]:
        return (self._root,)

    def close(self) -> None:
        self._handle.close()


class Hdf5Node:
    """A group or dataset."""

    def __init__(self, handle: Handle[OpenFile], path: str, above: tuple[int, ...]) -> None:
        self._handle = handle
        self.file = handle.file
        self.path = path
        self.is_group, identity = self._ask(lambda o: (isinstance(o, h5g.GroupID), hash(o)))
        if identity in above:
            raise StorageError(self.file, path, "a circular link")
        self._line = (*above, identity)

    def _ask(self, question: Any) -> Any:
        with self._handle as opened:
            try:
                return question(h5o.open(opened.id, encode(self.path)))
            except H5PY_ERRORS as error:
                raise StorageError(self.file, self.path, reason(error)) from error

    def attributes(self) -> Mapping[str, Attribute]:
        found: dict[str, Attribute] = self._ask(
            lambda o: {decode(name): read_attribute(o, name) for name in attribute_names(o)}
        )
        return found

    def children(self) -> Sequence[str]:
        names: list[bytes] = []
        if self.is_group:
            self._ask(lambda o: o.links.iterate(names.append))
        return sorted(map(decode, names))

    def child(self, name: str) -> Node | None:
        if not self.is_group or name in ("", ".") or "/" in name:
            return None
        if not self._ask(lambda o: o.links.exists(encode(name))):
            return None
        return Hdf5Node(self._handle, join(self.path, name), self._line)

    @property
    def shape(self) -> tuple[int, ...]:
        shape = self._ask(lambda o: o.shape if isinstance(o, h5d.DatasetID) else None)
        return (0,) if shape is None else tuple(shape)

    @property
    def dtype(self) -> np.dtype[Any]:
        dtype: np.dtype[Any] = self._ask(lambda o: o.dtype)
        return dtype

    @property
    def chunks(self) -> tuple[int, ...] | None:
        chunks: tuple[int, ...] | None = self._ask(lambda o: h5py.Dataset(o).chunks)
        return chunks

    def read(self, box: Box) -> Array:
        return np.asarray(self._ask(lambda o: h5py.Dataset(o)[box]))

    def fingerprint(self) -> Hashable | None:
        return None
