"""Checking that a BP folder's metadata is whole. ADIOS2 hangs or aborts where it is not."""

import os
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.detection import BP_INDEX, BP_INDEX_HEADER, os_cause
from openpmd_runtime.formats.pool import Stamp, stamp_of

BpFormat = Literal["bp4", "bp5"]

_METADATA, _LAYOUTS = "md.0", "mmd.0"
_BYTE_ORDER_AT = 36
_WRITER_ACTIVE_AT = {"bp4": 38, "bp5": 39}
_BP4_RECORD = struct.Struct("<Q8xQ16xQ16x")
_BP5_LEAD = struct.Struct("<cQ")
_PAIR = struct.Struct("<QQ")


@dataclass(frozen=True, slots=True)
class Step:
    """Where a step's metadata is, and how many processes wrote it."""

    start: int
    stop: int
    writers: int = 1


class Index:
    """The steps that a folder holds at one moment. A running writer may add more."""

    def __init__(self, file: str, format: BpFormat) -> None:
        self.file = file
        self.format = format
        self.location = os.path.join(os.getcwd(), file) if not os.path.isabs(file) else file
        self._content, self._stamp = self._read(BP_INDEX)
        try:
            self._unfinished = self._content[_WRITER_ACTIVE_AT[format]] == 1
            if self._content[_BYTE_ORDER_AT]:
                raise StorageError(file, "", "big-endian BP files are not supported")
            self.steps = self._bp4_steps() if format == "bp4" else list(self._bp5_steps())
            self._check()
        except (struct.error, IndexError):
            raise StorageError(file, "", "the metadata is damaged or truncated") from None

    def metadata(self, step: Step) -> bytes:
        """The raw metadata of a step."""
        return self._read(_METADATA, step.start, step.stop - step.start)[0]

    def check_unchanged(self) -> None:
        """Raise if the folder has done anything but grow."""
        content, stamp = self._read(BP_INDEX)
        may_differ = self._unfinished or len(content) > len(self._content)
        kept = content[BP_INDEX_HEADER:].startswith(self._content[BP_INDEX_HEADER:])
        if not kept or not (may_differ or stamp == self._stamp):
            raise StorageError(self.file, "", "the file has changed since it was opened")
        self._check_sizes(exact=False)

    def _read(self, name: str, start: int = 0, size: int = -1) -> tuple[bytes, Stamp]:
        path = os.path.join(self.location, name)
        if not os.path.isfile(path):
            raise StorageError(self.file, "", f"{name} is missing")
        try:
            with open(path, "rb") as stream:
                stream.seek(start)
                return stream.read(size), stamp_of(os.fstat(stream.fileno()))
        except OSError as error:
            raise StorageError(self.file, "", f"{name}: {os_cause(error)}") from None

    def _truncated(self, name: str) -> StorageError:
        hint = ", or is still being written" if self._unfinished else ""
        return StorageError(self.file, "", f"{name} is truncated{hint}")

    def _bp4_steps(self) -> list[Step]:
        records = self._content[BP_INDEX_HEADER:]
        if len(records) % _BP4_RECORD.size:
            raise self._truncated(BP_INDEX)
        steps: dict[int, Step] = {}
        for number, start, stop in _BP4_RECORD.iter_unpack(records):
            steps[number] = Step(steps[number].start if number in steps else start, stop)
        return list(steps.values())

    def _bp5_steps(self) -> Iterator[Step]:
        content, end, writers = self._content, BP_INDEX_HEADER, 0
        while end + _BP5_LEAD.size <= len(content):
            kind, length = _BP5_LEAD.unpack_from(content, end)
            start = end + _BP5_LEAD.size
            end = start + length
            if end > len(content):
                break
            first, second = _PAIR.unpack_from(content, start)
            if kind == b"w":
                writers = first
            elif kind == b"s":
                yield Step(first, first + second, writers)
        if end != len(content):
            raise self._truncated(BP_INDEX)

    def _check(self) -> None:
        if not self.steps:
            cause = f"no step has been written yet, or {BP_INDEX} is truncated"
            raise StorageError(self.file, "", cause)
        self._check_sizes(exact=not self._unfinished)
        if self.format == "bp5":
            layouts = tuple(self._layout_ids())
            for step in self.steps:
                if not all(block.startswith(layouts) for block in self._blocks(step)):
                    raise self._truncated(_LAYOUTS)

    def _check_sizes(self, exact: bool) -> None:
        _, (_, size, _) = self._read(_METADATA, size=0)
        if not all(step.start <= step.stop <= size for step in self.steps):
            raise self._truncated(_METADATA)
        if exact and size > self.steps[-1].stop:
            raise self._truncated(BP_INDEX)

    def _layout_ids(self) -> Iterator[bytes]:
        content, end = self._read(_LAYOUTS)[0], 0
        while end + _PAIR.size <= len(content):
            id_size, layout_size = _PAIR.unpack_from(content, end)
            start = end + _PAIR.size
            yield content[start : start + id_size]
            end = start + id_size + layout_size
        if end != len(content):
            raise self._truncated(_LAYOUTS)

    def _blocks(self, step: Step) -> Iterator[bytes]:
        """Each writer's variables and attributes. A block starts with the id of its layout."""
        content = self.metadata(step)
        start = 8 + 16 * step.writers
        for size in struct.unpack_from(f"<{2 * step.writers}Q", content, 8):
            if size:
                yield content[start : start + size]
            start += size
