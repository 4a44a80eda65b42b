extension: NRAYTRACING
version: 0.1.0
title: Neutron ray tracing
status: proposed
doc: Weighted neutron rays, as one ray-tracing code hands them to another.
source:
  title: Proposal for the extension NRAYTRACING, pull request 213
  url: https://github.com/openPMD/openPMD-standard/pull/213
  authors: the openPMD authors
  licence: CC-BY 4.0
notes:
  - All records of a species have one length, as in the base standard.
unchecked:
  - The z axis points along the beam.
  - The y axis points against gravity, where that is possible.
  - The weights of the rays of a source add up to its intensity.

nodes:
  Species:
    children:
      position:
        scope: required
        doc: Where each ray is, measured from positionOffset.
        layout: vector
        type: floatX
        components: [[x, y, z]]
        all_components: true
        fixed: {unitDimension: [1, 0, 0, 0, 0, 0, 0], unitSI: 1}
      positionOffset:
        scope: optional
        doc: What to add to position. An absent record or component counts as zero.
        layout: vector
        type: floatX
        components: [[x, y, z]]
        one_for_all: true
        fixed: {unitDimension: [1, 0, 0, 0, 0, 0, 0], unitSI: 1}
        rules:
          axes:
            removed: Each component of the offset is optional.
      velocity:
        scope: required
        doc: The velocity of the neutrons of each ray.
        layout: vector
        type: floatX
        components: [[x, y, z]]
        all_components: true
        example: [0, 0, 2200]
        fixed: {unitDimension: [1, 0, -1, 0, 0, 0, 0], unitSI: 1}
      spin:
        scope: optional
        doc: The direction of their spin.
        layout: vector
        type: floatX
        components: [[x, y, z]]
        example: [0, 1, 0]
        fixed: {unitDimension: [0, 0, 0, 0, 0, 0, 0], unitSI: 1}
      time:
        scope: required
        doc: When each ray is at its position, measured from timeOffset.
        layout: scalar
        type: floatX
        offset: timeOffset
        example: [1.0e-3]
        fixed: {unitDimension: [0, 0, 1, 0, 0, 0, 0], unitSI: 1}
      timeOffset:
        scope: optional
        doc: What to add to time, such as a reference time. Without it, that is zero.
        layout: scalar
        type: floatX
        fixed: {unitDimension: [0, 0, 1, 0, 0, 0, 0], unitSI: 1}
      weight:
        scope: required
        doc: The intensity of each ray, in neutrons per second.
        layout: scalar
        type: floatX
        example: [1.0e+4]
        fixed: {unitDimension: [0, 0, -1, 0, 0, 0, 0], unitSI: 1}

departures:
  Species.time: &a_time
    fixed.unitDimension:
      text: (0, 0, 0, 1, 0, 0, 0, 0)
      schema: (0, 0, 1, 0, 0, 0, 0)
      reason: The text lists eight powers and calls the record unitless, but describes a time.
  Species.timeOffset: *a_time
  Species.weight:
    fixed.unitDimension:
      text: (0, 0, 0, 1, 0, 0, 0, 0)
      schema: (0, 0, -1, 0, 0, 0, 0)
      reason: The text lists eight powers and calls the record unitless, but describes a rate.
