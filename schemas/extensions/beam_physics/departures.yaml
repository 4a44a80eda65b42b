departures:
  Species.numParticles: &a_count
    range:
      text: nothing
      schema: at least 0
      reason: A count cannot be negative.
  ExternalField.gridSize: *a_count
  Species.position:
    components:
      text: (x, y, z)
      schema: (x, y, z), (x, y, s)
      reason: A note before the entries also allows s, for lattice coordinates.
  Species.positionOffset:
    components:
      text: (x, y, z)
      schema: nothing
      reason: A rule allows these, or else those of position.
  Series.externalFieldPath:
    scope:
      text: required if there are external mesh field group(s)
      schema: optional
      reason: Only this attribute tells that a group is a field map, so its lack cannot be seen.
  ExternalField.electricField: &may_be_real
    type:
      text: complexX
      schema: complexX or floatX
      reason: A static field has no imaginary part, so real numbers lose nothing.
  ExternalField.magneticField: *may_be_real
  GroupComponent.unitSI:
    entry:
      text: nothing
      schema: float64, optional
      reason: The text calls these datasets records, so they may carry a factor to SI.
  ExternalFieldComponent.unitDimension:
    entry:
      text: nothing
      schema: float64, [7], optional
      reason: The text gives field maps no dimension. Their writers put one on each component.
  ExternalField.axisLabels:
    entry:
      text: nothing
      schema: string, [3], optional
      reason: The package openpmd-beamphysics demands it, and takes the order of the axes from it.
  ExternalFieldRecord.axisLabels:
    entry:
      text: nothing
      schema: string, [3], optional
      reason: Bmad says with it that the axes of its arrays are reversed.
  ExternalFieldComponent.gridDataOrder:
    entry:
      text: nothing
      schema: string, optional
      reason: Older files say with it that the axes of an array are reversed.
