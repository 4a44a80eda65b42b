"""What holds across the files of a series, for the validator and for the reader."""

import json
import os
import resource
import shutil
import subprocess
import sys
import warnings

import h5py
import pytest

import openpmd_schema as pmd
import samples
from runtime.validation.plain import Content
from runtime.validation.unprivileged import run_unprivileged
from samples import put, run

NAMES = ("", "data%T.h5", "data*.h5")


def found(path):
    return [(f.rule, os.path.basename(f.file)) for f in pmd.validate(path).findings]


def change(file, **attributes):
    with h5py.File(file, "r+") as root:
        put(root, **attributes)


def emptied(file):
    file.write_bytes(b"")


def cut(file):
    file.write_bytes(file.read_bytes()[:3000])


def foreign(file):
    h5py.File(file, "w").close()


def dangling(file):
    file.unlink()
    file.symlink_to("gone.h5")


@pytest.mark.filterwarnings("ignore:.*unfinished-file")
@pytest.mark.parametrize("spoil", [emptied, cut, foreign, dangling])
@pytest.mark.parametrize("broken", [0, 100, 200])
def test_one_broken_file_is_named_and_the_rest_reads(tmp_path, spoil, broken):
    samples.write_series(tmp_path)
    spoil(file := tmp_path / f"data{broken}.h5")
    for path in (tmp_path / name for name in NAMES):
        assert found(path) == [("series.file.unreadable", file.name)]
        with pmd.open(path) as series:
            for number in {0, 100, 200} - {broken}:
                assert series[number].meshes["rho"][0, 1] == 1
            with pytest.raises(pmd.OpenPMDError, match=file.name):
                series[broken]
    assert run("validate", *sorted(tmp_path.iterdir()))[0] == 1
    assert file.name in "".join(run("show", tmp_path)[1:])


def test_a_series_of_only_broken_files_cannot_be_judged(tmp_path):
    samples.write_series(tmp_path)
    for file in tmp_path.iterdir():
        cut(file)
    status, text, _ = run("validate", tmp_path)
    assert (status, text.count("truncated")) == (2, 3)
    with pytest.raises(pmd.StorageError, match=r"data0\.h5: the file is truncated"):
        pmd.open(tmp_path)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("odd", [0, 100, 200])
def test_the_encoding_is_constant(tmp_path, name, odd):
    samples.write_series(tmp_path)
    samples.write(tmp_path / f"data{odd}.h5", [odd])
    assert found(tmp_path / name) == [("series.iterationEncoding.varies", f"data{odd}.h5")]
    with pmd.open(tmp_path / name) as series:
        assert [iteration.number for iteration in series.values()] == [0, 100, 200]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("holds", [[7], [100, 101]])
def test_a_name_agrees_with_its_iteration(tmp_path, name, holds):
    samples.write_series(tmp_path)
    samples.write(tmp_path / "data100.h5", holds, file_based=True)
    assert found(tmp_path / name) == [("series.fileName.iteration", "data100.h5")]


def test_two_files_for_one_iteration(tmp_path):
    samples.write_series(tmp_path)
    shutil.copy(tmp_path / "data100.h5", tmp_path / "data0100.h5")
    assert [rule for rule, _ in found(tmp_path)] == ["series.iterations.number"]


@pytest.mark.parametrize("odd", [0, 100])
def test_a_file_of_an_unknown_version_is_refused_and_the_rest_reads(tmp_path, odd):
    samples.write_series(tmp_path)
    change(tmp_path / f"data{odd}.h5", openPMD="3.0.0")
    assert found(tmp_path) == [("series.openPMD.unsupported", f"data{odd}.h5")]
    assert run("validate", tmp_path)[0] == 2
    with pmd.open(tmp_path) as series:
        assert series[200].time == 100
        with pytest.raises(pmd.UnsupportedError, match="unknown major version"):
            series[odd]


def test_all_series_of_a_folder_are_checked_and_none_is_guessed(tmp_path):
    samples.write_series(tmp_path, (0, 100))
    for number in (0, 100):
        Content.read(tmp_path / f"data{number}.h5").write(tmp_path / f"probe{number}.json")
    samples.write(tmp_path / "whole.h5")
    for name in ("data100.h5", "whole.h5"):
        change(tmp_path / name, author=None)
    status, text, _ = run("validate", tmp_path, "--format", "json")
    findings = [(f["rule"], os.path.basename(f["file"])) for f in json.loads(text)["findings"]]
    assert (status, pmd.validate(tmp_path).files) == (0, 5)
    assert findings == [
        ("series.author.missing", "data100.h5"),
        ("series.fileName.format", "probe0.json"),
        ("series.author.missing", "whole.h5"),
    ]
    status, _, error = run("show", tmp_path)
    assert status == 2
    assert all(name in error for name in ("3 series", "data%T.h5", "probe%T.json", "whole.h5"))


def test_a_series_of_more_files_than_a_process_may_open(tmp_path):
    count, limit = 150, 128
    content = Content.read(samples.write(tmp_path / "data0.h5", [0], file_based=True))
    for name in ("meshes/E", "meshes/B", "particles/electrons"):
        content.drop(f"/data/0/{name}")
    for number in range(1, count):
        content.move(f"/data/{number - 1}", f"/data/{number}")
        content.write(tmp_path / f"data{number}.h5")
    script = (
        "import openpmd_schema as pmd;"
        "meshes = [iteration.meshes['rho'] for iteration in pmd.open('.').values()];"
        "report = pmd.validate('.', deep=True);"
        "print(sum(mesh[0, 1] for mesh in meshes), report.files, report.findings)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (limit, limit)),
        capture_output=True,
        text=True,
    )
    assert (done.stdout, done.stderr) == (f"{count}.0 {count} []\n", "")


@pytest.mark.parametrize("suffix", [".h5", ".json", ".bp"])
def test_a_read_only_folder(tmp_path, suffix):
    content = Content.read(samples.write(tmp_path / "sample.h5"))
    (folder := tmp_path / "diags").mkdir()
    content.write(folder / f"sample{suffix}")
    paths = [folder, *folder.rglob("*")]
    for path in paths:
        path.chmod(0o500)
    results = [run_unprivileged(folder, run, *w, ".") for w in (["validate", "--deep"], ["show"])]
    is_writable = run_unprivileged(folder, os.access, ".", os.W_OK)
    for path in paths:
        path.chmod(0o700)
    assert ([(status, error) for status, _, error in results], is_writable) == (
        [(0, "")] * 2,
        False,
    )
    assert [folder, *folder.rglob("*")] == paths


@pytest.mark.parametrize("name", NAMES)
def test_files_that_a_running_simulation_adds(tmp_path, name):
    samples.write_series(tmp_path, [0])
    whole = samples.write(tmp_path / ".next", [100], file_based=True).read_bytes()
    with pmd.open(tmp_path / name) as series:
        rho = series[0].meshes["rho"]
        for size in (0, 5, 3000):
            (tmp_path / "data100.h5").write_bytes(whole[:size])
            with warnings.catch_warnings(action="ignore"):
                series.refresh()
            assert list(series) == [0]
            assert found(tmp_path / name) == [("series.file.unreadable", "data100.h5")]
        (tmp_path / "data100.h5").write_bytes(whole)
        samples.write_series(tmp_path, [200])
        assert list(series) == [0]
        series.refresh()
        assert [iteration.time for iteration in series.values()] == [0, 50, 100]
        assert rho[0, 1] == 1


def test_iterations_that_a_running_simulation_adds_to_one_file(tmp_path):
    path = samples.write(tmp_path / "all.h5")
    with pmd.open(path) as series:
        assert series[10].time == 5
        with h5py.File(path, "r+") as file:
            file.copy("data/10", "data/20")
        assert pmd.validate(path, deep=True).findings == []
        series.refresh()
        assert [iteration.meshes["rho"][0, 1] for iteration in series.values()] == [1, 1]


def test_a_file_that_is_removed_after_opening(tmp_path):
    with pmd.open(samples.write_series(tmp_path)) as series:
        (tmp_path / "data100.h5").unlink()
        with pytest.raises(pmd.StorageError, match=r"data100\.h5: no such file"):
            series[100]
        series.refresh()
        assert [iteration.number for iteration in series.values()] == [0, 200]
