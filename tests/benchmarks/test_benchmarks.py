"""The benchmarks run, and notice a broken job. No time is asserted."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

RUN = Path(__file__).with_name("run.py")


def bench(folder, *arguments):
    command = [sys.executable, RUN, "--size", "0.001", "--repeats", "1", *arguments]
    environment = os.environ | {"TMPDIR": str(folder)}
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def verdicts(output):
    return re.findall(r"(?m) s, \d+ MB \|.*\| (yes|\*\*no\*\*|) \|$", output)


def test_every_row_runs_and_leaves_nothing(tmp_path):
    done = bench(tmp_path, "--cold")
    # A job that runs at two sizes gives one line.
    lines = done.stderr.count("measuring") - done.stdout.count("a tenth as much")
    assert len(verdicts(done.stdout)) == lines >= 26, done.stderr
    assert done.returncode == ("**no**" in done.stdout)
    assert list(tmp_path.iterdir()) == []


def test_scaling_takes_ten_times_the_size(tmp_path):
    done = bench(tmp_path, "series-read", "--scaling")
    assert re.findall(r"series of (\d+) files", done.stdout) == ["5", "50"]
    assert len(verdicts(done.stdout)) == 2


def test_a_job_that_misses_the_fault_gives_no_figure(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(RUN.parent)
    from measure import Bench, Broken
    from rows import ONE_FILE, validate

    idle = validate("all.h5", "--ignore", "component")._replace(status=0)
    with pytest.raises(Broken, match="gave 0; expected the status 0 and"):
        Bench(tmp_path).compare([idle], ONE_FILE._replace(size=2), 1)
