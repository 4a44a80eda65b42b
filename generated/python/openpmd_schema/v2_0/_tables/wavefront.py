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
            AttributeSpec("temporalDomain", "text", required=True, values=("time", "frequency")),
            AttributeSpec("spatialDomain", "text", required=True, values=("r", "k")),
            AttributeSpec("zCoordinate", "real", required=True, types=("floatX",)),
            AttributeSpec("beamline", "text"),
            AttributeSpec("radiusOfCurvatureX", "real", types=("floatX",)),
            AttributeSpec("radiusOfCurvatureY", "real", types=("floatX",)),
            AttributeSpec("deltaRadiusOfCurvatureX", "real", types=("floatX",)),
            AttributeSpec("deltaRadiusOfCurvatureY", "real", types=("floatX",)),
        ),
    ),
)
