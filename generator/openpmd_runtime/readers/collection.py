"""Groups that hold any number of one kind of member.

An extension's container gives the extension's members. A type parameter could not say that in a
subclass, so each method takes its result from the `_member` property of the class that it is on.
"""

from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, overload

from openpmd_runtime.readers.group import G, Group
from openpmd_runtime.tree.missing import missing_key
from openpmd_runtime.tree.place import Place

M = TypeVar("M")
M_co = TypeVar("M_co", covariant=True)
D = TypeVar("D")


class Holds(Protocol[M_co]):
    @property
    def _member(self) -> type[M_co]: ...


class Collection(Group, Mapping[str, Any]):
    """A lazy mapping from names to members."""

    __eq__ = Group.__eq__
    __hash__ = Group.__hash__

    def __getitem__(self: Holds[M], name: str) -> M:
        """A member. In a group of records, `momentum/z` gives that component of that record."""
        found: M = member(self, name)
        return found

    def __contains__(self, name: object) -> bool:
        if name in self._place.regulars():
            return True
        path = _component_path(self._place, name)
        return path is not None and path[1] in member(self, path[0])

    def __iter__(self) -> Iterator[str]:
        return iter(self._place.regulars())

    def __reversed__(self) -> Iterator[str]:
        return reversed(self._place.regulars())

    def __len__(self) -> int:
        return len(self._place.regulars())

    if TYPE_CHECKING:

        def values(self: Holds[M]) -> ValuesView[M]: ...

        def items(self: Holds[M]) -> ItemsView[str, M]: ...

        @overload
        def get(self: Holds[M], name: str, /) -> M | None: ...
        @overload
        def get(self: Holds[M], name: str, /, default: D) -> M | D: ...
        def get(self, name: str, /, default: Any = None) -> Any: ...

    def _read_unless_empty(self, name: str) -> M | None:
        """A required attribute, or None in an iteration that has nothing in this group."""
        value: M | None = self._read(name) if self or self._place.has(name) else None
        return value

    def _child_unless_empty(self, name: str, face: type[G]) -> G | None:
        return self._child(name, face) if self else self._optional(name, face)

    def _variants(self, face: type[G]) -> Mapping[str, G]:
        """The members that have the marks of a node."""
        places = (
            each for each in self._place.sound_members() if face._form.name in each.form.nodes
        )
        return {(each.parent or each).prefix + each.name: face(each) for each in places}

    def _ipython_key_completions_(self) -> list[str]:
        return list(self)


def member(holder: Any, name: object) -> Any:
    place, face = holder._place, holder._member
    is_member = isinstance(name, str) and name not in place.form.outsiders
    if (found := place.member(name) if is_member else None) is None:
        if (path := _component_path(place, name)) is not None:
            return member(member(holder, path[0]), path[1])
        raise missing_key(place, _noun(face._form.kind), name, place.regulars())
    return holder._wrap(face, found)


def _component_path(group: Place, name: object) -> tuple[str, str] | None:
    """The two names in `momentum/z`, if the first is that of a record in the group."""
    record, slash, component = name.rpartition("/") if isinstance(name, str) else ("", "", "")
    is_path = slash and group.form.regular.is_record and record in group.regulars()
    return (record, component) if is_path else None


def _noun(kind: str) -> str:
    return kind.rpartition("_")[2] if kind != "group" else "member"
