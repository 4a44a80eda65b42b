"""A species as a table with a row for each particle."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any, Literal

import numpy as np

from openpmd_runtime.ecosystem.dask_arrays import most_items
from openpmd_runtime.ecosystem.frames import dask_frame, data_frame, row_index
from openpmd_runtime.ecosystem.portable import Portable
from openpmd_runtime.errors import UsageError, import_extra
from openpmd_runtime.formats.boxes import slab_shape
from openpmd_runtime.readers.chunking import check_count, origin_of, patch_lengths
from openpmd_runtime.readers.group import Group
from openpmd_runtime.tree.arrays import WithinMemory
from openpmd_runtime.tree.columns import Column, columns_of, record_names
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.extents import species_length

Records = str | Iterable[str] | None

MOST_COLUMNS = 4096


def to_dataframe(species: Place, records: Records, rows: slice) -> Any:
    index = row_index(species_length(species), rows)
    columns = _columns(species, records)
    data: dict[str, Any] = {}
    units: dict[str, str | None] = {}
    with WithinMemory(species):
        for path, column in columns.items():
            names, values = _headings(path, column), column[rows]
            data |= dict(zip(names, values.reshape(len(values), len(names)).T, strict=True))
            units |= dict.fromkeys(names, column.unit)
        frame = data_frame(data, index)
    frame.attrs["units"] = {path: unit for path, unit in units.items() if unit}
    return frame


def to_dask_dataframe(
    species: Group, records: Records, chunks: int | Literal["patches"] | None
) -> Any:
    import_extra("dask.dataframe", "dask", "to_dask_dataframe")
    columns, length = _columns(species._place, records), species_length(species._place)
    if chunks == "patches":
        edges = [0, *accumulate(patch_lengths(species._place))]
    elif chunks is None or (isinstance(chunks, int | np.integer) and chunks > 0):
        starts = range(0, max(1, length), chunks or _usual_rows(columns, length))
        check_count(species._place, len(starts))
        edges = [*starts, length]
    else:
        raise UsageError(f'chunks is {chunks!r}; give a number of rows, "patches" or None')
    paths = {name: path for path, column in columns.items() for name in _headings(path, column)}
    dtypes = {name: columns[path].dtype for name, path in paths.items()}
    return dask_frame(Partitions(species, paths), dtypes, edges)


class Partitions(Portable[Group]):
    """Reads a range of rows. Dask passes `columns` when a computation needs only some of them."""

    def __init__(self, species: Group, paths: dict[str, str]) -> None:
        """`paths` has the component behind each column."""
        super().__init__(species, origin_of(species._place))
        self._paths, self._length = paths, species_length(species._place)

    def __call__(self, rows: tuple[int, int], columns: Sequence[str] | None = None) -> Any:
        species = self.get()._place
        if (length := species_length(species)) != self._length:
            raise self.changed(f"this had {self._length} particles, and now has {length}")
        names = list(self._paths if columns is None else columns)
        paths = dict.fromkeys(self._paths[name] for name in names or list(self._paths)[:1])
        frame = to_dataframe(species, list(paths) or None, slice(*rows))
        frame.attrs.clear()  # Dask does not carry them through.
        return frame if list(frame) == names else frame[names]

    def __dask_tokenize__(self) -> str:
        return f"{self.token}{self._paths}"


def _columns(species: Place, records: Records) -> dict[str, Column]:
    """Unless asked for, an offset has no column: it is in that of its record."""
    if records is None:
        children, present = species.form.children, species.regulars()
        added = {children[name].offset for name in present if name in children}
        names = [name for name in present if name not in added]
    else:
        names = record_names(records)
    columns = {path: column for name in names for path, column in columns_of(species, name).items()}
    length = species_length(species)
    for column in columns.values():
        column.expect_length(length)
    return columns


def _headings(path: str, column: Column) -> list[str]:
    """A record with several values for each particle has a column for each, as in `history[3]`."""
    if not (entry := column.data.shape[1:]):
        return [path]
    if math.prod(entry) > MOST_COLUMNS:
        cause = f"a table takes at most {MOST_COLUMNS} values of a record for each particle"
        raise column.data.place.error(f"the shape is {column.data.shape}, and {cause}")
    return [f"{path}[{','.join(map(str, index))}]" for index in np.ndindex(*entry)]


def _usual_rows(columns: dict[str, Column], length: int) -> int:
    """Whole storage chunks of all columns if that is possible, or else of the coarsest."""
    most = most_items(sum(c.dtype.itemsize * math.prod(c.data.shape[1:]) for c in columns.values()))
    sizes = [chunks[0] for column in columns.values() if (chunks := column.data.chunks)]
    common = math.lcm(*sizes)
    unit = (common if common <= most else max(sizes),) if sizes else None
    return slab_shape((length,), most, unit)[0]
