departures:
  Data.value:
    entry:
      text: only a mention
      schema: any, required if self.is_constant
      reason: The text defines it in a paragraph, not in a list.
  Data.shape:
    shape:
      text: "[N]"
      schema: "[any]"
      reason: Its length is the rank of the array, which the rank rules check.
  Species.particlePatches:
    entry:
      text: only a mention
      schema: recommended
      reason: The text defines it in a paragraph, not in a list.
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
