"""A transaction's data, kept on disk until the commit, for formats that are written in order."""

import math
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from io import FileIO
from pathlib import Path
from typing import Any

import numpy as np

from openpmd_runtime.formats.boxes import shape_of, slabs, start_of
from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.formats.writing.backend import Shape


def scratch_file(folder: Path) -> FileIO:
    """A file without a name, on the disk of the output, since /tmp may be small or in memory."""
    return tempfile.TemporaryFile(buffering=0, dir=folder, prefix=".openpmd-", suffix=".tmp")


def write_at(file: FileIO, position: int, data: bytes | memoryview) -> None:
    view = memoryview(data)
    file.seek(position)
    while view:
        view = view[file.write(view) :]


def read_at(file: FileIO, position: int, size: int) -> bytes:
    file.seek(position)
    data = b""
    while len(data) < size:
        if not (more := file.read(size - len(data))):
            raise OSError("a scratch file is shorter than what was written to it")
        data += more
    return data


@dataclass(frozen=True, slots=True)
class Spooled:
    """A dataset, and for each of its blocks the corners and the position in the spool."""

    shape: Shape
    dtype: np.dtype[Any]
    corners: list[tuple[Shape, Shape]] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)


class Spool:
    """Takes blocks in any order, and gives each dataset back in row-major order. Gaps are zero."""

    def __init__(self, folder: Path) -> None:
        self.datasets: dict[str, Spooled] = {}
        self._file = scratch_file(folder)
        self._end = 0

    def write(self, path: str, offset: Shape, block: Array) -> None:
        write_at(self._file, self._end, block.reshape(-1).view(np.uint8).data)
        end = tuple(map(sum, zip(offset, block.shape, strict=True)))
        self.datasets[path].corners.append((offset, end))
        self.datasets[path].positions.append(self._end)
        self._end += block.nbytes

    def read(self, path: str, limit: int) -> Iterator[tuple[Shape, Array]]:
        """The offset and the values of each stretch, of at most `limit` elements."""
        dataset = self.datasets[path]
        corners = np.array(dataset.corners, np.int64)
        for box in slabs(dataset.shape, limit):
            yield start_of(box), self._gather(dataset, corners, box)

    def stretch(self, path: str, box: Box) -> Array:
        dataset = self.datasets[path]
        return self._gather(dataset, np.array(dataset.corners, np.int64), box)

    def _gather(self, dataset: Spooled, corners: Array, box: Box) -> Array:
        start, slab = np.array(start_of(box), np.int64), np.zeros(shape_of(box), dataset.dtype)
        if not dataset.corners:
            return slab
        lows = np.maximum(corners[:, 0], start)
        highs = np.minimum(corners[:, 1], start + np.array(slab.shape, np.int64))
        for at in np.flatnonzero((lows < highs).all(axis=1)):
            # The part of a block within a stretch is itself one stretch of that block.
            skipped = 0
            for first, end, low in zip(*dataset.corners[at], lows[at].tolist(), strict=True):
                skipped = skipped * (end - first) + low - first
            shape = (highs[at] - lows[at]).tolist()
            position = dataset.positions[at] + skipped * slab.itemsize
            data = read_at(self._file, position, math.prod(shape) * slab.itemsize)
            place = tuple(map(slice, lows[at] - start, highs[at] - start))
            slab[place] = np.frombuffer(data, dataset.dtype).reshape(shape)
        return slab

    def clear(self) -> None:
        self.datasets = {}
        self._end = 0
        self._file.truncate(0)

    def close(self) -> None:
        self._file.close()
