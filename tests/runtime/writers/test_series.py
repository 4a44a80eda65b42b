"""Encodings, overwriting and appending, and what is left when a writer is stopped."""

import gc
import signal
import subprocess
import sys

import numpy as np
import pytest

import openpmd_schema as pmd
from openpmd_schema import v1_1, v2_0
from runtime.writers.support import (
    GRID,
    PLACES,
    SOLVER,
    add_mesh,
    add_step,
    every_format,
    findings,
    steps_in,
)

pytestmark = pytest.mark.filterwarnings("error::openpmd_schema.OpenPMDWarning")
STEPS = {"iteration_encoding": "variableBased"}
every_encoding = pytest.mark.parametrize(
    ("name", "options"),
    [
        *((f"a{mark}.{suffix}", {}) for mark in ("", "%T") for suffix in ("h5", "json", "bp5")),
        ("a.toml", {}),
        ("a.bp4", STEPS),
        ("a.bp5", STEPS),
    ],
)


def write(path, *numbers, **options):
    with v2_0.create(path, **options) as series:
        for number in numbers:
            add_step(series, number)
    return path


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@every_encoding
def test_create_append_and_overwrite(tmp_path, name, options):
    path = write(tmp_path / name, 1, 2, **options)
    with pytest.raises(pmd.StorageError, match="exists already"):
        v2_0.create(path, **options)
    with pytest.raises(pmd.UsageError, match="already a number 2"):
        write(path, 2, append=True)
    assert steps_in(write(path, 30, append=True)) == [1, 2, 30]
    write(path, 1, 2, 30, overwrite=True, author="second", **options)
    with pmd.open(path) as series:
        assert (series.author, list(series)) == ("second", [1, 2, 30])


def test_old_files_keep_their_names_and_are_never_deleted(tmp_path):
    write(tmp_path / "a%03T.h5", 1, 2)
    with pytest.warns(pmd.OpenPMDWarning, match="still there: .*a002.h5"):
        write(tmp_path / "a%T.h5", 1, 3, overwrite=True)
    assert names(tmp_path) == ["a001.h5", "a002.h5", "a3.h5"]


def test_appending_keeps_the_root_and_the_dialect(tmp_path):
    path = write(tmp_path / "a.h5", 1, author="first", meshes_path="fields/", append=True)
    with pytest.warns(pmd.OpenPMDWarning, match='author stays "first"'):
        write(path, 2, author="second", append=True)
    with pytest.warns(pmd.OpenPMDWarning, match="machine stays absent"):
        write(path, 3, machine="here", append=True)
    for module in v1_1, v2_0.ed_pic:
        with pytest.raises(pmd.UsageError, match=r"follows openPMD 2\.0\.0, so"):
            module.create(path, append=True)
    with pmd.open(path) as series:
        assert (series.author, series[2].meshes.path) == ("first", "/data/2/fields")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.h5", STEPS, "steps of ADIOS2"),
        ("a%T.bp", STEPS, "cannot have a %T"),
        ("a.h5", {"iteration_encoding": "fileBased"}, "needs a %T"),
        ("%T/a.h5", {}, "in the name of the file"),
        ("a.h5", {"overwrite": True, "append": True}, "exclude"),
        ("a.h5", {"attrs": {"openPMD": "9.0.0"}}, "the writer sets it"),
        ("a.h5", {"extension": "nothing"}, "no extension"),
    ],
)
def test_wrong_options(tmp_path, name, options, message):
    with pytest.raises(pmd.UsageError, match=message):
        v2_0.create(tmp_path / name, **options)
    assert names(tmp_path) == []


@pytest.mark.parametrize("number", [-1, 2**64, 1.0, True, "1"])
def test_wrong_numbers(tmp_path, number):
    with pytest.raises(pmd.UsageError, match="give an integer"):
        write(tmp_path / "a.h5", number)


@every_encoding
def test_iterations_may_differ(tmp_path, name, options):
    with v2_0.ed_pic.create(tmp_path / name, **options) as series:
        for number in range(3):
            with series.add_iteration(number, time=0, dt=1) as it:
                if number == 1:
                    solver = {k: v for k, v in SOLVER.items() if k != "particle_boundary"}
                    it.meshes(**solver).add_e(np.ones((2, 2)), field_smoothing="none", **GRID)
    assert findings(tmp_path / name) == []
    with pmd.open(tmp_path / name) as series:
        assert [len(it.meshes) for it in series.values()] == [0, 1, 0]


@pytest.mark.parametrize(("name", "options"), [("a.bp4", {}), ("a.bp5", STEPS), ("a.h5", {})])
def test_a_species_may_be_empty_at_times(tmp_path, name, options):
    with v2_0.create(tmp_path / name, **options) as series:
        for number, count in enumerate((0, 5, 0)):
            with series.add_iteration(number, time=0, dt=1) as it:
                it.particles().add("e").add_position({"x": PLACES["x"][:count]})
    assert findings(tmp_path / name) == []
    with pmd.open(tmp_path / name) as series:
        assert [it.particles["e"].length for it in series.values()] == [0, 5, 0]


def test_only_closing_commits_an_iteration(tmp_path):
    series = v2_0.create(tmp_path / "a.h5")
    first = series.add_iteration(0, time=0, dt=1)
    add_mesh(first, np.zeros((2, 2)))
    first.close()
    first.close()
    for change in lambda: add_mesh(first, name="late"), lambda: series.attrs.update({"a": 1}):
        with pytest.raises(pmd.UsageError, match=r"no longer be changed|cannot change"):
            change()
    add_mesh(series.add_iteration(1, time=0, dt=1))
    for action in lambda: add_step(series, 2), series.close:
        with pytest.raises(pmd.UsageError, match=r"/data/1: this (is still open|was never)"):
            action()
    assert steps_in(tmp_path / "a.h5") == [0]


def test_a_series_that_is_never_closed_keeps_its_iterations(tmp_path):
    add_step(v2_0.create(tmp_path / "a.h5"), 4)
    gc.collect()
    assert steps_in(tmp_path / "a.h5") == [4]


def test_what_is_lost_for_want_of_a_close_is_told(tmp_path):
    path = write(tmp_path / "a.h5", 0)
    with pytest.warns(pmd.OpenPMDWarning, match="never closed, so the old file is kept"):
        add_step(v2_0.create(path, overwrite=True), 4)
        gc.collect()
    assert steps_in(path) == [0]


@every_format
def test_a_series_without_iterations(tmp_path, suffix):
    with pytest.warns(pmd.OpenPMDWarning, match="no iteration"):
        path = write(tmp_path / f"a.{suffix}")
    assert steps_in(write(path, 1, append=True)) == [1]


def fail(path, **options):
    with pytest.raises(ZeroDivisionError), v2_0.create(path, **options) as series:
        add_step(series, 1)
        with series.add_iteration(2, time=0, dt=1) as it:
            add_mesh(it)
            raise ZeroDivisionError


@every_encoding
def test_an_exception_keeps_the_finished_iterations(tmp_path, name, options):
    fail(tmp_path / name, **options)
    assert steps_in(tmp_path / name) == [1]
    assert len(names(tmp_path)) == 1


@every_encoding
@pytest.mark.parametrize("mode", ["append", "overwrite"])
def test_an_exception_loses_nothing_that_was_there(tmp_path, name, options, mode):
    path = write(tmp_path / name, 0, **options)
    fail(path, **options, **{mode: True})
    assert steps_in(path) == ([0] if mode == "overwrite" and "%T" not in name else [0, 1])


PROGRAM = """
import resource, signal, sys, time
import numpy as np
import openpmd_schema as pmd

path, mode, encoding, stop = sys.argv[1:]
signal.signal(signal.SIGINT, signal.default_int_handler)
grid = dict(geometry="cartesian", axis_labels=["x", "z"], grid_spacing=[1, 1], position=[0, 0])
grid.update(grid_global_offset=[0, 0], unit_dimension=[0] * 7)
with pmd.v2_0.create(path, iteration_encoding=encoding or None, **{mode: True}) as series:
    for number in 1, 2:
        with series.add_iteration(number, time=0, dt=1) as it:
            size = 3 if number == 1 else 200_000
            if number == 2 and stop == "full":
                resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))
            rho = it.meshes().add("rho", pmd.Blank((size, 1)), **grid)
            rho[:2] = number
            if number == 2 and stop != "full":
                print("halfway", flush=True)
                time.sleep(60)
            rho[2:] = number
"""


@pytest.mark.parametrize(
    ("stop", "name", "encoding", "mode", "expected"),
    [
        ("SIGINT", "a%T.h5", "", "append", [0, 1]),
        ("SIGINT", "a.h5", "", "append", [0, 1]),
        ("SIGINT", "a.json", "", "overwrite", [0]),
        ("SIGINT", "a.bp5", "variableBased", "append", [0, 1]),
        ("SIGKILL", "a%T.h5", "", "append", [0, 1]),
        ("SIGKILL", "a%T.bp5", "", "overwrite", [0, 1]),
        ("SIGKILL", "a.h5", "", "append", [0]),
        ("SIGKILL", "a.h5", "", "overwrite", [0]),
        ("SIGKILL", "a.toml", "", "append", [0]),
        ("SIGKILL", "a.bp5", "variableBased", "append", [0]),
        ("full", "a%T.h5", "", "append", [0, 1]),
        ("full", "a.h5", "", "append", [0, 1]),
        ("full", "a.json", "", "append", [0, 1]),
        ("full", "a.bp5", "variableBased", "append", [0, 1]),
    ],
)
def test_a_stopped_process_leaves_what_the_manual_says(
    tmp_path, stop, name, encoding, mode, expected
):
    path = write(tmp_path / name, 0, iteration_encoding=encoding or None)
    command = [sys.executable, "-c", PROGRAM, path, mode, encoding, stop]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        if stop != "full":
            assert process.stdout.readline() == b"halfway\n", process.stderr.read()
            process.send_signal(getattr(signal, stop))
        last = process.communicate()[1].decode().strip().rpartition("\n")[2]
    assert {"SIGINT": "KeyboardInterrupt", "SIGKILL": "", "full": "cannot be written"}[stop] in last
    assert process.returncode != 0
    assert steps_in(path) == expected
    assert stop == "SIGKILL" or not any(name.startswith(".") for name in names(tmp_path))
    assert steps_in(write(path, 2, append=True)) == [*expected, 2]
