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
    rules:
      particleSmoothingParameters.reserved:
        check: not matches(particleSmoothingParameters, "(.*;)? *(direction|stride) *=.*")
        severity: warning
        doc: particleSmoothingParameters does not use the settings direction and stride, which are reserved.
      position.cell:
        function: positions_lie_in_cells
        deep: true
        severity: error
        doc: Where positionOffset is not constant, position is within one cell, within rounding.
    children:
      charge:
        scope: recommended
        layout: scalar
        type: number
        doc: Electric charge.
        fixed: {weightingPower: 1, unitDimension: [0, 0, 1, 1, 0, 0, 0]}
        example: [-1.602176634e-19]
      mass:
        scope: recommended
        layout: scalar
        type: number
        doc: Rest mass.
        fixed: {weightingPower: 1, unitDimension: [0, 1, 0, 0, 0, 0, 0]}
        example: [9.1093837e-31]
      weighting:
        role: weighting
        scope: recommended
        layout: scalar
        type: number
        doc: How many real particles each macroparticle stands for.
        fixed:
          weightingPower: 1
          macroWeighted: 1
          unitSI: 1
          unitDimension: [0, 0, 0, 0, 0, 0, 0]
        example: [1000]
      momentum:
        scope: recommended
        layout: vector
        type: number
        doc: The momentum with which the particle is pushed.
        fixed: {weightingPower: 1, unitDimension: [1, 1, -1, 0, 0, 0, 0]}
        example: [0, 0, 1.1e-23]
      position:
        fixed: {weightingPower: 0, unitDimension: [1, 0, 0, 0, 0, 0, 0]}
        usual: {macroWeighted: 0}
        notes:
          - If positionOffset is not constant, this is the position within the cell.
      positionOffset:
        fixed: {weightingPower: 0, unitDimension: [1, 0, 0, 0, 0, 0, 0]}
        usual: {macroWeighted: 0}
        notes:
          - >-
            If it is not constant, it is where the particle's cell begins, at gridGlobalOffset +
            i * gridSpacing, and unitSI is the length of the cell's edge.
        rules:
          unitDimension.agrees:
            removed: Both records have the dimension of a length.
      id:
        usual: {macroWeighted: 0, weightingPower: 0}
        example: [1]
      boundElectrons:
        scope: optional
        layout: scalar
        type: number
        doc: How many electrons are bound to the atom or ion.
        fixed: &count {weightingPower: 1, unitDimension: [0, 0, 0, 0, 0, 0, 0]}
      protonNumber:
        scope: optional
        layout: scalar
        type: number
        doc: How many protons the nucleus has (Z).
        fixed: *count
      neutronNumber:
        scope: optional
        layout: scalar
        type: number
        doc: How many neutrons the nucleus has (A - Z).
        fixed: *count

  ParticlePatches:
    rules:
      contain:
        function: patches_contain_cells
        doc: >-
          Each particle lies in the box of its patch, within rounding. Where positionOffset is not
          constant, the box need only hold the point where the particle's cell begins.
