"""What a writer needs to know beyond the readers' tables."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from types import MappingProxyType
from typing import Any, NamedTuple

from openpmd_runtime.dialect import Dialect, Form
from openpmd_runtime.spec import Extension

_EMPTY: Mapping[Any, Any] = MappingProxyType({})
OWN_ROLES = (
    *("version", "extensions", "base_path", "iteration_format", "snapshot"),
    *("constant_value", "constant_shape"),
)
"""The attributes that only the writer itself sets."""

Cases = tuple[tuple[Callable[[Any], Any], str, Any], ...]
"""Each is a condition, an attribute and its value."""


class Recipe(NamedTuple):
    """For one node or named child. An extension lists what it changes; None drops an entry."""

    keywords: Mapping[str, Any] = _EMPTY
    """The attribute that each keyword sets."""
    usual: Mapping[str, Any] = _EMPTY
    fixed: Mapping[str, Any] = _EMPTY
    fixed_if: Cases = ()
    usual_if: Cases = ()
    types: tuple[str, ...] = ()
    layout: str | None = None
    components: tuple[tuple[str, ...], ...] = ()
    shape: tuple[int | None, ...] = ()
    values: tuple[Any, ...] = ()
    fields: Mapping[str, Any] = _EMPTY
    examples: Mapping[str, Any] = _EMPTY
    """For attributes: the values to try. For children: a typical element."""
    shown: tuple[str, ...] = ()
    """The entries that an example file has even if it could go without."""
    dropped: tuple[str, ...] = ()
    """The fields that an extension empties before it adds its own."""
    hidden: tuple[str, ...] = ()
    """The children that an extension no longer asks for, and that its example leaves out."""
    of_data: tuple[str, ...] = ()
    """The attributes that a rule compares with the data."""

    @property
    def fills(self) -> dict[str, Any]:
        return {**self.usual, **self.fixed}

    @property
    def cases(self) -> Cases:
        """The values under a condition, by precedence. A usual one yields to any fixed one."""
        return self.fixed_if + tuple(case for case in self.usual_if if case[1] not in self.fixed)


@cache
def recipe_for(form: Form) -> Recipe:
    """All that the dialect says about such an object, the special over the general."""
    whole = Recipe()
    for key in (*form.nodes, form.slot):
        parts = [_recipes(form.dialect, name).get(key) for name in form.dialect.modules]
        for part in _without_dropped(list(filter(None, parts))):
            whole = _merged(whole, part)
    return whole


@cache
def data_types(*forms: Form) -> tuple[tuple[str, ...], ...]:
    """Lists of types, each of which must have the type of the data."""
    dialect, found = forms[0].dialect, []
    # To a reader who cannot know of an extension, the types that it widens still hold. So the
    # data is cast to those, unless the extension allows a whole other sort of value.
    unseen = {e.module for e in dialect.extensions if not (can_declare(dialect, e) or e.recognise)}
    for key in (key for form in forms for key in (*form.nodes, form.slot)):
        lists: list[tuple[str, ...]] = []
        for name in dialect.modules:
            if (part := _recipes(dialect, name).get(key)) is None:
                continue
            if part.types or "types" in part.dropped:
                kept = (old for old in lists if _families(part.types) <= _families(old))
                lists = [*kept, part.types] if name in unseen else [part.types]
        found += lists
    return tuple(found)


def value_with_role(form: Form, role: str, meaning: str) -> Any:
    meanings = form.role(role).meanings
    return next((value for value, each in meanings.items() if each == meaning), None)


def possible_forms(form: Form) -> tuple[Form, ...]:
    """The form, those that an attribute could mark it as, and last that of its components."""
    marked = [form.dialect.form(*form.names, v.name, slot=form.slot) for v in form.variants]
    return form, *marked, *([form.regular] if form.is_record else [])


def _families(types: tuple[str, ...]) -> set[str]:
    """`int`, `float` and so on, without widths and signs."""
    wide = {"any": "int float complex bool string", "number": "int float", "integer": "int"}
    words = (wide.get(name, name.lstrip("u").rstrip("X0123456789")) for name in types or ["any"])
    return set(" ".join(words).split())


def can_declare(dialect: Dialect, extension: Extension) -> bool:
    by_name = dialect.form(dialect.version.root).role("extensions").family == "text"
    return extension.declarable and (by_name or extension.id is not None)


def _recipes(dialect: Dialect, module: str) -> Mapping[str | None, Recipe]:
    recipes: Mapping[str | None, Recipe] = dialect.module("writers", module).RECIPES
    return recipes


def _without_dropped(parts: list[Recipe]) -> Iterator[Recipe]:
    """What the modules say of one node, less what a later one of them takes away."""
    for index, part in enumerate(parts):
        gone: dict[str, Any] = {name: () for later in parts[index + 1 :] for name in later.dropped}
        yield part._replace(**gone)


def _merged(old: Recipe, new: Recipe) -> Recipe:
    fields: dict[str, Any] = {}
    for name, before, after in zip(Recipe._fields, old, new, strict=True):
        if isinstance(before, Mapping) and isinstance(after, Mapping):
            fields[name] = {k: v for k, v in {**before, **after}.items() if v is not None}
        else:
            fields[name] = after or before
    return Recipe(**fields)._replace(
        fixed_if=new.fixed_if + old.fixed_if,
        usual_if=new.usual_if + old.usual_if,
        shown=(*(name for name in old.shown if name not in new.hidden), *new.shown),
        of_data=old.of_data + new.of_data,
    )
