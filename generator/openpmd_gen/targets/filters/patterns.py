"""Regular expressions in the syntax that ECMAScript, JSON Schema and `std::regex` share."""

import re
from collections.abc import Iterable
from functools import lru_cache
from re import _parser  # type: ignore[attr-defined]
from typing import Any

_SPECIAL = frozenset(r"\^$.|?*+()[]{}")
_CLASSES = {
    "CATEGORY_DIGIT": "0-9",
    "CATEGORY_WORD": "A-Za-z0-9_",
    "CATEGORY_SPACE": r"\x09-\x0d\x1c-\x20",
}
_ANCHORS = {"AT_BEGINNING": "^", "AT_BEGINNING_STRING": "^", "AT_END": "$", "AT_END_STRING": "$"}
_REPEATS = {(0, None): "*", (1, None): "+", (0, 1): "?"}


class _PythonOnly(Exception):
    """The pattern uses something that other engines lack, or read differently."""


def regex_escape(text: object, ignore_case: bool = False) -> str:
    """A pattern that matches this text."""
    return "".join(
        f"[{letter.upper()}{letter.lower()}]"
        if ignore_case and letter.isascii() and letter.isalpha()
        else _character(ord(letter))
        for letter in str(text)
    )


@lru_cache(maxsize=256)  # The pattern of a grammar is long, and many nodes share it.
def ecma_regex(pattern: str, anchored: bool = True) -> str | None:
    """A Python pattern for the other engines, or None if they cannot say the same."""
    try:
        parsed = _parser.parse(pattern)
        if parsed.state.flags & ~(re.UNICODE | re.ASCII | re.VERBOSE):
            return None
        body = _sequence(parsed)
    except (_PythonOnly, RecursionError):
        return None
    return f"^{body}$" if anchored else body


def _sequence(parts: Iterable[tuple[Any, Any]]) -> str:
    return "".join(_part(str(operation), argument) for operation, argument in parts)


def _part(operation: str, argument: Any) -> str:
    match operation, argument:
        case "LITERAL", code:
            return _character(code)
        case "NOT_LITERAL", code:
            return f"[^{_character(code, '-')}]"
        case "ANY", _:
            return r"[^\n]"
        case "IN", members:
            return _set([(str(kind), value) for kind, value in members])
        case "BRANCH", (_, choices):
            return f"(?:{'|'.join(map(_sequence, choices))})"
        case "SUBPATTERN", (_, 0, 0, inner):
            return _sequence(inner)
        case (("MAX_REPEAT" | "MIN_REPEAT"), (least, most, inner)):
            most = None if most == _parser.MAXREPEAT else most
            count = (
                f"{{{least}}}" if least == most else f"{{{least},{'' if most is None else most}}}"
            )
            is_atom = len(inner) == 1 and str(inner[0][0]) in (
                "LITERAL",
                "NOT_LITERAL",
                "IN",
                "ANY",
            )
            body = _sequence(inner) if is_atom else f"(?:{_sequence(inner)})"
            return body + _REPEATS.get((least, most), count)
        case (("ASSERT" | "ASSERT_NOT"), (1, inner)):
            return f"(?{'=' if operation == 'ASSERT' else '!'}{_sequence(inner)})"
        case "AT", place if str(place) in _ANCHORS:
            return _ANCHORS[str(place)]
    raise _PythonOnly


def _set(members: list[tuple[str, Any]]) -> str:
    text = ""
    for kind, value in members:
        if kind == "NEGATE":
            text += "^"
        elif kind == "LITERAL":
            text += _character(value, "-")
        elif kind == "RANGE":
            text += "-".join(_character(end, "-") for end in value)
        elif str(value) in _CLASSES:
            text += _CLASSES[str(value)]
        elif len(members) == 1:
            text += "^" + _CLASSES[str(value).replace("NOT_", "")]
        else:
            raise _PythonOnly
    return f"[{text}]"


def _character(code: int, also_special: str = "") -> str:
    letter = chr(code)
    if letter in _SPECIAL or letter in also_special:
        return f"\\{letter}"
    return f"\\x{code:02x}" if code < 32 or code == 127 else letter
