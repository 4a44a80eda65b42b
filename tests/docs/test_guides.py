"""What the guides of the reference show is what the writers write and the readers read."""

import re
import warnings
from contextlib import chdir

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
from docs import trees

PAGES = ("base-h5py.md", "particle_weighting.md", "beam_physics-field-maps.md")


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
