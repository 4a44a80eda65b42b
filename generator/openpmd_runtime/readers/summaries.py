"""What `show`, `repr` and the HTML views say about an object.

What cannot be read is named or left out, and the rest is still shown.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from openpmd_runtime.errors import LocatedError
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.numbered import Numbered, follow
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.extents import species_length
from openpmd_runtime.tree.quirks.grid import grid_of, iteration_of
from openpmd_runtime.tree.quirks.lookup import by_role, factor, has_factor
from openpmd_runtime.tree.times import stored_time, time_unit
from openpmd_runtime.tree.units import dimension_of, record_unit, symbol
from openpmd_runtime.tree.words import listed


class Entry(NamedTuple):
    """One object of a tree."""

    depth: int
    label: str
    summary: str
    is_broken: bool = False


def entries(label: str, find: Callable[[], Place | None], depth: int) -> Iterator[Entry]:
    """An object, and all that is below it."""
    try:
        if (place := find()) is not None:
            yield Entry(depth, label, _summary(place))
            yield from entries_below(place, depth + 1)
    except LocatedError as error:
        yield Entry(depth, label, f"cannot be read: {error}", is_broken=True)


def entries_below(place: Place, depth: int) -> Iterator[Entry]:
    for child in place.form.children.values():
        if child.numbered and child.role != "iterations":
            found = Numbered(place, child.name)
            for number in found.numbers:
                yield from entries(f"{child.name} {number}", partial(found.open, number), depth)
        elif child.at and not child.numbered:
            yield from entries(child.name, partial(place.child, child.name), depth)
            with suppress(LocatedError):  # The line above has shown it.
                for other in place.placed(child.name)[1:]:
                    yield from entries(other.prefix, partial(follow, place, other.step), depth)
    for name in () if place.form.is_component else place.names():
        yield from entries(name, partial(place.member, name), depth)


def of_component(component: Place, *, in_si: bool = False) -> str:
    """For `repr`: the array, its unit, and on a mesh its geometry and time."""
    stored, record = StoredArray(component), component.parent or component
    array = f"{stored.shape} {stored.si_dtype()}" if in_si else _array(stored)
    unit = _maybe(partial(_unit, with_factor=not in_si), component)
    return _joined(_joined(array, unit, by=" "), *_where_and_when(record))


def of_record(record: Place) -> str:
    if record.is_scalar:
        return of_component(record.scalar_component())
    shapes = " or ".join(dict.fromkeys(_maybe(_shape, part) for part in record.sound_members()))
    unit = _maybe(lambda place: f"in {u}" if (u := record_unit(place)) else "", record)
    what = _joined(f"[{listed(record.regulars())}]", shapes, unit, by=" ")
    return _joined(what, *_where_and_when(record))


def of_iteration(iteration: Place) -> str:
    groups = ((c.name, iteration.part(c.name)) for c in iteration.form.child_roles.values())
    held = (f"{name}: {listed(g.regulars())}" for name, g in groups if isinstance(g, Place))
    return _joined(_maybe(_time, iteration), *held, by="; ")


def _where_and_when(record: Place) -> list[str]:
    grid = _maybe(_grid, record) if record.form.kind == "mesh" else ""
    return [grid, _maybe(_time, record) if iteration_of(record) else ""]


def _summary(place: Place) -> str:
    if not place.fits_kind:
        raise place.error("this is a dataset, where a group belongs")
    parts = []
    if place.form.is_component or place.is_scalar:
        component = place if place.form.is_component else place.scalar_component()
        parts += [_array(StoredArray(component)), _maybe(_unit, component)]
    details = {"iteration": _time, "species": _count, "mesh": _grid}.get(place.form.kind)
    return _joined(*parts, _maybe(details, place) if details else "", by="  ")


def _joined(*parts: str, by: str = ", ") -> str:
    return by.join(filter(None, parts))


def _maybe(detail: Callable[[Place], str], place: Place) -> str:
    """Faulty metadata is the validator's business."""
    with suppress(LocatedError):
        return detail(place)
    return ""


def _shape(component: Place) -> str:
    return str(StoredArray(component).shape)


def _array(stored: StoredArray) -> str:
    constant = f" constant {stored.constant()}" if stored.is_constant else ""
    return f"{stored.shape} {stored.dtype}{constant}"


def _time(place: Place) -> str:
    time = stored_time(place) * factor(iteration_of(place) or place, "time_factor")
    return _joined(f"t = {time:g}", time_unit(place) or "", by=" ")


def _count(species: Place) -> str:
    return f"{species_length(species)} particles"


def _grid(mesh: Place) -> str:
    geometry = by_role(mesh, "geometry") or ""
    with suppress(LocatedError, IndexError):
        first = mesh.components()[0]
        grid = grid_of(mesh, first, StoredArray(first).shape)
        return f"{geometry} ({', '.join(axis.label for axis in grid.axes)})"
    return str(geometry)


def _unit(component: Place, *, with_factor: bool = True) -> str:
    """The unit of the stored values, as a multiple of the SI unit."""
    if (powers := dimension_of(component)) is None:
        return ""
    unit = symbol(powers)
    try:
        scale = factor(component, "si_factor")
    except LocatedError:
        return f"[? {unit}]"
    if not has_factor(component, "si_factor"):
        return "[no conversion to SI]"
    return f"[{scale:g} {unit}]".replace(" 1]", "]") if with_factor and scale != 1 else f"[{unit}]"
