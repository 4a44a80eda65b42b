"""A whole series through `xarray.open_dataset` and `open_datatree`."""

import pickle
import warnings

import pytest
from numpy.testing import assert_allclose, assert_array_equal

import openpmd_schema as pmd
import samples
from samples import FIELD, edited, put, replace_mesh

xarray = pytest.importorskip("xarray")

NUMBERS = (0, 10, 20)
# With `chunks`, an older xarray asks for the time of change of the path, so that must exist.
CHUNKS_A_PATTERN = tuple(map(int, xarray.__version__.split(".")[:2])) >= (2026, 9)


def opened(path, **options):
    return xarray.open_dataset(path, engine="openpmd", **options)


def test_each_component_has_a_time_axis(path):
    with edited(path, numbers=NUMBERS) as file:
        file["data/20/meshes/rho"][...] = -FIELD
        for number in NUMBERS:
            put(file[f"data/{number}/meshes/E"], timeOffset=0.25)
    with pytest.warns(pmd.OpenPMDWarning, match="collocate=True") as caught:
        fields = opened(path)
    assert caught[0].filename == __file__
    assert list(fields) == ["B_x", "B_y", "E_x", "E_y", "rho"]
    assert (fields.rho.dims, fields.E_x.dims) == (("time", "y", "x"), ("time", "y", "x_staggered"))
    assert (fields.rho.units, fields.time.units, fields.x.units) == ("C/m^3", "s", "m")
    assert_array_equal(fields.time, pmd.open(path).times)
    assert_allclose(fields.E_time - fields.time, 0.25e-15)
    assert fields.iteration.values.tolist() == [0, 10, 20]
    assert_array_equal(fields.rho[::-2, 1], [-2 * FIELD[1], 2 * FIELD[1]])
    assert_array_equal(fields.x_staggered, pmd.open(path)[0].meshes["E/x"].coordinates()["x"])


def test_only_what_is_selected_is_read(tmp_path):
    pattern = samples.write_series(tmp_path)
    with edited(tmp_path / "data100.h5", numbers=[100]) as file:
        rho = replace_mesh(file, FIELD, {"chunks": (3, 4), "compression": "gzip"}, number=100)
        rho.id.write_direct_chunk((0, 0), b"damaged")
    with xarray.open_dataset(pattern, meshes="rho") as fields:
        chunked = opened(pattern if CHUNKS_A_PATTERN else tmp_path, meshes=["rho"], chunks={}).rho
    assert chunked.chunks == ((1, 1, 1), (3,), (4,))
    for rho in (fields.rho, pickle.loads(pickle.dumps(fields.rho)), chunked):
        assert_array_equal(
            rho.isel(time=[2, 0]).values if rho.chunks else rho[::2], [2 * FIELD] * 2
        )
        with pytest.raises(pmd.StorageError, match=r"data100\.h5"):
            rho.load()


def test_iterations_and_variables_can_be_chosen(path):
    samples.write(path, NUMBERS)
    fields = opened(path, meshes="E", iterations=slice(5, None), drop_variables="E_y")
    assert (list(fields), fields.iteration.values.tolist()) == (["E_x"], [10, 20])
    with pytest.raises(pmd.MissingKeyError, match='Did you mean "rho"'):
        opened(path, meshes=["Rho"])
    with pytest.raises(pmd.MissingKeyError, match="no iteration 7"):
        opened(path, iterations=[7])


def test_a_broken_attribute_can_be_supplied(path):
    with edited(path, numbers=NUMBERS) as file:
        put(file["data/20/meshes/rho"], position=None)
    with pytest.raises(pmd.ContentError, match="keyword position"):
        opened(path, meshes="rho")
    assert opened(path, meshes="rho", position=[0, 0], decode_times=False).rho.shape == (3, 3, 4)
    with pytest.raises(pmd.UsageError, match="colocate is not an attribute"):
        opened(path, colocate=True)


def test_a_moving_window_has_coordinates_for_each_time(path):
    with edited(path, numbers=NUMBERS) as file:
        for number in NUMBERS:
            for mesh in file[f"data/{number}/meshes"].values():
                put(mesh, gridGlobalOffset=[-2, number])
        del file["data/0/meshes/B"], file["data/10/meshes/E"]
    fields = opened(path, collocate=True)
    assert (fields.x.dims, fields.y.dims) == (("time", "x"), ("y",))
    assert {array.dims for array in fields.values()} == {("time", "y", "x")}
    assert_allclose(fields.x[:, 0], [0.25e-6, 10.25e-6, 20.25e-6])
    assert_allclose(fields.rho.isel(time=1).x, [10.25e-6, 10.75e-6, 11.25e-6])
    assert_array_equal(fields.E_x.isnull().all(["x", "y"]), [False, True, False])
    assert_allclose(fields.rho[2], 2 * (FIELD[:-1, :-1] + 2.5))


@pytest.mark.parametrize(
    ("absent", "offsets"),
    [
        (["0/meshes/E/x", "10/meshes/E/y", "20/meshes/E/y"], {"0/meshes/E": 7}),
        (["20/meshes/B"], {"0/meshes/B": 7, "0/meshes/E": 7, "0/meshes/rho": 7, "20/meshes/E": 9}),
    ],
)
@pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")
def test_components_that_are_not_always_there_keep_their_own_points(path, absent, offsets):
    with edited(path, numbers=NUMBERS) as file:
        for name in absent:
            del file[f"data/{name}"]
        for name, offset in offsets.items():
            put(file[f"data/{name}"], gridGlobalOffset=[offset, offset])
    fields = opened(path)
    for row, it in enumerate(pmd.open(path).values()):
        for name in ("B/x", "B/y", "E/x", "E/y", "rho"):
            if name in it.meshes:
                array = fields[name.replace("/", "_")][row]
                points = it.meshes[name].coordinates().values()
                for dimension, expected in zip(array.dims, points, strict=True):
                    assert_allclose(array[dimension], expected, atol=1e-20)


def test_what_changes_its_shape_needs_a_tree(path):
    with edited(path, numbers=NUMBERS) as file:
        replace_mesh(file, FIELD[:2], number=20)
        del file["data/10/meshes/B"]
    with pytest.raises(pmd.ContentError, match=r"20/meshes/rho: the shape is \(2, 4\).*datatree"):
        opened(path)
    with xarray.open_datatree(path, engine="openpmd", collocate=True) as tree:
        numbers = {leaf.path: leaf["iteration"].values.tolist() for leaf in tree.leaves}
        assert numbers == {"/B": [0, 20], "/E": [0, 10, 20], "/rho/0": [0, 10], "/rho/20": [20]}
        assert_array_equal(tree["rho/20/rho"], [2 * FIELD[:2]])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"unitDimension": samples.LENGTH}, "the unit is m, and was C/m"),
        ({"axisLabels": ["x", "y"]}, "its axes"),
        ({"dataOrder": "F"}, "its axes"),
    ],
)
def test_other_changes_are_refused_too(path, change, words):
    with edited(path, numbers=NUMBERS) as file:
        put(file["data/10/meshes/rho"], **change)
    with pytest.raises(pmd.ContentError, match=words):
        opened(path, meshes="rho")


def test_another_grid_has_dimensions_of_its_own(path):
    with edited(path) as file:
        file.copy("data/10/meshes/rho", "data/10/meshes/rho_lvl1")
        put(file["data/10/meshes/rho_lvl1"], gridSpacing=[2, 0.25])
    fields = opened(path, meshes=["rho", "rho_lvl1"], collocate=True)
    assert fields.rho_lvl1.dims == ("time", "y", "x_rho_lvl1")
    assert_allclose(fields.x_rho_lvl1, [1e-6, 1.25e-6, 1.5e-6, 1.75e-6])


@pytest.mark.parametrize("name", ["E_x", "x", "time"])
def test_no_array_takes_the_place_of_another(path, name):
    with edited(path) as file:
        file.move("data/10/meshes/rho", f"data/10/meshes/{name}")
    with pytest.raises(pmd.ContentError, match=f"would be named {name}"):
        opened(path, collocate=True)


@pytest.mark.parametrize(
    "name", ["runs/refined/bp", "runs/modes/h5", "corpus/fbpic/thetaMode/hdf5", "runs/boosted/twin"]
)
def test_real_runs_equal_their_components(test_data, name):
    with warnings.catch_warnings(action="ignore"), pmd.open(test_data / name) as series:
        tree, count = xarray.open_datatree(test_data / name, engine="openpmd"), 0
        for leaf in tree.leaves:
            for row, number in enumerate(leaf["iteration"].values):
                mesh = series[number].meshes[leaf.path.split("/")[1]]
                for part, array in zip(mesh.components(), leaf.data_vars.values(), strict=True):
                    assert_array_equal(array[row], part.si[...])
                    for label, points in zip(
                        array.dims[::-1], [*part.coordinates().values()][::-1], strict=False
                    ):
                        assert_array_equal(array[row][label], points)
                    count += 1
        assert count == sum(
            len(m.components()) for it in series.values() for m in it.meshes.values()
        )
