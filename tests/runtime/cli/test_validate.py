"""Reports, options and exit codes of `validate`, and `show`."""

import json

import h5py
import pytest

import openpmd_schema as pmd
import samples
from samples import edited, put, run


@pytest.fixture
def faulty(tmp_path):
    with edited(tmp_path / "faulty.h5", numbers=(100, 20, 300)) as file:
        put(file, author=None)
        for number in (100, 300):
            put(file[f"data/{number}/meshes/E"], geometry="Cartesian")
        put(file["data/20/meshes/B/x"], position=[0, 1])
    return tmp_path / "faulty.h5"


@pytest.mark.parametrize("version", ["1.0.0", "1.1.0", "2.0.0"])
def test_a_conforming_series_has_no_finding(tmp_path, version):
    pattern = samples.write_series(tmp_path, version=version)
    summary = "0 errors and 0 warnings in 3 files\n"
    assert run("validate", pattern, "--strict", "--deep") == (0, summary, "")


def test_the_text_report(faulty):
    status, text, _ = run("validate", faulty)
    assert status == 1
    assert text.splitlines() == [
        str(faulty),
        "error  meshComponent.position.range  /data/20/meshes/B/x",
        "       position is (0, 1); required: at least 0 and below 1.",
        "error  mesh.geometry.value  /data/100/meshes/E  (and 1 more iteration)",
        '       geometry is "Cartesian"; allowed: cartesian, thetaMode, other. '
        'Did you mean "cartesian"?',
        "warning  series.author.missing  /",
        "         author is missing; it is recommended.",
        "",
        "2 errors and 1 warning in 1 file",
    ]


def test_the_json_report_is_the_python_report(faulty):
    status, text, _ = run("validate", faulty, "--format", "json")
    report, data = pmd.validate(faulty), json.loads(text)
    assert (status, data) == (1, report.as_dict())
    assert (data["errors"], data["warnings"], report.ok) == (2, 1, False)
    assert data["findings"][1] == {
        "rule": "mesh.geometry.value",
        "severity": "error",
        "file": str(faulty),
        "path": "/data/100/meshes/E",
        "message": report.errors[1].message,
        "count": 2,
    }


def test_a_fault_repeated_over_files_is_one_finding(tmp_path):
    samples.write_series(tmp_path, (5, 10, 200))
    for number in (10, 200):
        with h5py.File(tmp_path / f"data{number}.h5", "r+") as file:
            put(file[f"data/{number}"], dt=None)
    for paths in (tmp_path, tmp_path / "data%T.h5", sorted(tmp_path.iterdir())):
        for jobs in (1, 2):
            (finding,) = pmd.validate(paths, jobs=jobs).findings
            assert (finding.path, finding.count) == ("/data/10", 2)
            assert finding.file.endswith("data10.h5")


@pytest.mark.parametrize(
    ("options", "status", "left"),
    [
        (["--ignore", "mesh"], 1, ["meshComponent", "series"]),
        (["--ignore", "mesh.geometry.value", "--ignore", "meshComp"], 0, ["series"]),
        (["--ignore", "mesh.", "--ignore", "meshComponent", "--strict"], 1, ["series"]),
    ],
)
def test_ignore_and_strict(faulty, options, status, left):
    found, text, _ = run("validate", faulty, "--format", "json", *options)
    rules = [finding["rule"].split(".")[0] for finding in json.loads(text)["findings"]]
    assert (found, rules) == (status, left)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--ignore", "mesh.geometry.valeu"], 'Did you mean "mesh.geometry.value"?'),
        (["--standard", "1.5"], "known: 1.0.0, 1.1.0, 2.0.0"),
        (["--extension", "EDPIC"], 'Did you mean "ED-PIC"?'),
        (["--jobs", "0"], "1 or more"),
    ],
)
def test_a_wrong_option_exits_with_2(faulty, options, words):
    status, text, error = run("validate", faulty, *options)
    assert (status, text) == (2, "")
    assert words in error


def test_standard_overrides_what_is_declared(tmp_path):
    with edited(tmp_path / "a.h5", "2.0.0") as file:
        put(file, openPMD="1.1.0")
    assert [f.rule for f in pmd.validate(tmp_path).findings] == ["series.openPMD.draft"]
    assert pmd.validate(tmp_path, standard="2.0").findings == []
    assert "mesh.gridUnitSI.shape" in {
        f.rule for f in pmd.validate(tmp_path, standard="1.1").errors
    }


def test_show(tmp_path):
    status, text, _ = run("show", samples.write_series(tmp_path))
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert status == 0
    assert {
        "openPMD 1.1.0 + ED-PIC",
        "E cartesian (y, x)",
        "x (3, 4) float32 [1e+09 V/m]",
        "rho (3, 4) float64 [2 C/m^3] cartesian (y, x)",
        "electrons 8 particles",
        "mass (8,) float64 constant 1.0 [9.1e-31 kg]",
        "iteration 100 t = 5e-14 s",
    } <= set(lines)


def test_show_goes_on_after_a_broken_file(tmp_path):
    pattern = samples.write_series(tmp_path)
    (tmp_path / "data100.h5").write_bytes(b"")
    status, text, _ = run("show", pattern)
    assert status == 1
    assert "data100.h5: the file is empty" in text
    assert "iteration 200" in text
    assert "iteration 0" not in run("show", pattern, "--iteration", 200)[1]
    status, _, error = run("show", pattern, "--iteration", 7)
    assert (status, "there are: 0, 100, 200" in error) == (2, True)
