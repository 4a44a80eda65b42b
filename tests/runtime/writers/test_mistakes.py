"""Slips of users that must not pass in silence, and habits that must work."""

import dask.array
import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
from runtime.writers.support import FIELD, GRID, NUMBER, add_mesh, add_step, steps_in, write_pic


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.h5"


@pytest.fixture
def it(path):
    with pmd.v1_1.create(path) as series, series.add_iteration(0, time=0, dt=1) as iteration:
        yield iteration


def test_an_assignment_is_not_lost(it):
    for node, name in (it, "time"), (add_mesh(it), "unit_si"), (it, "attrs"):
        with pytest.raises(pmd.UsageError, match=f"{name} cannot be assigned"):
            setattr(node, name, 5)


@pytest.mark.parametrize(
    ("attrs", "message"),
    [
        ({"value": 5}, "value cannot be given"),
        ({"shape": [4, 4]}, "shape cannot be given"),
        ({"unit_si": 2}, "its name is unitSI"),
    ],
)
def test_attrs_that_would_be_lost_or_change_the_data(it, attrs, message):
    with pytest.raises(pmd.UsageError, match=message):
        add_mesh(it, pmd.Constant(1, (2, 3)), attrs=attrs)


class Quantity(np.ndarray):
    unit = "um"

    def to(self, unit): ...


def test_a_quantity_does_not_lose_its_unit(it):
    lengths = np.ones((2, 2)).view(Quantity)
    mesh = add_mesh(it, np.ones((2, 2)), "plain")
    for slip in (
        lambda: add_mesh(it, lengths),
        lambda: add_mesh(it, grid_spacing=lengths[0]),
        lambda: mesh.__setitem__(..., lengths),
    ):
        with pytest.raises(pmd.UsageError, match="this has a unit"):
            slip()


def test_a_dask_array_does_not_lose_its_mask(path):
    masked = dask.array.ma.masked_greater(dask.array.from_array(FIELD["x"]), 2)
    with pytest.raises(pmd.UsageError, match="masked"), pmd.v1_1.create(path) as series:
        add_step(series, 0, masked)


def test_the_array_of_a_reader_keeps_its_meaning(tmp_path, path):
    with pmd.open(write_pic(tmp_path / "old.h5")) as old:
        momentum = old[0].particles["electrons"]["momentum"]
        expected = momentum["x"].si[...]
        with pmd.v1_1.create(path) as series, series.add_iteration(0, time=0, dt=1) as it:
            species = it.particles().add("e")
            species.add_position(momentum)
            species.add("raw", momentum["x"], unit_dimension=NUMBER)
            species.add("si", momentum["x"].si, unit_dimension=NUMBER)
            species.add("given", momentum["x"], unit_dimension=NUMBER, unit_si=3)
    with pmd.open(path) as new:
        species = new[0].particles["e"]
        for copy in species["position"]["x"], species["raw"], species["si"]:
            np.testing.assert_array_equal(copy.si[...], expected)
        assert species["given"].attrs["unitSI"] == 3
        again = pmd.v1_1.create(tmp_path / "b.h5")
        with again, again.add_iteration(0, time=0, dt=1) as it:
            it.particles().add("e").add_position({"x": species["raw"]})
    with pmd.open(tmp_path / "b.h5") as last:
        np.testing.assert_array_equal(last[0].particles["e"].absolute_position("x"), expected)


def test_the_other_byte_order_is_not_kept(path):
    swapped = np.dtype("f4").newbyteorder()
    with pmd.v1_1.create(path) as series, series.add_iteration(0, time=0, dt=1) as it:
        add_mesh(it, FIELD["x"].astype(swapped), grid_spacing=np.array([1, 2], swapped))
    with h5py.File(path) as file:
        mesh = file["data/0/meshes/rho"]
        np.testing.assert_array_equal(mesh[...], FIELD["x"].astype("f4"), strict=True)
        assert mesh.attrs["gridSpacing"].dtype.isnative


def test_a_record_lists_its_components(it):
    assert list(it.meshes().add("E", FIELD, unit_dimension=NUMBER, **GRID)) == ["x", "y", "z"]
    assert "x" not in add_mesh(it)


@pytest.mark.parametrize("name", ["run2%T.h5", "run2%03T.json"])
def test_a_digit_before_the_number(tmp_path, name):
    with pmd.v1_1.create(tmp_path / name) as series:
        add_step(series, 0)
        add_step(series, 10)
    assert steps_in(tmp_path / name) == steps_in(tmp_path) == [0, 10]


@pytest.mark.parametrize("name", ["a.h5", "a%T.h5"])
def test_a_fault_of_the_root_can_be_mended(tmp_path, name):
    with pmd.v1_1.create(tmp_path / name, date="today") as series:
        with pytest.raises(pmd.ValidationError, match="date"):
            add_step(series, 0)
        series.attrs["date"] = "2020-01-01 00:00:00 +0000"
        add_step(series, 0)
        with pytest.raises(pmd.ValidationError):
            add_step(series, 1, np.zeros(3))
        with pytest.raises(pmd.UsageError, match="the root cannot change"):
            series.attrs["author"] = "late"
    assert steps_in(tmp_path / name) == [0]


def test_the_encoding_cannot_change(tmp_path):
    series = pmd.v2_0.create(tmp_path / "a.bp")
    series.attrs["iterationEncoding"] = "variableBased"
    with pytest.raises(pmd.UsageError, match="only in the call of create"), series:
        add_step(series, 0)


def test_a_failed_record_says_that_the_iteration_is_lost(path):
    with pmd.v1_1.create(path) as series:
        it = series.add_iteration(0, time=0, dt=1)
        with pytest.raises(pmd.StorageError):
            add_mesh(it, layout=pmd.Layout(compression="zip"))
        for action in lambda: add_mesh(it), it.close:
            with pytest.raises(pmd.UsageError, match="could not be written"):
                action()
        add_step(series, 0)
    assert steps_in(path) == [0]


def test_odd_options(path):
    for chunks in 5, False, (1.5,):
        with pytest.raises(pmd.UsageError, match="chunks is"):
            pmd.Layout(chunks=chunks)
    with pytest.raises(pmd.UsageError, match="give a name"):
        pmd.v1_1.create(path, extension=pmd.v1_1.ed_pic)
    with pmd.v1_1.create(path, extension=None, layout=pmd.Layout(chunks=[2])) as series:
        add_step(series, 0)
    assert steps_in(path) == [0]
