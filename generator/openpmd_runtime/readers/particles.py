"""Species and their records: weighting, and values with their offsets added."""

import operator
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.attrs import missing_key
from openpmd_runtime.readers.collection import Collection
from openpmd_runtime.readers.component import Component, Converted, within_memory
from openpmd_runtime.readers.record import Record
from openpmd_runtime.readers.selection import Index
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.extents import species_length
from openpmd_runtime.tree.quirks.lookup import by_role, needed
from openpmd_runtime.tree.words import listed

if TYPE_CHECKING:
    import dask.dataframe
    import pandas


class ParticleComponent(Component):
    @property
    def macro(self) -> Converted:
        """The SI values of each whole macroparticle."""
        return Converted(self, "in SI, per macroparticle", ParticleComponent._of_macroparticle)

    @property
    def single(self) -> Converted:
        """The SI values of one underlying particle of each macroparticle."""
        return Converted(self, "in SI, per particle", ParticleComponent._of_one_particle)

    def _of_macroparticle(self, index: Index) -> Any:
        return self._weighted(index, want_macro=True)

    def _of_one_particle(self, index: Index) -> Any:
        return self._weighted(index, want_macro=False)

    def _weighted(self, index: Index, *, want_macro: bool) -> Any:
        record = self._place.parent or self._place
        species, purpose = record.parent or record, "scaling by the weight"
        if by_role(record, "weighting_power") == 0:
            return self._in_si(index)
        if needed(record, "macro_weighted", purpose) == want_macro:
            return self._in_si(index)
        power = needed(record, "weighting_power", purpose)
        weights = _partner(self, species, species.form.child_name("weighting"), None)
        with np.errstate(divide="ignore", invalid="ignore"):
            values = self._in_si(index)
            scale = _unexpanded(lambda each: each**power, weights._in_si(index))
            return _unexpanded(operator.mul if want_macro else operator.truediv, values, scale)


class ParticleRecord(Record):
    @property
    def macro(self) -> Converted:
        """For a scalar record: the SI values of each whole macroparticle."""
        return ParticleComponent(self._scalar._place).macro

    @property
    def single(self) -> Converted:
        """For a scalar record: the SI values of one underlying particle of each macroparticle."""
        return ParticleComponent(self._scalar._place).single


class Species(Collection):
    """A mapping from names to per-particle records."""

    @property
    def length(self) -> int:
        """The number of particles."""
        return species_length(self._place)

    def to_dataframe(
        self, records: str | Iterable[str] | None = None, *, rows: slice = slice(None)
    ) -> "pandas.DataFrame":
        """A pandas table with a row per particle, and a column per component, as in `position/x`.

        Values are in SI, with their offsets added, and ids stay exact integers. `records` names
        the records or components to read; the default is all of them.
        """
        from openpmd_runtime.ecosystem.frames import to_dataframe

        frame: pandas.DataFrame = to_dataframe(self, records, rows)
        return frame

    def to_dask_dataframe(
        self,
        records: str | Iterable[str] | None = None,
        *,
        chunks: int | Literal["patches"] | None = None,
    ) -> "dask.dataframe.DataFrame":
        """The table of `to_dataframe`, read on demand and cut along the chunks of the storage.

        `chunks` is "patches" for one partition per particle patch, or a number of rows.
        """
        from openpmd_runtime.ecosystem.frames import to_dask_dataframe

        frame: dask.dataframe.DataFrame = to_dask_dataframe(self, records, chunks)
        return frame

    def _absolute(self, name: str, component: str | None, rows: Index) -> Array:
        with within_memory(self._place):
            return absolute(self._place, name, component, rows)

    def _details(self) -> str:
        return f"{self.length} particles: {listed(self)}"


def absolute(species: Place, name: str, component: str | None, rows: Index) -> Array:
    """A component plus its offset, if its record has one, in SI as float64."""
    name = stand_in(species, name)
    main = component_of(species, name, component)
    values: Array = main._in_si(rows)
    spec = species.form.children.get(name)
    if spec is not None and spec.offset is not None:
        record = species.member(spec.offset)
        is_vector = record is not None and not record.is_scalar and component is not None
        if record is not None and not (is_vector and component not in record.regulars()):
            offsets = _partner(main, species, spec.offset, component)._in_si(rows)
            values = _unexpanded(operator.add, values, offsets)
        elif record is not None or species.form.children[spec.offset].required:
            _refuse_other_axes(species, name, component, rows)
            absent = "/".join(filter(None, (spec.offset, component)))
            species.notice(Quirk.ABSENT_OFFSET, f"there is no {absent}, so it is taken as zero")
    if values.dtype.kind == "c":
        raise main._place.error("these values are complex, where real ones belong")
    doubles: Array = _unexpanded(lambda each: each.astype(np.float64, copy=False), values)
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
        if np.any(ParticleComponent(part)[rows]):
            cause = f"this is not zero, and nothing says whether it belongs to {name}/{component}"
            raise part.error(f"{cause}; read each with .si")


def _unexpanded(function: Callable[..., Any], *arrays: Any) -> Any:
    """Apply a function element by element. If all arrays are constants, so is the result."""
    if any(array.size < 2 or any(array.strides) for array in arrays):
        return function(*arrays)
    return np.broadcast_to(function(*(array.flat[0] for array in arrays)), arrays[0].shape)


def component_of(species: Place, name: str, component: str | None) -> ParticleComponent:
    """The component of a per-particle record; None stands for that of a scalar record."""
    record = species.member(name) if name in species.regulars() else None
    if record is None:
        raise missing_key(species, "record", name, species.regulars())
    if component is None and not record.is_scalar:
        raise record.error(f"this is not a scalar record; choose from: {listed(record.regulars())}")
    if component is None:
        return ParticleComponent(record.scalar_component())
    place = record.member(component) if isinstance(component, str) else None
    if place is None:
        raise missing_key(record, "component", component, record.regulars())
    return ParticleComponent(place)


def _partner(main: Component, species: Place, name: str, component: str | None) -> Component:
    """A component that is combined with another, row by row."""
    other = component_of(species, name, component)
    if other.shape != main.shape:
        raise other._place.error(f"the shape is {other.shape}, but {main.path} has {main.shape}")
    return other
