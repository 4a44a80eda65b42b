# Written by openpmd-gen from the schemas. Change those, and generate again.
"""ED-PIC-early 1.0.0: The first sketch of ED-PIC.

A historical sketch from before version 1.0. No file can declare it, so it applies only when it is
asked for. ED-PIC replaced it, and each entry says how. Do not write new files to it.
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
    from .writers import ed_pic_early as writers

__all__ = [
    "Component",
    "Data",
    "Iteration",
    "Mesh",
    "MeshComponent",
    "MeshDataOrder",
    "MeshFieldSolver",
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
    "SpeciesCurrentDeposition",
    "create",
    "open",
]

_DIALECT = CATALOG.dialect("1.1.0", ("ED-PIC-early",))

MeshFieldSolver = Literal["Yee", "Karkinnen", "DS", "PSTD", "PSATD", "PSAOTD", "other"]
SpeciesCurrentDeposition = Literal["VillaBune", "Esirkepov", "ZigZag", "other"]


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

    @property
    def e(self) -> Mesh:
        """The electric field.

        Stored as E. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("E", Mesh)

    @property
    def b(self) -> Mesh:
        """The magnetic field.

        Stored as B. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("B", Mesh)

    @property
    def j(self) -> Mesh:
        """The current density.

        Stored as J. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("J", Mesh)

    @property
    def density(self) -> Mesh:
        """A field derived from the particles of one species.

        Stored as density. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("density", Mesh)

    @property
    def particle_energy(self) -> Mesh:
        """A field derived from the particles of one species.

        Stored as particleEnergy. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("particleEnergy", Mesh)

    @property
    def energy_density(self) -> Mesh:
        """A field derived from the particles of one species.

        Stored as energyDensity. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("energyDensity", Mesh)

    @property
    def particle_counter(self) -> Mesh:
        """A field derived from the particles of one species.

        Stored as particleCounter. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("particleCounter", Mesh)

    @property
    def larmor(self) -> Mesh:
        """A field derived from the particles of one species.

        Stored as larmor. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("larmor", Mesh)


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
    def field_solver(self) -> MeshFieldSolver:
        """The scheme that advances this field.

        Stored as fieldSolver: string. Required.

        "Yee": Finite differences on a staggered grid.

        "Karkinnen": An extended stencil after Karkkainen.

        "DS": Directional splitting.

        "PSTD": Spectral in space, with finite differences in time.

        "PSATD": Spectral in space, integrated analytically over each step.

        "PSAOTD": A pseudo-spectral scheme of arbitrary order.

        "other": Another scheme.
        """
        return self._read("fieldSolver")

    @property
    def field_solver_order(self) -> float:
        """The order of the solver; -1 stands for infinite order.

        Stored as fieldSolverOrder: floatX. Required.
        """
        return self._read("fieldSolverOrder")

    @property
    def field_smoothing(self) -> str:
        """The filter applied to the electric and magnetic fields.

        Stored as fieldSmoothing: string. Required.

        "Binomial": A binomial filter.

        "other": Another filter.
        """
        return self._read("fieldSmoothing")


class Species(base.Species):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    _form = _DIALECT.form("Species")

    @property
    def particle_shape(self) -> float | None:
        """How widely a particle is spread over the grid. The sketch calls the orders 0 to 3
        pointlike, linear, quadratic and quadrilinear, and allows others.

        Stored as particleShape: floatX. Optional.
        """
        return self._read("particleShape")

    @property
    def current_deposition(self) -> SpeciesCurrentDeposition | None:
        """How the motion of the particles becomes a current on the grid.

        Stored as currentDeposition: string. Optional.

        "VillaBune": The charge-conserving scheme of Villasenor and Buneman.

        "Esirkepov": Charge-conserving density decomposition.

        "ZigZag": A charge-conserving scheme that bends each path at a relay point.

        "other": Another scheme.
        """
        return self._read("currentDeposition")

    @property
    def current_smoothing(self) -> str | None:
        """The filter applied to the current once it is deposited.

        Stored as currentSmoothing: string. Optional.
        """
        return self._read("currentSmoothing")

    @property
    def particle_push(self) -> str | None:
        """The scheme that advances the particles.

        Stored as particlePush: string. Optional.

        "Boris": A magnetic rotation between two half kicks of the electric field.

        "Vay": Vay's relativistic push.

        "Karkainen Pusher": A push that the sketch names but does not describe.

        "other": Another scheme.
        """
        return self._read("particlePush")

    @property
    def particle_interpolation(self) -> str | None:
        """How the fields are gathered at each particle.

        Stored as particleInterpolation: string. Optional.

        "Galerkin": With a lower order along each component.

        "Trilinear": Linear on each of three axes.

        "other": Another scheme.
        """
        return self._read("particleInterpolation")

    @property
    def particle_smoothing(self) -> str | None:
        """The filter applied to the fields as the particles gather them.

        Stored as particleSmoothing: string. Optional.
        """
        return self._read("particleSmoothing")

    @property
    def position(self) -> ParticleRecord:
        """Where each particle is, measured from positionOffset. It has a component for each axis.

        Stored as position. Required. If it is absent, this raises a KeyError.

        It is the position within the cell, so unitSI may differ between the components.
        """
        return self._child("position", ParticleRecord)

    @property
    def charge(self) -> ParticleRecord:
        """Electric charge.

        Stored as charge. Required. If it is absent, this raises a KeyError.
        """
        return self._child("charge", ParticleRecord)

    @property
    def mass(self) -> ParticleRecord:
        """Rest mass. The sketch misspells it as masss.

        Stored as mass. Required. If it is absent, this raises a KeyError.
        """
        return self._child("mass", ParticleRecord)

    @property
    def weighting(self) -> ParticleRecord:
        """How many real particles each macroparticle stands for.

        Stored as weighting. Required. If it is absent, this raises a KeyError.
        """
        return self._child("weighting", ParticleRecord)

    @property
    def global_cell_id(self) -> ParticleRecord:
        """The cell that each particle is in.

        Stored as globalCellId. Required. If it is absent, this raises a KeyError.
        """
        return self._child("globalCellId", ParticleRecord)

    @property
    def particle_groups(self) -> Data | None:
        """One entry for each writing process, for the block of particles that it wrote. The blocks
        are adjacent boxes in space.

        Stored as particleGroups. Optional.
        """
        return self._optional("particleGroups", Data)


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
    from .writers import ed_pic_early as writers

    return writers.SeriesWriter._create(_DIALECT, path, writers.CreateKeywords, keywords)
