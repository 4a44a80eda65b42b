"""Lazy arrays with coordinates and units, as xarray objects."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from openpmd_runtime.ecosystem.portable import PortableArray
from openpmd_runtime.errors import import_extra
from openpmd_runtime.formats.protocol import Array


class Dimension(NamedTuple):
    label: str
    points: Array
    unit: str | None = None


class Labelled(NamedTuple):
    """A lazy array, with all that xarray is to know about it."""

    name: str
    data: PortableArray
    unit: str | None
    dimensions: list[Dimension]
    time: float | None = None
    chunks: tuple[int, ...] | None = None


def data_array(array: Labelled) -> Any:
    return _array(array, {each.label: each for each in array.dimensions})


def dataset(arrays: Sequence[Labelled]) -> Any:
    """Arrays share a dimension only where they share its points."""
    xarray = import_extra("xarray", "xarray", "to_xarray")
    seen: dict[str, list[Array]] = {}
    for each in sorted((each for array in arrays for each in array.dimensions), key=_first_point):
        known = seen.setdefault(each.label, [])
        if not any(_same(each.points, points) for points in known):
            known.append(each.points)
    named = (
        _array(array, {_name_among(each, seen[each.label]): each for each in array.dimensions})
        for array in arrays
    )
    return xarray.Dataset({array.name: array for array in named})


def _array(source: Labelled, dimensions: dict[str, Dimension]) -> Any:
    xarray = import_extra("xarray", "xarray", "to_xarray")
    from openpmd_runtime.ecosystem.lazy_variable import lazy

    coordinates: dict[str, Any] = {
        name: (name, each.points, _labels(each.label, each.unit))
        for name, each in dimensions.items()
    }
    if source.time is not None:
        coordinates.setdefault("time", ((), source.time, _labels("time", "s")))
    attributes = _labels(source.name, source.unit)
    variable = xarray.Variable(list(dimensions), lazy(source.data), attributes)
    # Older versions of xarray read a variable that is given to DataArray itself.
    array = xarray.Dataset({"/": variable}, coordinates)["/"].rename(source.name)
    if source.chunks:
        array.encoding["preferred_chunks"] = dict(zip(dimensions, source.chunks, strict=True))
    return array


def _labels(name: str, unit: str | None) -> dict[str, str]:
    return {"long_name": name} | ({"units": unit} if unit else {})


def _first_point(dimension: Dimension) -> tuple[str, list[Any]]:
    return dimension.label, dimension.points[:1].tolist()


def _same(one: Array, other: Array) -> bool:
    return one.shape == other.shape and one.tobytes() == other.tobytes()


def _name_among(dimension: Dimension, known: list[Array]) -> str:
    rank = next(n for n, points in enumerate(known) if _same(points, dimension.points))
    return dimension.label + "_staggered" * bool(rank) + (str(rank) if rank > 1 else "")
