"""The data of a record or a component, as a condition sees it. It is read a part at a time."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime import ops
from openpmd_runtime.errors import LocatedError
from openpmd_runtime.formats.boxes import disjoint, element_outside, slabs_in
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.lazy import cached_property
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import factor
from openpmd_runtime.validation.deep.arrays import PART_BYTES, left_out, parts


class Summary(NamedTuple):
    """Each is None if there is no element, or if the data cannot be read. NaN is left out."""

    least: float | None = None
    greatest: float | None = None
    total: float | None = None
    mean: float | None = None


class Elements:
    """The elements of some components, as stored or in SI."""

    def __init__(self, components: Sequence[Place], *, si: bool, absolute: bool = False) -> None:
        self._arrays = [StoredArray(component) for component in components]
        self._si, self._absolute = si, absolute

    def __abs__(self) -> "Elements":
        return Elements([data.place for data in self._arrays], si=self._si, absolute=True)

    @cached_property
    def summary(self) -> Summary:
        try:
            with np.errstate(all="ignore"):
                return self._summarised() if self._is_real() else Summary()
        except LocatedError:  # Another rule reports what cannot be read.
            return Summary()

    def first(
        self, holds: Callable[..., Any], fails: Callable[..., Any], others: Sequence["Elements"]
    ) -> ops.Found | None:
        """The first element for which `holds` is true, with those at its place in the others."""
        is_certain = True
        try:
            with np.errstate(all="ignore"):
                for columns in self._side_by_side(others):
                    hits = np.broadcast_to(holds(*columns), columns[0].shape)
                    if hits.any():
                        return ops.Found(column[hits.argmax()].item() for column in columns)
                    is_certain = is_certain and bool(np.all(fails(*columns)))
        except (LocatedError, _Incomparable):
            return None
        return ops.Found() if is_certain else None

    def _is_real(self) -> bool:
        return all(data.dtype.kind in "biuf" + "c" * self._absolute for data in self._arrays)

    def _values(self, data: StoredArray, part: Array) -> Array:
        values = self._widened(data, part)
        return abs(values) if self._absolute else values

    def _widened(self, data: StoredArray, part: Array) -> Array:
        """Arithmetic in a narrow type would overflow. Whole numbers stay exact."""
        if self._si:
            scaled: Array = part.astype(data.si_dtype()) * factor(data.place, "si_factor")
            return scaled
        if part.dtype.kind in "fc":
            return part.astype(np.result_type(part.dtype, np.float64), copy=False)
        is_huge = part.dtype.kind == "u" and part.size and int(part.max()) >= 2**63
        return part if is_huge else part.astype(np.int64, copy=False)

    def _summarised(self) -> Summary:
        low, high, total, count = math.inf, -math.inf, 0.0, 0
        for data in self._arrays:
            values: Array = np.empty(0)
            for part in parts(data):
                values = self._values(data, part)
                if (values := values[~np.isnan(values)]).size:
                    low, high = min(low, values.min().item()), max(high, values.max().item())
                    total, count = total + float(values.sum(dtype=float)), count + values.size
            if values.size and (more := left_out(data)):  # The last part stands for these.
                total, count = total + more * float(values[0]), count + more
        return Summary(low, high, total, total / count) if count else Summary(total=0.0)

    def _side_by_side(self, others: Sequence["Elements"]) -> Iterator[list[Array]]:
        every = (self, *others)
        if not all(each._is_real() for each in every):
            raise _Incomparable
        if not others:
            yield from ([self._values(a, part)] for a in self._arrays for part in parts(a))
            return
        # The components of several records go together by their names.
        names = {tuple(data.place.name for data in each._arrays) for each in every}
        if len(names) > 1 and any(len(each) != 1 for each in names):
            raise _Incomparable
        for row in zip(*(each._arrays for each in every), strict=True):
            for columns in _read_together(row):
                yield list(map(Elements._values, every, row, columns))


class _Incomparable(Exception):
    """The data are not real numbers, or differ in shape. Other rules speak of that."""


def _read_together(arrays: Sequence[StoredArray]) -> Iterator[list[Array]]:
    """Flat parts of arrays of one shape. One element stands for all that none of them stores."""
    shape, stored = arrays[0].shape, [data for data in arrays if not data.is_constant]
    if any(data.shape != shape for data in arrays):
        raise _Incomparable
    if not arrays[0].size:
        return
    regions = disjoint((box for data in stored for box in data.written_regions()), shape)
    limit, chunks = PART_BYTES // (8 * len(arrays)), stored[0].chunks if stored else None
    rest = element_outside(regions, shape)
    for region in regions if rest is None else (*regions, rest):
        for box in slabs_in(region, limit, chunks):
            columns = [data[box] for data in arrays]
            missing = np.logical_or.reduce([np.ma.getmaskarray(each) for each in columns])
            yield [np.asarray(each)[~missing] for each in columns]
