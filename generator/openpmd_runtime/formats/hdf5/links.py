"""Following HDF5 links, and finding the other files that a file names."""

import os
from collections.abc import Iterator
from typing import Any

from h5py import h5f, h5g, h5l

from openpmd_runtime.formats.attributes import decode, encode, join
from openpmd_runtime.formats.hdf5.failures import H5PY_ERRORS, Refusal, reason
from openpmd_runtime.formats.hdf5.open_file import OpenFile, Place
from openpmd_runtime.formats.pool import HAS_CHANGED, stamp_of


def follow(file: OpenFile, above: str, last: str, parent: Place) -> Place | None:
    """Where the link of a name in the group `above` leads. None if there is no such link."""
    if last in ("", ".") or "/" in last or "\0" in last:  # HDF5 would take it for a path.
        return None
    try:
        name = encode(last)
    except UnicodeEncodeError:
        return None
    links, path = file.links(above), join(above, last)
    if not links.exists(name):
        return None
    link = links.get_info(name)
    if link.type == h5l.TYPE_HARD:
        address: int = link.u
        return address if isinstance(parent, int) else (*parent[:-1], address)
    target = links.get_val(name)
    if link.type == h5l.TYPE_EXTERNAL:
        group = file.object(above)
        if not list(existing_files(group, target[0], os.environ.get("HDF5_EXT_PREFIX", ""))):
            raise Refusal(f"a broken link to the missing file {decode(target[0])}")
        target = b":".join(target)
    try:
        return place_of(file, path)
    except H5PY_ERRORS as error:
        if "too many links" in str(error):
            raise Refusal(f"a circular link to {decode(target)}") from None
        raise Refusal(f"a broken link to {decode(target)} ({reason(error)})") from None


def place_of(file: OpenFile, path: str) -> Place:
    """Where the object at a path is."""
    opened = file.object(path)
    status = h5g.get_objinfo(opened)
    address: int = status.objno[0] | status.objno[1] << 32
    if path == "/" or status.fileno == h5g.get_objinfo(file.id).fileno:
        return address
    return *stamp_of(os.stat(h5f.get_name(opened))), address


def require_unchanged(file: OpenFile, path: str, place: Place) -> None:
    """Refuse an object of another file if that has been written to since it was found."""
    if place_of(file, path) != place:
        file.forget()
        raise Refusal(f"it is stored in another file, and {HAS_CHANGED}")


def existing_files(owner: Any, name: bytes, prefixes: str) -> Iterator[str]:
    """The files that HDF5 tries, in order, when an object names another file."""
    wanted = os.fsdecode(name)
    home = os.fsdecode(h5f.get_name(owner))
    beside = os.path.dirname(home)
    candidates = []
    if os.path.isabs(wanted):
        candidates.append(wanted)
        wanted = os.path.basename(wanted)
    folders = [part.replace("${ORIGIN}", beside) for part in prefixes.split(os.pathsep) if part]
    folders += beside, "", os.path.dirname(os.path.realpath(home))
    candidates += (os.path.join(folder, wanted) for folder in folders)
    for candidate in filter(os.path.exists, candidates):
        if not os.path.isfile(candidate):
            raise Refusal(f"it refers to {candidate}, which is not a regular file")
        yield candidate
