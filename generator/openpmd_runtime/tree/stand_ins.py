"""A group that no file holds, and finding a node by a list of names."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import join
from openpmd_runtime.formats.protocol import Array, Attribute, Box, Node


class EmptyGroup:
    """Stands in for a group that a file declares, but lacks."""

    is_group = True
    shape: tuple[int, ...] = ()
    chunks: tuple[int, ...] | None = None

    def __init__(self, file: str, path: str) -> None:
        self.file = file
        self.path = path

    def attributes(self) -> Mapping[str, Attribute]:
        return {}

    def children(self) -> Sequence[str]:
        return ()

    def child(self, name: str) -> Node | None:
        return None

    @property
    def dtype(self) -> np.dtype[Any]:
        raise StorageError(self.file, self.path, "a group holds no data")

    def read(self, box: Box) -> Array:
        raise StorageError(self.file, self.path, "a group holds no data")

    def written_regions(self) -> None:
        return None


def descend(node: Node | None, names: Sequence[str]) -> Node | None:
    for name in names:
        node = None if node is None else node.child(name)
    return node


def descend_listed(group: Node, names: Sequence[str]) -> Node | None:
    """The same, where the group lists the first name. It must not then pass for absent."""
    if not names:
        return group
    if (first := group.child(names[0])) is None:
        path = join(group.path, names[0])
        raise StorageError(group.file, path, "its group is damaged: it lists this, but lacks it")
    return descend(first, names[1:])
