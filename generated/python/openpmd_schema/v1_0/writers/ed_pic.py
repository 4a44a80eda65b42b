# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The writers of ED-PIC 1.0.0 under openPMD 1.0.0."""

from collections.abc import Sequence
from typing import Any, Required, TypedDict, Unpack, overload

from openpmd_runtime import writers

from .. import ed_pic as readers
from . import base


class MeshesAdditions(TypedDict, total=False):
    field_solver: Required[readers.MeshesFieldSolver]
    """The scheme that advances the fields."""
    field_solver_parameters: str | None
    """Details and settings of the solver. Required if fieldSolver is "other" or "GPSTD"."""
    field_boundary: Required[Sequence[readers.MeshesFieldBoundary]]
    """What the fields do at the lower and then the upper end of each axis, in the order of
    axisLabels.
    """
    field_boundary_parameters: writers.Texts | None
    """Details and settings for each entry of fieldBoundary. Required if fieldBoundary contains
    "other".
    """
    particle_boundary: Required[Sequence[readers.MeshesParticleBoundary]]
    """What particles of all species do at the lower and then the upper end of each axis, in the
    order of axisLabels.
    """
    particle_boundary_parameters: writers.Texts | None
    """Details and settings for each entry of particleBoundary. Required if particleBoundary
    contains "other".
    """
    current_smoothing: Required[readers.MeshesCurrentSmoothing]
    """The filter applied to the current once it is deposited."""
    current_smoothing_parameters: str | None
    """Settings of the filter, separated by semicolons. Required if currentSmoothing is not "none".
    """
    charge_correction: Required[readers.MeshesChargeCorrection]
    """How the fields are corrected so that charge is conserved."""
    charge_correction_parameters: str | None
    """Settings of the correction. Required if chargeCorrection is not "none"."""


class MeshAdditions(TypedDict, total=False):
    field_smoothing: Required[readers.MeshFieldSmoothing]
    """The filter applied to the electric and magnetic fields."""
    field_smoothing_parameters: str | None
    """Settings of the filter, separated by semicolons. Required if fieldSmoothing is not "none"."""


class SpeciesAdditions(TypedDict, total=False):
    particle_shape: Required[writers.Real]
    """The order of the function that spreads a particle over the grid: 0 is nearest grid point
    (NGP), 1 is CIC, 2 is TSC and 3 is PQS. It need not be a whole number.
    """
    current_deposition: Required[readers.SpeciesCurrentDeposition]
    """How the motion of the particles becomes a current on the grid."""
    current_deposition_parameters: str | None
    """Settings of the deposition scheme. Their form is not defined yet."""
    particle_push: Required[readers.SpeciesParticlePush]
    """The scheme that advances the particles."""
    particle_interpolation: Required[readers.SpeciesParticleInterpolation]
    """How the fields are gathered from the staggered grid at each particle. Section 2.4 of the
    reference sets out the schemes.
    """
    particle_smoothing: Required[readers.SpeciesParticleSmoothing]
    """The filter applied to a copy of the fields before the particles gather them."""
    particle_smoothing_parameters: str | None
    """Settings of the filter, separated by semicolons. Required if particleSmoothing is not "none".
    """


class ParticleRecordAdditions(TypedDict, total=False):
    macro_weighted: Required[readers.ParticleRecordMacroWeighted | bool]
    """Says whether the stored value is that of the whole macroparticle (1) or of one underlying
    particle (0).
    """
    weighting_power: Required[writers.Real]
    """The power of weighting that scales the value of one particle to that of the macroparticle."""


class MeshOptions(base.MeshOptions, MeshAdditions, total=False):
    pass


class MeshesKeywords(MeshesAdditions, base.MeshesKeywords, total=False):
    pass


class MeshKeywords(MeshOptions, total=False):
    unit_dimension: writers.Reals | None
    """The powers of length, mass, time, current, temperature, amount of substance and luminous
    intensity in the SI unit of the record. `unit` or `like` can give it instead.
    """


class SpeciesKeywords(SpeciesAdditions, base.SpeciesKeywords, total=False):
    pass


class ParticleRecordKeywords(base.ParticleRecordKeywords, ParticleRecordAdditions, total=False):
    pass


class NamedParticleRecordKeywords(base.ParticleRecordKeywords, total=False):
    macro_weighted: readers.ParticleRecordMacroWeighted | bool | None
    """Says whether the stored value is that of the whole macroparticle (1) or of one underlying
    particle (0). Filled in unless given.
    """
    weighting_power: writers.Real | None
    """The power of weighting that scales the value of one particle to that of the macroparticle.
    Filled in unless given.
    """


class NamedParticleRecordKeywords2(base.ParticleRecordKeywords, total=False):
    macro_weighted: Required[readers.ParticleRecordMacroWeighted | bool]
    """Says whether the stored value is that of the whole macroparticle (1) or of one underlying
    particle (0).
    """
    weighting_power: writers.Real | None
    """The power of weighting that scales the value of one particle to that of the macroparticle.
    Filled in unless given.
    """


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

    def meshes(self, **keywords: Unpack[MeshesKeywords]) -> "MeshesWriter":  # type: ignore[override, unused-ignore]
        """The meshes of this iteration."""
        return self._child(MeshesWriter, MeshesKeywords, keywords, "meshes")

    def particles(self, **keywords: Unpack[base.ParticlesKeywords]) -> "ParticlesWriter":  # type: ignore[override, unused-ignore]
        """The particle species of this iteration."""
        return self._child(ParticlesWriter, base.ParticlesKeywords, keywords, "particles")


class MeshesWriter(base.MeshesWriter):
    """The group that holds the meshes of an iteration."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[MeshesAdditions]) -> None:
        """Give an object of another module what ED-PIC adds. `view` calls this."""
        self._view(MeshesAdditions, keywords, node)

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
        """The electric field that acts on the particles."""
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
        """The magnetic field that acts on the particles."""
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
        """Current density."""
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
        """Particles per volume, area or length."""
        return self._child(MeshWriter, MeshKeywords, keywords, "density", data)

    @overload
    def add_charge_density(
        self, data: writers.Data, /, **keywords: Unpack[MeshKeywords]
    ) -> "MeshWriter": ...

    @overload
    def add_charge_density(
        self, data: writers.Data, /, *, like: writers.Like, **keywords: object
    ) -> "MeshWriter": ...

    @overload
    def add_charge_density(self, data: writers.Labelled, /, **keywords: object) -> "MeshWriter": ...

    def add_charge_density(self, data: Any, /, **keywords: Any) -> "MeshWriter":
        """Charge per volume, area or length."""
        return self._child(MeshWriter, MeshKeywords, keywords, "chargeDensity", data)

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
        """The kinetic energy that the particles give to each cell, by their weights."""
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
        """particleEnergy over density."""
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
        """How many particles have their position in each cell, whatever their shape."""
        return self._child(MeshWriter, MeshKeywords, keywords, "particleCounter", data)


class ParticlesWriter(base.ParticlesWriter):
    """The group that holds the particle species of an iteration."""

    def add(self, name: str, /, **keywords: Unpack[SpeciesKeywords]) -> "SpeciesWriter":  # type: ignore[override, unused-ignore]
        """A set of particles. Entry n of each of its records belongs to particle n."""
        return self._add(SpeciesWriter, SpeciesKeywords, keywords, name)


class MeshWriter(base.MeshWriter):
    """One quantity sampled on a regular grid."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[MeshAdditions]) -> None:
        """Give an object of another module what ED-PIC adds. `view` calls this."""
        self._view(MeshAdditions, keywords, node)


class SpeciesWriter(base.SpeciesWriter):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[SpeciesAdditions]) -> None:
        """Give an object of another module what ED-PIC adds. `view` calls this."""
        self._view(SpeciesAdditions, keywords, node)

    def add(  # type: ignore[override, unused-ignore]
        self, name: str, data: writers.Data, /, **keywords: Unpack[ParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """One quantity, given for each particle of a species."""
        return self._add(ParticleRecordWriter, ParticleRecordKeywords, keywords, name, data)

    def add_id(  # type: ignore[override, unused-ignore]
        self, data: writers.Values, /, **keywords: Unpack[NamedParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """A number that stays with one particle. No other particle of any species has it, even
        after this one has left.
        """
        return self._child(ParticleRecordWriter, NamedParticleRecordKeywords, keywords, "id", data)

    def add_position(  # type: ignore[override, unused-ignore]
        self, data: writers.Components, /, **keywords: Unpack[NamedParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """Where each particle is, measured from positionOffset. It has a component for each axis.
        """
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords, keywords, "position", data
        )

    def add_position_offset(  # type: ignore[override, unused-ignore]
        self, data: writers.Components, /, **keywords: Unpack[NamedParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """What to add to position, after each is turned into SI. Splitting the two keeps precision;
        the offset is often constant.
        """
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords, keywords, "positionOffset", data
        )

    def add_charge(  # type: ignore[override, unused-ignore]
        self, data: writers.Values, /, **keywords: Unpack[NamedParticleRecordKeywords2]
    ) -> "ParticleRecordWriter":
        """Electric charge."""
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords2, keywords, "charge", data
        )

    def add_mass(  # type: ignore[override, unused-ignore]
        self, data: writers.Values, /, **keywords: Unpack[NamedParticleRecordKeywords2]
    ) -> "ParticleRecordWriter":
        """Rest mass."""
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords2, keywords, "mass", data
        )

    def add_weighting(  # type: ignore[override, unused-ignore]
        self, data: writers.Values, /, **keywords: Unpack[NamedParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """How many real particles each macroparticle stands for."""
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords, keywords, "weighting", data
        )

    def add_momentum(  # type: ignore[override, unused-ignore]
        self, data: writers.Components, /, **keywords: Unpack[NamedParticleRecordKeywords2]
    ) -> "ParticleRecordWriter":
        """The momentum with which the particle is pushed."""
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords2, keywords, "momentum", data
        )

    def add_bound_electrons(
        self, data: writers.Values, /, **keywords: Unpack[NamedParticleRecordKeywords2]
    ) -> "ParticleRecordWriter":
        """How many electrons are bound to the atom or ion."""
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords2, keywords, "boundElectrons", data
        )

    def add_proton_number(
        self, data: writers.Values, /, **keywords: Unpack[NamedParticleRecordKeywords2]
    ) -> "ParticleRecordWriter":
        """How many protons the nucleus has (Z)."""
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords2, keywords, "protonNumber", data
        )

    def add_neutron_number(
        self, data: writers.Values, /, **keywords: Unpack[NamedParticleRecordKeywords2]
    ) -> "ParticleRecordWriter":
        """How many neutrons the nucleus has (A - Z)."""
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords2, keywords, "neutronNumber", data
        )


class ParticleRecordWriter(base.ParticleRecordWriter):
    """One quantity, given for each particle of a species."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[ParticleRecordAdditions]) -> None:
        """Give an object of another module what ED-PIC adds. `view` calls this."""
        self._view(ParticleRecordAdditions, keywords, node)


CreateKeywords = base.SeriesKeywords

RECIPES: dict[str, writers.Recipe] = {
    "Meshes": writers.Recipe(
        keywords={
            "field_solver": "fieldSolver",
            "field_solver_parameters": "fieldSolverParameters",
            "field_boundary": "fieldBoundary",
            "field_boundary_parameters": "fieldBoundaryParameters",
            "particle_boundary": "particleBoundary",
            "particle_boundary_parameters": "particleBoundaryParameters",
            "current_smoothing": "currentSmoothing",
            "current_smoothing_parameters": "currentSmoothingParameters",
            "charge_correction": "chargeCorrection",
            "charge_correction_parameters": "chargeCorrectionParameters",
        },
        examples={
            "fieldSolverParameters": ("order=4",),
            "fieldBoundaryParameters": (("PML", "PML", "PML", "PML"),),
            "particleBoundaryParameters": (("none", "none", "thermal, T=1keV", "thermal, T=1keV"),),
            "currentSmoothingParameters": ("period=10;numPasses=4;compensator=true",),
            "chargeCorrectionParameters": ("period=100",),
            "E": (3000000000.0, 0, 0),
            "B": (0, 10.0, 0),
        },
        shown=("E", "B"),
    ),
    "Meshes.E": writers.Recipe(
        fixed={"unitDimension": (1.0, 1.0, -3.0, -1.0, 0.0, 0.0, 0.0)}, types=("number",)
    ),
    "Meshes.B": writers.Recipe(
        fixed={"unitDimension": (0.0, 1.0, -2.0, -1.0, 0.0, 0.0, 0.0)}, types=("number",)
    ),
    "Meshes.J": writers.Recipe(usual={"unitDimension": (-2.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0)}),
    "Mesh": writers.Recipe(
        keywords={
            "field_smoothing": "fieldSmoothing",
            "field_smoothing_parameters": "fieldSmoothingParameters",
        },
        examples={"fieldSmoothingParameters": ("period=10;numPasses=4;compensator=true",)},
    ),
    "Species": writers.Recipe(
        keywords={
            "particle_shape": "particleShape",
            "current_deposition": "currentDeposition",
            "current_deposition_parameters": "currentDepositionParameters",
            "particle_push": "particlePush",
            "particle_interpolation": "particleInterpolation",
            "particle_smoothing": "particleSmoothing",
            "particle_smoothing_parameters": "particleSmoothingParameters",
        },
        examples={
            "particleShape": (1.0, 3.0),
            "currentDepositionParameters": ("order=1",),
            "particleSmoothingParameters": ("period=1;numPasses=2;compensator=false",),
            "id": (1,),
            "charge": (-1.602176634e-19,),
            "mass": (9.1093837e-31,),
            "weighting": (1000,),
            "momentum": (0, 0, 1.1e-23),
        },
        shown=("currentDepositionParameters", "id", "charge", "mass", "weighting", "momentum"),
    ),
    "Species.id": writers.Recipe(usual={"macroWeighted": 0, "weightingPower": 0.0}),
    "Species.position": writers.Recipe(
        usual={"macroWeighted": 0},
        fixed={"weightingPower": 0.0, "unitDimension": (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
    ),
    "Species.positionOffset": writers.Recipe(
        usual={"macroWeighted": 0},
        fixed={"weightingPower": 0.0, "unitDimension": (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
    ),
    "Species.charge": writers.Recipe(
        fixed={"weightingPower": 1.0, "unitDimension": (0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="scalar",
    ),
    "Species.mass": writers.Recipe(
        fixed={"weightingPower": 1.0, "unitDimension": (0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="scalar",
    ),
    "Species.weighting": writers.Recipe(
        fixed={
            "weightingPower": 1.0,
            "macroWeighted": 1,
            "unitSI": 1.0,
            "unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),
        },
        types=("number",),
        layout="scalar",
    ),
    "Species.momentum": writers.Recipe(
        fixed={"weightingPower": 1.0, "unitDimension": (1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="vector",
    ),
    "Species.boundElectrons": writers.Recipe(
        fixed={"weightingPower": 1.0, "unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="scalar",
    ),
    "Species.protonNumber": writers.Recipe(
        fixed={"weightingPower": 1.0, "unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="scalar",
    ),
    "Species.neutronNumber": writers.Recipe(
        fixed={"weightingPower": 1.0, "unitDimension": (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="scalar",
    ),
    "ParticleRecord": writers.Recipe(
        keywords={"macro_weighted": "macroWeighted", "weighting_power": "weightingPower"},
        examples={"weightingPower": (0.0, 1.0)},
    ),
}
