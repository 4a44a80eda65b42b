nodes:
  Species:
    attributes:
      particleShape:
        type: floatX
        scope: required
        range: {min: 0}
        doc: >-
          The order of the function that spreads a particle over the grid: 0 is nearest grid point
          (NGP), 1 is CIC, 2 is TSC and 3 is PQS. It need not be a whole number.
        cite: ["Hockney, reprint 1989, ISBN 0-85274-392-0, table 5-1"]
        examples: [1.0, 3.0]
      currentDeposition:
        type: string
        scope: required
        doc: How the motion of the particles becomes a current on the grid.
        values:
          VillaBune:
            doc: The charge-conserving scheme of Villasenor and Buneman.
            cite: [doi:10.1016/0010-4655(92)90169-Y]
          Esirkepov:
            doc: Charge-conserving density decomposition.
            cite: [doi:10.1016/S0010-4655(00)00228-9]
          ZigZag: A charge-conserving scheme that bends each path at a relay point.
          directBoris:
            doc: Direct weighting of the current, after Boris.
            cite: [&birdsall "Birdsall and Langdon, Plasma Physics via Computer Simulation, 15-5"]
          directMorseNielson:
            doc: Direct weighting of the current, after Morse and Nielson.
            cite: [*birdsall]
          other: Another scheme.
          none: The species deposits no current.
      currentDepositionParameters:
        type: string
        scope: optional
        doc: Settings of the deposition scheme. Their form is not defined yet.
        examples: [order=1]
      particlePush:
        type: string
        scope: required
        doc: The scheme that advances the particles.
        values:
          Boris:
            doc: A magnetic rotation between two half kicks of the electric field.
            cite:
              - J. P. Boris, Relativistic plasma simulation-optimization of a hybrid code, 1970
          Vay:
            doc: A push that keeps the balance of electric and magnetic force at relativistic speed.
            cite: [doi:10.1063/1.2837054]
          other: Another scheme.
      particleInterpolation:
        type: string
        scope: required
        doc: >-
          How the fields are gathered from the staggered grid at each particle. Section 2.4 of the
          reference sets out the schemes.
        cite: [doi:10.1016/j.crme.2014.07.006]
        values:
          uniform: Straight from the grid, with one order in every direction.
          energyConserving: >-
            Straight from the grid, with a lower order along each component (Galerkin). It conserves
            energy as the step goes to zero.
          momentumConserving: >-
            First to the cell corners, and from there with one order in every direction. It
            conserves momentum as the step goes to zero.
          other: Another scheme.
      particleSmoothing:
        type: string
        scope: required
        doc: The filter applied to a copy of the fields before the particles gather them.
        values:
          Binomial: A binomial filter.
          other: Described in particleSmoothingParameters.
          none: No filter.
      particleSmoothingParameters:
        type: string
        scope: optional
        required_if: particleSmoothing != "none"
        doc: Settings of the filter, separated by semicolons.
        examples: [period=1;numPasses=2;compensator=false]
        notes:
          - The settings direction=array() and stride=array() are reserved.
