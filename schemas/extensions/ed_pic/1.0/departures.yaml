departures:
  Meshes.fieldSolver: &needs_a_mesh
    scope:
      text: required
      schema: required unless len(self.members) == 0
      reason: An iteration without meshes has no fields for it to describe.
  Meshes.fieldBoundary: *needs_a_mesh
  Meshes.particleBoundary: *needs_a_mesh
  Meshes.currentSmoothing: *needs_a_mesh
  Meshes.chargeCorrection: *needs_a_mesh
  Species.particleShape:
    range:
      text: nothing
      schema: at least 0
      reason: The text's examples are 0 and any positive number.
  Species.charge: &expected_by_tools
    scope:
      text: optional
      schema: recommended
      reason: The text only names it, but openPMD-validator demands it. A warning lies in between.
  Species.mass: *expected_by_tools
  Species.weighting: *expected_by_tools
  Species.momentum: *expected_by_tools
  Species.positionOffset:
    prose.cells:
      text: If it is not constant, it gives the beginning of a cell, and unitSI is the cell's edge.
      schema: It is not compared with the meshes. Only position is checked against that edge.
      reason: A stored mesh may be coarser than the grid of the simulation.
  Species.position:
    prose.cell:
      text: If positionOffset is not constant, this is the position within the cell.
      schema: A position on the far edge of its cell passes too.
      reason: Rounding to single precision can put it there.
  Meshes.J:
    prose.prefix:
      text: The prefix of a derived field is the name of a species.
      schema: Any prefix passes.
      reason: The species need not be stored in the same file.
