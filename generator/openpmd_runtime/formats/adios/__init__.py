"""ADIOS2's BP4 and BP5 folders.

They are written through the ADIOS2 library, but read without it. The library trusts the metadata
and crashes where that is damaged, and its Python bindings neither say where a block is stored nor
come with the usual compressors.

`index` finds the steps, and `bp4` and `bp5` decode one step each into `contents`. `timeline` makes
a tree of their flat names, `nodes` shows it for some of the steps, and `blocks` reads the arrays.
"""

from functools import partial
from typing import TYPE_CHECKING, Literal

from openpmd_runtime.formats.adios.signature import BP_INDEX, recognise
from openpmd_runtime.formats.file_format import FileFormat
from openpmd_runtime.formats.protocol import Store

if TYPE_CHECKING:
    from openpmd_runtime.formats.writing.backend import Backend
    from openpmd_runtime.formats.writing.destination import Destination


def _bp_format(name: Literal["bp4", "bp5"]) -> FileFormat:
    def open_store(file: str) -> Store:
        from openpmd_runtime.formats.adios.store import AdiosStore

        return AdiosStore(file, name)

    def open_backend(destination: "Destination", steps: bool) -> "Backend":
        from openpmd_runtime.formats.adios.writer import AdiosBackend

        return AdiosBackend(destination, name, steps)

    return FileFormat(
        name,
        (".bp", f".{name}"),
        partial(recognise, name),
        open_store,
        open_backend,
        index_file=BP_INDEX,
        has_steps=True,
        has_empty_arrays=name != "bp4",
        has_long_doubles=False,
    )


BP4, BP5 = _bp_format("bp4"), _bp_format("bp5")
