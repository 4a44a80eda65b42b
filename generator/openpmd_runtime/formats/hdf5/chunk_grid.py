"""How a dataset with few chunks is laid out: one node of an index, and the chunks that it lists."""

import math
import struct
from functools import lru_cache
from itertools import chain, product
from typing import NamedTuple

from openpmd_runtime.formats.boxes import Shape

_CHUNKS_IN_NODE = 64
_MAX_RANK = 16
"""`ChunkGrid.split` has twice the axes, of which NumPy 1 allows 32."""


class ChunkGrid(NamedTuple):
    starts: list[Shape]
    """Where each chunk starts, in the order of the index."""
    padded: Shape
    """The shape that the chunks cover, which can reach beyond the dataset."""
    split: Shape
    """The same, with each axis as two: which chunk, and where in that chunk."""
    order: Shape
    """The order of those axes in which the chunks lie one after the other."""
    entry: struct.Struct
    """In the index: a chunk's size, the filters that it skips, its start, a zero, its address."""
    node_size: int


@lru_cache(maxsize=256)
def chunk_grid(shape: Shape, chunks: Shape) -> ChunkGrid | None:
    """None if one node cannot list all chunks."""
    counts = [-(-length // step) for length, step in zip(shape, chunks, strict=True)]
    if (rank := len(shape)) > _MAX_RANK or math.prod(counts) > _CHUNKS_IN_NODE:
        return None
    pairs, entry = list(zip(counts, chunks, strict=True)), struct.Struct(f"<II{rank + 2}Q")
    return ChunkGrid(
        list(product(*(range(0, count * step, step) for count, step in pairs))),
        tuple(map(math.prod, pairs)),
        tuple(chain(*pairs)),
        (*range(0, 2 * rank, 2), *range(1, 2 * rank, 2)),
        entry,
        16 + (_CHUNKS_IN_NODE + 1) * entry.size,
    )
