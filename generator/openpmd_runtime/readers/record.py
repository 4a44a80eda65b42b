"""Records: a mapping of components or, for a scalar, its own component."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np

from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.lazy import cached_property
from openpmd_runtime.readers.arithmetic import Unread
from openpmd_runtime.readers.collection import Holds, member
from openpmd_runtime.readers.component import Chunks, Component, Converted, Masked
from openpmd_runtime.readers.group import Group
from openpmd_runtime.tree.selection import ArrayIndex, Key, PointIndex
from openpmd_runtime.tree.words import listed

if TYPE_CHECKING:
    import dask.array

M = TypeVar("M")


class Record(Unread, Group):
    """Index a vector record by a component's name, and a scalar record as an array."""

    @property
    def is_scalar(self) -> bool:
        """Whether the record is its own component."""
        return self._place.is_scalar

    @property
    def unit(self) -> str | None:
        """The unit of the values in SI, such as `V/m`, as Pint reads it.

        None if the file gives no dimension, or if a component has no conversion to SI.
        """
        from openpmd_runtime.tree.units import record_unit

        return record_unit(self._place)

    @property
    def component(self: Holds[M]) -> M:
        """The one component of a scalar record."""
        found: M = self._scalar  # type: ignore[attr-defined]
        return found

    def components(self: Holds[M]) -> list[M]:
        """All components; for a scalar record, the one."""
        record: Any = self
        return [record._scalar] if record.is_scalar else list(record.values())

    @overload
    def __getitem__(self: Holds[M], key: str) -> M: ...
    @overload
    def __getitem__(self, key: ArrayIndex) -> Array: ...
    @overload
    def __getitem__(self, key: PointIndex) -> Any: ...
    @overload
    def __getitem__(self, key: Key) -> Array: ...
    def __getitem__(self: Any, key: Any) -> Any:
        if isinstance(key, str) and not (self.is_scalar and self.dtype.names):
            return member(self, key)
        return self._scalar[key]

    def keys(self) -> list[str]:
        """The names of the components. A scalar record has none."""
        return self._place.regulars()

    def values(self: Holds[M]) -> list[M]:
        """The named components."""
        record: Any = self
        return [record[name] for name in record._place.regulars()]

    def items(self: Holds[M]) -> list[tuple[str, M]]:
        """Each name, with its component."""
        record: Any = self
        return list(zip(record.keys(), record.values(), strict=True))

    def get(self: Holds[M], name: str) -> M | None:
        """The component of that name, if there is one."""
        record: Any = self
        found: M | None = dict(record.items()).get(name)
        return found

    def __contains__(self, name: object) -> bool:
        return name in self._place.regulars()

    def __iter__(self) -> Iterator[str]:
        if self.is_scalar:
            raise self._place.error("a scalar record has no names; use [...] or components()")
        return iter(self.keys())

    def __len__(self) -> int:
        return len(self._scalar) if self.is_scalar else len(self.keys())

    def __bool__(self) -> bool:
        return True

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return self._scalar.__array__(dtype, copy)

    @property
    def shape(self) -> tuple[int, ...]:
        """The extent of a scalar record."""
        return self._scalar.shape

    @property
    def dtype(self) -> np.dtype[Any]:
        """The stored type of a scalar record."""
        return self._scalar.dtype

    @property
    def ndim(self) -> int:
        """The number of axes of a scalar record."""
        return self._scalar.ndim

    @property
    def size(self) -> int:
        """The number of elements of a scalar record."""
        return self._scalar.size

    @property
    def is_constant(self) -> bool:
        """Whether one stored value stands for all of a scalar record."""
        return self._scalar.is_constant

    @property
    def chunks(self) -> tuple[int, ...] | None:
        """The shape of the blocks in which a scalar record is stored, if it is."""
        return self._scalar.chunks

    @property
    def si(self) -> Converted:
        """The values of a scalar record in SI."""
        return self._scalar.si

    @property
    def masked(self) -> Masked:
        """The values of a scalar record, masked where nothing was written."""
        return self._scalar.masked

    def written_regions(self) -> list[Box]:
        """The parts of a scalar record that hold data, as tuples of slices."""
        return self._scalar.written_regions()

    def to_dask(self, chunks: Chunks = None) -> "dask.array.Array":
        """The stored values of a scalar record as a Dask array."""
        return self._scalar.to_dask(chunks)

    @cached_property
    def _scalar(self) -> Component:
        if not self.is_scalar:
            names = listed(self.keys()) or "but it has none"
            raise self._place.error(f"this is not a scalar record; choose a component: {names}")
        holder: Any = self
        found: Component = self._wrap(holder._member, self._place.scalar_component())
        return found

    def _details(self) -> str:
        from openpmd_runtime.readers.summaries import of_record

        return of_record(self._place)

    def _ipython_key_completions_(self) -> list[str]:
        return self.keys()
