"""Nodes for the formats whose whole structure is read when the file is opened."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import NO_MEMORY, Attributes, box_shape, join
from openpmd_runtime.formats.protocol import Array, Box, Node


@dataclass(frozen=True, slots=True)
class Dataset:
    """What is known of a dataset without its data."""

    shape: tuple[int, ...]
    dtype: np.dtype[Any] | str
    """Or why there is none."""
    location: Any = None
    """Where its back end finds the data."""


@dataclass(slots=True)
class Entry:
    """A group or a dataset. A child that is a text is broken, and the text says how."""

    attributes: Attributes | Callable[[], Attributes] | str
    dataset: Dataset | None = None
    children: dict[str, "Entry | str"] = field(default_factory=dict)


class Reader(Protocol):
    """The part of a back end that gives the data."""

    file: str

    def check_open(self) -> None: ...

    def read(self, path: str, dataset: Dataset, box: Box) -> Array: ...

    def chunks(self, path: str, dataset: Dataset) -> tuple[int, ...] | None: ...


class TreeNode:
    """An entry at a path."""

    __slots__ = ("_entry", "_reader", "file", "is_group", "path")

    def __init__(self, reader: Reader, path: str, entry: Entry) -> None:
        self._reader = reader
        self._entry = entry
        self.file = reader.file
        self.path = path
        self.is_group = entry.dataset is None

    def attributes(self) -> Attributes:
        self._reader.check_open()
        found = self._entry.attributes
        if isinstance(found, str):
            raise StorageError(self.file, self.path, found)
        if callable(found):
            found = self._entry.attributes = found()
        return found

    def children(self) -> Sequence[str]:
        self._reader.check_open()
        return tuple(sorted(self._entry.children))

    def child(self, name: str) -> Node | None:
        self._reader.check_open()
        entry, path = self._entry.children.get(name), join(self.path, name)
        if isinstance(entry, str):
            raise StorageError(self.file, path, entry)
        return None if entry is None else TreeNode(self._reader, path, entry)

    @property
    def shape(self) -> tuple[int, ...]:
        return self._entry.dataset.shape if self._entry.dataset else ()

    @property
    def dtype(self) -> np.dtype[Any]:
        dtype = self._dataset().dtype
        if isinstance(dtype, str):
            raise StorageError(self.file, self.path, dtype)
        return dtype

    @property
    def chunks(self) -> tuple[int, ...] | None:
        return None if self.is_group else self._reader.chunks(self.path, self._dataset())

    def read(self, box: Box) -> Array:
        self._reader.check_open()
        dtype, shape = self.dtype, box_shape(box)
        try:
            if not math.prod(shape):
                return np.empty(shape, dtype)
            return self._reader.read(self.path, self._dataset(), box)
        except (MemoryError, ValueError):
            # NumPy raises the latter for sizes beyond the address space.
            raise StorageError(self.file, self.path, NO_MEMORY) from None

    def written_regions(self) -> list[Box] | None:
        return None

    def _dataset(self) -> Dataset:
        if self._entry.dataset is None:
            raise StorageError(self.file, self.path, "a group holds no data")
        return self._entry.dataset
