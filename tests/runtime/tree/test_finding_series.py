"""Opening a series by file, pattern, glob or folder."""

import os
import re
import shutil

import h5py
import pytest

import openpmd_schema as pmd
import samples


def write(folder, name, number, iteration_format=None):
    samples.write(folder / name, [number], file_based=True)
    if iteration_format:
        with h5py.File(folder / name, "r+") as file:
            samples.put(file, iterationFormat=iteration_format)


@pytest.mark.parametrize(
    "name", ["data%T.h5", "data%03T.h5", "data%06T.h5", "data%T", "data*.h5", "*", "", ".."]
)
def test_padded_and_outgrown_names(tmp_path, name):
    folder = tmp_path / "run" / "diags"
    folder.mkdir(parents=True)
    for number in (5, 999, 1000):
        write(folder, f"data{number:03}.h5", number)
    (folder / "settings.json").write_text('{"steps": 1000}')
    (folder / "log.txt").write_text("done")
    with pmd.open(folder / name) as series:
        assert list(series) == [5, 999, 1000]
        assert os.path.basename(series[5].file) == "data005.h5"
        assert series[1000].time == 500


def test_one_file_of_a_series_is_just_that_file(tmp_path):
    samples.write_series(tmp_path)
    with pmd.open(tmp_path / "data100.h5") as series:
        assert list(series) == [100]


def test_the_number_need_not_come_last(tmp_path):
    for number in (0, 2, 30):
        write(tmp_path, f"t{number}_run2.h5", number, "t%T_run2")
    with pmd.open(tmp_path) as series:
        assert list(series) == [0, 2, 30]


def test_the_number_may_be_in_a_folder_name(tmp_path):
    for number in (1, 20):
        (tmp_path / f"step{number}").mkdir()
        write(tmp_path / f"step{number}", "out.h5", number)
    with pmd.open(tmp_path / "step%T" / "out.h5") as series:
        assert [it.time for it in series.values()] == [0.5, 10]


def test_numbered_group_based_files_are_separate_series(tmp_path):
    for name in ("run1.h5", "run2.h5"):
        samples.write(tmp_path / name)
    with pytest.raises(pmd.ContentError, match=r"2 series; open one of them: .*run1.h5, .*run2.h5"):
        pmd.open(tmp_path)


def test_a_name_that_exists_is_no_pattern(tmp_path):
    with pmd.open(samples.write(tmp_path / "a[1] 50%T*.h5")) as series:
        assert list(series) == [10]


def test_two_files_for_one_iteration(tmp_path):
    for name, number in (("data5.h5", 5), ("data005.h5", 5), ("data006.h5", 6)):
        write(tmp_path, name, number)
    with pmd.open(tmp_path / "data%T.h5") as series:
        assert series[6].number == 6
        with pytest.raises(pmd.ContentError, match="iteration 5 is also in"):
            series[5]
    with pmd.open(tmp_path / "data%03T.h5") as series:
        assert series[5].file.endswith("data005.h5")


def test_a_file_that_holds_another_iteration_than_its_name_gives(tmp_path):
    pattern = samples.write_series(tmp_path)
    write(tmp_path, "data100.h5", 7)
    with pmd.open(pattern) as series, pytest.raises(pmd.ContentError, match="but it holds: 7"):
        series[100]


def test_a_relative_path_survives_a_change_of_directory(tmp_path, monkeypatch):
    samples.write_series(tmp_path / "diags")
    monkeypatch.chdir(tmp_path)
    with pmd.open("diags/data%T.h5") as series:
        monkeypatch.chdir("/")
        assert series[100].meshes["rho"][0, 1] == 1


@pytest.mark.parametrize("name", ["d_%T.%E", "d_%06T.%E", "d_000007.%E", "d*.%E", "paraview.pmd"])
def test_names_that_other_tools_use(tmp_path, name):
    write(tmp_path, "d_000007.h5", 7)
    (tmp_path / "paraview.pmd").write_bytes(b"d_%06T.%E\r\n")
    assert list(pmd.open(tmp_path / name)) == [7]
    assert pmd.validate(tmp_path / name).ok


@pytest.mark.parametrize("text", ["", "paraview.pmd", "\0\1"])
def test_a_pmd_file_that_names_nothing(tmp_path, text):
    (tmp_path / "paraview.pmd").write_text(text)
    with pytest.raises(pmd.StorageError, match=r"paraview\.pmd: its first line has to name"):
        pmd.open(tmp_path / "paraview.pmd")


@pytest.mark.parametrize(
    "backup",
    [f"d10.h5{end}" for end in (".bak", "~", ".orig", " copy", ".old.1234", ".~1~")]
    + ["d20.h5.part", "d10 copy.h5", "d10 copy 2.h5", "d10 (1).h5", "d10 - Copy.h5", "d10.bak.h5"],
)
def test_a_backup_is_left_out_with_a_warning(tmp_path, backup):
    write(tmp_path, "d10.h5", 10)
    shutil.copy(tmp_path / "d10.h5", tmp_path / backup)
    for name in "", "d*":
        with pytest.warns(pmd.OpenPMDWarning, match=re.escape(backup)) as caught:
            assert pmd.open(tmp_path / name).files == (str(tmp_path / "d10.h5"),)
        assert caught[0].filename == __file__
    assert list(pmd.open(tmp_path / backup)) == [10]
    os.remove(tmp_path / "d10.h5")
    assert pmd.open(tmp_path).files == (str(tmp_path / backup),)


def test_a_backup_of_a_whole_folder(tmp_path):
    for name, number in ("diag1", 1), ("diag1.old.5512", 2):
        (tmp_path / name).mkdir()
        write(tmp_path / name, f"d{number}.h5", number)
    with pytest.warns(pmd.OpenPMDWarning, match=r"diag1\.old\.5512"):
        assert list(pmd.open(tmp_path)) == [1]


@pytest.mark.parametrize(
    ("pattern", "numbers"),
    [("a/run[1]/d*.h5", [5]), ("*/run[1]/*", [5]), ("**/run[1]/d?.h5", [5]), ("a/run[12]/*", [7])],
)
def test_brackets_in_the_name_of_a_real_folder(tmp_path, monkeypatch, pattern, numbers):
    monkeypatch.chdir(tmp_path)
    for name, number in ("run[1]", 5), ("run1", 7):
        (tmp_path / "a" / name).mkdir(parents=True)
        write(tmp_path / "a" / name, f"d{number}.h5", number)
    assert list(pmd.open(pattern)) == list(pmd.open(tmp_path / pattern)) == numbers
