"""The result of tracking."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from openpmd_runtime.errors import ContentError, MissingKeyError
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.report import printable
from openpmd_runtime.tree.words import listed, shown

Table = np.ma.MaskedArray[Any, np.dtype[Any]]


class Tracks(Mapping[str, Table]):
    """For each component, a table [iteration, id] that is masked where a particle is absent.

    The name of a vector record gives a table with a field for each of its components.
    """

    __eq__ = object.__eq__  # That of a mapping cannot compare arrays.
    __hash__ = object.__hash__

    def __init__(self, iterations: Array, ids: Array, tables: Mapping[str, Table]) -> None:
        self.iterations = iterations
        """The iteration of each row, in ascending order."""
        self.ids = ids
        """The id of each column, as it was asked for."""
        self._tables = tables

    def __getitem__(self, name: str) -> Table:
        if name in self._tables:
            return self._tables[name]
        splits = ((path.partition("/"), table) for path, table in self._tables.items())
        fields = {axis: table for (record, _, axis), table in splits if record == name}
        if not fields:
            raise MissingKeyError(
                "", "", f"{shown(name)} was not tracked; these were: {listed(self)}"
            )
        dtype = [(axis, table.dtype) for axis, table in fields.items()]
        shapes = {table.shape for table in fields.values()}
        if len(shapes) > 1:
            cause = f"the components of {shown(name)} differ in shape; ask for each by its path"
            raise ContentError("", "", cause)
        whole: Table = np.ma.MaskedArray(np.empty(shapes.pop(), dtype), True)
        for axis, table in fields.items():
            whole[axis] = table
        return whole

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __repr__(self) -> str:
        ids, dumps = len(self.ids), len(self.iterations)
        size = f"{ids} id{'s' * (ids != 1)} in {dumps} iteration{'s' * (dumps != 1)}"
        return printable(f"<Tracks of {size}: {listed(self)}>")
