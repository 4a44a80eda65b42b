"""Arrays: datasets and constants, as stored and in SI."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from openpmd_runtime.errors import SelectionError, StorageError, UsageError
from openpmd_runtime.formats.attributes import NO_MEMORY
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.group import Group
from openpmd_runtime.readers.selection import Index, blocks, select
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.attributes import with_complex_pairs
from openpmd_runtime.tree.quirks.extents import extent
from openpmd_runtime.tree.quirks.lookup import factor, needed

if TYPE_CHECKING:
    import dask.array

Chunks = Literal["patches"] | int | tuple[int | tuple[int, ...], ...] | None


@contextmanager
def within_memory(place: Place) -> Iterator[None]:
    """A small file can stand for a huge array, which fails only when it is expanded."""
    try:
        yield
    except MemoryError:
        raise StorageError(place.node.file, place.path, NO_MEMORY) from None


class ArrayLike:
    """What follows from a shape, a type and indexing."""

    _place: Place

    @property
    def shape(self) -> tuple[int, ...]:
        """The extent of the array."""
        raise NotImplementedError

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of its elements."""
        raise NotImplementedError

    def __getitem__(self, index: Index) -> Any:
        raise NotImplementedError

    @property
    def ndim(self) -> int:
        """The number of axes."""
        return len(self.shape)

    @property
    def size(self) -> int:
        """The number of elements."""
        return math.prod(self.shape)

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("an array with no axis has no length")
        return self.shape[0]

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Any]:
        rows = max(1, (1 << 16) // max(1, math.prod(self.shape[1:])))
        for box in blocks((len(self),), rows):
            yield from self[box]

    def __contains__(self, value: object) -> bool:
        return any(np.any(self[box] == value) for box in blocks(self.shape))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        data = self[...]
        if type(data) is not np.ndarray:
            raise UsageError("this array has missing entries; index it with [...] to get its mask")
        with within_memory(self._place):
            must_copy = copy and not data.flags.writeable
            return np.array(data, dtype) if must_copy else np.asarray(data, dtype)


class Component(Group, ArrayLike):
    """An array. Indexing reads just the selected part, as NumPy, in the type that is stored."""

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The extent of the array, or of the one that a constant stands for."""
        return extent(self._place)

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the stored elements."""
        return self._constant().dtype if self.is_constant else self._place.node.dtype

    @property
    def is_constant(self) -> bool:
        """Whether one stored value stands for all. Its slices are read-only, and take no memory."""
        return self._place.is_constant

    @property
    def chunks(self) -> tuple[int, ...] | None:
        """The shape of the blocks in which it is stored, if it is."""
        return None if self.is_constant else self._place.node.chunks

    @property
    def si(self) -> "Converted":
        """The values in SI, in at least double precision. They are read when this is indexed."""
        return Converted(self, "in SI", Component._in_si)

    def to_dask(self, chunks: Chunks = None) -> "dask.array.Array":
        """The stored values as a Dask array, cut along the chunks of the storage.

        `chunks` is "patches" for one chunk per particle patch, or sizes as Dask takes them.
        """
        from openpmd_runtime.ecosystem.arrays import to_dask

        array: dask.array.Array = to_dask(self, chunks)
        return array

    def __getitem__(self, index: Index) -> Any:
        if self.is_constant:
            return self._select(index, self._constant())
        if isinstance(index, str) and index in (self.dtype.names or ()):
            return self[...][index]
        return self._select(index)

    def _select(self, index: Index, constant: Array | None = None) -> Any:
        shape = self.shape
        try:
            if constant is not None:
                return np.broadcast_to(constant, shape)[index]
            return select(self._place.node.read, shape, index)
        except (IndexError, TypeError, ValueError, OverflowError) as error:
            cause = f"cannot index an array of shape {shape} so: {error}"
            raise SelectionError(self.file, self.path, cause) from None
        except MemoryError:
            raise StorageError(self.file, self.path, NO_MEMORY) from None

    def _constant(self) -> Array:
        value = needed(self._place, "constant_value", "a group that stands for an array")
        stored = self._place.attributes[self._place.form.role("constant_value").name]
        exact = with_complex_pairs(stored, 0).array
        return np.array(value) if exact is None else exact.reshape(())

    def _si_dtype(self) -> np.dtype[Any]:
        if self.dtype.kind not in "biufc":
            raise self._place.error(f"data of the type {self.dtype} has no value in SI")
        return np.result_type(self.dtype, np.float64)

    def _in_si(self, index: Index) -> Any:
        scale, dtype = factor(self._place, "si_factor"), self._si_dtype()
        if self.is_constant:
            return self._select(index, self._constant().astype(dtype) * scale)
        data = self[index].astype(dtype, copy=False)
        if scale != 1:
            data *= scale  # What was read is ours, so this needs no second array.
        return data

    def _details(self) -> str:
        constant = f" constant {self._constant()}" if self.is_constant else ""
        return f"{self.shape} {self.dtype}{constant}"


class Converted(ArrayLike):
    """A component's values after a conversion. Index it as you would the component."""

    def __init__(self, source: Component, label: str, get: Callable[[Any, Index], Any]) -> None:
        self._source, self._label, self._get = source, label, get

    @property
    def _place(self) -> Place:  # type: ignore[override]
        return self._source._place

    @property
    def shape(self) -> tuple[int, ...]:
        return self._source.shape

    @property
    def dtype(self) -> np.dtype[Any]:
        return self._source._si_dtype()

    def __getitem__(self, index: Index) -> Any:
        with within_memory(self._place):
            return self._get(self._source, index)

    def to_dask(self, chunks: Chunks = None) -> "dask.array.Array":
        """The converted values as a Dask array, cut as the component's would be."""
        from openpmd_runtime.ecosystem.arrays import to_dask

        array: dask.array.Array = to_dask(self, chunks)
        return array

    def __repr__(self) -> str:
        return f"{repr(self._source)[:-1]}, {self._label}>"
