"""Reading part of an array out of the blocks in which it was written."""

import math
import os
from collections.abc import Sequence
from io import FileIO
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.adios.codecs import ForeignOperator, unpack
from openpmd_runtime.formats.adios.contents import DAMAGE, Block, Shape
from openpmd_runtime.formats.adios.index import Index, read_at
from openpmd_runtime.formats.adios.library import Request, unpack_by_library
from openpmd_runtime.formats.attributes import box_shape
from openpmd_runtime.formats.boxes import box_at, disjoint, joined, shape_of
from openpmd_runtime.formats.protocol import Array, Box

_STRETCH_BYTES = 1 << 20
"""The most that is read at once in order to pick a part of it."""
_GAP_BYTES = 32 << 10
"""A longer gap is skipped rather than read."""
_FEW_BLOCKS = 16

_unpacked: dict[tuple[object, Block], Array] = {}
"""The last block that was unpacked for only a part of it. The next read often wants the rest."""


class Layer(NamedTuple):
    """The blocks that one step adds to an array."""

    occurrence: int
    """The number of earlier steps that hold the variable."""
    blocks: Sequence[Block]


class BlockArray:
    """An array whose blocks are laid over each other in order. What none of them covers is zero."""

    def __init__(
        self, index: Index, path: str, name: str, shape: Shape, layers: Sequence[Layer]
    ) -> None:
        self._index = index
        self._path = path
        self._name = name
        self._shape = shape
        self._blocks = [block for layer in layers for block in layer.blocks]
        self._occurrences = [layer.occurrence for layer in layers for _ in layer.blocks]
        self._corners: Array | None = None

    def chunks(self) -> Shape | None:
        """The shape of the blocks, if there are several on a regular grid."""
        if len(self._blocks) < 2:
            return None
        corners = self._all_corners()
        counts = (corners[:, 1] - corners[:, 0]).max(axis=0)
        return None if (corners[:, 0] % counts).any() else tuple(counts.tolist())

    def regions(self) -> list[Box] | None:
        """The union of the blocks as few disjoint boxes, or None if it is the whole array."""
        for block in self._blocks:
            if block.shape == self._shape and not any(block.start):
                return None
        boxes = disjoint(joined(box_at(b.start, b.shape) for b in self._blocks), self._shape)
        is_whole = sum(math.prod(shape_of(box)) for box in boxes) == math.prod(self._shape)
        return None if is_whole else boxes

    def read(self, box: Box, dtype: np.dtype[Any]) -> Array:
        array = np.zeros(box_shape(box), dtype)
        try:
            if left := self._fill(array, box):
                self._index.check_unchanged()
                unpack_by_library(self._index, self._name, left)
        finally:
            # Afterwards, so that a change in the middle of the read is noticed too.
            self._index.check_unchanged()
        return array

    def _fill(self, array: Array, box: Box) -> list[Request]:
        """Read the blocks that a selection meets. Returns those that only ADIOS2 can unpack."""
        left, stream, subfile = [], None, 0
        try:
            for at in self._near(box):
                block = self._blocks[at]
                if (cut := _cut(box, block)) is None:
                    continue
                inner, target = cut[0], array[cut[1] or ...]
                if block.value:
                    target[...] = np.frombuffer(block.value, array.dtype)[0]
                    continue
                if stream is None or block.subfile != subfile:
                    if stream is not None:  # There may be more subfiles than can be open at once.
                        stream.close()
                    stream, subfile = self._index.open(_subfile(block)), block.subfile
                try:
                    self._read_block(stream, block, inner, target)
                except ForeignOperator as operator:
                    left.append(Request(str(operator), self._occurrences[at], block, inner, target))
        finally:
            if stream is not None:
                stream.close()
        return left

    def _all_corners(self) -> Array:
        if self._corners is None:
            self._corners = corners_of(self._blocks)
        return self._corners

    def _near(self, box: Box) -> Sequence[int]:
        if len(self._blocks) <= _FEW_BLOCKS:
            return range(len(self._blocks))
        corners = self._all_corners()
        low, high = [axis.start for axis in box], [axis.stop for axis in box]
        meets = ((corners[:, 0] < high) & (corners[:, 1] > low)).all(axis=1)
        found: list[int] = np.flatnonzero(meets).tolist()
        return found

    def _read_block(self, stream: FileIO, block: Block, inner: Box, target: Array) -> None:
        try:
            if block.packed_size:
                target[...] = self._values(stream, block, target)[inner]
                return
            if target.shape == block.shape and target.flags.c_contiguous:
                return _read_into(stream, block.position, target)
            strides, first = [], block.position
            for axis, extent in enumerate(block.shape, 1):
                stride = math.prod(block.shape[axis:]) * target.itemsize
                first += inner[axis - 1].start * stride
                strides.append(stride * min(inner[axis - 1].step, extent))
            _read_strided(stream, first, strides, target)
        except (EOFError, OverflowError):
            cause = f"{_subfile(block)} is truncated, or is still being written"
            raise StorageError(self._index.file, self._path, cause) from None
        except OSError as error:
            raise self._index.unreadable(_subfile(block), error) from None

    def _values(self, stream: FileIO, block: Block, target: Array) -> Array:
        """All the values of a compressed block."""
        index, dtype = self._index, target.dtype
        if (values := _unpacked.get((index, block))) is not None:
            return values
        if block.position + block.packed_size > os.fstat(stream.fileno()).st_size:
            raise EOFError
        packed = read_at(stream, block.position, block.packed_size)
        _unpacked.clear()
        try:
            values = unpack(packed, block.shape, dtype, index.library_version, index.file)
        except DAMAGE:
            cause = f"a compressed block in {_subfile(block)} is damaged"
            raise StorageError(index.file, self._path, cause) from None
        if target.size < values.size:
            _unpacked[index, block] = values
        return values


def forget_unpacked(index: Index) -> None:
    """Free the block that is kept for the next read, if it is of this folder."""
    if any(owner is index for owner, _ in list(_unpacked)):
        _unpacked.clear()


def corners_of(blocks: Sequence[Block]) -> Array:
    """For each block, its first index and the index after its last."""
    return np.array([block[:2] for block in blocks], np.int64).cumsum(axis=1)


def overlap(old: Array, new: Array) -> bool:
    """Whether two sets of blocks, given by their corners, share an element."""
    near = old[((old[:, 0] < new[:, 1].max(axis=0)) & (old[:, 1] > new[:, 0].min(axis=0))).all(1)]
    return any(((new[:, 0] < high) & (new[:, 1] > low)).all(axis=1).any() for low, high in near)


def _subfile(block: Block) -> str:
    return f"data.{block.subfile}"


def _cut(box: Box, block: Block) -> tuple[Box, Box] | None:
    """What a selection takes from a block, and where in the result that goes."""
    inner, outer = [], []
    for axis, start, count in zip(box, block.start, block.shape, strict=True):
        first = max(0, -((axis.start - start) // axis.step))
        stop = -((axis.start - min(axis.stop, start + count)) // axis.step)
        if first >= stop:
            return None
        low = axis.start + first * axis.step - start
        inner.append(slice(low, low + (stop - first - 1) * axis.step + 1, axis.step))
        outer.append(slice(first, stop))
    return tuple(inner), tuple(outer)


def _read_strided(stream: FileIO, first: int, strides: Sequence[int], target: Array) -> None:
    """Fill `target` with the elements that lie these many bytes apart, with little memory."""
    lengths = [(extent - 1) * step for extent, step in zip(target.shape, strides, strict=True)]
    span = sum(lengths) + target.itemsize
    if span == target.nbytes and target.flags.c_contiguous:
        return _read_into(stream, first, target)
    axis = next(at for at, length in enumerate(lengths) if length)
    if span <= _STRETCH_BYTES and strides[axis] - (span - lengths[axis]) <= _GAP_BYTES:
        _read_into(stream, first, stretch := np.empty(span, np.uint8))
        target[...] = np.ndarray(target.shape, target.dtype, stretch, 0, strides)
        return
    half, before = target.shape[axis] // 2, (slice(None),) * axis
    _read_strided(stream, first, strides, target[(*before, slice(half))])
    rest = target[(*before, slice(half, None))]
    _read_strided(stream, first + half * strides[axis], strides, rest)


def _read_into(stream: FileIO, position: int, array: Array) -> None:
    if position >= 2**62:
        raise EOFError
    stream.seek(position)
    target = array.reshape(-1).view(np.uint8)
    if len(target) <= _STRETCH_BYTES or not 0 < (target.ctypes.data - position) % 4096 < 32:
        return _read_all(stream, target)
    # Some AMD processors copy three times slower to a place just after that of the source within a
    # page. A large NumPy array starts 16 bytes into a page, and BP5 starts blocks on one.
    room = np.empty(_STRETCH_BYTES + 4096, np.uint8)
    detour = room[(position - room.ctypes.data) % 4096 :][:_STRETCH_BYTES]
    for start in range(0, len(target), _STRETCH_BYTES):
        part = target[start : start + _STRETCH_BYTES]
        _read_all(stream, detour[: len(part)])
        part[:] = detour[: len(part)]


def _read_all(stream: FileIO, target: Array) -> None:
    rest = target.data
    while rest:
        if not (count := stream.readinto(rest)):
            raise EOFError
        rest = rest[count:]
