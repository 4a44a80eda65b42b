"""The checks of one array, and the way in which all deep checks get at their data.

A small file can claim more elements than could ever be read. All those that were never written
read as one value, as those of a constant do, so the checks look at only one or two of them.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from openpmd_runtime.errors import LocatedError, StorageError, TemplateError
from openpmd_runtime.formats.boxes import element_outside, shape_of, slabs_in, whole
from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.progress import working_on
from openpmd_runtime.tree.words import listed, shown
from openpmd_runtime.validation.checked import Judged
from openpmd_runtime.validation.functions import Faults

PART_BYTES = 8 << 20


def data_is_readable(component: Judged) -> Faults:
    if component.is_constant:
        return
    data = StoredArray(component)
    try:
        _ = data.shape, data.dtype
    except LocatedError:  # Its type and its extent have rules of their own.
        return
    try:
        for box in _boxes(data, _regions(data)):
            component.node.read(box)
    except TemplateError:
        component.event("template", "This is a template, so there is no data to check", "/")
    except StorageError as error:
        yield component.path, f"The data cannot be read: {error.cause}"


def data_has_values(component: Place, values: tuple[Any, ...]) -> Faults:
    with suppress(LocatedError):
        data = StoredArray(component)
        if data.dtype.kind not in "biuf" or not data.size:
            return
        for part in parts(data):
            if (others := part[~np.isin(part, values)]).size:
                allowed = listed(map(shown, values))
                yield data.path, f"The data holds {shown(others[0].item())}; allowed: {allowed}"
                return


def data_is_real(component: Place) -> Faults:
    """Complex data passes if each imaginary part is zero, within rounding."""
    with suppress(LocatedError):
        data = StoredArray(component)
        if data.dtype.kind != "c" or not data.size:
            return
        for part in parts(data):
            slack = 4 * np.finfo(part.dtype).eps * np.abs(part.real)
            if (others := part[np.abs(part.imag) > slack]).size:
                yield data.path, f"The data holds {others[0]}; its imaginary part should be zero"
                return


def parts(data: StoredArray) -> Iterator[Array]:
    """The values, flat and a part at a time. Two stand for all that are not stored one by one."""
    regions = _regions(data)
    for box in _boxes(data, regions):
        yield _flat(data.place.node.read(box))
    yield from _stand_ins(data, regions)


def left_out(data: StoredArray) -> int:
    """How many values `parts` does not give, because they equal the two that stand for them."""
    regions = _regions(data)
    return max(0, data.size - _size(regions) - 2) if any(map(len, _stand_ins(data, regions))) else 0


def stored_edges(columns: Sequence[StoredArray]) -> Array:
    """The start and the end, by turns, of each run of rows that any of the columns stores."""
    edges: list[int] = []
    for start, stop in sorted((r.start, r.stop) for data in columns for (r,) in _regions(data)):
        if edges and start <= edges[-1]:
            edges[-1] = max(edges[-1], stop)
        else:
            edges += start, stop
    return np.array(edges, np.int64)


def rows_in(starts: Array, counts: Array, most: int) -> Iterator[tuple[Array, Array]]:
    """The rows that some runs hold, a part at a time: the index of each one's run, and the rows."""
    ends = counts.cumsum()
    for first in range(0, int(counts.sum()), most):
        last = min(first + most, int(ends[-1]))
        some = np.arange(ends.searchsorted(first, "right"), ends.searchsorted(last) + 1)
        shares = np.diff(np.minimum(ends[some], last), prepend=first)
        shifts = starts[some] + counts[some] - ends[some]
        yield some.repeat(shares), np.arange(first, last) + shifts.repeat(shares)


def read_rows(data: StoredArray, rows: Array) -> Array:
    """Some rows of a column. They ascend, or else are few."""
    is_run = rows[-1] - rows[0] == len(rows) - 1 and bool((np.diff(rows) == 1).all())
    found: Array = data[rows[0] : rows[-1] + 1] if is_run else data[rows]
    return found


def column(group: Place, name: str, axis: str | None, kinds: str) -> StoredArray:
    """A 1-D component of a record. Raises if there is none of those kinds of number."""
    record = group.member(name)
    if record is None or not record.form.is_record or record.is_scalar != (axis is None):
        raise group.error(f"there is no such record {name}")
    place = record.scalar_component() if axis is None else record.member(axis)
    if place is None or (data := StoredArray(place)).ndim != 1 or data.dtype.kind not in kinds:
        raise record.error("there is no such list of numbers")
    return data


def _regions(data: StoredArray) -> list[Box]:
    """What is stored element by element. A small array is simply read whole."""
    if data.is_constant:
        return []
    return data.written_regions() if data.size > _most(data) else [whole(data.shape)]


def _stand_ins(data: StoredArray, regions: list[Box]) -> Iterator[Array]:
    if rest := data.size - _size(regions):
        value = data.constant() if data.is_constant else data[element_outside(regions, data.shape)]
        yield _flat(value).repeat(min(rest, 2))


def _boxes(data: StoredArray, regions: list[Box]) -> Iterator[Box]:
    name, done, total = "/".join(data.path.split("/")[-2:]), 0, _size(regions)
    most = _most(data)
    chunks = data.chunks if total > most else None
    for region in regions:
        for box in slabs_in(region, most, chunks):
            working_on(name, done, total)
            yield box
            done += math.prod(shape_of(box))


def _flat(values: Array) -> Array:
    """Without the integers that JSON gives as null."""
    return values.ravel() if type(values) is np.ndarray else np.ma.compressed(values)


def _size(regions: list[Box]) -> int:
    return sum(math.prod(shape_of(region)) for region in regions)


def _most(data: StoredArray) -> int:
    # Narrow numbers are widened on their way, so they get no more room than wide ones.
    return max(1, PART_BYTES // max(8, data.dtype.itemsize))
