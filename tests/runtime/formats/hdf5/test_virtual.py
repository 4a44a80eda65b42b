"""A virtual dataset gives the values of its sources or an error, and never fill values."""

import os
import subprocess
import sys

import h5py
import numpy as np
import pytest
from h5py import h5d, h5p, h5s, h5t

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.boxes import whole


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def source(name, values):
    with h5py.File(name, "w") as file:
        file.create_dataset("d", data=np.array(values, "f8"), maxshape=(None,))


def endless(start=0, stride=1, block=1):
    space = h5s.create_simple((0,), (h5s.UNLIMITED,))
    space.select_hyperslab((start,), (h5s.UNLIMITED,), (stride,), (block,))
    return space


def virtual(*mappings):
    creation = h5p.create(h5p.DATASET_CREATE)
    for target, name, selection in mappings:
        creation.set_virtual(target, name, b"d", selection)
    with h5py.File("v.h5", "w") as file:
        space = h5s.create_simple((0,), (h5s.UNLIMITED,))
        h5d.create(file.id, b"v", h5t.IEEE_F64LE, space, creation)


def values(box=None):
    node = open_store("v.h5").root().child("v")
    return node.read(box or whole(node.shape)).tolist()


@pytest.mark.parametrize("fault", ["missing", "damaged"])
def test_a_gap_in_a_numbered_set(fault):
    for number in range(4):
        source(f"{number}.h5", [number] * 2)
    virtual((endless(0, 2, 2), b"%b.h5", h5s.create_simple((2,))))
    assert values() == [0, 0, 1, 1, 2, 2, 3, 3]
    os.remove("2.h5") if fault == "missing" else os.truncate("2.h5", 100)
    with pytest.raises(StorageError, match=r"2\.h5|truncated"):
        values()


def test_one_of_two_numbered_sets_ends_early():
    for name in "a0", "b0", "a1", "b1", "a2":
        source(f"{name}.h5", [1])
    one = h5s.create_simple((1,))
    virtual((endless(0, 2), b"a%b.h5", one), (endless(1, 2), b"b%b.h5", one))
    assert values() == [1] * 5
    os.remove("b1.h5")
    assert values((slice(0, 3, 1),)) == [1] * 3
    with pytest.raises(StorageError, match=r"b1\.h5:d of this virtual dataset is missing"):
        values()


def test_one_of_two_growing_sources_lags_behind():
    source("a.h5", [1, 3, 5])
    source("b.h5", [2])
    virtual((endless(0, 2), b"a.h5", endless()), (endless(1, 2), b"b.h5", endless()))
    assert values((slice(0, 3, 1),)) == [1, 2, 3]
    with pytest.raises(StorageError, match=r"b\.h5:d of this virtual dataset is smaller"):
        values()


def test_a_source_that_is_written_again_is_read_again():
    source("a.h5", [1, 2])
    virtual((endless(), b"a.h5", endless()))
    node = open_store("v.h5").root().child("v")
    assert node.read(whole((2,))).tolist() == [1, 2]
    source("a.h5", [3, 4])
    assert node.read(whole((2,))).tolist() == [3, 4]


FEW_FILES = """import resource, h5py
from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store
node = open_store("v.h5").root().child("v")
resource.setrlimit(resource.RLIMIT_NOFILE, (24, 24))
for taken in 0, 15:
    others = [open("v.h5") for _ in range(taken)]
    try:
        print(node.read((slice(0, 2, 1), slice(1, 60, 3))).tolist())
    except StorageError as error:
        print(error)
"""


def test_more_sources_than_files_can_be_open():
    layout = h5py.VirtualLayout((2, 60), "f8")
    for number in range(60):
        source(f"{number}.h5", [number, -number])
        layout[:, number] = h5py.VirtualSource(f"{number}.h5", "d", (2,))
    with h5py.File("v.h5", "w") as file:
        file.create_virtual_dataset("v", layout)
    read, refused = subprocess.check_output([sys.executable, "-c", FEW_FILES]).decode().splitlines()
    assert read == str(np.outer([1, -1.0], range(1, 60, 3)).tolist())
    assert "too many open files" in refused.lower()
