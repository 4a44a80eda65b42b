"""The drafts that a user's calls make, and the batch in which they are committed together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats import FileFormat
from openpmd_runtime.formats.attributes import join
from openpmd_runtime.formats.boxes import Holes, box_at, shape_of, whole
from openpmd_runtime.formats.exact import exact_array, exact_cast
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing import Layout, Sink
from openpmd_runtime.formats.writing.backend import Shape
from openpmd_runtime.report import printable
from openpmd_runtime.spec import AttributeSpec
from openpmd_runtime.tree.draft import Draft
from openpmd_runtime.writers.arrays import Content, Sliceable
from openpmd_runtime.writers.pipeline import stage_array
from openpmd_runtime.writers.standard_types import typed_attribute


@dataclass
class Batch:
    """All that is committed together. Without a sink, its arrays are kept in memory."""

    file: str
    format: FileFormat
    sink: Sink | None = None
    layout: Layout | None = None
    ended: str = ""
    """Why it can no longer be changed."""
    is_spoiled: bool = False

    def layout_for(self, shape: Shape) -> Layout | None:
        """One shape of chunk cannot suit meshes and particles alike."""
        layout = self.layout
        if layout and isinstance(layout.chunks, tuple) and len(layout.chunks) != len(shape):
            return replace(layout, chunks=True)
        return layout

    def spoil(self) -> None:
        """Part of a record has been staged, so nothing of the batch may be kept."""
        if self.sink is not None:
            self.is_spoiled = True
            self.ended = "a record could not be written, so none of this is kept"


class Addition(Draft):
    """A group, a dataset or a constant. `form` is None for a group that is only on the way."""

    __slots__ = ("batch", "content", "form", "left_out", "name", "parent", "values", "written")
    members: dict[str, "Addition"]

    def __init__(
        self, batch: Batch, parent: "Addition | None", name: str, form: Form | None
    ) -> None:
        Draft.__init__(self, batch.file, join(parent.path, name) if parent else "/", {}, {})
        self.batch = batch
        self.parent = parent
        self.name = name
        self.form = form
        self.content: Content | None = None
        self.values: Array | Sliceable | None = None
        """The user's array, for as long as no sink has it."""
        self.written: tuple[Box, ...] = ()
        """For a sparse array: the boxes that have been filled."""
        self.left_out: tuple[str, ...] = ()
        """The factors to SI that must not be filled in, because the data has none."""

    @property
    def forms(self) -> tuple[Form, ...]:
        """Its form and, for a scalar record, also that of its component."""
        if (form := self.form) is None:
            return ()
        return (form, form.regular) if form.is_record and self.content is not None else (form,)

    @property
    def parts(self) -> list["Addition"]:
        """The components of a record; for a scalar record or a component, itself."""
        return [self] if self.content is not None else list(self.members.values())

    def with_role(self, role: str) -> AttributeSpec | None:
        return next((form.roles[role] for form in self.forms if role in form.roles), None)

    def has(self, name: str) -> bool:
        """Whether it has the attribute or, as a vector record, all its components have."""
        parts = self.parts if self.form and self.form.is_record else []
        return name in self.attrs or (bool(parts) and all(name in part.attrs for part in parts))

    def error(self, cause: object) -> UsageError:
        return UsageError(printable(f"{self.file}: {self.path}: {cause}"))

    def require_open(self) -> None:
        if self.batch.ended:
            raise self.error(self.batch.ended)

    def typed(self, name: str, value: object, forms: Sequence[Form] = ()) -> Attribute:
        """A value in the type that the standard gives to the attribute of that name here."""
        lists = [f.attributes[name].types for f in forms or self.forms if name in f.attributes]
        try:
            return typed_attribute(value, tuple(lists))
        except (Refusal, UsageError) as error:
            raise self.error(f"{name}: {error}") from None

    def fill(self, name: str, value: object) -> None:
        """Set an attribute unless it is there."""
        if name not in self.attrs:
            self.attrs[name] = self.typed(name, value)

    def fill_role(self, role: str, value: object) -> None:
        """The same, for the attribute that has a role. Without one, or without a value, nothing."""
        if value is not None and (spec := self.with_role(role)) is not None:
            self.fill(spec.name, value)

    def hold(self, content: Content) -> None:
        """Become an array or a constant."""
        if content.shape and 0 in content.shape and not self.batch.format.has_empty_arrays:
            zero = content.value or typed_attribute(np.zeros((), content.dtype), ())
            content = Content(content.shape, content.dtype, zero)
        self.content, self.values = content._replace(source=None), content.source
        self.is_group = content.value is not None
        if not self.is_group:
            self.shape, self.dtype = content.shape or (), content.dtype

    def twin(self, batch: Batch, parent: "Addition | None") -> "Addition":
        """The same group, to which another batch can add."""
        twin = Addition(batch, parent, self.name, self.form)
        twin.attrs, twin.members = dict(self.attrs), dict(self.members)
        return twin

    def reach(self, names: Sequence[str]) -> "Addition":
        """The group at a path below this one, made if need be."""
        here = self
        for name in names:
            found = here.members.get(name) or Addition(self.batch, here, name, None)
            if found.content is not None:
                raise found.error("this is an array, and cannot hold anything")
            if found.batch is not self.batch:
                found = found.twin(self.batch, here)
            here.members[name] = found
            here = found
        return here

    def pass_on(self, layout: Layout | None) -> None:
        """Stage the array of a dataset now, since its owner may change it after this call."""
        sink, values = self.batch.sink, self.values
        if sink is None:
            if values is None:
                raise self.error("this goes into every file, so it must be given whole")
            self.values = self._cast(self.read(whole(self.shape))).copy()
            return
        layout = layout or self.batch.layout_for(self.shape)
        if values is None or isinstance(values, np.ndarray):
            regions = self.content.regions if self.content else None
            sink.dataset(self.path, self.shape, self.dtype, layout, regions)
            if values is not None:
                sink.write(self.path, values)
        else:
            stage_array(sink, self.path, self, layout)
        self.values = None

    def require_filled(self) -> None:
        """The sink sees to it that an array is whole, but leaves a sparse one to its caller."""
        if (
            self.content
            and self.content.regions
            and _beyond(self.written, self.content.regions, self.shape)
        ):
            raise self.error("some elements of its regions were never written")

    def write(self, start: Shape, block: Array) -> None:
        if self.content and (regions := self.content.regions) is not None:
            if _beyond(regions, [box := box_at(start, block.shape)], self.shape):
                raise self.error("these elements are not all in the regions that its Blank gave")
            self.written += (box,)
        if self.batch.sink is not None:
            self.batch.sink.write(self.path, block, start)
        elif isinstance(self.values, np.ndarray):
            self.values[box_at(start, block.shape)] = self._cast(block)

    def read(self, box: Box) -> Array:
        if self.values is not None:
            part: Any = self.values[box]
            if hasattr(type(part), "compute"):  # NumPy would drop the mask of a Dask array.
                part = part.compute()
            try:
                block = exact_array(part).reshape(shape_of(box))
            except Refusal as refusal:
                raise self.error(refusal) from None
            return block.copy() if isinstance(self.values, np.ndarray) else block
        if self.batch.sink is None or 0 in self.shape:
            return np.empty(shape_of(box), self.dtype)
        dense = tuple(slice(part.start, part.stop, 1) for part in box)
        steps = tuple(slice(None, None, part.step) for part in box)
        return self.batch.sink.read(self.path, dense)[steps]

    def _cast(self, block: Array) -> Array:
        try:
            return exact_cast(block, self.dtype)
        except Refusal as refusal:
            raise self.error(refusal) from None


def _beyond(covered: Sequence[Box], boxes: Sequence[Box], shape: Shape) -> bool:
    """Whether some boxes hold an element that the covered ones do not."""
    holes = Holes(shape)
    for box in covered:
        holes.take(box)
    return any(holes.take(box) for box in boxes)
