"""Go through the places of a file in search of something, passing over whatever is broken."""

from collections.abc import Iterator
from contextlib import suppress

from openpmd_runtime.errors import LocatedError
from openpmd_runtime.tree.numbered import Numbered
from openpmd_runtime.tree.place import Place


def places_of(root: Place, most: int | None = None) -> Iterator[Place]:
    """The root and all below it. With `most`, only so many iterations, evenly spread."""
    yield root
    for child in root.form.children.values():
        try:
            groups = Numbered(root, child.name) if child.numbered else None
        except LocatedError:
            continue
        if groups is None or not groups.numbers:
            continue
        stride = -(-len(groups.numbers) // most) if most else 1
        for number in groups.numbers[::-stride]:
            with suppress(LocatedError):
                if (group := groups.open(number)) is not None:
                    yield from _with_all_below(group)


def _with_all_below(place: Place) -> Iterator[Place]:
    yield place
    if place.form.is_component or not place.fits_kind:
        return
    for below in place.sound_below():
        yield from _with_all_below(below)
