"""Types, shapes and constants: resolve them, and hold each constant against its attribute."""

import math
import re

from openpmd_gen import prose
from openpmd_gen.model import Attribute, Constant, Length, Scalar, Value
from openpmd_gen.problems import suggest
from openpmd_gen.resolve.expressions import Scope
from openpmd_gen.tree import Tree
from openpmd_gen.vocabulary import family

_PYTHON_TYPES: dict[str, tuple[type, ...]] = {
    "text": (str,),
    "bool": (bool,),
    "integer": (int,),
    "real": (int, float),
    "complex": (int, float),
    "any": (str, bool, int, float),
}


def resolve_types(scope: Scope, tree: Tree) -> tuple[str, ...]:
    types = tuple(item.value for item in tree.listed("type"))
    if len(types) > 1 and family(types) == "any":
        cause = "these types have nothing in common"
        scope.outline.report(tree.where("type"), cause, 'List only numbers, or write "any".')
    return types


def resolve_shape(scope: Scope, tree: Tree) -> tuple[Length, ...]:
    def length(item: Tree) -> Length:
        if isinstance(item.value, str):
            return None if item.value == "any" else scope.length(item.value, item.position)
        return int(item.value)

    return tuple(map(length, tree.listed("shape")))


def resolve_values(scope: Scope, tree: Tree, types: tuple[str, ...]) -> tuple[Value, ...]:
    values = []
    for key, entry in tree.section("values").items():
        value: Scalar = key
        if types and family(types) != "text":
            if family(types) != "integer" or not re.fullmatch("0|-?[1-9][0-9]{0,19}", key):
                cause = f'"{key}" cannot be a listed value of the type {prose.series(types)}'
                scope.outline.report(entry.key_position, cause, "List texts, or whole numbers.")
                continue
            value = int(key)
        if not isinstance(entry.value, str):
            scope.outline.need(entry, f'the value "{key}"', "doc")
        doc = entry.value if isinstance(entry.value, str) else entry.get("doc", "")
        details = entry.get("cite", ()), entry.get("role"), entry.get("labelled", False)
        values.append(Value(value, doc, *details, entry.key_position))
    return tuple(values)


def resolve_constant(
    scope: Scope, attribute: Attribute, tree: Tree, *, may_repeat: bool = False
) -> Constant:
    """The value, in the attribute's Python type. With `may_repeat`, one item stands for all."""
    name, types = attribute.name, attribute.types
    items = list(_flatten(tree))
    found, wanted = _rank(tree), len(attribute.shape)
    lengths = [n for n in attribute.shape if isinstance(n, int)]
    if found != wanted and not (may_repeat and found == 0 and not lengths):
        scope.outline.report(tree.position, f"{name} is {prose.shape(attribute.shape)}", "")
    elif found and len(lengths) == wanted and len(items) != math.prod(lengths):
        cause = f"{name} is {prose.shape(attribute.shape)}, but this has {len(items)} items"
        scope.outline.report(tree.position, cause, "")
    for item in items if types else ():
        if (fault := _misfit(attribute, item.value)) is not None:
            scope.outline.report(item.position, *fault)
            return tree.plain()  # type: ignore[no-any-return]
    return _convert(tree, family(types) in ("real", "complex"))


def _misfit(attribute: Attribute, value: Scalar) -> tuple[str, str] | None:
    name, shown, kind = attribute.name, prose.constant(value), family(attribute.types)
    if type(value) not in _PYTHON_TYPES[kind]:
        advice = "If it is meant as text, put it in quotes." if kind == "text" else ""
        return f"{name} has the type {prose.series(attribute.types)}, and {shown} has not", advice
    allowed = [*(entry.value for entry in attribute.values), *attribute.reserved]
    if allowed and not attribute.open and value not in allowed:
        return f"{shown} is not a value of {name}", suggest(str(value), map(str, allowed))
    if isinstance(value, str):
        if attribute.pattern and not re.fullmatch(attribute.pattern, value):
            return f"{shown} does not have the form of {name}", f"Write {attribute.form}."
    elif limits := attribute.range:
        inside = (
            limits.min is None or value >= limits.min,
            limits.max is None or value <= limits.max,
            limits.above is None or value > limits.above,
            limits.below is None or value < limits.below,
        )
        if not all(inside):
            return f"{shown} is outside the range of {name}", f"It is {prose.bounds(limits)}."
    return None


def _rank(tree: Tree) -> int:
    if not isinstance(tree.value, tuple):
        return 0
    return 1 + max(map(_rank, tree.value), default=0)


def _flatten(tree: Tree) -> list[Tree]:
    if not isinstance(tree.value, tuple):
        return [tree]
    return [leaf for item in tree.value for leaf in _flatten(item)]


def _convert(tree: Tree, to_float: bool) -> Constant:
    if isinstance(tree.value, tuple):
        return tuple(_convert(item, to_float) for item in tree.value)
    value: Scalar = tree.value
    return float(value) if to_float else value
