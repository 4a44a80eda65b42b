"""Turn one call of a user into drafts. What is refused leaves the draft as it was."""

import operator
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing import Layout
from openpmd_runtime.readers.component import Component
from openpmd_runtime.readers.record import Record
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.numbered import LARGEST_NUMBER, with_number
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.quirks.lookup import factor
from openpmd_runtime.tree.words import closest, listed
from openpmd_runtime.writers.arrays import content_of, has_components
from openpmd_runtime.writers.draft import Draft
from openpmd_runtime.writers.recipes import data_types, recipe_for

Keywords = Mapping[str, Any]
_OWN_ROLES = (
    *("version", "extensions", "base_path", "iteration_format", "snapshot"),
    *("constant_value", "constant_shape"),
)


class KeywordError(UsageError, TypeError):
    """A keyword is unknown or missing. Python itself raises a `TypeError` for these."""


def add(
    holder: Draft, name: str, form: Form, data: Any, keywords: Keywords, required: Iterable[str]
) -> Draft:
    """A new member. `data` is ignored unless it is a record or a component."""
    holder.require_open()
    if not isinstance(name, str) or segments(name) != (name,) or "\0" in name:
        raise holder.error(f"{name!r} is no name: give a text without a slash")
    draft, keywords = Draft(holder.batch, holder, name, form), dict(keywords)
    if name in holder.members:
        raise draft.error("this has been added already")
    layout = None
    if form.is_record or form.is_component:
        layout = checked_layout(keywords.pop("layout", None))
        _take_data(draft, form, data)
    assign(draft, keywords, required)
    with holder.batch.storing():
        for part in (draft, *draft.members.values()):
            part.store(layout)
        holder.members[name] = draft
    return draft


def add_child(
    owner: Draft,
    child: ChildSpec,
    number: Any,
    data: Any,
    keywords: Keywords,
    required: Iterable[str],
) -> Draft:
    """A named child. A collection that is asked for again is the same one."""
    owner.require_open()
    path, form = path_of(owner, child), owner.forms[0].of(child)
    if child.numbered:
        path = with_number(path, checked_number(owner, number))
    *way, last = segments(path)
    holder = owner.reach(way)
    known = holder.members.get(last)
    if known and known.form is form and form.kind in ("collection", "particles"):
        assign(known, keywords, required)
        return known
    return add(holder, last, form, data, keywords, required)


def assign(draft: Draft, keywords: Keywords, required: Iterable[str] = ()) -> None:
    """Set attributes by their keywords, and those under `attrs` by their names."""
    draft.require_open()
    forms = _possible_forms(draft)
    names = {key: name for form in forms for key, name in recipe_for(form).keywords.items()}
    given = {key: value for key, value in keywords.items() if value is not None}
    raw = given.pop("attrs", {})
    if not isinstance(raw, Mapping) or not all(isinstance(name, str) for name in raw):
        raise draft.error("attrs is a mapping from names to values")
    for spec in (spec for form in forms for spec in form.roles.values()):
        if spec.role in _OWN_ROLES and spec.name in raw:
            raise draft.error(f"{spec.name} cannot be given: the writer sets it")
    for key in raw:
        if names.get(key, key) != key and not any(key in form.attributes for form in forms):
            raise draft.error(f"{key} is a keyword; in attrs, its name is {names[key]}")
    for key in given:
        if key not in names:
            raise _keyword_error(draft, f"there is no keyword {key!r}.{_hint(key, names)}")
        if names[key] in raw:
            raise _keyword_error(draft, f"{names[key]} is given twice, as {key} and in attrs")
    values = {names[key]: value for key, value in given.items()} | dict(raw)
    settled = {*values, *draft.stored, *(n for form in forms for n in recipe_for(form).fills)}
    if missing := [key for key, name in names.items() if key in required and name not in settled]:
        raise _keyword_error(draft, f"required keywords are missing: {listed(missing)}")
    for target, name, value in list(_typed(draft, forms, values)):
        target.stored[name] = value


def holder_of_path(owner: Draft, child: ChildSpec) -> Draft:
    """The object whose attribute says where a child is."""
    node = child.at[0] if child.at else None
    here: Draft | None = owner
    while here is not None:
        for each in (here, *here.members.values()):
            if each.form and node in each.form.nodes:
                return each
        here = here.parent
    raise owner.error(f"add the {node} first, which says where {child.name} is")


def path_of(owner: Draft, child: ChildSpec) -> str:
    """Where a child goes. If no attribute says so yet, one is set."""
    if child.at is None:
        return child.name
    holder, name = holder_of_path(owner, child), child.at[1]
    if name not in holder.stored:
        holder.fill(name, usual_path(holder, child))
    stored = holder.stored[name]
    if stored.kind != "string" or stored.shape or not segments(str(stored.items[0])):
        raise holder.error(f"{name} must be the path of a group")
    return str(stored.items[0])


def usual_path(holder: Draft, child: ChildSpec) -> str:
    examples = recipe_for(holder.forms[0]).examples.get(child.at[1] if child.at else "")
    return str(examples[0]) if examples else f"{child.name}/" + "%T/" * child.numbered


def checked_number(owner: Draft, number: Any) -> int:
    is_whole = hasattr(number, "__index__") and not isinstance(number, bool)
    if not is_whole or not 0 <= operator.index(number) <= LARGEST_NUMBER:
        raise owner.error(f"the number is {number!r}; give an integer from 0 to 2**64 - 1")
    return operator.index(number)


def checked_layout(layout: object) -> Layout | None:
    if layout is not None and not isinstance(layout, Layout):
        raise UsageError(f"layout is {layout!r}; give a Layout, as in Layout(compression='gzip')")
    return layout


def _take_data(draft: Draft, form: Form, data: Any) -> None:
    forms = (form, form.regular) if form.is_record else (form,)
    if not (form.is_record and has_components(data)):
        with draft.explaining():
            draft.content = content_of(data, data_types(*forms))
        _take_unit(draft, data)
        return
    for name, values in data.items():
        if not isinstance(name, str) or segments(name) != (name,):
            raise draft.error(f"{name!r} is no name for a component: give a text without a slash")
        own = form.of_member(name) or form.regular
        part = draft.members[name] = Draft(draft.batch, draft, name, own)
        with part.explaining():
            part.content = content_of(values, data_types(form, own))
        _take_unit(part, values)


def _take_unit(draft: Draft, data: object) -> None:
    """The numbers of a reader's array would mean something else without their factor to SI."""
    if isinstance(data, Component | Record):
        place = data._place.scalar_component() if isinstance(data, Record) else data._place
        theirs, ours = place.form.roles.get("si_factor"), draft.forms[-1].roles.get("si_factor")
        if theirs and ours and place.has(theirs.name):
            draft.fill(ours.name, factor(place, "si_factor"))


def _possible_forms(draft: Draft) -> list[Form]:
    """Its own, those that an attribute could mark it as, and last that of its components."""
    form = draft.forms[0]
    marked = [form.dialect.form(*form.names, v.name, slot=form.slot) for v in form.variants]
    return [form, *marked, *([form.regular] if form.is_record else [])]


def _typed(
    draft: Draft, forms: list[Form], values: Keywords
) -> Iterator[tuple[Draft, str, Attribute]]:
    is_vector = forms[0].is_record and draft.content is None
    for name, value in values.items():
        owner = next((form for form in forms if name in form.attributes), None)
        if not (is_vector and owner is forms[-1]):
            yield draft, name, draft.typed(name, value, [owner] if owner else ())
            continue
        each = value if isinstance(value, Mapping) else dict.fromkeys(draft.members, value)
        for key, item in each.items():
            if (part := draft.members.get(key)) is None:
                raise draft.error(f"{name} is given for {key!r}, which is not a component")
            yield part, name, part.typed(name, item)


def _hint(key: str, names: Collection[str]) -> str:
    return closest(key, names) or " Give your own attributes as attrs={...}."


def _keyword_error(draft: Draft, cause: str) -> KeywordError:
    return KeywordError(*draft.error(cause).args)
