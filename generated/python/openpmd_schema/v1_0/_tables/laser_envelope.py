# Written by openpmd-gen from the schemas. Change those, and generate again.
"""What the runtime needs to know of the standard."""

from openpmd_runtime.spec import AttributeSpec, NodeSpec

NODES: tuple[NodeSpec, ...] = (
    NodeSpec(
        "Envelope",
        "Mesh",
        "mesh",
        each="MeshComponent",
        marked_by=("envelopeField",),
        attributes=(
            AttributeSpec(
                "envelopeField",
                "text",
                required=True,
                values=("electric_field", "normalized_vector_potential"),
            ),
            AttributeSpec(
                "angularFrequency",
                "real",
                required=True,
                role="carrier_frequency",
                types=("floatX",),
            ),
            AttributeSpec(
                "polarization", "complex", shape=(2,), required=True, types=("complexX",)
            ),
        ),
        hinted_by=("angularFrequency", "polarization"),
    ),
)
