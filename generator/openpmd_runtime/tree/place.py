"""An object of a file, together with what the standard takes it for.

Readers and checks both find their way with this. Its lower half is what conditions can ask.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, Self

from openpmd_runtime.dialect import Dialect, Form
from openpmd_runtime.errors import ContentError, StorageError
from openpmd_runtime.formats.protocol import Attribute, Node, Store
from openpmd_runtime.spec import ChildSpec, NodeSpec
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.attributes import Misfit, decode
from openpmd_runtime.tree.quirks.extents import extent
from openpmd_runtime.tree.quirks.groups import Route, segments, species_routes
from openpmd_runtime.tree.stand_ins import EmptyGroup, descend, descend_listed
from openpmd_runtime.tree.words import shown, value_of

Step = tuple[str, str, int]
"""How a place follows from its parent: `member`, `at`, `scalar` or `numbered`, with the key."""


class Context(NamedTuple):
    """What all places of one file share."""

    store: Store
    declared: tuple[str, ...]
    notice: Callable[[Quirk, str, str, str], None]
    """Takes a deviation's kind, file, path and description."""
    extra: Any = None
    """Belongs to whoever made the root."""


class Absent:
    """What a condition finds where an object is missing or broken: nothing is known of it."""

    def __getattr__(self, name: str) -> Any:
        return None

    def has(self, name: str) -> bool:
        return False

    holds = has

    def value(self, name: str) -> Any:
        return None

    def part(self, name: str | None) -> "Absent":
        return self

    find = part

    def exists(self) -> bool:
        return False

    def each(self) -> None:
        return None

    def elements(self, *, si: bool = False) -> None:
        return None

    def every(self, name: str) -> tuple[()]:
        return ()


ABSENT = Absent()


class Place:
    def __init__(
        self, node: Node, form: Form, context: Context, parent: Self | None, step: Step
    ) -> None:
        self.node = node
        self.context = context
        self.parent = parent
        self.shares_group = parent is not None and parent.node.path == node.path
        self.step = step
        self.name = step[1]
        self.attributes: Mapping[str, Attribute] = node.attributes()
        for variant in form.variants:
            if self._is_marked_as(variant):
                form = form.dialect.form(*form.names, variant.name, slot=form.slot)
        self.form = form
        self.is_scalar = self._is_own_component() if form.is_record else step[0] == "scalar"
        self.is_constant = node.is_group and (form.is_component or self.is_scalar)
        self._routes: dict[str, Route] | None = None
        self._below: dict[Step, Self | None] = {}
        self._lengths: dict[bool, list[tuple[Self, int]]] = {}

    @property
    def path(self) -> str:
        return self.node.path

    @property
    def fits_kind(self) -> bool:
        """False for a dataset where a group belongs."""
        return self.node.is_group or self.form.is_record or self.form.is_component

    def error(self, cause: str) -> ContentError:
        return ContentError(self.node.file, self.node.path, cause)

    def notice(self, quirk: Quirk, text: str) -> None:
        self.context.notice(quirk, self.node.file, self.node.path, text)

    def strangers(self) -> list[str]:
        """The attributes that the standard does not define here."""
        known = self.form.attributes
        if self.attributes.keys() <= known.keys():
            return []
        found, twin = [name for name in self.attributes if name not in known], self._twin()
        return [name for name in found if name not in twin.attributes] if twin else found

    def names(self) -> Sequence[str]:
        """All that is in the group, but for what another place of the hierarchy covers."""
        return tuple(self._member_routes())

    def regulars(self) -> list[str]:
        """The members that `each` describes."""
        return [name for name in self._member_routes() if name not in self.form.outsiders]

    def member(self, name: str) -> Self | None:
        """The object of that name, if the standard speaks of it. A broken one raises."""
        step = "member", name, 0
        if step not in self._below:
            route, form = self._member_routes().get(name), self.form.of_member(name)
            node = None if route is None or form is None else descend_listed(self.node, route)
            self._below[step] = None if node is None or form is None else self.new(node, form, step)
        return self._below[step]

    def child(self, name: str) -> Self | None:
        """A named child. One that an attribute places is None without that attribute."""
        spec, step = self.form.children.get(name), ("at", name, 0)
        if spec is None or spec.at is None:
            return self.member(name)
        if step not in self._below:
            path = self.path_of(spec)
            node = None if path is None else descend(self.node, segments(path))
            self._below[step] = None if node is None else self.new(node, self.form.of(spec), step)
        return self._below[step]

    def empty_child(self, name: str) -> Self:
        """What stands for a collection that is absent."""
        node = EmptyGroup(self.node.file, f"{self.path.rstrip('/')}/{name}")
        return self.new(node, self.form.of(self.form.children[name]), ("empty", name, 0))

    def components(self) -> list[Self]:
        """Those of a record; for a component, itself."""
        if not self.form.is_record:
            return [self]
        if self.is_scalar:
            return [self.scalar_component()]
        return [found for name in self.regulars() if (found := self.member(name)) is not None]

    def scalar_component(self) -> Self:
        step = "scalar", self.name, 0
        if (found := self._below.get(step)) is None:
            form = self.form.regular
            found = self._below[step] = self.new(self.node, form, step)
        return found

    def new(self, node: Node, form: Form, step: Step) -> Self:
        return type(self)(node, form, self.context, self, step)

    def root_in(self, dialect: Dialect) -> Self:
        """For a root: the same file, taken for another dialect."""
        form = dialect.form(dialect.version.root)
        return type(self)(self.node, form, self.context, None, self.step)

    def path_of(self, child: ChildSpec) -> str | None:
        """The path that the file gives for a child. One that is not text raises."""
        holder = self.find(child.at[0]) if child.at else ABSENT
        if not (child.at and isinstance(holder, Place)):
            return None
        spec, stored = holder.form.attributes[child.at[1]], holder.attributes.get(child.at[1])
        if stored is None:
            if spec.required:
                then = f"{shown(spec.assumed)} is assumed" if spec.assumed else "nothing is there"
                holder.notice(Quirk.ABSENT_PATH, f"{spec.name} is missing, so {then}")
            return spec.assumed  # type: ignore[no-any-return]
        if stored.kind != "string" or len(stored.items) != 1:
            raise holder.error(f"{spec.name} is {value_of(stored)}, not a path")
        path = str(stored.items[0]).rstrip(" ")
        usual = "".join(f"{name}/" for name in segments(path))
        if not child.numbered and (not path or path != usual):
            where = f"the group {usual}" if usual else "the iteration's own group"
            holder.notice(Quirk.ODD_PATH, f"{spec.name} is {shown(path)}; it is read as {where}")
        return path

    def lengths(self, *, constants: bool) -> list[tuple[Self, int]]:
        """For a group of records: its datasets or its constants, each with its length.

        The first axis counts the particles. Any other array has a length only if it is 1-D.
        """
        if not self._lengths:
            found: dict[bool, list[tuple[Self, int]]] = {True: [], False: []}
            for component in self.sound_components():
                shape: tuple[int, ...] = component.extent or ()
                if len(shape) == 1 or (shape and component.form.kind == "particle_component"):
                    found[component.is_constant].append((component, shape[0]))
            self._lengths = found
        return self._lengths[constants]

    def sound_components(self) -> Iterator[Self]:
        """For a group of records: each component that can be opened."""
        for record in self.sound_members():
            yield from [record.scalar_component()] if record.is_scalar else record.sound_members()

    def sound_members(self) -> list[Self]:
        """The members that can be opened. The others are reported when they are asked for."""
        found = []
        for name in self.regulars():
            with suppress(StorageError):
                if (member := self.member(name)) is not None and member.fits_kind:
                    found.append(member)
        return found

    def _is_marked_as(self, variant: NodeSpec) -> bool:
        if any(mark in self.attributes for mark in variant.marked_by):
            return True
        hints = sum(hint in self.attributes for hint in variant.hinted_by)
        if not hints or self.parent is None:
            return False
        if hints == len(variant.hinted_by) > 1:
            return True
        group = self.parent.node
        for name in group.children():
            with suppress(StorageError):
                other = group.child(name)
                if other and any(mark in other.attributes() for mark in variant.marked_by):
                    return False
        return True

    def _is_own_component(self) -> bool:
        if not self.node.is_group:
            return True
        form = self.form.regular
        has_value = form.role("constant_value").name in self.attributes
        has_shape = form.role("constant_shape").name in self.attributes
        return (has_value and has_shape) or ((has_value or has_shape) and not self.node.children())

    def _twin(self) -> Form | None:
        """A scalar record and its component share one object."""
        if not self.is_scalar:
            return None
        if self.form.is_record:
            return self.form.regular
        return self.parent.form if self.parent else None

    def _member_routes(self) -> dict[str, Route]:
        if self._routes is None:
            names = () if self.is_constant else tuple(self.node.children())
            if self.shares_group:
                covered = self._covered_elsewhere()
                names = tuple(name for name in names if name not in covered)
            if self.form.kind == "particles":
                self._routes = species_routes(self, names)
            else:
                self._routes = {name: (name,) for name in names}
        return self._routes

    def _covered_elsewhere(self) -> set[str]:
        """What belongs to the places above, where they share their group with this one."""
        covered: set[str] = set()
        above = self.parent
        while above is not None and above.node.path == self.node.path:
            for child in above.form.children.values():
                with suppress(ContentError):
                    path = above.path_of(child) if child.at else child.name
                    covered.update(segments(path or "")[:1])
            above = above.parent
        return covered

    # What conditions can ask. Where the answer is not known, it is None.

    def has(self, name: str) -> bool:
        return name in self.attributes

    def holds(self, name: str) -> bool:
        spec = self.form.children.get(name)
        if spec is None or spec.at is None:
            return name in self._member_routes()
        return isinstance(self.part(name), Place)

    def value(self, name: str) -> Any:
        spec, stored = self.form.attributes.get(name), self.attributes.get(name)
        if spec is None or stored is None:
            return None
        try:
            return decode(spec, stored)[0]
        except Misfit:
            return None

    def exists(self) -> bool:
        return True

    def each(self) -> Any:
        """The components of a record, or the members of another group, that can be opened."""
        return self.components() if self.is_scalar else self.sound_members()

    def elements(self, *, si: bool = False) -> Any:
        """The values in its arrays. Only a deep check knows them."""
        return None

    def part(self, name: str | None) -> "Self | Absent":
        try:
            found = None if name is None else self.child(name)
        except (StorageError, ContentError):
            return ABSENT
        return found if found is not None and found.fits_kind else ABSENT

    def find(self, node: str) -> "Self | Absent":
        """The nearest object of that node: this, a group around it, or a named child of one."""
        place: Self | None = self
        while place is not None and node not in place.form.nodes:
            place = place.parent
        if place is not None:
            return place
        for child in self.form.children.values():
            if not child.numbered and node in self.form.of(child).nodes:
                return self.part(child.name)
        return ABSENT if self.parent is None else self.parent.find(node)

    def every(self, node: str) -> list[Self]:
        """The objects of that node in the same iteration."""
        if self.form.kind != "iteration" and self.parent is not None:
            return self.parent.every(node)
        return list(self._search(node))

    def _search(self, node: str) -> Iterator[Self]:
        if node in self.form.nodes:
            yield self
        elif node in self.form.descendants:
            named = [self.part(name) for name in sorted(self.form.outsiders)]
            members = self.components() if self.is_scalar else self.sound_members()
            for place in (*named, *members):
                if not isinstance(place, Absent):
                    yield from place._search(node)

    @property
    def members(self) -> Any:
        if self.form.is_record and self.is_scalar:
            return None
        return tuple(self.node.children() if self.is_constant else self.names())

    @property
    def extent(self) -> Any:
        if not self.is_constant:
            return None if self.node.is_group else self.node.shape
        component = self.scalar_component() if self.form.is_record else self
        return component.value(component.form.role("constant_shape").name)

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
