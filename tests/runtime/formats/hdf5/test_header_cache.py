"""The header cache shares equal objects, and never changes what is read."""

import os
import random
from unittest import mock

import h5py
import numpy as np
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import open_store

MUTATIONS = int(os.environ.get("OPENPMD_TEST_MUTATIONS", 300))


def write(path, libver="earliest", **options):
    with h5py.File(path, "w", libver=libver, **options) as file:
        for number in range(3):
            group = file.create_group(f"data/{number}")
            group.attrs["time"] = number // 2 * 0.5
            group["x"] = np.full(4, number, "f4")
            group["x"].attrs.update(unit=np.bytes_("m"), position=[0.0, 0.5])
            group.create_dataset("y", data=np.arange(4), chunks=(2,), compression="gzip")
    return path


def attempt(action):
    try:
        return action()
    except StorageError as error:
        return str(error)


def dump(node):
    def attributes():
        return [
            (name, a.kind, a.bits, a.shape, repr(a.items), a.variable_length, a.description)
            for name, a in node.attributes().items()
        ]

    def children():
        return {name: attempt(lambda n=name: dump(node.child(n))) for name in node.children()}

    if node is None:
        return None
    if node.is_group:
        return attempt(attributes), attempt(children)
    return attempt(attributes), node.shape, attempt(lambda: node.dtype)


def read(path, cache):
    with mock.patch.dict(os.environ, OPENPMD_SCHEMA_NO_HEADER_CACHE="0" if cache else "1"):
        return attempt(lambda: dump(open_store(path).root()))


def iteration(path, number):
    return open_store(path).root().child("data").child(str(number))


@pytest.mark.parametrize("libver", ["earliest", "latest"])
def test_equal_objects_are_shared_across_files(tmp_path, libver):
    first = iteration(write(tmp_path / "a.h5", libver), 0)
    same, later = (iteration(write(tmp_path / f"{n}.h5", libver), n) for n in (1, 2))
    assert first.fingerprint() == same.fingerprint() != later.fingerprint()
    prints = {(n, group.child(n).fingerprint()) for group in (first, later) for n in "xy"}
    assert len(prints) == len({fingerprint for _, fingerprint in prints} - {None}) == 2
    assert first.child("x").attributes() is later.child("x").attributes()


def test_the_off_switch(tmp_path, monkeypatch):
    monkeypatch.setenv("OPENPMD_SCHEMA_NO_HEADER_CACHE", "1")
    assert iteration(write(tmp_path / "a.h5"), 0).fingerprint() is None


@pytest.mark.parametrize(
    ("options", "attributes"),
    [
        ({}, lambda text: {"a": text}),
        ({"libver": "latest"}, lambda text: dict.fromkeys("abcdefghijkl", np.bytes_(text))),
        ({"userblock_size": 512}, lambda text: {"a": np.bytes_(text)}),
    ],
    ids=["variable-length", "dense", "user block"],
)
def test_values_outside_the_header_are_never_shared(tmp_path, options, attributes):
    for text in "one", "two":
        with h5py.File(tmp_path / f"{text}.h5", "w", **options) as file:
            file.create_group("g").attrs.update(attributes(text))
        node = open_store(tmp_path / f"{text}.h5").root().child("g")
        assert node.attributes()["a"].items == (text,)
        assert node.fingerprint() is None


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
