nodes:
  Series:
    attributes:
      fileType:
        type: string
        scope: optional
        value: openPMD
        doc: Tells this kind of file from others at a glance.
      latticeName:
        type: string
        scope: optional
        doc: A descriptive name of the lattice.
        examples: [Injector]
      latticeFile:
        type: string
        scope: optional
        doc: The main file that defines the lattice, with or without its folder.
        examples: [lattices/injector.bmad]
    rules:
      openPMDextension.speciesType:
        if: '"BeamPhysics" in self.declared'
        check: '"SpeciesType" in self.declared'
        severity: warning
        doc: A file that declares BeamPhysics declares SpeciesType too.

  Particles:
    rules:
      speciesLevel.missing:
        removed: The group at particlesPath may itself be the one particle group.

  Species:
    attributes:
      speciesType:
        scope: required
      numParticles:
        role: particle_count
        type: integer
        scope: required
        range: {min: 0}
        doc: How many particles the group holds.
        examples: [1000]
      totalCharge:
        role: total_charge
        type: floatX
        scope: optional
        doc: The charge of all particles, lost ones included.
        tool_notes:
          - If weight has the dimension of a charge, a writer fills in its sum.
        examples: [1.0e-10]
      chargeLive:
        type: floatX
        scope: optional
        doc: The charge of the particles that are not lost.
        examples: [1.0e-10]
      chargeUnitSI:
        role: charge_factor
        type: floatX
        scope: optional
        required_if: has(chargeLive) or has(totalCharge)
        doc: The factor that turns chargeLive and totalCharge into coulombs.
        examples: [1.0]
      latticeElementName:
        type: string
        scope: optional
        doc: The element that the particles are in, if they are all in one.
        examples: [Q01]
    usual_if:
      has(chargeLive) or has(totalCharge): {chargeUnitSI: 1.0}
    children:
      phaseSpaceFirstOrderMoment:
        node: GroupRecord
        scope: optional
        type: floatX
        doc: The means of x, px, y, py, z and pz, as one array or as a group of components.
        rules:
          shape:
            if: self.is_scalar
            check: self.extent == [6]
            severity: error
            doc: If it is one array, that has the length 6.
      phaseSpaceSecondOrderMoment:
        node: GroupRecord
        scope: optional
        type: floatX
        doc: The second moments of x, px, y, py, z and pz, as one array or as a group of components.
        rules:
          shape:
            if: self.is_scalar
            check: self.extent == [6, 6]
            severity: error
            doc: If it is one array, that has the shape (6, 6).
      particleCoordinatesToGlobalTransformation:
        node: Transformation
        scope: optional
        doc: How to get from the coordinates of the particles to global ones.
    rules:
      numParticles.length:
        check: numParticles == self.length
        severity: error
        doc: numParticles is the length of the per-particle records.

  GroupRecord:
    is: Object
    kind: record
    doc: A quantity of the group as a whole. Its entries differ in unit, so it has no unitDimension.
    each: GroupComponent
    rules:
      layout:
        if: self.name == "W_matrix"
        check: self.is_scalar
        severity: error
        doc: W_matrix is one array, and not a group of components.

  GroupComponent:
    is: Data
    doc: The values of a quantity of the whole group.
    attributes:
      unitSI:
        role: si_factor
        type: float64
        scope: optional
        default: 1.0
        doc: The factor that turns the stored values into SI.
      minValue: {type: floatX, scope: optional, doc: The smallest stored value., examples: [-1.0]}
      maxValue: {type: floatX, scope: optional, doc: The largest stored value., examples: [1.0]}

  Transformation:
    is: Object
    doc: >-
      A rotation and a shift. A global position is W_matrix times the absolute position, plus
      R_frame. A global momentum is W_matrix times the absolute momentum.
    attributes:
      R_frame:
        type: floatX
        shape: [3]
        scope: required
        doc: The global x, y and z of the origin from which the particles are measured.
        examples: [[0.0, 0.0, 1.5]]
    children:
      W_matrix:
        node: GroupRecord
        scope: required
        type: floatX
        shape: [3, 3]
        doc: The matrix that turns the axes of the particles into the global ones.
