"""The objects of a draft, as the standard sees them."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import cast

from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import ContentError, StorageError
from openpmd_runtime.tree.draft import Draft, DraftStore
from openpmd_runtime.tree.numbered import Numbered
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.roots import plain_root


def root_of(draft: Draft, dialect: Dialect) -> Place:
    return plain_root(DraftStore(draft.file, draft), dialect)


def draft_of(place: Place) -> Draft:
    return cast(Draft, place.node)


def places(place: Place, keep: Callable[[Place], bool] = lambda place: True) -> Iterator[Place]:
    """Parents first. What is below a place is looked up only after the caller has seen it."""
    if not (place.fits_kind and keep(place)):
        return
    yield place
    if place.form.is_component:
        return
    if place.is_scalar:
        yield place.scalar_component()
        return
    for child in place.form.children.values():
        if child.at:
            for below in _placed(place, child.name):
                yield from places(below, keep)
    for name in place.names():
        if (member := place.member(name)) is not None:
            yield from places(member, keep)


def _placed(place: Place, name: str) -> list[Place]:
    with suppress(ContentError, StorageError):  # Its path is at fault; the validator will say so.
        if place.form.children[name].numbered:
            numbered = Numbered(place, name)
            return list(filter(None, map(numbered.open, numbered.numbers)))
        return place.placed(name)
    return []
