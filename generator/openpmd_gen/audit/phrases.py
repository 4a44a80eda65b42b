"""Read the small parts of a text: code spans, numbers, intervals, settings and references."""

import math
import re
from collections.abc import Iterator
from typing import Any

from openpmd_gen.model import Constant

NAME = r"[A-Za-z_][A-Za-z0-9_-]*"
RUN = r"`[^`]+`(?:(?:\s*[,/]\s*|,? (?:or|and) )`[^`]+`)*"
"""Code spans in a row."""
NUMBER = r"[-+\u2212]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+\u2212]?\d+)?"
TUPLE = r"[(\[](?=[^)\]]*\d)[-+\u2212\d.,/eE\s]+[)\]]"

_NUMBER_WORDS = {"zero": 0, "one": 1}
_SIGNS = {">=": "min", ">": "above", "<=": "max", "<": "below"}


def spans(text: str) -> list[str]:
    """What is in backticks, without quotes around it."""
    return [span.strip().strip("'\"") for span in re.findall(r"`([^`]+)`", text)]


def plain(text: str) -> str:
    """A phrase without its Markdown marks."""
    return re.sub(r"[`*]", "", text).strip(" .,;:")


def constant(text: str) -> Constant:
    """A number, a tuple of numbers or, failing that, the text itself."""
    text = text.strip()
    if text in _NUMBER_WORDS:
        return _NUMBER_WORDS[text]
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    if re.fullmatch(NUMBER, text) and math.isfinite(_number(text)):
        return _number(text)
    if re.fullmatch(TUPLE, text):
        parts = re.findall(rf"\.\.\.|{NUMBER}(?: ?/ ?{NUMBER})?", text)
        items: list[Any] = [... if part == "..." else _number(part) for part in parts]
        if all(item is ... or math.isfinite(item) for item in items):
            return tuple(items)
    return text.strip("'\"")


def _number(text: str) -> float:
    """A decimal number or a fraction. A division by zero gives NaN."""
    top, _, bottom = text.replace("\u2212", "-").partition("/")
    return float(top) / (float(bottom or 1) or math.nan)


def lone_constant(text: str) -> Constant | None:
    """The one value that a phrase gives, if it has nothing else but a remark in brackets."""
    value = rf"`[^`]+`|\"[^\"]*\"|'[^']*'|{TUPLE}|{NUMBER}|zero|one|(?i:true|false)"
    found = re.fullmatch(rf"({value})(?: +\([^()]*\))?\.?", text.strip())
    return constant(found[1].strip("`")) if found else None


def interval(text: str) -> dict[str, float]:
    """`[0 : 1)` or `> 0` as the bounds of a schema's `range`. Empty if it says anything else."""
    text = plain(text)
    if found := re.fullmatch(rf"([\[(]) *({NUMBER}) *[:,;] *({NUMBER}) *([\])])", text):
        lower, upper = "min" if found[1] == "[" else "above", "max" if found[4] == "]" else "below"
        bounds = {lower: _number(found[2]), upper: _number(found[3])}
    elif re.fullmatch(rf"(?:[<>]=? *{NUMBER}(?:,? and |, |$))+", text):
        bounds = {_SIGNS[s]: _number(n) for s, n in re.findall(rf"([<>]=?) *({NUMBER})", text)}
    else:
        return {}
    return bounds if all(map(math.isfinite, bounds.values())) else {}


def settings(text: str) -> Iterator[tuple[str, Constant]]:
    """Each `name = value`. A further tuple is one more value of the name that went before."""
    name = ""
    pattern = rf"`({NAME}) *==? *([^`]+)`|\b({NAME}) = `([^`]+)`|(^|\. )?`([^`]+)`"
    for found in re.finditer(pattern, text):
        if found[6] is None:
            name, value = found[1] or found[3], constant(found[2] or found[4])
        elif not isinstance(value := constant(found[6]), tuple):
            name = found[6] if found[5] is not None else name
            continue
        if name:
            yield name, value


def dois(text: str) -> list[str]:
    found = re.findall(r"doi: ?\[?(?:https?://[\w.]+/)?(10\.\d+/[^\s\],;]+)", text, re.IGNORECASE)
    return [doi[:-1] if doi.count(")") > doi.count("(") else doi.rstrip(".") for doi in found]
