"""The ADIOS2 back end, for BP4 and BP5 folders. It keeps no file open between reads."""

from collections.abc import Sequence

from openpmd_runtime.formats.adios.blocks import forget_unpacked
from openpmd_runtime.formats.adios.index import BpFormat, Index
from openpmd_runtime.formats.adios.nodes import BpNode, Folder, View
from openpmd_runtime.formats.protocol import Node
from openpmd_runtime.lazy import cached_property


class AdiosStore:
    """A BP folder, with the steps that it held when it was opened."""

    def __init__(self, file: str, format: BpFormat) -> None:
        self.file = file
        self.format = format
        self._folder = Folder(Index(file, format))
        self._all = range(self._folder.timeline.step_count)

    def root(self) -> Node:
        return self._root_of(self._all)

    def steps(self) -> Sequence[Node]:
        self._folder.check_open()
        return self._steps

    def _root_of(self, steps: Sequence[int]) -> Node:
        self._folder.check_open()
        return BpNode(self._folder, "/", self._folder.timeline.root, View(steps, steps[-1]))

    def close(self) -> None:
        self._folder.is_closed = True
        forget_unpacked(self._folder.index)

    @cached_property
    def _steps(self) -> Sequence[Node]:
        return tuple(self._root_of(self._all[step : step + 1]) for step in self._all)
