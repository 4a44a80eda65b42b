"""Finding the repeated ones among more integers than memory holds."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO, NamedTuple

import numpy as np

from openpmd_runtime.tree.bits import MIXER, Words

MOST_IN_MEMORY = 1 << 22
_FAN_BITS = 6


class Repeats(NamedTuple):
    surplus: int = 0
    """How many words equal an earlier one."""
    lowest: int = 1 << 64

    def plus(self, other: "Repeats") -> "Repeats":
        return Repeats(self.surplus + other.surplus, min(self.lowest, other.lowest))


def repeats(parts: Iterable[Words], depth: int = 0) -> Repeats:
    """Raises OSError if the temporary folder cannot take 8 bytes for each word."""
    rest, held, count = iter(parts), list[Words](), 0
    for part in rest:
        held.append(part)
        count += len(part)
        if count > MOST_IN_MEMORY and (depth + 1) * _FAN_BITS <= 64:
            return _spilled(chain(_drained(held), rest), depth)
    return _distinct(np.concatenate(list(_drained(held))))[1] if held else Repeats()


def _distinct(words: Words) -> tuple[Words, Repeats]:
    """Sorts its argument."""
    words.sort()
    is_repeat = words[1:] == words[:-1]
    if not (surplus := int(np.count_nonzero(is_repeat))):
        return words, Repeats()
    return words[np.append(True, ~is_repeat)], Repeats(surplus, int(words[is_repeat.argmax()]))


def _spilled(parts: Iterable[Words], depth: int) -> Repeats:
    """Deal the words out to files, equal ones to the same, and then look at each file."""
    found, shift = Repeats(), np.uint64(64 - (depth + 1) * _FAN_BITS)
    with ExitStack() as stack:
        files = [stack.enter_context(tempfile.TemporaryFile()) for _ in range(1 << _FAN_BITS)]
        for words in parts:
            if depth:  # Perhaps one word has filled the file; dealing alone would not end that.
                words, here = _distinct(words.copy())
                found = found.plus(here)
            homes = ((words * MIXER) >> shift).astype(np.uint8) % len(files)
            ends = np.bincount(homes, minlength=len(files)).cumsum()
            shares = np.split(words[homes.argsort(kind="stable")], ends[:-1])
            for file, share in zip(files, shares, strict=True):
                file.write(share.data)
        for file in files:
            found = found.plus(repeats(_read_back(file), depth + 1))
            file.close()
    return found


def _read_back(file: IO[bytes]) -> Iterator[Words]:
    file.seek(0)
    while data := file.read(8 * max(1, MOST_IN_MEMORY // 4)):
        yield np.frombuffer(data, np.uint64)


def _drained(held: list[Words]) -> Iterator[Words]:
    while held:
        yield held.pop()
