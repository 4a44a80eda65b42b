"""Run the validator on a draft."""

import sys
import warnings

from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import LocatedError, OpenPMDWarning, ValidationError
from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.report import Finding, Severity, printable
from openpmd_runtime.tree.identify import Identity, identify
from openpmd_runtime.validation.checked import Fault, Log
from openpmd_runtime.validation.node_checks import Checked
from openpmd_runtime.validation.walk import checked_root, walk

_ONLY_ABSENT = (".missing", ".recommended")
_ALLOWED_BY = "This is allowed by"


class _Log(Log):
    """Also remembers which attribute each fault is about."""

    def __init__(self, *, deep: bool) -> None:
        super().__init__(deep=deep)
        self.subjects: dict[Fault, str] = {}

    def add(self, fault: Fault, subject: str) -> None:
        super().add(fault, subject)
        self.subjects[fault] = subject


class Strict(Checked):
    """Arrays are read back only where they could stop the commit."""

    stopping: tuple[Severity, ...] = ("error", "warning")

    def run(self, rule: str, severity: Severity, function: str, *, deep: bool = False) -> None:
        if not deep or (severity in self.stopping and function != "data_is_readable"):
            super().run(rule, severity, function, deep=deep)


class _Lenient(Strict):
    stopping = ("error",)


def faults_of(store: Store, ours: Dialect, kind: type[Strict]) -> dict[Fault, str]:
    """Each fault, with the attribute that it is about.

    A reader may take the file for another dialect, as where an extension cannot be declared. It
    must have no error then either, but for those that the extension lifts.
    """
    try:
        theirs = identify(ours.catalog, store)
    except LocatedError:  # The checks say what is wrong with the version.
        theirs = Identity(ours, (), ())
    found = _faults(store, theirs._replace(dialect=ours), kind, deep=True)
    if theirs.dialect is not ours and not any(fault.severity == "error" for fault in found):
        more = _faults(store, theirs, Checked, deep=False)
        errors = {fault: subject for fault, subject in more.items() if fault.severity == "error"}
        found |= {_softened(fault, ours, theirs.dialect): s for fault, s in errors.items()}
    return found


def _softened(fault: Fault, ours: Dialect, theirs: Dialect) -> Fault:
    """An error becomes a warning if an extension lifts it that the file cannot tell a reader of."""
    for extension in ours.extensions:
        lifted = ours.module("_checks", extension.module).REPLACES
        if extension.name not in theirs.names and fault.rule in lifted:
            name, version = extension.name, ours.version.number
            remark = (
                f"{_ALLOWED_BY} {name}, but this file of openPMD {version} cannot declare {name}"
            )
            advice = "a reader that is not told of it reports an error"
            return fault._replace(
                severity="warning", message=f"{fault.message} {remark}: {advice}."
            )
    return fault


class Judge:
    """Raises for errors, and gives each kind of warning once for a series."""

    def __init__(self, dialect: Dialect, *, strict: bool) -> None:
        self._dialect = dialect
        self._strict = strict
        self._warned: set[str] = set()

    def check(self, store: Store) -> None:
        faults = faults_of(store, self._dialect, Strict if self._strict else _Lenient)
        findings = [
            Finding(rule, severity, store.file, path, message)
            for rule, severity, path, message in faults
        ]
        if fatal := [each for each in findings if self._strict or each.severity == "error"]:
            raise ValidationError.of(fatal)
        for each in findings:
            is_minor = each.rule.endswith(_ONLY_ABSENT) and _ALLOWED_BY not in each.message
            if each.rule not in self._warned and not is_minor:
                self._warned.add(each.rule)
                self.warn(f"{each.file}: {each.path}: {each.message} [{each.rule}]")

    def warn(self, text: str) -> None:
        ours = ("openpmd_runtime", self._dialect.catalog.package, "contextlib")
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in ours:
            level, frame = level + 1, frame.f_back
        warnings.warn(printable(text), OpenPMDWarning, stacklevel=level)


def _faults(
    store: Store, identity: Identity, kind: type[Checked], *, deep: bool
) -> dict[Fault, str]:
    parts = walk(checked_root(store, identity, log := _Log(deep=deep), kind))
    return {fault: log.subjects[fault] for _, faults in parts for fault in faults}
