nodes:
  Data:
    attributes:
      shape:
        unless: self.borrows_length
    rules:
      type.convention: {severity: error}

  Component:
    attributes:
      unitSI:
        scope: recommended
        default: 1.0
        notes:
          - It is 1 for values that are in SI already. It can also scale a dimensionless quantity.
          - >-
            Leave it out only if the units have no fixed relation to SI. Without it, the stored
            values have no known unit.

  Mesh:
    attributes:
      dataOrder:
        removed: >-
          The per-axis attributes now always run from the slowest index to the fastest. Readers
          differ in whether they still follow an F.
      axisLabels:
        doc: >-
          The name of each axis, from the slowest index to the fastest. The other per-axis
          attributes follow this order.
      gridUnitSI:
        shape: [N]
        scope: recommended
        default: 1.0
        doc: The factor that turns gridSpacing and gridGlobalOffset into SI, for each axis.
        examples: [[1.0e-6, 1.0e-6]]
      gridUnitDimension:
        role: grid_dimension
        type: float64
        shape: [7 * N]
        scope: recommended
        doc: The seven powers of unitDimension for the first axis, then for the second, and so on.
        examples: [[1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0]]
      particleList:
        type: string
        scope: optional
        doc: >-
          The species that this mesh was derived from or belongs with, separated by semicolons. They
          need not be in the file.
        examples: [electrons, electrons;hydrogen;carbon]

  MeshComponent:
    notes: null
    rules:
      modeAxis.odd:
        check: self.extent[0] % 2 == 1
      modeAxis.count:
        check: self.extent[0] == 2 * Mesh.m - 1
        doc: With thetaMode, the mode axis has the length 2m - 1.
      modeAxis.ambiguous: null

  Species:
    attributes:
      meshList:
        type: string
        scope: optional
        doc: >-
          The meshes that these particles sample or belong with, separated by semicolons. They need
          not be in the file.
        examples: [E, E;B;j]
    children:
      id:
        type: integer
        doc: >-
          A number that stays with one particle, in every species that lists it. No other particle
          has it, even after this one has left.
        notes:
          - uint64 is the best choice, but another integer type gets no warning.

  ParticleComponent:
    rules:
      shape.borrowed:
        check: not self.borrows_length
        severity: warning
        doc: A constant should have a shape. Without one, it takes the length of the other records.

  PatchComponent:
    attributes:
      unitSI:
        required_if: null
        recommended_if: PatchRecord.name in ["offset", "extent"]
        default: 1.0
