"""Writing an array of xarray as a mesh: its coordinates give the grid, and its labels the unit."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.tree.quirks.grid import Axis, Grid
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.likeness import set_grid, set_time_offset
from openpmd_runtime.writers.measures import UNIT_ROLES, set_unit
from openpmd_runtime.writers.units import parsed

_TOLERANCE = 1e-6
"""How far a point may be from a regular grid, in cells."""


def is_labelled(data: object) -> bool:
    return type(data).__module__.partition(".")[0] == "xarray" and hasattr(data, "coords")


def by_component(data: Any) -> Any:
    """A DataArray as it is. The variables `E_x` and `E_y` of a Dataset become `x` and `y`."""
    if not isinstance(data, Mapping):
        return data
    names = [str(name) for name in data]
    starts = {name[: name.rfind("_") + 1] for name in names}
    start = len(starts.pop()) if len(starts) == 1 else 0
    return {name[start:]: array for name, array in zip(names, data.values(), strict=True)}


def imitate_labelled(
    record: Addition, like: Any, given: Collection[str], *, has_unit: bool
) -> None:
    """Set what the labels say. `given` names the attributes that the caller sets."""
    arrays, form = by_component(like), record.forms[0]
    models: dict[Addition, Any] = {}
    for part in record.parts:
        models[part] = arrays.get(part.name) if isinstance(arrays, dict) else arrays
        if models[part] is None:
            raise part.error("like has no variable for this component")
        if part.content is not None and part.content.shape is None:
            part.content = part.content._replace(shape=models[part].shape)
        elif part.content is not None and part.content.shape != models[part].shape:
            raise part.error(f"the shape is not that of like, which is {models[part].shape}")
    if not models:
        return
    first = next(iter(models.values()))
    try:
        grids = _staggered({part: _grid_of(array) for part, array in models.items()})
    except Refusal as refusal:
        raise record.error(refusal) from None
    axes = next(iter(grids.values())).axes
    # The readers leave the unit off a length only where the file has no conversion to SI.
    is_read = form.role("geometry").name in first.attrs
    is_si = not is_read or all(axis.dimension or axis.label not in "xyzr" for axis in axes)
    set_grid(record, grids, is_si=is_si)
    for role in ("geometry", "geometry_settings"):
        record.fill_role(role, first.attrs.get(form.role(role).name))
    set_time_offset(record, float(first.attrs.get("time_offset", 0)))
    units = {array.attrs.get("units") for array in models.values()}
    named = [form.role(UNIT_ROLES[0]).name, form.regular.role(UNIT_ROLES[1]).name]
    if len(units) == 1 and None not in units and not (has_unit or set(named) & set(given)):
        set_unit(record, units.pop(), {}, ())


def _grid_of(array: Any) -> Grid:
    if "time" in array.dims:
        raise Refusal("this has a time axis; choose one time for each iteration, as with isel")
    modes = [n for n, name in enumerate(array.dims) if array[name].dtype.kind in "UO"]
    if modes not in ([], [0], [array.ndim - 1]):
        raise Refusal("an axis of azimuthal modes must be the first or the last")
    names = [name for n, name in enumerate(array.dims) if n not in modes]
    return Grid(tuple(_axis_of(array, name) for name in names), next(iter(modes), None), False)


def _axis_of(array: Any, name: str) -> Axis:
    if name not in array.coords or array[name].dtype.kind not in "iuf" or array[name].size < 2:
        cause = "needs two or more numbers as coordinates to show its spacing"
        raise Refusal(f"the axis {name} {cause}; give the grid as keywords")
    stored, labels = array[name].values, array[name].attrs
    points = stored.astype(np.float64)
    spacing = (points[-1] - points[0]) / (len(points) - 1)
    rounding = np.abs(points).max() * (
        np.finfo(stored.dtype).eps if stored.dtype.kind == "f" else 0
    )
    regular = points[0] + spacing * np.arange(len(points))
    if not (spacing and np.abs(points - regular).max() <= _TOLERANCE * abs(spacing) + 4 * rounding):
        raise Refusal(f"the coordinates of {name} are not evenly spaced, as those of a mesh are")
    dimension, factor = parsed(labels["units"]) if "units" in labels else (None, 1.0)
    label = str(name).partition("_staggered")[0]
    return Axis(label, len(points), float(spacing), float(points[0]), factor, 0.0, dimension)


def _staggered(grids: Mapping[Addition, Grid]) -> dict[Addition, Grid]:
    """One offset for all components, and for each its own position within the cell."""
    if len({(grid.mode_axis, *(a.label for a in grid.axes)) for grid in grids.values()}) > 1:
        raise Refusal("the variables do not have the same axes in the same order")
    columns = []
    for axes in zip(*(grid.axes for grid in grids.values()), strict=True):
        first = min(axes, key=lambda axis: axis.offset / axis.spacing)
        columns.append([_on(first, axis) for axis in axes])
    rows = zip(grids.items(), zip(*columns, strict=True), strict=True)
    return {part: grid._replace(axes=axes) for (part, grid), axes in rows}


def _on(first: Axis, axis: Axis) -> Axis:
    position = round((axis.offset - first.offset) / first.spacing, 9)
    drift = abs(axis.spacing / first.spacing - 1) * axis.length
    if drift > _TOLERANCE or not 0 <= position < 1 or axis.factor != first.factor:
        raise Refusal(f"the variables do not lie in the same cells along {axis.label}")
    return first._replace(length=axis.length, position=position)
