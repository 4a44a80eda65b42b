"""Opening ADIOS2 engines, and reading arrays through them."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from openpmd_runtime.errors import StorageError, import_extra
from openpmd_runtime.formats.adios.index import Index
from openpmd_runtime.formats.attributes import box_shape
from openpmd_runtime.formats.protocol import Array, Box

LIBRARY_ERRORS = (RuntimeError, ValueError, TypeError, IndexError, OverflowError, OSError)
"""What the bindings make of the library's errors."""
TYPES: dict[str, np.dtype[Any]] = {
    name: np.dtype(code)
    for name, code in {
        "char": "i1",
        **{f"{sign}int{n}_t": f"{sign}int{n}" for sign in ("", "u") for n in (8, 16, 32, 64)},
        "float": "f4",
        "double": "f8",
        "long double": "g",
        "float complex": "c8",
        "double complex": "c16",
    }.items()
}

_SLAB_BYTES = 16 << 20
_MAX_OPEN_DATA_FILES = 16


@dataclass(frozen=True, slots=True)
class Variable:
    """A variable in one step."""

    name: str
    step: int
    occurrence: int
    """How many earlier steps hold it, which is how ADIOS2 counts steps in random access."""


@contextmanager
def library_errors(file: str, path: str) -> Iterator[None]:
    """Turn ADIOS2's errors into our own."""
    try:
        yield
    except (*LIBRARY_ERRORS, MemoryError) as error:
        raise StorageError(file, path, _cause(error)) from None


def _cause(error: Exception) -> str:
    words = " ".join(re.sub(r"\x1b\[[0-9;]*m", "", str(error)).rpartition("> : ")[2].split())
    if short := re.search(r"read size of .* in file .*/(\S+),", words):
        return f"{short[1]} is truncated, or is still being written"
    if isinstance(error, UnicodeError) or "Unable to convert function return value" in words:
        return "ADIOS2 cannot read a name, text or path that is not UTF-8"
    return f"ADIOS2 cannot read this ({words})"


class Engine:
    """A folder, open either for a walk through its steps or for random access."""

    def __init__(self, index: Index, stepwise: bool = False) -> None:
        self._engine: Any = None
        self._bindings = import_extra("adios2.bindings", "adios2", f"Reading {index.file}")
        self._format = index.format
        index.check_unchanged()
        modes = self._bindings.Mode
        with library_errors(index.file, ""):
            self._library = self._bindings.ADIOS()
            self.io = self._library.DeclareIO("read")
            self.io.SetEngine(index.format)
            # The default transport waits for ever at the end of a truncated file.
            self.io.AddTransport("File", {"Library": "stdio"})
            self.io.SetParameters({"OpenTimeoutSecs": "0", "Threads": "1"})
            if index.format == "bp5":
                self.io.SetParameter("MaxOpenFilesAtOnce", str(_MAX_OPEN_DATA_FILES))
            elif stepwise:
                # Otherwise every step shows the attributes of the last.
                self.io.SetParameter("StreamReader", "On")
            mode = modes.Read if stepwise else modes.ReadRandomAccess
            self._engine = self.io.Open(index.location, mode)

    def begin_step(self) -> bool:
        """Go to the next step, if there is one now."""
        status = self._engine.BeginStep(self._bindings.StepMode.Read, 0.0)
        return bool(status == self._bindings.StepStatus.OK)

    def end_step(self) -> None:
        """Leave a step. The next will list only the attributes that it writes itself."""
        self._engine.EndStep()
        self.io.RemoveAllAttributes()

    def read(self, variable: Variable, dtype: np.dtype[Any], box: Box) -> Array:
        """Read part of a variable. What was never written is zero."""
        array = np.zeros(box_shape(box), dtype)
        if all(axis.step == 1 for axis in box):
            self._get(variable, [axis.start for axis in box], array)
            return array
        # ADIOS2 has no strides, so read slabs of the bounding box and thin them out.
        first, *rest = box
        row = [axis.stop - axis.start for axis in rest]
        rows = max(1, _SLAB_BYTES // (dtype.itemsize * math.prod(row) * first.step))
        strides = tuple(slice(None, None, axis.step) for axis in box)
        for done in range(0, len(array), rows):
            part = array[done : done + rows]
            slab = np.zeros([(len(part) - 1) * first.step + 1, *row], dtype)
            self._get(variable, [first.start + done * first.step, *(a.start for a in rest)], slab)
            part[...] = slab[strides]
        return array

    def chunks(self, variable: Variable) -> tuple[int, ...] | None:
        """The shape of the blocks that were written, if there are several on a regular grid."""
        step = variable.step if self._format == "bp4" else variable.occurrence
        blocks = self._engine.BlocksInfo(variable.name, step)
        if len(blocks) < 2:
            return None
        counts = np.array([counts_in(block["Count"]) for block in blocks]).max(axis=0)
        starts = np.array([counts_in(block["Start"]) for block in blocks])
        return tuple(counts.tolist()) if counts.all() and not (starts % counts).any() else None

    def close(self) -> None:
        engine, self._engine = self._engine, None
        if engine is not None:
            with suppress(*LIBRARY_ERRORS):
                engine.Close()

    __del__ = close

    def _get(self, variable: Variable, start: list[int], array: Array) -> None:
        selected = self.io.InquireVariable(variable.name)
        if not selected or TYPES.get(selected.Type()) != array.dtype:
            raise ValueError("its type differs between steps")
        selected.SetStepSelection((variable.occurrence, 1))
        if array.ndim:
            selected.SetSelection((start, array.shape))
        if selected.SelectionSize() != array.size:
            raise ValueError("its rank differs between steps")
        # The bindings take no array of long doubles, nor of one of the two kinds of signed byte.
        target = array.ctypes.data if array.dtype.char in "gb" else array
        self._engine.Get(selected, target, self._bindings.Mode.Sync)


def counts_in(text: str) -> tuple[int, ...]:
    """An extent or offset, which the bindings give as text."""
    return tuple(map(int, text.split(","))) if text else ()
