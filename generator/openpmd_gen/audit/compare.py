"""Hold one entry of a text against one of a schema, aspect by aspect."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from openpmd_gen.audit.entries import Entry
from openpmd_gen.audit.facts import Case, Clause, Facts, Presence
from openpmd_gen.audit.slots import Slot
from openpmd_gen.model import Attribute, Constant, Range, prose

NOTHING = "nothing"

_UNIONS = {"number": ("floatX", "intX", "uintX"), "integer": ("intX", "uintX")}


@dataclass(frozen=True)
class Outcome:
    """One aspect, as each side states it."""

    aspect: str
    agree: bool
    text: str
    schema: str
    new: tuple[str, ...] = ()
    gone: tuple[str, ...] = ()


def compare(entry: Entry, slot: Slot) -> list[Outcome]:
    """The aspects that the text states, and those that this schema adds without it."""
    ours = _outcomes(entry.facts, slot.facts, slot)
    if slot.inherited is None:
        return list(ours)
    # An extension's text need not repeat what it leaves as it was.
    kept = {o.aspect: o.schema for o in _outcomes(entry.facts, slot.inherited, slot)}

    def is_silent(outcome: Outcome) -> bool:
        return outcome.text == NOTHING or (outcome.aspect == "scope" and entry.scope_is_implied)

    return [o for o in ours if not (is_silent(o) and kept.get(o.aspect) == o.schema)]


def summary(facts: Facts) -> str:
    """An entry's type, shape and scope, in a few words."""
    parts = " or ".join(facts.types), facts.shape and _shape(facts), facts.presence
    return ", ".join(str(part) for part in parts if part) or "a name"


def filled(value: Constant, length: int) -> Constant:
    """`(1, ..., 0)` with the last item repeated up to a length."""
    if not isinstance(value, tuple) or value.count(...) != 1 or value[-1] is ...:
        return value
    at = value.index(...)
    return (*value[:at], *[value[at + 1]] * (length - len(value) + 1), *value[at + 1 :])


def _outcomes(text: Facts, schema: Facts, slot: Slot) -> Iterator[Outcome]:
    is_attribute = isinstance(slot.source, Attribute)
    if text.types or schema.types:
        agree = _expanded(text.types) == _expanded(schema.types)
        said, known = (" or ".join(side.types) or NOTHING for side in (text, schema))
        yield Outcome("type", agree, said, known)
    if text.shape is not None and (
        is_attribute or text.shape or text.is_vector or schema.is_vector
    ):
        yield Outcome("shape", _same_shape(text, schema), _shape(text), _shape(schema))
    if text.presence and schema.presence:
        agree = _same_presence(text.presence, schema.presence)
        yield Outcome("scope", agree, str(text.presence), str(schema.presence))
    if (text.default, schema.default) != (None, None):
        yield _shown("default", _constant(text.default), _constant(schema.default))
    if text.range or schema.range:
        bounds = (prose.bounds(Range(**side.range)) or NOTHING for side in (text, schema))
        yield _shown("range", *bounds)
    if text.components:
        sets = ([f"({', '.join(names)})" for names in side.components] for side in (text, schema))
        yield from _lists("components", *sets)
    if not (isinstance(slot.source, Attribute) and slot.source.pattern):
        values = ((*side.values, *["..."] * side.is_open) for side in (text, schema))
        yield from _lists("values", *values)
    yield from _lists("reserved", text.reserved, schema.reserved)
    yield from _lists("fields", text.fields, schema.fields)
    if is_attribute:
        yield from _lists("cite", text.cite, schema.cite)
    yield from _cases("value", text.value, schema.value)
    for name in text.fixed | schema.fixed:
        aspect = "unit" if is_attribute else f"fixed.{name}"
        yield from _cases(aspect, text.fixed.get(name, ()), schema.fixed.get(name, ()))


def misfits(entry: Entry, slot: Slot, words: Iterable[str]) -> list[str]:
    """The values of a text that the schema's pattern or grammar refuses."""
    pattern = slot.source.pattern if isinstance(slot.source, Attribute) else None
    listed = (*entry.facts.values, *words)
    return [word for word in listed if pattern and not re.fullmatch(pattern, word)]


def _shown(aspect: str, text: str, schema: str) -> Outcome:
    return Outcome(aspect, text == schema, text, schema)


def _lists(aspect: str, text: Sequence[str], schema: Sequence[str]) -> Iterator[Outcome]:
    if text or schema:
        new = tuple(dict.fromkeys(item for item in text if item not in schema))
        gone = tuple(dict.fromkeys(item for item in schema if item not in text))
        shown = (", ".join(dict.fromkeys(side)) or NOTHING for side in (text, schema))
        yield Outcome(aspect, not new and not gone, next(shown), next(shown), new, gone)


def _cases(aspect: str, text: Sequence[Case], schema: Sequence[Case]) -> Iterator[Outcome]:
    if not (text or schema):
        return
    length = max((len(case.value) for case in schema if isinstance(case.value, tuple)), default=0)
    text = [Case(filled(case.value, length), case.when) for case in text]
    agree = {_constant(c.value) for c in text} == {_constant(c.value) for c in schema} and all(
        any(_covers(known, case) for known in schema) for case in text
    )
    if len(text) == 1 and text[0].when is None:
        agree &= any(case.when is None for case in schema)
    shown = (
        "; ".join(f"{_constant(c.value)} {c.when.words if c.when else ''}".strip() for c in side)
        for side in (text, schema)
    )
    yield Outcome(aspect, agree, next(shown) or NOTHING, next(shown) or NOTHING)


def _covers(known: Case, case: Case) -> bool:
    """Whether the schema fixes this value under a condition on the same things."""
    if _constant(known.value) != _constant(case.value):
        return False
    if case.when is None:
        return True
    # A text may spell the attribute loosely, so one shared value is enough.
    return known.when is not None and bool(
        (known.when.terms & case.when.terms) - _subject(known.when)
    )


def _subject(clause: Clause) -> set[str]:
    """The attributes that a schema's condition compares with something."""
    return set(re.findall(r"(\w+) (?:==|!=|in|not in) ", clause.words))


def _same_presence(text: Presence, schema: Presence) -> bool:
    if (text.scope, text.otherwise) != (schema.scope, schema.otherwise):
        return False
    if text.when is None or schema.when is None:
        return text.when is schema.when
    # A condition without code spans cannot be read. The report lists it.
    return not text.when.terms or (
        (text.when.terms, text.when.negated) == (schema.when.terms, schema.when.negated)
    )


def _same_shape(text: Facts, schema: Facts) -> bool:
    if schema.shape is not None:
        return (text.shape, text.is_vector) == (schema.shape, bool(schema.is_vector))
    if text.shape:  # A record that is an "n-vector" has n components.
        sizes = {(str(len(names)),) for names in schema.components}
        return bool(schema.is_vector) and sizes <= {text.shape}
    return text.is_vector == schema.is_vector


def _shape(facts: Facts) -> str:
    if facts.shape:
        return f"[{', '.join(facts.shape)}]"
    sizes = sorted({str(len(names)) for names in facts.components})
    if facts.is_vector:
        return f"a vector of {prose.series(sizes)} components" if sizes else "a vector"
    return NOTHING if facts.is_vector is None else "a scalar"


def _expanded(types: Iterable[str]) -> set[str]:
    return {member for name in types for member in _UNIONS.get(name, (name,))}


def _constant(value: Constant | None) -> str:
    if isinstance(value, tuple):
        return f"({', '.join('...' if item is ... else _constant(item) for item in value)})"
    return NOTHING if value is None else prose.constant(value)
