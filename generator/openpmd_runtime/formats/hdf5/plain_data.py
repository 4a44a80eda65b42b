"""Reading the values of a plain dataset straight from its file. None means: ask the library."""

import math

import numpy as np

from openpmd_runtime.formats.boxes import whole
from openpmd_runtime.formats.hdf5.chunk_grid import chunk_grid
from openpmd_runtime.formats.hdf5.messages import Form
from openpmd_runtime.formats.hdf5.raw_file import Header, RawFile
from openpmd_runtime.formats.protocol import Array, Box

SMALL_BYTES = 1 << 17
"""An array up to this size is read whole, whichever part of it is wanted."""


def read(raw: RawFile, header: Header, form: Form, box: Box) -> Array | None:
    """Any part of a small array, or whole rows of a large one that is stored in one piece."""
    shape, dtype, address = form.shape, np.dtype(form.dtype), header.data
    everything = whole(shape)
    if math.prod(shape) * dtype.itemsize <= SMALL_BYTES:
        if form.chunks is None:
            array = raw.values(address, shape, dtype)
        else:
            array = _from_chunks(raw, header, form)
        return array if array is None or box == everything else array[box].copy()
    if form.chunks is None and box[0].step == 1 and box[1:] == everything[1:]:
        address += box[0].start * math.prod(shape[1:]) * dtype.itemsize
        return raw.values(address, (box[0].stop - box[0].start, *shape[1:]), dtype)
    return None


def chunks(raw: RawFile, header: Header, form: Form) -> list[int] | None:
    """The address of each chunk, if there are few and all are stored."""
    if header.chunks is None and form.chunks and (grid := chunk_grid(form.shape, form.chunks)):
        header.chunks = raw.chunks(header.data, grid, form.chunks, np.dtype(form.dtype).itemsize)
    return header.chunks


def _from_chunks(raw: RawFile, header: Header, form: Form) -> Array | None:
    addresses, chunk, dtype = chunks(raw, header, form), form.chunks or (), np.dtype(form.dtype)
    grid = addresses and chunk_grid(form.shape, chunk)
    data = addresses and raw.pieces(addresses, math.prod(chunk) * dtype.itemsize)
    if not (grid and data):
        return None
    padded = np.empty(grid.padded, dtype)
    as_stored = padded.reshape(grid.split).transpose(grid.order)
    as_stored[...] = np.frombuffer(data, dtype).reshape(as_stored.shape)
    return padded if grid.padded == form.shape else padded[whole(form.shape)].copy()
