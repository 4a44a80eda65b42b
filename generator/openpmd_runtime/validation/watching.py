"""Stand-ins for the objects of an iteration, which note what a check looks at."""

from collections.abc import Sequence
from typing import Any

from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.tree.draft import Draft

Input = tuple[int, str]
"""An object's position in the list of all, and an attribute's name or one of these two marks."""

OBJECT, SHAPE = "/", "/shape"

_STRUCTURE = frozenset(("kind", "bits", "shape", "rank_known", "variable_length", "description"))
"""What all iterations that share their checks agree on, so that a look at it needs no note."""


class Unwatchable(Exception):
    """A check asked for something of which changes cannot be seen, such as the data of an array."""


class Refusing:
    """Stands for anything of which changes cannot be seen."""

    def __getattr__(self, name: str) -> Any:
        raise Unwatchable


class WatchedAttribute:
    def __init__(self, stored: Attribute, key: Input, seen: set[Input]) -> None:
        self._stored, self._key, self._seen = stored, key, seen

    def __getattr__(self, name: str) -> Any:
        if name not in _STRUCTURE:
            self._seen.add(self._key)
        return getattr(self._stored, name)

    def __hash__(self) -> int:
        """A cache may be about to answer in place of a look at the value."""
        self._seen.add(self._key)
        return id(self)


class WatchedNode(Refusing):
    """A `Node` of the storage protocol. Without `members`, nothing below it can be seen."""

    def __init__(self, draft: Draft, index: int, seen: set[Input]) -> None:
        self.path, self.is_group, self.dtype = draft.path, draft.is_group, draft.dtype
        self.members: dict[str, WatchedNode] | None = None
        self._shape, self._index, self._seen = draft.shape, index, seen
        self._attributes = {
            name: WatchedAttribute(stored, (index, name), seen)
            for name, stored in draft.attrs.items()
        }

    @property
    def shape(self) -> tuple[int, ...]:
        self._seen.add((self._index, SHAPE))
        return self._shape

    def attributes(self) -> dict[str, WatchedAttribute]:
        self._seen.add((self._index, OBJECT))
        return self._attributes

    def children(self) -> Sequence[str]:
        return sorted(self._members())

    def child(self, name: str) -> "WatchedNode | None":
        return self._members().get(name)

    def _members(self) -> dict[str, "WatchedNode"]:
        if self.members is None:
            raise Unwatchable
        return self.members


def watched(drafts: Sequence[Draft], seen: set[Input]) -> list[Any]:
    """A stand-in for each draft. The first is the root, whose members are hidden."""
    nodes = {draft: WatchedNode(draft, index, seen) for index, draft in enumerate(drafts)}
    for draft in drafts[1:]:
        nodes[draft].members = {name: nodes[member] for name, member in draft.members.items()}
    return list(nodes.values())
