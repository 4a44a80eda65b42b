# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The writers of BeamPhysics 2.0.0 under openPMD 1.0.0."""

from collections.abc import Mapping
from typing import Any, Required, TypedDict, Unpack, overload

from openpmd_runtime import writers

from .. import beam_physics as readers
from .. import species_type_grammars
from . import base, species_type


class SeriesAdditions(TypedDict, total=False):
    lattice_name: str | None
    """A descriptive name of the lattice."""
    lattice_file: str | None
    """The main file that defines the lattice, with or without its folder."""
    external_field_path: str | None
    """Where the external fields are. If there are several, %T stands for the number of each."""


class MeshAdditions(species_type.MeshAdditions, total=False):
    min_value: writers.Real | Mapping[str, writers.Real] | None
    """The smallest stored value."""
    max_value: writers.Real | Mapping[str, writers.Real] | None
    """The largest stored value."""


class SpeciesAdditions(TypedDict, total=False):
    species_type: Required[str | species_type_grammars.SpeciesList]
    """What kind of particles these are."""
    num_particles: writers.Whole | None
    """How many particles the group holds. Filled in unless given."""
    total_charge: writers.Real | None
    """The charge of all particles, lost ones included."""
    charge_live: writers.Real | None
    """The charge of the particles that are not lost."""
    charge_unit_si: writers.Real | None
    """The factor that turns chargeLive and totalCharge into coulombs. Filled in unless given."""
    lattice_element_name: str | None
    """The element that the particles are in, if they are all in one."""


class ParticleRecordAdditions(species_type.ParticleRecordAdditions, total=False):
    min_value: writers.Real | Mapping[str, writers.Real] | None
    """The smallest stored value."""
    max_value: writers.Real | Mapping[str, writers.Real] | None
    """The largest stored value."""


class PatchRecordAdditions(TypedDict, total=False):
    min_value: writers.Real | Mapping[str, writers.Real] | None
    """The smallest stored value."""
    max_value: writers.Real | Mapping[str, writers.Real] | None
    """The largest stored value."""


class ExternalFieldRecordOptions(writers.RecordKeywords, total=False):
    comment: str | None
    """Free text for human readers."""
    axis_labels: writers.Texts | None
    """As on the map, for this field alone."""
    unit_si: writers.Real | Mapping[str, writers.Real] | None
    """The factor that turns the stored values into SI. Filled in unless given."""
    grid_data_order: readers.ExternalFieldComponentGridDataOrder | Mapping[str, readers.ExternalFieldComponentGridDataOrder] | None  # noqa: E501
    """Which way round the array is."""
    min_value: writers.Real | Mapping[str, writers.Real] | None
    """The smallest stored value."""
    max_value: writers.Real | Mapping[str, writers.Real] | None
    """The largest stored value."""


class MeshOptions(species_type.MeshOptions, total=False):
    min_value: writers.Real | Mapping[str, writers.Real] | None
    """The smallest stored value."""
    max_value: writers.Real | Mapping[str, writers.Real] | None
    """The largest stored value."""


class ParticleRecordOptions(species_type.ParticleRecordOptions, total=False):
    min_value: writers.Real | Mapping[str, writers.Real] | None
    """The smallest stored value."""
    max_value: writers.Real | Mapping[str, writers.Real] | None
    """The largest stored value."""


class PatchRecordOptions(base.PatchRecordOptions, PatchRecordAdditions, total=False):
    pass


class SeriesKeywords(base.SeriesKeywords, SeriesAdditions, total=False):
    pass


class ExternalFieldKeywords(writers.Keywords, total=False):
    comment: str | None
    """Free text for human readers."""
    ele_anchor_pt: Required[readers.ExternalFieldEleAnchorPt]
    """The point of the element, on the reference orbit, from which the grid is placed."""
    grid_geometry: Required[readers.ExternalFieldGridGeometry]
    """The coordinates of the grid."""
    axis_labels: writers.Texts | None
    """The axes of the arrays: those of gridGeometry, in its order or in reverse. gridSize and the
    other per-axis attributes are never reversed. Filled in unless given.
    """
    grid_spacing: Required[writers.Reals]
    """The distance between grid points on each axis, in metres, or in radians for theta."""
    grid_lower_bound: Required[writers.Integers]
    """The index of the first grid point on each axis. Index 0 is at the origin of the grid."""
    grid_size: writers.Integers | None
    """How many grid points each axis has. Filled in unless given."""
    grid_origin_offset: Required[writers.Reals]
    """The x, y and z of the origin of the grid from eleAnchorPt; Cartesian for any geometry."""
    grid_curvature_radius: writers.Real | None
    """The radius with which the line x = 0 of a rectangular grid bends in the x-z plane. If it is
    positive, x points away from the centre. 0 means a straight grid.
    """
    harmonic: Required[writers.Whole]
    """The frequency f as a multiple of fundamentalFrequency. 0 means a static field."""
    fundamental_frequency: writers.Real | None
    """The RF frequency of the first harmonic, in hertz."""
    rf_phase: writers.Real | None
    """The phase of an oscillating field, in turns, not radians."""
    field_scale: writers.Real | None
    """A factor to apply to all stored fields."""
    grid_name: str | None
    """A label for the map."""


class ExternalFieldRecordKeywords(ExternalFieldRecordOptions, total=False):
    unit_dimension: writers.Reals | Mapping[str, writers.Reals] | None
    """The powers of the seven base quantities. `unit` or `like` can give it instead."""


class MeshKeywords(MeshOptions, total=False):
    unit_dimension: writers.Reals | None
    """The powers of length, mass, time, current, temperature, amount of substance and luminous
    intensity in the SI unit of the record. `unit` or `like` can give it instead.
    """


class SpeciesKeywords(SpeciesAdditions, base.SpeciesKeywords, total=False):
    pass


class ParticleRecordKeywords(ParticleRecordOptions, total=False):
    unit_dimension: writers.Reals | None
    """The powers of length, mass, time, current, temperature, amount of substance and luminous
    intensity in the SI unit of the record. `unit` or `like` can give it instead.
    """


class GroupRecordKeywords(writers.RecordKeywords, total=False):
    comment: str | None
    """Free text for human readers."""
    unit_si: writers.Real | Mapping[str, writers.Real] | None
    """The factor that turns the stored values into SI. Filled in unless given."""
    min_value: writers.Real | Mapping[str, writers.Real] | None
    """The smallest stored value."""
    max_value: writers.Real | Mapping[str, writers.Real] | None
    """The largest stored value."""


class TransformationKeywords(writers.Keywords, total=False):
    comment: str | None
    """Free text for human readers."""
    r_frame: Required[writers.Reals]
    """The global x, y and z of the origin from which the particles are measured."""


class PatchRecordKeywords(PatchRecordOptions, total=False):
    unit_dimension: writers.Reals | None
    """The powers of the seven base quantities, as on any record. `unit` or `like` can give it
    instead.
    """


class SeriesWriter(species_type.SeriesWriter):
    """The root group of each file. It tells a reader where everything else is."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[SeriesAdditions]) -> None:
        """Give an object of another module what BeamPhysics adds. `view` calls this."""
        self._view(SeriesAdditions, keywords, node)

    def add_iteration(  # type: ignore[override, unused-ignore]
        self, number: writers.Whole, /, **keywords: Unpack[base.IterationKeywords]
    ) -> "IterationWriter":
        """The state at one step of a simulation, or one measurement. Use it in a `with` block, at
        whose end it is committed.
        """
        return self._begin(
            IterationWriter, base.IterationKeywords, keywords, "iterations", number=number
        )

    def add_external_field(
        self, number: writers.Whole, /, **keywords: Unpack[ExternalFieldKeywords]
    ) -> "ExternalFieldWriter":
        """The field of one lattice element on a regular grid. For an oscillating field, multiply
        the stored value by exp(-2 pi i (f t + RFphase)) and take the real part. Use it in a `with`
        block, at whose end it is committed.
        """
        return self._begin(
            ExternalFieldWriter, ExternalFieldKeywords, keywords, "externalFields", number=number
        )


class IterationWriter(species_type.IterationWriter):
    """The state at one step of a simulation, or one measurement."""

    def meshes(self, **keywords: Unpack[base.MeshesKeywords]) -> "MeshesWriter":  # type: ignore[override, unused-ignore]
        """The meshes of this iteration."""
        return self._child(MeshesWriter, base.MeshesKeywords, keywords, "meshes")

    def particles(self, **keywords: Unpack[base.ParticlesKeywords]) -> "ParticlesWriter":  # type: ignore[override, unused-ignore]
        """The particle species of this iteration."""
        return self._child(ParticlesWriter, base.ParticlesKeywords, keywords, "particles")


class ExternalFieldWriter(writers.Transaction):
    """The field of one lattice element on a regular grid. For an oscillating field, multiply the
    stored value by exp(-2 pi i (f t + RFphase)) and take the real part.
    """

    _node = "ExternalField"

    def add(
        self, name: str, data: writers.Data, /, **keywords: Unpack[ExternalFieldRecordKeywords]
    ) -> "ExternalFieldRecordWriter":
        """One field of a map. A static field has no imaginary part, and may be stored as reals."""
        return self._add(
            ExternalFieldRecordWriter, ExternalFieldRecordKeywords, keywords, name, data
        )

    def add_electric_field(
        self, data: writers.Components, /, **keywords: Unpack[ExternalFieldRecordKeywords]
    ) -> "ExternalFieldRecordWriter":
        """The electric field. An absent component is zero."""
        return self._child(
            ExternalFieldRecordWriter, ExternalFieldRecordKeywords, keywords, "electricField", data
        )

    def add_magnetic_field(
        self, data: writers.Components, /, **keywords: Unpack[ExternalFieldRecordKeywords]
    ) -> "ExternalFieldRecordWriter":
        """The magnetic field. An absent component is zero."""
        return self._child(
            ExternalFieldRecordWriter, ExternalFieldRecordKeywords, keywords, "magneticField", data
        )


class MeshesWriter(species_type.MeshesWriter):
    """The group that holds the meshes of an iteration."""

    @overload  # type: ignore[override, unused-ignore]
    def add(
        self, name: str, data: writers.Data, /, **keywords: Unpack[MeshKeywords]
    ) -> "MeshWriter": ...

    @overload
    def add(
        self, name: str, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add(self, name: str, data: writers.Labelled, /, **keywords: object) -> "MeshWriter": ...

    def add(self, name: str, data: Any, /, **keywords: Any) -> "MeshWriter":
        """One quantity sampled on a regular grid."""
        return self._add(MeshWriter, MeshKeywords, keywords, name, data)


class ParticlesWriter(species_type.ParticlesWriter):
    """The group that holds the particle species of an iteration."""

    def add(self, name: str, /, **keywords: Unpack[SpeciesKeywords]) -> "SpeciesWriter":  # type: ignore[override, unused-ignore]
        """A set of particles. Entry n of each of its records belongs to particle n."""
        return self._add(SpeciesWriter, SpeciesKeywords, keywords, name)


class ExternalFieldRecordWriter(writers.Record):
    """One field of a map. A static field has no imaginary part, and may be stored as reals."""

    _node = "ExternalFieldRecord"


class MeshWriter(species_type.MeshWriter):
    """One quantity sampled on a regular grid."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[MeshAdditions]) -> None:
        """Give an object of another module what BeamPhysics adds. `view` calls this."""
        self._view(MeshAdditions, keywords, node)


class SpeciesWriter(species_type.SpeciesWriter):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[SpeciesAdditions]) -> None:
        """Give an object of another module what BeamPhysics adds. `view` calls this."""
        self._view(SpeciesAdditions, keywords, node)

    def add(  # type: ignore[override, unused-ignore]
        self, name: str, data: writers.Data, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """One quantity, given for each particle of a species."""
        return self._add(ParticleRecordWriter, ParticleRecordKeywords, keywords, name, data)

    def add_id(  # type: ignore[override, unused-ignore]
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """A number that stays with one particle. No other particle of any species has it, even
        after this one has left.
        """
        return self._child(ParticleRecordWriter, ParticleRecordKeywords, keywords, "id", data)

    def add_position(  # type: ignore[override, unused-ignore]
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """Where each particle is, measured from positionOffset. It has a component for each axis.
        """
        return self._child(ParticleRecordWriter, ParticleRecordKeywords, keywords, "position", data)

    def add_position_offset(  # type: ignore[override, unused-ignore]
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """What to add to position, after each is turned into SI. Splitting the two keeps precision;
        the offset is often constant.
        """
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "positionOffset", data
        )

    def add_particle_patches(  # type: ignore[override, unused-ignore]
        self, **keywords: Unpack[base.ParticlePatchesKeywords]
    ) -> "ParticlePatchesWriter":
        """An index of the particles by region, with which they can be read in parallel."""
        return self._child(
            ParticlePatchesWriter, base.ParticlePatchesKeywords, keywords, "particlePatches"
        )

    def add_phase_space_first_order_moment(
        self, data: writers.Data, /, **keywords: Unpack[GroupRecordKeywords]
    ) -> "GroupRecordWriter":
        """The means of x, px, y, py, z and pz, as one array or as a group of components."""
        return self._child(
            GroupRecordWriter, GroupRecordKeywords, keywords, "phaseSpaceFirstOrderMoment", data
        )

    def add_phase_space_second_order_moment(
        self, data: writers.Data, /, **keywords: Unpack[GroupRecordKeywords]
    ) -> "GroupRecordWriter":
        """The second moments of x, px, y, py, z and pz, as one array or as a group of components.
        """
        return self._child(
            GroupRecordWriter, GroupRecordKeywords, keywords, "phaseSpaceSecondOrderMoment", data
        )

    def add_particle_coordinates_to_global_transformation(
        self, **keywords: Unpack[TransformationKeywords]
    ) -> "TransformationWriter":
        """How to get from the coordinates of the particles to global ones."""
        return self._child(
            TransformationWriter,
            TransformationKeywords,
            keywords,
            "particleCoordinatesToGlobalTransformation",
        )

    def add_momentum(  # type: ignore[override, unused-ignore]
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """Momentum, measured from momentumOffset."""
        return self._child(ParticleRecordWriter, ParticleRecordKeywords, keywords, "momentum", data)

    def add_momentum_offset(
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """What to add to momentum. An absent offset is zero."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "momentumOffset", data
        )

    def add_total_momentum(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The magnitude of the momentum, measured from totalMomentumOffset."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "totalMomentum", data
        )

    def add_total_momentum_offset(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """What to add to totalMomentum; often the reference momentum. An absent offset is zero."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "totalMomentumOffset", data
        )

    def add_time(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The time of each particle, measured from timeOffset."""
        return self._child(ParticleRecordWriter, ParticleRecordKeywords, keywords, "time", data)

    def add_time_offset(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """What to add to time; often the reference time. An absent offset is zero."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "timeOffset", data
        )

    def add_velocity(
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """Velocity, for photons, where momentum does not serve."""
        return self._child(ParticleRecordWriter, ParticleRecordKeywords, keywords, "velocity", data)

    def add_s_position(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """How far along the lattice each particle is."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "sPosition", data
        )

    def add_path_length(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """How far each particle has travelled."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "pathLength", data
        )

    def add_spin(
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """Spin, in Cartesian or polar components. theta is measured from the longitudinal axis, and
        phi around it.
        """
        return self._child(ParticleRecordWriter, ParticleRecordKeywords, keywords, "spin", data)

    def add_weight(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """How much each macroparticle counts, for example as its charge or its intensity."""
        return self._child(ParticleRecordWriter, ParticleRecordKeywords, keywords, "weight", data)

    def add_charge_state(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The charge of an atom or molecule, in elementary charges."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "chargeState", data
        )

    def add_particle_status(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """1 for a live particle. Any other value marks a lost one, and may tell how it was lost."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "particleStatus", data
        )

    def add_branch_index(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The number of the lattice branch that each particle is in."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "branchIndex", data
        )

    def add_element_index(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The number of the lattice element that each particle is in."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "elementIndex", data
        )

    def add_location_in_element(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """Which side of a fringe each particle is on. Only for hard-edge or zero-length elements.
        """
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "locationInElement", data
        )

    def add_electric_field(
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The external electric field where each particle is."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "electricField", data
        )

    def add_magnetic_field(
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The external magnetic field where each particle is."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "magneticField", data
        )

    def add_photon_polarization_amplitude(
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The amplitude of each polarization of a photon."""
        return self._child(
            ParticleRecordWriter,
            ParticleRecordKeywords,
            keywords,
            "photonPolarizationAmplitude",
            data,
        )

    def add_photon_polarization_phase(
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The phase of each polarization of a photon."""
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "photonPolarizationPhase", data
        )

    def add_charge(  # type: ignore[override, unused-ignore]
        self, data: writers.Data, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The charge of one real particle. It is in coulombs, unless `unit` says otherwise."""
        return self._add(
            ParticleRecordWriter,
            ParticleRecordKeywords,
            keywords,
            "charge",
            data,
            (0, 0, 1, 1, 0, 0, 0),
        )

    def add_mass(  # type: ignore[override, unused-ignore]
        self, data: writers.Data, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The rest mass of one real particle. It is in kilograms, unless `unit` says otherwise."""
        return self._add(
            ParticleRecordWriter,
            ParticleRecordKeywords,
            keywords,
            "mass",
            data,
            (0, 1, 0, 0, 0, 0, 0),
        )

    def add_weighting(  # type: ignore[override, unused-ignore]
        self, data: writers.Data, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """How many real particles each macroparticle stands for."""
        return self._add(
            ParticleRecordWriter,
            ParticleRecordKeywords,
            keywords,
            "weighting",
            data,
            (0, 0, 0, 0, 0, 0, 0),
        )


class ParticleRecordWriter(species_type.ParticleRecordWriter):
    """One quantity, given for each particle of a species."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[ParticleRecordAdditions]) -> None:
        """Give an object of another module what BeamPhysics adds. `view` calls this."""
        self._view(ParticleRecordAdditions, keywords, node)


class ParticlePatchesWriter(base.ParticlePatchesWriter):
    """A division of a species into boxes, each of which holds a run of consecutive particles. Entry
    n of each record belongs to patch n.
    """

    def add(  # type: ignore[override, unused-ignore]
        self, name: str, data: writers.Data, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """One quantity, given for each patch. Unlike a particle record, it goes without timeOffset
        and weighting. Only offset and extent have units.
        """
        return self._add(PatchRecordWriter, PatchRecordKeywords, keywords, name, data)

    def add_num_particles(  # type: ignore[override, unused-ignore]
        self, data: writers.Values, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """How many particles the patch holds."""
        return self._child(PatchRecordWriter, PatchRecordKeywords, keywords, "numParticles", data)

    def add_num_particles_offset(  # type: ignore[override, unused-ignore]
        self, data: writers.Values, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """The index of the first particle of the patch."""
        return self._child(
            PatchRecordWriter, PatchRecordKeywords, keywords, "numParticlesOffset", data
        )

    def add_offset(  # type: ignore[override, unused-ignore]
        self, data: writers.Components, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """The lower corner of the box, as an absolute position. It belongs to the patch."""
        return self._child(PatchRecordWriter, PatchRecordKeywords, keywords, "offset", data)

    def add_extent(  # type: ignore[override, unused-ignore]
        self, data: writers.Components, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """The size of the box. Its upper bound, offset + extent, lies outside the patch."""
        return self._child(PatchRecordWriter, PatchRecordKeywords, keywords, "extent", data)


class GroupRecordWriter(writers.Record):
    """A quantity of the group as a whole. Its entries differ in unit, so it has no unitDimension.
    """

    _node = "GroupRecord"


class TransformationWriter(writers.Group):
    """A rotation and a shift. A global position is W_matrix times the absolute position, plus
    R_frame. A global momentum is W_matrix times the absolute momentum.
    """

    _node = "Transformation"

    def add_w_matrix(
        self, data: writers.Data, /, **keywords: Unpack[GroupRecordKeywords]
    ) -> "GroupRecordWriter":
        """The matrix that turns the axes of the particles into the global ones."""
        return self._child(GroupRecordWriter, GroupRecordKeywords, keywords, "W_matrix", data)


class PatchRecordWriter(base.PatchRecordWriter):
    """One quantity, given for each patch. Unlike a particle record, it goes without timeOffset and
    weighting. Only offset and extent have units.
    """

    def __init__(self, node: writers.Group, /, **keywords: Unpack[PatchRecordAdditions]) -> None:
        """Give an object of another module what BeamPhysics adds. `view` calls this."""
        self._view(PatchRecordAdditions, keywords, node)


def _case_1(node: Any) -> Any:
    return (node.has("chargeLive") or node.has("totalCharge"))


def _case_2(node: Any) -> Any:
    grid_geometry = node.value("gridGeometry")
    return grid_geometry == "rectangular"


def _case_3(node: Any) -> Any:
    grid_geometry = node.value("gridGeometry")
    return grid_geometry == "cylindrical"


CreateKeywords = SeriesKeywords

RECIPES: dict[str, writers.Recipe] = {
    "Series": writers.Recipe(
        keywords={
            "lattice_name": "latticeName",
            "lattice_file": "latticeFile",
            "external_field_path": "externalFieldPath",
        },
        fixed={"fileType": "openPMD"},
        examples={
            "latticeName": ("Injector",),
            "latticeFile": ("lattices/injector.bmad",),
            "externalFieldPath": ("/ExternalFieldMesh/%T/", "/ExternalFieldMesh/"),
        },
        shown=("latticeName", "latticeFile", "externalFieldPath", "externalFields"),
    ),
    "MeshComponent": writers.Recipe(
        keywords={"min_value": "minValue", "max_value": "maxValue"},
        examples={"minValue": (-1.0,), "maxValue": (1.0,)},
    ),
    "Species": writers.Recipe(
        keywords={
            "num_particles": "numParticles",
            "total_charge": "totalCharge",
            "charge_live": "chargeLive",
            "charge_unit_si": "chargeUnitSI",
            "lattice_element_name": "latticeElementName",
        },
        examples={
            "numParticles": (1000,),
            "totalCharge": (1e-10,),
            "chargeLive": (1e-10,),
            "chargeUnitSI": (1.0,),
            "latticeElementName": ("Q01",),
            "momentum": (0, 0, 1.1e-23),
            "time": (0,),
            "particleStatus": (1,),
        },
        usual_if=((_case_1, "chargeUnitSI", 1.0),),
        shown=(
            "totalCharge", "chargeLive", "latticeElementName", "momentum", "time", "particleStatus"
        ),
    ),
    "Species.id": writers.Recipe(types=("integer",)),
    "Species.position": writers.Recipe(
        types=("floatX",), components=(("x", "y", "z"), ("x", "y", "s"))
    ),
    "Species.positionOffset": writers.Recipe(types=("floatX",)),
    "Species.phaseSpaceFirstOrderMoment": writers.Recipe(types=("floatX",)),
    "Species.phaseSpaceSecondOrderMoment": writers.Recipe(types=("floatX",)),
    "Species.momentum": writers.Recipe(
        usual={"unitDimension": (1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="vector",
        components=(("x", "y", "z"),),
    ),
    "Species.momentumOffset": writers.Recipe(
        usual={"unitDimension": (1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="vector",
        components=(("x", "y", "z"),),
    ),
    "Species.totalMomentum": writers.Recipe(
        usual={"unitDimension": (1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="scalar",
    ),
    "Species.totalMomentumOffset": writers.Recipe(
        usual={"unitDimension": (1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="scalar",
    ),
    "Species.time": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="scalar",
    ),
    "Species.timeOffset": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="scalar",
    ),
    "Species.velocity": writers.Recipe(
        usual={"unitDimension": (1.0, 0.0, -1.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="vector",
        components=(("x", "y", "z"),),
    ),
    "Species.sPosition": writers.Recipe(
        usual={"unitDimension": (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="scalar",
    ),
    "Species.pathLength": writers.Recipe(
        usual={"unitDimension": (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="scalar",
    ),
    "Species.spin": writers.Recipe(
        types=("floatX",), layout="vector", components=(("x", "y", "z"), ("r", "theta", "phi"))
    ),
    "Species.weight": writers.Recipe(types=("floatX",), layout="scalar"),
    "Species.chargeState": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("integer",),
        layout="scalar",
    ),
    "Species.particleStatus": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("integer",),
        layout="scalar",
    ),
    "Species.branchIndex": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("integer",),
        layout="scalar",
    ),
    "Species.elementIndex": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("integer",),
        layout="scalar",
    ),
    "Species.locationInElement": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("integer",),
        layout="scalar",
        values=(-1, 0, 1),
    ),
    "Species.electricField": writers.Recipe(
        usual={"unitDimension": (1.0, 1.0, -3.0, -1.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="vector",
        components=(("x", "y", "z"),),
    ),
    "Species.magneticField": writers.Recipe(
        usual={"unitDimension": (0.0, 1.0, -2.0, -1.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="vector",
        components=(("x", "y", "z"),),
    ),
    "Species.photonPolarizationAmplitude": writers.Recipe(
        types=("floatX",), layout="vector", components=(("x", "y"),)
    ),
    "Species.photonPolarizationPhase": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("floatX",),
        layout="vector",
        components=(("x", "y"),),
    ),
    "ParticleComponent": writers.Recipe(
        keywords={"min_value": "minValue", "max_value": "maxValue"},
        examples={"minValue": (-1.0,), "maxValue": (1.0,)},
        shown=("minValue", "maxValue"),
        of_data=("minValue", "maxValue"),
    ),
    "PatchComponent": writers.Recipe(
        keywords={"min_value": "minValue", "max_value": "maxValue"},
        examples={"minValue": (-1.0,), "maxValue": (1.0,)},
    ),
    "GroupComponent": writers.Recipe(
        keywords={"unit_si": "unitSI", "min_value": "minValue", "max_value": "maxValue"},
        examples={"minValue": (-1.0,), "maxValue": (1.0,)},
    ),
    "Transformation": writers.Recipe(
        keywords={"r_frame": "R_frame"},
        examples={"R_frame": ((0.0, 0.0, 1.5),)},
        shown=("W_matrix",),
    ),
    "Transformation.W_matrix": writers.Recipe(types=("floatX",), shape=(3, 3)),
    "ExternalField": writers.Recipe(
        keywords={
            "ele_anchor_pt": "eleAnchorPt",
            "grid_geometry": "gridGeometry",
            "axis_labels": "axisLabels",
            "grid_spacing": "gridSpacing",
            "grid_lower_bound": "gridLowerBound",
            "grid_size": "gridSize",
            "grid_origin_offset": "gridOriginOffset",
            "grid_curvature_radius": "gridCurvatureRadius",
            "harmonic": "harmonic",
            "fundamental_frequency": "fundamentalFrequency",
            "rf_phase": "RFphase",
            "field_scale": "fieldScale",
            "grid_name": "name",
        },
        examples={
            "gridSpacing": ((0.001, 0.001, 0.002),),
            "gridLowerBound": ((0, 0, 0),),
            "gridSize": ((4, 4, 8),),
            "gridOriginOffset": ((0.0, 0.0, 0.0),),
            "harmonic": (1, 0),
            "fundamentalFrequency": (1300000000.0,),
            "name": ("gun",),
            "electricField": (0, 0, 1000000.0),
        },
        usual_if=(
            (_case_2, "axisLabels", ("x", "y", "z")), (_case_3, "axisLabels", ("r", "theta", "z"))
        ),
        shown=("fundamentalFrequency", "name", "electricField"),
    ),
    "ExternalField.electricField": writers.Recipe(
        usual={"unitDimension": (1.0, 1.0, -3.0, -1.0, 0.0, 0.0, 0.0)},
        types=("complexX", "floatX"),
        layout="vector",
        components=(("x", "y", "z"), ("r", "theta", "z")),
    ),
    "ExternalField.magneticField": writers.Recipe(
        usual={"unitDimension": (0.0, 1.0, -2.0, -1.0, 0.0, 0.0, 0.0)},
        types=("complexX", "floatX"),
        layout="vector",
        components=(("x", "y", "z"), ("r", "theta", "z")),
    ),
    "ExternalFieldRecord": writers.Recipe(keywords={"axis_labels": "axisLabels"}),
    "ExternalFieldComponent": writers.Recipe(
        keywords={
            "unit_dimension": "unitDimension",
            "grid_data_order": "gridDataOrder",
            "min_value": "minValue",
            "max_value": "maxValue",
        },
        examples={
            "unitDimension": ((1.0, 1.0, -3.0, -1.0, 0.0, 0.0, 0.0),),
            "minValue": (-1.0,),
            "maxValue": (1.0,),
        },
    ),
}
