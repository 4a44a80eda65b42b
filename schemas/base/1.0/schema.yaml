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
tool_notes:
  - >-
    What the source demands with "must", "shall" or "required" gives an error, also inside its advice
    to implementors. What it asks with "should" or "recommended" gives a warning.
  - The validator looks only into basePath.
  - >-
    Where a format stores no width of a number, as in untyped JSON and TOML, only the kind of number
    is checked.
  - >-
    BP4 stores a scalar and an array of one element alike, so either passes there. The readers take
    the one for the other in every format.
  - >-
    In JSON data, null is read as NaN, or as a masked integer. In ADIOS2, the entries named
    __openPMD_groups, __openPMD_internal and __is_boolean__ are bookkeeping, and are not judged.
notes:
  - Names and values are case-sensitive.
  - >-
    A file that lacks something required has an error, and is not valid. A file that lacks something
    recommended gets a warning, and is valid. Even an optional attribute gives an error if it has
    the wrong type or value.
  - A file may have attributes and records that are not listed here.
  - >-
    The type floatX is any float from half to long double, and intX and uintX are integers of any
    width, in either byte order.
  - A scalar and an array of one element are different things.
  - A path to a group ends with a slash, and a path to a dataset does not.
  - >-
    A reader must refuse a major version that it does not know, and must read a file that has only
    warnings. It should refuse a file with errors.
  - >-
    A new major version may break files, a new minor version only adds to the standard, and a new
    revision only changes its wording.
unchecked:
  - The axes of a mesh are right-handed.
  - The attributes are true of the simulation or the measurement, and the data is in the stated units.
include: [object.yaml, series.yaml, iteration.yaml, record.yaml, mesh.yaml, species.yaml,
          patches.yaml, departures.yaml]
