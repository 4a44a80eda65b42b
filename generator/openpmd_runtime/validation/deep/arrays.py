"""The checks of one array, and the way in which all deep checks get at their data."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from openpmd_runtime.errors import LocatedError, StorageError, TemplateError
from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.progress import working_on
from openpmd_runtime.tree.tiles import tiles
from openpmd_runtime.tree.words import listed, shown
from openpmd_runtime.validation.checked import Judged
from openpmd_runtime.validation.functions import Faults

PART_BYTES = 8 << 20


def data_is_readable(component: Judged) -> Faults:
    if component.is_constant:
        return
    data = StoredArray(component)
    try:
        boxes = _boxes(data)
    except LocatedError:  # Its type or its extent, which have rules of their own.
        return
    try:
        for box in _written_boxes(data) or boxes:
            component.node.read(box)
    except TemplateError:
        component.event("template", "This is a template, so there is no data to check", "/")
    except StorageError as error:
        yield component.path, f"The data cannot be read: {error.cause}"


def data_has_values(component: Place, values: tuple[Any, ...]) -> Faults:
    with suppress(LocatedError):
        data = StoredArray(component)
        if data.dtype.kind not in "biuf" or not data.size:
            return
        for part in [data.constant()] if data.is_constant else parts(data):
            if (others := part[~np.isin(part, values)]).size:
                allowed = listed(map(shown, values))
                yield data.path, f"The data holds {shown(others[0].item())}; allowed: {allowed}"
                return


def parts(data: StoredArray) -> Iterator[Array]:
    """The values of a dataset, flat and a part at a time, without the missing ones."""
    for box in _boxes(data):
        part = data.place.node.read(box)
        yield part.compressed() if isinstance(part, np.ma.MaskedArray) else part.ravel()


def column(group: Place, name: str, axis: str | None, kinds: str) -> StoredArray:
    """A 1-D component of a record. Raises if there is none of those kinds of number."""
    record = group.member(name)
    if record is None or not record.form.is_record or record.is_scalar != (axis is None):
        raise group.error(f"there is no such record {name}")
    place = record.scalar_component() if axis is None else record.member(axis)
    if place is None or (data := StoredArray(place)).ndim != 1 or data.dtype.kind not in kinds:
        raise record.error("there is no such list of numbers")
    return data


def _boxes(data: StoredArray) -> Iterator[Box]:
    return _with_progress(data, tiles(data.shape, data.chunks, _most(data)))


def _written_boxes(data: StoredArray) -> Iterator[Box] | None:
    """A small HDF5 file can claim more elements than could ever be read. Only stored ones fail."""
    written_chunks = getattr(data.place.node, "written_chunks", None)
    if written_chunks is None or data.size <= _most(data) or (starts := written_chunks()) is None:
        return None
    return (box for start in starts for box in _boxes_of_chunk(data, start))


def _boxes_of_chunk(data: StoredArray, start: tuple[int, ...]) -> Iterator[Box]:
    axes = zip(data.chunks or (), data.shape, start, strict=True)
    extent = tuple(max(0, min(chunk, length - first)) for chunk, length, first in axes)
    for box in tiles(extent, extent, _most(data)):
        yield tuple(slice(s.start + n, s.stop + n, 1) for s, n in zip(box, start, strict=True))


def _most(data: StoredArray) -> int:
    # Narrow numbers are widened on their way, so they get no more room than wide ones.
    return max(1, PART_BYTES // max(8, data.dtype.itemsize))


def _with_progress(data: StoredArray, boxes: Iterator[Box]) -> Iterator[Box]:
    name, done = "/".join(data.path.split("/")[-2:]), 0
    for box in boxes:
        working_on(name, done, data.size)
        yield box
        done += math.prod(part.stop - part.start for part in box)
