"""Long runs show a bar on a terminal, and nothing in a pipe."""

import contextlib
import os
import pty
import subprocess
import sys
import termios

import pytest

import samples

START = """
import sys
import openpmd_schema as pmd
from openpmd_runtime.tree import progress
from openpmd_schema.__main__ import main
"""
LONG = START + "progress._QUIET_SECONDS = 0\n"
RUNS = {
    "main(['validate', 'diags'])": ["validating", "2/3"],
    "main(['validate', 'diags', '--jobs=2'])": ["validating", "2/3"],
    "main(['validate', 'one.h5'])": ["iteration 3/4"],
    "main(['validate', 'one.h5', '--deep'])": ["momentum/x 0/8"],
    "print(pmd.open('diags').track('electrons', [1], 'id'))": ["tracking", "2/3", "particle 0/8"],
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("progress")
    samples.write_series(folder / "diags")
    samples.write(folder / "one.h5", range(4))

    def run(program, size=None):
        """The output, and what a terminal of that size or else a pipe gets as error output."""
        ours, theirs = os.pipe() if size is None else pty.openpty()
        if size is not None:
            termios.tcsetwinsize(theirs, size)
        environment = os.environ | {"TQDM_MININTERVAL": "0"}
        command, shown = [sys.executable, "-c", program], b""
        with subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=theirs
        ) as process:
            os.close(theirs)
            with contextlib.suppress(OSError):  # how Linux ends a terminal
                while part := os.read(ours, 1 << 16):
                    shown += part
            os.close(ours)
            out = process.stdout.read()
        assert process.returncode == 0, shown
        return out, shown.decode()

    return run


@pytest.mark.parametrize("statement", RUNS)
def test_a_terminal_gets_progress_and_a_pipe_none(run, statement):
    out, shown = run(LONG + statement, (24, 120))
    assert [word for word in RUNS[statement] if word not in shown] == []
    assert shown.rstrip("\r").rpartition("\r")[2].isspace(), "the bar is not wiped"
    assert out and run(LONG + statement) == (out, "")


def test_a_terminal_of_no_size_gets_progress(run):
    assert "2/3" in run(LONG + "main(['validate', 'diags'])", (0, 0))[1]


def test_a_short_run_shows_nothing(run):
    program = START + "progress._QUIET_SECONDS = 600\nmain(['validate', 'diags', '--deep'])"
    assert run(program, (24, 80))[1] == ""
