"""Whether two particles have one id."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from openpmd_runtime.errors import LocatedError
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.bits import Words
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.words import listed
from openpmd_runtime.validation.deep.arrays import column, left_out, parts
from openpmd_runtime.validation.deep.repeats import Repeats, repeats
from openpmd_runtime.validation.functions import Faults


class Ids(NamedTuple):
    species: str
    data: StoredArray
    identity: int | None

    def words(self, *, negative: bool) -> Iterator[Words]:
        """Negative ids are kept apart: they look like large ones."""
        if negative and self.data.dtype.kind == "u":
            return
        with suppress(LocatedError):
            for part in parts(self.data):
                words = _of_sign(part, negative).astype(np.uint64, copy=False)
                is_whole = self.identity is None or negative
                yield words if is_whole else words & np.uint64(self.identity or 0)

    @property
    def left_out(self) -> int:
        with suppress(LocatedError):
            return left_out(self.data)
        return 0


def ids_are_unique(iteration: Place) -> Faults:
    return _repeated(list(_ids_of(iteration)))


def ids_are_unique_in_species(iteration: Place) -> Faults:
    """An id in two species is taken for one particle that is listed twice."""
    for ids in _ids_of(iteration):
        yield from _repeated([ids])


def _ids_of(iteration: Place) -> Iterator[Ids]:
    particles = iteration.part(iteration.form.child_name("particles"))
    with suppress(LocatedError):
        for species in particles.sound_members() if isinstance(particles, Place) else ():
            name = species.form.child_name("id")
            spec = species.form.children.get(name)
            with suppress(LocatedError):
                data = column(species, name, None, "iu")
                yield Ids(species.name, data, spec.identity if spec else None)


def _repeated(lists: Sequence[Ids]) -> Faults:
    try:
        low, high = (
            repeats(words for ids in lists for words in ids.words(negative=negative))
            for negative in (True, False)
        )
    except OSError as error:
        cause = f"the temporary folder cannot be written to ({error.strerror or error})"
        yield lists[0].data.path, f"The ids are too many to compare in memory, and {cause}"
        return
    if surplus := low.surplus + high.surplus:
        surplus += sum(ids.left_out for ids in lists)
        yield _described(lists, low if low.surplus else high, bool(low.surplus), surplus)


def _described(lists: Sequence[Ids], found: Repeats, negative: bool, total: int) -> tuple[str, str]:
    word = np.uint64(found.lowest)
    holders = [
        ids for ids in lists if any((part == word).any() for part in ids.words(negative=negative))
    ] or lists
    tags = "" if holders[0].identity is None else " (without the bits that may change)"
    return holders[-1].data.path, (
        f"The id {found.lowest - (negative << 64)}{tags} is repeated, in "
        f"{listed(ids.species for ids in holders)}; particles with an id that is taken: {total}"
    )


def _of_sign(part: Array, negative: bool) -> Array:
    return part if part.dtype.kind == "u" else part[(part < 0) == negative]
