nodes:
  Mesh:
    attributes:
      fieldSmoothing:
        type: string
        scope: required
        doc: The filter applied to the electric and magnetic fields.
        values:
          Binomial: A binomial filter.
          other: Described in fieldSmoothingParameters.
          none: No filter.
      fieldSmoothingParameters:
        type: string
        scope: optional
        required_if: fieldSmoothing != "none"
        doc: Settings of the filter, separated by semicolons.
        examples: [period=10;numPasses=4;compensator=true]

  Meshes:
    children:
      E:
        scope: optional
        type: number
        doc: The electric field that acts on the particles.
        fixed: {unitDimension: [1, 1, -3, -1, 0, 0, 0]}
        example: [3.0e9, 0, 0]
      B:
        scope: optional
        type: number
        doc: The magnetic field that acts on the particles.
        fixed: {unitDimension: [0, 1, -2, -1, 0, 0, 0]}
        example: [0, 10.0, 0]
      J:
        scope: optional
        prefix: particleSpecies
        doc: Current density.
        usual: {unitDimension: [-2, 0, 0, 1, 0, 0, 0]}
      density:
        scope: optional
        prefix: particleSpecies
        doc: Particles per volume, area or length.
      chargeDensity:
        scope: optional
        prefix: particleSpecies
        doc: Charge per volume, area or length.
      particleEnergy:
        scope: optional
        prefix: particleSpecies
        doc: The kinetic energy that the particles give to each cell, by their weights.
      energyDensity:
        scope: optional
        prefix: particleSpecies
        doc: particleEnergy over density.
      particleCounter:
        scope: optional
        prefix: particleSpecies
        doc: How many particles have their position in each cell, whatever their shape.
