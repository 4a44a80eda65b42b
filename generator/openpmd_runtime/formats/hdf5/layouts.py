"""From a `Layout` to the options with which h5py makes a dataset."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from openpmd_runtime.formats.boxes import Shape, shape_of
from openpmd_runtime.formats.protocol import Box
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing.protocol import Layout

_LARGEST_CHUNK = 1 << 18
_SMALLEST_CHUNK = 1 << 9
_FEW_CHUNKS = 1 << 10


def is_unfiltered(layout: Layout) -> bool:
    """Whether a layout asks for nothing but chunks of a given shape, at most."""
    is_compressed = layout.compression is not None or layout.compression_opts is not None
    return not (is_compressed or layout.shuffle or layout.fletcher32 or layout.chunks is True)


def chunk_shape(layout: Layout, shape: Shape) -> Shape | None:
    """The chunks that a layout names, cut down to a dataset's shape."""
    if not isinstance(chunks := layout.chunks, tuple) or not shape or 0 in shape:
        return None
    if len(chunks) != len(shape):
        raise Refusal(f"the chunks {chunks} do not have the axes of the shape {shape}")
    return tuple(map(min, chunks, shape))


def dataset_options(layout: Layout, shape: Shape, regions: Sequence[Box] | None) -> dict[str, Any]:
    """With regions the dataset is chunked, so that only the chunks that are written take space."""
    if not shape or 0 in shape:
        return {}
    chunks, compression = chunk_shape(layout, shape) or layout.chunks, layout.compression
    if regions is not None and not isinstance(chunks, tuple):
        chunks = _chunks_for(regions, shape)
    options = {
        "chunks": chunks,
        "compression": compression,
        "compression_opts": layout.compression_opts,
        "shuffle": layout.shuffle,
        "fletcher32": layout.fletcher32,
    }
    if isinstance(compression, Mapping):
        options.update(compression)
    return options


def _chunks_for(regions: Sequence[Box], shape: Shape) -> Shape:
    """Chunks whose borders include those of the regions, unless they would be tiny and many."""
    chunks = []
    for axis, length in enumerate(shape):
        borders = {at for box in regions for at in (box[axis].start, box[axis].stop)}
        chunks.append(math.gcd(*borders - {length}) or length)
    sizes = sorted(map(shape_of, regions), key=math.prod)
    size, stored = math.prod(chunks), sum(map(math.prod, sizes))
    if size < _SMALLEST_CHUNK and stored > size * _FEW_CHUNKS:
        chunks = [max(1, length) for length in sizes[len(sizes) // 2]]
    while math.prod(chunks) > _LARGEST_CHUNK:
        axis = chunks.index(longest := max(chunks))
        parts = next((n for n in (2, 3, 5, 7) if longest % n == 0), 2)
        chunks[axis] = -(-longest // parts)
    return tuple(chunks)
