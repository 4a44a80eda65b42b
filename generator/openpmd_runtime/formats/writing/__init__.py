"""Writing groups, datasets and attributes in transactions, in the same way for every format."""

import os
from typing import get_args

from openpmd_runtime.errors import StorageError, UsageError
from openpmd_runtime.formats import FORMATS, FileFormat, format_of, formats_for_name
from openpmd_runtime.formats.exact import attribute_from
from openpmd_runtime.formats.refusal import Refusal, located
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import Layout, Mode
from openpmd_runtime.formats.writing.signals import signals_deferred
from openpmd_runtime.formats.writing.sink import Sink

__all__ = ["Layout", "Mode", "Sink", "attribute_from", "open_sink"]


def open_sink(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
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
    if format is not None and format not in FORMATS:
        raise UsageError(f"format is {format!r}; allowed: {', '.join(FORMATS)}")
    chosen, *others = formats_for_name(file) if format is None else [FORMATS[format]]
    if steps and not chosen.has_steps:
        raise UsageError(f"{file!r} cannot have steps: only ADIOS2 has them")
    with located(file, ""), signals_deferred():
        destination = Destination(file, mode, chosen.index_file)
        try:
            if destination.appending:
                chosen = _existing_format(os.fspath(destination.target), [chosen, *others])
            backend = chosen.open_backend(destination, steps)
        except BaseException:
            destination.discard()
            raise
        return Sink(file, chosen, backend, destination, steps=steps)


def _existing_format(file: str, allowed: list[FileFormat]) -> FileFormat:
    try:
        found = format_of(file)
    except StorageError as error:
        raise Refusal(f"cannot be appended to: {error.cause}") from None
    if found not in allowed:
        raise Refusal(f"is {found.name.upper()}, not {allowed[0].name.upper()}")
    return found
