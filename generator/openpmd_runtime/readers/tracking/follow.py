"""Go through the dumps, and fill a table for each component."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.errors import LocatedError, MissingKeyError
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.tracking.finder import Finder, exact_ids
from openpmd_runtime.readers.tracking.tracks import Table, Tracks
from openpmd_runtime.readers.walking import chosen, group_in
from openpmd_runtime.tree.bits import Integers
from openpmd_runtime.tree.columns import Column, array_of, columns_of, record_names
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.progress import progress
from openpmd_runtime.tree.quirks.extents import species_length
from openpmd_runtime.tree.words import closest, listed, shown


class Dumps(NamedTuple):
    """The iterations of a series, and the name by which errors call it."""

    label: str
    numbers: Sequence[int]
    open: Callable[[int], Place]


def track(
    series: Dumps,
    species: str,
    ids: Integers,
    records: str | Iterable[str],
    iterations: Iterable[int] | slice | None,
) -> Tracks:
    numbers = chosen(series.label, series.numbers, iterations, "track in")
    follower = Follower(exact_ids(ids), record_names(records), len(numbers))
    known: dict[str, None] = {}
    with progress("tracking", len(numbers), "dump") as advance:
        for index, number in enumerate(numbers):
            iteration = series.open(number)
            particles = group_in(iteration, iteration.form.child_name("particles"))
            if particles is not None:
                known |= dict.fromkeys(names := particles.regulars())
                if species in names and (dump := group_in(particles, species)) is not None:
                    follower.add(index, dump)
            advance(1)
    if species not in known:
        there = f"there are: {listed(known)}.{closest(str(species), known)}" if known else "nor any"
        cause = f"none of these iterations has the species {shown(species)}; {there}"
        raise MissingKeyError(series.label, "", cause)
    return Tracks(np.array(numbers, _type_of(numbers)), follower.ids, follower.finish())


class Follower:
    def __init__(self, ids: Array, names: list[str], dumps: int) -> None:
        self.ids = ids
        self._shape = dumps, len(ids)
        self._finder: Finder | None = None
        self._columns: dict[str, dict[str, Column]] = {name: {} for name in names}
        self._errors: dict[str, LocatedError] = {}
        self._tables: dict[str, Table] = {}

    def add(self, index: int, species: Place) -> None:
        """A dump that holds none of the particles need not have the records."""
        rows, length = self._rows(species)
        present = np.flatnonzero(rows >= 0)
        found: dict[str, Column] = {}
        for name, seen in self._columns.items():
            try:
                columns = columns_of(species, name)
            except LocatedError as error:
                if present.size:
                    raise
                self._errors[name] = error
                continue
            found |= columns
            seen |= {path: column for path, column in columns.items() if path not in seen}
        for path, column in found.items() if present.size else ():
            column.expect_length(length)
            values = column[rows[present]]
            self._tables[path] = self._table_for(values, self._tables.get(path), column)
            self._tables[path][index, present] = values

    def finish(self) -> dict[str, Table]:
        tables = {}
        for name, columns in self._columns.items():
            if not columns:
                raise self._errors[name]
            for path, column in columns.items():
                is_filled = path in self._tables
                tables[path] = self._tables[path] if is_filled else self._empty(*_kind_of(column))
        return tables

    def _rows(self, species: Place) -> tuple[Array, int]:
        name = species.form.child_name("id")
        is_empty = not species.holds(name) and not species_length(species)
        if is_empty or not (stored := array_of(species, name, None)).size:
            return np.zeros(0, np.int64), 0
        if stored.ndim != 1:
            raise stored.place.error(f"the ids have the shape {stored.shape}, and not one axis")
        if self._finder is None:
            spec = species.form.children.get(name)
            self._finder = Finder(self.ids, spec.identity if spec else None)
        return self._finder.rows(stored), len(stored)

    def _table_for(self, values: Array, table: Table | None, column: Column) -> Table:
        """The stored type may change from dump to dump."""
        if table is None:
            return self._empty(values.dtype, values.shape[1:])
        if table.shape[2:] != values.shape[1:]:
            shapes = f"{values.shape[1:]}, and in an earlier iteration {table.shape[2:]}"
            raise column.data.place.error(f"the values of one particle have the shape {shapes}")
        dtype = np.result_type(table.dtype, values.dtype)
        if dtype.kind == "f" and {table.dtype.kind, values.dtype.kind} == {"i", "u"}:
            low = min(int(np.ma.filled(part, 0).min()) for part in (table, values))
            high = max(int(np.ma.filled(part, 0).max()) for part in (table, values))
            dtype = np.dtype(np.int64 if low < 0 else np.uint64)
            if high > np.iinfo(dtype).max:
                raise column.data.place.error(f"no integer type holds both {low} and {high}")
        return table if dtype == table.dtype else np.ma.MaskedArray(table.astype(dtype))

    def _empty(self, dtype: np.dtype[Any], entry: tuple[int, ...]) -> Table:
        """NaN lies under the mask, so that a gap still shows where the mask is dropped."""
        blank = np.nan if dtype.kind in "fc" else 0
        data = np.full(self._shape + entry, blank, dtype.newbyteorder("="))
        return np.ma.MaskedArray(data, np.ones(data.shape, bool), fill_value=blank)


def _kind_of(column: Column) -> tuple[np.dtype[Any], tuple[int, ...]]:
    """The type of the values, and the shape of those of one particle."""
    with suppress(LocatedError):  # An empty dump may lack its units.
        return column.dtype, column.data.shape[1:]
    return np.dtype(np.float64), ()


def _type_of(numbers: list[int]) -> type[np.integer[Any]]:
    return np.int64 if numbers[-1] <= np.iinfo(np.int64).max else np.uint64
