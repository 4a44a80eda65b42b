"""Meshes and field maps. What they compute is imported when it is first asked for."""

from typing import TYPE_CHECKING, Any

import numpy as np

from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.collection import Collection
from openpmd_runtime.readers.component import Component
from openpmd_runtime.readers.record import Record
from openpmd_runtime.tree.arrays import Reals
from openpmd_runtime.tree.selection import Index

if TYPE_CHECKING:
    import xarray


class MeshComponent(Component):
    """The array of a mesh in one direction, which knows where its points lie."""

    def coordinates(self, **attributes: Any) -> dict[str, Reals]:
        """The SI position of each point along each axis, staggering included.

        The labels are in the order of the array's axes. An axis of azimuthal modes has no entry.
        A keyword, such as `grid_spacing=[1, 2]`, takes the place of a broken or absent attribute.
        """
        from openpmd_runtime.readers.grids import coordinates

        return coordinates(self._stored, attributes)

    def at_angle(self, theta: float, **attributes: Any) -> Array:
        """The sum over azimuthal modes at an angle in radians, in SI, on the two labelled axes."""
        from openpmd_runtime.readers.modes import at_angle

        return at_angle(self._place, theta, attributes)

    def to_xarray(self, **attributes: Any) -> "xarray.DataArray":
        """The SI values on their coordinates, with units. They are read when they are used."""
        from openpmd_runtime.readers.labelling import of_mesh

        array: xarray.DataArray = of_mesh([self], False, attributes, as_array=True)
        return array


class Mesh(Record):
    """A record whose components are sampled on a regular grid."""

    def coordinates(self, **attributes: Any) -> dict[str, Reals]:
        """The coordinates of a scalar mesh, or of one whose components share their points.

        A keyword, such as `grid_spacing=[1, 2]`, takes the place of a broken or absent attribute.
        """
        from openpmd_runtime.readers.grids import placed

        parts = self._parts()
        if len({placed(part._stored, attributes) for part in parts}) != 1:
            cause = "its components have no one set of points; ask a component for its coordinates"
            raise self._place.error(cause)
        return parts[0].coordinates(**attributes)

    def at_angle(self, theta: float, component: str | None = None, **attributes: Any) -> Array:
        """The sum over azimuthal modes at an angle in radians, in SI, on the two labelled axes.

        `component` is a stored one, or `x` or `y`, which are computed from `r` and `t`.
        The result is float64, unless the stored values are complex.
        """
        from openpmd_runtime.readers.modes import mesh_at_angle

        return mesh_at_angle(self._place, theta, component, attributes)

    def to_xarray(
        self, *, collocate: bool = False, **attributes: Any
    ) -> "xarray.DataArray | xarray.Dataset":
        """A scalar mesh as a DataArray, and any other as a Dataset with variables such as `E_x`.

        With `collocate`, staggered components are interpolated linearly to one grid.
        """
        from openpmd_runtime.readers.labelling import of_mesh

        if not (parts := self._parts()):
            raise self._place.error("this has no components")
        found: xarray.Dataset = of_mesh(parts, collocate, attributes, as_array=self.is_scalar)
        return found

    def _parts(self) -> list[MeshComponent]:
        return [MeshComponent(place) for place in self._place.components()]


class FieldMap(Collection):
    """A mapping from names to the external fields that share one grid."""

    def coordinates(self, **attributes: Any) -> dict[str, Reals]:
        """The position of each grid point along each axis, from the anchor point.

        The labels are in the order of the axes of its datasets. A keyword takes the place of a
        broken or absent attribute.
        """
        from openpmd_runtime.readers.map_fields import map_coordinates

        return map_coordinates(self._place, attributes)

    def field(
        self, name: str, component: str, index: Index = ...
    ) -> np.ndarray[Any, np.dtype[np.complex128]]:
        """The complex amplitude of one component in SI, with the map's scale and phase applied.

        The real part is the field at the time 0. An absent component is zero. `index` selects a
        part, as an index into the stored array does.
        """
        from openpmd_runtime.readers.map_fields import field

        return field(self._place, name, component, index)

    def to_xarray(self, **attributes: Any) -> "xarray.Dataset":
        """A Dataset with a variable for each component of each field.

        The scale and the phase are not applied. They are among its attributes, as is the frequency.
        """
        from openpmd_runtime.readers.labelling import of_map
        from openpmd_runtime.readers.map_fields import components

        if not (parts := list(map(MapComponent, components(self._place)))):
            raise self._place.error("this has no components")
        fields: xarray.Dataset = of_map(parts, attributes, as_array=False)
        return fields


class MapComponent(Component):
    """The array of an external field in one direction."""

    def coordinates(self, **attributes: Any) -> dict[str, Reals]:
        """The position of each grid point along each axis, from the anchor point.

        The labels are in the order of the array's axes.
        """
        from openpmd_runtime.readers.map_fields import component_coordinates

        return component_coordinates(self._stored, attributes)

    def to_xarray(self, **attributes: Any) -> "xarray.DataArray":
        """The SI values on their coordinates, with units. They are read when they are used."""
        from openpmd_runtime.readers.labelling import of_map

        array: xarray.DataArray = of_map([self], attributes, as_array=True)
        return array
