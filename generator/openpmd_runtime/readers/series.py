"""A series, and its iterations."""

import math
import operator
import os
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Sequence, ValuesView
from functools import partial
from typing import TYPE_CHECKING, Any, Self, TypeVar, overload

import numpy as np

from openpmd_runtime.dialect import Catalog, Dialect
from openpmd_runtime.errors import ContentError, MissingKeyError, UnsupportedError, UsageError
from openpmd_runtime.readers.collection import Holds
from openpmd_runtime.readers.component import Component
from openpmd_runtime.readers.group import G, Group
from openpmd_runtime.readers.opening import OpenSeries, Request
from openpmd_runtime.tree.arrays import Reals
from openpmd_runtime.tree.files import Openable, as_input
from openpmd_runtime.tree.identify import check_extension_names, major_of
from openpmd_runtime.tree.numbered import Numbered, under
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import needed
from openpmd_runtime.tree.words import listed

if TYPE_CHECKING:
    from openpmd_runtime.readers.summaries import Entry
    from openpmd_runtime.readers.tracking import Tracks
    from openpmd_runtime.tree.bits import Integers

M = TypeVar("M")
D = TypeVar("D")
S = TypeVar("S", bound="Series")


class Iteration(Group):
    """The meshes and particles of a series at one time."""

    @property
    def number(self) -> int:
        """Its key in the series."""
        return self._place.step[2]

    @property
    def name(self) -> str:
        """The name of its group, with any padding."""
        return self.path.rpartition("/")[2]

    @property
    def time_si(self) -> float:
        """Its time, in seconds. Without a conversion, this gives the stored time and warns."""
        return self._seconds("time")

    @property
    def dt_si(self) -> float:
        """The length of the step that led to it, in seconds."""
        return self._seconds("time_step")

    def components(self, *, patches: bool = False) -> Iterator[Component]:
        """Every component of every record; with `patches`, those of the particle patches too."""
        return _components(self._place, patches)

    def _seconds(self, role: str) -> float:
        from openpmd_runtime.tree.times import seconds

        return seconds(self._place, needed(self._place, role, "a time"))

    def _label(self) -> str:
        return str(self.number)

    def _details(self) -> str:
        from openpmd_runtime.readers.summaries import of_iteration

        return of_iteration(self._place)


class Series(Group, Mapping[int, Any]):
    """A lazy mapping from numbers to iterations, in ascending order. Close it, or use `with`."""

    __eq__ = Group.__eq__
    __hash__ = Group.__hash__
    _times: tuple[Sequence[int], list[float]] | None = None
    """The numbers of the iterations when their times were read, and those times."""

    @property
    def _open(self) -> OpenSeries:
        found: OpenSeries = self._place.context.extra
        return found

    @property
    def standard(self) -> str:
        """The version of the standard by which it is read."""
        return self._place.form.dialect.version.number

    @property
    def extensions(self) -> tuple[str, ...]:
        """The extensions by which it is read: declared, recognised, asked for, and implied."""
        return self._place.form.dialect.names

    @property
    def files(self) -> tuple[str, ...]:
        """Its files. The attributes of the series are those of the first that can be read."""
        return tuple(self._open.source.files)

    @property
    def first(self: Holds[M]) -> M:
        """The iteration with the lowest number."""
        found: M = _at_position(self, 0)
        return found

    @property
    def last(self: Holds[M]) -> M:
        """The iteration with the highest number."""
        found: M = _at_position(self, -1)
        return found

    @property
    def times(self) -> Reals:
        """The time of each iteration, in seconds. The first call looks into every iteration."""
        if self._times is None or self._times[0] is not self._open.numbers:
            numbers = self._open.numbers
            times = [Iteration(self._iteration(number)).time_si for number in numbers]
            self._times = numbers, times
        return np.array(self._times[1], np.float64)

    def at_time(self: Holds[M], time: float) -> M:
        """The iteration whose time is nearest to `time`, in seconds. Of two, the first."""
        found: M = _at_position(self, _nearest(self, time))
        return found

    def __getitem__(self: Holds[M], number: int) -> M:
        series: Any = self
        found: M = series._wrap(series._member, series._iteration(number))
        return found

    def __contains__(self, number: object) -> bool:
        return number in self._open.numbers

    def __iter__(self) -> Iterator[int]:
        return iter(self._open.numbers)

    def __reversed__(self) -> Iterator[int]:
        return reversed(self._open.numbers)

    def __len__(self) -> int:
        return len(self._open.numbers)

    if TYPE_CHECKING:

        def values(self: Holds[M]) -> ValuesView[M]: ...

        def items(self: Holds[M]) -> ItemsView[int, M]: ...

        @overload
        def get(self: Holds[M], number: int, /) -> M | None: ...
        @overload
        def get(self: Holds[M], number: int, /, default: D) -> M | D: ...
        def get(self, number: int, /, default: Any = None) -> Any: ...

    def components(self, *, patches: bool = False) -> Iterator[Component]:
        """Every component of every record; with `patches`, those of the particle patches too."""
        for number in self:
            yield from _components(self._iteration(number), patches)
        yield from _components(self._place, patches)

    def track(
        self,
        species: str,
        ids: "Integers",
        records: str | Iterable[str],
        *,
        iterations: Iterable[int] | slice | None = None,
    ) -> "Tracks":
        """Follow particles by id. Gives a table [iteration, id] of SI values for each component.

        `records` names records or components, such as `position/x`. Offsets are added, and a table
        is masked where a particle is absent. `iterations` is a range, slice or list of numbers.
        """
        from openpmd_runtime.readers.tracking import Dumps, track

        dumps = Dumps(self._label(), list(self), self._iteration)
        return track(dumps, species, ids, records, iterations)

    def refresh(self) -> None:
        """Look again for iterations, such as those that a running simulation has added."""
        self._open.scan()

    def close(self) -> None:
        """Let go of all files. Arrays that were read stay valid."""
        self._open.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        request = self._open.request
        path = os.path.join(self._open.directory, request.path)
        return _reopen, (type(self), request._replace(path=path), self._place.form.dialect)

    def _iteration(self, number: Any) -> Place:
        is_number = hasattr(number, "__index__")
        found = self._open.iteration(operator.index(number)) if is_number else None
        if (place := found and under(found, self._place.form.dialect)) is None:
            there = f"there are: {listed(self)}" if self else "there are none"
            cause = f"there is no iteration {number!r}; {there}"
            raise MissingKeyError(self._open.source.label, "", cause)
        return place

    def _label(self) -> str:
        return self._open.source.label

    def _details(self) -> str:
        dialect = " + ".join((f"openPMD {self.standard}", *self.extensions))
        return f"({dialect}) iterations: {listed(self, 8) or 'none'}"

    def _entries(self) -> "Iterable[Entry]":
        """The first iteration stands for the others."""
        from openpmd_runtime.readers.summaries import entries

        for number in self._open.numbers[:1]:
            yield from entries(f"iteration {number}", partial(self._iteration, number), 0)
        yield from super()._entries()

    def _ipython_key_completions_(self) -> list[int]:
        return list(self)


def _at_position(series: Any, position: int) -> Any:
    if not series:
        raise MissingKeyError(series._label(), "", "this series has no iterations")
    return series[series._open.numbers[position]]


def _nearest(series: Any, time: Any) -> int:
    """The position of the iteration whose time is nearest."""
    try:
        is_time = not isinstance(time, str | bytes) and math.isfinite(time)
    except (TypeError, ValueError, OverflowError):
        is_time = False
    if not is_time:
        raise UsageError(f"time is {time!r}; give one finite number, in seconds")
    times = series.times
    if series and not np.isfinite(times).any():
        raise ContentError(series._label(), "", "no iteration has a finite time")
    # Far outside the series, all distances would round to the same number.
    known = times[np.isfinite(times)]
    return (
        int(np.nanargmin(abs(times - np.clip(float(time), min(known), max(known)))))
        if series
        else 0
    )


def open_any(
    catalog: Catalog,
    path: Openable,
    standard: str | None,
    extensions: Iterable[str],
    strict: bool,
) -> Any:
    """A series, as the class of its own version and of its most specific extension."""
    series = _open(catalog, path, standard, extensions, strict)
    dialect = series.identity.dialect
    implied = {name for extension in dialect.extensions for name in extension.builds_on}
    module = next((e.module for e in dialect.extensions if e.name not in implied), "base")
    return getattr(dialect.module(module), dialect.version.root)(series.root)


def open_as(face: type[S], dialect: Dialect, path: Openable, strict: bool) -> S:
    """A series, as the class of one module."""
    series = _open(dialect.catalog, path, None, dialect.names, strict)
    found, wanted = series.identity.dialect.version, dialect.version
    own = dialect.extensions[-1:]
    is_same_text = own and own[0].version in (
        e.version for e in found.extensions if e.name == own[0].name
    )
    if major_of(found.number) != major_of(wanted.number) and not is_same_text:
        series.close()
        package = dialect.catalog.package
        cause = (
            f"this is openPMD {found.number}, and these classes are for {wanted.number}; "
            f"use {package}.{found.package}, or {package}.open"
        )
        raise UnsupportedError(series.source.label, "", cause)
    return face(series.root)


def _open(
    catalog: Catalog, path: Openable, standard: str | None, extensions: Iterable[str], strict: bool
) -> OpenSeries:
    standard = standard and catalog.version(standard).number
    request = Request(catalog, as_input(path), standard, check_extension_names(catalog, extensions))
    if strict:
        _refuse_if_invalid(request)
    return OpenSeries(request)


def _refuse_if_invalid(request: Request) -> None:
    from openpmd_runtime.tree.discovery import find_series
    from openpmd_runtime.validation import validate

    source = find_series(request.catalog, request.path)
    report = validate(
        request.catalog, source.files, standard=request.standard, extensions=request.extensions
    )
    if report.errors:
        first, more = report.errors[0], len(report.errors) - 1
        rest = f" There are {more} more errors; validate lists them." if more else ""
        cause = f"refused, as strict is set: {first.message} [{first.rule}]{rest}"
        raise ContentError(first.file, first.path, cause)


def _reopen(face: type[G], request: Request, dialect: Dialect) -> G:
    return face(OpenSeries(request).root.root_in(dialect))


def _components(place: Place, patches: bool) -> Iterator[Component]:
    if not place.fits_kind:
        raise place.error("this is a dataset, where a group belongs")
    if place.form.is_record:
        yield from map(_typed, place.components())
    elif not place.form.is_component and (patches or place.form.kind != "patches"):
        for below in _places_below(place):
            if below is not None:
                yield from _components(below, patches)


def _places_below(place: Place) -> Iterator[Place | None]:
    for child in place.form.children.values():
        if child.numbered and child.role != "iterations":
            numbered = Numbered(place, child.name)
            yield from map(numbered.open, numbered.numbers)
        elif child.at and not child.numbered:
            yield from place.placed(child.name)
    if (
        place.form.each
        or place.form.child_patterns
        or any(not child.at for child in place.form.children.values())
    ):
        yield from map(place.member, place.names())


def _typed(place: Place) -> Component:
    dialect = place.form.dialect
    classes = (getattr(dialect.module(m), place.form.name, None) for m in dialect.modules[::-1])
    face: type[Component] = next(filter(None, classes))
    return face(place)
