"""Lazy arrays as Dask arrays."""

from typing import Any

import numpy as np

from openpmd_runtime.ecosystem.portable import PortableArray
from openpmd_runtime.errors import UsageError, import_extra


def dask_array(source: PortableArray, cuts: Any) -> Any:
    """`cuts` gives the sizes of the chunks, in any form that Dask takes."""
    dask = import_extra("dask.array", "dask", "to_dask")
    try:
        sizes = dask.core.normalize_chunks(cuts, source.shape, dtype=source.dtype)
    except (ArithmeticError, TypeError, ValueError) as error:
        cause = f"chunks is {cuts!r}, which does not fit the shape {source.shape}: {error}"
        raise UsageError(cause) from None
    token = import_extra("dask.base", "dask", "to_dask").tokenize(source.token, sizes)
    meta = np.empty((0,) * source.ndim, source.dtype)
    return dask.from_array(source, sizes, name=f"openpmd-{token}", meta=meta, asarray=False)


def most_items(item_bytes: int) -> int:
    """How many items fit in a chunk of the size that Dask is set to."""
    dask = import_extra("dask", "dask", "to_dask")
    limit: int = dask.utils.parse_bytes(dask.config.get("array.chunk-size"))
    return max(1, limit // max(1, item_bytes))
