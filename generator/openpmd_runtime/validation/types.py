"""Whether something stored has a type of the standard."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

_WIDE = {"number": ("float", "int", "uint"), "integer": ("int", "uint")}
_KINDS = {"f": "float", "i": "int", "u": "uint", "c": "complex", "b": "bool"}
_UNTYPED = {"uint": ("uint", "int", "float"), "int": ("int", "float")}


@lru_cache(maxsize=1024)
def has_type(kind: str, bits: int | None, types: tuple[str, ...]) -> bool:
    """Without `bits` the format stores no type, and a whole number also passes for a float."""
    kinds = _UNTYPED.get(kind, (kind,)) if bits is None else (kind,)
    return any(_is(each, bits, name) for each in kinds for name in types)


def kind_of(dtype: np.dtype[Any]) -> tuple[str, int | None]:
    if dtype.kind in "SUO":
        return "string", None
    return _KINDS.get(dtype.kind, "other"), 8 * dtype.itemsize


@lru_cache(maxsize=256)
def data_type_of(dtype: np.dtype[Any]) -> tuple[str, int | None, str]:
    """The kind, the width and the name, which NumPy is slow to give."""
    return *kind_of(dtype), str(dtype) if dtype.names else dtype.name


def explained(types: Iterable[str]) -> str:
    words = {"any": "a number or text", "number": "a float or an integer"}
    return " or ".join(
        words.get(name) or (f"{name} (of any width)" if name[-1] == "X" else name) for name in types
    )


def _is(kind: str, bits: int | None, name: str) -> bool:
    if name == "any":
        return kind != "other"
    if name in _WIDE:
        return kind in _WIDE[name]
    width = name.removeprefix(kind)
    return width != name and (width in ("", "X", str(bits)) or (bits is None and width.isdigit()))
