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
      reason: A rule demands it where a group has most of the attributes of a field map.
  ExternalField.electricField: &may_be_real
    type:
      text: complexX
      schema: complexX or floatX
      reason: A static field has no imaginary part, so it may be real. An oscillating one may not.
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
    prose.lenient:
      text: An attribute of this name is not defined, so it may hold anything.
      schema: One that does not name the axes gets a warning, as do gridDataOrder and unitDimension.
      reason: Readers go by these attributes, so a wrong one gives wrong coordinates or units.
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
  Series.openPMDextension:
    prose.speciesType:
      text: SpeciesType must be used with BeamPhysics.
      schema: A file that does not declare it gets only a warning. Its rules apply all the same.
      reason: openpmd-beamphysics declares only BeamPhysics in its field maps, which name no species.
  Particles:
    prose.speciesLevel:
      text: The base standard has a group for each species, and this text has none in its example.
      schema: Both layouts pass.
      reason: Bmad and openpmd-beamphysics write both.
  Species.totalCharge:
    prose.sum:
      text: It is the charge of all particles, and chargeLive that of the live ones.
      schema: Neither is compared with the records.
      reason: The record weight need not be a charge.
  Species.phaseSpaceFirstOrderMoment:
    shape: &by_a_rule
      text: "[6]"
      schema: nothing
      reason: A rule demands this shape of a dataset, since a group is allowed too.
    prose.layout: &moments
      text: It is a vector or a matrix. Whether it is one dataset or a group is not said.
      schema: Both pass. The components of a group may have any names and shapes.
      reason: The text names no components, but writes the name as it does those of groups.
  Species.phaseSpaceSecondOrderMoment:
    shape: {<<: *by_a_rule, text: "[6, 6]"}
    prose.layout: *moments
  Species.momentumOffset:
    prose.components:
      text: It has three components.
      schema: One with fewer gets only a warning, and the others count as zero.
      reason: Astra's converter writes only z, and an absent offset is zero.
    prose.dimension:
      text: Each offset is added to its record.
      schema: An offset with another dimension than its record gets a warning.
      reason: The sum has no meaning otherwise.
  ParticleComponent.minValue:
    prose.bound:
      text: minValue and maxValue are the least and the greatest value of the data.
      schema: Only a value outside them is a finding, which is a warning of the deep checks.
      reason: They are hints for readers, and bounds that are too wide mislead none.
  ExternalField:
    prose.geometry:
      text: The components are x, y and z, or r, theta and z.
      schema: Those that do not fit gridGeometry get a warning, as does a spacing of zero or NaN.
      reason: The text pairs each set of components with its own sort of grid.
