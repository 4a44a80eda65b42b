"""The sources of virtual datasets. HDF5 gives fill values where it cannot open one."""

import math
import os
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from h5py import h5d, h5f, h5o, h5s

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.boxes import Shape, disjoint
from openpmd_runtime.formats.hdf5.failures import H5PY_ERRORS, Refusal
from openpmd_runtime.formats.hdf5.links import existing_files
from openpmd_runtime.formats.hdf5.open_file import FileOnDisk
from openpmd_runtime.formats.pool import Source
from openpmd_runtime.formats.protocol import Box

_LONGEST_GAP = 16
"""So many numbers after the end of a numbered set are tried, to tell its end from a gap."""


class Mapped(NamedTuple):
    """One source, and the part of the virtual dataset that it fills."""

    file: str
    path: str
    bounds: Box
    position: int
    """Which of the dataset's mappings it belongs to. A numbered set of sources is one mapping."""

    def __str__(self) -> str:
        return f"the source {self.file}:{self.path} of this virtual dataset"

    def overlaps(self, box: Box) -> bool:
        pairs = zip(self.bounds, box, strict=True)
        return all(own.start < other.stop and other.start < own.stop for own, other in pairs)


def sources_of(dataset: Any, creation: Any) -> Iterator[Mapped]:
    """All that the dataset's extent needs. Refuses a numbered set that goes on after a gap."""
    shape = dataset.shape
    for index in range(creation.get_virtual_count()):
        names = creation.get_virtual_filename(index), creation.get_virtual_dsetname(index)
        space = creation.get_virtual_vspace(index)
        if _numbered(names, 0) != _numbered(names, 1):
            yield from _numbered_set(dataset, names, space, index)
        elif _unlimited_axis(space) is not None:
            yield Mapped(*_numbered(names, 0), tuple(slice(0, n, 1) for n in shape), index)
        elif bounds := _bounds(space):
            yield Mapped(*_numbered(names, 0), bounds, index)
        elif not shape:
            yield Mapped(*_numbered(names, 0), (), index)


def open_source(dataset: Any, creation: Any, source: Mapped, box: Box) -> Any:
    """Open a source that has to fill its share of a box. While it is open, HDF5 shares its file."""
    if not (location := location_of(dataset, source)):
        raise Refusal(f"{source} is missing")
    try:
        opened = _open(dataset, source, location)
    except StorageError as error:
        raise Refusal(f"{source} cannot be opened: {error.cause}") from None
    except H5PY_ERRORS:
        raise Refusal(f"{source} is missing") from None
    if not isinstance(opened, h5d.DatasetID):
        raise Refusal(f"{source} is not a dataset")
    if opened.shape is None or not _holds(opened.shape, creation, source, box):
        raise Refusal(f"{source} is smaller than the part that is mapped")
    return opened


def location_of(dataset: Any, source: Mapped) -> str:
    """The file that HDF5 takes for a source. Empty if there is none."""
    if source.file == ".":
        return os.fsdecode(h5f.get_name(dataset))
    prefixes = os.environ.get("HDF5_VDS_PREFIX", "")
    return next(existing_files(dataset, os.fsencode(source.file), prefixes), "")


def mapped_regions(creation: Any, shape: Shape) -> list[Box] | None:
    """The parts that have a source. None if a mapping has no fixed end."""
    boxes = []
    for index in range(creation.get_virtual_count()):
        space = creation.get_virtual_vspace(index)
        if _unlimited_axis(space) is not None or not (bounds := _bounds(space)):
            return None
        if space.get_select_npoints() == math.prod(part.stop - part.start for part in bounds):
            boxes.append(bounds)
        else:
            boxes += (_box(*block) for block in space.get_select_hyper_blocklist().tolist())
    return disjoint(boxes, shape)


def _numbered(names: tuple[str, str], number: int) -> tuple[str, str]:
    file, path = ("%".join(p.replace("%b", str(number)) for p in n.split("%%")) for n in names)
    return file, path


def _numbered_set(dataset: Any, names: tuple[str, str], space: Any, index: int) -> Iterator[Mapped]:
    start, stride, counts, block = space.get_regular_hyperslab()
    axis = counts.index(h5s.UNLIMITED)
    bounds = [
        slice(first, first + step * (times - 1) + length, 1)
        for first, step, times, length in zip(start, stride, counts, block, strict=True)
    ]
    extent = dataset.shape[axis]
    for number in count():
        first = start[axis] + number * stride[axis]
        if first >= extent:
            break
        bounds[axis] = slice(first, first + block[axis], 1)
        yield Mapped(*_numbered(names, number), tuple(bounds), index)
    # HDF5 ends the dataset at the first missing source, as if there were no later ones.
    missing, *later = (
        Mapped(*_numbered(names, n), (), index) for n in range(number, number + _LONGEST_GAP + 1)
    )
    if _exists(dataset, missing):
        raise Refusal(f"{missing} cannot be opened")
    if any(_exists(dataset, source) for source in later):
        raise Refusal(f"{missing} is missing")


def _open(dataset: Any, source: Mapped, location: str) -> Any:
    home = dataset if source.file == "." else FileOnDisk(Source(location)).id
    return h5o.open(home, os.fsencode("/" + source.path))


def _exists(dataset: Any, source: Mapped) -> bool:
    if not (location := location_of(dataset, source)):
        return False
    try:
        _open(dataset, source, location)
    except H5PY_ERRORS:
        return False
    except StorageError:
        pass  # The file is there, but is damaged.
    return True


def _holds(shape: Shape, creation: Any, source: Mapped, box: Box) -> bool:
    target = creation.get_virtual_vspace(source.position)
    selection = creation.get_virtual_srcspace(source.position)
    axis, own_axis = _unlimited_axis(target), _unlimited_axis(selection)
    if axis is not None and own_axis is not None:
        if own_axis >= len(shape):
            return False
        return _below(selection, own_axis, shape[own_axis]) >= _below(target, axis, box[axis].stop)
    if selection.get_select_type() != h5s.SEL_ALL:
        pairs = zip(_bounds(selection) or (), shape, strict=False)
        return all(part.stop <= extent for part, extent in pairs)
    if axis is None:
        return bool(math.prod(shape) >= target.get_select_npoints())
    _, _, counts, block = target.get_regular_hyperslab()
    return bool(math.prod(shape) >= math.prod(block) * math.prod(counts) // h5s.UNLIMITED)


def _unlimited_axis(space: Any) -> int | None:
    if space.get_select_type() != h5s.SEL_HYPERSLABS or not space.is_regular_hyperslab():
        return None
    _, _, counts, block = space.get_regular_hyperslab()
    axes = enumerate(zip(counts, block, strict=True))
    return next((axis for axis, pair in axes if h5s.UNLIMITED in pair), None)


def _below(space: Any, axis: int, end: int) -> int:
    """How many indices before `end` a selection has on its unlimited axis."""
    start, stride, _, block = (values[axis] for values in space.get_regular_hyperslab())
    if block == h5s.UNLIMITED:
        return int(max(0, end - start))
    blocks, rest = divmod(max(0, end - start), stride)
    return int(blocks * block + min(rest, block))


def _bounds(space: Any) -> Box | None:
    """The smallest box around a selection that has a fixed end. None if it is empty."""
    try:
        return _box(*space.get_select_bounds())
    except H5PY_ERRORS:
        return None


def _box(firsts: Shape, lasts: Shape) -> Box:
    return tuple(slice(first, last + 1, 1) for first, last in zip(firsts, lasts, strict=True))
