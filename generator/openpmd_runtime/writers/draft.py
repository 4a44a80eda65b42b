"""What is not committed yet, in the shape of a file, so that the validator can walk it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.attributes import join
from openpmd_runtime.formats.boxes import shape_of, slabs, start_of
from openpmd_runtime.formats.exact import exact_array, exact_cast
from openpmd_runtime.formats.protocol import Array, Attribute, Box, Node
from openpmd_runtime.formats.writing import Format, Layout, Sink
from openpmd_runtime.formats.writing.backend import Refusal, Shape
from openpmd_runtime.formats.writing.protocol import WITHOUT_EMPTY_ARRAYS
from openpmd_runtime.report import printable
from openpmd_runtime.writers.arrays import Content
from openpmd_runtime.writers.standard_types import typed_attribute

_PART_BYTES = 32 << 20


@dataclass
class Batch:
    """All that is committed together. Without a sink, its arrays are kept in memory."""

    file: str
    format: Format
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

    @contextmanager
    def storing(self) -> Iterator[None]:
        """A failure in here leaves part of a record, so nothing of the batch may be kept."""
        try:
            yield
        except BaseException:
            if self.sink is not None:
                self.is_spoiled = True
                self.ended = "a record could not be written, so none of this is kept"
            raise


class Draft:
    """A group, a dataset or a constant. `form` is None for a group that is only on the way."""

    chunks: tuple[int, ...] | None = None

    def __init__(self, batch: Batch, parent: "Draft | None", name: str, form: Form | None) -> None:
        self.batch = batch
        self.parent = parent
        self.name = name
        self.form = form
        self.file = batch.file
        self.path: str = join(parent.path, name) if parent else "/"
        self.stored: dict[str, Attribute] = {}
        self.members: dict[str, Draft] = {}
        self.content: Content | None = None
        self._array: Array | None = None

    @property
    def forms(self) -> list[Form]:
        """A scalar record is also its component."""
        if self.form is None:
            return []
        is_both = self.form.is_record and self.content is not None
        return [self.form, *([self.form.regular] if is_both else [])]

    def error(self, cause: str) -> UsageError:
        return UsageError(printable(f"{self.file}: {self.path}: {cause}"))

    @contextmanager
    def explaining(self, subject: str = "") -> Iterator[None]:
        try:
            yield
        except (Refusal, UsageError) as error:
            raise self.error(f"{subject}{error}") from None

    def require_open(self) -> None:
        if self.batch.ended:
            raise self.error(self.batch.ended)

    def typed(self, name: str, value: object, forms: Sequence[Form] = ()) -> Attribute:
        specs = (form.attributes[name] for form in forms or self.forms if name in form.attributes)
        with self.explaining(f"{name}: "):
            return typed_attribute(value, [spec.types for spec in specs])

    def fill(self, name: str, value: object) -> None:
        """Set an attribute unless it is there."""
        if name not in self.stored:
            self.stored[name] = self.typed(name, value)

    def walk(self) -> Iterator["Draft"]:
        yield self
        for member in self.members.values():
            yield from member.walk()

    def copy(self, batch: Batch, parent: "Draft | None") -> "Draft":
        """The same group, to which another batch can add."""
        twin = Draft(batch, parent, self.name, self.form)
        twin.stored, twin.members = dict(self.stored), dict(self.members)
        return twin

    def reach(self, names: Sequence[str]) -> "Draft":
        """The group at a path below this one, made if need be."""
        here = self
        for name in names:
            found = here.members.get(name) or Draft(self.batch, here, name, None)
            if found.content is not None:
                raise found.error("this is an array, and cannot hold anything")
            if found.batch is not self.batch:
                found = found.copy(self.batch, here)
            here.members[name] = found
            here = found
        return here

    def store(self, layout: Layout | None) -> None:
        """Pass the array on, if this is one."""
        if (content := self.content) is None or content.shape is None or content.value:
            return
        if 0 in content.shape and self.batch.format in WITHOUT_EMPTY_ARRAYS:
            zero = typed_attribute(np.zeros((), content.dtype), ())
            self.content = Content(content.shape, content.dtype, zero)
            return
        self.content = content._replace(source=None)
        if self.batch.sink is None:
            if content.source is None:
                raise self.error("this goes into every file, so it must be given whole")
            self._array = np.empty(content.shape, content.dtype)
        else:
            layout = layout or self.batch.layout_for(content.shape)
            self.batch.sink.dataset(self.path, content.shape, content.dtype, layout)
        if isinstance(content.source, np.ndarray):
            self.write((0,) * len(content.shape), content.source)
        elif content.source is not None:
            for box in slabs(content.shape, _PART_BYTES // content.dtype.itemsize):
                part: Any = content.source[box]
                if hasattr(type(part), "compute"):  # NumPy would drop the mask of a Dask array.
                    part = part.compute()
                with self.explaining():
                    block = exact_array(part).reshape(shape_of(box))
                self.write(start_of(box), block)

    def write(self, start: Shape, block: Array) -> None:
        if self._array is not None:
            box = tuple(slice(at, at + n) for at, n in zip(start, block.shape, strict=True))
            with self.explaining():
                self._array[box] = exact_cast(block, self._array.dtype)
        elif self.batch.sink is not None:
            self.batch.sink.write(self.path, block, start)

    def flush(self, sink: Sink, known: Mapping[str, Attribute] | None = None) -> None:
        """Give the sink all that it lacks. `known` has the attributes that it has already."""
        if self.is_group:
            sink.group(self.path)
        elif self._array is not None:
            sink.dataset(self.path, self.shape, self.dtype)
            sink.write(self.path, self._array)
        for name, value in self.stored.items():
            if name not in (known or ()):
                self.stored[name] = sink.attribute(self.path, name, value)
        for member in self.members.values():
            if member.batch.sink is sink or not sink.exists(member.path):
                member.flush(sink)

    # The rest is the `Node` of the storage protocol.

    @property
    def is_group(self) -> bool:
        return self.content is None or self.content.value is not None

    def attributes(self) -> Mapping[str, Attribute]:
        return self.stored

    def children(self) -> Sequence[str]:
        return sorted(self.members)

    def child(self, name: str) -> Node | None:
        return self.members.get(name)

    @property
    def shape(self) -> Shape:
        return (self.content and self.content.shape) or ()

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.content.dtype if self.content else np.dtype("V")

    def read(self, box: Box) -> Array:
        if self._array is not None:
            return self._array[box].copy()
        if self.batch.sink is None or 0 in self.shape:
            return np.empty(shape_of(box), self.dtype)
        whole = tuple(slice(part.start, part.stop, 1) for part in box)
        steps = tuple(slice(None, None, part.step) for part in box)
        return self.batch.sink.read(self.path, whole)[steps]

    def written_regions(self) -> None:
        return None

    def fingerprint(self) -> None:
        return None
