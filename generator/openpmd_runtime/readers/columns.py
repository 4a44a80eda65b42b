"""Per-particle components as tracks and tables give them: in SI, absolute, and integers exact."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.particles import absolute, component_of, stand_in
from openpmd_runtime.readers.selection import Index
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import factor


class Column:
    def __init__(self, species: Place, record: str, component: str | None) -> None:
        self.data = component_of(species, stand_in(species, record), component)
        self._species, self._record, self._component = species, record, component
        spec = species.form.children.get(record)
        self._has_offset = spec is not None and spec.offset is not None

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        if self._has_offset:
            return np.dtype(np.float64)
        return self.data.dtype.newbyteorder("=") if self._is_exact else self.data._si_dtype()

    @cached_property
    def _is_exact(self) -> bool:
        if self.data.dtype.kind not in "biu":
            return False
        is_id = self._record == self._species.form.child_name("id")
        return is_id or factor(self.data._place, "si_factor") == 1

    def __getitem__(self, rows: Index) -> Array:
        if self._has_offset:
            return absolute(self._species, self._record, self._component, rows)
        values: Array = self.data[rows] if self._is_exact else self.data._in_si(rows)
        return values.astype(self.dtype, copy=False)

    def expect_length(self, length: int) -> None:
        if self.data.shape != (length,):
            cause = f"the shape is {self.data.shape}, but the species has {length} particles"
            raise self.data._place.error(cause)


def columns_of(species: Place, name: str) -> dict[str, Column]:
    """By path: a component such as `position/x`, a scalar record, or all of a vector record."""
    record, slash, component = name.partition("/")
    stored = stand_in(species, record)
    place = species.member(stored) if stored in species.regulars() else None
    if not slash and place is not None and (names := place.regulars()):
        return {f"{record}/{each}": Column(species, record, each) for each in names}
    return {name: Column(species, record, component if slash else None)}


def record_names(records: str | Iterable[str]) -> list[str]:
    names = (
        list(records)
        if isinstance(records, Iterable) and not isinstance(records, str)
        else [records]
    )
    if not names or not all(isinstance(name, str) for name in names):
        raise UsageError(f"records is {records!r}; give the names of records or of components")
    return names
