"""What the guides of the reference show is what the writers write and the readers read."""

import re
import warnings
from contextlib import chdir

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
from docs import trees

PAGES = (
    "base-h5py.md",
    "particle_weighting.md",
    "beam_physics-beams.md",
    "beam_physics-field-maps.md",
)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return trees.write_examples(tmp_path_factory.mktemp("examples"))


@pytest.fixture(scope="module", params=trees.ALL)
def recipes(request, checkout, tmp_path_factory):
    """The names that the h5py programs of one version define, after they have run."""
    folder = tmp_path_factory.mktemp("recipes")
    docs = checkout / "generated/docs" / f"v{request.param.replace('.', '_')}"
    names = {"version": request.param, "first": folder / "first.h5"}
    with chdir(folder):
        for page in PAGES:
            for block in re.findall(r"(?ms)^```python\n(.*?)^```$", (docs / page).read_text()):
                exec(block, names)
    return names


def test_the_stored_trees_are_what_the_writers_write(files):
    assert trees.stored() == trees.trees(files), "run: make trees"


def test_the_file_that_bare_h5py_writes_has_no_finding(recipes):
    assert not pmd.validate(recipes["first"], deep=True, strict=True).findings
    with pmd.open(recipes["first"]) as series:
        assert series.openpmd == f"{recipes['version']}.0"
        assert series[100].particles["electrons"]["charge"].si[0] == -1.602176634e-19


def test_the_recipes_place_every_mesh_as_the_reader_does(recipes, files):
    compared = 0
    for path in (path for (_, version), path in files.items() if version == recipes["version"]):
        with pmd.open(path) as series, h5py.File(path) as file:
            for mesh in (mesh for it in series.values() for mesh in it.meshes.values()):
                for part in [mesh.component] if mesh.is_scalar else mesh.values():
                    found = recipes["coordinates"](file[mesh.path], file[part.path])
                    assert list(found) == list(part.coordinates())
                    for label, expected in part.coordinates().items():
                        np.testing.assert_allclose(found[label], expected)
                    np.testing.assert_allclose(recipes["si"](file[part.path]), part.si[...])
                    compared += 1
    assert compared >= 6


@pytest.mark.parametrize(("sign", "expected"), [("+", 12e3), ("-", -8e3)])
def test_the_sum_over_modes(recipes, files, tmp_path, sign, expected):
    path = tmp_path / "modes.h5"
    path.write_bytes(files["modes", recipes["version"]].read_bytes())
    with h5py.File(path, "r+") as file:
        rho = file["data/100/meshes/rho"]
        recipes["put"](rho, geometryParameters=f"m=2;imag={sign}")
        assert recipes["at_angle"](rho, rho, np.pi / 2)[0, 1] == pytest.approx(expected)
        found = recipes["at_angle"](rho, rho, 0.3)
    with pmd.open(path) as series:
        np.testing.assert_allclose(found, series[100].meshes["rho"].at_angle(0.3))


@pytest.mark.parametrize("recipes", ["1.0", "1.1"], indirect=True)
@pytest.mark.parametrize(
    ("order", "axes", "constant"),
    [("C", (0, 1, 2), [5, 4, 6]), ("F", (0, 2, 1), [4, 6, 5]), ("F", (2, 1, 0), [5, 4, 6])],
)
def test_each_layout_of_the_modes(recipes, files, tmp_path, order, axes, constant):
    path, modes = tmp_path / "modes.h5", np.arange(120.0).reshape(5, 4, 6)
    path.write_bytes(files["modes", recipes["version"]].read_bytes())
    on_r_z = (modes[0] - modes[2] - modes[3]) * 1e3  # At 90 degrees, with imag=-.
    with h5py.File(path, "r+") as file:
        meshes = file["data/100/meshes"]
        attrs = {**meshes["rho"].attrs, "dataOrder": order, "geometryParameters": "m=3; imag=-"}
        mesh = meshes.create_dataset("n", data=modes.transpose(axes))
        recipes["put"](mesh, **attrs)
        flat = recipes["constant"](meshes, "flat", 1.0, constant, **attrs)
        assert recipes["si"](flat).shape == mesh.shape
        found, grid = recipes["at_angle"](mesh, mesh, np.pi / 2), recipes["coordinates"](mesh, mesh)
    np.testing.assert_allclose(found, on_r_z if order == "C" else on_r_z.T)
    np.testing.assert_allclose(grid["r"], [1e-6, 3e-6, 5e-6, 7e-6])
    with pmd.open(path, strict=True) as series:
        meshes = series[100].meshes
        np.testing.assert_allclose(found, meshes["n"].at_angle(np.pi / 2))
        assert list(grid) == list(meshes["n"].coordinates())
        assert meshes["flat"].shape == meshes["n"].shape


def test_the_sums_of_a_beam(recipes, files):
    with h5py.File(files["beam", "2.0"]) as file:
        bunch, absolute = file["data/100/particles/bunch"], recipes["absolute"]
        in_ev = absolute(bunch, "momentum", "z") * 299792458 / 1.602176634e-19
        np.testing.assert_allclose(in_ev, [4_999_700, 5_000_500])
        np.testing.assert_allclose(absolute(bunch, "time"), [-1e-12, 1e-12])
        with pytest.raises(KeyError):
            absolute(bunch, "totalMomentum")


def test_a_constant_of_a_fortran_mesh(recipes, files, tmp_path):
    path = tmp_path / "constant.h5"
    path.write_bytes(files["fortran", "1.1"].read_bytes())
    with h5py.File(path, "r+") as file:
        meshes = file["data/100/meshes"]
        made = recipes["constant"](meshes, "flat", 2.0, [3, 2], **meshes["rho"].attrs)
        assert recipes["si"](made).shape == meshes["rho"].shape
    with warnings.catch_warnings(action="error"), pmd.open(path, strict=True) as series:
        assert series[100].meshes["flat"].shape == (2, 3)


def test_the_charge_of_a_macroparticle(recipes, files):
    path = files["weighted", "2.0"]
    with pmd.open(path) as series, h5py.File(path) as file:
        species = file["data/100/particles/electrons"]
        found = recipes["macro"](species, species["charge"], species["charge"])
        np.testing.assert_allclose(found, series[100].particles["electrons"]["charge"].macro[...])
        np.testing.assert_allclose(found[1], -3.204e-17, rtol=1e-3)


def test_the_value_and_the_place_in_a_field_map(recipes, files):
    path = files["field-map", "2.0"]
    with pmd.open(path) as series, h5py.File(path) as file:
        group, cavity = file["ExternalFieldMesh/1"], series.external_fields[1]
        found = recipes["field"](group, group["electricField/z"])
        np.testing.assert_allclose(found, cavity.field("electricField", "z").real)
        assert found[1, 0, 2] == pytest.approx(2e6)
        assert cavity.coordinates()["z"][2] == pytest.approx(0.052)
        grid = recipes["map_coordinates"](group)
        assert list(grid) == list(cavity.coordinates())
        for label, expected in cavity.coordinates().items():
            np.testing.assert_allclose(grid[label], expected)


@pytest.mark.parametrize("mark", ["axisLabels", "gridDataOrder"])
def test_a_travelling_wave_with_a_phase_in_a_reversed_map(recipes, files, tmp_path, mark):
    path, kz = tmp_path / "map.h5", np.arange(6.0).reshape(2, 1, 3)
    path.write_bytes(files["field-map", "2.0"].read_bytes())
    with h5py.File(path, "r+") as file:
        group, put = file["ExternalFieldMesh/1"], recipes["put"]
        wave = group.create_dataset("electricField/r", data=np.exp(1j * kz).T)
        put(wave, unitSI=3)
        put(group, RFphase=0.7 / (2 * np.pi), fieldScale=1)
        if mark == "axisLabels":
            del group["electricField/z"]
            put(group, axisLabels=["z", "theta", "r"])
        else:
            put(wave, gridDataOrder="F")
        found = recipes["field"](group, wave, 1e-10)
    np.testing.assert_allclose(found, 3 * np.cos(2 * np.pi * 0.13 + 0.7 - kz))
    with pmd.open(path, strict=True) as series:
        amplitude = series.external_fields[1].field("electricField", "r")  # As it is stored.
        np.testing.assert_allclose(found.T, (amplitude * np.exp(-2j * np.pi * 0.13)).real)


def bare(recipes, path, extensions):
    """A file with only the root attributes that the guides call for."""
    file = h5py.File(path, "w")
    with h5py.File(recipes["first"]) as first:
        file.attrs.update({k: v for k, v in first.attrs.items() if k[-5:] != "sPath"})
    recipes["put"](file, openPMDextension=extensions)
    return file


@pytest.mark.parametrize("recipes", ["2.0"], indirect=True)
@pytest.mark.parametrize("group", ["particles/bunch", "particles"])
def test_a_beam_needs_no_more_than_its_page_says(recipes, tmp_path, group):
    put = recipes["put"]
    with bare(recipes, tmp_path / "a.h5", "BeamPhysics;SpeciesType") as file:
        put(file, particlesPath="particles/")
        bunch = file.create_group(f"data/0/{group}")
        put(file["data/0"], time=0, dt=0, timeUnitSI=1)
        put(bunch, speciesType="electron", numParticles=np.int64(2))
        for axis in "xyz":
            put(bunch.create_dataset(f"position/{axis}", data=[1.0, 2.0]), unitSI=1e-3)
        put(bunch["position"], unitDimension=recipes["LENGTH"], timeOffset=0)
        found = recipes["absolute_position"](bunch, "x")
    report = pmd.validate(tmp_path / "a.h5", deep=True)
    assert [finding.rule for finding in report.findings] == ["species.particlePatches.missing"]
    assert list(found) == [1e-3, 2e-3]


@pytest.mark.parametrize("recipes", ["2.0"], indirect=True)
def test_a_field_map_needs_no_more_than_its_page_says(recipes, tmp_path):
    put = recipes["put"]
    with bare(recipes, tmp_path / "a.h5", "BeamPhysics;SpeciesType") as file:
        put(file, externalFieldPath="/ExternalFieldMesh/")
        magnet = file.create_group("ExternalFieldMesh")
        put(magnet, eleAnchorPt="center", gridGeometry="rectangular", harmonic=np.int64(0))
        put(magnet, gridSize=np.array([1, 2, 3]), gridLowerBound=np.array([0, 0, 0]))
        put(magnet, gridSpacing=[1, 1, 1], gridOriginOffset=[0, 0, 0])
        put(magnet.create_dataset("magneticField/y", data=np.ones((1, 2, 3))), unitSI=1e-3)
        recipes["constant"](magnet, "magneticField/z", 0.5, [1, 2, 3], unitSI=1)
        assert recipes["field"](magnet, magnet["magneticField/z"])[0, 1, 2] == 0.5
    assert not pmd.validate(tmp_path / "a.h5", deep=True).findings
