# Written by openpmd-gen from the schemas. Change those, and generate again.
"""Smilei 1.0.0: The output of the Smilei code.

What the particle-in-cell code Smilei adds to its field files and track files.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple, Unpack

from openpmd_runtime import readers

from .._catalog import CATALOG
from . import base
from .base import (
    Component,
    Data,
    MeshComponent,
    MeshDataOrder,
    MeshGeometry,
    Object,
    ParticleComponent,
    ParticlePatches,
    ParticleRecord,
    PatchComponent,
    PatchRecord,
    Record,
    SeriesIterationEncoding,
)

if TYPE_CHECKING:
    from .writers import smilei as writers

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
    "ParticleId",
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

_DIALECT = CATALOG.dialect("1.1.0", ("Smilei",))


class ParticleId(NamedTuple):
    """The parts of a particle's id. Each process hands out ids without asking the others, so they
    have gaps. Only rank and number together tell one particle from another.
    """

    tag: readers.Words
    """Bits 63 to 56. Free for the user, who may change it during a run."""
    rank: readers.Words
    """Bits 55 to 32. The processor that created the particle."""
    number: readers.Words
    """Bits 31 to 0. A count within that processor. Smilei's manual starts it at 0, and its code at
    1.
    """

    @classmethod
    def decode(cls, packed: readers.Integers) -> ParticleId:
        """Split one value, or a whole array. Floats are refused: they cannot hold every value."""
        return cls(*readers.unpack(packed, [8, 24, 32]))

    @staticmethod
    def encode(
        tag: readers.Integers,
        rank: readers.Integers,
        number: readers.Integers,
    ) -> readers.Words:
        """Join numbers or arrays, which are broadcast. A value that does not fit is refused."""
        return readers.pack(
            ("tag", tag, 8),
            ("rank", rank, 24),
            ("number", number, 32),
        )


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
    def x_moved(self) -> float | None:
        """How far the moving window has travelled along x, in the units of the grid. The positions
        of particles include it, and gridGlobalOffset does not.

        Stored as x_moved: floatX. Optional.
        """
        return self._read("x_moved")

    @property
    def meshes(self) -> Meshes:
        """The meshes of this iteration."""
        return self._collection("meshes", Meshes)

    @property
    def particles(self) -> Particles:
        """The particle species of this iteration."""
        return self._collection("particles", Particles)

    @property
    def latest_ids(self) -> Data | None:
        """The last id that each process has handed out.

        Stored as latest_IDs. Optional.
        """
        return self._optional("latest_IDs", Data)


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


class Mesh(base.Mesh):
    """One quantity sampled on a regular grid.

    The mode axis of thetaMode has no label, and does not count towards N.
    """

    _form = _DIALECT.form("Mesh")

    @property
    def geometry(self) -> MeshGeometry:
        """How array indices map to space. The axes are right-handed.

        Stored as geometry: string. Required.

        "cartesian": Straight, orthogonal axes, unless the mesh is named <field>_mode_<m>. Such a
        mesh is one azimuthal mode over x and the radius. Its real and imaginary parts take turns
        along the second axis. Only the envelope fields, named Env_<field>, are real.

        "thetaMode": An r-z grid for each azimuthal Fourier mode. An extra first axis holds mode 0,
        and then the real and the imaginary part of each higher mode in turn.

        "other": Described in geometryParameters.
        """
        return self._read("geometry")


class Species(base.Species):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    _form = _DIALECT.form("Species")

    @property
    def id(self) -> ParticleRecord:
        """A number that stays with one particle. No other particle of any species has it, even
        after this one has left.

        Stored as id. Recommended. If it is absent, this raises a KeyError.

        Track files always have it. A NewParticles file has it only if its species is tracked.
        """
        return self._child("id", ParticleRecord)

    @property
    def position(self) -> ParticleRecord:
        """Where each particle is, measured from positionOffset. It has a component for each axis.

        Stored as position. Recommended. If it is absent, this raises a KeyError.
        """
        return self._child("position", ParticleRecord)

    @property
    def momentum(self) -> ParticleRecord:
        """The momentum of each particle.

        Stored as momentum. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("momentum", ParticleRecord)

    @property
    def charge(self) -> ParticleRecord:
        """The charge of each particle.

        Stored as charge. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("charge", ParticleRecord)

    @property
    def weight(self) -> ParticleRecord:
        """The statistical weight of each macroparticle.

        Stored as weight. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("weight", ParticleRecord)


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
    from .writers import smilei as writers

    return writers.SeriesWriter._create(_DIALECT, path, writers.CreateKeywords, keywords)
