# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks that Smilei 1.0.0 adds under openPMD 1.1.0."""

from collections.abc import Callable

from openpmd_runtime.validation import Checked


def check_iteration(node: Checked) -> None:
    if node.has("x_moved"):
        node.expect_type("iteration.x_moved.type", "x_moved", "floatX")
        node.expect_scalar("iteration.x_moved.shape", "x_moved")


def check_iteration_latest_ids(node: Checked) -> None:
    node.expect_data_type("iteration.latest_IDs.type", "uint64")


def check_species(node: Checked) -> None:
    node.recommend_child("species.id.missing", "id")
    node.recommend_child("species.position.missing", "position")


def check_species_momentum(node: Checked) -> None:
    node.expect_layout("species.momentum.layout", "vector")
    node.expect_data_type("species.momentum.type", "number")


def check_species_charge(node: Checked) -> None:
    node.expect_layout("species.charge.layout", "scalar")
    node.expect_data_type("species.charge.type", "number")


def check_species_weight(node: Checked) -> None:
    node.expect_layout("species.weight.layout", "scalar")
    node.expect_data_type("species.weight.type", "number")


CHECKS: dict[str, Callable[[Checked], None]] = {
    "Iteration": check_iteration,
    "Iteration.latest_IDs": check_iteration_latest_ids,
    "Species": check_species,
    "Species.momentum": check_species_momentum,
    "Species.charge": check_species_charge,
    "Species.weight": check_species_weight,
}

EVENTS: dict[str, tuple[str, str]] = {
}

REPLACES: list[str] = ["species.position.missing"]
