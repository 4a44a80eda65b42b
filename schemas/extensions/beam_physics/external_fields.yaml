nodes:
  Series:
    attributes:
      externalFieldPath:
        type: string
        scope: optional
        doc: Where the external fields are. If there are several, %T stands for the number of each.
        examples: [/ExternalFieldMesh/%T/, /ExternalFieldMesh/]
    children:
      externalFields:
        node: ExternalField
        at: externalFieldPath
        numbered: true
        scope: required
        doc: The field maps, by number. Without %T in the path, the one map has the number 0.
    rules:
      externalFieldPath.undeclared:
        function: paths_are_declared
        severity: error
        doc: A file that stores field maps has an externalFieldPath.

  ExternalField:
    is: Object
    kind: field_map
    doc: >-
      The field of one lattice element on a regular grid. For an oscillating field, multiply the
      stored value by exp(-2 pi i (f t + RFphase)) and take the real part.
    each: ExternalFieldRecord
    attributes:
      eleAnchorPt:
        type: string
        scope: required
        doc: The point of the element, on the reference orbit, from which the grid is placed.
        values:
          beginning: The entrance.
          center: The middle.
          end: The exit.
      gridGeometry:
        role: map_geometry
        type: string
        scope: required
        doc: The coordinates of the grid.
        values:
          rectangular: "The axes are x, y and z."
          cylindrical:
            role: map_cylindrical
            doc: The axes are r, theta and z. One point in theta means axial symmetry.
      axisLabels:
        role: map_labels
        type: string
        shape: [3]
        scope: optional
        lenient: true
        doc: >-
          The axes of the arrays: those of gridGeometry, in its order or in reverse. gridSize and
          the other per-axis attributes are never reversed.
      gridSpacing:
        role: map_spacing
        type: floatX
        shape: [3]
        scope: required
        doc: The distance between grid points on each axis, in metres, or in radians for theta.
        examples: [[0.001, 0.001, 0.002]]
      gridLowerBound:
        role: map_first_index
        type: integer
        shape: [3]
        scope: required
        doc: The index of the first grid point on each axis. Index 0 is at the origin of the grid.
        examples: [[0, 0, 0]]
      gridSize:
        role: map_size
        type: integer
        shape: [3]
        scope: required
        range: {min: 0}
        doc: How many grid points each axis has.
        examples: [[4, 4, 8]]
      gridOriginOffset:
        role: map_origin
        type: floatX
        shape: [3]
        scope: required
        doc: The x, y and z of the origin of the grid from eleAnchorPt; Cartesian for any geometry.
        examples: [[0.0, 0.0, 0.0]]
      gridCurvatureRadius:
        role: map_curvature
        type: floatX
        scope: optional
        default: 0.0
        doc: >-
          The radius with which the line x = 0 of a rectangular grid bends in the x-z plane. If it
          is positive, x points away from the centre. 0 means a straight grid.
      harmonic:
        role: map_harmonic
        type: integer
        scope: required
        doc: The frequency f as a multiple of fundamentalFrequency. 0 means a static field.
        examples: [1, 0]
      fundamentalFrequency:
        role: map_frequency
        type: floatX
        scope: optional
        doc: The RF frequency of the first harmonic, in hertz.
        examples: [1.3e9]
      RFphase:
        role: map_phase
        python: rf_phase
        type: floatX
        scope: optional
        default: 0.0
        doc: The phase of an oscillating field, in turns, not radians.
      fieldScale:
        role: map_scale
        type: floatX
        scope: optional
        default: 1.0
        doc: A factor to apply to all stored fields.
      name:
        python: grid_name
        type: string
        scope: optional
        doc: A label for the map.
        examples: [gun]
    usual_if:
      gridGeometry == "rectangular": {axisLabels: [x, y, z]}
      gridGeometry == "cylindrical": {axisLabels: [r, theta, z]}
    rules:
      axisLabels.geometry:
        if: has(axisLabels)
        check: >-
          (gridGeometry == "rectangular"
          and (axisLabels == ["x", "y", "z"] or axisLabels == ["z", "y", "x"]))
          or (gridGeometry == "cylindrical"
          and (axisLabels == ["r", "theta", "z"] or axisLabels == ["z", "theta", "r"]))
        severity: warning
        doc: axisLabels names the axes of gridGeometry, in its order or in reverse.
      gridSpacing.degenerate:
        check: all(finite(step) and (step != 0 or n <= 1) for step, n in zip(gridSpacing, gridSize))
        severity: warning
        doc: Each grid spacing is finite, and is zero only on an axis with a single point.
    children:
      electricField:
        scope: optional
        layout: vector
        type: [complexX, floatX]
        components: &field_components [[x, y, z], [r, theta, z]]
        doc: The electric field. An absent component is zero.
        usual: {unitDimension: [1, 1, -3, -1, 0, 0, 0]}
        example: [0, 0, 1.0e6]
        rules: &field_rules
          axes:
            check: >-
              (ExternalField.gridGeometry == "rectangular"
              and "r" not in self.members and "theta" not in self.members)
              or (ExternalField.gridGeometry == "cylindrical"
              and "x" not in self.members and "y" not in self.members)
            severity: warning
            doc: The components are named for the axes that gridGeometry gives.
      magneticField:
        scope: optional
        layout: vector
        type: [complexX, floatX]
        components: *field_components
        doc: The magnetic field. An absent component is zero.
        usual: {unitDimension: [0, 1, -2, -1, 0, 0, 0]}
        rules: *field_rules

  ExternalFieldRecord:
    is: Object
    kind: record
    doc: One field of a map. A static field has no imaginary part, and may be stored as reals.
    each: ExternalFieldComponent
    attributes:
      axisLabels:
        role: map_labels
        type: string
        shape: [3]
        scope: optional
        lenient: true
        doc: As on the map, for this field alone.
    rules:
      axisLabels.order:
        if: has(axisLabels) and has(ExternalField.axisLabels)
        check: >-
          (axisLabels[0] == "z" and ExternalField.axisLabels[0] == "z")
          or (axisLabels[0] != "z" and ExternalField.axisLabels[0] != "z")
        severity: warning
        doc: axisLabels is reversed on both a field and its map, or on neither.

  ExternalFieldComponent:
    is: Component
    kind: map_component
    doc: The values of an external field in one direction.
    attributes:
      unitDimension:
        role: dimension
        type: float64
        shape: [7]
        scope: optional
        lenient: true
        doc: The powers of the seven base quantities.
        examples: [[1, 1, -3, -1, 0, 0, 0]]
      gridDataOrder:
        role: map_order
        type: string
        scope: optional
        lenient: true
        doc: Which way round the array is.
        values:
          C: {role: same_order, doc: Its axes are in the order of gridGeometry.}
          F: {role: reversed_order, doc: Its axes are in reverse.}
      minValue: {type: floatX, scope: optional, doc: The smallest stored value., examples: [-1.0]}
      maxValue: {type: floatX, scope: optional, doc: The largest stored value., examples: [1.0]}
    let:
      is_field: ExternalFieldRecord.name in ["electricField", "magneticField"]
      reversed_size: >-
        [ExternalField.gridSize[2], ExternalField.gridSize[1], ExternalField.gridSize[0]]
      is_reversed: >-
        (has(ExternalField.axisLabels) and ExternalField.axisLabels[0] == "z")
        or (has(ExternalFieldRecord.axisLabels) and ExternalFieldRecord.axisLabels[0] == "z")
        or (has(gridDataOrder) and gridDataOrder == "F")
    wording:
      is_field: [it is part of one of the two fields, it is part of another record]
      is_reversed: [its axes are marked as reversed, its axes are not marked as reversed]
    rules:
      gridDataOrder.labels:
        if: has(gridDataOrder) and is_reversed
        check: gridDataOrder == "F"
        severity: warning
        doc: Where axisLabels is reversed, gridDataOrder is F or absent.
      extent:
        if: is_field and not is_reversed
        check: self.extent == ExternalField.gridSize
        severity: error
        doc: The array has the extent that gridSize gives.
      extent.reversed:
        if: is_field and is_reversed
        check: self.extent == reversed_size or self.extent == ExternalField.gridSize
        severity: error
        doc: An array with reversed axes has the extent of gridSize in reverse.
      extent.labels:
        if: is_field and is_reversed and not self.is_constant and self.extent == ExternalField.gridSize
        check: self.extent == reversed_size
        severity: warning
        doc: An array whose axes are in the order of gridSize is not marked as reversed.
      oscillating.type:
        if: is_field and ExternalField.harmonic != 0
        check: self.data_kind != "float"
        severity: error
        doc: An oscillating field is stored as complex numbers.
      static.imaginary:
        if: is_field and ExternalField.harmonic == 0
        function: data_is_real
        deep: true
        severity: warning
        doc: The imaginary part of a static field is zero.
