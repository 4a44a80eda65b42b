"""Run the validator on a draft."""

import sys
import warnings
from collections.abc import Iterator

from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import LocatedError, OpenPMDWarning, ValidationError
from openpmd_runtime.report import Finding, Severity, printable
from openpmd_runtime.tree.identify import ROOT_STEP, Identity, identify
from openpmd_runtime.tree.place import Context
from openpmd_runtime.tree.stand_ins import DraftStore
from openpmd_runtime.validation.checked import Fault, Log
from openpmd_runtime.validation.node_checks import Checked
from openpmd_runtime.validation.walk import walk
from openpmd_runtime.writers.draft import Draft

_ONLY_ABSENT = (".missing", ".recommended")


class _Log(Log):
    def __init__(self, *, deep: bool, strict: bool) -> None:
        super().__init__(deep=deep)
        self.strict = strict
        self.subjects: dict[Fault, str] = {}

    def add(self, fault: Fault, subject: str) -> None:
        super().add(fault, subject)
        self.subjects[fault] = subject


class _Checked(Checked):
    def run(self, rule: str, severity: Severity, function: str, *, deep: bool = False) -> None:
        """Arrays are read back only where they could stop the commit."""
        matters = severity == "error" or self.context.extra.strict
        if not deep or (matters and function != "data_is_readable"):
            super().run(rule, severity, function, deep=deep)


def faults_of(root: Draft, *, strict: bool) -> dict[Fault, str]:
    """Each fault, with the attribute that it is about.

    A reader may take the file for another dialect, as where an extension cannot be declared. It
    must have no error then either.
    """
    store, ours = DraftStore(root.file, root.batch.format, root), root.forms[0].dialect
    try:
        theirs = identify(ours.catalog, store)
    except LocatedError:  # The checks say what is wrong with the version.
        theirs = Identity(ours, (), ())
    found = dict(_walk(store, theirs._replace(dialect=ours), _Log(deep=True, strict=strict)))
    if theirs.dialect is not ours and not any(fault.severity == "error" for fault in found):
        more = _walk(store, theirs, _Log(deep=False, strict=False))
        found |= {fault: subject for fault, subject in more if fault.severity == "error"}
    return found


class Judge:
    """Raises for errors, and gives each kind of warning once for a series."""

    def __init__(self, dialect: Dialect, *, strict: bool) -> None:
        self._package = dialect.catalog.package
        self._strict = strict
        self._warned: set[str] = set()

    def check(self, root: Draft) -> None:
        faults = faults_of(root, strict=self._strict)
        findings = [
            Finding(rule, severity, root.file, path, message)
            for rule, severity, path, message in faults
        ]
        if fatal := [each for each in findings if self._strict or each.severity == "error"]:
            raise ValidationError.of(fatal)
        for each in findings:
            if each.rule not in self._warned and not each.rule.endswith(_ONLY_ABSENT):
                self._warned.add(each.rule)
                self.warn(f"{each.file}: {each.path}: {each.message} [{each.rule}]")

    def warn(self, text: str) -> None:
        ours = ("openpmd_runtime", self._package, "contextlib")
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in ours:
            level, frame = level + 1, frame.f_back
        warnings.warn(printable(text), OpenPMDWarning, stacklevel=level)


def _walk(store: DraftStore, identity: Identity, log: _Log) -> Iterator[tuple[Fault, str]]:
    context = Context(store, identity.declared, lambda *_: None, log)
    form = identity.dialect.form(identity.dialect.version.root)
    root = _Checked(store.root(), form, context, None, ROOT_STEP)
    for quirk, text in identity.remarks:
        root.notice(quirk, text)
    for _, faults in walk(root):
        yield from ((fault, log.subjects[fault]) for fault in faults)
