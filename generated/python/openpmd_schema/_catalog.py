# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from typing import Any

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.spec import AttributeSpec, Extension, UpgradeStep, Version


def _is_smilei_1_0_0(node: Any) -> Any:
    software = node.value("software")
    return software == "Smilei"


CATALOG = Catalog(
    __name__.rpartition(".")[0],
    versions=(
        Version(
            "1.0.0",
            "v1_0",
            root="Series",
            extensions=(
                Extension("SpeciesType", "species_type", "2.0.0"),
                Extension("BeamPhysics", "beam_physics", "2.0.0", builds_on=("SpeciesType",)),
                Extension("ED-PIC", "ed_pic", "1.0.0", id=1),
                Extension(
                    "ED-PIC-early", "ed_pic_early", "1.0.0", excludes=("ED-PIC",), declarable=False
                ),
                Extension("LaserEnvelope", "laser_envelope", "2.0.0"),
                Extension("ParticleWeighting", "particle_weighting", "2.0.0"),
                Extension(
                    "Smilei", "smilei", "1.0.0", declarable=False, recognise=_is_smilei_1_0_0
                ),
                Extension("Wavefront", "wavefront", "2.0.0"),
            ),
        ),
        Version(
            "1.1.0",
            "v1_1",
            root="Series",
            extensions=(
                Extension("SpeciesType", "species_type", "2.0.0"),
                Extension("BeamPhysics", "beam_physics", "2.0.0", builds_on=("SpeciesType",)),
                Extension("ED-PIC", "ed_pic", "1.1.0", id=1),
                Extension(
                    "ED-PIC-early", "ed_pic_early", "1.0.0", excludes=("ED-PIC",), declarable=False
                ),
                Extension("LaserEnvelope", "laser_envelope", "2.0.0"),
                Extension("ParticleWeighting", "particle_weighting", "2.0.0"),
                Extension(
                    "Smilei", "smilei", "1.0.0", declarable=False, recognise=_is_smilei_1_0_0
                ),
                Extension("Wavefront", "wavefront", "2.0.0"),
            ),
            upgrade=(
                UpgradeStep("set_version", (("Series", "openPMD"),)),
                UpgradeStep("add_group", (("Iteration", "meshes"), ("Iteration", "particles"))),
            ),
        ),
        Version(
            "2.0.0",
            "v2_0",
            root="Series",
            extensions=(
                Extension("SpeciesType", "species_type", "2.0.0"),
                Extension("BeamPhysics", "beam_physics", "2.0.0", builds_on=("SpeciesType",)),
                Extension("ParticleWeighting", "particle_weighting", "2.0.0"),
                Extension(
                    "ED-PIC",
                    "ed_pic",
                    "2.0.0",
                    builds_on=("ParticleWeighting",),
                    upgrade=(
                        UpgradeStep(
                            "move",
                            (
                                ("Species", "particleBoundary"),
                                ("Species", "particleBoundaryParameters"),
                            ),
                        ),
                        UpgradeStep(
                            "reverse",
                            (
                                ("Meshes", "fieldBoundary"),
                                ("Meshes", "fieldBoundaryParameters"),
                                ("Meshes", "particleBoundary"),
                                ("Meshes", "particleBoundaryParameters"),
                                ("Species", "particleBoundary"),
                                ("Species", "particleBoundaryParameters"),
                            ),
                            by=("Mesh", "dataOrder"),
                            stride=2,
                        ),
                    ),
                ),
                Extension(
                    "ED-PIC-early", "ed_pic_early", "1.0.0", excludes=("ED-PIC",), declarable=False
                ),
                Extension("LaserEnvelope", "laser_envelope", "2.0.0"),
                Extension(
                    "Smilei", "smilei", "1.0.0", declarable=False, recognise=_is_smilei_1_0_0
                ),
                Extension("Wavefront", "wavefront", "2.0.0"),
            ),
            is_released=False,
            also_declared_as="1.1.0",
            upgrade=(
                UpgradeStep("set_version", (("Series", "openPMD"),)),
                UpgradeStep("declare_extensions", (("Series", "openPMDextension"),)),
                UpgradeStep(
                    "reverse",
                    (
                        ("Mesh", "axisLabels"),
                        ("Mesh", "gridSpacing"),
                        ("Mesh", "gridGlobalOffset"),
                        ("Mesh", "gridUnitSI"),
                        ("MeshComponent", "position"),
                        ("MeshComponent", "shape"),
                    ),
                    by=("Mesh", "dataOrder"),
                ),
                UpgradeStep(
                    "reverse", (("Mesh", "gridUnitDimension"),), by=("Mesh", "dataOrder"), stride=7
                ),
                UpgradeStep("drop", (("Mesh", "dataOrder"),)),
                UpgradeStep("repeat", (("Mesh", "gridUnitSI"),)),
            ),
        ),
    ),
    roles=(
        AttributeSpec("openPMD", "text", has_form=True, role="version"),
        AttributeSpec("openPMDextension", "text", has_form=True, role="extensions"),
        AttributeSpec("basePath", "text", role="base_path", assumed="/data/%T/"),
        AttributeSpec(
            "iterationEncoding",
            "text",
            values=("fileBased", "groupBased", "variableBased"),
            meanings={
                "fileBased": "file_based",
                "groupBased": "group_based",
                "variableBased": "variable_based",
            },
            role="encoding",
        ),
        AttributeSpec("iterationFormat", "text", role="iteration_format"),
        AttributeSpec("author", "text", role="author"),
        AttributeSpec("software", "text", role="software"),
        AttributeSpec("softwareVersion", "text", role="software_version"),
        AttributeSpec("date", "text", has_form=True, role="date"),
        AttributeSpec("time", "real", role="time", types=("floatX",)),
        AttributeSpec("dt", "real", role="time_step", types=("floatX",)),
        AttributeSpec("timeUnitSI", "real", role="time_factor", types=("float64",)),
        AttributeSpec("unitDimension", "real", shape=(7,), role="dimension", types=("float64",)),
        AttributeSpec("timeOffset", "real", role="time_offset", types=("floatX",)),
        AttributeSpec("value", "any", or_single_element=True, role="constant_value"),
        AttributeSpec("shape", "integer", shape=(None,), role="constant_shape", types=("uint64",)),
        AttributeSpec("unitSI", "real", role="si_factor", types=("float64",)),
        AttributeSpec(
            "geometry",
            "text",
            values=("cartesian", "thetaMode", "other", "cylindrical", "spherical"),
            labelled=("other",),
            meanings={"thetaMode": "azimuthal_modes"},
            role="geometry",
        ),
        AttributeSpec("geometryParameters", "text", role="geometry_settings"),
        AttributeSpec("axisLabels", "text", shape=(None,), role="axis_labels"),
        AttributeSpec(
            "dataOrder",
            "text",
            values=("C", "F"),
            meanings={"C": "same_order", "F": "reversed_order"},
            role="axis_order",
        ),
        AttributeSpec("gridSpacing", "real", shape=(None,), role="grid_spacing", types=("floatX",)),
        AttributeSpec(
            "gridGlobalOffset", "real", shape=(None,), role="grid_offset", types=("float64",)
        ),
        AttributeSpec("gridUnitSI", "real", shape=(None,), role="grid_factor", types=("float64",)),
        AttributeSpec("position", "real", shape=(None,), role="cell_position", types=("floatX",)),
        AttributeSpec("speciesType", "text", has_form=True, role="species_name"),
        AttributeSpec("numParticles", "integer", role="particle_count", types=("integer",)),
        AttributeSpec("totalCharge", "real", role="total_charge", types=("floatX",)),
        AttributeSpec("chargeUnitSI", "real", role="charge_factor", types=("floatX",)),
        AttributeSpec(
            "gridGeometry",
            "text",
            values=("rectangular", "cylindrical"),
            meanings={"cylindrical": "map_cylindrical"},
            role="map_geometry",
        ),
        AttributeSpec("axisLabels", "text", shape=(3,), role="map_labels", lenient=True),
        AttributeSpec("gridSpacing", "real", shape=(3,), role="map_spacing", types=("floatX",)),
        AttributeSpec(
            "gridLowerBound", "integer", shape=(3,), role="map_first_index", types=("integer",)
        ),
        AttributeSpec("gridSize", "integer", shape=(3,), role="map_size", types=("integer",)),
        AttributeSpec("gridOriginOffset", "real", shape=(3,), role="map_origin", types=("floatX",)),
        AttributeSpec("gridCurvatureRadius", "real", role="map_curvature", types=("floatX",)),
        AttributeSpec("harmonic", "integer", role="map_harmonic", types=("integer",)),
        AttributeSpec("fundamentalFrequency", "real", role="map_frequency", types=("floatX",)),
        AttributeSpec("RFphase", "real", role="map_phase", types=("floatX",)),
        AttributeSpec("fieldScale", "real", role="map_scale", types=("floatX",)),
        AttributeSpec(
            "gridDataOrder",
            "text",
            values=("C", "F"),
            meanings={"C": "same_order", "F": "reversed_order"},
            role="map_order",
            lenient=True,
        ),
        AttributeSpec(
            "macroWeighted", "integer", values=(0, 1), role="macro_weighted", types=("uint32",)
        ),
        AttributeSpec("weightingPower", "real", role="weighting_power", types=("float64",)),
        AttributeSpec("angularFrequency", "real", role="carrier_frequency", types=("floatX",)),
        AttributeSpec("x_moved", "real", role="window_shift", types=("floatX",)),
        AttributeSpec(
            "temporalDomain",
            "text",
            values=("time", "frequency"),
            meanings={"frequency": "frequency_domain"},
            role="temporal_domain",
        ),
        AttributeSpec(
            "spatialDomain",
            "text",
            values=("r", "k"),
            meanings={"k": "reciprocal_space"},
            role="spatial_domain",
        ),
        AttributeSpec("snapshot", "integer", shape=(None,), role="snapshot", types=("integer",)),
        AttributeSpec(
            "gridUnitDimension", "real", shape=(None,), role="grid_dimension", types=("float64",)
        ),
    ),
    child_roles={
        "iterations": "iterations",
        "meshes": "meshes",
        "particles": "particles",
        "id": "id",
        "position": "position",
        "patches": "particlePatches",
        "patch_count": "numParticles",
        "patch_start": "numParticlesOffset",
        "patch_corner": "offset",
        "patch_size": "extent",
        "macro_charge": "weight",
        "weighting": "weighting",
    },
)
