"""Objects that are written as bytes are, to the library, like those that it has made itself."""

import subprocess
import tracemalloc

import h5py
import numpy as np
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.hdf5 import writer
from openpmd_runtime.formats.writing import Layout, open_sink
from runtime.formats.writing.support import add_iteration, label, put, whole_iterations, write

GRID = np.arange(35.0).reshape(5, 7)


def fill(sink, top):
    for code in [*"bBhHiIqQefdgFDG?", ">f8"]:
        put(sink, f"{top}/types/{code}", values := np.arange(3).astype(code))
        label(sink, f"{top}/types/{code}", one=values[1], all=values, none=values[:0])
    put(sink, f"{top}/größe/scalar", np.float32(2))
    put(sink, f"{top}/{'long' * 70}/x", GRID)
    put(sink, f"{top}/chunked/few", GRID, layout=Layout(chunks=(2, 3)))
    put(sink, f"{top}/chunked/most", np.ones((8, 8)), layout=Layout(chunks=(1, 1)))
    put(sink, f"{top}/mixed/small", GRID)
    put(sink, f"{top}/mixed/packed", GRID, layout=Layout(compression="gzip"))
    for number in range(70):
        sink.group(f"{top}/many/{number}")
    label(sink, top, text="é", texts=["a", "bcd"], empty="", grid=GRID, large=np.ones(8100))
    label(sink, f"{top}/many/0", **{f"a{n}": n for n in range(1010)})
    sink.commit()


def seen_by_h5py(path):
    found = {}

    def note(name, member):
        ids = {key: member.attrs.get_id(key) for key in member.attrs}
        found[name] = [h5py.h5o.get_info(member.id).rc, sorted(member.attrs)]
        found[name] += [(a.get_type(), a.shape, repr(member.attrs[key])) for key, a in ids.items()]
        if isinstance(member, h5py.Dataset):
            found[name] += member.id.get_type(), member.maxshape, member.chunks, repr(member[()])

    with h5py.File(path) as file:
        file.visititems(note)
    return found


@pytest.fixture
def twins(tmp_path):
    for name, is_raw in ("ours.h5", True), ("library.h5", False):
        sink = open_sink(tmp_path / name)
        sink._backend._can_append_bytes = is_raw
        fill(sink, "/data/0")
        add_iteration(sink, 1)
        sink.commit()
        sink.close()
    return tmp_path / "ours.h5", tmp_path / "library.h5"


def test_the_library_reads_and_changes_them_like_its_own(twins):
    assert twins[0].stat().st_size < twins[1].stat().st_size
    assert seen_by_h5py(twins[0]) == seen_by_h5py(twins[1])
    for path in twins:
        with h5py.File(path, "r+") as file:
            file["data/0/chunked/few"][4, 6] = -1
            file["data/0/größe"].attrs["added"] = np.arange(50)
            file["data/0/types"].update({f"new{n}": n for n in range(3)})
            del file["data/0/types/d"], file["data/1"]
            file["data/2/x"] = GRID
    assert seen_by_h5py(twins[0]) == seen_by_h5py(twins[1])


@pytest.mark.parametrize("count", [0, 1, 8, 9, 257, 8200])
def test_a_group_below_the_root_of_any_size(tmp_path, count):
    sink, names = (
        open_sink(path := tmp_path / "a.h5"),
        {f"{n}é" * (n % 3 + 1) for n in range(count)},
    )
    sink.group("/data")
    label(sink, "/", first=1, second=1)
    sink.commit()
    for name in names:
        sink.group(f"/data/{name}")
    put(sink, "/beside", GRID)
    label(sink, "/", second="two")
    sink.commit()
    (reserved,) = (each.stat().st_size for each in tmp_path.iterdir())
    sink.close()
    assert path.stat().st_size <= reserved
    assert set(open_store(path).root().child("data").children()) == names
    with h5py.File(path, "r+") as file:
        assert (dict(file.attrs), list(file)) == (
            {"first": 1, "second": b"two"},
            ["beside", "data"],
        )
        assert all(map(file["data"].id.links.exists, map(str.encode, names)))
        for name in sorted(names)[100:400]:
            del file["data"][name]
            names.remove(name)
        names |= {file.create_group(f"data/{n}new").name[6:] for n in range(40)}
        assert set(file["data"]) == names


def test_the_library_can_take_over_at_any_commit(tmp_path):
    sink = write(path := tmp_path / "a.h5", [0, 1])
    put(sink, "/data/2/x", GRID, layout=Layout(compression="gzip"))
    sink.rollback()
    assert (sink.exists("/data/1"), sink.exists("/data/2")) == (True, False)
    for number in 2, 3, 4:
        add_iteration(sink, number, writer.SMALL_BYTES if number == 3 else 5)
        sink.commit()
    sink.close()
    assert whole_iterations(path) == [0, 1, 2, 3, 4]
    assert {found[0] for found in seen_by_h5py(path).values()} == {1}


def test_an_older_library_reads_them(twins, tmp_path):
    """The tools are those of the system, which are independent of h5py."""
    write(plain := tmp_path / "plain.h5", range(300)).close()
    for path in twins[0], plain:
        subprocess.run(["h5repack", path, tmp_path / "copy.h5"], check=True)
        assert seen_by_h5py(tmp_path / "copy.h5").keys() == seen_by_h5py(path).keys()
    assert whole_iterations(tmp_path / "copy.h5") == list(range(300))
    dumps = [subprocess.check_output(["h5dump", "-g", "/data/0", path]) for path in twins]
    assert dumps[0].partition(b"\n")[2] == dumps[1].partition(b"\n")[2]


def test_a_transaction_holds_only_so_much(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "HELD_BYTES", 100_000)
    sink, values = open_sink(tmp_path / "a.h5"), np.arange(10_000.0)
    tracemalloc.start()
    for number in range(40):
        put(sink, f"/data/0/{number}", values)
    sink.commit()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    sink.close()
    assert peak < 10 * values.nbytes
    with h5py.File(tmp_path / "a.h5") as file:
        assert [np.array_equal(x, values) for x in file["data/0"].values()] == [True] * 40


@pytest.mark.parametrize("mode", ["overwrite", "append"])
def test_a_long_series_keeps_few_pages_in_memory(tmp_path, mode):
    write(path := tmp_path / "a.h5", [0]).close()
    sink = write(path, range(1, 300), mode, size=600)
    assert len(sink._backend._overlay._committed) < 100
    assert whole_iterations(path) == [0]
    sink.close()
    assert whole_iterations(path) == list(range(mode == "overwrite", 300))


@pytest.mark.parametrize("suffix", ["h5", "json", "toml"])
@pytest.mark.parametrize("regions", [[], [np.s_[4:8:1, 6:12:1], np.s_[12:15:1, 0:3:1]]])
def test_only_some_regions_are_written(tmp_path, suffix, regions):
    sink, expected = open_sink(path := tmp_path / f"a.{suffix}"), np.zeros((15, 20))
    sink.dataset("/g/x", expected.shape, "f8", regions=regions)
    for box in regions:
        expected[box] = 7
        sink.write("/g/x", expected[box], [part.start for part in box])
    if suffix == "h5":
        sink.dataset("/g/huge", (2**20,) * 3, "f4", regions=[])
    else:
        with pytest.raises(StorageError, match="never written"):
            sink.dataset("/g/huge", (2**20,) * 3, "f4", regions=[])
    sink.commit()
    sink.close()
    node = open_store(path).root().child("g").child("x")
    assert np.array_equal(node.read(np.s_[0:15:1, 0:20:1]), expected)
    assert suffix != "h5" or node.written_regions() == regions
