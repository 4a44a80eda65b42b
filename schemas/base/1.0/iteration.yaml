nodes:
  Iteration:
    is: Object
    kind: iteration
    doc: The state at one step of a simulation, or one measurement.
    notes:
      - Iterations of one series may hold different records.
    attributes:
      time:
        role: time
        type: floatX
        scope: required
        doc: The reference time of this iteration. Each record gives its own timeOffset from it.
        examples: [0.0]
      dt:
        role: time_step
        type: floatX
        scope: required
        doc: The length of the step that led to this iteration.
        examples: [1.0]
      timeUnitSI:
        role: time_factor
        type: float64
        scope: required
        doc: The factor that turns time, dt and timeOffset into seconds.
        examples: [1.0e-16]
    children:
      meshes:
        role: meshes
        node: Meshes
        at: Series.meshesPath
        scope: recommended
        doc: The meshes of this iteration.
      particles:
        role: particles
        node: Particles
        at: Series.particlesPath
        scope: recommended
        doc: The particle species of this iteration.
    rules:
      id.repeated:
        function: ids_are_unique
        deep: true
        severity: warning
        doc: No two particles of an iteration have the same id, even in different species.

  Meshes:
    is: Object
    kind: collection
    doc: The group that holds the meshes of an iteration.
    each: Mesh

  Particles:
    is: Object
    kind: particles
    doc: The group that holds the particle species of an iteration.
    each: Species
    rules:
      speciesLevel.missing:
        event: missing_species_level
        severity: error
        doc: The records of each species are in a group of their own, not directly in this one.
      speciesLevel.extra:
        event: extra_species_level
        severity: error
        doc: No further group stands between this one and a species.
