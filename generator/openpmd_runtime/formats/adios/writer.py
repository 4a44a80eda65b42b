"""Writing ADIOS2's BP4 and BP5, with openPMD-api's bookkeeping.

ADIOS2 cannot take back what it was given. So a transaction is spooled, and each commit opens
the folder, appends one step and closes it. Between commits the folder is whole, and a step that
fails is cut off again. Opening anew also lets attributes change, which the Python bindings of
ADIOS2 do not otherwise allow.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from openpmd_runtime.errors import import_extra
from openpmd_runtime.formats.adios.folder import Snapshot, clone
from openpmd_runtime.formats.adios.history import (
    BOOLEAN,
    GROUP_TABLE,
    History,
    attribute_type,
    read_history,
    type_name,
)
from openpmd_runtime.formats.exact import exact_cast, from_numbers, portable, portable_dtype
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.writing.backend import (
    ObjectKind,
    Refusal,
    Shape,
    Staged,
    require_plain,
    require_unicode,
)
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import Format, Layout
from openpmd_runtime.formats.writing.spool import Spool, Spooled

_BLOCK_BYTES = 16 << 20
# BP4 counts the bytes of a name or a text in 16 bits.
_TEXT_BYTES = 65_000


class AdiosBackend:
    def __init__(self, destination: Destination, format: Format, steps: bool) -> None:
        self._bindings = import_extra("adios2.bindings", "adios2", "Writing ADIOS2")
        self.format = format
        self._destination = destination
        self._folder = destination.temporary
        self._recurring = steps
        self._history = History()
        require_unicode(str(self._folder), "ADIOS2")
        if destination.appending:
            clone(destination.target, self._folder)
            with _library_errors():
                self._history = read_history(self._bindings, self._folder, self.format)
        else:
            self._folder.mkdir()
        self._original: Snapshot | None = Snapshot.of(self._folder)
        self._committed = self._original
        self._written: Snapshot | None = None
        self._objects: Mapping[str, Staged] = {}
        self._early: dict[str, Attribute] = {}
        self._buffered = 0
        self._spool = Spool(destination.target.parent)

    def kind(self, path: str) -> ObjectKind | None:
        if self._recurring:
            return None
        if path in self._history.variables:
            return "dataset"
        return "group" if path in self._history.groups else None

    def check_path(self, path: str) -> None:
        self._check_text(path)

    def _check_text(self, text: str) -> None:
        require_unicode(text, "ADIOS2")
        if self.format == "bp4" and len(text.encode()) > _TEXT_BYTES:
            raise Refusal(f"BP4 cannot hold a name or a text of more than {_TEXT_BYTES} bytes")

    def storable(self, path: str, name: str, value: Attribute) -> Attribute:
        value = portable(value, "ADIOS2")
        if value.array is not None and value.array.dtype == np.int8:
            # The bindings would write a char, which openPMD-api gives as a text.
            value = from_numbers(value.array.astype(np.int16))
        self._check_text(f"{path}/{name}")
        if value.array is None:
            for item in value.items:
                self._check_text(str(item))
        else:
            _require_bound(value.array.dtype)
        if value.shape == (0,):
            raise Refusal("ADIOS2 cannot hold an attribute without elements")
        kind = attribute_type(value)
        earlier = self._history.attributes.get(path, {}).get(name, kind)
        if value.array is not None and (earlier, kind) == ("float", "double"):
            with suppress(Refusal):
                return from_numbers(exact_cast(value.array, np.dtype("f4")))
        if earlier != kind:
            raise Refusal(f"was {earlier} in an earlier step, so ADIOS2 cannot make it {kind}")
        return value

    def declare(
        self, path: str, shape: Shape, dtype: np.dtype[Any], layout: Layout
    ) -> tuple[np.dtype[Any], None]:
        require_plain(layout, "ADIOS2")
        stored = np.dtype("u1") if dtype.kind == "b" else portable_dtype(dtype, "ADIOS2")
        _require_bound(stored)
        if self.format == "bp4" and shape and not any(shape):
            raise Refusal(f"BP4 cannot tell the shape {shape} from no shape; BP5 can")
        now = type_name(stored), len(shape)
        if (earlier := self._history.variables.get(path, now)) != now:
            raise Refusal(
                f"was {earlier[0]} with {earlier[1]} axes in an earlier step, "
                f"so ADIOS2 cannot make it {now[0]} with {now[1]}"
            )
        self._spool.datasets[path] = Spooled(shape, stored)
        return stored, None

    def write(self, path: str, offset: Shape, block: Array) -> None:
        self._spool.write(path, offset, block)

    def read(self, path: str, box: Box) -> Array:
        return self._spool.stretch(path, box)

    def prepare(self, objects: Mapping[str, Staged]) -> None:
        if len(objects) > 1:
            self._history.check_step(objects, self._recurring)
        elif self._recurring and self._history.steps and objects["/"].attributes:
            # openPMD-api would take such a step for an empty repeat of the iteration before.
            raise Refusal("its attributes cannot make a step alone; set them in the next one", "/")
        root = Staged("group", self._early | objects["/"].attributes)
        self._objects = {**objects, "/": root}
        if len(objects) > 1 or (self._history.steps and root.attributes):
            self._write_step(self._objects)
            self._written = Snapshot.of(self._folder)

    def accept(self) -> None:
        self._early = self._objects["/"].attributes
        if self._written:
            self._committed, self._written, self._early = self._written, None, {}
            self._history.steps += 1
            self._history.add_objects(self._objects)
            for path, dataset in self._spool.datasets.items():
                self._history.variables[path] = type_name(dataset.dtype), len(dataset.shape)
        with suppress(OSError):
            self._spool.clear()

    def rollback(self) -> None:
        self._written = None
        self._spool.clear()
        self._committed.restore(self._folder)

    def finish(self) -> None:
        if not self._history.steps:
            self._write_step({"/": Staged("group", self._early)})
        self._original = None
        self._destination.publish()

    def release(self) -> None:
        self._spool.close()
        if self._original and self._destination.appending:
            self._original.restore(self._folder)

    def _write_step(self, objects: Mapping[str, Staged]) -> None:
        modes = self._bindings.Mode
        with _library_errors():
            library = self._bindings.ADIOS()
            io = library.DeclareIO("step")
            io.SetEngine(self.format)
            io.SetParameters({"Profile": "Off", "AsyncOpen": "Off"})
            io.SetParameter("StatsLevel", "1" if self._history.has_statistics else "0")
            if self.format == "bp4":
                # A full buffer is written out. `Flush` within a step would corrupt the index.
                # The buffer then shrinks to what it held, and loses the end of a larger block, so
                # it must be too large to fill up before it holds more than a block.
                io.SetParameter("MaxBufferSize", f"{(2 * _BLOCK_BYTES >> 10) + 256}Kb")
            engine = io.Open(
                str(self._folder), modes.Append if self._history.steps else modes.Write
            )
            try:
                engine.BeginStep()
                for path in self._spool.datasets:
                    self._put(io, engine, path)
                for name, value in self._attributes(objects):
                    io.DefineAttribute(name, value)
                engine.EndStep()
            except BaseException:
                with suppress(Exception):
                    engine.Close()
                raise
            engine.Close()

    def _put(self, io: Any, engine: Any, path: str) -> None:
        dataset = self._spool.datasets[path]
        shape, nothing = dataset.shape, np.empty(0, dataset.dtype)
        variable = io.DefineVariable(path, nothing, shape, [0] * len(shape), shape)
        if 0 in shape:
            engine.Put(variable, nothing, self._bindings.Mode.Sync)
        for offset, block in self._spool.read(path, _BLOCK_BYTES // dataset.dtype.itemsize):
            if shape:
                variable.SetSelection((offset, block.shape))
            engine.Put(variable, block, self._bindings.Mode.Sync)
            self._buffered += block.nbytes
            if self._buffered >= _BLOCK_BYTES and self.format == "bp5":
                engine.PerformDataWrite()
                self._buffered = 0

    def _attributes(self, objects: Mapping[str, Staged]) -> Iterator[tuple[str, object]]:
        if not self._history.steps:
            yield "__openPMD_internal/openPMD2_adios2_schema", np.array(0, "u8")
            yield "__openPMD_internal/useSteps", np.array(1, "u1")
            yield "__openPMD_internal/useModifiableAttributes", np.array(self._recurring, "u1")
        for path, staged in objects.items():
            if staged.kind == "group" and self._history.has_table:
                yield GROUP_TABLE + path, np.array(self._history.steps, "u8")
            for key, value in staged.attributes.items():
                name = f"{path.rstrip('/')}/{key}"
                if value.array is None:
                    yield name, list(value.items) if value.shape else value.items[0]
                elif value.kind == "bool":
                    yield name, value.array.astype("u1")
                    yield BOOLEAN + name, np.array(1, "u1")
                else:
                    yield name, value.array.copy()


def _require_bound(dtype: np.dtype[Any]) -> None:
    if dtype.char in "gG":
        raise Refusal("the Python bindings of ADIOS2 cannot write long doubles")


@contextmanager
def _library_errors() -> Iterator[None]:
    try:
        yield
    except (RuntimeError, ValueError, OverflowError) as error:
        words = re.sub(r"\x1b\[[0-9;]*m", "", str(error)).rpartition("> : ")[2].split()
        raise OSError(f"ADIOS2 says: {' '.join(words)}") from error
