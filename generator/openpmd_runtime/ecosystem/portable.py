"""What lazy arrays and tables read from."""

import hashlib
import os
import pickle
from typing import Any, Generic, TypeVar

from openpmd_runtime.readers.component import Component, Converted
from openpmd_runtime.readers.opening import stamp
from openpmd_runtime.readers.selection import Index
from openpmd_runtime.tree.place import Place

T = TypeVar("T")


class Portable(Generic[T]):
    """A reader that outlives its series, and opens no file when it is unpickled.

    Dask unpickles each graph on its scheduler, which need not see the files.
    """

    def __init__(self, reader: T, place: Place) -> None:
        self._reader: T | None = reader
        self._series = place.context.extra
        self._pickled = pickle.dumps(reader)
        file = os.path.join(self._series.directory, place.node.file)
        self.token = hashlib.sha256(self._pickled + repr(stamp(file)).encode()).hexdigest()[:32]
        """Differs once the file has changed, so that Dask reuses no stale result."""

    def get(self) -> T:
        if self._reader is None or (self._series is not None and self._series.is_closed):
            reader: T = pickle.loads(self._pickled)
            self._reader, self._series = reader, None
        return self._reader

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_reader": None, "_series": None}

    def __dask_tokenize__(self) -> str:
        return self.token


class PortableArray(Portable[Component | Converted]):
    def __init__(self, data: Component | Converted) -> None:
        self.shape, self.ndim, self.dtype = data.shape, data.ndim, data.dtype
        super().__init__(data, stored(data)._place)

    def __getitem__(self, index: Index) -> Any:
        data = self.get()
        if (data.shape, data.dtype) != (self.shape, self.dtype):
            cause = f"this was {self.shape} {self.dtype}, and is now {data.shape} {data.dtype}"
            raise stored(data)._place.error(f"the file has changed: {cause}")
        return data[index]


def stored(data: Component | Converted) -> Component:
    return data._source if isinstance(data, Converted) else data
