"""The grid of a mesh component, in the order of its array's axes."""

import re
from typing import Any, NamedTuple

from openpmd_runtime.errors import ContentError
from openpmd_runtime.ops import setting
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.extents import is_reversed
from openpmd_runtime.tree.quirks.lookup import by_role, factor, has_factor, meaning, needed, read
from openpmd_runtime.tree.quirks.protocol import PlaceLike
from openpmd_runtime.tree.words import shown

Powers = tuple[float, ...]

_PURPOSE = "placing the grid"
_LENGTH: Powers = (1, 0, 0, 0, 0, 0, 0)
_WAVE_NUMBER: Powers = (-1, 0, 0, 0, 0, 0, 0)
_TIME: Powers = (0, 0, 1, 0, 0, 0, 0)
_COMPLEX_MODE = re.compile(r"(?!Env_).+_mode_[0-9]+")


class Axis(NamedTuple):
    label: str
    length: int
    spacing: float
    offset: float
    factor: float
    position: float
    """Where in its cell each value sits."""
    dimension: Powers | None
    """That of the coordinates, if they are in SI and the file leaves no doubt."""


class Grid(NamedTuple):
    axes: tuple[Axis, ...]
    mode_axis: int | None
    """Which axis of the array holds azimuthal modes, if one does. It is not among `axes`."""
    has_pairs: bool
    """Whether real and imaginary parts take turns along the last axis, which doubles it."""


def grid_of(mesh: PlaceLike, component: PlaceLike, shape: tuple[int, ...]) -> Grid:
    labels = needed(mesh, "axis_labels", _PURPOSE)
    count, name = len(labels), mesh.form.role("axis_labels").name
    geometry = meaning(mesh, "geometry")
    if len(shape) != count + (geometry == "azimuthal_modes"):
        raise component.error(
            f"the array has {len(shape)} axes, which does not fit {name} {shown(labels)}"
        )
    if len(set(labels)) < count:
        raise mesh.error(f"{name} is {shown(labels)}, which has a label twice")
    columns = (
        labels,
        _per_axis(mesh, "grid_spacing", count),
        _offsets(mesh, labels),
        _factors(mesh, count),
        _per_axis(component, "cell_position", count, or_equal=True),
        _dimensions(mesh, labels),
    )
    rows = list(zip(*columns, strict=True))
    if count > 1 and "axis_order" in mesh.form.roles:
        needed(mesh, "axis_order", _PURPOSE)
    if count > 1 and is_reversed(mesh):
        rows.reverse()
    modes = mode_axis(mesh, component, shape) if geometry == "azimuthal_modes" else None
    lengths = [length for axis, length in enumerate(shape) if axis != modes]
    has_pairs = geometry == "interleaved_modes" and _is_complex_mode(mesh, component, shape)
    if has_pairs:
        lengths[-1] //= 2
    axes = (Axis(row[0], length, *row[1:]) for row, length in zip(rows, lengths, strict=True))
    return Grid(tuple(axes), modes, has_pairs)


def mode_axis(mesh: PlaceLike, component: PlaceLike, shape: tuple[int, ...]) -> int:
    """The modes come first. Fortran's `A(mode, r, z)` has them last, which their number shows."""
    if len(shape) < 2 or not is_reversed(mesh):
        return 0
    modes = setting(mesh.value(mesh.form.role("geometry_settings").name), "m")
    # The versions that have an order of axes also allow the count to leave mode 0 out.
    extras = (-1, 1) if "axis_order" in mesh.form.roles else (-1,)
    lengths = [] if modes is None else [2 * modes + extra for extra in extras]
    if (shape[0] in lengths) == (shape[-1] in lengths):
        component.notice(
            Quirk.MODE_AXIS,
            f"the axes are reversed, and the shape {shape} does not show whether the first or "
            "the last holds the modes; the first is taken",
        )
        return 0
    return 0 if shape[0] in lengths else len(shape) - 1


def iteration_of(place: PlaceLike | None) -> PlaceLike | None:
    """The iteration that a place is, or lies in."""
    while place is not None and place.form.kind != "iteration":
        place = place.parent
    return place


def _is_complex_mode(mesh: PlaceLike, component: PlaceLike, shape: tuple[int, ...]) -> bool:
    if len(shape) != 2 or not _COMPLEX_MODE.fullmatch(mesh.name):
        return False
    if not component.is_constant and component.node.dtype.kind == "c":
        return False
    if shape[1] % 2:
        cause = "its second axis is of odd length, and cannot hold real and imaginary parts in turn"
        raise component.error(f"this is named as an azimuthal mode, but {cause}")
    return True


def _offsets(mesh: PlaceLike, labels: tuple[str, ...]) -> list[float]:
    """Where a moving window is not in the offset, its iteration says how far it has come."""
    offsets = _per_axis(mesh, "grid_offset", len(labels))
    iteration = iteration_of(mesh)
    is_moving = iteration is not None and "window_shift" in iteration.form.roles
    shift = (by_role(iteration, "window_shift") or 0) if iteration and is_moving else 0
    return [at + shift if label == "x" else at for label, at in zip(labels, offsets, strict=True)]


def _per_axis(
    place: PlaceLike, role: str, count: int, *, or_equal: bool = False
) -> tuple[Any, ...]:
    values: tuple[Any, ...] = needed(place, role, _PURPOSE)
    if len(values) == count:
        return values
    text = f"{place.form.role(role).name} is {shown(values)}, but the mesh has {count} axes"
    if not (or_equal and len(values) > count and len(set(values)) == 1):
        raise place.error(text)
    place.notice(
        Quirk.PER_AXIS_LENGTH, f"{text}; all entries are equal, so the extra one is dropped"
    )
    return values[:count]


def _factors(mesh: PlaceLike, count: int) -> tuple[float, ...]:
    spec = mesh.form.role("grid_factor")
    stored = mesh.attributes.get(spec.name)
    if not spec.shape and stored is not None and count > 1 and stored.shape == (count,):
        mesh.notice(Quirk.PER_AXIS_LENGTH, f"{spec.name} has a value for each axis, which is used")
        values: tuple[float, ...] = read(mesh, spec._replace(shape=(count,)))
        return values
    value = factor(mesh, "grid_factor")
    return _per_axis(mesh, "grid_factor", count) if spec.shape else (value,) * count


def _dimensions(mesh: PlaceLike, labels: tuple[str, ...]) -> list[Powers | None]:
    """They only name the unit, so a fault in them does not stop the coordinates."""
    if not has_factor(mesh, "grid_factor"):
        return [None] * len(labels)
    powers = _label(mesh, "grid_dimension") or ()
    is_given = len(powers) == 7 * len(labels)
    return [
        _dimension(mesh, label, powers[7 * n : 7 * n + 7] if is_given else None)
        for n, label in enumerate(labels)
    ]


def _dimension(mesh: PlaceLike, label: str, given: Powers | None) -> Powers | None:
    """Writers put lengths by default, so a length yields to what else is said of an axis."""
    if given not in (None, _LENGTH):
        return given
    if label == "t" and mesh.has(mesh.form.role("carrier_frequency").name):
        return _TIME
    space, time = (
        mesh.form.role(role).meanings.get(_label(mesh, role))
        for role in ("spatial_domain", "temporal_domain")
    )
    if space == "reciprocal_space":
        return _WAVE_NUMBER if label in ("x", "y", "kx", "ky") else None
    if time == "frequency_domain" and label not in ("x", "y", "r"):
        return None
    return given or (_LENGTH if label in ("x", "y", "z", "r") else None)


def _label(mesh: PlaceLike, role: str) -> Any:
    """The value of an attribute that only describes an axis; None if it is absent or broken."""
    try:
        return by_role(mesh, role) if mesh.has(mesh.form.role(role).name) else None
    except ContentError:
        return None
