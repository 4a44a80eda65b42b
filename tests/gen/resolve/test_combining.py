"""Patches, versions, requirements and conflicts."""

import pytest

from gen.resolve.support import head, small_model
from openpmd_gen.model.problems import SchemaError
from openpmd_gen.resolve.selection import select

TEXT = "type: string, scope: optional, doc: D."
NUMBER = "type: int8, scope: optional, doc: D."


def on_series(entries):
    return f"nodes: {{Series: {{attributes: {{{entries}}}}}}}\n"


def newer(version, text=""):
    return f"standard: {version}\nextends: 1.0.0\n{text}"


def entry(schema, name):
    return schema.nodes["Series"].attributes[name]


def test_a_version_states_only_its_changes(tmp_path):
    patch = "count: null, mode: {values: {slow: null, off: Off.}}, labels: {shape: [3]}"
    old, new = (s.base for s in small_model(tmp_path, a=newer("2.0.0", on_series(patch))).standards)
    assert list(new.nodes["Series"].attributes) == ["mode", "labels"]
    assert [value.value for value in entry(new, "mode").values] == ["fast", "off"]
    assert (entry(new, "labels").shape, entry(new, "labels").doc) == ((3,), "Some names.")
    assert (entry(old, "labels").shape, entry(old, "count").scope) == ((None,), "required")
    assert entry(new, "labels").position.file.endswith("a.yaml")


def test_an_extension_relaxes_the_base_for_itself_alone(tmp_path):
    patch = on_series("count: {scope: optional}, mode: {values: {slow: null}}")
    standard = small_model(tmp_path, a=head("A") + patch, b=head("B")).standards[0]
    ids = [{check.id for check in schema.root.checks} for schema in standard.schemas]
    assert ["series.count.missing" in found for found in ids] == [True, False, True]
    assert [len(entry(schema, "mode").values) for schema in standard.schemas] == [2, 1, 2]


def test_a_later_version_of_an_extension_takes_back_a_patch(tmp_path):
    first = head() + on_series("count: {scope: optional}")
    second = head(version="1.1.0") + "extends: 1.0.0\n" + on_series("count: null")
    model = small_model(tmp_path, first=first, second=second)
    assert entry(select(model, "Mine@1.0.0"), "count").scope == "optional"
    assert entry(select(model, "Mine@1.1.0"), "count").scope == "required"


def test_an_extension_adds_its_notes(tmp_path):
    a = head("A") + on_series("count: {notes: [One.]}")
    b = head("B") + "requires: [A]\n" + on_series("count: {notes: [Two.]}")
    assert entry(select(small_model(tmp_path, a=a, b=b), "B"), "count").notes == ("One.", "Two.")


def test_a_reserved_value_can_be_given_a_meaning(tmp_path):
    a = head("A") + on_series("mode: {reserved: [warp, idle]}")
    b = head("B") + "requires: [A]\n" + on_series("mode: {values: {warp: Very fast.}}")
    assert entry(select(small_model(tmp_path, a=a, b=b), "B"), "mode").reserved == ("idle",)


def test_values_keep_the_type_of_their_attribute(tmp_path):
    entries = (
        f"a: {{{TEXT}, values: {{no: A., 1.10: B., null: C., 1e-9: D.}}, default: no}},"
        "b: {type: float64, scope: optional, doc: D., default: 1e-9, examples: [2]},"
        f"c: {{{NUMBER}, values: {{-128: A., 127: B.}}}}"
    )
    mine = select(small_model(tmp_path, mine=head() + on_series(entries)), "Mine")
    a, b, c = (entry(mine, name) for name in "abc")
    assert ([value.value for value in a.values], a.default) == (
        ["no", "1.10", "null", "1e-9"],
        "no",
    )
    assert repr((b.default, b.examples)) == "(1e-09, (2.0,))"
    assert [value.value for value in c.values] == [-128, 127]


def test_requirements_are_implied_and_come_first(tmp_path):
    model = small_model(
        tmp_path,
        a=head("Top") + "requires: [Middle]\n" + on_series(f"c: {{{TEXT}, required_if: a > b}}"),
        b=head("Middle") + "requires: [Bottom]\n" + on_series(f"b: {{{NUMBER}}}"),
        c=head("Bottom") + on_series(f"a: {{{NUMBER}}}"),
    )
    assert [schema.name for schema in model.standards[0].extensions] == ["Bottom", "Middle", "Top"]
    top = select(model, "Top")
    assert [schema.name for schema in top.builds_on] == ["openPMD", "Bottom", "Middle"]
    assert top.nodes["Series"].attributes.keys() - top.inherited["Series"].attributes.keys() == {
        "c"
    }


def test_each_standard_takes_the_version_of_an_extension_that_goes_with_it(tmp_path):
    model = small_model(
        tmp_path,
        second=newer("2.0.0"),
        a0=head("A", "0.1.0"),
        a1=head("A", "1.0.0"),
        a2=head("A", "2.0.0"),
        b=head("B", "3.0.0"),
        c=head("C", "0.1.0") + "standards: [2.0.0]",
        d=head("D") + "requires: [C]",
    )
    assert [[f"{e.name} {e.version}" for e in s.extensions] for s in model.standards] == [
        ["A 1.0.0", "B 3.0.0"],
        ["A 2.0.0", "B 3.0.0", "C 0.1.0", "D 1.0.0"],
    ]
    assert [(s.name, s.version) for s in model.superseded] == [("A", "0.1.0")]


CONFLICTS = [
    (TEXT, NUMBER, "type"),
    ("type: intX, scope: optional, doc: D.", "type: uint8, scope: optional, doc: D.", "type"),
    (f"{TEXT}, values: {{x: X.}}", f"{TEXT}, values: {{y: Y.}}", "value"),
    (f"{TEXT}, values: {{x: X.}}", f"{TEXT}, value: y", "value"),
    (f"{NUMBER}, shape: [2]", f"{NUMBER}, shape: [3]", "shape"),
    (f"{NUMBER}, range: {{below: 1}}", f"{NUMBER}, range: {{min: 1}}", "range"),
]


def pair(one, two):
    return {
        "a": head("A") + on_series(f"a: {{{one}}}"),
        "b": head("B") + on_series(f"a: {{{two}}}"),
    }


@pytest.mark.parametrize(("one", "two", "rule"), CONFLICTS)
def test_a_conflict_names_both_places_until_one_excludes_the_other(tmp_path, one, two, rule):
    files = pair(one, two)
    with pytest.raises(SchemaError) as raised:
        small_model(tmp_path, **files)
    (problem,) = raised.value.problems
    assert str(problem).startswith(f"{tmp_path}/b.yaml:5:31: B conflicts with A in series.a.{rule}")
    assert f"{tmp_path}/a.yaml:5:31" in problem.cause
    assert "excludes: [A]" in problem.suggestion
    assert select(small_model(tmp_path, b=files["b"] + "excludes: [A]"), "B").excludes == ("A",)


@pytest.mark.parametrize(
    ("one", "two"),
    [
        (TEXT, "type: string, scope: required, doc: Other words."),
        (NUMBER, "type: integer, scope: optional, doc: D."),
        (f"{TEXT}, values: {{x: X., y: Y.}}", f"{TEXT}, values: {{y: Y., z: Z.}}"),
        (f"{NUMBER}, shape: [2]", f"{NUMBER}, shape: [any]"),
        (f"{NUMBER}, range: {{max: 1}}", f"{NUMBER}, range: {{min: 1}}"),
    ],
)
def test_demands_that_one_file_can_meet_are_no_conflict(tmp_path, one, two):
    assert len(small_model(tmp_path, **pair(one, two)).standards[0].extensions) == 2


def test_an_exclusion_holds_for_all_that_builds_on_it(tmp_path):
    files = pair(TEXT, NUMBER)
    files["b"] += "excludes: [A]"
    assert select(small_model(tmp_path, **files, c=head("C") + "requires: [A]"), "C")
    with pytest.raises(SchemaError) as raised:
        small_model(tmp_path, c=head("C") + "requires: [A, B]", d=head("D") + "requires: [C]")
    assert [problem.cause for problem in raised.value.problems] == ["C needs A, which B excludes"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id: 2", "A and B both have the id 2"),
        ("nodes: {Box: {is: Object, kind: %s, doc: D.}}", "A defines another node Box"),
    ],
)
def test_two_extensions_cannot_claim_one_name(tmp_path, text, message):
    a, b = text.replace("%s", "group"), text.replace("%s", "component")
    with pytest.raises(SchemaError, match=message):
        small_model(tmp_path, a=head("A") + a, b=head("B") + b)
