"""The JSON and TOML back end."""

from collections.abc import Sequence
from functools import partial

from openpmd_runtime.formats.attributes import MAX_DEPTH, TOO_DEEP, Attributes, frozen, join
from openpmd_runtime.formats.given import StreamSource, given_as
from openpmd_runtime.formats.pool import Handle, Pool, Source
from openpmd_runtime.formats.protocol import Array, Node
from openpmd_runtime.formats.text.decoding import (
    Malformed,
    Types,
    to_array,
    to_attribute,
    types_for,
)
from openpmd_runtime.formats.text.nodes import Dataset, Entry, TextNode
from openpmd_runtime.formats.text.parsing import MAX_RANK, REPEATED, Table, parse
from openpmd_runtime.formats.text.signature import TextFormat

MAX_LOADED_DOCUMENTS = 8
"""Other documents keep their structure, and are parsed again when an array is read."""

_DOCUMENTS = Pool(MAX_LOADED_DOCUMENTS)
_WIDTHS = "platform_byte_widths"
_BOOKKEEPING = (_WIDTHS, "__openPMD_internal")
_TWICE = "the key is given more than once"


class TextStore:
    """A JSON or TOML file."""

    def __init__(self, file: str, format: TextFormat) -> None:
        self.file = file
        self.format = format
        source = StreamSource(given) if (given := given_as(file)) else Source(file)
        self._handle = Handle(file, partial(_Document, source, format), _DOCUMENTS)
        with self._handle as document:
            self._root = document.root

    def root(self) -> Node:
        self._handle.check_open()
        return TextNode(self._handle, "/", self._root)

    def steps(self) -> Sequence[Node]:
        return (self.root(),)

    def close(self) -> None:
        self._handle.close()


class _Document:
    """A parsed file: its structure, and apart from that its arrays."""

    def __init__(self, source: Source, format: TextFormat) -> None:
        table = parse(source, format)
        self.arrays: dict[str, Array] = {}
        self._types = types_for(table.get(_WIDTHS))
        # TOML's integers are signed, so openPMD-api writes the largest uint64 as -1.
        self._wraps = format == "toml"
        self._has_nulls = format == "json"
        for key in _BOOKKEEPING:
            table.pop(key, None)
        self.root = self._group(table, "/", 0)

    def close(self) -> None:
        self.arrays = {}

    def _entry(self, name: str, value: object, path: str, depth: int) -> Entry | str:
        if not name or "/" in name:
            return "a name cannot be empty or hold a slash"
        if depth > MAX_DEPTH:
            return TOO_DEEP
        if value is None:
            return self._group({}, path, depth)
        if not isinstance(value, dict):
            return _TWICE if value is REPEATED else "a bare value, neither a group nor a dataset"
        if isinstance(value.get("datatype"), dict | None) and type(value.get("data")) is not list:
            return self._group(value, path, depth)
        try:
            return self._with_attributes(value, self._dataset(value, path))
        except Malformed as error:
            return f"the dataset has {error}"

    def _group(self, table: Table, path: str, depth: int) -> Entry:
        entry = self._with_attributes(table, None)
        for name, value in table.items():
            if name != "attributes":
                entry.children[name] = self._entry(name, value, join(path, name), depth + 1)
        return entry

    def _with_attributes(self, table: Table, dataset: Dataset | None) -> Entry:
        values = table.get("attributes")
        if isinstance(values, dict | None):
            return Entry(partial(_attributes, values or {}, self._types, self._wraps), dataset)
        cause = _TWICE if values is REPEATED else "they are not a table"
        return Entry(f"the attributes cannot be read: {cause}", dataset)

    def _dataset(self, table: Table, path: str) -> Dataset:
        for key in "datatype", "data", "extent":
            if table.get(key) is REPEATED:
                raise Malformed(f"the key {key} more than once")
        name = table.get("datatype")
        if not isinstance(name, str):
            raise Malformed("no datatype")
        dtype = self._types.get(name)
        if "data" not in table:
            no_type = f"the datatype {name} is not a type of number"
            return Dataset(_extent(table), no_type if dtype is None else dtype, is_template=True)
        if dtype is None:
            raise Malformed(f"the datatype {name}, which is not a type of number")
        array = self.arrays[path] = to_array(table["data"], dtype, self._wraps)
        shape = _extent(table) if "extent" in table else array.shape
        # Empty lists cannot show the axes after the first empty one.
        if shape != array.shape and (array.size or shape[: array.ndim] != array.shape):
            raise Malformed(f"the extent {list(shape)}, but data of the extent {list(array.shape)}")
        return Dataset(shape, dtype, may_have_nulls=self._has_nulls)


def _extent(table: Table) -> tuple[int, ...]:
    extent = table.get("extent")
    if not isinstance(extent, list):
        raise Malformed("neither data nor a list as its extent")
    if len(extent) > MAX_RANK or not all(type(n) is int and 0 <= n < 2**63 for n in extent):
        raise Malformed(f"an extent that is not up to {MAX_RANK} counts below 2**63")
    return tuple(extent)


def _attributes(values: Table, types: Types, wraps: bool) -> Attributes:
    return frozen({name: to_attribute(value, types, wraps) for name, value in values.items()})
