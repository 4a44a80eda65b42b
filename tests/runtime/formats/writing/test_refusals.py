import enum
from fractions import Fraction

import h5py
import numpy as np
import pytest

from openpmd_runtime.errors import StorageError, UsageError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing import Layout, attribute_from, open_sink
from runtime.formats.writing.read_back import contents
from runtime.formats.writing.support import SUFFIXES, every_format, label, put

ALL, TEXT, ADIOS = SUFFIXES, ["json", "toml"], ["bp4", "bp5"]
THIRD = np.longdouble(1) / 3
HAS_LONG_DOUBLE = float(THIRD) != THIRD


def attribute(value, name="a"):
    return lambda sink: sink.attribute("/g", name, attribute_from(value))


def declare(shape, dtype="f8", layout=None):
    return lambda sink: sink.dataset("/g/new/x", shape, dtype, layout)


def write(data, offset=None, path="/g/floats"):
    return lambda sink: sink.write(path, data, offset)


CASES = [
    (ALL, attribute(1, "a/b"), "is no name"),
    (ALL, attribute(1, "a\0"), "is no name"),
    (ALL, attribute(Attribute("string", None, (), ("a\0b",))), "NUL"),
    (ALL, attribute(Attribute("other", None, (), (), description="a reference")), "a reference"),
    (ALL, lambda sink: sink.group("/g//x"), "is no name"),
    (ALL, lambda sink: sink.group("/g/.."), "is no name"),
    (ALL, lambda sink: sink.group("/g/old/x"), "/g/old is a dataset"),
    (ALL, lambda sink: sink.dataset("/g/old", (1,), "f8"), "exists already"),
    (ALL, lambda sink: label(sink, "/g/absent", a=1), "no group or dataset"),
    (ALL, declare((-1,)), "negative"),
    (ALL, declare((1,), "U3"), "U3"),
    (ALL, declare((1,), h5py.ref_dtype), "object"),
    (ALL, write([1.0], path="/g/old"), "not a dataset of the open"),
    (ALL, write([1.0]), "has the shape"),
    (ALL, write([1.0], (2,)), "does not fit"),
    (ALL, write([0.1, 0.2]), "0.1 would change"),
    (ALL, write([1j, 0]), "would change"),
    (ALL, write([2**24 + 1, 0]), "would change"),
    (ALL, write([-1], path="/g/counts"), "would change"),
    (ALL, write([2.0**64], path="/g/counts"), "would change"),
    (ALL, write(np.ma.array([1, 2], mask=[0, 1])), "masked"),
    (["h5"], attribute(np.zeros(9000)), "limit in HDF5"),
    (["h5"], declare((4,), layout=Layout(compression="nothing")), "unavailable"),
    (["h5"], declare((4,), layout=Layout(chunks=(2, 2))), "axes"),
    (TEXT + ADIOS, declare((4,), layout=Layout(compression="gzip")), "compression"),
    (TEXT + ADIOS, declare((1,), [("a", "f8")]), "only numbers"),
    (TEXT + ADIOS, declare((1,), h5py.enum_dtype({"on": 1})), "enumeration"),
    (TEXT + ADIOS, attribute(np.eye(2)), "2 axes"),
    (TEXT + ADIOS, attribute([True]), "bools"),
    (TEXT + ADIOS, attribute(b"\xff"), "not UTF-8"),
    (TEXT + ADIOS if HAS_LONG_DOUBLE else [], attribute(THIRD), "long double"),
    (TEXT, lambda sink: sink.group("/g/attributes/x"), "reserved"),
    (TEXT, lambda sink: sink.group("/g/datatype"), "reserved"),
    (TEXT, declare(()), "shape"),
    (TEXT, declare((2, 0)), "shape"),
    (["json"], attribute(np.inf), "infinity"),
    (["json"], write([np.nan, 1]), "NaN"),
    (["toml"], attribute(2**63), "integers end"),
    (["toml"], write([2**63], path="/g/counts"), "integers end"),
    (ADIOS, attribute([]), "without elements"),
    (["bp4"], declare((0,)), "no shape"),
    (["bp4"], attribute("x" * 70_000), "more than"),
]


@pytest.mark.parametrize(
    ("suffix", "action", "cause"),
    [(suffix, action, cause) for suffixes, action, cause in CASES for suffix in suffixes],
)
def test_a_refusal_names_the_object_and_changes_nothing(tmp_path, suffix, action, cause):
    sink = open_sink(tmp_path / f"a.{suffix}")
    put(sink, "/g/old", [1])
    sink.commit()
    put(sink, "/g/floats", np.array([1, 2], "f4"))
    put(sink, "/g/counts", np.array([3], "u8"))
    with pytest.raises(StorageError, match=cause) as caught:
        action(sink)
    assert (caught.value.file, caught.value.path[:2]) == (sink.file, "/g")
    sink.commit()
    sink.close()
    found = contents(sink.file)
    assert set(found) == {"/", "/g", "/g/old", "/g/floats", "/g/counts"}
    assert (found["/g"][0], found["/g/floats"][1].tolist()) == ({}, [1, 2])


@every_format
def test_a_hole_in_a_dataset_stops_the_commit(tmp_path, suffix):
    sink = open_sink(tmp_path / f"a.{suffix}")
    sink.dataset("/x", (2, 3), "f8")
    for _ in range(2):
        sink.write("/x", np.ones((2, 2)), (0, 0))
    sink.write("/x", [[1]], (0, 2))
    with pytest.raises(StorageError, match=r"/x: the elements \[1:2, 2:3\] were never written"):
        sink.commit()
    assert not sink.exists("/x")
    sink.abort()


def test_a_box_that_is_refused_half_way_spoils_the_transaction(tmp_path, monkeypatch):
    monkeypatch.setattr("openpmd_runtime.formats.writing.sink._SLAB_BYTES", 8)
    sink = open_sink(tmp_path / "a.h5")
    put(sink, "/x", [1, 2])
    with pytest.raises(StorageError, match="would change"):
        sink.write("/x", [5, 0.5])
    with pytest.raises(StorageError, match="earlier write"):
        sink.commit()
    sink.abort()


@pytest.mark.parametrize(
    ("name", "options"),
    [("a.txt", {}), ("a.h5", {"steps": True}), ("a.h5", {"mode": "w"}), ("a", {"format": "x"})],
)
def test_wrong_arguments(tmp_path, name, options):
    with pytest.raises(UsageError):
        open_sink(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


class Colour(str, enum.Enum):  # noqa: UP042
    RED = "red"


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (1, ("int", 64, (), (1,))),
        (2**64 - 1, ("uint", 64, (), (2**64 - 1,))),
        ([1, 2**63 + 1], ("uint", 64, (2,), (1, 2**63 + 1))),
        ((1, 2.5), ("float", 64, (2,), (1.0, 2.5))),
        ([], ("float", 64, (0,), ())),
        (True, ("bool", 8, (), (True,))),
        (np.float16(2), ("float", 16, (), (2.0,))),
        ([np.float32(2)], ("float", 32, (1,), (2.0,))),
        (1j, ("complex", 128, (), (1j,))),
        (range(2), ("int", 64, (2,), (0, 1))),
        ("", ("string", None, (), ("",))),
        (Colour.RED, ("string", None, (), ("red",))),
        ([b"a", "é"], ("string", None, (2,), ("a", "é"))),
        (np.array([["a"], ["bc"]]), ("string", None, (2, 1), ("a", "bc"))),
    ],
)
def test_attribute_from(value, expected):
    found = attribute_from(value)
    assert (found.kind, found.bits, found.shape, found.items) == expected


@pytest.mark.parametrize(
    "value",
    [
        None,
        {"a": 1},
        {1},
        2**64,
        [-1, 2**63],
        [2**53 + 1, 0.5],
        [1, "a"],
        [[1], [1, 2]],
        "a\0",
        "\ud800",
        Fraction(1, 3),
        np.datetime64("2020"),
        np.ma.masked,
        [np.ma.array([1], mask=True)],
    ],
    ids=ascii,
)
def test_attribute_from_refuses(value):
    with pytest.raises(UsageError, match="cannot store"):
        attribute_from(value)


def test_an_attribute_does_not_follow_its_source():
    source = np.zeros(2)
    found = attribute_from(source)
    source[0] = 1
    assert found.array.tolist() == [0, 0]
