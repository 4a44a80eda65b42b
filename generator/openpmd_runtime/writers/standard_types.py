"""From ordinary Python and NumPy values to the exact types of the standard."""

import marshal
from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from openpmd_runtime.formats.attributes import memory_of
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.exact import exact_cast, from_numbers
from openpmd_runtime.formats.protocol import Array, Attribute
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing import attribute_from
from openpmd_runtime.readers.parsed import Part
from openpmd_runtime.validation.types import has_type, kind_of

Whole = int | np.integer[Any]
Real = float | np.floating[Any] | np.integer[Any]
Integers = Sequence[Whole] | np.ndarray[Any, Any]
Reals = Sequence[Real] | np.ndarray[Any, Any]
Complexes = Sequence[complex | np.number[Any]] | np.ndarray[Any, Any]
# Not a Sequence, which a single text would pass for.
Texts = list[str] | tuple[str, ...] | np.ndarray[Any, np.dtype[np.str_]]

TypeLists = tuple[tuple[str, ...], ...]
"""Lists of the standard's types. Each list that is not empty must have the stored type."""

_WHOLE = "i8 u8 i4 u4 i2 u2 i1 u1"
_PREFERRED = {
    **dict.fromkeys("iub", f"{_WHOLE} f8 f4 f2 c16 c8 ?"),
    "f": f"f8 c16 f4 c8 f2 {_WHOLE}",
    "c": f"c16 c8 f8 f4 f2 {_WHOLE}",
}


_PLAIN = frozenset((str, int, float, bool))
_MOST_REMEMBERED_ITEMS = 64
_TYPED = BoundedCache[Attribute](1 << 19)


def stored_type(given: np.dtype[Any], lists: TypeLists) -> np.dtype[Any]:
    """`given` if every list allows it, or if nothing would do; else the nearest that they allow."""
    if not given.isnative:  # openPMD-api skips what has the other byte order.
        given = given.newbyteorder("=")
    other = _allowed_instead(given, lists)
    return given if other is None else other


def typed_attribute(value: object, lists: TypeLists) -> Attribute:
    """What is not a number stays as it is, for the checks to judge. Raises `Refusal`.

    Equal values mostly give the same object, so that later stages can tell that they recur.
    """
    if (spelling := _spelling(value)) is None:
        return _typed(value, lists)
    if (found := _TYPED.get((spelling, lists))) is None:
        _TYPED.put((spelling, lists), found := _typed(value, lists), memory_of(found))
    return found


@lru_cache(maxsize=256)
def _allowed_instead(given: np.dtype[Any], lists: TypeLists) -> np.dtype[Any] | None:
    narrow = ["c8"] if given.char in "ef" else []
    for each in (given, *map(np.dtype, (*narrow, *_PREFERRED.get(given.kind, "").split()))):
        if all(has_type(*kind_of(each), types) for types in lists if types):
            return None if each is given else each
    return None


def _spelling(value: Any) -> Hashable | None:
    """A key that tells 1 from 1.0 and 0.0 from -0.0. None unless the value is small and plain."""
    kind = type(value)
    if kind is list or kind is tuple:
        is_plain = len(value) <= _MOST_REMEMBERED_ITEMS and _PLAIN.issuperset(map(type, value))
        return marshal.dumps(value, 2) if is_plain else None
    if kind in _PLAIN:
        return marshal.dumps(value, 2)
    is_numpy = kind is np.ndarray or isinstance(value, np.number)
    if is_numpy and value.dtype.kind in "fiu" and value.size <= _MOST_REMEMBERED_ITEMS:
        return None if value.dtype.metadata else (value.dtype, value.shape, value.tobytes())
    return None


def _typed(value: object, lists: TypeLists) -> Attribute:
    require_plain(value)
    found = attribute_from(_as_text(value))
    if found.array is None or (dtype := stored_type(found.array.dtype, lists)) == found.array.dtype:
        return found
    if dtype.kind in "fc" and _is_decimal(value):
        return from_numbers(_rounded(found.array, dtype))
    return from_numbers(exact_cast(found.array, dtype))


def require_plain(value: object) -> None:
    """NumPy would drop the unit of a quantity of Astropy, unyt or Pint, and so change it."""
    if hasattr(type(value), "to") and (hasattr(value, "unit") or hasattr(value, "units")):
        raise Refusal("this has a unit, which would be lost; give plain numbers")


def _as_text(value: object) -> object:
    """A parsed text is stored as that text, alone or in a list."""
    if isinstance(value, list | tuple) and any(isinstance(item, Part) for item in value):
        return [item.text if isinstance(item, Part) else item for item in value]
    return value.text if isinstance(value, Part) else value


def _is_decimal(value: object) -> bool:
    """Python has one width of float, so to write 0.1 says nothing of the width that is meant."""
    if isinstance(value, list | tuple):
        return any(map(_is_decimal, value))
    return type(value) in (float, complex)


def _rounded(array: Array, dtype: np.dtype[Any]) -> Array:
    if array.dtype.kind == "c" and dtype.kind == "f":
        array = exact_cast(array, np.dtype("f8"))
    with np.errstate(all="ignore"):
        near = array.astype(dtype)
        is_kept = np.isclose(near, array, rtol=np.finfo(dtype).eps, atol=0, equal_nan=True)
    if not is_kept.all():
        raise Refusal(f"the value {array[~is_kept].flat[0]} is out of the range of {dtype}")
    return near
