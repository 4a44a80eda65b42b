"""The way from an object of a file to those around it, by the hierarchy of the standard."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, Self

from openpmd_runtime.dialect import Dialect, Form
from openpmd_runtime.errors import ContentError, StorageError
from openpmd_runtime.formats.protocol import Attribute, Node, Store
from openpmd_runtime.ops import LONGEST_RANGE
from openpmd_runtime.spec import AttributeSpec, ChildSpec, NodeSpec
from openpmd_runtime.tree.absent import ABSENT, Absent
from openpmd_runtime.tree.placing import find_all, given_paths
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.attributes import Misfit, decode
from openpmd_runtime.tree.quirks.groups import Route, plain_species, segments, species_routes
from openpmd_runtime.tree.stand_ins import EmptyGroup, descend_listed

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


class Navigable:
    """The base of `Place`."""

    prefix = ""
    """For one of several groups of a child: what stands before the names of its members."""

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
        self._placed: dict[str, list[Self]] = {}
        self._below: dict[Step, Self | None] = {}
        self._lengths: dict[bool, list[tuple[Self, int]]] = {}

    @property
    def path(self) -> str:
        return self.node.path

    @property
    def stands_for_all(self) -> bool:
        """Whether it is a component with one element, which holds for each particle."""
        if self.form.kind != "particle_component" or (record := self.parent) is None:
            return False
        species = record.parent
        child = species and (
            species.form.children.get(record.name) or species.form.pattern_of_member(record.name)
        )
        return bool(child and child.one_for_all) and self._stored_extent() in ((), (1,))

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
        """The members that `each` describes.

        Where a child is at several paths, its first group lists the members of them all.
        """
        return [
            group.prefix + name
            for group in self._joined()
            for name in group._member_routes()
            if name not in self.form.outsiders
        ]

    def member(self, name: str) -> Self | None:
        """The object of that name, if the standard speaks of it. A broken one raises."""
        step = "member", name, 0
        if step in self._below:
            return self._below[step]
        form, node = self.form.of_member(name), self._plain_species(name)
        if node is None:
            route = self._member_routes().get(name)
            if route is None and self.step[0] == "at":
                return self._member_elsewhere(name)
            node = None if route is None or form is None else descend_listed(self.node, route)
        found = None if node is None or form is None else self.new(node, form, step)
        self._below[step] = found
        return found

    def child(self, name: str) -> Self | None:
        """A named child. Of one that is at several paths, the first."""
        spec = self.form.children.get(name)
        if spec is None or spec.at is None:
            return self.member(name)
        return next(iter(self.placed(name)), None)

    def placed(self, name: str) -> list[Self]:
        """Each object that the paths of a child lead to."""
        if name not in self._placed:
            spec = self.form.children[name]
            form, paths = self.form.of(spec), self.paths_of(spec)
            found = find_all(self.node, spec, paths)
            places = [self.new(node, form, ("at", name, n)) for n, (_, node) in enumerate(found)]
            for place, (prefix, _) in zip(places, found, strict=True):
                place.prefix = prefix
            self._placed[name] = places
        return self._placed[name]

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

    def paths_of(self, child: ChildSpec) -> list[str]:
        """The paths of a child, as the file and the schemas give them. A faulty one raises."""
        holder = self.find(child.at[0]) if child.at and child.at[1] else ABSENT
        return [
            *(given_paths(holder, child) if isinstance(holder, Navigable) else ()),
            *child.paths,
        ]

    def path_of(self, child: ChildSpec) -> str | None:
        """The first of them."""
        return next(iter(self.paths_of(child)), None)

    def lengths(self, *, constants: bool) -> list[tuple[Self, int]]:
        """For a group of records: its datasets or its constants, each with its length.

        The first axis counts the particles. Any other array has a length only if it is 1-D.
        """
        if not self._lengths:
            found: dict[bool, list[tuple[Self, int]]] = {True: [], False: []}
            for component in self.sound_components():
                shape: tuple[int, ...] = () if component.stands_for_all else component.extent or ()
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
            try:
                member = self.member(name)
            except StorageError:
                continue
            if member is not None and member.fits_kind:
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

    def _joined(self) -> list[Self]:
        """This group and, if it is the first of a child's, the other ones."""
        if self.step[0] != "at" or self.step[2] or self.parent is None:
            return [self]
        return [self, *self.parent.placed(self.name)[1:]]

    def _member_elsewhere(self, key: str) -> Self | None:
        """A member by its path, or by a name that only one of the joined groups has."""
        groups = self._joined()
        for group in groups:
            name = key.removeprefix(group.prefix or f"{group.path[len(self._above()) :]}/")
            if name != key and name in group._member_routes():
                return group.member(name)
        having = [group for group in groups if key in group._member_routes()]
        return having[0].member(key) if len(having) == 1 else None

    def _above(self) -> str:
        return f"{self.parent.path.rstrip('/')}/" if self.parent else ""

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

    def _plain_species(self, name: str) -> Node | None:
        """A shortcut, since listing the species means opening each of them."""
        is_unlisted = self._routes is None and self.form.kind == "particles"
        return plain_species(self, name) if is_unlisted and not self._is_shared() else None

    def _is_shared(self) -> bool:
        """Whether some of what is in the group may belong to another place."""
        return self.shares_group or (self.step[0] == "at" and self._has_siblings())

    def _member_routes(self) -> dict[str, Route]:
        if self._routes is None:
            names = () if self.is_constant else tuple(self.node.children())
            if self._is_shared():
                covered = self._covered_elsewhere()
                names = tuple(name for name in names if name not in covered)
            if self.form.kind == "particles":
                self._routes = species_routes(self, names)
            else:
                self._routes = {name: (name,) for name in names}
        return self._routes

    def _covered_elsewhere(self) -> set[str]:
        """What belongs to the places above, or leads to another group that they place."""
        covered: set[str] = set()
        above, inside = self.parent, f"{self.path.rstrip('/')}/"
        while above is not None and (above is self.parent or above.path == self.path):
            for child in above.form.children.values():
                with suppress(ContentError, StorageError):
                    paths = above.paths_of(child) if child.at else [child.name]
                    if above.path == self.path:
                        covered.update(name for path in paths for name in segments(path)[:1])
                    found = above.placed(child.name) if child.at and not child.numbered else ()
                    below = (each.path for each in found if each.path.startswith(inside))
                    covered.update(path[len(inside) :].partition("/")[0] for path in below)
            above = above.parent
        return covered

    def _has_siblings(self) -> bool:
        return self.parent is not None and len(self.parent.placed(self.name)) > 1

    def has(self, name: str) -> bool:
        return name in self.attributes

    def value(self, name: str) -> Any:
        spec, stored = self.form.attributes.get(name), self.attributes.get(name)
        if spec is None or stored is None:
            return None
        try:
            return self.repeated(spec, decode(spec, stored)[0])
        except Misfit:
            return None

    def repeated(self, spec: AttributeSpec, value: Any) -> Any:
        """An attribute's value, with as many items as its one item stands for."""
        if not (spec.one_for_all and spec.repeats and value and len(value) == 1):
            return value
        count = spec.repeats(self)
        return value * count if isinstance(count, int) and count <= LONGEST_RANGE else None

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

    @property
    def extent(self) -> Any:
        stored = self._stored_extent()
        return (1,) if stored == () and self.stands_for_all else stored

    def _stored_extent(self) -> Any:
        if not self.is_constant:
            return None if self.node.is_group else self.node.shape
        component = self.scalar_component() if self.form.is_record else self
        return component.value(component.form.role("constant_shape").name)
