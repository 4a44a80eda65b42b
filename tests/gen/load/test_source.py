import os

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from openpmd_gen.load import decoding, source
from openpmd_gen.model.problems import SchemaError


@pytest.fixture(params=[source._LOADER, yaml.SafeLoader], ids=["fast", "pure"])
def load(request, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "_LOADER", request.param)

    def load(content):
        path = tmp_path / "a.yaml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return source.load_yaml(path, "a.yaml")

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("start", ["", "\ufeff"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_editors_save_them(load, encoding, start, newline):
    text = start + "---\nµ: [é, x]\ndoc: |\n  a\n  b\n".replace("\n", newline)
    document = load(text.encode(encoding))
    assert document.data == {"µ": ["é", "x"], "doc": "a\nb\n"}
    assert str(document.position(("µ", 1))) == "a.yaml:2:8"


def test_scalars_are_never_guessed(load):
    texts = ["no", "on", "y", "True", "2024-01-02", "1:30", "1_000", "1.1.0", "=", "nan", "0b1"]
    expected = {text: text for text in texts} | {
        "true": True, "false": False, "~": None, "": None, "1e-9": 1e-9, "1.10": 1.1, "-.5": -0.5,
        "010": 10, "0x1F": 31, "0o10": 8, "0.0e5": 0.0, "'1'": "1", '""': "",
    }  # fmt: skip
    document = load("".join(f"- {text}\n" for text in expected))
    assert repr(document.data) == repr(list(expected.values()))
    assert document.problems == ()


def test_keys_stay_as_written(load):
    document = load("{1.10: a, 1.1: b, true: c, null: d, .inf: e, '<<': f}")
    assert list(document.data) == ["1.10", "1.1", "true", "null", ".inf", "<<"]
    assert document.problems == ()


def test_places_and_text(load):
    document = load("a:\n  b:   1.10\n")
    assert str(document.position(("a", "b"))) == "a.yaml:2:8"
    assert str(document.key_position(("a", "b"))) == "a.yaml:2:3"
    assert document.position(("a", "b", 0, "c")) == document.position(("a", "b"))
    assert document.key_position(("a", "c")) == document.position(("a",))
    assert document.text(("a", "b")) == "1.10"
    assert document.text(("a",)) is document.text(("a", "b", "c")) is None


def test_aliases_are_copies_and_own_keys_win_over_merged_ones(load):
    document = load(
        "a: &a {x: [1], y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b], z: 3}\nd: *a"
    )
    assert document.data["c"] == {"x": 3, "y": 1, "z": 3}
    assert document.data["d"] == document.data["a"]
    assert document.data["d"]["x"] is not document.data["a"]["x"]
    assert [document.key_position(("c", key)).line for key in "xyz"] == [3, 1, 3]
    assert document.problems == ()


@pytest.mark.parametrize(("text", "data"), [("", None), ("# a\n", None), ("---\n1\n---\n", 1)])
def test_empty_documents(load, text, data):
    assert load(text).data == data


def test_loading_goes_on_after_lesser_mistakes(load):
    lines = ["a: 1", "a: 2", "b: !!python/name:os.sep ''", "c: .nan", "d: 1e999", "e: 1e-999"]
    document = load("\n".join([*lines, "f: " + "9" * 5000, "<<: 3"]))
    assert document.data["a"] == 1
    assert [problem.position.line for problem in document.problems] == [2, 3, 4, 5, 6, 7, 8]
    assert 'a.yaml:2:1: duplicate key "a", first given on line 1' in str(document.problems[0])


def chain(template, length):
    return "a0: &a0 {k: v}\n" + "".join(template.format(i + 1, i) for i in range(length))


UNLOADABLE = {
    "code page": ("a: 1\r\nb: 5 µm".encode("cp1252"), "2:6: byte 0xB5 .* Save the file as UTF-8"),
    "cut UTF-16": ("a: bc".encode("utf-16")[:-1], "1:5: .* not valid UTF-16"),
    "control": ("a: b\x1b[0m", r"1:5: .* U\+001B"),
    "surrogate": ('a: "\\ud800"', "1:.*escape"),
    "no character": ('a: "\\UFFFFFFFF"', "1:.*escape"),
    "colon": ("a: b: c", "1:5: .* in quotes"),
    "tab": ("a:\n\tb: 1", "2:1: .* not tabs"),
    "no-break space": ("a:\xa01\nb: 2", "no-break spaces"),
    "fence": ("```yaml\na: 1\n```", "1:1: .* Markdown fence"),
    "backslash": ('a: "\\d"', "1:.* single quotes"),
    "open quote": ("a: 'b\nc: d\n", "starts on line 1. Close the quote"),
    "open bracket": ("a: [b\nc: d\n", "starts on line 1. Close the bracket"),
    "two documents": ("a: 1\n---\nb: 2", "2:1: a second YAML document"),
    "list as key": ("[a]: 1", "1:1: a key must be text"),
    "unknown alias": ("a: &mesh 1\nb: *mush", '2:4: .* Did you mean "mesh"'),
    "recursion": ("a: &a [*a]", "1:8: .* inside the value"),
    "deep": ("[" * 500_000, "limit of 40 levels"),
    "deep by alias": (chain("a{0}: &a{0} [*a{1}]\n", 50), "limit of 40 levels"),
    "bomb": (chain("a{0}: &a{0} [*a{1}, *a{1}, *a{1}]\n", 30), "limit of 100,000 values"),
    "merge bomb": (chain("a{0}: &a{0} {{<<: [*a{1}, *a{1}]}}\n", 30), "limit of 100,000 values"),
    "text bomb": (f"- &a {'x' * 10_000}\n" + "- *a\n" * 600, "5,000,000 characters"),
    "huge": ("#" * (decoding.MAX_FILE_BYTES + 1), "limit of 2,000,000 bytes"),
}


@pytest.mark.parametrize(("content", "message"), UNLOADABLE.values(), ids=UNLOADABLE)
def test_unloadable_input(load, content, message):
    with pytest.raises(SchemaError, match=message) as caught:
        load(content)
    (problem,) = caught.value.problems
    assert problem.position.file == "a.yaml"
    assert problem.suggestion


def test_what_is_not_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, cause in [("pipe", "not a regular"), (".", "not a regular"), ("gone", "No such")]:
        with pytest.raises(SchemaError, match=cause):
            source.load_yaml(tmp_path / name, name)


PIECES = [*"[]{}:,-?&*!|>'\"#%\\ \t\na1", ": ", "<<", "---", "&a ", "*a", "\\UFFFFFFFF", "%ff"]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PIECES)).map("".join))
def test_any_text_loads_or_gives_a_located_error(load, text):
    try:
        problems = load(text).problems
    except SchemaError as error:
        problems = error.problems
    assert all(1 <= problem.position.line <= text.count("\n") + 2 for problem in problems)
