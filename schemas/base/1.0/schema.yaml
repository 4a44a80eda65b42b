standard: 1.0.0
title: openPMD base standard
status: released
doc: >-
  How to lay out meshes and particles, with their units and times, in any format that has groups,
  arrays and attributes.
source:
  title: The openPMD Standard 1.0.1
  url: https://github.com/openPMD/openPMD-standard/blob/1.0.1/STANDARD.md
  authors: the openPMD authors
  licence: CC-BY 4.0
notes:
  - Names and values are case-sensitive.
  - >-
    What the text says with "must", "shall" or "required" gives an error, also inside its advice to
    implementors. What it says with "should" or "recommended" gives a warning. A wrong type or
    value is an error whatever the scope.
  - Attributes and records that are not listed here are legal. Data outside basePath is not judged.
  - >-
    floatX is a float of any width, and intX and uintX are integers of any width. Byte order does
    not matter. Where a format stores no width, only the kind of number is checked.
  - >-
    A scalar and an array of one element are different things, in every format that can tell them
    apart.
  - >-
    A new major version may break files, a new minor version only adds to the standard, and a new
    revision only changes its wording.
include: [object.yaml, series.yaml, iteration.yaml, record.yaml, mesh.yaml, species.yaml, patches.yaml]
