"""Two writers that append to one file never lose each other's data without a word."""

import errno
import fcntl
import os
import signal

import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.writing import destination, open_sink
from runtime.formats.writing.support import (
    add_iteration,
    both_engines,
    every_format,
    run_python,
    whole_iterations,
    write,
)


@pytest.fixture
def no_flock(monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "no locks here")

    monkeypatch.setattr(fcntl, "flock", refuse)


@pytest.fixture
def no_lock(monkeypatch):
    """As where each machine of a cluster has its own locks."""
    monkeypatch.setattr(destination, "lock_against_writers", lambda *_: lambda: None)


@every_format
def test_a_lock_file_stands_in_for_flock(file, no_flock, monkeypatch):
    write(file, [0]).close()
    first = write(file, [1], "append")
    for _ in "without flock", "on a machine with flock":
        with pytest.raises(StorageError, match=r"open elsewhere.*delete .*\.lock"):
            open_sink(file, mode="append")
        monkeypatch.undo()
    first.close()
    assert os.listdir(file.parent) == [file.name]
    write(file, [2], "append").close()
    assert whole_iterations(file) == [0, 1, 2]


def test_the_lock_file_of_a_killed_writer_is_taken_over(tmp_path, no_flock):
    write(file := tmp_path / "a.h5", [0]).close()
    script = """import fcntl
def refuse(*_): raise OSError(38, "no locks here")
fcntl.flock = refuse
sink = write(sys.argv[1], [1], "append")
os.kill(os.getpid(), signal.SIGKILL)
"""
    assert run_python(script, file).returncode == -signal.SIGKILL
    write(file, [2], "append").close()
    assert whole_iterations(file) == [0, 2]


@every_format
def test_the_lock_is_taken_on_a_file_that_is_open_for_writing(file, monkeypatch):
    modes = []
    write(file, [0]).close()
    monkeypatch.setattr(fcntl, "flock", lambda fd, _: modes.append(fcntl.fcntl(fd, fcntl.F_GETFL)))
    write(file, [1], "append").close()
    assert {mode & os.O_ACCMODE for mode in modes} == {os.O_RDWR}


@pytest.mark.parametrize("is_second_early", [False, True])
def test_an_idle_appender_cuts_nothing_off(tmp_path, no_lock, is_second_early):
    write(file := tmp_path / "a.h5", [0]).close()
    second = open_sink(file, mode="append") if is_second_early else None
    first = write(file, [1], "append")
    (second or open_sink(file, mode="append")).close()
    first.close()
    assert whole_iterations(file) == [0, 1]


@pytest.mark.parametrize("is_second_early", [False, True])
def test_of_two_appenders_without_a_lock_one_is_refused(tmp_path, no_lock, is_second_early):
    write(file := tmp_path / "a.h5", [0]).close()
    second = open_sink(file, mode="append") if is_second_early else None
    first = write(file, [1], "append")
    second = second or open_sink(file, mode="append")
    add_iteration(second, 2, 900)
    if not is_second_early:
        second.commit()
    with pytest.raises(StorageError, match="another program has written to it"):
        second.commit() if is_second_early else first.close()
    first.close()
    second.close()
    assert whole_iterations(file) == [0, 1 if is_second_early else 2]


@both_engines
def test_a_copy_that_shares_its_data_with_a_rival_is_not_called_kept(file):
    write(file, [0]).close()
    sink = write(file, [1], "append")
    os.utime(file / "md.idx", (1, 1))
    with pytest.raises(StorageError, match="nothing was appended"):
        sink.close()
    assert (os.listdir(file.parent), whole_iterations(file)) == ([file.name], [0])
