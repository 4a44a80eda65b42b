"""Opening an HDF5 file without getting in anyone's way."""

import os
import re
from typing import Any

from h5py import h5f, h5o, h5p

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import encode
from openpmd_runtime.formats.hdf5.attributes import H5PY_ERRORS, reason
from openpmd_runtime.formats.hdf5.header_keys import RawFile
from openpmd_runtime.formats.pool import Source, stamp_of

METADATA_CACHE_BYTES = 1 << 20
"""HDF5 counts the size on disk; in memory the entries take some twenty times as much."""


class Refusal(Exception):
    """A fault that we find ourselves, worded for the user."""


class OpenFile:
    """An HDF5 file that is open. `raw` is None if it gives no cache keys."""

    def __init__(self, source: Source, with_keys: bool = False) -> None:
        self.source = source
        self.raw: RawFile | None = None
        self._descriptor: int | None = None
        self._last: tuple[str, Any] | None = None
        self._last_links: tuple[str, Any, Any] | None = None
        try:
            self.id = _open_for_writing_here(source.location)
            if self.id is None:
                source.check_unchanged()
                self.id = h5f.open(os.fsencode(source.location), h5f.ACC_RDONLY, _ACCESS)
                if with_keys and hasattr(os, "pread"):
                    self._descriptor = os.open(source.location, os.O_RDONLY)
                    self.raw = RawFile.of(self._descriptor)
        except H5PY_ERRORS as error:
            self.close()
            raise StorageError(source.file, "", _open_failure(error)) from None

    def object(self, path: str) -> Any:
        """Open a group or dataset. The last one stays open, and so keeps its chunk cache."""
        if self._last is None or self._last[0] != path:
            self._last = path, h5o.open(self.id, encode(path))
        return self._last[1]

    def links(self, path: str) -> Any:
        """The links of a group. The last one stays open, for a walk through a large group."""
        if self._last_links is None or self._last_links[0] != path:
            group = self.object(path)
            self._last_links = path, group.links, group
        return self._last_links[1]

    def is_unchanged(self) -> bool:
        """Whether the raw bytes are still those that HDF5 may have cached."""
        descriptor = self._descriptor
        return descriptor is not None and stamp_of(os.fstat(descriptor)) == self.source.stamp

    def close(self) -> None:
        """Let go of everything. h5py closes an identifier when the last reference to it goes."""
        self.id = self._last = self._last_links = self.raw = None
        descriptor, self._descriptor = self._descriptor, None
        if descriptor is not None:
            os.close(descriptor)

    __del__ = close


def _access_properties() -> Any:
    access = h5p.create(h5p.FILE_ACCESS)
    # With no flags this is the default driver under another name. HDF5 refuses to open a file twice
    # with one driver and different locking, so the user's own h5py.File would otherwise fail.
    access.set_fapl_log(b"", 0, 0)
    if hasattr(access, "set_file_locking"):
        access.set_file_locking(False, True)
    cache = access.get_mdc_config()
    cache.set_initial_size = True
    cache.initial_size = cache.min_size = cache.max_size = METADATA_CACHE_BYTES
    access.set_mdc_config(cache)
    return access


_ACCESS = _access_properties()


def _open_for_writing_here(location: str) -> Any:
    """The file as this process is writing it, if it is: the disk may lag behind."""
    for candidate in h5f.get_obj_ids(types=h5f.OBJ_FILE):
        try:
            if candidate.get_intent() & h5f.ACC_RDWR and os.path.samefile(candidate.name, location):
                return candidate.reopen()
        except H5PY_ERRORS:
            continue
    return None


def _open_failure(error: Exception) -> str:
    cause = reason(error)
    if sizes := re.search(r"truncated file: eof = (\d+).*stored_eof = (\d+)", cause):
        return f"the file is truncated: it has {sizes[1]} of {sizes[2]} bytes"
    if isinstance(error, OSError) and error.errno:
        return os.strerror(error.errno).lower()
    return f"the HDF5 file is damaged, truncated or still being written ({cause})"
