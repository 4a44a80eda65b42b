"""The part of a sink that is the same for all formats: names, boxes and the order of events."""

import operator
import os
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.boxes import Holes, slabs
from openpmd_runtime.formats.exact import complete, encode_text, exact_array, exact_cast
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.writing.backend import (
    Backend,
    ObjectKind,
    Refusal,
    Shape,
    Staged,
    located,
)
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import Format, Layout
from openpmd_runtime.formats.writing.signals import signals_deferred

_SLAB_BYTES = 16 << 20
_MAX_DEPTH = 200


@dataclass(frozen=True, slots=True)
class _Dataset:
    shape: Shape
    declared: np.dtype[Any]
    stored: np.dtype[Any]
    chunks: Shape | None
    holes: Holes


class TransactionalSink:
    """The `Sink` on top of any `Backend`."""

    def __init__(self, file: str, backend: Backend, destination: Destination) -> None:
        self.file = file
        self.format: Format = backend.format
        self._backend = backend
        self._has_commit = False
        self._release = weakref.finalize(self, _release, backend, destination, os.getpid())
        self._begin()

    def _begin(self) -> None:
        self._objects = {"/": Staged("group")}
        self._datasets: dict[str, _Dataset] = {}
        self._spoiled = False

    def exists(self, path: str) -> bool:
        with self._operation(path):
            return self._lineage(path)[path] is not None

    def group(self, path: str) -> None:
        with self._operation(path):
            lineage = self._new_lineage(path)
            if lineage[path] not in (None, "group"):
                raise Refusal(f"cannot be a group, because it is a {lineage[path]} already")
            self._stage(lineage, path, "group")

    def dataset(
        self, path: str, shape: Sequence[int], dtype: DTypeLike, layout: Layout | None = None
    ) -> np.dtype[Any]:
        with self._operation(path):
            lineage = self._new_lineage(path)
            if lineage[path] is not None:
                raise Refusal(f"exists already, as a {lineage[path]}")
            extent, declared = _naturals(shape, "shape"), _element_type(dtype)
            stored, chunks = self._backend.declare(path, extent, declared, layout or Layout())
            self._datasets[path] = _Dataset(extent, declared, stored, chunks, Holes(extent))
            self._stage(lineage, path, "dataset")
            return stored

    def attribute(self, path: str, name: str, value: Attribute) -> Attribute:
        with self._operation(path, f"attribute {name!r}: "):
            _check_name(name)
            lineage = {} if path in self._objects else self._lineage(path)
            kind = lineage[path] if lineage else self._objects[path].kind
            if kind not in ("group", "dataset"):
                raise Refusal("there is no group or dataset to hold it")
            stored = self._backend.storable(path, name, complete(value))
            self._stage(lineage, path, kind)
            self._objects[path].attributes[name] = stored
            return stored

    def write(self, path: str, data: ArrayLike, offset: Sequence[int] | None = None) -> None:
        with self._operation(path):
            if (dataset := self._datasets.get(path)) is None:
                raise Refusal("is not a dataset of the open transaction")
            array = exact_array(data)
            origin = _origin(array.shape, offset, dataset.shape)
            limit = _SLAB_BYTES // max(array.itemsize, dataset.stored.itemsize, 1)
            is_cast = not array.dtype == dataset.declared == dataset.stored
            if self.format == "hdf5" and array.flags.c_contiguous and not is_cast:
                limit *= 8  # Nothing is copied, so the slabs only keep Ctrl-C prompt.
            for box in slabs(array.shape, limit, dataset.chunks):
                block = exact_cast(array[box] if box else array, dataset.declared)
                start = tuple(at + part.start for at, part in zip(origin, box, strict=True))
                self._backend.write(path, start, block.astype(dataset.stored, "C", copy=False))
                # Until the last slab is in, a refusal would leave part of the box written.
                self._spoiled = True
            dataset.holes.fill(origin, array.shape)
            self._spoiled = False

    def read(self, path: str, box: Box) -> Array:
        with self._operation(path):
            if (dataset := self._datasets.get(path)) is None:
                raise Refusal("is not a dataset of the open transaction")
            if hole := dataset.holes.first():
                raise Refusal(f"the elements {hole} were never written")
            return self._backend.read(path, box)

    def commit(self) -> None:
        try:
            with self._operation(""):
                for path, dataset in self._datasets.items():
                    if hole := dataset.holes.first():
                        raise Refusal(f"the elements {hole} were never written", path)
                self._backend.prepare(self._objects)
                with signals_deferred():
                    self._backend.accept()
                    self._has_commit = True
                    self._begin()
        except BaseException:
            self.rollback()
            raise

    def rollback(self) -> None:
        if self._release.alive:
            with signals_deferred(), located(self.file, ""):
                self._spoiled = True
                self._backend.rollback()
                self._begin()

    def close(self) -> None:
        with signals_deferred(), located(self.file, ""):
            try:
                if self._release.alive and self._has_commit:
                    self._backend.rollback()
                    self._backend.finish()
            finally:
                self._release()

    def abort(self) -> None:
        with signals_deferred(), located(self.file, ""):
            self._release()

    @contextmanager
    def _operation(self, path: str, subject: str = "") -> Iterator[None]:
        if not self._release.alive:
            raise StorageError(self.file, path, "the file is closed")
        if self._spoiled:
            raise StorageError(self.file, path, "an earlier write of this transaction failed")
        with located(self.file, path, subject):
            try:
                yield
            except Refusal:
                raise
            except BaseException:
                self._spoiled = True
                raise

    def _lineage(self, path: str) -> dict[str, ObjectKind | None]:
        """What is at the root, and at each step from there down to `path`."""
        if not path.startswith("/"):
            raise Refusal("a path must start with a slash")
        names = path[1:].split("/") if path != "/" else []
        if len(names) > _MAX_DEPTH:
            raise Refusal(f"is more than {_MAX_DEPTH} groups deep")
        kind: ObjectKind | None = "group"
        lineage, here = {"/": kind}, ""
        for name in names:
            _check_name(name)
            here += f"/{name}"
            if here in self._objects:
                kind = self._objects[here].kind
            else:
                kind = self._backend.kind(here) if kind == "group" else None
            lineage[here] = kind
        return lineage

    def _new_lineage(self, path: str) -> dict[str, ObjectKind | None]:
        lineage = self._lineage(path)
        for here, kind in lineage.items():
            if kind is None:
                self._backend.check_path(here)
            elif kind != "group" and here != path:
                raise Refusal(f"cannot be made, because {here} is a {kind}")
        return lineage

    def _stage(self, lineage: dict[str, ObjectKind | None], path: str, kind: ObjectKind) -> None:
        for here in lineage:
            self._objects.setdefault(here, Staged(kind if here == path else "group"))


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
    encode_text(name)


def _naturals(values: Sequence[int], what: str) -> Shape:
    try:
        numbers = tuple(map(operator.index, values))
    except TypeError:
        raise Refusal(f"the {what} {values!r} is not a sequence of integers") from None
    if not all(0 <= number < 2**63 for number in numbers):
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
