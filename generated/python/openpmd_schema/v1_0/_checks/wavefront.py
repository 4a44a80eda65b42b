# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks that Wavefront 2.0.0 adds under openPMD 1.0.0."""

from collections.abc import Callable

from openpmd_runtime.validation import Checked


def check_meshes(node: Checked) -> None:
    node.require_child("meshes.electricField.missing", "electricField")


def check_electric_field(node: Checked) -> None:
    node.require("electricField.photonEnergy.missing", "photonEnergy")
    if node.has("photonEnergy"):
        node.expect_type("electricField.photonEnergy.type", "photonEnergy", "floatX")
        node.expect_scalar("electricField.photonEnergy.shape", "photonEnergy")
    node.require("electricField.temporalDomain.missing", "temporalDomain")
    if node.has("temporalDomain"):
        node.expect_type("electricField.temporalDomain.type", "temporalDomain", "string")
        node.expect_scalar("electricField.temporalDomain.shape", "temporalDomain")
        node.expect_value(
            "electricField.temporalDomain.value", "temporalDomain", ("time", "frequency")
        )
    node.require("electricField.spatialDomain.missing", "spatialDomain")
    if node.has("spatialDomain"):
        node.expect_type("electricField.spatialDomain.type", "spatialDomain", "string")
        node.expect_scalar("electricField.spatialDomain.shape", "spatialDomain")
        node.expect_value("electricField.spatialDomain.value", "spatialDomain", ("r", "k"))
    node.require("electricField.zCoordinate.missing", "zCoordinate")
    if node.has("zCoordinate"):
        node.expect_type("electricField.zCoordinate.type", "zCoordinate", "floatX")
        node.expect_scalar("electricField.zCoordinate.shape", "zCoordinate")
    if node.has("beamline"):
        node.expect_type("electricField.beamline.type", "beamline", "string")
        node.expect_scalar("electricField.beamline.shape", "beamline")
    if node.has("radiusOfCurvatureX"):
        node.expect_type("electricField.radiusOfCurvatureX.type", "radiusOfCurvatureX", "floatX")
        node.expect_scalar("electricField.radiusOfCurvatureX.shape", "radiusOfCurvatureX")
    if node.has("radiusOfCurvatureY"):
        node.expect_type("electricField.radiusOfCurvatureY.type", "radiusOfCurvatureY", "floatX")
        node.expect_scalar("electricField.radiusOfCurvatureY.shape", "radiusOfCurvatureY")
    if node.has("deltaRadiusOfCurvatureX"):
        node.expect_type(
            "electricField.deltaRadiusOfCurvatureX.type", "deltaRadiusOfCurvatureX", "floatX"
        )
        node.expect_scalar("electricField.deltaRadiusOfCurvatureX.shape", "deltaRadiusOfCurvatureX")
    if node.has("deltaRadiusOfCurvatureY"):
        node.expect_type(
            "electricField.deltaRadiusOfCurvatureY.type", "deltaRadiusOfCurvatureY", "floatX"
        )
        node.expect_scalar("electricField.deltaRadiusOfCurvatureY.shape", "deltaRadiusOfCurvatureY")
    temporal_domain = node.value("temporalDomain")
    if temporal_domain == "time":
        node.expect_fixed(
            "electricField.unitDimension.value",
            "unitDimension",
            ((1.0, 1.0, -3.0, -1.0, 0.0, 0.0, 0.0),),
            when='temporalDomain is "time"',
        )
    unit_dimension = node.value("unitDimension")
    if (
        temporal_domain == "frequency"
        and unit_dimension is not None
        and unit_dimension != (0, -1, 0, 0, 0, 0, 0)
    ):
        node.expect_fixed(
            "electricField.unitDimension.value",
            "unitDimension",
            ((-1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),),
            when='temporalDomain is "frequency" and unitDimension is not (0, -1, 0, 0, 0, 0, 0)',
        )
    node.expect_layout("electricField.layout", "vector")
    node.expect_components("electricField.components", (("x", "y", "z"),))
    node.expect_data_type("electricField.type", "complexX")
    if (
        temporal_domain == "frequency"
        and unit_dimension is not None
        and unit_dimension == (0, -1, 0, 0, 0, 0, 0)
    ):
        node.fail(
            "electricField.unitDimension.misprint",
            "warning",
            (
                "In the frequency domain, unitDimension should be (-1, 0, 0, 0, 0, "
                "0, 0), inverse length, and not (0, -1, 0, 0, 0, 0, 0), which is a "
                "common misprint."
            ),
            {"unitDimension": unit_dimension},
        )


CHECKS: dict[str, Callable[[Checked], None]] = {
    "Meshes": check_meshes,
    "ElectricField": check_electric_field,
}

EVENTS: dict[str, tuple[str, str]] = {
    "unused_extension": ("series.wavefront.missing", "error"),
}

REPLACES: list[str] = []
