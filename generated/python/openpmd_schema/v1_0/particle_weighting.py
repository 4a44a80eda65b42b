# Written by openpmd-gen from the schemas. Change those, and generate again.
"""ParticleWeighting 2.0.0: Macroparticles.

How a stored particle stands for many real ones, and how each of its quantities scales with that
number.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal, Unpack

from openpmd_runtime import readers

from .._catalog import CATALOG
from . import base
from .base import (
    Component,
    Data,
    Mesh,
    MeshComponent,
    MeshDataOrder,
    Meshes,
    MeshGeometry,
    Object,
    ParticleComponent,
    ParticlePatches,
    PatchComponent,
    PatchRecord,
    Record,
    SeriesIterationEncoding,
)

if TYPE_CHECKING:
    from .writers import particle_weighting as writers

__all__ = [
    "Component",
    "Data",
    "Iteration",
    "Mesh",
    "MeshComponent",
    "MeshDataOrder",
    "MeshGeometry",
    "Meshes",
    "Object",
    "ParticleComponent",
    "ParticlePatches",
    "ParticleRecord",
    "ParticleRecordMacroWeighted",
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

_DIALECT = CATALOG.dialect("1.0.0", ("ParticleWeighting",))

ParticleRecordMacroWeighted = Literal[0, 1]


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
    def particles(self) -> Particles:
        """The particle species of this iteration."""
        return self._collection("particles", Particles)


class Particles(base.Particles):
    """The group that holds the particle species of an iteration."""

    _form = _DIALECT.form("Particles")

    @property
    def _member(self) -> type[Species]:
        return Species


class Species(base.Species):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    _form = _DIALECT.form("Species")

    @property
    def _member(self) -> type[ParticleRecord]:
        return ParticleRecord

    @property
    def id(self) -> ParticleRecord:
        """A number that stays with one particle. No other particle of any species has it, even
        after this one has left.

        Stored as id. Optional. If it is absent, this raises a KeyError.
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
    def weighting(self) -> ParticleRecord:
        """How many real particles each macroparticle stands for.

        Stored as weighting. Optional. If it is absent, this raises a KeyError.

        With two dimensions it may count particles per length, and with one, per area. A component
        of position that is constant need not be one of those dimensions.
        """
        return self._child("weighting", ParticleRecord)


class ParticleRecord(base.ParticleRecord):
    """One quantity, given for each particle of a species."""

    _form = _DIALECT.form("ParticleRecord")

    @property
    def macro_weighted(self) -> ParticleRecordMacroWeighted:
        """Says whether the stored value is that of the whole macroparticle (1) or of one underlying
        particle (0).

        Stored as macroWeighted: uint32. Required.

        0: That of one underlying particle.

        1: That of the whole macroparticle.
        """
        return self._read("macroWeighted")

    @property
    def weighting_power(self) -> float:
        """The power of weighting that scales the value of one particle to that of the
        macroparticle.

        Stored as weightingPower: float64. Required.
        """
        return self._read("weightingPower")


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
    from .writers import particle_weighting as writers

    return writers.SeriesWriter._create(_DIALECT, path, writers.CreateKeywords, keywords)
