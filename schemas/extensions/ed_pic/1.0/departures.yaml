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
