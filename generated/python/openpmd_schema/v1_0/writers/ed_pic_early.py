# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The writers of ED-PIC-early 1.0.0 under openPMD 1.0.0."""

from typing import Any, Required, TypedDict, Unpack, overload

from openpmd_runtime import writers

from .. import ed_pic_early as readers
from . import base


class MeshAdditions(TypedDict, total=False):
    field_solver: Required[readers.MeshFieldSolver]
    """The scheme that advances this field."""
    field_solver_order: Required[writers.Real]
    """The order of the solver; -1 stands for infinite order."""
    field_smoothing: Required[str]
    """The filter applied to the electric and magnetic fields."""


class SpeciesAdditions(TypedDict, total=False):
    particle_shape: writers.Real | None
    """How widely a particle is spread over the grid. The sketch calls the orders 0 to 3 pointlike,
    linear, quadratic and quadrilinear, and allows others.
    """
    current_deposition: readers.SpeciesCurrentDeposition | None
    """How the motion of the particles becomes a current on the grid."""
    current_smoothing: str | None
    """The filter applied to the current once it is deposited."""
    particle_push: str | None
    """The scheme that advances the particles."""
    particle_interpolation: str | None
    """How the fields are gathered at each particle."""
    particle_smoothing: str | None
    """The filter applied to the fields as the particles gather them."""


class MeshOptions(base.MeshOptions, MeshAdditions, total=False):
    pass


class MeshKeywords(MeshOptions, total=False):
    unit_dimension: writers.Reals | None
    """The powers of length, mass, time, current, temperature, amount of substance and luminous
    intensity in the SI unit of the record. `unit` or `like` can give it instead.
    """


class SpeciesKeywords(SpeciesAdditions, base.SpeciesKeywords, total=False):
    pass


class DataKeywords(writers.RecordKeywords, total=False):
    comment: str | None
    """Free text for human readers."""


class SeriesWriter(base.SeriesWriter):
    """The root group of each file. It tells a reader where everything else is."""

    def add_iteration(  # type: ignore[override, unused-ignore]
        self, number: writers.Whole, /, **keywords: Unpack[base.IterationKeywords]
    ) -> "IterationWriter":
        """The state at one step of a simulation, or one measurement. Use it in a `with` block, at
        whose end it is committed.
        """
        return self._begin(
            IterationWriter, base.IterationKeywords, keywords, "iterations", number=number
        )


class IterationWriter(base.IterationWriter):
    """The state at one step of a simulation, or one measurement."""

    def meshes(self, **keywords: Unpack[base.MeshesKeywords]) -> "MeshesWriter":  # type: ignore[override, unused-ignore]
        """The meshes of this iteration."""
        return self._child(MeshesWriter, base.MeshesKeywords, keywords, "meshes")

    def particles(self, **keywords: Unpack[base.ParticlesKeywords]) -> "ParticlesWriter":  # type: ignore[override, unused-ignore]
        """The particle species of this iteration."""
        return self._child(ParticlesWriter, base.ParticlesKeywords, keywords, "particles")


class MeshesWriter(base.MeshesWriter):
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

    @overload
    def add_e(self, data: writers.Data, /, **keywords: Unpack[MeshKeywords]) -> "MeshWriter": ...

    @overload
    def add_e(
        self, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add_e(self, data: writers.Labelled, /, **keywords: object) -> "MeshWriter": ...

    def add_e(self, data: Any, /, **keywords: Any) -> "MeshWriter":
        """The electric field."""
        return self._child(MeshWriter, MeshKeywords, keywords, "E", data)

    @overload
    def add_b(self, data: writers.Data, /, **keywords: Unpack[MeshKeywords]) -> "MeshWriter": ...

    @overload
    def add_b(
        self, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add_b(self, data: writers.Labelled, /, **keywords: object) -> "MeshWriter": ...

    def add_b(self, data: Any, /, **keywords: Any) -> "MeshWriter":
        """The magnetic field."""
        return self._child(MeshWriter, MeshKeywords, keywords, "B", data)

    @overload
    def add_j(self, data: writers.Data, /, **keywords: Unpack[MeshKeywords]) -> "MeshWriter": ...

    @overload
    def add_j(
        self, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add_j(self, data: writers.Labelled, /, **keywords: object) -> "MeshWriter": ...

    def add_j(self, data: Any, /, **keywords: Any) -> "MeshWriter":
        """The current density."""
        return self._child(MeshWriter, MeshKeywords, keywords, "J", data)

    @overload
    def add_density(
        self, data: writers.Data, /, **keywords: Unpack[MeshKeywords]
    ) -> "MeshWriter": ...

    @overload
    def add_density(
        self, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add_density(self, data: writers.Labelled, /, **keywords: object) -> "MeshWriter": ...

    def add_density(self, data: Any, /, **keywords: Any) -> "MeshWriter":
        """A field derived from the particles of one species."""
        return self._child(MeshWriter, MeshKeywords, keywords, "density", data)

    @overload
    def add_particle_energy(
        self, data: writers.Data, /, **keywords: Unpack[MeshKeywords]
    ) -> "MeshWriter": ...

    @overload
    def add_particle_energy(
        self, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add_particle_energy(
        self, data: writers.Labelled, /, **keywords: object
    ) -> "MeshWriter": ...

    def add_particle_energy(self, data: Any, /, **keywords: Any) -> "MeshWriter":
        """A field derived from the particles of one species."""
        return self._child(MeshWriter, MeshKeywords, keywords, "particleEnergy", data)

    @overload
    def add_energy_density(
        self, data: writers.Data, /, **keywords: Unpack[MeshKeywords]
    ) -> "MeshWriter": ...

    @overload
    def add_energy_density(
        self, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add_energy_density(self, data: writers.Labelled, /, **keywords: object) -> "MeshWriter": ...

    def add_energy_density(self, data: Any, /, **keywords: Any) -> "MeshWriter":
        """A field derived from the particles of one species."""
        return self._child(MeshWriter, MeshKeywords, keywords, "energyDensity", data)

    @overload
    def add_particle_counter(
        self, data: writers.Data, /, **keywords: Unpack[MeshKeywords]
    ) -> "MeshWriter": ...

    @overload
    def add_particle_counter(
        self, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add_particle_counter(
        self, data: writers.Labelled, /, **keywords: object
    ) -> "MeshWriter": ...

    def add_particle_counter(self, data: Any, /, **keywords: Any) -> "MeshWriter":
        """A field derived from the particles of one species."""
        return self._child(MeshWriter, MeshKeywords, keywords, "particleCounter", data)

    @overload
    def add_larmor(
        self, data: writers.Data, /, **keywords: Unpack[MeshKeywords]
    ) -> "MeshWriter": ...

    @overload
    def add_larmor(
        self, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add_larmor(self, data: writers.Labelled, /, **keywords: object) -> "MeshWriter": ...

    def add_larmor(self, data: Any, /, **keywords: Any) -> "MeshWriter":
        """A field derived from the particles of one species."""
        return self._child(MeshWriter, MeshKeywords, keywords, "larmor", data)


class ParticlesWriter(base.ParticlesWriter):
    """The group that holds the particle species of an iteration."""

    def add(self, name: str, /, **keywords: Unpack[SpeciesKeywords]) -> "SpeciesWriter":  # type: ignore[override, unused-ignore]
        """A set of particles. Entry n of each of its records belongs to particle n."""
        return self._add(SpeciesWriter, SpeciesKeywords, keywords, name)


class MeshWriter(base.MeshWriter):
    """One quantity sampled on a regular grid."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[MeshAdditions]) -> None:
        """Give an object of another module what ED-PIC-early adds. `view` calls this."""
        self._view(MeshAdditions, keywords, node)


class SpeciesWriter(base.SpeciesWriter):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[SpeciesAdditions]) -> None:
        """Give an object of another module what ED-PIC-early adds. `view` calls this."""
        self._view(SpeciesAdditions, keywords, node)

    def add_charge(  # type: ignore[override, unused-ignore]
        self, data: writers.Data, /, **keywords: Unpack[base.ParticleRecordKeywords]
    ) -> "base.ParticleRecordWriter":
        """Electric charge."""
        return self._child(
            base.ParticleRecordWriter, base.ParticleRecordKeywords, keywords, "charge", data
        )

    def add_mass(  # type: ignore[override, unused-ignore]
        self, data: writers.Data, /, **keywords: Unpack[base.ParticleRecordKeywords]
    ) -> "base.ParticleRecordWriter":
        """Rest mass. The sketch misspells it as masss."""
        return self._child(
            base.ParticleRecordWriter, base.ParticleRecordKeywords, keywords, "mass", data
        )

    def add_weighting(  # type: ignore[override, unused-ignore]
        self, data: writers.Data, /, **keywords: Unpack[base.ParticleRecordKeywords]
    ) -> "base.ParticleRecordWriter":
        """How many real particles each macroparticle stands for."""
        return self._child(
            base.ParticleRecordWriter, base.ParticleRecordKeywords, keywords, "weighting", data
        )

    def add_global_cell_id(
        self, data: writers.Data, /, **keywords: Unpack[base.ParticleRecordKeywords]
    ) -> "base.ParticleRecordWriter":
        """The cell that each particle is in."""
        return self._child(
            base.ParticleRecordWriter, base.ParticleRecordKeywords, keywords, "globalCellId", data
        )

    def add_particle_groups(
        self, data: writers.Values, /, **keywords: Unpack[DataKeywords]
    ) -> "DataWriter":
        """One entry for each writing process, for the block of particles that it wrote. The blocks
        are adjacent boxes in space.
        """
        return self._child(DataWriter, DataKeywords, keywords, "particleGroups", data)


class DataWriter(writers.Component):
    """An array. It is stored as a dataset or, if all its elements are equal, as a constant: an
    empty group with the attributes value and shape.
    """

    _node = "Data"


CreateKeywords = base.SeriesKeywords

RECIPES: dict[str, writers.Recipe] = {
    "Mesh": writers.Recipe(
        keywords={
            "field_solver": "fieldSolver",
            "field_solver_order": "fieldSolverOrder",
            "field_smoothing": "fieldSmoothing",
        },
        examples={"fieldSolverOrder": (2.0, 3.0, -1.0), "fieldSmoothing": ("Binomial", "other")},
    ),
    "Species": writers.Recipe(
        keywords={
            "particle_shape": "particleShape",
            "current_deposition": "currentDeposition",
            "current_smoothing": "currentSmoothing",
            "particle_push": "particlePush",
            "particle_interpolation": "particleInterpolation",
            "particle_smoothing": "particleSmoothing",
        },
        examples={
            "particleShape": (1.0, 3.0),
            "currentSmoothing": ("Binomial",),
            "particlePush": ("Boris", "Vay", "Karkainen Pusher", "other"),
            "particleInterpolation": ("Galerkin", "Trilinear", "other"),
            "particleSmoothing": ("Binomial",),
            "charge": (-1.602176634e-19,),
            "mass": (9.1093837e-31,),
            "weighting": (1000,),
        },
        shown=(
            "particleShape",
            "currentSmoothing",
            "particleSmoothing",
            "charge",
            "mass",
            "weighting",
            "globalCellId",
        ),
    ),
    "Species.charge": writers.Recipe(usual={"unitDimension": (0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0)}),
    "Species.mass": writers.Recipe(usual={"unitDimension": (0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0)}),
    "Species.weighting": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)}
    ),
    "Species.globalCellId": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)}
    ),
    "Species.particleGroups": writers.Recipe(
        shape=(None,),
        fields={
            "numParticles": ("uint64",),
            "rank": ("uint64",),
            "offsetX": ("uint64",),
            "offsetY": ("uint64",),
            "offsetZ": ("uint64",),
        },
    ),
}
