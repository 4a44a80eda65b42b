departures:
  Iteration.timeUnitSI: &factor_of_one
    default:
      text: nothing
      schema: "1"
      reason: >-
        The text's example code takes an absent factor as 1. The values then have no known unit, and
        the reader says so.
  Mesh.gridUnitSI: *factor_of_one
  Component.unitSI:
    <<: *factor_of_one
    prose.comment: null
  PatchComponent.unitSI:
    entry:
      schema: float64, recommended if PatchRecord.name in ["offset", "extent"]
  Species.id:
    type:
      text: intX
      schema: integer
      reason: The same entry advises uint64, so unsigned types are meant too.
    prose.type:
      text: It is recommended to use uint64.
      schema: Another integer type gets no warning.
      reason: The type of the entry is signed, so a warning would fall on files that follow it.
  Iteration.snapshot:
    shape:
      text: "[N]"
      schema: "[any]"
      reason: Writers update it in each step, so its length need not be the number of steps.
    scope:
      text: required if variableBased is chosen for iterationEncoding
      schema: required if Series.iterationEncoding == "variableBased" and self.steps > 1
      reason: A note below the entry makes it optional in a file of one iteration.
    range:
      text: nothing
      schema: at least 0
      reason: It holds iterations, which the text defines as unsigned.
    prose.once:
      text: Each record appears in exactly one of the steps of its iteration.
      schema: A record may be written in parts, over several steps.
      reason: WarpX writes back-transformed diagnostics so, and their meaning is certain.
    prose.groupBased:
      text: A group-based file has it only if its format can modify attributes.
      schema: It is accepted in any format, and only its type is checked.
      reason: It does no harm, and a conversion to another format keeps it.
    entry:
      edition: &other_edition sha256:0688ae48d17c
      text: nothing
      schema: >-
        integer, [any], required if Series.iterationEncoding == "variableBased" and self.steps > 1
      reason: &no_steps >-
        The draft has an edition without the variable-based encoding. The schema follows the one
        that has it.
  Series.iterationEncoding:
    values:
      edition: *other_edition
      text: fileBased, groupBased
      schema: fileBased, groupBased, variableBased
      reason: *no_steps
  Series.basePath:
    value:
      edition: *other_edition
      text: '"/data/%T/"'
      schema: >-
        "/data/%T/" if iterationEncoding != "variableBased";
        "/data/" if iterationEncoding == "variableBased"
      reason: *no_steps
  Series.openPMD:
    prose.header:
      text: The header of the draft still gives the version 1.1.0.
      schema: A file that copies that number is judged as 2.0.0 if it holds something new of 2.0.0.
      reason: Its writer meant the draft, and the errors of 1.1.0 would not tell them what to mend.
  Data.shape:
    prose.absent:
      text: A constant has the attributes value and shape.
      schema: A particle constant without shape gets only a warning if another record has the length.
      reason: A change to the draft that has been merged since allows this.
  Data:
    prose.conventions:
      text: In HDF5, complex numbers and booleans are stored as h5py stores them.
      schema: A compound or an enum is judged only if its names show it to be one of these.
      reason: A record may have any type, so other compounds and enums are legal.
    prose.jsonTypes:
      text: In JSON, each attribute has a datatype beside its value.
      schema: A bare value passes too. Only the kind of a number is then checked, and not its width.
      reason: openPMD-api writes such files, and the text lets its conventions decide in doubt.
    prose.jsonKeys:
      text: The JSON keys attributes, data and datatype are reserved, as is platform_byte_widths.
      schema: A record may be called data or datatype, and the table of widths is not judged.
      reason: The standard's own basePath uses the first, and openPMD-api omits the table at times.
    prose.adiosBooleans:
      text: In ADIOS2, a boolean attribute is an unsigned byte with a mark beside it.
      schema: A missing mark, or a mark on another type, is not reported.
      reason: Without the mark, nothing shows that a byte was meant as a boolean.
  MeshComponent: null
  Object:
    prose.padding:
      text: In HDF5, the strings of an array shall be padded with NUL.
      schema: Padding with spaces gets only a warning.
      reason: Fortran pads so, and the text of each string is still certain.
