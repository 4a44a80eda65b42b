"""The one interface through which every file format is written."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.protocol import Array, Attribute, Box

Format = Literal["hdf5", "json", "toml", "bp4", "bp5"]
Mode = Literal["create", "overwrite", "append"]

ADIOS_FORMATS = ("bp4", "bp5")
WITHOUT_EMPTY_ARRAYS = ("json", "toml", "bp4")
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
    fletcher32: bool = False

    def __post_init__(self) -> None:
        if self.chunks is None or self.chunks is True:
            return
        try:
            object.__setattr__(self, "chunks", tuple(map(operator.index, self.chunks)))
        except TypeError:
            cause = "give a tuple of integers, True or None"
            raise UsageError(f"chunks is {self.chunks!r}; {cause}") from None


class Sink(Protocol):
    """A file that is being written, in transactions. For one thread at a time.

    `group`, `dataset`, `attribute` and `write` add to the open transaction, which `commit` or
    `rollback` ends. Readers see none of it before `close`. A sink that is neither closed nor
    aborted is aborted when it is collected, or when Python exits.

    Paths are absolute, such as `/a/b`. What the format cannot hold raises a `StorageError` that
    names it, and leaves the transaction as it was. After an input/output error or an interrupt,
    or once part of a refused box is written, the transaction can only be rolled back.
    """

    @property
    def file(self) -> str:
        """The path, as the user gave it."""

    @property
    def format(self) -> Format:
        """The format that is written."""

    def exists(self, path: str) -> bool:
        """Whether the file, with this transaction, has the object. With steps: this step."""

    def group(self, path: str) -> None:
        """Make a group, and those above it. It may exist already."""

    def dataset(
        self, path: str, shape: Sequence[int], dtype: DTypeLike, layout: Layout | None = None
    ) -> np.dtype[Any]:
        """Declare a new dataset, and the groups above it. Return the type as it is stored.

        That is `dtype`, but for byte order and these exact widenings: float16 is float32 outside
        HDF5, and bool is uint8 in ADIOS2.
        """

    def attribute(self, path: str, name: str, value: Attribute) -> Attribute:
        """Set or replace an attribute of an object that exists. Return it as it is stored.

        A number of unknown width gets 64 bits. Outside HDF5, float16 is stored as float32.
        In ADIOS2, int8 is stored as int16, and a committed attribute keeps its type: float64 is
        stored as an earlier float32 if that is exact, and any other change is refused. BP4 cannot
        tell a number from an array of one. Only HDF5 keeps a text's `variable_length`.
        """

    def write(self, path: str, data: ArrayLike, offset: Sequence[int] | None = None) -> None:
        """Write a dataset of this transaction: all of it, or the box that starts at `offset`.

        Boxes come in any order; where they overlap, the last one wins. Data of another type is
        converted if no value changes. The caller may reuse `data` as soon as this returns.
        """

    def read(self, path: str, box: Box) -> Array:
        """Read back one row-major stretch of a dataset of this transaction, which must be whole."""

    def commit(self) -> None:
        """Keep the transaction. Every element of its datasets must have been written.

        If this fails, the transaction is rolled back; an interrupt leaves all of it or nothing.
        In ADIOS2 it ends a step, unless it adds nothing; root attributes that are committed before
        anything else in the file join the first step. With steps, later ones are refused unless the
        transaction has a group or a dataset too, and an object that recurs must set again every
        attribute that it has had.
        """

    def rollback(self) -> None:
        """Forget the transaction, and give back its disk space."""

    def close(self) -> None:
        """Roll back, then publish what was committed. Without any commit, this is `abort`.

        It needs no more disk space than the commits took, but for an ADIOS2 file that has no step
        yet. If the name has been taken meanwhile, the error tells where the finished file is kept;
        HDF5 is appended to in place, so there the additions are dropped. Ctrl-C waits until this
        is done. Closing again does nothing.
        """

    def abort(self) -> None:
        """Drop everything, commits included, and leave what was there. After `close`, nothing."""
