"""Reading an attribute for a user: its default, where else it may be, and what is at fault."""

from typing import Any

from openpmd_runtime.errors import ContentError, UsageError
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.spec import AttributeSpec
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.attributes import Misfit, decode, near_miss, plain_spelling
from openpmd_runtime.tree.quirks.protocol import PlaceLike
from openpmd_runtime.tree.words import shape_of, shown, type_of, value_of

_DECODED = BoundedCache[tuple[AttributeSpec, Any, list[Quirk]]](1 << 20)
"""Formats give equal attributes as one object, so most iterations need to decode nothing."""


def read(place: PlaceLike, spec: AttributeSpec) -> Any:
    """The value in its declared type. An absent one is its default, None, or an error."""
    stored = place.attributes.get(spec.name)
    if stored is None:
        return _absent(place, spec)
    try:
        _, value, quirks = _DECODED.get((id(spec), stored)) or _decoded(spec, stored)
    except Misfit as misfit:
        raise place.error(str(misfit)) from None
    if spec.repeats and (len(value) == 1 if spec.one_for_all else not stored.shape):
        value = _repeated(place, spec, value[0])
    for quirk in quirks:
        found = f"{value_of(stored)} ({type_of(stored)}, {shape_of(stored.shape)})"
        place.notice(quirk, f"{spec.name} is stored as {found}, and is read as {shown(value)}")
    return value


def by_role(place: PlaceLike, role: str) -> Any:
    """The value of the attribute that has a role, or None."""
    spec = place.form.role(role)
    if (
        role not in place.form.roles
        and role.endswith(("weighted", "power"))
        and place.has(spec.name)
    ):
        place.notice(Quirk.UNDECLARED_EXTENSION, f"{spec.name} is used, though it is not declared")
    return read(place, spec)


def needed(place: PlaceLike, role: str, purpose: str) -> Any:
    """The value of the attribute that has a role, without which something cannot be done."""
    if (value := by_role(place, role)) is None:
        raise place.error(f"{place.form.role(role).name} is missing, and {purpose} needs it")
    return value


def factor(place: PlaceLike, role: str) -> Any:
    """A conversion factor. Its default does not stand in for one that is only misspelt."""
    name = place.form.role(role).name
    if not place.has(name):
        for other in place.attributes:
            if plain_spelling(other) == plain_spelling(name):
                raise place.error(f"{name} is missing; {shown(other)} looks like a misspelling")
    return needed(place, role, "a value in SI")


def has_factor(place: PlaceLike, role: str) -> bool:
    """Whether the file gives a conversion to SI. Where it may leave one out, there is none."""
    return place.form.role(role).name in place.attributes


def warn_if_not_si(place: PlaceLike, role: str) -> None:
    """For whoever is about to hand out stored values in the place of SI ones."""
    if not has_factor(place, role) and not _is_count(place):
        name = place.form.role(role).name
        text = f"{name} is absent, so there is no conversion to SI; the stored values are given"
        place.notice(Quirk.NO_CONVERSION, text)


def require_role(place: PlaceLike, role: str, method: str) -> None:
    """A package that an earlier release generated does not know the roles that came later."""
    catalog = place.form.dialect.catalog
    if role not in catalog.roles:
        raise UsageError(f"{method} needs a newer {catalog.package}; generate that package again")


def meaning(place: PlaceLike, role: str) -> str | None:
    """The role of the value that the attribute of a role has."""
    return place.form.role(role).meanings.get(by_role(place, role))


def _decoded(spec: AttributeSpec, stored: Attribute) -> tuple[AttributeSpec, Any, list[Quirk]]:
    found = spec, *decode(spec, stored)  # The spec is kept, so that no other takes its id.
    size = sum(len(item) if isinstance(item, str) else 48 for item in stored.items)
    _DECODED.put((id(spec), stored), found, 800 + 2 * size)
    return found


def _is_count(component: PlaceLike) -> bool:
    """The numbers of particles in the patches need no unit."""
    record = component.parent
    patches = record and record.parent
    if record is None or patches is None or patches.form.kind != "patches":
        return False
    return record.name in map(patches.form.child_name, ("patch_count", "patch_start"))


def _absent(place: PlaceLike, spec: AttributeSpec) -> Any:
    if spec.moved_from:
        old = place.find(spec.moved_from[0])
        if old.has(spec.moved_from[1]):
            place.notice(Quirk.MOVED_ATTRIBUTE, f"{spec.name} is read from {old.node.path}")
            return read(old, spec._replace(name=spec.moved_from[1], moved_from=None))
    if spec.role == "dimension" and (shared := _on_components(place, spec)) is not None:
        place.notice(Quirk.DIMENSION_ON_COMPONENTS, f"{spec.name} is read from the components")
        return shared
    if spec.default is None and not spec.required:
        return None
    typo = near_miss(spec.name, place.strangers())
    hint = f"; {shown(typo)} looks like a misspelling of it" if typo else ""
    if spec.default is None:
        raise place.error(f"the attribute {spec.name} is missing{hint}")
    if typo:
        place.notice(Quirk.MISSPELT_NAME, f"{spec.name} is absent, so its default is used{hint}")
    return _repeated(place, spec, spec.default) if spec.repeats else spec.default


def _repeated(place: PlaceLike, spec: AttributeSpec, item: Any) -> tuple[Any, ...]:
    count = spec.repeats(place) if spec.repeats else None
    if not isinstance(count, int):
        raise place.error(f"{spec.name} has one value for all its entries, whose number is unknown")
    return (item,) * count


def _on_components(place: PlaceLike, spec: AttributeSpec) -> Any:
    if not place.form.is_record or place.is_scalar:
        return None
    try:
        optional = spec._replace(required=False)
        found = {read(component, optional) for component in place.components()}
    except ContentError:
        return None
    return found.pop() if len(found) == 1 else None
