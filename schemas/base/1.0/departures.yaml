departures:
  Data.shape:
    shape:
      text: "[N]"
      schema: "[any]"
      reason: Its length is the rank of the array, which the rank rules check.
  PatchRecord.unitDimension:
    entry:
      text: only the entry of Record.unitDimension
      schema: float64, [7], recommended if self.name in ["offset", "extent"]
      reason: >-
        The text extends only the rules of components to offset and extent, so this attribute of a
        record is not demanded of them.
  PatchComponent.unitSI:
    entry:
      text: only the entry of Component.unitSI
      schema: float64, required if PatchRecord.name in ["offset", "extent"]
      reason: The text extends the rules of components to offset and extent, not to the two counts.
  Series.date:
    prose.zone:
      text: The date ends in a time zone, whose form only an example shows.
      schema: The zone is an offset, such as +0100 or -03, or an abbreviation, such as UTC.
      reason: Libraries print zones in all of these forms.
  Series.iterationFormat:
    prose.padding:
      text: The pattern holds %T.
      schema: It may hold a padded mark, such as %06T, and may leave out the suffix of the file.
      reason: openPMD-api writes it so, and the files can still be found.
    prose.fileName:
      text: The pattern defines the names of the files.
      schema: A file with another name gets only a warning.
      reason: Users rename and copy files, and the content is unchanged by that.
  Series.openPMDextension:
    prose.several:
      text: More than one extension in a file is discouraged.
      schema: Extensions combine without a finding.
      reason: BeamPhysics demands a second extension, and ED-PIC 2.0 implies one.
    prose.unused:
      text: Nothing is said of an extension that is declared and applies to nothing.
      schema: It gets a warning.
      reason: Otherwise the file would pass as following the extension, although nothing was checked.
  Object:
    prose.ascii:
      text: A string is plain ASCII.
      schema: Other characters get only a warning.
      reason: The names of authors need them, and the readers in use accept them.
    prose.nearMiss:
      text: Attributes and records of any other name are allowed.
      schema: A name that looks like a misspelling of an absent one gets a warning.
      reason: A misspelt optional attribute would otherwise be lost without notice.
  Iteration:
    prose.scope:
      text: The heading calls time and dt required, and the sentence below it says "should".
      schema: They are required.
      reason: openPMD-validator demands them too.
    prose.otherData:
      text: Data that does not follow the standard can be kept outside basePath.
      schema: It is also accepted in an iteration, beside the groups of the meshes and particles.
      reason: The text does not forbid that, and Smilei does it.
  Iteration.meshes:
    prose.absent:
      text: Version 1.0 does not say whether the groups at meshesPath and particlesPath must exist.
      schema: An absent group gets a warning.
      reason: Version 1.0 demands both paths, even of a file that has only meshes or only particles.
  Data:
    prose.limit:
      text: An array may have any rank and size.
      schema: It has at most 32 axes and 2^48 elements.
      reason: NumPy cannot index more.
    prose.conventions:
      text: Before 2.0, nothing is said of complex numbers and booleans.
      schema: In HDF5, those that are not stored as 2.0 prescribes get a warning.
      reason: h5py does not recognise them otherwise.
  Mesh.axisLabels:
    prose.repeated:
      text: The labels are free text.
      schema: A label that occurs twice gets a warning.
      reason: A reader could not tell the two axes apart.
    prose.thetaMode:
      text: With thetaMode, the array has the modes first, then r, and then z.
      schema: The labels give the order of r and z. Other labels get only a warning.
      reason: WarpX stores z before r, and lasy has a time axis in place of z.
  Mesh.gridSpacing:
    prose.degenerate:
      text: The spacing is any float.
      schema: Zero, infinity and NaN get a warning.
      reason: They give no usable coordinates.
  Mesh.geometryParameters:
    prose.form:
      text: Only an example shows the settings of thetaMode.
      schema: Settings without a whole m, or without a sign for imag, get a warning.
      reason: The modes cannot be summed without them.
  Mesh:
    prose.components:
      text: Cartesian components are called x, y and z, and cylindrical ones r, t and z.
      schema: Only a name that contradicts the geometry gets a finding, which is a warning.
      reason: Tensors and other geometries need other names, and the text gives none for them.
  MeshComponent:
    prose.modeCount:
      text: The mode axis has the length 2m + 1.
      schema: The length 2m - 1 passes too.
      reason: FBPIC and WarpX count mode 0 in m, and the draft of 2.0 has adopted that.
    prose.modeAxis:
      text: The mode axis is the first one. It is not said in which language's order.
      schema: With dataOrder F it may be the first or the last stored axis, whichever fits m.
      reason: A Fortran array A(mode, r, z) has its modes on the last stored axis.
  ParticleComponent:
    prose.rank:
      text: Particle records generally have one axis.
      schema: A record with more axes gets a warning, and one with none an error.
      reason: Most readers expect one axis, and entry n of the first must belong to particle n.
  Species.positionOffset:
    prose.dimension:
      text: It is added to position.
      schema: It must have the components of position, and gets a warning for another dimension.
      reason: The sum has no meaning otherwise.
  Species.id:
    prose.reuse:
      text: The id of a particle that has left should not be given to another.
      schema: Only ids that are repeated within one iteration get a warning.
      reason: A file does not show whether an id that returns belongs to the same particle.
  ParticlePatches:
    prose.rounding:
      text: Each particle lies below the upper bound of its patch.
      schema: It may lie outside by as much as rounding the stored numbers can cause.
      reason: Positions and boxes are often stored in different precisions and units.
  Component.unitSI:
    prose.comment:
      text: It is recommended to spell out the unit in comment.
      schema: An absent comment gets no warning.
      reason: The advice is for people, and no widely used code follows it.
  Record:
    prose.compound:
      text: A vector or a tensor shall be stored as one dataset for each component.
      schema: A dataset of a compound type passes as a scalar record.
      reason: A record may have any type, and a file does not show that its members are directions.
