"""Arrays: datasets and constants, as stored and in SI."""

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.boxes import slabs
from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.readers.arithmetic import Unread
from openpmd_runtime.readers.group import Group
from openpmd_runtime.tree.arrays import StoredArray, WithinMemory
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import has_factor
from openpmd_runtime.tree.selection import BLOCK_ELEMENTS, ArrayIndex, Index, PointIndex

if TYPE_CHECKING:
    import dask.array

Chunks = Literal["patches"] | int | tuple[int | tuple[int, ...], ...] | None


class ArrayLike(Unread):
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

    @overload
    def __getitem__(self, index: ArrayIndex) -> Array: ...
    @overload
    def __getitem__(self, index: PointIndex) -> Any: ...
    @overload
    def __getitem__(self, index: Index) -> Array: ...
    def __getitem__(self, index: Index) -> Any:
        return self._values(index)

    def _values(self, index: Index) -> Any:
        raise NotImplementedError

    @property
    def unit(self) -> str | None:
        """The unit of the values in SI, such as `V/m`, as Pint reads it.

        None if the file gives no dimension, or no conversion to SI.
        """
        from openpmd_runtime.tree.units import unit_of

        return unit_of(self._place)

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
        for box in slabs((len(self),), rows):
            yield from self[box]

    def __contains__(self, value: object) -> bool:
        return any(np.any(self[box] == value) for box in slabs(self.shape, BLOCK_ELEMENTS))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        data = self[...]
        if type(data) is not np.ndarray:
            raise UsageError("this array has missing entries; index it with [...] to get its mask")
        with WithinMemory(self._place):
            must_copy = copy and not data.flags.writeable
            return np.array(data, dtype) if must_copy else np.asarray(data, dtype)


class Component(ArrayLike, Group):
    """An array. Indexing reads just the selected part, as NumPy, in the type that is stored."""

    def __init__(self, place: Place) -> None:
        self._place = place
        self._stored = StoredArray(place)

    @property
    def shape(self) -> tuple[int, ...]:
        """The extent of the array, or of the one that a constant stands for."""
        return self._stored.shape

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the stored elements."""
        return self._stored.dtype

    @property
    def is_constant(self) -> bool:
        """Whether one stored value stands for all. Its slices are read-only, and take no memory."""
        return self._place.is_constant or self._place.stands_for_all

    @property
    def chunks(self) -> tuple[int, ...] | None:
        """The shape of the blocks in which it is stored, if it is."""
        return self._stored.chunks

    @property
    def si(self) -> "Converted":
        """The values in SI, in at least double precision. They are read when this is indexed."""
        return Converted(self, "in SI", Component._in_si)

    @property
    def masked(self) -> "Masked":
        """The stored values, as masked arrays in which all that was never written is masked."""
        return Masked(self, self._stored)

    def written_regions(self) -> list[Box]:
        """The parts of the array that hold data, as tuples of slices that do not overlap.

        A refinement level, for one, is written only in part. HDF5 tells this by whole chunks.
        """
        return self._stored.written_regions()

    def to_dask(self, chunks: Chunks = None) -> "dask.array.Array":
        """The stored values as a Dask array, cut along the chunks of the storage.

        `chunks` is "patches" for one chunk per particle patch, or sizes as Dask takes them.
        """
        from openpmd_runtime.readers.chunking import to_dask

        array: dask.array.Array = to_dask(self, self._stored, chunks)
        return array

    def _values(self, index: Index) -> Any:
        return self._stored[index]

    def _in_si(self, index: Index) -> Any:
        return self._stored.in_si(index)

    def _details(self) -> str:
        from openpmd_runtime.readers.summaries import of_component

        return of_component(self._place)


class Converted(ArrayLike):
    """A component's values after a conversion. Index it as you would the component."""

    def __init__(self, source: Component, label: str, get: Callable[[Any, Index], Any]) -> None:
        self._source, self._label, self._get = source, label, get

    @property
    def _place(self) -> Place:  # type: ignore[override]
        return self._source._place

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the component."""
        return self._source.shape

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the converted values, which may differ from the stored one."""
        return self._source._stored.si_dtype()

    def _values(self, index: Index) -> Any:
        with WithinMemory(self._place):
            return self._get(self._source, index)

    @property
    def masked(self) -> "Masked":
        """The converted values, as masked arrays in which all that was never written is masked."""
        return Masked(self, self._source._stored)

    def to_dask(self, chunks: Chunks = None) -> "dask.array.Array":
        """The converted values as a Dask array, cut as the component's would be."""
        from openpmd_runtime.readers.chunking import to_dask

        array: dask.array.Array = to_dask(self, self._source._stored, chunks)
        return array

    def __repr__(self) -> str:
        from openpmd_runtime.readers.summaries import of_component

        text = self._source._described(lambda: of_component(self._place, in_si=True))
        is_si = has_factor(self._place, "si_factor")
        return (
            f"{text[:-1]}, {self._label if is_si else self._label.replace('in SI', 'as stored')}>"
        )


class Masked:
    """Index it as you would the array. The result is masked where nothing was written."""

    def __init__(self, values: ArrayLike, stored: StoredArray) -> None:
        self._values, self._stored = values, stored

    def __getitem__(self, index: Index) -> "np.ma.MaskedArray[Any, np.dtype[Any]]":
        return np.ma.MaskedArray(self._values[index], self._stored.unwritten(index))

    def __repr__(self) -> str:
        return f"{repr(self._values)[:-1]}, masked>"
