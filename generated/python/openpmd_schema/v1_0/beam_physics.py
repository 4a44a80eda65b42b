# Written by openpmd-gen from the schemas. Change those, and generate again.
"""BeamPhysics 2.0.0: Accelerator beams and external fields.

Bunches of particles or photons in an accelerator lattice, and the field maps of its elements.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal, Unpack

from openpmd_runtime import readers

from .._catalog import CATALOG
from . import base, species_type, species_type_grammars
from .base import Component, Data, MeshDataOrder, MeshGeometry, Object, SeriesIterationEncoding
from .species_type import Record

if TYPE_CHECKING:
    from .writers import beam_physics as writers

__all__ = [
    "Component",
    "Data",
    "ExternalField",
    "ExternalFieldComponent",
    "ExternalFieldComponentGridDataOrder",
    "ExternalFieldEleAnchorPt",
    "ExternalFieldGridGeometry",
    "ExternalFieldRecord",
    "GroupComponent",
    "GroupRecord",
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
    "Particles",
    "PatchComponent",
    "PatchRecord",
    "Record",
    "Series",
    "SeriesIterationEncoding",
    "Species",
    "Transformation",
    "create",
    "open",
]

_DIALECT = CATALOG.dialect("1.0.0", ("BeamPhysics",))

ExternalFieldEleAnchorPt = Literal["beginning", "center", "end"]
ExternalFieldGridGeometry = Literal["rectangular", "cylindrical"]
ExternalFieldComponentGridDataOrder = Literal["C", "F"]


class Series(species_type.Series):
    """The root group of each file. It tells a reader where everything else is."""

    _form = _DIALECT.form("Series")

    @property
    def _member(self) -> type[Iteration]:
        return Iteration

    @property
    def file_type(self) -> str | None:
        """Tells this kind of file from others at a glance.

        Stored as fileType: string. Optional.
        """
        return self._read("fileType")

    @property
    def lattice_name(self) -> str | None:
        """A descriptive name of the lattice.

        Stored as latticeName: string. Optional.
        """
        return self._read("latticeName")

    @property
    def lattice_file(self) -> str | None:
        """The main file that defines the lattice, with or without its folder.

        Stored as latticeFile: string. Optional.
        """
        return self._read("latticeFile")

    @property
    def external_field_path(self) -> str | None:
        """Where the external fields are. If there are several, %T stands for the number of each.

        Stored as externalFieldPath: string. Optional.
        """
        return self._read("externalFieldPath")

    @property
    def iterations(self) -> Mapping[int, Iteration]:
        """The iterations, by number.

        The series itself is this mapping.
        """
        return self

    @property
    def external_fields(self) -> Mapping[int, ExternalField]:
        """The field maps, by number. Without %T in the path, the one map has the number 0."""
        return self._numbered("externalFields", ExternalField)


class Iteration(species_type.Iteration):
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


class Meshes(species_type.Meshes):
    """The group that holds the meshes of an iteration."""

    _form = _DIALECT.form("Meshes")

    @property
    def _member(self) -> type[Mesh]:
        return Mesh


class Particles(species_type.Particles):
    """The group that holds the particle species of an iteration."""

    _form = _DIALECT.form("Particles")

    @property
    def _member(self) -> type[Species]:
        return Species


class Mesh(species_type.Mesh):
    """One quantity sampled on a regular grid.

    The mode axis of thetaMode has no label, and does not count towards N.
    """

    _form = _DIALECT.form("Mesh")

    @property
    def _member(self) -> type[MeshComponent]:
        return MeshComponent

    @property
    def min_value(self) -> float | None:
        """For a scalar record: the min_value of its component.

        The smallest stored value.
        """
        return self.component.min_value

    @property
    def max_value(self) -> float | None:
        """For a scalar record: the max_value of its component.

        The largest stored value.
        """
        return self.component.max_value


class MeshComponent(base.MeshComponent):
    """The values of a mesh in one direction.

    With dataOrder F, the modes of thetaMode may lie along either end of the stored array. The
    length that m gives tells which.
    """

    _form = _DIALECT.form("MeshComponent")

    @property
    def min_value(self) -> float | None:
        """The smallest stored value.

        Stored as minValue: floatX. Optional.
        """
        return self._read("minValue")

    @property
    def max_value(self) -> float | None:
        """The largest stored value.

        Stored as maxValue: floatX. Optional.
        """
        return self._read("maxValue")


class Species(species_type.Species):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    _form = _DIALECT.form("Species")

    @property
    def _member(self) -> type[ParticleRecord]:
        return ParticleRecord

    @property
    def species_type(self) -> str:  # type: ignore[override, unused-ignore]
        """What kind of particles these are.

        Stored as speciesType: string. Required.
        """
        return self._read("speciesType")

    @property
    def num_particles(self) -> int:
        """How many particles the group holds.

        Stored as numParticles: integer. Required.
        """
        return self._read("numParticles")

    @property
    def total_charge(self) -> float | None:
        """The charge of all particles, lost ones included.

        Stored as totalCharge: floatX. Optional.
        """
        return self._read("totalCharge")

    @property
    def charge_live(self) -> float | None:
        """The charge of the particles that are not lost.

        Stored as chargeLive: floatX. Optional.
        """
        return self._read("chargeLive")

    @property
    def charge_unit_si(self) -> float | None:
        """The factor that turns chargeLive and totalCharge into coulombs.

        Stored as chargeUnitSI: floatX. Optional; required if chargeLive is present or totalCharge
        is present.
        """
        return self._read("chargeUnitSI")

    @property
    def lattice_element_name(self) -> str | None:
        """The element that the particles are in, if they are all in one.

        Stored as latticeElementName: string. Optional.
        """
        return self._read("latticeElementName")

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

        Stored as positionOffset. Optional. If it is absent, this raises a KeyError.

        An absent offset is zero.
        """
        return self._child("positionOffset", ParticleRecord)

    @property
    def particle_patches(self) -> ParticlePatches | None:
        """An index of the particles by region, with which they can be read in parallel.

        Stored as particlePatches. Recommended.
        """
        return self._optional("particlePatches", ParticlePatches)

    @property
    def phase_space_first_order_moment(self) -> GroupRecord | None:
        """The means of x, px, y, py, z and pz, as one array or as a group of components.

        Stored as phaseSpaceFirstOrderMoment. Optional.
        """
        return self._optional("phaseSpaceFirstOrderMoment", GroupRecord)

    @property
    def phase_space_second_order_moment(self) -> GroupRecord | None:
        """The second moments of x, px, y, py, z and pz, as one array or as a group of components.

        Stored as phaseSpaceSecondOrderMoment. Optional.
        """
        return self._optional("phaseSpaceSecondOrderMoment", GroupRecord)

    @property
    def particle_coordinates_to_global_transformation(self) -> Transformation | None:
        """How to get from the coordinates of the particles to global ones.

        Stored as particleCoordinatesToGlobalTransformation. Optional.
        """
        return self._optional("particleCoordinatesToGlobalTransformation", Transformation)

    @property
    def momentum(self) -> ParticleRecord:
        """Momentum, measured from momentumOffset.

        Stored as momentum. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("momentum", ParticleRecord)

    def absolute_momentum(self, component: str, rows: readers.Index = ...) -> readers.Reals:
        """momentum plus momentumOffset, in SI, as float64.

        `rows` picks particles as an index does. An absent offset counts as zero.
        """
        return self._absolute("momentum", component, rows)

    @property
    def momentum_offset(self) -> ParticleRecord:
        """What to add to momentum. An absent offset is zero.

        Stored as momentumOffset. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("momentumOffset", ParticleRecord)

    @property
    def total_momentum(self) -> ParticleRecord:
        """The magnitude of the momentum, measured from totalMomentumOffset.

        Stored as totalMomentum. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("totalMomentum", ParticleRecord)

    def absolute_total_momentum(self, rows: readers.Index = ...) -> readers.Reals:
        """totalMomentum plus totalMomentumOffset, in SI, as float64.

        `rows` picks particles as an index does. An absent offset counts as zero.

        Without totalMomentum, this is totalMomentumOffset alone.
        """
        return self._absolute("totalMomentum", None, rows)

    @property
    def total_momentum_offset(self) -> ParticleRecord:
        """What to add to totalMomentum; often the reference momentum. An absent offset is zero.

        Stored as totalMomentumOffset. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("totalMomentumOffset", ParticleRecord)

    @property
    def time(self) -> ParticleRecord:
        """The time of each particle, measured from timeOffset.

        Stored as time. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("time", ParticleRecord)

    def absolute_time(self, rows: readers.Index = ...) -> readers.Reals:
        """time plus timeOffset, in SI, as float64.

        `rows` picks particles as an index does. An absent offset counts as zero.
        """
        return self._absolute("time", None, rows)

    @property
    def time_offset(self) -> ParticleRecord:
        """What to add to time; often the reference time. An absent offset is zero.

        Stored as timeOffset. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("timeOffset", ParticleRecord)

    @property
    def velocity(self) -> ParticleRecord:
        """Velocity, for photons, where momentum does not serve.

        Stored as velocity. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("velocity", ParticleRecord)

    @property
    def s_position(self) -> ParticleRecord:
        """How far along the lattice each particle is.

        Stored as sPosition. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("sPosition", ParticleRecord)

    @property
    def path_length(self) -> ParticleRecord:
        """How far each particle has travelled.

        Stored as pathLength. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("pathLength", ParticleRecord)

    @property
    def spin(self) -> ParticleRecord:
        """Spin, in Cartesian or polar components. theta is measured from the longitudinal axis, and
        phi around it.

        Stored as spin. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("spin", ParticleRecord)

    @property
    def weight(self) -> ParticleRecord:
        """How much each macroparticle counts, for example as its charge or its intensity.

        Stored as weight. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("weight", ParticleRecord)

    @property
    def charge_state(self) -> ParticleRecord:
        """The charge of an atom or molecule, in elementary charges.

        Stored as chargeState. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("chargeState", ParticleRecord)

    @property
    def particle_status(self) -> ParticleRecord:
        """1 for a live particle. Any other value marks a lost one, and may tell how it was lost.

        Stored as particleStatus. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("particleStatus", ParticleRecord)

    @property
    def branch_index(self) -> ParticleRecord:
        """The number of the lattice branch that each particle is in.

        Stored as branchIndex. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("branchIndex", ParticleRecord)

    @property
    def element_index(self) -> ParticleRecord:
        """The number of the lattice element that each particle is in.

        Stored as elementIndex. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("elementIndex", ParticleRecord)

    @property
    def location_in_element(self) -> ParticleRecord:
        """Which side of a fringe each particle is on. Only for hard-edge or zero-length elements.

        Stored as locationInElement. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("locationInElement", ParticleRecord)

    @property
    def electric_field(self) -> ParticleRecord:
        """The external electric field where each particle is.

        Stored as electricField. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("electricField", ParticleRecord)

    @property
    def magnetic_field(self) -> ParticleRecord:
        """The external magnetic field where each particle is.

        Stored as magneticField. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("magneticField", ParticleRecord)

    @property
    def photon_polarization_amplitude(self) -> ParticleRecord:
        """The amplitude of each polarization of a photon.

        Stored as photonPolarizationAmplitude. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("photonPolarizationAmplitude", ParticleRecord)

    @property
    def photon_polarization_phase(self) -> ParticleRecord:
        """The phase of each polarization of a photon.

        Stored as photonPolarizationPhase. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("photonPolarizationPhase", ParticleRecord)

    @property
    def species_type_parsed(self) -> species_type_grammars.SpeciesList:  # type: ignore[override, unused-ignore]
        """species_type, parsed by the grammar SpeciesList. A text that does not fit raises."""
        return species_type_grammars.SpeciesList._from(self, "speciesType", self.species_type)


class ParticleRecord(species_type.ParticleRecord):
    """One quantity, given for each particle of a species."""

    _form = _DIALECT.form("ParticleRecord")

    @property
    def _member(self) -> type[ParticleComponent]:
        return ParticleComponent

    @property
    def min_value(self) -> float | None:
        """For a scalar record: the min_value of its component.

        The smallest stored value.
        """
        return self.component.min_value

    @property
    def max_value(self) -> float | None:
        """For a scalar record: the max_value of its component.

        The largest stored value.
        """
        return self.component.max_value


class ParticleComponent(base.ParticleComponent):
    """The values of a particle record in one direction."""

    _form = _DIALECT.form("ParticleComponent")

    @property
    def min_value(self) -> float | None:
        """The smallest stored value.

        Stored as minValue: floatX. Optional.
        """
        return self._read("minValue")

    @property
    def max_value(self) -> float | None:
        """The largest stored value.

        Stored as maxValue: floatX. Optional.
        """
        return self._read("maxValue")


class ParticlePatches(base.ParticlePatches):
    """A division of a species into boxes, each of which holds a run of consecutive particles. Entry
    n of each record belongs to patch n.
    """

    _form = _DIALECT.form("ParticlePatches")

    @property
    def _member(self) -> type[PatchRecord]:
        return PatchRecord

    @property
    def num_particles(self) -> PatchRecord:
        """How many particles the patch holds.

        Stored as numParticles. Required. If it is absent, this raises a KeyError.
        """
        return self._child("numParticles", PatchRecord)

    @property
    def num_particles_offset(self) -> PatchRecord:
        """The index of the first particle of the patch.

        Stored as numParticlesOffset. Required. If it is absent, this raises a KeyError.
        """
        return self._child("numParticlesOffset", PatchRecord)

    @property
    def offset(self) -> PatchRecord:
        """The lower corner of the box, as an absolute position. It belongs to the patch.

        Stored as offset. Required. If it is absent, this raises a KeyError.
        """
        return self._child("offset", PatchRecord)

    @property
    def extent(self) -> PatchRecord:
        """The size of the box. Its upper bound, offset + extent, lies outside the patch.

        Stored as extent. Required. If it is absent, this raises a KeyError.
        """
        return self._child("extent", PatchRecord)


class PatchRecord(base.PatchRecord):
    """One quantity, given for each patch. Unlike a particle record, it goes without timeOffset and
    weighting. Only offset and extent have units.
    """

    _form = _DIALECT.form("PatchRecord")

    @property
    def _member(self) -> type[PatchComponent]:
        return PatchComponent

    @property
    def min_value(self) -> float | None:
        """For a scalar record: the min_value of its component.

        The smallest stored value.
        """
        return self.component.min_value

    @property
    def max_value(self) -> float | None:
        """For a scalar record: the max_value of its component.

        The largest stored value.
        """
        return self.component.max_value


class PatchComponent(base.PatchComponent):
    """The values of a patch record in one direction."""

    _form = _DIALECT.form("PatchComponent")

    @property
    def min_value(self) -> float | None:
        """The smallest stored value.

        Stored as minValue: floatX. Optional.
        """
        return self._read("minValue")

    @property
    def max_value(self) -> float | None:
        """The largest stored value.

        Stored as maxValue: floatX. Optional.
        """
        return self._read("maxValue")


class GroupRecord(Object, readers.Record):
    """A quantity of the group as a whole. Its entries differ in unit, so it has no unitDimension.
    """

    _form = _DIALECT.form("GroupRecord")

    @property
    def _member(self) -> type[GroupComponent]:
        return GroupComponent

    @property
    def value(self) -> str | float | complex | None:
        """For a scalar record: the value of its component.

        The value of every element of a constant.
        """
        return self.component.value

    @property
    def constant_shape(self) -> tuple[int, ...] | None:
        """For a scalar record: the constant_shape of its component.

        The extent of the array that a constant stands for. On a mesh, it follows the order of
        axisLabels. With thetaMode, the length of the mode axis comes first, or last if axisLabels
        starts with the fastest index.
        """
        return self.component.constant_shape

    @property
    def unit_si(self) -> float:
        """For a scalar record: the unit_si of its component.

        The factor that turns the stored values into SI.
        """
        return self.component.unit_si

    @property
    def min_value(self) -> float | None:
        """For a scalar record: the min_value of its component.

        The smallest stored value.
        """
        return self.component.min_value

    @property
    def max_value(self) -> float | None:
        """For a scalar record: the max_value of its component.

        The largest stored value.
        """
        return self.component.max_value


class GroupComponent(Data):
    """The values of a quantity of the whole group."""

    _form = _DIALECT.form("GroupComponent")

    @property
    def unit_si(self) -> float:
        """The factor that turns the stored values into SI.

        Stored as unitSI: float64. Optional. If absent, 1.
        """
        return self._read("unitSI")

    @property
    def min_value(self) -> float | None:
        """The smallest stored value.

        Stored as minValue: floatX. Optional.
        """
        return self._read("minValue")

    @property
    def max_value(self) -> float | None:
        """The largest stored value.

        Stored as maxValue: floatX. Optional.
        """
        return self._read("maxValue")


class Transformation(Object):
    """A rotation and a shift. A global position is W_matrix times the absolute position, plus
    R_frame. A global momentum is W_matrix times the absolute momentum.
    """

    _form = _DIALECT.form("Transformation")

    @property
    def r_frame(self) -> tuple[float, ...]:
        """The global x, y and z of the origin from which the particles are measured.

        Stored as R_frame: floatX, an array of length 3. Required.
        """
        return self._read("R_frame")

    @property
    def w_matrix(self) -> GroupRecord:
        """The matrix that turns the axes of the particles into the global ones.

        Stored as W_matrix. Required. If it is absent, this raises a KeyError.
        """
        return self._child("W_matrix", GroupRecord)


class ExternalField(Object, readers.FieldMap):
    """The field of one lattice element on a regular grid. For an oscillating field, multiply the
    stored value by exp(-2 pi i (f t + RFphase)) and take the real part.
    """

    _form = _DIALECT.form("ExternalField")

    @property
    def _member(self) -> type[ExternalFieldRecord]:
        return ExternalFieldRecord

    @property
    def ele_anchor_pt(self) -> ExternalFieldEleAnchorPt:
        """The point of the element, on the reference orbit, from which the grid is placed.

        Stored as eleAnchorPt: string. Required.

        "beginning": The entrance.

        "center": The middle.

        "end": The exit.
        """
        return self._read("eleAnchorPt")

    @property
    def grid_geometry(self) -> ExternalFieldGridGeometry:
        """The coordinates of the grid.

        Stored as gridGeometry: string. Required.

        "rectangular": The axes are x, y and z.

        "cylindrical": The axes are r, theta and z. One point in theta means axial symmetry.
        """
        return self._read("gridGeometry")

    @property
    def axis_labels(self) -> tuple[str, ...] | None:
        """The axes of the arrays: those of gridGeometry, in its order or in reverse. gridSize and
        the other per-axis attributes are never reversed.

        Stored as axisLabels: string, an array of length 3. Optional.
        """
        return self._read("axisLabels")

    @property
    def grid_spacing(self) -> tuple[float, ...]:
        """The distance between grid points on each axis, in metres, or in radians for theta.

        Stored as gridSpacing: floatX, an array of length 3. Required.
        """
        return self._read("gridSpacing")

    @property
    def grid_lower_bound(self) -> tuple[int, ...]:
        """The index of the first grid point on each axis. Index 0 is at the origin of the grid.

        Stored as gridLowerBound: integer, an array of length 3. Required.
        """
        return self._read("gridLowerBound")

    @property
    def grid_size(self) -> tuple[int, ...]:
        """How many grid points each axis has.

        Stored as gridSize: integer, an array of length 3. Required.
        """
        return self._read("gridSize")

    @property
    def grid_origin_offset(self) -> tuple[float, ...]:
        """The x, y and z of the origin of the grid from eleAnchorPt; Cartesian for any geometry.

        Stored as gridOriginOffset: floatX, an array of length 3. Required.
        """
        return self._read("gridOriginOffset")

    @property
    def grid_curvature_radius(self) -> float:
        """The radius with which the line x = 0 of a rectangular grid bends in the x-z plane. If it
        is positive, x points away from the centre. 0 means a straight grid.

        Stored as gridCurvatureRadius: floatX. Optional. If absent, 0.
        """
        return self._read("gridCurvatureRadius")

    @property
    def harmonic(self) -> int:
        """The frequency f as a multiple of fundamentalFrequency. 0 means a static field.

        Stored as harmonic: integer. Required.
        """
        return self._read("harmonic")

    @property
    def fundamental_frequency(self) -> float | None:
        """The RF frequency of the first harmonic, in hertz.

        Stored as fundamentalFrequency: floatX. Optional.
        """
        return self._read("fundamentalFrequency")

    @property
    def rf_phase(self) -> float:
        """The phase of an oscillating field, in turns, not radians.

        Stored as RFphase: floatX. Optional. If absent, 0.
        """
        return self._read("RFphase")

    @property
    def field_scale(self) -> float:
        """A factor to apply to all stored fields.

        Stored as fieldScale: floatX. Optional. If absent, 1.
        """
        return self._read("fieldScale")

    @property
    def grid_name(self) -> str | None:
        """A label for the map.

        Stored as name: string. Optional.
        """
        return self._read("name")

    @property
    def electric_field(self) -> ExternalFieldRecord:
        """The electric field. An absent component is zero.

        Stored as electricField. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("electricField", ExternalFieldRecord)

    @property
    def magnetic_field(self) -> ExternalFieldRecord:
        """The magnetic field. An absent component is zero.

        Stored as magneticField. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("magneticField", ExternalFieldRecord)


class ExternalFieldRecord(Object, readers.Record):
    """One field of a map. A static field has no imaginary part, and may be stored as reals."""

    _form = _DIALECT.form("ExternalFieldRecord")

    @property
    def _member(self) -> type[ExternalFieldComponent]:
        return ExternalFieldComponent

    @property
    def value(self) -> str | float | complex | None:
        """For a scalar record: the value of its component.

        The value of every element of a constant.
        """
        return self.component.value

    @property
    def constant_shape(self) -> tuple[int, ...] | None:
        """For a scalar record: the constant_shape of its component.

        The extent of the array that a constant stands for. On a mesh, it follows the order of
        axisLabels. With thetaMode, the length of the mode axis comes first, or last if axisLabels
        starts with the fastest index.
        """
        return self.component.constant_shape

    @property
    def unit_si(self) -> float:
        """For a scalar record: the unit_si of its component.

        The factor that turns the stored values into SI.
        """
        return self.component.unit_si

    @property
    def unit_dimension(self) -> tuple[float, ...] | None:
        """For a scalar record: the unit_dimension of its component.

        The powers of the seven base quantities.
        """
        return self.component.unit_dimension

    @property
    def grid_data_order(self) -> ExternalFieldComponentGridDataOrder | None:
        """For a scalar record: the grid_data_order of its component.

        Which way round the array is.
        """
        return self.component.grid_data_order

    @property
    def min_value(self) -> float | None:
        """For a scalar record: the min_value of its component.

        The smallest stored value.
        """
        return self.component.min_value

    @property
    def max_value(self) -> float | None:
        """For a scalar record: the max_value of its component.

        The largest stored value.
        """
        return self.component.max_value

    @property
    def axis_labels(self) -> tuple[str, ...] | None:
        """As on the map, for this field alone.

        Stored as axisLabels: string, an array of length 3. Optional.
        """
        return self._read("axisLabels")


class ExternalFieldComponent(Component, readers.MapComponent):
    """The values of an external field in one direction."""

    _form = _DIALECT.form("ExternalFieldComponent")

    @property
    def unit_dimension(self) -> tuple[float, ...] | None:
        """The powers of the seven base quantities.

        Stored as unitDimension: float64, an array of length 7. Optional.
        """
        return self._read("unitDimension")

    @property
    def grid_data_order(self) -> ExternalFieldComponentGridDataOrder | None:
        """Which way round the array is.

        Stored as gridDataOrder: string. Optional.

        "C": Its axes are in the order of gridGeometry.

        "F": Its axes are in reverse.
        """
        return self._read("gridDataOrder")

    @property
    def min_value(self) -> float | None:
        """The smallest stored value.

        Stored as minValue: floatX. Optional.
        """
        return self._read("minValue")

    @property
    def max_value(self) -> float | None:
        """The largest stored value.

        Stored as maxValue: floatX. Optional.
        """
        return self._read("maxValue")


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
    from .writers import beam_physics as writers

    return writers.SeriesWriter._create(_DIALECT, path, writers.CreateKeywords, keywords)
