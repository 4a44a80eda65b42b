"""Reading conforming files through the generated classes."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import openpmd_schema as pmd
import samples
from openpmd_schema import v1_0, v1_1, v2_0
from openpmd_schema.v1_1 import ed_pic
from samples import FIELD, WEIGHTS, X, constant, edited, put

VERSIONS = ("1.0.0", "1.1.0", "2.0.0")


@pytest.fixture(params=VERSIONS)
def series(request, path):
    with pmd.open(samples.write(path, (10, 2), request.param)) as opened:
        yield opened


@pytest.mark.parametrize(
    ("version", "package"), [("1.0.0", v1_0), ("1.1.0", v1_1), ("2.0.0", v2_0)]
)
def test_open_picks_version_and_extension(path, version, package):
    with pmd.open(samples.write(path, version=version)) as series:
        assert isinstance(series, package.Series)
        assert type(series).__module__ == f"{package.__name__}.ed_pic"
        assert (series.standard, series.openpmd) == (version, version)
        assert series.extensions[-1] == "ED-PIC"


def test_a_series_is_a_mapping_in_ascending_order(series):
    assert list(series) == [2, 10]
    assert [it.number for it in series.values()] == [2, 10]
    assert (10 in series, 3 in series, series.get(3)) == (True, False, None)
    assert series[np.int64(10)] == series.iterations[10]
    assert_allclose((series[10].time, series[10].time_si, series[10].dt_si), (5.0, 5e-15, 5e-16))


def test_mesh_values(series):
    field = series[10].meshes["E"]
    assert (field.axis_labels, field.geometry) == (("y", "x"), "cartesian")
    assert field.geometry_parameters is None
    assert list(field) == ["x", "y"]
    assert field["x"][1:].dtype == np.float32
    assert_array_equal(field["x"][1:], FIELD[1:])
    assert field["x"].si[1].dtype == np.float64
    assert_array_equal(field["x"].si[1], FIELD[1] * 1e9)
    assert field["x"].si[1, 2] == 6e9
    assert_array_equal(np.asarray(field["y"].si), np.full((3, 4), 7e9))


def test_a_scalar_record_is_its_own_component(series):
    rho = series[10].meshes["rho"]
    assert (rho.is_scalar, rho.shape, len(rho), rho.unit_si) == (True, (3, 4), 3, 2.0)
    assert_array_equal(rho[...], FIELD)
    assert_array_equal(rho.si[:, 0], FIELD[:, 0] * 2)
    assert_array_equal(np.asarray(rho), FIELD)
    assert_allclose(rho.coordinates()["y"], [-2e-6, 0, 2e-6])


def test_a_vector_record_is_no_array(series):
    with pytest.raises(pmd.ContentError, match="choose a component: x, y"):
        series[10].meshes["E"][...]
    with pytest.raises(pmd.ContentError, match="ask a component"):
        series[10].meshes["E"].coordinates()


def test_coordinates_include_staggering(series):
    found = series[10].meshes["E"]["x"].coordinates()
    assert list(found) == ["y", "x"]
    assert_allclose(found["y"], [-2e-6, 0, 2e-6])
    assert_allclose(found["x"], [1.25e-6, 1.75e-6, 2.25e-6, 2.75e-6])


def test_fortran_order_reverses_the_per_axis_attributes(path):
    with pmd.open(samples.write(path)) as series:
        expected = {c.name: c.coordinates() for c in series[10].meshes["E"].components()}
    with edited(path) as file:
        mesh = put(file["data/10/meshes/E"], dataOrder="F")
        for node in (mesh, mesh["x"], mesh["y"]):
            for name in {"axisLabels", "gridSpacing", "gridGlobalOffset", "position", "shape"}:
                if name in node.attrs:
                    node.attrs[name] = node.attrs[name][::-1]
    with pmd.open(path, strict=True) as series:
        for name, component in series[10].meshes["E"].items():
            assert component.shape == (3, 4)
            assert list(component.coordinates()) == ["y", "x"]
            np.testing.assert_equal(component.coordinates(), expected[name])


def test_the_mode_axis_has_no_coordinate(path):
    with edited(path) as file:
        meshes = file["data/10/meshes"]
        attributes = dict(meshes.pop("rho").attrs)
        meshes.create_dataset("rho", data=np.ones((3, 5, 2))).attrs.update(attributes)
        put(meshes["rho"], geometry="thetaMode", geometryParameters="m=2", axisLabels=["r", "z"])
    with pmd.open(path, strict=True) as series:
        found = series[10].meshes["rho"].coordinates()
    assert {label: len(axis) for label, axis in found.items()} == {"r": 5, "z": 2}


def test_particles(series):
    electrons = series[10].particles["electrons"]
    assert electrons.length == 8
    assert "particlePatches" not in electrons
    assert electrons.absolute_position("x").dtype == np.float64
    assert_allclose(electrons.absolute_position("x"), X * 1e-6 + 1e-4, rtol=1e-14)
    assert_allclose(electrons.absolute_position("y", slice(2)), X[:2] * 1e-6 + 1e-4)
    assert_allclose(electrons["charge"].macro[...], -1.6e-19 * WEIGHTS)
    assert_allclose(electrons["charge"].single[2:4], [-1.6e-19] * 2)
    assert_allclose(electrons["momentum"]["x"].single[...], [3e-22] * 8)
    assert_allclose(electrons["momentum"]["x"].macro[[7, 0]], WEIGHTS[[7, 0]] * 3e-22)
    assert_allclose(electrons["position"]["x"].macro[...], X * 1e-6)
    assert_array_equal(electrons.particle_patches.num_particles[...], [4, 4])
    assert_allclose(electrons.particle_patches.offset["x"].si[...], [100e-6, 104e-6])


def test_components_lists_every_record(series):
    paths = [c.path for c in series.components()]
    assert len(paths) == len(set(paths)) == 2 * 15
    assert {"/data/2/meshes/rho", "/data/10/particles/electrons/charge"} <= set(paths)
    assert len(list(series[2].components(patches=True))) == 15 + 6


def test_a_constant_is_never_expanded(path):
    with edited(path) as file:
        mesh = file["data/10/meshes/E"]
        put(constant(mesh, "z", np.float32(2), [2**20, 2**20]), unitSI=3.0, position=[0, 0])
    with pmd.open(path) as series:
        component = series[10].meshes["E"]["z"]
        tracemalloc.start()
        raw, scaled = component[...], component.si[...]
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert (raw.shape, raw.dtype, raw[5, 5], scaled[-1, -1]) == ((2**20, 2**20), "f4", 2, 6)
    assert peak < 1e6


def test_raw_attributes(path):
    with edited(path) as file:
        put(file["data/10"], mine=np.int8(3), labels=["a", "b"], table=np.eye(2, dtype="f4"))
    with pmd.open(path) as series:
        attrs = series[10].attrs
        assert (attrs["mine"], attrs["mine"].dtype, attrs["labels"]) == (3, np.int8, ("a", "b"))
        assert_array_equal(attrs["table"], np.eye(2))
        assert series.attrs["basePath"] == "/data/%T/"


def test_absent_optional_attributes_are_none_or_the_default(path):
    with edited(path, "2.0.0") as file:
        put(file["data/10/meshes/E"], gridUnitSI=None, gridUnitDimension=None)
        put(file["data/10/meshes/E/x"], unitSI=None)
    with pmd.open(path) as series:
        field = series[10].meshes["E"]
        assert (field.grid_unit_si, field.grid_unit_dimension) == ((1.0, 1.0), None)
        with pytest.warns(pmd.OpenPMDWarning, match="no conversion to SI"):
            assert_array_equal(field["x"].si[...], FIELD)


@pytest.mark.parametrize(
    ("change", "name", "words"),
    [
        ({"geometry": "Cartesian"}, "geometry", '"Cartesian"; allowed: cartesian, thetaMode'),
        ({"geometry": 3}, "geometry", "geometry is 3, stored as int64, not text"),
        ({"timeOffset": "soon"}, "time_offset", '"soon"'),
        ({"timeOffset": [1, 2]}, "time_offset", r"\(1, 2\), not a scalar"),
        ({"unitDimension": [1, 2]}, "unit_dimension", "not an array of length 7"),
        ({"axisLabels": None}, "axis_labels", "axisLabels is missing"),
    ],
)
def test_types_never_lie(path, change, name, words):
    with edited(path) as file:
        put(file["data/10/meshes/E"], **change)
    with pmd.open(path) as series, pytest.raises(pmd.ContentError, match=words) as caught:
        getattr(series[10].meshes["E"], name)
    assert str(caught.value).startswith(f"{path}: /data/10/meshes/E: ")


@pytest.mark.parametrize(
    ("get", "words"),
    [
        (lambda s: s[3], "no iteration 3; there are: 2, 10"),
        (lambda s: s[2].meshes["e"], 'there are: B, E, rho. Did you mean "E"'),
        (lambda s: s[2].meshes["E"]["z"], 'no component "z"; there are: x, y'),
        (lambda s: s[2].particles["ions"], "there are: electrons"),
        (lambda s: s[2].particles["electrons"].bound_electrons, "there are: charge, id"),
        (lambda s: s[2].particles["electrons"].absolute_position("z"), "there are: x, y"),
        (lambda s: s[2].attrs["t"], "there are: dt, time, timeUnitSI"),
    ],
)
def test_a_missing_key_lists_those_that_exist(series, get, words):
    with pytest.raises(KeyError, match=words) as caught:
        get(series)
    assert isinstance(caught.value, pmd.OpenPMDError)


def test_reprs(path):
    with pmd.open(samples.write(path)) as series:
        it = series[10]
        assert repr(series) == f"<Series {path} (openPMD 1.1.0 + ED-PIC) iterations: 10>"
        assert repr(it) == "<Iteration 10 t = 5e-15 s; meshes: B, E, rho; particles: electrons>"
        assert repr(it.meshes["E"]).startswith("<Mesh /data/10/meshes/E [x, y] (3, 4)")
        assert "E/y (3, 4) float64 constant 7.0 [1e+09 V/m]" in repr(it.meshes["E"]["y"])
        assert "8 particles: charge, id" in repr(it.particles["electrons"])


def test_reading_after_close_is_an_error(path):
    with pmd.open(samples.write(path)) as series:
        component = series[10].meshes["E"]["x"]
        data = component[...]
    assert_array_equal(data, FIELD)
    for read in (lambda: component[...], lambda: series[10]):
        with pytest.raises(pmd.StorageError, match="closed"):
            read()


def test_a_module_gives_its_own_classes_all_the_way_down(path):
    with ed_pic.open(samples.write(path, version="1.0.0")) as series:
        assert series[10].meshes.field_solver == "Yee"
        assert type(series[10].meshes.e) is ed_pic.Mesh
        assert type(series[10].particles["electrons"].momentum) is ed_pic.ParticleRecord
    with v1_1.open(path) as series:
        assert type(series[10].meshes["E"]) is v1_1.Mesh
    with pytest.raises(pmd.UnsupportedError, match=r"use openpmd_schema\.v1_0"):
        v2_0.open(path)


def test_strict_refuses_an_invalid_file(path):
    with edited(path) as file:
        put(file["data/10"], dt=None)
    with pytest.raises(pmd.ContentError, match=r"dt is missing.*\[iteration.dt.missing\]"):
        pmd.open(path, strict=True)


def test_reading_imports_neither_generator_nor_checks(path):
    script = (
        "import sys, openpmd_schema as pmd\n"
        "pmd.open(sys.argv[1])[10].meshes['E']['x'].si[...]\n"
        "print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, samples.write(path)]
    modules = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "openpmd_schema.v1_1.ed_pic" in modules
    unwanted = ("yaml", "jinja2", "jsonschema", "openpmd_gen", "adios2", "dask", "pandas", "tqdm")
    assert not [m for m in modules if m.split(".")[0] in unwanted or "validation" in m]
