"""What the validator found and what a conversion changed, as data and as printable text."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

Severity = Literal["error", "warning"]


@dataclass(frozen=True)
class Finding:
    """One fault. If it is repeated over iterations, `file` and `path` give its first place."""

    rule: str
    severity: Severity
    file: str
    path: str
    message: str
    count: int = 1

    def __str__(self) -> str:
        more = self.count - 1
        repeats = f"  (and {more} more iteration{'s' * (more > 1)})" if more else ""
        head = f"{self.severity}  {self.rule}  {self.path}{repeats}"
        return f"{printable(head)}\n{' ' * (len(self.severity) + 2)}{printable(self.message)}"


@dataclass(frozen=True)
class Report:
    findings: list[Finding]
    files: int
    """How many files were looked at."""
    refused: list[str]
    """The files of an unknown major version, and the paths that gave no file to judge."""
    strict: bool = False

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "warning"]

    @property
    def ok(self) -> bool:
        """True if there is no error and, when `strict`, no warning."""
        return not (self.refused or (self.findings if self.strict else self.errors))

    def as_dict(self) -> dict[str, Any]:
        """The report that `validate --format json` prints."""
        findings = [asdict(finding) for finding in self.findings]
        return {"errors": len(self.errors), "warnings": len(self.warnings), "findings": findings}

    def __str__(self) -> str:
        lines, file = list[str](), None
        for finding in self.findings:
            if finding.file != file:
                lines += [""] * bool(lines) + [printable(file := finding.file)]
            lines.append(str(finding))
        return "\n".join([*lines, *[""] * bool(lines), self._summary()])

    def __repr__(self) -> str:
        return f"<Report: {self._summary()}>"

    def _summary(self) -> str:
        counts = {"error": len(self.errors), "warning": len(self.warnings), "file": self.files}
        errors, warnings, files = (f"{n} {word}{'s' * (n != 1)}" for word, n in counts.items())
        return f"{errors} and {warnings} in {files}"


@dataclass(frozen=True)
class Change:
    """One way in which the output differs from the input. `file` and `path` are its first place."""

    kind: str
    file: str
    path: str
    message: str
    count: int = 1

    def __str__(self) -> str:
        more = f"  (and {self.count - 1} more)" if self.count > 1 else ""
        head = f"changed  {self.kind}  {self.path}{more}"
        return f"{printable(head)}\n         {printable(self.message)}"


@dataclass(frozen=True)
class Conversion:
    files: list[str]
    """The files that were written."""
    changes: list[Change]
    report: Report
    """The validator's findings on the output."""

    @property
    def ok(self) -> bool:
        """True if the output has no error."""
        return self.report.ok

    def __str__(self) -> str:
        changes = "\n".join(map(str, self.changes))
        return "\n\n".join(filter(None, (changes, str(self.report), self._summary())))

    def __repr__(self) -> str:
        return f"<Conversion: {printable(self._summary())}>"

    def _summary(self) -> str:
        count, more = sum(change.count for change in self.changes), len(self.files) - 1
        files = printable(self.files[0]) + f" and {more} more" * bool(more)
        return f"wrote {files}, with {count} change{'s' * (count != 1)}"


def printable(text: str) -> str:
    """Escape control characters and undecodable bytes, so that they cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else _escape(char) for char in text)


def _escape(char: str) -> str:
    if "\udc80" <= char <= "\udcff":  # a byte that `surrogateescape` kept
        return f"\\x{ord(char) - 0xDC00:02x}"
    return char.encode("unicode_escape").decode("ascii")
