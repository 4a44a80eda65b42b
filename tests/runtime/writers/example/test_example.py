"""`example` gives a series that conforms and makes sense, whatever the schemas."""

import numpy as np
import pytest

import openpmd_schema as pmd
from openpmd_schema.__main__ import main
from openpmd_schema._catalog import CATALOG
from runtime.writers.support import every_format

ALONE = [
    (v.number, name) for v in CATALOG.versions for name in ("", *(e.name for e in v.extensions))
]
MOST = "ED-PIC SpeciesType BeamPhysics LaserEnvelope Wavefront"


def example(path, extensions="", *options):
    named = [word for name in extensions.split() for word in ("--extension", name)]
    assert main(["example", str(path), *named, *options]) == 0
    return path


def assert_conforms(path, **options):
    assert pmd.validate(path, deep=True, strict=True, **options).findings == []


@pytest.mark.parametrize(("standard", "extension"), ALONE)
def test_each_version_and_extension(tmp_path, capsys, standard, extension):
    path = example(tmp_path / "a.h5", extension, "--standard", standard)
    advice = capsys.readouterr().out.partition("validate it with ")[2]
    assert main(["validate", str(path), "--deep", "--strict", *advice.split()]) == 0
    assert pmd.validate(path, deep=True).errors == []
    with pmd.open(path, extension=advice.split()[1::2]) as series:
        assert (series.standard, list(series)) == (standard, [0, 10, 20])
        assert not extension or extension in series.extensions


@every_format
@pytest.mark.parametrize(("stem", "extensions"), [("a", MOST), ("a%T", "ED-PIC")])
def test_each_format(tmp_path, suffix, stem, extensions):
    assert_conforms(example(tmp_path / f"{stem}.{suffix}", extensions))


@pytest.mark.parametrize(
    "extensions", ["ED-PIC Smilei", "BeamPhysics ParticleWeighting", "LaserEnvelope SpeciesType"]
)
def test_combinations(tmp_path, extensions):
    assert_conforms(example(tmp_path / "a%T.h5", extensions))


@pytest.mark.parametrize(("extension", "standard"), [("ED-PIC", "1.1.0"), ("Wavefront", "2.0.0")])
def test_the_default_version_can_declare_the_extension(tmp_path, extension, standard):
    with pmd.open(example(tmp_path / "a.h5", extension)) as series:
        assert (series.standard, series.extensions) == (standard, (extension,))


def test_the_physics_makes_sense(tmp_path):
    with pmd.v1_1.ed_pic.open(example(tmp_path / "a.h5", "ED-PIC")) as series:
        first, last = series[0], series[20]
        electric, magnetic = last.meshes.e["x"], last.meshes.b["y"]
        np.testing.assert_allclose(electric.si[...], 3e8 * magnetic.si[...])
        assert last.meshes["rho"].unit_dimension == (-3, 0, 1, 1, 0, 0, 0)
        electrons = last.particles["electrons"]
        for axis, grid in electric.coordinates().items():
            place = electrons.absolute_position(axis)
            assert grid[0] < place.min() < place.max() < grid[-1]
        moved = electrons.absolute_position("z") - first.particles["electrons"].absolute_position(
            "z"
        )
        speed = electrons.momentum["z"].single[...] / electrons.mass.single[...]
        assert moved.mean() == pytest.approx(speed.mean() * last.time_si, rel=0.05)
        assert electrons.charge.single[0] == -1.602176634e-19


def test_nothing_is_replaced_unasked(tmp_path, capsys):
    path = example(tmp_path / "a.json")
    before = path.read_bytes()
    assert main(["example", str(path), "--extension", "ED-PIC"]) == 2
    assert "exists already" in capsys.readouterr().err
    assert path.read_bytes() == before
    assert b"Esirkepov" not in before
    assert b"Yee" in example(path, "ED-PIC", "--overwrite").read_bytes()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("a.txt", "cannot tell the format"),
        ("a.h5 --extension EDPIC", 'Did you mean "ED-PIC"'),
        ("a.h5 --standard 3.0", "there is no version"),
        ("a.h5 --extension ED-PIC --extension ED-PIC-early", "cannot be combined"),
    ],
)
def test_wrong_arguments(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    assert main(["example", *words.split()]) == 2
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_the_bounds_of_a_component_are_those_of_its_data(tmp_path):
    with pmd.v2_0.beam_physics.open(example(tmp_path / "a.h5", "BeamPhysics")) as series:
        z = series[20].particles["electrons"]["position"]["z"]
        assert (z.min_value, z.max_value) == (z[...].min(), z[...].max())
