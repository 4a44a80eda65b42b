"""Other programs read what `convert` writes, and real files survive it."""

import csv
import re

import h5py
import numpy as np
import pytest
from openpmd_validator.check_h5 import check_file

import openpmd_schema as pmd
import samples
from runtime.convert.support import ELECTRONS, SUFFIXES, E, assert_same_physics, every_format, rules
from samples import edited, put

api = pytest.importorskip("openpmd_api")


def read_by_api(path):
    """Every component that openPMD-api finds."""
    series, found = api.Series(str(path), api.Access.read_only), {}
    for number, iteration in series.snapshots().items():
        records = {(name,): mesh for name, mesh in iteration.open().meshes.items()}
        for kind, species in iteration.particles.items():
            records |= {(kind, name): record for name, record in species.items()}
        for key, record in records.items():
            for axis, part in record.items():
                found[number, *key, "" if record.scalar else axis] = part.load_chunk()
        series.flush()
    series.close()
    return found


def assert_api_agrees(source, out):
    ours = {k[:-1]: v for k, v in assert_same_physics(source, out).items() if k[-1] == "stored"}
    np.testing.assert_equal(read_by_api(out), ours)
    return ours


@every_format
@pytest.mark.parametrize("name", ["a", "a%T"])
def test_openpmd_api_reads_a_mended_series(tmp_path, source, name, suffix):
    with edited(source, numbers=(10, 20)) as file:
        put(file[f"{ELECTRONS}/mass"], shape=np.array([1], "u8"))
        put(file[f"{ELECTRONS}/charge"], value=[-1.0])
        file[E].attrs["mine"] = "text of any length"
    assert (10, "electrons", "mass", "") not in read_by_api(source)
    assert pmd.convert(source, out := tmp_path / f"{name}.{suffix}").ok
    assert len(assert_api_agrees(source, out)) == 30


@pytest.mark.parametrize("suffix", ["bp4", "bp5"])
@pytest.mark.parametrize("encoding", ["groupBased", "variableBased"])
@pytest.mark.parametrize("version", ["1.1.0", "2.0.0"])
def test_openpmd_api_reads_its_own_steps_again(tmp_path, version, encoding, suffix):
    series = api.Series(str(source := tmp_path / "in.bp"), api.Access.create)
    series.openPMD, series.iteration_encoding = version, api.Iteration_Encoding.variable_based
    for number in 3, 7:
        step = series.write_iterations()[number]
        step.meshes["a"].reset_dataset(api.Dataset(np.dtype("f8"), [number]))
        step.meshes["a"].store_chunk(np.arange(float(number)))
        step.close()
    series.close()
    pmd.convert(source, out := tmp_path / f"out.{suffix}", encoding=encoding)
    assert list(assert_api_agrees(source, out)) == [(3, "a", ""), (7, "a", "")]


@pytest.mark.parametrize("name", ["a.h5", "a%T.h5"])
def test_the_reference_validator_accepts_a_mended_series(tmp_path, source, name):
    with edited(source, "1.0.0", numbers=(10, 20)) as file:
        file[E].attrs["geometry"] = "cartesian"
        put(file[f"{E}/x"], unitSI=[1e9])
    assert check_file(str(source), force_extension_pic=True)[0] > 0
    pmd.convert(source, tmp_path / "between.bp4")
    for file in pmd.convert(tmp_path / "between.bp4", tmp_path / name, standard="1.1").files:
        assert check_file(file, force_extension_pic=True)[0] == 0


@pytest.mark.parametrize("name", ["data%T.h5", "all.h5", "all.bp"])
def test_openpmd_api_gets_the_particles_of_fbpic(tmp_path, corpus, name):
    source = corpus / "fbpic/thetaMode"
    assert not any("electrons" in key for key in read_by_api(source / "hdf5/data%T.h5"))
    result = pmd.convert(source, tmp_path / name)
    assert rules(result) == {"species.mass.unitDimension.value"}
    with h5py.File(source / "hdf5/data00000004.h5") as file:
        x = file["data/4/particles/electrons/position/x"][()]
    found = assert_api_agrees(source, tmp_path / name)
    assert found[4, "electrons", "position", "x"].tolist() == x.tolist() != []


@pytest.mark.parametrize(
    "name",
    ["beamphysics/particlegroup.h5", "distgen/distgen_particles.h5", "bmad/bmad_particles.h5"],
)
def test_beamphysics_reads_its_beams_again(corpus, out, name):
    beamphysics = pytest.importorskip("pmd_beamphysics")
    pmd.convert(corpus / name, out)
    assert beamphysics.ParticleGroup(str(out)) == beamphysics.ParticleGroup(str(corpus / name))


REFUSALS = "cannot hold|is a template|not an openPMD file|unknown major version"


def test_real_files_keep_their_values_or_are_refused(tmp_path, corpus, cases):
    """Each file goes to one format in turn, and every other one is upgraded."""
    with open(corpus / "MANIFEST.tsv", encoding="utf-8") as stream:
        names = [row["path"] for row in csv.DictReader(stream, delimiter="\t")]
    files = [corpus / n for n in names if "sim_0000" not in n] + sorted(cases.glob("*.h5"))
    converted = 0
    for index, file in enumerate(files):
        out = tmp_path / f"{index}.{SUFFIXES[index % len(SUFFIXES)]}"
        try:
            pmd.convert(file, out, standard="2.0" if index % 2 else None)
        except pmd.OpenPMDError as error:
            assert re.search(REFUSALS, str(error))
            assert not out.exists()
        else:
            converted += bool(assert_same_physics(file, out))
    assert converted > len(files) * 0.7


def test_a_series_of_samples_is_read_by_the_viewer(tmp_path):
    viewer = pytest.importorskip("openpmd_viewer")
    pmd.convert(samples.write_series(tmp_path / "diags"), tmp_path / "all.json")
    pmd.convert(tmp_path / "all.json", tmp_path / "back/data%T.h5")
    series = viewer.OpenPMDTimeSeries(str(tmp_path / "back"), backend="h5py")
    assert series.get_field("rho", iteration=100)[0].tolist() == (2 * samples.FIELD).tolist()
