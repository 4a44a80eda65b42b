"""The arrays of a step that is not committed yet: small ones in memory, the others on disk."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.formats.boxes import box_at, shape_of
from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.formats.writing.backend import Shape
from openpmd_runtime.formats.writing.spool import Spool, Spooled


class Dataset(NamedTuple):
    shape: Shape
    dtype: np.dtype[Any]
    values: Array | None = None
    """All of a dataset that is kept in memory."""
    parts: list[Shape] | None = None
    """For a dataset that is written only in part: where each of its blocks starts."""


class Pending:
    def __init__(self, scratch_folder: Path, block_bytes: int) -> None:
        """`block_bytes` bounds what is kept in memory, and the size of a block."""
        self._block_bytes = block_bytes
        self.datasets: dict[str, Dataset] = {}
        self._scratch_folder = scratch_folder
        self._spool: Spool | None = None
        self._bytes_in_memory = 0

    @property
    def is_in_memory(self) -> bool:
        return self._spool is None

    def declare(self, path: str, shape: Shape, dtype: np.dtype[Any], is_partial: bool) -> None:
        size = math.prod(shape) * dtype.itemsize
        if is_partial:
            self.datasets[path] = Dataset(shape, dtype, parts=[])
        elif self._bytes_in_memory + size <= self._block_bytes:
            self._bytes_in_memory += size
            self.datasets[path] = Dataset(shape, dtype, np.empty(shape if size else 0, dtype))
        else:
            self._disk().datasets[path] = Spooled(shape, dtype)
            self.datasets[path] = Dataset(shape, dtype)

    def write(self, path: str, offset: Shape, block: Array) -> None:
        shape, dtype, values, parts = self.datasets[path]
        if not block.size:
            return
        if values is not None:
            values[... if block.shape == shape else box_at(offset, block.shape)] = block
        elif parts is None:
            self._disk().write(path, offset, block)
        else:
            key = _key(path, len(parts))
            self._disk().datasets[key] = Spooled(block.shape, dtype)
            self._disk().write(key, (0,) * block.ndim, block)
            parts.append(offset)

    def stretch(self, path: str, box: Box) -> Array:
        _, dtype, values, parts = self.datasets[path]
        if values is not None:
            return np.array(values[box]) if values.size else np.empty(shape_of(box), dtype)
        if parts is None:
            return self._disk().stretch(path, box)
        found = np.zeros(shape_of(box), dtype)
        for offset, block in self.blocks(path):
            inner = tuple(
                slice(max(0, axis.start - at), max(0, axis.stop - at))
                for axis, at in zip(box, offset, strict=True)
            )
            start = [max(0, at - axis.start) for axis, at in zip(box, offset, strict=True)]
            found[box_at(start, block[inner].shape)] = block[inner]
        return found

    def blocks(self, path: str) -> Iterator[tuple[Shape, Array]]:
        """The offset and the values of each block that is to be stored."""
        shape, dtype, values, parts = self.datasets[path]
        limit = self._block_bytes // dtype.itemsize
        if values is not None:
            yield from [((0,) * len(shape), values)] if values.size else ()
        elif parts is None:
            yield from self._disk().read(path, limit)
        for number, offset in enumerate(parts or ()):
            for start, block in self._disk().read(_key(path, number), limit):
                yield tuple(map(sum, zip(offset, start, strict=True))), block

    def clear(self) -> None:
        spool, self._spool = self._spool, None
        self.datasets, self._bytes_in_memory = {}, 0
        if spool is not None:
            spool.close()

    def _disk(self) -> Spool:
        if self._spool is None:
            self._spool = Spool(self._scratch_folder)
        return self._spool


def _key(path: str, number: int) -> str:
    return f"{path}\0{number}"
