"""Stubs and first schemas: whatever the text says, they generate."""

import pytest
import yaml

from gen.audit.support import HEAD, SCHEMA, TEXT, edited, findings, line_of, stubs
from openpmd_gen.audit import trial
from openpmd_gen.cli.main import main
from openpmd_gen.model.problems import GeneratorError


def test_pasted_stubs_make_a_schema_that_agrees_with_the_text(audit):
    text = edited(TEXT, "Of a picture", "Attributes of a mesh")
    text = edited(text, "Of what hit the screen", "Attributes of a particle group")
    status, output = audit(text, "Camera", HEAD, try_stubs=True)
    assert (status, len(findings(output))) == (1, 8)
    assert "how much is amplified" not in output
    status, output = audit(text, "Camera", HEAD + stubs(output))
    assert (status, findings(output)) == (0, [])


def test_the_generator_accepts_the_stubs_of_awkward_entries(audit):
    text = """\
        # Attributes of a mesh

        - `size`
          - type: *(quaternion)*
          - scope: *required* if the moon is full
        - `unit_si`
          - type: *(string)* or *(int32)*
        - `no`
          - type: *(string)*
          - scope: *required*
          - default: `1.10`
          - allowed values:
            - `no`
            - `1.10`
            - `a: "b" # 'c'`
        - `class`
          - type: array of 3 M *(float32)*
          - scope: *optional* if `no` is `no`
          - default: 3
          - allowed values: `1.5`, `2`
        - `level`
          - type: *(uint8)*
          - description: Defaults to 0.5.
          - `unitDimension = (1., 0.)`
        - `tint/`
          - type: *(floatX)*
          - advice to implementors: must have `hue = 1` and `unitDimension = (1., 0.)`

        # Of the root

        - `extras/`
          - type: Optional group.
        """
    status, output = audit(text, "Camera", HEAD, try_stubs=True)
    assert (status, len(findings(output))) == (1, 7)
    status, output = audit(text, "Camera", HEAD + stubs(output))
    assert status == 1, output
    assert all(finding.startswith("different") for finding in findings(output)), output


SCREENS = """\
openPMD extension name: `Screens`

VERSION: 0.2.0

Every screen must be flat.

### A sub-group for each particle species

`frame` is an *optional* sub-group for each particle species.

### Attributes of the sub-group `frame`

- `sides`
  - type: *(uint32)*
  - scope: *required*, if the `frame` sub-group exists
- `finish`
  - type: array of *(string)* containing **K** elements, where **K** is the value of `sides`
  - scope: *required*
  - available values:
    - `matt`
    - `bright`

### Records of the sub-group `frame`

- `corners`
  - type: Kx2 array of *(floatX)*, where K is the value of `sides`
  - scope: *required*

## Particle records

- `spot/`
  - `u`
    - type: Required *(real)*
    - unitDimension: [m^(1/2)] (1/2, 0., 0., 0., 0., 0., 0.)
  - `v`
    - type: Required *(real)*
    - unitDimension: [m^(1/2)] (1/2, 0., 0., 0., 0., 0., 0.)
- `glow/`
  - type: Optional 1 x N-vector *(real)*
  - unitSI: 1e\N{MINUS SIGN}3
  - unitDimension: [s] (0., 0., 1., 0., 0., 0., 0., 0.)
- `positionOffset/`
  - type: Optional

### Attributes of each `position` record

- `origin`
  - type: Optional *(string)*
  - value: `centre`

### Attributes of the root group

- `lamp:<colour>`
  - type: scalar *(string)* or *(floatX)*
  - scope: *optional*
- `warm up time`
  - type: Optional *(real)*
"""


def test_a_first_schema_generates_and_agrees_with_its_text(audit, tmp_path):
    status, schema = audit(SCREENS, None, None, "--new")
    assert status == 0
    assert "read under openPMD 2.0.0" in schema
    assert f"#   text.md:{line_of(SCREENS, 'flat')}: Every screen must be flat." in schema
    read = yaml.safe_load(schema)
    assert (read["extension"], read["version"]) == ("Screens", "0.2.0")
    nodes, children = read["nodes"], read["nodes"]["Species"]["children"]
    assert children["frame"]["node"] == "Frame"
    assert nodes["Frame"]["attributes"]["finish"]["shape"] == ["sides"]
    assert list(nodes["Frame"]["attributes"]["finish"]["values"]) == ["matt", "bright"]
    assert nodes["Frame"]["children"]["corners"]["shape"] == ["Frame.sides", 2]
    assert children["spot"]["components"] == [["u", "v"]]
    assert children["spot"]["all_components"]
    assert children["spot"]["fixed"] == {"unitDimension": [0.5, 0, 0, 0, 0, 0, 0]}
    assert (children["glow"]["layout"], children["glow"]["fixed"]) == ("scalar", {"unitSI": 0.001})
    assert children["positionOffset"] == {"scope": "optional"}
    assert children["position"]["attributes"]["origin"]["value"] == "centre"
    assert list(nodes["Series"]["attributes"]) == ["lamp:<colour>", "warm up time"]

    # The text's eight powers are its own mistake.
    assert "TODO: the generator refuses this: unitDimension is an array of length 7" in schema
    _, output = audit(SCREENS, None, schema)
    assert findings(output) == ["different Species.glow, fixed.unitDimension"]
    assert main(["generate", "--schema", "mine.yaml", "--package", "screens", "--out", "out"]) == 0
    assert (tmp_path / "out/python/screens/v2_0/screens.py").is_file()


def test_a_first_schema_keeps_clear_of_the_extensions_that_exist(audit):
    text = """\
        openPMD extension name: `Wavefront`

        # Attributes of each particle species

        - `particleShape`
          - type: Required *(string)*
        """
    read = yaml.safe_load(audit(text, "1.1.0", None, "--new")[1])
    assert (read["extension"], read["standards"]) == ("WavefrontDraft", ["1.1.0"])
    assert "ED-PIC" in read["excludes"]
    assert read["nodes"]["Species"]["attributes"]["particleShape"]["type"] == "string"


def test_a_text_of_prose_alone_gives_a_schema_of_comments(audit):
    status, schema = audit("# Fans\n\nA fan shall turn.\n", None, None, "--new")
    assert (status, yaml.safe_load(schema)["extension"]) == (0, "Text")
    assert "#   text.md:3: A fan shall turn." in schema


def test_a_stub_that_a_target_refuses_is_commented_out(audit, monkeypatch):
    def refuse(*_):
        raise GeneratorError("a template fails")

    monkeypatch.setattr(trial, "render", refuse)
    _, output = audit(TEXT + "- `lens`\n  - type: *(string)*\n", "Camera", SCHEMA, try_stubs=True)
    assert "# nodes:  # TODO: the generator refuses this: a template fails" in output


@pytest.mark.parametrize(
    ("text", "against", "cause"),
    [("", None, "text.md is empty"), (TEXT, "ED-PIC", "can only name a version of the standard")],
)
def test_a_first_schema_needs_a_text_and_a_version(audit, text, against, cause):
    status, output = audit(text, against, None, "--new")
    assert (status, cause in output) == (2, True)
