# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The writers of openPMD 2.0.0."""

from collections.abc import Mapping
from typing import Any, Required, Unpack, overload

from openpmd_runtime import writers

from .. import base as readers


class MeshOptions(writers.RecordKeywords, total=False):
    comment: str | None
    """Free text for human readers."""
    time_offset: writers.Real | None
    """How much later than the time of its iteration the record is defined, in the unit that
    timeUnitSI gives. Filled in unless given.
    """
    geometry: Required[readers.MeshGeometry]
    """How array indices map to space. The axes are right-handed."""
    geometry_parameters: str | None
    """Settings of the geometry, separated by semicolons. For thetaMode, m counts the modes, and
    imag gives the sign with which the imaginary parts enter the sum over modes. Required if
    geometry is "thetaMode".
    """
    axis_labels: Required[writers.Texts]
    """The name of each axis, from the slowest index to the fastest. The other per-axis attributes
    follow this order.
    """
    grid_spacing: Required[writers.Reals]
    """The distance between stored grid points on each axis, after any down-sampling."""
    grid_global_offset: Required[writers.Reals]
    """Where the first cell begins on each axis."""
    grid_unit_si: writers.Reals | None
    """The factor that turns gridSpacing and gridGlobalOffset into SI, for each axis. Filled in
    unless given.
    """
    grid_unit_dimension: writers.Reals | None
    """The seven powers of unitDimension for the first axis, then for the second, and so on."""
    particle_list: str | None
    """The species that this mesh was derived from or belongs with, separated by semicolons. They
    need not be in the file.
    """
    unit_si: writers.Real | Mapping[str, writers.Real] | None
    """The factor that turns the stored values into SI. Filled in unless given."""
    position: Required[writers.Reals | Mapping[str, writers.Reals]]
    """Where in its cell each value sits, as a fraction of the cell on each axis."""


class ParticleRecordOptions(writers.RecordKeywords, total=False):
    comment: str | None
    """Free text for human readers."""
    time_offset: writers.Real | None
    """How much later than the time of its iteration the record is defined, in the unit that
    timeUnitSI gives. Filled in unless given.
    """
    unit_si: writers.Real | Mapping[str, writers.Real] | None
    """The factor that turns the stored values into SI. Filled in unless given."""


class PatchRecordOptions(writers.RecordKeywords, total=False):
    comment: str | None
    """Free text for human readers."""
    unit_si: writers.Real | Mapping[str, writers.Real] | None
    """The factor that turns the stored values into SI. Filled in unless given."""


class SeriesKeywords(writers.SeriesKeywords, total=False):
    comment: str | None
    """Free text for human readers."""
    meshes_path: str | None
    """The group of the meshes, relative to basePath. Without it, the file has no meshes. Filled in
    unless given.
    """
    particles_path: str | None
    """The group of the particle species, relative to basePath. Without it, the file has no
    particles. Filled in unless given.
    """
    iteration_encoding: readers.SeriesIterationEncoding | None
    """Whether the iterations of the series share a file. Filled in unless given."""
    author: str | None
    """Who made the data, and how to reach them."""
    software: str | None
    """The program that wrote the file. Filled in unless given."""
    software_version: str | None
    """The release or revision of that program. Filled in unless given."""
    date: str | None
    """When the file was written. Filled in unless given."""
    software_dependencies: str | None
    """What the writing program was built with, separated by semicolons, or a container image."""
    machine: str | None
    """The computer or instrument that made the data; several are separated by semicolons."""


class IterationKeywords(writers.Keywords, total=False):
    comment: str | None
    """Free text for human readers."""
    time: Required[writers.Real]
    """The reference time of this iteration. Each record gives its own timeOffset from it."""
    dt: Required[writers.Real]
    """The length of the step that led to this iteration."""
    time_unit_si: writers.Real | None
    """The factor that turns time, dt and timeOffset into seconds. Filled in unless given."""


class MeshesKeywords(writers.Keywords, total=False):
    comment: str | None
    """Free text for human readers."""


class ParticlesKeywords(writers.Keywords, total=False):
    comment: str | None
    """Free text for human readers."""


class MeshKeywords(MeshOptions, total=False):
    unit_dimension: writers.Reals | None
    """The powers of length, mass, time, current, temperature, amount of substance and luminous
    intensity in the SI unit of the record. `unit` or `like` can give it instead.
    """


class SpeciesKeywords(writers.Keywords, total=False):
    comment: str | None
    """Free text for human readers."""
    mesh_list: str | None
    """The meshes that these particles sample or belong with, separated by semicolons. They need not
    be in the file.
    """


class ParticleRecordKeywords(ParticleRecordOptions, total=False):
    unit_dimension: writers.Reals | None
    """The powers of length, mass, time, current, temperature, amount of substance and luminous
    intensity in the SI unit of the record. `unit` or `like` can give it instead.
    """


class ParticlePatchesKeywords(writers.Keywords, total=False):
    comment: str | None
    """Free text for human readers."""


class PatchRecordKeywords(PatchRecordOptions, total=False):
    unit_dimension: writers.Reals | None
    """The powers of the seven base quantities, as on any record. `unit` or `like` can give it
    instead.
    """


class SeriesWriter(writers.Series):
    """The root group of each file. It tells a reader where everything else is."""

    _node = "Series"

    def add_iteration(
        self, number: writers.Whole, /, **keywords: Unpack[IterationKeywords]
    ) -> "IterationWriter":
        """The state at one step of a simulation, or one measurement. Use it in a `with` block, at
        whose end it is committed.
        """
        return self._begin(
            IterationWriter, IterationKeywords, keywords, "iterations", number=number
        )


class IterationWriter(writers.Transaction):
    """The state at one step of a simulation, or one measurement."""

    _node = "Iteration"

    def meshes(self, **keywords: Unpack[MeshesKeywords]) -> "MeshesWriter":
        """The meshes of this iteration."""
        return self._child(MeshesWriter, MeshesKeywords, keywords, "meshes")

    def particles(self, **keywords: Unpack[ParticlesKeywords]) -> "ParticlesWriter":
        """The particle species of this iteration."""
        return self._child(ParticlesWriter, ParticlesKeywords, keywords, "particles")


class MeshesWriter(writers.Group):
    """The group that holds the meshes of an iteration."""

    _node = "Meshes"

    @overload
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


class ParticlesWriter(writers.Group):
    """The group that holds the particle species of an iteration."""

    _node = "Particles"

    def add(self, name: str, /, **keywords: Unpack[SpeciesKeywords]) -> "SpeciesWriter":
        """A set of particles. Entry n of each of its records belongs to particle n."""
        return self._add(SpeciesWriter, SpeciesKeywords, keywords, name)


class MeshWriter(writers.Record):
    """One quantity sampled on a regular grid."""

    _node = "Mesh"


class SpeciesWriter(writers.Group):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    _node = "Species"

    def add(
        self, name: str, data: writers.Data, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """One quantity, given for each particle of a species."""
        return self._add(ParticleRecordWriter, ParticleRecordKeywords, keywords, name, data)

    def add_id(
        self, data: writers.Values, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """A number that stays with one particle, in every species that lists it. No other particle
        has it, even after this one has left.
        """
        return self._child(ParticleRecordWriter, ParticleRecordKeywords, keywords, "id", data)

    def add_position(
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """Where each particle is, measured from positionOffset. It has a component for each axis.
        """
        return self._child(ParticleRecordWriter, ParticleRecordKeywords, keywords, "position", data)

    def add_position_offset(
        self, data: writers.Components, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """What to add to position, after each is turned into SI. Splitting the two keeps precision;
        the offset is often constant.
        """
        return self._child(
            ParticleRecordWriter, ParticleRecordKeywords, keywords, "positionOffset", data
        )

    def add_particle_patches(
        self, **keywords: Unpack[ParticlePatchesKeywords]
    ) -> "ParticlePatchesWriter":
        """An index of the particles by region, with which they can be read in parallel."""
        return self._child(
            ParticlePatchesWriter, ParticlePatchesKeywords, keywords, "particlePatches"
        )

    def add_momentum(
        self, data: writers.Data, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """The momentum of one real particle. It is in kg m/s, unless `unit` says otherwise."""
        return self._add(
            ParticleRecordWriter,
            ParticleRecordKeywords,
            keywords,
            "momentum",
            data,
            (1, 1, -1, 0, 0, 0, 0),
        )

    def add_charge(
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

    def add_mass(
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

    def add_weighting(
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


class ParticleRecordWriter(writers.Record):
    """One quantity, given for each particle of a species."""

    _node = "ParticleRecord"


class ParticlePatchesWriter(writers.Group):
    """A division of a species into boxes, each of which holds a run of consecutive particles. Entry
    n of each record belongs to patch n.
    """

    _node = "ParticlePatches"

    def add(
        self, name: str, data: writers.Data, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """One quantity, given for each patch. Unlike a particle record, it goes without timeOffset
        and weighting. Only offset and extent have units.
        """
        return self._add(PatchRecordWriter, PatchRecordKeywords, keywords, name, data)

    def add_num_particles(
        self, data: writers.Values, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """How many particles the patch holds."""
        return self._child(PatchRecordWriter, PatchRecordKeywords, keywords, "numParticles", data)

    def add_num_particles_offset(
        self, data: writers.Values, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """The index of the first particle of the patch."""
        return self._child(
            PatchRecordWriter, PatchRecordKeywords, keywords, "numParticlesOffset", data
        )

    def add_offset(
        self, data: writers.Components, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """The lower corner of the box, as an absolute position. It belongs to the patch."""
        return self._child(PatchRecordWriter, PatchRecordKeywords, keywords, "offset", data)

    def add_extent(
        self, data: writers.Components, /, **keywords: Unpack[PatchRecordKeywords]
    ) -> "PatchRecordWriter":
        """The size of the box. Its upper bound, offset + extent, lies outside the patch."""
        return self._child(PatchRecordWriter, PatchRecordKeywords, keywords, "extent", data)


class PatchRecordWriter(writers.Record):
    """One quantity, given for each patch. Unlike a particle record, it goes without timeOffset and
    weighting. Only offset and extent have units.
    """

    _node = "PatchRecord"


def _case_1(node: Any) -> Any:
    iteration_encoding = node.value("iterationEncoding")
    return iteration_encoding is not None and iteration_encoding != "variableBased"


def _case_2(node: Any) -> Any:
    iteration_encoding = node.value("iterationEncoding")
    return iteration_encoding == "variableBased"


CreateKeywords = SeriesKeywords

RECIPES: dict[str, writers.Recipe] = {
    "Object": writers.Recipe(
        keywords={"comment": "comment"}, examples={"comment": ("Averaged over ten steps.",)}
    ),
    "Series": writers.Recipe(
        keywords={
            "meshes_path": "meshesPath",
            "particles_path": "particlesPath",
            "iteration_encoding": "iterationEncoding",
            "author": "author",
            "software": "software",
            "software_version": "softwareVersion",
            "date": "date",
            "software_dependencies": "softwareDependencies",
            "machine": "machine",
        },
        examples={
            "meshesPath": ("meshes/", "fields/"),
            "particlesPath": ("particles/",),
            "author": ("Plasma group <plasma@example.org>",),
            "software": ("PIConGPU", "Warp"),
            "softwareVersion": ("1.2.1", "rev42"),
            "date": ("2015-12-02 17:48:42 +0100",),
            "softwareDependencies": ("gcc@5.4.0;hdf5@1.8.17",),
            "machine": ("summit-ornl",),
        },
        fixed_if=((_case_1, "basePath", "/data/%T/"), (_case_2, "basePath", "/data/")),
    ),
    "Iteration": writers.Recipe(
        keywords={"time": "time", "dt": "dt", "time_unit_si": "timeUnitSI"},
        examples={"time": (0.0,), "dt": (1.0,), "timeUnitSI": (1e-16,)},
        shown=("meshes", "particles"),
    ),
    "Record": writers.Recipe(
        keywords={"unit_dimension": "unitDimension", "time_offset": "timeOffset"},
        examples={
            "unitDimension": (
                (1.0, 0.0, -1.0, 0.0, 0.0, 0.0, 0.0), (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
            ),
            "timeOffset": (0.0, 5e-06),
        },
    ),
    "Component": writers.Recipe(
        keywords={"unit_si": "unitSI"}, examples={"unitSI": (1.0, 299792000.0)}
    ),
    "Mesh": writers.Recipe(
        keywords={
            "geometry": "geometry",
            "geometry_parameters": "geometryParameters",
            "axis_labels": "axisLabels",
            "grid_spacing": "gridSpacing",
            "grid_global_offset": "gridGlobalOffset",
            "grid_unit_si": "gridUnitSI",
            "grid_unit_dimension": "gridUnitDimension",
            "particle_list": "particleList",
        },
        examples={
            "geometryParameters": ("m=3;imag=+",),
            "axisLabels": (("y", "x"), ("z", "y", "x"), ("r", "z")),
            "gridSpacing": ((1.0, 0.5),),
            "gridGlobalOffset": ((0.0, 100.0),),
            "gridUnitSI": ((1e-06, 1e-06),),
            "gridUnitDimension": (
                (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),
            ),
            "particleList": ("electrons", "electrons;hydrogen;carbon"),
        },
    ),
    "MeshComponent": writers.Recipe(
        keywords={"position": "position"}, examples={"position": ((0.0, 0.5),)}
    ),
    "Species": writers.Recipe(
        keywords={"mesh_list": "meshList"},
        examples={"meshList": ("E", "E;B;j")},
        shown=("position", "positionOffset", "particlePatches"),
    ),
    "Species.id": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("integer",),
        layout="scalar",
    ),
    "Species.position": writers.Recipe(
        usual={"unitDimension": (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="vector",
    ),
    "Species.positionOffset": writers.Recipe(
        usual={"unitDimension": (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="vector",
    ),
    "ParticlePatches": writers.Recipe(
        shown=("numParticles", "numParticlesOffset", "offset", "extent")
    ),
    "ParticlePatches.numParticles": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("uint64",),
        layout="scalar",
    ),
    "ParticlePatches.numParticlesOffset": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("uint64",),
        layout="scalar",
    ),
    "ParticlePatches.offset": writers.Recipe(
        usual={"unitDimension": (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="vector",
    ),
    "ParticlePatches.extent": writers.Recipe(
        usual={"unitDimension": (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="vector",
    ),
    "PatchRecord": writers.Recipe(
        keywords={"unit_dimension": "unitDimension"},
        examples={"unitDimension": ((1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),)},
    ),
    "PatchComponent": writers.Recipe(keywords={"unit_si": "unitSI"}, examples={"unitSI": (1.0,)}),
}
