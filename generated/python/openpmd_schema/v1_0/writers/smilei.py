# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The writers of Smilei 1.0.0 under openPMD 1.0.0."""

from typing import TypedDict, Unpack

from openpmd_runtime import writers

from . import base


class IterationAdditions(TypedDict, total=False):
    x_moved: writers.Real | None
    """How far the moving window has travelled along x, in the units of the grid. The positions of
    particles include it, and gridGlobalOffset does not.
    """


class IterationKeywords(base.IterationKeywords, IterationAdditions, total=False):
    pass


class DataKeywords(writers.RecordKeywords, total=False):
    comment: str | None
    """Free text for human readers."""


class SeriesWriter(base.SeriesWriter):
    """The root group of each file. It tells a reader where everything else is."""

    def add_iteration(  # type: ignore[override, unused-ignore]
        self, number: writers.Whole, /, **keywords: Unpack[IterationKeywords]
    ) -> "IterationWriter":
        """The state at one step of a simulation, or one measurement. Use it in a `with` block, at
        whose end it is committed.
        """
        return self._begin(
            IterationWriter, IterationKeywords, keywords, "iterations", number=number
        )


class IterationWriter(base.IterationWriter):
    """The state at one step of a simulation, or one measurement."""

    def __init__(self, node: writers.Group, /, **keywords: Unpack[IterationAdditions]) -> None:
        """Give an object of another module what Smilei adds. `view` calls this."""
        self._view(IterationAdditions, keywords, node)

    def particles(self, **keywords: Unpack[base.ParticlesKeywords]) -> "ParticlesWriter":  # type: ignore[override, unused-ignore]
        """The particle species of this iteration."""
        return self._child(ParticlesWriter, base.ParticlesKeywords, keywords, "particles")

    def add_latest_ids(
        self, data: writers.Values, /, **keywords: Unpack[DataKeywords]
    ) -> "DataWriter":
        """The last id that each process has handed out."""
        return self._child(DataWriter, DataKeywords, keywords, "latest_IDs", data)


class ParticlesWriter(base.ParticlesWriter):
    """The group that holds the particle species of an iteration."""

    def add(self, name: str, /, **keywords: Unpack[base.SpeciesKeywords]) -> "SpeciesWriter":  # type: ignore[override, unused-ignore]
        """A set of particles. Entry n of each of its records belongs to particle n."""
        return self._add(SpeciesWriter, base.SpeciesKeywords, keywords, name)


class DataWriter(writers.Component):
    """An array. It is stored as a dataset or, if all its elements are equal, as a constant: an
    empty group with the attributes value and shape.
    """

    _node = "Data"


class SpeciesWriter(base.SpeciesWriter):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    def add_momentum(  # type: ignore[override, unused-ignore]
        self, data: writers.Components, /, **keywords: Unpack[base.ParticleRecordKeywords]
    ) -> "base.ParticleRecordWriter":
        """The momentum of each particle."""
        return self._child(
            base.ParticleRecordWriter, base.ParticleRecordKeywords, keywords, "momentum", data
        )

    def add_charge(  # type: ignore[override, unused-ignore]
        self, data: writers.Values, /, **keywords: Unpack[base.ParticleRecordKeywords]
    ) -> "base.ParticleRecordWriter":
        """The charge of each particle."""
        return self._child(
            base.ParticleRecordWriter, base.ParticleRecordKeywords, keywords, "charge", data
        )

    def add_weight(
        self, data: writers.Values, /, **keywords: Unpack[base.ParticleRecordKeywords]
    ) -> "base.ParticleRecordWriter":
        """The statistical weight of each macroparticle."""
        return self._child(
            base.ParticleRecordWriter, base.ParticleRecordKeywords, keywords, "weight", data
        )


CreateKeywords = base.SeriesKeywords

RECIPES: dict[str, writers.Recipe] = {
    "Series": writers.Recipe(usual={"software": "Smilei"}),
    "Iteration": writers.Recipe(
        keywords={"x_moved": "x_moved"}, examples={"x_moved": (0.0,)}, shown=("x_moved",)
    ),
    "Iteration.latest_IDs": writers.Recipe(types=("uint64",)),
    "Species": writers.Recipe(
        examples={"momentum": (0, 0, 1.1e-23), "charge": (-1.602176634e-19,), "weight": (1000,)},
        shown=("id", "position", "momentum", "charge", "weight"),
    ),
    "Species.momentum": writers.Recipe(
        usual={"unitDimension": (1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="vector",
    ),
    "Species.charge": writers.Recipe(
        usual={"unitDimension": (0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0)},
        types=("number",),
        layout="scalar",
    ),
    "Species.weight": writers.Recipe(types=("number",), layout="scalar"),
}
