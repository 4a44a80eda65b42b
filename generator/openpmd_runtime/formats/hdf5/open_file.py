"""An open HDF5 file. The library is imported, and opens the file, only once it is needed."""

import os
import sys
from typing import Any

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.given import CLOSED_BY_CALLER, Given
from openpmd_runtime.formats.hdf5.failures import Changed
from openpmd_runtime.formats.hdf5.raw_file import SUPERBLOCK_BYTES, RawFile, is_usual
from openpmd_runtime.formats.interruptions import IMPORTING
from openpmd_runtime.formats.pool import HAS_CHANGED, Source, Stamp, stamp_of
from openpmd_runtime.formats.refusal import os_cause

NO_SHORTCUT_VARIABLE = "OPENPMD_SCHEMA_NO_HEADER_CACHE"

_SWMR_WRITER = 0x04

Place = int | tuple[int, ...]
"""An object's address. In another file than the root's, that file's stamp comes first."""


class Watch:
    """Notices when a file is written to. Without a descriptor, it notices nothing."""

    def __init__(self, descriptor: int | None = None) -> None:
        self._descriptor = descriptor
        self.stamp: Stamp = (0, 0, 0) if descriptor is None else stamp_of(os.fstat(descriptor))
        self.may_grow = False
        """While this is set, every change that leaves the file no shorter is accepted."""

    def has_changed(self) -> bool:
        if self._descriptor is None:
            return False
        now = stamp_of(os.fstat(self._descriptor))
        return now != self.stamp and not (self.may_grow and now[1] >= self.stamp[1])

    def check(self) -> None:
        if self.has_changed():
            raise Changed


class OpenFile:
    """The objects below a root, as the library gives them."""

    raw: RawFile | None = None
    """None if everything has to be asked of the library."""
    is_swmr = False

    def __init__(self, root: Any = None) -> None:
        self.watch = Watch()
        self._root = root
        self._last: tuple[str, Any] | None = None
        self._last_links: tuple[str, Any, Any] | None = None

    @property
    def id(self) -> Any:
        """The library's identifier of the root."""
        return self._root

    def object(self, path: str) -> Any:
        """Open a group or dataset. The last one stays open, and so keeps its chunk cache."""
        if self._last is None or self._last[0] != path:
            with IMPORTING:
                from openpmd_runtime.formats.hdf5.library import open_object

            self._last = None
            self._last = path, open_object(self.id, path)
        return self._last[1]

    def links(self, path: str) -> Any:
        """The links of a group. The last one stays open, for a walk through a large group."""
        if self._last_links is None or self._last_links[0] != path:
            group = self.object(path)
            self._last_links = path, group.links, group
        return self._last_links[1]

    def forget(self) -> None:
        """Close the objects that were kept open, and so the other files that they reach into."""
        self._last = self._last_links = None

    def check_open(self) -> None:
        """Raise if someone else has closed the file, which explains a failure of the library."""

    def renew(self) -> None:
        """Drop all that is cached, and go on with the file as it is now."""
        self.forget()

    @property
    def stamp(self) -> Stamp:
        """The state of the file to which all that is cached belongs."""
        return self.watch.stamp

    def close(self) -> None:
        """Let go of everything. h5py closes an identifier when the last reference to it goes."""
        self.forget()
        self._root = self.raw = None


class GivenFile(OpenFile):
    """A group of h5py's, or a binary file object, that belongs to the caller."""

    def __init__(self, given: Given) -> None:
        with IMPORTING:
            from openpmd_runtime.formats.hdf5.library import open_stream

        self._given = given
        self.check_open()
        super().__init__(open_stream(given, given.target) if given.is_stream else given.target.id)

    def check_open(self) -> None:
        target = self._given.target
        if target.closed if self._given.is_stream else not target:
            raise StorageError(self._given, "", CLOSED_BY_CALLER)


class FileOnDisk(OpenFile):
    """It stays the same file, whatever becomes of its name."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source, self.descriptor = source, -1
        try:
            self.descriptor = os.open(source.location, os.O_RDONLY | getattr(os, "O_BINARY", 0))
            if stamp_of(os.fstat(self.descriptor))[0] != source.stamp[0]:
                raise StorageError(source.file, "", HAS_CHANGED)
            self.renew()
        except OSError as error:
            raise StorageError(source.file, "", os_cause(error)) from None

    @property
    def id(self) -> Any:
        if self._root is None:
            with IMPORTING:
                from openpmd_runtime.formats.hdf5.library import open_for_reading

            self._root = open_for_reading(self.source, self.descriptor, self.is_swmr)
        return self._root

    def renew(self) -> None:
        super().close()
        self.watch = watch = Watch(self.descriptor)
        if "h5py" in sys.modules:
            with IMPORTING:
                from openpmd_runtime.formats.hdf5.library import as_written_here

            if (root := as_written_here(self.descriptor)) is not None:
                self._root, self.watch = root, Watch()
                return
        os.lseek(self.descriptor, 0, os.SEEK_SET)
        block = os.read(self.descriptor, SUPERBLOCK_BYTES)
        self.is_swmr = block[8:9] == b"\3" and any(flags & _SWMR_WRITER for flags in block[11:12])
        is_wanted = os.environ.get(NO_SHORTCUT_VARIABLE, "") in ("", "0") and hasattr(os, "preadv")
        if is_wanted and not self.is_swmr and is_usual(block, watch.stamp[1]):
            self.raw = RawFile(self.descriptor, block, watch.check)

    def close(self) -> None:
        super().close()
        descriptor, self.descriptor = self.descriptor, -1
        if descriptor >= 0:
            os.close(descriptor)

    __del__ = close
