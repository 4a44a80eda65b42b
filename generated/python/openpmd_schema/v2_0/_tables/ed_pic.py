# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, ChildSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec(
        "Meshes",
        "Object",
        "collection",
        each="Mesh",
        attributes=(
            AttributeSpec(
                "fieldSolver",
                "text",
                required=True,
                values=("Yee", "CK", "Lehe", "DS", "PSTD", "PSATD", "GPSTD", "other", "none"),
            ),
            AttributeSpec("fieldSolverParameters", "text"),
            AttributeSpec(
                "fieldBoundary",
                "text",
                shape=(None,),
                required=True,
                values=("periodic", "open", "reflecting", "other"),
            ),
            AttributeSpec("fieldBoundaryParameters", "text", shape=(None,)),
            AttributeSpec(
                "particleBoundary",
                "text",
                shape=(None,),
                values=("periodic", "absorbing", "reflecting", "reinjecting", "other"),
            ),
            AttributeSpec("particleBoundaryParameters", "text", shape=(None,)),
            AttributeSpec(
                "currentSmoothing", "text", required=True, values=("Binomial", "other", "none")
            ),
            AttributeSpec("currentSmoothingParameters", "text"),
            AttributeSpec(
                "chargeCorrection",
                "text",
                required=True,
                values=("Marder", "Langdon", "Boris", "hyperbolic", "spectral", "other", "none"),
            ),
            AttributeSpec("chargeCorrectionParameters", "text"),
        ),
        children=(
            ChildSpec("E", "Mesh", types=("number",)),
            ChildSpec("B", "Mesh", types=("number",)),
            ChildSpec("J", "Mesh", prefixed=True),
            ChildSpec("density", "Mesh", prefixed=True),
            ChildSpec("chargeDensity", "Mesh", prefixed=True),
            ChildSpec("particleEnergy", "Mesh", prefixed=True),
            ChildSpec("energyDensity", "Mesh", prefixed=True),
            ChildSpec("particleCounter", "Mesh", prefixed=True),
        ),
    ),
    NodeSpec(
        "Mesh",
        "Record",
        "mesh",
        each="MeshComponent",
        attributes=(
            AttributeSpec(
                "fieldSmoothing", "text", required=True, values=("Binomial", "other", "none")
            ),
            AttributeSpec("fieldSmoothingParameters", "text"),
        ),
    ),
    NodeSpec(
        "Species",
        "Object",
        "species",
        each="ParticleRecord",
        attributes=(
            AttributeSpec("particleShape", "real", required=True, types=("floatX",)),
            AttributeSpec(
                "currentDeposition",
                "text",
                required=True,
                values=(
                    "VillaBune",
                    "Esirkepov",
                    "ZigZag",
                    "directBoris",
                    "directMorseNielson",
                    "other",
                    "none",
                ),
            ),
            AttributeSpec("currentDepositionParameters", "text"),
            AttributeSpec(
                "particlePush",
                "text",
                required=True,
                values=("Boris", "Vay", "other", "free-streaming", "LLRK4", "none"),
            ),
            AttributeSpec(
                "particleInterpolation",
                "text",
                required=True,
                values=("uniform", "energyConserving", "momentumConserving", "other"),
            ),
            AttributeSpec(
                "particleSmoothing", "text", required=True, values=("Binomial", "other", "none")
            ),
            AttributeSpec("particleSmoothingParameters", "text"),
            AttributeSpec(
                "particleBoundary",
                "text",
                shape=(None,),
                required=True,
                values=("periodic", "absorbing", "reflecting", "reinjecting", "other"),
                moved_from=("Meshes", "particleBoundary"),
            ),
            AttributeSpec(
                "particleBoundaryParameters",
                "text",
                shape=(None,),
                moved_from=("Meshes", "particleBoundaryParameters"),
            ),
        ),
        children=(
            ChildSpec("charge", "ParticleRecord", types=("number",)),
            ChildSpec("mass", "ParticleRecord", types=("number",)),
            ChildSpec("momentum", "ParticleRecord", types=("number",)),
            ChildSpec("boundElectrons", "ParticleRecord", types=("number",)),
            ChildSpec("protonNumber", "ParticleRecord", types=("number",)),
            ChildSpec("neutronNumber", "ParticleRecord", types=("number",)),
        ),
    ),
)
