"""Descriptions of HDF5 objects, each decoded by h5py once and shared by all equal objects."""

import sys
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np
from h5py import h5d, h5g, h5l

from openpmd_runtime.formats.attributes import Attributes, decode, encode, frozen
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.hdf5.attributes import (
    H5PY_ERRORS,
    attribute_names,
    read_attribute,
    reason,
)
from openpmd_runtime.formats.hdf5.header_keys import (
    MAX_NAME_HEAP_BYTES,
    Header,
    ObjectKey,
    attribute_name,
)
from openpmd_runtime.formats.hdf5.open_file import OpenFile, Refusal
from openpmd_runtime.formats.protocol import Attribute

CACHE_BYTES = 8 << 20
"""About how much each of the caches holds, for all files together."""

Links = tuple[tuple[str, ...], dict[str, int]]
"""A group's sorted names, and where each is in the order of its addresses."""

_ENTRY_BYTES = 600
_DECODED_BYTES_PER_BYTE = 6


@dataclass(slots=True, eq=False)
class Description:
    """All that equal objects have in common. `attributes` is set once they are known to."""

    is_group: bool
    shape: tuple[int, ...] = ()
    dtype: np.dtype[Any] | str = "a group has no element type"
    """Or why there is none."""
    messages: tuple[bytes, ...] | None = None
    attributes: Attributes | None = None
    serial: int = field(default_factory=count().__next__)
    """Stands for it in a key, without keeping it in memory."""


_DESCRIPTIONS = BoundedCache[Description](CACHE_BYTES)
_ALIKE = BoundedCache[Description](CACHE_BYTES)
_ATTRIBUTE_SETS = BoundedCache[Attributes](CACHE_BYTES)
_ATTRIBUTES = BoundedCache[tuple[str, Attribute]](CACHE_BYTES)
_LINKS = BoundedCache[Links](CACHE_BYTES)


def describe(file: OpenFile, path: str, header: Header | None) -> Description:
    """The description of the object at a path, whose header this is."""
    if header is None:
        return _decode(file.object(path), None)
    key, _, has_checksums = header
    known = _DESCRIPTIONS.get(key)
    if known is not None and (not has_checksums or _loads(file, path)):
        return known
    # Objects that differ only in their attributes need not be opened again either.
    alike = _ALIKE.get(key[0])
    if alike is not None and (not has_checksums or _loads(file, path)):
        found = Description(alike.is_group, alike.shape, alike.dtype, key[1])
    else:
        found = _decode(file.object(path), key)
    if file.is_unchanged():
        cost = _ENTRY_BYTES + sum(map(sys.getsizeof, key[0])) + _size(key[1])
        _DESCRIPTIONS.put(key, found, cost)
        if alike is None:
            _ALIKE.put(key[0], found, cost)
    return found


def attributes_of(file: OpenFile, path: str, description: Description) -> Attributes:
    """An object's attributes, sorted by name."""
    messages = description.messages
    if messages is not None:
        found = _ATTRIBUTE_SETS.get(messages)
        if found is not None:
            description.attributes = found
            return found
        found = _from_messages(file, path, description, messages)
        if found is not None:
            return found
    owner = file.object(path)
    pairs = {decode(name): read_attribute(owner, name) for name in attribute_names(owner)}
    return frozen(pairs)


def links_of(file: OpenFile, path: str, symbol_table: bytes) -> tuple[Links, list[int]] | None:
    """The names and addresses in a small group of hard links."""
    raw = file.raw.links(symbol_table) if file.raw else None
    if raw is None:
        return None
    key, addresses = raw
    links = _LINKS.get(key)
    if links is None:
        links = _decode_links(file, path, addresses)
        if links is None or not file.is_unchanged():
            return None
        _LINKS.put(key, links, MAX_NAME_HEAP_BYTES + _ENTRY_BYTES * len(addresses))
    return links, addresses


def _decode(opened: Any, key: ObjectKey | None) -> Description:
    messages = None if key is None else key[1]
    if isinstance(opened, h5g.GroupID):
        return Description(True, messages=messages)
    if not isinstance(opened, h5d.DatasetID):
        raise Refusal("this is a named datatype, neither a group nor a dataset")
    shape = opened.shape
    try:
        dtype = opened.dtype
    except H5PY_ERRORS as error:
        dtype = f"NumPy has no such element type ({reason(error)})"
    return Description(False, (0,) if shape is None else shape, dtype, messages)


def _loads(file: OpenFile, path: str) -> bool:
    """Have HDF5 verify a header's checksums, which Python would take far longer over."""
    try:
        h5g.get_objinfo(file.id, encode(path))
    except H5PY_ERRORS:
        return False
    return True


def _from_messages(
    file: OpenFile, path: str, description: Description, messages: tuple[bytes, ...]
) -> Attributes | None:
    """Decode only the messages that are new. None if the attributes need a closer look."""
    if not file.is_unchanged():
        return None
    pairs: dict[str, Attribute] = {}
    new = []
    for message in messages:
        pair = _ATTRIBUTES.get(message)
        if pair is None:
            name = attribute_name(message)
            if name is None:
                return None
            pair = decode(name), read_attribute(file.object(path), name)
            new.append((message, pair))
        if pair[0] in pairs or pair[1].kind == "other":
            return None
        pairs[pair[0]] = pair[1]
    found = frozen(pairs)
    # The message of a variable-length value only says where in its file the value is.
    fixed = [(message, pair) for message, pair in new if not pair[1].variable_length]
    for message, pair in fixed:
        _ATTRIBUTES.put(message, pair, _ENTRY_BYTES + _DECODED_BYTES_PER_BYTE * len(message))
    if len(fixed) == len(new):
        decoded = _DECODED_BYTES_PER_BYTE * sum(len(message) for message, _ in new)
        _ATTRIBUTE_SETS.put(messages, found, _ENTRY_BYTES + _size(messages) + decoded)
        description.attributes = found
    return found


def _decode_links(file: OpenFile, path: str, addresses: list[int]) -> Links | None:
    """None unless h5py, by listing and by name, finds the very same addresses."""
    names: list[bytes] = []
    links = file.object(path).links
    links.iterate(names.append)
    found = [links.get_info(name) for name in names]
    if [link.u if link.type == h5l.TYPE_HARD else None for link in found] != addresses:
        return None
    places = {decode(name): place for place, name in enumerate(names)}
    if len(places) < len(names) or not all(map(is_link_name, places)):
        return None
    return tuple(sorted(places)), places


def is_link_name(name: str) -> bool:
    """Whether HDF5 would take this as one name, and not as a path."""
    return name not in ("", ".") and "/" not in name and "\0" not in name


def _size(messages: tuple[bytes, ...]) -> int:
    return sum(map(len, messages)) + len(messages) * sys.getsizeof(b"")
