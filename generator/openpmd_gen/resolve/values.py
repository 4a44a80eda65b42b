"""Types, shapes and constants: resolve them, and hold each constant against its attribute."""

import math
import re
from dataclasses import replace
from itertools import product

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import Attribute, Constant, Length, Range, Scalar, Value, prose
from openpmd_gen.model.problems import suggest
from openpmd_gen.model.vocabulary import FAMILIES, family, mixed
from openpmd_gen.resolve.expressions import Scope

MAX_AXES = 32
_PYTHON_TYPES: dict[str, tuple[type, ...]] = {
    "text": (str,),
    "bool": (bool,),
    "integer": (int,),
    "real": (int, float),
    "complex": (int, float),
    "any": (str, bool, int, float),
}
_NUMBER = "Write a number, without quotes."
_ADVICE = {
    "text": "If it is meant as text, put it in quotes.",
    "bool": "Write true or false.",
    "integer": "Write a whole number, without quotes.",
}
_LARGEST = {"float16": 65504.0, "float32": 3.4028235e38, "complex64": 3.4028235e38}


def resolve_types(scope: Scope, tree: Tree) -> tuple[str, ...]:
    types = tuple(item.value for item in tree.listed("type"))
    if len(types) > 1 and "any" in types:
        cause = "the type any already holds all the others"
        scope.outline.report(tree.where("type"), cause, 'Write only "any", or leave it out.')
    return types


def resolve_shape(scope: Scope, tree: Tree) -> tuple[Length, ...]:
    def length(item: Tree) -> Length:
        if isinstance(item.value, str):
            return None if item.value == "any" else scope.length(item.value, item.position)
        return int(item.value)

    if len(tree.listed("shape")) > MAX_AXES:
        cause = f"this shape has more than the limit of {MAX_AXES} axes"
        scope.outline.report(tree.where("shape"), cause, "Give one entry for each axis.")
    return tuple(map(length, tree.listed("shape")[:MAX_AXES]))


def resolve_values(scope: Scope, tree: Tree, types: tuple[str, ...]) -> tuple[Value, ...]:
    values = []
    for key, entry in tree.section("values").items():
        value: Scalar = key
        if types and "string" not in types:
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
    scope: Scope, attribute: Attribute, entry: Tree, tree: Tree, *, may_repeat: bool = False
) -> Constant:
    """The value `tree`, in the Python type of the attribute that `entry` defines.

    With `may_repeat`, one item stands for all.
    """
    name, types = attribute.name, attribute.types
    takes_one = attribute.one_for_all or attribute.or_single_element
    is_any_length = may_repeat and not any(isinstance(n, int) for n in attribute.shape)
    if takes_one and not is_any_length and len(attribute.shape) == 1 and _extent(tree) == ():
        count = attribute.shape[0] if attribute.one_for_all else 1
        tree = replace(tree, value=(tree,) * (count if isinstance(count, int) else 1))
    found = _extent(tree)
    if not (is_any_length and found == ()) and not _fits(found, attribute.shape):
        shape = "uneven" if found is None else prose.shape(found)
        cause = f"{name} is {prose.shape(attribute.shape)}, but this is {shape}"
        advice = "Write a list, as in [1, 2]." if found == () else 'Change it, or the "shape".'
        scope.outline.report(tree.position, cause, advice, follows=entry.may_lack("shape"))
    for item in _flatten(tree) if types else ():
        if (fault := misfit(attribute, item.value, item.written)) is not None:
            follows = entry.may_lack("values", "open", "reserved") or not entry.lost.isdisjoint(
                [item.written]
            )
            scope.outline.report(item.position, *fault, follows=follows)
            return tree.plain()  # type: ignore[no-any-return]
    return _convert(tree, family(types) in ("real", "complex"))


def has_lapsed(scope: Scope, attribute: Attribute, tree: Tree) -> bool:
    """Whether a value that an earlier schema only suggests no longer fits, and is left out."""
    if not scope.outline.patch.follows(tree.position):
        return False
    fits = _fits(_extent(tree), attribute.shape)
    return not fits or any(misfit(attribute, item.value) for item in _flatten(tree))


def misfit(
    attribute: Attribute, value: Scalar, written: str | None = None
) -> tuple[str, str] | None:
    """Why an attribute cannot hold a value, and a suggestion."""
    name, kind, types = attribute.name, family(attribute.types), prose.series(attribute.types)
    shown = prose.constant(value) if isinstance(value, str) or not written else written
    if all(type(value) not in _PYTHON_TYPES[each] for each in mixed(attribute.types) or [kind]):
        return f"{name} has the type {types}, and {shown} has not", _ADVICE.get(kind, _NUMBER)
    numeric = [each for each in attribute.types if FAMILIES[each] != "text"]
    if not (isinstance(value, str) or any(_holds(each, value) for each in numeric)):
        return f"{shown} does not fit the type {types}", "Change it, or the type."
    allowed = (
        [*(e.value for e in attribute.values), *attribute.reserved] if attribute.values else []
    )
    is_listed = not mixed(attribute.types) or isinstance(value, str)
    if attribute.values and is_listed and not attribute.open and value not in allowed:
        return f"{shown} is not a value of {name}", suggest(str(value), map(str, allowed))
    if isinstance(value, str):
        if not attribute.accepts(value):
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


def is_empty(*ranges: Range) -> bool:
    """Whether no number is in all of them."""
    lows = [(v, out) for r in ranges for v, out in ((r.min, 0), (r.above, 1)) if v is not None]
    highs = [(v, out) for r in ranges for v, out in ((r.max, 0), (r.below, 1)) if v is not None]
    return any(lo > hi or (lo == hi and (a or b)) for (lo, a), (hi, b) in product(lows, highs))


def _holds(type_name: str, number: float) -> bool:
    if (found := re.fullmatch("(u?)int(X|[0-9]+)|integer", type_name)) is None:
        return abs(number) <= _LARGEST.get(type_name, math.inf)
    bits = int(found[2]) if (found[2] or "").isdigit() else 64
    low = 0 if found[1] else -(1 << bits - 1)
    return isinstance(number, int) and low <= number < 1 << bits - (found[1] == "")


def _extent(tree: Tree) -> tuple[int, ...] | None:
    """None if its rows differ."""
    if not isinstance(tree.value, tuple):
        return ()
    first, *others = [_extent(row) for row in tree.value] or [()]
    return None if first is None or set(others) - {first} else (len(tree.value), *first)


def _fits(extent: tuple[int, ...] | None, shape: tuple[Length, ...]) -> bool:
    if extent is None or len(extent) != len(shape):
        return False
    return all(a == b for a, b in zip(extent, shape, strict=True) if isinstance(b, int))


def _flatten(tree: Tree) -> list[Tree]:
    if not isinstance(tree.value, tuple):
        return [tree]
    return [leaf for item in tree.value for leaf in _flatten(item)]


def _convert(tree: Tree, to_float: bool) -> Constant:
    if isinstance(tree.value, tuple):
        return tuple(_convert(item, to_float) for item in tree.value)
    value: Scalar = tree.value
    return float(value) if to_float else value
