"""Checks are skipped where nothing that they look at differs, and the report stays the same."""

import os
import random
from unittest import mock

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.validation import reuse
from samples import edited, put, write, write_series

MUTATIONS = int(os.environ.get("OPENPMD_TEST_MUTATIONS", 150))
E, ELECTRONS = "meshes/E", "particles/electrons"


@pytest.fixture(autouse=True)
def nothing_is_known_yet(monkeypatch):
    monkeypatch.setattr(reuse, "_HISTORIES", BoundedCache(8 << 20))


def report(path, *, cache, **options):
    with mock.patch.dict(os.environ, OPENPMD_SCHEMA_NO_HEADER_CACHE="0" if cache else "1"):
        try:
            return pmd.validate(path, **options).findings
        except pmd.OpenPMDError as error:
            return str(error)


def same_report(path, **options):
    found = report(path, cache=False, **options)
    assert report(path, cache=True, **options) == found
    assert report(path, cache=True, **options) == found, "when all has been seen before"
    return found


def replace(group, name, new):
    """Another object, with the attributes of the old."""
    attributes = dict(group[name].attrs)
    del group[name]
    group[name] = new
    if not isinstance(new, h5py.SoftLink):
        group[name].attrs.update(attributes)


def as_one_axis(iteration):
    """Sound meshes that call for another length of the species' boundaries."""
    meshes = put(iteration["meshes"], fieldBoundary=["periodic"] * 2)
    del meshes["E"], meshes["B"]
    replace(meshes, "rho", np.zeros(3))
    put(meshes["rho"], axisLabels=["x"], gridSpacing=[1], gridGlobalOffset=[0], position=[0])
    put(meshes["rho"], gridUnitSI=[1], gridUnitDimension=[1, 0, 0, 0, 0, 0, 0])


CHANGES = {
    "an attribute far down": lambda it: put(it[f"{ELECTRONS}/particlePatches/extent/y"], unitSI=1),
    "a length": lambda it: replace(it, f"{ELECTRONS}/momentum/x", np.zeros(7)),
    "a type": lambda it: replace(it, f"{ELECTRONS}/id", np.zeros(8, "S1")),
    "the name of a group": lambda it: [it.copy(E, f"meshes/{n}") for n in ("F", "F!")],
    "the name of a member": lambda it: it.move(f"{E}/y", f"{E}/y!"),
    "the level of a member": lambda it: it.move(f"{E}/x", f"{E}/y/x"),
    "the role of a group": lambda it: it.copy(E, f"{ELECTRONS}/E"),
    "a member of a constant": lambda it: it.create_group(f"{ELECTRONS}/mass/more"),
    "a sibling": lambda it: it.move(f"{ELECTRONS}/position/y", f"{ELECTRONS}/position/z"),
    "a cousin": as_one_axis,
    "a broken link": lambda it: replace(it, f"{E}/x", h5py.SoftLink("/nowhere")),
    "a circular link": lambda it: replace(it, f"{E}/x", h5py.SoftLink(it.name)),
    "text of variable length": lambda it: it[E].attrs.create("geometry", "cartesian"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_difference_between_iterations_is_found_each_time(tmp_path, change):
    with edited(tmp_path / "a.h5", "2.0.0", numbers=[0]) as file:
        for number in 1, 2, 3:
            file.copy("data/0", f"data/{number}")
        for number in 1, 3:
            CHANGES[change](file[f"data/{number}"])
    found = same_report(tmp_path / "a.h5")
    assert {(finding.path[:7], finding.count) for finding in found} == {("/data/1", 2)}


def test_an_equal_group_is_judged_by_the_dialect_of_its_file(tmp_path):
    path = write(tmp_path / "a.h5")
    assert same_report(path) == []
    assert any("/meshes/E" in finding.path for finding in same_report(path, standard="2.0"))


def test_what_is_said_once_in_a_file_is_said_in_each_file(tmp_path):
    for name in "ab":
        with edited(tmp_path / f"{name}.h5") as file:
            put(file, openPMDextension=np.uint32(0))
            if name == "b":  # Now the second mesh is the first to use the extension.
                del file["data/10/meshes/B"]
                file["data/10/meshes"].attrs.clear()
    found = [same_report(tmp_path / f"{name}.h5")[0].path for name in "ab"]
    assert found == ["/data/10/meshes", "/data/10/meshes/E"]


def test_deep_checks_read_every_array(tmp_path):
    with edited(tmp_path / "a.h5", numbers=[0]) as file:
        file.copy("data/0", "data/1")
        file[f"data/1/{ELECTRONS}/position/x"][0] = 99
    assert [f.rule for f in same_report(tmp_path / "a.h5", deep=True)] == [
        "particlePatches.contain"
    ]


@pytest.mark.parametrize("cache", [True, False])
def test_most_iterations_of_a_long_series_are_not_visited_whole(tmp_path, cache):
    pattern = write_series(tmp_path, numbers=range(12))
    with mock.patch.object(reuse, "visit", wraps=reuse.visit) as spy:
        assert report(pattern, cache=cache) == []
    assert spy.call_count <= 5 if cache else spy.call_count == 12


def set_value(path, **values):
    def change(iteration):
        for name, value in values.items():
            old = iteration[path].attrs[name]
            iteration[path].attrs[name] = (
                np.bytes_(value) if isinstance(value, str) else (np.full_like(old, value))
            )

    return change


VALUES = {
    "a value that its own object reads": set_value(f"{E}/x", position=1.5),
    "a value that the components read": set_value(E, geometry="thetaMode"),
    "a text that is only looked at for its form": set_value(E, geometry="cartesian "),
    "the shape of a constant": set_value(f"{ELECTRONS}/mass", shape=9),
    "a value that a named record fixes": set_value(f"{ELECTRONS}/position", unitDimension=2),
    "a length": CHANGES["a length"],
    "a rank": lambda it: replace(it, f"{E}/x", np.zeros((2, 2, 2))),
    "a width": lambda it: put(it[f"{E}/x"], unitSI=np.float32(1)),
}


@pytest.mark.parametrize("is_usual", [False, True])
@pytest.mark.parametrize("change", VALUES)
def test_a_value_that_differs_late_in_a_series_is_found(tmp_path, change, is_usual):
    """The checks are watched on sound iterations in one case, and on faulty ones in the other."""
    faulty = [n for n in range(10) if (n in (7, 9)) != is_usual]
    with edited(tmp_path / "a.h5", "2.0.0", numbers=[0]) as file:
        for number in range(1, 10):
            file.copy("data/0", f"data/{number}")
        for number in faulty:
            VALUES[change](file[f"data/{number}"])
    found = same_report(tmp_path / "a.h5")
    assert {(f.path[:7], f.count) for f in found} == {(f"/data/{faulty[0]}", len(faulty))}


def test_shared_data_gives_the_same_reports(test_data):
    files = sorted(test_data.glob("c*/**/*.h5"))
    assert files
    for path in files:
        assert report(path, cache=True) == report(path, cache=False), path


def test_damaged_files_give_the_same_reports(tmp_path):
    path = write(tmp_path / "a.h5", numbers=(1, 2))
    content = path.read_bytes()
    assert same_report(path) == []
    used = [at for at in range(len(content)) if content[at]]
    generator, faulty = random.Random(7), 0
    for _ in range(MUTATIONS):
        damaged, at = bytearray(content), generator.choice(used)
        damaged[at] ^= generator.choice([1, 2, 8, 16, 128, generator.randrange(1, 256)])
        path.unlink()
        path.write_bytes(damaged)
        expected = report(path, cache=False)
        assert report(path, cache=True) == expected, (at, damaged[at])
        faulty += bool(expected)
    assert faulty > MUTATIONS // 10
