"""Meshes and field maps as xarray objects: SI values, on SI coordinates, with units."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.errors import ContentError, import_extra
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.mesh import MapComponent, MeshComponent, indices
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import by_role, factor, needed
from openpmd_runtime.tree.units import symbol, unit_of

Gridded = MeshComponent | MapComponent

_LENGTHS = dict.fromkeys("xyzr", "m")
"""Where a file gives no dimension for an axis, only these labels leave no doubt."""


class Dimension(NamedTuple):
    label: str
    points: Array
    unit: str | None = None


def data_array(component: Gridded) -> Any:
    xarray = import_extra("xarray", "xarray", "to_xarray")
    dimensions = _dimensions(component)
    return _array(xarray, component, {each.label: each for each in dimensions})


def dataset(holder: Place, components: Sequence[Gridded]) -> Any:
    """Components share a dimension only where they share its points."""
    xarray = import_extra("xarray", "xarray", "to_xarray")
    if not components:
        raise holder.error("this has no components")
    grids = [_dimensions(component) for component in components]
    seen: dict[str, list[Array]] = {}
    for each in sorted((each for grid in grids for each in grid), key=_first_point):
        known = seen.setdefault(each.label, [])
        if not any(_same(each.points, points) for points in known):
            known.append(each.points)
    arrays = [
        _array(xarray, component, {_name_among(each, seen[each.label]): each for each in grid})
        for component, grid in zip(components, grids, strict=True)
    ]
    return xarray.Dataset({array.name: array for array in arrays})


def _array(xarray: Any, component: Gridded, dimensions: dict[str, Dimension]) -> Any:
    from openpmd_runtime.ecosystem.lazy_variable import lazy

    place = component._place
    record = place.parent or place
    # A component named x cannot keep that name beside the axis x.
    title = record.name if place.is_scalar else f"{record.name}_{place.name}"
    coordinates: dict[str, Any] = {
        name: (name, each.points, _labels(each.label, each.unit))
        for name, each in dimensions.items()
    }
    if (time := _time(record)) is not None:
        coordinates.setdefault("time", ((), time, _labels("time", "s")))
    variable = xarray.Variable(list(dimensions), lazy(component.si), _labels(title, unit_of(place)))
    # Older versions of xarray read a variable that is given to DataArray itself.
    array = xarray.Dataset({"/": variable}, coordinates)["/"].rename(title)
    if chunks := component.chunks:
        array.encoding["preferred_chunks"] = dict(zip(dimensions, chunks, strict=True))
    return array


def _dimensions(component: Gridded) -> list[Dimension]:
    points = component.coordinates()
    if isinstance(component, MapComponent):
        return [Dimension(label, at, _LENGTHS.get(label, "rad")) for label, at in points.items()]
    found = [
        Dimension(
            axis.label,
            points[axis.label],
            symbol(axis.dimension) if axis.dimension else _LENGTHS.get(axis.label),
        )
        for axis in component._axes()
    ]
    if len(found) == component.ndim:
        return found
    modes = [_mode(int(n)) for n in indices(component._place, len(component))]
    return [Dimension("azimuthal_mode" if "mode" in points else "mode", np.array(modes)), *found]


def _mode(index: int) -> str:
    """After mode 0, each mode has two entries."""
    return f"{(index + 1) // 2} {'real' if index % 2 else 'imag'}" if index else "0"


def _time(record: Place) -> float | None:
    iteration = record.parent
    while iteration is not None and iteration.form.kind != "iteration":
        iteration = iteration.parent
    if iteration is not None:
        with suppress(ContentError):  # The picture is still right without it.
            time = needed(iteration, "time", "a time") + (by_role(record, "time_offset") or 0)
            return float(time * factor(iteration, "time_factor"))
    return None


def _labels(name: str, unit: str | None) -> dict[str, str]:
    return {"long_name": name} | ({"units": unit} if unit else {})


def _first_point(dimension: Dimension) -> tuple[str, list[Any]]:
    return dimension.label, dimension.points[:1].tolist()


def _same(one: Array, other: Array) -> bool:
    return one.shape == other.shape and one.tobytes() == other.tobytes()


def _name_among(dimension: Dimension, known: list[Array]) -> str:
    rank = next(n for n, points in enumerate(known) if _same(points, dimension.points))
    return dimension.label + "_staggered" * bool(rank) + (str(rank) if rank > 1 else "")
