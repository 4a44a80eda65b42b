"""Changing attributes in place."""

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
import samples
from openpmd_runtime.formats.writing import open_sink
from samples import run

E = "/data/10/meshes/E"


@pytest.fixture
def file(tmp_path):
    return samples.write(tmp_path / "in.h5")


def stored(file, path, name):
    with h5py.File(file) as opened:
        return np.asarray(opened[path].attrs[name])


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("suffix", ["h5", "json", "toml"])
def test_an_error_is_mended_in_every_file_of_a_series(tmp_path, suffix):
    source = samples.write_series(tmp_path / "in")
    for path in (tmp_path / "in").iterdir():
        with h5py.File(path, "r+") as opened:
            del next(iter(opened["data"].values()))["meshes/E/x"].attrs["unitSI"]
    files = pmd.convert(source, pattern := tmp_path / f"out%T.{suffix}").files
    assert not pmd.validate(pattern).ok
    values = {"/author": "A <a@example.org>", "/data/*/meshes/E/x/unitSI": 2, "/data/100/mine": [1]}
    changes = pmd.set_attributes(pattern, values)
    assert sorted(change.count for change in changes) == [1, len(files), len(files)]
    assert pmd.validate(pattern).ok
    with pmd.open(pattern) as new, pmd.open(source) as old:
        assert (new.author, list(new[100].attrs["mine"])) == (values["/author"], [1])
        for number, it in new.items():
            assert np.array_equal(it.meshes["E"]["x"].si, 2 * old[number].meshes["E"]["x"][...])
    before = contents(tmp_path)
    assert pmd.set_attributes(pattern, values) == []
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        (f"{E}/x/unitSI=2", np.float64(2)),
        ("/data/10/meshes/rho/unitSI=2", np.float64(2)),
        ("/openPMDextension=0", np.uint32(0)),
        ("/softwareVersion=1.10", np.bytes_("1.10")),
        ("/comment=a=1, [b]", np.bytes_("a=1, [b]")),
        (f"{E}/axisLabels=z, x", np.array([b"z", b"x"])),
        (f'{E}/axisLabels=["z", "x"]', np.array([b"z", b"x"])),
        (f"{E}/gridSpacing=[1, 2]", np.array([1.0, 2])),
        (f"{E}/gridSpacing=.5,2e-3", np.array([0.5, 2e-3])),
        ("/shot=17", np.int64(17)),
        ("/probe=j", np.bytes_("j")),
    ],
)
def test_the_command_gives_each_value_its_type(file, setting, expected):
    assert run("set", file, setting)[0] == 0
    path, _, name = setting.partition("=")[0].rpartition("/")
    found = stored(file, path or "/", name)
    assert (found.dtype, found.tolist()) == (expected.dtype, expected.tolist())


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("/data/*/meshes/E/geometry=round", "mesh.geometry.value"),
        ("/data/100/meshes/E/gridSpacing=1", "mesh.gridSpacing.shape"),
        ("/data/100/dt=soon", "iteration.dt.type"),
        ("/openPMD=9.0.0", "9.0.0"),
        ("/openPMDextension=-1", "/openPMDextension: "),
        ("/data/*/meshes/F/geometry=other", "/data/*/meshes/F: there is no such object"),
        ("/data/100/large=" + "x" * 70_000, "the limit in HDF5"),
        ("/data/*=1", "only the names of objects"),
        ("author=me", "is not /OBJECT/NAME"),
        ("/author", "has no value"),
    ],
    ids=lambda text: text[:30],
)
def test_a_refusal_leaves_every_file_as_it_was(tmp_path, setting, words):
    pattern = samples.write_series(tmp_path)
    before = contents(tmp_path)
    status, _, errors = run("set", pattern, "/comment=fine", setting)
    assert (status, words in errors) == (2, True), errors
    assert contents(tmp_path) == before


def test_other_errors_may_stay_and_the_version_can_be_supplied(file):
    with h5py.File(file, "r+") as opened:
        del opened.attrs["openPMD"], opened[E].attrs["geometry"]
    pmd.set_attributes(file, {"/openPMD": "1.1.0"})
    assert [error.path for error in pmd.validate(file).errors] == [E]


def test_links(file):
    with h5py.File(file, "r+") as opened:
        opened["data/10/hard"] = opened[E]
        opened["data/10/meshes/A"] = h5py.SoftLink(E)
    with pytest.raises(pmd.ValidationError, match="geometry"):
        pmd.set_attributes(file, {"/data/10/hard/geometry": "round"})
    with pytest.raises(pmd.UnsupportedError, match="meshes/A: this is a link"):
        pmd.set_attributes(file, {"/data/10/meshes/A/x/unitSI": 3})
    pmd.set_attributes(file, {"/data/10/meshes/*/x/unitSI": 3})
    assert stored(file, f"{E}/x", "unitSI") == 3


def test_files_that_cannot_be_changed(file, tmp_path):
    pmd.convert(file, tmp_path / "a.bp5")
    with pytest.raises(pmd.UnsupportedError, match="use convert"):
        pmd.set_attributes(tmp_path / "a.bp5", {"/comment": "x"})
    with h5py.File(file, "r+"), pytest.raises(pmd.StorageError, match="open elsewhere"):
        pmd.set_attributes(file, {"/comment": "x"})


@pytest.mark.parametrize("top", ["/", E, "/data/10"])
def test_links_that_double_at_every_level_end_every_command(file, tmp_path, top):
    with h5py.File(file, "r+") as opened:
        group = opened[top].create_group("extra")
        for _ in range(45):
            group["b"] = group.create_group("a")
            group = group["a"]
    (tmp_path / "out.h5").touch()
    with pytest.raises(pmd.StorageError, match="each way would become a copy"):
        pmd.convert(file, tmp_path / "out.h5", overwrite=True)
    assert pmd.validate(file).ok == (top != E)
    (change,) = pmd.set_attributes(file, {f"{top.rstrip('/')}/extra{'/*' * 45}/note": 1})
    assert change.count == 1


def test_a_template_takes_attributes_but_no_data(file, tmp_path):
    pmd.convert(file, text := tmp_path / "a.json")
    text.write_text(
        text.read_text().replace('"dataset_mode": "dataset"', '"dataset_mode": "template"')
    )
    pmd.set_attributes(text, {"/comment": "mended"})
    assert pmd.open(text).attrs["comment"] == "mended"
    with pytest.raises(pmd.StorageError, match="it is a template"):
        open_sink(text, mode="append").dataset("/x", (1,), "f8")
