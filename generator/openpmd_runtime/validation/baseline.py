"""A baseline: the findings that a code is known to have, so that its CI fails only on new ones.

A finding is known by its rule, its severity and its path without the iteration's number. The names
of files, and the values in a message, change from run to run and do not count.
"""

import json
import os
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from openpmd_runtime.errors import UsageError
from openpmd_runtime.finding import Finding
from openpmd_runtime.formats.refusal import os_cause
from openpmd_runtime.report import Report

_FORMAT = 1
_FIELDS = "rule", "severity", "path", "message"
_ITERATION = re.compile(r"(?<=/)(?:[0-9]+|%T)(?=/|\Z)")
_VALUE = re.compile(r'"[^"]*"|-?[0-9][0-9.e+-]*')
_LARGEST_FILE = 64 << 20

Key = tuple[str, str, str]
Baseline = dict[Key, dict[str, str]]
"""For each rule, severity and path: the messages, by their wording without values."""


def with_baseline(file: str, run: Callable[[], Report]) -> Report:
    """The report of `run` without the known findings. A bad baseline is refused before it."""
    baseline = _read(file)
    return _without_known(run(), baseline)


def with_new_baseline(file: str, run: Callable[[], Report]) -> Report:
    """Write the findings of `run` as the baseline, unless a path could not be judged."""
    _check_replaceable(file)
    if (report := run()).refused:
        return report
    baseline = _baseline_of(_of_judged_files(report))
    _write(file, baseline)
    return _without_known(report, baseline)


def _without_known(report: Report, baseline: Baseline) -> Report:
    known = _known_among(_of_judged_files(report), baseline)
    return replace(
        report,
        findings=[finding for finding in report.findings if finding not in known],
        known=[finding for finding in report.findings if finding in known],
    )


def _of_judged_files(report: Report) -> list[Finding]:
    """One unreadable file in a baseline would otherwise excuse every later one."""
    judged = {source.file for source in report.sources if source.standard}
    return [finding for finding in report.findings if finding.file in judged]


def _baseline_of(findings: Iterable[Finding]) -> Baseline:
    baseline: Baseline = {}
    for finding in findings:
        wordings = baseline.setdefault(_key(finding), {})
        wordings.setdefault(_wording(finding), finding.message)
    return baseline


def _known_among(findings: Sequence[Finding], baseline: Baseline) -> set[Finding]:
    """Wording decides only where a rule now finds more at one place than it did before.

    So a baseline outlives a release of this tool that rewords a message.
    """
    now: dict[tuple[str, Key], set[str]] = {}
    for finding in findings:
        now.setdefault((finding.file, _key(finding)), set()).add(_wording(finding))
    return {
        finding
        for finding in findings
        if (before := baseline.get(key := _key(finding)))
        and (len(now[finding.file, key]) <= len(before) or _wording(finding) in before)
    }


def _read(file: str) -> Baseline:
    """A report of `--format json` will do too."""
    try:
        with open(file, "rb") as stream:
            content = stream.read(_LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        raise UsageError(f"{file}: the baseline cannot be read: {os_cause(error)}") from None
    try:
        if len(content) > _LARGEST_FILE:
            raise ValueError(f"it is larger than {_LARGEST_FILE >> 20} MiB")
        return _baseline_of(_findings_in(json.loads(content)))
    except (ValueError, RecursionError) as error:
        is_syntax = isinstance(error, json.JSONDecodeError | UnicodeError | RecursionError)
        cause = f"it is not JSON ({error})" if is_syntax else str(error)
        raise UsageError(f"{file}: this is not a baseline: {cause}") from None


def _check_replaceable(file: str) -> None:
    """A slip such as `--write-baseline data.h5` must not destroy data."""
    with suppress(OSError, ValueError):  # Writing reports these.
        if not os.path.isfile(file):
            is_safe = not os.path.exists(file)
        else:
            with open(file, "rb") as stream:
                head = stream.read(4096)
            is_safe = not head.strip() or b'"findings"' in head
        if is_safe:
            return
    if os.path.lexists(file):
        raise UsageError(f"{file}: this is not a baseline, so it is not replaced by one")


def _write(file: str, baseline: Baseline) -> None:
    """Sorted, so that version control shows just what has changed."""
    rows = sorted((*key, message) for key, texts in baseline.items() for message in texts.values())
    findings = [dict(zip(_FIELDS, row, strict=True)) for row in rows]
    target = os.path.realpath(file) if "\0" not in file else file
    partial = f"{target}.{os.getpid()}.part"
    try:
        with open(partial, "w", encoding="ascii") as stream:
            print(json.dumps({"baseline": _FORMAT, "findings": findings}, indent=2), file=stream)
        os.replace(partial, target)
    except (OSError, ValueError) as error:
        raise UsageError(f"{file}: the baseline cannot be written: {os_cause(error)}") from None
    finally:
        with suppress(OSError, ValueError):
            os.remove(partial)


def _findings_in(data: Any) -> Iterable[Finding]:
    if not isinstance(data, dict) or not isinstance(data.get("findings"), list):
        raise ValueError('it has no list called "findings"; make one with --write-baseline')
    if data.get("baseline", _FORMAT) != _FORMAT:
        raise ValueError(f"it has the format {data['baseline']!r}, and this tool reads {_FORMAT}")
    for number, entry in enumerate(data["findings"], 1):
        for field in _FIELDS:
            if not (isinstance(entry, dict) and isinstance(entry.get(field), str)):
                raise ValueError(f'its finding {number} has no text called "{field}"')
        yield Finding(file="", **{field: entry[field] for field in _FIELDS})


def _key(finding: Finding) -> Key:
    return finding.rule, finding.severity, _ITERATION.sub("%T", finding.path, count=1)


def _wording(finding: Finding) -> str:
    return _VALUE.sub("", finding.message)
