"""Run the generated checks on files and series."""

import os
from collections.abc import Iterable
from dataclasses import replace
from numbers import Integral
from typing import TYPE_CHECKING, Any

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.errors import StorageError, UnsupportedError, UsageError
from openpmd_runtime.formats.given import given_as, is_open_file
from openpmd_runtime.report import Report, Source, checked_format
from openpmd_runtime.tree.files import Openable, PathLike, as_input, as_text, list_files
from openpmd_runtime.tree.identify import check_extension_names, names_given
from openpmd_runtime.validation.files import Options, Outcome
from openpmd_runtime.validation.ignoring import parse_ignored
from openpmd_runtime.validation.node_checks import Checked
from openpmd_runtime.validation.parallel import check_files
from openpmd_runtime.validation.series import joined
from openpmd_runtime.validation.settings import read_settings

if TYPE_CHECKING:
    from concurrent.futures import Executor

__all__ = ["Checked", "validate"]


def validate(
    catalog: Catalog,
    paths: Openable | Iterable[Openable],
    *,
    standard: str | None = None,
    extensions: Iterable[str] = (),
    deep: bool | None = None,
    strict: bool | None = None,
    ignore: Iterable[str] = (),
    jobs: int | None = None,
    executor: "Executor | None" = None,
    verbose: bool | None = None,
    baseline: PathLike | None = None,
    write_baseline: PathLike | None = None,
    format: str | None = None,
    config: PathLike | None = None,
    raises: bool = True,
    contain: bool = False,
) -> Report:
    """An option that is None is taken from the pyproject.toml that `config` names, if any.

    With `raises`, a path that gives no file, or only files of a future version, is an error.
    """
    settings = {} if config is None else read_settings(catalog, as_text(config))

    def chosen(name: str, given: Any, default: Any = None) -> Any:
        return settings.get(name, default) if given is None else given

    def both(name: str, given: Iterable[str]) -> list[str]:
        return [*settings.get(name, ()), *names_given(name, given)]

    jobs, standard = chosen("jobs", jobs, 1), chosen("standard", standard)
    if not isinstance(jobs, Integral) or jobs < 1:
        raise UsageError(f"jobs is {jobs!r}; give a whole number, 1 or more")
    options = Options(
        catalog,
        None if standard is None else catalog.version(standard).number,
        check_extension_names(catalog, both("extension", extensions)),
        chosen("deep", deep, False),
        parse_ignored(catalog, both("ignore", ignore)),
    )
    manner = {
        "strict": chosen("strict", strict, False),
        "verbose": chosen("verbose", verbose, False),
        "format": checked_format(chosen("format", format, "text")),
    }

    baseline = chosen("baseline", baseline)
    own = [as_text(file) for file in (baseline, write_baseline, config) if file is not None]

    def run() -> Report:
        listing = _listed(catalog, paths, raises, own)
        return replace(_report(options, *listing, int(jobs), executor, raises, contain), **manner)

    if write_baseline is None and baseline is None:
        return run()
    from openpmd_runtime.validation.baseline import with_baseline, with_new_baseline

    if write_baseline is not None:
        return with_new_baseline(as_text(write_baseline), run)
    return with_baseline(as_text(baseline or ""), run)


def _report(
    options: Options,
    files_of: dict[str, list[str]],
    absent: list[Outcome],
    jobs: int,
    executor: "Executor | None",
    raises: bool,
    contain: bool,
) -> Report:
    files = list(dict.fromkeys(file for found in files_of.values() for file in found))
    if any(map(given_as, files)):  # No other process has the caller's open files.
        jobs, executor = 1, None
    outcomes = dict(zip(files, check_files(options, files, jobs, executor, contain), strict=True))
    if raises and all(outcome.is_future for outcome in outcomes.values()):
        finding = next(iter(outcomes[files[0]].findings.values()))
        raise UnsupportedError(finding.file, "", finding.message)
    findings = joined(options.catalog, [*absent, *outcomes.values()])
    return Report(
        [finding for finding in findings if options.wants(finding.rule, finding.path)],
        len(files),
        _refused(files_of, outcomes) + [outcome.file for outcome in absent],
        sources=[Source(file, o.standard, o.extensions) for file, o in outcomes.items()],
    )


def _listed(
    catalog: Catalog, paths: Openable | Iterable[Openable], raises: bool, own: list[str]
) -> tuple[dict[str, list[str]], list[Outcome]]:
    """`own` has the baseline and the settings, which may lie in a folder of data."""
    skipped = set(map(os.path.abspath, own))
    is_one = isinstance(paths, str | bytes | os.PathLike) or not isinstance(paths, Iterable)
    files_of, absent = {}, []
    for path in map(as_input, [paths] if is_one or is_open_file(paths) else paths):  # type: ignore[arg-type]
        try:
            files = list_files(path).files
            files_of[path] = [f for f in files if os.path.abspath(f) not in skipped] or files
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
