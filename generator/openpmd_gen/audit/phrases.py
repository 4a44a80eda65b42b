"""Read the turns of phrase in which the standard states types, shapes, scopes and values."""

import math
import re
from collections.abc import Iterator
from typing import Any

from openpmd_gen.audit.facts import Case, Clause, Presence
from openpmd_gen.model import Constant
from openpmd_gen.model.vocabulary import FAMILIES

NAME = r"[A-Za-z_][A-Za-z0-9_-]*"
RUN = r"`[^`]+`(?:(?:\s*[,/]\s*|,? (?:or|and) )`[^`]+`)*"
"""Code spans in a row."""

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_SCOPE = r"(required|mandatory|recommended|optional|reserved)"
_SYNONYMS = {
    **dict.fromkeys(("real", "float"), "floatX"),
    **dict.fromkeys(("mandatory", "must", "shall"), "required"),
    "double": "float64",
    "int": "integer",
    "uint": "uintX",
    "complex": "complexX",
    "boolean": "bool",
    "should": "recommended",
    "may": "optional",
}
_TYPE_WORDS = {*FAMILIES, "real", "float", "double", "int", "uint", "complex", "boolean"}
_NUMBER_WORDS = {"zero": 0, "one": 1}


def spans(text: str) -> list[str]:
    """What is in backticks, without quotes around it."""
    return [span.strip().strip("'\"") for span in re.findall(r"`([^`]+)`", text)]


def plain(text: str) -> str:
    """A phrase without its Markdown marks."""
    return re.sub(r"[`*]", "", text).strip(" .,;:")


def types(text: str) -> tuple[str, ...]:
    """The types in `*(this)* or *(that)*`. An unknown one is kept, so that it differs."""
    found = []
    for marked in re.findall(r"[*_\"]\(([^()]{1,60})\)", text) or [None]:
        words = re.findall(r"\w+", text if marked is None else marked.split("/")[0])
        known = [word for word in words if word in _TYPE_WORDS]
        found += known or ([" ".join(words)] if marked else words if len(words) == 1 else [])
    return tuple(dict.fromkeys(_SYNONYMS.get(word, word) for word in found))


def shape(text: str) -> tuple[str, ...]:
    """The lengths in `array of 2 N`, `3-vector` or `3 x 3 matrix`; none for a scalar."""
    text = plain(re.sub(r"[*_]\([^()]*\)[*_]?", " ", text)).split(" where ")[0]
    if matrix := re.search(r"\b(\d+(?: ?[x\u00d7] ?\d+)+)[ -](?:matrix|array)", text):
        return tuple(re.findall(r"\d+", matrix[1]))
    if vector := re.search(r"\b(\d+|[A-Z])-vector", text):
        return (vector[1],)
    if not (array := re.search(r"(?:\b(\d)-dimensional )?\b(?:array|list)\b(.*)", text)):
        return ()
    if int(array[1] or 1) > 1:
        return ("any",) * int(array[1])
    length = re.search(r"\b(?:of|containing|length|with)\s+(\d+ *[A-Z]|[A-Z]|\d+)\b", array[2])
    return ("*".join(re.findall(r"\d+|[A-Z]", length[1])),) if length else ("any",)


def clause(word: str, text: str) -> Clause:
    """The condition that follows `if`, `when` or `unless`."""
    terms = frozenset(term for span in spans(text) for term in re.findall(r"[\w.+-]+", span))
    negated = bool(re.search(r"\bnot\b|!=|\babsent\b|\bmissing\b", text)) != (word == "unless")
    return Clause(terms, negated, f"{'unless' if word == 'unless' else 'if'} {plain(text)}")


def presence(text: str) -> Presence | None:
    """`*required*`, or `*required* if ..., *optional* otherwise`."""
    if not (first := re.search(rf"(?<![a-z]){_SCOPE}(?![a-z])[*_)]*(.*)", text, re.IGNORECASE)):
        return None
    scope, rest = _scope(first[1]), first[2]
    other = re.search(rf"[,;]? *[*_(]*{_SCOPE}[*_)]* otherwise", rest)
    rest = rest[: other.start()] if other else rest
    if not (condition := re.match(r",? *(?:only )?(if|when|unless|for) (.*)", rest)):
        return Presence(scope)
    words = re.split(r", +but |; |\. |[*_]\(", condition[2])[0]
    return Presence(scope, clause(condition[1], words), _scope(other[1]) if other else "optional")


def presence_in_prose(text: str) -> Presence | None:
    """A condition that a description puts on the scope."""
    if found := re.search(r"\bis [*_]*(?:required|recommended)[*_]* (?:if|when|unless) .*", text):
        return presence(found[0])
    if found := re.search(r"\b(?:can|may) be omitted ((?:for|if|when) [^.;]*)", text):
        return Presence("required", Clause(frozenset(), True, f"except {plain(found[1])}"))
    return None


def presence_in_context(heading: str, intro: str) -> Presence | None:
    """The scope that the paragraph or the heading above a list gives to all of its entries."""
    verbs = r"\b(must|shall|should|may)(?: \w+){0,2} (?:contain|define|have|be stored)\b"
    found = (
        re.search(rf"[*_]{_SCOPE}[*_]", intro, re.IGNORECASE)
        or re.search(rf"\b{_SCOPE}\b", heading, re.IGNORECASE)
        or re.search(rf"\b(?:is|are) {_SCOPE}\b", intro)
        or re.search(verbs, intro)
    )
    if not found:
        return Presence("optional") if re.match(r"(When|If) (added|present|used)", intro) else None
    condition = re.search(r"\b(once|if|when|unless) (`[^.:]*):$", intro)
    return Presence(_scope(found[1]), condition and clause(condition[1], condition[2]))


def constant(text: str) -> Constant:
    """A number, a tuple of numbers or, failing that, the text itself."""
    text = text.strip()
    if text in _NUMBER_WORDS:
        return _NUMBER_WORDS[text]
    if re.fullmatch(_NUMBER, text) and math.isfinite(float(text)):
        return float(text)
    if re.fullmatch(r"[(\[][-+\d.,eE\s]+[)\]]", text):
        parts = re.findall(rf"\.\.\.|{_NUMBER}", text)
        items: list[Any] = [... if part == "..." else float(part) for part in parts]
        return tuple(items)
    return text.strip("'\"")


def default_in_prose(text: str) -> Constant | None:
    word = rf"(`[^`]+`|{_NUMBER}|zero|one)"
    found = re.search(rf"\b[Dd]efault(?: value)?(?: is|s to|:) {word}", text) or re.search(
        rf"{word}(?: value)? \(the default\)", text
    )
    return constant(found[1].strip("`")) if found else None


def values_in_prose(name: str, text: str) -> list[str]:
    """The values that a description lists, or spells out as `name = value`."""
    lead = r"(?:[Pp]ossible|[Aa]llowed) values are:?|[Mm]ust be(?: set to)?(?: either| one of)?"
    if found := re.search(rf"(?:{lead}) ({RUN})", text):
        return spans(found[1])
    spelt = list(dict.fromkeys(re.findall(rf"`{re.escape(name)} ==? ([^`]+)`", text)))
    return spelt if len(spelt) > 1 else []


def interval(text: str) -> dict[str, float]:
    """`[0 : 1)` as the bounds of a schema's `range`."""
    found = re.search(rf"([\[(]) *({_NUMBER}) *[:,;] *({_NUMBER}) *([\])])", text)
    if not found:
        signs = {">=": "min", ">": "above", "<=": "max", "<": "below"}
        return {signs[s]: float(n) for s, n in re.findall(rf"([<>]=?) *({_NUMBER})", text)}
    lower, upper = "min" if found[1] == "[" else "above", "max" if found[4] == "]" else "below"
    return {lower: float(found[2]), upper: float(found[3])}


def settings(text: str) -> Iterator[tuple[str, Case]]:
    """Each `name = value`. A further tuple is one more value of the name that went before."""
    condition = re.search(r"\b(if|when|unless) ([^,;:]*)", text)
    when = condition and clause(condition[1], condition[2])
    name, seen = "", set()
    pattern = rf"`({NAME}) *==? *([^`]+)`|\b({NAME}) = `([^`]+)`|(^|\. )?`([^`]+)`"
    for found in re.finditer(pattern, text):
        if found[6] is None:
            name, value = found[1] or found[3], constant(found[2] or found[4])
        elif not isinstance(value := constant(found[6]), tuple):
            name = found[6] if found[5] is not None else name
            continue
        if name:
            yield name, Case(value, None if name in seen else when)
            seen.add(name)


def dois(text: str) -> list[str]:
    found = re.findall(r"doi:(?:https?://[\w.]+/)?(10\.\d+/[^\s\],;]+)", text)
    return [doi[:-1] if doi.count(")") > doi.count("(") else doi.rstrip(".") for doi in found]


def _scope(word: str) -> str:
    return _SYNONYMS.get(word.lower(), word.lower())
