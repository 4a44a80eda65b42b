"""Meshes as labelled, lazy arrays."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import openpmd_schema as pmd
import samples
from samples import FIELD, edited, put, replace_mesh

xarray = pytest.importorskip("xarray")
pytestmark = pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")

MESHES = "data/10/meshes"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.h5"


def labelled(path, name):
    with pmd.open(path) as series:
        return series[10].meshes[name].to_xarray()


@pytest.mark.parametrize("version", ["1.1.0", "2.0.0"])
def test_a_scalar_mesh_plots_with_labels(path, version):
    figure = pytest.importorskip("matplotlib.figure").Figure()
    rho = labelled(samples.write(path, version=version), "rho")
    assert_array_equal(rho, 2 * FIELD)
    assert_allclose(rho.x, [1e-6, 1.5e-6, 2e-6, 2.5e-6])
    assert_allclose(rho.y, [-2e-6, 0, 2e-6])
    rho.plot(ax=(axes := figure.subplots()))
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("x [m]", "y [m]")
    assert (figure.axes[1].get_ylabel(), axes.get_title()) == ("rho [C/m^3]", "time = 5e-15 [s]")


def test_staggered_components_keep_their_own_points(path):
    with edited(path) as file:
        put(file[f"{MESHES}/B/y"], position=[0, 0.5])
    fields = labelled(path, "E")
    assert (fields.E_x.dims, fields.E_y.dims) == (("y", "x_staggered"), ("y_staggered", "x"))
    assert_allclose(fields.x_staggered - 0.25e-6, fields.x)
    assert fields.x_staggered.attrs == {"long_name": "x", "units": "m"}
    assert_array_equal(fields.E_y, np.full((3, 4), 7e9))
    assert dict(labelled(path, "B").sizes) == {"y": 3, "x": 4}
    alone = pmd.open(path)[10].meshes["E"]["x"].to_xarray()
    xarray.testing.assert_identical(alone, fields.E_x.rename(x_staggered="x"))


def test_collocation_interpolates_between_the_stored_points(path):
    with edited(path) as file:
        attributes = dict(file.pop(f"{MESHES}/E/y").attrs)
        file.create_dataset(f"{MESHES}/E/y", data=np.arange(15.0).reshape(3, 5) ** 2)
        file[f"{MESHES}/E/y"].attrs.update(attributes)
        put(file[f"{MESHES}/E/y"], position=[0.25, 0])
    field = pmd.open(path)[10].meshes["E"]
    with pytest.warns(pmd.OpenPMDWarning, match="outer product; collocate=True"):
        apart = field.to_xarray()
    together = field.to_xarray(collocate=True)
    assert (together.E_x**2 + together.E_y**2).sizes == {"y": 2, "x": 4}
    for name, array in apart.items():
        array = array.rename(dict(zip(array.dims, "yx", strict=True)))
        expected = array.interp(y=together.y, x=together.x).values
        lazy = pickle.loads(pickle.dumps(field.to_xarray(collocate=True)[name]))
        assert_allclose(lazy[1, ::-3], expected[1, ::-3])
        assert_allclose(together[name], expected)


def test_an_array_says_what_a_writer_needs(path):
    with edited(path) as file:
        put(file[f"{MESHES}/rho"], timeOffset=2.0, geometry="other", geometryParameters="bent")
    wanted = {"geometry": "other", "geometryParameters": "bent", "time_offset": 2e-15}
    assert wanted.items() <= labelled(path, "rho").attrs.items()


def test_fortran_order_reverses_the_labels(path):
    with edited(path) as file:
        put(file[f"{MESHES}/rho"], dataOrder="F")
    rho = labelled(path, "rho")
    assert rho.dims == ("x", "y")
    assert_allclose(rho.y, [-2e-6, 0, 2e-6, 4e-6])


def test_azimuthal_modes_have_a_dimension(path):
    data = np.arange(60.0).reshape(5, 3, 4)
    with edited(path) as file:
        replace_mesh(file, data, geometry="thetaMode", axisLabels=["r", "z"])
    rho = labelled(path, "rho")
    assert rho.dims == ("mode", "r", "z")
    assert rho.mode.values.tolist() == ["0", "1 real", "1 imag", "2 real", "2 imag"]
    assert_array_equal(rho.sel(mode="1 imag"), 2 * data[2])


def test_no_unit_is_made_up(path):
    with edited(path) as file:
        put(file[f"{MESHES}/rho"], axisLabels=["t", "x"], unitDimension=None)
    rho = labelled(path, "rho")
    assert [each.attrs.get("units") for each in (rho, rho.t, rho.x)] == [None, None, "m"]
    with edited(path, "2.0.0") as file:
        put(file[f"{MESHES}/rho"], gridUnitDimension=(0, 0, 1, 0, 0, 0, 0, *samples.LENGTH))
    assert labelled(path, "rho").y.units == "s"


def test_only_what_is_selected_is_read(path):
    with edited(path) as file:
        rho = replace_mesh(file, FIELD, {"chunks": (1, 4), "compression": "gzip"})
        rho.id.write_direct_chunk((2, 0), b"damaged")
    rho = labelled(path, "rho")
    for array in (rho, pickle.loads(pickle.dumps(rho)), rho.chunk(y=1), rho.copy()):
        assert_array_equal(array.isel(y=[1, 0], x=slice(None, None, -2)), 2 * FIELD[1::-1, ::-2])
        assert array.sel(y=0, x=1e-6, method="nearest").values == 8
    with pytest.raises(pmd.StorageError, match="rho"):
        rho.load()


def test_arrays_can_be_changed_in_memory(path):
    fields = labelled(samples.write(path), "E")
    fields["E_y"][0, 0] = 1
    assert fields.E_y.values[0].tolist() == [1, 7e9, 7e9, 7e9]
    loaded = labelled(path, "E").E_y.load()
    loaded *= 2
    assert loaded.max() == 14e9


@pytest.mark.parametrize(
    ("name", "dims"),
    [("fieldmesh_rf.h5", ("r", "theta", "z")), ("repo/rfgun_rectangular.h5", ("x", "y", "z"))],
)
def test_field_maps(corpus, name, dims):
    with pmd.open(corpus / "beamphysics" / name) as series:
        (field_map,) = series.external_fields.values()
        fields, z = field_map.to_xarray(), field_map["electricField"]["z"]
        xarray.testing.assert_identical(fields.electricField_z, z.to_xarray())
        assert_array_equal(fields.electricField_z, z.si[...])
        assert_array_equal(fields.z, field_map.coordinates()["z"])
    assert (fields.electricField_z.dims, fields.electricField_z.units) == (dims, "V/m")
