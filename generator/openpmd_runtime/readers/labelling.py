"""Meshes and field maps for xarray: their names, coordinates and units."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from openpmd_runtime.ecosystem import labelled
from openpmd_runtime.ecosystem.labelled import Dimension, Labelled
from openpmd_runtime.ecosystem.portable import PortableArray
from openpmd_runtime.errors import ContentError
from openpmd_runtime.readers.chunking import origin_of
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import by_role, factor, needed
from openpmd_runtime.tree.units import symbol, unit_of

Gridded = Any

_LENGTHS = dict.fromkeys("xyzr", "m")
"""Where a file gives no dimension for an axis, only these labels leave no doubt."""


def data_array(component: Gridded) -> Any:
    return labelled.data_array(_described(component))


def dataset(holder: Place, components: Sequence[Gridded]) -> Any:
    if not components:
        raise holder.error("this has no components")
    return labelled.dataset(list(map(_described, components)))


def _described(component: Gridded) -> Labelled:
    place = component._place
    record = place.parent or place
    # A component named x cannot keep that name beside the axis x.
    name = record.name if place.is_scalar else f"{record.name}_{place.name}"
    data = PortableArray(component.si, origin_of(place))
    dimensions = _dimensions(component)
    return Labelled(name, data, unit_of(place), dimensions, _time(record), component.chunks)


def _dimensions(component: Gridded) -> list[Dimension]:
    points = component.coordinates()
    if component._place.form.kind == "map_component":
        return [Dimension(label, at, _LENGTHS.get(label, "rad")) for label, at in points.items()]
    found = [
        Dimension(
            axis.label,
            points[axis.label],
            symbol(axis.dimension) if axis.dimension else _LENGTHS.get(axis.label),
        )
        for axis in component._axes()
    ]
    if len(found) == component.ndim:
        return found
    modes = [_mode(n) for n in range(min(len(component), 1 << 20))]
    return [Dimension("azimuthal_mode" if "mode" in points else "mode", np.array(modes)), *found]


def _mode(index: int) -> str:
    """After mode 0, each mode has two entries."""
    return f"{(index + 1) // 2} {'real' if index % 2 else 'imag'}" if index else "0"


def _time(record: Place) -> float | None:
    iteration = record.parent
    while iteration is not None and iteration.form.kind != "iteration":
        iteration = iteration.parent
    if iteration is not None:
        with suppress(ContentError):  # The picture is still right without it.
            time = needed(iteration, "time", "a time") + (by_role(record, "time_offset") or 0)
            return float(time * factor(iteration, "time_factor"))
    return None
