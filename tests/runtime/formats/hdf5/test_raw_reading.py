"""What is read from the bytes of a file is what the library reads, and equal things are shared."""

import os
import random
import subprocess
import sys
from unittest import mock

import h5py
import numpy as np
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.boxes import whole

SWITCH = "OPENPMD_SCHEMA_NO_HEADER_CACHE"
MUTATIONS = int(os.environ.get("OPENPMD_TEST_MUTATIONS", 300))
# If damage switches a chunk's filter off, HDF5 takes the stored bytes as they are. It fills a chunk
# that had shrunk with whatever is in its memory, and then no two readings agree.
INCOMPRESSIBLE = np.random.default_rng(7).integers(2**63, size=4)


def write(path, libver="earliest", **options):
    with h5py.File(path, "w", libver=libver, **options) as file:
        for number in range(3):
            group = file.create_group(f"data/{number}")
            group.attrs["time"] = number // 2 * 0.5
            group["x"] = np.full(4, number, "f4")
            group["x"].attrs.update(unit=np.bytes_("m"), position=[0.0, 0.5])
            group.create_dataset("y", data=INCOMPRESSIBLE, chunks=(2,), compression="gzip")
            group.create_dataset("z", data=np.arange(6.0).reshape(2, 3), chunks=(1, 2))
    return path


def attempt(action):
    try:
        return action()
    except StorageError as error:
        return str(error)


def dump(node, data):
    def attributes():
        return [
            (name, a.kind, a.bits, a.shape, repr(a.items), a.variable_length, a.description)
            for name, a in node.attributes().items()
        ]

    def children():
        return {name: attempt(lambda n=name: dump(node.child(n), data)) for name in node.children()}

    def values():
        is_read = data and np.prod(node.shape, dtype=float) < 1e5 and not node.dtype.hasobject
        return is_read and (node.read(whole(node.shape)).tobytes(), node.written_regions())

    if node is None:
        return None
    if node.is_group:
        return attempt(attributes), attempt(children)
    return attempt(attributes), node.shape, attempt(lambda: node.dtype), attempt(values)


def read(path, cache, data=True):
    with mock.patch.dict(os.environ, {SWITCH: "0" if cache else "1"}):
        return attempt(lambda: dump(open_store(path).root(), data))


def iteration(path, number):
    return open_store(path).root().child("data").child(str(number))


@pytest.mark.parametrize("libver", ["earliest", "latest"])
def test_equal_objects_are_shared_across_files(tmp_path, libver):
    first = iteration(write(tmp_path / "a.h5", libver), 0)
    same, later = (iteration(write(tmp_path / f"{n}.h5", libver), n) for n in (1, 2))
    assert first.attributes() is same.attributes() is not later.attributes()
    assert first.child("x").attributes() is later.child("x").attributes()


@pytest.mark.parametrize(("switch", "is_imported"), [("0", "False"), ("1", "True")])
def test_a_plain_file_needs_no_library_unless_that_is_asked_for(tmp_path, switch, is_imported):
    script = """import sys
from openpmd_runtime.formats import open_store
node = open_store(sys.argv[1]).root().child("data").child("2").child("x")
print(node.attributes()["unit"].items, node.read((slice(1, 3, 1),)), "h5py" in sys.modules)
"""
    command = [sys.executable, "-c", script, write(tmp_path / "a.h5")]
    output = subprocess.check_output(command, env=os.environ | {SWITCH: switch}, text=True)
    assert output == f"('m',) [2. 2.] {is_imported}\n"


def test_every_plain_type_and_large_groups_and_arrays(tmp_path):
    large = np.arange(60_000.0).reshape(300, 200)
    with h5py.File(tmp_path / "a.h5", "w") as file:
        for code in [*"bBhHiIqQefdg", ">f8", "?", "c8", "S3"]:
            file[code] = file.attrs[code] = np.arange(6).reshape(2, 3).astype(code)
        for number in range(700):
            file[f"many/{number}"] = file["d"]
        del file["many/17"]
        file["large"] = large
    assert read(tmp_path / "a.h5", cache=True) == read(tmp_path / "a.h5", cache=False)
    node = open_store(tmp_path / "a.h5").root().child("large")
    for box in np.s_[5:9:1, 0:200:1], np.s_[5:9:2, 0:200:1], np.s_[7:7:1, 0:200:1]:
        assert np.array_equal(node.read(box), large[box])


@pytest.mark.parametrize(
    ("options", "attributes"),
    [
        ({}, lambda text: {"a": text}),
        ({"libver": "latest"}, lambda text: dict.fromkeys("abcdefghijkl", np.bytes_(text))),
        ({"userblock_size": 512}, lambda text: {"a": np.bytes_(text)}),
    ],
    ids=["variable-length", "dense", "user block"],
)
def test_values_outside_the_header_are_shared_only_if_equal(tmp_path, options, attributes):
    found = []
    for number, text in enumerate(["one", "two", "one"]):
        with h5py.File(tmp_path / f"{number}.h5", "w", **options) as file:
            file.create_group("g").attrs.update(attributes(text))
        node = open_store(tmp_path / f"{number}.h5").root().child("g")
        assert node.attributes()["a"].items == (text,)
        found.append(node.attributes())
    assert found[0] is found[2]


def test_shared_data_reads_the_same_with_and_without(test_data):
    files = sorted(test_data.glob("c*/**/*.h5"))
    assert files
    for path in files:
        assert read(path, cache=True) == read(path, cache=False), path


@pytest.mark.parametrize("libver", ["earliest", "latest"])
def test_damaged_files_read_the_same_with_and_without(tmp_path, libver):
    path = write(tmp_path / "a.h5", libver)
    content, sound = path.read_bytes(), read(path, cache=True)
    used = [at for at in range(len(content)) if any(content[max(0, at - 4) : at + 1])]
    generator, changed = random.Random(7), 0
    for _ in range(MUTATIONS):
        damaged, at = bytearray(content), generator.choice(used)
        damaged[at] ^= generator.choice([1, 2, 8, 16, 128, generator.randrange(1, 256)])
        path.unlink()
        path.write_bytes(damaged)
        expected = read(path, cache=False)
        assert read(path, cache=True) == expected, (at, damaged[at])
        changed += expected != sound
    assert changed > MUTATIONS // 10
