"""Arithmetic on boxes of an array."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from openpmd_runtime.formats.protocol import Box
from openpmd_runtime.formats.writing.backend import Shape


def slabs(shape: Shape, limit: int, chunks: Shape | None = None) -> Iterator[Box]:
    """Cut an array into boxes of at most `limit` elements, or else of one chunk.

    Without chunks, each box is one stretch of the array in row-major order.
    """
    if 0 in shape:
        return
    size = [min(pair) for pair in zip(chunks or (1,) * len(shape), shape, strict=True)]
    for axis in reversed(range(len(shape))):
        size[axis] = min(shape[axis], size[axis] * max(1, limit // math.prod(size)))
        if size[axis] < shape[axis]:
            break
    cuts = [
        [slice(start, min(start + step, extent), 1) for start in range(0, extent, step)]
        for extent, step in zip(shape, size, strict=True)
    ]
    yield from itertools.product(*cuts)


def start_of(box: Box) -> Shape:
    return tuple(part.start for part in box)


def shape_of(box: Box) -> Shape:
    return tuple(part.stop - part.start for part in box)


class Holes:
    """The parts of an array that are not written yet, as disjoint boxes."""

    def __init__(self, shape: Shape) -> None:
        whole = np.array([[(0,) * len(shape), shape]], np.int64)
        self._corners = whole[:0] if 0 in shape else whole

    def fill(self, offset: Shape, shape: Shape) -> None:
        if 0 in shape:
            return
        low = np.array(offset, np.int64)
        high = low + np.array(shape, np.int64)
        hit = ((self._corners[:, 0] < high) & (low < self._corners[:, 1])).all(axis=1)
        kept, rest = [self._corners[~hit]], self._corners[hit]
        for axis in range(len(shape)):
            before = rest[rest[:, 0, axis] < low[axis]]
            after = rest[rest[:, 1, axis] > high[axis]]
            before[:, 1, axis], after[:, 0, axis] = low[axis], high[axis]
            kept += [before, after]
            rest[:, :, axis] = rest[:, :, axis].clip(low[axis], high[axis])
        self._corners = np.concatenate(kept)

    def first(self) -> str | None:
        """One hole, written as an index, or None if all is written."""
        if not len(self._corners):
            return None
        return f"[{', '.join(f'{low}:{high}' for low, high in self._corners[0].T) or '()'}]"
