"""Writing JSON and TOML in openPMD-api's layout, with typed attributes.

A commit turns the spooled data into text in a scratch file, and grows the output by as much as
it will need. Closing then fills in the output, which takes no new space.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from io import FileIO
from typing import Any

import numpy as np

from openpmd_runtime.formats.boxes import shape_of
from openpmd_runtime.formats.exact import portable, portable_dtype
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.text import document as text_tree
from openpmd_runtime.formats.text.document import Span, Table
from openpmd_runtime.formats.text.encoding import (
    BYTE_WIDTHS,
    array_text,
    attribute_text,
    check_numbers,
    type_name,
)
from openpmd_runtime.formats.text.signature import TextFormat
from openpmd_runtime.formats.writing.backend import (
    ObjectKind,
    Shape,
    Staged,
    parent_of,
    require_plain,
    require_unicode,
)
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import Layout
from openpmd_runtime.formats.writing.spool import Spool, Spooled, read_at, scratch_file, write_at

_INTERNAL, _WIDTHS = "__openPMD_internal", "platform_byte_widths"
_RESERVED = ("attributes", "datatype", _INTERNAL, _WIDTHS)
_MOST_UNWRITTEN = 1 << 25
_STRETCH = 1 << 16
_COPY_BYTES = 1 << 20


class TextBackend:
    def __init__(self, destination: Destination, format: TextFormat) -> None:
        self.format: TextFormat = format
        self._name = format.upper()
        self._destination = destination
        self._tree = (
            text_tree.load(destination.target, format) if destination.appending else _new_document()
        )
        self._additions: Table = {}
        try:
            self._size = self._new_size = text_tree.text_size(self._tree, format)
        except RecursionError:
            raise Refusal("cannot be appended to: it is nested too deeply") from None
        self._texts_end = self._new_texts_end = 0
        self._output = FileIO(destination.temporary, "x")
        self._texts = scratch_file(destination.target.parent)
        self._spool = Spool(destination.target.parent)

    def _require_same_width(self, dtype: np.dtype[Any]) -> None:
        name, widths = type_name(dtype), self._tree.get(_WIDTHS)
        if isinstance(widths, dict) and widths.get(name, dtype.itemsize) != dtype.itemsize:
            raise Refusal(f"the file comes from a platform on which {name} is not {dtype}")

    def _find(self, path: str) -> Any:
        found: Any = self._tree
        for name in filter(None, path.split("/")):
            if not isinstance(found, dict) or name not in found or name in _RESERVED:
                return None
            found = found[name] if found[name] is not None else {}
        return found

    def kind(self, path: str) -> ObjectKind | None:
        if (found := self._find(path)) is None:
            return None
        if not isinstance(found, dict):
            return "value"
        return "dataset" if isinstance(found.get("datatype"), str) else "group"

    def check_path(self, path: str) -> None:
        name = path.rpartition("/")[2]
        require_unicode(name, self._name)
        if name in _RESERVED:
            raise Refusal(f"the name {name!r} is reserved in {self._name}")

    def storable(self, path: str, name: str, value: Attribute) -> Attribute:
        value = portable(value, self._name)
        require_unicode(name, self._name)
        if value.array is None:
            for item in value.items:
                require_unicode(str(item), self._name)
        else:
            self._require_same_width(value.array.dtype)
            check_numbers(value.array, self.format)
        return value

    def declare(
        self,
        path: str,
        shape: Shape,
        dtype: np.dtype[Any],
        layout: Layout,
        regions: Sequence[Box] | None = None,
    ) -> tuple[np.dtype[Any], None]:
        internal = self._tree.get(_INTERNAL)
        if isinstance(internal, dict) and internal.get("dataset_mode") == "template":
            raise Refusal("cannot be appended to: it is a template, whose datasets hold no data")
        require_plain(layout, self._name)
        stored = portable_dtype(dtype, self._name)
        self._require_same_width(stored)
        # Readers tell the shape from the nesting, and openPMD-api takes [] for one element.
        if not shape or 0 in shape:
            raise Refusal(f"{self._name} cannot hold a dataset of the shape {shape}")
        if regions is not None:
            unwritten = math.prod(shape) - sum(math.prod(shape_of(box)) for box in regions)
            if unwritten > _MOST_UNWRITTEN:
                raise Refusal(
                    f"{self._name} would have to spell out {unwritten:,} elements that were never "
                    "written; HDF5 and ADIOS2 store only the written ones"
                )
        self._spool.datasets[path] = Spooled(shape, stored)
        return stored, None

    def write(self, path: str, offset: Shape, block: Array) -> None:
        check_numbers(block, self.format)
        self._spool.write(path, offset, block)

    def read(self, path: str, box: Box) -> Array:
        return self._spool.stretch(path, box)

    def prepare(self, objects: Mapping[str, Staged]) -> None:
        tables: dict[str, Table] = {}
        for path, staged in objects.items():
            table = tables[path] = {}
            if path != "/":
                tables[parent_of(path)][path.rpartition("/")[2]] = table
            if staged.attributes:
                table["attributes"] = {
                    name: attribute_text(value, self.format)
                    for name, value in staged.attributes.items()
                }
            if dataset := self._spool.datasets.get(path):
                stretches = (values for _, values in self._spool.read(path, _STRETCH))
                table["datatype"] = type_name(dataset.dtype)
                table["data"] = self._keep(array_text(dataset.shape, stretches))
        self._spool.clear()
        self._additions = tables["/"]
        self._new_size = self._size + text_tree.text_size(self._additions, self.format)
        for at in range(self._output.seek(0, 2), self._new_size, _COPY_BYTES):
            write_at(self._output, at, b" " * min(_COPY_BYTES, self._new_size - at))

    def _keep(self, texts: Iterable[str]) -> Span:
        start = self._new_texts_end
        for text in texts:
            write_at(self._texts, self._new_texts_end, data := text.encode())
            self._new_texts_end += len(data)
        return Span(start, self._new_texts_end)

    def accept(self) -> None:
        text_tree.merge(self._tree, self._additions)
        self._size, self._texts_end = self._new_size, self._new_texts_end

    def rollback(self) -> None:
        self._new_texts_end = self._texts_end
        self._spool.clear()
        self._texts.truncate(self._texts_end)
        self._output.truncate(min(self._size, self._output.seek(0, 2)))

    def finish(self) -> None:
        self._output.seek(0)
        with open(self._output.fileno(), "wb", closefd=False) as output:
            for piece in text_tree.pieces(self._tree, self.format):
                if isinstance(piece, Span):
                    for at in range(piece.start, piece.stop, _COPY_BYTES):
                        output.write(read_at(self._texts, at, min(_COPY_BYTES, piece.stop - at)))
                else:
                    output.write(piece)
            output.truncate()
        self._output.close()
        self._destination.publish()

    def release(self) -> None:
        self._spool.close()
        self._texts.close()
        self._output.close()


def _new_document() -> Table:
    return {
        _INTERNAL: {"attribute_mode": "long", "dataset_mode": "dataset"},
        _WIDTHS: dict(BYTE_WIDTHS),
    }
