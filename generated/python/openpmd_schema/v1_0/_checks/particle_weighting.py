# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks that ParticleWeighting 2.0.0 adds under openPMD 1.0.0."""

from collections.abc import Callable

from openpmd_runtime import ops
from openpmd_runtime.validation import Checked


def check_species_weighting(node: Checked) -> None:
    node.expect_fixed("species.weighting.weightingPower.value", "weightingPower", (1.0,))
    node.expect_fixed("species.weighting.macroWeighted.value", "macroWeighted", (1,))
    node.expect_fixed_on_components("species.weighting.unitSI.value", "unitSI", (1.0,))
    len_species_position_members = ops.length(node.find("Species").part("position").members)
    if (
        len_species_position_members is not None
        and len_species_position_members != 2
        and len_species_position_members != 1
    ):
        node.expect_fixed(
            "species.weighting.unitDimension.value",
            "unitDimension",
            ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),),
            when="position does not have 2 members and position does not have 1 member",
        )
    if len_species_position_members == 2:
        node.expect_fixed(
            "species.weighting.unitDimension.value",
            "unitDimension",
            ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), (-1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)),
            when="position has 2 members",
        )
    if len_species_position_members == 1:
        node.expect_fixed(
            "species.weighting.unitDimension.value",
            "unitDimension",
            ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), (-2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)),
            when="position has 1 member",
        )
    node.expect_layout("species.weighting.layout", "scalar")
    node.expect_data_type("species.weighting.type", "number")


def check_particle_record(node: Checked) -> None:
    node.require("particleRecord.macroWeighted.missing", "macroWeighted")
    if node.has("macroWeighted"):
        node.expect_type("particleRecord.macroWeighted.type", "macroWeighted", "uint32")
        node.expect_scalar("particleRecord.macroWeighted.shape", "macroWeighted")
        node.expect_value("particleRecord.macroWeighted.value", "macroWeighted", (0, 1))
    node.require("particleRecord.weightingPower.missing", "weightingPower")
    if node.has("weightingPower"):
        node.expect_type("particleRecord.weightingPower.type", "weightingPower", "float64")
        node.expect_scalar("particleRecord.weightingPower.shape", "weightingPower")


CHECKS: dict[str, Callable[[Checked], None]] = {
    "Species.weighting": check_species_weighting,
    "ParticleRecord": check_particle_record,
}

EVENTS: dict[str, tuple[str, str]] = {
}

REPLACES: list[str] = []
