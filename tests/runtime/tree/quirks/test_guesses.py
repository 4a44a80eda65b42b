"""What a user may try works, or raises one of our errors."""

import re

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
import samples
from samples import constant, edited, put

HUGE = 2**47


@pytest.fixture
def iteration(path):
    with pmd.open(samples.write(path)) as series:
        yield series[10]


@pytest.mark.parametrize(
    "expand",
    [
        lambda species: species.to_dataframe(),
        lambda species: np.array(species["charge"]),
        lambda species: np.asarray(species["charge"], "f4"),
        lambda species: np.array(species["charge"].si),
        lambda species: species["charge"][np.broadcast_to(0, HUGE)],
    ],
)
def test_a_constant_that_cannot_be_expanded(path, expand):
    with edited(path) as file:
        species = file.create_group("data/10/particles/huge")
        put(constant(species, "charge", 1.0, [HUGE]), unitSI=1.0)
    with pmd.open(path) as series, pytest.raises(pmd.StorageError, match=r"huge.*enough memory"):
        expand(series[10].particles["huge"])


def test_too_many_rows_are_refused_before_they_are_read(path):
    with edited(path) as file:
        file["data/10/meshes/E"].create_dataset("vast", (2**22, 2**24), "f8", chunks=(1, 2**16))
    with pmd.open(path) as series, pytest.raises(pmd.StorageError, match="enough memory"):
        series[10].meshes["E"]["vast"][np.arange(2**22)]


def test_rows_with_gaps_keep_their_mask_across_blocks(monkeypatch):
    from openpmd_runtime.tree import selection

    monkeypatch.setattr(selection, "BLOCK_ELEMENTS", 2)
    data = np.ma.masked_equal(np.arange(8), 4)

    def read(box):
        return data[box] if data.mask[box].any() else data.data[box]

    assert selection.select(read, (8,), [7, 0, 4, 5]).tolist() == [7, 0, None, 5]


def test_in_and_reversed(iteration):
    component = iteration.meshes["E"]["x"]
    assert 5 in component and 5.5 not in component and 5e9 in component.si
    assert list(reversed(iteration.meshes)) == ["rho", "E", "B"]


def test_a_component_that_is_no_name(iteration):
    with pytest.raises(pmd.MissingKeyError, match="no component 0; there are: x, y"):
        iteration.particles["electrons"].absolute_position(0)


def test_keywords_take_none_and_numpy_integers(path):
    assert pmd.validate(samples.write(path), ignore=None, extension=None, jobs=np.int64(1)).ok
    pmd.open(path, extension=None).close()


@pytest.mark.parametrize("keyword", ["extension", "ignore"])
@pytest.mark.parametrize("value", [3, [3], pmd.v1_1])
def test_keywords_that_are_no_names(path, keyword, value):
    with pytest.raises(pmd.UsageError, match=f"{keyword} is .*; give a name"):
        pmd.validate(samples.write(path), **{keyword: value})


def test_a_list_of_files_is_refused_with_a_way_out(path):
    with pytest.raises(pmd.UsageError, match="a glob or their folder"):
        pmd.open([path, path])


@pytest.mark.parametrize(("name", "value"), [("geometry", "cartesian"), ("axisLabels", ["y", "x"])])
def test_the_advice_on_fixed_length_strings_works(path, name, value):
    with edited(path) as file:
        file["data/10/meshes/E"].attrs[name] = value
    (finding,) = pmd.validate(path).errors
    advice = re.search(r"write (.*), not a str", finding.message)[1]
    with h5py.File(path, "r+") as file:
        attrs = file["data/10/meshes/E"].attrs
        exec(advice, {"attrs": attrs, "numpy": np, "text": value, "texts": value})
    assert pmd.validate(path).ok
