# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from typing import Any

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.spec import AttributeSpec, Extension, Version


def _is_smilei_1_0_0(node: Any) -> Any:
    software = node.value("software")
    return software is not None and software == "Smilei"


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
        ),
        Version(
            "2.0.0",
            "v2_0",
            root="Series",
            extensions=(
                Extension("SpeciesType", "species_type", "2.0.0"),
                Extension("BeamPhysics", "beam_physics", "2.0.0", builds_on=("SpeciesType",)),
                Extension("ParticleWeighting", "particle_weighting", "2.0.0"),
                Extension("ED-PIC", "ed_pic", "2.0.0", builds_on=("ParticleWeighting",)),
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
        AttributeSpec("time", "real", role="time"),
        AttributeSpec("dt", "real", role="time_step"),
        AttributeSpec("timeUnitSI", "real", role="time_factor"),
        AttributeSpec("unitDimension", "real", shape=(7,), role="dimension"),
        AttributeSpec("timeOffset", "real", role="time_offset"),
        AttributeSpec("value", "any", or_single_element=True, role="constant_value"),
        AttributeSpec("shape", "integer", shape=(None,), role="constant_shape"),
        AttributeSpec("unitSI", "real", role="si_factor"),
        AttributeSpec(
            "geometry",
            "text",
            values=("cartesian", "thetaMode", "other", "cylindrical", "spherical"),
            labelled=("other",),
            meanings={"thetaMode": "azimuthal_modes"},
            role="geometry",
        ),
        AttributeSpec("axisLabels", "text", shape=(None,), role="axis_labels"),
        AttributeSpec(
            "dataOrder",
            "text",
            values=("C", "F"),
            meanings={"C": "same_order", "F": "reversed_order"},
            role="axis_order",
        ),
        AttributeSpec("gridSpacing", "real", shape=(None,), role="grid_spacing"),
        AttributeSpec("gridGlobalOffset", "real", shape=(None,), role="grid_offset"),
        AttributeSpec("gridUnitSI", "real", shape=(None,), role="grid_factor"),
        AttributeSpec("position", "real", shape=(None,), role="cell_position"),
        AttributeSpec("speciesType", "text", has_form=True, role="species_name"),
        AttributeSpec("numParticles", "integer", role="particle_count"),
        AttributeSpec(
            "gridGeometry",
            "text",
            values=("rectangular", "cylindrical"),
            meanings={"cylindrical": "map_cylindrical"},
            role="map_geometry",
        ),
        AttributeSpec("gridSpacing", "real", shape=(3,), role="map_spacing"),
        AttributeSpec("gridLowerBound", "integer", shape=(3,), role="map_first_index"),
        AttributeSpec("gridSize", "integer", shape=(3,), role="map_size"),
        AttributeSpec("gridOriginOffset", "real", shape=(3,), role="map_origin"),
        AttributeSpec("macroWeighted", "integer", values=(0, 1), role="macro_weighted"),
        AttributeSpec("weightingPower", "real", role="weighting_power"),
        AttributeSpec("snapshot", "integer", shape=(None,), role="snapshot"),
        AttributeSpec("gridUnitDimension", "real", shape=(None,), role="grid_dimension"),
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
        "weighting": "weighting",
    },
)
