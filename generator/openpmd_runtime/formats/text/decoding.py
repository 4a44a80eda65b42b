"""Turning the values of JSON and TOML into arrays and attributes."""

from itertools import chain
from typing import Any

import numpy as np

from openpmd_runtime.formats.attributes import numbers, other, texts
from openpmd_runtime.formats.protocol import Array, Attribute
from openpmd_runtime.formats.text.parsing import MAX_RANK, REPEATED

Types = dict[str, np.dtype[Any]]
Shape = tuple[int, ...]

TYPE_CODES = {
    "BOOL": "?",
    "CHAR": "i1",
    "SCHAR": "i1",
    "SHORT": "i2",
    "INT": "i4",
    "LONG": "i8",
    "LONGLONG": "i8",
    "UCHAR": "u1",
    "USHORT": "u2",
    "UINT": "u4",
    "ULONG": "u8",
    "ULONGLONG": "u8",
    "FLOAT": "f4",
    "DOUBLE": "f8",
    "LONG_DOUBLE": "g",
    "CFLOAT": "c8",
    "CDOUBLE": "c16",
    "CLONG_DOUBLE": "G",
}
_NULL = type(None)
_WORDS = {str: "text", bool: "a boolean", dict: "a table", int: "a number", float: "a number"}


class Malformed(Exception):
    """What is stored, as a noun phrase, where it is not what it should be."""


def types_for(byte_widths: object) -> Types:
    """openPMD-api's names for types, with integers as wide as on the writer's platform."""
    types: Types = {name: np.dtype(code) for name, code in TYPE_CODES.items()}
    for name, width in byte_widths.items() if isinstance(byte_widths, dict) else ():
        if name in types and types[name].kind in "iu" and width in (2, 4, 8):
            types[name] = np.dtype(f"{types[name].kind}{int(width)}")
    return types


def to_array(value: object, dtype: np.dtype[Any], wraps: bool) -> Array:
    """Nested lists as an array. Null is NaN, or masked where the type has no NaN.

    With `wraps`, a negative number stands for the uint64 that has the same bits.
    """
    return _convert(*_flatten(value), dtype, wraps)


def to_attribute(value: object, types: Types, wraps: bool) -> Attribute:
    """An attribute, with its type named or not."""
    try:
        if value is REPEATED or (isinstance(value, dict) and REPEATED in value.values()):
            raise Malformed("a key that is given more than once")
        return _typed(value, types, wraps) if isinstance(value, dict) else _untyped(value)
    except Malformed as error:
        return other(str(error))


def _typed(table: dict[str, Any], types: Types, wraps: bool) -> Attribute:
    name = table.get("datatype")
    if not isinstance(name, str) or "value" not in table:
        raise Malformed("a table without a datatype and a value")
    element = "DOUBLE" if name == "ARR_DBL_7" else name.removeprefix("VEC_")
    shape, flat = _flatten(table["value"])
    if element == "STRING":
        _require(flat, {str}, "text")
        attribute = texts(flat, shape)
    elif element in types:
        array = _convert(shape, flat, types[element], wraps)
        if np.ma.isMaskedArray(array):
            raise Malformed(f"null in place of a value of the type {name}")
        attribute = numbers(array)
    else:
        raise Malformed(f"a value of the unknown datatype {name}")
    if (element == name) == bool(attribute.shape):
        raise Malformed(f"{'a list' if attribute.shape else 'a single value'} declared as {name}")
    return attribute


def _untyped(value: object) -> Attribute:
    shape, flat = _flatten(value)
    found = set(map(type, flat))
    if found == {str}:
        return texts(flat, shape)
    if found == {bool}:
        code = "?"
    elif found == {int}:
        code = "i8" if min(flat) < 0 else "u8"
    else:
        code = "f8"
    return numbers(_convert(shape, flat, np.dtype(code)), sized=False)


def _flatten(value: object) -> tuple[Shape, list[Any]]:
    shape: list[int] = []
    level: list[Any] = [value]
    while list in (found := set(map(type, level))):
        if len(found) > 1 or len(set(map(len, level))) > 1:
            raise Malformed(f"ragged lists, which differ in length along axis {len(shape)}")
        if len(shape) == MAX_RANK:
            raise Malformed(f"lists nested more than {MAX_RANK} deep")
        shape.append(len(level[0]))
        level = level[0] if len(level) == 1 else list(chain.from_iterable(level))
    return tuple(shape), level


def _require(flat: list[Any], allowed: set[type], wanted: str) -> set[type]:
    found = set(map(type, flat))
    if not found <= allowed:
        first = next(item for item in flat if type(item) not in allowed)
        word = "null" if first is None else _WORDS.get(type(first), "a date or time")
        raise Malformed(f"{word} in place of {wanted}")
    return found


def _convert(shape: Shape, flat: list[Any], dtype: np.dtype[Any], wraps: bool = False) -> Array:
    if wraps and dtype == np.uint64:
        flat = [n + 2**64 if type(n) is int and -(2**63) <= n < 0 else n for n in flat]
    if dtype.kind == "c":
        if not flat:
            return np.empty(shape, dtype)
        if shape[-1:] != (2,):
            raise Malformed("complex values that are not pairs of numbers")
        return _floats(flat, np.finfo(dtype).dtype).view(dtype).reshape(shape[:-1])
    return (_floats if dtype.kind == "f" else _integers)(flat, dtype).reshape(shape)


def _floats(flat: list[Any], dtype: np.dtype[Any]) -> Array:
    _require(flat, {float, int, _NULL}, "a number")
    try:
        with np.errstate(over="raise", under="ignore"):
            return np.array(flat, "f8").astype(dtype, copy=False)
    except (OverflowError, FloatingPointError):
        raise Malformed(f"a number beyond the range of {dtype}") from None


def _integers(flat: list[Any], dtype: np.dtype[Any]) -> Array:
    if dtype.kind == "b":
        found = _require(flat, {bool, _NULL}, "a boolean")
    else:
        found = _require(flat, {int, float, _NULL}, "a number")
    whole = [item or 0 for item in flat] if _NULL in found else flat
    if float in found:
        # Beyond 2**53 the parser has rounded already.
        for item in whole:
            if type(item) is float and not (item.is_integer() and abs(item) < 2**53):
                raise Malformed(f"{item} in place of an integer")
        whole = list(map(int, whole))
    if whole and dtype.kind != "b":
        limits = np.iinfo(dtype)
        if min(whole) < limits.min or max(whole) > limits.max:
            raise Malformed(f"a number beyond the range of {dtype}")
    array = np.array(whole, dtype)
    if _NULL in found:
        return np.ma.MaskedArray(array, [item is None for item in flat])
    return array
