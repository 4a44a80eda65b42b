"""Species as tables, for pandas and Dask."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any, Literal

import numpy as np

from openpmd_runtime.ecosystem.arrays import most_items, patch_lengths
from openpmd_runtime.ecosystem.portable import Portable
from openpmd_runtime.errors import UsageError, import_extra
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.columns import Column, columns_of, record_names
from openpmd_runtime.readers.component import within_memory
from openpmd_runtime.readers.particles import Species
from openpmd_runtime.readers.tiles import tile_shape
from openpmd_runtime.tree.units import unit_of

Records = str | Iterable[str] | None


def to_dataframe(species: Species, records: Records, rows: slice) -> Any:
    pandas = import_extra("pandas", "pandas", "to_dataframe")
    try:
        index = pandas.RangeIndex(species.length)[slice(rows.start, rows.stop, rows.step)]
    except (AttributeError, TypeError, ValueError):
        raise UsageError(f"rows is {rows!r}; give a slice of integers") from None
    columns = _columns(species, records)
    with within_memory(species._place):
        data = {path: _for_pandas(pandas, column[rows]) for path, column in columns.items()}
        frame = pandas.DataFrame(data, index, copy=False)
    units = {path: unit_of(column.data._place) for path, column in columns.items()}
    frame.attrs["units"] = {path: unit for path, unit in units.items() if unit}
    return frame


def to_dask_dataframe(
    species: Species, records: Records, chunks: int | Literal["patches"] | None
) -> Any:
    dask_frame = import_extra("dask.dataframe", "dask", "to_dask_dataframe")
    pandas = import_extra("pandas", "dask", "to_dask_dataframe")
    columns, length = _columns(species, records), species.length
    if chunks == "patches":
        edges = [0, *accumulate(patch_lengths(species._place))]
    elif chunks is None or (isinstance(chunks, int | np.integer) and chunks > 0):
        edges = [*range(0, max(1, length), chunks or _usual_rows(columns, length)), length]
    else:
        raise UsageError(f'chunks is {chunks!r}; give a number of rows, "patches" or None')
    empty = {path: np.empty(0, column.dtype) for path, column in columns.items()}
    return dask_frame.from_map(
        Partitions(species, list(columns)),
        list(pairwise(edges)),
        meta=pandas.DataFrame(empty, pandas.RangeIndex(0)),
        divisions=(*edges[:-1], max(0, length - 1)),
        label="openpmd",
        enforce_metadata=False,
    )


class Partitions(Portable[Species]):
    """Dask passes `columns` when a computation needs only some of them."""

    def __init__(self, species: Species, paths: list[str]) -> None:
        super().__init__(species, species._place)
        self._paths, self._length = paths, species.length

    def __call__(self, rows: tuple[int, int], columns: Sequence[str] | None = None) -> Any:
        species = self.get()
        if species.length != self._length:
            cause = f"this had {self._length} particles, and now has {species.length}"
            raise species._place.error(f"the file has changed: {cause}")
        paths = self._paths if columns is None else list(columns)
        frame = to_dataframe(species, paths or self._paths[:1] or None, slice(*rows))
        frame.attrs.clear()  # Dask does not carry them through.
        return frame if paths else frame[[]]

    def __dask_tokenize__(self) -> str:
        return f"{self.token}{self._paths}"


def _columns(species: Species, records: Records) -> dict[str, Column]:
    """Unless asked for, an offset has no column: it is in that of its record."""
    place = species._place
    if records is None:
        children = place.form.children
        added = {children[name].offset for name in species if name in children}
        names = [name for name in species if name not in added]
    else:
        names = record_names(records)
    columns = {path: column for name in names for path, column in columns_of(place, name).items()}
    length = species.length
    for column in columns.values():
        column.expect_length(length)
    return columns


def _usual_rows(columns: dict[str, Column], length: int) -> int:
    """Whole storage chunks of all columns if that is possible, or else of the coarsest."""
    most = most_items(sum(column.dtype.itemsize for column in columns.values()))
    sizes = [chunks[0] for column in columns.values() if (chunks := column.data.chunks)]
    common = math.lcm(*sizes)
    unit = (common if common <= most else max(sizes),) if sizes else None
    return tile_shape((length,), unit, most)[0]


def _for_pandas(pandas: Any, values: Array) -> Any:
    """Integers with gaps become nullable ones, since floats would round them."""
    data = np.require(np.ma.getdata(values), requirements="W")
    if not np.ma.is_masked(values):
        return data
    if values.dtype.kind in "fc":
        return np.ma.filled(values, np.nan)
    nullable = pandas.arrays.BooleanArray if data.dtype.kind == "b" else pandas.arrays.IntegerArray
    return nullable(data, np.ma.getmaskarray(values))
