nodes:
  ParticleComponent:
    attributes: &bounds
      minValue:
        type: floatX
        scope: optional
        doc: The smallest stored value.
        examples: [-1.0]
      maxValue:
        type: floatX
        scope: optional
        doc: The largest stored value.
        examples: [1.0]
    rules:
      minValue.bound:
        if: has(minValue)
        check: min(self.data) >= minValue or close(min(self.data), minValue)
        severity: warning
        doc: No stored value is below minValue.
      maxValue.bound:
        if: has(maxValue)
        check: max(self.data) <= maxValue or close(max(self.data), maxValue)
        severity: warning
        doc: No stored value is above maxValue.

  MeshComponent: {attributes: *bounds}
  PatchComponent: {attributes: *bounds}

  Species:
    children:
      id:
        type: integer
      position:
        type: floatX
        components: [[x, y, z], [x, y, s]]
        rules:
          complete:
            check: len(self.members) == 3
            severity: error
            doc: A position has all three components.
      positionOffset:
        scope: optional
        type: floatX
        notes:
          - An absent offset is zero.
        tool_notes:
          - >-
            The text does not say whether an offset in z belongs to a position in s. Unless it is
            zero, the reader gives no absolute s.
        rules:
          axes:
            check: >-
              self.members == Species.position.members
              or (self.members == ["x", "y", "z"] and Species.position.members == ["s", "x", "y"])
            doc: positionOffset has the components that position has, or z in place of s.
      momentum:
        scope: optional
        layout: vector
        type: floatX
        components: [[x, y, z]]
        offset: momentumOffset
        rules:
          complete: &three_components
            check: len(self.members) == 3
            severity: error
            doc: The record has all three components.
        doc: Momentum, measured from momentumOffset.
        usual: {unitDimension: [1, 1, -1, 0, 0, 0, 0]}
        example: [0, 0, 1.1e-23]
      momentumOffset:
        scope: optional
        layout: vector
        type: floatX
        components: [[x, y, z]]
        rules:
          complete: {<<: *three_components, severity: warning}
          unitDimension.agrees:
            check: unitDimension == Species.momentum.unitDimension
            severity: warning
            doc: momentumOffset has the dimension of momentum, to which it is added.
        doc: What to add to momentum. An absent offset is zero.
        usual: {unitDimension: [1, 1, -1, 0, 0, 0, 0]}
      totalMomentum:
        scope: optional
        layout: scalar
        type: floatX
        offset: totalMomentumOffset
        zero_if_absent: true
        doc: The magnitude of the momentum, measured from totalMomentumOffset.
        usual: {unitDimension: [1, 1, -1, 0, 0, 0, 0]}
      totalMomentumOffset:
        scope: optional
        layout: scalar
        type: floatX
        rules:
          unitDimension.agrees:
            check: unitDimension == Species.totalMomentum.unitDimension
            severity: warning
            doc: totalMomentumOffset has the dimension of totalMomentum, to which it is added.
        doc: What to add to totalMomentum; often the reference momentum. An absent offset is zero.
        usual: {unitDimension: [1, 1, -1, 0, 0, 0, 0]}
      time:
        scope: optional
        layout: scalar
        type: floatX
        offset: timeOffset
        doc: The time of each particle, measured from timeOffset.
        usual: {unitDimension: [0, 0, 1, 0, 0, 0, 0]}
        example: [0]
      timeOffset:
        scope: optional
        layout: scalar
        type: floatX
        rules:
          unitDimension.agrees:
            check: unitDimension == Species.time.unitDimension
            severity: warning
            doc: timeOffset has the dimension of time, to which it is added.
        doc: What to add to time; often the reference time. An absent offset is zero.
        usual: {unitDimension: [0, 0, 1, 0, 0, 0, 0]}
      velocity:
        scope: optional
        layout: vector
        type: floatX
        components: [[x, y, z]]
        rules: {complete: *three_components}
        doc: Velocity, for photons, where momentum does not serve.
        usual: {unitDimension: [1, 0, -1, 0, 0, 0, 0]}
      sPosition:
        scope: optional
        layout: scalar
        type: floatX
        doc: How far along the lattice each particle is.
        usual: {unitDimension: [1, 0, 0, 0, 0, 0, 0]}
      pathLength:
        scope: optional
        layout: scalar
        type: floatX
        doc: How far each particle has travelled.
        usual: {unitDimension: [1, 0, 0, 0, 0, 0, 0]}
      spin:
        scope: optional
        layout: vector
        type: floatX
        components: [[x, y, z], [r, theta, phi]]
        rules: {complete: *three_components}
        doc: >-
          Spin, in Cartesian or polar components. theta is measured from the longitudinal axis, and
          phi around it.
      weight:
        role: macro_charge
        scope: optional
        layout: scalar
        type: floatX
        doc: How much each macroparticle counts, for example as its charge or its intensity.
      chargeState:
        scope: optional
        layout: scalar
        type: integer
        doc: The charge of an atom or molecule, in elementary charges.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
      particleStatus:
        scope: optional
        layout: scalar
        type: integer
        doc: 1 for a live particle. Any other value marks a lost one, and may tell how it was lost.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
        example: [1]
      branchIndex:
        scope: optional
        layout: scalar
        type: integer
        doc: The number of the lattice branch that each particle is in.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
      elementIndex:
        scope: optional
        layout: scalar
        type: integer
        doc: The number of the lattice element that each particle is in.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
      locationInElement:
        scope: optional
        layout: scalar
        type: integer
        doc: Which side of a fringe each particle is on. Only for hard-edge or zero-length elements.
        values:
          -1: Before the upstream fringe.
          0: Between the fringes.
          1: Past the downstream fringe.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
      electricField:
        scope: optional
        layout: vector
        type: floatX
        components: [[x, y, z]]
        rules: {complete: *three_components}
        doc: The external electric field where each particle is.
        usual: {unitDimension: [1, 1, -3, -1, 0, 0, 0]}
      magneticField:
        scope: optional
        layout: vector
        type: floatX
        components: [[x, y, z]]
        rules: {complete: *three_components}
        doc: The external magnetic field where each particle is.
        usual: {unitDimension: [0, 1, -2, -1, 0, 0, 0]}
      photonPolarizationAmplitude:
        scope: optional
        layout: vector
        type: floatX
        components: [[x, y]]
        rules:
          complete: &two_components
            check: len(self.members) == 2
            severity: error
            doc: The record has both components.
        doc: The amplitude of each polarization of a photon.
      photonPolarizationPhase:
        scope: optional
        layout: vector
        type: floatX
        components: [[x, y]]
        rules: {complete: *two_components}
        doc: The phase of each polarization of a photon.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
