# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks that ParticleWeighting 2.0.0 adds under openPMD 1.1.0."""

from collections.abc import Callable

from openpmd_runtime import ops
from openpmd_runtime.validation import Checked


def check_species_weighting(node: Checked) -> None:
    node.expect_fixed("species.weighting.weightingPower.value", "weightingPower", (1.0,))
    node.expect_fixed("species.weighting.macroWeighted.value", "macroWeighted", (1,))
    node.expect_fixed_on_components("species.weighting.unitSI.value", "unitSI", (1.0,))
    is_2_d = ops.known(ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) is not None and ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) <= 2 and ops.known(ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) is not None and ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) <= 1 and ((ops.length(node.find("Species").part("position").members) is not None and ops.length(node.find("Species").part("position").members) == 1) or (ops.item(node.value("unitDimension"), 0) is not None and ops.item(node.value("unitDimension"), 0) == -2)), (ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) is not None and ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) > 1) or (ops.length(node.find("Species").part("position").members) is not None and ops.length(node.find("Species").part("position").members) != 1 and ops.item(node.value("unitDimension"), 0) is not None and ops.item(node.value("unitDimension"), 0) != -2)) is False, (ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) is not None and ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) > 2) or ops.known(ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) is not None and ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) <= 1 and ((ops.length(node.find("Species").part("position").members) is not None and ops.length(node.find("Species").part("position").members) == 1) or (ops.item(node.value("unitDimension"), 0) is not None and ops.item(node.value("unitDimension"), 0) == -2)), (ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) is not None and ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) > 1) or (ops.length(node.find("Species").part("position").members) is not None and ops.length(node.find("Species").part("position").members) != 1 and ops.item(node.value("unitDimension"), 0) is not None and ops.item(node.value("unitDimension"), 0) != -2)) is True)  # noqa: E501
    is_1_d = ops.known(ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) is not None and ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) <= 1 and ((ops.length(node.find("Species").part("position").members) is not None and ops.length(node.find("Species").part("position").members) == 1) or (ops.item(node.value("unitDimension"), 0) is not None and ops.item(node.value("unitDimension"), 0) == -2)), (ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) is not None and ops.length(ops.collect(lambda _part: ops.known(_part.is_constant is False, _part.is_constant is True), lambda _part: _part.name, node.find("Species").part("position").each())) > 1) or (ops.length(node.find("Species").part("position").members) is not None and ops.length(node.find("Species").part("position").members) != 1 and ops.item(node.value("unitDimension"), 0) is not None and ops.item(node.value("unitDimension"), 0) != -2))  # noqa: E501
    if is_2_d is False and is_1_d is False:
        node.expect_fixed(
            "species.weighting.unitDimension.value",
            "unitDimension",
            ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),),
            when="the simulation is not 2-D and the simulation is not 1-D",
        )
    if is_2_d is True:
        node.expect_fixed(
            "species.weighting.unitDimension.value",
            "unitDimension",
            ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), (-1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)),
            when="the simulation is 2-D",
        )
    if is_1_d is True:
        node.expect_fixed(
            "species.weighting.unitDimension.value",
            "unitDimension",
            ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), (-2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)),
            when="the simulation is 1-D",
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
