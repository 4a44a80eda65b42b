"""A file's structure in memory, where it can be changed and judged. The arrays stay elsewhere."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import join
from openpmd_runtime.formats.protocol import Array, Attribute, Box, Node, identity_of

_NO_TYPE = np.dtype("V")
_FEW_COPIES, _COPIES_PER_OBJECT = 5000, 20
"""Groups that each have two links to the next one double the copies at every level."""


@dataclass(slots=True, eq=False)
class Draft:
    """A group or a dataset. It is a `Node`, so the readers and the checks apply to it."""

    file: str
    path: str
    """Where it was read, until it has been written. Its place in the tree says where it goes."""
    attrs: dict[str, Attribute] = field(default_factory=dict)
    members: dict[str, Any] = field(default_factory=dict)
    """Drafts of the same class."""
    is_group: bool = True
    shape: tuple[int, ...] = ()
    dtype: np.dtype[Any] = _NO_TYPE
    source: Node | None = None
    """The object of a file that this was loaded from."""

    def attributes(self) -> dict[str, Attribute]:
        return self.attrs

    def children(self) -> Sequence[str]:
        return sorted(self.members)

    def child(self, name: str) -> "Draft | None":
        return self.members.get(name)

    @property
    def chunks(self) -> tuple[int, ...] | None:
        return self.source.chunks if self.source and not self.is_group else None

    def written_regions(self) -> list[Box] | None:
        return self.source.written_regions() if self.source and not self.is_group else None

    def read(self, box: Box) -> Array:
        if self.source is None:
            raise StorageError(self.file, self.path, "a group holds no data")
        return self.source.read(box)

    def copy(self, *, members: bool = True) -> "Draft":
        below = {name: member.copy() for name, member in self.members.items()} if members else {}
        return replace(self, attrs=dict(self.attrs), members=below)

    def at(self, route: Sequence[str]) -> "Draft | None":
        """The object at the end of a list of names, if there is one."""
        found: Draft | None = self
        for name in route:
            found = found and found.members.get(name)
        return found

    def make(self, route: Sequence[str]) -> "Draft":
        """The object at the end of a list of names. Groups are added where there is nothing."""
        found: Draft = self
        for name in route:
            found = found.members.get(name) or found.members.setdefault(
                name, Draft(self.file, join(found.path, name))
            )
        return found

    def walk(self, path: str = "/") -> Iterator[tuple[str, Any]]:
        """This and all below it, parents first, each with the path that it has in the tree."""
        waiting = [(path, self)]
        while waiting:
            yield (pair := waiting.pop())
            if members := pair[1].members:
                above = pair[0].rstrip("/")
                waiting += [(f"{above}/{name}", each) for name, each in reversed(members.items())]


@dataclass(frozen=True)
class DraftStore:
    """A draft of a whole file, as a `Store` with one step."""

    file: str
    top: Node
    format: str = "draft"

    def root(self) -> Node:
        return self.top

    def steps(self) -> Sequence[Node]:
        return (self.top,)

    def close(self) -> None:
        """There is nothing to let go of."""


def load(node: Node, keep: Callable[[Node], bool] = lambda node: True) -> Draft:
    """A draft of a node, with the objects below it that `keep` accepts. Links are followed."""
    return _load(node, keep, set(), count(1))


def _load(
    node: Node, keep: Callable[[Node], bool], seen: set[Hashable], counter: Iterator[int]
) -> Draft:
    seen.add(identity_of(node))
    if (copies := next(counter)) > _FEW_COPIES + _COPIES_PER_OBJECT * len(seen):
        cause = f"links lead to the same {len(seen)} objects in at least {copies} ways"
        raise StorageError(node.file, node.path, f"{cause}, and each way would become a copy")
    attributes = dict(node.attributes().items())
    if not node.is_group:
        return Draft(node.file, node.path, attributes, {}, False, node.shape, node.dtype, node)
    members = {}
    for name in node.children():
        if (member := node.child(name)) is None:
            cause = "this is listed, but cannot be opened"
            raise StorageError(node.file, join(node.path, name), cause)
        if keep(member):
            members[name] = _load(member, keep, seen, counter)
    return Draft(node.file, node.path, attributes, members, source=node)
