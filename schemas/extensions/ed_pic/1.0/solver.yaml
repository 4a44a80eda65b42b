nodes:
  Meshes:
    notes:
      - A group that holds no mesh needs none of these attributes.
      - >-
        N counts the axes of any one mesh in this group. If it is empty, a length need only be
        even.
      - >-
        A field that is derived from particles takes the name of their species as a prefix, as in
        electron_J, electron_density or electron_chargeDensity. Without one, it is the sum over all
        species.
    let:
      N: any_of(Mesh.N)
    wording:
      any_of(Mesh.N): the number of axes of a mesh of the iteration
      len(self.members) == 0: [the group holds no mesh, the group holds a mesh]
    attributes:
      fieldSolver:
        type: string
        scope: required
        unless: &no_mesh len(self.members) == 0
        doc: The scheme that advances the fields.
        values:
          Yee:
            doc: Finite differences on a staggered grid.
            cite: [doi:10.1109/TAP.1966.1138693]
          CK:
            doc: An extended stencil of the Cole-Karkkainen family.
            cite:
              - doi:10.1016/j.jcp.2011.04.003
              - doi:10.1063/1.168620
              - doi:10.1109/TAP.2002.801268
              - M. Karkkainen et al., Low-dispersion wake field calculation tools, ICAP 2006
          Lehe:
            doc: A stencil that suppresses numerical Cherenkov radiation.
            cite: [doi:10.1103/PhysRevSTAB.16.021301]
          DS:
            doc: Sentoku's directional splitting.
            cite: [doi:10.1140/epjd/e2014-50162-y]
          PSTD:
            doc: Spectral in space, with finite differences in time.
            cite: ["Q. H. Liu, Letters 15 (3) (1997) 158-165"]
          PSATD:
            doc: Spectral in space, integrated analytically over each step.
            cite:
              - >-
                I. Haber, R. Lee, H. Klein, J. Boris, Advances in electromagnetic simulation
                techniques, 1973
          GPSTD: A generalised pseudo-spectral scheme, described in fieldSolverParameters.
          other: Described in fieldSolverParameters.
          none: The fields are not advanced.
      fieldSolverParameters:
        type: string
        scope: optional
        required_if: fieldSolver in ["other", "GPSTD"]
        doc: Details and settings of the solver.
        examples: [order=4]
      fieldBoundary:
        type: string
        shape: [2 * N]
        scope: required
        unless: *no_mesh
        doc: >-
          What the fields do at the lower and then the upper end of each axis, in the order of
          axisLabels.
        values:
          periodic: The two ends are joined.
          open: Waves leave. fieldBoundaryParameters can name a scheme, like PML or Silver-Muller.
          reflecting: Waves return. A Neumann or Dirichlet type can go in fieldBoundaryParameters.
          other: Described in fieldBoundaryParameters.
      fieldBoundaryParameters:
        type: string
        shape: [2 * N]
        scope: optional
        required_if: '"other" in fieldBoundary'
        doc: Details and settings for each entry of fieldBoundary.
        examples: [[PML, PML, PML, PML]]
      particleBoundary:
        type: string
        shape: [2 * N]
        scope: required
        unless: *no_mesh
        doc: >-
          What particles of all species do at the lower and then the upper end of each axis, in the
          order of axisLabels.
        values:
          periodic: They come back in at the other end.
          absorbing: They are removed.
          reflecting: They bounce back.
          reinjecting: They are put back in. The scheme can go in particleBoundaryParameters.
          other: Described in particleBoundaryParameters.
      particleBoundaryParameters:
        type: string
        shape: [2 * N]
        scope: optional
        required_if: '"other" in particleBoundary'
        doc: Details and settings for each entry of particleBoundary.
        examples: [[none, none, "thermal, T=1keV", "thermal, T=1keV"]]
      currentSmoothing:
        type: string
        scope: required
        unless: *no_mesh
        doc: The filter applied to the current once it is deposited.
        values:
          Binomial: A binomial filter.
          other: Described in currentSmoothingParameters.
          none: No filter.
      currentSmoothingParameters:
        type: string
        scope: optional
        required_if: currentSmoothing != "none"
        doc: Settings of the filter, separated by semicolons.
        examples: [period=10;numPasses=4;compensator=true]
        notes:
          - The settings direction=array() and stride=array() are reserved.
      chargeCorrection:
        type: string
        scope: required
        unless: *no_mesh
        doc: How the fields are corrected so that charge is conserved.
        values:
          Marder:
            doc: A pseudo-current diffuses the error in Gauss's law.
            cite: [doi:10.1016/0021-9991(87)90043-X]
          Langdon:
            doc: Langdon's refinement of Marder's method.
            cite: [doi:10.1016/0010-4655(92)90105-8]
          Boris:
            doc: A Poisson solve removes the error.
            cite: ["Birdsall and Langdon, Plasma Physics via Computer Simulation, 15-6"]
          hyperbolic:
            doc: >-
              The error is carried away as a wave. See section III-B of the first reference, and
              section 2.3 of the third.
            cite:
              - doi:10.1063/1.872648
              - doi:10.1006/jcph.2000.6507
              - doi:10.1016/S0920-3796(96)00502-9
          spectral: Any correction made in Fourier space.
          other: Described in chargeCorrectionParameters.
          none: No correction.
      chargeCorrectionParameters:
        type: string
        scope: optional
        required_if: chargeCorrection != "none"
        doc: Settings of the correction.
        examples: [period=100]
    rules:
      currentSmoothingParameters.reserved:
        check: not matches(currentSmoothingParameters, "(.*;)? *(direction|stride) *=.*")
        severity: warning
        doc: currentSmoothingParameters does not use the settings direction and stride, which are reserved.
