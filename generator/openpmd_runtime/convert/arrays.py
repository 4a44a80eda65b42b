"""Going through arrays in bounded memory."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from openpmd_runtime.convert.draft import Draft, are_equal
from openpmd_runtime.convert.fitting import KIND
from openpmd_runtime.convert.ledger import Ledger
from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats.boxes import slabs, start_of
from openpmd_runtime.formats.hdf5.origins import has_null_dataspace, layout_of
from openpmd_runtime.formats.protocol import Box, Node
from openpmd_runtime.formats.writing import Layout, Sink

_SLAB_BYTES = 8 << 20
_OBJECT_BYTES = 1 << 10
"""What to allow for an element of variable length."""


def declare(draft: Draft, sink: Sink, path: str, ledger: Ledger) -> Draft:
    """The dataset as the sink will store it."""
    source, layout = draft.data or draft, Layout()
    if sink.format == "hdf5":
        layout, replaced = layout_of(source)
        for code in replaced:
            text = f"The filter {code} may be lossy, so a lossless one is used in its place."
            ledger.note(KIND, draft, text)
    if has_null_dataspace(source):
        ledger.note(KIND, draft, "A null dataspace is now an array of length 0.")
    stored = sink.dataset(path, draft.shape, draft.dtype, layout)
    if stored.name != source.dtype.name:
        ledger.note(KIND, draft, f"The data was {source.dtype.name}, and is now {stored.name}.")
    return replace(draft, dtype=stored)


def copy_data(draft: Draft, sink: Sink, path: str, advance: Callable[[int], object]) -> None:
    for box in _boxes(draft.data or draft):
        block = draft.read(box)
        if np.ma.is_masked(block):
            cause = "some integers are null, as they were never written; no copy can say that"
            raise ContentError(draft.file, draft.path, cause)
        sink.write(path, block, start_of(box))
        advance(block.nbytes)


def has_same_data(one: Draft, two: Draft) -> bool:
    if (one.is_group, one.shape, one.dtype) != (two.is_group, two.shape, two.dtype):
        return False
    boxes = () if one.data is None or one.data is two.data else _boxes(one.data)
    return all(are_equal(one.read(box), two.read(box)) for box in boxes)


def size_of(node: Node) -> int:
    """The bytes in all arrays at and below a node."""
    if not node.is_group:
        return math.prod(node.shape) * node.dtype.itemsize
    return sum(size_of(child) for name in node.children() if (child := node.child(name)))


def _boxes(node: Node) -> Iterator[Box]:
    """Whole chunks, so that each is decoded once, unless a huge one can be read in parts."""
    limit = _SLAB_BYTES // (_OBJECT_BYTES if node.dtype.hasobject else max(node.dtype.itemsize, 1))
    chunks = None if 0 in node.shape else node.chunks
    if chunks and math.prod(chunks) > limit and not _is_filtered(node):
        chunks = None
    return slabs(node.shape, max(limit, 1), chunks)


def _is_filtered(node: Node) -> bool:
    layout = layout_of(node)[0]
    return layout != Layout(layout.chunks)
