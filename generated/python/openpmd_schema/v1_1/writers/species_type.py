# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The writers of SpeciesType 2.0.0 under openPMD 1.1.0."""

from typing import Any, TypedDict, Unpack, overload

from openpmd_runtime import writers

from .. import species_type_grammars
from . import base


class MeshAdditions(TypedDict, total=False):
    species_type: str | species_type_grammars.SpeciesList | None
    """What kinds of particles this record describes."""


class SpeciesAdditions(TypedDict, total=False):
    species_type: str | species_type_grammars.SpeciesList | None
    """What kind of particles these are."""


class ParticleRecordAdditions(TypedDict, total=False):
    species_type: str | species_type_grammars.SpeciesList | None
    """What kinds of particles this record describes."""


class MeshOptions(base.MeshOptions, MeshAdditions, total=False):
    pass


class ParticleRecordOptions(base.ParticleRecordOptions, ParticleRecordAdditions, total=False):
    pass


class MeshKeywords(base.MeshKeywords, MeshAdditions, total=False):
    pass


class SpeciesKeywords(base.SpeciesKeywords, SpeciesAdditions, total=False):
    pass


class ParticleRecordKeywords(base.ParticleRecordKeywords, ParticleRecordAdditions, total=False):
    pass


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


class ParticlesWriter(base.ParticlesWriter):
    """The group that holds the particle species of an iteration."""

    def add(self, name: str, /, **keywords: Unpack[SpeciesKeywords]) -> "SpeciesWriter":  # type: ignore[override, unused-ignore]
        """A set of particles. Entry n of each of its records belongs to particle n."""
        return self._add(SpeciesWriter, SpeciesKeywords, keywords, name)


class MeshWriter(base.MeshWriter):
    """One quantity sampled on a regular grid."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[MeshAdditions]) -> None:
        """Give an object of another module what SpeciesType adds. `view` calls this."""
        self._view(MeshAdditions, keywords, node)


class SpeciesWriter(base.SpeciesWriter):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[SpeciesAdditions]) -> None:
        """Give an object of another module what SpeciesType adds. `view` calls this."""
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


class ParticleRecordWriter(base.ParticleRecordWriter):
    """One quantity, given for each particle of a species."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[ParticleRecordAdditions]) -> None:
        """Give an object of another module what SpeciesType adds. `view` calls this."""
        self._view(ParticleRecordAdditions, keywords, node)


CreateKeywords = base.SeriesKeywords

RECIPES: dict[str, writers.Recipe] = {
    "Record": writers.Recipe(
        keywords={"species_type": "speciesType"},
        examples={"speciesType": ("electron", "electron;proton;#12C")},
    ),
    "Species": writers.Recipe(
        keywords={"species_type": "speciesType"},
        examples={"speciesType": ("electron", "H2O", "#3He", "other:kaon")},
        shown=("speciesType",),
    ),
}
