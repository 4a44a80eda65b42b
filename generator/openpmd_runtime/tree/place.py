"""An object of a file, together with what the standard takes it for.

Readers and checks both work with this. It adds what conditions can ask to `navigation.py`, which
finds the way to other objects. Where an answer is not known, it is None.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple, Self

from openpmd_runtime.errors import ContentError, StorageError
from openpmd_runtime.tree.navigation import Context, Navigable, Step
from openpmd_runtime.tree.quirks.extents import extent

__all__ = ["Context", "Place", "Step"]


class NamedValue(NamedTuple):
    """An attribute whose name matches a pattern, as a condition sees it."""

    name: str
    parts: Mapping[str, Any]
    value: Any

    def capture(self, name: str) -> Any:
        return self.parts[name]

    def captures(self, name: str) -> bool:
        return self.parts[name] is not None


class Place(Navigable):
    def holds(self, name: str) -> bool:
        spec = self.form.children.get(name)
        if spec is None or spec.at is None:
            return name in self._member_routes() or (
                name in self.form.child_patterns and bool(self.names_like(name))
            )
        return isinstance(self.part(name), Place)

    def exists(self) -> bool:
        return True

    def each(self) -> list[Self]:
        """The components of a record, or the members of another group, that can be opened."""
        if self.is_scalar:
            return self.components()
        return [member for member in self.sound_members() if member.parent is self]

    def capture(self, name: str) -> Any:
        """A part of its own name, if a pattern has led to it."""
        child = self.parent.form.pattern_of_member(self.name) if self.parent else None
        parts = child.naming.parse(self.name) if child and child.naming else None
        return (parts or {}).get(name)

    def captures(self, name: str) -> bool:
        return self.capture(name) is not None

    def names_like(self, pattern: str) -> list[str]:
        """The names of the members that one pattern stands for."""
        found = ((name, self.form.pattern_of_member(name)) for name in self.names())
        return [name for name, child in found if child and child.name == pattern]

    def members_like(self, pattern: str) -> Any:
        return [part for part in map(self.part, self.names_like(pattern)) if part.exists()]

    def attributes_like(self, pattern: str) -> list[NamedValue]:
        naming = self.form.attribute_patterns[pattern].naming
        specs = filter(None, map(self.form.attributes.get, self.attributes))
        return [
            NamedValue(spec.name, naming.parse(spec.name) or {}, self.value(spec.name))
            for spec in specs
            if naming and spec.naming is naming
        ]

    def elements(self, *, si: bool = False) -> Any:
        """The values in its arrays. Only a deep check knows them."""
        return None

    def every(self, node: str) -> list[Self]:
        """The objects of that node in the same iteration."""
        if self.form.kind != "iteration" and self.parent is not None:
            return self.parent.every(node)
        return list(self._search(node))

    def _search(self, node: str) -> Iterator[Self]:
        if node in self.form.nodes:
            yield self
        elif node in self.form.descendants:
            for place in self.sound_below():
                yield from place._search(node)

    def sound_below(self) -> list[Self]:
        """All that is directly below it and can be opened, but for numbered groups."""
        found: list[Self] = []
        for name in sorted(self.form.outsiders):
            with suppress(StorageError, ContentError):
                child = self.form.children[name]
                found += self.placed(name) if child.at else filter(None, [self.member(name)])
        for pattern, child in self.form.child_patterns.items():
            if self.form.each not in self.form.of(child).nodes:
                found += self.members_like(pattern)
        return [place for place in (*found, *self.each()) if place.fits_kind]

    @property
    def members(self) -> Any:
        if self.form.is_record and self.is_scalar:
            return None
        return tuple(self.node.children() if self.is_constant else self.names())

    @property
    def rank(self) -> Any:
        return None if (extent := self.extent) is None else len(extent)

    @property
    def size(self) -> Any:
        # Without its empty axes, since an index into the others must fit too.
        return None if (extent := self.extent) is None else math.prod(filter(None, extent[:64]))

    @property
    def length(self) -> Any:
        found = {n for _, n in self.lengths(constants=False) or self.lengths(constants=True)}
        return found.pop() if len(found) == 1 else None

    @property
    def points(self) -> Any:
        """For a mesh: the most that any component has on each axis, in the order of the labels."""
        labels = self.value(self.form.role("axis_labels").name)
        try:
            shapes = [extent(component) for component in self.each()]
        except (StorageError, ContentError):
            return None
        if not (labels and shapes) or any(len(shape) < len(labels) for shape in shapes):
            return None
        most = tuple(map(max, zip(*(shape[-len(labels) :] for shape in shapes), strict=True)))
        order = self.form.role("axis_order")
        return (
            most[::-1] if order.meanings.get(self.value(order.name)) == "reversed_order" else most
        )

    @property
    def borrows_length(self) -> bool:
        if not self.is_constant or self.form.kind != "particle_component":
            return False
        if self.form.role("constant_shape").name in self.attributes:
            return False
        species = self.parent and self.parent.parent
        return bool(
            species and (species.lengths(constants=False) or species.lengths(constants=True))
        )

    @property
    def attribute_names(self) -> Any:
        return tuple(self.attributes)

    @property
    def steps(self) -> Any:
        return len(self.context.store.steps())

    @property
    def declared(self) -> Any:
        return self.context.declared
