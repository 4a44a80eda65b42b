"""Reading files of every format through one protocol."""

import os

from openpmd_runtime.formats.detection import SUFFIXES, detect_format, is_store
from openpmd_runtime.formats.protocol import Store

__all__ = ["SUFFIXES", "is_store", "open_store"]


def open_store(path: str | os.PathLike[str]) -> Store:
    """Open a file or BP folder for reading, in the format that its content shows."""
    file = os.fspath(path)
    found = detect_format(file)
    if found == "hdf5":
        from openpmd_runtime.formats.hdf5.store import Hdf5Store

        return Hdf5Store(file)
    if found == "json" or found == "toml":
        from openpmd_runtime.formats.text.store import TextStore

        return TextStore(file, found)
    from openpmd_runtime.formats.adios.store import AdiosStore

    return AdiosStore(file, found)
