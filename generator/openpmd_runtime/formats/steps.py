"""Groups that are written over several steps, in the formats that have steps."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from openpmd_runtime.formats.protocol import Node, Store


class Instance(NamedTuple):
    """What counts of a group that may have been written more than once."""

    node: Node
    restarts: Sequence[int] = ()
    """The steps in which the group was begun again. What lies before the last is left out."""


class Layered:
    """The base class of the nodes of a format with steps."""

    __slots__ = ()

    @property
    def keeps_empty_groups(self) -> bool:
        """False if a group with nothing in it leaves no trace in this file."""
        raise NotImplementedError

    def last_instance(self, marks: Collection[str], steps: Sequence[int] | None = None) -> Instance:
        """This group as some steps write it together; by default, those that this node shows.

        Blocks that do not overlap add up, and the last extent and attributes count. A step begins
        a new instance if it writes a region again, or changes an attribute named in `marks`.
        """
        raise NotImplementedError


def keeps_empty_groups(store: Store) -> bool:
    root = store.root()
    return not isinstance(root, Layered) or root.keeps_empty_groups
