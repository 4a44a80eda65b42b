"""JSON and TOML: reading them, writing them, and what they cannot store."""

from functools import partial
from typing import TYPE_CHECKING

from openpmd_runtime.formats.file_format import FileFormat
from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.formats.text.signature import TextFormat, recognise

if TYPE_CHECKING:
    from openpmd_runtime.formats.writing.backend import Backend
    from openpmd_runtime.formats.writing.destination import Destination


def _text_format(name: TextFormat) -> FileFormat:
    def open_store(file: str) -> Store:
        from openpmd_runtime.formats.text.store import TextStore

        return TextStore(file, name)

    def open_backend(destination: "Destination", steps: bool) -> "Backend":
        from openpmd_runtime.formats.text.writer import TextBackend

        return TextBackend(destination, name)

    return FileFormat(
        name,
        (f".{name}",),
        partial(recognise, name),
        open_store,
        open_backend,
        has_empty_arrays=False,
        has_arrays_without_axes=False,
        needs_scalar_constants=True,
        can_set_attributes=True,
    )


JSON, TOML = _text_format("json"), _text_format("toml")
