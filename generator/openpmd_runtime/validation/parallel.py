"""Check many files, here or elsewhere. The outcomes come in the order of the files."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from openpmd_runtime.progress import progress
from openpmd_runtime.validation.files import Options, Outcome, check_file

if TYPE_CHECKING:
    from concurrent.futures import Executor


def check_files(
    options: Options, files: Sequence[str], jobs: int, executor: "Executor | None"
) -> list[Outcome]:
    with progress("validating", len(files), "file") as advance:
        if executor is not None or jobs > 1:  # For one file too: a process contains a crash.
            from openpmd_runtime.validation.workers import Run

            return Run(options, advance).check(files, jobs, executor)
        outcomes = []
        for file in files:
            outcomes.append(check_file(options, file))
            advance(1)
        return outcomes
