"""What a format must provide, so that transactions are written once for all formats."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing.protocol import Layout

Shape = tuple[int, ...]
ObjectKind = Literal["group", "dataset", "link", "value"]


class Staged(NamedTuple):
    """An object that a transaction makes, or reaches through, with the attributes that it sets."""

    kind: ObjectKind
    attributes: dict[str, Attribute]
    """Objects with equal attributes share one dictionary, so it must never be changed."""


class Backend(Protocol):
    """One format. Its methods raise `Refusal` or `OSError`."""

    def kind(self, path: str) -> ObjectKind | None:
        """What earlier commits, or the file appended to, have at a path below a group."""

    def check_path(self, path: str) -> None:
        """Refuse a new object whose last name the format cannot hold."""

    def storable(self, path: str, name: str, value: Attribute) -> Attribute:
        """The attribute as it would be stored.

        For new objects in a file without steps, one answer is used for every path.
        """

    def declare(
        self,
        path: str,
        shape: Shape,
        dtype: np.dtype[Any],
        layout: Layout,
        regions: Sequence[Box] | None = None,
    ) -> tuple[np.dtype[Any], Shape | None]:
        """Make room for a dataset. Return its stored type, and its chunks if it has any.

        If `regions` is given, only those disjoint boxes will be written. The rest reads as zero.
        """

    def write(self, path: str, offset: Shape, block: Array) -> None:
        """Take a contiguous block of the stored type and of bounded size."""

    def read(self, path: str, box: Box) -> Array:
        """Give back one row-major stretch of what the open transaction has written."""

    def prepare(self, objects: Mapping[str, Staged]) -> None:
        """Do all of a commit that can fail or take long. Parents come before their children."""

    def accept(self) -> None:
        """Make the prepared transaction permanent. This cannot fail."""

    def rollback(self) -> None:
        """Return to the last accepted state."""

    def finish(self) -> None:
        """Complete the file and publish it."""

    def release(self) -> None:
        """Let go of all that is open, and undo changes to a file that was not finished."""


def parent_of(path: str) -> str:
    return path.rpartition("/")[0] or "/"


def require_plain(layout: Layout, format_name: str) -> None:
    if layout != Layout(chunks=layout.chunks):
        raise Refusal(f"{format_name} is written without compression or filters; HDF5 has them")


def require_unicode(text: str, format_name: str) -> None:
    try:
        text.encode()
    except UnicodeEncodeError:
        raise Refusal(f"{format_name} cannot hold {text!r}, which is not UTF-8") from None
