"""What lazy arrays and tables read from: objects that can be sent to another process."""

import hashlib
import pickle
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from openpmd_runtime.errors import ContentError

T = TypeVar("T")


class Sliceable(Protocol):
    """An array that is read when it is indexed."""

    @property
    def shape(self) -> tuple[int, ...]: ...
    @property
    def dtype(self) -> np.dtype[Any]: ...
    def __getitem__(self, index: Any, /) -> Any: ...


class Closable(Protocol):
    is_closed: bool


class Origin(NamedTuple):
    """Where an object was read from."""

    file: str
    path: str
    version: object
    """Any value that changes with the content of the file."""
    series: Closable | None


class Portable(Generic[T]):
    """An object that opens its file again if its series was closed, and only when it is used.

    Dask unpickles each graph on its scheduler, which need not see the files.
    """

    def __init__(self, reader: T, origin: Origin) -> None:
        self._reader: T | None = reader
        self._origin = origin
        self._pickled = pickle.dumps(reader)
        self.token = hashlib.sha256(self._pickled + repr(origin.version).encode()).hexdigest()[:32]
        """Differs once the file has changed, so that Dask reuses no stale result."""

    def get(self) -> T:
        series = self._origin.series
        if self._reader is None or (series is not None and series.is_closed):
            reader: T = pickle.loads(self._pickled)
            self._reader, self._origin = reader, self._origin._replace(series=None)
        return self._reader

    def changed(self, how: str) -> ContentError:
        return ContentError(self._origin.file, self._origin.path, f"the file has changed: {how}")

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_reader": None, "_origin": self._origin._replace(series=None)}

    def __dask_tokenize__(self) -> str:
        return self.token


class PortableArray(Portable[Sliceable]):
    def __init__(self, data: Sliceable, origin: Origin) -> None:
        self.shape, self.ndim, self.dtype = data.shape, len(data.shape), data.dtype
        super().__init__(data, origin)

    def __getitem__(self, index: Any) -> Any:
        data = self.get()
        if (data.shape, data.dtype) != (self.shape, self.dtype):
            was, now = (f"{each.shape} {each.dtype}" for each in (self, data))
            raise self.changed(f"this was {was}, and is now {now}")
        return data[index]
