"""The forms and attributes of HDF5 objects. Equal ones are decoded once, and are one object.

The layers above remember what they have checked or converted by the identity of attributes.
"""

from collections.abc import Hashable

from openpmd_runtime.formats.attributes import Attributes, decode, frozen
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.hdf5 import messages
from openpmd_runtime.formats.hdf5.messages import Form
from openpmd_runtime.formats.hdf5.open_file import OpenFile
from openpmd_runtime.formats.hdf5.raw_file import Header
from openpmd_runtime.formats.interruptions import IMPORTING
from openpmd_runtime.formats.protocol import Attribute

CACHE_BYTES = 2 << 20
"""About how much each of the caches holds, for all files together."""

_ENTRY_BYTES = 600
_DECODED_BYTES_PER_BYTE = 6

_FORMS = BoundedCache[Form](CACHE_BYTES)
_ATTRIBUTES = BoundedCache[tuple[str, Attribute]](CACHE_BYTES)
_ATTRIBUTE_SETS = BoundedCache[Attributes](CACHE_BYTES)

known_attributes = _ATTRIBUTE_SETS.get
"""The attributes that these messages were found to hold, if they have been seen before."""


def describe(file: OpenFile, path: str, header: Header | None) -> Form:
    """The form of the object at a path, whose header this is."""
    if header is None:
        return form_by_library(file, path)
    if header.has_checksums:
        with IMPORTING:
            from openpmd_runtime.formats.hdf5.library import verify_header

        verify_header(file.id, path)
    form = _FORMS.get(header.described)
    if form is None:
        form = messages.form_of(header.described) or form_by_library(file, path)
        size = sum(len(part) for part in header.described if isinstance(part, bytes))
        _FORMS.put(header.described, form, _ENTRY_BYTES + size)
    return form


def form_by_library(file: OpenFile, path: str) -> Form:
    with IMPORTING:
        from openpmd_runtime.formats.hdf5.library import form_of

    form = form_of(file.object(path))
    file.watch.check()
    return form


def attributes_of(file: OpenFile, path: str, header: Header | None) -> Attributes:
    """An object's attributes, sorted by name."""
    if header is not None and (found := _from_messages(file, path, header.attributes)) is not None:
        return found
    with IMPORTING:
        from openpmd_runtime.formats.hdf5.attributes import attribute_names

    names = attribute_names(file.object(path))
    return _shared([_by_library(file, path, name) for name in names])


def same_attributes(first: Attributes, second: Attributes) -> bool:
    return first.keys() == second.keys() and all(
        _content(value) == _content(second[name]) for name, value in first.items()
    )


def _from_messages(file: OpenFile, path: str, stored: tuple[bytes, ...]) -> Attributes | None:
    """Decode only the messages that are new. None if the attributes need a closer look."""
    pairs, is_in_header = [], True
    for message in stored:
        if (pair := _ATTRIBUTES.get(message)) is None:
            if (name := messages.attribute_name(message)) is None:
                return None
            value = messages.attribute_value(message)
            pair = (decode(name), value) if value else _by_library(file, path, name)
            if pair[1].kind == "other":
                return None
            if pair[1].variable_length:  # The message only says where in its file the value is.
                is_in_header = False
            else:
                _ATTRIBUTES.put(message, pair, _cost(len(message)))
        pairs.append(pair)
    if len(dict(pairs)) < len(pairs):
        return None
    found = _shared(pairs)
    if is_in_header:
        _ATTRIBUTE_SETS.put(stored, found, _ENTRY_BYTES + 2 * sum(map(len, stored)))
    return found


def _by_library(file: OpenFile, path: str, name: bytes) -> tuple[str, Attribute]:
    with IMPORTING:
        from openpmd_runtime.formats.hdf5.attributes import read_attribute

    value = read_attribute(file.object(path), name)
    file.watch.check()
    if value.kind == "other":
        return decode(name), value
    key = name, _content(value)
    if (pair := _ATTRIBUTES.get(key)) is None:
        pair = decode(name), value
        size = len(str(value.items)) if value.array is None else value.array.nbytes
        _ATTRIBUTES.put(key, pair, _cost(size))
    return pair


def _shared(pairs: list[tuple[str, Attribute]]) -> Attributes:
    """One mapping for the same attributes, in whatever order a header has them."""
    key = frozenset(pairs)
    if (found := _ATTRIBUTE_SETS.get(key)) is None:
        found = frozen(dict(pairs))
        size = sum(len(value.items) for _, value in pairs) * 8 + len(pairs) * 32
        _ATTRIBUTE_SETS.put(key, found, _cost(size))
    return found


def _content(value: Attribute) -> Hashable:
    """Equal for equal attributes. Numbers are compared as bytes, so that NaN equals NaN."""
    array = value.array
    stored = value.items if array is None else (array.dtype, array.tobytes())
    return value.kind, value.shape, value.variable_length, stored


def _cost(size: int) -> int:
    return _ENTRY_BYTES + _DECODED_BYTES_PER_BYTE * size
