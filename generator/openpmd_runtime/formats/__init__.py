"""Every file format, behind one protocol. To add a format, write its package and list it here."""

import os

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.adios import BP4, BP5
from openpmd_runtime.formats.detection import SUFFIXES, detect_format, is_store, stream_format
from openpmd_runtime.formats.file_format import FileFormat
from openpmd_runtime.formats.given import StreamSource, given_as
from openpmd_runtime.formats.hdf5 import HDF5
from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.formats.text import JSON, TOML

__all__ = ["FORMATS", "SUFFIXES", "FileFormat", "formats_for_name", "is_store", "open_store"]

FORMATS = {format.name: format for format in (HDF5, JSON, TOML, BP5, BP4)}
"""Where two formats share a suffix, a new file gets the one that comes first."""


def open_store(path: str | os.PathLike[str]) -> Store:
    """Open a file or BP folder for reading, in the format that its content shows."""
    file = os.fspath(path)
    if (given := given_as(file)) is None:
        return FORMATS[detect_format(file)].open_store(file)
    if not given.is_stream:
        return HDF5.open_store(given)
    source = StreamSource(given)
    with source.open() as stream:
        return FORMATS[stream_format(given, stream, source.size)].open_store(given)


def formats_for_name(file: str) -> list[FileFormat]:
    """The formats that a file of this name can be written in, with the usual one first."""
    suffix = os.path.splitext(os.path.normpath(file))[1].lower()
    if found := [format for format in FORMATS.values() if suffix in format.suffixes]:
        return found
    raise UsageError(
        f"cannot tell the format of {file!r}; end the name in one of {', '.join(SUFFIXES)}"
    )
