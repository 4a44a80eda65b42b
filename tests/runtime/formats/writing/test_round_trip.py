import h5py
import hdf5plugin
import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as hnp

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing import Layout, attribute_from, open_sink
from runtime.formats.writing.read_back import contents, step_contents
from runtime.formats.writing.support import both_engines, every_format, label, put

TYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", ">f8", "c8", "c16", "?"]
TEXT = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=5)
NAMES = TEXT.map(lambda text: "n" + text.replace("/", ""))


def arrays(suffix, shapes):
    def of_type(code):
        limits = {}
        if suffix == "json":
            limits = {"allow_nan": False, "allow_infinity": False}
        if suffix == "toml" and code == "u8":
            limits = {"max_value": 2**63 - 1}
        return hnp.arrays(code, shapes, elements=limits)

    return st.sampled_from(TYPES).flatmap(of_type)


def same(left, right):
    return left.shape == right.shape and np.array_equal(left, right, equal_nan=True)


@every_format
@settings(max_examples=25, phases=[Phase.generate])
@given(data=st.data())
def test_what_is_written_reads_back_equal(tmp_path_factory, suffix, data):
    file = tmp_path_factory.mktemp("trip") / f"a.{suffix}"
    numbers = arrays(suffix, st.sampled_from([(), (2,), (7,)])).filter(
        lambda array: array.dtype != bool or not array.shape
    )
    values = st.dictionaries(NAMES, numbers | TEXT | st.lists(TEXT, min_size=2, max_size=3))
    sink, expected = open_sink(file), {}
    for index in range(data.draw(st.integers(1, 3))):
        path = f"/{index}/{data.draw(NAMES)}"
        array = data.draw(arrays(suffix, hnp.array_shapes(max_dims=3, max_side=5)))
        dtype = sink.dataset(path, array.shape, array.dtype)
        cuts = [data.draw(st.integers(0, extent)) for extent in array.shape]
        for corner in data.draw(st.permutations(list(np.ndindex((2,) * array.ndim)))):
            box = [
                slice(cut, None) if far else slice(0, cut)
                for cut, far in zip(cuts, corner, strict=True)
            ]
            sink.write(path, array[tuple(box)], [part.start for part in box])
        given = {name: attribute_from(value) for name, value in data.draw(values).items()}
        bits = {name: sink.attribute(path, name, value).bits for name, value in given.items()}
        if index and data.draw(st.booleans()):
            sink.rollback()
        else:
            sink.commit()
            expected[path] = array, dtype, given, bits
    sink.close()

    found = contents(file)
    assert set(found) == {"/", *expected, *(path[:2] for path in expected)}
    for path, (array, dtype, given, bits) in expected.items():
        attributes, read = found[path]
        assert same(read, array)
        assert read.dtype.newbyteorder("=") == dtype.newbyteorder("=")
        assert attributes.keys() == given.keys()
        for name, value in given.items():
            back = attributes[name]
            assert (back.kind, back.bits, back.shape) == (value.kind, bits[name], value.shape)
            assert same(back.array, value.array) if value.bits else back.items == value.items


@every_format
def test_slabs_and_overlapping_boxes_land_in_place(tmp_path, suffix, monkeypatch):
    monkeypatch.setattr("openpmd_runtime.formats.writing.sink._SLAB_BYTES", 40)
    monkeypatch.setattr("openpmd_runtime.formats.text.writer._STRETCH", 3)
    monkeypatch.setattr("openpmd_runtime.formats.adios.writer._BLOCK_BYTES", 100)
    expected = np.arange(4 * 5 * 19.0).reshape(4, 5, 19)
    sink = open_sink(tmp_path / f"a.{suffix}")
    put(sink, "/x", np.asfortranarray(expected))
    expected[1:3, 2:, 3:17] = -np.arange(84).reshape(2, 3, 14)
    sink.write("/x", expected[1:3, 2:, 3:17].astype("i2"), (1, 2, 3))
    sink.group("/empty/group")
    sink.commit()
    sink.close()
    found = contents(sink.file)
    assert same(found["/x"][1], expected)
    assert found["/empty/group"] == ({}, None)


def test_hdf5_has_the_exact_types(tmp_path):
    record = np.array([(1, (2.0, 3.0), b"ab")], [("n", "u2"), ("v", ">f4", 2), ("s", "S3")])
    third = np.longdouble(1) / 3
    datasets = {
        "record": record,
        "none": np.zeros((0, 3), "f2"),
        "scalar": np.array(third),
        "texts": np.array(["a", "é"], h5py.string_dtype()),
    }
    sink = open_sink(tmp_path / "a.hdf5")
    for name, data in datasets.items():
        put(sink, f"/{name}", data)
    label(sink, "/", plain="ab ", wide="é", empty="", labels=["r", "theta"], raw=b"\xff")
    label(sink, "/", third=third, one=[1], matrix=np.eye(2, dtype="f2"), yes=True, nothing=[])
    sink.attribute("/", "record", Attribute("other", None, (1,), (), record))
    sink.commit()
    sink.close()
    with h5py.File(sink.file) as file:
        assert list(file["texts"].asstr()) == ["a", "é"]
        for name in "record", "none", "scalar":
            assert file[name].dtype == datasets[name].dtype
            assert np.array_equal(file[name][()], datasets[name])
        for name, size, ascii_only in ("plain", 3, True), ("wide", 2, False), ("empty", 1, True):
            stored = file.attrs.get_id(name).get_type()
            assert (stored.get_size(), stored.get_strpad()) == (size, h5py.h5t.STR_NULLPAD)
            assert (stored.get_cset() == h5py.h5t.CSET_ASCII) == ascii_only
        attrs = dict(file.attrs)
    assert (attrs["plain"], attrs["empty"], attrs["raw"]) == (b"ab ", b"", b"\xff")
    assert attrs["labels"].tolist() == [b"r", b"theta"]
    assert attrs["third"] == third
    assert attrs["yes"] is np.True_
    assert (attrs["one"].shape, attrs["nothing"].shape) == ((1,), (0,))
    assert (attrs["matrix"].dtype, attrs["record"].dtype) == ("f2", record.dtype)


@pytest.mark.parametrize(
    ("layout", "filter_number"),
    [
        (Layout((10, 5000), "gzip", 4, shuffle=True), h5py.h5z.FILTER_DEFLATE),
        (Layout((10, 5000), hdf5plugin.Zstd()), hdf5plugin.ZSTD_ID),
    ],
)
def test_hdf5_compresses(tmp_path, layout, filter_number):
    data = np.ones((100, 1000))
    sink = open_sink(tmp_path / "a.h5")
    put(sink, "/x", data, layout=layout)
    put(sink, "/none", np.zeros(0), layout=layout)
    sink.commit()
    sink.close()
    with h5py.File(sink.file) as file:
        assert file["x"].chunks == (10, 1000)
        assert file["x"].id.get_create_plist().get_filter_by_id(filter_number)
        assert file["x"].id.get_storage_size() < data.nbytes / 20
        assert same(file["x"][()], data)


@both_engines
def test_paths_recur_in_steps(tmp_path, suffix):
    file = tmp_path / f"a.{suffix}"
    sink = open_sink(file, steps=True)
    label(sink, "/", title="header")
    sink.commit()
    for step in range(4):
        if step == 2:
            sink.close()
            sink = open_sink(file, mode="append", steps=True)
        assert not sink.exists("/data")
        put(sink, "/data/x", np.arange(step + 2))
        label(sink, "/data", time=step % 2 / 2, name="s" * step, odd=bool(step % 2))
        if step % 2:
            put(sink, "/data/some/y", [step])
            label(sink, "/data/some", list=[1.0] * (step + 1))
        sink.commit()
    sink.close()
    steps = step_contents(file)
    assert len(steps) == 4
    for step, found in enumerate(steps):
        assert found["/"][0]["title"].items == ("header",)
        assert found["/data/x"][1].tolist() == list(range(step + 2))
        values = {name: value.items[0] for name, value in found["/data"][0].items()}
        assert values == {"time": step % 2 / 2, "name": "s" * step, "odd": bool(step % 2)}
        assert ("/data/some" in found) == bool(step % 2)
    assert steps[3]["/data/some"][0]["list"].shape == (4,)


@both_engines
def test_a_step_cannot_undo_what_adios2_remembers(tmp_path, suffix):
    sink = open_sink(tmp_path / f"a.{suffix}", steps=True)
    put(sink, "/x", [1.0])
    label(sink, "/x", unit=1.0)
    sink.commit()
    sink.close()
    sink = open_sink(sink.file, mode="append", steps=True)
    with pytest.raises(StorageError, match="/x: was double with 1 axes"):
        sink.dataset("/x", (1,), "f4")
    put(sink, "/x", [2.0])
    with pytest.raises(StorageError, match="'unit': was double"):
        label(sink, "/x", unit=1)
    with pytest.raises(StorageError, match="/x: lacks the attribute 'unit'"):
        sink.commit()
    label(sink, "/", title="alone")
    with pytest.raises(StorageError, match="cannot make a step alone"):
        sink.commit()
    sink.abort()


@both_engines
def test_adios2_holds_scalars_empty_arrays_and_large_attributes(tmp_path, suffix):
    sink = open_sink(tmp_path / f"a.{suffix}")
    put(sink, "/scalar", 2.5)
    put(sink, "/none", np.zeros((0, 3)))
    label(sink, "/", long=np.arange(30_000.0), text="x" * 60_000, texts=["y" * 40_000] * 3)
    sink.commit()
    sink.close()
    found = contents(sink.file)
    assert same(found["/scalar"][1], np.array(2.5))
    assert found["/none"][1].shape == (0, 3)
    assert found["/"][0]["long"].items == tuple(range(30_000))
    assert found["/"][0]["text"].items == ("x" * 60_000,)
    assert found["/"][0]["texts"].items == ("y" * 40_000,) * 3


@both_engines
@pytest.mark.parametrize("seed", range(3))
def test_a_step_larger_than_the_buffer_of_adios2(file, seed, monkeypatch):
    monkeypatch.setattr("openpmd_runtime.formats.adios.writer._BLOCK_BYTES", 1 << 20)
    random, sink, expected = np.random.default_rng(seed), open_sink(file), {}
    for step in range(2):
        for index in range(12):
            path = f"/{step}/{index}"
            expected[path] = random.random(random.integers(1, 200_000))
            put(sink, path, expected[path])
        label(sink, f"/{step}", long=np.arange(400_000.0))
        sink.commit()
    sink.close()
    found = contents(file)
    assert [path for path, data in expected.items() if not same(found[path][1], data)] == []
    assert same(found["/1"][0]["long"].array, np.arange(400_000.0))
