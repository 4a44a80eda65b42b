"""The coordinates of the points of a mesh, and the attributes that a caller supplies for them."""

import copy
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np

from openpmd_runtime.errors import ContentError, UsageError
from openpmd_runtime.formats.protocol import Attribute, Kind
from openpmd_runtime.spec import AttributeSpec
from openpmd_runtime.tree.arrays import Reals, StoredArray
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.attributes import Misfit, decode, plain_spelling
from openpmd_runtime.tree.quirks.grid import Axis, Grid, grid_of
from openpmd_runtime.tree.quirks.lookup import warn_if_not_si
from openpmd_runtime.tree.words import closest

Supplied = Mapping[str, Any]
"""Values that take the place of stored attributes, by their Python names or their stored ones."""

MAX_AXIS_LENGTH = 2**28
"""A constant can claim any extent, and coordinates take memory."""
_KINDS: dict[str, Kind] = {"U": "string", "f": "float", "i": "int", "u": "uint"}


def placed(component: StoredArray, attributes: Supplied) -> Grid:
    """The grid of a mesh component, with the warnings that belong to its coordinates."""
    with supplying(component.place, attributes) as place:
        mesh = place.parent or place
        grid = grid_of(mesh, place, component.shape)
    warn_if_not_si(mesh, "grid_factor")
    return grid


def coordinates(component: StoredArray, attributes: Supplied) -> dict[str, Reals]:
    grid, place = placed(component, attributes), component.place
    found = {axis.label: points(place, axis) for axis in grid.axes}
    if grid.has_pairs:
        label = grid.axes[-1].label
        found[label] = found[label].repeat(2)
        place.notice(
            Quirk.INTERLEAVED_MODE,
            f"this is an azimuthal mode, and {label} is the radius. Real and imaginary parts take "
            "turns along it, so each radius is listed twice; to_xarray() gives complex values",
        )
    return found


def points(place: Place, axis: Axis) -> Reals:
    cells = indices(place, axis.length) + axis.position
    return (axis.offset + cells * axis.spacing) * axis.factor


def indices(place: Place, length: int) -> Reals:
    if not 0 <= length <= MAX_AXIS_LENGTH:
        raise place.error(f"coordinates need 0 to {MAX_AXIS_LENGTH} points per axis, not {length}")
    return np.arange(length, dtype=np.float64)


@contextmanager
def supplying(place: Place, attributes: Supplied) -> Iterator[Place]:
    """Gives a copy of the place, and of those above it, in which the supplied values are stored.

    An error in the block that names an attribute gains a word on how to supply that attribute.
    """
    chain = list(_up_to_iteration(place))
    try:
        yield _with_attributes(chain, attributes) if attributes else place
    except ContentError as error:
        names = {spec.name for each in chain for spec in _specs(each)}
        name = next((word for word in re.findall(r"\w+", error.cause) if word in names), None)
        if name is None:
            raise
        cause = f"{error.cause}. You can supply it with the keyword {_python_name(name)}"
        raise ContentError(error.file, error.path, cause) from None


def _with_attributes(chain: list[Place], attributes: Supplied) -> Place:
    copies = [copy.copy(each) for each in chain]
    for each, parent in pairwise(copies):
        each.parent = parent
    for keyword, value in attributes.items():
        holders = [
            (each, spec)
            for each in copies
            for spec in _specs(each)
            if plain_spelling(spec.name) == plain_spelling(keyword)
        ]
        if not holders:
            known = [_python_name(spec.name) for each in chain for spec in _specs(each)]
            cause = f"{keyword} is not an attribute that places this grid."
            raise UsageError(cause + closest(keyword, known))
        for each, spec in holders:
            others = {name: old for name, old in each.attributes.items() if name != spec.name}
            given = {} if value is None else {spec.name: _as_stored(spec, keyword, value)}
            each.attributes = others | given
    return copies[0]


def _up_to_iteration(place: Place | None) -> Iterator[Place]:
    while place is not None and place.form.kind != "series":
        yield place
        place = place.parent


def _specs(place: Place) -> list[AttributeSpec]:
    """The attributes of an object that say where points lie. A mesh may have another version's."""
    roles = [role for role in place.form.roles if role.startswith(_PLACING)]
    if place.form.kind in ("mesh", "field_map"):
        roles += ["axis_order", "grid_dimension"]
    return [place.form.role(role) for role in roles]


_PLACING = ("geometry", "axis_", "grid_", "cell_", "window_", "map_")


def _as_stored(spec: AttributeSpec, keyword: str, value: Any) -> Attribute:
    try:
        array = np.asarray(value)
        items = tuple(array.ravel().tolist())
        # Without a width and a known rank, 1 passes for [1.0] with no warning.
        stored = Attribute(_KINDS[array.dtype.kind], None, array.shape, items, rank_known=False)
        decode(spec, stored)
    except (KeyError, ValueError):
        raise UsageError(f"{keyword} is {value!r}; give text or real numbers") from None
    except Misfit as misfit:
        raise UsageError(f"{keyword} does not fit: {misfit}") from None
    return stored


def _python_name(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()
