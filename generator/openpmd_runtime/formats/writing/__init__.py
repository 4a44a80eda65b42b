"""Writing of groups, datasets and attributes to each format, in transactions."""

import os
from typing import get_args

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.exact import attribute_from
from openpmd_runtime.formats.writing.backend import Backend, Refusal, located
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import ADIOS_FORMATS, Format, Layout, Mode, Sink
from openpmd_runtime.formats.writing.signals import signals_deferred
from openpmd_runtime.formats.writing.sink import TransactionalSink

__all__ = ["Format", "Layout", "Mode", "Sink", "attribute_from", "format_from_name", "open_sink"]

_SUFFIXES: dict[str, Format] = {
    ".h5": "hdf5",
    ".hdf5": "hdf5",
    ".json": "json",
    ".toml": "toml",
    ".bp": "bp5",
    ".bp4": "bp4",
    ".bp5": "bp5",
}


def format_from_name(path: str | os.PathLike[str]) -> Format:
    """The format of a new file with this name."""
    if (format := _SUFFIXES.get(_suffix(path))) is None:
        raise UsageError(
            f"cannot tell the format of {os.fspath(path)!r}; "
            f"end the name in one of {', '.join(_SUFFIXES)}"
        )
    return format


def open_sink(
    path: str | os.PathLike[str],
    *,
    format: Format | None = None,
    mode: Mode = "create",
    steps: bool = False,
) -> Sink:
    """Start writing a file. Missing folders above it are made.

    The mode says what to do if the file exists: `create` refuses, `overwrite` replaces it once
    the new one is whole, and `append` adds to it. A `.bp` file is BP5, unless it is appended to
    and is BP4. Memory is bounded by what one call is given, except that appending to JSON or TOML
    loads the old file. Outside HDF5, data goes through scratch files beside the output, so up to
    twice its space is needed for a while.

    With `steps`, which needs ADIOS2, each transaction starts with only the root and its
    attributes, so paths can recur. Without, each transaction adds to those before.

    If the process is killed, the name holds what it held before, or the whole result. At most a
    hidden `.openpmd-*.tmp` is left beside it and, after appending to HDF5 or ADIOS2, some unused
    bytes at the end. There are two exceptions, both for an instant within `close`: appending to
    HDF5 rewrites a few pages in place, and where the system cannot swap two folders, the old
    ADIOS2 folder is moved to a hidden name first. Data is synced to disk only before an existing
    file is changed or replaced, so a power cut can damage a new file that was just closed.
    """
    file = os.fspath(path)
    if mode not in get_args(Mode):
        raise UsageError(f"mode is {mode!r}; allowed: {', '.join(get_args(Mode))}")
    either_engine = format is None and _suffix(file) == ".bp"
    format = format or format_from_name(file)
    if format not in get_args(Format):
        raise UsageError(f"format is {format!r}; allowed: {', '.join(get_args(Format))}")
    is_adios = format in ADIOS_FORMATS
    if steps and not is_adios:
        raise UsageError(f"{file!r} cannot have steps: only ADIOS2 has them")
    with located(file, ""), signals_deferred():
        destination = Destination(file, mode, is_folder=is_adios)
        try:
            if destination.appending and (found := destination.found_format) != format:
                if not (either_engine and found == "bp4"):
                    raise Refusal(f"is {found.upper()}, not {format.upper()}")
                format = found
            backend = _backend(destination, format, steps)
        except BaseException:
            destination.discard()
            raise
        return TransactionalSink(file, backend, destination)


def _suffix(path: str | os.PathLike[str]) -> str:
    return os.path.splitext(os.path.normpath(path))[1].lower()


def _backend(destination: Destination, format: Format, steps: bool) -> Backend:
    if format == "hdf5":
        from openpmd_runtime.formats.hdf5.writer import Hdf5Backend

        return Hdf5Backend(destination)
    if format in ("json", "toml"):
        from openpmd_runtime.formats.text.writer import TextBackend

        return TextBackend(destination, format)
    from openpmd_runtime.formats.adios.writer import AdiosBackend

    return AdiosBackend(destination, format, steps)
