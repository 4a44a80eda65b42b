nodes:
  Species:
    is: Object
    kind: species
    doc: A set of particles. Entry n of each of its records belongs to particle n.
    each: ParticleRecord
    tool_notes:
      - >-
        Some codes give a constant the shape [1] or [0]. That is an error, and the constant is read
        with the length of the arrays of its species.
    shortcuts:
      momentum:
        doc: The momentum of one real particle. It is in kg m/s, unless `unit` says otherwise.
        dimension: [1, 1, -1, 0, 0, 0, 0]
      charge:
        doc: The charge of one real particle. It is in coulombs, unless `unit` says otherwise.
        dimension: [0, 0, 1, 1, 0, 0, 0]
      mass:
        doc: The rest mass of one real particle. It is in kilograms, unless `unit` says otherwise.
        dimension: [0, 1, 0, 0, 0, 0, 0]
      weighting:
        doc: How many real particles each macroparticle stands for.
        dimension: [0, 0, 0, 0, 0, 0, 0]
    children:
      id:
        role: id
        scope: optional
        layout: scalar
        type: uint64
        doc: >-
          A number that stays with one particle. No other particle of any species has it, even after
          this one has left.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
      position:
        role: position
        scope: required
        layout: vector
        type: number
        offset: positionOffset
        doc: Where each particle is, measured from positionOffset. It has a component for each axis.
        usual: {unitDimension: [1, 0, 0, 0, 0, 0, 0]}
      positionOffset:
        scope: required
        layout: vector
        type: number
        doc: >-
          What to add to position, after each is turned into SI. Splitting the two keeps precision;
          the offset is often constant.
        usual: {unitDimension: [1, 0, 0, 0, 0, 0, 0]}
        rules:
          axes:
            check: self.members == Species.position.members
            severity: error
            doc: positionOffset has exactly the components that position has.
          unitDimension.agrees:
            check: unitDimension == Species.position.unitDimension
            severity: warning
            doc: positionOffset has the dimension of position, to which it is added.
      particlePatches:
        role: patches
        node: ParticlePatches
        scope: recommended
        doc: An index of the particles by region, with which they can be read in parallel.
    rules:
      length:
        function: lengths_agree
        severity: error
        doc: All per-particle components, constants too, have the same length.

  ParticleRecord:
    is: Record
    kind: particle_record
    doc: One quantity, given for each particle of a species.
    each: ParticleComponent

  ParticleComponent:
    is: Component
    kind: particle_component
    doc: The values of a particle record in one direction.
    rules:
      rank:
        check: self.rank <= 1
        severity: warning
        doc: The array has just one axis. If it has more, the first runs over the particles.
      rank.zero:
        check: self.rank > 0
        severity: error
        doc: The array has an axis that runs over the particles.
