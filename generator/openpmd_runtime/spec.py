"""The tables through which generated code tells the runtime about the standard."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

__all__ = ["AttributeSpec", "ChildSpec", "Extension", "NodeSpec", "UpgradeStep", "Version"]
"""What generated code may import. Packages that users have generated rely on these names."""

Family = Literal["text", "bool", "integer", "real", "complex", "any"]
_EMPTY: Mapping[Any, Any] = MappingProxyType({})


class AttributeSpec(NamedTuple):
    name: str
    family: Family
    shape: tuple[int | None, ...] = ()
    """None for a length that is free, or that depends on the file."""
    required: bool = False
    """Whether its absence is an error for a reader, rather than None."""
    default: Any = None
    repeats: Callable[[Any], Any] | None = None
    """For an array of which one item may stand for all: its length in a given place."""
    values: tuple[Any, ...] | None = None
    labelled: tuple[Any, ...] = ()
    meanings: Mapping[Any, str] = _EMPTY
    """The role of each value that has one."""
    has_form: bool = False
    or_single_element: bool = False
    role: str | None = None
    assumed: Any = None
    """What to go on with if a file lacks a value that it cannot be read without."""
    moved_from: tuple[str, str] | None = None
    types: tuple[str, ...] = ()
    """For a number: the types in which it may be stored."""
    lenient: bool = False
    """Whether a wrong type, shape or value is only a warning."""


class ChildSpec(NamedTuple):
    name: str
    node: str
    required: bool = False
    at: tuple[str, str] | None = None
    """The node and the attribute that give its path."""
    numbered: bool = False
    role: str | None = None
    prefixed: bool = False
    offset: str | None = None
    identity: int | None = None
    """The bits of an id that stay with a particle, if not all do."""
    types: tuple[str, ...] = ()
    """The types in which its data may be stored, if the child itself limits them."""
    zero_if_absent: bool = False
    """Whether its offset alone then gives the absolute value."""


class NodeSpec(NamedTuple):
    """A node's own entries. An extension lists only those that it adds or changes."""

    name: str
    parent: str | None
    kind: str
    each: str | None = None
    marked_by: tuple[str, ...] = ()
    attributes: tuple[AttributeSpec, ...] = ()
    children: tuple[ChildSpec, ...] = ()
    hinted_by: tuple[str, ...] = ()
    """Attributes that mark it if it has them all, or if no other member of its group is marked."""


class UpgradeStep(NamedTuple):
    """One change to a file of the version before. An entry is a node and a name."""

    do: str
    entries: tuple[tuple[str, str], ...]
    by: tuple[str, str] | None = None
    stride: int = 1


class Extension(NamedTuple):
    name: str
    module: str
    version: str
    id: int | None = None
    builds_on: tuple[str, ...] = ()
    """Every extension that it requires, directly or not."""
    excludes: tuple[str, ...] = ()
    declarable: bool = True
    recognise: Callable[[Any], Any] | None = None
    upgrade: tuple[UpgradeStep, ...] = ()


class Version(NamedTuple):
    number: str
    package: str
    root: str
    extensions: tuple[Extension, ...]
    is_released: bool = True
    also_declared_as: str | None = None
    upgrade: tuple[UpgradeStep, ...] = ()
