"""The functions of the schema language. Those that give a value pass None on: it means unknown."""

import math
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import Any, NamedTuple

__all__ = [
    "absolute",
    "among",
    "any_of",
    "apply",
    "as_number",
    "as_text",
    "between",
    "close",
    "collect",
    "distinct",
    "divide",
    "finite",
    "first",
    "first_element",
    "greatest",
    "index",
    "item",
    "known",
    "least",
    "length",
    "matches",
    "mean",
    "norm",
    "numbers",
    "product",
    "setting",
    "split",
    "text",
    "times",
    "total",
]
"""What generated code may import. Packages that users have generated rely on these names."""

RELATIVE_TOLERANCE = 1e-6
"""Wide enough for a value that has passed through single precision."""
LONGEST_RANGE = 100_000


class Found(tuple[Any, ...]):
    """The items of the turn at which a search through a loop stopped. Empty if it found none."""

    @property
    def case(self) -> Any:
        """For a message: the items, with objects by their names."""
        items = tuple(getattr(each, "name", each) for each in self)
        return items[0] if len(items) == 1 else items or None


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


def apply(function: Callable[..., Any], *values: Any) -> Any:
    return None if any(value is None for value in values) else function(*values)


def length(items: Sequence[Any] | None) -> Any:
    return None if items is None else len(items)


def item(items: Sequence[Any] | None, index: float | None) -> Any:
    if items is None or index is None or index % 1 or not -len(items) <= index < len(items):
        return None
    return items[int(index)]


def between(items: Sequence[Any] | None, start: Any, stop: Any = sys.maxsize) -> Any:
    if items is None or start is None or stop is None or start % 1 or stop % 1:
        return None
    return items[int(start) : int(stop)]


def index(items: Sequence[Any] | None, wanted: object) -> Any:
    return items.index(wanted) if items is not None and wanted in items else None


def distinct(items: Sequence[Any]) -> bool:
    return len(set(items)) == len(items)


def numbers(start: Any, stop: Any) -> Any:
    """A range. One that is too long to loop over is unknown, since a file can give any number."""
    if start is None or stop is None or start % 1 or stop % 1 or stop - start > LONGEST_RANGE:
        return None
    return tuple(range(int(start), int(stop)))


def text(parts: Sequence[Any]) -> Any:
    """The parts, joined. A whole number has no decimal point."""
    if None in parts:
        return None
    return "".join(str(int(p) if isinstance(p, float) and p.is_integer() else p) for p in parts)


def split(whole: str | None, mark: str) -> Any:
    return None if whole is None else tuple(whole.split(mark))


def as_text(value: object) -> Any:
    return value if isinstance(value, str) else None


def as_number(value: object) -> Any:
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None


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


# The next five functions also take NumPy arrays, and then answer for each element.


def close(one: Any, two: Any, tolerance: Any = RELATIVE_TOLERANCE) -> Any:
    gap = abs(one - two)
    is_near = (gap <= tolerance * abs(one)) | (gap <= tolerance * abs(two))
    return (one == two) | (is_near & (gap < math.inf))


def finite(number: Any) -> Any:
    return (abs(number.real) < math.inf) & (abs(number.imag) < math.inf)


def absolute(number: Any) -> Any:
    if isinstance(number, complex):
        return math.hypot(number.real, number.imag)
    return None if number is None else abs(number)


def divide(one: Any, two: Any) -> Any:
    try:
        return one / two
    except (ZeroDivisionError, OverflowError):
        return None


def among(number: Any, options: Sequence[Any]) -> Any:
    return reduce(or_, (number == option for option in options), number < number)


@lru_cache(maxsize=1024)
def matches(text: str, pattern: str) -> bool:
    from openpmd_runtime import grammar

    return grammar.matches(text, pattern)


def first(holds: Callable[..., Any], fails: Callable[..., Any], *lists: Any) -> Found | None:
    """Search some lists side by side. None if nothing is found, but some turn is unknown."""
    if (turns := _turns(lists)) is None:
        return None
    is_certain = True
    for turn in turns:
        if holds(*turn):
            return Found(turn)
        is_certain = is_certain and fails(*turn)
    return Found() if is_certain else None


def first_element(holds: Callable[..., Any], fails: Callable[..., Any], *data: Any) -> Any:
    """The same for the data of arrays. The two functions are given a part of each at a time."""
    return None if None in data else data[0].first(holds, fails, data[1:])


def collect(is_kept: Callable[..., Any], value: Callable[..., Any], *lists: Any) -> Any:
    """The value of each turn that is kept. If one of them is unknown, so is the list."""
    if (turns := _turns(lists)) is None:
        return None
    verdicts = [(is_kept(*turn), turn) for turn in turns]
    values = tuple(verdict and value(*turn) for verdict, turn in verdicts if verdict is not False)
    return None if None in values else values


def least(items: Any) -> Any:
    return _summary(items, "least", lambda found: min(found, default=None))


def greatest(items: Any) -> Any:
    return _summary(items, "greatest", lambda found: max(found, default=None))


def total(items: Any) -> Any:
    return _summary(items, "total", sum)


def product(items: Sequence[Any] | None) -> Any:
    return None if items is None else math.prod(items)


def mean(items: Any) -> Any:
    return _summary(items, "mean", lambda found: divide(sum(found), len(found)))


def _summary(items: Any, name: str, of_list: Callable[[list[Any]], Any]) -> Any:
    """`items` is a list of numbers, or the data of arrays. NaN is left out."""
    if not isinstance(items, tuple):
        return None if items is None else getattr(items.summary, name)
    return None if None in items else of_list([each for each in items if each == each])


def _turns(lists: Sequence[Any]) -> Iterable[tuple[Any, ...]] | None:
    if any(each is None for each in lists) or len(set(map(len, lists))) > 1:
        return None
    return zip(*lists, strict=True)
