"""Parts of the model as plain English. Emitters escape the result."""

import json
from collections.abc import Iterable, Sequence

from openpmd_gen.model import Attribute, Condition, Constant, Expression, Length, Range


def constant(value: Constant, *, as_float: bool = False) -> str:
    """A value, with text in quotes. A whole number has a decimal point only with `as_float`."""
    if isinstance(value, tuple):
        return f"({', '.join(constant(item, as_float=as_float) for item in value)})"
    if as_float and isinstance(value, int | float):
        return repr(float(value))
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return json.dumps(value, ensure_ascii=False)


def series(words: Iterable[str], last: str = "or") -> str:
    """`a, b or c`."""
    *head, tail = words
    return f"{', '.join(head)} {last} {tail}" if head else tail


def all_hold(conditions: Sequence[Condition]) -> str:
    """`a and (b or c)`: the sentence for several conditions that must hold together."""
    is_joined = len(conditions) > 1
    return " and ".join(
        f"({c.sentence})" if is_joined and c.expression.is_compound else c.sentence
        for c in conditions
    )


def length(entry: Length) -> str:
    """The extent of an axis, as a schema gives it."""
    if entry is None:
        return "any"
    return entry.source if isinstance(entry, Expression) else str(entry)


def shape(entries: Sequence[Length]) -> str:
    """`a scalar`, `an array of length 2 * N`."""
    if not entries:
        return "a scalar"
    if len(entries) > 1:
        return f"an array of shape ({', '.join(map(length, entries))})"
    return "a 1-D array" if entries[0] is None else f"an array of length {length(entries[0])}"


def bounds(limits: Range) -> str:
    """`at least 0 and below 1`."""
    words = {"at least": limits.min, "above": limits.above, "at most": limits.max}
    words["below"] = limits.below
    return " and ".join(f"{k} {constant(v)}" for k, v in words.items() if v is not None)


def presence(attribute: Attribute) -> str:
    """An attribute's scope with its conditions, as one sentence."""
    if attribute.removed is not None:
        return f"Removed. {attribute.removed}"
    text = attribute.scope.capitalize()
    if attribute.required_if:
        text += f"; required if {attribute.required_if.sentence}"
    if attribute.recommended_if:
        text += f"; recommended if {attribute.recommended_if.sentence}"
    if attribute.only_if:
        text += f" where {attribute.only_if.sentence}"
    if attribute.unless:
        text += f", unless {attribute.unless.sentence}"
    return f"{text}."
