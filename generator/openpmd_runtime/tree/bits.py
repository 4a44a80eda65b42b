"""Unsigned integers that pack several fields, split and joined for whole arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from openpmd_runtime.errors import UsageError

Words = np.ndarray[Any, np.dtype[np.uint64]]
Integers = Any
"""An integer, or an array or nested sequence of them."""

MIXER = np.uint64(0x9E3779B97F4A7C15)
"""For hashing: no two words have one product with it, and all their bits reach its top."""


def unpack(packed: Any, widths: Sequence[int]) -> list[Words]:
    """The fields of each word, from the top down."""
    shift = sum(widths)
    words, fields = exact_unsigned(packed, shift, "the value to decode"), []
    for width in widths:
        shift -= width
        fields.append((words >> np.uint64(shift)) & np.uint64((1 << width) - 1))
    return fields


def pack(*fields: tuple[str, Integers, int]) -> Words:
    """One word for each set of fields, given by name, values and width from the top down."""
    shift, parts = sum(width for _, _, width in fields), {}
    for name, values, width in fields:
        shift -= width
        parts[name] = exact_unsigned(values, width, name) << np.uint64(shift)
    try:
        words: Words = np.bitwise_or.reduce(np.broadcast_arrays(*parts.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {part.shape}" for name, part in parts.items())
        raise UsageError(f"the fields differ in shape: {shapes}") from None
    return words


def exact_unsigned(values: Any, width: int, name: str) -> Words:
    """Integers as uint64. Floats are refused, since they may have lost digits already."""
    array = exact_integers(values, name)
    if array.size:
        for extreme in (int(array.min()), int(array.max())):
            if not 0 <= extreme < 1 << width:
                limit = (1 << width) - 1
                raise UsageError(f"{name} is {extreme}; {width} bits hold 0 to {limit}")
    return array.astype(np.uint64, copy=False)


def exact_integers(values: Any, name: str) -> np.ndarray[Any, np.dtype[Any]]:
    """An array of an integer type, or of Python ints."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise UsageError(f"{name} has masked entries")
    # NumPy would turn a list of small and very large ints into floats.
    array = np.asarray(values, dtype=None if hasattr(values, "__array__") else object)
    if array.dtype.kind in "iu" or array.size == 0:
        return array if array.dtype.kind in "iu" else array.astype(np.uint64)
    items = array.ravel().tolist() if array.dtype.kind == "O" else [array.flat[0]]
    for item in items:
        if isinstance(item, bool) or not isinstance(item, int | np.integer):
            raise UsageError(f"{name} must be exact integers, not {type(item).__name__}")
    return np.array(list(map(int, items)), dtype=object).reshape(array.shape)
