import pytest
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from yaml import safe_dump

from openpmd_gen.load.meta import check_shape
from openpmd_gen.load.source import load_yaml

NAME = {"type": "string", "pattern": "^[a-z]+$", "description": "Use lower-case letters"}
META = {
    "type": "object",
    "additionalProperties": False,
    "properties": {
        "version": {"type": "string"},
        "name": NAME,
        "scope": {"enum": ["required", "optional"]},
        "flag": {"type": "boolean"},
        "size": {"type": "integer", "minimum": 1, "maximum": 3},
        "tags": {"type": "array", "minItems": 1, "items": NAME},
        "parts": {
            "type": "object",
            "propertyNames": NAME,
            "additionalProperties": {"anyOf": [{"type": "string"}, {"$ref": "#/$defs/part"}]},
        },
    },
    "$defs": {
        "part": {
            "type": "object",
            "additionalProperties": False,
            "required": ["doc"],
            "properties": {"doc": {"type": "string"}, "unit": NAME},
        }
    },
}


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "a.yaml").write_text(text)
        return load_yaml(tmp_path / "a.yaml", "a.yaml")

    return load


@pytest.mark.parametrize(
    ("text", "path", "start", "end"),
    [
        ("verison: a", ("verison",), '1:1: unknown key "verison"', 'Did you mean "version"?'),
        ("parts: {a: {dco: b}}", ("parts", "a", "dco"), "1:13: unknown", 'you mean "doc"?'),
        ("parts: {a: {unit: m}}", ("parts", "a"), '1:9: "a" lacks the key "doc"', 'Add "doc:".'),
        ("parts: {a: {doc: b, or c}}", ("parts", "a", "or c"), "1:21", "doc, unit."),
        ("parts: {A: b}", ("parts", "A"), '1:9: "A" is not a valid key', "lower-case letters."),
        ("parts: {a: [b]}", ("parts", "a"), '1:12: "a" must be text or a mapping', "bracket."),
        ("parts: {a: true}", ("parts", "a"), "1:12", 'Put it in quotes: "true".'),
        ("version: 1.10", ("version",), "1:10", 'Put it in quotes: "1.10".'),
        ("version: null", ("version",), "1:10", 'Put it in quotes: "null".'),
        ("version:", ("version",), '1:1: "version" must be text, but it is empty', "."),
        ("scope: requird", ("scope",), "1:8", 'Did you mean "required"?'),
        ("scope: 3", ("scope",), "1:8", "Choose from: optional, required."),
        ("flag: no", ("flag",), '1:7: "flag" must be true or false', "without quotes."),
        ("size: 4", ("size",), '1:7: "size" must be at most 3, not 4', "."),
        ("tags: []", ("tags",), '1:7: "tags" must have at least 1 item, not 0', "."),
        ("tags: [a, B]", ("tags", 1), '1:11: item 2 of "tags"', "Use lower-case letters."),
        ("", (), "1:1: the file must be a mapping, but it is empty", "."),
    ],
)
def test_one_mistake_gives_one_problem(load, text, path, start, end):
    ((found, problem),) = check_shape(load(text), META)
    assert found == path
    assert str(problem).startswith(f"a.yaml:{start}")
    assert problem.suggestion.endswith(end)


def test_all_mistakes_come_at_once_in_file_order(load):
    document = load("parts:\n  a: {doc: 1, x: 1, y: 2}\n  b: {}\nsize: 0\nnmae: a\n")
    lines = [problem.position.line for _, problem in check_shape(document, META)]
    assert lines == [2, 2, 2, 3, 4, 5]


def test_a_value_that_the_loader_refused_gives_no_new_problem(load):
    document = load("size: .inf")
    assert check_shape(document, META) == [(("size",), document.problems[0])]


WORDS = st.sampled_from([*META["properties"], "doc", "unit", "A", "required"])
DATA = st.recursive(
    WORDS | st.sampled_from([None, True, 0, 2, 1.5]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=6,
)


@given(st.dictionaries(WORDS, DATA, max_size=2))
def test_exactly_the_invalid_documents_have_problems(load, data):
    faults = check_shape(load(safe_dump(data)), META)
    assert bool(faults) != Draft202012Validator(META).is_valid(data)
    assert all(problem.suggestion for _, problem in faults)
