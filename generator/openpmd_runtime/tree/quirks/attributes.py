"""From a stored attribute to a value of its declared type."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.spec import AttributeSpec
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.words import closest, listed, shape_of, shown, type_of, value_of

_NATIVE_KINDS = {
    "text": ("string",),
    "bool": ("bool",),
    "integer": ("int", "uint"),
    "real": ("float",),
    "complex": ("complex",),
    "any": ("string", "bool", "int", "uint", "float", "complex"),
}
_NUMBERS = ("int", "uint", "float", "complex")
_NAMED = {
    "int": ("int", "number"),
    "uint": ("uint", "integer", "number"),
    "float": ("float", "number"),
}
"""How the types begin that allow a stored kind of number."""
_AMONG = {
    "string": ("string",),
    "bool": ("bool",),
    **dict.fromkeys(("int", "uint"), ("int", "uint", "float", "number", "complex")),
    "float": ("float", "number", "complex"),
    "complex": ("complex",),
}
"""In a list of texts and numbers: how the types begin whose Python type holds a stored kind."""
_SHORTEST_GUESSABLE = 5


class Misfit(Exception):
    """The stored value has no certain meaning in the declared type. The text says why."""


def decode(spec: AttributeSpec, stored: Attribute) -> tuple[Any, list[Quirk]]:
    """The value, and the deviations that had to be read around."""
    quirks: list[Quirk] = []
    if spec.family in ("complex", "any"):
        stored = with_complex_pairs(stored, len(spec.shape))
    items = stored.items
    if stored.kind not in _NATIVE_KINDS[spec.family]:
        items = _converted(spec, stored)
        is_allowed = any(name.startswith(_NAMED.get(stored.kind, ())) for name in spec.types)
        if not is_allowed and (stored.bits is not None or stored.kind == "float"):
            quirks.append(Quirk.NUMBER_KIND)
    elif stored.kind == "string":
        items = tuple(_text(spec, str(text), quirks) for text in items)
    is_mixed = spec.family == "any" and bool(spec.types)
    if is_mixed and items and not any(name.startswith(_AMONG[stored.kind]) for name in spec.types):
        raise Misfit(f"{spec.name} is {value_of(stored)}; allowed: {' or '.join(spec.types)}")
    if spec.values is not None and (stored.kind == "string" or not is_mixed):
        items = tuple(_allowed(spec, value, quirks) for value in items)
    return _shaped(spec, stored, items, quirks), quirks


def with_complex_pairs(stored: Attribute, rank: int) -> Attribute:
    """Untyped JSON and TOML give a complex number as a pair."""
    is_untyped = stored.bits is None and stored.kind in ("float", "int", "uint")
    if not (is_untyped and stored.shape[rank:] == (2,)):
        return stored
    parts: tuple[Any, ...] = stored.items
    items = tuple(map(complex, parts[::2], parts[1::2]))
    return Attribute("complex", None, stored.shape[:-1], items)


def is_undecodable(text: str) -> bool:
    return not text.isascii() and any("\udc80" <= char <= "\udcff" for char in text)


def near_miss(name: str, candidates: Iterable[str]) -> str | None:
    """The first candidate that looks like a misspelling of `name`."""
    return next((other for other in candidates if _is_near(name, other)), None)


def plain_spelling(name: str) -> str:
    return name.lower().replace("_", "").replace("-", "").strip()


@lru_cache(maxsize=4096)
def _is_near(name: str, other: str) -> bool:
    """Equal but for case and separators, or for one slip of the finger in a longer word."""
    one, two = sorted((plain_spelling(name), plain_spelling(other)), key=len)
    if one == two or len(one) < _SHORTEST_GUESSABLE or len(two) - len(one) > 1:
        return one == two and name != other
    at = next((n for n, (a, b) in enumerate(zip(one, two, strict=False)) if a != b), len(one))
    if len(one) < len(two):
        return one[at:] == two[at + 1 :] and not two[at].isdigit()
    is_swap = one[at : at + 2] == two[at : at + 2][::-1] and one[at + 2 :] == two[at + 2 :]
    return is_swap or one[at + 1 :] == two[at + 1 :]


def _converted(spec: AttributeSpec, stored: Attribute) -> tuple[Any, ...]:
    items: tuple[Any, ...] = stored.items
    if stored.kind != "other" and not items:
        return ()
    if stored.kind in _NUMBERS and spec.family == "complex":
        return tuple(map(complex, items))
    if stored.kind in ("int", "uint") and spec.family == "real":
        return tuple(map(float, items))
    is_whole = stored.kind == "bool" or (
        stored.kind == "float" and all(map(float.is_integer, items))
    )
    if is_whole and spec.family == "integer":
        return tuple(map(int, items))
    found = value_of(stored) + f", stored as {type_of(stored)}" * (stored.kind != "other")
    wanted = {"text": "text", "any": "a number or text", "integer": "a whole number"}
    raise Misfit(f"{spec.name} is {found}, not {wanted.get(spec.family, f'a {spec.family} value')}")


def _text(spec: AttributeSpec, text: str, quirks: list[Quirk]) -> str:
    if text.endswith(" "):
        quirks.append(Quirk.PADDED_TEXT)
        text = text.rstrip(" ")
    if is_undecodable(text):
        if spec.has_form:
            raise Misfit(f"{spec.name} is {shown(text)}, which holds bytes that are not text")
        quirks.append(Quirk.UNDECODABLE_TEXT)
        text = text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    return text


def _allowed(spec: AttributeSpec, value: Any, quirks: list[Quirk]) -> Any:
    values = spec.values or ()
    if value in values:
        return value
    if isinstance(value, str) and value.partition(":")[0] in spec.labelled:
        quirks.append(Quirk.LABELLED_VALUE)
        return value.partition(":")[0]
    hint = closest(value, values) if isinstance(value, str) else ""
    verb = "holds" if spec.shape else "is"
    raise Misfit(f"{spec.name} {verb} {shown(value)}; allowed: {listed(values)}.{hint}")


def _shaped(
    spec: AttributeSpec, stored: Attribute, items: tuple[Any, ...], quirks: list[Quirk]
) -> Any:
    shape, rank = stored.shape, len(spec.shape)
    if spec.one_for_all and shape in ((), (1,)):
        return items
    if len(shape) != rank:
        if len(items) == 1 and rank <= 1:
            if stored.rank_known and not spec.or_single_element:
                quirks.append(Quirk.SCALAR_FOR_ARRAY if not shape else Quirk.ARRAY_FOR_SCALAR)
            shape = (1,) * rank
        elif rank == 1 and (len(items) in shape or spec.role == "grid_dimension"):
            quirks.append(Quirk.NESTED_ARRAY)
            shape = (len(items),)
    fits = (n in (None, found) for n, found in zip(spec.shape, shape, strict=False))
    if len(shape) != rank or not all(fits):
        wanted = shape_of(tuple("any" if n is None else n for n in spec.shape))
        raise Misfit(f"{spec.name} is {shape_of(stored.shape)}, {value_of(stored)}, not {wanted}")
    return _nested(items, shape) if shape else items[0]


def _nested(items: tuple[Any, ...], shape: tuple[int, ...]) -> tuple[Any, ...]:
    if len(shape) == 1 or not items:
        return items
    step = math.prod(shape[1:])
    return tuple(_nested(items[n : n + step], shape[1:]) for n in range(0, len(items), step))
