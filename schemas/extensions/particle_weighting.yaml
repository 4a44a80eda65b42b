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
        doc: >-
          Says whether the stored value is that of the whole macroparticle (1) or of one underlying
          particle (0).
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
        let:
          varying: len([part.name for part in Species.position if not part.is_constant])
          # Where both could hold, the dimension tells which one the writer meant.
          is_1d: varying <= 1 and (len(Species.position.members) == 1 or unitDimension[0] == -2)
          is_2d: varying <= 2 and not is_1d
        wording:
          is_2d: [the simulation is 2-D, the simulation is not 2-D]
          is_1d: [the simulation is 1-D, the simulation is not 1-D]
        also_if:
          is_2d: {unitDimension: [-1, 0, 0, 0, 0, 0, 0]}
          is_1d: {unitDimension: [-2, 0, 0, 0, 0, 0, 0]}
        notes:
          - >-
            With two dimensions it may count particles per length, and with one, per area. A
            component of position that is constant need not be one of those dimensions.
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
      edition: sha256:c258a6263af5
      text: (0, 0, 0, 0, 0, 0, 0)
      schema: >-
        (0, 0, 0, 0, 0, 0, 0);
        (-1, 0, 0, 0, 0, 0, 0) if is_2d;
        (-2, 0, 0, 0, 0, 0, 0) if is_1d
      reason: >-
        Another edition of the draft also allows a count per length in 2D and per area in 1D, and
        the schema follows that one.
    prose.dimensions:
      text: The count is per length or per area in simulations of fewer than three dimensions.
      schema: The components of position that are not constant give the least number of dimensions.
      reason: No attribute states the dimensions, and WarpX writes three components in 1-D and 2-D too.
