# Written by openpmd-gen from the schemas. Change those, and generate again.
"""SpeciesType 2.0.0: Names of particle species.

One spelling for each elementary particle, atom, isotope and molecule.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Unpack

from openpmd_runtime import readers

from .._catalog import CATALOG
from . import base, species_type_grammars
from .base import (
    Component,
    Data,
    MeshComponent,
    MeshGeometry,
    Object,
    ParticleComponent,
    ParticlePatches,
    PatchComponent,
    PatchRecord,
    SeriesIterationEncoding,
)

if TYPE_CHECKING:
    from .writers import species_type as writers

__all__ = [
    "Component",
    "Data",
    "Iteration",
    "Mesh",
    "MeshComponent",
    "MeshGeometry",
    "Meshes",
    "Object",
    "ParticleComponent",
    "ParticlePatches",
    "ParticleRecord",
    "Particles",
    "PatchComponent",
    "PatchRecord",
    "Record",
    "Series",
    "SeriesIterationEncoding",
    "Species",
    "create",
    "open",
]

_DIALECT = CATALOG.dialect("2.0.0", ("SpeciesType",))


class Series(base.Series):
    """The root group of each file. It tells a reader where everything else is."""

    _form = _DIALECT.form("Series")

    @property
    def _member(self) -> type[Iteration]:
        return Iteration

    @property
    def iterations(self) -> Mapping[int, Iteration]:
        """The iterations, by number.

        The series itself is this mapping.
        """
        return self


class Iteration(base.Iteration):
    """The state at one step of a simulation, or one measurement.

    Iterations of one series may hold different records.
    """

    _form = _DIALECT.form("Iteration")

    @property
    def meshes(self) -> Meshes:
        """The meshes of this iteration."""
        return self._collection("meshes", Meshes)

    @property
    def particles(self) -> Particles:
        """The particle species of this iteration."""
        return self._collection("particles", Particles)


class Meshes(base.Meshes):
    """The group that holds the meshes of an iteration."""

    _form = _DIALECT.form("Meshes")

    @property
    def _member(self) -> type[Mesh]:
        return Mesh


class Particles(base.Particles):
    """The group that holds the particle species of an iteration."""

    _form = _DIALECT.form("Particles")

    @property
    def _member(self) -> type[Species]:
        return Species


class Record(base.Record):
    """One physical quantity. A vector or tensor record is a group with a component for each
    direction. A scalar record is its own component, and carries the attributes of both.

    Cartesian components are called x, y and z; cylindrical ones r, t and z.
    """

    _form = _DIALECT.form("Record")

    @property
    def species_type(self) -> str | None:
        """What kinds of particles this record describes.

        Stored as speciesType: string. Optional.
        """
        return self._read("speciesType")

    @property
    def species_type_parsed(self) -> species_type_grammars.SpeciesList | None:
        """species_type, parsed by the grammar SpeciesList. A text that does not fit raises."""
        return species_type_grammars.SpeciesList._from(self, "speciesType", self.species_type)


class Mesh(base.Mesh, Record):
    """One quantity sampled on a regular grid.

    The mode axis of thetaMode has no label, and does not count towards N.
    """

    _form = _DIALECT.form("Mesh")


class Species(base.Species):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    _form = _DIALECT.form("Species")

    @property
    def _member(self) -> type[ParticleRecord]:
        return ParticleRecord

    @property
    def species_type(self) -> str | None:
        """What kind of particles these are.

        Stored as speciesType: string. Optional.
        """
        return self._read("speciesType")

    @property
    def id(self) -> ParticleRecord:
        """A number that stays with one particle, in every species that lists it. No other particle
        has it, even after this one has left.

        Stored as id. Optional. If it is absent, this raises a KeyError.

        uint64 is the best choice, but another integer type gets no warning.
        """
        return self._child("id", ParticleRecord)

    @property
    def position(self) -> ParticleRecord:
        """Where each particle is, measured from positionOffset. It has a component for each axis.

        Stored as position. Required. If it is absent, this raises a KeyError.
        """
        return self._child("position", ParticleRecord)

    @property
    def position_offset(self) -> ParticleRecord:
        """What to add to position, after each is turned into SI. Splitting the two keeps precision;
        the offset is often constant.

        Stored as positionOffset. Required. If it is absent, this raises a KeyError.
        """
        return self._child("positionOffset", ParticleRecord)

    @property
    def species_type_parsed(self) -> species_type_grammars.SpeciesList | None:
        """species_type, parsed by the grammar SpeciesList. A text that does not fit raises."""
        return species_type_grammars.SpeciesList._from(self, "speciesType", self.species_type)


class ParticleRecord(base.ParticleRecord, Record):
    """One quantity, given for each particle of a species."""

    _form = _DIALECT.form("ParticleRecord")


def open(path: readers.Openable, *, strict: bool = False) -> Series:
    """Open a file, a %T pattern, a glob or a folder, with the classes of this module.

    With `strict`, a series that has validation errors is refused.
    """
    return readers.open_as(Series, _DIALECT, path, strict)


def create(
    path: readers.PathLike, **keywords: Unpack[writers.CreateKeywords]
) -> writers.SeriesWriter:
    """Start a series that follows this module. Use it in a `with` block.

    The name tells the format, and with %T each iteration gets a file. Besides the attributes of the
    root, the keywords are `overwrite`, `append`, `strict`, `extension`, `layout` and `attrs`.
    """
    from .writers import species_type as writers

    return writers.SeriesWriter._create(_DIALECT, path, writers.CreateKeywords, keywords)
