# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks that LaserEnvelope 2.0.0 adds under openPMD 1.0.0."""

from collections.abc import Callable

from openpmd_runtime import ops
from openpmd_runtime.validation import Checked


def check_envelope(node: Checked) -> None:
    node.require("envelope.envelopeField.missing", "envelopeField")
    if node.has("envelopeField"):
        node.expect_type("envelope.envelopeField.type", "envelopeField", "string")
        node.expect_scalar("envelope.envelopeField.shape", "envelopeField")
        node.expect_value(
            "envelope.envelopeField.value",
            "envelopeField",
            ("electric_field", "normalized_vector_potential"),
        )
    node.require("envelope.angularFrequency.missing", "angularFrequency")
    if node.has("angularFrequency"):
        node.expect_type("envelope.angularFrequency.type", "angularFrequency", "floatX")
        node.expect_scalar("envelope.angularFrequency.shape", "angularFrequency")
    node.require("envelope.polarization.missing", "polarization")
    if node.has("polarization"):
        node.expect_type("envelope.polarization.type", "polarization", "complexX")
        node.expect_shape("envelope.polarization.shape", "polarization", (2,))
    envelope_field = node.value("envelopeField")
    if envelope_field == "electric_field":
        node.expect_fixed(
            "envelope.unitDimension.value",
            "unitDimension",
            ((1.0, 1.0, -3.0, -1.0, 0.0, 0.0, 0.0),),
            when='envelopeField is "electric_field"',
        )
    if envelope_field is not None and envelope_field != "electric_field":
        node.expect_fixed(
            "envelope.unitDimension.value",
            "unitDimension",
            ((0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),),
            when='envelopeField is not "electric_field"',
        )
    node.expect_layout("envelope.layout", "scalar")
    node.expect_data_type("envelope.type", "complexX")
    norm_polarization = ops.norm(node.value("polarization"))
    if norm_polarization is not None and not ops.close(norm_polarization, 1, 0.001):
        node.fail(
            "envelope.polarization.norm",
            "error",
            "The polarization vector has length 1, to within 0.001.",
            {"the norm of polarization": norm_polarization},
        )


CHECKS: dict[str, Callable[[Checked], None]] = {
    "Envelope": check_envelope,
}

EVENTS: dict[str, tuple[str, str]] = {
    "unused_extension": ("series.envelope.missing", "error"),
}

REPLACES: list[str] = []
