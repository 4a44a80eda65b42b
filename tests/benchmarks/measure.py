"""Run commands, and take their time and peak memory.

Linux counts a parent's memory in its child's peak, so this process must stay small: it imports
neither NumPy nor the product, and has the inputs made by a child.
"""

import os
import re
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Job(NamedTuple):
    """A command, and how to tell that it did its work. `{folder}`, `{size}`, `{last}` (the size
    less one) and `{out}` (an empty folder) are filled in."""

    command: tuple[str, ...]
    status: int = 0
    prints: str = ""
    """A regular expression that the output must hold."""
    then: "Job | None" = None
    """Checks what the command wrote, outside its time."""
    whole: bool = False
    """Take the time of the process, even if the job has a stopwatch."""


class Input(NamedTuple):
    maker: str
    """A function in inputs.py."""
    size: int
    unit: str


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


class Broken(Exception):
    """A job did not do its work, so its time means nothing."""


class Bench:
    """Runs jobs in a folder of its own, which holds one input at a time."""

    def __init__(self, folder):
        self._folder = Path(folder)
        self._input = None
        self._environment = os.environ | {
            "PATH": _before("PATH", Path(sys.executable).parent),
            "PYTHONPATH": _before("PYTHONPATH", HERE, HERE.parent),
            "PYTHONDONTWRITEBYTECODE": "",  # Both sides run from bytecode, as if installed.
            "PYTHONOPTIMIZE": "",
        }

    def compare(self, jobs, source, repeats, *, warm_up=True):
        """For each job, the median times and the highest peak. The jobs take turns.

        The round of `warm_up` is not counted: it compiles the bytecode and fills the page cache.
        """
        self._provide(source)
        rounds = [[self._run(job) for job in jobs] for _ in range(warm_up + repeats)]
        return [_summary(costs) for costs in zip(*rounds[-repeats:], strict=True)]

    def _provide(self, source):
        if source != self._input:
            self._input = source
            self._emptied("input")
            self._run(Job((sys.executable, "-m", "inputs", source.maker, "{folder}", "{size}")))
            os.sync()  # Or the writing back would fall into some job's time.

    def _run(self, job):
        self._emptied("out")
        cost = self._checked(job)
        if job.then:
            self._checked(job.then)
        return cost

    def _checked(self, job):
        size = self._input.size
        fields = {"folder": self._folder / "input", "out": self._folder / "out"}
        fields |= {"size": size, "last": size - 1}
        command = [word.format(**fields) for word in job.command]
        status, output, cost = _timed(command, self._environment)
        if status != job.status or not re.search(job.prints.format(**fields), output):
            wanted = f"the status {job.status}" + f" and {job.prints!r}" * bool(job.prints)
            raise Broken(f"{' '.join(command)}\ngave {status}; expected {wanted}\n{output[-2000:]}")
        own = re.search(r"^stopwatch (\S+) (\S+)$", output, re.MULTILINE)
        if own and not job.whole:
            return Cost(float(own[1]), float(own[2]), cost.megabytes)
        return cost

    def _emptied(self, name):
        shutil.rmtree(self._folder / name, ignore_errors=True)
        (self._folder / name).mkdir()


def _before(variable, *folders):
    return os.pathsep.join(filter(None, (*map(str, folders), os.environ.get(variable))))


def _timed(command, environment):
    start = time.perf_counter()
    with subprocess.Popen(
        command, env=environment, cwd=HERE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        output = process.stdout.read().decode(errors="replace")
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds, cpu_seconds = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    return process.returncode, output, Cost(seconds, cpu_seconds, usage.ru_maxrss * _RSS_UNIT / 1e6)


def _summary(costs):
    seconds, cpu_seconds, megabytes = zip(*costs, strict=True)
    return Cost(statistics.median(seconds), statistics.median(cpu_seconds), max(megabytes))
