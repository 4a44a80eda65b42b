"""Files that the caller has opened: h5py's files and groups, and binary file objects."""

import io
import os
import sys
import weakref
from contextlib import AbstractContextManager, nullcontext
from itertools import count
from typing import IO, Any, Protocol

from openpmd_runtime.errors import StorageError, UsageError
from openpmd_runtime.formats.pool import Source

CLOSED_BY_CALLER = "the file object that was given has been closed"


class H5pyGroup(Protocol):
    """An `h5py.File` or `h5py.Group`, for type checkers."""

    @property
    def attrs(self) -> Any: ...
    @property
    def file(self) -> Any: ...


class Given(str):
    """The name under which such a file goes through all code that expects a path, as `<a.h5>`.

    It is never closed here. The name stands for the file as long as this object is alive.
    """

    target: Any
    is_stream: bool

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (str(self),)


class StreamSource(Source):
    """A binary file object, in place of a file to come back to."""

    def __init__(self, given: Given) -> None:
        self.file = given
        self.stream: IO[bytes] = given.target
        if self.stream.closed:
            raise StorageError(given, "", CLOSED_BY_CALLER)
        self.stream.seek(0, os.SEEK_END)
        self.size = self.stream.tell()

    def open(self) -> AbstractContextManager[IO[bytes]]:
        self.check_unchanged()
        self.stream.seek(0)
        return nullcontext(self.stream)

    def check_unchanged(self) -> None:
        if self.stream.closed:
            raise StorageError(self.file, "", CLOSED_BY_CALLER)


_ALIVE: "weakref.WeakValueDictionary[str, Given]" = weakref.WeakValueDictionary()


def is_open_file(value: object) -> bool:
    return _is_group(value) or (hasattr(value, "read") and hasattr(value, "seek"))


def name_for(target: Any) -> Given:
    """Start to use an object for which `is_open_file` holds."""
    if is_stream := not _is_group(target):
        label = _stream_label(target)
    elif not target:
        raise UsageError("this h5py file or group has been closed")
    else:
        label = target.file.filename + ("" if target.name == "/" else f":{target.name}")
    for number in count(1):
        given = Given(f"<{label}>" if number == 1 else f"<{label} #{number}>")
        given.target, given.is_stream = target, is_stream
        if (known := _ALIVE.setdefault(str(given), given)).target is target:
            break
    return known


def given_as(name: str) -> Given | None:
    """The open file that a name stands for, if it is such a name."""
    return _ALIVE.get(name) if name[:1] == "<" else None


def _is_group(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("h5py"), "Group", ()))


def _stream_label(stream: Any) -> str:
    if isinstance(stream, io.TextIOBase):
        raise UsageError("this file is open as text; open it with the mode 'rb'")
    if getattr(stream, "closed", True):
        raise UsageError("this file object has been closed")
    if not (stream.seekable() and stream.readable()):
        raise UsageError("this file object cannot both read and seek; copy it into an io.BytesIO")
    name = getattr(stream, "name", None)
    return name if isinstance(name, str) else type(stream).__name__


def _unpickled(name: str) -> str:
    return given_as(name) or name
