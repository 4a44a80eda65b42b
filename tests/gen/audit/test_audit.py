"""The audit, on small texts of our own."""

import codecs
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gen.audit.support import HEAD, SCHEMA, TEXT, edited, findings, line_of
from openpmd_gen.cli.main import main


def test_a_text_that_agrees_passes_and_says_how_much_was_compared(audit):
    status, output = audit(TEXT, "Camera", SCHEMA)
    assert status == 0
    assert re.search(r"Compared 33 facts of 8 entries in text\.md .* with Camera@1\.0\.0", output)
    assert "0 differences, 0 departures, 1 unread." in output


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("*(float64 / REAL8)*", "*(float32 / REAL4)*", "Mesh.rowDelay, type"),
        ("  - type: *(string)*\n  - scope", "  - scope", "Mesh.shutter, type"),
        ("*(real)*", "*(int32)*", "Mesh.gain, type"),
        (" or *(uintX)*", "", "Species.spot, type"),
        ("length 2 `N`", "length `N`", "Mesh.crop, shape"),
        ("*(bool)*", "3-vector *(bool)*", "Species.cooled, shape"),
        ("*recommended*", "*optional*", "Mesh.crop, scope"),
        ("Optional *(real)*", "Required *(real)*", "Mesh.gain, scope"),
        ("is `rolling`", "is `global`", "Mesh.rowDelay, scope"),
        ("is `rolling`", "is not `rolling`", "Mesh.rowDelay, scope"),
        ("*optional* otherwise", "*recommended* otherwise", "Mesh.rowDelay, scope"),
        ("Default is 1.", "Default is 2.5.", "Mesh.gain, default"),
        (" Default is 1.", "", "Mesh.gain, default"),
        ("64 ]", "64 )", "Mesh.gain, range"),
        ("`YAG`", "`OTR`", "Species.screen, value"),
        ("`rolling`: row", "`swept`: row", "Mesh.shutter, values; new: swept; gone: rolling"),
        ("`gated`", "`gated`, `streak`", "Mesh.shutter, reserved; new: streak"),
        (
            "[doi:10.1000/xyz(1)2](https://doi.org/10.1000/xyz(1)2)",
            "a paper",
            "Mesh.shutter, cite; gone: 10.1000/xyz(1)2",
        ),
        ("(0., 0., 1.,", "(0., 0., -1.,", "Mesh.rowDelay, unit"),
        ("(1., ..., 0.)", "(2., ..., 0.)", "Species.spot, fixed.unitDimension"),
        ("must have ", "must have `unitSI = 1` and ", "Species.spot, fixed.unitSI"),
        ("(`u`, `v`)", "(`u`, `w`)", "Species.spot, components; new: (u, w); gone: (u, v)"),
        ("name: `Camera`", "name: `Kamera`", "Camera, name"),
    ],
)
def test_each_aspect_is_compared(audit, old, new, expected):
    status, output = audit(edited(TEXT, old, new), "Camera", SCHEMA)
    assert (status, findings(output)) == (1, [f"different {expected}"])


def test_the_paragraph_above_a_list_gives_its_scope(audit):
    _, output = audit(edited(TEXT, "must contain", "may contain"), "Camera", SCHEMA)
    names = ("gain", "screen", "cooled")
    assert findings(output) == [f"different Species.{name}, scope" for name in names]


def test_a_difference_has_both_lines_and_both_statements(audit):
    text = edited(TEXT, "*(float64 / REAL8)*", "*(string)*")
    _, output = audit(text, "Camera", SCHEMA)
    assert f"text.md:{line_of(text, '- `rowDelay`') + 1}: string\n" in output
    assert f"mine.yaml:{line_of(SCHEMA, 'rowDelay:')}: float64\n" in output


def test_an_entry_that_is_only_mentioned_is_gone(audit):
    entry = TEXT[TEXT.index("- `shutter`") : TEXT.index("- `rowDelay`")]
    status, output = audit(edited(TEXT, entry, ""), "Camera", SCHEMA)
    assert (status, findings(output)) == (1, ["gone Mesh.shutter"])
    assert "only a mention" in output


def test_a_name_on_two_nodes_is_placed_by_its_company(audit):
    entry = "- `gain`\n  - type: *(int32)*\n"
    assert findings(audit(edited(TEXT, entry, ""), "Camera", SCHEMA)[1]) == ["gone Species.gain"]


def test_a_name_of_the_base_in_other_company_is_new(audit):
    text = edited(TEXT, "- `crop`", "- `dt`\n  - type: *(floatX)*\n- `crop`")
    assert findings(audit(text, "Camera", SCHEMA)[1]) == ["new Mesh.dt"]


def test_entries_that_moved_together_are_seen(audit):
    entries = TEXT[TEXT.index("- `screen`") : TEXT.index("\nWhen added")]
    text = edited(edited(TEXT, entries, ""), "- `crop`", f"{entries}- `crop`")
    moved = [line for line in findings(audit(text, "Camera", SCHEMA)[1]) if "place" in line]
    assert moved == ["different Species.screen, place", "different Species.cooled, place"]


def test_a_name_of_the_base_does_not_draw_a_new_list_to_its_node(audit):
    text = "# Mesh attributes\n\n- `dt`\n  - type: *(floatX)*\n- `lens`\n  - type: *(string)*\n"
    assert findings(audit(text, "Camera", HEAD)[1]) == ["new Mesh.dt", "new Mesh.lens"]


def test_an_entry_in_other_company_has_moved(audit):
    entry = "- `cooled`\n  - type: *(bool)*\n"
    text = edited(edited(TEXT, entry, ""), "- `crop`", f"{entry}- `crop`")
    assert findings(audit(text, "Camera", SCHEMA)[1]) == ["different Species.cooled, place"]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("## For each `mesh record`", "Mesh"),
        ("## For each particle `record`", "ParticleRecord"),
        ("## More\n\nThe *root* group may contain:", "Series"),
        ("## Attributes of iterations", "Iteration"),
        ("## For each particle group", "Species"),
        ("## Mesh records", "Meshes"),
        ("## Particle records", "Species"),
    ],
)
def test_a_wholly_new_list_is_placed_by_the_words_above_it(audit, words, expected):
    text = f"{TEXT}\n{words}\n\n- `lens`\n  - type: *(string)*\n"
    assert findings(audit(text, "Camera", SCHEMA)[1]) == [f"new {expected}.lens"]


def test_values_that_depend_on_another_attribute_are_compared_case_by_case(audit):
    cases = '    fixed_if:\n      shutter != "rolling": {gain: 1}\n'
    schema = edited(SCHEMA, "  Species:\n", f"{cases}  Species:\n")
    field = "  - allowed values:\n    - for `global`, fixed to `1`\n  - range"
    text = edited(TEXT, "  - range", field)
    assert audit(text, "Camera", schema)[0] == 0
    _, output = audit(edited(text, "for `global`", "for `rolling`"), "Camera", schema)
    assert findings(output) == ["different Mesh.gain, value"]


def test_lists_of_words_are_held_against_a_grammar(audit):
    schema = f"""{HEAD}
grammars:
  Glass:
    form: a glass
    productions:
      glass: {{words: [crown, flint, quartz], doc: A glass.}}
nodes:
  Mesh:
    attributes:
      glass: {{type: string, scope: optional, grammar: Glass, doc: The lens.}}
"""
    text = "- `glass`\n  - type: *(string)*\n\nGlasses:\n\n- `crown`, `flint`\n- `{}`\n"
    assert audit(text.format("quartz"), "Camera", schema)[0] == 0
    _, output = audit(text.format("ruby"), "Camera", schema)
    assert findings(output) == ["different Mesh.glass, values; new: ruby; gone: quartz"]


def test_what_is_not_understood_is_listed_with_its_line(audit):
    text = edited(
        TEXT, "  - scope: *recommended*\n", "  - scope: *recommended*\n  - parity: even\n"
    )
    text = edited(text, "`shutter` is `rolling`", "rows are read in turn")
    text += (
        "- `tensor` records\n  - type: *(any type)*\n\nEnd.\n\n     - `x`\n       - type: lost\n"
    )
    status, output = audit(text, "Camera", SCHEMA)
    assert status == 0
    for part in ("parity: even", "rows are read in turn", "`tensor` records", "type: lost"):
        assert re.search(rf"text\.md:{line_of(text, part)}: .*{part}", output)
    assert "departures, 5 unread" in output


@pytest.mark.parametrize(
    "part",
    [
        "- `lens`: what it was taken with\n",
        "- `lens`\n",
        "- `lens`\n  - datatype: string\n",
        "\n| lens | type |\n|---|---|\n",
    ],
)
def test_an_entry_in_another_form_is_not_passed_over(audit, part):
    _, output = audit(TEXT + part, "Camera", SCHEMA)
    assert re.search(rf"text\.md:{line_of(TEXT + part, 'lens')}: .*lens", output)


def test_code_hides_no_entry_and_defines_none(audit):
    code = "  ```text\n- `sample`\n  - type: *(string)*\n```\n- `crop`"
    status, output = audit(edited(TEXT, "- `crop`", code), "Camera", SCHEMA)
    assert status == 0
    assert "of 8 entries" in output


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.encode("utf-16-be"),
    ],
    ids=["bom", "crlf", "utf-16", "utf-16 without bom"],
)
def test_a_text_reads_the_same_however_it_was_saved(audit, data):
    assert audit(data, "Camera", SCHEMA) == audit(TEXT, "Camera", SCHEMA)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "text.md: found no entry"),
        (b"# Notes\n\n- `shutter`\n- milk\n\nNothing else.\n", "text.md: found no entry"),
        (b"a\nGr\xfc\xdfe", "text.md:2:3: byte 0xFC is not valid UTF-8"),
    ],
)
def test_a_text_with_nothing_to_compare_is_an_error(audit, data, cause):
    status, output = audit(data, "2.0.0")
    assert status == 2
    assert cause in output


def test_a_missing_file_or_schema_is_an_error(audit, capsys):
    assert audit(TEXT, "EDPIC") == (
        2,
        'openpmd-gen: there is no schema "EDPIC". Did you mean "ED-PIC"?\n',
    )
    assert main(["audit", "absent.md", "--against", "2.0.0"]) == 2
    assert "absent.md:1:1: cannot read the file" in capsys.readouterr().err


def test_text_cannot_drive_the_terminal(audit):
    _, output = audit(edited(TEXT, "`YAG`", "`Y\u202eAG`"), "Camera", SCHEMA)
    assert "\u202e" not in output
    assert r"Y\u202eAG" in output


PIECES = st.sampled_from([*re.findall(r"\n *- |\w+|.", TEXT), "1e999", "...", "```", "\n\n"])


@settings(max_examples=60)
@given(st.integers(0, len(TEXT)), st.integers(0, 30), st.lists(PIECES, max_size=8))
def test_no_damage_to_a_text_gives_a_traceback(audit, start, length, pieces):
    text = TEXT[:start] + "".join(pieces) + TEXT[start + length :]
    assert audit(text.encode(), "Camera", SCHEMA)[0] in (0, 1)
    assert audit(text.encode(), "Camera", HEAD)[0] == 1
    assert audit(text.encode(), "Camera", SCHEMA, since=TEXT)[0] in (0, 1)


DEPARTURE = f"""{SCHEMA}
departures:
  Mesh.rowDelay:
    type: {{text: float32, schema: float64, reason: Cameras write doubles.}}
"""
NARROW = edited(TEXT, "float64 / REAL8", "float32")


def test_a_departure_passes_and_is_shown_with_its_reason(audit):
    status, output = audit(NARROW, "Camera", DEPARTURE)
    assert status == 0
    assert "Mesh.rowDelay, type: Cameras write doubles." in output
    assert "0 differences, 1 departure," in output


@pytest.mark.parametrize(
    ("text", "schema"),
    [
        (edited(NARROW, "float32", "float16"), DEPARTURE),
        (NARROW, edited(DEPARTURE, "type: float64", "type: floatX")),
    ],
    ids=["text", "schema"],
)
def test_a_departure_masks_no_later_change(audit, text, schema):
    status, output = audit(text, "Camera", schema)
    assert (status, findings(output)) == (1, ["different Mesh.rowDelay, type"])
    assert "no longer apply" in output


def test_a_departure_that_no_longer_applies_is_reported(audit):
    status, output = audit(TEXT, "Camera", DEPARTURE)
    assert status == 0
    assert f"mine.yaml:{line_of(DEPARTURE, 'type: {text')}: Mesh.rowDelay, type" in output
    assert "1 out of date" in output


def test_a_departure_can_be_for_one_edition(audit):
    edition = re.search(r"sha256:\w+", audit(NARROW, "Camera", SCHEMA)[1])[0]
    schema = edited(DEPARTURE, "{text:", f'{{edition: "{edition}", text:')
    assert audit(NARROW, "Camera", schema)[0] == 0
    assert audit(f"{NARROW}\nMore.\n", "Camera", schema)[0] == 1
    assert "no longer apply" not in audit(TEXT, "Camera", schema)[1]


def test_a_departure_needs_a_reason(audit):
    status, output = audit(
        NARROW, "Camera", edited(DEPARTURE, ", reason: Cameras write doubles.", "")
    )
    assert status == 2
    assert 'the departure of Mesh.rowDelay has no "reason"' in output
