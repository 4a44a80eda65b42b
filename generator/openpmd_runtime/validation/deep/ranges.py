"""Whether the index ranges of the patches hold each particle once."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

import numpy as np

from openpmd_runtime.errors import LocatedError
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.tree.place import Place
from openpmd_runtime.validation.deep.arrays import column, read_rows, rows_in, stored_edges
from openpmd_runtime.validation.deep.repeats import repeats
from openpmd_runtime.validation.functions import Faults

MOST_PATCHES = 1 << 19
_ONCE = "required: each particle in exactly one patch"


class Ranges(NamedTuple):
    """Some of the patches that are not empty, by ascending start."""

    numbers: Array
    starts: Array
    counts: Array


class Table:
    """The ranges of a species. Raises where a rule on types, layouts or lengths is broken."""

    def __init__(self, patches: Place) -> None:
        form = patches.form
        self.starts = column(patches, form.child_name("patch_start"), None, "iu")
        self.counts = column(patches, form.child_name("patch_count"), None, "iu")
        self.species = patches.parent or patches
        if self.starts.shape != self.counts.shape or self.species.length is None:
            raise patches.error("the lengths differ")
        self.particles: int = self.species.length
        edges = np.r_[0, stored_edges([self.starts, self.counts]), len(self.starts)]
        self._firsts, self._runs = edges[:-1], np.diff(edges)
        # Every other run is not stored, so its rows are all alike, and two show all there is.
        self._runs[::2] = np.minimum(self._runs[::2], 2)
        self.length = int(self._runs.sum())

    def __iter__(self) -> Iterator[Ranges]:
        for _, rows in rows_in(self._firsts, self._runs, MOST_PATCHES):
            # JSON gives an entry that was never written as null, where other formats have zero.
            starts, counts = (
                np.ma.filled(read_rows(data, rows), 0) for data in (self.starts, self.counts)
            )
            if min(starts.min(), counts.min()) < 0:
                raise self.species.error("the type is signed")
            used = np.flatnonzero(counts)
            used = used[starts[used].argsort(kind="stable")]
            yield Ranges(rows[used], starts[used].astype("u8"), counts[used].astype("u8"))

    def fault(self) -> str | None:
        total = np.uint64(self.particles)
        for numbers, starts, counts in self:
            if (beyond := np.flatnonzero(counts > total - np.minimum(starts, total))).size:
                number, start, count = (int(a[beyond[0]]) for a in (numbers, starts, counts))
                return (
                    f"Patch {number} holds the particles {start} to {start + count - 1}, "
                    f"but the species has only {total}"
                )
        if self.length > MOST_PATCHES:
            return None if self._is_chain() else f"The patches overlap or leave gaps; {_ONCE}"
        return _first_break(next(iter(self), _NO_RANGES), total)

    def _is_chain(self) -> bool:
        """Whether each range ends where just one other starts, from 0 to the last particle."""

        def starts() -> Iterator[Array]:
            return chain((part.starts for part in self), [np.array([self.particles], "u8")])

        def ends() -> Iterator[Array]:
            return chain((part.starts + part.counts for part in self), [np.zeros(1, "u8")])

        if repeats(starts()).surplus or repeats(ends()).surplus:
            return False
        return repeats(chain(starts(), ends())).surplus == sum(map(len, starts()))


_NO_RANGES = Ranges(*np.zeros((3, 0), "u8"))


def patches_cover_particles(patches: Place) -> Faults:
    try:
        with suppress(LocatedError):
            if fault := Table(patches).fault():
                yield patches.path, fault
    except OSError as error:
        cause = f"the temporary folder cannot be written to ({error.strerror or error})"
        yield patches.path, f"The patches are too many to compare in memory, and {cause}"


def _first_break(ranges: Ranges, total: np.uint64) -> str | None:
    found = np.append(ranges.starts, total)
    expected = np.append(np.uint64(0), ranges.starts + ranges.counts)
    if not (breaks := np.flatnonzero(found != expected)).size:
        return None
    if found[at := breaks[0]] > expected[at]:
        return f"No patch holds the particles {expected[at]} to {int(found[at]) - 1}; {_ONCE}"
    first, second = ranges.numbers[at - 1 : at + 1]
    return f"The patches {first} and {second} both hold particle {found[at]}; {_ONCE}"
