"""Finding the rows of some ids in a dump, in one pass and without sorting the dump."""

from collections.abc import Iterator

import numpy as np

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.boxes import slabs
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.bits import MIXER, Integers, Words, exact_integers
from openpmd_runtime.tree.progress import working_on

CHUNK_ROWS = 1 << 19
_CACHED_ROWS = 1 << 15
"""So many rows go through the sieve at once, and stay in the processor's cache."""
_SIEVE_BITS = range(12, 26)


def exact_ids(ids: Integers) -> Array:
    """The ids that a user gives, as uint64 or, if one is negative, as int64."""
    is_unordered = isinstance(ids, Iterator | set | frozenset)
    array = np.atleast_1d(exact_integers(list(ids) if is_unordered else ids, "ids"))
    if array.ndim != 1:
        raise UsageError(f"ids has the shape {array.shape}; give a flat list")
    low, high = (int(array.min()), int(array.max())) if array.size else (0, 0)
    limits = np.iinfo(np.int64 if low < 0 else np.uint64)
    if low < limits.min or high > limits.max:
        raise UsageError(f"ids runs from {low} to {high}, which no 64-bit integer type holds")
    return array.astype(limits.dtype)


class Finder:
    """A table of hashes sieves out nearly all other ids; the rest are looked up."""

    def __init__(self, ids: Array, identity: int | None) -> None:
        self._is_signed = ids.dtype.kind == "i"
        self._identity = None if identity is None else np.uint64(identity)
        self._keys, self._key_of_id = np.unique(self._words(ids), return_inverse=True)
        bits = min(max(len(self._keys).bit_length() + 8, _SIEVE_BITS[0]), _SIEVE_BITS[-1])
        self._shift = np.uint64(64 - bits)
        self._sieve = np.zeros(1 << bits, bool)
        self._sieve[self._hashes(self._keys)] = True

    def rows(self, stored: StoredArray) -> Array:
        """The row of each id, or -1."""
        found = np.full(len(self._keys), -1, np.int64)
        for first, part in _parts(stored) if len(found) else ():
            working_on("particle", first, len(stored))
            rows, keys = self._matches(_as_integers(part, stored))
            earlier = found[keys]
            found[keys] = first + rows
            other = np.where(earlier >= 0, earlier, found[keys])
            if (twice := np.flatnonzero(other != first + rows)).size:
                row = rows[twice[0]]
                low, high = sorted((int(other[twice[0]]), int(first + row)))
                raise stored.place.error(
                    f"the id {int(part[row])} is repeated, in the rows {low} and {high}, "
                    "so its particle cannot be followed"
                )
        return found[self._key_of_id]

    def _matches(self, part: Array) -> tuple[Array, Array]:
        """The rows that hold a wanted id, and which of the keys each has."""
        words, starts = self._words(np.ma.getdata(part)), range(0, len(part), _CACHED_ROWS)
        hits = [self._sieve.take(self._hashes(words[at : at + _CACHED_ROWS])) for at in starts]
        rows = np.flatnonzero(np.concatenate(hits))
        keys = self._keys.searchsorted(words[rows]).clip(max=len(self._keys) - 1)
        is_match = self._keys[keys] == words[rows]
        if (part.dtype.kind == "i") != self._is_signed:  # -1 has the bits of 2**64 - 1.
            is_match &= words[rows].view(np.int64) >= 0
        if np.ma.is_masked(part):
            is_match &= ~np.ma.getmaskarray(part)[rows]
        return rows[is_match], keys[is_match]

    def _words(self, ids: Array) -> Words:
        words = ids.astype(np.uint64, copy=False)
        return words if self._identity is None else words & self._identity

    def _hashes(self, words: Words) -> Array:
        hashes = words * MIXER
        hashes >>= self._shift
        return hashes.view(np.int64)


def _parts(stored: StoredArray) -> Iterator[tuple[int, Array]]:
    if stored.is_constant:  # Two rows show all that it has to show.
        yield 0, stored[:2]
    else:
        yield from (
            (box[0].start, stored[box]) for box in slabs(stored.shape, CHUNK_ROWS, stored.chunks)
        )


def _as_integers(part: Array, stored: StoredArray) -> Array:
    """Some codes store ids as floats. That is safe while each float stands for just one id."""
    if part.dtype.kind in "iu":
        return part
    if part.dtype.kind != "f":
        raise stored.place.error(f"the ids are stored as {part.dtype}, where integers belong")
    limit = 2.0 ** min(63, np.finfo(part.dtype).nmant + 1)
    if not (is_exact := (np.abs(part) < limit) & (part == np.floor(part))).all():
        value = part[is_exact.argmin()]
        raise stored.place.error(f"the ids are stored as {part.dtype}, and {value} is no exact id")
    return part.astype(np.int64)
