"""Decoding HDF5 attributes."""

import math
from typing import Any

import numpy as np
from h5py import h5a, h5t

from openpmd_runtime.formats.attributes import decode, numbers, other, texts
from openpmd_runtime.formats.hdf5.failures import H5PY_ERRORS, reason
from openpmd_runtime.formats.hdf5.library import TOO_DEEP_TYPE, is_too_deep
from openpmd_runtime.formats.protocol import Attribute

_CLASSES = {
    h5t.COMPOUND: "a compound value",
    h5t.ENUM: "an enumeration",
    h5t.OPAQUE: "opaque bytes",
    h5t.BITFIELD: "a bit field",
    h5t.ARRAY: "a value of an HDF5 array type",
}
_UNREAD_CLASSES = {
    h5t.REFERENCE: "an HDF5 reference",
    h5t.VLEN: "a variable-length sequence",
    h5t.TIME: "a value of the HDF5 time type",
}


def attribute_names(owner: Any) -> list[bytes]:
    """The names of an open object's attributes."""
    names: list[bytes] = []
    h5a.iterate(owner, names.append)
    return names


def read_attribute(owner: Any, name: bytes) -> Attribute:
    """One attribute of an open object."""
    try:
        return _read(h5a.open(owner, name))
    except H5PY_ERRORS as error:
        return other(f"a value that cannot be read ({reason(error)})")


def _read(attribute: Any) -> Attribute:
    stored = attribute.get_type()
    family = stored.get_class()
    shape = attribute.shape
    if shape is None:
        shape = (0,)
    if family == h5t.STRING:
        return _read_text(attribute, stored, shape)
    if family in _UNREAD_CLASSES:
        return other(_UNREAD_CLASSES[family], shape)
    if is_too_deep(stored):
        return other(f"a value of {TOO_DEEP_TYPE}", shape)
    dtype = stored.dtype
    if dtype.hasobject:
        return other("a compound value with variable-length parts", shape)
    array = np.zeros(shape, dtype)
    if array.size:
        attribute.read(array, mtype=h5t.py_create(dtype))
    if dtype.kind in "bc" or family in (h5t.INTEGER, h5t.FLOAT):
        return numbers(array)
    return other(_CLASSES.get(family, "a value of an unknown HDF5 type"), shape, array)


def _read_text(attribute: Any, stored: Any, shape: tuple[int, ...]) -> Attribute:
    variable = bool(stored.is_variable_str())
    if not math.prod(shape):
        return texts((), shape, variable_length=variable)
    if variable:
        array = np.zeros(shape, stored.dtype)
        attribute.read(array)
    else:
        # Any type but the stored one would have HDF5 strip the padding.
        array = np.zeros(shape, f"S{stored.get_size()}")
        attribute.read(array, mtype=stored)
    items = (decode(item or b"") for item in array.ravel().tolist())
    return texts(items, shape, variable_length=variable)
