"""The ADIOS2 back end, for BP4 and BP5 folders."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cached_property, partial
from typing import cast

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.adios.attributes import AttributeDecoder
from openpmd_runtime.formats.adios.engine import Engine, library_errors
from openpmd_runtime.formats.adios.index import BpFormat, Index
from openpmd_runtime.formats.adios.steps import Steps, merged
from openpmd_runtime.formats.loaded_tree import Dataset, Entry, TreeNode
from openpmd_runtime.formats.pool import Handle, Pool
from openpmd_runtime.formats.protocol import Array, Box, Node

MAX_OPEN_FOLDERS = 8

_FOLDERS = Pool(MAX_OPEN_FOLDERS)
_LAYOUT = "__openPMD_internal/openPMD2_adios2_schema"
_ATTRIBUTES_AS_VARIABLES = (20210209,)


class AdiosStore:
    """A BP folder, with the steps that it held when it was opened."""

    def __init__(self, file: str, format: BpFormat) -> None:
        self.file = file
        self.format = format
        index = Index(file, format)
        self._roots = _scan(index)
        self._handle = Handle(file, partial(Engine, index), _FOLDERS)

    @cached_property
    def _whole(self) -> Entry:
        return cast(Entry, merged(self._roots))

    def root(self) -> Node:
        self.check_open()
        return TreeNode(self, "/", self._whole)

    def steps(self) -> Sequence[Node]:
        self.check_open()
        return tuple(TreeNode(self, "/", root) for root in self._roots)

    def close(self) -> None:
        self._handle.close()

    def check_open(self) -> None:
        self._handle.check_open()

    def read(self, path: str, dataset: Dataset, box: Box) -> Array:
        with self._engine(path) as engine:
            return engine.read(dataset.location, np.dtype(dataset.dtype), box)

    def chunks(self, path: str, dataset: Dataset) -> tuple[int, ...] | None:
        # The bindings describe a block of bytes with raw characters, and fail to decode them.
        if not dataset.shape or np.dtype(dataset.dtype).itemsize == 1:
            return None
        with self._engine(path) as engine:
            return engine.chunks(dataset.location)

    @contextmanager
    def _engine(self, path: str) -> Iterator[Engine]:
        with self._handle as engine:
            try:
                with library_errors(self.file, path):
                    yield engine
            except StorageError:
                # An engine keeps a request that failed, and would repeat it with the next one.
                self._handle.release()
                raise


def _scan(index: Index) -> list[Entry]:
    """Walk through the steps: only then does ADIOS2 give each one's own attributes."""
    steps, decoder = Steps(), AttributeDecoder(rank_known=index.format == "bp5")
    with closing(Engine(index, stepwise=True)) as engine, library_errors(index.file, ""):
        for step in index.steps:
            if not engine.begin_step():
                break
            attributes = decoder.step(engine.io, partial(index.metadata, step))
            if _LAYOUT in attributes and attributes[_LAYOUT].items == _ATTRIBUTES_AS_VARIABLES:
                cause = "openPMD-api's discontinued ADIOS2 schema 20210209 is not supported"
                raise StorageError(index.file, "", cause)
            steps.add(attributes, engine.io.AvailableVariables())
            engine.end_step()
    if not steps.roots:
        raise StorageError(index.file, "", "no step has been written yet")
    return steps.roots
