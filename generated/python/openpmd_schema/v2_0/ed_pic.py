# Written by openpmd-gen from the schemas. Change those, and generate again.
"""ED-PIC 2.0.0: Electrodynamic and electrostatic particle-in-cell codes.

The algorithms of a particle-in-cell run, and common names for its fields and particle properties,
so that the output of different codes can be compared.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal, Unpack

from openpmd_runtime import readers

from .._catalog import CATALOG
from . import base, particle_weighting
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
    Record,
    SeriesIterationEncoding,
)
from .particle_weighting import ParticleRecord, ParticleRecordMacroWeighted

if TYPE_CHECKING:
    from .writers import ed_pic as writers

__all__ = [
    "Component",
    "Data",
    "Iteration",
    "Mesh",
    "MeshComponent",
    "MeshFieldSmoothing",
    "MeshGeometry",
    "Meshes",
    "MeshesChargeCorrection",
    "MeshesCurrentSmoothing",
    "MeshesFieldBoundary",
    "MeshesFieldSolver",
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
    "SpeciesCurrentDeposition",
    "SpeciesParticleBoundary",
    "SpeciesParticleInterpolation",
    "SpeciesParticlePush",
    "SpeciesParticleSmoothing",
    "create",
    "open",
]

_DIALECT = CATALOG.dialect("2.0.0", ("ED-PIC",))

MeshesFieldSolver = Literal["Yee", "CK", "Lehe", "DS", "PSTD", "PSATD", "GPSTD", "other", "none"]
MeshesFieldBoundary = Literal["periodic", "open", "reflecting", "other"]
MeshesCurrentSmoothing = Literal["Binomial", "other", "none"]
MeshesChargeCorrection = Literal[
    "Marder", "Langdon", "Boris", "hyperbolic", "spectral", "other", "none"
]
MeshFieldSmoothing = Literal["Binomial", "other", "none"]
SpeciesCurrentDeposition = Literal[
    "VillaBune", "Esirkepov", "ZigZag", "directBoris", "directMorseNielson", "other", "none"
]
SpeciesParticlePush = Literal["Boris", "Vay", "other", "free-streaming", "LLRK4", "none"]
SpeciesParticleInterpolation = Literal["uniform", "energyConserving", "momentumConserving", "other"]
SpeciesParticleSmoothing = Literal["Binomial", "other", "none"]
SpeciesParticleBoundary = Literal["periodic", "absorbing", "reflecting", "reinjecting", "other"]


class Series(particle_weighting.Series):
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


class Iteration(particle_weighting.Iteration):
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
    """The group that holds the meshes of an iteration.

    A group that holds no mesh needs none of these attributes.

    N counts the axes of any one mesh in this group. If it is empty, a length need only be even.

    A field that is derived from particles takes the name of their species as a prefix, as in
    electron_J, electron_density or electron_chargeDensity. Without one, it is the sum over all
    species.
    """

    _form = _DIALECT.form("Meshes")

    @property
    def _member(self) -> type[Mesh]:
        return Mesh

    @property
    def field_solver(self) -> MeshesFieldSolver | None:
        """The scheme that advances the fields.

        Stored as fieldSolver: string. Required, unless the group holds no mesh.

        "Yee": Finite differences on a staggered grid.

        "CK": An extended stencil of the Cole-Karkkainen family.

        "Lehe": A stencil that suppresses numerical Cherenkov radiation.

        "DS": Sentoku's directional splitting.

        "PSTD": Spectral in space, with finite differences in time.

        "PSATD": Spectral in space, integrated analytically over each step.

        "GPSTD": A generalised pseudo-spectral scheme, described in fieldSolverParameters.

        "other": Described in fieldSolverParameters.

        "none": The fields are not advanced.

        None if it is absent and the group has no members.
        """
        return self._read_unless_empty("fieldSolver")

    @property
    def field_solver_parameters(self) -> str | None:
        """Details and settings of the solver.

        Stored as fieldSolverParameters: string. Optional; required if fieldSolver is "other" or
        "GPSTD".
        """
        return self._read("fieldSolverParameters")

    @property
    def field_boundary(self) -> tuple[MeshesFieldBoundary, ...] | None:
        """What the fields do at the lower and then the upper end of each axis, in the order of
        axisLabels.

        Stored as fieldBoundary: string, an array of length 2 * N. Required, unless the group holds
        no mesh.

        "periodic": The two ends are joined.

        "open": Waves leave. fieldBoundaryParameters can name a scheme, like PML or Silver-Muller.

        "reflecting": Waves return. A Neumann or Dirichlet type can go in fieldBoundaryParameters.

        "other": Described in fieldBoundaryParameters.

        None if it is absent and the group has no members.
        """
        return self._read_unless_empty("fieldBoundary")

    @property
    def field_boundary_parameters(self) -> tuple[str, ...] | None:
        """Details and settings for each entry of fieldBoundary.

        Stored as fieldBoundaryParameters: string, an array of length 2 * N. Optional; required if
        fieldBoundary contains "other".
        """
        return self._read("fieldBoundaryParameters")

    @property
    def current_smoothing(self) -> MeshesCurrentSmoothing | None:
        """The filter applied to the current once it is deposited.

        Stored as currentSmoothing: string. Required, unless the group holds no mesh.

        "Binomial": A binomial filter.

        "other": Described in currentSmoothingParameters.

        "none": No filter.

        None if it is absent and the group has no members.
        """
        return self._read_unless_empty("currentSmoothing")

    @property
    def current_smoothing_parameters(self) -> str | None:
        """Settings of the filter, separated by semicolons.

        Stored as currentSmoothingParameters: string. Optional; required if currentSmoothing is not
        "none".

        The settings direction=array() and stride=array() are reserved.
        """
        return self._read("currentSmoothingParameters")

    @property
    def charge_correction(self) -> MeshesChargeCorrection | None:
        """How the fields are corrected so that charge is conserved.

        Stored as chargeCorrection: string. Required, unless the group holds no mesh.

        "Marder": A pseudo-current diffuses the error in Gauss's law.

        "Langdon": Langdon's refinement of Marder's method.

        "Boris": A Poisson solve removes the error.

        "hyperbolic": The error is carried away as a wave. See section III-B of the first reference,
        and section 2.3 of the third.

        "spectral": Any correction made in Fourier space.

        "other": Described in chargeCorrectionParameters.

        "none": No correction.

        None if it is absent and the group has no members.
        """
        return self._read_unless_empty("chargeCorrection")

    @property
    def charge_correction_parameters(self) -> str | None:
        """Settings of the correction.

        Stored as chargeCorrectionParameters: string. Optional; required if chargeCorrection is not
        "none".
        """
        return self._read("chargeCorrectionParameters")

    @property
    def e(self) -> Mesh:
        """The electric field that acts on the particles.

        Stored as E. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("E", Mesh)

    @property
    def b(self) -> Mesh:
        """The magnetic field that acts on the particles.

        Stored as B. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("B", Mesh)

    @property
    def j(self) -> Mesh:
        """Current density.

        Stored as J. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("J", Mesh)

    @property
    def density(self) -> Mesh:
        """Particles per volume, area or length.

        Stored as density. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("density", Mesh)

    @property
    def charge_density(self) -> Mesh:
        """Charge per volume, area or length.

        Stored as chargeDensity. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("chargeDensity", Mesh)

    @property
    def particle_energy(self) -> Mesh:
        """The kinetic energy that the particles give to each cell, by their weights.

        Stored as particleEnergy. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("particleEnergy", Mesh)

    @property
    def energy_density(self) -> Mesh:
        """particleEnergy over density.

        Stored as energyDensity. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("energyDensity", Mesh)

    @property
    def particle_counter(self) -> Mesh:
        """How many particles have their position in each cell, whatever their shape.

        Stored as particleCounter. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("particleCounter", Mesh)


class Particles(particle_weighting.Particles):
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
    def field_smoothing(self) -> MeshFieldSmoothing:
        """The filter applied to the electric and magnetic fields.

        Stored as fieldSmoothing: string. Required.

        "Binomial": A binomial filter.

        "other": Described in fieldSmoothingParameters.

        "none": No filter.
        """
        return self._read("fieldSmoothing")

    @property
    def field_smoothing_parameters(self) -> str | None:
        """Settings of the filter, separated by semicolons.

        Stored as fieldSmoothingParameters: string. Optional; required if fieldSmoothing is not
        "none".
        """
        return self._read("fieldSmoothingParameters")


class Species(particle_weighting.Species):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    _form = _DIALECT.form("Species")

    @property
    def particle_shape(self) -> float:
        """The order of the function that spreads a particle over the grid: 0 is nearest grid point
        (NGP), 1 is CIC, 2 is TSC and 3 is PQS. It need not be a whole number.

        Stored as particleShape: floatX. Required.
        """
        return self._read("particleShape")

    @property
    def current_deposition(self) -> SpeciesCurrentDeposition:
        """How the motion of the particles becomes a current on the grid.

        Stored as currentDeposition: string. Required.

        "VillaBune": The charge-conserving scheme of Villasenor and Buneman.

        "Esirkepov": Charge-conserving density decomposition.

        "ZigZag": A charge-conserving scheme that bends each path at a relay point.

        "directBoris": Direct weighting of the current, after Boris.

        "directMorseNielson": Direct weighting of the current, after Morse and Nielson.

        "other": Another scheme.

        "none": The species deposits no current.
        """
        return self._read("currentDeposition")

    @property
    def current_deposition_parameters(self) -> str | None:
        """Settings of the deposition scheme. Their form is not defined yet.

        Stored as currentDepositionParameters: string. Optional.
        """
        return self._read("currentDepositionParameters")

    @property
    def particle_push(self) -> SpeciesParticlePush:
        """The scheme that advances the particles.

        Stored as particlePush: string. Required.

        "Boris": A magnetic rotation between two half kicks of the electric field.

        "Vay": A push that keeps the balance of electric and magnetic force at relativistic speed.

        "other": Another scheme.

        "free-streaming": The momentum never changes.

        "LLRK4": Fourth-order Runge-Kutta, with the reduced Landau-Lifshitz radiation reaction.

        "none": The particles stay where they are, as probes do.
        """
        return self._read("particlePush")

    @property
    def particle_interpolation(self) -> SpeciesParticleInterpolation:
        """How the fields are gathered from the staggered grid at each particle. Section 2.4 of the
        reference sets out the schemes.

        Stored as particleInterpolation: string. Required.

        "uniform": Straight from the grid, with one order in every direction.

        "energyConserving": Straight from the grid, with a lower order along each component
        (Galerkin). It conserves energy as the step goes to zero.

        "momentumConserving": First to the cell corners, and from there with one order in every
        direction. It conserves momentum as the step goes to zero.

        "other": Another scheme.
        """
        return self._read("particleInterpolation")

    @property
    def particle_smoothing(self) -> SpeciesParticleSmoothing:
        """The filter applied to a copy of the fields before the particles gather them.

        Stored as particleSmoothing: string. Required.

        "Binomial": A binomial filter.

        "other": Described in particleSmoothingParameters.

        "none": No filter.
        """
        return self._read("particleSmoothing")

    @property
    def particle_smoothing_parameters(self) -> str | None:
        """Settings of the filter, separated by semicolons.

        Stored as particleSmoothingParameters: string. Optional; required if particleSmoothing is
        not "none".

        The settings direction=array() and stride=array() are reserved.
        """
        return self._read("particleSmoothingParameters")

    @property
    def particle_boundary(self) -> tuple[SpeciesParticleBoundary, ...]:
        """What these particles do at the lower and then the upper end of each axis, in the order of
        axisLabels.

        Stored as particleBoundary: string, an array of length 2 * N. Required, unless
        particleBoundary is present on the Meshes.

        "periodic": They come back in at the other end.

        "absorbing": They are removed.

        "reflecting": They bounce back.

        "reinjecting": They are put back in. The scheme can go in particleBoundaryParameters.

        "other": Described in particleBoundaryParameters.

        N counts the axes of any one mesh of the iteration. If there is none, the length need only
        be even.
        """
        return self._read("particleBoundary")

    @property
    def particle_boundary_parameters(self) -> tuple[str, ...] | None:
        """Details and settings for each entry of particleBoundary.

        Stored as particleBoundaryParameters: string, an array of length 2 * N. Optional; required
        if particleBoundary contains "other".
        """
        return self._read("particleBoundaryParameters")

    @property
    def position(self) -> ParticleRecord:
        """Where each particle is, measured from positionOffset. It has a component for each axis.

        Stored as position. Required. If it is absent, this raises a KeyError.

        If positionOffset is not constant, this is the position within the cell.
        """
        return self._child("position", ParticleRecord)

    @property
    def position_offset(self) -> ParticleRecord:
        """What to add to position, after each is turned into SI. Splitting the two keeps precision;
        the offset is often constant.

        Stored as positionOffset. Required. If it is absent, this raises a KeyError.

        If it is not constant, it is where the particle's cell begins, at gridGlobalOffset + i *
        gridSpacing, and unitSI is the length of the cell's edge.
        """
        return self._child("positionOffset", ParticleRecord)

    @property
    def weighting(self) -> ParticleRecord:
        """How many real particles each macroparticle stands for.

        Stored as weighting. Recommended. If it is absent, this raises a KeyError.

        With two dimensions it may count particles per length, and with one, per area. A component
        of position that is constant need not be one of those dimensions.
        """
        return self._child("weighting", ParticleRecord)

    @property
    def charge(self) -> ParticleRecord:
        """Electric charge.

        Stored as charge. Recommended. If it is absent, this raises a KeyError.
        """
        return self._child("charge", ParticleRecord)

    @property
    def mass(self) -> ParticleRecord:
        """Rest mass.

        Stored as mass. Recommended. If it is absent, this raises a KeyError.
        """
        return self._child("mass", ParticleRecord)

    @property
    def momentum(self) -> ParticleRecord:
        """The momentum with which the particle is pushed.

        Stored as momentum. Recommended. If it is absent, this raises a KeyError.
        """
        return self._child("momentum", ParticleRecord)

    @property
    def bound_electrons(self) -> ParticleRecord:
        """How many electrons are bound to the atom or ion.

        Stored as boundElectrons. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("boundElectrons", ParticleRecord)

    @property
    def proton_number(self) -> ParticleRecord:
        """How many protons the nucleus has (Z).

        Stored as protonNumber. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("protonNumber", ParticleRecord)

    @property
    def neutron_number(self) -> ParticleRecord:
        """How many neutrons the nucleus has (A - Z).

        Stored as neutronNumber. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("neutronNumber", ParticleRecord)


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
    from .writers import ed_pic as writers

    return writers.SeriesWriter._create(_DIALECT, path, writers.CreateKeywords, keywords)
