"""Arrays that are written in blocks: our reading against NumPy and against the library's."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import openpmd_schema as pmd
from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.writing import open_sink
from runtime.formats.adios.support import (
    Writer,
    api,
    api_series,
    bindings,
    both_engines,
    store_mesh,
    whole,
)


@st.composite
def boxes(draw, shape, most_step=1):
    starts = [draw(st.integers(0, extent - 1)) for extent in shape]
    return tuple(
        slice(start, draw(st.integers(start + 1, extent)), draw(st.integers(1, most_step)))
        for start, extent in zip(starts, shape, strict=True)
    )


def by_library(path, engine_name, name, array):
    library = bindings.ADIOS()
    io = library.DeclareIO("read")
    io.SetEngine(engine_name)
    io.SetParameter("Threads", "1")  # Threads would fill in overlapping blocks in any order.
    engine = io.Open(str(path), bindings.Mode.ReadRandomAccess)
    variable = io.InquireVariable(name)
    variable.SetSelection(([0] * array.ndim, variable.Shape()))
    engine.Get(variable, array, bindings.Mode.Sync)
    engine.Close()
    return array


@both_engines
@settings(max_examples=40)
@given(data=st.data())
def test_any_selection_of_any_blocks(tmp_path, monkeypatch, engine, data):
    shape = data.draw(st.lists(st.integers(1, 9), min_size=1, max_size=4))
    dtype = data.draw(st.sampled_from(["u1", "i2", "f4", "f8", "c16"]))
    monkeypatch.setattr(
        "openpmd_runtime.formats.adios.blocks._STRETCH_BYTES", data.draw(st.sampled_from([20, 999]))
    )
    expected, is_written = np.zeros(shape, dtype), np.zeros(shape, int)
    statistics = data.draw(st.sampled_from([{"StatsLevel": "0"}, {"StatsBlockSize": "5"}]))
    writer = Writer(path := tmp_path / "a.bp", engine, **statistics)
    writer.engine.BeginStep()
    for number, box in enumerate(data.draw(st.lists(boxes(shape), min_size=1, max_size=20))):
        block = expected[box]
        block[...], is_written[box] = np.arange(block.size).reshape(block.shape) + number, 1
        writer.put("x", block.copy(), shape, [axis.start for axis in box])
        if engine == "bp5" and number % 3 == 1:
            writer.engine.PerformDataWrite()
    writer.engine.EndStep()
    writer.close()
    node = open_store(path).root().child("x")
    np.testing.assert_array_equal(whole(node), by_library(path, engine, "x", 0 * expected))
    box = data.draw(boxes(shape, most_step=4))
    np.testing.assert_array_equal(node.read(box), expected[box], strict=True)
    regions = node.written_regions()
    assert (regions is None) == is_written.all()
    for region in regions or [...]:
        is_written[region] -= 1
    assert not is_written.any()


@both_engines
@pytest.mark.parametrize("each_once", ["On", "Off"])
def test_attributes_of_every_type(tmp_path, engine, each_once):
    codes = ["i2", "i4", "i8", "u1", "u2", "u4", "u8", "f4", "f8", "c8", "c16"]
    numbers = {code: np.array(7, code) for code in codes}
    numbers |= {f"{code}s": np.array([1, 2, 3], code) for code in codes}
    texts = {"text": "ünï", "empty": ""}
    if each_once == "On":  # Otherwise ADIOS2 crashes as it writes a list of texts.
        texts |= {"texts": ["a", "", "ccc"], "one": ["a"]}
    writer = Writer(tmp_path / "a.bp", engine, UseOneTimeAttributes=each_once)
    writer.step({"x": np.ones(1)}, numbers | texts).close()
    found = open_store(tmp_path / "a.bp").root().attributes()
    for name, value in numbers.items():
        np.testing.assert_array_equal(found[name].array, value, strict=True)
    for name, value in texts.items():
        assert (list(found[name].items) if found[name].shape else found[name].items[0]) == value


def test_a_large_read_at_every_place_in_a_page(tmp_path):
    values = np.arange(140_000.0)
    Writer(tmp_path / "a.bp", "bp5").step({"x": values}).close()
    node = open_store(tmp_path / "a.bp").root().child("x")
    for start in range(512):
        assert np.array_equal(node.read(np.s_[start:140_000:1,]), values[start:])


def test_equal_attributes_of_two_files_are_one_object(tmp_path):
    for name in "ab":
        Writer(tmp_path / name, "bp5").step({}, {f"/{name}/unit": np.ones(7)}).close()
    one, other = (open_store(tmp_path / name).root().child(name) for name in "ab")
    assert one.attributes() is other.attributes()


@both_engines
def test_blocks_that_are_joined_and_local_arrays(tmp_path, engine):
    writer = Writer(tmp_path / "a.bp", engine)
    writer.engine.BeginStep()
    rows = np.arange(10.0).reshape(5, 2)
    joined = writer.io.DefineVariable("joined", rows, [2**64 - 2, 2], [], [2, 2])
    for part in rows[:2], rows[2:]:
        joined.SetSelection(([], part.shape))
        writer.engine.Put(joined, part, bindings.Mode.Sync)
    for name, shape, count in ("local", [], [5, 2]), ("value", [2**64 - 3], []):
        variable = writer.io.DefineVariable(name, rows, shape, [], count)
        writer.engine.Put(variable, rows + 3, bindings.Mode.Sync)
    writer.engine.EndStep()
    writer.close()
    root = open_store(tmp_path / "a.bp").root()
    np.testing.assert_array_equal(whole(root.child("joined")), rows)
    assert whole(root.child("value")).tolist() == [3]
    with pytest.raises(StorageError, match="local array"):
        root.child("local")


@both_engines
@pytest.mark.parametrize("copy", ["copy.bp4", "copy.bp5"])
def test_a_huge_level_with_few_boxes_stays_small(tmp_path, engine, copy):
    series = api_series(source := tmp_path / f"in.{engine}")
    for start in [8, 8, 8], [12, 8, 8], [2**14, 0, 4]:
        store_mesh(series.iterations[0], np.ones((4, 4, 4)), shape=[2**15] * 3, start=start)
    series.close()
    pmd.convert(source, tmp_path / copy)
    assert sum(file.stat().st_size for file in (tmp_path / copy).iterdir()) < 20_000
    for path in source, tmp_path / copy:
        rho = pmd.open(path)[0].meshes["rho"]
        corners = [[(axis.start, axis.stop) for axis in box] for box in rho.written_regions()]
        assert corners == [[(8, 16), (8, 12), (8, 12)], [(2**14, 2**14 + 4), (0, 4), (4, 8)]]
        assert rho[6:18, 8, 8].tolist() == [0] * 2 + [1] * 8 + [0] * 2
    peer = api.Series(str(tmp_path / copy), api.Access.read_only)
    assert len(peer.iterations[0].meshes["rho"].available_chunks()) == 2


@both_engines
def test_a_dataset_of_which_nothing_or_a_part_is_written(tmp_path, engine):
    sink = open_sink(path := tmp_path / f"a.{engine}")
    sink.dataset("/none", (3, 2), "f8", regions=[])
    sink.dataset("/part", (3, 2), "f8", regions=[np.s_[1:2:1, 0:2:1]])
    sink.write("/part", [[4.0, 5.0]], (1, 0))
    assert sink.read("/part", np.s_[0:2:1, 0:2:1]).tolist() == [[0, 0], [4, 5]]
    sink.commit()
    sink.close()
    root = open_store(path).root()
    assert (root.child("none").shape, root.child("none").written_regions()) == ((3, 2), [])
    assert whole(root.child("part")).tolist() == [[0, 0], [4, 5], [0, 0]]
