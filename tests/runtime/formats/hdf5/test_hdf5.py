"""HDF5 files, good and bad, through the storage protocol."""

import os
import subprocess
import sys
import tracemalloc

import h5py
import numpy as np
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store

ALL = (slice(0, 4, 1),)


@pytest.fixture(params=["earliest", "latest"])
def make(tmp_path, request):
    return lambda name="a.h5", **options: h5py.File(
        tmp_path / name, "w", libver=request.param, **options
    )


@pytest.fixture
def root(tmp_path):
    return lambda name="a.h5": open_store(tmp_path / name).root()


def test_links_are_followed(make, root):
    with make("b.h5") as file:
        file["far/x"] = np.arange(4)
    with make() as file:
        file["g/x"] = np.arange(4.0)
        file["hard"] = file["g/x"]
        file["soft"] = h5py.SoftLink("/g")
        file["external"] = h5py.ExternalLink("b.h5", "/far")
    top = root()
    assert top.children() == ("external", "g", "hard", "soft")
    for node in top.child("hard"), top.child("soft").child("x"), top.child("external").child("x"):
        assert node.read(ALL).tolist() == [0, 1, 2, 3]
    assert top.child("soft").child("x").path == "/soft/x"
    assert [top.child(name) for name in ("none", "g/x", ".", "", "\ud800")] == [None] * 5


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        (h5py.SoftLink("/nowhere"), "a broken link to /nowhere"),
        (h5py.SoftLink("/g/link"), "a circular link"),
        (h5py.SoftLink("/g"), "a circular link to /g"),
        (h5py.ExternalLink("gone.h5", "/"), "the missing file gone.h5"),
        (h5py.ExternalLink("a.h5", "/g"), "a circular link to /g"),
        (None, "a circular link to /"),
    ],
)
def test_bad_links_are_listed_and_raise(make, root, link, cause):
    with make() as file:
        file["g/link"] = link or file["/"]
    group = root().child("g")
    assert group.children() == ("link",)
    with pytest.raises(StorageError, match=cause) as caught:
        group.child("link")
    assert caught.value.path == "/g/link"


def test_attributes_are_as_stored(make, root):
    padded = h5py.h5t.C_S1.copy()
    padded.set_size(5)
    padded.set_strpad(h5py.h5t.STR_SPACEPAD)
    with make() as file:
        scalar = h5py.h5s.create(h5py.h5s.SCALAR)
        h5py.h5a.create(file.id, b"padded", padded, scalar).write(np.array(b"ab   "), padded)
        file.attrs.update(
            big_endian=np.array([[1, 2]], ">u2"),
            long=np.longdouble(0.5),
            flag=True,
            z=np.complex64(1j),
            variable="é",
            latin=np.bytes_(b"\xe9"),
            null=h5py.Empty("f4"),
        )
    found = {name: (a.kind, a.shape, a.items) for name, a in root().attributes().items()}
    assert found == {
        "padded": ("string", (), ("ab   ",)),
        "big_endian": ("uint", (1, 2), (1, 2)),
        "long": ("float", (), (0.5,)),
        "flag": ("bool", (), (True,)),
        "z": ("complex", (), (1j,)),
        "variable": ("string", (), ("é",)),
        "latin": ("string", (), ("\udce9",)),
        "null": ("float", (0,), ()),
    }
    assert root().attributes()["variable"].variable_length


def test_odd_attributes_have_the_kind_other(make, root):
    with make() as file:
        file.attrs["compound"] = np.zeros(2, "i4,f8")
        file.attrs["opaque"] = np.void(b"ab")
        file.attrs["reference"] = file.ref
        file.attrs.create("enum", 1, dtype=h5py.enum_dtype({"a": 1}))
        ragged = np.array([np.arange(1), np.arange(2)], h5py.vlen_dtype(int))
        file.attrs["sequence"] = ragged
    attributes = root().attributes()
    assert len(attributes) == 5
    for name, attribute in attributes.items():
        assert attribute.kind == "other"
        assert name in attribute.description


def test_a_type_that_is_nested_too_deeply(make, root):
    nested = np.dtype("i1")
    for _ in range(40):
        nested = np.dtype([("a", nested)])
    with make() as file:
        file["x"] = file.attrs["x"] = np.zeros(1, nested)
    assert "nested 32 or more levels" in root().attributes()["x"].description
    with pytest.raises(StorageError, match="nested 32 or more levels"):
        _ = root().child("x").dtype


def test_datasets_of_any_type_and_shape(make, root):
    pairs = np.array([(1, 2.0), (3, 4.0)], [("a", "i4"), ("b", "f8")])
    with make(userblock_size=512) as file:
        file.update(null=h5py.Empty("f4"), scalar=2.5, pairs=pairs, named=np.dtype("f4"))
        grid = np.arange(24).reshape(4, 6)
        file.create_dataset("grid", data=grid, chunks=(2, 3), compression="gzip")
    top = root()
    assert top.child("null").shape == (0,)
    assert top.child("null").read((slice(0, 0, 1),)).shape == (0,)
    scalar = top.child("scalar").read(())
    assert isinstance(scalar, np.ndarray)
    assert scalar == 2.5
    assert top.child("pairs").read((slice(0, 2, 1),)).tolist() == pairs.tolist()
    assert (top.child("grid").chunks, top.child("pairs").chunks) == ((2, 3), None)
    box = slice(1, 4, 2), slice(0, 6, 4)
    assert top.child("grid").read(box).tolist() == grid[box].tolist()
    with pytest.raises(StorageError, match="named datatype"):
        top.child("named")


@pytest.mark.parametrize(
    ("setup", "output"),
    [("", "[0 1 2 3]"), ("sys.modules['hdf5plugin'] = None", "extra [hdf5plugin]")],
)
def test_plugin_filters_are_loaded_or_named(tmp_path, setup, output):
    plugin = pytest.importorskip("hdf5plugin")
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.create_dataset("x", data=np.arange(4000), **plugin.Zstd())
    script = f"""import sys; {setup}
from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store
try:
    print(open_store("a.h5").root().child("x").read((slice(0, 4, 1),)))
except StorageError as error:
    print(error)
"""
    assert output in subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path).decode()


def test_a_missing_virtual_source_is_an_error(make, root, tmp_path):
    layout = h5py.VirtualLayout((8,), "f8")
    for half in 0, 1:
        with make(f"{half}.h5") as file:
            file["x"] = np.full(4, half + 1.0)
        layout[4 * half : 4 * half + 4] = h5py.VirtualSource(f"{half}.h5", "x", (4,))
    with make() as file:
        file.create_virtual_dataset("x", layout)
    assert root().child("x").read((slice(3, 5, 1),)).tolist() == [1, 2]
    (tmp_path / "1.h5").unlink()
    assert root().child("x").read(ALL).tolist() == [1] * 4
    with pytest.raises(StorageError, match=r"1\.h5:x of this virtual dataset is missing"):
        root().child("x").read((slice(3, 5, 1),))


def test_short_external_data_is_an_error(make, root, tmp_path):
    with make() as file:
        file.create_dataset("x", data=np.ones(4), external=[(tmp_path / "raw", 0, 32)])
    assert root().child("x").read(ALL).sum() == 4
    os.truncate(tmp_path / "raw", 16)
    with pytest.raises(StorageError, match="truncated"):
        root().child("x").read(ALL)


@pytest.mark.parametrize("size", [0, 5, 40, 900, 9000])
def test_truncated_files(make, root, tmp_path, size):
    with make() as file:
        file["x"] = np.ones(4000)
    os.truncate(tmp_path / "a.h5", size)
    with pytest.raises(StorageError, match=r"truncated|empty"):
        root()


def test_locks_are_neither_taken_nor_needed(make, root, tmp_path):
    fcntl = pytest.importorskip("fcntl")
    with make() as file:
        file["x"] = np.ones(4)
    first = root()
    with h5py.File(tmp_path / "a.h5") as users_own:
        assert "x" in users_own
    with open(tmp_path / "a.h5") as locked:
        fcntl.flock(locked, fcntl.LOCK_EX | fcntl.LOCK_NB)
        del first
        tmp_path.chmod(0o555)
        assert root().child("x").read(ALL).sum() == 4
        tmp_path.chmod(0o755)


def test_reading_makes_no_copy(make, root):
    with make() as file:
        file["x"] = np.ones(1 << 20)
    node = root().child("x")
    tracemalloc.start()
    size = node.read((slice(0, 1 << 20, 1),)).nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.1 * size
