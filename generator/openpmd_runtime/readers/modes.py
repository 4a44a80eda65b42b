"""The sum over the azimuthal modes of a mesh, at one angle."""

import math
from typing import Any

import numpy as np

from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.grids import Supplied, supplying
from openpmd_runtime.tree.arrays import StoredArray, WithinMemory
from openpmd_runtime.tree.missing import missing_key
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.grid import mode_axis
from openpmd_runtime.tree.quirks.lookup import meaning, needed, require_role
from openpmd_runtime.tree.words import listed, shown

_PURPOSE = "the sum over modes"
_MOST_MODES = 1 << 16


def mesh_at_angle(mesh: Place, theta: Any, component: str | None, attributes: Supplied) -> Array:
    names = mesh.regulars()
    parts = {part.name: part for part in mesh.components()}
    if component is None and mesh.is_scalar:
        return at_angle(mesh.scalar_component(), theta, attributes)
    if component in names:
        return at_angle(parts[component], theta, attributes)
    azimuthal = next((name for name in ("t", "theta") if name in names), None)
    derived = ["x", "y"] if azimuthal and "r" in names else []
    if component is None:
        raise mesh.error(f"this is not a scalar mesh; name a component: {listed(names + derived)}")
    if azimuthal is None or component not in derived:
        raise missing_key(mesh, "component", component, names + derived)
    _check_same_points(mesh, parts["r"], parts[azimuthal])
    radial, around = (at_angle(parts[name], theta, attributes) for name in ("r", azimuthal))
    cos, sin = math.cos(theta), math.sin(theta)
    return cos * radial - sin * around if component == "x" else sin * radial + cos * around


def at_angle(component: Place, theta: Any, attributes: Supplied) -> Array:
    """Reads one entry of the mode axis at a time, so that the result decides the memory."""
    require_role(component, "geometry_settings", "at_angle")
    angle, stored = _angle(theta), StoredArray(component)
    with supplying(component, attributes) as place:
        mesh = place.parent or place
        if meaning(mesh, "geometry") != "azimuthal_modes":
            name, found = mesh.form.role("geometry").name, needed(mesh, "geometry", _PURPOSE)
            raise mesh.error(f"{name} is {shown(found)}, which has no axis of azimuthal modes")
        axis = mode_axis(mesh, place, stored.shape) if stored.ndim == 3 else None
        if axis is None or (count := stored.shape[axis]) % 2 == 0 or count > 2 * _MOST_MODES:
            raise component.error(
                f"the shape is {stored.shape}, and {_PURPOSE} needs two grid axes and a mode "
                f"axis whose length is odd and below {2 * _MOST_MODES}"
            )
        sign = _imaginary_sign(mesh) if count > 1 else 1
    with WithinMemory(component):
        total: Array = stored.in_si(_entry(axis, 0)).copy(order="C")
        for mode in range(1, count // 2 + 1):
            total += math.cos(mode * angle) * stored.in_si(_entry(axis, 2 * mode - 1))
            total += sign * math.sin(mode * angle) * stored.in_si(_entry(axis, 2 * mode))
        return total.astype(np.complex128 if total.dtype.kind == "c" else np.float64, copy=False)


def _entry(axis: int, number: int) -> tuple[Any, ...]:
    return (*[slice(None)] * axis, number)


def _angle(theta: Any) -> float:
    is_number = np.ndim(theta) == 0 and np.asarray(theta).dtype.kind in "iuf"
    if not (is_number and math.isfinite(theta)):
        raise UsageError(f"theta is {theta!r}; give one angle, in radians")
    return float(theta)


def _imaginary_sign(mesh: Place) -> int:
    text = needed(mesh, "geometry_settings", _PURPOSE)
    settings = (map(str.strip, part.partition("=")) for part in text.split(";"))
    signs = {value for key, _, value in settings if key == "imag"}
    if signs not in ({"+"}, {"-"}):
        name = mesh.form.role("geometry_settings").name
        raise mesh.error(f"{name} is {shown(text)}, and {_PURPOSE} needs imag=+ or imag=- in it")
    return 1 if signs == {"+"} else -1


def _check_same_points(mesh: Place, one: Place, other: Place) -> None:
    both = f"{one.name} and {other.name}"
    if StoredArray(one).shape != StoredArray(other).shape:
        raise mesh.error(f"{both} differ in shape, so they cannot be combined into x and y")
    name = one.form.role("cell_position").name
    if one.value(name) != other.value(name):
        text = f"{both} sit at different points of a cell, and are combined as if they did not"
        mesh.notice(Quirk.STAGGERED, text)
