"""Check many files, here or elsewhere. The outcomes come in the order of the files."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from openpmd_runtime.tree.progress import progress
from openpmd_runtime.validation.files import Options, Outcome, check_file

if TYPE_CHECKING:
    from concurrent.futures import Executor


def check_files(
    options: Options, files: Sequence[str], jobs: int, executor: "Executor | None", contain: bool
) -> list[Outcome]:
    """With `contain`, even one job reads BP folders in a worker: damaged ones can crash ADIOS2."""
    is_shared_out = executor is not None or jobs > 1
    with progress("validating", len(files), "file") as advance:
        if is_shared_out or (contain and any(map(os.path.isdir, files))):
            from openpmd_runtime.validation.workers import NoProcesses, Run

            try:
                return Run(options, advance).check(files, jobs, executor)
            except NoProcesses:
                if is_shared_out:
                    raise
        outcomes = []
        for file in files:
            outcomes.append(check_file(options, file))
            advance(1)
        return outcomes
