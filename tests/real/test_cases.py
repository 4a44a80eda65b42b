"""Files in the shapes that public bug reports describe."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import openpmd_schema as pmd
from samples import run

# errors, warnings, and whether it reads just as the good files do
CASES = {
    "good-1.1": ([], [], True),
    "good-2.0": ([], [], True),
    "draft-declaring-1.1": ([], ["series.openPMD.draft"], True),
    "python-str-attributes": (["object.string.variableLength"] * 2, [], True),
    "space-padded-labels": ([], ["object.string.padded"], True),
    "undecodable-date": (["series.date.format"], [], True),
    "one-spacing-two-axes": (["mesh.gridSpacing.shape"], [], False),
    "array-for-scalar": (["component.unitSI.shape"], [], True),
    "constant-shape-one": (["species.length"] * 2, [], True),
    "null-dataspace-species": ([], ["species.particlePatches.missing"], False),
    "declared-group-absent": (["iteration.particles.missing"], [], False),
    "bare-patch-records": ([], ["patchRecord.unitDimension.missing"] * 2, True),
    "fortran-order": ([], [], True),
    "illegal-record-name": (["record.name"], [], True),
    "padded-iteration": ([], [], True),
    "undeclared-extension": ([], ["series.openPMDextension.undeclared"], True),
    "misspelt-attribute": (["component.unitSI.missing"], [], False),
}


@pytest.fixture
def open_case(cases):
    return lambda name: pmd.open(cases / f"{name}.h5")


@pytest.mark.parametrize("name", CASES)
def test_findings(cases, name):
    report = pmd.validate(cases / f"{name}.h5", deep=True)
    assert ([f.rule for f in report.errors], [f.rule for f in report.warnings]) == CASES[name][:2]


@pytest.mark.parametrize("name", [name for name in CASES if CASES[name][2]])
def test_reads_as_the_good_files_do(open_case, name):
    with open_case(name) as series, open_case("good-1.1") as good:
        assert list(series) == [10]
        field, electrons = series[10].meshes["E"]["x"], series[10].particles["electrons"]
        coordinates = field.coordinates()
        assert list(coordinates) == ["x", "y"]
        assert_allclose(coordinates["x"], np.array([1, 1.5, 2, 2.5]) * 1e-6)
        assert_allclose(coordinates["y"], np.arange(-3, 8, 2) * 1e-6)
        assert_allclose(field.si[...], good[10].meshes["E"]["x"].si[...])
        assert_allclose(electrons.absolute_position("x"), np.arange(10.5, 18) * 1e-6)
        assert_allclose(electrons["charge"].macro[...], np.arange(1, 9) * -1.602e-19)
        assert electrons["mass"][...].shape == (8,)


def test_what_cannot_be_read_fails_alone(open_case):
    for name, read, words in [
        ("undecodable-date", lambda s: s.date, "date"),
        ("one-spacing-two-axes", lambda s: s[10].meshes["E"]["x"].coordinates(), "gridSpacing"),
        ("misspelt-attribute", lambda s: s[10].meshes["E"]["x"].si[...], "unitSi"),
    ]:
        with open_case(name) as series:
            assert (series.software, series[10].meshes["E"]["x"][...].shape) == ("sample", (4, 6))
            with pytest.raises(pmd.ContentError, match=words):
                read(series)


def test_odd_members(open_case):
    with open_case("null-dataspace-species") as series:
        assert 0 in [species.length for species in series[10].particles.values()]
    with open_case("declared-group-absent") as series:
        assert len(series[10].particles) == 0
    with open_case("illegal-record-name") as series:
        assert series[10].meshes["rho.e"][...].shape == (4, 6)


def test_messages_give_the_fix(cases):
    assert "numpy.bytes_" in run("validate", cases / "python-str-attributes.h5")[1]
    assert '"unitSi"' in run("validate", cases / "misspelt-attribute.h5")[1]
    assert "ED-PIC" in run("validate", cases / "undeclared-extension.h5")[1]


def test_a_future_major_version_is_refused(cases):
    status, text, _ = run("validate", cases / "future-major.h5")
    assert (status, '"3.0.0"' in text) == (2, True)
    for call in (pmd.open, pmd.validate):
        with pytest.raises(pmd.UnsupportedError, match=r"3\.0\.0"):
            call(cases / "future-major.h5")


def test_a_series_with_a_truncated_last_file(cases):
    report = pmd.validate(cases / "series")
    (finding,) = report.findings
    assert (finding.rule, report.files) == ("series.file.unreadable", 4)
    assert run("validate", cases / "series")[0] == 1
    with pytest.warns(pmd.OpenPMDWarning, match="data100005.h5"):
        series = pmd.open(cases / "series")
    with series:
        assert {n: len(it.particles) for n, it in series.items()} == {5: 0, 99999: 1, 100000: 1}


def test_a_smilei_track_file(cases):
    report = pmd.validate(cases / "TrackParticlesDisordered_electron.h5", deep=True)
    assert [finding.rule for finding in report.errors] == ["series.meshesPath.format"]
