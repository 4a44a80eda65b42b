"""Components are indexed as NumPy arrays are."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import basic_indices, integer_array_indices

import openpmd_schema as pmd
from samples import constant, edited, put

DATA = np.arange(60.0).reshape(3, 4, 5)
ITEMS = st.one_of(
    st.integers(-4, 4),
    st.slices(4),
    st.sampled_from([None, Ellipsis, [], [True, False, True], DATA[0] > 7, DATA[..., 0] > 22]),
    st.lists(st.integers(-4, 3), min_size=1, max_size=2),
)
INDICES = st.one_of(
    basic_indices(DATA.shape, allow_newaxis=True),
    integer_array_indices(DATA.shape),
    st.lists(ITEMS, max_size=4).map(tuple),
)


@pytest.fixture(scope="module")
def mesh(tmp_path_factory):
    path = tmp_path_factory.mktemp("indexing") / "sample.h5"
    with edited(path) as file:
        group = file["data/10/meshes/E"]
        put(group.create_dataset("cube", data=DATA), unitSI=2.0)
        put(constant(group, "flat", 1.0, DATA.shape), unitSI=2.0)
        group.create_dataset("long", (50_000_000,), "f8", chunks=(1 << 16,), fillvalue=4.0)
    with pmd.open(path) as series:
        yield series[10].meshes["E"]


# An older NumPy only warns of an index out of bounds if the result is empty.
@pytest.mark.filterwarnings("error:Out of bound index found:DeprecationWarning")
@settings(max_examples=600)
@given(index=INDICES)
def test_any_index_does_what_it_does_in_numpy(mesh, index):
    pairs = (mesh["cube"], DATA), (mesh["cube"].si, DATA * 2), (mesh["flat"], np.ones_like(DATA))
    for component, array in pairs:
        try:
            expected = array[index]
        except DeprecationWarning:
            with pytest.raises((pmd.SelectionError, DeprecationWarning)):
                component[index]
        except IndexError:
            with pytest.raises(pmd.SelectionError):
                component[index]
        else:
            np.testing.assert_array_equal(component[index], expected, strict=True)


@pytest.mark.parametrize("index", [1.5, "x", slice(0, 2, 0), slice("a", None), [0.5], 2**70])
def test_a_bad_index_names_the_array(mesh, index):
    for name in ("cube", "flat"):
        with pytest.raises(pmd.SelectionError, match=rf"E/{name}: .* shape \(3, 4, 5\)"):
            mesh[name][index]


def test_only_the_selection_is_read(mesh):
    tracemalloc.start()
    picked = [mesh["long"][10:20], mesh["long"][[0, -1, 25_000_000]], mesh["long"][::10_000_000]]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [part.tolist() for part in picked] == [[4.0] * 10, [4.0] * 3, [4.0] * 5]
    assert peak < 1e6


def test_iterating_gives_rows(mesh):
    np.testing.assert_array_equal(list(mesh["cube"]), DATA)
