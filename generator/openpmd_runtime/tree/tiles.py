"""Cutting an array into parts that follow the blocks in which it is stored."""

import math
from collections.abc import Iterator

from openpmd_runtime.formats.protocol import Box

MOST_CHUNKS = 2048
"""HDF5 takes some kilobytes of memory for each chunk that one read touches."""
OVERSIZE = 4
"""A chunk is decompressed whole for each read, so one of up to this many tiles is not split."""

Shape = tuple[int, ...]


def tile_shape(shape: Shape, chunks: Shape | None, most: int) -> Shape:
    """Whole chunks, joined along the fastest axes first, up to about `most` elements."""
    shape = tuple(max(1, length) for length in shape)
    if not chunks:
        return _grown((1,) * len(shape), shape, most)
    unit = tuple(map(min, chunks, shape))
    if math.prod(unit) > OVERSIZE * most:
        return _grown((1,) * len(shape), unit, OVERSIZE * most)
    return _grown(unit, shape, min(most, MOST_CHUNKS * math.prod(unit)))


def tiles(shape: Shape, chunks: Shape | None, most: int) -> Iterator[Box]:
    """Boxes of `tile_shape` that cover an array. An empty array has none."""
    if math.prod(shape):
        yield from _boxes(shape, tile_shape(shape, chunks, most))


def _grown(unit: Shape, shape: Shape, most: int) -> Shape:
    tile = list(unit)
    for axis in reversed(range(len(shape))):
        tile[axis] = min(shape[axis], tile[axis] * max(1, most // math.prod(tile)))
    return tuple(tile)


def _boxes(shape: Shape, tile: Shape) -> Iterator[Box]:
    if not shape:
        yield ()
        return
    for start in range(0, shape[0], tile[0]):
        first = slice(start, min(start + tile[0], shape[0]), 1)
        yield from ((first, *rest) for rest in _boxes(shape[1:], tile[1:]))
