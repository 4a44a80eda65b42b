"""Values as Python source, so that text stays text."""

import math
from collections.abc import Iterable

from openpmd_gen.model import Constant


def string(text: str) -> str:
    """An ASCII literal, in double quotes where that needs no more escapes."""
    written = ascii(text)
    return f'"{written[1:-1]}"' if '"' not in text else written


def literal(value: Constant | None) -> str:
    if isinstance(value, str):
        return string(value)
    if isinstance(value, tuple):
        return tuple_of(map(literal, value))
    if isinstance(value, float) and not math.isfinite(value):
        return f'float("{value}")'
    return repr(value)


def tuple_of(codes: Iterable[str]) -> str:
    items = list(codes)
    return f"({items[0]},)" if len(items) == 1 else f"({', '.join(items)})"
