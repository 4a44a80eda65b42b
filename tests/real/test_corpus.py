"""Files from real producers: their data reads, and the findings are right by the text."""

import numpy as np
import pytest

import openpmd_schema as pmd
from samples import run


def checksum(series):
    arrays = [c[...] for c in series.components() if c.size and not c.is_constant]
    sums = [np.nansum(np.abs(array), dtype=np.float64) for array in arrays]
    return len(arrays), sum(np.log(total) for total in sums if total)


def test_every_row_gives_its_checksum(corpus, manifest):
    found, expected = {}, {}
    for row in (row for row in manifest if row["checksum"]):
        with pmd.open(corpus / row["path"]) as series:
            found[row["path"]] = checksum(series)
        expected[row["path"]] = int(row["arrays"]), pytest.approx(float(row["checksum"]), abs=1e-4)
    assert len(found) > 70
    assert found == expected


def test_the_other_rows_give_their_outcome(corpus, manifest):
    others = [corpus / row["path"] for row in manifest if not row["checksum"]]
    templates = [path for path in others if "_template_" in path.parent.name]
    archive, empty = (path for path in others if path not in templates)
    assert templates
    for path in templates:
        assert run("show", path)[0] == 0
        assert {f.rule for f in pmd.validate(path).errors} <= {"series.openPMDextension.type"}
        with pmd.open(path) as series, pytest.raises(pmd.StorageError, match="template"):
            checksum(series)
    with pytest.raises(pmd.UnsupportedError, match="no openPMD attribute"):
        pmd.open(archive)
    status, text, _ = run("validate", archive)
    assert (status, "no openPMD attribute" in text) == (2, True)
    with pmd.open(empty) as series:
        assert len(series) == 0
    assert "series.iterations.none" in {f.rule for f in pmd.validate(empty).findings}


def test_a_folder_reads_as_the_sum_of_its_files(corpus, manifest):
    folders = [
        *corpus.glob("openpmd-api/*/*_fileBased"),
        corpus / "warpx",
        corpus / "fbpic/thetaMode",
    ]
    for folder in folders:
        rows = [row for row in manifest if (corpus / row["path"]).is_relative_to(folder)]
        with pmd.open(folder) as series:
            assert len(series) == len(rows) == 3
            total = sum(float(row["checksum"]) for row in rows)
            assert checksum(series)[1] == pytest.approx(total, abs=1e-3)


def test_every_readable_file_can_be_shown(corpus, manifest):
    rows = [row for row in manifest if row["checksum"]]
    assert [row["path"] for row in rows if run("show", corpus / row["path"])[0]] == []


MASS = "species.mass.unitDimension.value"
ERRORS = {
    "openpmd-validator": {"mesh.gridGlobalOffset.type"},
    "fbpic/fields_only": set(),
    "fbpic/particles_only": {"species.length", MASS},
    "fbpic/thetaMode": {"species.length", MASS},
    "warp": {"meshes.fieldBoundary.value", MASS},
    "warpx": {"meshes.fieldSolverParameters.missing"},
    "femm": {"meshComponent.position.shape"},
    "hipace": {"species.position.missing", "species.positionOffset.missing"},
    "impactx": set(),
    "lasy": {"mesh.geometryParameters.missing"},
    "beamphysics/wavefront.h5": set(),
    "smilei": {
        "series.meshesPath.format",
        "series.particlesPath.format",
        "series.date.format",
        "mesh.gridSpacing.shape",
    },
    "openpmd-api/1.1.0/*_fileBased": set(),
    "openpmd-api/1.1.0/*_groupBased": set(),
    "openpmd-api/1.1.0/*_variableBased": {
        "series.basePath.value",
        "series.iterationEncoding.value",
    },
    "openpmd-api/2.0.0/*_groupBased": {"series.openPMDextension.type"},
    "openpmd-api/2.0.0/*_variableBased": {"series.basePath.value", "series.openPMDextension.type"},
}


@pytest.mark.parametrize("name", ERRORS)
def test_errors(corpus, name):
    paths = list(corpus.glob(name))
    assert paths
    for path in paths:
        assert {finding.rule for finding in pmd.validate(path).errors} == ERRORS[name], path


def test_a_laser_envelope_under_1_1(corpus):
    for name in ("xyt_00000.h5", "xyt_00001.json", "xyt_00002.bp"):
        path = corpus / "lasy" / name
        errors = pmd.validate(path, extension="LaserEnvelope").errors
        assert {finding.rule for finding in errors} == {
            "envelope.polarization.type"
        }  # Not complex.
        with pmd.v2_0.laser_envelope.open(path) as series:
            (envelope,) = next(iter(series.values())).meshes.envelopes.values()
            assert envelope.envelope_field == "electric_field"
            assert envelope.angular_frequency == pytest.approx(2.35456e15, rel=1e-5)
            assert [len(axis) for axis in envelope.coordinates().values()] == list(envelope.shape)


@pytest.mark.parametrize("name", ["beamphysics/wavefront.h5", "lume-genesis"])
def test_wavefronts(corpus, name):
    with pmd.open(corpus / name) as series:
        field = next(iter(series.values())).meshes.electric_field
        assert type(field) is pmd.v2_0.wavefront.ElectricField
        assert (field.photon_energy > 0, field["x"].si.dtype) == (True, np.complex128)
