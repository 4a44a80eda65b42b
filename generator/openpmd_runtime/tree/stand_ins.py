"""Storage nodes that no file holds as such."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import join
from openpmd_runtime.formats.protocol import Array, Attribute, Box, Node


class Overlay:
    """A group as several steps hold it together. Of none, it is an empty group."""

    is_group = True
    shape: tuple[int, ...] = ()
    chunks: tuple[int, ...] | None = None

    def __init__(self, file: str, path: str, layers: Sequence[Node] = ()) -> None:
        self.file = file
        self.path = path
        self._layers = layers

    def attributes(self) -> Mapping[str, Attribute]:
        return {k: v for layer in self._layers for k, v in layer.attributes().items()}

    def children(self) -> Sequence[str]:
        return sorted({name for layer in self._layers for name in layer.children()})

    def child(self, name: str) -> Node | None:
        found = [node for layer in self._layers if (node := layer.child(name)) is not None]
        datasets = [node for node in found if not node.is_group]
        if len(datasets) > 1:
            raise StorageError(self.file, found[0].path, "several steps of one iteration hold this")
        if datasets or len(found) < 2:
            return next(iter(datasets or found), None)
        return Overlay(self.file, found[0].path, found)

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
