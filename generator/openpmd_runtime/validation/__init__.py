"""Run the generated checks on files and series."""

import os
from collections.abc import Iterable
from numbers import Integral
from typing import TYPE_CHECKING

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.errors import StorageError, UnsupportedError, UsageError
from openpmd_runtime.report import Report
from openpmd_runtime.tree.files import PathLike, as_text, list_files
from openpmd_runtime.tree.identify import check_extension_names, names_given
from openpmd_runtime.validation.files import Options, Outcome
from openpmd_runtime.validation.node_checks import Checked
from openpmd_runtime.validation.parallel import check_files
from openpmd_runtime.validation.rulebook import rules_matching
from openpmd_runtime.validation.series import joined

if TYPE_CHECKING:
    from concurrent.futures import Executor

__all__ = ["Checked", "validate"]


def validate(
    catalog: Catalog,
    paths: PathLike | Iterable[PathLike],
    *,
    standard: str | None = None,
    extensions: Iterable[str] = (),
    deep: bool = False,
    strict: bool = False,
    ignore: Iterable[str] = (),
    jobs: int = 1,
    executor: "Executor | None" = None,
    raises: bool = True,
    contain: bool = False,
) -> Report:
    """With `raises`, a path that gives no file, or only files of a future version, is an error."""
    if not isinstance(jobs, Integral) or jobs < 1:
        raise UsageError(f"jobs is {jobs!r}; give a whole number, 1 or more")
    number = None if standard is None else catalog.version(standard).number
    options = Options(catalog, number, check_extension_names(catalog, extensions), deep)
    prefixes = names_given("ignore", ignore)
    ignored = {rule for prefix in prefixes for rule in rules_matching(catalog, prefix)}
    files_of, absent = _listed(catalog, paths, raises)
    files = list(dict.fromkeys(file for found in files_of.values() for file in found))
    outcomes = dict(
        zip(files, check_files(options, files, int(jobs), executor, contain), strict=True)
    )
    if raises and all(outcome.is_future for outcome in outcomes.values()):
        finding = next(iter(outcomes[files[0]].findings.values()))
        raise UnsupportedError(finding.file, "", finding.message)
    findings = joined(catalog, [*absent, *outcomes.values()])
    refused = _refused(files_of, outcomes) + [outcome.file for outcome in absent]
    return Report([f for f in findings if f.rule not in ignored], len(files), refused, strict)


def _listed(
    catalog: Catalog, paths: PathLike | Iterable[PathLike], raises: bool
) -> tuple[dict[str, list[str]], list[Outcome]]:
    is_one = isinstance(paths, str | bytes | os.PathLike) or not isinstance(paths, Iterable)
    files_of, absent = {}, []
    for path in map(as_text, [paths] if is_one else paths):  # type: ignore[arg-type]
        try:
            files_of[path] = list_files(path).files
        except StorageError as error:
            if raises:
                raise
            absent.append(Outcome(path))
            absent[-1].add_event(catalog, "unreadable_file", f"Nothing to judge: {error.cause}")
    if not files_of and not absent:
        raise UsageError("there is no path to validate")
    return files_of, absent


def _refused(files_of: dict[str, list[str]], outcomes: dict[str, Outcome]) -> list[str]:
    """A broken file among the others of its series is a finding, however they were named."""
    patterns = {outcome.pattern for outcome in outcomes.values() if outcome.pattern}
    refused = [file for file, outcome in outcomes.items() if outcome.is_future]
    for path, files in files_of.items():
        if any(outcomes[file].is_judged or outcomes[file].is_future for file in files):
            continue
        if not any(pattern.number_in(files[0]) is not None for pattern in patterns):
            refused.append(path)
    return refused
