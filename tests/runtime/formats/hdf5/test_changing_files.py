"""A file that is written to while it is open gives true values, or says that it has changed."""

import os
import subprocess
import sys

import h5py
import numpy as np
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store

ALL = (slice(0, 500, 1),)


@pytest.fixture(params=[{}, {"compression": "gzip"}], ids=["plain", "through the library"])
def run(request, tmp_path):
    def write(name="a.h5", mode="w", time=0.0, length=500, **values):
        with h5py.File(tmp_path / name, mode) as file:
            file.require_group("g").attrs["time"] = time
            for key, value in values.items():
                file["g"].create_dataset(key, data=np.full(length, value), **request.param)
        write.clock += 10  # A file system's clock may be too coarse to tell two runs apart.
        os.utime(tmp_path / name, (write.clock, write.clock))
        return tmp_path / name

    write.clock = 0
    return write


def opened(path):
    group = open_store(path).root().child("g")
    assert group.attributes()["time"].items == (0,)
    return group, group.child("rho")


@pytest.mark.parametrize("is_read_before", [False, True])
def test_a_rerun_with_other_arrays_gives_the_new_values(run, is_read_before):
    group, rho = opened(run(phi=1.0, rho=2.0))
    assert not is_read_before or set(rho.read(ALL)) == {2}
    run(b=-7.0, phi=10.0, rho=20.0)
    assert set(rho.read(ALL)) == {20}
    assert set(group.child("phi").read(ALL)) == {10}


@pytest.mark.parametrize(
    "change", [{"time": 1.0, "rho": 3.0}, {"length": 600, "rho": 3.0}, {"rho": 3}, {"phi": 3.0}]
)
def test_values_never_meet_the_description_of_another_run(run, change):
    _, rho = opened(run(rho=2.0))
    rho.read(ALL)
    path = run(**change)
    for _ in range(2):
        with pytest.raises(StorageError, match="has changed since it was opened"):
            rho.read(ALL)
    assert open_store(path).root().child("g").children() == tuple(change)[-1:]


def test_a_truncated_file_has_changed(run):
    _, rho = opened(path := run(rho=2.0))
    os.truncate(path, 1000)
    with pytest.raises(StorageError, match="has changed"):
        rho.read(ALL)


def test_a_file_may_grow(run):
    group, rho = opened(run(rho=2.0))
    rho.read(ALL)
    run(mode="r+", phi=1.0)
    assert set(rho.read(ALL)) == {2}
    assert set(group.child("phi").read(ALL)) == {1}


def test_a_file_that_loses_its_name_keeps_its_values(run):
    _, rho = opened(path := run(rho=2.0))
    os.replace(run("b.h5", rho=3.0), path)
    assert set(rho.read(ALL)) == {2}


def test_a_file_that_h5py_is_writing_is_told_by_identity(run, tmp_path):
    with h5py.File(run(rho=2.0), "r+"):
        os.replace(run("b.h5", rho=3.0), tmp_path / "a.h5")
        assert set(opened(tmp_path / "a.h5")[1].read(ALL)) == {3}


def test_a_change_behind_an_external_link(run, tmp_path):
    far = run("far.h5", rho=2.0)
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["g"] = h5py.ExternalLink("far.h5", "/g")
    _, rho = opened(tmp_path / "a.h5")
    assert set(rho.read(ALL)) == {2}
    far.write_bytes(run("b.h5", phi=1.0, rho=3.0).read_bytes())
    with pytest.raises(StorageError, match="has changed"):
        rho.read(ALL)


SWMR_WRITER = """import sys, h5py
file = h5py.File(sys.argv[1], "w", libver="latest")
x = file.create_dataset("x", data=[1.0, 2.0], maxshape=(None,), chunks=(2,))
file.swmr_mode = True
print(); input()
x.resize((5,)); x[2:] = 3; x.flush()
print(); input()
"""


def test_a_file_under_an_swmr_writer(tmp_path):
    command, pipe = [sys.executable, "-uc", SWMR_WRITER, tmp_path / "a.h5"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, bufsize=0) as writer:
        try:
            writer.stdout.readline()
            x = open_store(tmp_path / "a.h5").root().child("x")
            writer.stdin.write(b"\n")
            writer.stdout.readline()
            assert x.read((slice(0, 2, 1),)).tolist() == [1, 2]
            x = open_store(tmp_path / "a.h5").root().child("x")
            assert x.read((slice(0, 5, 1),)).tolist() == [1, 2, 3, 3, 3]
        finally:
            writer.kill()
