nodes:
  Record:
    is: Object
    kind: record
    doc: >-
      One physical quantity. A vector or tensor record is a group with a component for each
      direction. A scalar record is its own component, and carries the attributes of both.
    notes:
      - Cartesian components are called x, y and z; cylindrical ones r, t and z.
    attributes:
      unitDimension:
        role: dimension
        type: float64
        shape: [7]
        scope: required
        doc: >-
          The powers of length, mass, time, current, temperature, amount of substance and luminous
          intensity in the SI unit of the record.
        examples: [[1, 0, -1, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0]]
      timeOffset:
        role: time_offset
        type: floatX
        scope: required
        doc: >-
          How much later than the time of its iteration the record is defined, in the unit that
          timeUnitSI gives.
        examples: [0.0, 0.5e-5]
    rules:
      name:
        check: matches(self.name, "[A-Za-z0-9_]+")
        severity: error
        doc: The name of a record has only ASCII letters, digits and underscores.
      empty:
        check: self.is_scalar or len(self.members) > 0
        severity: error
        doc: A record is a dataset, a constant, or a group with at least one component.

  Data:
    is: Object
    kind: component
    doc: >-
      An array. It is stored as a dataset or, if all its elements are equal, as a constant: an
      empty group with the attributes value and shape.
    attributes:
      value:
        role: constant_value
        type: any
        or_single_element: true
        scope: required
        only_if: self.is_constant
        doc: The value of every element of a constant.
        examples: [-1.0]
      shape:
        python: constant_shape
        role: constant_shape
        type: uint64
        shape: [any]
        scope: required
        only_if: self.is_constant
        doc: >-
          The extent of the array that a constant stands for. On a mesh, it follows the order of
          axisLabels. With thetaMode, the length of the mode axis comes first, or last if axisLabels
          starts with the fastest index.
        examples: [[128]]
    rules:
      constant.members:
        if: self.is_constant and has(value)
        check: len(self.members) == 0
        severity: error
        doc: The group of a constant is empty.
      extent.limit:
        check: self.rank <= 32 and self.size <= 281474976710656
        severity: error
        doc: An array has at most 32 axes and 2^48 elements. This is a limit of these tools.
      type.convention:
        function: type_follows_convention
        severity: warning
        doc: >-
          In HDF5, a complex number is a compound of the floats r and i, and a boolean is an enum of
          FALSE and TRUE over int8.
      unreadable:
        function: data_is_readable
        deep: true
        severity: error
        doc: Every element of a dataset can be read.

  Component:
    is: Data
    doc: The values of a record in one direction.
    attributes:
      unitSI:
        role: si_factor
        type: float64
        scope: required
        doc: The factor that turns the stored values into SI.
        examples: [1.0, 2.99792e8]
        notes:
          - It is 1 for values that are in SI already. It can also scale a dimensionless quantity.
          - A code in normalised units picks a reference quantity, such as a density, to give it.
          - The unit can also be spelt out for people, in comment.
    rules:
      name:
        if: not self.is_scalar
        check: matches(self.name, "[A-Za-z0-9_]+")
        severity: error
        doc: The name of a component has only ASCII letters, digits and underscores.
