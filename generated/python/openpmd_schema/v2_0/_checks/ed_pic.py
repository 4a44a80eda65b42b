# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks that ED-PIC 2.0.0 adds under openPMD 2.0.0."""

from collections.abc import Callable

from openpmd_runtime import ops
from openpmd_runtime.validation import Checked


def check_meshes(node: Checked) -> None:
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 0:
        node.require("meshes.fieldSolver.missing", "fieldSolver", when="the group holds a mesh")
    if node.has("fieldSolver"):
        node.expect_type("meshes.fieldSolver.type", "fieldSolver", "string")
        node.expect_scalar("meshes.fieldSolver.shape", "fieldSolver")
        node.expect_value(
            "meshes.fieldSolver.value",
            "fieldSolver",
            ("Yee", "CK", "Lehe", "DS", "PSTD", "PSATD", "GPSTD", "other", "none"),
        )
    field_solver = node.value("fieldSolver")
    if field_solver is not None and field_solver in ("other", "GPSTD"):
        node.require(
            "meshes.fieldSolverParameters.missing",
            "fieldSolverParameters",
            when='fieldSolver is "other" or "GPSTD"',
        )
    if node.has("fieldSolverParameters"):
        node.expect_type("meshes.fieldSolverParameters.type", "fieldSolverParameters", "string")
        node.expect_scalar("meshes.fieldSolverParameters.shape", "fieldSolverParameters")
    if len_members is not None and len_members != 0:
        node.require("meshes.fieldBoundary.missing", "fieldBoundary", when="the group holds a mesh")
    n = ops.any_of(ops.length(other.value("axisLabels")) for other in node.every("Mesh"))
    if node.has("fieldBoundary"):
        node.expect_type("meshes.fieldBoundary.type", "fieldBoundary", "string")
        node.expect_shape(
            "meshes.fieldBoundary.shape",
            "fieldBoundary",
            (ops.times(2, n),),
            "2 * N, where N is the number of axes of a mesh of the iteration",
        )
        node.expect_value(
            "meshes.fieldBoundary.value",
            "fieldBoundary",
            ("periodic", "open", "reflecting", "other"),
        )
    field_boundary = node.value("fieldBoundary")
    if field_boundary is not None and "other" in field_boundary:
        node.require(
            "meshes.fieldBoundaryParameters.missing",
            "fieldBoundaryParameters",
            when='fieldBoundary contains "other"',
        )
    if node.has("fieldBoundaryParameters"):
        node.expect_type("meshes.fieldBoundaryParameters.type", "fieldBoundaryParameters", "string")
        node.expect_shape(
            "meshes.fieldBoundaryParameters.shape",
            "fieldBoundaryParameters",
            (ops.times(2, n),),
            "2 * N, where N is the number of axes of a mesh of the iteration",
        )
    node.forbid(
        "meshes.particleBoundary.removed", "particleBoundary", "It now belongs on each species."
    )
    node.forbid(
        "meshes.particleBoundaryParameters.removed",
        "particleBoundaryParameters",
        "It now belongs on each species.",
    )
    if len_members is not None and len_members != 0:
        node.require(
            "meshes.currentSmoothing.missing", "currentSmoothing", when="the group holds a mesh"
        )
    if node.has("currentSmoothing"):
        node.expect_type("meshes.currentSmoothing.type", "currentSmoothing", "string")
        node.expect_scalar("meshes.currentSmoothing.shape", "currentSmoothing")
        node.expect_value(
            "meshes.currentSmoothing.value", "currentSmoothing", ("Binomial", "other", "none")
        )
    current_smoothing = node.value("currentSmoothing")
    if current_smoothing is not None and current_smoothing != "none":
        node.require(
            "meshes.currentSmoothingParameters.missing",
            "currentSmoothingParameters",
            when='currentSmoothing is not "none"',
        )
    if node.has("currentSmoothingParameters"):
        node.expect_type(
            "meshes.currentSmoothingParameters.type", "currentSmoothingParameters", "string"
        )
        node.expect_scalar("meshes.currentSmoothingParameters.shape", "currentSmoothingParameters")
    if len_members is not None and len_members != 0:
        node.require(
            "meshes.chargeCorrection.missing", "chargeCorrection", when="the group holds a mesh"
        )
    if node.has("chargeCorrection"):
        node.expect_type("meshes.chargeCorrection.type", "chargeCorrection", "string")
        node.expect_scalar("meshes.chargeCorrection.shape", "chargeCorrection")
        node.expect_value(
            "meshes.chargeCorrection.value",
            "chargeCorrection",
            ("Marder", "Langdon", "Boris", "hyperbolic", "spectral", "other", "none"),
        )
    charge_correction = node.value("chargeCorrection")
    if charge_correction is not None and charge_correction != "none":
        node.require(
            "meshes.chargeCorrectionParameters.missing",
            "chargeCorrectionParameters",
            when='chargeCorrection is not "none"',
        )
    if node.has("chargeCorrectionParameters"):
        node.expect_type(
            "meshes.chargeCorrectionParameters.type", "chargeCorrectionParameters", "string"
        )
        node.expect_scalar("meshes.chargeCorrectionParameters.shape", "chargeCorrectionParameters")
    current_smoothing_parameters = node.value("currentSmoothingParameters")
    if (
        current_smoothing_parameters is not None
        and ops.matches(current_smoothing_parameters, "(.*;)? *(direction|stride) *=.*")
    ):
        node.fail(
            "meshes.currentSmoothingParameters.reserved",
            "warning",
            (
                "currentSmoothingParameters does not use the settings direction and "
                "stride, which are reserved."
            ),
            {"currentSmoothingParameters": current_smoothing_parameters},
        )


def check_meshes_e(node: Checked) -> None:
    node.expect_fixed(
        "meshes.E.unitDimension.value", "unitDimension", ((1.0, 1.0, -3.0, -1.0, 0.0, 0.0, 0.0),)
    )
    node.expect_data_type("meshes.E.type", "number")


def check_meshes_b(node: Checked) -> None:
    node.expect_fixed(
        "meshes.B.unitDimension.value", "unitDimension", ((0.0, 1.0, -2.0, -1.0, 0.0, 0.0, 0.0),)
    )
    node.expect_data_type("meshes.B.type", "number")


def check_mesh(node: Checked) -> None:
    node.require("mesh.fieldSmoothing.missing", "fieldSmoothing")
    if node.has("fieldSmoothing"):
        node.expect_type("mesh.fieldSmoothing.type", "fieldSmoothing", "string")
        node.expect_scalar("mesh.fieldSmoothing.shape", "fieldSmoothing")
        node.expect_value(
            "mesh.fieldSmoothing.value", "fieldSmoothing", ("Binomial", "other", "none")
        )
    field_smoothing = node.value("fieldSmoothing")
    if field_smoothing is not None and field_smoothing != "none":
        node.require(
            "mesh.fieldSmoothingParameters.missing",
            "fieldSmoothingParameters",
            when='fieldSmoothing is not "none"',
        )
    if node.has("fieldSmoothingParameters"):
        node.expect_type("mesh.fieldSmoothingParameters.type", "fieldSmoothingParameters", "string")
        node.expect_scalar("mesh.fieldSmoothingParameters.shape", "fieldSmoothingParameters")


def check_species(node: Checked) -> None:
    node.require("species.particleShape.missing", "particleShape")
    if node.has("particleShape"):
        node.expect_type("species.particleShape.type", "particleShape", "floatX")
        node.expect_scalar("species.particleShape.shape", "particleShape")
        node.expect_range("species.particleShape.range", "particleShape", min=0)
    node.require("species.currentDeposition.missing", "currentDeposition")
    if node.has("currentDeposition"):
        node.expect_type("species.currentDeposition.type", "currentDeposition", "string")
        node.expect_scalar("species.currentDeposition.shape", "currentDeposition")
        node.expect_value(
            "species.currentDeposition.value",
            "currentDeposition",
            (
                "VillaBune",
                "Esirkepov",
                "ZigZag",
                "directBoris",
                "directMorseNielson",
                "other",
                "none",
            ),
        )
    if node.has("currentDepositionParameters"):
        node.expect_type(
            "species.currentDepositionParameters.type", "currentDepositionParameters", "string"
        )
        node.expect_scalar(
            "species.currentDepositionParameters.shape", "currentDepositionParameters"
        )
    node.require("species.particlePush.missing", "particlePush")
    if node.has("particlePush"):
        node.expect_type("species.particlePush.type", "particlePush", "string")
        node.expect_scalar("species.particlePush.shape", "particlePush")
        node.expect_value(
            "species.particlePush.value",
            "particlePush",
            ("Boris", "Vay", "other", "free-streaming", "LLRK4", "none"),
        )
    node.require("species.particleInterpolation.missing", "particleInterpolation")
    if node.has("particleInterpolation"):
        node.expect_type("species.particleInterpolation.type", "particleInterpolation", "string")
        node.expect_scalar("species.particleInterpolation.shape", "particleInterpolation")
        node.expect_value(
            "species.particleInterpolation.value",
            "particleInterpolation",
            ("uniform", "energyConserving", "momentumConserving", "other"),
        )
    node.require("species.particleSmoothing.missing", "particleSmoothing")
    if node.has("particleSmoothing"):
        node.expect_type("species.particleSmoothing.type", "particleSmoothing", "string")
        node.expect_scalar("species.particleSmoothing.shape", "particleSmoothing")
        node.expect_value(
            "species.particleSmoothing.value", "particleSmoothing", ("Binomial", "other", "none")
        )
    particle_smoothing = node.value("particleSmoothing")
    if particle_smoothing is not None and particle_smoothing != "none":
        node.require(
            "species.particleSmoothingParameters.missing",
            "particleSmoothingParameters",
            when='particleSmoothing is not "none"',
        )
    if node.has("particleSmoothingParameters"):
        node.expect_type(
            "species.particleSmoothingParameters.type", "particleSmoothingParameters", "string"
        )
        node.expect_scalar(
            "species.particleSmoothingParameters.shape", "particleSmoothingParameters"
        )
    if not node.find("Meshes").has("particleBoundary"):
        node.require(
            "species.particleBoundary.missing",
            "particleBoundary",
            when="particleBoundary is absent from the Meshes",
        )
    n = ops.any_of(ops.length(other.value("axisLabels")) for other in node.every("Mesh"))
    if node.has("particleBoundary"):
        node.expect_type("species.particleBoundary.type", "particleBoundary", "string")
        node.expect_shape(
            "species.particleBoundary.shape",
            "particleBoundary",
            (ops.times(2, n),),
            "2 * N, where N is the number of axes of a mesh of the iteration",
        )
        node.expect_value(
            "species.particleBoundary.value",
            "particleBoundary",
            ("periodic", "absorbing", "reflecting", "reinjecting", "other"),
        )
    particle_boundary = node.value("particleBoundary")
    if particle_boundary is not None and "other" in particle_boundary:
        node.require(
            "species.particleBoundaryParameters.missing",
            "particleBoundaryParameters",
            when='particleBoundary contains "other"',
        )
    if node.has("particleBoundaryParameters"):
        node.expect_type(
            "species.particleBoundaryParameters.type", "particleBoundaryParameters", "string"
        )
        node.expect_shape(
            "species.particleBoundaryParameters.shape",
            "particleBoundaryParameters",
            (ops.times(2, n),),
            "2 * N, where N is the number of axes of a mesh of the iteration",
        )
    particle_push = node.value("particlePush")
    if (not node.has("particlePush") or (particle_push is not None and particle_push != "none")):
        node.recommend_child("species.weighting.missing", "weighting")
        node.recommend_child("species.charge.missing", "charge")
        node.recommend_child("species.mass.missing", "mass")
        node.recommend_child("species.momentum.missing", "momentum")
    particle_smoothing_parameters = node.value("particleSmoothingParameters")
    if (
        particle_smoothing_parameters is not None
        and ops.matches(particle_smoothing_parameters, "(.*;)? *(direction|stride) *=.*")
    ):
        node.fail(
            "species.particleSmoothingParameters.reserved",
            "warning",
            (
                "particleSmoothingParameters does not use the settings direction and "
                "stride, which are reserved."
            ),
            {"particleSmoothingParameters": particle_smoothing_parameters},
        )
    node.run("species.position.cell", "error", "positions_lie_in_cells", deep=True)


def check_species_position(node: Checked) -> None:
    node.expect_fixed("species.position.weightingPower.value", "weightingPower", (0.0,))
    node.expect_fixed(
        "species.position.unitDimension.value",
        "unitDimension",
        ((1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),),
    )


def check_species_position_offset(node: Checked) -> None:
    node.expect_fixed("species.positionOffset.weightingPower.value", "weightingPower", (0.0,))
    node.expect_fixed(
        "species.positionOffset.unitDimension.value",
        "unitDimension",
        ((1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),),
    )


def check_species_charge(node: Checked) -> None:
    node.expect_fixed("species.charge.weightingPower.value", "weightingPower", (1.0,))
    node.expect_fixed(
        "species.charge.unitDimension.value",
        "unitDimension",
        ((0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0),),
    )
    node.expect_layout("species.charge.layout", "scalar")
    node.expect_data_type("species.charge.type", "number")


def check_species_mass(node: Checked) -> None:
    node.expect_fixed("species.mass.weightingPower.value", "weightingPower", (1.0,))
    node.expect_fixed(
        "species.mass.unitDimension.value", "unitDimension", ((0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0),)
    )
    node.expect_layout("species.mass.layout", "scalar")
    node.expect_data_type("species.mass.type", "number")


def check_species_momentum(node: Checked) -> None:
    node.expect_fixed("species.momentum.weightingPower.value", "weightingPower", (1.0,))
    node.expect_fixed(
        "species.momentum.unitDimension.value",
        "unitDimension",
        ((1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0),),
    )
    node.expect_layout("species.momentum.layout", "vector")
    node.expect_data_type("species.momentum.type", "number")


def check_species_bound_electrons(node: Checked) -> None:
    node.expect_fixed("species.boundElectrons.weightingPower.value", "weightingPower", (1.0,))
    node.expect_fixed(
        "species.boundElectrons.unitDimension.value",
        "unitDimension",
        ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),),
    )
    node.expect_layout("species.boundElectrons.layout", "scalar")
    node.expect_data_type("species.boundElectrons.type", "number")


def check_species_proton_number(node: Checked) -> None:
    node.expect_fixed("species.protonNumber.weightingPower.value", "weightingPower", (1.0,))
    node.expect_fixed(
        "species.protonNumber.unitDimension.value",
        "unitDimension",
        ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),),
    )
    node.expect_layout("species.protonNumber.layout", "scalar")
    node.expect_data_type("species.protonNumber.type", "number")


def check_species_neutron_number(node: Checked) -> None:
    node.expect_fixed("species.neutronNumber.weightingPower.value", "weightingPower", (1.0,))
    node.expect_fixed(
        "species.neutronNumber.unitDimension.value",
        "unitDimension",
        ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),),
    )
    node.expect_layout("species.neutronNumber.layout", "scalar")
    node.expect_data_type("species.neutronNumber.type", "number")


def check_particle_patches(node: Checked) -> None:
    node.run("particlePatches.contain", "error", "patches_contain_cells", deep=True)


CHECKS: dict[str, Callable[[Checked], None]] = {
    "Meshes": check_meshes,
    "Meshes.E": check_meshes_e,
    "Meshes.B": check_meshes_b,
    "Mesh": check_mesh,
    "Species": check_species,
    "Species.position": check_species_position,
    "Species.positionOffset": check_species_position_offset,
    "Species.charge": check_species_charge,
    "Species.mass": check_species_mass,
    "Species.momentum": check_species_momentum,
    "Species.boundElectrons": check_species_bound_electrons,
    "Species.protonNumber": check_species_proton_number,
    "Species.neutronNumber": check_species_neutron_number,
    "ParticlePatches": check_particle_patches,
}

EVENTS: dict[str, tuple[str, str]] = {
}

REPLACES: list[str] = ["species.positionOffset.unitDimension.agrees", "particlePatches.contain"]
