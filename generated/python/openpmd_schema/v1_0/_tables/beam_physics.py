# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, ChildSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec(
        "Series",
        "Object",
        "series",
        attributes=(
            AttributeSpec("fileType", "text"),
            AttributeSpec("latticeName", "text"),
            AttributeSpec("latticeFile", "text"),
            AttributeSpec("externalFieldPath", "text"),
        ),
        children=(
            ChildSpec(
                "externalFields",
                "ExternalField",
                required=True,
                at=("Series", "externalFieldPath"),
                numbered=True,
            ),
        ),
    ),
    NodeSpec(
        "MeshComponent",
        "Component",
        "mesh_component",
        attributes=(
            AttributeSpec("minValue", "real", types=("floatX",)),
            AttributeSpec("maxValue", "real", types=("floatX",)),
        ),
    ),
    NodeSpec(
        "Species",
        "Object",
        "species",
        each="ParticleRecord",
        attributes=(
            AttributeSpec("speciesType", "text", required=True, has_form=True, role="species_name"),
            AttributeSpec(
                "numParticles", "integer", required=True, role="particle_count", types=("integer",)
            ),
            AttributeSpec("totalCharge", "real", role="total_charge", types=("floatX",)),
            AttributeSpec("chargeLive", "real", types=("floatX",)),
            AttributeSpec("chargeUnitSI", "real", role="charge_factor", types=("floatX",)),
            AttributeSpec("latticeElementName", "text"),
        ),
        children=(
            ChildSpec("id", "ParticleRecord", role="id", types=("integer",)),
            ChildSpec(
                "position",
                "ParticleRecord",
                required=True,
                role="position",
                offset="positionOffset",
                types=("floatX",),
            ),
            ChildSpec("positionOffset", "ParticleRecord", types=("floatX",)),
            ChildSpec("phaseSpaceFirstOrderMoment", "GroupRecord", types=("floatX",)),
            ChildSpec("phaseSpaceSecondOrderMoment", "GroupRecord", types=("floatX",)),
            ChildSpec("particleCoordinatesToGlobalTransformation", "Transformation"),
            ChildSpec("momentum", "ParticleRecord", offset="momentumOffset", types=("floatX",)),
            ChildSpec("momentumOffset", "ParticleRecord", types=("floatX",)),
            ChildSpec(
                "totalMomentum",
                "ParticleRecord",
                offset="totalMomentumOffset",
                zero_if_absent=True,
                types=("floatX",),
            ),
            ChildSpec("totalMomentumOffset", "ParticleRecord", types=("floatX",)),
            ChildSpec("time", "ParticleRecord", offset="timeOffset", types=("floatX",)),
            ChildSpec("timeOffset", "ParticleRecord", types=("floatX",)),
            ChildSpec("velocity", "ParticleRecord", types=("floatX",)),
            ChildSpec("sPosition", "ParticleRecord", types=("floatX",)),
            ChildSpec("pathLength", "ParticleRecord", types=("floatX",)),
            ChildSpec("spin", "ParticleRecord", types=("floatX",)),
            ChildSpec("weight", "ParticleRecord", role="macro_charge", types=("floatX",)),
            ChildSpec("chargeState", "ParticleRecord", types=("integer",)),
            ChildSpec("particleStatus", "ParticleRecord", types=("integer",)),
            ChildSpec("branchIndex", "ParticleRecord", types=("integer",)),
            ChildSpec("elementIndex", "ParticleRecord", types=("integer",)),
            ChildSpec("locationInElement", "ParticleRecord", types=("integer",)),
            ChildSpec("electricField", "ParticleRecord", types=("floatX",)),
            ChildSpec("magneticField", "ParticleRecord", types=("floatX",)),
            ChildSpec("photonPolarizationAmplitude", "ParticleRecord", types=("floatX",)),
            ChildSpec("photonPolarizationPhase", "ParticleRecord", types=("floatX",)),
        ),
    ),
    NodeSpec(
        "ParticleComponent",
        "Component",
        "particle_component",
        attributes=(
            AttributeSpec("minValue", "real", types=("floatX",)),
            AttributeSpec("maxValue", "real", types=("floatX",)),
        ),
    ),
    NodeSpec(
        "PatchComponent",
        "Data",
        "component",
        attributes=(
            AttributeSpec("minValue", "real", types=("floatX",)),
            AttributeSpec("maxValue", "real", types=("floatX",)),
        ),
    ),
    NodeSpec("GroupRecord", "Object", "record", each="GroupComponent"),
    NodeSpec(
        "GroupComponent",
        "Data",
        "component",
        attributes=(
            AttributeSpec("unitSI", "real", default=1.0, role="si_factor", types=("float64",)),
            AttributeSpec("minValue", "real", types=("floatX",)),
            AttributeSpec("maxValue", "real", types=("floatX",)),
        ),
    ),
    NodeSpec(
        "Transformation",
        "Object",
        "group",
        attributes=(
            AttributeSpec("R_frame", "real", shape=(3,), required=True, types=("floatX",)),
        ),
        children=(ChildSpec("W_matrix", "GroupRecord", required=True, types=("floatX",)),),
    ),
    NodeSpec(
        "ExternalField",
        "Object",
        "field_map",
        each="ExternalFieldRecord",
        attributes=(
            AttributeSpec(
                "eleAnchorPt", "text", required=True, values=("beginning", "center", "end")
            ),
            AttributeSpec(
                "gridGeometry",
                "text",
                required=True,
                values=("rectangular", "cylindrical"),
                meanings={"cylindrical": "map_cylindrical"},
                role="map_geometry",
            ),
            AttributeSpec("axisLabels", "text", shape=(3,), role="map_labels", lenient=True),
            AttributeSpec(
                "gridSpacing",
                "real",
                shape=(3,),
                required=True,
                role="map_spacing",
                types=("floatX",),
            ),
            AttributeSpec(
                "gridLowerBound",
                "integer",
                shape=(3,),
                required=True,
                role="map_first_index",
                types=("integer",),
            ),
            AttributeSpec(
                "gridSize",
                "integer",
                shape=(3,),
                required=True,
                role="map_size",
                types=("integer",),
            ),
            AttributeSpec(
                "gridOriginOffset",
                "real",
                shape=(3,),
                required=True,
                role="map_origin",
                types=("floatX",),
            ),
            AttributeSpec(
                "gridCurvatureRadius", "real", default=0.0, role="map_curvature", types=("floatX",)
            ),
            AttributeSpec(
                "harmonic", "integer", required=True, role="map_harmonic", types=("integer",)
            ),
            AttributeSpec("fundamentalFrequency", "real", role="map_frequency", types=("floatX",)),
            AttributeSpec("RFphase", "real", default=0.0, role="map_phase", types=("floatX",)),
            AttributeSpec("fieldScale", "real", default=1.0, role="map_scale", types=("floatX",)),
            AttributeSpec("name", "text"),
        ),
        children=(
            ChildSpec("electricField", "ExternalFieldRecord", types=("complexX", "floatX")),
            ChildSpec("magneticField", "ExternalFieldRecord", types=("complexX", "floatX")),
        ),
    ),
    NodeSpec(
        "ExternalFieldRecord",
        "Object",
        "record",
        each="ExternalFieldComponent",
        attributes=(
            AttributeSpec("axisLabels", "text", shape=(3,), role="map_labels", lenient=True),
        ),
    ),
    NodeSpec(
        "ExternalFieldComponent",
        "Component",
        "map_component",
        attributes=(
            AttributeSpec(
                "unitDimension",
                "real",
                shape=(7,),
                role="dimension",
                types=("float64",),
                lenient=True,
            ),
            AttributeSpec(
                "gridDataOrder",
                "text",
                values=("C", "F"),
                meanings={"C": "same_order", "F": "reversed_order"},
                role="map_order",
                lenient=True,
            ),
            AttributeSpec("minValue", "real", types=("floatX",)),
            AttributeSpec("maxValue", "real", types=("floatX",)),
        ),
    ),
)
