# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, ChildSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec(
        "Iteration",
        "Object",
        "iteration",
        attributes=(AttributeSpec("x_moved", "real"),),
        children=(ChildSpec("latest_IDs", "Data"),),
    ),
    NodeSpec(
        "Species",
        "Object",
        "species",
        each="ParticleRecord",
        children=(
            ChildSpec("id", "ParticleRecord", required=True, role="id", identity=0xffffffffffffff),
            ChildSpec("position", "ParticleRecord", role="position", offset="positionOffset"),
            ChildSpec("momentum", "ParticleRecord"),
            ChildSpec("charge", "ParticleRecord"),
            ChildSpec("weight", "ParticleRecord"),
        ),
    ),
)
