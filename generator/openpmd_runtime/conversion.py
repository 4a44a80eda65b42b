"""Packages that an earlier release generated import these two classes from here."""

from openpmd_runtime.report import Change, Conversion

__all__ = ["Change", "Conversion"]
