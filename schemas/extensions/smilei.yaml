extension: Smilei
version: 1.0.0
title: The output of the Smilei code
status: convention
declarable: false
recognised_by: software == "Smilei"
doc: What the particle-in-cell code Smilei adds to its field files and track files.
source:
  title: Smilei, Identification of tracked particles
  url: https://github.com/SmileiPIC/Smilei
  authors: the Smilei authors
notes:
  - >-
    Track files are called TrackParticlesDisordered_<species>.h5. Each process writes one block of
    rows, and particles move between processes, so the rows are in no order of id.
  - >-
    Field files give an empty meshesPath, or ".", and keep scalar datasets in the iteration group.
    Track files give no_meshes. Neither is valid under the base standard.
  - >-
    Files declare version 1.0.0 and no extension. Iterations are padded to ten digits,
    positionOffset is a constant, and date can end in bytes that are not text.

bit_fields:
  ParticleId:
    type: uint64
    doc: >-
      The parts of a particle's id. Each process hands out ids without asking the others, so they
      have gaps. Only rank and number together tell one particle from another.
    fields:
      tag:
        bits: 8
        identity: false
        doc: Free for the user, who may change it during a run.
      rank:
        bits: 24
        doc: The processor that created the particle.
      number:
        bits: 32
        doc: A count within that processor. Smilei's manual starts it at 0, and its code at 1.

nodes:
  Series:
    usual: {software: Smilei}

  Iteration:
    attributes:
      x_moved:
        role: window_shift
        type: floatX
        scope: optional
        doc: >-
          How far the moving window has travelled along x, in the units of the grid. The positions
          of particles include it, and gridGlobalOffset does not.
        examples: [0.0]
    children:
      latest_IDs:
        python: latest_ids
        node: Data
        scope: optional
        type: uint64
        doc: The last id that each process has handed out.

  Mesh:
    attributes:
      geometry:
        values:
          cartesian:
            role: interleaved_modes
            doc: >-
              Straight, orthogonal axes, unless the mesh is named <field>_mode_<m>. Such a mesh is
              one azimuthal mode over x and the radius. Its real and imaginary parts take turns
              along the second axis. Only the envelope fields, named Env_<field>, are real.

  Species:
    children:
      id:
        scope: recommended
        type: uint64
        bit_fields: ParticleId
        notes:
          - Track files always have it. A NewParticles file has it only if its species is tracked.
      position:
        scope: recommended
      momentum:
        scope: optional
        layout: vector
        type: number
        doc: The momentum of each particle.
        usual: {unitDimension: [1, 1, -1, 0, 0, 0, 0]}
        example: [0, 0, 1.1e-23]
      charge:
        scope: optional
        layout: scalar
        type: number
        doc: The charge of each particle.
        usual: {unitDimension: [0, 0, 1, 1, 0, 0, 0]}
        example: [-1.602176634e-19]
      weight:
        scope: optional
        layout: scalar
        type: number
        doc: The statistical weight of each macroparticle.
        example: [1000]

departures:
  Species.position:
    prose.scope:
      text: The base standard requires position.
      schema: In a file of Smilei, its absence is only a warning.
      reason: The user chooses what a track file holds, and may leave the positions out.
  Species.id:
    prose.start:
      text: The first particle of each process has the number 0.
      schema: Any number passes.
      reason: Smilei's code starts at 1.
