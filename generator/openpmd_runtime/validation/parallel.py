"""Check many files, here or elsewhere. The outcomes come in the order of the files."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from openpmd_runtime.progress import progress
from openpmd_runtime.validation.files import Options, Outcome, check_file

if TYPE_CHECKING:
    from concurrent.futures import Executor

_LARGEST_BATCH = 32


def check_files(
    options: Options, files: Sequence[str], jobs: int, executor: "Executor | None"
) -> list[Outcome]:
    if executor is None and min(jobs, len(files)) > 1:
        from concurrent.futures import ProcessPoolExecutor

        with ProcessPoolExecutor(min(jobs, len(files))) as pool:
            return check_files(options, files, jobs, pool)
    size = 1 if executor is None else max(1, min(_LARGEST_BATCH, len(files) // (8 * jobs)))
    batches = [files[start : start + size] for start in range(0, len(files), size)]
    apply = map if executor is None else executor.map
    outcomes: list[Outcome] = []
    with progress("validating", len(files), "file") as advance:
        for batch in apply(_check_batch, [options] * len(batches), batches):
            outcomes += batch
            advance(len(batch))
    return outcomes


def _check_batch(options: Options, files: Sequence[str]) -> list[Outcome]:
    return [check_file(options, file) for file in files]
