"""What users can give as the data of a component."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from openpmd_runtime.formats.boxes import box_at, disjoint
from openpmd_runtime.formats.exact import exact_array
from openpmd_runtime.formats.protocol import Array, Attribute, Box
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing.backend import Shape
from openpmd_runtime.writers.standard_types import (
    TypeLists,
    Whole,
    require_plain,
    stored_type,
    typed_attribute,
)


@dataclass(frozen=True)
class Constant:
    """An array whose elements all have one value, which is stored just once."""

    value: complex | np.number[Any]
    """The value of every element."""
    shape: Whole | Sequence[Whole]
    """The shape of the array that it stands for; for particles, their number."""


@dataclass(frozen=True)
class Blank:
    """An array that is filled afterwards, slice by slice: `record["x"][:1000] = block`."""

    shape: Whole | Sequence[Whole]
    """The shape of the whole array; for particles, their number."""
    dtype: DTypeLike = "float64"
    """The type in which the elements are stored."""
    regions: Sequence[tuple[slice, ...]] | None = None
    """For a sparse array: the boxes that get filled. The rest takes no room, and reads as zero."""


class Sliceable(Protocol):
    """An array that is not in memory, such as one of h5py or Dask. It is copied in parts."""

    @property
    def shape(self) -> tuple[Any, ...]: ...

    @property
    def dtype(self) -> Any: ...

    def __getitem__(self, index: Any, /) -> Any: ...


class StoredRecord(Protocol):
    """A record of a reader."""

    @property
    def is_scalar(self) -> bool: ...

    def items(self) -> Iterable[tuple[str, Any]]: ...


Values = ArrayLike | Sliceable | Constant | Blank
# Not of Values: to mypy, a variable that holds {"x": array, "y": 0} is a dict of objects.
Components = Mapping[str, object] | StoredRecord
Data = Values | Components


class Content(NamedTuple):
    """A constant has a `value`, and perhaps no shape yet. A blank array has no `source`."""

    shape: Shape | None
    dtype: np.dtype[Any]
    value: Attribute | None = None
    source: Array | Sliceable | None = None
    regions: list[Box] | None = None
    """Disjoint boxes, if only these are written."""


def content_of(data: Any, types: TypeLists) -> Content:
    """Nothing is copied but a list. Raises `Refusal`."""
    if any("string" in each for each in types) and isinstance(data, list | tuple | np.ndarray):
        texts = np.asarray(data)
        data = np.char.encode(texts, "utf-8") if texts.dtype.kind == "U" else data
    if type(data) is np.ndarray and data.ndim:
        return Content(data.shape, _element_type(data.dtype, types), None, data)
    if isinstance(data, Constant):
        return _constant(data.value, _shape(data.shape), types)
    if isinstance(data, Blank):
        has_axes = not isinstance(data.shape, Sequence) or len(data.shape)
        shape = _shape(data.shape) if has_axes else ()
        return Content(shape, _element_type(data.dtype, types), regions=_regions(data, shape))
    if has_components(data):
        raise Refusal("this is one array, and cannot have components")
    require_plain(data)
    source = data if _is_elsewhere(data) else exact_array(data)
    dtype = _element_type(source.dtype, types)
    if not source.shape:
        return _constant(data, None, types)
    return Content(_shape(source.shape), dtype, None, source)


def has_components(data: object) -> bool:
    """A record of a reader says so itself."""
    return not getattr(data, "is_scalar", not isinstance(data, Mapping))


def box_of(index: Any, shape: Shape) -> tuple[Shape, Shape, Shape]:
    """The start and the extent of what an index picks, and its shape as NumPy would give it."""
    parts = list(index) if isinstance(index, tuple) else [index]
    dots = next((n for n, part in enumerate(parts) if part is ...), len(parts))
    del parts[dots : dots + 1]
    if len(parts) > len(shape):
        raise Refusal(f"the index has {len(parts)} axes, and the array has {len(shape)}")
    parts[dots:dots] = [slice(None)] * (len(shape) - len(parts))
    try:
        ranges = [range(length)[part] for part, length in zip(parts, shape, strict=True)]
    except IndexError:
        raise Refusal(f"the index {index!r} is outside the shape {shape}") from None
    except (TypeError, ValueError):
        raise Refusal("an index is made of integers, slices and ...") from None
    kept = [each for each in ranges if isinstance(each, range)]
    if any(each.step != 1 for each in kept):
        raise Refusal("a slice that is written cannot have a step")
    whole = [each if isinstance(each, range) else range(each, each + 1) for each in ranges]
    return tuple(each.start for each in whole), tuple(map(len, whole)), tuple(map(len, kept))


def _regions(blank: Blank, shape: Shape) -> list[Box] | None:
    if blank.regions is None:
        return None
    if not isinstance(blank.regions, list | tuple) or not all(
        isinstance(region, tuple) for region in blank.regions
    ):
        raise Refusal("regions is a list of boxes, each a tuple of slices such as np.s_[2:6, 4:8]")
    return disjoint((box_at(*box_of(region, shape)[:2]) for region in blank.regions), shape)


def _is_elsewhere(data: Any) -> bool:
    """A pandas column is in memory, and its slices may go by label."""
    if isinstance(data, np.ndarray | np.generic) or hasattr(data, "iloc"):
        return False
    is_typed = isinstance(getattr(data, "dtype", None), np.dtype)
    return is_typed and hasattr(data, "__getitem__") and bool(getattr(data, "shape", ()))


def _constant(value: object, shape: Shape | None, types: TypeLists) -> Content:
    stored = typed_attribute(value, types)
    if stored.shape or stored.array is None or stored.kind == "string":
        raise Refusal("the value of a constant is one number")
    return Content(shape, stored.array.dtype, stored)


def _element_type(dtype: DTypeLike, types: TypeLists) -> np.dtype[Any]:
    try:
        found = np.dtype(dtype)
    except (TypeError, ValueError):
        raise Refusal(f"{dtype!r} is not a NumPy type") from None
    if found.kind not in "biufcSV":
        raise Refusal(f"the data is of the type {found}; give numbers")
    return stored_type(found, types)


def _shape(shape: Any) -> Shape:
    try:
        lengths = tuple(map(operator.index, shape if np.ndim(shape) else [shape]))
    except (TypeError, ValueError):
        raise Refusal(f"the shape {shape!r} is not made of integers") from None
    if not lengths or not all(0 <= length < 2**63 for length in lengths):
        raise Refusal(f"the shape {lengths} has no axis, or a negative or huge one")
    return lengths
