"""Reading HDF5 datasets, without mistaking missing data for fill values."""

import math
import os
from typing import Any

import h5py
import numpy as np
from h5py import h5d, h5f, h5o, h5s, h5z

from openpmd_runtime.errors import MissingExtraError, StorageError, import_extra
from openpmd_runtime.formats.attributes import box_shape, decode
from openpmd_runtime.formats.boxes import Shape, disjoint, joined, whole
from openpmd_runtime.formats.hdf5.attributes import H5PY_ERRORS
from openpmd_runtime.formats.hdf5.links import existing_files
from openpmd_runtime.formats.hdf5.open_file import OpenFile, Refusal
from openpmd_runtime.formats.pool import Source
from openpmd_runtime.formats.protocol import Array, Box

MAX_VIRTUAL_DEPTH = 8
"""How many virtual datasets may stand between a dataset and its data."""


def chunk_shape(dataset: Any) -> tuple[int, ...] | None:
    """The shape of a dataset's chunks, if it has any."""
    creation = dataset.get_create_plist()
    return tuple(creation.get_chunk()) if creation.get_layout() == h5d.CHUNKED else None


def written_regions(dataset: Any) -> list[Box] | None:
    """The chunks that are stored, or the parts of a virtual dataset that have a source."""
    creation, shape = dataset.get_create_plist(), dataset.shape
    if shape is None or 0 in shape or creation.get_external_count():
        return None
    if creation.get_layout() == h5d.VIRTUAL:
        regions = _mapped_regions(creation, shape)
    elif (chunks := chunk_shape(dataset)) is None:
        regions = None if dataset.get_storage_size() else []
    else:
        regions = _stored_chunks(dataset, shape, chunks)
    return None if regions == [whole(shape)] else regions


def _stored_chunks(dataset: Any, shape: Shape, chunks: Shape) -> list[Box] | None:
    count = dataset.get_num_chunks()
    if count == math.prod(-(-length // size) for length, size in zip(shape, chunks, strict=True)):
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


def _mapped_regions(creation: Any, shape: Shape) -> list[Box] | None:
    boxes = []
    for index in range(creation.get_virtual_count()):
        space = creation.get_virtual_vspace(index)
        if (bounds := _bounds(space)) is None:
            return None
        if space.get_select_npoints() == math.prod(last + 1 - first for first, last in bounds):
            blocks = [list(zip(*bounds, strict=True))]
        else:
            blocks = space.get_select_hyper_blocklist().tolist()
        for firsts, lasts in blocks:
            boxes.append(tuple(slice(a, b + 1, 1) for a, b in zip(firsts, lasts, strict=True)))
    return disjoint(boxes, shape)


def read_box(dataset: Any, box: Box) -> Array:
    """Read part of an open dataset."""
    shape = box_shape(box)
    if not math.prod(shape):
        return np.empty(shape, dataset.dtype)
    missing_filters = _prepare(dataset, box, MAX_VIRTUAL_DEPTH)
    try:
        array: Array = h5py.Dataset(dataset, readonly=True)[box or ...]
    except H5PY_ERRORS:
        # A writer may skip an optional filter, so only a failure shows that it is needed.
        if missing_filters:
            raise Refusal(missing_filters[0]) from None
        raise
    return array


def _prepare(dataset: Any, box: Box | None, depth: int) -> list[str]:
    """Check that the data is there, and load its filters. Says which of them are missing."""
    creation = dataset.get_create_plist()
    if creation.get_layout() == h5d.VIRTUAL:
        if not depth:
            raise Refusal(
                f"virtual datasets are circular, or nested more than {MAX_VIRTUAL_DEPTH} deep"
            )
        return [
            problem
            for index in range(creation.get_virtual_count())
            if _overlaps(creation.get_virtual_vspace(index), box)
            for problem in _prepare_source(dataset, creation, index, depth - 1)
        ]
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


def _bounds(space: Any) -> list[tuple[int, int]] | None:
    """The first and last index on each axis of a selection, unless it is unlimited or empty."""
    try:
        return list(zip(*space.get_select_bounds(), strict=True))
    except H5PY_ERRORS:
        return None


def _overlaps(space: Any, box: Box | None) -> bool:
    bounds = _bounds(space)
    if box is None or bounds is None:
        return True
    pairs = zip(bounds, box, strict=True)
    return all(first < axis.stop and axis.start <= last for (first, last), axis in pairs)


def _prepare_source(dataset: Any, creation: Any, index: int, depth: int) -> list[str]:
    file, path = creation.get_virtual_filename(index), creation.get_virtual_dsetname(index)
    if "%b" in file or "%b" in path:
        # The dataset ends where such a numbered run of sources does.
        return []
    file, path = file.replace("%%", "%"), path.replace("%%", "%")
    label = f"the source {file}:{path} of this virtual dataset"
    if file == ".":
        location = os.fsdecode(h5f.get_name(dataset))
    else:
        prefixes = os.environ.get("HDF5_VDS_PREFIX", "")
        location = next(existing_files(dataset, os.fsencode(file), prefixes), "")
    if not location:
        raise Refusal(f"{label} is missing")
    try:
        home = OpenFile(Source(location))
        source = h5o.open(home.id, os.fsencode(path))
    except StorageError as error:
        raise Refusal(f"{label} cannot be opened: {error.cause}") from None
    except H5PY_ERRORS:
        raise Refusal(f"{label} is missing") from None
    if not isinstance(source, h5d.DatasetID):
        raise Refusal(f"{label} is not a dataset")
    if not _holds(source.shape, creation, index):
        raise Refusal(f"{label} is smaller than the part that is mapped")
    return _prepare(source, None, depth)


def _holds(shape: tuple[int, ...] | None, creation: Any, index: int) -> bool:
    if shape is None:
        return False
    if _bounds(creation.get_virtual_vspace(index)) is None:
        return True
    selection = creation.get_virtual_srcspace(index)
    if selection.get_select_type() == h5s.SEL_ALL:
        return bool(math.prod(shape) >= creation.get_virtual_vspace(index).get_select_npoints())
    pairs = zip(_bounds(selection) or (), shape, strict=False)
    return all(last < extent for (_, last), extent in pairs)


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
