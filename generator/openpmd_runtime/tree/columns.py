"""Per-particle components as tracks and tables give them: in SI, absolute, and integers exact."""

import operator
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.lazy import cached_property
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.missing import missing_key
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.lookup import factor, has_factor, warn_if_not_si
from openpmd_runtime.tree.selection import Index, select
from openpmd_runtime.tree.units import dimension_of, symbol, unit_of
from openpmd_runtime.tree.words import listed


class Column:
    def __init__(self, species: Place, record: str, component: str | None) -> None:
        self.data = array_of(species, stand_in(species, record), component)
        self._species, self._record, self._component = species, record, component
        self._is_id = record == species.form.child_name("id")
        spec = species.form.children.get(record)
        self._has_offset = spec is not None and spec.offset is not None

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        if self._has_offset:
            return np.dtype(np.float64)
        return self.data.dtype.newbyteorder("=") if self._is_exact else self.data.si_dtype()

    @cached_property
    def _is_exact(self) -> bool:
        if self.data.dtype.kind not in "biu":
            return False
        return self._is_id or factor(self.data.place, "si_factor") == 1

    def __getitem__(self, rows: Index) -> Array:
        if self._has_offset:
            return absolute(self._species, self._record, self._component, rows)
        if not self._is_id:
            warn_if_not_si(self.data.place, "si_factor")
        values: Array = self.data[rows] if self._is_exact else self.data.in_si(rows)
        return values.astype(self.dtype, copy=False)

    @property
    def unit(self) -> str | None:
        """None unless the offset, too, has a conversion to SI."""
        spec = self._species.form.children.get(self._record)
        record = self._species.member(spec.offset) if spec and spec.offset else None
        offsets = [] if record is None else record.components()
        own = (part for part in offsets if part.is_scalar or part.name == self._component)
        is_si = all(has_factor(part, "si_factor") for part in own)
        return unit_of(self.data.place) if is_si else None

    def expect_length(self, length: int) -> None:
        if self.data.shape[:1] != (length,):
            cause = f"the shape is {self.data.shape}, but the species has {length} particles"
            raise self.data.place.error(cause)


def columns_of(species: Place, name: str) -> dict[str, Column]:
    """By path: a component such as `position/x`, a scalar record, or all of a vector record."""
    record, slash, component = name.partition("/")
    stored = stand_in(species, record)
    place = species.member(stored) if stored in species.regulars() else None
    if not slash and place is not None and (names := place.regulars()):
        return {f"{record}/{each}": Column(species, record, each) for each in names}
    return {name: Column(species, record, component if slash else None)}


def record_names(records: str | Iterable[str]) -> list[str]:
    names = (
        list(records)
        if isinstance(records, Iterable) and not isinstance(records, str)
        else [records]
    )
    if not names or not all(isinstance(name, str) for name in names):
        raise UsageError(f"records is {records!r}; give the names of records or of components")
    return names


def absolute(species: Place, name: str, component: str | None, rows: Index) -> Array:
    """A component plus its offset, if its record has one, in SI as float64."""
    name = stand_in(species, name)
    main = array_of(species, name, component)
    values: Array = main.in_si(rows)
    spec = species.form.children.get(name)
    if spec is not None and spec.offset is not None:
        record = species.member(spec.offset)
        is_vector = record is not None and not record.is_scalar and component is not None
        if record is not None and not (is_vector and component not in record.regulars()):
            offset = array_of(species, spec.offset, component)
            offsets = per_particle(offset, main, rows)
            _compare_dimensions(main.place, offset.place, offsets)
            values = unexpanded(operator.add, values, offsets)
        elif record is not None or species.form.children[spec.offset].required:
            _refuse_other_axes(species, name, component, rows)
            if species.form.children[spec.offset].required or unmatched_offsets(species, name):
                absent = "/".join(filter(None, (spec.offset, component)))
                species.notice(Quirk.ABSENT_OFFSET, f"there is no {absent}, so it is taken as zero")
    if values.dtype.kind == "c":
        raise main.place.error("these values are complex, where real ones belong")
    doubles: Array = unexpanded(lambda each: each.astype(np.float64, copy=False), values)
    return doubles


def stand_in(species: Place, name: str) -> str:
    """The record to read: for an absent one that counts as zero, its offset."""
    spec = species.form.children.get(name)
    if spec is None or not spec.zero_if_absent:
        return name
    present = species.regulars()
    return spec.offset if spec.offset in present and name not in present else name


def unmatched_offsets(species: Place, name: str) -> list[Place]:
    """The components of the offset of a position that the position lacks."""
    spec, record = species.form.children[name], species.member(name)
    offset = species.member(spec.offset) if spec.offset and spec.role == "position" else None
    if record is None or offset is None or offset.is_scalar:
        return []
    return [part for part in offset.components() if part.name not in record.regulars()]


def _refuse_other_axes(species: Place, name: str, component: str | None, rows: Index) -> None:
    """Such an offset may be meant for the component that has none. Only zeros leave no doubt."""
    for part in unmatched_offsets(species, name):
        if np.any(StoredArray(part)[rows]):
            cause = f"this is not zero, and nothing says whether it belongs to {name}/{component}"
            raise part.error(f"{cause}; read each with .si")


def unexpanded(function: Callable[..., Any], *arrays: Any) -> Any:
    """Apply a function element by element. If all arrays are constants, so is the result."""
    if any(array.size < 2 or any(array.strides) for array in arrays):
        return function(*arrays)
    return np.broadcast_to(function(*(array.flat[0] for array in arrays)), arrays[0].shape)


def array_of(species: Place, name: str, component: str | None) -> StoredArray:
    """The component of a per-particle record; None stands for that of a scalar record."""
    record = species.member(name) if name in species.regulars() else None
    if record is None:
        raise missing_key(species, "record", name, species.regulars())
    if component is None and not record.is_scalar:
        raise record.error(f"this is not a scalar record; choose from: {listed(record.regulars())}")
    if component is None:
        return StoredArray(record.scalar_component())
    place = record.member(component) if isinstance(component, str) else None
    if place is None:
        raise missing_key(record, "component", component, record.regulars())
    return StoredArray(place)


def per_particle(other: StoredArray, main: StoredArray, index: Index) -> Any:
    """The SI values of `other` that go with `main[index]`.

    One value for each particle serves all entries that a record of higher rank has for it.
    """
    if other.shape == main.shape:
        return other.in_si(index)
    if other.shape != main.shape[:1] or not main.shape:
        raise other.place.error(f"the shape is {other.shape}, but {main.path} has {main.shape}")

    def read(box: Box) -> Array:
        rows = other.in_si(box[0])
        shape = [len(range(part.start, part.stop, part.step)) for part in box]
        return np.broadcast_to(rows.reshape(-1, *[1] * (main.ndim - 1)), shape)

    return select(read, main.shape, index)


def _compare_dimensions(main: Place, offset: Place, values: Any) -> None:
    own, other = dimension_of(main), dimension_of(offset)
    if (
        own
        and other
        and own != other
        and np.any(values if any(values.strides) else values.flat[:1])
    ):
        text = f"this is in {symbol(other)}, but is added to {main.path}, which is in {symbol(own)}"
        offset.notice(Quirk.OFFSET_DIMENSION, text)
