# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, ChildSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec(
        "Meshes",
        "Object",
        "collection",
        each="Mesh",
        children=(ChildSpec("electricField", "ElectricField", required=True),),
    ),
    NodeSpec(
        "ElectricField",
        "Mesh",
        "mesh",
        each="MeshComponent",
        attributes=(
            AttributeSpec("photonEnergy", "real", required=True, types=("floatX",)),
            AttributeSpec(
                "temporalDomain",
                "text",
                required=True,
                values=("time", "frequency"),
                meanings={"frequency": "frequency_domain"},
                role="temporal_domain",
            ),
            AttributeSpec(
                "spatialDomain",
                "text",
                required=True,
                values=("r", "k"),
                meanings={"k": "reciprocal_space"},
                role="spatial_domain",
            ),
            AttributeSpec("zCoordinate", "real", required=True, types=("floatX",)),
            AttributeSpec("beamline", "text"),
            AttributeSpec("radiusOfCurvatureX", "real", types=("floatX",)),
            AttributeSpec("radiusOfCurvatureY", "real", types=("floatX",)),
            AttributeSpec("deltaRadiusOfCurvatureX", "real", types=("floatX",)),
            AttributeSpec("deltaRadiusOfCurvatureY", "real", types=("floatX",)),
        ),
    ),
)
