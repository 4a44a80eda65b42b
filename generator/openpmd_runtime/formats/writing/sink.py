"""A file that is being written: the names, boxes and order of events that all formats share."""

import operator
import os
import weakref
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import memory_of
from openpmd_runtime.formats.boxes import Holes, slabs
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.exact import complete, encode_text, exact_array, exact_cast
from openpmd_runtime.formats.file_format import FileFormat
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.refusal import Refusal, located
from openpmd_runtime.formats.writing.backend import Backend, ObjectKind, Shape, Staged
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import Layout
from openpmd_runtime.formats.writing.signals import signals_deferred

_SLAB_BYTES = 16 << 20
_MAX_DEPTH = 200
_STORED_ATTRIBUTES = BoundedCache[Attribute](1 << 19)
_STORED_SETS = BoundedCache[dict[str, Attribute]](1 << 19)
_PLAIN = Layout()
_NO_ATTRIBUTES: dict[str, Attribute] = {}

Method = TypeVar("Method", bound=Callable[..., Any])
Way = list[tuple[str, ObjectKind | None]]
"""Paths from the top down, each with what the file has there."""


@dataclass(slots=True)
class _Dataset:
    shape: Shape
    declared: np.dtype[Any]
    stored: np.dtype[Any]
    chunks: Shape | None
    is_whole: bool
    holes: Holes | None = None
    """What is left to write, once a part of it has been written."""

    def require_whole(self, path: str) -> None:
        if not self.is_whole and (hole := (self.holes or Holes(self.shape)).first()):
            raise Refusal(f"the elements {hole} were never written", path)


def _operation(method: Method) -> Method:
    """Names the place in an error. Any failure but a refusal spoils the transaction."""

    @wraps(method)
    def guarded(sink: "Sink", path: str, *arguments: Any, **keywords: Any) -> Any:
        if sink._obstacle:
            raise StorageError(sink.file, path, sink._obstacle)
        try:
            return method(sink, path, *arguments, **keywords)
        except BaseException as error:
            if not isinstance(error, Refusal):
                sink._obstacle = _SPOILED
            with located(sink.file, path):
                raise

    return cast(Method, guarded)


_SPOILED, _CLOSED = "an earlier write of this transaction failed", "the file is closed"


class Sink:
    """A file that is being written, in transactions. For one thread at a time.

    `group`, `dataset`, `attributes` and `write` add to the open transaction, which `commit` or
    `rollback` ends. Readers see none of it before `close`. A sink that is neither closed nor
    aborted is aborted when it is collected, or when Python exits.

    Paths are absolute, such as `/a/b`. What the format cannot hold raises a `StorageError` that
    names it, and leaves the transaction as it was. After an input/output error or an interrupt,
    or once part of a refused box is written, the transaction can only be rolled back.
    """

    def __init__(
        self,
        file: str,
        format: FileFormat,
        backend: Backend,
        destination: Destination,
        *,
        steps: bool,
    ) -> None:
        self.file = file
        self.format = format
        self._backend = backend
        self._has_steps = steps
        self._has_commit = False
        # All new files of a format store an attribute alike. An old one may have ways of its own.
        self._kind_of_file = object() if destination.appending else format.name
        self._release = weakref.finalize(self, _release, backend, destination, os.getpid())
        self._begin()

    def _begin(self) -> None:
        self._objects = {"/": Staged("group", _NO_ATTRIBUTES)}
        self._new: set[str] = set()
        self._datasets: dict[str, _Dataset] = {}
        self._obstacle = ""

    @_operation
    def exists(self, path: str) -> bool:
        """Whether the file, with this transaction, has the object. With steps: this step."""
        return self._kind(path, self._way_to(path)) is not None

    @_operation
    def group(self, path: str) -> None:
        """Make a group, and those above it. It may exist already."""
        if path in self._new and self._objects[path].kind == "group":
            return
        way = self._free_way_to(path)
        if (kind := self._kind(path, way)) not in (None, "group"):
            raise Refusal(f"cannot be a group, because it is a {kind} already")
        self._stage(way, "group")

    @_operation
    def dataset(
        self,
        path: str,
        shape: Sequence[int],
        dtype: DTypeLike,
        layout: Layout | None = None,
        regions: Sequence[Box] | None = None,
    ) -> np.dtype[Any]:
        """Declare a new dataset, and the groups above it. Return the type as it is stored.

        That is `dtype`, but for byte order and these exact widenings: float16 is float32 outside
        HDF5, and bool is uint8 in ADIOS2. If `regions` is given, the caller writes just those
        boxes, and the rest reads as zero.
        """
        way = self._free_way_to(path)
        if (kind := self._kind(path, way)) is not None:
            raise Refusal(f"exists already, as a {kind}")
        extent, declared = _naturals(shape, "shape"), _element_type(dtype)
        stored, chunks = self._backend.declare(path, extent, declared, layout or _PLAIN, regions)
        self._datasets[path] = _Dataset(extent, declared, stored, chunks, regions is not None)
        self._stage(way, "dataset")
        return stored

    @_operation
    def attributes(self, path: str, values: Mapping[str, Attribute]) -> Mapping[str, Attribute]:
        """Set or replace attributes of an object that exists. Return them as they are stored.

        A number of unknown width gets 64 bits. Outside HDF5, float16 is stored as float32.
        In ADIOS2, int8 is stored as int16, and a committed attribute keeps its type: float64 is
        stored as an earlier float32 if that is exact, and any other change is refused. BP4 cannot
        tell a number from an array of one. Only HDF5 keeps a text's `variable_length`.
        """
        way = [] if path in self._objects else self._way_to(path)
        if way and way[-1][1] not in ("group", "dataset"):
            raise Refusal("there is no group or dataset to hold an attribute")
        if path in self._new and not self._has_steps:
            stored = self._stored_once(path, values)
        else:  # What the file had at this path can limit what it takes now.
            stored = {name: self._storable(path, name, value) for name, value in values.items()}
        if way:
            self._stage(way, way[-1][1] or "group")
        kind, earlier = self._objects[path]
        self._objects[path] = Staged(kind, earlier | stored if earlier else stored)
        return stored

    def attribute(self, path: str, name: str, value: Attribute) -> Attribute:
        """The same as `attributes`, for a single one."""
        return self.attributes(path, {name: value})[name]

    @_operation
    def write(self, path: str, data: ArrayLike, offset: Sequence[int] | None = None) -> None:
        """Write a dataset of this transaction: all of it, or the box that starts at `offset`.

        Boxes come in any order; where they overlap, the last one wins. Data of another type is
        converted if no value changes. The caller may reuse `data` as soon as this returns.
        """
        dataset = self._dataset_at(path)
        array = data if type(data) is np.ndarray else exact_array(data)
        origin = _origin(array.shape, offset, dataset.shape)
        is_ready = array.dtype == dataset.declared == dataset.stored and array.flags.c_contiguous
        if is_ready and 0 < array.nbytes <= _SLAB_BYTES:
            self._backend.write(path, origin, array)
        else:
            self._write_slabs(path, dataset, origin, array, is_ready)
        if array.shape == dataset.shape:
            dataset.is_whole = True
        elif not dataset.is_whole:
            dataset.holes = dataset.holes or Holes(dataset.shape)
            dataset.holes.fill(origin, array.shape)

    @_operation
    def read(self, path: str, box: Box) -> Array:
        """Read back one row-major stretch of a dataset of this transaction, which must be whole."""
        self._dataset_at(path).require_whole(path)
        return self._backend.read(path, box)

    def commit(self) -> None:
        """Keep the transaction. Every element of its datasets must have been written.

        If this fails, the transaction is rolled back; an interrupt leaves all of it or nothing.
        In ADIOS2 it ends a step, unless it adds nothing; root attributes that are committed before
        anything else in the file join the first step. With steps, later ones are refused unless the
        transaction has a group or a dataset too, and an object that recurs must set again every
        attribute that it has had.
        """
        try:
            self._commit("")
        except BaseException:
            self.rollback()
            raise

    def rollback(self) -> None:
        """Forget the transaction, and give back its disk space."""
        if self._release.alive:
            with signals_deferred(), located(self.file, ""):
                self._obstacle = _SPOILED
                self._backend.rollback()
                self._begin()

    def close(self) -> None:
        """Roll back, then publish what was committed. Without any commit, this is `abort`.

        It needs no more disk space than the commits took, but for an ADIOS2 file that has no step
        yet. If the name has been taken meanwhile, the error tells where the finished file is kept;
        HDF5 is appended to in place, so there the additions are dropped. Ctrl-C waits until this
        is done. Closing again does nothing.
        """
        self._end(publish=self._has_commit)

    def abort(self) -> None:
        """Drop everything, commits included, and leave what was there. After `close`, nothing."""
        self._end(publish=False)

    def _end(self, *, publish: bool) -> None:
        with signals_deferred(), located(self.file, ""):
            self._obstacle = _CLOSED
            try:
                if publish and self._release.alive:
                    self._backend.rollback()
                    self._backend.finish()
            finally:
                self._release()

    @_operation
    def _commit(self, _: str) -> None:
        for path, dataset in self._datasets.items():
            dataset.require_whole(path)
        self._backend.prepare(self._objects)
        with signals_deferred():
            self._backend.accept()
            self._has_commit = True
            self._begin()

    def _write_slabs(
        self, path: str, dataset: _Dataset, origin: Shape, array: Array, is_ready: bool
    ) -> None:
        limit = _SLAB_BYTES // max(array.itemsize, dataset.stored.itemsize, 1)
        if is_ready and self.format.has_layouts:
            limit *= 8  # The library copies nothing, so the slabs only keep Ctrl-C prompt.
        for box in slabs(array.shape, limit, dataset.chunks):
            block = exact_cast(array[box] if box else array, dataset.declared)
            start = tuple(at + part.start for at, part in zip(origin, box, strict=True))
            self._backend.write(path, start, block.astype(dataset.stored, "C", copy=False))
            # Until the last slab is in, a refusal would leave part of the box written.
            self._obstacle = _SPOILED
        self._obstacle = ""

    def _dataset_at(self, path: str) -> _Dataset:
        if (dataset := self._datasets.get(path)) is None:
            raise Refusal("is not a dataset of the open transaction")
        return dataset

    def _stored_once(self, path: str, values: Mapping[str, Attribute]) -> dict[str, Attribute]:
        """Most attributes recur in every iteration as the very same objects."""
        pairs = tuple(values.items())
        if (stored := _STORED_SETS.get((self._kind_of_file, pairs))) is None:
            stored, total = {}, 0
            for pair in pairs:
                total += (cost := memory_of(pair[1]))
                if (known := _STORED_ATTRIBUTES.get((self._kind_of_file, pair))) is None:
                    known = self._storable(path, *pair)
                    _STORED_ATTRIBUTES.put((self._kind_of_file, pair), known, cost)
                stored[pair[0]] = known
            _STORED_SETS.put((self._kind_of_file, pairs), stored, total)
        return stored

    def _storable(self, path: str, name: str, value: Attribute) -> Attribute:
        try:
            _check_name(name)
            return self._backend.storable(path, name, complete(value))
        except Refusal as refusal:
            raise Refusal(f"attribute {name!r}: {refusal}") from None

    def _kind(self, path: str, way: Way) -> ObjectKind | None:
        return way[-1][1] if way else self._objects[path].kind

    def _way_to(self, path: str) -> Way:
        """The part of a path that this transaction has not reached yet."""
        if path in self._objects:
            return []
        if not path.startswith("/"):
            raise Refusal("a path must start with a slash")
        if path.count("/") > _MAX_DEPTH:
            raise Refusal(f"is more than {_MAX_DEPTH} groups deep")
        above, _, name = path.rpartition("/")
        _check_name("" if above == "/" else name)
        way = self._way_to(above := above or "/")
        is_old_group = self._kind(above, way) == "group" and above not in self._new
        way.append((path, self._backend.kind(path) if is_old_group else None))
        return way

    def _free_way_to(self, path: str) -> Way:
        """The same, for an object that is to be made."""
        above, _, name = path.rpartition("/")
        is_usual = above in self._new and path not in self._objects and len(path) < _MAX_DEPTH
        if is_usual and self._objects[above].kind == "group":  # Then nothing can be there yet.
            _check_name(name)
            self._backend.check_path(path)
            return [(path, None)]
        if way := self._way_to(path):
            start = way[0][0].rpartition("/")[0] or "/"
            for here, kind in (start, self._objects[start].kind), *way:
                if kind is None:
                    self._backend.check_path(here)
                elif kind != "group" and here != path:
                    raise Refusal(f"cannot be made, because {here} is a {kind}")
        return way

    def _stage(self, way: Way, kind: ObjectKind) -> None:
        for here, found in way:
            self._objects[here] = Staged(kind if here == way[-1][0] else "group", _NO_ATTRIBUTES)
            if found is None:
                self._new.add(here)


def _release(backend: Backend, destination: Destination, owner: int) -> None:
    # A forked child inherits the sink, but the files are still its parent's.
    if os.getpid() == owner:
        try:
            backend.release()
        finally:
            destination.discard()


def _check_name(name: str) -> None:
    if name in ("", ".", "..") or "/" in name or "\0" in name:
        raise Refusal(f"{name!r} is no name: it is empty or dots, or has a slash or a NUL")
    if not name.isascii():
        encode_text(name)


def _naturals(values: Sequence[int], what: str) -> Shape:
    try:
        numbers = tuple(map(operator.index, values))
    except TypeError:
        raise Refusal(f"the {what} {values!r} is not a sequence of integers") from None
    if numbers and not 0 <= min(numbers) <= max(numbers) < 2**63:
        raise Refusal(f"the {what} {numbers} is negative or too large")
    return numbers


def _element_type(dtype: DTypeLike) -> np.dtype[Any]:
    try:
        found = np.dtype(dtype)
    except (TypeError, ValueError):
        raise Refusal(f"{dtype!r} is not a NumPy type") from None
    if found.shape or not found.itemsize:
        raise Refusal(f"the type {found} has axes of its own, or no size")
    return found


def _origin(shape: Shape, offset: Sequence[int] | None, extent: Shape) -> Shape:
    if offset is None:
        if shape != extent:
            raise Refusal(f"has the shape {extent}, but the data has the shape {shape}")
        return (0,) * len(extent)
    origin = _naturals(offset, "offset")
    if not len(origin) == len(shape) == len(extent) or any(
        start + size > end for start, size, end in zip(origin, shape, extent, strict=True)
    ):
        raise Refusal(f"data of the shape {shape} at {origin} does not fit the shape {extent}")
    return origin
