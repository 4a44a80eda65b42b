"""Which axes of several mesh components become one dimension in xarray.

Axes with one label belong to one grid if their cells have one size and begin less than a cell
apart, at all times. Those of one grid that do not share their points are staggered.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from openpmd_runtime.lazy import cached_property
from openpmd_runtime.readers.walking import key_of
from openpmd_runtime.tree.arrays import Reals
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.grid import Axis

_DIGITS = 6
"""Points that agree to so many digits of a cell are the same points."""


@dataclass(eq=False)
class Ruler:
    """One axis of one component, through time."""

    mesh: Place
    axes: Sequence[Axis | None]
    """An entry for each time; None where the component is absent. One entry, if it never moves."""

    @cached_property
    def axis(self) -> Axis:
        return next(filter(None, self.axes))

    @cached_property
    def starts_and_steps(self) -> Reals:
        return np.array([_start_and_step(axis) for axis in self.axes]).T

    def cells_after(self, other: "Ruler") -> float | None:
        """By how many cells this begins later, if that is one number at all times."""
        (start, step), (other_start, other_step) = self.starts_and_steps, other.starts_and_steps
        if not (both := ~np.isnan(start + other_start)).any():
            return None
        with np.errstate(all="ignore"):
            cells = np.where(start == other_start, 0, (start - other_start) / step)[both]
            drift = np.where(step == other_step, 0, step / other_step - 1)[both] * self.axis.length
            errors = np.abs([cells - cells[0], drift])
        return float(cells[0]) if (errors < 10.0**-_DIGITS).all() else None


class Aligned(NamedTuple):
    """The dimension that a ruler has become, and where in the stored array that begins."""

    name: str
    ruler: Ruler
    shift: float


def ruler_of(mesh: Place, axes: Sequence[Axis | None]) -> Ruler:
    distinct = list(set(filter(None, axes)))
    return Ruler(mesh, distinct if len(distinct) == 1 else axes)


def aligned(rulers: Sequence[Ruler], collocate: bool) -> tuple[dict[Ruler, Aligned], bool]:
    """The dimension of each ruler, and whether any of them are left staggered."""
    found: dict[Ruler, Aligned] = {}
    is_staggered = False
    for name, members in _grids(rulers).items():
        on_grid = _collocated(name, members) if collocate else _side_by_side(name, members)
        is_staggered |= len({each.name for each in on_grid.values()}) > 1
        found |= on_grid
    return found, is_staggered


def _grids(rulers: Sequence[Ruler]) -> dict[str, dict[Ruler, float]]:
    """For each grid's axis: its rulers, each with the number of cells that it lies after the first.

    The first grid with a label is named by it. Any other also has the name of its mesh.
    """
    grids: dict[str, dict[Ruler, float]] = {}
    for ruler in rulers:
        for members in grids.values():
            cells = _offset_on_grid(ruler, next(iter(members)))
            # At the times when the first is absent, the others must still agree.
            moving = (other for other in members if len(other.axes) > 1)
            if cells is not None and all(ruler.cells_after(other) is not None for other in moving):
                members[ruler] = cells
                break
        else:
            name = ruler.axis.label
            while name in grids:
                name += "_" + key_of(ruler.mesh).replace("/", "_")
            grids[name] = {ruler: 0.0}
    return grids


def _offset_on_grid(ruler: Ruler, first: Ruler) -> float | None:
    one, other = ruler.axis, first.axis
    if (one.label, one.dimension) != (other.label, other.dimension):
        return None
    cell, other_cell = ((each.spacing, each.offset, each.factor) for each in (one, other))
    is_fixed = len(ruler.axes) == len(first.axes) == 1
    is_same_cell = is_fixed and np.array_equal(cell, other_cell, equal_nan=True)
    if is_same_cell and key_of(ruler.mesh) == key_of(first.mesh):
        return one.position - other.position  # Whatever else is wrong with the mesh's grid.
    cells = ruler.cells_after(first)
    is_near = cells is not None and round(abs(cells), _DIGITS) < 1
    return cells if is_near and abs(one.length - other.length) <= 1 else None


def _side_by_side(name: str, members: dict[Ruler, float]) -> dict[Ruler, Aligned]:
    """The lowest points keep the name, and the others are `x_staggered`, `x_staggered2`..."""
    keys = {ruler: (round(cells, _DIGITS), ruler.axis.length) for ruler, cells in members.items()}
    found: dict[Ruler, Aligned] = {}
    for rank, key in enumerate(sorted(dict.fromkeys(keys.values()), key=lambda key: key[0])):
        same = {ruler: members[ruler] for ruler in members if keys[ruler] == key}
        suffix = "_staggered" * bool(rank) + (str(rank) if rank > 1 else "")
        common = _completed(next(iter(same)), same, key[1])
        found |= dict.fromkeys(same, Aligned(name + suffix, common, 0))
    return found


def _collocated(name: str, members: dict[Ruler, float]) -> dict[Ruler, Aligned]:
    """The points that begin last are kept, as far as all others reach: nothing is extrapolated."""
    target = max(members, key=lambda ruler: members[ruler])
    shifts = {ruler: round(members[target] - cells, 12) for ruler, cells in members.items()}
    if all(ruler.axis.length <= 1 for ruler in members):  # Nothing varies along this axis.
        shifts = dict.fromkeys(members, 0.0)
    if not all(map(math.isfinite, shifts.values())):
        raise target.mesh.error("its components have no known points to interpolate between")
    length = min(ruler.axis.length - math.ceil(shift) for ruler, shift in shifts.items())
    common = _completed(target, members, max(0, length))
    return {ruler: Aligned(name, common, shift) for ruler, shift in shifts.items()}


def _completed(target: Ruler, members: dict[Ruler, float], length: int) -> Ruler:
    """The target with a new length, and with the times at which only the others are there."""
    axes = list(target.axes)
    for ruler, cells in members.items():
        for time, axis in enumerate(ruler.axes[: len(axes)]):
            if axes[time] is None and axis is not None:
                axes[time] = axis._replace(position=axis.position + members[target] - cells)
    return replace(target, axes=[axis and axis._replace(length=length) for axis in axes])


def _start_and_step(axis: Axis | None) -> tuple[float, float]:
    if axis is None:
        return math.nan, math.nan
    return (axis.offset + axis.position * axis.spacing) * axis.factor, axis.spacing * axis.factor
