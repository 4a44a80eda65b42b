"""NumPy's indexing, on an array of which only the selected part is read."""

import math
import operator
from collections.abc import Callable
from types import EllipsisType
from typing import Any, SupportsIndex

import numpy as np

from openpmd_runtime.formats.boxes import whole
from openpmd_runtime.formats.protocol import Array, Box

Index = Any
"""Whatever indexes a NumPy array."""
Key = SupportsIndex | slice | EllipsisType | tuple[Any, ...] | list[Any] | Array | None
"""The same, told apart from a name."""
ArrayIndex = Array | tuple[Array, ...]
PointIndex = SupportsIndex | tuple[SupportsIndex, ...]
"""Integers alone, which give a scalar if there is one for each axis. An array fits this too."""

BLOCK_ELEMENTS = 1 << 21


def select(read: Callable[[Box], Array], shape: tuple[int, ...], index: Index) -> Any:
    """`array[index]`. A bad index raises IndexError, TypeError or ValueError, as NumPy does."""
    if index is Ellipsis:
        return read(whole(shape))
    if index is Ellipsis:
        return read(whole(shape))
    box: list[slice] = []
    rest: list[Any] = []
    gather: tuple[int, Array] | None = None
    for item in _per_axis(shape, index):
        if item is None or item is Ellipsis:
            rest.append(item)
            continue
        axis = len(box)
        if isinstance(item, slice):
            points = range(*item.indices(shape[axis]))
            ahead = points if points.step > 0 else points[::-1]
            box.append(slice(ahead[0], ahead[-1] + 1, ahead.step) if ahead else slice(0, 0, 1))
            rest.append(slice(None, None, 1 if points.step > 0 else -1))
        elif isinstance(item, int):
            _check_bounds(item, item, axis, shape)
            box.append(slice(item % shape[axis], item % shape[axis] + 1, 1))
            rest.append(0)
        elif item.size == 0:
            box.append(slice(0, 0, 1))
            rest.append(item)
        else:
            _check_bounds(int(item.min()), int(item.max()), axis, shape)
            item = item.astype(np.int64) % shape[axis]
            box.append(slice(int(item.min()), int(item.max()) + 1, 1))
            if gather is None:
                wanted, where = np.unique(item, return_inverse=True)
                gather = axis, wanted
                rest.append(where.reshape(item.shape))
            else:
                rest.append(item - box[-1].start)
    return (_gathered(read, box, *gather) if gather else read(tuple(box)))[tuple(rest)]


def _per_axis(shape: tuple[int, ...], index: Index) -> list[Any]:
    """An int, a slice or an array of ints for each axis, with the Nones and an empty `...`."""
    items = [_plain(item) for item in (index if isinstance(index, tuple) else (index,))]
    dots = [n for n, item in enumerate(items) if item is Ellipsis]
    used = sum(
        item.ndim if _is_mask(item) else item is not None and item is not Ellipsis for item in items
    )
    if len(dots) > 1:
        raise IndexError("an index can have only one ...")
    if used > len(shape):
        raise IndexError(f"{used} indices are too many for {len(shape)} axes")
    at = dots[0] if dots else len(items)
    items[at:at] = [slice(None)] * (len(shape) - used)
    result: list[Any] = []
    axis = 0
    for item in items:
        if _is_mask(item):
            if item.shape != shape[axis : axis + item.ndim]:
                raise IndexError(f"a mask of shape {item.shape} does not fit axis {axis}")
            result += item.nonzero()
            axis += item.ndim
        else:
            result.append(item)
            axis += item is not None and item is not Ellipsis
    return result


def _plain(item: Any) -> Any:
    if item is None or item is Ellipsis or isinstance(item, slice):
        return item
    if not isinstance(item, bool):
        try:
            return operator.index(item)
        except TypeError:
            pass
    array = np.asarray(item)
    if array.ndim and array.size == 0 and array.dtype.kind != "b":
        return array.astype(np.int64)
    if array.ndim == 0 or array.dtype.kind not in "iub":
        raise IndexError("an index is an integer, a slice, ..., None, or an array of ints or bools")
    return array


def _is_mask(item: Any) -> bool:
    return isinstance(item, np.ndarray) and item.dtype.kind == "b"


def _check_bounds(lowest: int, highest: int, axis: int, shape: tuple[int, ...]) -> None:
    for position in (lowest, highest):
        if not -shape[axis] <= position < shape[axis]:
            raise IndexError(f"{position} is outside axis {axis}, of length {shape[axis]}")


def _gathered(read: Callable[[Box], Array], box: list[slice], axis: int, wanted: Array) -> Array:
    """Sorted positions along one axis, read a block at a time however far apart they are."""
    across = math.prod(len(range(s.start, s.stop, s.step)) for n, s in enumerate(box) if n != axis)
    span = max(1, BLOCK_ELEMENTS // max(1, across))
    joined, done = None, 0
    while done < len(wanted):
        near = wanted[done : np.searchsorted(wanted, wanted[done] + span)]
        box[axis] = slice(int(near[0]), int(near[-1]) + 1, 1)
        part: Array = read(tuple(box)).take(near - near[0], axis=axis)
        if len(near) == len(wanted):
            return part
        if joined is None:  # All at once, so that too much fails now and does not fill the memory.
            joined = np.empty(
                (*part.shape[:axis], len(wanted), *part.shape[axis + 1 :]), part.dtype
            )
        if type(part) is not np.ndarray:
            joined = np.ma.asarray(joined)
        joined[(slice(None),) * axis + (slice(done, done + len(near)),)] = part
        done += len(near)
    assert joined is not None
    return joined
