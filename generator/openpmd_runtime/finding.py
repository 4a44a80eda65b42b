"""One fault that the validator found, and how text from a file is made safe to print."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning"]


@dataclass(frozen=True)
class Finding:
    """One fault. If it is repeated over iterations, `file` and `path` give its first place."""

    rule: str
    """The id of the rule, which `ignore` and the `explain` command take."""
    severity: Severity
    """Either "error" or "warning"."""
    file: str
    """The file that has the fault."""
    path: str
    """The group or dataset inside the file."""
    message: str
    """What was found, and what the standard requires."""
    count: int = 1
    """In how many iterations the fault occurs."""

    @property
    def place(self) -> str:
        """The path, and in how many more iterations the fault occurs."""
        repeats = f"  (and {counted(self.count - 1, 'more iteration')})"
        return self.path + repeats * (self.count > 1)

    def __str__(self) -> str:
        head = f"{self.severity}  {self.rule}  {self.place}"
        return f"{printable(head)}\n{' ' * (len(self.severity) + 2)}{printable(self.message)}"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def printable(text: str) -> str:
    """Escape control characters and undecodable bytes, so that they cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else _escape(char) for char in text)


def _escape(char: str) -> str:
    if "\udc80" <= char <= "\udcff":  # a byte that `surrogateescape` kept
        return f"\\x{ord(char) - 0xDC00:02x}"
    return char.encode("unicode_escape").decode("ascii")
