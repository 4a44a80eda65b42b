"""The attributes of an example's objects, and the names that follow a pattern."""

import itertools
import math
from typing import Any

import numpy as np

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.boxes import whole
from openpmd_runtime.spec import AttributeSpec, NameSpec
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.example import scene
from openpmd_runtime.writers.example.choices import LENGTH, VALUE, Choices
from openpmd_runtime.writers.example.shapes import MOST_ELEMENTS, shape_for
from openpmd_runtime.writers.recipes import recipe_for

_PLAIN: dict[str, tuple[Any, ...]] = {
    "text": ("example",),
    "bool": (True, False),
    "integer": (1, 2, 0, 10, -1, 100, 1024, 10**6),
}
_REALS = (1.0, 0.5, 0.0, 10.0, -1.0, 1e-3, 1e3, 1e-9, 1e9)
_NUMBERS = ("integer", "real")
_ROWS = {"text": tuple("abcdefgh"), **dict.fromkeys(_NUMBERS, tuple(range(1, 9)))}
_CAPTURES = {"string": ("example", "a", "A", "1"), "integer": (1, 0, 2), "number": (1.0, 0.5)}
_MOST_NAMES = 24


def set_attributes(draft: Addition, choices: Choices, number: int, rank: int) -> None:
    by_role = scene.by_role(number, rank)
    for form in draft.forms:
        recipe = recipe_for(form)
        marks = [name for node in form.nodes for name in form.dialect.nodes[node].marked_by]
        for key, spec in (*form.attributes.items(), *form.attribute_patterns.items()):
            name = next(iter(names_for(spec.naming)), "") if spec.naming else key
            is_shown = choices.shows(draft.path, key, key in recipe.shown, (draft.path, name))
            if name and (is_shown or choices.is_wanted(draft.path, key) or key in marks):
                first = [by_role[spec.role]] if spec.role in by_role else []
                given = [*first, *recipe.examples.get(key, ()), *_plain_values(spec)]
                given += choices.hints(draft.path, name) if spec.family in _NUMBERS else ()
                options = [each for each in given if _fits(draft, name, each)] or given
                options[:0] = _statistics(draft, spec) if key in recipe.of_data else ()
                value = choices.pick(draft.path, name, VALUE, options)
                draft.fill(name, _shaped(draft, choices, spec._replace(name=name), value, rank))


def names_for(naming: NameSpec, *neighbours: str) -> list[str]:
    """Names that follow a pattern, first with each part's example. A part may name a neighbour."""
    options = []
    for _, kind, is_optional, example in naming.captures:
        plain = (*_CAPTURES[kind], *(neighbours if kind == "string" else ()))
        given = () if example is None else (example,)
        options.append((*[None] * is_optional, *given, *plain))
    turns = itertools.islice(itertools.product(*(range(len(each)) for each in options)), 2000)
    parts = ([each[n] for each, n in zip(options, t, strict=True)] for t in sorted(turns, key=sum))
    names = dict.fromkeys(name for name in map(naming.spell, parts) if naming.parse(name))
    return list(names)[:_MOST_NAMES]


def _plain_values(spec: AttributeSpec) -> tuple[Any, ...]:
    default = () if spec.default is None else (spec.default,)
    rows = [_ROWS[spec.family]] if spec.shape and spec.family in _ROWS and not spec.values else []
    return (*default, *(spec.values or _PLAIN.get(spec.family, _REALS)), *rows)


def _statistics(draft: Addition, spec: AttributeSpec) -> list[Any]:
    """What an attribute could say of its object's data."""
    if spec.role or spec.values or spec.family not in _NUMBERS:
        return []
    parts = [each for each in (draft, *draft.members.values()) if each.content]
    arrays = [np.ravel(array).real for array in map(_numbers_of, parts) if array is not None]
    if not arrays or not (data := np.concatenate(arrays)).size:
        return []
    kind = int if spec.family == "integer" else float
    low, high, *others = map(kind, (data.min(), data.max(), data.mean(), data.sum(), data.size))
    return [(low, high)] if spec.shape else [low, high, *others]


def _numbers_of(part: Addition) -> Any:
    assert part.content
    if part.content.dtype.kind not in "iufc":
        return None
    if part.content.value is None:
        return part.read(whole(part.shape))
    return np.resize(
        part.content.value.items, min(math.prod(part.content.shape or ()), MOST_ELEMENTS)
    )


def _shaped(draft: Addition, choices: Choices, spec: AttributeSpec, value: Any, rank: int) -> Any:
    """Repeated or cut to a shape that fits."""
    if not spec.shape:
        return value
    own = np.shape(value)
    lengths = list(dict.fromkeys((*own[:1], rank, *range(1, 9))))
    first = choices.pick(draft.path, spec.name, LENGTH, lengths)
    usual = (first, *own[1:], *[first] * len(spec.shape))
    shape = shape_for(choices.lengths(draft.path, spec.name) or spec.shape, usual)
    if math.prod(shape) > MOST_ELEMENTS:
        raise draft.error(f"{spec.name} would have too many items for an example")
    return np.resize(np.array(value, object), shape).tolist()


def _fits(draft: Addition, name: str, value: object) -> bool:
    """Whether the attribute's type can hold it."""
    try:
        draft.typed(name, value)
    except UsageError:
        return False
    return True
