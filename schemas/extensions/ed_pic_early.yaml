extension: ED-PIC-early
version: 1.0.0
title: The first sketch of ED-PIC
status: historical
declarable: false
excludes: [ED-PIC]
doc: >-
  A historical sketch from before version 1.0. No file can declare it, so it applies only when it
  is asked for. ED-PIC replaced it, and each entry says how. Do not write new files to it.
source:
  title: An early draft of the openPMD extension ED-PIC
  url: https://github.com/openPMD/openPMD-standard
  authors: the openPMD authors
  licence: CC-BY 4.0
notes:
  - Any record of a species may be a constant, or a plain attribute of the species.
  - The sketch calls only the mesh attributes mandatory, so those of a species are optional here.
  - >-
    It also asks each species for a descriptive long name, and lists charge state, particle numbers,
    proton number and neutron number, but gives none of them a name to store it under. ED-PIC has
    boundElectrons, protonNumber and neutronNumber, and SpeciesType has speciesType.
  - >-
    It reserves two unnamed flags, for momentum conserving and energy conserving. They became values
    of particleInterpolation.

nodes:
  Mesh:
    attributes:
      fieldSolver:
        type: string
        scope: required
        doc: The scheme that advances this field.
        replaced_by: fieldSolver on the meshes group, where Karkinnen is CK and PSAOTD is gone.
        values:
          Yee: Finite differences on a staggered grid.
          Karkinnen: An extended stencil after Karkkainen.
          DS: Directional splitting.
          PSTD: Spectral in space, with finite differences in time.
          PSATD: Spectral in space, integrated analytically over each step.
          PSAOTD: A pseudo-spectral scheme of arbitrary order.
          other: Another scheme.
      fieldSolverOrder:
        type: floatX
        scope: required
        doc: The order of the solver; -1 stands for infinite order.
        replaced_by: A setting in fieldSolverParameters.
        examples: [2.0, 3.0, -1.0]
      fieldSolverParameters:
        scope: reserved
        doc: Kept for settings of the solver.
        replaced_by: fieldSolverParameters on the meshes group.
      fieldSmoothing:
        type: string
        scope: required
        doc: The filter applied to the electric and magnetic fields.
        replaced_by: fieldSmoothing, with a closed list of values.
        open: true
        values:
          Binomial: A binomial filter.
          other: Another filter.
      fieldSmoothingPeriod: &field_filter
        scope: reserved
        doc: Kept for a setting of the field filter.
        replaced_by: fieldSmoothingParameters.
      fieldSmoothingOrder: *field_filter
      fieldSmoothingParameters: *field_filter

  Meshes:
    children:
      E: {scope: optional, doc: The electric field., replaced_by: "E, with a fixed dimension."}
      B: {scope: optional, doc: The magnetic field., replaced_by: "B, with a fixed dimension."}
      J: {scope: optional, doc: The current density., replaced_by: "J, which may take a prefix."}
      density: &derived
        scope: optional
        prefix: particleName
        doc: A field derived from the particles of one species.
        replaced_by: The record of the same name.
      particleEnergy: *derived
      energyDensity: *derived
      particleCounter: *derived
      larmor:
        <<: *derived
        replaced_by: Nothing; the sketch itself marks it as doubtful.

  Species:
    wording:
      '"charge" in self.attribute_names': [it is an attribute, it is no attribute]
      '"mass" in self.attribute_names': [it is an attribute, it is no attribute]
      '"weighting" in self.attribute_names': [it is an attribute, it is no attribute]
      '"globalCellId" in self.attribute_names': [it is an attribute, it is no attribute]
    attributes:
      particleShape:
        type: floatX
        scope: optional
        doc: >-
          How widely a particle is spread over the grid. The sketch calls the orders 0 to 3
          pointlike, linear, quadratic and quadrilinear, and allows others.
        replaced_by: particleShape, now required.
        examples: [1.0, 3.0]
      currentDeposition:
        type: string
        scope: optional
        doc: How the motion of the particles becomes a current on the grid.
        replaced_by: currentDeposition, now required and with more values.
        values:
          VillaBune: The charge-conserving scheme of Villasenor and Buneman.
          Esirkepov: Charge-conserving density decomposition.
          ZigZag: A charge-conserving scheme that bends each path at a relay point.
          other: Another scheme.
      currentDepositionParameters:
        scope: reserved
        doc: Kept for settings of the deposition scheme.
        replaced_by: currentDepositionParameters, now optional.
      currentSmoothing:
        type: string
        scope: optional
        doc: The filter applied to the current once it is deposited.
        replaced_by: currentSmoothing on the meshes group.
        examples: [Binomial]
      currentSmoothingPeriod: &current_filter
        scope: reserved
        doc: Kept for a setting of the current filter.
        replaced_by: currentSmoothingParameters on the meshes group.
      currentSmoothingOrder: *current_filter
      currentSmoothingParameters: *current_filter
      particlePush:
        type: string
        scope: optional
        doc: The scheme that advances the particles.
        replaced_by: particlePush, with a closed list of values.
        open: true
        values:
          Boris: A magnetic rotation between two half kicks of the electric field.
          Vay: Vay's relativistic push.
          Karkainen Pusher: A push that the sketch names but does not describe.
          other: Another scheme.
      particleInterpolation:
        type: string
        scope: optional
        doc: How the fields are gathered at each particle.
        replaced_by: particleInterpolation, where Galerkin is energyConserving.
        open: true
        values:
          Galerkin: With a lower order along each component.
          Trilinear: Linear on each of three axes.
          other: Another scheme.
      particleSmoothing:
        type: string
        scope: optional
        doc: The filter applied to the fields as the particles gather them.
        replaced_by: particleSmoothing, with a closed list of values.
        examples: [Binomial]
      particleSmoothingPeriod: &particle_filter
        scope: reserved
        doc: Kept for a setting of that filter.
        replaced_by: particleSmoothingParameters.
      particleSmoothingOrder: *particle_filter
      particleSmoothingParameters: *particle_filter
    children:
      charge:
        scope: required
        unless: '"charge" in self.attribute_names'
        doc: Electric charge.
        replaced_by: charge, no longer required.
        usual: {unitDimension: [0, 0, 1, 1, 0, 0, 0]}
        example: [-1.602176634e-19]
      mass:
        scope: required
        unless: '"mass" in self.attribute_names'
        doc: Rest mass. The sketch misspells it as masss.
        replaced_by: mass, no longer required.
        usual: {unitDimension: [0, 1, 0, 0, 0, 0, 0]}
        example: [9.1093837e-31]
      weighting:
        scope: required
        unless: '"weighting" in self.attribute_names'
        doc: How many real particles each macroparticle stands for.
        replaced_by: weighting, with macroWeighted and weightingPower on each record.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
        example: [1000]
      globalCellId:
        scope: required
        unless: '"globalCellId" in self.attribute_names'
        doc: The cell that each particle is in.
        replaced_by: positionOffset.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
      position:
        replaced_by: position, measured from positionOffset.
        notes:
          - It is the position within the cell, so unitSI may differ between the components.
      particleGroups:
        node: Data
        scope: optional
        shape: [any]
        doc: >-
          One entry for each writing process, for the block of particles that it wrote. The blocks
          are adjacent boxes in space.
        replaced_by: particlePatches, in the base standard.
        fields:
          numParticles: {type: uint64, doc: How many particles the block holds.}
          rank: {type: uint64, doc: "Which process wrote it, counted from 0 without gaps."}
          offsetX: {type: uint64, doc: Where the block begins in x.}
          offsetY: {type: uint64, doc: "Where the block begins in y; present in 1D too."}
          offsetZ: {type: uint64, doc: "Where the block begins in z; present in 1D and 2D too."}

departures:
  Species.particleGroups:
    prose.ranks:
      text: The ranks have no gaps, and the boxes are adjacent.
      schema: Neither is checked.
      reason: The sketch gives the boxes no size, and no reader of it is in use.
