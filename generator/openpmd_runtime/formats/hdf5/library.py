"""Having the HDF5 library open files and objects, without getting in anyone's way."""

import os
import re
from functools import cache
from typing import IO, Any

from h5py import h5d, h5f, h5fd, h5g, h5o, h5p, h5t

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import decode, encode
from openpmd_runtime.formats.hdf5.failures import H5PY_ERRORS, Refusal, reason
from openpmd_runtime.formats.hdf5.messages import GROUP, Form
from openpmd_runtime.formats.pool import FILES, Source, stamp_of

METADATA_CACHE_BYTES = 1 << 20
"""HDF5 counts the size on disk; in memory the entries take some twenty times as much."""
MAX_TYPE_DEPTH = 32
TOO_DEEP_TYPE = f"a type that is nested {MAX_TYPE_DEPTH} or more levels deep"


@cache
def _access() -> Any:
    access = h5p.create(h5p.FILE_ACCESS)
    # With no flags this is the default driver under another name. HDF5 refuses to open a file twice
    # with one driver and different locking, so the user's own h5py.File would otherwise fail.
    access.set_fapl_log(b"", 0, 0)
    if hasattr(access, "set_file_locking"):
        access.set_file_locking(False, True)
    sizes = access.get_mdc_config()
    sizes.set_initial_size = True
    sizes.initial_size = sizes.min_size = sizes.max_size = METADATA_CACHE_BYTES
    access.set_mdc_config(sizes)
    return access


def open_for_reading(source: Source, descriptor: int, is_swmr: bool) -> Any:
    """The file that the descriptor is open on, even if it no longer has its name."""
    status = os.fstat(descriptor)
    # HDF5 would share the cache of an earlier opening, and so mix old and new content.
    FILES.release_outdated(stamp_of(status))
    try:
        if not source.is_at(status):
            return open_stream(source.file, open(os.dup(descriptor), "rb", buffering=0))
        flags = h5f.ACC_RDONLY | (h5f.ACC_SWMR_READ if is_swmr else 0)
        return h5f.open(os.fsencode(source.location), flags, _access())
    except H5PY_ERRORS as error:
        raise StorageError(source.file, "", _open_failure(error)) from None


def open_stream(file: str, stream: IO[bytes]) -> Any:
    """The file that a binary file object holds."""
    access = _access().copy()
    access.set_fileobj_driver(h5fd.fileobj_driver, stream)
    try:
        return h5f.open(os.fsencode(file), h5f.ACC_RDONLY, access)
    except H5PY_ERRORS as error:
        raise StorageError(file, "", _open_failure(error)) from None


def as_written_here(descriptor: int) -> Any:
    """The file as this process is writing it with h5py, if it is: the disk may lag behind."""
    for other in h5f.get_obj_ids(types=h5f.OBJ_FILE):
        try:
            is_written = other.get_intent() & h5f.ACC_RDWR
            is_on_disk = is_written and other.get_access_plist().get_driver() == h5fd.SEC2
            if is_on_disk and os.path.sameopenfile(other.get_vfd_handle(), descriptor):
                return other.reopen()
        except H5PY_ERRORS:
            continue
    return None


def open_object(root: Any, path: str) -> Any:
    """The dot makes the path start at `root`, which may be any group of its file."""
    return h5o.open(root, encode("." + path))


def verify_header(root: Any, path: str) -> None:
    """Have HDF5 verify a header's checksums, which Python would take far longer over."""
    h5g.get_objinfo(root, encode("." + path))


def form_of(opened: Any) -> Form:
    if isinstance(opened, h5g.GroupID):
        return GROUP
    if not isinstance(opened, h5d.DatasetID):
        raise Refusal("this is a named datatype, neither a group nor a dataset")
    shape, creation = opened.shape, opened.get_create_plist()
    try:
        dtype = f"this has {TOO_DEEP_TYPE}" if is_too_deep(opened.get_type()) else opened.dtype
    except H5PY_ERRORS as error:
        dtype = f"NumPy has no such element type ({reason(error)})"
    chunks = tuple(creation.get_chunk()) if creation.get_layout() == h5d.CHUNKED else None
    return Form(False, (0,) if shape is None else shape, dtype, chunks)


def is_too_deep(stored: Any) -> bool:
    """Python handles a nested type by recursion, even to print it."""
    level = [stored]
    for _ in range(MAX_TYPE_DEPTH):
        below: list[Any] = []
        for each in level:
            if (family := each.get_class()) == h5t.COMPOUND:
                below += map(each.get_member_type, range(each.get_nmembers()))
            elif family in (h5t.ARRAY, h5t.VLEN):
                below.append(each.get_super())
        if not (level := below):
            return False
    return True


def names_in(group: Any) -> list[str]:
    names: list[bytes] = []
    group.links.iterate(names.append)
    return list(map(decode, names))


def _open_failure(error: Exception) -> str:
    cause = reason(error)
    if sizes := re.search(r"truncated file: eof = (\d+).*stored_eof = (\d+)", cause):
        return f"the file is truncated: it has {sizes[1]} of {sizes[2]} bytes"
    if isinstance(error, OSError) and error.errno:
        return os.strerror(error.errno).lower()
    return f"the HDF5 file is damaged, truncated or still being written ({cause})"
