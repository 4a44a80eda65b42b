departures:
  Iteration.timeUnitSI: &factor_of_one
    default:
      text: nothing
      schema: "1"
      reason: The text's example code takes an absent factor to SI as 1.
  Mesh.gridUnitSI: *factor_of_one
  Component.unitSI: *factor_of_one
  PatchComponent.unitSI:
    entry:
      schema: float64, recommended if PatchRecord.name in ["offset", "extent"]
  Species.id:
    type:
      text: intX
      schema: integer
      reason: The same entry advises uint64, so unsigned types are meant too.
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
