"""Decoding the attributes that one ADIOS2 step writes."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np

from openpmd_runtime.formats.adios.engine import LIBRARY_ERRORS, TYPES
from openpmd_runtime.formats.attributes import encode, numbers, other, texts
from openpmd_runtime.formats.protocol import Array, Attribute

_LONG_DOUBLE = "long double"
_PRINTED_PRECISION = 1e-5
_VALUE_WITHIN = 64
"""How many bytes after its name an attribute's value starts, at most."""


class AttributeDecoder:
    """Gives equal attributes of one file as one object."""

    def __init__(self, rank_known: bool) -> None:
        self._rank_known = rank_known
        self._seen: dict[Hashable, Attribute] = {}

    def step(self, io: Any, metadata: Callable[[], bytes]) -> dict[str, Attribute]:
        """The attributes that the current step lists, by their full names."""
        listed = io.AvailableAttributes()
        rounded = {name: it["Value"] for name, it in listed.items() if it["Type"] == _LONG_DOUBLE}
        exact = _long_doubles(rounded, metadata()) if rounded else {}
        return {
            name: self._decode(io.InquireAttribute(name), about["Type"], exact.get(name))
            for name, about in listed.items()
        }

    def _decode(self, stored: Any, type_name: str, array: Array | None) -> Attribute:
        if type_name != "string" and type_name not in TYPES:
            return other(f"a value of the ADIOS2 type {type_name}")
        try:
            single = stored.SingleValue()
            if type_name == "string":
                content: Any = tuple(stored.DataString())
            else:
                array = np.array(stored.Data(), TYPES[type_name]) if array is None else array
                content = array.tobytes()
        except LIBRARY_ERRORS:
            return other(f"a {type_name} that ADIOS2's Python bindings cannot give")
        key = type_name, single, content
        if key not in self._seen:
            shape = () if single else (len(content) if array is None else array.size,)
            self._seen[key] = (
                texts(content, shape, rank_known=self._rank_known)
                if array is None
                else numbers(array.reshape(shape), rank_known=self._rank_known)
            )
        return self._seen[key]


def as_boolean(attribute: Attribute) -> Attribute:
    """ADIOS2 has no booleans, so openPMD-api stores bytes and marks them."""
    if attribute.array is None or attribute.array.dtype != np.uint8:
        return attribute
    return numbers(attribute.array.astype(bool), rank_known=attribute.rank_known)


def _long_doubles(printed: Mapping[str, str], metadata: bytes) -> dict[str, Array]:
    """The exact values of long doubles, which the bindings give only as text of six digits.

    Both engines store a value shortly after its name. Bytes there count only if they round to that
    text, and no other bytes do.
    """
    lengths: dict[bytes, set[int]] = defaultdict(set)
    for name in map(encode, printed):
        lengths[name.rpartition(b"/")[2]].add(len(name))
    ends: dict[bytes, list[int]] = defaultdict(list)
    for leaf, sizes in lengths.items():
        for match in re.finditer(re.escape(leaf) + b"(?=\0)", metadata):
            for size in sizes:
                ends[metadata[match.end() - size : match.end()]].append(match.end())
    exact = {}
    for key, text in printed.items():
        near = np.array(text.strip("{ }").split(", "), np.longdouble)
        found = [near] if not near.any() else _matches(metadata, ends[encode(key)], near)
        if found and all(np.array_equal(found[0], one, equal_nan=True) for one in found[1:]):
            exact[key] = found[0]
    return exact


def _matches(metadata: bytes, ends: list[int], near: Array) -> list[Array]:
    found: list[Array] = []
    for end in ends:
        starts = min(_VALUE_WITHIN, len(metadata) - near.nbytes - end + 1)
        if starts > 0:
            tried = np.ndarray((starts, near.size), near.dtype, metadata, end, (1, near.itemsize))
            with np.errstate(all="ignore"):
                close = np.abs(tried - near) <= _PRINTED_PRECISION * np.abs(near)
                close = np.where(np.isfinite(near), close, tried == near)
            found.extend(tried[close.all(axis=1)])
    return found
