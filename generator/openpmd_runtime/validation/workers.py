"""Hand files to workers. One that dies costs no more than the file that killed it."""

import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from queue import Empty, SimpleQueue
from typing import NamedTuple

from openpmd_runtime.errors import OpenPMDError, UsageError
from openpmd_runtime.validation.files import Options, Outcome, check_file

Batch = Sequence[str]

_LARGEST_BATCH = 32
_BATCHES_PER_WORKER = 8
_USUAL_WORKERS = 8
"""An executor does not say how many it has."""
_REDRAW_SECONDS = 0.25
_CRASHED = (
    "The file cannot be judged: the process that read it died, twice. "
    "Damaged metadata can crash the library that reads it"
)


class NoProcesses(OpenPMDError):
    """This system, or this program, cannot start worker processes."""


class Task(NamedTuple):
    options: Options
    directory: str
    """What relative paths start from."""
    nonce: bytes
    """Dask would otherwise answer with what it found in an earlier run."""


class Run:
    def __init__(self, options: Options, advance: Callable[[int], object]) -> None:
        self._options = options
        self._advance = advance
        self._directory = ""
        self._outcomes: dict[str, Outcome] = {}

    def check(self, files: Sequence[str], jobs: int, executor: Executor | None) -> list[Outcome]:
        if not all(map(os.path.isabs, files)):
            self._directory = os.getcwd()
        workers = jobs if executor is None else max(jobs, _USUAL_WORKERS)
        share = len(files) // (_BATCHES_PER_WORKER * workers)
        size = 1 if self._options.deep else max(1, min(_LARGEST_BATCH, share))
        batches = [files[start : start + size] for start in range(0, len(files), size)]
        if executor is not None:
            batches = self._on_executor(_as_executor(executor), batches)
        while batches:
            with _processes(min(jobs, len(batches))) as pool:
                lost = self._round(pool, batches)
            # A pool takes its tasks in order, so only the first can have been running.
            self._one_by_one([file for batch in lost[:jobs] for file in batch])
            batches = lost[jobs:]
        return [self._outcomes[file] for file in files]

    def _on_executor(self, executor: Executor, batches: list[Batch]) -> list[Batch]:
        """Gives what is left if the executor breaks for good, as a process pool does."""
        lost = [file for batch in self._round(executor, batches) for file in batch]
        for at, file in enumerate(lost):
            if self._round(executor, [[file]]):
                if _is_broken(executor):
                    return [[name] for name in lost[at:]]
                self._give_up(file)
        return []

    def _one_by_one(self, files: list[str]) -> None:
        """A file is blamed only if it also kills a process that has read nothing else."""
        while files:
            with _processes(1) as pool:
                if _is_broken(pool):
                    raise NoProcesses("worker processes die as they start; validate with one job")
                lost = [file for (file,) in self._round(pool, [[file] for file in files])]
            if lost[:1] == files[:1]:
                self._give_up(lost.pop(0))
            files = lost

    def _give_up(self, file: str) -> None:
        self._outcomes[file] = Outcome(file)
        self._outcomes[file].add_event(self._options.catalog, "unreadable_file", _CRASHED)
        self._advance(1)

    def _round(self, executor: Executor, batches: list[Batch]) -> list[Batch]:
        """Try each batch once. Gives those whose worker died."""
        task = Task(self._options, self._directory, os.urandom(16))
        finished: SimpleQueue[Future[list[Outcome]]] = SimpleQueue()
        waiting = set()
        try:
            with _explained():
                for batch in batches:
                    waiting.add(future := executor.submit(check_batch, task, batch))
                    future.add_done_callback(finished.put)
            while waiting:
                outcomes = []
                with suppress(Empty):
                    waiting.remove(future := finished.get(timeout=_REDRAW_SECONDS))
                    with _explained():
                        outcomes = future.result()
                self._outcomes |= {outcome.file: outcome for outcome in outcomes}
                self._advance(len(outcomes))
        finally:
            for future in waiting:
                future.cancel()
        return [batch for batch in batches if batch[0] not in self._outcomes]


def check_batch(task: Task, files: Batch) -> list[Outcome]:
    """What a worker runs."""
    with suppress(OSError):  # Its working directory may be gone.
        if task.directory == os.getcwd():
            task = task._replace(directory="")
    return [_check_from(task.directory, task.options, file) for file in files]


def _check_from(directory: str, options: Options, file: str) -> Outcome:
    """The outcome names the file as the user did. Threads share `chdir`, so that is no way."""
    if not directory or os.path.isabs(file):
        return check_file(options, file)
    prefix = os.path.join(directory, os.curdir, "")
    outcome = check_file(options, prefix + file)
    outcome.file = file
    outcome.findings = {
        key: replace(finding, file=file, message=finding.message.replace(prefix, ""))
        for key, finding in outcome.findings.items()
    }
    if pattern := outcome.pattern:
        outcome.pattern = pattern._replace(before=pattern.before.removeprefix(prefix))
    return outcome


@contextmanager
def _explained() -> Iterator[None]:
    """Let the death of a worker pass, and word any other failure of an executor."""
    try:
        yield
    except OpenPMDError:
        raise
    except CancelledError as error:
        cause = "their tasks were cancelled, as happens when a scheduler goes away"
        raise OpenPMDError(f"the workers could not finish the validation: {cause}") from error
    except Exception as error:
        # By name, since Dask need not be installed.
        if not isinstance(error, BrokenExecutor) and type(error).__name__ != "KilledWorker":
            cause = ": ".join(filter(None, (type(error).__name__, str(error))))
            raise OpenPMDError(f"the workers could not finish the validation ({cause})") from error


def _as_executor(executor: Executor) -> Executor:
    """A Dask client has `submit` too, but with futures of its own."""
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor()
    if not isinstance(executor, Executor):
        raise UsageError(f"executor is {executor!r}; give a concurrent.futures.Executor")
    return executor


def _is_broken(executor: Executor) -> bool:
    with _explained():
        executor.submit(str, os.urandom(16)).result()
        return False
    return True


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    try:
        pool = ProcessPoolExecutor(count, initializer=_end_quietly_on_interrupt)
    except (OSError, NotImplementedError) as error:
        raise NoProcesses(f"there can be no workers ({error}); validate with one job") from None
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _end_quietly_on_interrupt() -> None:
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
