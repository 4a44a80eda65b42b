"""Validate one file. The result is small and can be pickled, so this can run anywhere."""

import re
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.errors import LocatedError, StorageError, UnsupportedError
from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.report import Finding
from openpmd_runtime.tree.files import Pattern, pattern_of
from openpmd_runtime.tree.identify import Identity, UnknownMajor, identify
from openpmd_runtime.tree.numbered import iterations_of
from openpmd_runtime.tree.roots import encoding_of, plain_root
from openpmd_runtime.validation.checked import Log, sentence
from openpmd_runtime.validation.ignoring import Ignored
from openpmd_runtime.validation.rulebook import events_of
from openpmd_runtime.validation.usage import Usage, usage_in
from openpmd_runtime.validation.walk import Part, checked_root, count_errors, walk

Key = tuple[str, str, str]
"""What the repeats of a fault share: the rule, the path in the iteration, and the wording."""

_NUMBER = re.compile(r"-?[0-9][0-9.e+-]*")


class Options(NamedTuple):
    catalog: Catalog
    standard: str | None = None
    extensions: tuple[str, ...] = ()
    deep: bool = False
    ignored: tuple[Ignored, ...] = ()

    def wants(self, rule: str, path: str) -> bool:
        return not any(pattern.covers(rule, path) for pattern in self.ignored)


@dataclass
class Outcome:
    file: str
    findings: dict[Key, Finding] = field(default_factory=dict)
    is_judged: bool = False
    is_future: bool = False
    standard: str | None = None
    extensions: tuple[str, ...] = ()
    encoding: str | None = None
    pattern: Pattern | None = None
    """For a file of a file-based series: how its fellows are named."""
    usage: Usage = field(default_factory=dict)
    """Whether an extension is unused is settled only when the whole series has been seen."""

    def add(self, key: Key, finding: Finding) -> None:
        if (first := self.findings.setdefault(key, finding)) is not finding:
            self.findings[key] = replace(first, count=first.count + finding.count)

    def add_parts(self, parts: Iterable[Part]) -> None:
        for prefix, faults in parts:
            for rule, severity, path, message in faults:
                inner = "%T" + path[len(prefix) :] if prefix and path.startswith(prefix) else path
                key = rule, inner, _NUMBER.sub("0", message) if prefix or path == "/" else message
                self.add(key, Finding(rule, severity, self.file, path, message))

    def add_event(self, catalog: Catalog, event: str, message: str, path: str = "/") -> None:
        if rule := events_of(catalog.dialect(catalog.latest_release.number)).get(event):
            self.add(
                (rule[0], self.file, message), Finding(*rule, self.file, path, sentence(message))
            )


def check_file(options: Options, file: str) -> Outcome:
    outcome = Outcome(file)
    try:
        with closing(open_store(file)) as store:
            check_store(options, store, outcome)
    except UnknownMajor as error:
        outcome.is_future = True
        outcome.add_event(options.catalog, "unknown_major", error.cause)
    except (StorageError, UnsupportedError) as error:
        message = f"The file cannot be judged: {error.cause}"
        outcome.add_event(options.catalog, "unreadable_file", message, error.path or "/")
    return outcome


def check_store(options: Options, store: Store, outcome: Outcome) -> None:
    identity = identity_of(options, store)
    root = checked_root(store, identity, Log(deep=options.deep))
    outcome.is_judged, outcome.encoding = True, encoding_of(root)
    outcome.standard, outcome.extensions = identity.dialect.version.number, identity.dialect.names
    # Before the repeats are joined, as a pattern may name the path of just one iteration.
    outcome.add_parts(
        (prefix, [fault for fault in faults if options.wants(fault.rule, fault.path)])
        for prefix, faults in walk(root)
    )
    outcome.usage = usage_in(store, identity)
    if outcome.encoding == "file_based":
        with suppress(LocatedError):
            number = next(iter(iterations_of(root).numbers), None)
            declared = root.value(root.form.role("iteration_format").name)
            outcome.pattern = pattern_of(store.file, number, declared)


def identity_of(options: Options, store: Store) -> Identity:
    """A file whose version is missing or garbled, but that is openPMD, gets the best fit."""
    catalog, standard, extensions = options.catalog, options.standard, options.extensions
    try:
        return identify(catalog, store, standard, extensions)
    except UnsupportedError as error:
        root = plain_root(store, catalog.dialect(catalog.latest_release.number))
        is_openpmd = any(spec.required and root.has(n) for n, spec in root.form.attributes.items())
        if isinstance(error, UnknownMajor) or standard or not is_openpmd:
            raise
    guesses = [identify(catalog, store, v.number, extensions) for v in reversed(catalog.versions)]
    return min(guesses, key=lambda guess: count_errors(store, guess))
