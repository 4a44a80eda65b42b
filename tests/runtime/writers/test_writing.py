"""What the writers fill in, cast and refuse."""

import subprocess
import sys
import tracemalloc

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
from openpmd_schema import v1_1, v2_0
from openpmd_schema.v2_0.writers import ed_pic, laser_envelope, species_type
from runtime.writers.support import (
    FIELD,
    GRID,
    LENGTH,
    NUMBER,
    PLACES,
    PUSHER,
    SOLVER,
    add_mesh,
    add_patch,
    add_step,
    every_format,
    findings,
    steps_in,
    write_pic,
)

pytestmark = pytest.mark.filterwarnings("error::openpmd_schema.OpenPMDWarning")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.h5"


@pytest.fixture
def it(path):
    """An iteration that the test may spoil."""
    series = v1_1.create(path)
    iteration = series.add_iteration(0, time=0, dt=1)
    yield iteration
    series.__exit__(RuntimeError, None, None)


def test_the_types_of_the_standard_and_its_fixed_values(path):
    with h5py.File(write_pic(path)) as file:
        electrons, field = file["data/10/particles/electrons"], file["data/10/meshes/E"]
        assert (file.attrs["openPMD"], file.attrs["iterationEncoding"]) == (b"1.1.0", b"groupBased")
        for found, expected in [
            (file.attrs["openPMDextension"], np.uint32(1)),
            (field.attrs["unitDimension"], np.array([1.0, 1, -3, -1, 0, 0, 0])),
            (field.attrs["gridGlobalOffset"], np.zeros(2)),
            (electrons.attrs["particleShape"], np.float64(1)),
            (electrons["charge"].attrs["weightingPower"], np.float64(1)),
            (electrons["charge"].attrs["macroWeighted"], np.uint32(0)),
            (electrons["charge"].attrs["shape"], np.array([5], "u8")),
            (electrons["id"][...], np.arange(5, dtype="u8")),
        ]:
            np.testing.assert_array_equal(found, expected, strict=True)


def test_a_violation_raises_with_the_message_of_the_validator(path):
    with v1_1.create(path) as series:
        add_step(series, 0)
        with (
            pytest.raises(pmd.ValidationError) as raised,
            series.add_iteration(1, time=0, dt=1) as it,
        ):
            add_mesh(it, geometry="Cartesian")
        add_step(series, 1)
    assert steps_in(path) == [0, 1]
    with h5py.File(path, "r+") as file:
        file["data/1/meshes/rho"].attrs["geometry"] = np.bytes_("Cartesian")
    assert raised.value.findings == pmd.validate(path).errors
    assert 'Did you mean "cartesian"?' in str(raised.value)


def species(it):
    found = it.particles().add("e")
    found.add_position(PLACES)
    return found


@every_format
@pytest.mark.parametrize(
    ("spoil", "rule"),
    [
        (lambda it: add_patch(species(it), count=4), "particlePatches.cover"),
        (lambda it: add_patch(species(it), size=1e-6), "particlePatches.contain"),
        (lambda it: species(it).add_id([1, 2]), "species.length"),
        (lambda it: it.particles().add("e"), "species.position.missing"),
        (lambda it: add_mesh(it, np.zeros(3)), "meshComponent.rank"),
        (lambda it: add_mesh(it, name="a b"), "record.name"),
    ],
)
def test_an_invalid_iteration_leaves_no_file(tmp_path, suffix, spoil, rule):
    with (
        pytest.raises(pmd.ValidationError) as raised,
        v1_1.create(tmp_path / f"a.{suffix}") as series,
        series.add_iteration(0, time=0, dt=1) as it,
    ):
        spoil(it)
    assert raised.value.findings[0].rule == rule
    assert list(tmp_path.iterdir()) == []


def test_listed_values_of_data_are_checked(path):
    with (
        pytest.raises(pmd.ValidationError, match="The data holds 2"),
        v2_0.beam_physics.create(path) as series,
        series.add_iteration(0, time=0, dt=1) as it,
    ):
        beam = it.particles().add("beam", species_type="proton")
        beam.add_position(PLACES)
        beam.add_location_in_element([0, 1, 2, 1, 0])


def test_a_file_that_cannot_declare_its_extension_is_valid_without_it(path):
    with v1_1.beam_physics.create(path) as series, series.add_iteration(0, time=0, dt=1) as it:
        beam = it.particles().add("beam", species_type="proton")
        beam.add_position(PLACES)
        beam.add_id(np.arange(5, dtype="i4"))
    assert pmd.validate(path).errors == findings(path, extension="BeamPhysics") == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda it: add_mesh(it, grid_spacing=[2**53 + 1, 1]), "gridSpacing: the value .* change"),
        (lambda it: add_mesh(it, unit_si=1j), "unitSI: the value 1j would change"),
        (lambda it: add_mesh(it, grid_spaceing=[1, 1]), 'Did you mean "grid_spacing"'),
        (lambda it: add_mesh(it, colour="red"), "attrs="),
        (lambda it: add_mesh(it, geometry=None), "keywords are missing: geometry"),
        (lambda it: add_mesh(it, attrs={"geometry": "other"}), "given twice"),
        (lambda it: add_mesh(it, attrs={"odd": {1: 2}}), "odd: cannot store"),
        (lambda it: add_mesh(it, FIELD, unit_si={"w": 1}), "'w', which is not a component"),
        (lambda it: add_mesh(it, ["a", "b"]), "give numbers"),
        (lambda it: add_mesh(it, [[1, 2], [3]]), "rows differ"),
        (lambda it: add_mesh(it, np.ma.masked_equal([[1, 2]], 1)), "masked"),
        (lambda it: add_mesh(it, pmd.Blank((-1, 2))), "negative"),
        (lambda it: add_mesh(it, pmd.Constant([1, 2], (2, 2))), "one number"),
        (lambda it: add_mesh(it, name="a/b"), "no name"),
        (lambda it: add_mesh(it, layout="gzip"), "give a Layout"),
    ],
)
def test_a_refused_call_changes_nothing(path, call, message):
    with v1_1.create(path) as series, series.add_iteration(0, time=0, dt=1) as it:
        with pytest.raises(pmd.UsageError, match=message):
            call(it)
        add_mesh(it, np.zeros((2, 2)))
    assert steps_in(path) == [0]


def test_an_omitted_keyword_is_a_type_error(path):
    with pytest.raises(TypeError, match="missing: dt"), v1_1.create(path) as series:
        series.add_iteration(0, time=0)


@pytest.mark.parametrize("ids", [[1, -1, 2, 3, 4], [1, 2.5, 3, 4, 5]])
def test_lossy_data_spoils_the_iteration_even_if_caught(it, ids):
    with pytest.raises(pmd.OpenPMDError, match="would change if stored as uint64"):
        species(it).add_id(ids)
    with pytest.raises(pmd.UsageError, match="none of this is kept"):
        it.close()


def test_warnings_come_once_and_strict_refuses(tmp_path):
    with (
        pytest.warns(pmd.OpenPMDWarning, match="not all ASCII") as caught,
        v1_1.create(tmp_path / "a%T.h5", author="Zoë") as series,
    ):
        add_step(series, 0), add_step(series, 1)
    assert len(caught) == 1
    with h5py.File(tmp_path / "a1.h5") as file:
        assert file.attrs["author"] == "Zoë".encode()
    with (
        pytest.raises(pmd.ValidationError, match="author is missing"),
        v1_1.create(tmp_path / "b.h5", strict=True) as series,
    ):
        add_step(series, 0)


@every_format
def test_constants_own_entries_and_empty_species(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    with v1_1.create(path, attrs={"run": 7}) as series, series.add_iteration(3, time=0, dt=1) as it:
        data = {"x": FIELD["x"] * 1j, "y": 0j, "z": pmd.Constant(2.5, (3, 5))}
        mesh = add_mesh(it, data, position={"x": [0.5, 0], "y": [0, 0], "z": [0, 0.5]})
        mesh["x"].attrs["peak"] = np.float32(11)
        it.attrs.update({"note": "late", "counts": [1, 2]})
        species(it).add("radius", 3, unit_dimension=LENGTH, unit_si=1e-9)
        nobody = it.particles().add("nobody")
        nobody.add_position({"x": []})
        nobody.add("flag", 1, unit_dimension=NUMBER)
    assert findings(path) == []
    with pmd.open(path) as series:
        it = series[3]
        mesh = it.meshes["rho"]
        assert (series.attrs["run"], it.attrs["note"], mesh["x"].attrs["peak"]) == (7, "late", 11)
        np.testing.assert_array_equal(mesh["x"][...], data["x"])
        assert [(c.is_constant, c.shape) for c in mesh.values()] == [
            (False, (3, 4)),
            (True, (3, 4)),
            (True, (3, 5)),
        ]
        assert mesh["z"].position == (0, 0.5)
        assert it.particles["e"]["radius"].si[...].tolist() == [3 * 1e-9] * 5
        assert it.particles["nobody"]["flag"].shape == (0,)


def test_a_constant_needs_a_shape_from_somewhere(it):
    add_mesh(it, 1.0)
    with pytest.raises(pmd.UsageError, match=r"give Constant\(value, shape\)"):
        it.close()


def test_several_extensions(path):
    others = ["ED-PIC", "SpeciesType", "LaserEnvelope"]
    with (
        v2_0.create(path, extension=others) as series,
        series.add_iteration(0, time=0, dt=1) as it,
    ):
        solver = {key: value for key, value in SOLVER.items() if key != "particle_boundary"}
        meshes = it.meshes().view(ed_pic.MeshesWriter, **solver)
        laser = meshes.view(laser_envelope.MeshesWriter).add_envelope(
            "laser",
            FIELD["x"].astype("f4"),
            envelope_field="electric_field",
            angular_frequency=2.35e15,
            polarization=[1, 0],
            **GRID,
        )
        laser.view(ed_pic.MeshWriter, field_smoothing="none")
        ions = it.particles().add("ions", particle_boundary=["periodic"] * 4, **PUSHER)
        ions.view(species_type.SpeciesWriter, species_type="proton").add_position(PLACES)
        with pytest.raises(pmd.UsageError, match="this is a Species, not a Mesh"):
            ions.view(ed_pic.MeshWriter, field_smoothing="none")
    assert findings(path) == []
    with v2_0.laser_envelope.open(path) as series:
        laser = series[0].meshes.envelopes["laser"]
        assert (laser.dtype, laser.unit_dimension) == ("c8", (1, 1, -3, -1, 0, 0, 0))
        assert set(series.openpmd_extension.split(";")) == {*others, "ParticleWeighting"}


def test_a_view_needs_its_extension(it):
    with pytest.raises(pmd.UsageError, match="not given to create"):
        species(it).view(species_type.SpeciesWriter, species_type="proton")


@every_format
def test_slice_by_slice(tmp_path, suffix):
    path, expected = tmp_path / f"a.{suffix}", np.zeros((4, 3), "f4")
    with v1_1.create(path) as series, series.add_iteration(0, time=0, dt=1) as it:
        mesh = add_mesh(it, {"x": pmd.Blank((4, 3), "f4")})
        for index, values in [(np.s_[2:], [1, 2, 3]), (np.s_[..., -1], 0.5), (np.s_[:2, :2], 7)]:
            mesh["x"][index] = expected[index] = values
        for index, values, message in [
            (np.s_[::2], 0, "step"),
            (4, 0, "outside"),
            ([0, 1], 0, "made of integers"),
            (0, [1, 2], "do not fit"),
            (0, 0.1, "would change"),
        ]:
            with pytest.raises(pmd.OpenPMDError, match=message):
                mesh["x"][index] = values
    with pmd.open(path) as series:
        np.testing.assert_array_equal(series[0].meshes["rho"]["x"][...], expected, strict=True)


def test_a_hole_is_refused(it):
    add_mesh(it, pmd.Blank((4, 3)))[:3] = 1
    with pytest.raises(pmd.StorageError, match=r"\[3:4, 0:3\] were never written"):
        it.close()


def test_arrays_of_other_libraries_are_copied(tmp_path):
    dask, pandas = pytest.importorskip("dask.array"), pytest.importorskip("pandas")
    source = write_pic(tmp_path / "source.h5")
    with (
        pmd.open(source) as old,
        v1_1.create(tmp_path / "a.h5") as series,
        series.add_iteration(0, time=0, dt=1) as it,
    ):
        add_mesh(it, old[0].meshes["E"])
        add_mesh(it, old[0].particles["electrons"]["weighting"], "line", **LINE)
        add_mesh(it, dask.from_array(FIELD["y"], chunks=2), "lazy")
        it.particles().add("e").add_position(dict(pandas.DataFrame(PLACES, index=[9, 8, 7, 6, 5])))
    with pmd.open(tmp_path / "a.h5") as series:
        meshes = series[0].meshes
        np.testing.assert_array_equal(meshes["rho"]["z"][...], FIELD["z"])
        np.testing.assert_array_equal(meshes["lazy"][...], FIELD["y"])
        assert meshes["line"][...].tolist() == [1, 2, 3, 4, 5]
        np.testing.assert_array_equal(series[0].particles["e"].absolute_position("y"), PLACES["y"])


LINE = {"axis_labels": ["z"], "grid_spacing": [1], "grid_global_offset": [0], "position": [0]}


def test_a_large_array_is_not_copied(it):
    data = np.zeros((2000, 2000))
    tracemalloc.start()
    add_mesh(it, data)
    it.close()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < data.nbytes / 8


def test_chunks_and_compression(path):
    with (
        v1_1.create(path, layout=pmd.Layout(chunks=(2, 2), compression="gzip")) as series,
        series.add_iteration(0, time=0, dt=1) as it,
    ):
        species(it)
        add_mesh(it)
        add_mesh(it, name="own", layout=pmd.Layout(chunks=(1, 2), compression="lzf"))
    with h5py.File(path) as file:
        meshes = file["data/0/meshes"]
        assert (meshes["rho"].compression, meshes["rho"].chunks) == ("gzip", (2, 2))
        assert file["data/0/particles/e/position/x"].compression == "gzip"
        assert (meshes["own"].compression, meshes["own"].chunks) == ("lzf", (1, 2))


def test_reading_does_not_import_the_writers(path):
    program = (
        "import sys, openpmd_schema as pmd; pmd.v1_1.ed_pic.open(sys.argv[1])[0].time;"
        "print(pmd.validate(sys.argv[1]).ok, [m for m in sys.modules if '.writers' in m])"
    )
    command = [sys.executable, "-c", program, write_pic(path)]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "True []\n"
