"""The groups and datasets of a BP folder, as some of its steps hold them together."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.adios.blocks import BlockArray, Layer, corners_of, overlap
from openpmd_runtime.formats.adios.contents import DAMAGE, TYPES, Block, Shape, Variable
from openpmd_runtime.formats.adios.index import METADATA, Index
from openpmd_runtime.formats.adios.timeline import (
    NEVER,
    Held,
    Object,
    Timeline,
    attribute_set,
    is_equal,
    step_of,
)
from openpmd_runtime.formats.attributes import (
    MAX_DEPTH,
    NO_MEMORY,
    TOO_DEEP,
    Attributes,
    join,
)
from openpmd_runtime.formats.protocol import Array, Box, Node
from openpmd_runtime.formats.steps import Instance, Layered

_MANY_CHILDREN = 64


class Folder:
    """What all the nodes of one open folder share."""

    def __init__(self, index: Index) -> None:
        self.index = index
        self.timeline = Timeline(index)
        self.is_closed = False
        self._by_step: dict[Object, dict[int | None, list[str]]] = {}

    def candidates(self, group: Object, step: int) -> set[str]:
        """The children that may be in one step, without a look at those of all other steps."""
        if (by_step := self._by_step.get(group)) is None:
            by_step = {None: []}
            for name, child in group.children.items():
                end = min(child.data_since, self.timeline.table_since)
                stays = bool(child.steps) and child.steps[0] < end
                for key in [None] if stays else child.steps:
                    by_step.setdefault(key, []).append(name)
            self._by_step[group] = by_step
        return {*by_step[None], *by_step.get(step, ())}

    def check_open(self) -> None:
        if self.is_closed:
            raise StorageError(self.index.file, "", "the file has been closed")


class View(NamedTuple):
    """The steps that are laid over each other."""

    steps: Sequence[int]
    """In ascending order."""
    until: int
    """Attributes are as this step has them."""
    since: int = 0
    """Attributes that were last written before this step are left out."""


class BpNode(Layered):
    __slots__ = ("_array", "_folder", "_held", "_object", "_view", "file", "is_group", "path")

    def __init__(self, folder: Folder, path: str, target: Object, view: View) -> None:
        self._folder = folder
        self._object = target
        self._view = view
        self._array: BlockArray | None = None
        self.file = folder.index.file
        self.path = path
        self._held = self._variables(target) if target.held else ()
        self.is_group = not self._held

    def attributes(self) -> Attributes:
        self._folder.check_open()
        _, until, since = self._view
        if not since:
            return self._object.attributes_in(until)
        versions = (v for v in self._object.versions if since <= v.step <= until)
        return attribute_set({k: value for v in versions for k, value in v.written.items()})

    def children(self) -> Sequence[str]:
        self._folder.check_open()
        found, steps = self._object.children, self._view.steps
        if not self.is_group:
            return ()
        is_selective = len(found) > _MANY_CHILDREN and len(steps) == 1
        names = self._folder.candidates(self._object, steps[0]) if is_selective else found
        return tuple(sorted([name for name in names if self._shows(found[name])]))

    def child(self, name: str) -> Node | None:
        self._folder.check_open()
        target = self._object.children.get(name)
        if target is None or not self.is_group or not self._shows(target):
            return None
        node = BpNode(self._folder, join(self.path, name), target, self._view)
        if node.path.count("/") > MAX_DEPTH:
            raise node._error(TOO_DEEP)
        if node.is_group:
            return node
        if target.children and any(map(self._shows, target.children.values())):
            raise node._error("this is both a dataset and a group")
        if node._variable().shape is None:
            raise node._error("this is a local array of ADIOS2, which has no global extent")
        return node

    @property
    def shape(self) -> Shape:
        return () if self.is_group else self._variable().shape or ()

    @property
    def dtype(self) -> np.dtype[Any]:
        if (name := self._variable().type_name) not in TYPES:
            raise self._error(f"the ADIOS2 type {name} is not a type of number")
        return TYPES[name]

    @property
    def chunks(self) -> Shape | None:
        return None if self.is_group else self._block_array().chunks()

    def written_regions(self) -> list[Box] | None:
        return None if self.is_group else self._block_array().regions()

    def read(self, box: Box) -> Array:
        dtype, array = self.dtype, self._block_array()
        try:
            return array.read(box, dtype)
        except (MemoryError, ValueError):
            # NumPy raises the latter for sizes beyond the address space.
            raise self._error(NO_MEMORY) from None

    @property
    def keeps_empty_groups(self) -> bool:
        return self._folder.timeline.table_since != NEVER

    def last_instance(self, marks: Collection[str], steps: Sequence[int] | None = None) -> Instance:
        view = self._view if steps is None else View(steps, steps[-1])
        steps = steps or _common(self._object.steps, view.steps)
        restarts = list(self._new_instances(steps, marks)) if len(steps) > 1 else []
        if restarts:
            first = bisect_left(steps, restarts[-1])
            # If another writer has taken over, what only the earlier one wrote is left out.
            beginnings = self._folder.timeline.beginnings
            since = max((s for s in beginnings if steps[first - 1] < s <= steps[first]), default=0)
            view = View(steps[first:], view.until, since)
        return Instance(BpNode(self._folder, self.path, self._object, view), restarts)

    def _new_instances(self, steps: Sequence[int], marks: Collection[str]) -> Iterator[int]:
        """The steps that write a region again, or that change one of the marks."""
        held: dict[int, list[tuple[Object, Variable]]] = {step: [] for step in steps}
        waiting = [self._object]
        while waiting:
            target = waiting.pop()
            waiting += target.children.values()
            for at in _within(target.held, steps):
                held[target.held[at].step].append((target, target.held[at].variable))
        covered: dict[Object, _Covered] = {}
        last_with_data = max((step for step in steps if held[step]), default=steps[-1])
        before = self._object.attributes_in(steps[0])
        for step in steps:
            now = self._object.attributes_in(step)
            is_new = any(n in before and not is_equal(before[n], now[n]) for n in marks)
            if step > last_with_data and step not in self._folder.timeline.beginnings:
                is_new = False  # The writer corrects a mark after all the arrays; they still count.
            added = [(target, _Covered(v, self._blocks(v))) for target, v in held[step]]
            if is_new or any(t in covered and covered[t].meets(new) for t, new in added):
                covered = {}
                yield step
            for target, new in added:
                covered[target] = covered[target].plus(new) if target in covered else new
            before = now

    def _shows(self, target: Object) -> bool:
        steps, until, since = self._view
        if not target.steps:
            return False
        if target.steps[0] == steps[0] or _common(target.steps, steps, limit=1):
            return True
        # Without a table of groups, a group of attributes alone stays from its first step on.
        end = min(target.data_since, self._folder.timeline.table_since)
        at = bisect_left(steps, target.steps[0])
        stays = at < len(steps) and steps[at] < end
        return stays and (not since or _is_written(target, since, until))

    def _variables(self, target: Object) -> Sequence[int]:
        """Which of the object's variables the steps hold. None, if it ends up as a group."""
        found = _within(target.held, self._view.steps)
        if found and target.steps[-1] > (last := target.held[found[-1]].step):
            return () if _common(target.steps, self._view.steps)[-1] > last else found
        return found

    def _variable(self) -> Variable:
        if self.is_group:
            raise self._error("a group holds no data")
        return self._object.held[self._held[-1]].variable

    def _block_array(self) -> BlockArray:
        """The last variable, with those before it that it does not write over."""
        self._folder.check_open()
        if self._array is None:
            layers: list[Layer] = []
            covered = None
            for at in reversed(self._held):
                _, name, variable = self._object.held[at]
                blocks = self._blocks(variable)
                if len(self._held) > 1:
                    own = _Covered(variable, blocks)
                    if covered and covered.meets(own):
                        break
                    covered = covered.plus(own) if covered else own
                layers.append(Layer(at, blocks))
            self._array = BlockArray(self._folder.index, self.path, name, self.shape, layers[::-1])
        return self._array

    def _blocks(self, variable: Variable) -> Sequence[Block]:
        try:
            return variable.blocks()
        except DAMAGE:
            raise self._error(f"{METADATA} is damaged in a list of blocks") from None

    def _error(self, cause: str) -> StorageError:
        return StorageError(self.file, self.path, cause)


class _Covered:
    """The part of an array that some steps have written."""

    def __init__(self, variable: Variable, blocks: Sequence[Block]) -> None:
        self._kind = variable.type_name, len(variable.shape or ())
        self._corners = corners_of(blocks) if blocks else None

    def meets(self, other: "_Covered") -> bool:
        """Whether they share an element. An array of another type or rank replaces all of them."""
        if self._kind != other._kind:
            return True
        if self._corners is None or other._corners is None:
            return False
        return overlap(self._corners, other._corners)

    def plus(self, other: "_Covered") -> "_Covered":
        found = [corners for corners in (self._corners, other._corners) if corners is not None]
        self._corners = np.concatenate(found) if found else None
        return self


def _common(own: Sequence[int], steps: Sequence[int], limit: int | None = None) -> Sequence[int]:
    """The steps that are in both of two ascending sequences, or the first few of them."""
    if isinstance(steps, range):
        start = bisect_left(own, steps.start)
        return own[start : min(bisect_left(own, steps.stop), start + (limit or len(own)))]
    few, many = sorted((own, steps), key=len)
    return [step for step in few if bisect_left(many, step) < bisect_right(many, step)]


def _within(held: Sequence[Held], steps: Sequence[int]) -> Sequence[int]:
    """The places in `held` of the variables of some steps."""
    if not held:
        return ()
    if isinstance(steps, range):
        if steps.start <= held[0].step and held[-1].step < steps.stop:
            return range(len(held))
        return range(*(bisect_left(held, s, key=step_of) for s in (steps.start, steps.stop)))
    places = ((bisect_left(held, step, key=step_of), step) for step in steps)
    return [at for at, step in places if at < len(held) and held[at].step == step]


def _is_written(target: Object, since: int, until: int) -> bool:
    """Whether these steps write an attribute of the object, or of one below it."""
    if any(since <= version.step <= until for version in target.versions):
        return True
    return any(_is_written(child, since, until) for child in target.children.values())
