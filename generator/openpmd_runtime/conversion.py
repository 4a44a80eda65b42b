"""What a conversion did, and what is still wrong."""

from dataclasses import dataclass

from openpmd_runtime.report import Report
from openpmd_runtime.terminal import printable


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
