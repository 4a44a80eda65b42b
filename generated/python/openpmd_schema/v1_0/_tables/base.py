# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, ChildSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec("Object", None, "group", attributes=(AttributeSpec("comment", "text"),)),
    NodeSpec(
        "Series",
        "Object",
        "series",
        attributes=(
            AttributeSpec("openPMD", "text", required=True, has_form=True, role="version"),
            AttributeSpec(
                "openPMDextension", "integer", required=True, role="extensions", types=("uint32",)
            ),
            AttributeSpec("basePath", "text", required=True, role="base_path", assumed="/data/%T/"),
            AttributeSpec(
                "meshesPath", "text", required=True, has_form=True, path_form="([^/]+/)+"
            ),
            AttributeSpec(
                "particlesPath", "text", required=True, has_form=True, path_form="([^/]+/)+"
            ),
            AttributeSpec(
                "iterationEncoding",
                "text",
                required=True,
                values=("fileBased", "groupBased"),
                meanings={"fileBased": "file_based", "groupBased": "group_based"},
                role="encoding",
            ),
            AttributeSpec("iterationFormat", "text", required=True, role="iteration_format"),
            AttributeSpec("author", "text", role="author"),
            AttributeSpec("software", "text", role="software"),
            AttributeSpec("softwareVersion", "text", role="software_version"),
            AttributeSpec("date", "text", has_form=True, role="date"),
        ),
        children=(
            ChildSpec(
                "iterations",
                "Iteration",
                at=("Series", "basePath"),
                numbered=True,
                role="iterations",
            ),
        ),
    ),
    NodeSpec(
        "Iteration",
        "Object",
        "iteration",
        attributes=(
            AttributeSpec("time", "real", required=True, role="time", types=("floatX",)),
            AttributeSpec("dt", "real", required=True, role="time_step", types=("floatX",)),
            AttributeSpec(
                "timeUnitSI", "real", required=True, role="time_factor", types=("float64",)
            ),
        ),
        children=(
            ChildSpec("meshes", "Meshes", at=("Series", "meshesPath"), role="meshes"),
            ChildSpec("particles", "Particles", at=("Series", "particlesPath"), role="particles"),
        ),
    ),
    NodeSpec("Meshes", "Object", "collection", each="Mesh"),
    NodeSpec("Particles", "Object", "particles", each="Species"),
    NodeSpec(
        "Record",
        "Object",
        "record",
        attributes=(
            AttributeSpec(
                "unitDimension",
                "real",
                shape=(7,),
                required=True,
                role="dimension",
                types=("float64",),
            ),
            AttributeSpec(
                "timeOffset", "real", required=True, role="time_offset", types=("floatX",)
            ),
        ),
    ),
    NodeSpec(
        "Data",
        "Object",
        "component",
        attributes=(
            AttributeSpec("value", "any", or_single_element=True, role="constant_value"),
            AttributeSpec(
                "shape", "integer", shape=(None,), role="constant_shape", types=("uint64",)
            ),
        ),
    ),
    NodeSpec(
        "Component",
        "Data",
        "component",
        attributes=(
            AttributeSpec("unitSI", "real", required=True, role="si_factor", types=("float64",)),
        ),
    ),
    NodeSpec(
        "Mesh",
        "Record",
        "mesh",
        each="MeshComponent",
        attributes=(
            AttributeSpec(
                "geometry",
                "text",
                required=True,
                values=("cartesian", "thetaMode", "other", "cylindrical", "spherical"),
                labelled=("other",),
                meanings={"thetaMode": "azimuthal_modes"},
                role="geometry",
            ),
            AttributeSpec("geometryParameters", "text", role="geometry_settings"),
            AttributeSpec("axisLabels", "text", shape=(None,), required=True, role="axis_labels"),
            AttributeSpec(
                "dataOrder",
                "text",
                values=("C", "F"),
                meanings={"C": "same_order", "F": "reversed_order"},
                role="axis_order",
            ),
            AttributeSpec(
                "gridSpacing",
                "real",
                shape=(None,),
                required=True,
                role="grid_spacing",
                types=("floatX",),
            ),
            AttributeSpec(
                "gridGlobalOffset",
                "real",
                shape=(None,),
                required=True,
                role="grid_offset",
                types=("float64",),
            ),
            AttributeSpec(
                "gridUnitSI", "real", required=True, role="grid_factor", types=("float64",)
            ),
        ),
    ),
    NodeSpec(
        "MeshComponent",
        "Component",
        "mesh_component",
        attributes=(
            AttributeSpec(
                "position",
                "real",
                shape=(None,),
                required=True,
                role="cell_position",
                types=("floatX",),
            ),
        ),
    ),
    NodeSpec(
        "Species",
        "Object",
        "species",
        each="ParticleRecord",
        children=(
            ChildSpec("id", "ParticleRecord", role="id", types=("uint64",)),
            ChildSpec(
                "position",
                "ParticleRecord",
                required=True,
                role="position",
                offset="positionOffset",
                types=("number",),
            ),
            ChildSpec("positionOffset", "ParticleRecord", required=True, types=("number",)),
            ChildSpec("particlePatches", "ParticlePatches", role="patches"),
        ),
    ),
    NodeSpec("ParticleRecord", "Record", "particle_record", each="ParticleComponent"),
    NodeSpec("ParticleComponent", "Component", "particle_component"),
    NodeSpec(
        "ParticlePatches",
        "Object",
        "patches",
        each="PatchRecord",
        children=(
            ChildSpec(
                "numParticles", "PatchRecord", required=True, role="patch_count", types=("uint64",)
            ),
            ChildSpec(
                "numParticlesOffset",
                "PatchRecord",
                required=True,
                role="patch_start",
                types=("uint64",),
            ),
            ChildSpec(
                "offset", "PatchRecord", required=True, role="patch_corner", types=("number",)
            ),
            ChildSpec("extent", "PatchRecord", required=True, role="patch_size", types=("number",)),
        ),
    ),
    NodeSpec(
        "PatchRecord",
        "Object",
        "record",
        each="PatchComponent",
        attributes=(
            AttributeSpec(
                "unitDimension", "real", shape=(7,), role="dimension", types=("float64",)
            ),
        ),
    ),
    NodeSpec(
        "PatchComponent",
        "Data",
        "component",
        attributes=(AttributeSpec("unitSI", "real", role="si_factor", types=("float64",)),),
    ),
)
