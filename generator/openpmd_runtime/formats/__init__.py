"""Every file format, behind one protocol. To add a format, write its package and list it here."""

import os

from openpmd_runtime.errors import StorageError, UsageError
from openpmd_runtime.formats.adios import BP4, BP5
from openpmd_runtime.formats.detection import detect, detect_stream, suffix_of
from openpmd_runtime.formats.file_format import Evidence, FileFormat
from openpmd_runtime.formats.given import StreamSource, given_as
from openpmd_runtime.formats.hdf5 import HDF5
from openpmd_runtime.formats.pool import Stamp, stamp_of
from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.formats.refusal import os_cause
from openpmd_runtime.formats.text import JSON, TOML

__all__ = [
    "FORMATS",
    "SUFFIXES",
    "FileFormat",
    "format_of",
    "formats_for_name",
    "is_store",
    "open_store",
    "stamp",
]

FORMATS = {format.name: format for format in (HDF5, JSON, TOML, BP5, BP4)}
"""Where two formats share a suffix, a new file gets the one that comes first."""
SUFFIXES = tuple(dict.fromkeys(suffix for format in FORMATS.values() for suffix in format.suffixes))


def open_store(path: str | os.PathLike[str]) -> Store:
    """Open a file or BP folder for reading, in the format that its content shows."""
    file = os.fspath(path)
    return format_of(file).open_store(file)


def format_of(file: str) -> FileFormat:
    """The format that a file's content shows. The suffix only decides for text that shows none."""
    if (given := given_as(file)) is None:
        return detect(file, FORMATS.values())[0]
    if not given.is_stream:
        return HDF5
    with StreamSource(given).open() as stream:
        return detect_stream(given, stream, FORMATS.values())[0]


def is_store(path: str | os.PathLike[str]) -> bool:
    """Whether a path is a file or folder of a known format, even a broken one."""
    file = os.fspath(path)
    if (suffix := suffix_of(file)) in SUFFIXES and (
        not os.path.isdir(file)
        or any(f.index_file for f in FORMATS.values() if suffix in f.suffixes)
    ):
        return os.path.lexists(file)
    try:
        return detect(file, FORMATS.values())[1] == Evidence.CONTENT
    except StorageError:
        return False


def stamp(file: str) -> Stamp:
    """What changes with a file's content. A folder can grow without a change of its own."""
    if given := given_as(file):
        return id(given.target), 0, 0
    try:
        is_folder = os.path.isdir(file)
        return stamp_of(
            os.stat(os.path.join(file, format_of(file).index_file) if is_folder else file)
        )
    except OSError as error:
        raise StorageError(file, "", os_cause(error)) from None


def formats_for_name(file: str) -> list[FileFormat]:
    """The formats that a file of this name can be written in, with the usual one first."""
    suffix = suffix_of(file)
    if found := [format for format in FORMATS.values() if suffix in format.suffixes]:
        return found
    raise UsageError(
        f"cannot tell the format of {file!r}; end the name in one of {', '.join(SUFFIXES)}"
    )
