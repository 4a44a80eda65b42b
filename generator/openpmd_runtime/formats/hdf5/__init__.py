"""HDF5: reading it, writing it, and what it cannot store."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from openpmd_runtime.formats.file_format import FileFormat, Origin
from openpmd_runtime.formats.hdf5.signature import recognise
from openpmd_runtime.formats.protocol import Node, Store

if TYPE_CHECKING:
    from openpmd_runtime.formats.writing.backend import Backend
    from openpmd_runtime.formats.writing.destination import Destination


def _open_store(file: str) -> Store:
    from openpmd_runtime.formats.hdf5.store import Hdf5Store

    return Hdf5Store(file)


def _open_backend(destination: "Destination", steps: bool) -> "Backend":
    from openpmd_runtime.formats.hdf5.writer import Hdf5Backend

    return Hdf5Backend(destination)


def _origin_of(node: Node) -> Origin:
    from openpmd_runtime.formats.hdf5.origins import origin_of

    return origin_of(node)


def _files_behind(node: Node) -> Iterable[str]:
    from openpmd_runtime.formats.hdf5.origins import files_behind

    return files_behind(node)


HDF5 = FileFormat(
    "hdf5",
    (".h5", ".hdf5"),
    recognise,
    _open_store,
    _open_backend,
    has_layouts=True,
    can_set_attributes=True,
    origin_of=_origin_of,
    files_behind=_files_behind,
)
