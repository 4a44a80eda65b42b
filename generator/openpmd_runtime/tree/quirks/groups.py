"""Groups that are not where the standard puts them."""

from functools import lru_cache, partial

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.protocol import Node
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.protocol import PlaceLike

Route = tuple[str, ...]
"""The names that lead from a group to one of its members."""


@lru_cache(maxsize=256)
def segments(path: str) -> Route:
    """A path as names. Producers write `.`, `./`, `/` or nothing for the group itself."""
    return tuple(name for name in path.split("/") if name not in ("", "."))


def species_routes(place: PlaceLike, names: tuple[str, ...]) -> dict[str, Route]:
    """Where each species is, in a group that may have a level too few or too many."""
    form = place.form.regular
    is_species = partial(_is_species, form)
    if is_species(place.node):
        stored = place.attributes.get(form.role("species_name").name)
        given = str(stored.items[0]).strip() if stored and len(stored.items) == 1 else ""
        key = given or place.name
        place.notice(
            Quirk.MISSING_SPECIES_LEVEL,
            f"the records are directly in this group; they are read as the species {key}",
        )
        return {key: ()}
    routes: dict[str, Route] = {}
    for name in names:
        group = _child(place.node, name)
        inner = () if group is None or is_species(group) else group.children()
        if group and inner and all(is_species(_child(group, each)) for each in inner):
            routes.update({f"{name}/{each}": (name, each) for each in inner})
            place.notice(
                Quirk.EXTRA_SPECIES_LEVEL,
                f"{name} holds species, not records; they are read as {name}/{inner[0]} and so on",
            )
        else:
            routes[name] = (name,)
    return routes


def plain_species(place: PlaceLike, name: str) -> Node | None:
    """The species of that name, if it is where it belongs. The others are not looked into."""
    form = place.form.regular
    if name not in place.node.children() or _is_species(form, place.node):
        return None
    node = _child(place.node, name)
    return node if _is_species(form, node) else None


def _is_species(form: Form, node: Node | None) -> bool:
    if node is None or not node.is_group:
        return False
    position, names = form.child_name("position"), node.children()
    if position not in names:
        return (
            "particle_count" in form.roles and form.role("particle_count").name in node.attributes()
        )
    if position in form.children and form.children[position].offset in names:
        return True
    record = _child(node, position)  # It could be a species that has the name of this record.
    return record is None or position not in record.children()


def _child(node: Node, name: str) -> Node | None:
    try:
        return node.child(name)
    except StorageError:  # Whoever asks for this member gets the error.
        return None
