"""An object under validation: how its findings are kept, and what conditions see of it."""

from functools import lru_cache
from typing import Any, NamedTuple, Self

from openpmd_runtime.dialect import Form
from openpmd_runtime.formats.protocol import Attribute, Node
from openpmd_runtime.report import Severity
from openpmd_runtime.tree.place import Context, Place, Step
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.attributes import Misfit, decode
from openpmd_runtime.validation.rulebook import events_of

EVENT_OF_QUIRK = {
    Quirk.MISSING_SPECIES_LEVEL: "missing_species_level",
    Quirk.EXTRA_SPECIES_LEVEL: "extra_species_level",
    Quirk.ITERATION_NAME: "bad_iteration_number",
    Quirk.RESTARTED_RUN: "restarted_run",
    Quirk.NEWER_MINOR: "newer_minor",
    Quirk.DRAFT_AS_RELEASE: "draft_declared_as_release",
    Quirk.UNKNOWN_EXTENSION: "unknown_extension",
}
_HARMLESS = {Quirk.PADDED_TEXT, Quirk.LABELLED_VALUE, Quirk.UNDECODABLE_TEXT}
_NONE: frozenset[str] = frozenset()


class Fault(NamedTuple):
    rule: str
    severity: Severity
    path: str
    message: str


class Log:
    """The faults of the part of a file that is being walked."""

    def __init__(self, *, deep: bool) -> None:
        self.deep = deep
        self.faults: dict[tuple[str, str, str], Fault] = {}
        self.undeclared: set[str] = set()
        self.reported = 0
        """How often `add` was called."""

    def add(self, fault: Fault, subject: str) -> None:
        """Two extensions, or a scalar record and its component, may find the same."""
        self.reported += 1
        key = fault.rule, fault.path, subject
        if key not in self.faults or (fault.severity, self.faults[key].severity) == _RAISED:
            self.faults[key] = fault

    def take(self) -> list[Fault]:
        faults, self.faults = self.faults, {}
        return list(faults.values())


_RAISED = "error", "warning"


class Judged(Place):
    """A value that is at fault reads as unknown here, so that one fault gives one finding."""

    def __init__(
        self, node: Node, form: Form, context: Context, parent: Self | None, step: Step
    ) -> None:
        super().__init__(node, form, context, parent, step)
        self.waived = _NONE
        self.faulted = _NONE
        """Attributes with an error."""
        self.excused = _NONE
        """Names that a warning has spoken of already."""

    @property
    def log(self) -> Log:
        log: Log = self.context.extra
        return log

    def report(
        self, rule: str, severity: Severity, message: str, about: str = "", path: str = ""
    ) -> None:
        if rule not in self.waived:
            self.log.add(Fault(rule, severity, path or self.path, message), about)
            if about and severity == "error":
                self.faulted |= {about}

    def event(self, name: str, message: str, path: str = "") -> None:
        """Report something met on the walk, if the schemas have a rule for it."""
        if (rule := events_of(self.form.dialect).get(name)) is not None:
            self.log.add(Fault(*rule, path or self.path, sentence(message)), message)

    def notice(self, quirk: Quirk, text: str) -> None:
        if quirk in EVENT_OF_QUIRK:
            self.event(EVENT_OF_QUIRK[quirk], text)

    def value(self, name: str) -> Any:
        spec, stored = self.form.attributes.get(name), self.attributes.get(name)
        if spec is None or name in self.faulted:
            return None
        if stored is None:
            return None if spec.repeats else spec.default
        value = _certain_value(self.form, name, stored)
        return self.repeated(spec, value) if spec.one_for_all else value


@lru_cache(maxsize=256)
def _certain_value(form: Form, name: str, stored: Attribute) -> Any:
    """Attributes compare by identity, and the header cache gives equal ones as one object."""
    try:
        value, quirks = decode(form.attributes[name], stored)
    except Misfit:
        return None
    return value if _HARMLESS.issuperset(quirks) else None


def sentence(text: str) -> str:
    if text.startswith(("the ", "iteration ")):  # Any other word may be a name, whose case matters.
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "?")) else f"{text}."
