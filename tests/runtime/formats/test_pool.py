"""Open files are bounded in number, and safe with threads and forks."""

import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor

import h5py
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.pool import MAX_OPEN_FILES

COUNT = 3 * MAX_OPEN_FILES


def value(store):
    return int(store.root().child("x").read(()))


@pytest.fixture
def stores(tmp_path):
    for number in range(COUNT):
        with h5py.File(tmp_path / f"{number}.h5", "w") as file:
            file["x"] = number
    return [open_store(tmp_path / f"{number}.h5") for number in range(COUNT)]


def test_open_files_are_bounded_with_threads(stores):
    before = len(os.listdir("/dev/fd"))
    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(value, stores * 4)) == [*range(COUNT)] * 4
    assert len(os.listdir("/dev/fd")) <= before + 2 * 8
    for store in stores:
        store.close()
    assert before - 2 * MAX_OPEN_FILES <= len(os.listdir("/dev/fd")) < before


def test_a_forked_child_reads_its_parents_stores(stores):
    def check():
        assert [value(store) for store in reversed(stores)] == [*reversed(range(COUNT))]

    child = multiprocessing.get_context("fork").Process(target=check)
    child.start()
    check()
    child.join()
    assert child.exitcode == 0


def test_a_replaced_file_is_not_mixed_with_the_old_one(stores, tmp_path):
    os.replace(tmp_path / "1.h5", tmp_path / "0.h5")
    with pytest.raises(StorageError, match="has changed"):
        value(stores[0])


def test_a_closed_store_raises(stores):
    node = stores[-1].root().child("x")
    stores[-1].close()
    for action in node.attributes, stores[-1].root, lambda: node.read(()):
        with pytest.raises(StorageError, match="closed"):
            action()
