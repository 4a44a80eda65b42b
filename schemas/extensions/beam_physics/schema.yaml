extension: BeamPhysics
version: 2.0.0
title: Accelerator beams and external fields
status: draft
requires: [SpeciesType]
doc: Bunches of particles or photons in an accelerator lattice, and the field maps of its elements.
source:
  title: openPMD extension BeamPhysics, draft of 2.0.0
  url: https://github.com/openPMD/openPMD-standard/blob/upcoming-2.0.0/EXT_BeamPhysics.md
  authors: the openPMD authors
  licence: CC-BY 4.0
notes:
  - >-
    The elements of a machine, in one or more lines or rings (branches), make its lattice.
    Particles are given in global coordinates, fixed to the building, or in lattice coordinates,
    where x is horizontal, y vertical, and s or z runs along the elements.
tool_notes:
  - The text's type "real" is floatX here, and its "int" is any integer.
include: [group.yaml, records.yaml, external_fields.yaml, departures.yaml]
