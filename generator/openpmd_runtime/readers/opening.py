"""The files of an open series. Each is opened when it is first needed."""

import os
import sys
import warnings
import weakref
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from openpmd_runtime.dialect import Catalog, Dialect
from openpmd_runtime.errors import (
    ContentError,
    LocatedError,
    MissingKeyError,
    OpenPMDWarning,
    StorageError,
    UnsupportedError,
)
from openpmd_runtime.formats import open_store, stamp
from openpmd_runtime.formats.given import given_as
from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.report import printable
from openpmd_runtime.tree.bare_species import as_series
from openpmd_runtime.tree.discovery import Source, find_series
from openpmd_runtime.tree.identify import (
    Identity,
    declared_version,
    identify,
    major_of,
)
from openpmd_runtime.tree.numbered import Numbered, follow, iterations_of
from openpmd_runtime.tree.place import Context, Place, Step
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.roots import ROOT_STEP, encoding_of
from openpmd_runtime.tree.words import listed

T = TypeVar("T")

_KEPT_STORES = 8

_LIFTABLE = (Quirk.MISSING_SPECIES_LEVEL, Quirk.EXTRA_SPECIES_LEVEL)
"""These are no deviations where an extension has removed the rule against them."""


class Request(NamedTuple):
    """All that it takes to open a series again."""

    catalog: Catalog
    path: str
    standard: str | None = None
    extensions: tuple[str, ...] = ()


class OpenSeries:
    def __init__(self, request: Request) -> None:
        self.request = request
        is_anywhere = os.path.isabs(request.path) or given_as(request.path)
        self.directory = "" if is_anywhere else os.getcwd()
        # Any other store lives only as long as an object that was read from it.
        self._recent = lru_cache(_KEPT_STORES)(self._open_store)
        self._alive: weakref.WeakValueDictionary[int, Store] = weakref.WeakValueDictionary()
        self._warned: set[Quirk] = set()
        self.is_closed = False
        try:
            self.scan()
        except BaseException:
            self.close()
            raise

    def scan(self) -> None:
        """Find the files, and what they hold."""
        self._check_open(self.request.path)
        self.source = source = find_series(self.request.catalog, self._findable(self.request.path))
        self._by_file: dict[int, list[str]] = {}
        self._in_file: Numbered[Place] | None = None
        self._recent.cache_clear()  # Any file may have grown, or have been written again.
        store, self.identity = self._first_readable(source)
        self.root = self._root_of(store)
        for quirk, text in self.identity.remarks:
            self.root.notice(quirk, text)
        if not source.numbers or (
            len(source.files) == 1 and encoding_of(self.root) != "file_based"
        ):
            self._in_file = iterations_of(self.root)
            self.numbers = self._in_file.numbers
            return
        for number, file in zip(source.numbers, source.files, strict=True):
            self._by_file.setdefault(number, []).append(file)
        self.numbers = list(self._by_file)
        while len(self.numbers) > 1 and self._is_unfinished(self.numbers[-1]):
            self.numbers.pop()

    def iteration(self, number: int) -> Place | None:
        self._check_open(self.source.label)
        if self._in_file is not None:
            return self._in_file.open(number) if number in self._in_file else None
        if (files := self._by_file.get(number)) is None:
            return None
        if len(files) > 1:
            raise ContentError(files[0], "", f"iteration {number} is also in {listed(files[1:])}")
        found = iterations_of(self._root_of(self._same_major(self._store(files[0]))))
        if found.numbers != [number]:
            holds = listed(found.numbers) or "none"
            cause = f"its name gives iteration {number}, but it holds: {holds}. Open it on its own"
            raise ContentError(files[0], "", cause)
        return found.open(number)

    def close(self) -> None:
        self.is_closed = True
        self._recent.cache_clear()
        for reference in self._alive.valuerefs():
            if (store := reference()) is not None:
                store.close()

    def _findable(self, path: str) -> str:
        """The path as given, unless the working directory has changed since."""
        is_valid = not self.directory or self.directory == os.getcwd()
        return path if is_valid else os.path.join(self.directory, path)

    def _check_open(self, file: str) -> None:
        if self.is_closed:
            raise StorageError(file, "", "the series is closed")

    def _store(self, file: str) -> Store:
        self._check_open(file)
        return self._recent(file)

    def _open_store(self, file: str) -> Store:
        store = open_store(self._findable(file))
        self._alive[id(store)] = store
        if self.is_closed:  # By another thread, meanwhile.
            store.close()
        given = given_as(file)
        return as_series(self.request.catalog, store) if given and not given.is_stream else store

    def _first_readable(self, source: Source) -> tuple[Store, Identity]:
        catalog, _, standard, extensions = self.request
        errors = []
        for file in source.files:
            try:
                store = self._store(file)
                return store, identify(catalog, store, standard, extensions)
            except LocatedError as error:
                errors.append(error)
        raise errors[0]

    def _root_of(self, store: Store) -> Place:
        dialect = self.identity.dialect
        context = Context(store, self.identity.declared, self._notice, self)
        return Place(store.root(), dialect.form(dialect.version.root), context, None, ROOT_STEP)

    def _same_major(self, store: Store) -> Store:
        if self.request.standard is None:
            first, own = (
                declared_version(self.request.catalog, each)[0].number
                for each in (self.root.context.store, store)
            )
            if major_of(first) != major_of(own):
                cause = f"this file is of openPMD {own}, and the first of its series of {first}"
                raise UnsupportedError(store.file, "", cause)
        return store

    def _is_unfinished(self, number: int) -> bool:
        """A run that is going on, or was killed, leaves its last file so. The others still read."""
        try:
            self._store(self._by_file[number][0])
        except StorageError as error:
            text = f"{error.cause}; iteration {number} is left out"
            self._notice(Quirk.UNFINISHED_FILE, error.file, "", text)
            return True
        return False

    def _notice(self, quirk: Quirk, file: str, path: str, text: str) -> None:
        if quirk not in self._warned:
            self._warned.add(quirk)
            if quirk in _LIFTABLE and self._is_allowed(quirk):
                return
            message = ": ".join(filter(None, (file, path, f"{text} [{quirk.value}]")))
            warnings.warn(printable(message), OpenPMDWarning, stacklevel=self._callers_level())

    def _is_allowed(self, quirk: Quirk) -> bool:
        from openpmd_runtime.validation.checked import EVENT_OF_QUIRK  # Slow, and seldom needed.
        from openpmd_runtime.validation.rulebook import events_of

        return EVENT_OF_QUIRK[quirk] not in events_of(self.identity.dialect)

    def _callers_level(self) -> int:
        between = ("collections", "contextlib", "functools", "xarray")
        ours = ("openpmd_runtime", self.request.catalog.package, *between)
        level, frame = 1, sys._getframe(1)
        while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in ours:
            level, frame = level + 1, frame.f_back
        return level


def reopen_object(
    face: Callable[[Place], T], file: str, dialect: Dialect, route: Sequence[Step]
) -> T:
    """An object that was pickled."""
    request = Request(
        dialect.catalog, given_as(file) or file, dialect.version.number, dialect.names
    )
    series = _reopened(request, stamp(file))
    place, iterations = series.root, series.root.form.child_name("iterations")
    for step in route:
        # The series has listed its iterations already.
        is_listed = place is series.root and step[:2] == ("numbered", iterations)
        if (found := series.iteration(step[2]) if is_listed else follow(place, step)) is None:
            raise MissingKeyError(file, place.path, f"{step[2] or step[1]} is no longer there")
        place = found
    return face(place)


@lru_cache(maxsize=16)
def _reopened(request: Request, version_of_file: object) -> OpenSeries:
    return OpenSeries(request)
