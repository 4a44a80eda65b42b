"""Tiny runs of WarpX and HiPACE++, with the output options that their manuals offer.

`make simulations` installs both codes and runs this file. Each output is compared with an HDF5 twin
of the same run and with openPMD-api, and is then validated and converted. The name of this file
keeps it out of `make test`.
"""

import os
import subprocess
from pathlib import Path

import pytest

import openpmd_schema as pmd
from simulations.comparing import assert_same, assert_same_blocks, by_api, by_h5py, ours

DECKS = Path(__file__).parent / "decks"
CODES = Path(os.environ.get("OPENPMD_SIMULATION_CODES", ".simulations")).resolve()

FULL = {"diag_type": "Full", "intervals": 2, "fields_to_plot": "Ex Ez jz rho"}
LAB_FRAME = {
    "diag_type": "BackTransformed",
    "num_snapshots_lab": 3,
    "dz_snapshots_lab": 20e-6,
    "buffer_size": 16,
    "fields_to_plot": "Ex Ez",
}
SCRAPED = {"diag_type": "BoundaryScraping", "intervals": 10}
OUTPUTS = {
    "bp5": {"openpmd_backend": "bp5"},
    "bp4": {"openpmd_backend": "bp4"},
    "bp5-steps": {"openpmd_backend": "bp5", "openpmd_encoding": "v"},
    "bp4-steps": {"openpmd_backend": "bp4", "openpmd_encoding": "v"},
    "bp4-groups": {"openpmd_backend": "bp4", "openpmd_encoding": "g"},
    "hdf5-groups": {"openpmd_backend": "h5", "openpmd_encoding": "g"},
    "json": {"openpmd_backend": "json"},
    "statistics": {"openpmd_backend": "bp5", "adios2_engine.parameters.StatsLevel": 1},
    "flattened": {
        "openpmd_backend": "bp5",
        "adios2_engine.type": "bp5",
        "adios2_engine.parameters.FlattenSteps": "on",
    },
}
ZFP = {
    "openpmd_backend": "bp5",
    "write_species": 0,
    "adios2_operator.type": "zfp",
    "adios2_operator.parameters.precision": 24,
}
GEOMETRIES = {
    "refined": (
        "2d",
        {"amr.max_level": 1, "warpx.fine_tag_lo": "-3e-6 -3e-6", "warpx.fine_tag_hi": "1e-6 3e-6"},
    ),
    "3d": (
        "3d",
        {
            "geometry.dims": 3,
            "amr.n_cell": "16 8 32",
            "geometry.prob_lo": "-8e-6 -8e-6 -8e-6",
            "geometry.prob_hi": "8e-6 8e-6 8e-6",
            "boundary.field_lo": "periodic periodic periodic",
            "boundary.field_hi": "periodic periodic periodic",
            "electrons.num_particles_per_cell_each_dim": "1 1 1",
        },
    ),
    "rz": (
        "rz",
        {
            "geometry.dims": "RZ",
            "warpx.n_rz_azimuthal_modes": 2,
            "geometry.prob_lo": "0 -8e-6",
            "boundary.field_lo": "none periodic",
            "boundary.field_hi": "pec periodic",
            "electrons.num_particles_per_cell_each_dim": "1 4 1",
            "out.fields_to_plot": "Er Ez rho",
        },
    ),
}


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(program, deck, settings):
    arguments = [f"{name}={value}" for name, value in settings.items()]
    environment = {**os.environ, "OMP_NUM_THREADS": "1"}
    done = subprocess.run(
        [program, DECKS / deck, *arguments], capture_output=True, text=True, env=environment
    )
    assert done.returncode == 0, done.stdout[-1000:] + done.stderr[-1000:]


def warpx(deck, kind, output, more=(), dimensions="2d"):
    """Writes `diags/out` with the options in `output`, and `diags/twin` in HDF5.

    Each has a run of its own, since writing rounds the momenta that WarpX goes on with.
    """
    for name, own in ("out", output), ("twin", {"openpmd_backend": "h5"}):
        options = {"format": "openpmd", "file_prefix": f"diags/{name}", **kind, **own}
        settings = {f"out.{key}": value for key, value in options.items()}
        settings = {"diagnostics.diags_names": "out", **settings, **dict(more)}
        run(CODES / f"warpx/bin/warpx.{dimensions}", f"{deck}.inputs", settings)


def hipace(folder, backend, more):
    (program,) = (CODES / "hipace/bin").glob("hipace.*")
    settings = {"hipace.file_prefix": folder, "hipace.openpmd_backend": backend, **more}
    run(program, "wake.inputs", settings)


def check(folder="diags/out", twin="diags/twin", *, api=True, tolerance=0, only=""):
    """Gives the kinds of warning that reading has raised."""
    found, kinds = ours(folder)
    expected = {key: values for key, values in by_h5py(twin).items() if only in key[1]}
    assert_same(found, expected, tolerance)
    if api:
        name = min(path.name for path in Path(folder).glob("openpmd*"))
        pattern = f"openpmd_%T{Path(name).suffix}" if "_" in name else name
        assert_same_blocks(found, by_api(f"{folder}/{pattern}", "api.pickle"))
    # The twin's faults are the code's own. Variable-based output is not part of its version.
    known = {finding.rule for finding in pmd.validate(twin, deep=True).errors}
    known |= {"series.iterationEncoding.value", "series.basePath.value"}
    assert {finding.rule for finding in pmd.validate(folder, deep=True).errors} <= known
    for copy in "copy/c_%T.h5", "copy.bp5":
        pmd.convert(folder, copy)
        assert_same(ours(copy)[0], found)
    return kinds


@pytest.mark.parametrize("output", OUTPUTS)
def test_warpx_full_diagnostics(output):
    warpx("plasma", FULL, OUTPUTS[output])
    assert "restarted-run" not in check()


def test_warpx_with_zfp():
    warpx("plasma", FULL, ZFP)
    check(tolerance=1e-4, only="fields")


@pytest.mark.parametrize("output", ["bp5", "bp4-steps"])
@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_warpx_in_other_geometries(geometry, output):
    dimensions, settings = GEOMETRIES[geometry]
    warpx("plasma", FULL, OUTPUTS[output], settings, dimensions)
    check()


@pytest.mark.parametrize("output", ["bp5", "bp4", "flattened", "bp4-groups"])
def test_warpx_back_transformed_diagnostics(output):
    warpx("window", LAB_FRAME, OUTPUTS[output])
    # openPMD-api shows only one of the steps in which such an iteration is written.
    assert "restarted-run" not in check(api=False)


@pytest.mark.parametrize("output", ["bp5", "bp5-steps"])
def test_warpx_particles_that_leave_the_box(output):
    walls = {"boundary.field_lo": "periodic pec", "boundary.field_hi": "periodic pec"}
    leaving = {"max_step": 50, "electrons.uz": 10, "electrons.save_particles_at_zhi": 1}
    warpx("plasma", SCRAPED, OUTPUTS[output], walls | leaving)
    check("diags/out/particles_at_zhi", "diags/twin/particles_at_zhi")


@pytest.mark.parametrize("output", ["bp5", "bp5-steps", "bp4-groups"])
def test_warpx_restarted_from_a_checkpoint(output):
    saving = {
        "diagnostics.diags_names": "out saved",
        "saved.diag_type": "Full",
        "saved.format": "checkpoint",
        "saved.intervals": 2,
    }
    warpx("plasma", FULL, OUTPUTS[output], saving)
    warpx("plasma", FULL, OUTPUTS[output], {"amr.restart": "diags/saved000002", "max_step": 8})
    if "openpmd_encoding" in OUTPUTS[output]:  # WarpX starts a single file anew.
        for number in 0, 2:
            Path(f"diags/twin/openpmd_{number:06}.h5").unlink()
    check()


@pytest.mark.parametrize("backend", ["bp", "bp4", "json"])
@pytest.mark.parametrize(
    "settings",
    [{}, {"diagnostic.diag_type": "xz"}, {"diagnostic.coarsening": "1 1 2"}],
    ids=["xyz", "xz", "coarse"],
)
def test_hipace(backend, settings):
    hipace("diags/out", backend, settings)
    hipace("diags/twin", "h5", settings)
    check()
