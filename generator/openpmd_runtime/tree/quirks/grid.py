"""The grid of a mesh component, in the order of its array's axes."""

from typing import Any, NamedTuple

from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.lookup import by_role, factor, meaning, needed, read
from openpmd_runtime.tree.quirks.protocol import PlaceLike
from openpmd_runtime.tree.words import shown

_PURPOSE = "placing the grid"


class Axis(NamedTuple):
    label: str
    spacing: float
    offset: float
    factor: float
    position: float
    """Where in its cell each value sits."""
    dimension: tuple[float, ...] | None


def axes(mesh: PlaceLike, component: PlaceLike, rank: int) -> list[Axis]:
    """The axes of the grid. An axis of azimuthal modes comes before them, and is not listed."""
    labels = needed(mesh, "axis_labels", _PURPOSE)
    count, name = len(labels), mesh.form.role("axis_labels").name
    if rank != count + (meaning(mesh, "geometry") == "azimuthal_modes"):
        raise component.error(
            f"the array has {rank} axes, which does not fit {name} {shown(labels)}"
        )
    if len(set(labels)) < count:
        raise mesh.error(f"{name} is {shown(labels)}, which has a label twice")
    columns = (
        labels,
        _per_axis(mesh, "grid_spacing", count),
        _per_axis(mesh, "grid_offset", count),
        _factors(mesh, count),
        _per_axis(component, "cell_position", count, or_equal=True),
        _dimensions(mesh, count),
    )
    found = [Axis(*row) for row in zip(*columns, strict=True)]
    if count > 1 and "axis_order" in mesh.form.roles:
        needed(mesh, "axis_order", _PURPOSE)
    return found[::-1] if count > 1 and meaning(mesh, "axis_order") == "reversed_order" else found


def _per_axis(
    place: PlaceLike, role: str, count: int, *, or_equal: bool = False
) -> tuple[Any, ...]:
    values: tuple[Any, ...] = needed(place, role, _PURPOSE)
    if len(values) == count:
        return values
    text = f"{place.form.role(role).name} is {shown(values)}, but the mesh has {count} axes"
    if not (or_equal and len(values) > count and len(set(values)) == 1):
        raise place.error(text)
    place.notice(
        Quirk.PER_AXIS_LENGTH, f"{text}; all entries are equal, so the extra one is dropped"
    )
    return values[:count]


def _factors(mesh: PlaceLike, count: int) -> tuple[float, ...]:
    spec = mesh.form.role("grid_factor")
    stored = mesh.attributes.get(spec.name)
    if not spec.shape and stored is not None and count > 1 and stored.shape == (count,):
        mesh.notice(Quirk.PER_AXIS_LENGTH, f"{spec.name} has a value for each axis, which is used")
        values: tuple[float, ...] = read(mesh, spec._replace(shape=(count,)))
        return values
    value = factor(mesh, "grid_factor")
    return _per_axis(mesh, "grid_factor", count) if spec.shape else (value,) * count


def _dimensions(mesh: PlaceLike, count: int) -> list[tuple[float, ...] | None]:
    """They only name the unit, so a fault in them does not stop the coordinates."""
    spec = mesh.form.role("grid_dimension")
    powers = by_role(mesh, "grid_dimension") if mesh.value(spec.name) else ()
    if len(powers) != 7 * count:
        return [None] * count
    return [powers[7 * n : 7 * n + 7] for n in range(count)]
