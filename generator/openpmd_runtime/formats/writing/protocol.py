"""The choices that a caller has when a file or a dataset is written."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from openpmd_runtime.errors import UsageError

Mode = Literal["create", "overwrite", "append"]

NAME_TAKEN = "exists already; use another name, or the option overwrite"


@dataclass(frozen=True, slots=True)
class Layout:
    """How HDF5 stores a dataset. Other formats ignore `chunks` and refuse the rest.

    A dataset with no axis or no element is always stored plainly.
    """

    chunks: tuple[int, ...] | Literal[True] | None = None
    """The shape of a chunk, cut down to the dataset's. True lets h5py choose."""
    compression: str | int | Mapping[str, Any] | None = None
    """`"gzip"`, `"lzf"`, a filter's number, or a filter such as `hdf5plugin.Zstd()`."""
    compression_opts: int | tuple[Any, ...] | None = None
    """The filter's settings, as in h5py: the level for gzip."""
    shuffle: bool = False
    """Whether to regroup the bytes of each chunk, which often makes it compress better."""
    fletcher32: bool = False
    """Whether each chunk gets a checksum, by which a reader notices damage."""

    def __post_init__(self) -> None:
        if self.chunks is None or self.chunks is True:
            return
        try:
            object.__setattr__(self, "chunks", tuple(map(operator.index, self.chunks)))
        except TypeError:
            cause = "give a tuple of integers, True or None"
            raise UsageError(f"chunks is {self.chunks!r}; {cause}") from None
