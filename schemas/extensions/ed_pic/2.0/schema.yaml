extension: ED-PIC
version: 2.0.0
extends: 1.1.0
status: draft
id: null
requires: [ParticleWeighting]
source:
  title: openPMD extension ED-PIC, draft of 2.0.0
  url: https://github.com/openPMD/openPMD-standard/blob/upcoming-2.0.0/EXT_ED-PIC.md

nodes:
  ParticleRecord: null  # ParticleWeighting now defines these attributes

  Meshes:
    attributes:
      particleBoundary:
        removed: It now belongs on each species.
      particleBoundaryParameters:
        removed: It now belongs on each species.

  Species:
    let:
      N: any_of(Mesh.N)
    wording:
      any_of(Mesh.N): the number of axes of a mesh of the iteration
    attributes:
      particleBoundary:
        moved_from: Meshes.particleBoundary
        type: string
        shape: [2 * N]
        scope: required
        unless: has(Meshes.particleBoundary)
        doc: >-
          What these particles do at the lower and then the upper end of each axis, in the order of
          axisLabels.
        notes:
          - >-
            N counts the axes of any one mesh of the iteration. If there is none, the length need
            only be even.
        values:
          periodic: They come back in at the other end.
          absorbing: They are removed.
          reflecting: They bounce back.
          reinjecting: They are put back in. The scheme can go in particleBoundaryParameters.
          other: Described in particleBoundaryParameters.
      particleBoundaryParameters:
        moved_from: Meshes.particleBoundaryParameters
        type: string
        shape: [2 * N]
        scope: optional
        required_if: '"other" in particleBoundary'
        doc: Details and settings for each entry of particleBoundary.
        examples: [[none, none, "thermal, T=1keV", "thermal, T=1keV"]]

upgrade:
  particleBoundary:
    do: move
    entries: [Species.particleBoundary, Species.particleBoundaryParameters]
    doc: Each species gets what the meshes group had. Without any species, it stays there.
  axisOrder:
    do: reverse
    entries: [Meshes.fieldBoundary, Meshes.fieldBoundaryParameters, Meshes.particleBoundary,
              Meshes.particleBoundaryParameters, Species.particleBoundary,
              Species.particleBoundaryParameters]
    by: Mesh.dataOrder
    stride: 2
    doc: Where the meshes have dataOrder F, the pairs of boundaries follow their axes.

departures:
  Meshes.particleBoundary: null
  Species.particleBoundary:
    scope:
      text: required
      schema: required unless has(Meshes.particleBoundary)
      reason: A file that still has it on the meshes group gets one warning there, and no error.
    prose.shared:
      text: A note that is kept from 1.1 says that all particles have the same boundary condition.
      schema: Species may differ in it.
      reason: The attribute has moved to the species, which is the change that the note foretold.
