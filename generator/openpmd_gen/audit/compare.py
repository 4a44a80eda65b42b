"""Hold one entry of a text against one of a schema, aspect by aspect.

Each aspect agrees, differs or is in doubt. It differs only if both sides were read with certainty.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from openpmd_gen.audit import phrases
from openpmd_gen.audit.facts import NOTHING, Case, Clause, Facts, Presence, filled, shown_constant
from openpmd_gen.audit.shapes import same_shape
from openpmd_gen.audit.slots import Slot
from openpmd_gen.audit.text import Entry
from openpmd_gen.model import Attribute, Constant

_UNIONS = {"number": ("floatX", "intX", "uintX"), "integer": ("intX", "uintX")}
_MAY_BE_LEFT_OUT = ("shape", "scope", "components")
_ONLY_OF_ATTRIBUTES = ("default", "range", "value", "reserved")
_RULE_WORDS = {
    "type": {"data_kind"},
    "values": {"data", "si"},
    **{aspect: {"members", "has"} for aspect in ("components", "required_components")},
}
"""The words with which a free-form rule on a record can state an aspect."""
_SOME_VALUE = r"`|\d|\b(?:either|one of|true|false|zero|always|fixed)\b"
_HINTS = {
    "type": r"\b(?:integers?|float\w*|real|strings?|text|complex|boolean|numbers?|flag)\b",
    "default": r"default|assum|absent|not present|omit|missing|not (?:set|given)",
    "range": r"range|between|positive|negative|greater|less|least|most|larger|smaller|unsigned"
    r"|[<>\u2264\u2265]|fraction|normali|count|number of|index|size|probabil|ratio|\[[^\]]*\d",
    "value": _SOME_VALUE,
    "values": _SOME_VALUE,
    "reserved": "reserved|future",
    "fields": r"`|compound|struct",
    "fixed": r"unit|dimension|\bSI\b|\bin \w+s\b|\(\w{1,3}(?:/\w+)?\)|\[[\w/^ ]+\](?!\()",
}
"""Words with which prose may state an aspect. Without them, a text is silent on it for certain."""


@dataclass(frozen=True)
class Outcome:
    """One aspect, as each side states it."""

    aspect: str
    agree: bool | None
    """None if the audit cannot tell."""
    text: str
    schema: str
    new: tuple[str, ...] = ()
    gone: tuple[str, ...] = ()


def compare(entry: Entry, slot: Slot, dimension: str, mentions: str = "") -> list[Outcome]:
    """The aspects that the text states, and those that this schema adds without it.

    `mentions` is the running text that names the entry.
    """
    return list(_outcomes(entry, slot, dimension, mentions))


def aspect_name(aspect: str, slot: Slot | None, dimension: str) -> str:
    """A fixed dimension is an attribute's `unit`."""
    return "unit" if slot and slot.is_attribute and aspect == f"fixed.{dimension}" else aspect


def misfits(entry: Entry, slot: Slot, words: Iterable[str]) -> list[str]:
    """The values of a text that the schema's pattern or grammar refuses."""
    attribute = slot.source
    if not (isinstance(attribute, Attribute) and attribute.has_form):
        return []
    return [word for word in (*entry.facts.values, *words) if not attribute.accepts(word)]


def _outcomes(entry: Entry, slot: Slot, dimension: str, mentions: str) -> Iterator[Outcome]:
    fixed = {name: _filled(cases, slot, name) for name, cases in entry.facts.fixed.items()}
    said, known = replace(entry.facts, fixed=fixed).shown(), slot.facts.shown()
    before = slot.inherited.shown() if slot.inherited else {}
    for aspect in said | known:
        is_kept = slot.inherited is not None and before.get(aspect) == known.get(aspect)
        is_implied = aspect == "scope" and bool(entry.implied_scopes)
        # An extension's text need not repeat what it leaves as it was.
        if (is_kept and (aspect not in said or is_implied)) or _is_skipped(aspect, entry, slot):
            continue
        agree = _verdict(aspect, entry, slot, dimension)
        if agree is False and (
            aspect in entry.doubts
            or (aspect not in said and _may_be_in_prose(aspect, entry, mentions))
            or (aspect not in known and _may_be_elsewhere(aspect, slot, dimension))
        ):
            agree = None
        ours, theirs = (side.listed().get(aspect, ()) for side in (entry.facts, slot.facts))
        yield Outcome(
            aspect_name(aspect, slot, dimension),
            agree,
            said.get(aspect, NOTHING),
            known.get(aspect, NOTHING),
            tuple(dict.fromkeys(item for item in ours if item not in theirs)),
            tuple(dict.fromkeys(item for item in theirs if item not in ours)),
        )


def _is_skipped(aspect: str, entry: Entry, slot: Slot) -> bool:
    if aspect == "shape":
        return entry.facts.shape is None
    if aspect == "required_components":
        return entry.facts.required_components is None
    if aspect == "values":
        return isinstance(slot.source, Attribute) and slot.source.has_form
    if aspect == "cite":
        return not slot.is_attribute
    return aspect in _MAY_BE_LEFT_OUT and aspect not in entry.facts.shown()


def _may_be_in_prose(aspect: str, entry: Entry, mentions: str) -> bool:
    words = " ".join(s.text for s in entry.sentences[1:] if not entry.has_read(s)) + mentions
    hint = _HINTS.get(aspect.partition(".")[0], "(?!)")
    names_it = "." in aspect and aspect.partition(".")[2] in words
    is_partial = entry.has_unread or not entry.is_defined
    return is_partial or names_it or re.search(hint, words, re.IGNORECASE) is not None


def _may_be_elsewhere(aspect: str, slot: Slot, dimension: str) -> bool:
    """Whether the schema, which does not have this aspect, may say the same in another way."""
    if aspect.startswith("fixed."):
        name = aspect.removeprefix("fixed.")
        if name not in ({dimension} if slot.is_attribute else slot.attributes):
            return True
    if aspect in ("value", "values", "range") and (slot.facts.range or slot.facts.values):
        return True
    if isinstance(slot.source, Attribute):
        return (aspect == "value" and slot.source.has_form) or (
            slot.name in slot.ruled and aspect != "cite"
        )
    words = _RULE_WORDS.get(aspect, {aspect.removeprefix("fixed.")})
    return aspect in _ONLY_OF_ATTRIBUTES or not slot.ruled.isdisjoint(words)


def _verdict(aspect: str, entry: Entry, slot: Slot, dimension: str) -> bool | None:
    text, schema = entry.facts, slot.facts
    match aspect.partition("."):
        case "type", *_:
            return _same_types(text.types, schema.types, slot.is_attribute)
        case "shape", *_:
            return same_shape(text, slot)
        case "scope", *_:
            return _same_scope(entry, schema.presence)
        case (("value" | "values"), *_) if _is_one_same_value(text, schema):
            return True
        case "value", *_:
            verdict = _same_cases(text.value, schema.value)
            is_usual = not verdict and "value" in entry.suggested and not schema.value
            return (None if schema.default is not None else False) if is_usual else verdict
        case "fixed", _, name:
            cases = schema.fixed.get(name, ())
            if not cases and aspect in entry.suggested and name in slot.usual:
                cases = (Case(slot.usual[name]),)
            return _same_cases(_filled(text.fixed.get(name, ()), slot, name), cases)
        case "values", *_:
            return _value_set(text) == _value_set(schema) or _is_any_boolean(text, schema)
        case "cite", *_:  # A link can give a reference without the word "doi:".
            whole = " ".join(sentence.text for sentence in entry.sentences)
            return set(text.cite) <= set(schema.cite) and all(doi in whole for doi in schema.cite)
        case "components", *_:
            return set(map(frozenset, text.components)) == set(map(frozenset, schema.components))
    if aspect in text.listed():
        return set(text.listed()[aspect]) == set(schema.listed()[aspect])
    return text.shown().get(aspect) == schema.shown().get(aspect)


def _same_types(text: Sequence[str], schema: Sequence[str], is_attribute: bool) -> bool | None:
    if not text and tuple(schema) == ("any",):
        return True
    if tuple(text) == ("any",) and not schema and not is_attribute:
        return True
    if _expanded(text) == _expanded(schema):
        return True
    # "int" can mean any integer, or a signed one.
    return _expanded("intX" if name == "integer" else name for name in text) == _expanded(schema)


def _expanded(types: Iterable[str]) -> set[str]:
    found = {member for name in types for member in _UNIONS.get(name, (name,))}
    return {
        name
        for name in found
        if name[-1] == "X" or re.sub(r"\d+$", "X", name) not in found - {name}
    }


def _is_one_same_value(text: Facts, schema: Facts) -> bool:
    """A list of one allowed value, and one fixed value, say the same."""
    ours, theirs = (
        _value_set(side) | {_spelt(case.value) for case in side.value if not case.when}
        for side in (text, schema)
    )
    return ours == theirs and len(ours) == 1


def _value_set(facts: Facts) -> set[str]:
    return {shown_constant(phrases.constant(value)) for value in facts.listed()["values"]}


def _is_any_boolean(text: Facts, schema: Facts) -> bool:
    return schema.types == ("bool",) and _value_set(text) == {"true", "false"}


def _filled(cases: Sequence[Case], slot: Slot, name: str) -> tuple[Case, ...]:
    """`(0, ..., 0)` at the length that the schema has."""
    known = (*(case.value for case in slot.facts.fixed.get(name, ())), slot.usual.get(name))
    length = max((len(value) for value in known if isinstance(value, tuple)), default=0)
    return tuple(replace(c, value=filled(c.value, length)) if length else c for c in cases)


def _same_cases(text: Sequence[Case], schema: Sequence[Case]) -> bool | None:
    if {_spelt(case.value) for case in text} != {_spelt(case.value) for case in schema}:
        return False
    if len(text) == 1 and text[0].when is None:
        return any(case.when is None for case in schema)
    if all(any(_covers(known, case) for known in schema) for case in text):
        return True
    return False if all(c.when is None or c.when.is_plain for c in (*text, *schema)) else None


def _spelt(value: Constant) -> str:
    """A text does not tell the number 1 from the text "1"."""
    return shown_constant(phrases.constant(value) if isinstance(value, str) else value)


def _covers(known: Case, case: Case) -> bool:
    """Whether the schema fixes this value under a condition on the same things."""
    if _spelt(known.value) != _spelt(case.value):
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


def _same_scope(entry: Entry, schema: Presence | None) -> bool | None:
    text = entry.facts.presence
    if text is None or schema is None:
        return None
    if schema in entry.implied_scopes:
        return True
    if text.when is None and schema.when is not None and text.scope == schema.scope:
        # Words above a list, such as "a refined mesh must have", can hold a condition.
        return None if entry.implied_scopes else False
    if (text.scope, text.otherwise) != (schema.scope, schema.otherwise):
        return False
    if text.when is None or schema.when is None:
        return text.when is schema.when
    ours, theirs = text.when, schema.when
    if (ours.terms, ours.negated) == (theirs.terms, theirs.negated):
        return (ours.is_plain and theirs.is_plain) or None
    # "is not a" can be the same as "is b or c".
    may_be_complement = ours.negated != theirs.negated and ours.terms != theirs.terms
    return False if ours.is_plain and theirs.is_plain and not may_be_complement else None
