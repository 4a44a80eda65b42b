"""The input never changes, and the output appears whole or not at all."""

import io
import os
import shutil
import sys

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
import samples
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.tree import progress
from openpmd_runtime.writers import pipeline
from runtime.convert.support import RHO, assert_same_physics, every_format, state
from samples import edited, put, run


@pytest.fixture
def pattern(tmp_path):
    return samples.write_series(tmp_path / "diags")


def refused(folder, *arguments):
    """The message of a command that must fail and leave no trace."""
    before = state(folder)
    status, text, errors = run("convert", *arguments)
    assert (status, text, state(folder)) == (2, "", before)
    return errors


def test_the_command_lists_changes_and_files(tmp_path, source, out):
    with edited(source) as file:
        put(file[RHO], unitSI=[2.0])
    before = state(tmp_path)
    status, text, errors = run("convert", source, out)
    assert (status, errors) == (0, "")
    assert text.startswith(f"changed  array-for-scalar  /{RHO}\n         unitSI was ")
    assert text.endswith(f"wrote {out}, with 1 change\n")
    assert state(tmp_path) == before | {out: state(tmp_path)[out]}


@every_format
def test_an_output_is_replaced_only_on_request(tmp_path, source, suffix):
    out = tmp_path / f"out.{suffix}"
    pmd.convert(source, out)
    samples.write(source, [20])
    assert "exists already" in refused(tmp_path, source, out)
    assert run("convert", source, out, "--overwrite")[0] == 0
    assert_same_physics(source, out)
    assert sorted(os.listdir(tmp_path)) == ["in.h5", out.name]


def test_one_taken_name_stops_a_series(tmp_path, pattern):
    (tmp_path / "a200.h5").write_text("mine")
    assert "a200.h5: exists already" in refused(tmp_path, pattern, tmp_path / "a%T.h5")


def test_older_files_of_the_pattern_stay_with_a_warning(tmp_path, pattern):
    (tmp_path / "a300.h5").write_text("mine")
    with pytest.warns(pmd.OpenPMDWarning, match="a300.h5"):
        pmd.convert(pattern, tmp_path / "a%T.h5", overwrite=True)
    assert (tmp_path / "a300.h5").read_text() == "mine"


@pytest.mark.parametrize("name", ["new/deep/a%T.json", "a%T.json", "a0.json", "a%T.bp", "a.toml"])
def test_a_fault_in_the_last_iteration_leaves_all_as_it_was(tmp_path, pattern, name):
    with h5py.File(tmp_path / "diags/data200.h5", "r+") as file:
        file["data/200/table"] = np.zeros(1, "i2,f4")
    (tmp_path / "a0.json").write_text("mine")
    errors = refused(tmp_path, pattern, tmp_path / name, "--overwrite")
    assert f"{tmp_path / name.replace('%T', '200')}: /data/200/table: " in errors


def test_a_broken_file_stops_a_series(tmp_path, pattern):
    os.truncate(tmp_path / "diags/data200.h5", 3000)
    assert "data200.h5: the file is truncated" in refused(tmp_path, pattern, tmp_path / "a%T.h5")


@pytest.mark.parametrize("name", ["a%T.h5", "a.bp", "a.json"])
def test_an_interrupt_leaves_nothing(tmp_path, pattern, name, monkeypatch):
    def interrupt(sink, path, draft, *arguments, copy=pipeline.stage_array):
        if draft.path == "/data/200/meshes/rho":
            raise KeyboardInterrupt
        copy(sink, path, draft, *arguments)

    monkeypatch.setattr(pipeline, "stage_array", interrupt)
    before = state(tmp_path)
    assert run("convert", pattern, tmp_path / "new" / name)[0] == 130
    assert state(tmp_path) == before


def test_a_name_that_is_taken_meanwhile(tmp_path, pattern, monkeypatch):
    def publish(place, real=Destination.publish):
        if place.target.name == "a200.h5":
            place.target.write_text("mine")
        real(place)

    monkeypatch.setattr(Destination, "publish", publish)
    with pytest.raises(pmd.StorageError, match=r"a200\.h5: was created by someone else"):
        pmd.convert(pattern, tmp_path / "a%T.h5")
    assert [path.read_text() for path in tmp_path.glob("a*")] == ["mine"]


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("diags/data0.h5", "diags/data0.h5"),
        ("diags/data0.h5", "alias/../diags/./data0.h5"),
        ("diags/data0.h5", "alias/data0.h5"),
        ("diags/data0.h5", "soft.h5"),
        ("diags/data0.h5", "hard.h5"),
        ("diags/data0.h5", "diags/data%T.h5"),
        ("soft.h5", "diags/data0.h5"),
        ("diags/data%T.h5", "alias/data%T.h5"),
        ("diags/data%T.h5", "diags/data%06T.h5"),
        ("diags/data%T.h5", "diags/data7.h5"),
        ("diags/*.h5", "diags/data100.h5"),
        ("diags", "diags/data%T.h5"),
        ("diags", "diags/data1%T.h5"),
    ],
)
def test_the_output_cannot_touch_the_input(tmp_path, pattern, source, target, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.symlink("diags", "alias")
    os.symlink("diags/data0.h5", "soft.h5")
    os.link("diags/data0.h5", "hard.h5")
    assert "the input" in refused(tmp_path, source, target, "--overwrite")


def test_nor_the_inside_of_an_adios_folder(tmp_path, source):
    pmd.convert(source, folder := tmp_path / "a.bp")
    assert "the input" in refused(tmp_path, folder, folder / "b.h5")
    assert "the input" in refused(tmp_path, folder, f"{folder}/", "--overwrite")
    assert "the input" in refused(tmp_path, shutil.copy(source, folder), folder, "--overwrite")


@pytest.mark.parametrize("way", ["link", "virtual", "external"])
def test_nor_a_file_that_holds_the_inputs_data(tmp_path, source, out, way):
    with h5py.File(out, "w") as file:
        file["far"] = [1.0]
    with edited(source) as file:
        if way == "link":
            file["far"] = h5py.ExternalLink(out.name, "far")
        elif way == "virtual":
            layout = h5py.VirtualLayout((1,), "f8")
            layout[:] = h5py.VirtualSource(out.name, "far", (1,))
            file.create_virtual_dataset("far", layout)
        else:
            file.create_dataset("far", (1,), "f8", external=[(str(out), 0, 8)])
    assert "the input" in refused(tmp_path, source, out, "--overwrite")


@pytest.mark.parametrize("name", ["in.h5/a.h5", "a" * 300 + ".h5", "a\0.h5", "loop.h5", "dir.h5"])
def test_a_name_that_cannot_be_written(tmp_path, source, name):
    (tmp_path / "dir.h5").mkdir()
    (tmp_path / "loop.h5").symlink_to("loop.h5")
    assert ".h5" in refused(tmp_path, source, tmp_path / name, "--overwrite")


def test_control_characters_are_escaped(tmp_path, source):
    with edited(source) as file:
        put(file[RHO], unitSI=[2.0], matrix=np.eye(2))
        put(file, iterationFormat="\x1b[2J\n")
        file.move(RHO, f"{RHO}\x1b[2J")
    _, text, _ = run("convert", source, tmp_path / "a\x07.h5")
    errors = refused(tmp_path, source, tmp_path / "a\x07.json")
    for printed in text, errors:
        assert "rho\\x1b[2J" in printed
        assert printed.replace("\n", "").isprintable()


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_is_only_for_a_terminal(source, out, is_terminal, monkeypatch):
    class Stream(io.StringIO):
        def isatty(self):
            return is_terminal

    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", stream := Stream())
    pmd.convert(source, out)
    assert ("converting:" in stream.getvalue(), bool(stream.getvalue())) == (is_terminal,) * 2
