"""Schema text as nested values that keep their places while patches are merged."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from openpmd_gen.load.source import DataPath, Document
from openpmd_gen.model.problems import Position

_NOTHING: "Mapping[str, Tree]" = {}


@dataclass(frozen=True, slots=True, weakref_slot=True, eq=False)
class Tree:
    """A scalar, a tuple of trees or a dict of trees."""

    value: Any
    position: Position
    key_position: Position
    dropped: tuple[str, ...] = ()
    """The keys of faulty entries, which were reported and left out."""
    lost: frozenset[str] = frozenset()
    """Every key that was left out at any depth, with all the keys inside its entry."""
    written: str | None = None
    """A scalar before it was given a type."""

    @property
    def damaged(self) -> bool:
        return bool(self.dropped)

    def may_lack(self, *keys: str) -> bool:
        """Whether one of these keys, or a misspelling of it, was left out."""
        return self.damaged and any(get_close_matches(key, self.dropped, n=1) for key in keys)

    def joined(self, other: "Tree", entries: "dict[str, Tree]") -> "Tree":
        """A mapping in this place, made from this one and another."""
        dropped, lost = self.dropped + other.dropped, self.lost | other.lost
        return Tree(entries, self.position, self.key_position, dropped, lost)

    @property
    def entries(self) -> "Mapping[str, Tree]":
        return self.value if isinstance(self.value, dict) else _NOTHING

    def section(self, key: str) -> "Mapping[str, Tree]":
        """The entries of the mapping under `key`."""
        found = self.entries.get(key)
        return _NOTHING if found is None else found.entries

    def get(self, key: str, default: Any = None) -> Any:
        """The plain value under `key`, with tuples for lists."""
        found = self.value.get(key) if isinstance(self.value, dict) else None
        return default if found is None or found.value is None else found.plain()

    def where(self, key: str) -> Position:
        """The place of the value under `key`, or else of this mapping's own key."""
        found = self.entries.get(key)
        return self.key_position if found is None else found.position

    def listed(self, key: str) -> "tuple[Tree, ...]":
        """The items of the list under `key`. A lone value counts as a list of one."""
        found = self.entries.get(key)
        if found is None or found.value is None:
            return ()
        return found.value if isinstance(found.value, tuple) else (found,)

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: entry.plain() for key, entry in self.value.items()}
        if isinstance(self.value, tuple):
            return tuple(item.plain() for item in self.value)
        return self.value


def from_document(document: Document, faults: Collection[DataPath]) -> Tree:
    """A file's tree, without the entries that are at fault."""
    # A list with a bad item goes as a whole, because the others would shift.
    dropped = {path[: _first_index(path)] for path in faults}

    def build(data: Any, path: DataPath) -> Tree:
        places = document.position(path), document.key_position(path)
        if isinstance(data, list):
            return Tree(tuple(build(item, (*path, n)) for n, item in enumerate(data)), *places)
        if not isinstance(data, dict):
            return Tree(data, *places, written=document.text(path))
        kept = {k: build(v, (*path, k)) for k, v in data.items() if (*path, k) not in dropped}
        gone = {k: v for k, v in data.items() if k not in kept}
        lost = frozenset(_keys(gone)).union(*(entry.lost for entry in kept.values()))
        return Tree(kept, *places, tuple(gone), lost)

    return build(document.data, ())


def merge(old: Tree, patch: Tree, *, extending: bool = False) -> Tree:
    """Apply a patch. Mappings merge, a null drops an entry, and anything else replaces it.

    A later version keeps a null that drops nothing, as it is meant for the base. An extension
    adds its notes to those that are there.
    """
    if not (isinstance(old.value, dict) and isinstance(patch.value, dict)):
        return without_nulls(patch) if extending else patch
    entries = dict(old.value)
    for key, change in patch.value.items():
        known = entries.get(key)
        if known is None:
            if not extending:
                entries[key] = change
            elif change.value is not None:
                entries[key] = without_nulls(change)
        elif change.value is None:
            del entries[key]
        elif extending and key in ("notes", "tool_notes") and isinstance(known.value, tuple):
            entries[key] = replace(change, value=known.value + change.value)
        else:
            entries[key] = merge(known, change, extending=extending)
    return patch.joined(old, entries)


@lru_cache(maxsize=4096)
def without_nulls(tree: Tree) -> Tree:
    """Cached, since the text of the base goes into each extension."""
    if not isinstance(tree.value, dict):
        return tree
    entries = {
        key: without_nulls(entry) if isinstance(entry.value, dict) else entry
        for key, entry in tree.value.items()
        if entry.value is not None
    }
    return Tree(entries, tree.position, tree.key_position, tree.dropped, tree.lost)


def _keys(data: Any) -> Iterator[str]:
    for key, value in data.items() if isinstance(data, dict) else ():
        yield key
        yield from _keys(value)


def _first_index(path: DataPath) -> int:
    return next((n for n, step in enumerate(path) if isinstance(step, int)), len(path))
