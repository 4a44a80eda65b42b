"""The functions of the schema language. Those that give a value pass None on: it means unknown."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

__all__ = ["any_of", "close", "item", "known", "length", "matches", "norm", "setting", "times"]
"""What generated code may import. Packages that users have generated rely on these names."""

RELATIVE_TOLERANCE = 1e-6
"""Wide enough for a value that has passed through single precision."""


class Choice(NamedTuple):
    """A length that is `factor` times one of `options`; with no options, times any number."""

    factor: int
    options: frozenset[Any]

    def admits(self, length: int) -> bool:
        if not self.options:
            return length % self.factor == 0
        return any(length == self.factor * option for option in self.options)

    def __str__(self) -> str:
        lengths = sorted(self.factor * option for option in self.options)
        return " or ".join(map(str, lengths)) or f"divisible by {self.factor}"


def any_of(values: Iterable[Any]) -> Choice:
    options = frozenset(values)
    return Choice(1, frozenset() if None in options else options)


def times(factor: int, choice: Choice) -> Choice:
    return Choice(factor * choice.factor, choice.options)


def known(is_true: bool, is_false: bool) -> bool | None:
    return True if is_true else False if is_false else None


def length(items: Sequence[Any] | None) -> Any:
    return None if items is None else len(items)


def item(items: Sequence[Any] | None, index: int) -> Any:
    return None if items is None or index >= len(items) else items[index]


def norm(items: Sequence[complex] | None) -> Any:
    if items is None:
        return None
    return math.hypot(*(part for number in items for part in (number.real, number.imag)))


def setting(text: str | None, name: str) -> Any:
    """The number in `name=3;other=x`."""
    for part in (text or "").split(";"):
        key, _, value = map(str.strip, part.partition("="))
        if key == name and re.fullmatch(r"[-+]?[0-9]{1,18}(\.[0-9]*)?([eE][-+]?[0-9]+)?", value):
            return int(value) if value.lstrip("+-").isdigit() else float(value)
    return None


def close(one: float, two: float) -> bool:
    return math.isclose(one, two, rel_tol=RELATIVE_TOLERANCE)


@lru_cache(maxsize=1024)
def matches(text: str, pattern: str) -> bool:
    return re.fullmatch(pattern, text) is not None
