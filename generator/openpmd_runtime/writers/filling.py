"""Complete a draft with what the schemas fix, and with what follows from its data."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing.backend import Shape
from openpmd_runtime.tree.draft import DraftStore
from openpmd_runtime.tree.place import Context, Place
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.quirks.map_order import labels_reversed
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.arrays import Content, content_of
from openpmd_runtime.writers.charge import fill_total_charge
from openpmd_runtime.writers.paths import declared_paths, same_group
from openpmd_runtime.writers.recipes import Cases, data_types, recipe_for, value_with_role
from openpmd_runtime.writers.standard_types import typed_attribute

Values = list[tuple[str, Any]]

COLLECTIONS = ("collection", "particles")
_NEUTRAL = {"si_factor": 1.0, "time_factor": 1.0, "time_offset": 0.0}
_OF_RECORDS = ("species", "patches", "field_map")


def complete(draft: Addition) -> None:
    """Fill in an object, and all below it that belongs to the same batch."""
    if (form := draft.form) is not None:
        draft.require_filled()
        if draft.is_group and draft.content is not None:
            _fill_constant(draft)
        if form.variants:  # Its attributes may mark it as something more.
            form = draft.form = _place_of(draft).form
        if form.children:
            _add_implied(draft, form)
        if form.kind in _OF_RECORDS or form.is_record:
            _size_constants(draft, form)
        for each in (forms := draft.forms):
            if any(_fills_of(each)):
                _fill_from_schema(draft, each)
        for each in forms:
            _fill_by_role(draft, each)
    for member in draft.members.values():
        if member.batch is draft.batch:
            complete(member)
    if form is not None and "total_charge" in form.roles:
        fill_total_charge(draft, _place_of(draft))


def _place_of(draft: Addition) -> Place:
    """The object as conditions see it. Few objects need that, so it is made on demand."""
    above = draft.parent
    while above is not None and above.form is None:
        above = above.parent
    parent = _place_of(above) if above else None
    context = parent.context if parent else Context(DraftStore(draft.file, draft), (), _ignore)
    return Place(draft, draft.forms[0], context, parent, ("member", draft.name, 0))


def _ignore(*notice: object) -> None:
    """The checks report deviations, once the draft is complete."""


def _fill_from_schema(draft: Addition, form: Form) -> None:
    def fill(name: str, value: Any) -> None:
        is_own = name in form.attributes or draft.content is not None
        for target in [draft] if is_own else draft.members.values():
            target.fill(name, value)

    plain, cases, fallbacks = _fills_of(form)
    for name, value in plain:
        fill(name, value)
    if cases:
        place = _place_of(draft)
        place = place if form is draft.form else place.scalar_component()
        for holds, name, value in cases:
            if holds(place):
                fill(name, value)
        for name, value in fallbacks:
            fill(name, value)


@cache
def _fills_of(form: Form) -> tuple[Values, Cases, Values]:
    """The values that always hold, those under a condition, and those for when none is met."""
    recipe = recipe_for(form)
    conditional, fills = {name for _, name, _ in recipe.cases}, recipe.fills.items()
    plain = [pair for pair in fills if pair[0] not in conditional]
    return plain, recipe.cases, [pair for pair in fills if pair[0] in conditional]


def _fill_by_role(draft: Addition, form: Form) -> None:
    """Without a word from the user, values are in SI, and axes are in the array's order."""
    neutral, names = _roles_of(form)
    for name, value in neutral.items():
        if name not in draft.left_out:
            draft.attrs.setdefault(name, value)
    if "grid_factor" in names and names["grid_factor"] not in draft.left_out:
        name = names["grid_factor"]
        labels = draft.attrs.get(form.role("axis_labels").name)
        is_per_axis = form.attributes[name].shape and labels
        draft.fill(name, [1.0] * len(labels.items) if labels and is_per_axis else 1.0)
    if "particle_count" in names and (shape := _common_shape(draft, form)):
        draft.fill(names["particle_count"], shape[0])
    if "map_size" in names and (shape := _common_shape(draft, form)):
        draft.fill(names["map_size"], shape)


@cache
def _roles_of(form: Form) -> tuple[dict[str, Attribute], dict[str, str]]:
    """The neutral attributes of such an object, and the name that each of its roles has."""
    live = recipe_for(form).keywords.values()  # An extension may have removed some.
    specs = {role: spec for role, spec in form.roles.items() if spec.name in live}
    values = {**_NEUTRAL, "axis_order": value_with_role(form, "axis_order", "same_order")}
    neutral = {
        specs[role].name: typed_attribute(value, (specs[role].types,))
        for role, value in values.items()
        if role in specs and value is not None
    }
    return neutral, {role: spec.name for role, spec in specs.items()}


def _fill_constant(draft: Addition) -> None:
    if (content := draft.content) is None or content.value is None:
        return
    form = draft.forms[-1]
    shape = content.shape or _fixed_shape(draft)
    if shape is None and form.kind == "component":  # No grid and no particles: it is one value.
        if draft.batch.format.has_arrays_without_axes:
            draft.hold(Content((), content.dtype, None, content.value.array))
            return draft.pass_on(None)
        shape = ()
    if shape is None:
        raise draft.error("nothing tells the shape of this constant; give Constant(value, shape)")
    draft.attrs[form.role("constant_value").name] = content.value
    draft.fill(form.role("constant_shape").name, shape)


def _fixed_shape(draft: Addition) -> Shape | None:
    shape = recipe_for(draft.forms[0]).shape
    return tuple(n for n in shape if n is not None) if shape and None not in shape else None


def _arrays(draft: Addition, form: Form) -> Iterator[Addition]:
    """The components of a record, or of the records of a group."""
    for name, member in draft.members.items():
        if name not in form.outsiders:
            yield from [member] if member.content else member.members.values()


def _common_shape(draft: Addition, form: Form) -> Shape | None:
    """In a field map it is that of the grid, whichever way round the datasets are."""
    sized = [part for part in _arrays(draft, form) if part.content and part.content.shape]
    sized = [part for part in sized if not _stands_for_all(part, form)] or sized
    first = next((part for part in sized if not part.is_group), None)
    if first is None:
        return sized[0].content.shape if sized and sized[0].content else None
    if form.kind == "field_map":
        with suppress(ContentError):  # The checks say what is wrong with the labels.
            if labels_reversed(place := _place_of(draft), place):
                return first.shape[::-1]
    return first.shape


def _stands_for_all(part: Addition, form: Form) -> bool:
    if part.content is None or part.content.shape != (1,):
        return False
    record = part.parent if part.parent and part.form and part.form.is_component else part
    child = form.children.get(record.name) or form.pattern_of_member(record.name)
    return child is not None and child.one_for_all


def _size_constants(draft: Addition, form: Form) -> None:
    """A bare number stands for an array like those around it."""
    shape = None
    for part in _arrays(draft, form):
        if (content := part.content) is not None and content.shape is None:
            shape = shape or _common_shape(draft, form)
            part.content = Content(shape, content.dtype, content.value)


def _add_implied(draft: Addition, form: Form) -> None:
    for child in form.children.values():
        if child.at and not child.numbered and (own := form.of(child)).kind in COLLECTIONS:
            # A path that the file declares must lead somewhere in each iteration.
            for route in map(segments, declared_paths(draft, child)):
                if route:
                    group = draft.reach(route)
                    group.form = group.form or own
                else:
                    _fill_from_schema(same_group(draft, child.name, own), own)
        elif child.role == "position" and child.offset and child.offset not in draft.members:
            offset = form.children[child.offset]
            if not offset.removed:
                _add_zeros(draft, offset.name, form.of(offset), child.name)


def _add_zeros(species: Addition, name: str, form: Form, sibling: str) -> None:
    if (like := species.members.get(sibling)) is None or not like.members:
        return
    record = species.members[name] = Addition(species.batch, species, name, form)
    for key in like.members:
        part = record.members[key] = Addition(species.batch, record, key, form.regular)
        part.hold(content_of(0.0, data_types(form, form.regular)))
