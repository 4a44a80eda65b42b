"""An invented extension, as a text and as a schema that agree."""

import re

HEAD = """\
extension: Camera
version: 1.0.0
standards: [2.0.0]
title: Camera images
doc: Pictures of a screen.
"""

SCHEMA = f"""{HEAD}\
nodes:
  Mesh:
    attributes:
      shutter:
        type: string
        scope: required
        doc: How the sensor is exposed.
        values:
          global: {{doc: All at once., cite: ["doi:10.1000/xyz(1)2"]}}
          rolling: Row by row.
        reserved: [gated]
      rowDelay:
        type: float64
        scope: optional
        required_if: shutter == "rolling"
        unit: [0, 0, 1, 0, 0, 0, 0]
        doc: The time between rows.
      crop:
        type: uint32
        shape: [2 * N]
        scope: recommended
        doc: The part that was read.
      gain:
        type: floatX
        scope: optional
        default: 1.0
        range: {{above: 0, max: 64}}
        doc: The amplification.
  Species:
    attributes:
      gain: {{type: int32, scope: required, doc: The stage of the multiplier.}}
      screen: {{type: string, scope: required, value: YAG, doc: What was hit.}}
      cooled: {{type: bool, scope: required, doc: Whether it was cold.}}
    children:
      spot:
        scope: optional
        layout: vector
        type: number
        components: [[u, v]]
        doc: Where each particle hit.
        fixed: {{unitDimension: [1, 0, 0, 0, 0, 0, 0]}}
"""

TEXT = """\
# Cameras

openPMD extension name: `Camera`

## Of a picture

- `shutter`
  - type: *(string)*
  - scope: *required*
  - allowed values:
    - `global` ([doi:10.1000/xyz(1)2](https://doi.org/10.1000/xyz(1)2))
    - `rolling`: row by row
    - reserved: `gated`
- `rowDelay`
  - type: *(float64 / REAL8)*
  - scope: *required* if `shutter` is `rolling`, *optional* otherwise
  - `unitDimension = (0., 0., 1., 0., 0., 0., 0.)` (time)
- `crop`
  - type: array of *(uint32)* of length 2 `N`
  - scope: *recommended*
- `gain`
  - type: Optional *(real)*
  - range: `( 0 : 64 ]`
  - description: how much is amplified. Default is 1.

## Of what hit the screen

Each such group must contain:

- `gain`
  - type: *(int32)*
- `screen`
  - type: *(string)*
  - allowed value: fixed to `YAG`
- `cooled`
  - type: *(bool)*

When added, these names shall be used:

- `spot/` + components
  - type: each component in *(floatX)* or *(intX)* or *(uintX)*
  - components: (`u`, `v`)
  - advice to implementors: must have `unitDimension = (1., ..., 0.)`
"""


def edited(text, old, new):
    assert text.count(old) == 1, f"{old!r} occurs {text.count(old)} times"
    return text.replace(old, new)


def findings(output):
    """The first line of each difference, with single spaces."""
    lines = re.findall(r"^(?:new|gone|different) .*", output, re.MULTILINE)
    return [" ".join(line.split()) for line in lines]


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


def stubs(output):
    return re.search(r"^nodes:\n(?:  .*\n)+", output, re.MULTILINE)[0]


def unread(output):
    """The lines of the text that the audit lists as unread."""
    section = output.partition("Unread.")[2]
    return {int(line) for line in re.findall(r"text\.md:(\d+)", section.partition("\n\n")[0])}
