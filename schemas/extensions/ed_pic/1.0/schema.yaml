extension: ED-PIC
version: 1.0.0
id: 1
title: Electrodynamic and electrostatic particle-in-cell codes
status: released
doc: >-
  The algorithms of a particle-in-cell run, and common names for its fields and particle
  properties, so that the output of different codes can be compared.
source:
  title: openPMD extension ED-PIC 1.0.1
  url: https://github.com/openPMD/openPMD-standard/blob/1.0.1/EXT_ED-PIC.md
  authors: the openPMD authors
  licence: CC-BY 4.0
unchecked:
  - A field or a particle property that has a name here is stored under that name, and no other.
  - The named schemes are those that the simulation used.
include: [solver.yaml, fields.yaml, species.yaml, records.yaml, departures.yaml]
