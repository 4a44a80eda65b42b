"""Where the points of a mesh lie, and what their coordinates are measured in."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import openpmd_schema as pmd
import samples
from samples import FIELD, LENGTH, edited, put, replace_mesh

MESHES = "data/10/meshes"


def mesh(path, name="rho"):
    return pmd.open(path)[10].meshes[name]


def warns(kind):
    return pytest.warns(pmd.OpenPMDWarning, match=rf"\[{kind}\]")


def as_smilei(file, **attributes):
    put(file, software="Smilei", openPMD="1.0.0", openPMDextension=np.uint32(0))
    put(file["data/10"], **attributes)


def test_a_moving_window_shifts_x_and_not_the_particles(path):
    with edited(path) as file:
        as_smilei(file, x_moved=50.0)
    found = mesh(path).coordinates()
    assert_allclose(found["x"], [51e-6, 51.5e-6, 52e-6, 52.5e-6])
    assert_allclose(found["y"], [-2e-6, 0, 2e-6])
    assert_array_equal(mesh(path).to_xarray().x, found["x"])
    assert_allclose(pmd.open(path)[10].particles["electrons"].absolute_position("x")[0], 100.5e-6)


def test_the_shift_of_a_window_means_nothing_in_other_files(path):
    with edited(path) as file:
        put(file["data/10"], x_moved=50.0)
    assert_allclose(mesh(path).coordinates()["x"][0], 1e-6)


def test_interleaved_modes_have_each_radius_twice(path):
    with edited(path) as file:
        as_smilei(file)
        put(file[f"{MESHES}/rho"], axisLabels=["x", "y"], gridGlobalOffset=[0, 0])
        for name in ("Rho_mode_12", "Env_Chi_mode_0"):
            file.copy(f"{MESHES}/rho", f"{MESHES}/{name}")
    with warns("interleaved-mode"):
        assert_allclose(mesh(path, "Rho_mode_12").coordinates()["y"], [0, 0, 0.5e-6, 0.5e-6])
    array = mesh(path, "Rho_mode_12").to_xarray()
    assert_array_equal(array[1:, ::-1], 2 * (FIELD[1:, 2::-2] + 1j * FIELD[1:, :0:-2]))
    assert_allclose(array.y, [0, 0.5e-6])
    assert_allclose(mesh(path, "Env_Chi_mode_0").coordinates()["y"], [0, 0.5e-6, 1e-6, 1.5e-6])


def test_real_modes_of_smilei_need_their_spacing(corpus):
    with warnings.catch_warnings(action="ignore"), pmd.open(corpus / "smilei/Fields0.h5") as series:
        field = series.first.meshes["Er_mode_1"]
        with pytest.raises(pmd.ContentError, match="keyword grid_spacing"):
            field.coordinates()
        array = field.to_xarray(grid_spacing=field.attrs["gridSpacing"][:2])
        assert (array.shape, array.dtype) == ((90, 224), complex)
        assert_array_equal(array.imag, field.si[:, 1::2])


@pytest.mark.parametrize(
    ("version", "shape", "settings", "lengths", "kind"),
    [
        ("1.1.0", (8, 4, 3), "m=2;imag=+", (8, 4), None),
        ("1.1.0", (8, 4, 5), "m=2;imag=+", (8, 4), None),
        ("1.1.0", (3, 8, 4), "m=2;imag=+", (8, 4), None),
        ("1.1.0", (3, 8, 3), "m=2;imag=+", (8, 3), "mode-axis"),
        ("1.1.0", (7, 8, 9), "imag=+", (8, 9), "mode-axis"),
        ("2.0.0", (5, 4, 3), "m=2;imag=+", (5, 4), "removed-order"),
    ],
)
def test_fortran_has_the_modes_first_or_last(path, version, shape, settings, lengths, kind):
    with edited(path, version) as file:
        rho = replace_mesh(file, np.ones(shape), geometry="thetaMode", axisLabels=["r", "z"])
        put(rho, dataOrder="F", geometryParameters=settings)
    with warns(kind) if kind else warnings.catch_warnings():
        found, array = (rho := mesh(path)).coordinates(), rho.to_xarray()
    assert {label: len(at) for label, at in found.items()} == dict(zip("zr", lengths, strict=True))
    assert array.shape == shape and array.isel(mode=0).shape == lengths
    assert_allclose(found["r"][:2], [-2e-6, 0])


def test_a_broken_attribute_can_be_supplied(path):
    with edited(path) as file:
        put(file[f"{MESHES}/E"], gridSpacing=[1], dataOrder=None)
        put(file[f"{MESHES}/E/x"], position=None)
    field = mesh(path, "E")
    given = {}
    for name, value in {"grid_spacing": [1, 2], "position": (0, 0.5), "data_order": "F"}.items():
        with pytest.raises(pmd.ContentError, match=f"You can supply it with the keyword {name}$"):
            field["x"].coordinates(**given)
        given[name] = value
    assert_allclose(field["x"].coordinates(**given)["x"], [2e-6, 4e-6, 6e-6])
    assert list(field.coordinates(**given)) == ["x", "y"]
    assert field["x"].to_xarray(**given).dims == ("x", "y")
    assert field.attrs["gridSpacing"].tolist() == [1]
    with pytest.raises(pmd.ContentError):
        field["x"].coordinates()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"grid_spacin": [1, 1]}, 'Did you mean "grid_spacing"'),
        ({"unit_si": 2}, "not an attribute that places"),
        ({"grid_spacing": "wide"}, "does not fit"),
        ({"grid_spacing": [1, [2]]}, "give text or real numbers"),
        ({"data_order": "X"}, "allowed: C, F"),
    ],
)
def test_a_wrong_keyword_is_refused(path, given, words):
    with pytest.raises(pmd.UsageError, match=words):
        mesh(samples.write(path)).coordinates(**given)


@pytest.mark.parametrize(
    ("attributes", "units"),
    [
        ({"spatialDomain": "k"}, ["1/m", "1/m"]),
        ({"spatialDomain": "k", "gridUnitDimension": None}, ["1/m", "1/m"]),
        ({"spatialDomain": "r"}, ["m", "m"]),
        ({"temporalDomain": "frequency", "axisLabels": ["z", "x"]}, [None, "m"]),
        (
            {"spatialDomain": "k", "gridUnitDimension": (0, 0, -1, *[0] * 4, *LENGTH)},
            ["1/s", "1/m"],
        ),
        ({"angularFrequency": 1e15, "axisLabels": ["t", "x"]}, ["s", "m"]),
    ],
)
def test_the_unit_of_an_axis_follows_its_domain(path, attributes, units):
    with edited(path, "2.0.0") as file:
        put(file[f"{MESHES}/rho"], **attributes)
    array = mesh(path).to_xarray()
    assert [array[name].attrs.get("units") for name in array.dims] == units


def test_the_time_axis_of_lasy_is_in_seconds(corpus):
    with warnings.catch_warnings(action="ignore"), pmd.open(corpus / "lasy/xyt_00000.h5") as series:
        array = series.first.meshes["laserEnvelope"].to_xarray()
    assert [array[name].units for name in "tyx"] == ["s", "m", "m"]
