"""Handing a component to Dask, and deciding where to cut it into chunks."""

import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from openpmd_runtime.ecosystem.dask_arrays import dask_array, most_items
from openpmd_runtime.ecosystem.portable import Origin, PortableArray, Sliceable
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats import stamp
from openpmd_runtime.formats.boxes import slab_shape
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.place import Place

_NUMBERS = (int, float, np.integer)
MOST_CHUNKS = 1 << 20
MOST_CONSTANT_CHUNKS = 1 << 14


def origin_of(place: Place) -> Origin:
    series, file = place.context.extra, place.node.file
    return Origin(file, place.path, stamp(os.path.join(series.directory, file)), series)


def to_dask(data: Sliceable, stored: StoredArray, chunks: Any) -> Any:
    """`data` gives the values of `stored`, or values that are computed from them."""
    if chunks is None:
        most = most_items(data.dtype.itemsize)
        if stored.is_constant:  # Its chunks take no memory, so a huge one gets larger chunks.
            most = max(most, stored.size // MOST_CONSTANT_CHUNKS)
        chunks = slab_shape(data.shape, most, _storage_chunks(stored))
    elif chunks == "patches":
        chunks = (patch_lengths(_species_of(stored.place)), *data.shape[1:])
    check_count(stored.place, _count(data, chunks))
    return dask_array(PortableArray(data, origin_of(stored.place)), chunks)


def check_count(place: Place, count: float) -> None:
    """A small file can claim an array whose chunks would take hours just to list."""
    if count > MOST_CHUNKS:
        raise place.error(
            f"this would be cut into {count:.3g} chunks, and the limit is {MOST_CHUNKS}; "
            "ask for larger ones with chunks="
        )


def _count(data: Sliceable, chunks: Any) -> float:
    """About how many chunks there will be. Dask finds fault with sizes that make no sense."""
    if isinstance(chunks, str):
        return math.prod(data.shape) / most_items(data.dtype.itemsize)
    if isinstance(chunks, Mapping):
        chunks = [chunks.get(axis) for axis in range(len(data.shape))]
    sizes = chunks if isinstance(chunks, tuple | list) else [chunks] * len(data.shape)
    pairs = zip(data.shape, sizes, strict=False)
    return math.prod(
        -(-n // int(size)) for n, size in pairs if isinstance(size, _NUMBERS) and size >= 1
    )


def patch_lengths(species: Place) -> tuple[int, ...]:
    """The number of particles in each patch that has any, in the order of the rows."""
    from openpmd_runtime.validation.deep.ranges import Table

    children = species.form.children.values()
    names = (child.name for child in children if species.form.of(child).kind == "patches")
    if (patches := next(filter(None, map(species.child, names)), None)) is None:
        raise species.error("this species has no patches to cut it by")
    table = Table(patches)
    if fault := table.fault():
        raise patches.error(f"the species cannot be cut by its patches. {fault}")
    starts = sorted(start for ranges in table for start in ranges.starts.tolist())
    return tuple(np.diff([*starts, table.particles]).tolist()) or (0,)


def _species_of(component: Place) -> Place:
    record = component.parent
    if component.form.kind != "particle_component" or not (record and record.parent):
        raise UsageError(f"{component.path} has no value per particle, so it has no patches")
    return record.parent


def _storage_chunks(stored: StoredArray) -> tuple[int, ...] | None:
    """A constant is cut like the arrays beside it, with which it will be combined."""
    place = stored.place
    if not stored.is_constant or place.parent is None:
        return stored.chunks
    is_particle = place.form.kind == "particle_component"
    fellows = _species_of(place).sound_components() if is_particle else place.parent.sound_members()
    arrays = (other.node for other in fellows if not other.node.is_group)
    return next((node.chunks for node in arrays if node.shape == stored.shape), None)
