"""Meshes and field maps for xarray: their names, dimensions, coordinates and units."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.ecosystem import labelled
from openpmd_runtime.ecosystem.labelled import Coordinate, Variable
from openpmd_runtime.ecosystem.portable import PortableArray
from openpmd_runtime.errors import ContentError
from openpmd_runtime.readers import map_fields
from openpmd_runtime.readers.alignment import Aligned, Ruler, aligned, ruler_of
from openpmd_runtime.readers.chunking import origin_of
from openpmd_runtime.readers.component import Component
from openpmd_runtime.readers.grids import Supplied, indices, placed, points
from openpmd_runtime.readers.resampling import Resampled, Resampling
from openpmd_runtime.readers.walking import key_of
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.grid import Grid
from openpmd_runtime.tree.quirks.lookup import by_role, warn_if_not_si
from openpmd_runtime.tree.times import seconds, time_of, time_unit
from openpmd_runtime.tree.units import symbol, unit_of

TIME = "time"
_MOST_MODE_ENTRIES = 1 << 17


class History(NamedTuple):
    """A mesh component at one time or at several. Only its grid may change between them."""

    stored: StoredArray
    """The component, as it is at its first time."""
    dtype: np.dtype[Any]
    grids: Sequence[Grid | None]
    """An entry for each time; None where it is absent."""

    @property
    def grid(self) -> Grid:
        return next(filter(None, self.grids))


class Arranged(NamedTuple):
    dimensions: tuple[str, ...]
    resampling: Resampling


def of_mesh(
    parts: Sequence[Component], collocate: bool, attributes: Supplied, *, as_array: bool
) -> Any:
    """The components of one mesh."""
    stored = [part._stored for part in parts]
    histories = [History(each, each.si_dtype(), [placed(each, attributes)]) for each in stored]
    layouts, coordinates = arrange(histories, collocate)
    mesh = stored[0].place.parent or stored[0].place
    with suppress(ContentError):  # The picture is still right without its time.
        time = Coordinate((), time_of(mesh), TIME, time_unit(mesh))
        coordinates.setdefault(TIME, time)
    variables = [
        variable(part._stored, PortableArray(Resampled(part, how), origin_of(part._place)), names)
        for part, (names, how) in zip(parts, layouts, strict=True)
    ]
    if as_array:
        return labelled.data_array(variables[0], coordinates, {})
    check_names(mesh, variables, coordinates)
    return labelled.dataset(variables, coordinates, {})


def of_map(parts: Sequence[Component], attributes: Supplied, *, as_array: bool) -> Any:
    """The components of one field map."""
    variables, coordinates = [], {}
    for part in parts:
        axes = map_fields.component_coordinates(part._stored, attributes)
        for label, values in axes.items():
            unit = "rad" if label == "theta" else "m"
            coordinates[label] = Coordinate((label,), values, label, unit)
        data = PortableArray(part.si, origin_of(part._place))
        variables.append(variable(part._stored, data, tuple(axes)))
    grid = map_fields.grid_of(parts[0]._place)
    if as_array:
        return labelled.data_array(variables[0], coordinates, map_fields.settings(grid))
    check_names(grid, variables, coordinates)
    return labelled.dataset(variables, coordinates, map_fields.settings(grid))


def variable(stored: StoredArray, data: PortableArray, dimensions: tuple[str, ...]) -> Variable:
    warn_if_not_si(stored.place, "si_factor")
    sizes = stored.chunks if data.shape[data.ndim - stored.ndim :] == stored.shape else None
    chunks = dict(zip(dimensions[::-1], (sizes or ())[::-1], strict=False))
    if data.ndim > stored.ndim:
        chunks[dimensions[0]] = 1
    place = stored.place
    return Variable(name_of(place), dimensions, data, unit_of(place), chunks, _attributes(place))


def _attributes(component: Place) -> dict[str, Any]:
    """What a writer needs to store an array of a mesh again, besides its coordinates."""
    mesh, found = component.parent or component, {}
    for role in ("geometry", "geometry_settings") if mesh.form.kind == "mesh" else ():
        if (value := mesh.value(name := mesh.form.role(role).name)) is not None:
            found[name] = value
    with suppress(ContentError):
        if offset := by_role(mesh, "time_offset"):
            found["time_offset"] = seconds(mesh, offset)
    return found


def name_of(component: Place) -> str:
    """A component named x cannot keep that name beside the axis x."""
    record = component.parent or component
    name = key_of(record).replace("/", "_")
    return name if component.is_scalar else f"{name}_{component.name}"


def check_names(holder: Place, variables: Iterable[Variable], coordinates: Iterable[str]) -> None:
    """xarray would let one of two arrays with one name take the place of the other."""
    taken = set(coordinates)
    for each in variables:
        if each.name in taken:
            raise holder.error(f"two arrays or axes would be named {each.name} in one Dataset")
        taken.add(each.name)


def arrange(
    histories: Sequence[History], collocate: bool
) -> tuple[list[Arranged], dict[str, Coordinate]]:
    """The dimensions of each component, and their coordinates."""
    rulers = [_rulers(history) for history in histories]
    dimensions, is_staggered = aligned([ruler for own in rulers for ruler in own], collocate)
    if is_staggered:
        rulers[0][0].mesh.notice(
            Quirk.STAGGERED,
            "the components are staggered, so they get different dimensions, and arithmetic "
            "between them gives an outer product; collocate=True interpolates them to one grid",
        )
    distinct = {each.name: each for each in dimensions.values()}
    coordinates = {name: _coordinate(each) for name, each in distinct.items()}
    layouts = []
    for history, own in zip(histories, rulers, strict=True):
        found = [dimensions[ruler] for ruler in own]
        axes = [(each.name, each.ruler.axis.length, each.shift) for each in found]
        grid, stored = history.grid, history.stored
        if grid.mode_axis is not None:
            length = stored.shape[grid.mode_axis]
            axes.insert(grid.mode_axis, (_add_modes(stored.place, length, coordinates), length, 0))
        names, shape, shifts = zip(*axes, strict=True) if axes else ((), (), ())
        dtype = np.result_type(history.dtype, np.complex128) if grid.has_pairs else history.dtype
        how = Resampling(stored.shape, shape, dtype, shifts, grid.has_pairs)
        layouts.append(Arranged(names, how))
    return layouts, coordinates


def _rulers(history: History) -> list[Ruler]:
    mesh = history.stored.place.parent or history.stored.place
    count = len(history.grid.axes)
    return [ruler_of(mesh, [grid and grid.axes[n] for grid in history.grids]) for n in range(count)]


def _coordinate(dimension: Aligned) -> Coordinate:
    """An axis that moves has a row of points for each time."""
    name, ruler, _ = dimension
    axis, mesh = ruler.axis, ruler.mesh
    unit = None if axis.dimension is None else symbol(axis.dimension)
    if len(ruler.axes) == 1:
        return Coordinate((name,), points(mesh, axis), axis.label, unit)
    indices(mesh, axis.length * len(ruler.axes))
    rows = [points(mesh, each) if each else np.full(axis.length, np.nan) for each in ruler.axes]
    return Coordinate((TIME, name), np.array(rows), axis.label, unit)


def _add_modes(component: Place, length: int, coordinates: dict[str, Coordinate]) -> str:
    """Adds the labels of a mode axis, unless they are there, and gives its name."""
    if length > _MOST_MODE_ENTRIES:
        raise component.error(f"the mode axis has {length} entries; at most {_MOST_MODE_ENTRIES}")
    labels = np.array([_mode(index) for index in range(length)], str)
    name = "mode"
    while name in coordinates and not np.array_equal(coordinates[name].values, labels):
        is_grid_axis = coordinates[name].values.dtype.kind == "f"
        name = f"azimuthal_{name}" if is_grid_axis else f"{name}_{name_of(component)}"
    coordinates[name] = Coordinate((name,), labels, name)
    return name


def _mode(index: int) -> str:
    """After mode 0, each mode has two entries."""
    return f"{(index + 1) // 2} {'real' if index % 2 else 'imag'}" if index else "0"
