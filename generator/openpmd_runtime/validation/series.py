"""Join the outcomes of single files: the rules across a series, and one finding per fault."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.report import Finding
from openpmd_runtime.tree.files import Pattern
from openpmd_runtime.tree.words import shown
from openpmd_runtime.validation.files import Outcome
from openpmd_runtime.validation.usage import join_usage


def joined(catalog: Catalog, outcomes: Sequence[Outcome]) -> Iterator[Finding]:
    patterns = list(dict.fromkeys(outcome.pattern for outcome in outcomes if outcome.pattern))
    by_ending: dict[str, list[Pattern]] = {}
    for pattern in patterns:
        by_ending.setdefault(_without_digits(str(pattern).replace("%T", "")), []).append(pattern)
    series: dict[Pattern | str, list[Outcome]] = {}
    for outcome in outcomes:
        near = by_ending.get(_without_digits(outcome.file), ())
        fitting = (pattern for pattern in near if pattern.number_in(outcome.file) is not None)
        series.setdefault(outcome.pattern or next(fitting, outcome.file), []).append(outcome)
    for key, members in series.items():
        if isinstance(key, Pattern):
            _check_across(catalog, key, members)
        whole = Outcome(members[0].file)
        for member in members:
            for fault, finding in member.findings.items():
                whole.add(fault, finding)
            join_usage(whole.usage, member.usage)
        for name, unused in whole.usage.items():
            if unused is not None:
                whole.add((unused.rule, "/", name), replace(unused, file=whole.file))
        order = {member.file: n for n, member in enumerate(members)}
        findings = whole.findings.values()
        yield from sorted(findings, key=lambda f: (order[f.file], f.severity != "error"))


def _check_across(catalog: Catalog, pattern: Pattern, members: Sequence[Outcome]) -> None:
    spec = catalog.roles["encoding"]
    values = {role: value for value, role in spec.meanings.items()}
    counts = Counter(member.encoding for member in members if member.encoding)
    usual = max(counts, key=lambda role: (counts[role], role == "file_based"))
    seen: dict[int | None, Outcome] = {}
    for member in members:
        if member.encoding not in (None, usual):
            found, others = (shown(values[role]) for role in (member.encoding, usual))
            text = f"{spec.name} is {found}, but {others} in the other files of {pattern}"
            member.add_event(catalog, "encoding_varies", text)
        number = pattern.number_in(member.file)
        if (first := seen.setdefault(number, member)) is not member:
            text = f"Iteration {number} also has the file {first.file}"
            member.add_event(catalog, "bad_iteration_number", text)


def _without_digits(text: str) -> str:
    return text.translate(_NO_DIGITS)


_NO_DIGITS = dict.fromkeys(map(ord, "0123456789"))
