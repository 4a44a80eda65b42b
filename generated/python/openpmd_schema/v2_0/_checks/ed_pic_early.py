# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks that ED-PIC-early 1.0.0 adds under openPMD 2.0.0."""

from collections.abc import Callable

from openpmd_runtime.validation import Checked


def check_mesh(node: Checked) -> None:
    node.require("mesh.fieldSolver.missing", "fieldSolver")
    if node.has("fieldSolver"):
        node.expect_type("mesh.fieldSolver.type", "fieldSolver", "string")
        node.expect_scalar("mesh.fieldSolver.shape", "fieldSolver")
        node.expect_value(
            "mesh.fieldSolver.value",
            "fieldSolver",
            ("Yee", "Karkinnen", "DS", "PSTD", "PSATD", "PSAOTD", "other"),
        )
    node.require("mesh.fieldSolverOrder.missing", "fieldSolverOrder")
    if node.has("fieldSolverOrder"):
        node.expect_type("mesh.fieldSolverOrder.type", "fieldSolverOrder", "floatX")
        node.expect_scalar("mesh.fieldSolverOrder.shape", "fieldSolverOrder")
    node.forbid(
        "mesh.fieldSolverParameters.reserved",
        "fieldSolverParameters",
        "The name is kept for later use.",
    )
    node.require("mesh.fieldSmoothing.missing", "fieldSmoothing")
    if node.has("fieldSmoothing"):
        node.expect_type("mesh.fieldSmoothing.type", "fieldSmoothing", "string")
        node.expect_scalar("mesh.fieldSmoothing.shape", "fieldSmoothing")
    node.forbid(
        "mesh.fieldSmoothingPeriod.reserved",
        "fieldSmoothingPeriod",
        "The name is kept for later use.",
    )
    node.forbid(
        "mesh.fieldSmoothingOrder.reserved",
        "fieldSmoothingOrder",
        "The name is kept for later use.",
    )
    node.forbid(
        "mesh.fieldSmoothingParameters.reserved",
        "fieldSmoothingParameters",
        "The name is kept for later use.",
    )


def check_species(node: Checked) -> None:
    if node.has("particleShape"):
        node.expect_type("species.particleShape.type", "particleShape", "floatX")
        node.expect_scalar("species.particleShape.shape", "particleShape")
    if node.has("currentDeposition"):
        node.expect_type("species.currentDeposition.type", "currentDeposition", "string")
        node.expect_scalar("species.currentDeposition.shape", "currentDeposition")
        node.expect_value(
            "species.currentDeposition.value",
            "currentDeposition",
            ("VillaBune", "Esirkepov", "ZigZag", "other"),
        )
    node.forbid(
        "species.currentDepositionParameters.reserved",
        "currentDepositionParameters",
        "The name is kept for later use.",
    )
    if node.has("currentSmoothing"):
        node.expect_type("species.currentSmoothing.type", "currentSmoothing", "string")
        node.expect_scalar("species.currentSmoothing.shape", "currentSmoothing")
    node.forbid(
        "species.currentSmoothingPeriod.reserved",
        "currentSmoothingPeriod",
        "The name is kept for later use.",
    )
    node.forbid(
        "species.currentSmoothingOrder.reserved",
        "currentSmoothingOrder",
        "The name is kept for later use.",
    )
    node.forbid(
        "species.currentSmoothingParameters.reserved",
        "currentSmoothingParameters",
        "The name is kept for later use.",
    )
    if node.has("particlePush"):
        node.expect_type("species.particlePush.type", "particlePush", "string")
        node.expect_scalar("species.particlePush.shape", "particlePush")
    if node.has("particleInterpolation"):
        node.expect_type("species.particleInterpolation.type", "particleInterpolation", "string")
        node.expect_scalar("species.particleInterpolation.shape", "particleInterpolation")
    if node.has("particleSmoothing"):
        node.expect_type("species.particleSmoothing.type", "particleSmoothing", "string")
        node.expect_scalar("species.particleSmoothing.shape", "particleSmoothing")
    node.forbid(
        "species.particleSmoothingPeriod.reserved",
        "particleSmoothingPeriod",
        "The name is kept for later use.",
    )
    node.forbid(
        "species.particleSmoothingOrder.reserved",
        "particleSmoothingOrder",
        "The name is kept for later use.",
    )
    node.forbid(
        "species.particleSmoothingParameters.reserved",
        "particleSmoothingParameters",
        "The name is kept for later use.",
    )
    attribute_names = node.attribute_names
    if attribute_names is not None and "charge" not in attribute_names:
        node.require_child("species.charge.missing", "charge")
    if attribute_names is not None and "mass" not in attribute_names:
        node.require_child("species.mass.missing", "mass")
    if attribute_names is not None and "weighting" not in attribute_names:
        node.require_child("species.weighting.missing", "weighting")
    if attribute_names is not None and "globalCellId" not in attribute_names:
        node.require_child("species.globalCellId.missing", "globalCellId")


def check_species_particle_groups(node: Checked) -> None:
    node.expect_data_shape("species.particleGroups.shape", (None,))
    node.expect_fields(
        "species.particleGroups.fields",
        {
            "numParticles": ("uint64",),
            "rank": ("uint64",),
            "offsetX": ("uint64",),
            "offsetY": ("uint64",),
            "offsetZ": ("uint64",),
        },
    )


CHECKS: dict[str, Callable[[Checked], None]] = {
    "Mesh": check_mesh,
    "Species": check_species,
    "Species.particleGroups": check_species_particle_groups,
}

EVENTS: dict[str, tuple[str, str]] = {
}

REPLACES: list[str] = []
