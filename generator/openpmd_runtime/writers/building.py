"""Turn one call of a user into drafts. What is refused leaves the draft as it was."""

import operator
from collections.abc import Collection, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing import Layout
from openpmd_runtime.formats.writing.backend import Refusal
from openpmd_runtime.readers.component import Component
from openpmd_runtime.readers.record import Record
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.numbered import LARGEST_NUMBER, with_number
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.quirks.lookup import factor
from openpmd_runtime.tree.words import closest, listed
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.arrays import content_of, has_components
from openpmd_runtime.writers.recipes import data_types, recipe_for

Keywords = Mapping[str, Any]
_OWN_ROLES = (
    *("version", "extensions", "base_path", "iteration_format", "snapshot"),
    *("constant_value", "constant_shape"),
)


class KeywordError(UsageError, TypeError):
    """A keyword is unknown or missing. Python itself raises a `TypeError` for these."""


def add(
    holder: Addition,
    name: str,
    form: Form,
    data: Any,
    keywords: Keywords,
    required: Collection[str],
) -> Addition:
    """A new member. `data` is ignored unless it is a record or a component."""
    holder.require_open()
    if not isinstance(name, str) or not _is_name(name) or "\0" in name:
        raise holder.error(f"{name!r} is no name: give a text without a slash")
    draft, keywords = Addition(holder.batch, holder, name, form), dict(keywords)
    if name in holder.members:
        raise draft.error("this has been added already")
    layout = None
    if form.is_record or form.is_component:
        layout = checked_layout(keywords.pop("layout", None))
        _take_data(draft, form, data)
    assign(draft, keywords, required)
    try:
        for part in (draft, *draft.members.values()):
            if not part.is_group:
                part.pass_on(layout)
        holder.members[name] = draft
    except BaseException:
        holder.batch.spoil()
        raise
    return draft


def add_child(
    owner: Addition,
    child: ChildSpec,
    number: Any,
    data: Any,
    keywords: Keywords,
    required: Collection[str],
) -> Addition:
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


def assign(draft: Addition, keywords: Keywords, required: Collection[str] = ()) -> None:
    """Set attributes by their keywords, and those under `attrs` by their names."""
    draft.require_open()
    known = _keywords_of(draft.forms[0])
    raw = keywords.get("attrs")
    if raw is not None:
        _require_own_attributes(draft, known, raw)
    values = {}
    for key, value in keywords.items():
        if value is None or key == "attrs":
            continue
        if (name := known.names.get(key)) is None:
            raise _keyword_error(draft, f"there is no keyword {key!r}.{_hint(key, known.names)}")
        if raw and name in raw:
            raise _keyword_error(draft, f"{name} is given twice, as {key} and in attrs")
        values[name] = value
    values.update(raw or ())
    if missing := [
        key
        for key, name in known.unfilled.items()
        if key in required and name not in values and name not in draft.attrs
    ]:
        raise _keyword_error(draft, f"required keywords are missing: {listed(missing)}")
    for target, name, value in list(_typed(draft, known, values)):
        target.attrs[name] = value


def holder_of_path(owner: Addition, child: ChildSpec) -> Addition:
    """The object whose attribute says where a child is."""
    node = child.at[0] if child.at else None
    here: Addition | None = owner
    while here is not None:
        for each in (here, *here.members.values()):
            if each.form and node in each.form.nodes:
                return each
        here = here.parent
    raise owner.error(f"add the {node} first, which says where {child.name} is")


def path_of(owner: Addition, child: ChildSpec) -> str:
    """Where a child goes. If no attribute says so yet, one is set."""
    if child.at is None:
        return child.name
    holder, name = holder_of_path(owner, child), child.at[1]
    if name not in holder.attrs:
        holder.fill(name, usual_path(holder, child))
    stored = holder.attrs[name]
    if stored.kind != "string" or stored.shape or not segments(str(stored.items[0])):
        raise holder.error(f"{name} must be the path of a group")
    return str(stored.items[0])


def usual_path(holder: Addition, child: ChildSpec) -> str:
    examples = recipe_for(holder.forms[0]).examples.get(child.at[1] if child.at else "")
    return str(examples[0]) if examples else f"{child.name}/" + "%T/" * child.numbered


def checked_number(owner: Addition, number: Any) -> int:
    is_whole = hasattr(number, "__index__") and not isinstance(number, bool)
    if not is_whole or not 0 <= operator.index(number) <= LARGEST_NUMBER:
        raise owner.error(f"the number is {number!r}; give an integer from 0 to 2**64 - 1")
    return operator.index(number)


def checked_layout(layout: object) -> Layout | None:
    if layout is not None and not isinstance(layout, Layout):
        raise UsageError(f"layout is {layout!r}; give a Layout, as in Layout(compression='gzip')")
    return layout


def _take_data(draft: Addition, form: Form, data: Any) -> None:
    forms = (form, form.regular) if form.is_record else (form,)
    if not (form.is_record and has_components(data)):
        return _take_array(draft, data, forms)
    for name, values in data.items():
        if not isinstance(name, str) or not _is_name(name):
            raise draft.error(f"{name!r} is no name for a component: give a text without a slash")
        own = form.of_member(name) or form.regular
        part = draft.members[name] = Addition(draft.batch, draft, name, own)
        _take_array(part, values, (form, own))


def _take_array(draft: Addition, data: Any, forms: tuple[Form, ...]) -> None:
    try:
        draft.hold(content_of(data, data_types(*forms)))
    except (Refusal, UsageError) as error:
        raise draft.error(error) from None
    if type(data) is not np.ndarray:
        _take_unit(draft, data)


def _is_name(name: str) -> bool:
    return name not in ("", ".") and "/" not in name


def _take_unit(draft: Addition, data: object) -> None:
    """The numbers of a reader's array would mean something else without their factor to SI."""
    if isinstance(data, Component | Record):
        place = data._place.scalar_component() if isinstance(data, Record) else data._place
        theirs, ours = place.form.roles.get("si_factor"), draft.forms[-1].roles.get("si_factor")
        if theirs and ours and place.has(theirs.name):
            draft.fill(ours.name, factor(place, "si_factor"))


class _Keywords(NamedTuple):
    """What can be given for the objects of one form."""

    forms: tuple[Form, ...]
    """Its own, those that an attribute could mark it as, and last that of its components."""
    names: dict[str, str]
    """The attribute that each keyword sets."""
    unfilled: dict[str, str]
    """The same, for the attributes that the schemas give no value for."""
    owners: dict[str, Form]
    """The first of the forms that has each attribute."""


@cache
def _keywords_of(form: Form) -> _Keywords:
    marked = [form.dialect.form(*form.names, v.name, slot=form.slot) for v in form.variants]
    forms = form, *marked, *([form.regular] if form.is_record else [])
    names = {key: name for each in forms for key, name in recipe_for(each).keywords.items()}
    filled = {name for each in forms for name in recipe_for(each).fills}
    unfilled = {key: name for key, name in names.items() if name not in filled}
    owners = {name: each for each in reversed(forms) for name in each.attributes}
    return _Keywords(forms, names, unfilled, owners)


def _require_own_attributes(draft: Addition, known: _Keywords, raw: object) -> None:
    if not isinstance(raw, Mapping) or not all(isinstance(name, str) for name in raw):
        raise draft.error("attrs is a mapping from names to values")
    for name in raw:
        if name in known.owners and known.owners[name].attributes[name].role in _OWN_ROLES:
            raise draft.error(f"{name} cannot be given: the writer sets it")
        if name not in known.owners and known.names.get(name, name) != name:
            raise draft.error(f"{name} is a keyword; in attrs, its name is {known.names[name]}")


def _typed(
    draft: Addition, known: _Keywords, values: Keywords
) -> Iterator[tuple[Addition, str, Attribute]]:
    """A vector record passes the attributes of components on to its own."""
    is_vector = known.forms[0].is_record and draft.content is None
    for name, value in values.items():
        owner = known.owners.get(name)
        if not (is_vector and owner is known.forms[-1]):
            yield draft, name, draft.typed(name, value, [owner] if owner else ())
            continue
        each = value if isinstance(value, Mapping) else dict.fromkeys(draft.members, value)
        for key, item in each.items():
            if (part := draft.members.get(key)) is None:
                raise draft.error(f"{name} is given for {key!r}, which is not a component")
            yield part, name, part.typed(name, item)


def _hint(key: str, names: Collection[str]) -> str:
    return closest(key, names) or " Give your own attributes as attrs={...}."


def _keyword_error(draft: Addition, cause: str) -> KeywordError:
    return KeywordError(*draft.error(cause).args)
