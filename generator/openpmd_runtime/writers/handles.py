"""The objects through which a user adds to a file. Generated classes type their keywords."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    Concatenate,
    ParamSpec,
    Self,
    TypedDict,
    TypeVar,
    cast,
)

import numpy as np
from numpy.typing import ArrayLike

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import MissingKeyError, UsageError
from openpmd_runtime.formats.exact import exact_array
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing import Layout
from openpmd_runtime.tree.words import listed
from openpmd_runtime.writers import building
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.arrays import box_of
from openpmd_runtime.writers.likeness import Like
from openpmd_runtime.writers.standard_types import require_plain

Given = Mapping[str, Any]
P = ParamSpec("P")
W = TypeVar("W", bound="Group")


class Keywords(TypedDict, total=False):
    attrs: Mapping[str, object]
    """Further attributes, by the names under which they are stored."""


class DataKeywords(Keywords, total=False):
    layout: Layout | None
    """Chunks and compression, in place of those given to `create`."""


class RecordKeywords(DataKeywords, total=False):
    unit: str | None
    """The unit of the data as Pint spells it, such as "MV/m". It sets the dimension and factor."""
    like: Like | None
    """A record that was read, or an array of xarray, whose grid, unit and attributes are taken."""


class NotSettableError(UsageError, AttributeError):
    """An attribute of the file was assigned as if it were one of the Python object."""


class Attrs:
    """Sets attributes by the names under which they are stored."""

    def __init__(self, draft: Addition) -> None:
        self._draft = draft

    def __setitem__(self, name: str, value: object) -> None:
        self.update({name: value})

    def update(self, values: Mapping[str, object]) -> None:
        building.assign(self._draft, {"attrs": values})


class Group:
    """An object of a file that is being written."""

    _node: ClassVar[str] = ""
    _draft: Addition

    def __init__(self, node: "Group", /) -> None:
        self._view(Keywords, {}, node)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._draft.path} of {self._draft.file!r}>"

    if not TYPE_CHECKING:  # Type checkers would take it as leave to assign anything.

        def __setattr__(self, name: str, value: object) -> None:
            if not name.startswith("_"):
                cause = f"{name} cannot be assigned; give it as a keyword, or set attrs[name]"
                raise NotSettableError(*self._draft.error(cause).args)
            super().__setattr__(name, value)

    @property
    def attrs(self) -> Attrs:
        """As in `attrs["name"] = value`."""
        return Attrs(self._draft)

    def view(
        self, face: Callable[Concatenate["Group", P], W], /, *args: P.args, **keywords: P.kwargs
    ) -> W:
        """The same object as another extension of the file has it, with that one's attributes."""
        if not (isinstance(face, type) and issubclass(face, Group)):
            raise self._draft.error(f"{face!r} is not a class of a writers module")
        return cast("Callable[..., W]", face)(self, *args, **keywords)

    @classmethod
    def _of(cls, draft: Addition) -> Self:
        group = cls.__new__(cls)
        group._draft = draft
        return group

    def _view(self, signature: Any, keywords: Given, node: "Group") -> None:
        draft, face = node._draft, type(self)
        form = draft.forms[0]
        modules = (form.dialect.module("writers", name) for name in form.dialect.modules)
        if face.__module__ not in (module.__name__ for module in modules):
            cause = "is of another version, or of an extension that was not given to create"
            raise draft.error(f"{face.__module__}.{face.__name__} {cause}")
        if face._node not in form.nodes:
            raise draft.error(f"this is a {form.name}, not a {face._node}")
        if keywords or signature.__required_keys__:
            building.assign(draft, keywords, signature.__required_keys__)
        self.__dict__ = node.__dict__

    def _add(
        self,
        face: type[W],
        signature: Any,
        keywords: Given,
        name: str,
        data: Any = None,
        dimension: Sequence[float] | None = None,
    ) -> W:
        """A member by its name, which may be that of a named child."""
        own = self._draft.forms[0].of_member(name if isinstance(name, str) else "")
        if own is None or (face._node not in own.nodes and not _can_mark(own, face._node)):
            raise self._draft.error(f"{name!r} has a meaning here, and a method of its own")
        if face._node not in own.nodes:
            own = own.dialect.form(*own.names, face._node, slot=own.slot)
        required = signature.__required_keys__
        return face._of(building.add(self._draft, name, own, data, keywords, required, dimension))

    def _child(
        self,
        face: type[W],
        signature: Any,
        keywords: Given,
        name: str,
        data: Any = None,
        number: Any = None,
        at: str | None = None,
    ) -> W:
        child, required = self._draft.forms[0].children[name], signature.__required_keys__
        draft = building.add_child(self._draft, child, number, data, keywords, required, at)
        return face._of(draft)

    def _named(
        self,
        face: type[W],
        signature: Any,
        keywords: Given,
        pattern: str,
        parts: Sequence[Any],
        data: Any = None,
    ) -> W:
        """A member whose name follows a pattern, by the parts of that name."""
        form = self._draft.forms[0]
        child = form.child_patterns[pattern]
        assert child.naming
        name = building.name_from(self._draft, pattern, child.naming, parts)
        if form.of_member(name) is not form.of(child):
            raise self._draft.error(f"{name!r} has another meaning here")
        return self._add(face, signature, keywords, name, data)


class Component(Group):
    """One array."""

    def __setitem__(self, index: Any, values: ArrayLike) -> None:
        """Write a box of the array. Values are broadcast, and cast only if none changes."""
        draft = self._draft
        draft.require_open()
        whole = (draft.content and draft.content.shape) or ()
        try:
            if draft.content is None:
                raise Refusal(f"write to one of the components: {listed(draft.members)}")
            if draft.content.value is not None and 0 not in whole:
                raise Refusal("this is a constant; give a Blank for an array to fill")
            start, extent, shape = box_of(index, whole)
            require_plain(values)
            block = exact_array(values)
            try:
                block = np.broadcast_to(block, shape).reshape(extent)
            except ValueError:
                raise Refusal(f"values of the shape {block.shape} do not fit {shape}") from None
        except Refusal as refusal:
            raise draft.error(refusal) from None
        if block.size:
            draft.write(start, block)


class Record(Component):
    """A quantity. A scalar one is its own component."""

    def __getitem__(self, name: str) -> Component:
        draft = self._draft
        if not isinstance(name, str) or name not in draft.members:
            cause = f"there is no component {name!r}; there are: {listed(draft.members) or 'none'}"
            raise MissingKeyError(draft.file, draft.path, cause)
        return Component._of(draft.members[name])

    def __iter__(self) -> Iterator[str]:
        """The names of the components. A scalar record has none."""
        return iter(self._draft.members)


def _can_mark(form: Form, node: str) -> bool:
    return any(variant.name == node for variant in form.variants)
