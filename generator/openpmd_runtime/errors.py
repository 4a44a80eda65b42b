"""The errors and the warning that users can catch."""

import importlib
from typing import Any, Self

from openpmd_runtime.finding import Finding, printable

__all__ = [
    "ContentError",
    "MissingExtraError",
    "MissingKeyError",
    "OpenPMDError",
    "OpenPMDWarning",
    "SelectionError",
    "StorageError",
    "UnsupportedError",
    "UsageError",
    "ValidationError",
]
"""What generated code may import. Packages that users have generated rely on these names."""


class OpenPMDError(Exception):
    """The base of every error of this package."""


class OpenPMDWarning(UserWarning):
    """A file departs from the standard, but its meaning is certain."""


class LocatedError(OpenPMDError):
    """An error about one place in one file. `path` is empty if it concerns the whole file."""

    def __init__(self, file: str, path: str, cause: str) -> None:
        super().__init__(file, path, cause)
        self.file = file
        """The file that the error is about."""
        self.path = path
        """The group or dataset inside the file."""
        self.cause = cause
        """What is wrong there."""

    def __str__(self) -> str:
        return printable(": ".join(part for part in (self.file, self.path, self.cause) if part))


class StorageError(LocatedError):
    """A file, or an object in it, cannot be opened, decoded or written."""


class TemplateError(StorageError):
    """A dataset was written without data, on purpose."""


class ContentError(LocatedError):
    """What is stored cannot be given in the form that was asked for."""


class ValidationError(LocatedError):
    """Data breaks the standard. `findings` has what the validator says."""

    def __init__(self, file: str, path: str, cause: str) -> None:
        super().__init__(file, path, cause)
        self.findings: list[Finding] = []
        self.text = ""
        """The whole message. Without it, the error speaks of data that was to be written."""

    @classmethod
    def of(cls, findings: list[Finding], text: str = "") -> Self:
        error = cls(findings[0].file, findings[0].path, findings[0].message)
        error.findings, error.text = findings, text
        return error

    def __str__(self) -> str:
        head = f"{printable(self.file)}: not written, as it breaks the standard"
        return self.text or "\n".join((head, *map(str, self.findings)))


class MissingKeyError(LocatedError, KeyError):
    """There is no iteration, record, component or attribute of that name."""


class SelectionError(LocatedError, IndexError):
    """An index does not fit the array."""


class UnsupportedError(LocatedError):
    """The file is not openPMD, or is of a version that these bindings do not know."""


class UsageError(OpenPMDError, ValueError):
    """An argument is wrong."""


class MissingExtraError(OpenPMDError, ImportError):
    """An optional dependency is not installed."""


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Import `module`, or say which extra provides it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs the package {module.partition('.')[0]} ({error}); "
            f"install openpmd-schema with the extra [{extra}]"
        ) from error
