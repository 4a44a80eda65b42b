# Written by openpmd-gen from the schemas. Change those, and generate again.
"""Typed readers, writers and a validator for openPMD."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING

from openpmd_runtime.errors import (
    ContentError,
    MissingExtraError,
    MissingKeyError,
    OpenPMDError,
    OpenPMDWarning,
    SelectionError,
    StorageError,
    UnsupportedError,
    UsageError,
    ValidationError,
)
from openpmd_runtime.report import Change, Conversion, Finding, Report

from ._catalog import CATALOG

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from openpmd_runtime.readers import Openable, PathLike
    from openpmd_runtime.writers import Blank, Constant, Layout

    from . import v1_0, v1_1, v2_0

    AnySeries = (
        v1_0.Series
        | v1_1.Series
        | v2_0.Series
    )
else:

    def __getattr__(name):  # Each version is imported when it is first used.
        if name in (version.package for version in CATALOG.versions):
            return import_module(f"{__name__}.{name}")
        if name in ("Blank", "Constant", "Layout"):
            return getattr(import_module("openpmd_runtime.writers"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = [
    "Blank",
    "Change",
    "Constant",
    "ContentError",
    "Conversion",
    "Finding",
    "Layout",
    "MissingExtraError",
    "MissingKeyError",
    "OpenPMDError",
    "OpenPMDWarning",
    "Report",
    "SelectionError",
    "StorageError",
    "UnsupportedError",
    "UsageError",
    "ValidationError",
    "convert",
    "open",
    "set_attributes",
    "v1_0",
    "v1_1",
    "v2_0",
    "validate",
]


def open(
    path: Openable,
    *,
    standard: str | None = None,
    extension: str | Iterable[str] = (),
    strict: bool = False,
) -> AnySeries:
    """Open a file, a %T pattern, a glob or a folder, by the version and extensions that it has.

    `standard` overrides the version, and `extension` adds one or more extensions. With `strict`,
    a series that has validation errors is refused. In place of a path, this takes a file or group
    of h5py's, or a binary file object, and leaves it open.
    """
    from openpmd_runtime.readers import open_any

    series: AnySeries = open_any(CATALOG, path, standard, extension, strict)
    return series


def validate(
    path: Openable | Iterable[Openable],
    *,
    standard: str | None = None,
    extension: str | Iterable[str] = (),
    deep: bool | None = None,
    strict: bool | None = None,
    ignore: str | Iterable[str] = (),
    jobs: int | None = None,
    executor: Executor | None = None,
    verbose: bool | None = None,
    baseline: PathLike | None = None,
    write_baseline: PathLike | None = None,
    format: str | None = None,
    config: PathLike | None = None,
) -> Report:
    """Check files and series. The keywords are the options of the `validate` command.

    Whatever is wrong with a file is a finding. This raises only for a wrong argument, a path that
    gives no file, or files that are all of an unknown major version. The report is true only if it
    is `ok`. Defaults come from a pyproject.toml only if `config` names one.
    """
    from openpmd_runtime import validation

    return validation.validate(
        CATALOG,
        path,
        standard=standard,
        extensions=extension,
        deep=deep,
        strict=strict,
        ignore=ignore,
        jobs=jobs,
        executor=executor,
        verbose=verbose,
        baseline=baseline,
        write_baseline=write_baseline,
        format=format,
        config=config,
    )


def convert(
    source: PathLike,
    target: PathLike,
    *,
    standard: str | None = None,
    extension: str | Iterable[str] = (),
    encoding: str | None = None,
    overwrite: bool = False,
) -> Conversion:
    """Copy a series to another format, encoding or version, and mend what is certain.

    The keywords are the options of the `convert` command. The result has the `changes` that were
    made, and the `report` on what is still wrong. If this raises, nothing was written.
    """
    from openpmd_runtime.convert import convert

    return convert(
        CATALOG,
        source,
        target,
        standard=standard,
        extensions=extension,
        encoding=encoding,
        overwrite=overwrite,
    )


def set_attributes(
    path: PathLike,
    values: Mapping[str, object],
    *,
    standard: str | None = None,
    extension: str | Iterable[str] = (),
) -> list[Change]:
    """Change or add attributes in place, as in `{"/author": "A. Name", "/data/*/dt": 0.5}`.

    A `*` matches any part of an object's name. Each value gets the type that the standard demands.
    If that would add a validation error, this raises `ValidationError` and changes nothing.
    """
    from openpmd_runtime.convert.in_place import set_attributes

    return set_attributes(CATALOG, path, values, standard=standard, extensions=extension)
