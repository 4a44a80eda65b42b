# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The writers of ParticleWeighting 2.0.0 under openPMD 1.1.0."""

from typing import Required, TypedDict, Unpack

from openpmd_runtime import writers

from .. import particle_weighting as readers
from . import base


class ParticleRecordAdditions(TypedDict, total=False):
    macro_weighted: Required[readers.ParticleRecordMacroWeighted | bool]
    """Says whether the stored value is that of the whole macroparticle (1) or of one underlying
    particle (0).
    """
    weighting_power: Required[writers.Real]
    """The power of weighting that scales the value of one particle to that of the macroparticle."""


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

    def particles(self, **keywords: Unpack[base.ParticlesKeywords]) -> "ParticlesWriter":  # type: ignore[override, unused-ignore]
        """The particle species of this iteration."""
        return self._child(ParticlesWriter, base.ParticlesKeywords, keywords, "particles")


class ParticlesWriter(base.ParticlesWriter):
    """The group that holds the particle species of an iteration."""

    def add(self, name: str, /, **keywords: Unpack[base.SpeciesKeywords]) -> "SpeciesWriter":  # type: ignore[override, unused-ignore]
        """A set of particles. Entry n of each of its records belongs to particle n."""
        return self._add(SpeciesWriter, base.SpeciesKeywords, keywords, name)


class SpeciesWriter(base.SpeciesWriter):
    """A set of particles. Entry n of each of its records belongs to particle n."""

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

    def add_weighting(  # type: ignore[override, unused-ignore]
        self, data: writers.Values, /, **keywords: Unpack[NamedParticleRecordKeywords]
    ) -> "ParticleRecordWriter":
        """How many real particles each macroparticle stands for."""
        return self._child(
            ParticleRecordWriter, NamedParticleRecordKeywords, keywords, "weighting", data
        )

    def add_momentum(  # type: ignore[override, unused-ignore]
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


class ParticleRecordWriter(base.ParticleRecordWriter):
    """One quantity, given for each particle of a species."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[ParticleRecordAdditions]) -> None:
        """Give an object of another module what ParticleWeighting adds. `view` calls this."""
        self._view(ParticleRecordAdditions, keywords, node)


CreateKeywords = base.SeriesKeywords

RECIPES: dict[str, writers.Recipe] = {
    "Species": writers.Recipe(examples={"weighting": (1000,)}, shown=("weighting",)),
    "Species.id": writers.Recipe(usual={"macroWeighted": 0, "weightingPower": 0.0}),
    "Species.position": writers.Recipe(usual={"macroWeighted": 0, "weightingPower": 0.0}),
    "Species.positionOffset": writers.Recipe(usual={"macroWeighted": 0, "weightingPower": 0.0}),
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
    "ParticleRecord": writers.Recipe(
        keywords={"macro_weighted": "macroWeighted", "weighting_power": "weightingPower"},
        examples={"weightingPower": (0.0, 1.0)},
    ),
}
