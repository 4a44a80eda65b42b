extension: Wavefront
version: 2.0.0
title: Coherent wavefronts
status: draft
doc: The complex electric field of a light pulse, as wavefront propagation codes hold it.
source:
  title: openPMD extension Wavefront, draft of 2.0.0
  url: https://github.com/openPMD/openPMD-standard/blob/upcoming-2.0.0/EXT_Wavefront.md
  authors: the openPMD authors
  licence: CC-BY 4.0

nodes:
  Series:
    rules:
      wavefront.missing:
        event: unused_extension
        severity: error
        doc: A series that declares Wavefront holds meshes.

  Meshes:
    children:
      electricField:
        node: ElectricField
        scope: required
        doc: The wavefront.
        example: [1.0e9, 0]

  ElectricField:
    is: Mesh
    doc: >-
      A complex amplitude. For the physical field, multiply it by exp(-i omega t) and take the real
      part. photonEnergy gives omega.
    notes:
      - In the frequency domain, the amplitude is in sqrt(J/eV)/m, where the energies cancel.
    layout: vector
    type: complexX
    components: [[x, y, z]]
    fixed_if:
      temporalDomain == "time": {unitDimension: [1, 1, -3, -1, 0, 0, 0]}
      temporalDomain == "frequency" and unitDimension != [0, -1, 0, 0, 0, 0, 0]: &inverse_length
        unitDimension: [-1, 0, 0, 0, 0, 0, 0]
    usual_if:
      temporalDomain == "frequency": *inverse_length
    rules:
      unitDimension.misprint:
        if: temporalDomain == "frequency"
        check: unitDimension != [0, -1, 0, 0, 0, 0, 0]
        severity: warning
        doc: >-
          In the frequency domain, unitDimension should be (-1, 0, 0, 0, 0, 0, 0), inverse length,
          and not (0, -1, 0, 0, 0, 0, 0), which is a common misprint.
    attributes:
      photonEnergy:
        type: floatX
        scope: required
        unit: [2, 1, -2, 0, 0, 0, 0]
        doc: The energy of a photon at the central frequency, hbar omega.
        examples: [1.6e-16]
      temporalDomain:
        role: temporal_domain
        type: string
        scope: required
        doc: Whether the field is a function of time or of frequency.
        values:
          time: A function of time.
          frequency: {role: frequency_domain, doc: "A function of frequency, or photon energy."}
      spatialDomain:
        role: spatial_domain
        type: string
        scope: required
        doc: Whether the field is a function of position or of wave vector.
        values:
          r: Cartesian space.
          k: {role: reciprocal_space, doc: Reciprocal space.}
      zCoordinate:
        type: floatX
        scope: required
        unit: &length [1, 0, 0, 0, 0, 0, 0]
        doc: How far along the beamline the wavefront is.
        examples: [12.5]
      beamline:
        type: string
        scope: optional
        doc: The optical elements, as text.
        examples: [drift;mirror;drift]
      radiusOfCurvatureX:
        type: floatX
        scope: optional
        unit: *length
        doc: The radius of the wavefront in the horizontal plane.
        examples: [12.5]
      radiusOfCurvatureY:
        type: floatX
        scope: optional
        unit: *length
        doc: The radius of the wavefront in the vertical plane.
        examples: [12.5]
      deltaRadiusOfCurvatureX:
        type: floatX
        scope: optional
        unit: *length
        doc: The uncertainty of radiusOfCurvatureX.
        examples: [0.1]
      deltaRadiusOfCurvatureY:
        type: floatX
        scope: optional
        unit: *length
        doc: The uncertainty of radiusOfCurvatureY.
        examples: [0.1]

departures:
  Meshes.electricField:
    fixed.unitDimension:
      text: >-
        (1, 1, -3, -1, 0, 0, 0) if attribute temporal domain is 'time';
        (0, -1, 0, 0, 0, 0, 0) if attribute temporal domain is 'frequency'
      schema: >-
        (1, 1, -3, -1, 0, 0, 0) if temporalDomain == "time";
        (-1, 0, 0, 0, 0, 0, 0) if temporalDomain == "frequency"
        and unitDimension != [0, -1, 0, 0, 0, 0, 0]
      reason: >-
        The second tuple is mistyped. The words beside it say inverse length. A file that copies it
        gets only a warning.
  ElectricField.photonEnergy:
    prose.place:
      text: The heading puts the attributes on the mesh, and the sentence below it on the series.
      schema: They are on the mesh.
      reason: openpmd-beamphysics writes them there.
  ElectricField:
    prose.components:
      text: The components are x, y and z.
      schema: Some of them may be absent.
      reason: openpmd-beamphysics writes only x for light that is polarised along it.
