"""The nodes of a JSON or TOML file, whose whole structure is read when it is opened."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from openpmd_runtime.errors import StorageError, TemplateError
from openpmd_runtime.formats.attributes import NO_MEMORY, Attributes, box_shape, join
from openpmd_runtime.formats.boxes import boxes_where
from openpmd_runtime.formats.pool import Handle
from openpmd_runtime.formats.protocol import Array, Box, Node


@dataclass(frozen=True, slots=True)
class Dataset:
    """What is known of a dataset without its data."""

    shape: tuple[int, ...]
    dtype: np.dtype[Any] | str
    """Or why there is none."""
    is_template: bool = False
    may_have_nulls: bool = False


@dataclass(slots=True)
class Entry:
    """A group or a dataset. A child that is a text is broken, and the text says how."""

    attributes: Attributes | Callable[[], Attributes] | str
    dataset: Dataset | None = None
    children: dict[str, "Entry | str"] = field(default_factory=dict)


class TextNode:
    """An entry at a path. The handle gives the parsed document, which has the `arrays` by path."""

    __slots__ = ("_entry", "_handle", "file", "is_group", "path")

    def __init__(self, handle: Handle[Any], path: str, entry: Entry) -> None:
        self._handle = handle
        self._entry = entry
        self.file = handle.file
        self.path = path
        self.is_group = entry.dataset is None

    def attributes(self) -> Attributes:
        self._handle.check_open()
        found = self._entry.attributes
        if isinstance(found, str):
            raise StorageError(self.file, self.path, found)
        if callable(found):
            found = self._entry.attributes = found()
        return found

    def children(self) -> Sequence[str]:
        self._handle.check_open()
        return tuple(sorted(self._entry.children))

    def child(self, name: str) -> Node | None:
        self._handle.check_open()
        entry, path = self._entry.children.get(name), join(self.path, name)
        if isinstance(entry, str):
            raise StorageError(self.file, path, entry)
        return None if entry is None else TextNode(self._handle, path, entry)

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
        return None

    def read(self, box: Box) -> Array:
        self._handle.check_open()
        dtype, shape = self.dtype, box_shape(box)
        try:
            if not math.prod(shape):
                return np.empty(shape, dtype)
            part: Array = self._array()[box or ...].copy()
        except (MemoryError, ValueError):
            # NumPy raises the latter for sizes beyond the address space.
            raise StorageError(self.file, self.path, NO_MEMORY) from None
        return part if type(part) is np.ndarray or np.ma.is_masked(part) else np.asarray(part)

    def written_regions(self) -> list[Box] | None:
        """JSON has null where nothing was written. A NaN or an infinity looks the same."""
        if self.is_group or not (self.shape and self._dataset().may_have_nulls):
            return None
        if (array := self._array()).dtype.kind in "fc":
            is_null = np.isnan(array.real) & np.isnan(
                array.imag if array.dtype.kind == "c" else array
            )
        else:
            is_null = np.asarray(getattr(array, "mask", False))
        return boxes_where(~is_null) if is_null.any() else None

    def _array(self) -> Array:
        if self._dataset().is_template:
            cause = "this is a template, which has the dataset's extent but no data"
            raise TemplateError(self.file, self.path, cause)
        with self._handle as document:
            array: Array = document.arrays[self.path]
        return array

    def _dataset(self) -> Dataset:
        if self._entry.dataset is None:
            raise StorageError(self.file, self.path, "a group holds no data")
        return self._entry.dataset
