"""Reading the values of a plain dataset straight from its file. None means: ask the library."""

import math

import numpy as np

from openpmd_runtime.formats.boxes import box_at, whole
from openpmd_runtime.formats.hdf5.messages import Form, Shape
from openpmd_runtime.formats.hdf5.raw_file import RawFile
from openpmd_runtime.formats.protocol import Array, Box

SMALL_BYTES = 1 << 17
"""An array up to this size is read whole, whichever part of it is wanted."""


def read(raw: RawFile, address: int, form: Form, box: Box) -> Array | None:
    """Any part of a small array, or whole rows of a large one that is stored in one piece."""
    shape, dtype = form.shape, np.dtype(form.dtype)
    everything = whole(shape)
    if math.prod(shape) * dtype.itemsize <= SMALL_BYTES:
        if form.chunks is None:
            array = raw.values(address, shape, dtype)
        else:
            array = _from_chunks(raw, address, form)
        return array if array is None or box == everything else array[box].copy()
    if form.chunks is None and box[0].step == 1 and box[1:] == everything[1:]:
        address += box[0].start * math.prod(shape[1:]) * dtype.itemsize
        return raw.values(address, (box[0].stop - box[0].start, *shape[1:]), dtype)
    return None


def chunks(raw: RawFile, index: int, form: Form) -> list[tuple[Shape, int]] | None:
    """The start and the address of each chunk, if there are few and all are stored."""
    if form.chunks is None:
        return None
    size = math.prod(form.chunks) * np.dtype(form.dtype).itemsize
    return raw.chunks(index, form.shape, form.chunks, size)


def _from_chunks(raw: RawFile, index: int, form: Form) -> Array | None:
    stored, chunk = chunks(raw, index, form), form.chunks
    if stored is None or chunk is None:
        return None
    array = np.empty(form.shape, form.dtype)
    for start, address in stored:
        if (values := raw.values(address, chunk, array.dtype)) is None:
            return None
        part = array[box_at(start, chunk)]
        part[...] = values if part.shape == chunk else values[whole(part.shape)]
    return array
