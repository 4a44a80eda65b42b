"""The coordinates and the values of a field map."""

import cmath
from typing import Any

import numpy as np

from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.grids import Supplied, indices, supplying
from openpmd_runtime.tree.arrays import Reals, StoredArray, WithinMemory
from openpmd_runtime.tree.missing import missing_key
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.extents import MAX_ELEMENTS
from openpmd_runtime.tree.quirks.lookup import by_role, meaning, needed, require_role
from openpmd_runtime.tree.quirks.map_order import grid_labels, is_reversed
from openpmd_runtime.tree.selection import Index
from openpmd_runtime.tree.words import shown

_PURPOSE = "placing the grid"
_COMPONENT_SETS = (("x", "y", "z"), ("r", "theta", "z"))


def components(grid: Place) -> list[Place]:
    records = filter(None, map(grid.member, grid.regulars()))
    return [place for record in records for place in record.components()]


def grid_of(place: Place) -> Place:
    """The map that holds a field or a component."""
    while place.form.kind != "field_map" and place.parent is not None:
        place = place.parent
    return place


def map_coordinates(grid: Place, attributes: Supplied) -> dict[str, Reals]:
    """In the order of the axes of the map's datasets."""
    with supplying(grid, attributes) as place:
        found = _coordinates(place)
        return dict(reversed(found.items())) if _are_reversed(grid, place) else found


def component_coordinates(stored: StoredArray, attributes: Supplied) -> dict[str, Reals]:
    with supplying(stored.place, attributes) as place:
        grid = grid_of(place)
        found = _coordinates(grid)
        # A constant has no order to reverse, and may give its shape either way round.
        is_as_grid = stored.is_constant and tuple(map(len, found.values())) == stored.shape
        if is_reversed(place, grid) and not is_as_grid:
            found = dict(reversed(found.items()))
    if (lengths := tuple(map(len, found.values()))) != stored.shape:
        raise place.error(f"the array has the shape {stored.shape}, and its grid {lengths}")
    return found


def field(grid: Place, name: str, component: str, index: Index) -> Array:
    """A component in SI, times the scale and the phase of the map."""
    require_role(grid, "map_scale", "field")
    scale = by_role(grid, "map_scale")
    turns = by_role(grid, "map_phase") or 0
    if not cmath.isfinite(turns):
        raise grid.error(f"{grid.form.role('map_phase').name} is {turns}, which is no phase")
    factor = (1 if scale is None else scale) * cmath.exp(-2j * cmath.pi * turns)
    place = _component(grid, name, component)
    with WithinMemory(grid):
        if place is not None and not place.is_constant:
            values = StoredArray(place).in_si(index) * factor
        else:
            value = 0 if place is None else StoredArray(place).constant_in_si() * factor
            values = _Uniform(grid, value)[index].copy()
        result: Array = values.astype(np.complex128, copy=False)
        return result


def settings(grid: Place) -> dict[str, Any]:
    """What it takes to turn the stored values into the field, by the names of the attributes."""
    found = {}
    for role in ("map_scale", "map_phase", "map_frequency", "map_harmonic", "map_curvature"):
        if (value := by_role(grid, role) if role in grid.form.roles else None) is not None:
            found[role] = value
    named = {grid.form.role(role).name: value for role, value in found.items()}
    harmonic, fundamental = found.get("map_harmonic"), found.get("map_frequency")
    if harmonic == 0 or (harmonic and fundamental is not None):
        named["frequency"] = harmonic * (fundamental or 0.0)
    return named


class _Uniform(StoredArray):
    """One value at each point of a map, with the axes in the order of its datasets."""

    def __init__(self, grid: Place, value: Any) -> None:
        super().__init__(grid)
        size = needed(grid, "map_size", _PURPOSE)
        if min(size) < 0 or np.prod(size, dtype=object) > MAX_ELEMENTS:
            raise grid.error(f"no array can have the extent {shown(size)}")
        self.shape = size[::-1] if _are_reversed(grid, grid) else size
        self.is_constant, self._value = True, np.array(value, np.complex128)

    def constant(self) -> Array:
        return self._value


def _component(grid: Place, name: str, component: str) -> Place | None:
    """None for one that the map could have but lacks. A misspelt name must not pass for zero."""
    fields = list(dict.fromkeys((*grid.form.children, *grid.regulars())))
    if name not in fields:
        raise missing_key(grid, "field", name, fields)
    record = grid.member(name)
    stored = record.regulars() if record is not None else []
    if record is not None and component in stored:
        return record.member(component)
    if record is not None and record.is_scalar:
        raise record.error("this field is stored as a scalar, so it has no components")
    fitting = (s for s in (grid_labels(grid), *_COMPONENT_SETS) if set(stored) <= set(s))
    if component not in (possible := list(next(fitting, stored))):
        raise missing_key(record or grid, "component", component, possible)
    return None


def _are_reversed(grid: Place, supplied: Place) -> bool:
    arrays = [place for place in components(grid) if not place.is_constant]
    orders = {is_reversed(place, supplied) for place in arrays}
    if len(orders) > 1:
        cause = "its components have no one order of axes; ask a component for its coordinates"
        raise ContentError(grid.node.file, grid.path, cause)
    return True in orders


def _coordinates(grid: Place) -> dict[str, Reals]:
    roles = ("map_spacing", "map_first_index", "map_size", "map_origin", "map_geometry")
    spacing, first, size, origin, _ = (needed(grid, role, _PURPOSE) for role in roles)
    if meaning(grid, "map_geometry") == "map_cylindrical" and any(origin[:2]):
        cause = f"the axis of this cylindrical grid is off the anchor point, at {shown(origin)}"
        raise grid.error(cause)
    if meaning(grid, "map_geometry") is None and (radius := by_role(grid, "map_curvature")):
        grid.notice(
            Quirk.CURVED_GRID,
            f"{grid.form.role('map_curvature').name} is {shown(radius)}. The coordinates leave the "
            "bend out: z runs along the arc, and x across it",
        )
    rows = zip(grid_labels(grid), spacing, first, size, origin, strict=True)
    return {label: at + (indices(grid, n) + low) * step for label, step, low, n, at in rows}
