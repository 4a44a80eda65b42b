"""Complete a draft with what the schemas fix, and with what follows from its data."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats.writing.backend import Shape
from openpmd_runtime.tree.place import Context, Place
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.quirks.map_order import labels_reversed
from openpmd_runtime.tree.stand_ins import DraftStore
from openpmd_runtime.writers.arrays import content_of
from openpmd_runtime.writers.building import holder_of_path, path_of
from openpmd_runtime.writers.charge import fill_total_charge
from openpmd_runtime.writers.draft import Draft
from openpmd_runtime.writers.recipes import data_types, recipe_for

_NEUTRAL = {"si_factor": 1.0, "time_factor": 1.0, "time_offset": 0.0}
_OF_RECORDS = ("species", "patches", "field_map")


def complete(root: Draft) -> None:
    """Fill in all of the batch to which `root` belongs."""
    _complete(
        root, None, Context(DraftStore(root.file, root.batch.format, root), (), lambda *_: None)
    )


def value_with_role(form: Form, role: str, meaning: str) -> Any:
    meanings = form.role(role).meanings
    return next((value for value, each in meanings.items() if each == meaning), None)


def _complete(draft: Draft, place: Place | None, context: Context) -> None:
    if draft.form is not None:
        _fill_constant(draft)
        place = Place(draft, draft.form, context, place, ("member", draft.name, 0))
        draft.form = place.form  # Its attributes may mark it as something more.
        _add_implied(draft, place.form)
        if place.form.kind in _OF_RECORDS or place.form.is_record:
            _size_constants(draft, place)
        for each in (place, place.scalar_component()) if len(draft.forms) > 1 else (place,):
            _fill_from_schema(draft, each)
        for form in draft.forms:
            _fill_by_role(draft, form, place)
    for member in draft.members.values():
        if member.batch is draft.batch:
            _complete(member, place, context)
    if draft.form is not None and place is not None and "total_charge" in draft.form.roles:
        fill_total_charge(draft, place)


def _fill_from_schema(draft: Draft, place: Place) -> None:
    recipe = recipe_for(place.form)

    def fill(name: str, value: Any) -> None:
        is_own = name in place.form.attributes or draft.content is not None
        for target in [draft] if is_own else draft.members.values():
            target.fill(name, value)

    conditional = {name for _, name, _ in recipe.cases}
    for name, value in recipe.fills.items():
        if name not in conditional:
            fill(name, value)
    for holds, name, value in recipe.cases:
        if holds(place):
            fill(name, value)
    for name, value in recipe.fills.items():
        fill(name, value)


def _fill_by_role(draft: Draft, form: Form, place: Place) -> None:
    """Without a word from the user, values are in SI, and axes are in the array's order."""
    values: dict[str, Any] = dict(_NEUTRAL)
    if spec := form.roles.get("grid_factor"):
        labels = draft.stored.get(form.role("axis_labels").name)
        values["grid_factor"] = [1.0] * len(labels.items) if spec.shape and labels else 1.0
    values["axis_order"] = value_with_role(form, "axis_order", "same_order")
    if form.kind in _OF_RECORDS and (shape := _common_shape(draft, place)):
        values |= {"particle_count": shape[0], "map_size": shape}
    live = recipe_for(form).keywords.values()  # An extension may have removed some.
    for role, value in values.items():
        if role in form.roles and value is not None and form.roles[role].name in live:
            draft.fill(form.roles[role].name, value)


def _fill_constant(draft: Draft) -> None:
    if (content := draft.content) is None or content.value is None:
        return
    form = draft.forms[-1]
    shape = content.shape or _fixed_shape(draft)
    if shape is None:
        raise draft.error("nothing tells the shape of this constant; give Constant(value, shape)")
    draft.stored[form.role("constant_value").name] = content.value
    draft.fill(form.role("constant_shape").name, shape)


def _fixed_shape(draft: Draft) -> Shape | None:
    shape = recipe_for(draft.forms[0]).shape
    return tuple(n for n in shape if n is not None) if shape and None not in shape else None


def _arrays(draft: Draft, form: Form) -> Iterator[Draft]:
    """The components of a record, or of the records of a group."""
    for name, member in draft.members.items():
        if name not in form.outsiders:
            yield from [member] if member.content else member.members.values()


def _common_shape(draft: Draft, place: Place) -> Shape | None:
    """In a field map it is that of the grid, whichever way round the datasets are."""
    parts = sorted(_arrays(draft, place.form), key=lambda part: part.is_group)
    if (first := next((part for part in parts if part.shape), None)) is None:
        return None
    if place.form.kind == "field_map" and not first.is_group:
        with suppress(ContentError):  # The checks say what is wrong with the labels.
            if labels_reversed(place, place):
                return first.shape[::-1]
    return first.shape


def _size_constants(draft: Draft, place: Place) -> None:
    """A bare number stands for an array like those around it."""
    shape = _common_shape(draft, place)
    for part in _arrays(draft, place.form):
        if part.content is not None and part.content.shape is None:
            part.content = part.content._replace(shape=shape)


def _add_implied(draft: Draft, form: Form) -> None:
    for child in form.children.values():
        own = form.of(child)
        if child.at and not child.numbered and own.kind in ("collection", "particles"):
            # A path that the file declares must lead somewhere in each iteration.
            if child.at[1] in holder_of_path(draft, child).stored:
                group = draft.reach(segments(path_of(draft, child)))
                group.form = group.form or own
        elif child.role == "position" and child.offset and child.offset not in draft.members:
            _add_zeros(draft, child.offset, form.of(form.children[child.offset]), child.name)


def _add_zeros(species: Draft, name: str, form: Form, sibling: str) -> None:
    if (like := species.members.get(sibling)) is None or not like.members:
        return
    record = species.members[name] = Draft(species.batch, species, name, form)
    for key in like.members:
        part = record.members[key] = Draft(species.batch, record, key, form.regular)
        part.content = content_of(0.0, data_types(form, form.regular))
