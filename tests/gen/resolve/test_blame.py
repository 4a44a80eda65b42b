"""A patch may narrow what an earlier schema says. What cannot hold then is blamed on the patch."""

import pytest

from gen.resolve.support import head, small_model, write
from openpmd_gen.model.problems import SchemaError
from openpmd_gen.resolve import load_model
from openpmd_gen.resolve.selection import select

FIRST = (
    head("First")
    + """\
grammars:
  Sorts: {form: F., productions: {sort: {words: [a, b, c], doc: D.}}}
nodes:
  Record:
    let: {odd: sort == "c"}
    attributes:
      sort: {type: string, scope: optional, grammar: Sorts, examples: [c, a], doc: D.}
      gains: {type: floatX, shape: [any], scope: optional, examples: [[9], [1, 2]], doc: D.}
      level: {type: int32, scope: optional, default: 7, doc: D.}
      note: {type: string, scope: optional, required_if: sort == "c", doc: D.}
    rules:
      sort: {check: 'sort not in ["c", "d"]', severity: warning, doc: D.}
  Species:
    children:
      spin:
        scope: optional
        doc: D.
        usual: {sort: c}
        usual_if: {level == 1: {sort: c}}
        fixed: {note: up}
        also_if: {level == 2: {note: down}}
"""
)
HEADS = {
    "extension": head("Second") + "requires: [First]\n",
    "version": "extension: First\nversion: 1.1.0\nextends: 1.0.0\nstandards: [1.0.0]\n\n",
}
TWO_VALUES = "sort: {values: {a: A., b: B.}}"


def on_record(entries):
    return f"nodes:\n  Record:\n    attributes:\n      {entries}\n"


def narrowed(folder, patch, how="extension"):
    model = small_model(folder, first=FIRST, second=HEADS[how] + patch)
    return select(model, "Second" if how == "extension" else "First@1.1.0"), model


@pytest.mark.parametrize("how", HEADS)
@pytest.mark.parametrize(
    "patch",
    [
        on_record(TWO_VALUES),
        on_record("sort: {grammar: null, pattern: '[ab]'}"),
        "grammars: {Sorts: {productions: {sort: {words: [a]}}}}",
    ],
)
def test_suggestions_that_no_longer_fit_lapse(tmp_path, patch, how):
    schema, model = narrowed(tmp_path, patch, how)
    record, spin = schema.nodes["Record"], schema.nodes["Species"].children["spin"].body
    assert record.attributes["sort"].examples == ("a",)
    assert (spin.usual, spin.usual_if) == ({}, ())
    assert record.rules["sort"].check
    assert record.attributes["note"].required_if
    assert select(model, "First@1.0.0").nodes["Record"].attributes["sort"].examples == ("c", "a")


@pytest.mark.parametrize("change", ["shape: [2]", "range: {max: 5}"])
def test_examples_of_another_shape_or_range_lapse(tmp_path, change):
    schema, _ = narrowed(tmp_path, on_record(f"gains: {{{change}}}"))
    assert schema.nodes["Record"].attributes["gains"].examples == ((1, 2),)


def test_an_alternative_lapses(tmp_path):
    schema, _ = narrowed(tmp_path, on_record("note: {values: {up: Up.}}"))
    assert [each.value for each in schema.nodes["Species"].children["spin"].body.fixed] == ["up"]


def test_a_new_condition_can_use_an_old_name(tmp_path):
    rule = "    rules: {even: {check: not odd, severity: error, doc: D.}}"
    assert narrowed(tmp_path, on_record(TWO_VALUES) + rule)[0].nodes["Record"].rules["even"].check


@pytest.mark.parametrize("how", HEADS)
@pytest.mark.parametrize(
    ("entry", "effect", "cause"),
    [
        ("level: {range: {max: 5}}", "first.yaml:13:", "7 is outside the range"),
        ("note: {values: {down: Down.}}", "first.yaml:24:", '"up" is not a value of note'),
        ("level: {shape: [2], default: null}", "first.yaml:23:", "level == 1"),
    ],
)
def test_a_contradiction_is_blamed_on_the_patch(tmp_path, entry, effect, cause, how):
    third = head("Third") + f"requires: [{'Second' if how == 'extension' else 'First'}]\n"
    with pytest.raises(SchemaError) as raised:
        small_model(tmp_path, first=FIRST, second=HEADS[how] + on_record(entry), third=third)
    assert {str(p.position) for p in raised.value.problems} == {f"{tmp_path}/second.yaml:9:7"}
    assert any(effect in p.cause and cause in p.cause for p in raised.value.problems)


def test_a_schemas_own_mistakes_stay_its_own(tmp_path):
    first = FIRST.replace("default: 7", "default: x").replace("[c, a]", "[z]")
    rule = "    rules: {own: {check: sort == 'c', severity: error, doc: D.}}"
    second = HEADS["extension"] + on_record(TWO_VALUES) + rule
    with pytest.raises(SchemaError) as raised:
        small_model(tmp_path, first=first, second=second)
    places = [(p.position.file.rpartition("/")[2], p.position.line) for p in raised.value.problems]
    assert places == [("first.yaml", 11), ("first.yaml", 13), ("second.yaml", 10)]


def test_the_standards_own_schemas_can_be_narrowed(tmp_path):
    two = "{values: {electron: E., proton: P.}}"
    text = f"""\
requires: [SpeciesType, ED-PIC]
nodes:
  Species: {{attributes: {{speciesType: {two}}}}}
  Record: {{attributes: {{speciesType: {two}}}}}
  Mesh: {{attributes: {{geometry: {{values: {{thetaMode: null}}}}}}}}
  Meshes: {{attributes: {{fieldSolver: {{values: {{other: null}}}}}}}}
"""
    model = load_model([write(tmp_path, mine=head() + text)], proposals=["species_type_next"])
    schema = select(model, "Mine")
    assert schema.nodes["Species"].attributes["speciesType"].examples == ("electron",)


def test_a_users_change_to_the_base_is_blamed_for_what_it_does_to_our_extensions(tmp_path):
    text = "standard: 1.1.0\namends: true\n" + on_record("unitDimension: {range: {min: 0}}")
    with pytest.raises(SchemaError) as raised:
        load_model([write(tmp_path, mine=text)])
    assert {str(p.position) for p in raised.value.problems} == {f"{tmp_path}/mine.yaml:6:7"}
    assert any("ed_pic" in problem.cause for problem in raised.value.problems)
