"""What earlier steps of an ADIOS2 file hold, which limits what a new step may hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing.backend import Refusal, Staged, parent_of

GROUP_TABLE = "__openPMD_groups"
BOOLEAN = "__is_boolean__"
_FLOATS = {
    "float32": "float",
    "float64": "double",
    "complex64": "float complex",
    "complex128": "double complex",
}


def type_name(dtype: np.dtype[Any]) -> str:
    """The name that ADIOS2 gives to what its Python bindings make of `dtype`."""
    special = {"bool": "bool", "int8": "char", **_FLOATS}
    return special.get(dtype.name, f"{dtype.name}_t")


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
    attributes: dict[str, dict[str, str]] = field(default_factory=dict)
    """For each object, the types of its attributes."""

    def check_step(self, objects: Mapping[str, Staged], recurring: bool) -> None:
        """Refuse a step that readers would see otherwise than it is meant."""
        parents = {parent_of(path) for path in objects}
        for path, staged in objects.items():
            left = self.attributes.get(path, {}).keys() - staged.attributes.keys()
            if recurring and left and path != "/":
                raise Refusal(
                    f"lacks the attribute {min(left)!r} of an earlier step, which ADIOS2 cannot "
                    "take back; set it in this step too",
                    path,
                )
            is_empty = staged.kind == "group" and not staged.attributes and path not in parents
            if is_empty and not self.has_table and path not in self.groups:
                raise Refusal("a file without a table of groups cannot hold an empty group", path)
        if recurring and not self.has_table and (absent := self.attributes.keys() - objects.keys()):
            raise Refusal("a file without a table of groups needs it in every step", min(absent))

    def add_objects(self, objects: Mapping[str, Staged]) -> None:
        for path, staged in objects.items():
            if staged.kind == "group":
                self.groups.add(path)
            for name, value in staged.attributes.items():
                self.attributes.setdefault(path, {})[name] = attribute_type(value)


def read_history(bindings: Any, folder: Path, engine_name: str) -> History:
    library = bindings.ADIOS()
    io = library.DeclareIO("history")
    io.SetEngine(engine_name)
    engine = io.Open(str(folder), bindings.Mode.ReadRandomAccess)
    try:
        attributes, variables = io.AvailableAttributes(), io.AvailableVariables()
        history = History(engine.Steps(), any(name.startswith(GROUP_TABLE) for name in attributes))
    finally:
        engine.Close()
    formats = folder / "mmd.0"
    history.has_statistics = formats.is_file() and b"MetaArrayMM" in formats.read_bytes()
    for name, about in variables.items():
        rank = about["Shape"].count(",") + 1 if about["Shape"] else 0
        history.variables[_absolute(name)] = about["Type"], rank
    for name, about in attributes.items():
        if name.startswith(GROUP_TABLE):
            history.groups.add(name.removeprefix(GROUP_TABLE))
        elif not name.startswith(("__openPMD_internal/", BOOLEAN)):
            path, key = parent_of(_absolute(name)), name.rpartition("/")[2]
            kind = "bool" if BOOLEAN + name in attributes else about["Type"]
            history.attributes.setdefault(path, {})[key] = kind
    for path in [*history.variables, *history.attributes]:
        while path != "/":
            if path not in history.variables:
                history.groups.add(path)
            path = parent_of(path)
    return history


def _absolute(name: str) -> str:
    return "/" + name.removeprefix("/")
