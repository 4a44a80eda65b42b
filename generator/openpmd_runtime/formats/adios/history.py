"""What earlier steps of an ADIOS2 file hold, which limits what a new step may hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from openpmd_runtime.formats.adios.index import Index
from openpmd_runtime.formats.adios.timeline import NEVER, NO_ATTRIBUTES, Timeline
from openpmd_runtime.formats.attributes import Attributes, join
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing.backend import Staged, parent_of

_NAMES = {
    "bool": "bool",
    "int8": "char",
    "float32": "float",
    "float64": "double",
    "complex64": "float complex",
    "complex128": "double complex",
}


@lru_cache
def type_name(dtype: np.dtype[Any]) -> str:
    """The name that ADIOS2 gives to what its Python bindings make of `dtype`."""
    return "long double" if dtype.char == "g" else _NAMES.get(dtype.name, f"{dtype.name}_t")


def attribute_type(value: Attribute) -> str:
    return "string" if value.array is None else type_name(value.array.dtype)


@dataclass(slots=True)
class History:
    steps: int = 0
    has_table: bool = True
    """Whether the file lists its groups. Starting a list later would hide the earlier groups."""
    has_statistics: bool = False
    """Whether BP5 keeps each block's range. Readers crash if only some steps of a variable do."""
    groups: set[str] = field(default_factory=set)
    variables: dict[str, tuple[str, int]] = field(default_factory=dict)
    """The type and the rank of each dataset."""
    attributes: dict[str, Attributes] = field(default_factory=dict)

    def check_step(self, objects: Mapping[str, Staged], recurring: bool) -> None:
        """Refuse a step that readers would see otherwise than it is meant."""
        for path, staged in objects.items() if recurring else ():
            left = self.attributes.get(path, NO_ATTRIBUTES).keys() - staged.attributes.keys()
            if left and path != "/":
                raise Refusal(
                    f"lacks the attribute {min(left)!r} of an earlier step, which ADIOS2 cannot "
                    "take back; set it in this step too",
                    path,
                )
        if self.has_table:
            return
        parents = {parent_of(path) for path in objects}
        for path, staged in objects.items():
            is_empty = staged.kind == "group" and not staged.attributes and path not in parents
            if is_empty and path not in self.groups:
                raise Refusal("a file without a table of groups cannot hold an empty group", path)
        if recurring and (absent := self.attributes.keys() - objects.keys()):
            raise Refusal("a file without a table of groups needs it in every step", min(absent))

    def add_objects(self, objects: Mapping[str, Staged]) -> None:
        for path, staged in objects.items():
            if staged.kind == "group":
                self.groups.add(path)
            if staged.attributes:
                old = self.attributes.get(path)
                self.attributes[path] = {**old, **staged.attributes} if old else staged.attributes


def history_for_appending(index: Index, recurring: bool) -> History:
    """Refuses a folder in which other readers would misread what is added."""
    timeline = Timeline(index)
    if timeline.is_column_major:
        raise Refusal(
            "has its arrays in column-major order, as Fortran and Julia write them, so those that "
            "are appended would be read transposed; convert it to a new folder, and append to that"
        )
    if index.is_flattened and recurring:
        raise Refusal(
            "was written with FlattenSteps, so ADIOS2 would mix a new step with the earlier ones; "
            "convert it to a new folder, and append to that"
        )
    history = History(timeline.step_count, timeline.table_since != NEVER, timeline.has_statistics)
    waiting = [("/", timeline.root)]
    while waiting:
        path, target = waiting.pop()
        waiting += [(join(path, name), child) for name, child in target.children.items()]
        if target.held:
            variable = target.held[-1].variable
            history.variables[path] = variable.type_name, len(variable.shape or ())
        else:
            history.groups.add(path)
        if target.versions:
            history.attributes[path] = target.versions[-1].attributes
    return history
