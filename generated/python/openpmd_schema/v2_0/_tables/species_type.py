# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec(
        "Record",
        "Object",
        "record",
        attributes=(AttributeSpec("speciesType", "text", has_form=True),),
    ),
    NodeSpec(
        "Species",
        "Object",
        "species",
        each="ParticleRecord",
        attributes=(AttributeSpec("speciesType", "text", has_form=True, role="species_name"),),
    ),
)
