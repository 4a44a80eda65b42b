"""Species and their records: weighting, and values with their offsets added."""

import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from openpmd_runtime.readers.collection import Collection
from openpmd_runtime.readers.component import Component, Converted
from openpmd_runtime.readers.record import Record
from openpmd_runtime.tree.arrays import Reals, WithinMemory
from openpmd_runtime.tree.columns import absolute, array_of, per_particle, unexpanded
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.extents import species_length
from openpmd_runtime.tree.quirks.lookup import by_role, needed
from openpmd_runtime.tree.selection import Index
from openpmd_runtime.tree.words import listed

if TYPE_CHECKING:
    import dask.dataframe
    import pandas


class ParticleComponent(Component):
    """An array whose first axis counts the particles of a species."""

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
        weights = array_of(species, species.form.child_name("weighting"), None)
        with np.errstate(divide="ignore", invalid="ignore"):
            values = self._in_si(index)
            scale = unexpanded(lambda each: each**power, per_particle(weights, self._stored, index))
            return unexpanded(operator.mul if want_macro else operator.truediv, values, scale)


class ParticleRecord(Record):
    """A quantity that each particle of a species has."""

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
        from openpmd_runtime.readers.tables import to_dataframe

        frame: pandas.DataFrame = to_dataframe(self._place, records, rows)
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
        from openpmd_runtime.readers.tables import to_dask_dataframe

        frame: dask.dataframe.DataFrame = to_dask_dataframe(self, records, chunks)
        return frame

    def _absolute(self, name: str, component: str | None, rows: Index) -> Reals:
        with WithinMemory(self._place):
            return absolute(self._place, name, component, rows)

    def _details(self) -> str:
        return f"{self.length} particles: {listed(self)}"


def component_of(species: Place, name: str, component: str | None) -> ParticleComponent:
    """The component of a per-particle record; None stands for that of a scalar record."""
    return ParticleComponent(array_of(species, name, component).place)
