# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, ChildSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec(
        "Meshes",
        "Object",
        "collection",
        each="Mesh",
        children=(
            ChildSpec("E", "Mesh"),
            ChildSpec("B", "Mesh"),
            ChildSpec("J", "Mesh"),
            ChildSpec("density", "Mesh", prefixed=True),
            ChildSpec("particleEnergy", "Mesh", prefixed=True),
            ChildSpec("energyDensity", "Mesh", prefixed=True),
            ChildSpec("particleCounter", "Mesh", prefixed=True),
            ChildSpec("larmor", "Mesh", prefixed=True),
        ),
    ),
    NodeSpec(
        "Mesh",
        "Record",
        "mesh",
        each="MeshComponent",
        attributes=(
            AttributeSpec(
                "fieldSolver",
                "text",
                required=True,
                values=("Yee", "Karkinnen", "DS", "PSTD", "PSATD", "PSAOTD", "other"),
            ),
            AttributeSpec("fieldSolverOrder", "real", required=True, types=("floatX",)),
            AttributeSpec("fieldSolverParameters", "any"),
            AttributeSpec("fieldSmoothing", "text", required=True),
            AttributeSpec("fieldSmoothingPeriod", "any"),
            AttributeSpec("fieldSmoothingOrder", "any"),
            AttributeSpec("fieldSmoothingParameters", "any"),
        ),
    ),
    NodeSpec(
        "Species",
        "Object",
        "species",
        each="ParticleRecord",
        attributes=(
            AttributeSpec("particleShape", "real", types=("floatX",)),
            AttributeSpec(
                "currentDeposition", "text", values=("VillaBune", "Esirkepov", "ZigZag", "other")
            ),
            AttributeSpec("currentDepositionParameters", "any"),
            AttributeSpec("currentSmoothing", "text"),
            AttributeSpec("currentSmoothingPeriod", "any"),
            AttributeSpec("currentSmoothingOrder", "any"),
            AttributeSpec("currentSmoothingParameters", "any"),
            AttributeSpec("particlePush", "text"),
            AttributeSpec("particleInterpolation", "text"),
            AttributeSpec("particleSmoothing", "text"),
            AttributeSpec("particleSmoothingPeriod", "any"),
            AttributeSpec("particleSmoothingOrder", "any"),
            AttributeSpec("particleSmoothingParameters", "any"),
        ),
        children=(
            ChildSpec("charge", "ParticleRecord"),
            ChildSpec("mass", "ParticleRecord"),
            ChildSpec("weighting", "ParticleRecord"),
            ChildSpec("globalCellId", "ParticleRecord"),
            ChildSpec("particleGroups", "Data"),
        ),
    ),
)
