"""The array of a component, whether it is stored as a dataset or as one constant value."""

import math
from functools import partial
from typing import Any

import numpy as np

from openpmd_runtime.errors import SelectionError, StorageError
from openpmd_runtime.formats.attributes import NO_MEMORY
from openpmd_runtime.formats.boxes import outside, whole
from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.lazy import cached_property
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.attributes import with_complex_pairs
from openpmd_runtime.tree.quirks.extents import extent
from openpmd_runtime.tree.quirks.lookup import factor, needed, warn_if_not_si
from openpmd_runtime.tree.selection import Index, select

Reals = np.ndarray[Any, np.dtype[np.float64]]


class StoredArray:
    """Indexing reads only the selected part. The slices of a constant take no memory."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.is_constant = place.is_constant or place.stands_for_all

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return extent(self.place)

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.constant().dtype if self.is_constant else self.place.node.dtype

    @property
    def chunks(self) -> tuple[int, ...] | None:
        return None if self.is_constant else self.place.node.chunks

    @property
    def path(self) -> str:
        return self.place.path

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, index: Index) -> Any:
        if self.is_constant:
            return self._select(index, self.constant())
        if isinstance(index, str) and index in (self.dtype.names or ()):
            return self[...][index]
        return self._select(index)

    def constant(self) -> Array:
        """The one value of a constant, as an array with no axis."""
        if not self.place.is_constant:  # A dataset whose one element stands for all.
            return self.place.node.read(whole(self.place.node.shape)).reshape(())
        value = needed(self.place, "constant_value", "a group that stands for an array")
        stored = self.place.attributes[self.place.form.role("constant_value").name]
        exact = with_complex_pairs(stored, 0).array
        return np.array(value) if exact is None else exact.reshape(())

    def written_regions(self) -> list[Box]:
        """Disjoint boxes that hold all the data. A constant counts as written throughout."""
        if not self.size:
            return []
        regions = None if self.is_constant else self.place.node.written_regions()
        return [whole(self.shape)] if regions is None else list(regions)

    def unwritten(self, index: Index) -> Any:
        """For each selected element, whether it lies outside the written regions."""
        if (regions := self.written_regions()) == [whole(self.shape)]:
            return np.ma.nomask
        with WithinMemory(self.place):
            return select(partial(outside, regions), self.shape, index)

    def si_dtype(self) -> np.dtype[Any]:
        """The type of the values in SI, which has at least double precision."""
        if (dtype := self.dtype).kind not in "biufc":
            raise self.place.error(f"data of the type {dtype} has no value in SI")
        return np.result_type(dtype, np.float64)

    def in_si(self, index: Index) -> Any:
        """The selected values, times their factor to SI."""
        if self.is_constant:
            return self._select(index, self.constant_in_si())
        scale, dtype = self._si_factor(), self.si_dtype()
        data = self[index].astype(dtype, copy=False)
        if scale != 1:
            data *= scale  # What was read is ours, so this needs no second array.
        return data

    def constant_in_si(self) -> Array:
        value: Array = self._si_factor() * self.constant().astype(self.si_dtype())
        return value

    def _si_factor(self) -> Any:
        scale = factor(self.place, "si_factor")
        warn_if_not_si(self.place, "si_factor")
        return scale

    def _select(self, index: Index, constant: Array | None = None) -> Any:
        shape = self.shape
        try:
            if constant is not None:
                return np.broadcast_to(constant, shape)[index]
            return select(self.place.node.read, shape, index)
        except (IndexError, TypeError, ValueError, OverflowError) as error:
            cause = f"cannot index an array of shape {shape} so: {error}"
            raise SelectionError(self.place.node.file, self.path, cause) from None
        except MemoryError:
            raise StorageError(self.place.node.file, self.path, NO_MEMORY) from None


class WithinMemory:
    """A context in which a lack of memory becomes an error that names the place.

    A small file can stand for a huge array, which fails only when it is expanded.
    """

    def __init__(self, place: Place) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        if isinstance(error, MemoryError):
            raise StorageError(self._place.node.file, self._place.path, NO_MEMORY) from None
