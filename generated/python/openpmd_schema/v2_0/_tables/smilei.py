# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, ChildSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec(
        "Iteration",
        "Object",
        "iteration",
        attributes=(AttributeSpec("x_moved", "real", role="window_shift", types=("floatX",)),),
        children=(ChildSpec("latest_IDs", "Data", types=("uint64",)),),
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
                meanings={"cartesian": "interleaved_modes", "thetaMode": "azimuthal_modes"},
                role="geometry",
            ),
        ),
    ),
    NodeSpec(
        "Species",
        "Object",
        "species",
        each="ParticleRecord",
        children=(
            ChildSpec(
                "id", "ParticleRecord", role="id", identity=0xffffffffffffff, types=("uint64",)
            ),
            ChildSpec(
                "position",
                "ParticleRecord",
                role="position",
                offset="positionOffset",
                types=("number",),
            ),
            ChildSpec("momentum", "ParticleRecord", types=("number",)),
            ChildSpec("charge", "ParticleRecord", types=("number",)),
            ChildSpec("weight", "ParticleRecord", types=("number",)),
        ),
    ),
)
