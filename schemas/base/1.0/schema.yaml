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
    implementors. What it says with "should" or "recommended" gives a warning. Even an optional
    attribute gives an error if its type or value is wrong.
  - Attributes and records that are not listed here are legal. Only basePath is looked into.
  - >-
    floatX is any float from half to long double, and intX and uintX are integers of any width, in
    either byte order. Where a format stores no width, as in untyped JSON and TOML, only the kind of
    number is checked.
  - >-
    A scalar and an array of one element are different things, except in BP4, which stores them
    alike. Either is read as the other.
  - A path to a group ends with a slash, and a path to a dataset does not.
  - >-
    In JSON data, null is read as NaN, or as a masked integer. In ADIOS2, the entries named
    __openPMD_groups, __openPMD_internal and __is_boolean__ are bookkeeping, and are not judged.
  - >-
    A reader must refuse a major version that it does not know, and must read a file that has only
    warnings. It should refuse a file with errors.
  - >-
    A new major version may break files, a new minor version only adds to the standard, and a new
    revision only changes its wording.
include: [object.yaml, series.yaml, iteration.yaml, record.yaml, mesh.yaml, species.yaml,
          patches.yaml, departures.yaml]
