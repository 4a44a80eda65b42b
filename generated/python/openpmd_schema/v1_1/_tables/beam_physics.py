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
        "Species",
        "Object",
        "species",
        each="ParticleRecord",
        attributes=(
            AttributeSpec("speciesType", "text", required=True, has_form=True, role="species_name"),
            AttributeSpec("numParticles", "integer", required=True, role="particle_count"),
            AttributeSpec("totalCharge", "real"),
            AttributeSpec("chargeLive", "real"),
            AttributeSpec("chargeUnitSI", "real"),
            AttributeSpec("latticeElementName", "text"),
        ),
        children=(
            ChildSpec("positionOffset", "ParticleRecord"),
            ChildSpec("phaseSpaceFirstOrderMoment", "GroupRecord"),
            ChildSpec("phaseSpaceSecondOrderMoment", "GroupRecord"),
            ChildSpec("particleCoordinatesToGlobalTransformation", "Transformation"),
            ChildSpec("momentum", "ParticleRecord", offset="momentumOffset"),
            ChildSpec("momentumOffset", "ParticleRecord"),
            ChildSpec("totalMomentum", "ParticleRecord", offset="totalMomentumOffset"),
            ChildSpec("totalMomentumOffset", "ParticleRecord"),
            ChildSpec("time", "ParticleRecord", offset="timeOffset"),
            ChildSpec("timeOffset", "ParticleRecord"),
            ChildSpec("velocity", "ParticleRecord"),
            ChildSpec("sPosition", "ParticleRecord"),
            ChildSpec("pathLength", "ParticleRecord"),
            ChildSpec("spin", "ParticleRecord"),
            ChildSpec("weight", "ParticleRecord"),
            ChildSpec("chargeState", "ParticleRecord"),
            ChildSpec("particleStatus", "ParticleRecord"),
            ChildSpec("branchIndex", "ParticleRecord"),
            ChildSpec("elementIndex", "ParticleRecord"),
            ChildSpec("locationInElement", "ParticleRecord"),
            ChildSpec("electricField", "ParticleRecord"),
            ChildSpec("magneticField", "ParticleRecord"),
            ChildSpec("photonPolarizationAmplitude", "ParticleRecord"),
            ChildSpec("photonPolarizationPhase", "ParticleRecord"),
        ),
    ),
    NodeSpec(
        "ParticleComponent",
        "Component",
        "particle_component",
        attributes=(AttributeSpec("minValue", "real"), AttributeSpec("maxValue", "real")),
    ),
    NodeSpec("GroupRecord", "Object", "record", each="GroupComponent"),
    NodeSpec(
        "GroupComponent",
        "Data",
        "component",
        attributes=(AttributeSpec("unitSI", "real", default=1.0, role="si_factor"),),
    ),
    NodeSpec(
        "Transformation",
        "Object",
        "group",
        attributes=(AttributeSpec("R_frame", "real", shape=(3,), required=True),),
        children=(ChildSpec("W_matrix", "GroupRecord", required=True),),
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
            AttributeSpec("gridSpacing", "real", shape=(3,), required=True, role="map_spacing"),
            AttributeSpec(
                "gridLowerBound", "integer", shape=(3,), required=True, role="map_first_index"
            ),
            AttributeSpec("gridSize", "integer", shape=(3,), required=True, role="map_size"),
            AttributeSpec("gridOriginOffset", "real", shape=(3,), required=True, role="map_origin"),
            AttributeSpec("gridCurvatureRadius", "real", default=0.0),
            AttributeSpec("harmonic", "integer", required=True),
            AttributeSpec("fundamentalFrequency", "real"),
            AttributeSpec("RFphase", "real", default=0.0),
            AttributeSpec("fieldScale", "real", default=1.0),
            AttributeSpec("name", "text"),
        ),
        children=(
            ChildSpec("electricField", "ExternalFieldRecord"),
            ChildSpec("magneticField", "ExternalFieldRecord"),
        ),
    ),
    NodeSpec("ExternalFieldRecord", "Object", "record", each="ExternalFieldComponent"),
    NodeSpec(
        "ExternalFieldComponent",
        "Component",
        "map_component",
        attributes=(AttributeSpec("unitDimension", "real", shape=(7,), role="dimension"),),
    ),
)
