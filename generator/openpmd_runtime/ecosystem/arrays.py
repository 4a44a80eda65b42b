"""Components as Dask arrays, and where to cut them."""

from typing import Any

import numpy as np

from openpmd_runtime.ecosystem.portable import PortableArray, stored
from openpmd_runtime.errors import UsageError, import_extra
from openpmd_runtime.readers.component import Chunks, Component, Converted
from openpmd_runtime.readers.tiles import tile_shape
from openpmd_runtime.tree.place import Place


def to_dask(data: Component | Converted, chunks: Chunks) -> Any:
    dask_array = import_extra("dask.array", "dask", "to_dask")
    source, component = PortableArray(data), stored(data)
    cuts: Any = chunks
    if chunks is None:
        cuts = tile_shape(data.shape, _storage_chunks(component), most_items(data.dtype.itemsize))
    elif chunks == "patches":
        cuts = (patch_lengths(_species_of(component)),)
    try:
        cuts = dask_array.core.normalize_chunks(cuts, data.shape, dtype=data.dtype)
    except (ArithmeticError, TypeError, ValueError) as error:
        cause = f"chunks is {chunks!r}, which does not fit the shape {data.shape}: {error}"
        raise UsageError(cause) from None
    token = import_extra("dask.base", "dask", "to_dask").tokenize(source.token, cuts)
    meta = np.empty((0,) * data.ndim, data.dtype)
    return dask_array.from_array(source, cuts, name=f"openpmd-{token}", meta=meta, asarray=False)


def most_items(item_bytes: int) -> int:
    """How many fit in a chunk of the size that Dask is set to."""
    dask = import_extra("dask", "dask", "to_dask")
    limit: int = dask.utils.parse_bytes(dask.config.get("array.chunk-size"))
    return max(1, limit // max(1, item_bytes))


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


def _species_of(component: Component) -> Place:
    record = component._place.parent
    if component._place.form.kind != "particle_component" or not (record and record.parent):
        raise UsageError(f"{component.path} has no value per particle, so it has no patches")
    return record.parent


def _storage_chunks(component: Component) -> tuple[int, ...] | None:
    """A constant is cut like the arrays beside it, with which it will be combined."""
    place = component._place
    if not component.is_constant or place.parent is None:
        return component.chunks
    is_particle = place.form.kind == "particle_component"
    fellows = (
        _species_of(component).sound_components() if is_particle else place.parent.sound_members()
    )
    arrays = (other.node for other in fellows if not other.node.is_group)
    return next((node.chunks for node in arrays if node.shape == component.shape), None)
