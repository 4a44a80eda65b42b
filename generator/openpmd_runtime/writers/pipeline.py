"""The one way into a file, for the typed writers, `example` and `convert` alike.

Each of them builds a draft of one iteration. The objects of the draft are staged in a sink, the
draft is judged as the file will hold it, and only then is the transaction committed.
"""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats.boxes import element_outside, slabs_in, start_of, whole
from openpmd_runtime.formats.protocol import Box, Store
from openpmd_runtime.formats.writing import Layout, Sink
from openpmd_runtime.tree.draft import Draft, DraftStore

PART_BYTES = 8 << 20
_OBJECT_BYTES = 1 << 10
"""What to allow for an element of variable length."""


def stage_array(
    sink: Sink,
    path: str,
    draft: Draft,
    layout: Layout | None = None,
    advance: Callable[[int], object] = lambda size: None,
) -> None:
    """Declare a dataset, and copy what it stores a part at a time. `advance` is told the bytes."""
    regions = _regions_to_copy(draft)
    stored = sink.dataset(path, draft.shape, draft.dtype, layout, regions)
    for box in parts_of(draft, regions, layout):
        block = draft.read(box)
        if type(block) is not np.ndarray and np.ma.is_masked(block):
            cause = "some integers are null, as they were never written; no copy can say that"
            raise ContentError(draft.file, draft.path, cause)
        sink.write(path, block, start_of(box))
        advance(block.nbytes)
    draft.dtype = stored


def stage(sink: Sink, path: str, draft: Draft) -> None:
    """Stage a group, or a dataset whose array is staged. Its attributes become the stored ones."""
    if draft.is_group:
        sink.group(path)
    if draft.attrs:
        draft.attrs.update(sink.attributes(path, draft.attrs))


def commit(sink: Sink, root: Draft, judge: Callable[[Store], object]) -> None:
    """Keep what is staged, unless `judge` raises. It is shown `root` as if that were the file."""
    judge(DraftStore(root.file, root))
    sink.commit()


def parts_of(
    draft: Draft, regions: Iterable[Box] | None = None, layout: Layout | None = None
) -> Iterator[Box]:
    """Boxes of bounded size that cover the regions of an array, or else all of it.

    They follow the chunks of the source, so that each is decoded once. A huge chunk is split,
    unless the layout shows that it is compressed.
    """
    item_bytes = _OBJECT_BYTES if draft.dtype.hasobject else max(draft.dtype.itemsize, 1)
    limit = max(1, PART_BYTES // item_bytes)
    if regions is None and 0 < math.prod(draft.shape) <= limit:
        yield whole(draft.shape)
        return
    chunks = None if 0 in draft.shape else draft.chunks
    if chunks and math.prod(chunks) > limit and layout in (None, Layout(chunks)):
        chunks = None
    for region in [whole(draft.shape)] if regions is None else regions:
        yield from slabs_in(region, limit, chunks)


def _regions_to_copy(draft: Draft) -> list[Box] | None:
    """None for all. What is left out reads as zero in the copy, so it must be zero here too."""
    if (regions := draft.written_regions()) is None:
        return None
    if (unwritten := element_outside(regions, draft.shape)) is None:
        return None
    fill = draft.read(unwritten)
    is_plain = type(fill) is np.ndarray and not fill.dtype.hasobject
    return regions if is_plain and not fill.tobytes().strip(b"\0") else None
