"""Neither command ends in a traceback when its output cannot be written."""

import subprocess
import sys

import pytest

COMMANDS = ["openpmd_schema explain geometry", "openpmd_gen diff 1.1 1.1"]


def run(command, redirection):
    line = f'"$0" -m {command} {redirection}'
    done = subprocess.run(["sh", "-c", line, sys.executable], capture_output=True, text=True)
    return done.returncode, done.stderr.partition(": ")[2]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_full_disk(command):
    assert run(command, ">/dev/full") == (2, "[Errno 28] No space left on device\n")


@pytest.mark.parametrize("command", COMMANDS)
def test_a_closed_output(command):
    assert run(command, ">&-") == (0, "")
