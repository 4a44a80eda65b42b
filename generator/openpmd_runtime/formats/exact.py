"""From users' values to attributes and arrays, without changing any of them."""

import reprlib
import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.protocol import Array, Attribute, Kind
from openpmd_runtime.formats.refusal import Refusal

_KINDS: dict[str, Kind] = {"f": "float", "i": "int", "u": "uint", "c": "complex", "b": "bool"}
_WIDEST = {"float": "f8", "int": "i8", "uint": "u8", "complex": "c16", "bool": "?"}
_ALLOWED = "an attribute is a text, a number, a bool, or an array of one of these"


def attribute_from(value: object) -> Attribute:
    """The attribute that holds exactly `value`. Raises `UsageError` if there is none.

    NumPy values keep their type. An `int` is int64, or uint64 if it needs that; a `float` is
    float64; `bytes` are text. A list takes the common type of its items, and float64 if empty.
    """
    if isinstance(value, Attribute):
        return value
    try:
        return _attribute(value)
    except Refusal as refusal:
        raise UsageError(f"cannot store {reprlib.repr(value)}: {refusal}") from None


def _attribute(value: object) -> Attribute:
    if type(value) is float or (type(value) is list and set(map(type, value)) == {float}):
        return from_numbers(np.array(value))
    _require_bare(value)
    cells = value if isinstance(value, np.ndarray | np.generic) else _cells(value)
    if cells.dtype.kind in "SUTO":
        texts = [cell for cell in np.asarray(cells).flat if isinstance(cell, str | bytes)]
        if len(texts) == cells.size and (texts or cells is value):
            return Attribute("string", None, cells.shape, tuple(map(_text, texts)))
    array = exact_array(value)
    if array.dtype.kind not in _KINDS:
        raise Refusal(_ALLOWED)
    return from_numbers(array)


def _text(value: str | bytes) -> str:
    text = value.decode(errors="surrogateescape") if isinstance(value, bytes) else value
    # Unlike `str`, this gives the value of an enumeration's member, not its name.
    text = str.__str__(text)
    encode_text(text)
    return text


def encode_text(text: str) -> bytes:
    """The bytes from which the reading side decodes `text`."""
    if "\0" in text:
        raise Refusal("a NUL character would end the text")
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        raise Refusal("the text has half of a surrogate pair") from None


def from_numbers(values: Array) -> Attribute:
    array = np.array(values, order="C")
    array.flags.writeable = False
    kind = _KINDS[array.dtype.kind]
    plain = array
    if kind in ("float", "complex") and array.dtype != _WIDEST[kind]:
        with np.errstate(all="ignore"):
            plain = array.astype(_WIDEST[kind])
    return Attribute(kind, array.itemsize * 8, array.shape, tuple(plain.ravel().tolist()), array)


def complete(value: Attribute) -> Attribute:
    """The attribute with a known rank and, unless it is text, an `array` of the right shape."""
    if value.kind == "string":
        for item in value.items:
            encode_text(str(item))
        return value if value.rank_known else replace(value, rank_known=True)
    if value.kind == "other":
        if value.array is None or value.array.dtype.hasobject:
            raise Refusal(f"cannot store {value.description or 'a value of unknown type'}")
        return value
    if (array := value.array) is not None:
        is_frozen = type(array) is np.ndarray and array.flags.c_contiguous and not array.flags["W"]
        if is_frozen and value.rank_known and value.bits and array.shape == value.shape:
            return value
        _require_bare(array)
        return from_numbers(array.reshape(value.shape))
    dtype = np.dtype(_WIDEST[value.kind])
    if value.bits is not None:
        dtype = np.dtype(f"{dtype.kind}{value.bits // 8}")
    return from_numbers(exact_cast(exact_array(value.items), dtype).reshape(value.shape))


def portable(value: Attribute, format_name: str) -> Attribute:
    """The attribute in the types of openPMD-api, to which JSON, TOML and ADIOS2 are bound."""
    if value.kind == "other":
        raise Refusal(f"{format_name} cannot hold {value.description or 'this type'}")
    if len(value.shape) > 1:
        raise Refusal(f"{format_name} cannot hold an attribute with {len(value.shape)} axes")
    if value.kind == "bool" and value.shape:
        raise Refusal(f"{format_name} cannot hold an array of bools as an attribute")
    if value.array is None:
        return replace(value, variable_length=False)
    return from_numbers(value.array.astype(portable_dtype(value.array.dtype, format_name)))


def portable_dtype(dtype: np.dtype[Any], format_name: str) -> np.dtype[Any]:
    """The plain, native number type that holds every value of `dtype`."""
    if dtype.kind not in _KINDS:
        raise Refusal(f"{format_name} holds only numbers and bools here, not the type {dtype}")
    if dtype.metadata and "enum" in dtype.metadata:
        raise Refusal(f"{format_name} cannot hold the names of an enumeration")
    return np.dtype("f4" if dtype.char == "e" else f"{dtype.kind}{dtype.itemsize}")


def _require_bare(value: object) -> None:
    """Refuse what NumPy would strip from a value without a word."""
    # The first test saves the import of numpy.ma, which is slow.
    if hasattr(value, "mask") and isinstance(value, np.ma.MaskedArray):
        if np.ma.getmask(value).tobytes().strip(b"\0"):
            raise Refusal("some values are masked; fill them first")
    elif isinstance(value, list | tuple):
        for item in value:
            if not isinstance(item, int | float):
                _require_bare(item)


def _cells(value: object) -> Array:
    try:
        return np.array(value, dtype=object)
    except (ValueError, TypeError):
        raise Refusal("the rows differ in length") from None


def exact_array(value: object) -> Array:
    """`value` as an array, not copied if it is one."""
    _require_bare(value)
    if not isinstance(value, list | tuple | int):
        return np.asarray(value)
    try:
        array = np.asarray(value)
    except ValueError:
        raise Refusal("the rows differ in length") from None
    if array.dtype.kind not in "fcO" or not array.size:
        return array
    cells = _cells(value).ravel().tolist()
    whole = {at: int(cell) for at, cell in enumerate(cells) if isinstance(cell, int | np.integer)}
    if len(whole) == len(cells):
        for limits in np.iinfo("i8"), np.iinfo("u8"):
            if limits.min <= min(whole.values()) and max(whole.values()) <= limits.max:
                return np.array([*whole.values()], limits.dtype).reshape(array.shape)
        raise Refusal("no integer type of 64 bits holds it")
    if array.dtype.kind != "O" and any(int(array.flat[at].real) != n for at, n in whole.items()):
        raise Refusal("an integer among the floats would be rounded")
    return array


def exact_cast(array: Array, dtype: np.dtype[Any]) -> Array:
    """`array` in the type `dtype`, not copied if it has that type."""
    source = array.dtype
    if source == dtype:
        return array
    if np.can_cast(source, dtype, "equiv") or (
        source.kind == dtype.kind == "S" and source.itemsize <= dtype.itemsize
    ):
        return array.astype(dtype)
    if source.kind not in _KINDS or dtype.kind not in _KINDS:
        raise Refusal(f"cannot store values of the type {source} as {dtype}")
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", np.exceptions.ComplexWarning)
        cast = array.astype(dtype)
        back = cast.astype(source)
        changed = _differs(back.real, array.real) | _differs(back.imag, array.imag)
        changed |= _beyond(array, dtype) | _beyond(cast, source)
    if changed.any():
        raise Refusal(f"the value {array[changed].flat[0]} would change if stored as {dtype}")
    return cast


def _differs(left: Array, right: Array) -> Any:
    return (left != right) & ((left == left) | (right == right))


def _beyond(array: Array, dtype: np.dtype[Any]) -> Any:
    """Where a cast to integers wraps or saturates, which casting back can hide."""
    if dtype.kind not in "iu" or array.dtype.kind == "b":
        return False
    limits = np.iinfo(dtype)
    if array.dtype.kind in "iu":
        return (array < 0) if dtype.kind == "u" else False
    return (
        (array.real < np.array([limits.min], "f8")[0])
        | (array.real.astype("f8") >= float(limits.max + 1))
        | np.isinf(array)
    )
