"""The file `md.idx` of a BP folder, which says where the metadata of each step is."""

import os
import struct
import zlib
from collections.abc import Iterator
from io import FileIO
from typing import Literal, NamedTuple

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.adios.contents import DAMAGE, require
from openpmd_runtime.formats.adios.signature import BP_INDEX, BP_INDEX_HEADER
from openpmd_runtime.formats.refusal import os_cause

BpFormat = Literal["bp4", "bp5"]

METADATA, LAYOUTS = "md.0", "mmd.0"
WRITER_ACTIVE_AT = {"bp4": 38, "bp5": 39}
"""The byte of the index that is 1 from when a writer opens the folder until it closes it."""

_VERSION = slice(32, 34)
_BYTE_ORDER_AT = 36
_BP5_REVISION_AT, _BP5_REVISION = 38, 2
_COLUMN_MAJOR_AT, _FLATTENED_AT = 40, 41
_BP4_RECORD = struct.Struct("<Q8xQQQQ16x")
_BP5_LEAD = struct.Struct("<cQ")
_CHANGED = "the file has changed since it was opened"


class Step(NamedTuple):
    """Where a step's metadata is in `md.0`, and what else is needed to decode it."""

    start: int
    stop: int
    places: tuple[int, ...]
    """BP4: where its variables and its attributes begin. BP5: where each writer's data is."""
    subfiles: tuple[int, ...] = ()
    """BP5: the number of the data file of each process that wrote."""


class Index:
    """The steps that a folder holds at one moment. A running writer may add more."""

    def __init__(self, file: str, format: BpFormat) -> None:
        self.file = file
        self.format = format
        self.location = file if os.path.isabs(file) else os.path.join(os.getcwd(), file)
        self._stamp = self._stamp_now()
        self._content = content = self.read(BP_INDEX)
        if len(content) < BP_INDEX_HEADER:
            raise StorageError(file, "", f"{BP_INDEX} is truncated")
        self.is_unfinished = content[WRITER_ACTIVE_AT[format]] == 1
        self.is_column_major = format == "bp5" and content[_COLUMN_MAJOR_AT] == ord("y")
        self.is_flattened = format == "bp5" and content[_FLATTENED_AT] != 0
        self.library_version = tuple(digit - ord("0") for digit in content[_VERSION])
        self._checksums: list[int] = []
        if content[_BYTE_ORDER_AT]:
            raise StorageError(file, "", "big-endian BP files are not supported")
        if format == "bp5" and content[_BP5_REVISION_AT] != _BP5_REVISION:
            cause = f"BP5.{content[_BP5_REVISION_AT]} is not supported, only BP5.{_BP5_REVISION}"
            raise StorageError(file, "", cause)
        try:
            self.steps = list(self._bp4_steps() if format == "bp4" else self._bp5_steps())
        except DAMAGE:
            raise StorageError(file, "", f"{BP_INDEX} is damaged") from None
        if not self.steps:
            raise StorageError(
                file, "", f"no step has been written yet, or {BP_INDEX} is truncated"
            )

    def metadata(self) -> Iterator[tuple[Step, bytes]]:
        """Each step with its part of `md.0`, which `check_unchanged` watches from then on."""
        checksums = []
        for step, content in self._read_metadata():
            checksums.append(zlib.crc32(content))
            yield step, content
        self._checksums = checksums

    def is_touched(self) -> bool:
        """Whether anything has written to the index, or has replaced it, since it was read."""
        try:
            return self._stamp_now() != self._stamp or self.read(BP_INDEX) != self._content
        except StorageError:
            return True

    def check_unchanged(self) -> None:
        """Raise if the folder has done anything but grow."""
        if (stamp := self._stamp_now()) == self._stamp:
            return
        content = self.read(BP_INDEX)
        is_kept = content[BP_INDEX_HEADER:].startswith(self._content[BP_INDEX_HEADER:])
        if not is_kept or len(content) < BP_INDEX_HEADER:
            raise StorageError(self.file, "", _CHANGED)
        has_writer = self.is_unfinished or content[WRITER_ACTIVE_AT[self.format]] == 1
        if not has_writer and len(content) == len(self._content):
            raise StorageError(self.file, "", _CHANGED)
        # A new run can have the same index, and other arrays at the same places.
        if [zlib.crc32(part) for _, part in self._read_metadata(grown=True)] != self._checksums:
            raise StorageError(self.file, "", _CHANGED)
        self._stamp = stamp

    def open(self, name: str) -> FileIO:
        try:
            return FileIO(f"{self.location}{os.sep}{name}", opener=_without_waiting)
        except FileNotFoundError:
            raise StorageError(self.file, "", f"{name} is missing") from None
        except OSError as error:
            raise self.unreadable(name, error) from None

    def read(self, name: str) -> bytes:
        with self.open(name) as stream:
            try:
                return read_at(stream, 0, os.fstat(stream.fileno()).st_size)
            except OSError as error:
                raise self.unreadable(name, error) from None

    def truncated(self, name: str) -> StorageError:
        hint = ", or is still being written" if self.is_unfinished else ""
        return StorageError(self.file, "", f"{name} is truncated{hint}")

    def unreadable(self, name: str, error: OSError) -> StorageError:
        return StorageError(self.file, "", f"{name}: {os_cause(error)}")

    def _stamp_now(self) -> tuple[int, ...]:
        try:
            status = os.stat(f"{self.location}{os.sep}{BP_INDEX}")
        except FileNotFoundError:
            raise StorageError(self.file, "", f"{BP_INDEX} is missing") from None
        except OSError as error:
            raise self.unreadable(BP_INDEX, error) from None
        return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns

    def _read_metadata(self, grown: bool = False) -> Iterator[tuple[Step, bytes]]:
        with self.open(METADATA) as stream:
            try:
                size = os.fstat(stream.fileno()).st_size
                if size < self.steps[-1].stop:
                    raise self.truncated(METADATA)
                is_final = not (grown or self.is_unfinished) and self._stamp_now() == self._stamp
                if is_final and size > self.steps[-1].stop:
                    raise self.truncated(BP_INDEX)
                for step in self.steps:
                    yield step, read_at(stream, step.start, step.stop - step.start)
            except OSError as error:
                raise self.unreadable(METADATA, error) from None

    def _bp4_steps(self) -> Iterator[Step]:
        records, end = self._content[BP_INDEX_HEADER:], 0
        if len(records) % _BP4_RECORD.size:
            raise self.truncated(BP_INDEX)
        found = _BP4_RECORD.iter_unpack(records)
        for expected, (number, start, variables, attributes, stop) in enumerate(found, 1):
            if number != expected:
                cause = f"{BP_INDEX} is damaged: step {expected} has the number {number}"
                raise StorageError(self.file, "", cause)
            require(end <= start <= variables <= attributes <= stop)
            end = stop
            yield Step(start, stop, (variables - start, attributes - start))

    def _bp5_steps(self) -> Iterator[Step]:
        content, end, metadata_end = self._content, BP_INDEX_HEADER, 0
        subfiles: tuple[int, ...] = ()
        while end + _BP5_LEAD.size <= len(content):
            kind, length = _BP5_LEAD.unpack_from(content, end)
            start = end + _BP5_LEAD.size
            end = start + length
            if end > len(content):
                break
            words = struct.unpack_from(f"<{length // 8}Q", content, start)
            if kind == b"w":
                subfiles = words[3:]
                require(len(subfiles) == words[0])
                continue
            position, size, flushes = words[:3]
            require(kind == b"s" and subfiles and position >= metadata_end)
            require(len(words) - 3 == len(subfiles) * (2 * flushes + 1))
            metadata_end = position + size
            yield Step(position, metadata_end, words[3:], subfiles)
        if end != len(content):
            raise self.truncated(BP_INDEX)


def read_at(stream: FileIO, position: int, size: int) -> bytes:
    """So many bytes, or fewer if the file ends before."""
    stream.seek(position)
    content = stream.read(size)
    while len(content) < size and (more := stream.read(size - len(content))):
        content += more
    return content


def _without_waiting(path: str, flags: int) -> int:
    """A pipe in the place of a file would otherwise keep us for ever."""
    return os.open(path, flags | getattr(os, "O_NONBLOCK", 0))
