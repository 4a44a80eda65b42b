"""Values and names as they appear in messages."""

from collections.abc import Iterable
from typing import Any

from openpmd_runtime.formats.protocol import Attribute

_LONGEST_TEXT = 80
_MOST_ITEMS = 14


def shown(value: Any) -> str:
    """A value from a file, cut short if it is long."""
    if isinstance(value, str):
        return f'"{value[:_LONGEST_TEXT]}"' + "..." * (len(value) > _LONGEST_TEXT)
    if isinstance(value, tuple):
        return f"({listed(map(shown, value[: _MOST_ITEMS + 1]), _MOST_ITEMS, count=False)})"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return str(value)


def listed(names: Iterable[object], most: int = 20, *, count: bool = True) -> str:
    """`a, b, c`, with the end left out if there are many."""
    texts = list(map(str, names))
    if len(texts) > most:
        texts[most:] = [f"... ({len(texts)} in all)" if count else "..."]
    return ", ".join(texts)


def type_of(stored: Attribute) -> str:
    if stored.kind == "other":
        return stored.description
    return stored.kind + str(stored.bits or "") * (stored.kind != "bool")


def shape_of(shape: tuple[object, ...]) -> str:
    if len(shape) == 1:
        return f"an array of length {shape[0]}"
    return f"an array of shape ({', '.join(map(str, shape))})" if shape else "a scalar"


def value_of(stored: Attribute) -> str:
    if stored.kind == "other":
        return stored.description
    return shown(stored.items if stored.shape or not stored.items else stored.items[0])


def closest(name: str, known: Iterable[str]) -> str:
    """` Did you mean "x"?`, or nothing."""
    import difflib

    by_lower = {word.lower(): word for word in known}
    found = difflib.get_close_matches(name[:_LONGEST_TEXT].lower(), by_lower, n=1, cutoff=0.75)
    return f' Did you mean "{by_lower[found[0]]}"?' if found else ""
