"""Whether the checks of one schema can refuse a file that those of another accept.

A condition asks about a few things in a file. Each thing gets the few values that could matter, and
all combinations are tried. What is not understood may be true or false, so doubt means a break.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from openpmd_gen.model import Attribute, Check, Schema

MAX_CASES = 4096

_Case = Mapping[str, Any]
_Truth = Callable[[_Case], bool | None]
"""None is unknown, as for a missing value. The validator then skips the check."""

_OPERATORS: dict[type[ast.cmpop], Callable[[Any, Any], bool]] = {
    ast.Eq: operator.eq,
    ast.Lt: operator.lt,
    ast.Gt: operator.gt,
}
_OPPOSITES: dict[type[ast.cmpop], type[ast.cmpop]] = {
    ast.NotEq: ast.Eq,
    ast.GtE: ast.Lt,
    ast.LtE: ast.Gt,
    ast.NotIn: ast.In,
}
_MIRRORED: dict[type[ast.cmpop], type[ast.cmpop]] = {ast.Lt: ast.Gt, ast.Gt: ast.Lt}


@dataclass(frozen=True)
class Demand:
    """Where all conditions have the given outcomes, only `allowed` passes; by default, nothing."""

    conditions: tuple[tuple[str, bool], ...]
    allowed: frozenset[Any] = frozenset()


def demand_of(check: Check, *more: tuple[str, bool]) -> Demand:
    conditions = (*((c.expression.source, c.holds) for c in check.conditions), *more)
    if check.kind == "check":
        return Demand((*conditions, (check.expected.source, False)))
    if check.kind in ("function", "event"):
        name = check.expected if check.kind == "event" else check.expected[0]
        return Demand((*conditions, (f"{name}()", False)))
    return Demand(conditions, frozenset(check.expected or ()))


@dataclass(frozen=True)
class Demands:
    """All that one schema demands of one thing, and the node in which its conditions are read."""

    schema: Schema
    node: str
    each: tuple[Demand, ...]


def refuses_more(judge: Demands, own: Demands) -> bool:
    """Whether `judge` can refuse something in a file that meets `own`."""
    if set(judge.each) <= set(own.each):
        return False
    things = _Things(own.schema, own.node, judge.schema)
    theirs, ours = ([(things.truth(d), d.allowed) for d in side.each] for side in (judge, own))
    choices = things.choices
    if math.prod(map(len, choices.values())) > MAX_CASES:
        return True
    for values in product(*choices.values()):
        case = dict(zip(choices, values, strict=True))
        limits = [allowed for truth, allowed in theirs if truth(case)]
        kept = [allowed for truth, allowed in ours if truth(case)]
        passing = frozenset.intersection(*kept) if kept else None
        if any(passing is None or not passing <= limit for limit in limits):
            return True
    return False


class _Things:
    """What conditions ask about, and the values that it can have in a file of one schema."""

    def __init__(self, schema: Schema, node: str, judge: Schema) -> None:
        self._schema, self._node, self._judge = schema, node, judge
        self.choices: dict[str, dict[Any, None]] = {}

    def truth(self, demand: Demand) -> _Truth:
        parts = [(self._visit(ast.parse(s, mode="eval").body), v) for s, v in demand.conditions]
        return lambda case: all(part(case) is outcome for part, outcome in parts)

    def _visit(self, tree: ast.expr) -> _Truth:
        match tree:
            case ast.UnaryOp(ast.Not(), operand):
                return _negation(self._visit(operand))
            case ast.BoolOp(ast.And(), parts):
                return _conjunction([self._visit(part) for part in parts])
            case ast.BoolOp(ast.Or(), parts):
                return _disjunction([self._visit(part) for part in parts])
            case ast.Compare(first, signs, others):
                links = zip((first, *others), signs, others, strict=False)
                return _conjunction([self._compare(a, type(sign), b) for a, sign, b in links])
            case ast.Call(ast.Name("has"), [name]):
                return self._thing(tree, self._presence(name))
        return self._thing(tree, (None,) if self._is_unknown(tree) else (False, True))

    def _compare(self, left: ast.expr, sign: type[ast.cmpop], right: ast.expr) -> _Truth:
        if sign in _OPPOSITES:
            return _negation(self._compare(left, _OPPOSITES[sign], right))
        if sign is ast.In and isinstance(right, ast.List | ast.Tuple):
            return _disjunction([self._compare(left, ast.Eq, item) for item in right.elts])
        whole = ast.Compare(left, [sign()], [right])
        if self._is_unknown(whole):
            return lambda case: None
        first, second = _constant(left), _constant(right)
        if sign is ast.In:
            listed = _closed_values(self._attribute(right))
            if listed and first is not None and first not in listed:
                return self._thing(whole, (False, None))
        elif first is not None and second is None:
            return self._compare(right, _MIRRORED.get(sign, sign), left)
        elif second is not None:
            return self._against_constant(left, _OPERATORS[sign], second)
        return self._thing(whole, (False, True))

    def _against_constant(
        self, tree: ast.expr, holds: Callable[[Any, Any], bool], constant: Any
    ) -> _Truth:
        attribute = self._attribute(tree)
        values = _closed_values(attribute) or (constant, *_neighbours(constant))
        value = self._thing(tree, (*values, *(() if _is_always_there(attribute) else (None,))))

        def truth(case: _Case) -> bool | None:
            if (found := value(case)) is None:
                return None
            return isinstance(found, str) == isinstance(constant, str) and holds(found, constant)

        return truth

    def _thing(self, tree: ast.expr, values: Sequence[Any]) -> Callable[[_Case], Any]:
        key = ast.unparse(tree).removeprefix(f"{self._node}.")
        self.choices.setdefault(key, {}).update(dict.fromkeys(values))
        return operator.itemgetter(key)

    def _place(self, tree: ast.expr) -> tuple[str, str] | None:
        match tree:
            case ast.Name(name):
                return self._node, name
            case ast.Attribute(ast.Name(node), name) if node in self._schema.nodes:
                return node, name
        return None

    def _attribute(self, tree: ast.expr) -> Attribute | None:
        place = self._place(tree)
        found = self._schema.attributes_of(place[0]).get(place[1]) if place else None
        return found if found and found.is_live else None

    def _presence(self, tree: ast.expr) -> tuple[bool, ...]:
        if (place := self._place(tree)) is None or place[1] in self._schema.children_of(place[0]):
            return False, True
        if (attribute := self._attribute(tree)) is None:
            return (False,)
        # Another node may be absent, with all that it requires. The root never is.
        is_there = place[0] in (self._node, self._schema.root.name)
        return (True,) if is_there and _is_always_there(attribute) else (False, True)

    def _is_unknown(self, tree: ast.expr) -> bool:
        """Whether it reads an attribute that files of this schema do not have."""
        match tree:
            case ast.Name(name) | ast.Attribute(_, name) if place := self._place(tree):
                is_new = place[0] in self._judge.nodes and name in self._judge.attributes_of(
                    place[0]
                )
                return is_new and self._attribute(tree) is None
            case ast.Call(_, parts) | ast.List(parts) | ast.Tuple(parts):
                return any(map(self._is_unknown, parts))
            case ast.Compare(left, _, [right]) | ast.BinOp(left, _, right):
                return self._is_unknown(left) or self._is_unknown(right)
        return False


def _constant(tree: ast.expr) -> Any:
    match tree:
        case ast.Constant(value):
            return value
        case ast.UnaryOp(ast.USub(), ast.Constant(int() | float() as number)):
            return -number
    return None


def _neighbours(constant: str | float) -> tuple[Any, ...]:
    """Values that stand for all others: one for a text, and one on each side of a number."""
    if isinstance(constant, str):
        return ("\0",)
    if abs(constant) >= 2**52:
        return constant // 2, constant * 2
    return math.nextafter(constant, -math.inf), math.nextafter(constant, math.inf)


def _closed_values(attribute: Attribute | None) -> tuple[Any, ...]:
    if attribute is None or attribute.open or not attribute.values:
        return ()
    return (*(entry.value for entry in attribute.values), *attribute.reserved)


def _is_always_there(attribute: Attribute | None) -> bool:
    if attribute is None:
        return False
    return attribute.scope == "required" and not (attribute.only_if or attribute.unless)


def _negation(part: _Truth) -> _Truth:
    return lambda case: None if (value := part(case)) is None else not value


def _conjunction(parts: Sequence[_Truth]) -> _Truth:
    def truth(case: _Case) -> bool | None:
        values = [part(case) for part in parts]
        return False if False in values else None if None in values else True

    return truth


def _disjunction(parts: Sequence[_Truth]) -> _Truth:
    return _negation(_conjunction([_negation(part) for part in parts]))
