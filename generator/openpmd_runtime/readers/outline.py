"""A series as lines of text. What cannot be read is named, and the rest is still shown."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from openpmd_runtime.errors import LocatedError
from openpmd_runtime.readers.component import Component
from openpmd_runtime.readers.particles import Species
from openpmd_runtime.readers.series import Iteration, Series
from openpmd_runtime.tree.numbered import Numbered
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.grid import axes
from openpmd_runtime.tree.quirks.lookup import by_role, factor
from openpmd_runtime.tree.units import unit_of

_ABOUT = ("encoding", "software", "software_version", "author", "date")


class Broken(str):
    """A line about something that cannot be read."""


def outline(series: Series, numbers: Sequence[int] | None) -> Iterator[str]:
    for number in numbers or ():
        if number not in series:
            series._iteration(number)  # raises, and lists those that there are
    root = series._place
    yield series._label()
    yield "  " + " + ".join((f"openPMD {series.standard}", *series.extensions))
    for role in _ABOUT:
        stored = root.attributes.get(name := root.form.role(role).name)
        if stored is not None and stored.kind == "string":
            yield f"  {name}: {' '.join(map(str, stored.items))}"
    yield f"  {len(series)} iteration{'s' * (len(series) != 1)}"
    previous: list[str] = []
    for number in numbers or series:
        head, *body = _lines(f"iteration {number}", partial(series._iteration, number), 0)
        yield from [f"{head}  (as above)"] if body and body == previous else ["", head, *body]
        previous = body
    if not numbers:
        yield from _below(root, -1)


def _lines(label: str, find: Callable[[], Place | None], depth: int) -> Iterator[str]:
    indent = "  " * depth
    try:
        if (place := find()) is not None:
            yield f"{indent}{label:{max(0, 24 - len(indent))}}  {_summary(place)}".rstrip()
            yield from _below(place, depth)
    except LocatedError as error:
        yield Broken(f"{indent}{label}  cannot be read: {error}")


def _below(place: Place, depth: int) -> Iterator[str]:
    for child in place.form.children.values():
        if child.numbered and child.role != "iterations":
            found = Numbered(place, child.name)
            for number in found.numbers:
                yield from _lines(f"{child.name} {number}", partial(found.open, number), depth + 1)
        elif child.at and not child.numbered:
            yield from _lines(child.name, partial(place.child, child.name), depth + 1)
    for name in () if place.form.is_component else place.names():
        yield from _lines(name, partial(place.member, name), depth + 1)


def _summary(place: Place) -> str:
    if not place.fits_kind:
        raise place.error("this is a dataset, where a group belongs")
    parts = []
    if place.form.is_component or place.is_scalar:
        component = place if place.form.is_component else place.scalar_component()
        parts += [Component(component)._details(), _maybe(_unit, component)]
    details = {"iteration": _time, "species": _count, "mesh": _grid}.get(place.form.kind)
    return "  ".join(filter(None, [*parts, details and _maybe(details, place)]))


def _maybe(detail: Callable[[Place], str], place: Place) -> str:
    """Faulty metadata is the validator's business."""
    with suppress(LocatedError):
        return detail(place)
    return ""


def _time(iteration: Place) -> str:
    return f"t = {Iteration(iteration).time_si:g} s"


def _count(species: Place) -> str:
    return f"{Species(species).length} particles"


def _grid(mesh: Place) -> str:
    geometry = by_role(mesh, "geometry") or ""
    with suppress(LocatedError, IndexError):
        first = mesh.components()[0]
        grid = axes(mesh, first, len(Component(first).shape))
        return f"{geometry} ({', '.join(axis.label for axis in grid)})"
    return str(geometry)


def _unit(component: Place) -> str:
    if not (unit := unit_of(component)):
        return ""
    try:
        scale = factor(component, "si_factor")
    except LocatedError:
        return f"[? {unit}]"
    return f"[{unit}]" if scale == 1 else f"[{scale:g} {unit}]".replace(" 1]", "]")
