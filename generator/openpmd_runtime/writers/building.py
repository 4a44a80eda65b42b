"""Turn one call of a user into drafts. What is refused leaves the draft as it was."""

import operator
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing import Layout
from openpmd_runtime.spec import ChildSpec, NameSpec
from openpmd_runtime.tree.numbered import LARGEST_NUMBER, with_number
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.words import closest, listed
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.arrays import content_of, has_components
from openpmd_runtime.writers.labelled import by_component, imitate_labelled, is_labelled
from openpmd_runtime.writers.likeness import imitate
from openpmd_runtime.writers.measures import keep_factor, set_unit
from openpmd_runtime.writers.paths import path_of, same_group
from openpmd_runtime.writers.recipes import OWN_ROLES, data_types, possible_forms, recipe_for
from openpmd_runtime.writers.units import Unit, split_quantity

Keywords = Mapping[str, Any]


class KeywordError(UsageError, TypeError):
    """A keyword is unknown or missing. Python itself raises a `TypeError` for these."""


def add(
    holder: Addition,
    name: str,
    form: Form,
    data: Any,
    keywords: Keywords,
    required: Collection[str] | None,
    dimension: Sequence[float] | None = None,
) -> Addition:
    """Add a member. `data` and its usual `dimension` count only for a record or a component.

    `required` names the keywords that must be given. It is None if the caller sets the attributes
    afterwards, as `example` does.
    """
    holder.require_open()
    if not isinstance(name, str) or not _is_name(name) or "\0" in name:
        raise holder.error(f"{name!r} is no name: give a text without a slash")
    draft, keywords = Addition(holder.batch, holder, name, form), dict(keywords)
    if name in holder.members:
        raise draft.error("this has been added already")
    layout = None
    if form.is_record or form.is_component:
        layout = checked_layout(keywords.pop("layout", None))
        _take_record(draft, data, keywords, dimension)
        if required is not None:
            # The signature leaves these optional, since `unit` and `like` can supply them.
            required = {*required, *_keywords_of(form).dimension}
    assign(draft, keywords, required or ())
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
    at: str | None = None,
) -> Addition:
    """A named child. A collection that is asked for again is the same one."""
    owner.require_open()
    path, form = path_of(owner, child, at), owner.forms[0].of(child)
    if child.numbered:
        path = with_number(path, checked_number(owner, number))
    if not segments(path):
        if form.is_record or form.is_component:
            raise owner.error(f"{child.name} holds data, so it cannot be this group itself")
        assign(group := same_group(owner, child.name, form), keywords, required)
        return group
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
        if key in required and name not in values and not draft.has(name)
    ]:
        raise _keyword_error(draft, f"required keywords are missing: {listed(missing)}")
    for pattern, naming in known.patterns.items():
        if pattern in values:
            values |= _spelt_out(draft, pattern, naming, values.pop(pattern))
    for target, name, value in list(_typed(draft, known, values)):
        target.attrs[name] = value


def name_from(owner: Addition, pattern: str, naming: NameSpec, parts: Sequence[Any]) -> str:
    """The name that has these captures. It must read back as just those."""
    given = (*parts, *[None] * (len(naming.captures) - len(parts)))
    name = naming.spell(given)
    if (found := naming.parse(name)) is None or tuple(found.values()) != given:
        raise owner.error(f"{listed(map(repr, parts))} cannot be the parts of the name {pattern}")
    return name


def _spelt_out(draft: Addition, pattern: str, naming: NameSpec, given: object) -> dict[str, Any]:
    """The attributes that a mapping from captures to values stands for."""
    if not isinstance(given, Mapping):
        raise draft.error(f"the attributes {pattern} are given as a mapping from parts to values")
    keys = (key if isinstance(key, tuple) else (key,) for key in given)
    names = (name_from(draft, pattern, naming, key) for key in keys)
    return dict(zip(names, given.values(), strict=True))


def checked_number(owner: Addition, number: Any) -> int:
    is_whole = hasattr(number, "__index__") and not isinstance(number, bool)
    if not is_whole or not 0 <= operator.index(number) <= LARGEST_NUMBER:
        raise owner.error(f"the number is {number!r}; give an integer from 0 to 2**64 - 1")
    return operator.index(number)


def checked_layout(layout: object) -> Layout | None:
    if layout is not None and not isinstance(layout, Layout):
        raise UsageError(f"layout is {layout!r}; give a Layout, as in Layout(compression='gzip')")
    return layout


def _take_record(
    draft: Addition,
    data: Any,
    keywords: dict[str, Any],
    dimension: Sequence[float] | None,
) -> None:
    """Take the data, and all that `unit` and `like` say."""
    form = draft.forms[0]
    known = _keywords_of(form)
    # A schema may have attributes of these names.
    unit = None if "unit" in known.names else keywords.pop("unit", None)
    like = None if "like" in known.names else keywords.pop("like", None)
    given = _given(known, keywords)
    if form.kind == "mesh" and is_labelled(data) and form.role("grid_spacing").name not in given:
        like, data = data if like is None else like, by_component(data)
    brought = _take_data(draft, form, data)
    if form.kind == "mesh" and is_labelled(like):
        imitate_labelled(draft, like, given, has_unit=unit is not None or bool(brought))
    elif like is not None:
        imitate(draft, like, given)
    if unit is not None or brought:
        set_unit(draft, unit, brought, given)
    if dimension is not None and known.dimension:
        draft.fill_role("dimension", dimension)


def _given(known: "_Keywords", keywords: Keywords) -> set[str]:
    """The names of the attributes that a caller sets."""
    names = {known.names.get(key, key) for key, value in keywords.items() if value is not None}
    return names | set(raw) if isinstance(raw := keywords.get("attrs"), Mapping) else names


def _take_data(draft: Addition, form: Form, data: Any) -> dict[Addition, Unit]:
    """Return the unit of each part that came as a quantity."""
    arrays = {draft: data}
    if form.is_record and has_components(data):
        arrays = {}
        for name, values in data.items():
            if not isinstance(name, str) or not _is_name(name):
                cause = "is no name for a component: give a text without a slash"
                raise draft.error(f"{name!r} {cause}")
            own = form.of_member(name) or form.regular
            draft.members[name] = Addition(draft.batch, draft, name, own)
            arrays[draft.members[name]] = values
    units = {}
    for part, values in arrays.items():
        inner = part.forms[0] if part is not draft or not form.is_record else form.regular
        try:
            plain, unit = (values, None) if type(values) is np.ndarray else split_quantity(values)
            part.hold(content_of(plain, data_types(form, inner)))
        except (Refusal, UsageError) as error:
            raise part.error(error) from None
        if unit is not None:
            units[part] = unit
        elif type(values) is not np.ndarray:
            keep_factor(part, values)
    return units


def _is_name(name: str) -> bool:
    return name not in ("", ".") and "/" not in name


class _Keywords(NamedTuple):
    """What can be given for the objects of one form."""

    forms: tuple[Form, ...]
    names: dict[str, str]
    """The attribute that each keyword sets."""
    unfilled: dict[str, str]
    """The same, for the attributes that the schemas give no value for."""
    owners: dict[str, Form]
    """The first of the forms that has each attribute."""
    dimension: tuple[str, ...]
    """The keyword of the dimension, if it is needed. A unit can stand in, so no type demands it."""
    patterns: dict[str, NameSpec]


@cache
def _keywords_of(form: Form) -> _Keywords:
    forms = possible_forms(form)
    names = {key: name for each in forms for key, name in recipe_for(each).keywords.items()}
    filled = {name for each in forms for name in recipe_for(each).fills}
    unfilled = {key: name for key, name in names.items() if name not in filled}
    specs = (spec for each in forms for spec in each.attribute_patterns.values())
    patterns = {spec.name: spec.naming for spec in specs if spec.naming}
    owners = {name: each for each in reversed(forms) for name in each.attributes}
    spec, cases = form.role("dimension"), recipe_for(form).cases
    is_needed = (
        spec.required and "dimension" in form.roles and all(c[1] != spec.name for c in cases)
    )
    dimension = tuple(key for key, name in unfilled.items() if is_needed and name == spec.name)
    return _Keywords(forms, names, unfilled, owners, dimension, patterns)


def _require_own_attributes(draft: Addition, known: _Keywords, raw: object) -> None:
    if not isinstance(raw, Mapping) or not all(isinstance(name, str) for name in raw):
        raise draft.error("attrs is a mapping from names to values")
    for name in raw:
        if name in known.owners and known.owners[name].attributes[name].role in OWN_ROLES:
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
        if owner is None and known.patterns:
            owner = next((form for form in known.forms if name in form.attributes), None)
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
