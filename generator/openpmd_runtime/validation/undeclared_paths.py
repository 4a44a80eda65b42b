"""The check that finds records for which the file gives no path, so that no reader sees them."""

from collections.abc import Iterator
from contextlib import suppress

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import LocatedError
from openpmd_runtime.formats.protocol import Node
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.numbered import NUMBER_MARK
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.groups import segments

_DEEPEST = 3
_MOST_OBJECTS = 200
"""The search goes through data that the standard does not cover, which may be of any size."""


def paths_are_declared(place: Place) -> Iterator[tuple[str, str]]:
    """For each child that an optional attribute would place, if that attribute is absent."""
    for child in place.form.children.values():
        if child.at is None or not isinstance(holder := place.find(child.at[0]), Place):
            continue
        spec = holder.form.attributes[child.at[1]]
        if holder.has(spec.name) or spec.required or spec.default is not None:
            continue
        form = place.form.of(child)
        form = form if child.numbered or not form.each else form.regular
        if found := next((node for node in _uncovered(place) if _looks_like(node, form)), None):
            text = f"{spec.name} is missing; it is required, as this {form.name} object is stored"
            yield found.path, f"{text}. Without the path, no reader will find it"


def _uncovered(place: Place) -> Iterator[Node]:
    """The objects below a place that lie in none of its children, the nearest first."""
    try:
        routes = [_route(place, child) for child in place.form.children.values()]
    except LocatedError:  # A path is at fault, so what it covers is not known.
        return
    covered = {route[0] for route in routes if route}
    if place.parent is not None and () in routes:
        return
    queue = [(place.node, name, 1) for name in place.names() if name not in covered]
    for number, (group, name, depth) in enumerate(queue):
        if number >= _MOST_OBJECTS:
            return
        with suppress(LocatedError):
            if (node := group.child(name)) is not None:
                yield node
                queue += [(node, below, depth + 1) for below in node.children() if depth < _DEEPEST]


def _route(place: Place, child: ChildSpec) -> tuple[str, ...] | None:
    path = place.path_of(child) if child.at else child.name
    return None if path is None else tuple(segments(NUMBER_MARK.split(path)[0]))


def _looks_like(node: Node, form: Form) -> bool:
    """It has most of the attributes that its node itself demands, or else a demanded record."""
    with suppress(LocatedError):
        own = form.dialect.nodes[form.name].attributes
        demanded = {spec.name for spec in own if form.attributes[spec.name].required}
        if 2 * len(demanded & node.attributes().keys()) > max(2, len(demanded)):
            return True
        for child in form.children.values():
            record = node.child(child.name) if child.required and node.is_group else None
            if record is not None and _has_defined_attribute(record, form.of(child)):
                return True
    return False


def _has_defined_attribute(record: Node, form: Form) -> bool:
    """On itself or, as some codes write none there, on its first component."""
    first = record.child(names[0]) if (names := record.children()) else None
    return any(
        spec.role and spec.name in node.attributes()
        for node, each in ((record, form), (first, form.regular))
        if node is not None
        for spec in each.attributes.values()
    )
