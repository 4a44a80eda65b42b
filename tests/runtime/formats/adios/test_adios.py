"""BP4 and BP5 folders, good and bad, through the storage protocol."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from openpmd_runtime.errors import MissingExtraError, StorageError
from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.writing import open_sink
from runtime.formats.adios.support import Writer, api, at, whole

THIRD = np.longdouble(1) / 3


@pytest.fixture(scope="module", params=["bp4", "bp5"])
def engine(request):
    return request.param


@pytest.fixture(scope="module")
def series(tmp_path_factory, engine):
    """Three steps from openPMD-api. The second has no mesh `B`."""
    path = tmp_path_factory.mktemp("adios") / f"sim.{engine}"
    output = api.Series(str(path), api.Access.create)
    output.iteration_encoding = api.Iteration_Encoding.variable_based
    for number in range(3):
        iteration = output.write_iterations()[number]
        iteration.set_attribute("long", THIRD + number * 1e-12)
        iteration.set_attribute("flag", bool(number))
        iteration.set_attribute("z", np.complex128(1j))
        component = iteration.meshes["E"]["x"]
        component.set_attribute("position", np.array([0, THIRD]))
        values = np.arange(8 * (number + 1)).reshape(-1, 4) * THIRD
        component.reset_dataset(api.Dataset(values.dtype, values.shape))
        for start in range(0, len(values), 2):
            component.store_chunk(values[start : start + 2], [start, 0], [2, 4])
        if number != 1:
            iteration.meshes["B"]["x"].reset_dataset(api.Dataset(np.dtype("u8"), [1]))
            iteration.meshes["B"]["x"].store_chunk(np.array([2**64 - 1 - number], "u8"))
            iteration.meshes["B"]["y"].reset_dataset(api.Dataset(np.dtype("f8"), [1]))
            iteration.meshes["B"]["y"].make_constant(1.0)
        iteration.close()
    output.close()
    return path


def test_each_step_has_its_own_attributes(series, engine):
    store = open_store(series)
    assert (store.format, len(store.steps())) == (engine, 3)
    for number, step in enumerate(store.steps()):
        assert step.children() == ("data",)
        attributes = step.child("data").attributes()
        assert attributes["long"].array == THIRD + number * 1e-12
        assert (attributes["flag"].kind, attributes["flag"].items) == ("bool", (bool(number),))
        assert attributes["z"].items == (1j,)
        assert attributes["snapshot"].items == (number,)
        assert attributes["snapshot"].rank_known == (engine == "bp5")
        position = at(step, "data/meshes/E/x").attributes()["position"]
        assert position.array.tolist() == [0, THIRD]


def test_each_step_has_its_own_objects(series):
    store = open_store(series)
    meshes = [at(step, "data/meshes") for step in store.steps()]
    assert [group.children() for group in meshes] == [("B", "E"), ("E",), ("B", "E")]
    assert [at(group, "E/x").shape for group in meshes] == [(2, 4), (4, 4), (6, 4)]
    assert [whole(at(meshes[n], "B/x")).tolist() for n in (2, 0)] == [[2**64 - 3], [2**64 - 1]]
    assert at(meshes[2], "B/y").attributes()["value"].items == (1.0,)
    assert at(store.root(), "data/meshes/E/x").shape == (6, 4)


def test_boxes_and_blocks(series):
    node = at(open_store(series).steps()[2], "data/meshes/E/x")
    values = np.arange(24).reshape(6, 4) * THIRD
    assert node.chunks == (2, 4)
    for box in np.s_[0:6:1, 0:4:1], np.s_[1:4:1, 2:3:1], np.s_[1:6:2, 1:4:2], np.s_[2:2:1, 0:4:1]:
        np.testing.assert_array_equal(node.read(box), values[box], strict=True)


@pytest.mark.parametrize("dtype", ["i1", "u1", "i8", "f4", "c16"])
def test_types(tmp_path, engine, dtype):
    values = np.arange(3).astype(dtype)
    writer = Writer(tmp_path / "a.bp", engine)
    writer.step({"x": values, "one": np.array(2, dtype)}, {"a": values}).close()
    root = open_store(tmp_path / "a.bp").root()
    np.testing.assert_array_equal(whole(root.child("x")), values, strict=True)
    np.testing.assert_array_equal(root.attributes()["a"].array, values, strict=True)
    assert whole(root.child("one")) == 2


def test_groups_without_a_table(tmp_path, engine):
    writer = Writer(tmp_path / "a.bp", engine)
    writer.step({"/0/x": np.ones(1), "/all/x": np.ones(1)}, {"/0/c/a": "0", "/all/c/a": "1"})
    writer.step({"/1/x": np.ones(1), "/all/x": np.ones(1)}).close()
    store = open_store(tmp_path / "a.bp")
    assert [step.children() for step in store.steps()] == [("0", "all"), ("1", "all")]
    assert store.steps()[1].child("all").children() == ("c", "x")
    assert store.root().children() == ("0", "1", "all")


def test_a_folder_that_is_being_written(tmp_path, engine):
    writer = Writer(tmp_path / "a.bp", engine)
    with pytest.raises(StorageError, match="no step has been written"):
        open_store(tmp_path / "a.bp")
    writer.step({"x": np.array([1.0])})
    early = open_store(tmp_path / "a.bp")
    writer.step({"x": np.array([2.0])})
    assert [whole(step.child("x"))[0] for step in early.steps()] == [1]
    assert len(open_store(tmp_path / "a.bp").steps()) == 2
    writer.close()


def test_a_rewritten_folder_is_not_mixed_with_the_old_one(tmp_path, engine):
    Writer(tmp_path / "a.bp", engine).step({"x": np.ones(1)}).close()
    node = open_store(tmp_path / "a.bp").root().child("x")
    Writer(tmp_path / "a.bp", engine).step({"other": np.ones(1)}).close()
    with pytest.raises(StorageError, match="has changed"):
        whole(node)


def test_no_file_stays_open_with_threads(series):
    nodes = [at(open_store(series).root(), "data/meshes/B/x") for _ in range(40)]
    before = len(os.listdir("/dev/fd"))
    with ThreadPoolExecutor(4) as threads:
        assert {array[0] for array in threads.map(whole, nodes)} == {2**64 - 3}
    assert len(os.listdir("/dev/fd")) <= before


def test_only_writing_needs_the_package(series, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "adios2.bindings", None)
    assert whole(at(open_store(series).root(), "data/meshes/B/x")).tolist() == [2**64 - 3]
    with pytest.raises(MissingExtraError, match=r"extra \[adios2\]"):
        open_sink(tmp_path / "a.bp")


TRUNCATE = """
import os, pathlib, sys
from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store

def content(node):
    if node.is_group:
        return [content(node.child(name)) for name in node.children()]
    return node.read(tuple(slice(0, extent, 1) for extent in node.shape)).tolist()

def outcome():
    try:
        return [content(step) for step in open_store(folder).steps()]
    except StorageError as error:
        assert any(word in error.cause for word in ("truncated", "md.", "data.0")), error
        print("refused", file.name)

folder, unfinished = pathlib.Path(sys.argv[1]), sys.argv[2] == "True"
expected = outcome()
for file in folder.glob("*[0x]"):
    saved = file.read_bytes()
    for size in range(0, len(saved), 16 if file.name == "md.idx" else len(saved) // 40 * 2):
        file.write_bytes(saved[:size])
        found = outcome()
        assert found in (None, expected) or (unfinished and found == expected[: len(found)])
    file.unlink()
    assert outcome() is None
    file.write_bytes(saved)
"""


@pytest.mark.parametrize("unfinished", [False, True])
def test_truncation_never_hangs_aborts_or_misreads(series, engine, tmp_path, unfinished):
    folder = shutil.copytree(series, tmp_path / "a.bp")
    with open(folder / "md.idx", "r+b") as index:
        index.seek(38 if engine == "bp4" else 39)
        index.write(bytes([unfinished]))
    command = [sys.executable, "-c", TRUNCATE, folder, str(unfinished)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("refused data.0") > 10
