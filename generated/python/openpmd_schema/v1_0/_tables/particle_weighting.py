# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, ChildSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec(
        "Species",
        "Object",
        "species",
        each="ParticleRecord",
        children=(ChildSpec("weighting", "ParticleRecord", role="weighting", types=("number",)),),
    ),
    NodeSpec(
        "ParticleRecord",
        "Record",
        "particle_record",
        each="ParticleComponent",
        attributes=(
            AttributeSpec(
                "macroWeighted",
                "integer",
                required=True,
                values=(0, 1),
                role="macro_weighted",
                types=("uint32",),
            ),
            AttributeSpec(
                "weightingPower", "real", required=True, role="weighting_power", types=("float64",)
            ),
        ),
    ),
)
