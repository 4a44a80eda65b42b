"""A copy of a file's structure that can be changed. The arrays stay where they are."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import join
from openpmd_runtime.formats.hdf5.origins import is_link
from openpmd_runtime.formats.protocol import Array, Attribute, Box, Node
from openpmd_runtime.tree.quirks.groups import Route


@dataclass(slots=True, eq=False)
class Draft:
    """A `Node`, so that the readers' view of the standard applies to it."""

    file: str
    path: str
    """Where it was read. Where it is written follows from the tree."""
    attrs: dict[str, Attribute] = field(default_factory=dict)
    members: dict[str, "Draft"] = field(default_factory=dict)
    is_group: bool = True
    shape: tuple[int, ...] = ()
    dtype: np.dtype[Any] = field(default=np.dtype(bool))
    data: Node | None = None
    """The dataset that holds its array."""
    chunks: tuple[int, ...] | None = None
    was_link: bool = False

    def attributes(self) -> dict[str, Attribute]:
        return self.attrs

    def children(self) -> Sequence[str]:
        return sorted(self.members)

    def child(self, name: str) -> "Draft | None":
        return self.members.get(name)

    def read(self, box: Box) -> Array:
        if self.data is None:
            raise StorageError(self.file, self.path, "a group holds no data")
        return self.data.read(box)

    def written_regions(self) -> None:
        return None

    def fingerprint(self) -> None:
        return None

    def copy(self, *, members: bool = True) -> Self:
        below = {name: member.copy() for name, member in self.members.items()} if members else {}
        return replace(self, attrs=dict(self.attrs), members=below)

    def at(self, route: Route) -> "Draft | None":
        found: Draft | None = self
        for name in route:
            found = found and found.members.get(name)
        return found

    def make(self, route: Route) -> "Draft":
        """The object at the end of a route. Groups are added where there is nothing."""
        found: Draft = self
        for name in route:
            found = found.members.setdefault(name, Draft(self.file, join(found.path, name)))
        return found

    def walk(self, path: str = "/") -> Iterator[tuple[str, "Draft"]]:
        """Itself and all below, parents first, each with the path that it now has."""
        yield path, self
        for name, member in self.members.items():
            yield from member.walk(join(path, name))


def load(node: Node, leave_out: Callable[[str], bool] = lambda path: False) -> Draft:
    """Links are followed, so the draft holds a copy of what they lead to."""
    draft = Draft(node.file, node.path, dict(node.attributes()), was_link=is_link(node))
    if not node.is_group:
        return replace(draft, is_group=False, shape=node.shape, dtype=node.dtype, data=node)
    for name in node.children():
        if not leave_out(path := join(node.path, name)):
            if (member := node.child(name)) is None:
                raise StorageError(node.file, path, "this is listed, but cannot be opened")
            draft.members[name] = load(member, leave_out)
    return draft


def is_same(one: Attribute, two: Attribute) -> bool:
    if (one.kind, one.shape) != (two.kind, two.shape):
        return False
    if one.array is None or two.array is None:
        return one.items == two.items
    return are_equal(one.array, two.array)


def are_equal(one: Array, two: Array) -> bool:
    if one.dtype.names and one.dtype == two.dtype:
        return all(are_equal(one[name], two[name]) for name in one.dtype.names)
    if one.dtype.kind == two.dtype.kind == "O":  # Texts, or rows of any length.
        return all(map(np.array_equal, one.flat, two.flat))
    if one.dtype.kind != two.dtype.kind or (one.dtype.kind == "V" and one.dtype != two.dtype):
        return False
    return np.array_equal(one, two, equal_nan=one.dtype.kind in "fc")
