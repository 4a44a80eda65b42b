"""Other programs accept what we write, and read the same numbers."""

import subprocess
import sys

import numpy as np
import pytest

import openpmd_schema as pmd
from openpmd_schema.__main__ import main
from runtime.writers.support import (
    FIELD,
    MOMENTA,
    PLACES,
    add_step,
    every_format,
    steps_in,
    write_pic,
)

both_encodings = pytest.mark.parametrize("stem", ["all", "step%T"])


@both_encodings
def test_the_reference_validator_finds_nothing(tmp_path, stem):
    pytest.importorskip("openpmd_validator")
    write_pic(tmp_path / f"{stem}.h5")
    check = "from openpmd_validator.check_h5 import main; main()"
    file = tmp_path / f"{stem.replace('%T', '10')}.h5"
    done = subprocess.run(
        [sys.executable, "-c", check, "-i", file, "--EDPIC"], capture_output=True, text=True
    )
    assert "Result: 0 Errors and 0 Warnings" in done.stdout, done.stdout + done.stderr


@every_format
@both_encodings
def test_openpmd_api_reads_the_same(tmp_path, stem, suffix):
    api = pytest.importorskip("openpmd_api")
    path = write_pic(tmp_path / f"{stem}.{suffix}")
    assert pmd.validate(path, deep=True, strict=True).findings == []
    series = api.Series(str(path), api.Access.read_only)

    def load(component):
        data = component.load_chunk()
        series.flush()
        return data

    assert list(series.iterations) == [0, 10]
    step = series.iterations[10].open()
    field, electrons = step.meshes["E"], step.particles["electrons"]
    assert step.time == 10 * 1e-15
    assert (field.axis_labels, field.grid_spacing) == (["x", "z"], [1e-6, 2e-6])
    assert field.unit_dimension == [1, 1, -3, -1, 0, 0, 0]
    for axis in "xyz":
        np.testing.assert_array_equal(load(field[axis]), FIELD[axis], strict=True)
        np.testing.assert_array_equal(load(electrons["position"][axis]), PLACES[axis], strict=True)
        np.testing.assert_array_equal(load(electrons["momentum"][axis]), MOMENTA[axis], strict=True)
        assert load(electrons["positionOffset"][axis]).tolist() == [0] * 5
    assert electrons["momentum"]["x"].unit_SI == 1e-22
    assert load(electrons["charge"]).tolist() == [-1.602176634e-19] * 5
    np.testing.assert_array_equal(load(electrons["id"]), np.arange(5, dtype="u8"), strict=True)
    counts = electrons.particle_patches["numParticles"][api.Record_Component.SCALAR].load()
    series.flush()
    assert counts.tolist() == [5]
    series.close()


@every_format
def test_openpmd_api_reads_an_empty_species(tmp_path, suffix):
    api = pytest.importorskip("openpmd_api")
    with pmd.v1_1.create(tmp_path / f"a.{suffix}") as out, out.add_iteration(0, time=0, dt=1) as it:
        it.particles().add("none").add_position({"x": np.zeros(0, "f4")})
    series = api.Series(str(tmp_path / f"a.{suffix}"), api.Access.read_only)
    x = series.iterations[0].particles["none"]["position"]["x"]
    assert (x.shape, x.dtype) == ([0], np.dtype("f4"))
    series.close()


def test_openpmd_viewer_reads_the_same(tmp_path):
    viewer = pytest.importorskip("openpmd_viewer")
    write_pic(tmp_path / "step%06T.h5")
    series = viewer.OpenPMDTimeSeries(str(tmp_path), backend="h5py")
    assert series.iterations.tolist() == [0, 10]
    values, grid = series.get_field("E", "y", iteration=10)
    np.testing.assert_array_equal(values, FIELD["y"])
    np.testing.assert_allclose(grid.z, np.arange(4) * 2e-6)
    z, weights, ids = series.get_particle(["z", "w", "id"], "electrons", iteration=10)
    np.testing.assert_array_equal(z, PLACES["z"])
    assert (weights.tolist(), ids.tolist()) == ([1, 2, 3, 4, 5], [0, 1, 2, 3, 4])


def test_beamphysics_reads_a_beam(tmp_path):
    beamphysics = pytest.importorskip("beamphysics")
    electron_volt = 1.602176634e-19 / 299792458
    with (
        pmd.v2_0.beam_physics.create(tmp_path / "beam.h5") as series,
        series.add_iteration(1, time=0, dt=0) as it,
    ):
        beam = it.particles().add(
            "bunch", species_type="electron", total_charge=1e-11, charge_unit_si=1
        )
        beam.add_position(PLACES)
        beam.add_momentum(MOMENTA, unit_si=electron_volt)
        beam.add_time(1e-12)
        beam.add_particle_status(1)
        beam.add_weight(np.full(5, 2e-12), unit_dimension=(0, 0, 1, 1, 0, 0, 0))
    group = beamphysics.ParticleGroup(str(tmp_path / "beam.h5"))
    assert (group.species, group.n_particle, group.t.tolist()) == ("electron", 5, [1e-12] * 5)
    np.testing.assert_array_equal(group.y, PLACES["y"])
    np.testing.assert_allclose(group.pz, MOMENTA["z"], rtol=1e-6)
    assert group.charge == pytest.approx(1e-11, abs=0)


def test_beamphysics_reads_a_field_map(tmp_path):
    beamphysics = pytest.importorskip("beamphysics")
    values = np.arange(12).reshape(3, 1, 4) * (1 + 2j)
    with (
        pmd.v2_0.beam_physics.create(tmp_path / "map.h5") as series,
        series.add_external_field(
            1,
            ele_anchor_pt="beginning",
            grid_geometry="cylindrical",
            grid_spacing=[0.001, 0, 0.002],
            grid_lower_bound=[0, 0, 0],
            grid_origin_offset=[0, 0, 0],
            harmonic=1,
            fundamental_frequency=1.3e9,
        ) as cavity,
    ):
        cavity.add_electric_field({"r": values, "z": 2 * values})
    assert pmd.validate(tmp_path / "map.h5", deep=True).ok
    mesh = beamphysics.FieldMesh(str(tmp_path / "map.h5"))
    assert (mesh.shape, mesh.frequency, mesh.dz) == ((3, 1, 4), 1.3e9, 0.002)
    np.testing.assert_array_equal(mesh.Ez, 2 * values)


@pytest.mark.parametrize("suffix", ["h5", "json"])
def test_we_append_to_what_openpmd_api_wrote(tmp_path, suffix):
    api = pytest.importorskip("openpmd_api")
    path = tmp_path / f"a.{suffix}"
    theirs = api.Series(str(path), api.Access.create)
    theirs.iterations[0].meshes["rho"].reset_dataset(api.Dataset(np.dtype("f8"), [2]))
    theirs.iterations[0].meshes["rho"].store_chunk(np.zeros(2))
    theirs.close()
    with pmd.v1_1.create(path, append=True) as series:
        with (
            pytest.raises(pmd.UsageError, match="has no particlesPath"),
            series.add_iteration(1, time=0, dt=1) as it,
        ):
            it.particles().add("e").add_position(PLACES)
        add_step(series, 1)
    assert steps_in(path) == [0, 1]
    assert list(api.Series(str(path), api.Access.read_only).iterations) == [0, 1]


def test_beamphysics_reads_the_example(tmp_path):
    beamphysics = pytest.importorskip("beamphysics")
    assert main(["example", str(tmp_path / "beam%T.h5"), "--extension", "BeamPhysics"]) == 0
    group = beamphysics.ParticleGroup(str(tmp_path / "beam10.h5"))
    assert (group.n_alive, group.species) == (100, "electron")
    assert group.avg("beta") == pytest.approx(0.04, rel=0.05)


@pytest.mark.parametrize("suffix", ["json", "toml"])
def test_a_record_may_be_called_data_in_text(tmp_path, suffix):
    file = tmp_path / f"a.{suffix}"
    with pmd.v1_1.create(file) as series, series.add_iteration(0, time=0, dt=1) as it:
        species = it.particles().add("e")
        species.add_position({"x": np.ones(2)})
        species.add("data", np.arange(2.0), unit_dimension=[0] * 7)
    assert pmd.open(file)[0].particles["e"]["data"][...].tolist() == [0, 1]
    io = pytest.importorskip("openpmd_api")
    peer = io.Series(str(file), io.Access.read_only)
    values = peer.iterations[0].particles["e"]["data"].load_chunk()
    peer.flush()
    assert values.tolist() == [0, 1]
