"""The one interface behind which every file format sits."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]
Kind = Literal["string", "float", "int", "uint", "complex", "bool", "other"]
Item = str | float | int | complex | bool
Box = tuple[slice, ...]
"""One slice per axis, each with 0 <= start <= stop <= extent and step >= 1, all of them ints."""


@dataclass(frozen=True, slots=True, eq=False)
class Attribute:
    """An attribute as it is stored. Nothing is mended."""

    kind: Kind
    bits: int | None
    """The width of one number. None for text, and where the format stores no width."""
    shape: tuple[int, ...]
    """`()` for a scalar, `(0,)` for an attribute that holds nothing."""
    items: tuple[Item, ...]
    """The values, flat, as Python objects. Empty for the kind `other`.

    Text is decoded as UTF-8 with `surrogateescape`. It ends at its first NUL; spaces stay.
    """
    array: Array | None = None
    """The exact stored values, read-only, for all but text. None if they cannot be decoded."""
    rank_known: bool = True
    """False if the format cannot tell a scalar from an array of one element."""
    variable_length: bool = False
    """True for an HDF5 variable-length string."""
    description: str = ""
    """For the kind `other`: what is stored, or why it cannot be read, as a noun phrase."""


class Node(Protocol):
    """A group or a dataset. Every method raises only `StorageError` for a bad file."""

    @property
    def file(self) -> str:
        """The file's path, as the user gave it."""

    @property
    def path(self) -> str:
        """The absolute path in the file, with no slash at the end but for the root."""

    @property
    def is_group(self) -> bool:
        """False for a dataset."""

    def attributes(self) -> Mapping[str, Attribute]:
        """All attributes but a library's bookkeeping. One that fails has the kind `other`."""

    def children(self) -> Sequence[str]:
        """The names in a group, sorted, broken links included. Empty for a dataset."""

    def child(self, name: str) -> "Node | None":
        """The child of that name (never a path), or None. A broken or circular link raises."""

    @property
    def shape(self) -> tuple[int, ...]:
        """A dataset's extent; `(0,)` for a null dataspace."""

    @property
    def dtype(self) -> np.dtype[Any]:
        """A dataset's element type."""

    @property
    def chunks(self) -> tuple[int, ...] | None:
        """The shape of the blocks in which a dataset is stored, if it is."""

    def read(self, box: Box) -> Array:
        """Read part of a dataset into a new array. Integers that JSON gives as null are masked."""

    def written_regions(self) -> list[Box] | None:
        """The parts of a dataset that hold data, as disjoint boxes with steps of 1.

        None means that all of it does. Outside the boxes, `read` gives the fill value.
        """


def identity_of(node: Node) -> Hashable:
    """Equal for all paths to one object. The nodes of a format with links have an `identity`."""
    return getattr(node, "identity", node.path)


class Store(Protocol):
    """A file, open for reading. Its nodes stay usable until `close`."""

    @property
    def file(self) -> str:
        """The path, as the user gave it."""

    @property
    def format(self) -> str:
        """The name of the format, as told by the content."""

    def root(self) -> Node:
        """The whole file. With steps, each object as the last step that holds it has it."""

    def steps(self) -> Sequence[Node]:
        """A root for each step, with only that step's objects and attribute values.

        A format without steps has one: `root()`.
        """

    def close(self) -> None:
        """Let go of the file. Reading afterwards raises `StorageError`."""
