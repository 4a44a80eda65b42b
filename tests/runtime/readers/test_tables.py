"""Records with several values for each particle, and arrays too large to cut as usual."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import openpmd_schema as pmd
from samples import WEIGHTS, constant, edited, put

ELECTRONS = "data/10/particles/electrons"
HISTORY = np.arange(24.0).reshape(8, 3)


@pytest.fixture
def series(path):
    with edited(path, numbers=(10, 20)) as file:
        for number in (10, 20):
            species = file[f"data/{number}/particles/electrons"]
            record = {**species["momentum"].attrs, "unitSI": 2.0}
            species.create_dataset("history", data=HISTORY + number).attrs.update(record)
            constant(species, "flat", 5.0, [8, 2]).attrs.update(record)
            species.create_group("orbit").attrs.update(species["momentum"].attrs)
            species.copy("history", "orbit/x")
    return pmd.open(path)


def test_the_first_axis_counts_the_particles(series):
    electrons = series[10].particles["electrons"]
    assert (electrons.length, electrons["flat"].shape) == (8, (8, 2))
    single = 2 * (HISTORY + 10) / WEIGHTS[:, None]
    for index in (..., 2, (slice(None), 1), ([5, 1], slice(1, None)), ([0, 7], [2, 0]), single > 1):
        assert_allclose(electrons["history"].single[index], single[index])
    assert_allclose(electrons["flat"].single[:2], [[1, 1], [0.5, 0.5]])
    assert electrons["history"].to_dask("patches").chunks == ((4, 4), (3,))


def test_a_table_has_a_column_for_each_entry(series):
    electrons = series[10].particles["electrons"]
    table = electrons.to_dataframe()
    assert_array_equal(table[[f"history[{n}]" for n in range(3)]], 2 * (HISTORY + 10))
    assert table.attrs["units"]["flat[1]"] == "kg m/s"
    lazy = electrons.to_dask_dataframe(chunks=3)
    assert lazy.compute().equals(table)
    assert lazy[["history[2]", "id"]].compute().equals(table[["history[2]", "id"]])


def test_a_track_keeps_the_further_axes(series):
    history = series.track("electrons", [3, 99], "history")["history"]
    assert_array_equal(history[:, 0], [2 * (HISTORY[2] + 10), 2 * (HISTORY[2] + 20)])
    assert history.shape == (2, 2, 3) and history.mask[:, 1].all()
    assert_array_equal(series.track("electrons", [3, 99], "orbit")["orbit"]["x"], history)


@pytest.mark.parametrize("shape", [[2**47], [2**16] * 3])
def test_a_huge_constant_goes_to_dask_at_once(path, shape):
    with edited(path) as file:
        put(file["data/10/meshes/E/y"], shape=np.array(shape, np.uint64))
    huge = pmd.open(path)[10].meshes["E/y"]
    array = huge.si.to_dask()
    assert array.shape == tuple(shape) and array.npartitions <= 2**15
    assert array[(-1,) * len(shape)].compute() == 7e9
    for chunks in (10, (10,) * len(shape), {0: 10, 1: 10}, "auto"):
        with pytest.raises(pmd.ContentError, match="ask for larger ones"):
            huge.to_dask(chunks)


def test_a_table_of_huge_constants_is_lazy_or_refused(path):
    with edited(path) as file:
        for name, length in {"many": 10**10, "more": 2**47}.items():
            species = file.create_group(f"data/10/particles/{name}")
            constant(species, "mass", 2.0, [length]).attrs["unitSI"] = 1.0
    particles = pmd.open(path)[10].particles
    assert particles["many"].to_dask_dataframe(chunks=10**6).head(2)["mass"].tolist() == [2, 2]
    with pytest.raises(pmd.ContentError, match=r"more: this would be cut into 8.39e\+06 chunks"):
        particles["more"].to_dask_dataframe()
