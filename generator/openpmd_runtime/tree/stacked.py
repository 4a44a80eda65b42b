"""Iterations that lie along the slowest index of every dataset, in a format without steps."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.protocol import Array, Attribute, Box, Node


class Entry(NamedTuple):
    """One of the stacked iterations."""

    form: Form
    at: int
    among: int


class Slice:
    """A group or a dataset as one of the stacked iterations has it."""

    def __init__(self, node: Node, entry: Entry, above: Node | None = None) -> None:
        self.file, self.path, self.is_group = node.file, node.path, node.is_group
        self._node = node
        self._entry = entry
        self._above = above

    def attributes(self) -> Mapping[str, Attribute]:
        """Where the standard asks for one number, a list may give one for each iteration."""
        stored, (form, at, count) = self._node.attributes(), self._entry
        if not self.is_group:
            return stored
        if self._above is None:
            names = [name for name, spec in form.attributes.items() if not spec.shape]
            names.append(form.role("snapshot").name)
        else:
            names = [form.role("constant_value").name]
        own = {
            name: _part(
                stored[name], slice(at, at + 1), is_scalar=name != form.role("snapshot").name
            )
            for name in names
            if name in stored and stored[name].shape == (count,)
        }
        name = form.role("constant_shape").name
        if self._above and name in stored and stored[name].items[:1] == (count,):
            extent = stored[name]
            if len(extent.items) == _rank(form, self._node, self._above) + 1:
                own[name] = _part(extent, slice(1, None), is_scalar=False)
        return {**stored, **own} if own else stored

    def children(self) -> Sequence[str]:
        return self._node.children()

    def child(self, name: str) -> Node | None:
        if (node := self._node.child(name)) is None:
            return None
        if not node.is_group and node.shape[:1] != (self._entry.among,):
            listed = f"{self._entry.form.role('snapshot').name} lists {self._entry.among}"
            cause = f"the shape is {node.shape}, but its first axis must count the iterations"
            raise StorageError(node.file, node.path, f"{cause}, of which {listed}")
        return Slice(node, self._entry, self._node)

    @property
    def shape(self) -> tuple[int, ...]:
        return self._node.shape[1:]

    @property
    def dtype(self) -> np.dtype[Any]:
        return self._node.dtype

    @property
    def chunks(self) -> tuple[int, ...] | None:
        return (self._node.chunks or ())[1:] or None

    def read(self, box: Box) -> Array:
        at = self._entry.at
        array = self._node.read((slice(at, at + 1, 1), *box))
        return array.reshape(array.shape[1:])

    def written_regions(self) -> list[Box] | None:
        if (regions := self._node.written_regions()) is None:
            return None
        return [box[1:] for box in regions if box[0].start <= self._entry.at < box[0].stop]


def is_stacked(group: Node, form: Form) -> bool:
    """Whether the datasets in the group of the iterations have an axis that counts them.

    A single iteration is usually stored without that axis, so there the ranks must show it.
    """
    numbers = group.attributes().get(form.role("snapshot").name)
    if numbers is None or numbers.kind not in ("int", "uint") or len(numbers.shape) != 1:
        return False
    if len(numbers.items) != 1:
        return len(numbers.items) > 1
    found = False
    try:
        for node, above in _datasets(group):
            if node.shape[:1] != (1,) or len(node.shape) != _rank(form, node, above) + 1:
                return False
            found = True
    except StorageError:
        return False
    return found


def _datasets(group: Node) -> Iterator[tuple[Node, Node]]:
    for node in filter(None, map(group.child, group.children())):
        yield from _datasets(node) if node.is_group else [(node, group)]


def _rank(form: Form, component: Node, above: Node) -> int:
    """The number of axes of a component within one iteration. Only meshes have labels."""
    found = {**above.attributes(), **component.attributes()}
    if (labels := found.get(form.role("axis_labels").name)) is None:
        return 1
    spec = form.role("geometry")
    geometry = found.get(spec.name)
    meaning = spec.meanings.get(str(geometry.items[0])) if geometry and geometry.items else None
    return len(labels.items) + (meaning == "azimuthal_modes")


def _part(value: Attribute, part: slice, is_scalar: bool) -> Attribute:
    items = value.items[part]
    shape = () if is_scalar else (len(items),)
    array = None if value.array is None else value.array.ravel()[part].reshape(shape)
    return replace(value, shape=shape, items=items, array=array)
