extension: ParticleWeighting
version: 2.0.0
title: Macroparticles
status: draft
doc: >-
  How a stored particle stands for many real ones, and how each of its quantities scales with that
  number.
source:
  title: openPMD extension ParticleWeighting, draft of 2.0.0
  url: https://github.com/openPMD/openPMD-standard/blob/upcoming-2.0.0/EXT_ParticleWeighting.md
  authors: the openPMD authors
  licence: CC-BY 4.0

nodes:
  ParticleRecord:
    attributes:
      macroWeighted:
        role: macro_weighted
        type: uint32
        scope: required
        doc: Whose value is stored.
        values:
          0: That of one underlying particle.
          1: That of the whole macroparticle.
      weightingPower:
        role: weighting_power
        type: float64
        scope: required
        doc: >-
          The power of weighting that scales the value of one particle to that of the macroparticle.
        examples: [0.0, 1.0]

  Species:
    children:
      weighting:
        role: weighting
        scope: optional
        layout: scalar
        type: number
        doc: How many real particles each macroparticle stands for.
        fixed:
          weightingPower: 1
          macroWeighted: 1
          unitSI: 1
          unitDimension: [0, 0, 0, 0, 0, 0, 0]
        also_if:
          len(Species.position.members) == 2: {unitDimension: [-1, 0, 0, 0, 0, 0, 0]}
          len(Species.position.members) == 1: {unitDimension: [-2, 0, 0, 0, 0, 0, 0]}
        example: [1000]
      position:
        usual: &unweighted {macroWeighted: 0, weightingPower: 0}
      positionOffset:
        usual: *unweighted
      id:
        usual: *unweighted

departures:
  Species.weighting:
    fixed.unitDimension:
      text: (0, 0, 0, 0, 0, 0, 0)
      schema: >-
        (0, 0, 0, 0, 0, 0, 0);
        (-1, 0, 0, 0, 0, 0, 0) if len(Species.position.members) == 2;
        (-2, 0, 0, 0, 0, 0, 0) if len(Species.position.members) == 1
      reason: >-
        Another edition of the draft also allows a count per length in 2D and per area in 1D, and
        the schema follows that one.
