"""A series that is being written, and its iterations."""

import os
import weakref
from collections.abc import Iterable, Mapping
from types import TracebackType
from typing import Any, Self, TypeVar

from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats import formats_for_name
from openpmd_runtime.formats.writing import Layout, Mode
from openpmd_runtime.tree.files import PathLike, as_text
from openpmd_runtime.tree.identify import check_extension_names, names_given
from openpmd_runtime.writers import building
from openpmd_runtime.writers.additions import Addition, Batch
from openpmd_runtime.writers.files import SeriesFiles
from openpmd_runtime.writers.handles import Group, Keywords

T = TypeVar("T", bound="Transaction")


class SeriesKeywords(Keywords, total=False):
    extension: str | Iterable[str] | None
    """Further extensions that the series follows."""
    overwrite: bool
    """Replace what exists, each file once its successor is whole."""
    append: bool
    """Add iterations to what exists."""
    strict: bool
    """Refuse what the validator warns of, too."""
    layout: Layout | None
    """Chunks and compression for all arrays."""


class Transaction(Group):
    """A group that is kept whole or not at all."""

    _series: "Series"

    def close(self) -> None:
        """Check all that was added, and commit it. If that fails, none of it is kept."""
        self._series._files.commit(self._draft)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if kind is None:
            self.close()
        else:
            self._series._files.discard(self._draft)


class Series(Group):
    """The root of the files."""

    _files: SeriesFiles
    _lifetime: "_Lifetime"

    @classmethod
    def _create(
        cls, dialect: Dialect, path: PathLike, signature: Any, keywords: Mapping[str, Any]
    ) -> Self:
        file, keywords = as_text(path), dict(keywords)
        mode = _mode(keywords.pop("overwrite", False), keywords.pop("append", False))
        strict = bool(keywords.pop("strict", False))
        layout = building.checked_layout(keywords.pop("layout", None))
        dialect = with_extensions(dialect, keywords.pop("extension", ()))
        batch = Batch(file, formats_for_name(file)[0], layout=layout)
        root = Addition(batch, None, "/", dialect.form(dialect.version.root))
        building.assign(root, keywords, signature.__required_keys__)
        series = cls._of(root)
        series._files = SeriesFiles(root, mode, strict=strict)
        series._lifetime = _Lifetime()
        weakref.finalize(series._lifetime, _abandon, series._files, os.getpid())
        return series

    def close(self) -> None:
        """Finish the series. A single file appears under its name only now."""
        self._files.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if kind is None:
            self.close()
        else:
            self._files.interrupt()

    def _begin(
        self, face: type[T], signature: Any, keywords: Mapping[str, Any], name: str, number: Any
    ) -> T:
        child = self._draft.forms[0].children[name]
        number = building.checked_number(self._draft, number)
        opened = face._of(self._files.begin(child, number, keywords, signature.__required_keys__))
        opened._series = self
        return opened


class _Lifetime:
    """Lives as long as any view of a series."""


def with_extensions(dialect: Dialect, extensions: str | Iterable[str] | None) -> Dialect:
    asked = names_given("extension", extensions)
    names = check_extension_names(dialect.catalog, (*dialect.names, *asked))
    for name in set(names) - {extension.name for extension in dialect.version.extensions}:
        raise UsageError(f"{name} does not apply to openPMD {dialect.version.number}")
    return dialect.plus(names)


def _mode(overwrite: bool, append: bool) -> Mode:
    if overwrite and append:
        raise UsageError("overwrite and append exclude each other")
    return "overwrite" if overwrite else "append" if append else "create"


def _abandon(output: SeriesFiles, owner: int) -> None:
    # A forked child inherits the series, but the files are still its parent's.
    if os.getpid() == owner:
        output.abandon()
