nodes:
  Mesh:
    is: Record
    kind: mesh
    doc: One quantity sampled on a regular grid.
    each: MeshComponent
    notes:
      - The mode axis of thetaMode has no label, and does not count towards N.
    let:
      N: len(axisLabels)
      m: setting(geometryParameters, "m")
    attributes:
      geometry:
        role: geometry
        type: string
        scope: required
        doc: How array indices map to space. The axes are right-handed.
        values:
          cartesian: Straight, orthogonal axes.
          thetaMode:
            role: azimuthal_modes
            doc: >-
              An r-z grid for each azimuthal Fourier mode. An extra first axis holds mode 0, and
              then the real and the imaginary part of each higher mode in turn.
            cite: [doi:10.1016/j.jcp.2008.11.017]
          other:
            labelled: true
            doc: Described in geometryParameters.
        reserved: [cylindrical, spherical]
      geometryParameters:
        role: geometry_settings
        type: string
        scope: optional
        required_if: geometry == "thetaMode"
        doc: >-
          Settings of the geometry, separated by semicolons. For thetaMode, m counts the modes, and
          imag gives the sign with which the imaginary parts enter the sum over modes.
        examples: [m=3;imag=+]
        notes:
          - >-
            With imag=+, the field at the angle theta is mode 0 plus, for each higher mode l, its
            real part times cos(l theta) plus its imaginary part times sin(l theta).
      axisLabels:
        role: axis_labels
        type: string
        shape: [any]
        scope: required
        doc: The name of each axis. The other per-axis attributes follow this order.
        examples: [[y, x], [z, y, x], [r, z]]
      dataOrder:
        role: axis_order
        type: string
        scope: optional
        required_if: N > 1
        doc: How the per-axis attributes are ordered against the axes of the stored array.
        values:
          C: {role: same_order, doc: "The slowest index comes first, as in the array."}
          F: {role: reversed_order, doc: "The fastest index comes first: the reverse of the array."}
      gridSpacing:
        role: grid_spacing
        type: floatX
        shape: [N]
        scope: required
        doc: The distance between stored grid points on each axis, after any down-sampling.
        examples: [[1.0, 0.5]]
      gridGlobalOffset:
        role: grid_offset
        type: float64
        shape: [N]
        scope: required
        doc: Where the first cell begins on each axis.
        examples: [[0.0, 100.0]]
      gridUnitSI:
        role: grid_factor
        type: float64
        scope: required
        doc: The factor that turns gridSpacing and gridGlobalOffset into SI.
        examples: [1.0e-6]
    rules:
      axisLabels.repeated:
        check: distinct(axisLabels)
        severity: warning
        doc: No two axes have the same label.
      gridSpacing.degenerate:
        check: all(finite(step) and step != 0 for step in gridSpacing)
        severity: warning
        doc: Each grid spacing is finite, and is not zero.
      thetaMode.axes:
        if: geometry == "thetaMode"
        check: N == 2
        severity: error
        doc: With thetaMode, there are two axisLabels. The mode axis has none.
      thetaMode.axisLabels:
        if: geometry == "thetaMode" and N == 2 and distinct(axisLabels)
        check: '"r" in axisLabels and "z" in axisLabels'
        severity: warning
        doc: With thetaMode, the axisLabels are r and z.
      thetaMode.geometryParameters:
        if: geometry == "thetaMode"
        check: >-
          matches(geometryParameters, "(.*;)? *m *= *[+]?[0-9]+([.]0*)? *(;.*)?")
          and matches(geometryParameters, "(.*;)? *imag *= *[-+] *(;.*)?")
        severity: warning
        doc: >-
          With thetaMode, geometryParameters gives a whole number m and a sign for imag, as in
          m=3;imag=+.
      components.geometry:
        if: not self.is_scalar and geometry in ["cartesian", "thetaMode"]
        check: >-
          (geometry != "cartesian" or "r" not in self.members) and "theta" not in self.members
          and (geometry != "thetaMode" or "x" not in self.members and "y" not in self.members)
        severity: warning
        doc: >-
          The components of a vector are called x, y and z on a cartesian mesh, and r, t and z with
          thetaMode.

  MeshComponent:
    is: Component
    kind: mesh_component
    doc: The values of a mesh in one direction.
    notes:
      - >-
        With dataOrder F, the modes of thetaMode may lie along either end of the stored array. The
        length that m gives tells which.
    attributes:
      position:
        role: cell_position
        type: floatX
        shape: [Mesh.N]
        scope: required
        range: {min: 0, below: 1}
        doc: Where in its cell each value sits, as a fraction of the cell on each axis.
        examples: [[0.0, 0.5]]
    rules:
      rank:
        if: Mesh.geometry != "thetaMode"
        check: self.rank == Mesh.N
        severity: error
        doc: In any geometry but thetaMode, the array has one axis for each of the axisLabels.
      modeAxis.rank:
        if: Mesh.geometry == "thetaMode" and Mesh.N == 2
        check: self.rank == 3
        severity: error
        doc: With thetaMode, the array has the mode axis, and one for each of the two axisLabels.
      modeAxis.odd:
        if: Mesh.geometry == "thetaMode" and Mesh.N == 2 and self.rank == 3
        check: >-
          self.extent[0] % 2 == 1
          or (Mesh.dataOrder == "F" and self.extent[2] in [2 * Mesh.m - 1, 2 * Mesh.m + 1])
        severity: error
        doc: With thetaMode, the mode axis has an odd length.
      modeAxis.count:
        if: >-
          Mesh.geometry == "thetaMode" and Mesh.N == 2 and self.rank == 3
          and self.extent[0] % 2 == 1 and Mesh.m % 1 == 0
        check: >-
          self.extent[0] in [2 * Mesh.m - 1, 2 * Mesh.m + 1]
          or (Mesh.dataOrder == "F" and self.extent[2] in [2 * Mesh.m - 1, 2 * Mesh.m + 1])
        severity: error
        doc: With thetaMode, the mode axis has the length 2m + 1 or, where m counts mode 0 too, 2m - 1.
      modeAxis.ambiguous:
        if: Mesh.geometry == "thetaMode" and Mesh.N == 2 and self.rank == 3 and Mesh.dataOrder == "F"
        check: >-
          self.extent[0] not in [2 * Mesh.m - 1, 2 * Mesh.m + 1]
          or self.extent[2] not in [2 * Mesh.m - 1, 2 * Mesh.m + 1]
        severity: warning
        doc: >-
          With dataOrder F, only one end of the array has the length that m gives. If both have it,
          the first axis is taken for the mode axis.
