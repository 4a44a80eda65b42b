"""Columns of numbers as tables of pandas and Dask."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from openpmd_runtime.errors import UsageError, import_extra
from openpmd_runtime.formats.protocol import Array


def row_index(length: int, rows: slice) -> Any:
    """The numbers of the selected rows, as an index of pandas."""
    pandas = import_extra("pandas", "pandas", "to_dataframe")
    try:
        return pandas.RangeIndex(length)[slice(rows.start, rows.stop, rows.step)]
    except (AttributeError, TypeError, ValueError):
        raise UsageError(f"rows is {rows!r}; give a slice of integers") from None


def data_frame(columns: Mapping[str, Array], index: Any) -> Any:
    pandas = import_extra("pandas", "pandas", "to_dataframe")
    data = {name: _for_pandas(pandas, values) for name, values in columns.items()}
    return pandas.DataFrame(data, index, copy=False)


def dask_frame(
    read: Callable[..., Any], dtypes: Mapping[str, np.dtype[Any]], edges: Sequence[int]
) -> Any:
    """A table with a partition between each two edges, which `read` gives for their pair."""
    dask = import_extra("dask.dataframe", "dask", "to_dask_dataframe")
    pandas = import_extra("pandas", "dask", "to_dask_dataframe")
    empty = {name: np.empty(0, dtype) for name, dtype in dtypes.items()}
    return dask.from_map(
        read,
        list(pairwise(edges)),
        meta=pandas.DataFrame(empty, pandas.RangeIndex(0)),
        divisions=(*edges[:-1], max(0, edges[-1] - 1)),
        label="openpmd",
        enforce_metadata=False,
    )


def _for_pandas(pandas: Any, values: Array) -> Any:
    """Integers with gaps become nullable ones, since floats would round them."""
    data = np.require(np.ma.getdata(values), requirements="W")
    if not np.ma.is_masked(values):
        return data
    if values.dtype.kind in "fc":
        return np.ma.filled(values, np.nan)
    nullable = pandas.arrays.BooleanArray if data.dtype.kind == "b" else pandas.arrays.IntegerArray
    return nullable(data, np.ma.getmaskarray(values))
