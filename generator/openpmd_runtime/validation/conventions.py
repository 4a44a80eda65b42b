"""Checks that schemas name with `function`, of how a format stores what it has no type for."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.words import listed

_PARTS = ({"r", "i"}, {"re", "im"}, {"real", "imag"}, {"real", "imaginary"}, {"re", "imag"})
_BOOLEAN = {"FALSE": 0, "TRUE": 1}


def type_follows_convention(component: Place) -> Iterator[tuple[str, str]]:
    """A compound or an enum is judged only if its names show it to be complex or boolean."""
    if component.is_constant:
        return
    try:
        dtype = component.node.dtype
    except StorageError:  # The walk reports this.
        return
    if dtype.names is not None and (fault := _complex_fault(dtype)):
        yield component.path, fault
    labels = dtype.metadata.get("enum", {}) if dtype.metadata else {}
    is_boolean = {str(label).upper() for label in labels} == _BOOLEAN.keys()
    if is_boolean and (labels != _BOOLEAN or dtype != np.int8):
        found = listed(f"{label} = {value}" for label, value in labels.items())
        text = f"The booleans are an enum of {found} over {dtype.name}"
        yield component.path, f"{text}; required: FALSE = 0 and TRUE = 1 over int8"


@lru_cache(maxsize=64)
def _complex_fault(dtype: np.dtype[Any]) -> str | None:
    names = dtype.names or ()
    if len(names) != 2 or {name.lower() for name in names} not in _PARTS:
        return None
    first, second = dtype[0], dtype[1]
    if first.kind != "f" or second.kind != "f":
        return None
    is_packed = first == second and dtype.itemsize == 2 * first.itemsize
    if names == ("r", "i") and is_packed and dtype == np.dtype([("r", first), ("i", first)]):
        return None
    found = listed(f"{name} ({dtype[name].name})" for name in names)
    return (
        f"The complex numbers are a compound of {found}, in {dtype.itemsize} bytes; "
        "required: r and then i, of one float type and with no padding"
    )
