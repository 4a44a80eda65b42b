"""Writing ADIOS2's BP4 and BP5, with openPMD-api's bookkeeping.

ADIOS2 cannot take back what it was given. So a transaction is held back, and each commit opens
the folder, appends one step and closes it. Between commits the folder is whole, and a step that
fails is cut off again. Opening anew also lets attributes change in BP4, and keeps BP5 from listing
the variables of all earlier steps in each new one.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from openpmd_runtime.errors import StorageError, import_extra
from openpmd_runtime.formats.adios.folder import Snapshot, clone, header_of
from openpmd_runtime.formats.adios.history import (
    History,
    attribute_type,
    history_for_appending,
    type_name,
)
from openpmd_runtime.formats.adios.index import WRITER_ACTIVE_AT, BpFormat, Index
from openpmd_runtime.formats.adios.library import library_errors
from openpmd_runtime.formats.adios.pending import Pending
from openpmd_runtime.formats.adios.timeline import BOOLEAN, GROUP_TABLE, INTERNAL, SCHEMA
from openpmd_runtime.formats.exact import exact_cast, from_numbers, portable, portable_dtype
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing.backend import (
    ObjectKind,
    Shape,
    Staged,
    require_plain,
    require_unicode,
)
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import Layout

_BLOCK_BYTES = 16 << 20
# BP4 counts the bytes of a name or a text in 16 bits.
_TEXT_BYTES = 65_000
_TRUE = np.array(1, "u1")
_ACTIVE = (
    "is still being written by another program; append when that has ended. If it was killed, "
    "convert the folder to a new one, which keeps every finished step, and append to that"
)


class AdiosBackend:
    def __init__(self, destination: Destination, format: BpFormat, steps: bool) -> None:
        self._bindings = import_extra("adios2.bindings", "adios2", "Writing ADIOS2")
        self.format: BpFormat = format
        self._destination = destination
        self._folder = destination.temporary
        self._recurring = steps
        self._history = History()
        self._source: Index | None = None
        self._committed = Snapshot({}, b"")
        require_unicode(str(self._folder), "ADIOS2")
        if destination.appending:
            self._start_from(destination, format)
        else:
            self._folder.mkdir()
        self._original: Snapshot | None = self._committed
        self._written: Snapshot | None = None
        self._is_touched = False
        self._objects: Mapping[str, Staged] = {}
        self._early: dict[str, Attribute] = {}
        self._pending = Pending(destination.target.parent, _BLOCK_BYTES)

    def _start_from(self, destination: Destination, format: BpFormat) -> None:
        if header_of(destination.target)[WRITER_ACTIVE_AT[format]] == 1:
            raise Refusal(_ACTIVE)
        try:
            self._source = Index(str(destination.target), format)
            self._history = history_for_appending(self._source, self._recurring)
        except StorageError as error:
            raise Refusal(f"cannot be appended to: {error.cause}") from None
        clone(destination.target, self._folder)
        self._committed = Snapshot.of(self._folder)

    def _has_rival(self) -> bool:
        """Whether another program has opened the folder for writing since. It shares the data."""
        return self._source is not None and self._source.is_touched()

    def kind(self, path: str) -> ObjectKind | None:
        if self._recurring:
            return None
        if path in self._history.variables:
            return "dataset"
        return "group" if path in self._history.groups else None

    def check_path(self, path: str) -> None:
        self._check_text(path)

    def _check_text(self, text: str) -> None:
        if not text.isascii():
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
        if (old := self._history.attributes.get(path, {}).get(name)) is None:
            return value
        earlier, kind = attribute_type(old), attribute_type(value)
        if value.array is not None and (earlier, kind) == ("float", "double"):
            with suppress(Refusal):
                return from_numbers(exact_cast(value.array, np.dtype("f4")))
        if earlier != kind:
            raise Refusal(f"was {earlier} in an earlier step, so ADIOS2 cannot make it {kind}")
        return value

    def declare(
        self,
        path: str,
        shape: Shape,
        dtype: np.dtype[Any],
        layout: Layout,
        regions: Sequence[Box] | None = None,
    ) -> tuple[np.dtype[Any], None]:
        require_plain(layout, "ADIOS2")
        stored = _stored_type(dtype)
        if self.format == "bp4" and shape and not any(shape):
            raise Refusal(f"BP4 cannot tell the shape {shape} from no shape; BP5 can")
        now = _kind_of(stored, len(shape))
        if (earlier := self._history.variables.get(path, now)) != now:
            raise Refusal(
                f"was {earlier[0]} with {earlier[1]} axes in an earlier step, "
                f"so ADIOS2 cannot make it {now[0]} with {now[1]}"
            )
        self._pending.declare(path, shape, stored, is_partial=regions is not None and bool(shape))
        return stored, None

    def write(self, path: str, offset: Shape, block: Array) -> None:
        self._pending.write(path, offset, block)

    def read(self, path: str, box: Box) -> Array:
        return self._pending.stretch(path, box)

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
            self._is_touched = False
            self._history.steps += 1
            self._history.add_objects(self._objects)
            for path, dataset in self._pending.datasets.items():
                self._history.variables[path] = _kind_of(dataset.dtype, len(dataset.shape))
        with suppress(OSError):
            self._pending.clear()

    def rollback(self) -> None:
        self._written = None
        self._pending.clear()
        if self._is_touched:
            self._committed.restore(self._folder, spare_data=self._has_rival())
            self._is_touched = False

    def finish(self) -> None:
        if not self._history.steps:
            self._write_step({"/": Staged("group", self._early)})
        self._original = None
        self._destination.publish()

    def release(self) -> None:
        self._pending.clear()
        if self._original and self._destination.appending:
            self._original.restore(self._folder, spare_data=self._has_rival())

    def _write_step(self, objects: Mapping[str, Staged]) -> None:
        if self._has_rival():
            raise Refusal("was opened for writing by another program meanwhile")
        modes = self._bindings.Mode
        self._is_touched = True
        with library_errors():
            library = self._bindings.ADIOS()
            io = library.DeclareIO("step")
            io.SetEngine(self.format)
            io.SetParameters(self._parameters())
            mode = modes.Append if self._history.steps else modes.Write
            engine = io.Open(str(self._folder), mode)
            try:
                engine.BeginStep()
                self._put_datasets(io, engine)
                self._define_attributes(io, objects)
                engine.EndStep()
            except BaseException:
                with suppress(Exception):
                    engine.Close()
                raise
            engine.Close()

    def _parameters(self) -> dict[str, str]:
        found = {"Profile": "Off", "AsyncOpen": "Off"}
        found["StatsLevel"] = "1" if self._history.has_statistics else "0"
        if self.format == "bp4":
            # A full buffer is written out. `Flush` within a step would corrupt the index.
            # The buffer then shrinks to what it held, and loses the end of a larger block, so
            # it must be too large to fill up before it holds more than a block.
            found["MaxBufferSize"] = f"{(2 * _BLOCK_BYTES >> 10) + 256}Kb"
        elif self._pending.is_in_memory:
            found["BufferChunkSize"] = "1Mb"  # To get and free the usual 128 MB takes long.
        return found

    def _put_datasets(self, io: Any, engine: Any) -> None:
        at_once, buffered = self._bindings.Mode.Sync, 0
        for path, (shape, dtype, values, parts) in self._pending.datasets.items():
            origin = (0,) * len(shape)
            if values is not None and values.size:
                engine.Put(io.DefineVariable(path, values, shape, origin, shape), values, at_once)
                buffered += values.nbytes
            else:
                nothing = np.empty(0, dtype)
                count = origin if parts == [] else shape
                variable = io.DefineVariable(path, nothing, shape, origin, count)
                if 0 in count:  # A variable is stored only if it has a block.
                    engine.Put(variable, nothing, at_once)
                for offset, block in self._pending.blocks(path):
                    if shape:
                        variable.SetSelection((offset, block.shape))
                    engine.Put(variable, block, at_once)
                    buffered += block.nbytes
                    if buffered >= _BLOCK_BYTES and self.format == "bp5":
                        engine.PerformDataWrite()
                        buffered = 0

    def _define_attributes(self, io: Any, objects: Mapping[str, Staged]) -> None:
        define, step = io.DefineAttribute, np.array(self._history.steps, "u8")
        if not self._history.steps:
            define(SCHEMA, np.array(0, "u8"))
            define(f"{INTERNAL}/useSteps", _TRUE)
            define(f"{INTERNAL}/useModifiableAttributes", np.array(self._recurring, "u1"))
        for path, staged in objects.items():
            if staged.kind == "group" and self._history.has_table:
                define(GROUP_TABLE + path, step)
            prefix = f"{path.rstrip('/')}/"
            for name, value in staged.attributes.items():
                define(
                    prefix + name, (_small_argument if len(value.items) < 64 else _argument)(value)
                )
                if value.kind == "bool":
                    define(BOOLEAN + prefix + name, _TRUE)


def _argument(value: Attribute) -> object:
    """An attribute as the bindings take it. They refuse arrays that are read-only."""
    if value.array is None:
        return list(value.items) if value.shape else value.items[0]
    return value.array.astype("u1") if value.kind == "bool" else value.array.copy()


_small_argument = lru_cache(maxsize=512)(_argument)


def _stored_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    stored = np.dtype("u1") if dtype.kind == "b" else portable_dtype(dtype, "ADIOS2")
    _require_bound(stored)
    return stored


@lru_cache
def _kind_of(dtype: np.dtype[Any], rank: int) -> tuple[str, int]:
    return type_name(dtype), rank


def _require_bound(dtype: np.dtype[Any]) -> None:
    if dtype.char in "gG":
        raise Refusal("the Python bindings of ADIOS2 cannot write long doubles")
