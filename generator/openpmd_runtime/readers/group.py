"""What every generated class stands on."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from openpmd_runtime.dialect import Dialect, Form
from openpmd_runtime.errors import ContentError, MissingKeyError, OpenPMDError, UsageError
from openpmd_runtime.readers.attrs import Attributes
from openpmd_runtime.readers.completion import allow_completion
from openpmd_runtime.readers.named import ByName
from openpmd_runtime.readers.opening import reopen_object
from openpmd_runtime.report import printable
from openpmd_runtime.tree.missing import missing_key
from openpmd_runtime.tree.numbered import Numbered, route_to, under
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.placing import glob_of
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.lookup import read
from openpmd_runtime.tree.words import listed

if TYPE_CHECKING:
    from openpmd_runtime.readers.summaries import Entry

V = TypeVar("V")
G = TypeVar("G", bound="Group")
G_co = TypeVar("G_co", bound="Group", covariant=True)


class Group:
    """An object of a file, with a typed property for each of its attributes."""

    _form: ClassVar[Form]

    def __init__(self, place: Place) -> None:
        self._place = place

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        allow_completion(cls, with_keys=Mapping in cls.__mro__)

    @property
    def name(self) -> str:
        """The key under which it was found."""
        return self._place.name

    @property
    def path(self) -> str:
        """Where it is in its file."""
        return self._place.path

    @property
    def file(self) -> str:
        """The file that holds it."""
        return self._place.node.file

    @property
    def attrs(self) -> Mapping[str, Any]:
        """All attributes as they are stored, those that the standard does not define too."""
        return Attributes(self._place)

    def view(self, face: type[G]) -> G:
        """The same object, as the class of another extension or version."""
        form = getattr(face, "_form", None)
        if not isinstance(form, Form):
            raise UsageError(f"view takes a generated class, such as base.Mesh, not {face!r}")
        own = self._place.form.dialect
        dialect = form.dialect.catalog.dialect(
            own.version.number, (*own.names, *form.dialect.names)
        )
        place = under(self._place, dialect)
        if place is None or not _can_be(place, form):
            raise self._place.error(f"a {self._form.name} cannot be viewed as a {form.name}")
        return self._as(face, place)

    def __repr__(self) -> str:
        return self._described(self._details)

    def _described(self, describe: Callable[[], str]) -> str:
        try:
            details = describe()
        except OpenPMDError as error:
            details = f"({getattr(error, 'cause', error)})"
        return printable(f"<{type(self).__name__} {self._label()}{' ' * bool(details)}{details}>")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Group) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __reduce__(self) -> tuple[Any, ...]:
        place = self._place
        file = os.path.join(place.context.extra.directory, place.node.file)
        return reopen_object, (type(self), file, place.form.dialect, route_to(place))

    if not TYPE_CHECKING:  # A type checker must still catch a misspelt name.

        def __getattr__(self, name: str) -> Any:
            return self._from_other_extension(name)

    def _repr_html_(self) -> str:
        from openpmd_runtime.readers.html_view import view

        return view(repr(self)[1:-1], self._place, self._entries())

    def _entries(self) -> "Iterable[Entry]":
        from openpmd_runtime.readers.summaries import entries

        found = entries("", lambda: self._place, -1)
        return (entry for entry in found if entry.depth >= 0)

    def _label(self) -> str:
        return self.path

    def _details(self) -> str:
        return listed(self._place.names())

    def _identity(self) -> tuple[object, ...]:
        file = os.path.join(self._place.context.extra.directory, self.file)
        return type(self), file, route_to(self._place)

    def _as(self, face: type[G], place: Place) -> G:
        return face(place)

    def _read(self, name: str) -> V:  # type: ignore[type-var]
        """The caller's type and the table that the value is held against come from one line."""
        value: V = read(self._place, self._form.attributes[name])
        return value

    def _wrap(self, face: type[G], place: Place) -> G:
        """An object of `face`, or of the class below it that the place calls for."""
        if not place.fits_kind:
            raise place.error("this is a dataset, where a group belongs")
        if place.form.name != face._form.name:
            closer = getattr(sys.modules[type(self).__module__], place.form.name, face)
            face = closer if issubclass(closer, face) else face
        return face(place)

    def _optional(self, name: str, face: type[G]) -> G | None:
        place = self._place.child(name)
        return None if place is None else self._wrap(face, place)

    def _child(self, name: str, face: type[G]) -> G:
        if (found := self._optional(name, face)) is None:
            raise missing_key(self._place, "member", name, list(self._place.names()))
        return found

    def _collection(self, name: str, face: type[G]) -> G:
        """A group that an attribute places. An absent one is empty."""
        if (found := self._optional(name, face)) is not None:
            return found
        child = self._place.form.children[name]
        is_given = child.at is not None and self._place.find(child.at[0]).has(child.at[1])
        is_due = is_given and not child.may_lead_nowhere
        if is_due and (path := self._place.path_of(child)) and glob_of(child, path) is None:
            self._place.notice(Quirk.ABSENT_GROUP, f"there is no group {path}; it is read as empty")
        return face(self._place.empty_child(name))

    def _capture(self, name: str) -> V:  # type: ignore[type-var]
        value: V = self._place.capture(name)
        return value

    def _attributes_like(self, pattern: str, key: Callable[..., Any] | None) -> ByName[Any, Any]:
        place, specs = self._place, self._form.attributes
        naming = self._form.attribute_patterns[pattern].naming
        names = [
            name for name in place.attributes if name in specs and specs[name].naming is naming
        ]
        return ByName(place, naming, names, key, lambda name: read(place, specs[name]))

    def _members_like(
        self, pattern: str, key: Callable[..., Any] | None, face: type[G]
    ) -> ByName[Any, G]:
        place, naming = self._place, self._form.child_patterns[pattern].naming
        return ByName(
            place, naming, place.names_like(pattern), key, partial(self._child, face=face)
        )

    def _numbered(self, name: str, face: type[G]) -> Mapping[int, G]:
        return ByNumber(self, Numbered(self._place, name), face)

    def _from_other_extension(self, name: str) -> Any:
        """A file can use several extensions at once, and some that it does not declare."""
        if hasattr(type(self), name):  # The property itself raised AttributeError: let that show.
            return object.__getattribute__(self, name)
        if not name.startswith("_"):
            dialect = self._place.form.dialect
            others = sorted(dialect.version.extensions, key=lambda e: e.name not in dialect.names)
            for extension in others:
                face = self._face_in(dialect.plus([extension.name]), extension.module)
                if face is None or not hasattr(type(face), name):
                    continue
                if extension.name in dialect.names:
                    return getattr(face, name)
                if extension.declarable and (value := _if_stored(face, name)) is not None:
                    text = f"{name} is read by {extension.name}, which the file does not declare"
                    self._place.notice(Quirk.UNDECLARED_EXTENSION, text)
                    return value
        message = f"{type(self).__name__!r} object has no attribute {name!r}"
        raise AttributeError(message, name=name, obj=self)

    def _face_in(self, dialect: Dialect, module: str) -> "Group | None":
        if (place := under(self._place, dialect)) is None:
            return None
        classes = (getattr(dialect.module(module), n, None) for n in reversed(place.form.nodes))
        face: type[Group] | None = next(filter(None, classes), None)
        return None if face is None else self._as(face, place)


class ByNumber(Mapping[int, G_co], Generic[G_co]):
    """Numbered groups, in ascending order."""

    def __init__(self, owner: Group, numbered: Numbered[Place], face: type[G_co]) -> None:
        self._owner, self._numbered, self._face = owner, numbered, face

    def __getitem__(self, number: int) -> G_co:
        place = self._numbered.open(number) if number in self._numbered else None
        if place is None:
            known = list(map(str, self))
            raise missing_key(self._owner._place, self._face.__name__, number, known)
        return self._owner._wrap(self._face, place)

    def __iter__(self) -> Iterator[int]:
        return iter(self._numbered.numbers)

    def __len__(self) -> int:
        return len(self._numbered.numbers)

    def __reduce__(self) -> tuple[Any, ...]:
        return Group._numbered, (self._owner, self._numbered._child.name, self._face)

    def __repr__(self) -> str:
        return f"<{self._face.__name__} by number: {listed(self)}>"


def _can_be(place: Place, form: Form) -> bool:
    """Marks may be absent: the properties then say what is missing."""
    return form.name in place.form.nodes or form.name in (v.name for v in place.form.variants)


def _if_stored(face: Group, name: str) -> Any:
    try:
        value = getattr(face, name)
    except (ContentError, MissingKeyError) as error:
        if isinstance(error, ContentError) and " is missing" not in error.cause:
            raise
        return None
    return value or None if isinstance(value, Mapping) else value
