"""Whatever is written reads back equal, in every format."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

import openpmd_schema as pmd
from runtime.writers.support import SUFFIXES

DTYPES = st.sampled_from(["i1", "u1", "i2", "i4", "u4", "i8", "u8", "f4", "f8", "c8", "c16"])
REALS = st.floats(allow_nan=False, allow_infinity=False)
FACTORS = st.floats(1e-30, 1e30)
TEXTS = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=8)
OWN = st.dictionaries(
    st.sampled_from(["a", "b c", "é"]),
    REALS | TEXTS | st.integers(-(2**63), 2**63 - 1) | st.lists(REALS, min_size=2, max_size=3),
)


def data_of(shape, suffix):
    """Arrays that the format can hold. The tests of the text formats cover what they refuse."""

    def of_type(dtype):
        limits = {}
        if suffix == "json" and dtype[0] in "fc":
            limits = {"allow_nan": False, "allow_infinity": False}
        elif suffix == "toml" and dtype == "u8":
            limits = {"max_value": 2**63 - 1}
        return arrays.arrays(dtype, shape, elements=limits)

    return DTYPES.flatmap(of_type)


@st.composite
def contents(draw, suffix):
    shape, count = draw(arrays.array_shapes(max_side=3)), draw(st.integers(0, 4))
    per_axis = st.lists(REALS, min_size=len(shape), max_size=len(shape)).map(tuple)
    return {
        "time": draw(REALS),
        "mesh": draw(st.dictionaries(st.sampled_from("xyz"), data_of(shape, suffix), min_size=1)),
        "grid": {
            "axis_labels": ("x", "y", "z")[: len(shape)],
            "grid_spacing": draw(per_axis),
            "grid_global_offset": draw(per_axis),
            "unit_dimension": tuple(draw(st.lists(st.integers(-3, 3), min_size=7, max_size=7))),
        },
        "factor": draw(FACTORS),
        "own": draw(OWN),
        "column": draw(data_of(count, suffix)),
        "constant": draw(REALS),
    }


def put(it, content):
    grid, column = content["grid"], content["column"]
    it.meshes().add(
        "F",
        content["mesh"],
        geometry="cartesian",
        position=[0] * len(grid["axis_labels"]),
        unit_si=content["factor"],
        attrs=content["own"],
        **grid,
    )
    species = it.particles().add("s")
    species.add_position({"x": content["constant"]})
    species.add("column", column, unit_dimension=grid["unit_dimension"])


def compare(it, content):
    mesh, species = it.meshes["F"], it.particles["s"]
    assert it.time == content["time"]
    assert {key: getattr(mesh, key) for key in content["grid"]} == content["grid"]
    assert {k: np.asarray(mesh.attrs[k]).tolist() for k in content["own"]} == content["own"]
    assert sorted(mesh) == sorted(content["mesh"])
    for name, values in content["mesh"].items():
        np.testing.assert_array_equal(mesh[name][...], values, strict=True)
        assert mesh[name].unit_si == content["factor"]
    column = content["column"]
    is_widened = not column.size and column.dtype == "i1"  # It may be a constant, of int16.
    np.testing.assert_array_equal(species["column"][...], column, strict=not is_widened)
    assert species.position["x"][...].tolist() == [content["constant"]] * len(content["column"])


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(max_examples=15)
@given(data=st.data())
def test_what_is_written_reads_back_equal(tmp_path_factory, suffix, data):
    version = data.draw(st.sampled_from([pmd.v1_0, pmd.v1_1, pmd.v2_0]))
    path = tmp_path_factory.mktemp("trip") / f"{data.draw(st.sampled_from(['a', 'a%T']))}.{suffix}"
    numbers = st.integers(0, 2**64 - 1)
    written = data.draw(st.dictionaries(numbers, contents(suffix), min_size=1, max_size=2))
    with version.create(path) as series:
        for number, content in written.items():
            with series.add_iteration(number, time=content["time"], dt=1) as it:
                put(it, content)
    assert pmd.validate(path, deep=True).errors == []
    with version.open(path) as series:
        assert list(series) == sorted(written)
        for number, content in written.items():
            compare(series[number], content)
