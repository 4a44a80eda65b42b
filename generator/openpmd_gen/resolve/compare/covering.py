"""Whether a type, shape, range or grammar accepts all that another does. In doubt, it does not."""

import math
import re
from collections.abc import Sequence
from functools import cache

from openpmd_gen.model import Expression, Grammar, Length, Production, Range
from openpmd_gen.model.vocabulary import FAMILIES

_WIDE = {"any": "", "number": "float|int|uint", "integer": "int|uint"}


def types_cover(wide: Sequence[str], narrow: Sequence[str]) -> bool:
    return _stored_types(tuple(wide)) >= _stored_types(tuple(narrow))


@cache
def _stored_types(names: tuple[str, ...]) -> set[str]:
    """A name that ends in X stays in the set, for the widths that have no name."""
    found = set()
    for name in names or ("any",):
        stems = _WIDE.get(name, name.removesuffix("X"))
        found |= {stored for stored in FAMILIES.keys() - _WIDE if re.match(stems, stored)}
    return found


def shape_covers(wide: Sequence[Length] | None, narrow: Sequence[Length] | None) -> bool:
    if wide is None or narrow is None:
        return wide is None
    pairs = zip(wide, narrow, strict=False)
    return len(wide) == len(narrow) and all(a is None or is_same(a, b) for a, b in pairs)


def is_same(one: Length, two: Length) -> bool:
    """Equal as written, or but for spacing, quotes and the names given with `let`."""
    if isinstance(one, Expression) and isinstance(two, Expression):
        return one.source == two.source or _spelt_out(one) == _spelt_out(two)
    return one == two


def _spelt_out(expression: Expression) -> str:
    codes = {variable.name: variable.code for variable in expression.variables}
    tokens = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w.]+"""
    return re.sub(tokens, lambda match: codes.get(match[0], match[0]), expression.code)


def range_covers(wide: Range | None, narrow: Range | None, *, whole_numbers: bool) -> bool:
    ends = zip(_ends(wide, whole_numbers), _ends(narrow, whole_numbers), strict=True)
    return all(a <= b for a, b in ends)


def _ends(limits: Range | None, whole_numbers: bool) -> list[tuple[float, bool]]:
    """The lower bound and the negated upper one, each with whether it is excluded."""
    limits = limits or Range()
    ends = []
    for sign, included, excluded in ((1, limits.min, limits.above), (-1, limits.max, limits.below)):
        bounds = [(-math.inf, False)]
        for bound, is_out in ((included, False), (excluded, True)):
            if bound is None:
                continue
            if whole_numbers and abs(bound) != math.inf:
                first = math.floor(sign * bound) + 1 if is_out else math.ceil(sign * bound)
                bounds.append((first, False))
            else:
                bounds.append((sign * bound, is_out))
        ends.append(max(bounds))
    return ends


def components_cover(wide: Sequence[Sequence[str]], narrow: Sequence[Sequence[str]]) -> bool:
    if not (wide and narrow):
        return not wide
    return all(any(set(names) <= set(other) for other in wide) for names in narrow)


def grammar_covers(wide: Grammar, narrow: Grammar) -> bool:
    """True if it starts alike, and each production that they share has lost no alternative."""
    others = {production.name: production for production in wide.productions}
    return wide.productions[0].name == narrow.productions[0].name and all(
        _alternatives(production) <= _alternatives(others[production.name])
        for production in narrow.productions
        if production.name in others
    )


def _alternatives(production: Production) -> set[tuple[str, ...]]:
    if production.rule is None:
        return {(f'"{word}"',) for word in production.words} or {("", production.pattern or "")}
    found: list[list[str]] = [[]]
    depth = 0
    for token in re.findall(r'"[^"]*"|\w+|\S', production.rule):
        depth += (token == "(") - (token == ")")
        if token == "|" and not depth:
            found.append([])
        else:
            found[-1].append(token)
    return set(map(tuple, found))
