"""The tables through which generated code tells the runtime about the standard."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

__all__ = [
    "AttributeSpec",
    "ChildSpec",
    "Extension",
    "NameSpec",
    "NodeSpec",
    "UpgradeStep",
    "Version",
]
"""What generated code may import. Packages that users have generated rely on these names."""

Family = Literal["text", "bool", "integer", "real", "complex", "any"]
_SHORT_NAME = 20
_EMPTY: Mapping[Any, Any] = MappingProxyType({})


class NameSpec(NamedTuple):
    """The names that one entry stands for."""

    regex: str
    spelling: tuple[str, ...]
    """The runs of a name, each with `{capture}`."""
    captures: tuple[tuple[str, str, bool, Any], ...]
    """For each: its name, its type, whether it may be left out, and an example."""

    def parse(self, name: str) -> dict[str, Any] | None:
        """The captures of a name that matches, each in its type or None."""
        if len(name) > _SHORT_NAME:  # `re` can take exponential time to refuse a name.
            from openpmd_runtime.grammar import matches

            if not matches(name, f"(?s){self.regex}"):
                return None
        if (found := re.fullmatch(self.regex, name, re.DOTALL)) is None:
            return None
        try:
            return {key: _typed(found[key], kind) for key, kind, *_ in self.captures}
        except ValueError:  # A capture's own pattern has let through what is not a number.
            return None

    def spell(self, values: Sequence[Any]) -> str:
        """The name with these captures. A run is left out if one of its captures is None."""
        pairs = zip(self.captures, values, strict=False)
        given = {capture[0]: value for capture, value in pairs if value is not None}
        name = ""
        for run in self.spelling:
            with suppress(KeyError):
                name += run.format_map(given)
        return name


def _typed(text: str | None, kind: str) -> Any:
    if text is None or kind == "string":
        return text
    return int(text) if kind == "integer" else float(text)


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
    naming: NameSpec | None = None
    """If `name` is a pattern."""
    one_for_all: bool = False
    """Whether an array of one item, or a scalar, stands for as many as `repeats` gives."""
    path_form: str | None = None
    """If it says where a child is: a regular expression for the paths that the schemas allow."""


class ChildSpec(NamedTuple):
    name: str
    node: str
    required: bool = False
    at: tuple[str, str] | None = None
    """The node and the attribute that give its path. With only `paths`, the attribute is empty."""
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
    naming: NameSpec | None = None
    """If `name` is a pattern."""
    paths: tuple[str, ...] = ()
    wildcards: bool = False
    anywhere: bool = False
    one_for_all: bool = False
    removed: bool = False
    dropped: tuple[str, ...] = ()
    """The fields that an extension takes away, and does not merely leave as they were."""
    may_lead_nowhere: bool = False
    """Whether the schemas allow a path of it at which there is no group."""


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
