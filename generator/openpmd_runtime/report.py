"""What the validator found and what a conversion changed, as data and as printable text."""

from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from openpmd_runtime import NAME, VERSION
from openpmd_runtime.errors import UsageError, ValidationError
from openpmd_runtime.finding import Finding, Severity, counted, printable

__all__ = ["Change", "Conversion", "Finding", "Report"]
"""What generated code may import. Packages that users have generated rely on these names."""

__all__ = [
    "FORMATS",
    "Change",
    "Conversion",
    "Finding",
    "Report",
    "Severity",
    "Source",
    "printable",
]

FORMATS = "text", "json", "junit", "github"


class Source(NamedTuple):
    """A file that was looked at, with the version and the extensions that it was judged by."""

    file: str
    """The path of the file."""
    standard: str | None
    """The version of the standard; None if the file could not be judged."""
    extensions: tuple[str, ...]
    """The names of the extensions whose rules were applied."""


@dataclass(frozen=True)
class Report:
    """What the validator found. A report is true only if it is `ok`."""

    findings: list[Finding]
    """The errors and the warnings."""
    files: int
    """How many files were looked at."""
    refused: list[str]
    """The files of an unknown major version, and the paths that gave no file to judge."""
    strict: bool = False
    """Whether a warning is enough to keep the report from being `ok`."""
    sources: list[Source] = field(default_factory=list)
    """Each file that was looked at, and what it was judged by."""
    known: list[Finding] = field(default_factory=list)
    """The findings that were left out because the baseline has them."""
    verbose: bool = False
    """Whether each finding is shown by itself, and not with the others of its rule."""
    format: str = "text"
    """The form that `print` gives."""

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

    def raise_for_errors(self) -> None:
        """Unless the report is `ok`, raise a `ValidationError` that shows why."""
        if self.ok:
            return
        from openpmd_runtime.rendering import as_text, entries_of

        failures = self.findings if self.strict else self.errors
        text = as_text(entries_of(failures, verbose=self.verbose), self._summary())
        if failures:
            raise ValidationError.of(failures, f"the data breaks the standard:\n{text}")
        error = ValidationError(self.refused[0], "", "this could not be judged")
        error.text = printable(f"{error.file}: {error.cause}")
        raise error

    def as_dict(self) -> dict[str, Any]:
        """The report that `validate --format json` prints."""
        standards = {source.standard for source in self.sources} - {None}
        return {
            "errors": len(self.errors),
            "warnings": len(self.warnings),
            "findings": [asdict(finding) for finding in self.findings],
            "ok": self.ok,
            "known": len(self.known),
            "tool": NAME,
            "version": VERSION,
            "standard": standards.pop() if len(standards) == 1 else None,
            "files": [{**s._asdict(), "extensions": list(s.extensions)} for s in self.sources],
        }

    def render(self, format: str = "text") -> str:
        """The report as `text`, `json`, `junit` or `github`, as the command prints it."""
        if checked_format(format) == "json":
            import json

            return json.dumps(self.as_dict(), indent=2)
        from openpmd_runtime import rendering

        summary = self._summary()
        if format == "junit":
            return rendering.as_junit(self.findings, self.refused, summary, strict=self.strict)
        entries = rendering.entries_of(self.findings, verbose=self.verbose)
        return (rendering.as_text if format == "text" else rendering.as_github)(entries, summary)

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.render(self.format)

    def __repr__(self) -> str:
        return f"<Report: {self._summary()}>"

    def _repr_html_(self) -> str:
        from openpmd_runtime.rendering import as_html, entries_of

        return as_html(entries_of(self.findings, verbose=self.verbose), self._summary())

    def _summary(self) -> str:
        errors, warnings = (
            counted(len(self.errors), "error"),
            counted(len(self.warnings), "warning"),
        )
        known = f", besides {counted(len(self.known), 'finding')} in the baseline"
        return f"{errors} and {warnings} in {counted(self.files, 'file')}{known * bool(self.known)}"


def checked_format(format: str) -> str:
    if format not in FORMATS:
        raise UsageError(f"format is {format!r}; give one of {', '.join(FORMATS)}")
    return format


@dataclass(frozen=True)
class Change:
    """One way in which the output differs from the input. `file` and `path` are its first place."""

    kind: str
    """A short name for this sort of change."""
    file: str
    """The first file that it concerns."""
    path: str
    """The group or dataset inside that file."""
    message: str
    """What was changed, as a sentence."""
    count: int = 1
    """In how many places the change was made."""

    def __str__(self) -> str:
        more = f"  (and {self.count - 1} more)" if self.count > 1 else ""
        head = f"changed  {self.kind}  {self.path}{more}"
        return f"{printable(head)}\n         {printable(self.message)}"


@dataclass(frozen=True)
class Conversion:
    """What `convert` wrote, what it changed on the way, and what is still wrong."""

    files: list[str]
    """The files that were written."""
    changes: list[Change]
    """The ways in which the output differs from the input."""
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
