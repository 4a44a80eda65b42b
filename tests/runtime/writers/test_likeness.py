"""What was read can be changed and written again, with its grid, units and attributes."""

import numpy as np
import pytest
import xarray as xr

import openpmd_schema as pmd
from runtime.convert.support import RHO, E, replace
from samples import edited, put, write

pytestmark = pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")
VERSIONS = {"1.1.0": pmd.v1_1, "2.0.0": pmd.v2_0}


@pytest.fixture
def source(tmp_path):
    return write(tmp_path / "in.h5")


def meshes_of(source):
    return pmd.open(source)[10].meshes


def written(source, data, version=pmd.v1_1, **keywords):
    with (
        version.create(path := source.with_name("out.h5"), overwrite=True) as series,
        series.add_iteration(0, time=0, dt=1, time_unit_si=1e-12) as it,
    ):
        it.meshes().add("new", data, **keywords)
    return pmd.open(path)[0].meshes["new"]


def assert_follows(new, old, times=1):
    np.testing.assert_allclose(new.si[...], times * old.si[...])
    assert (new.unit, list(new.coordinates())) == (old.unit, list(old.coordinates()))
    for label, points in old.coordinates().items():
        np.testing.assert_allclose(new.coordinates()[label], points, rtol=1e-12, atol=1e-20)


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("kind", ["1.1.0", "2.0.0", "Fortran"])
def test_read_change_and_write(source, kind, version):
    with edited(source, kind.replace("Fortran", "1.1.0")) as file:
        put(file[E], timeOffset=500.0, probe="left")
        if kind == "Fortran":
            put(file[E], dataOrder="F")
            put(file[f"{E}/y"], shape=np.array([4, 3], "u8"))
        if kind == "2.0.0":
            put(file[E], gridUnitSI=[1e-6, 1e-3])
    old = meshes_of(source)["E"]
    new = written(source, {k: 2 * c[...] for k, c in old.items()}, VERSIONS[version], like=old)
    for name in "xy":
        assert_follows(new[name], old[name], 2)
    assert (new.attrs["probe"], new.time_offset) == ("left", pytest.approx(0.5))
    assert "fieldSmoothing" not in new.attrs, "it belongs to an extension that the new file lacks"


def test_a_scalar_follows_one_component_of_a_staggered_record(source):
    old = meshes_of(source)["E"]
    assert_follows(written(source, old["x"][...], like=old["x"]), old["x"])
    with pytest.raises(pmd.UsageError, match=r"like=record\[name\]"):
        written(source, old["x"][...], like=old)


def test_what_the_caller_gives_wins(source):
    rho = meshes_of(source)["rho"]
    assert_follows(written(source, rho.si, like=rho), rho)
    assert written(source, rho.si[...] ** 2, like=rho, unit="(C/m^3)^2").component.unit_si == 1
    assert written(source, 1.5, like=rho).shape == rho.shape
    with pytest.raises(pmd.UsageError, match="give the offset of its grid"):
        written(source, rho[1:], like=rho)
    part = written(source, rho[1:], like=rho, grid_global_offset=[0, 1])
    np.testing.assert_allclose(part.coordinates()["y"], rho.coordinates()["y"][1:])


def test_normalised_data_stays_without_a_conversion(source):
    with edited(source, "2.0.0") as file:
        put(file[RHO], unitSI=None, gridUnitSI=None)
    rho = meshes_of(source)["rho"]
    assert not {"unitSI", "gridUnitSI"} & set(written(source, rho[...], pmd.v2_0, like=rho).attrs)
    with pytest.raises(pmd.ValidationError, match="unitSI is missing"):
        written(source, rho[...], like=rho)


def test_a_particle_record_follows_another(source, tmp_path):
    old = pmd.open(source)[10].particles["electrons"]
    with pmd.v1_1.create(tmp_path / "p.h5") as series, series.add_iteration(0, time=0, dt=1) as it:
        new = it.particles().add("e")
        new.add("position", {"x": old["position"]["x"][:2]}, like=old["position"])
        with pytest.raises(pmd.UsageError, match="like is a mesh, and this is a particle record"):
            new.add("own", [1, 2], like=meshes_of(source)["rho"])
    found = pmd.open(tmp_path / "p.h5")[0].particles["e"]["position"]["x"]
    np.testing.assert_allclose(found.si[...], old["position"]["x"].si[:2])


@pytest.mark.parametrize("version", VERSIONS)
def test_our_xarray_objects_are_written_back(source, version):
    with edited(source) as file:
        put(file[RHO], timeOffset=500.0)
    rho, field = meshes_of(source)["rho"], meshes_of(source)["E"]
    new = written(source, rho.to_xarray(), VERSIONS[version])
    assert_follows(new, rho)
    assert new.time_offset == pytest.approx(0.5)
    new = written(source, field.to_xarray(), VERSIONS[version])
    for name in "xy":
        assert_follows(new[name], field[name])
    new = written(source, rho.to_xarray()[1:, ::2].T, VERSIONS[version])
    np.testing.assert_allclose(new.si[...], rho.si[1:, ::2].T)
    np.testing.assert_allclose(new.coordinates()["x"], rho.coordinates()["x"][::2])


def test_azimuthal_modes_are_written_back_with_their_sign(source):
    with edited(source) as file:
        modes = replace(file, RHO, data=np.arange(36.0).reshape(3, 3, 4))
        put(modes, geometry="thetaMode", geometryParameters="m=2;imag=-", axisLabels=["r", "z"])
    rho = meshes_of(source)["rho"]
    for new in written(source, rho.to_xarray()), written(source, rho[...], like=rho):
        np.testing.assert_allclose(new.at_angle(0.3), rho.at_angle(0.3))


@pytest.mark.parametrize(
    ("coordinates", "cause"),
    [({"x": [0, 1, 3]}, "not evenly spaced"), ({}, "two or more"), ({"time": [0, 1, 2]}, "time")],
)
def test_coordinates_that_make_no_grid_are_refused(source, coordinates, cause):
    array = xr.DataArray(np.ones(3), coordinates, [*coordinates] or ["x"])
    with pytest.raises(pmd.UsageError, match=cause):
        written(source, array, geometry="cartesian", unit="1")
