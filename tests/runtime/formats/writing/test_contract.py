"""The small print of the protocol: stored types, disk space, steps and syncing."""

import os

import h5py
import hdf5plugin
import numpy as np
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing import Layout, attribute_from, open_sink
from runtime.formats.writing.read_back import contents, step_contents
from runtime.formats.writing.support import (
    add_iteration,
    both_engines,
    every_format,
    label,
    put,
    whole_iterations,
    write,
)


def bytes_in(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


@every_format
def test_types_widen_only_where_the_format_lacks_them(file, suffix):
    half = "f2" if suffix == "h5" else "f4"
    is_adios = suffix.startswith("bp")
    datasets = {"f2": half, "?": "u1" if is_adios else "?", "i1": "i1", "f4": "f4", "u2": "u2"}
    attributes = {"f2": half, "?": "?", "i1": "i2" if is_adios else "i1", "f4": "f4", "u2": "u2"}
    sink = open_sink(file)
    for code in datasets:
        assert put(sink, f"/{code}", np.ones(2, code)) == datasets[code]
        stored = sink.attribute(f"/{code}", "a", attribute_from(np.ones((), code)))
        assert stored.array.dtype == attributes[code]
    for kind in "int", "uint", "float":
        assert sink.attribute("/", kind, Attribute(kind, None, (), (1,))).bits == 64
    sink.commit()
    sink.close()
    found = contents(file)
    for code in datasets:
        assert found[f"/{code}"][1].dtype == datasets[code]
        assert found[f"/{code}"][0]["a"].array.dtype == attributes[code]
    for kind in "int", "uint", "float":
        assert found["/"][0][kind].array.dtype == f"{kind}64"


@every_format
def test_an_array_of_one_stays_an_array(file, suffix):
    sink = open_sink(file)
    label(sink, "/", number=1.0, numbers=[1.0], text="a", texts=["a"])
    sink.commit()
    sink.close()
    shapes = {name: value.shape for name, value in contents(file)["/"][0].items()}
    numbers = () if suffix == "bp4" else (1,)
    assert shapes == {"number": (), "numbers": numbers, "text": (), "texts": (1,)}


@every_format
def test_attributes_are_replaced(file):
    for mode, index in ("create", 0), ("append", 1):
        sink = write(file, [index], mode)
        for value in "first", f"second {index}":
            label(sink, "/", title="draft")
            label(sink, "/", title=value)
            label(sink, "/data/0/x", note=value)
            sink.commit()
        sink.close()
    found = contents(file)
    assert found["/"][0]["title"].items == found["/data/0/x"][0]["note"].items == ("second 1",)
    assert whole_iterations(file) == [0, 1]


@every_format
def test_the_caller_may_reuse_its_buffer(file):
    sink, buffer = open_sink(file), np.zeros(3)
    sink.dataset("/x", (6,), "f8", Layout(chunks=(4,)))
    for start in 0, 3:
        buffer[:] = start
        sink.write("/x", buffer, (start,))
    buffer[:] = -1
    sink.commit()
    sink.close()
    assert contents(file)["/x"][1].tolist() == [0, 0, 0, 3, 3, 3]


def test_every_option_of_a_layout_reaches_hdf5(tmp_path):
    data = np.arange(1000.0)
    sink = open_sink(tmp_path / "a.h5")
    put(sink, "/plain", data)
    put(sink, "/scalar", 1.0, layout=Layout(True, "gzip"))
    put(sink, "/chosen", data, layout=Layout(True, fletcher32=True))
    put(sink, "/lzf", data, layout=Layout(compression="lzf", shuffle=True))
    put(sink, "/gzip", data, layout=Layout(compression="gzip", compression_opts=7))
    put(sink, "/number", data, layout=Layout(compression=hdf5plugin.LZ4_ID))
    sink.commit()
    sink.close()
    with h5py.File(sink.file) as file:
        assert file["plain"].chunks is file["scalar"].chunks is None
        assert file["chosen"].chunks and file["chosen"].fletcher32
        assert (file["lzf"].compression, file["lzf"].shuffle) == ("lzf", True)
        assert file["gzip"].compression_opts == 7
        assert file["number"].id.get_create_plist().get_filter_by_id(hdf5plugin.LZ4_ID)
        for name in "chosen", "lzf", "gzip", "number":
            assert np.array_equal(file[name], data)


@every_format
def test_rollback_frees_space_and_close_takes_none(file):
    sink = write(file, range(3), size=1000)
    committed = bytes_in(file.parent)
    add_iteration(sink, 3, 100_000)
    sink.rollback()
    assert bytes_in(file.parent) == committed
    sink.close()
    assert 0 < bytes_in(file.parent) <= committed


@every_format
def test_folders_are_made_and_no_commit_means_no_file(tmp_path, suffix):
    sink = open_sink(tmp_path / "new" / "folder" / f"a.{suffix}")
    add_iteration(sink, 0)
    sink.close()
    assert os.listdir(tmp_path / "new" / "folder") == []


@both_engines
def test_which_commits_end_a_step(file):
    sink = open_sink(file)
    label(sink, "/", early=1)
    sink.commit()
    for index in 0, 1:
        add_iteration(sink, index)
        sink.commit()
        sink.commit()
    label(sink, "/", late=1)
    sink.commit()
    sink.close()
    steps = [set(step["/"][0]) for step in step_contents(file)]
    assert steps == [{"early"}, {"early"}, {"early", "late"}]


@every_format
@pytest.mark.parametrize("mode", ["overwrite", "append"])
def test_data_is_synced_while_the_old_file_still_stands(file, mode, monkeypatch):
    write(file, [0]).close()
    sink, seen = write(file, [1], mode), []
    monkeypatch.setattr(os, "fsync", lambda _: seen.append(whole_iterations(file)))
    sink.close()
    assert seen[0] == [0]


@every_format
def test_appending_to_a_file_that_is_replaced_meanwhile_is_an_error(file):
    write(file, [0]).close()
    sink = write(file, [1], "append")
    write(file, [2], "overwrite").close()
    with pytest.raises(StorageError, match="by someone else meanwhile"):
        sink.close()
    assert whole_iterations(file) == [2]


@pytest.mark.parametrize(("old", "new"), [("bp4", "bp5"), ("json", "hdf5"), ("hdf5", "toml")])
def test_appending_in_another_format_is_refused(tmp_path, old, new):
    sink = open_sink(tmp_path / "a", format=old)
    sink.commit()
    sink.close()
    with pytest.raises(StorageError, match=f"is {old.upper()}, not {new.upper()}"):
        open_sink(sink.file, format=new, mode="append")
