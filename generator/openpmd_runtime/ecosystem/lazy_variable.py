"""Lazy data for xarray, by its interface for back ends. It needs no Dask."""

from typing import Any

import numpy as np
from xarray.backends import BackendArray
from xarray.core import indexing

from openpmd_runtime.ecosystem.portable import PortableArray
from openpmd_runtime.formats.protocol import Array


def lazy(data: PortableArray) -> Any:
    layers: Any = indexing  # The wrappers of `open_dataset`, whose annotations do not fit together.
    return layers.LazilyIndexedArray(Backend(data))


def cached(array: Any) -> Any:
    """The copy on write lets `array[0] = 1` and `array *= 2` work, and leaves the file alone."""
    layers: Any = indexing
    return layers.MemoryCachedArray(layers.CopyOnWriteArray(array))


class Backend(BackendArray):
    def __init__(self, data: PortableArray) -> None:
        self._data = data
        self.shape, self.dtype = data.shape, data.dtype

    def __getitem__(self, key: Any) -> Any:
        support = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._read)

    def _read(self, index: tuple[Any, ...]) -> Array:
        # The slices of a constant are read-only, which xarray does not expect.
        return np.require(np.ma.filled(self._data[index], np.nan), requirements="W")
