"""Validation in other threads, processes and clusters gives the report of a serial run."""

import json
import multiprocessing
import socket
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import h5py
import pytest

import openpmd_schema as pmd
import samples
from runtime.large_series import DEADLY

COMMAND = """
import sys
from openpmd_schema.__main__ import main
if __name__ == "__main__":
    sys.exit(main())
"""
OWN_POOL = """
import json
from concurrent.futures import ProcessPoolExecutor
import openpmd_schema as pmd
if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        print(json.dumps(pmd.validate("diags", executor=pool).as_dict()))
"""


@pytest.fixture(autouse=True)
def diags(tmp_path, monkeypatch):
    """Each file has a fault of its own, and one that all share. One file is empty."""
    monkeypatch.chdir(tmp_path)
    samples.write_series(Path("diags"), range(8))
    for number in range(8):
        with h5py.File(f"diags/data{number}.h5", "r+") as file:
            samples.put(file[f"data/{number}"], dt=None)
            samples.put(file[f"data/{number}/meshes/E"], geometry="odd" + "d" * number)
            file[f"data/{number}/particles/electrons/id"][0] = 2
    Path("diags/data8.h5").touch()


def python(program, *arguments):
    Path("program.py").write_text(program)
    command = [sys.executable, "program.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def assert_only_these_are_lost(report, *lost):
    others = [file for file in sorted(Path("diags").glob("*.h5")) if file.name not in lost]
    died = [finding for finding in report["findings"] if "died" in finding["message"]]
    assert [(Path(f["file"]).name, f["severity"]) for f in died] == [(n, "error") for n in lost]
    rest = [finding for finding in report["findings"] if finding not in died]
    assert rest == pmd.validate(others).as_dict()["findings"]


@pytest.mark.parametrize("deep", [False, True])
def test_every_executor_gives_the_serial_report(client, deep):
    serial = pmd.validate("diags", deep=deep)
    assert len(serial.findings) == 10 + deep
    spawn = multiprocessing.get_context("spawn")
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(1, spawn) as processes:
        for executor in (threads, processes, client.get_executor(), client):
            assert pmd.validate("diags", deep=deep, executor=executor) == serial
        assert threads.submit(len, "still usable").result() == 12


def test_a_cluster_sees_a_file_that_has_changed(client):
    assert not pmd.validate("diags/data0.h5", executor=client.get_executor()).ok
    samples.write_series(Path("diags"), [0])
    assert pmd.validate("diags/data0.h5", executor=client.get_executor()).ok


def test_the_command_uses_a_scheduler(client):
    before = client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)
    result = python(COMMAND, "validate", "diags", "--scheduler", client.scheduler.address)
    assert (result.returncode, result.stdout, result.stderr) == samples.run("validate", "diags")
    assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > before


def test_a_lost_dask_worker_loses_no_finding(client):
    (marker := Path("diags/data3.h5.once")).touch()
    assert pmd.validate("diags/data%T.h5", executor=client.get_executor()) == pmd.validate("diags")
    assert not marker.exists()


def test_a_file_that_kills_dask_workers_is_a_finding(client):
    Path("diags/data3.h5.always").touch()
    report = pmd.validate("diags", executor=client.get_executor())
    assert_only_these_are_lost(report.as_dict(), "data3.h5")


@pytest.mark.parametrize("how", [("validate", "diags", "--jobs=2", "--format=json"), ()])
def test_a_process_that_dies_costs_only_its_file(how):
    for name in ("data0.h5.always", "data2.h5.once", "data5.h5.always", "data6.h5.always"):
        Path("diags", name).touch()
    result = python(DEADLY + (COMMAND if how else OWN_POOL), *how)
    assert (result.returncode, result.stderr) == (bool(how), "")
    assert_only_these_are_lost(json.loads(result.stdout), "data0.h5", "data5.h5", "data6.h5")


def test_the_rest_of_a_batch_is_checked_after_a_crash():
    samples.write_series(Path("diags"), range(10, 50))
    Path("diags/data2.h5.always").touch()
    result = python(DEADLY + COMMAND, "validate", "diags", "--jobs=2", "--format=json")
    assert_only_these_are_lost(json.loads(result.stdout), "data2.h5")


def test_jobs_contain_the_crash_of_a_single_file():
    Path("diags/data0.h5.always").touch()
    result = python(DEADLY + COMMAND, "validate", "diags/data0.h5", "--jobs=2")
    assert (result.returncode, result.stderr) == (2, "")
    assert "the process that read it died" in result.stdout


def test_the_command_never_reads_a_bp_folder_in_its_own_process():
    Path("a.bp").mkdir()
    Path("a.bp.always").touch()
    result = python(DEADLY + COMMAND, "validate", "a.bp", "diags/data0.h5")
    assert (result.returncode, result.stderr) == (2, "")
    assert "the process that read it died" in result.stdout and "dt is missing" in result.stdout


def test_a_system_without_worker_processes(monkeypatch):
    def refuse(*arguments, **options):
        raise OSError("no semaphores")

    monkeypatch.setattr("openpmd_runtime.validation.workers.ProcessPoolExecutor", refuse)
    status, _, err = samples.run("validate", "diags", "--jobs=2")
    assert status == 2 and "(no semaphores); validate with one job" in err
    Path("a.bp").mkdir()
    assert "dt is missing" in samples.run("validate", "a.bp", "diags")[1]


def test_an_unreachable_scheduler_is_a_clear_error(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("openpmd_runtime.ecosystem.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:  # Bound, so that nobody else has it, but not listening.
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        for text in (address, address.replace("tcp", "nonsense")):
            status, out, err = samples.run("validate", "diags", "--scheduler", text)
            assert (status, out, err.count("\n")) == (2, "", 1)
            assert f"no Dask scheduler can be reached at {text}" in err
        status, _, err = samples.run("validate", "diags", "--scheduler", address, "--jobs", 2)
        assert status == 2 and "not allowed with" in err


def test_an_executor_that_cannot_work_is_a_clear_error():
    with pytest.raises(pmd.UsageError, match=r"give a concurrent\.futures\.Executor"):
        pmd.validate("diags", executor=4)
    (threads := ThreadPoolExecutor()).shutdown()
    with pytest.raises(pmd.OpenPMDError, match=r"could not finish.*after shutdown"):
        pmd.validate("diags", executor=threads)
