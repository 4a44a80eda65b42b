"""Lazy arrays with coordinates and units, as xarray objects."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from openpmd_runtime.ecosystem.portable import PortableArray
from openpmd_runtime.errors import import_extra


class Coordinate(NamedTuple):
    dimensions: tuple[str, ...]
    values: Any
    label: str
    unit: str | None = None


class Variable(NamedTuple):
    name: str
    dimensions: tuple[str, ...]
    data: PortableArray
    unit: str | None
    chunks: Mapping[str, int]
    """The size of the blocks in which it is best read, for the dimensions that have one."""
    attributes: dict[str, Any]


def dataset(
    variables: Sequence[Variable],
    coordinates: Mapping[str, Coordinate],
    attributes: Mapping[str, Any],
    *,
    for_engine: bool = False,
) -> Any:
    """Each variable gets the attributes too. `open_dataset` adds its own cache to the arrays."""
    xarray = import_extra("xarray", "xarray", "to_xarray")
    from openpmd_runtime.ecosystem.lazy_variable import cached, lazy

    arrays = {
        each.name: xarray.Variable(
            each.dimensions,
            lazy(each.data) if for_engine else cached(lazy(each.data)),
            {**_labels(each.name, each.unit), **each.attributes, **attributes},
            {"preferred_chunks": dict(each.chunks)} if each.chunks else None,
        )
        for each in variables
    }
    points = {
        name: (each.dimensions, each.values, _labels(each.label, each.unit))
        for name, each in coordinates.items()
    }
    return xarray.Dataset(arrays, points, dict(attributes))


def data_array(
    variable: Variable, coordinates: Mapping[str, Coordinate], attributes: Mapping[str, Any]
) -> Any:
    """Made through a Dataset, since older versions of DataArray read what they are given."""
    array = dataset([variable._replace(name="/")], coordinates, attributes)["/"]
    return array.rename(variable.name).assign_attrs(long_name=variable.name)


def _labels(name: str, unit: str | None) -> dict[str, str]:
    return {"long_name": name} | ({"units": unit} if unit else {})
