extension: MD
version: 0.0.3
title: Molecular dynamics
status: proposed
doc: The force fields, the simulation box and the observables of a molecular dynamics run.
source:
  title: Proposal for the extension MD, pull request 218
  url: https://github.com/openPMD/openPMD-standard/pull/218
  authors: the openPMD authors
  licence: CC-BY 4.0
unchecked:
  - The entries of forceField and forceFieldParameters name real interatomic potentials.
  - The observables are derived from the state of the system.

nodes:
  Series:
    attributes:
      forceField:
        type: string
        shape: [any]
        scope: optional
        doc: The method of each interatomic potential that the simulation uses.
        examples: [[eam/alloy, lj/cut 3.0]]
      forceFieldParameters:
        type: string
        shape: [len(forceField)]
        scope: optional
        doc: The parameters of each of those methods, in the same order.
        examples: [[pair_coeff * * 1 1, pair_coeff 1 1 1 1]]

  Iteration:
    children:
      observables:
        node: Observables
        scope: optional
        doc: Quantities of the whole system, such as its temperature or its pressure.

  Observables:
    is: Object
    kind: collection
    each: Observable
    doc: The group that holds the observables of an iteration.

  Observable:
    is: Record
    each: Component
    doc: >-
      One quantity of the whole system, of any type. A single value is a dataset with no axis. It
      carries its units as any record does.
    usual: {timeOffset: 0}

  Species:
    children:
      position:
        attributes:
          positionFormat:
            type: string
            scope: required
            doc: What the stored coordinates are measured in.
            values:
              absolute: They are not scaled.
              fractional: Each is a fraction of the length of an edge of the box.
        rules:
          fractional.range:
            if: positionFormat == "fractional"
            check: min(self.data) >= 0 and max(self.data) <= 1
            severity: error
            doc: Fractional coordinates are between 0 and 1.
          fractional.factor:
            if: positionFormat == "fractional"
            check: all(c.unitSI == 1 for c in self)
            severity: warning
            doc: Each component of a fractional position should have a unitSI of 1.
      box:
        node: Box
        scope: optional
        doc: The box in which the particles of this species move.

  Box:
    is: Object
    doc: A simulation box, which need not be rectangular.
    let:
      D: dimension
    attributes:
      dimension:
        type: uint32
        scope: required
        range: {min: 1}
        doc: The number of its axes.
        examples: [3, 2]
      boundary:
        type: string
        shape: [D]
        scope: required
        doc: The boundary condition on each axis.
        values:
          none: There is no boundary.
          periodic: What leaves on one side enters on the other.
          dirichlet: The value on the boundary is given.
          neumann: The derivative across the boundary is given.
        examples: [[periodic, periodic, periodic]]
    children:
      edge:
        node: Data
        scope: required
        type: floatX
        shape: [Box.D, Box.D]
        doc: One row for each edge of the box, with the direction of that edge.
      limit:
        node: Data
        scope: required
        type: floatX
        shape: [Box.D, 2]
        doc: One row for each edge of the box, with where it starts and where it ends.
      unitSI:
        node: Data
        scope: required
        type: float64
        shape: []
        doc: The factor that turns the lengths of the box into metres.

departures:
  Box.dimension:
    range:
      text: nothing
      schema: at least 1
      reason: A box without an axis would have no edge, no limit and no boundary.
