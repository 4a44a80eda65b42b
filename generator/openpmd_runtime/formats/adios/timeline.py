"""Making one tree, with the history of each object, out of the flat names of ADIOS2's steps.

ADIOS2 knows no groups, and an attribute stays until it is written again. openPMD-api therefore
keeps a table of the step in which each group was last written. Without that table, a group is in a
step if it holds a dataset of that step, if one of its attributes changes there, or if its parent is
in the step and it has never held a dataset.
"""

import sys
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.adios.bp4 import Bp4Decoder
from openpmd_runtime.formats.adios.bp5 import Bp5Decoder
from openpmd_runtime.formats.adios.contents import DAMAGE, Contents, Variable
from openpmd_runtime.formats.adios.index import METADATA, Index
from openpmd_runtime.formats.attributes import MAX_DEPTH, Attributes, frozen, numbers
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.protocol import Attribute

GROUP_TABLE = "__openPMD_groups"
INTERNAL = "__openPMD_internal"
BOOLEAN = "__is_boolean__"
SCHEMA = f"{INTERNAL}/openPMD2_adios2_schema"
NEVER = sys.maxsize
NO_ATTRIBUTES = frozen({})

_ATTRIBUTES_AS_VARIABLES = (20210209,)
_SETS = BoundedCache[Attributes](2 << 20)
_SET_BYTES, _MEMBER_BYTES = 400, 150
_NO_CHILDREN: dict[str, "Object"] = {}
_NOTHING: list[Any] = []
_INTERNAL_PATH = f"/{INTERNAL}/"
step_of = itemgetter(0)

Item = TypeVar("Item")


class Version(NamedTuple):
    """The attributes of an object from one step on."""

    step: int
    attributes: Attributes
    written: Attributes
    """Those that this step wrote."""


class Held(NamedTuple):
    """The variable that a step holds at an object's path."""

    step: int
    name: str
    variable: Variable


class Object:
    """A path, with all that the steps wrote there. The lists are in the order of the steps."""

    __slots__ = ("children", "data_since", "held", "steps", "versions")

    def __init__(self) -> None:
        # Most objects are in one step only. To save memory, lists of under two items are shared.
        self.children = _NO_CHILDREN
        self.steps: list[int] = _NOTHING
        """The steps that write it, or anything below it."""
        self.versions: list[Version] = _NOTHING
        self.held: list[Held] = _NOTHING
        self.data_since = NEVER
        """The first step in which it, or anything below it, is a dataset."""

    def attributes_in(self, step: int) -> Attributes:
        at = bisect_right(self.versions, step, key=step_of)
        return self.versions[at - 1].attributes if at else NO_ATTRIBUTES


class Timeline:
    """All the steps of a folder."""

    def __init__(self, index: Index) -> None:
        self.root = Object()
        self.step_count = 0
        self.table_since = NEVER
        """The first step that lists its groups."""
        self.beginnings: list[int] = []
        """The steps in which openPMD-api starts anew, and so writes all attributes again."""
        self._booleans: set[str] = set()
        decoder = Bp4Decoder() if index.format == "bp4" else Bp5Decoder(index)
        for step, metadata in index.metadata():
            try:
                contents = decoder.decode(step, metadata)
            except DAMAGE:
                cause = f"{METADATA} is damaged in step {self.step_count}"
                raise StorageError(index.file, "", cause) from None
            schema = contents.attributes.get(SCHEMA)
            if schema and schema.items == _ATTRIBUTES_AS_VARIABLES:
                cause = "openPMD-api's discontinued ADIOS2 schema 20210209 is not supported"
                raise StorageError(index.file, "", cause)
            self._add(contents)
            self.step_count += 1
        self.is_column_major = decoder.is_column_major
        self.has_statistics = decoder.has_statistics

    def _add(self, contents: Contents) -> None:
        step = self.step_count
        now = [step]
        lineages: dict[str, tuple[Object, ...]] = {"": (self.root,)}
        _mark((self.root,), now)
        for name, variable in contents.variables.items():
            if (path := _tidy(name)) and not path.startswith(_INTERNAL_PATH):
                lineage = _lineage(path, lineages)
                lineage[0].held = _extended(lineage[0].held, Held(step, name, variable))
                _mark(lineage, now)
                for above in lineage:
                    if above.data_since <= step:
                        break
                    above.data_since = step
        owners, listed = self._sort_out(contents.attributes)
        firsts: dict[int, list[Version]] = {}
        for path, values in owners.items():
            lineage = lineages.get(path) or _lineage(path, lineages)
            target, written = lineage[0], attribute_set(values)
            if is_changed := not target.versions:
                if id(written) not in firsts:
                    firsts[id(written)] = [Version(step, written, written)]
                target.versions = firsts[id(written)]
            else:
                is_changed = _update(target, step, written)
            if is_changed and not target.held:
                _mark(lineage, now)
        for path in listed:
            _mark(_lineage(path, lineages), now)
        if SCHEMA in contents.attributes:
            self.beginnings.append(step)

    def _sort_out(
        self, attributes: Mapping[str, Attribute]
    ) -> tuple[dict[str, dict[str, Attribute]], list[str]]:
        """The attributes of each path, and the groups that the table lists for this step."""
        owners: dict[str, dict[str, Attribute]] = defaultdict(dict)
        for name, value in attributes.items():
            path, _, key = name.rpartition("/")
            owners[path][key] = value
        table: dict[str, int] = {}
        for path in [p for p, values in owners.items() if p != _tidy(p) or "" in values]:
            for key, value in owners.pop(path).items():
                name = _tidy(f"{path}/{key}")
                if path.startswith(BOOLEAN):
                    self._booleans.add(_tidy(name[1:].removeprefix(BOOLEAN)))
                elif path.startswith(GROUP_TABLE) and value.kind == "uint" and value.items:
                    table[_tidy(name[1:].removeprefix(GROUP_TABLE))] = int(str(value.items[0]))
                elif name and not path.startswith((GROUP_TABLE, INTERNAL)):
                    above, _, own = name.rpartition("/")
                    owners[above][own] = value
        for path, values in owners.items() if self._booleans else ():
            for key, value in values.items():
                if value.kind == "uint" and value.bits == 8 and f"{path}/{key}" in self._booleans:
                    values[key] = _as_boolean(value)
        if table:
            self.table_since = min(self.table_since, self.step_count)
        # Not the step's own number: a writer that appends may count from 0 again.
        now = max(table.values(), default=0)
        return owners, [path for path, step in table.items() if step == now]


def attribute_set(values: Mapping[str, Attribute]) -> Attributes:
    """A read-only copy. Equal sets of all files are one object."""
    key = (*values, *values.values())
    if (found := _SETS.get(key)) is None:
        found = frozen(values)
        _SETS.put(key, found, _SET_BYTES + _MEMBER_BYTES * len(values))
    return found


def is_equal(one: Attribute | None, other: Attribute) -> bool:
    if one is other:
        return True
    if one is None or (one.kind, one.bits, one.shape) != (other.kind, other.bits, other.shape):
        return False
    if one.array is None or other.array is None:
        return one.items == other.items
    return np.array_equal(one.array, other.array, equal_nan=one.kind in ("float", "complex"))


def _update(target: Object, step: int, written: Attributes) -> bool:
    """Take in the attributes that a later step writes, and say whether any of them changes."""
    old = target.versions[-1].attributes
    is_changed = not all(is_equal(old.get(name), value) for name, value in written.items())
    new = attribute_set({**old, **written}) if is_changed else old
    target.versions = _extended(target.versions, Version(step, new, written))
    return is_changed


def _extended(items: list[Item], item: Item) -> list[Item]:
    if len(items) < 2:
        return [*items, item]
    items.append(item)
    return items


def _lineage(path: str, known: dict[str, tuple[Object, ...]]) -> tuple[Object, ...]:
    """The object at a path, which is made if it is new, and then the objects above it."""
    if (found := known.get(path)) is None:
        if (
            path.count("/") > MAX_DEPTH + 1
        ):  # It is refused as a whole, at the first level too deep.
            return _lineage("/".join(path.split("/")[: MAX_DEPTH + 2]), known)
        above, _, name = path.rpartition("/")
        parents = known.get(above) or _lineage(above, known)
        parent = parents[0]
        if (child := parent.children.get(name)) is None:
            if parent.children is _NO_CHILDREN:
                parent.children = {}
            child = parent.children[sys.intern(name)] = Object()
        found = known[path] = (child, *parents)
    return found


def _mark(lineage: tuple[Object, ...], now: list[int]) -> None:
    """Note that the objects are in the one step that `now` lists."""
    for target in lineage:
        if not target.steps:
            target.steps = now
        elif target.steps[-1] == now[0]:
            break
        else:
            target.steps = _extended(target.steps, now[0])


def _tidy(name: str) -> str:
    """A path with one slash before each name. That of the root is empty."""
    if not name or (name[0] == "/" != name[-1] and "//" not in name):
        return name
    return "".join(f"/{part}" for part in name.split("/") if part)


@lru_cache(maxsize=64)
def _as_boolean(value: Attribute) -> Attribute:
    """ADIOS2 has no booleans, so openPMD-api stores bytes and marks them."""
    if value.array is None:
        return value
    return numbers(value.array.astype(bool), rank_known=value.rank_known)
