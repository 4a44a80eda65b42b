"""Arithmetic on boxes of an array: cutting them up, joining them, and finding what they leave."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from openpmd_runtime.formats.protocol import Array, Box

MOST_CHUNKS = 2048
"""HDF5 takes some kilobytes of memory for each chunk that one read touches."""
OVERSIZE = 4
"""A chunk is decompressed whole for each read, so one of up to this many slabs is not split."""

Shape = tuple[int, ...]


def box_at(start: Iterable[int], shape: Iterable[int]) -> Box:
    return tuple([slice(at, at + length, 1) for at, length in zip(start, shape, strict=True)])


def whole(shape: Shape) -> Box:
    return tuple([slice(0, length, 1) for length in shape])


def start_of(box: Box) -> Shape:
    return tuple([part.start for part in box])


def shape_of(box: Box) -> Shape:
    return tuple([part.stop - part.start for part in box])


def slab_shape(shape: Shape, limit: int, chunks: Shape | None = None) -> Shape:
    """Whole chunks, joined along the fastest axes first, up to about `limit` elements."""
    shape = tuple(max(1, length) for length in shape)
    if not chunks:
        return _grown((1,) * len(shape), shape, limit)
    unit = tuple(map(min, chunks, shape))
    if math.prod(unit) > OVERSIZE * limit:
        return _grown((1,) * len(shape), unit, OVERSIZE * limit)
    return _grown(unit, shape, min(limit, MOST_CHUNKS * math.prod(unit)))


def slabs(shape: Shape, limit: int, chunks: Shape | None = None) -> Iterator[Box]:
    """Boxes of `slab_shape` that cover an array, in row-major order. An empty array has none.

    Without chunks, each box is one stretch of the array, of at most `limit` elements.
    """
    return slabs_in(whole(shape), limit, chunks)


def slabs_in(region: Box, limit: int, chunks: Shape | None = None) -> Iterator[Box]:
    """The same for one box of an array."""
    shape = shape_of(region)
    if not (size := math.prod(shape)):
        return iter(())
    if size <= (min(limit, MOST_CHUNKS) if chunks else limit):
        return iter((region,))
    return _cut(region, slab_shape(shape, limit, chunks))


def _grown(unit: Shape, shape: Shape, limit: int) -> Shape:
    slab = list(unit)
    for axis in reversed(range(len(shape))):
        slab[axis] = min(shape[axis], slab[axis] * max(1, limit // math.prod(slab)))
    return tuple(slab)


def _cut(region: Box, slab: Shape) -> Iterator[Box]:
    if not region:
        yield ()
        return
    for start in range(region[0].start, region[0].stop, slab[0]):
        first = slice(start, min(start + slab[0], region[0].stop), 1)
        yield from ((first, *rest) for rest in _cut(region[1:], slab[1:]))


def joined(boxes: Iterable[Box]) -> list[Box]:
    """Disjoint boxes in row-major order, after merging those that share a whole face."""
    spans = [tuple([(part.start, part.stop) for part in box]) for box in boxes]
    for axis in reversed(range(len(spans[0]) if spans else 0)):
        rows = sorted((box[:axis], box[axis + 1 :], box[axis]) for box in spans)
        merged = rows[:1]
        for before, after, (start, stop) in rows[1:]:
            last = merged[-1]
            if last[2][1] == start and last[:2] == (before, after):
                merged[-1] = before, after, (last[2][0], stop)
            else:
                merged.append((before, after, (start, stop)))
        spans = [(*before, span, *after) for before, after, span in merged]
    boxes = (tuple([slice(start, stop, 1) for start, stop in box]) for box in spans)
    return sorted(boxes, key=start_of)


def disjoint(boxes: Iterable[Box], shape: Shape) -> list[Box]:
    """Disjoint boxes that cover the same elements of an array as boxes that may overlap."""
    holes = Holes(shape)
    return joined([new for box in boxes for new in holes.take(box)])


def boxes_where(flags: Array) -> list[Box]:
    """Disjoint boxes that cover the true elements of an array with at least one axis."""
    edges = np.argwhere(np.diff(flags, prepend=False, append=False)).tolist()
    return joined(
        (*(slice(at, at + 1, 1) for at in start[:-1]), slice(start[-1], stop[-1], 1))
        for start, stop in zip(edges[::2], edges[1::2], strict=True)
    )


def outside(regions: Iterable[Box], box: Box) -> Array:
    """For each element that a box selects, whether none of the regions holds it."""
    axes = [range(part.start, part.stop, part.step) for part in box]
    flags = np.ones([len(axis) for axis in axes], bool)

    def before(axis: range, end: int) -> int:
        return len(range(axis.start, end, axis.step))

    for region in regions:
        pairs = zip(axes, region, strict=True)
        flags[tuple(slice(before(a, r.start), before(a, r.stop)) for a, r in pairs)] = False
    return flags


def element_outside(regions: Iterable[Box], shape: Shape) -> Box | None:
    """One element of an array that none of some disjoint regions holds, if there is one."""
    regions, found = list(regions), list[int]()
    for axis, length in enumerate(shape):
        # Go along this axis to the first cross-section that the regions do not fill.
        changes = {0: 0}
        for region in regions:
            area, part = math.prod(shape_of(region[axis + 1 :])), region[axis]
            changes[part.start] = changes.get(part.start, 0) + area
            changes[part.stop] = changes.get(part.stop, 0) - area
        lacking = math.prod(shape[axis + 1 :])
        for at in sorted(changes):
            if (lacking := lacking - changes[at]) and at < length:
                break
        else:
            return None
        found.append(at)
        regions = [region for region in regions if region[axis].start <= at < region[axis].stop]
    return None if regions else box_at(found, [1] * len(shape))


class Holes:
    """The parts of an array that are not written yet, as disjoint boxes."""

    def __init__(self, shape: Shape) -> None:
        corners = np.array([[(0,) * len(shape), shape]], np.int64)
        self._corners = corners[:0] if 0 in shape else corners

    def fill(self, offset: Shape, shape: Shape) -> None:
        self._remove(offset, shape)

    def take(self, box: Box) -> list[Box]:
        """Fill a box, and return the parts of it that were not filled before."""
        return _boxes(self._remove(start_of(box), shape_of(box)))

    def boxes(self) -> list[Box]:
        return _boxes(self._corners)

    def first(self) -> str | None:
        """One hole, written as an index, or None if all is written."""
        if not len(self._corners):
            return None
        return f"[{', '.join(f'{low}:{high}' for low, high in self._corners[0].T) or '()'}]"

    def _remove(self, offset: Shape, shape: Shape) -> Array:
        if 0 in shape:
            return self._corners[:0]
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
        removed: Array = rest
        return removed


def _boxes(corners: Array) -> list[Box]:
    return [
        tuple(slice(start, stop, 1) for start, stop in zip(low, high, strict=True))
        for low, high in corners.tolist()
    ]
