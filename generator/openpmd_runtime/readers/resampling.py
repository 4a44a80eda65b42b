"""The lazy arrays that xarray gets: SI values, made complex or interpolated where that is asked."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.readers.group import Group
from openpmd_runtime.tree.arrays import StoredArray, WithinMemory
from openpmd_runtime.tree.selection import Index, select


class Resampling(NamedTuple):
    """How an array follows from a stored one."""

    stored_shape: tuple[int, ...]
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    shifts: Sequence[float]
    """For each axis, the index in the stored array, perhaps a fraction, of the first point."""
    has_pairs: bool = False
    """Whether real and imaginary parts take turns along the last stored axis."""

    def read(self, stored: StoredArray, box: Box) -> Array:
        if stored.shape != self.stored_shape:
            cause = f"this had the shape {self.stored_shape}, and now has {stored.shape}"
            raise stored.place.error(f"the file has changed: {cause}")
        with WithinMemory(stored.place):
            spans = tuple(map(_span, box, self.shifts))
            data = self._complex(stored, spans) if self.has_pairs else _values(stored, spans)
            for axis, (part, shift) in enumerate(zip(box, self.shifts, strict=True)):
                if fraction := shift % 1:
                    lead = (slice(None),) * axis
                    low = data[(*lead, slice(0, -1, part.step))]
                    high = data[(*lead, slice(1, None, part.step))]
                    data = (1 - fraction) * low + fraction * high
            return data.astype(self.dtype, copy=False)

    def _complex(self, stored: StoredArray, spans: Box) -> Array:
        *others, last = spans
        pairs = _values(stored, (*others, slice(2 * last.start, 2 * last.stop)))
        values = pairs[..., :: 2 * last.step].astype(self.dtype)
        values.imag = pairs[..., 1 :: 2 * last.step]
        return values


class Resampled:
    """One component. It holds a reader, and not a place, so that it can be pickled."""

    def __init__(self, component: Group, how: Resampling) -> None:
        self._component, self._how = component, how
        self.shape, self.dtype = how.shape, how.dtype

    def __getitem__(self, index: Index) -> Any:
        stored = StoredArray(self._component._place)
        return select(partial(self._how.read, stored), self.shape, index)


def _values(stored: StoredArray, box: Box) -> Array:
    values: Array = np.ma.filled(stored.in_si(box), np.nan)
    return values


def _span(part: slice, shift: float) -> slice:
    """What to read for a slice. Between stored points, that includes both neighbours."""
    start, stop = part.start + math.floor(shift), part.stop + math.floor(shift)
    return slice(start, stop + 1, 1) if shift % 1 else slice(start, stop, part.step)
