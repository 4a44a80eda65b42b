extension: LaserEnvelope
version: 2.0.0
title: Laser envelopes
status: draft
doc: A laser pulse, stored as a slowly varying complex amplitude without its carrier wave.
source:
  title: openPMD extension LaserEnvelope, draft of 2.0.0
  url: https://github.com/openPMD/openPMD-standard/blob/upcoming-2.0.0/EXT_LaserEnvelope.md
  authors: the openPMD authors
  licence: CC-BY 4.0

nodes:
  Series:
    rules:
      envelope.missing:
        event: unused_extension
        severity: error
        doc: A series that declares LaserEnvelope holds an envelope.

  Envelope:
    is: Mesh
    marked_by: [envelopeField]
    hinted_by: [angularFrequency, polarization]
    doc: >-
      The envelope of one pulse, under any name. For a transverse component of the field, multiply
      the envelope by its entry of polarization and by the carrier, exp(-i omega t) or exp(i k z),
      and take the real part. omega is angularFrequency, and k is omega / c.
    layout: scalar
    type: complexX
    fixed_if:
      envelopeField == "electric_field": {unitDimension: [1, 1, -3, -1, 0, 0, 0]}
      envelopeField != "electric_field": {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
    attributes:
      envelopeField:
        type: string
        scope: required
        doc: Which quantity the envelope is of.
        values:
          electric_field: The transverse electric field.
          normalized_vector_potential: The transverse vector potential, times e / (m_e c).
      angularFrequency:
        role: carrier_frequency
        type: floatX
        scope: required
        unit: [0, 0, -1, 0, 0, 0, 0]
        doc: The frequency omega of the carrier, in rad/s.
        examples: [2.35e15]
      polarization:
        type: complexX
        shape: [2]
        scope: required
        doc: >-
          The x and y entries of a unit vector. Their relative phase makes the pulse linear,
          circular or elliptical; their common phase is the carrier-envelope phase.
        examples: [[1, 0]]
    rules:
      polarization.norm:
        check: close(norm(polarization), 1, 1e-3)
        severity: error
        doc: The polarization vector has length 1, to within 0.001.

departures:
  Envelope:
    scope:
      text: required
      schema: optional
      reason: An iteration may hold other meshes or none. A series without any envelope is an error.
  Envelope.angularFrequency:
    unit:
      text: nothing
      schema: (0, 0, -1, 0, 0, 0, 0)
      reason: The text gives the unit in words, as rad/s.
  Envelope.polarization:
    prose.norm:
      text: The vector is normalised.
      schema: Its length may differ from 1 by 0.001.
      reason: Values that were typed in, such as 0.707, are rounded.
  Envelope.envelopeField:
    prose.place:
      text: The heading puts the attributes on the mesh, and the sentence below it on the series.
      schema: They are on the mesh.
      reason: A series may hold several pulses, each with its own values, and lasy writes them there.
