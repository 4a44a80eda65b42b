"""`audit --since`: only what changed between two editions, with its place in the schema."""

import re

import pytest

from gen.audit.support import SCHEMA, TEXT, edited, line_of

OLD = TEXT + "\n## Care\n\nThe `shutter` may stick. Wipe it\ndaily.\n\n```\nwipe(1)\n```\n"


def titles(output):
    found = re.findall(r"^(?:added|removed|changed|prose) .*", output, re.MULTILINE)
    return [" ".join(line.split()) for line in found]


def since(audit, old, new):
    return audit(edited(OLD, old, new), None, SCHEMA, since=OLD)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("float64 / REAL8", "float32", "changed Mesh.rowDelay, type"),
        ("*recommended*", "*required*", "changed Mesh.crop, scope"),
        ("64 ]", "32 ]", "changed Mesh.gain, range"),
        ("*recommended*", "*required* at night", "prose Mesh.crop, with must, shall or required"),
        ("how much is amplified", "how much is damped", "prose Mesh.gain"),
        ("- `crop`", "- `lens`\n  - type: *(string)*\n- `crop`", "added Mesh.lens"),
        ("- `cooled`\n  - type: *(bool)*\n", "", "removed Species.cooled"),
        ("may stick", "must not stick", 'prose the section "Care", with must, shall or required'),
        ("wipe(1)", "wipe(2)", 'prose the section "Care"'),
    ],
)
def test_one_edit_is_one_change(audit, old, new, expected):
    status, output = since(audit, old, new)
    assert (status, titles(output)) == (1, [expected])
    assert re.search(r"^  schema   \S+\.yaml:\d+: ", output, re.MULTILINE)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Wipe it\ndaily", "Wipe\nit   daily"),
        ("may stick", "**may** stick"),
        ("## Care", "Care\n----"),
        (
            "- `gain`\n  - type: *(int32)*\n- `screen`",
            "* `gain`\n    * type: *(int32)*\n* `screen`",
        ),
    ],
)
def test_layout_is_no_change(audit, old, new):
    status, output = since(audit, old, new)
    assert (status, titles(output)) == (0, [])


def test_an_entry_that_moves_is_a_change_only_if_its_node_changes(audit):
    entry = "- `cooled`\n  - type: *(bool)*\n"
    without = edited(OLD, entry, "")
    assert (
        audit(edited(without, "- `screen`", f"{entry}- `screen`"), None, SCHEMA, since=OLD)[0] == 0
    )
    _, output = audit(edited(without, "- `crop`", f"{entry}- `crop`"), None, SCHEMA, since=OLD)
    assert "changed Species.cooled, place" in titles(output)


def test_a_change_has_both_lines_and_says_which_edition_the_schema_follows(audit):
    new = "\n" + edited(OLD, "float64 / REAL8", "float32")
    line = line_of(OLD, "float64")
    place = f"mine.yaml:{line_of(SCHEMA, 'rowDelay:')}"
    assert (
        f"  old      old.md:{line}: float64\n  new      text.md:{line + 1}: float32\n"
        f"  schema   {place}: float64, as in the old text\n"
    ) in audit(new, None, SCHEMA, since=OLD)[1]
    assert f"{place}: float64, as in the new text" in audit(OLD, None, SCHEMA, since=new)[1]


def test_prose_touches_the_entries_that_it_names(audit):
    _, output = since(audit, "may stick", "may jam")
    assert f"mine.yaml:{line_of(SCHEMA, 'shutter:')}: Mesh.shutter\n" in output
    assert "Wipe" not in output


def test_the_words_above_a_list_change_its_entries(audit):
    found = titles(since(audit, "must contain", "may contain")[1])
    assert found[:3] == [f"changed Species.{name}, scope" for name in ("gain", "screen", "cooled")]


def test_only_an_added_entry_gets_a_stub(audit):
    old = edited(OLD, "- `crop`", "- `hood`\n  - type: *(bool)*\n- `crop`")
    new = edited(old, "- `crop`", "- `lens`\n  - type: *(string)*\n- `crop`")
    _, output = audit(new, None, SCHEMA, since=old)
    assert ("      lens:\n" in output, "hood" in output) == (True, False)


def test_an_added_entry_is_shown_with_all_that_its_summary_leaves_out(audit):
    entry = "- `lens`: the glass in front\n  - type: array of K *(string)*, where K counts them\n"
    _, output = since(audit, "- `crop`", f"{entry}- `crop`")
    assert "the glass in front" in output
    assert "where K counts them" in output


def test_two_texts_that_fit_no_schema_are_compared_under_the_base(audit):
    status, output = audit("A fan must turn.\n", since="A fan may turn.\n")
    assert (status, "The schema is openPMD 2.0.0." in output) == (1, True)
