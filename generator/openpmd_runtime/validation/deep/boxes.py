"""Whether each particle lies in the box of its patch.

A stored float may be off by one step of its type, so a particle may be that far outside. The one
exception is a particle right on the upper bound, where neither side of the comparison is rounded.
"""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.errors import LocatedError
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.columns import unmatched_offsets
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import factor
from openpmd_runtime.validation.deep.arrays import column, read_rows, rows_in, stored_edges
from openpmd_runtime.validation.deep.ranges import Ranges, Table
from openpmd_runtime.validation.functions import Faults

MOST_PARTICLES = 1 << 19
_ARITHMETIC = 4 * float(np.finfo(np.float64).eps)


class Amount(NamedTuple):
    """Values in the unit of the position, and how far rounding may have moved them."""

    value: Array
    slack: Array
    is_exact: Array

    def plus(self, other: "Amount") -> "Amount":
        total = self.value + other.value
        is_exact = (total - self.value == other.value) & (total - other.value == self.value)
        return Amount(total, self.slack + other.slack, is_exact & self.is_exact & other.is_exact)

    def at(self, index: Array) -> "Amount":
        return Amount(*(field[index] for field in self))


class Term:
    """A component that takes part in the comparison."""

    def __init__(self, data: StoredArray, length: int, unit: float) -> None:
        if len(data) != length or not 0 < abs(unit) < np.inf:
            raise data.place.error("the length or the unit is at fault")
        self.data = data
        ratio = factor(data.place, "si_factor") / unit
        # A ratio such as 1000 comes out of the division a little off.
        with np.errstate(over="ignore"):
            short = float(np.float32(ratio))
        self.is_exact = abs(short - ratio) <= _ARITHMETIC * abs(ratio)
        self.ratio = short if self.is_exact else ratio
        is_float = data.dtype.kind == "f"
        self.precision = _ARITHMETIC + (float(np.finfo(data.dtype).eps) if is_float else 0)

    def read(self, rows: Array) -> Amount:
        stored = read_rows(self.data, rows)
        wide = stored.astype(np.result_type(stored.dtype, np.float64), copy=False)
        value = np.ma.filled(wide, np.nan) * self.ratio
        size = np.abs(value)
        is_exact = (size < 2.0**53) & (self.is_exact | (size == 0))
        return Amount(value, size * self.precision, is_exact)


class Direction:
    """One component of the position, with that of its offset and of the boxes."""

    def __init__(self, patches: Place, table: Table, axis: str, *, by_cell: bool) -> None:
        species, self.axis = table.species, axis
        name = species.form.child_name("position")
        stored = [column(species, name, axis, "iuf")]
        if (offset := species.form.children[name].offset) is not None:
            record = species.member(offset)
            is_stored = record is not None and (record.is_scalar or axis in record.names())
            if is_stored or species.form.children[offset].required:
                stored.append(column(species, offset, axis, "iuf"))
            elif unmatched_offsets(species, name):
                raise species.error("the offset along this axis is in doubt")
        self.unit: float = factor(stored[0].place, "si_factor")
        self.subject = "Particle"
        if by_cell and len(stored) > 1 and not stored[1].is_constant:
            self.subject, stored = "The cell of particle", stored[1:]
        self.terms = [Term(data, table.particles, self.unit) for data in stored]
        self.corner, self.size = (
            Term(column(patches, record, axis, "iuf"), len(table.starts), self.unit)
            for record in map(patches.form.child_name, ("patch_corner", "patch_size"))
        )

    def fault(self, table: Table) -> str | None:
        first, strays = None, 0
        edges = stored_edges([term.data for term in self.terms])
        for ranges in (ranges for ranges in table if ranges.numbers.size):
            low = self.corner.read(ranges.numbers)
            high = low.plus(self.size.read(ranges.numbers))
            pieces = _pieces(ranges, edges)
            for piece, rows in rows_in(pieces.starts, pieces.counts, MOST_PARTICLES):
                place, owners = self._position(rows), pieces.owners[piece]
                if not (out := _outside(place, low.at(owners), high.at(owners))).size:
                    continue
                strays += int(pieces.weights[piece[out]].sum())
                n, patch = out[0], owners[out[0]]
                first = first or (
                    f"{self.subject} {rows[n]} has {self.axis} = {self._si(place.value[n])}, but "
                    f"its patch {ranges.numbers[patch]} reaches from {self._si(low.value[patch])} "
                    f"to below {self._si(high.value[patch])} (in SI)"
                )
        return first and f"{first}; particles outside their patch: {strays}"

    def _position(self, rows: Array) -> Amount:
        main, *offset = (term.read(rows) for term in self.terms)
        return main.plus(offset[0]) if offset else main

    def _si(self, value: Any) -> str:
        return f"{float(value) * self.unit:.10g}"


def patches_contain_cells(patches: Place) -> Faults:
    """Along an axis whose offset is not constant, that offset alone must lie in the box."""
    return patches_contain_particles(patches, by_cell=True)


def patches_contain_particles(patches: Place, *, by_cell: bool = False) -> Faults:
    try:
        table = Table(patches)
        position = table.species.member(table.species.form.child_name("position"))
        if position is None or table.fault():  # No particle has a patch that is certain.
            return
        axes = position.regulars()
    except (LocatedError, OSError):
        return
    for axis in axes:
        fault = None
        with suppress(LocatedError), np.errstate(all="ignore"):
            fault = Direction(patches, table, axis, by_cell=by_cell).fault(table)
        if fault:
            yield patches.path, fault
            return


class Pieces(NamedTuple):
    """The runs of rows that have to be looked at."""

    owners: Array
    """For each run, the index of the range that holds it."""
    starts: Array
    counts: Array
    weights: Array
    """How many particles each of its rows stands for."""


def _pieces(ranges: Ranges, edges: Array) -> Pieces:
    """Cut the ranges where stored rows start or end. Where none is stored, one stands for all."""
    firsts = ranges.starts.astype(np.int64)
    ends = firsts + ranges.counts.astype(np.int64)
    cuts = np.sort(np.concatenate([firsts, ends, edges]))
    starts, lengths = cuts[:-1], np.diff(cuts)
    owners = firsts.searchsorted(starts, "right") - 1
    is_held = (lengths > 0) & (owners >= 0) & (starts < ends[owners])
    owners, starts, lengths = owners[is_held], starts[is_held], lengths[is_held]
    is_stored = edges.searchsorted(starts, "right") % 2 == 1
    return Pieces(owners, starts, np.where(is_stored, lengths, 1), np.where(is_stored, 1, lengths))


def _outside(place: Amount, low: Amount, high: Amount) -> Array:
    is_inside = np.isfinite(place.value)
    is_inside &= place.value >= low.value - (place.slack + low.slack)
    is_inside &= place.value <= high.value + (place.slack + high.slack)
    is_inside &= ~((place.value == high.value) & place.is_exact & high.is_exact)
    return np.flatnonzero(~is_inside)
