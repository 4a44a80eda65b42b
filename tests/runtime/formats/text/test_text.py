"""JSON and TOML files, good and bad, through the storage protocol."""

import json
import os

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.text.store import MAX_LOADED_DOCUMENTS


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")

    def write_and_open(content, name="a.json", encoding="utf-8"):
        text = content if isinstance(content, str) else json.dumps(content)
        (folder / name).write_bytes(text.encode(encoding))
        return open_store(folder / name).root()

    return write_and_open


def whole(node):
    return node.read(tuple(slice(0, extent, 1) for extent in node.shape))


def typed(datatype, value):
    return {"datatype": datatype, "value": value}


@pytest.mark.parametrize(
    ("stored", "expected"),
    [
        (typed("FLOAT", 0.5), ("float", 32, (), (0.5,))),
        (typed("DOUBLE", 1), ("float", 64, (), (1.0,))),
        (typed("ARR_DBL_7", [0] * 7), ("float", 64, (7,), (0.0,) * 7)),
        (typed("VEC_ULONGLONG", [2**64 - 1]), ("uint", 64, (1,), (2**64 - 1,))),
        (typed("LONG", -1), ("int", 32, (), (-1,))),
        (typed("CDOUBLE", [1, 2]), ("complex", 128, (), (1 + 2j,))),
        (typed("VEC_CFLOAT", [[1, 2]]), ("complex", 64, (1,), (1 + 2j,))),
        (typed("VEC_STRING", []), ("string", None, (0,), ())),
        (typed("BOOL", True), ("bool", 8, (), (True,))),
        (3, ("uint", None, (), (3,))),
        ([3, -3], ("int", None, (2,), (3, -3))),
        ([3, 0.5], ("float", None, (2,), (3.0, 0.5))),
        (False, ("bool", None, (), (False,))),
        (["x "], ("string", None, (1,), ("x ",))),
    ],
)
def test_attributes(load, stored, expected):
    root = load({"attributes": {"a": stored}, "platform_byte_widths": {"LONG": 4}})
    found = root.attributes()["a"]
    assert (found.kind, found.bits, found.shape, found.items) == expected
    assert root.children() == ()


@pytest.mark.parametrize(
    ("stored", "description"),
    [
        (typed("UINT", -1), "beyond the range of uint32"),
        (typed("FLOAT", 1e300), "beyond the range of float32"),
        (typed("INT", 0.5), "0.5 in place of an integer"),
        (typed("INT", None), "null"),
        (typed("DOUBLE", "1"), "text in place of a number"),
        (typed("DOUBLE", [1]), "a list declared as DOUBLE"),
        (typed("VEC_STRING", "x"), "a single value declared as VEC_STRING"),
        (typed("QUAD", 1), "unknown datatype QUAD"),
        ({"value": 1}, "without a datatype"),
        ([1, [2]], "ragged"),
        ([1, True], "a boolean in place of a number"),
    ],
)
def test_malformed_attributes(load, stored, description):
    found = load({"attributes": {"a": stored}}).attributes()["a"]
    assert found.kind == "other"
    assert description in found.description


def test_null_is_nan_or_masked(load):
    root = load(
        {
            "f": {"datatype": "FLOAT", "data": [1, None]},
            "z": {"datatype": "CDOUBLE", "data": [[1, 2], [None, None]]},
            "i": {"datatype": "ULONG", "data": [2**64 - 1, None]},
            "empty": None,
        }
    )
    np.testing.assert_array_equal(whole(root.child("f")), np.float32([1, np.nan]), strict=True)
    np.testing.assert_array_equal(whole(root.child("z")), [1 + 2j, np.nan])
    assert whole(root.child("i")).tolist() == [2**64 - 1, None]
    assert type(root.child("i").read((slice(0, 1, 1),))) is np.ndarray
    assert root.child("empty").is_group


def test_toml_holds_large_unsigned_integers_as_negative_ones(load):
    node = load('[x]\ndatatype = "ULONG"\ndata = [-1, 1]', "a.toml").child("x")
    assert whole(node).tolist() == [2**64 - 1, 1]


def test_a_template_has_no_data(load):
    node = load({"x": {"datatype": "CFLOAT", "extent": [3, 4]}}).child("x")
    assert (node.shape, node.dtype) == ((3, 4), "c8")
    with pytest.raises(StorageError, match="/x: this is a template"):
        whole(node)


@pytest.mark.parametrize(
    ("child", "cause"),
    [
        ('{"datatype": "INT", "data": [[1, 2], [3]]}', "ragged"),
        ('{"datatype": "INT", "data": ' + "[" * 33 + "]" * 33 + "}", "more than 32 deep"),
        ('{"datatype": "CFLOAT", "data": [1, 2, 3]}', "not pairs"),
        ('{"datatype": "INT", "data": [1], "extent": [2]}', "but data of the extent"),
        ('{"datatype": "INT", "extent": [-1]}', "an extent that is not"),
        ('{"datatype": "INT", "data": [1], "data": [2]}', "more than once"),
        ('{"data": [1]}', "no datatype"),
        ('{}, "x": {}', "more than once"),
        ("3", "neither a group nor a dataset"),
    ],
)
def test_a_broken_child_leaves_the_rest_readable(load, child, cause):
    root = load(f'{{"x": {child}, "y": {{"attributes": {{"a": 1, "a": 2}}}}}}')
    assert root.children() == ("x", "y")
    assert "more than once" in root.child("y").attributes()["a"].description
    with pytest.raises(StorageError, match=f"/x: .*{cause}"):
        root.child("x")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.json", '{"a": [1, ', "malformed or truncated.*line 1"),
        ("a.json", "[]", "not hold an object"),
        ("a.json", '{"a":' * 100_000, "nested too deeply"),
        ("a.json", '{"a": ' + "9" * 100_000 + "}", "malformed"),
        ("a.toml", "a = " + "[" * 100_000, "nested too deeply"),
        ("a.toml", "a." * 100_000 + "a = 1", "nested more than 64"),
        ("a.toml", "a = 1\na = 2\n", "malformed.*line 2"),
    ],
    ids=range(7),
)
def test_refused_documents(load, name, text, cause):
    with pytest.raises(StorageError, match=cause):
        load(text, name)


def test_an_oversized_file_is_refused_unread(tmp_path):
    (tmp_path / "a.toml").write_text("[attributes]\n")
    os.truncate(tmp_path / "a.toml", 257 << 20)
    with pytest.raises(StorageError, match="up to 256 MiB"):
        open_store(tmp_path / "a.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ['{\r\n"attributes": {"a": "é"}}', '[attributes]\r\na = "é"\r\n'])
def test_encodings_and_unusual_suffixes(load, text, encoding):
    assert load(text, "a.dat", encoding).attributes()["a"].items == ("é",)


def test_data_outlives_the_pool_and_is_never_shared(load):
    numbers = range(2 * MAX_LOADED_DOCUMENTS)
    roots = [load({"x": {"datatype": "INT", "data": [n]}}, f"{n}.json") for n in numbers]
    whole(roots[0].child("x"))[0] = 99
    assert [whole(root.child("x"))[0] for root in roots] == [*numbers]


KEYS = st.sampled_from(["attributes", "data", "datatype", "extent", "value", "x", "", "a/b"])
NAMES = st.sampled_from(["INT", "CFLOAT", "BOOL", "VEC_ULONG", "VEC_STRING", "LONG_DOUBLE"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | NAMES,
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(KEYS, inner, max_size=3)
        | st.fixed_dictionaries({"datatype": NAMES, "data": inner, "value": inner})
    ),
    max_leaves=8,
)


@given(VALUES)
def test_any_document_raises_only_our_errors(load, value):
    root = load({"x": value, "attributes": {"a": value}, "platform_byte_widths": value})
    assert list(root.attributes()) == ["a"]
    try:
        node = root.child("x")
        node.attributes()
        assert node.is_group or whole(node).shape == node.shape
    except StorageError as error:
        assert error.path == "/x"
