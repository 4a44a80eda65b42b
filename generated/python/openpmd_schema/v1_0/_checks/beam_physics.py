# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks that BeamPhysics 2.0.0 adds under openPMD 1.0.0."""

from collections.abc import Callable

from openpmd_runtime import ops
from openpmd_runtime.validation import Checked


def check_series(node: Checked) -> None:
    if node.has("fileType"):
        node.expect_type("series.fileType.type", "fileType", "string")
        node.expect_scalar("series.fileType.shape", "fileType")
    node.expect_fixed("series.fileType.value", "fileType", ("openPMD",))
    if node.has("latticeName"):
        node.expect_type("series.latticeName.type", "latticeName", "string")
        node.expect_scalar("series.latticeName.shape", "latticeName")
    if node.has("latticeFile"):
        node.expect_type("series.latticeFile.type", "latticeFile", "string")
        node.expect_scalar("series.latticeFile.shape", "latticeFile")
    if node.has("externalFieldPath"):
        node.expect_type("series.externalFieldPath.type", "externalFieldPath", "string")
        node.expect_scalar("series.externalFieldPath.shape", "externalFieldPath")
    node.require_child("series.externalFields.missing", "externalFields")
    declared = node.declared
    if declared is not None and "BeamPhysics" in declared and "SpeciesType" not in declared:
        node.fail(
            "series.openPMDextension.speciesType",
            "warning",
            "A file that declares BeamPhysics declares SpeciesType too.",
            {"the list of declared extensions": declared},
        )
    node.run("series.externalFieldPath.undeclared", "error", "paths_are_declared")


def check_mesh_component(node: Checked) -> None:
    if node.has("minValue"):
        node.expect_type("meshComponent.minValue.type", "minValue", "floatX")
        node.expect_scalar("meshComponent.minValue.shape", "minValue")
    if node.has("maxValue"):
        node.expect_type("meshComponent.maxValue.type", "maxValue", "floatX")
        node.expect_scalar("meshComponent.maxValue.shape", "maxValue")


def check_species(node: Checked) -> None:
    node.require("species.speciesType.missing", "speciesType")
    node.require("species.numParticles.missing", "numParticles")
    if node.has("numParticles"):
        node.expect_type("species.numParticles.type", "numParticles", "integer")
        node.expect_scalar("species.numParticles.shape", "numParticles")
        node.expect_range("species.numParticles.range", "numParticles", min=0)
    if node.has("totalCharge"):
        node.expect_type("species.totalCharge.type", "totalCharge", "floatX")
        node.expect_scalar("species.totalCharge.shape", "totalCharge")
    if node.has("chargeLive"):
        node.expect_type("species.chargeLive.type", "chargeLive", "floatX")
        node.expect_scalar("species.chargeLive.shape", "chargeLive")
    if (node.has("chargeLive") or node.has("totalCharge")):
        node.require(
            "species.chargeUnitSI.missing",
            "chargeUnitSI",
            when="chargeLive is present or totalCharge is present",
        )
    if node.has("chargeUnitSI"):
        node.expect_type("species.chargeUnitSI.type", "chargeUnitSI", "floatX")
        node.expect_scalar("species.chargeUnitSI.shape", "chargeUnitSI")
    if node.has("latticeElementName"):
        node.expect_type("species.latticeElementName.type", "latticeElementName", "string")
        node.expect_scalar("species.latticeElementName.shape", "latticeElementName")
    num_particles = node.value("numParticles")
    length = node.length
    if num_particles is not None and length is not None and num_particles != length:
        node.fail(
            "species.numParticles.length",
            "error",
            "numParticles is the length of the per-particle records.",
            {"numParticles": num_particles, "the number of particles": length},
        )


def check_species_id(node: Checked) -> None:
    node.expect_data_type("species.id.type", "integer")


def check_species_position(node: Checked) -> None:
    node.expect_components("species.position.components", (("x", "y", "z"), ("x", "y", "s")))
    node.expect_data_type("species.position.type", "floatX")
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 3:
        node.fail(
            "species.position.complete",
            "error",
            "A position has all three components.",
            {"the number of members": len_members},
        )


def check_species_position_offset(node: Checked) -> None:
    node.expect_data_type("species.positionOffset.type", "floatX")
    members = node.members
    species_position_members = node.find("Species").part("position").members
    if (
        members is not None
        and species_position_members is not None
        and members != species_position_members
        and ((members is not None and members != ("x", "y", "z")) or (species_position_members is not None and species_position_members != ("s", "x", "y")))  # noqa: E501
    ):
        node.fail(
            "species.positionOffset.axes",
            "error",
            "positionOffset has the components that position has, or z in place of s.",
            {
                "the list of members": members,
                "the list of members of position": species_position_members,
            },
        )


def check_species_phase_space_first_order_moment(node: Checked) -> None:
    node.expect_data_type("species.phaseSpaceFirstOrderMoment.type", "floatX")
    extent = node.extent
    if node.is_scalar and extent is not None and extent != (6,):
        node.fail(
            "species.phaseSpaceFirstOrderMoment.shape",
            "error",
            "If it is one array, that has the length 6.",
            {"the extent": extent},
        )


def check_species_phase_space_second_order_moment(node: Checked) -> None:
    node.expect_data_type("species.phaseSpaceSecondOrderMoment.type", "floatX")
    extent = node.extent
    if node.is_scalar and extent is not None and extent != (6, 6):
        node.fail(
            "species.phaseSpaceSecondOrderMoment.shape",
            "error",
            "If it is one array, that has the shape (6, 6).",
            {"the extent": extent},
        )


def check_species_momentum(node: Checked) -> None:
    node.expect_layout("species.momentum.layout", "vector")
    node.expect_components("species.momentum.components", (("x", "y", "z"),))
    node.expect_data_type("species.momentum.type", "floatX")
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 3:
        node.fail(
            "species.momentum.complete",
            "error",
            "The record has all three components.",
            {"the number of members": len_members},
        )


def check_species_momentum_offset(node: Checked) -> None:
    node.expect_layout("species.momentumOffset.layout", "vector")
    node.expect_components("species.momentumOffset.components", (("x", "y", "z"),))
    node.expect_data_type("species.momentumOffset.type", "floatX")
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 3:
        node.fail(
            "species.momentumOffset.complete",
            "warning",
            "The record has all three components.",
            {"the number of members": len_members},
        )
    unit_dimension = node.value("unitDimension")
    species_momentum_unit_dimension = node.find("Species").part("momentum").value("unitDimension")
    if (
        unit_dimension is not None
        and species_momentum_unit_dimension is not None
        and unit_dimension != species_momentum_unit_dimension
    ):
        node.fail(
            "species.momentumOffset.unitDimension.agrees",
            "warning",
            "momentumOffset has the dimension of momentum, to which it is added.",
            {
                "unitDimension": unit_dimension,
                "unitDimension of momentum": species_momentum_unit_dimension,
            },
        )


def check_species_total_momentum(node: Checked) -> None:
    node.expect_layout("species.totalMomentum.layout", "scalar")
    node.expect_data_type("species.totalMomentum.type", "floatX")


def check_species_total_momentum_offset(node: Checked) -> None:
    node.expect_layout("species.totalMomentumOffset.layout", "scalar")
    node.expect_data_type("species.totalMomentumOffset.type", "floatX")
    unit_dimension = node.value("unitDimension")
    species_total_momentum_unit_dimension = node.find("Species").part("totalMomentum").value("unitDimension")  # noqa: E501
    if (
        unit_dimension is not None
        and species_total_momentum_unit_dimension is not None
        and unit_dimension != species_total_momentum_unit_dimension
    ):
        node.fail(
            "species.totalMomentumOffset.unitDimension.agrees",
            "warning",
            "totalMomentumOffset has the dimension of totalMomentum, to which it is added.",
            {
                "unitDimension": unit_dimension,
                "unitDimension of totalMomentum": species_total_momentum_unit_dimension,
            },
        )


def check_species_time(node: Checked) -> None:
    node.expect_layout("species.time.layout", "scalar")
    node.expect_data_type("species.time.type", "floatX")


def check_species_time_offset(node: Checked) -> None:
    node.expect_layout("species.timeOffset.layout", "scalar")
    node.expect_data_type("species.timeOffset.type", "floatX")
    unit_dimension = node.value("unitDimension")
    species_time_unit_dimension = node.find("Species").part("time").value("unitDimension")
    if (
        unit_dimension is not None
        and species_time_unit_dimension is not None
        and unit_dimension != species_time_unit_dimension
    ):
        node.fail(
            "species.timeOffset.unitDimension.agrees",
            "warning",
            "timeOffset has the dimension of time, to which it is added.",
            {"unitDimension": unit_dimension, "unitDimension of time": species_time_unit_dimension},
        )


def check_species_velocity(node: Checked) -> None:
    node.expect_layout("species.velocity.layout", "vector")
    node.expect_components("species.velocity.components", (("x", "y", "z"),))
    node.expect_data_type("species.velocity.type", "floatX")
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 3:
        node.fail(
            "species.velocity.complete",
            "error",
            "The record has all three components.",
            {"the number of members": len_members},
        )


def check_species_s_position(node: Checked) -> None:
    node.expect_layout("species.sPosition.layout", "scalar")
    node.expect_data_type("species.sPosition.type", "floatX")


def check_species_path_length(node: Checked) -> None:
    node.expect_layout("species.pathLength.layout", "scalar")
    node.expect_data_type("species.pathLength.type", "floatX")


def check_species_spin(node: Checked) -> None:
    node.expect_layout("species.spin.layout", "vector")
    node.expect_components("species.spin.components", (("x", "y", "z"), ("r", "theta", "phi")))
    node.expect_data_type("species.spin.type", "floatX")
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 3:
        node.fail(
            "species.spin.complete",
            "error",
            "The record has all three components.",
            {"the number of members": len_members},
        )


def check_species_weight(node: Checked) -> None:
    node.expect_layout("species.weight.layout", "scalar")
    node.expect_data_type("species.weight.type", "floatX")


def check_species_charge_state(node: Checked) -> None:
    node.expect_layout("species.chargeState.layout", "scalar")
    node.expect_data_type("species.chargeState.type", "integer")


def check_species_particle_status(node: Checked) -> None:
    node.expect_layout("species.particleStatus.layout", "scalar")
    node.expect_data_type("species.particleStatus.type", "integer")


def check_species_branch_index(node: Checked) -> None:
    node.expect_layout("species.branchIndex.layout", "scalar")
    node.expect_data_type("species.branchIndex.type", "integer")


def check_species_element_index(node: Checked) -> None:
    node.expect_layout("species.elementIndex.layout", "scalar")
    node.expect_data_type("species.elementIndex.type", "integer")


def check_species_location_in_element(node: Checked) -> None:
    node.expect_layout("species.locationInElement.layout", "scalar")
    node.expect_data_type("species.locationInElement.type", "integer")
    node.expect_data_values("species.locationInElement.value", (-1, 0, 1))


def check_species_electric_field(node: Checked) -> None:
    node.expect_layout("species.electricField.layout", "vector")
    node.expect_components("species.electricField.components", (("x", "y", "z"),))
    node.expect_data_type("species.electricField.type", "floatX")
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 3:
        node.fail(
            "species.electricField.complete",
            "error",
            "The record has all three components.",
            {"the number of members": len_members},
        )


def check_species_magnetic_field(node: Checked) -> None:
    node.expect_layout("species.magneticField.layout", "vector")
    node.expect_components("species.magneticField.components", (("x", "y", "z"),))
    node.expect_data_type("species.magneticField.type", "floatX")
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 3:
        node.fail(
            "species.magneticField.complete",
            "error",
            "The record has all three components.",
            {"the number of members": len_members},
        )


def check_species_photon_polarization_amplitude(node: Checked) -> None:
    node.expect_layout("species.photonPolarizationAmplitude.layout", "vector")
    node.expect_components("species.photonPolarizationAmplitude.components", (("x", "y"),))
    node.expect_data_type("species.photonPolarizationAmplitude.type", "floatX")
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 2:
        node.fail(
            "species.photonPolarizationAmplitude.complete",
            "error",
            "The record has both components.",
            {"the number of members": len_members},
        )


def check_species_photon_polarization_phase(node: Checked) -> None:
    node.expect_layout("species.photonPolarizationPhase.layout", "vector")
    node.expect_components("species.photonPolarizationPhase.components", (("x", "y"),))
    node.expect_data_type("species.photonPolarizationPhase.type", "floatX")
    len_members = ops.length(node.members)
    if len_members is not None and len_members != 2:
        node.fail(
            "species.photonPolarizationPhase.complete",
            "error",
            "The record has both components.",
            {"the number of members": len_members},
        )


def check_particle_component(node: Checked) -> None:
    if node.has("minValue"):
        node.expect_type("particleComponent.minValue.type", "minValue", "floatX")
        node.expect_scalar("particleComponent.minValue.shape", "minValue")
    if node.has("maxValue"):
        node.expect_type("particleComponent.maxValue.type", "maxValue", "floatX")
        node.expect_scalar("particleComponent.maxValue.shape", "maxValue")
    min_data = ops.least(node.elements()) if node.has("minValue") else None
    min_value = node.value("minValue")
    if (
        node.has("minValue")
        and min_data is not None
        and min_value is not None
        and min_data < min_value
        and not ops.close(min_data, min_value)
    ):
        node.fail(
            "particleComponent.minValue.bound",
            "warning",
            "No stored value is below minValue.",
            {"the least of the data": min_data, "minValue": min_value},
        )
    max_data = ops.greatest(node.elements()) if node.has("maxValue") else None
    max_value = node.value("maxValue")
    if (
        node.has("maxValue")
        and max_data is not None
        and max_value is not None
        and max_data > max_value
        and not ops.close(max_data, max_value)
    ):
        node.fail(
            "particleComponent.maxValue.bound",
            "warning",
            "No stored value is above maxValue.",
            {"the greatest of the data": max_data, "maxValue": max_value},
        )


def check_patch_component(node: Checked) -> None:
    if node.has("minValue"):
        node.expect_type("patchComponent.minValue.type", "minValue", "floatX")
        node.expect_scalar("patchComponent.minValue.shape", "minValue")
    if node.has("maxValue"):
        node.expect_type("patchComponent.maxValue.type", "maxValue", "floatX")
        node.expect_scalar("patchComponent.maxValue.shape", "maxValue")


def check_group_record(node: Checked) -> None:
    name = node.name
    if name == "W_matrix" and not node.is_scalar:
        node.fail(
            "groupRecord.layout",
            "error",
            "W_matrix is one array, and not a group of components.",
            {},
        )


def check_group_component(node: Checked) -> None:
    if node.has("unitSI"):
        node.expect_type("groupComponent.unitSI.type", "unitSI", "float64")
        node.expect_scalar("groupComponent.unitSI.shape", "unitSI")
    if node.has("minValue"):
        node.expect_type("groupComponent.minValue.type", "minValue", "floatX")
        node.expect_scalar("groupComponent.minValue.shape", "minValue")
    if node.has("maxValue"):
        node.expect_type("groupComponent.maxValue.type", "maxValue", "floatX")
        node.expect_scalar("groupComponent.maxValue.shape", "maxValue")


def check_transformation(node: Checked) -> None:
    node.require("transformation.R_frame.missing", "R_frame")
    if node.has("R_frame"):
        node.expect_type("transformation.R_frame.type", "R_frame", "floatX")
        node.expect_shape("transformation.R_frame.shape", "R_frame", (3,))
    node.require_child("transformation.W_matrix.missing", "W_matrix")


def check_transformation_w_matrix(node: Checked) -> None:
    node.expect_data_type("transformation.W_matrix.type", "floatX")
    node.expect_data_shape("transformation.W_matrix.shape", (3, 3))


def check_external_field(node: Checked) -> None:
    node.require("externalField.eleAnchorPt.missing", "eleAnchorPt")
    if node.has("eleAnchorPt"):
        node.expect_type("externalField.eleAnchorPt.type", "eleAnchorPt", "string")
        node.expect_scalar("externalField.eleAnchorPt.shape", "eleAnchorPt")
        node.expect_value(
            "externalField.eleAnchorPt.value", "eleAnchorPt", ("beginning", "center", "end")
        )
    node.require("externalField.gridGeometry.missing", "gridGeometry")
    if node.has("gridGeometry"):
        node.expect_type("externalField.gridGeometry.type", "gridGeometry", "string")
        node.expect_scalar("externalField.gridGeometry.shape", "gridGeometry")
        node.expect_value(
            "externalField.gridGeometry.value", "gridGeometry", ("rectangular", "cylindrical")
        )
    if node.has("axisLabels"):
        node.expect_type("externalField.axisLabels.type", "axisLabels", "string")
        node.expect_shape("externalField.axisLabels.shape", "axisLabels", (3,))
    node.require("externalField.gridSpacing.missing", "gridSpacing")
    if node.has("gridSpacing"):
        node.expect_type("externalField.gridSpacing.type", "gridSpacing", "floatX")
        node.expect_shape("externalField.gridSpacing.shape", "gridSpacing", (3,))
    node.require("externalField.gridLowerBound.missing", "gridLowerBound")
    if node.has("gridLowerBound"):
        node.expect_type("externalField.gridLowerBound.type", "gridLowerBound", "integer")
        node.expect_shape("externalField.gridLowerBound.shape", "gridLowerBound", (3,))
    node.require("externalField.gridSize.missing", "gridSize")
    if node.has("gridSize"):
        node.expect_type("externalField.gridSize.type", "gridSize", "integer")
        node.expect_shape("externalField.gridSize.shape", "gridSize", (3,))
        node.expect_range("externalField.gridSize.range", "gridSize", min=0)
    node.require("externalField.gridOriginOffset.missing", "gridOriginOffset")
    if node.has("gridOriginOffset"):
        node.expect_type("externalField.gridOriginOffset.type", "gridOriginOffset", "floatX")
        node.expect_shape("externalField.gridOriginOffset.shape", "gridOriginOffset", (3,))
    if node.has("gridCurvatureRadius"):
        node.expect_type("externalField.gridCurvatureRadius.type", "gridCurvatureRadius", "floatX")
        node.expect_scalar("externalField.gridCurvatureRadius.shape", "gridCurvatureRadius")
    node.require("externalField.harmonic.missing", "harmonic")
    if node.has("harmonic"):
        node.expect_type("externalField.harmonic.type", "harmonic", "integer")
        node.expect_scalar("externalField.harmonic.shape", "harmonic")
    if node.has("fundamentalFrequency"):
        node.expect_type(
            "externalField.fundamentalFrequency.type", "fundamentalFrequency", "floatX"
        )
        node.expect_scalar("externalField.fundamentalFrequency.shape", "fundamentalFrequency")
    if node.has("RFphase"):
        node.expect_type("externalField.RFphase.type", "RFphase", "floatX")
        node.expect_scalar("externalField.RFphase.shape", "RFphase")
    if node.has("fieldScale"):
        node.expect_type("externalField.fieldScale.type", "fieldScale", "floatX")
        node.expect_scalar("externalField.fieldScale.shape", "fieldScale")
    if node.has("name"):
        node.expect_type("externalField.name.type", "name", "string")
        node.expect_scalar("externalField.name.shape", "name")
    grid_geometry = node.value("gridGeometry")
    axis_labels = node.value("axisLabels")
    if (
        node.has("axisLabels")
        and ((grid_geometry is not None and grid_geometry != "rectangular") or (axis_labels is not None and axis_labels != ("x", "y", "z") and axis_labels != ("z", "y", "x")))  # noqa: E501
        and ((grid_geometry is not None and grid_geometry != "cylindrical") or (axis_labels is not None and axis_labels != ("r", "theta", "z") and axis_labels != ("z", "theta", "r")))  # noqa: E501
    ):
        node.fail(
            "externalField.axisLabels.geometry",
            "warning",
            "axisLabels names the axes of gridGeometry, in its order or in reverse.",
            {"gridGeometry": grid_geometry, "axisLabels": axis_labels},
        )
    grid_spacing = node.value("gridSpacing")
    grid_size = node.value("gridSize")
    first_step_and_n_failing = ops.first(lambda _step, _n: ((_step is not None and not ops.finite(_step)) or (_step == 0 and _n is not None and _n > 1)), lambda _step, _n: ops.finite(_step) and ((_step is not None and _step != 0) or (_n is not None and _n <= 1)), grid_spacing, grid_size)  # noqa: E501
    if bool(first_step_and_n_failing):
        node.fail(
            "externalField.gridSpacing.degenerate",
            "warning",
            "Each grid spacing is finite, and is zero only on an axis with a single point.",
            {
                "gridSpacing": grid_spacing,
                "gridSize": grid_size,
                "the first step and n that fails": first_step_and_n_failing,
            },
        )


def check_external_field_electric_field(node: Checked) -> None:
    node.expect_layout("externalField.electricField.layout", "vector")
    node.expect_components(
        "externalField.electricField.components", (("x", "y", "z"), ("r", "theta", "z"))
    )
    node.expect_data_type("externalField.electricField.type", "complexX", "floatX")
    external_field_grid_geometry = node.find("ExternalField").value("gridGeometry")
    members = node.members
    if (
        ((external_field_grid_geometry is not None and external_field_grid_geometry != "rectangular") or (members is not None and "r" in members) or (members is not None and "theta" in members))  # noqa: E501
        and ((external_field_grid_geometry is not None and external_field_grid_geometry != "cylindrical") or (members is not None and "x" in members) or (members is not None and "y" in members))  # noqa: E501
    ):
        node.fail(
            "externalField.electricField.axes",
            "warning",
            "The components are named for the axes that gridGeometry gives.",
            {
                "gridGeometry of the ExternalField": external_field_grid_geometry,
                "the list of members": members,
            },
        )


def check_external_field_magnetic_field(node: Checked) -> None:
    node.expect_layout("externalField.magneticField.layout", "vector")
    node.expect_components(
        "externalField.magneticField.components", (("x", "y", "z"), ("r", "theta", "z"))
    )
    node.expect_data_type("externalField.magneticField.type", "complexX", "floatX")
    external_field_grid_geometry = node.find("ExternalField").value("gridGeometry")
    members = node.members
    if (
        ((external_field_grid_geometry is not None and external_field_grid_geometry != "rectangular") or (members is not None and "r" in members) or (members is not None and "theta" in members))  # noqa: E501
        and ((external_field_grid_geometry is not None and external_field_grid_geometry != "cylindrical") or (members is not None and "x" in members) or (members is not None and "y" in members))  # noqa: E501
    ):
        node.fail(
            "externalField.magneticField.axes",
            "warning",
            "The components are named for the axes that gridGeometry gives.",
            {
                "gridGeometry of the ExternalField": external_field_grid_geometry,
                "the list of members": members,
            },
        )


def check_external_field_record(node: Checked) -> None:
    if node.has("axisLabels"):
        node.expect_type("externalFieldRecord.axisLabels.type", "axisLabels", "string")
        node.expect_shape("externalFieldRecord.axisLabels.shape", "axisLabels", (3,))
    axis_labels_0 = ops.item(node.value("axisLabels"), 0)
    external_field_axis_labels_0 = ops.item(node.find("ExternalField").value("axisLabels"), 0)
    if (
        node.has("axisLabels")
        and node.find("ExternalField").has("axisLabels")
        and ((axis_labels_0 is not None and axis_labels_0 != "z") or (external_field_axis_labels_0 is not None and external_field_axis_labels_0 != "z"))  # noqa: E501
        and (axis_labels_0 == "z" or external_field_axis_labels_0 == "z")
    ):
        node.fail(
            "externalFieldRecord.axisLabels.order",
            "warning",
            "axisLabels is reversed on both a field and its map, or on neither.",
            {
                "entry 0 of axisLabels": axis_labels_0,
                "entry 0 of axisLabels of the ExternalField": external_field_axis_labels_0,
            },
        )


def check_external_field_component(node: Checked) -> None:
    if node.has("unitDimension"):
        node.expect_type("externalFieldComponent.unitDimension.type", "unitDimension", "float64")
        node.expect_shape("externalFieldComponent.unitDimension.shape", "unitDimension", (7,))
    if node.has("gridDataOrder"):
        node.expect_type("externalFieldComponent.gridDataOrder.type", "gridDataOrder", "string")
        node.expect_scalar("externalFieldComponent.gridDataOrder.shape", "gridDataOrder")
        node.expect_value("externalFieldComponent.gridDataOrder.value", "gridDataOrder", ("C", "F"))
    if node.has("minValue"):
        node.expect_type("externalFieldComponent.minValue.type", "minValue", "floatX")
        node.expect_scalar("externalFieldComponent.minValue.shape", "minValue")
    if node.has("maxValue"):
        node.expect_type("externalFieldComponent.maxValue.type", "maxValue", "floatX")
        node.expect_scalar("externalFieldComponent.maxValue.shape", "maxValue")
    is_reversed = ops.known((node.find("ExternalField").has("axisLabels") and ops.item(node.find("ExternalField").value("axisLabels"), 0) is not None and ops.item(node.find("ExternalField").value("axisLabels"), 0) == "z") or (node.find("ExternalFieldRecord").has("axisLabels") and ops.item(node.find("ExternalFieldRecord").value("axisLabels"), 0) is not None and ops.item(node.find("ExternalFieldRecord").value("axisLabels"), 0) == "z") or (node.has("gridDataOrder") and node.value("gridDataOrder") is not None and node.value("gridDataOrder") == "F"), (not node.find("ExternalField").has("axisLabels") or (ops.item(node.find("ExternalField").value("axisLabels"), 0) is not None and ops.item(node.find("ExternalField").value("axisLabels"), 0) != "z")) and (not node.find("ExternalFieldRecord").has("axisLabels") or (ops.item(node.find("ExternalFieldRecord").value("axisLabels"), 0) is not None and ops.item(node.find("ExternalFieldRecord").value("axisLabels"), 0) != "z")) and (not node.has("gridDataOrder") or (node.value("gridDataOrder") is not None and node.value("gridDataOrder") != "F")))  # noqa: E501
    grid_data_order = node.value("gridDataOrder")
    if (
        node.has("gridDataOrder")
        and is_reversed is True
        and grid_data_order is not None
        and grid_data_order != "F"
    ):
        node.fail(
            "externalFieldComponent.gridDataOrder.labels",
            "warning",
            "Where axisLabels is reversed, gridDataOrder is F or absent.",
            {"gridDataOrder": grid_data_order},
        )
    is_field = ops.known(node.find("ExternalFieldRecord").name is not None and node.find("ExternalFieldRecord").name in ("electricField", "magneticField"), node.find("ExternalFieldRecord").name is not None and node.find("ExternalFieldRecord").name not in ("electricField", "magneticField"))  # noqa: E501
    extent = node.extent
    external_field_grid_size = node.find("ExternalField").value("gridSize")
    if (
        is_field is True
        and is_reversed is False
        and extent is not None
        and external_field_grid_size is not None
        and extent != external_field_grid_size
    ):
        node.fail(
            "externalFieldComponent.extent",
            "error",
            "The array has the extent that gridSize gives.",
            {"the extent": extent, "gridSize of the ExternalField": external_field_grid_size},
        )
    reversed_size = ops.apply(lambda __0, __1, __2: (__0, __1, __2), ops.item(node.find("ExternalField").value("gridSize"), 2), ops.item(node.find("ExternalField").value("gridSize"), 1), ops.item(node.find("ExternalField").value("gridSize"), 0))  # noqa: E501
    if (
        is_field is True
        and is_reversed is True
        and extent is not None
        and reversed_size is not None
        and extent != reversed_size
        and external_field_grid_size is not None
        and extent != external_field_grid_size
    ):
        node.fail(
            "externalFieldComponent.extent.reversed",
            "error",
            "An array with reversed axes has the extent of gridSize in reverse.",
            {
                "the extent": extent,
                "reversed_size, (entry 2 of gridSize of the ExternalField, entry 1 of gridSize of the ExternalField, entry 0 of gridSize of the ExternalField),": reversed_size,  # noqa: E501
                "gridSize of the ExternalField": external_field_grid_size,
            },
        )
    if (
        is_field is True
        and is_reversed is True
        and not node.is_constant
        and extent is not None
        and external_field_grid_size is not None
        and extent == external_field_grid_size
        and reversed_size is not None
        and extent != reversed_size
    ):
        node.fail(
            "externalFieldComponent.extent.labels",
            "warning",
            "An array whose axes are in the order of gridSize is not marked as reversed.",
            {
                "the extent": extent,
                "reversed_size, (entry 2 of gridSize of the ExternalField, entry 1 of gridSize of the ExternalField, entry 0 of gridSize of the ExternalField),": reversed_size,  # noqa: E501
            },
        )
    external_field_harmonic = node.find("ExternalField").value("harmonic")
    data_kind = node.data_kind
    if (
        is_field is True
        and external_field_harmonic is not None
        and external_field_harmonic != 0
        and data_kind == "float"
    ):
        node.fail(
            "externalFieldComponent.oscillating.type",
            "error",
            "An oscillating field is stored as complex numbers.",
            {"the kind of the data": data_kind},
        )
    if is_field is True and external_field_harmonic == 0:
        node.run("externalFieldComponent.static.imaginary", "warning", "data_is_real", deep=True)


CHECKS: dict[str, Callable[[Checked], None]] = {
    "Series": check_series,
    "MeshComponent": check_mesh_component,
    "Species": check_species,
    "Species.id": check_species_id,
    "Species.position": check_species_position,
    "Species.positionOffset": check_species_position_offset,
    "Species.phaseSpaceFirstOrderMoment": check_species_phase_space_first_order_moment,
    "Species.phaseSpaceSecondOrderMoment": check_species_phase_space_second_order_moment,
    "Species.momentum": check_species_momentum,
    "Species.momentumOffset": check_species_momentum_offset,
    "Species.totalMomentum": check_species_total_momentum,
    "Species.totalMomentumOffset": check_species_total_momentum_offset,
    "Species.time": check_species_time,
    "Species.timeOffset": check_species_time_offset,
    "Species.velocity": check_species_velocity,
    "Species.sPosition": check_species_s_position,
    "Species.pathLength": check_species_path_length,
    "Species.spin": check_species_spin,
    "Species.weight": check_species_weight,
    "Species.chargeState": check_species_charge_state,
    "Species.particleStatus": check_species_particle_status,
    "Species.branchIndex": check_species_branch_index,
    "Species.elementIndex": check_species_element_index,
    "Species.locationInElement": check_species_location_in_element,
    "Species.electricField": check_species_electric_field,
    "Species.magneticField": check_species_magnetic_field,
    "Species.photonPolarizationAmplitude": check_species_photon_polarization_amplitude,
    "Species.photonPolarizationPhase": check_species_photon_polarization_phase,
    "ParticleComponent": check_particle_component,
    "PatchComponent": check_patch_component,
    "GroupRecord": check_group_record,
    "GroupComponent": check_group_component,
    "Transformation": check_transformation,
    "Transformation.W_matrix": check_transformation_w_matrix,
    "ExternalField": check_external_field,
    "ExternalField.electricField": check_external_field_electric_field,
    "ExternalField.magneticField": check_external_field_magnetic_field,
    "ExternalFieldRecord": check_external_field_record,
    "ExternalFieldComponent": check_external_field_component,
}

EVENTS: dict[str, tuple[str, str]] = {
}

REPLACES: list[str] = [
    "particles.speciesLevel.missing",
    "species.positionOffset.missing",
    "species.id.type",
    "species.position.type",
    "species.positionOffset.type",
    "species.positionOffset.axes",
]
