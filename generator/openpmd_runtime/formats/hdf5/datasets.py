"""Reading HDF5 datasets, without mistaking missing data for fill values."""

import math
import os
from typing import Any

import h5py
import numpy as np
from h5py import h5d, h5z

from openpmd_runtime.errors import MissingExtraError, import_extra
from openpmd_runtime.formats.attributes import box_shape, decode
from openpmd_runtime.formats.boxes import Shape, joined, whole
from openpmd_runtime.formats.hdf5.failures import H5PY_ERRORS, Refusal
from openpmd_runtime.formats.hdf5.messages import Form
from openpmd_runtime.formats.hdf5.open_file import OpenFile
from openpmd_runtime.formats.hdf5.virtual import Mapped, mapped_regions, open_source, sources_of
from openpmd_runtime.formats.protocol import Array, Box

MAX_VIRTUAL_DEPTH = 8
"""How many virtual datasets may stand between a dataset and its data."""
MOST_SOURCES = 256
"""A virtual dataset is read in parts that have no more sources, since each is an open file."""


def written_regions(file: OpenFile, path: str, form: Form) -> list[Box] | None:
    """The chunks that are stored, or the parts of a virtual dataset that have a source."""
    dataset, shape = file.object(path), form.shape
    creation = dataset.get_create_plist()
    if 0 in shape or creation.get_external_count():
        return None
    if creation.get_layout() == h5d.VIRTUAL:
        regions = mapped_regions(creation, shape)
    elif form.chunks is None:
        regions = None if dataset.get_storage_size() else []
    else:
        regions = _stored_chunks(dataset, shape, form.chunks)
    return None if regions == [whole(shape)] else regions


def _stored_chunks(dataset: Any, shape: Shape, chunks: Shape) -> list[Box] | None:
    count = dataset.get_num_chunks()
    if dataset.shape == shape and count == math.prod(
        -(-length // size) for length, size in zip(shape, chunks, strict=True)
    ):
        return None
    starts: list[Shape] = []
    if hasattr(dataset, "chunk_iter"):
        dataset.chunk_iter(lambda chunk: starts.append(chunk.chunk_offset))
    else:
        starts += (dataset.get_chunk_info(index).chunk_offset for index in range(count))
    boxes = (
        tuple(
            slice(at, min(at + size, length), 1)
            for at, size, length in zip(start, chunks, shape, strict=True)
        )
        for start in starts
    )
    return joined(box for box in boxes if all(part.start < part.stop for part in box))


def read_box(file: OpenFile, path: str, box: Box) -> Array:
    """Read part of a dataset."""
    dataset, shape = file.object(path), box_shape(box)
    if not math.prod(shape):
        return np.empty(shape, dataset.dtype)
    creation = dataset.get_create_plist()
    if creation.get_layout() != h5d.VIRTUAL:
        return _read(dataset, box, _prepare(dataset, creation))
    sources, array = list(sources_of(dataset, creation)), np.empty(shape, dataset.dtype)
    del dataset
    limit = os.sysconf("SC_OPEN_MAX") if hasattr(os, "sysconf") else -1
    most = min(MOST_SOURCES, limit // 4) if limit > 0 else MOST_SOURCES
    waiting = [(box, array, sources)]
    while waiting:
        part, target, sources = waiting.pop()
        sources = [source for source in sources if source.overlaps(part)]
        if len(sources) > most and (halves := _halves(part, target, sources)):
            waiting += ((*half, sources) for half in halves)
            continue
        file.forget()  # An open dataset keeps the sources that it has read, as they were then.
        try:
            _read_virtual(file.object(path), sources, part, target)
        finally:
            file.forget()
    return array


def _halves(box: Box, array: Array, sources: list[Mapped]) -> list[tuple[Box, Array]]:
    """A box and its array, cut in two along the axis on which most sources start. Or nothing."""
    cuts = [
        sorted(
            {s.bounds[axis].start for s in sources if rows[0] < s.bounds[axis].start <= rows[-1]}
        )
        for axis, rows in enumerate(range(part.start, part.stop, part.step) for part in box)
    ]
    if not any(cuts):
        return []
    axis = cuts.index(starts := max(cuts, key=len))
    rows = range(box[axis].start, box[axis].stop, box[axis].step)
    middle = len(range(rows.start, starts[len(starts) // 2], rows.step))
    return [
        ((*box[:axis], slice(half[0], half[-1] + 1, rows.step), *box[axis + 1 :]), part)
        for half, part in zip(
            (rows[:middle], rows[middle:]), np.split(array, [middle], axis), strict=True
        )
    ]


def _read_virtual(dataset: Any, sources: list[Mapped], box: Box, target: Array) -> None:
    held: list[Any] = []
    missing_filters = _open_sources(dataset, sources, box, held, MAX_VIRTUAL_DEPTH)
    try:  # HDF5 opens each file once more, before it notices that it has it open.
        os.close(os.open(os.devnull, os.O_RDONLY))
    except OSError as error:
        raise Refusal(f"the sources of this virtual dataset cannot be opened: {error}") from None
    _read(dataset, box, missing_filters, target)


def _open_sources(
    dataset: Any, sources: list[Mapped], box: Box, held: list[Any], depth: int
) -> list[str]:
    """Add the open sources to `held`, with those behind them. Says which filters are missing."""
    if not depth:
        raise Refusal(
            f"virtual datasets are circular, or nested more than {MAX_VIRTUAL_DEPTH} deep"
        )
    creation, missing_filters = dataset.get_create_plist(), []
    for source in sources:
        opened = open_source(dataset, creation, source, box)
        if opened in held:
            continue
        if (own := opened.get_create_plist()).get_layout() == h5d.VIRTUAL:
            behind = list(sources_of(opened, own))
            missing_filters += _open_sources(opened, behind, whole(opened.shape), held, depth - 1)
        else:
            missing_filters += _prepare(opened, own)
        held.append(opened)
    return missing_filters


def _read(dataset: Any, box: Box, missing_filters: list[str], target: Array | None = None) -> Array:
    source = h5py.Dataset(dataset, readonly=True)
    try:
        if target is None:
            target = source[box or ...]
        elif box and target.flags.c_contiguous and target.dtype.kind in "biufc":
            source.read_direct(target, box)
        else:
            target[...] = source[box or ...]
    except H5PY_ERRORS:
        # A writer may skip an optional filter, so only a failure shows that it is needed.
        if missing_filters:
            raise Refusal(missing_filters[0]) from None
        raise
    return target


def _prepare(dataset: Any, creation: Any) -> list[str]:
    """Check that the data is there, and load its filters. Says which of them are missing."""
    if creation.get_external_count():
        _check_external(dataset, creation)
    filters = (creation.get_filter(index) for index in range(creation.get_nfilters()))
    return [problem for code, *_, name in filters if (problem := _load_filter(code, name))]


def _load_filter(code: int, name: bytes) -> str | None:
    if h5z.filter_avail(code):
        return None
    label = f"the compression filter {code} {decode(name).partition(';')[0]}".strip()
    try:
        import_extra("hdf5plugin", "hdf5plugin", label)
    except MissingExtraError as error:
        return str(error)
    return None if h5z.filter_avail(code) else f"{label} is in neither HDF5 nor hdf5plugin"


def _check_external(dataset: Any, creation: Any) -> None:
    """HDF5 pads a raw data file that is too short with zeros."""
    prefix = dataset.get_access_plist().get_efile_prefix()
    needed = math.prod(dataset.shape) * dataset.get_type().get_size()
    for index in range(creation.get_external_count()):
        name, offset, size = creation.get_external(index)
        location, size = os.path.join(prefix, name), min(size, needed)
        needed -= size
        if size and not os.path.isfile(location):
            raise Refusal(f"the external data file {decode(location)} is missing")
        if size and os.path.getsize(location) < offset + size:
            raise Refusal(f"the external data file {decode(location)} is truncated")
