"""Meshes and field maps, and the coordinates of their points."""

from typing import TYPE_CHECKING

import numpy as np

from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.collection import Collection
from openpmd_runtime.readers.component import Component
from openpmd_runtime.readers.record import Record
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.grid import Axis, axes
from openpmd_runtime.tree.quirks.lookup import meaning, needed
from openpmd_runtime.tree.quirks.map_order import grid_labels, is_reversed
from openpmd_runtime.tree.words import shown

if TYPE_CHECKING:
    import xarray

MAX_AXIS_LENGTH = 2**28
"""A constant can claim any extent, and coordinates take memory."""


class MeshComponent(Component):
    def coordinates(self) -> dict[str, Array]:
        """The SI position of each point along each axis, staggering included.

        The labels are in the order of the array's axes. An axis of azimuthal modes has no entry.
        """
        grid = self._axes()
        lengths = self.shape[len(self.shape) - len(grid) :]
        return {
            axis.label: (axis.offset + (indices(self._place, n) + axis.position) * axis.spacing)
            * axis.factor
            for axis, n in zip(grid, lengths, strict=True)
        }

    def to_xarray(self) -> "xarray.DataArray":
        """The SI values on their coordinates, with units. They are read when they are used."""
        from openpmd_runtime.readers.labelling import data_array

        array: xarray.DataArray = data_array(self)
        return array

    def _axes(self) -> list[Axis]:
        return axes(self._place.parent or self._place, self._place, len(self.shape))


class Mesh(Record):
    def coordinates(self) -> dict[str, Array]:
        """The coordinates of a scalar mesh, or of one whose components share their points."""
        parts = [MeshComponent(place) for place in self._place.components()]
        if len({(part.shape, *part._axes()) for part in parts}) != 1:
            cause = "its components have no one set of points; ask a component for its coordinates"
            raise self._place.error(cause)
        return parts[0].coordinates()

    def to_xarray(self) -> "xarray.DataArray | xarray.Dataset":
        """A scalar mesh as a DataArray, and any other as a Dataset with variables such as `E_x`."""
        from openpmd_runtime.readers.labelling import dataset

        parts = [MeshComponent(place) for place in self._place.components()]
        return parts[0].to_xarray() if self.is_scalar else dataset(self._place, parts)


class FieldMap(Collection):
    def coordinates(self) -> dict[str, Array]:
        """The position of each grid point along each axis, from the anchor point.

        The labels are in the order of the axes of its datasets.
        """
        found = _map_coordinates(self._place)
        arrays = [part._place for part in self._parts() if not part.is_constant]
        orders = {is_reversed(place, self._place) for place in arrays}
        if len(orders) > 1:
            cause = "its components have no one order of axes; ask a component for its coordinates"
            raise self._place.error(cause)
        return dict(reversed(found.items())) if True in orders else found

    def to_xarray(self) -> "xarray.Dataset":
        """A Dataset with a variable for each component of each field."""
        from openpmd_runtime.readers.labelling import dataset

        fields: xarray.Dataset = dataset(self._place, self._parts())
        return fields

    def _parts(self) -> "list[MapComponent]":
        records = filter(None, map(self._place.member, self))
        return [MapComponent(place) for record in records for place in record.components()]


class MapComponent(Component):
    def coordinates(self) -> dict[str, Array]:
        """The position of each grid point along each axis, from the anchor point.

        The labels are in the order of the array's axes.
        """
        grid = self._place
        while grid.form.kind != "field_map" and grid.parent is not None:
            grid = grid.parent
        found = _map_coordinates(grid)
        # A constant has no order to reverse, and may give its shape either way round.
        is_as_grid = self.is_constant and tuple(map(len, found.values())) == self.shape
        if is_reversed(self._place, grid) and not is_as_grid:
            found = dict(reversed(found.items()))
        if (lengths := tuple(map(len, found.values()))) != self.shape:
            raise self._place.error(f"the array has the shape {self.shape}, and its grid {lengths}")
        return found

    def to_xarray(self) -> "xarray.DataArray":
        """The SI values on their coordinates, with units. They are read when they are used."""
        from openpmd_runtime.readers.labelling import data_array

        array: xarray.DataArray = data_array(self)
        return array


def _map_coordinates(grid: Place) -> dict[str, Array]:
    roles = ("map_spacing", "map_first_index", "map_size", "map_origin", "map_geometry")
    spacing, first, size, origin, _ = (needed(grid, role, "placing the grid") for role in roles)
    if meaning(grid, "map_geometry") == "map_cylindrical" and any(origin[:2]):
        cause = f"the axis of this cylindrical grid is off the anchor point, at {shown(origin)}"
        raise grid.error(cause)
    rows = zip(grid_labels(grid), spacing, first, size, origin, strict=True)
    return {label: at + (indices(grid, n) + low) * step for label, step, low, n, at in rows}


def indices(place: Place, length: int) -> Array:
    if not 0 <= length <= MAX_AXIS_LENGTH:
        raise place.error(f"coordinates need 0 to {MAX_AXIS_LENGTH} points per axis, not {length}")
    return np.arange(length, dtype=np.float64)
