"""Whether two attributes, or two arrays, hold the same values."""

import numpy as np

from openpmd_runtime.formats.protocol import Array, Attribute
from openpmd_runtime.tree.draft import Draft
from openpmd_runtime.writers.pipeline import parts_of


def is_same(one: Attribute, two: Attribute) -> bool:
    if (one.kind, one.shape) != (two.kind, two.shape):
        return False
    if one.array is None or two.array is None:
        return one.items == two.items
    return one is two or _are_equal(one.array, two.array)


def has_same_data(one: Draft, two: Draft) -> bool:
    """The arrays are compared a part at a time."""
    if (one.is_group, one.shape, one.dtype) != (two.is_group, two.shape, two.dtype):
        return False
    boxes = () if one.is_group or one.source is two.source else parts_of(one)
    return all(_are_equal(one.read(box), two.read(box)) for box in boxes)


def _are_equal(one: Array, two: Array) -> bool:
    if one.dtype.names and one.dtype == two.dtype:
        return all(_are_equal(one[name], two[name]) for name in one.dtype.names)
    if one.dtype.kind == two.dtype.kind == "O":  # Texts, or rows of any length.
        return all(map(np.array_equal, one.flat, two.flat))
    if one.dtype.kind != two.dtype.kind or (one.dtype.kind == "V" and one.dtype != two.dtype):
        return False
    return np.array_equal(one, two, equal_nan=one.dtype.kind in "fc")
