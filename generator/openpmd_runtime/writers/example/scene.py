"""What an example shows: a light pulse that moves along the last axis, and a slow bunch."""

from typing import Any

import numpy as np

from openpmd_runtime.formats.protocol import Array

NUMBERS = (0, 10, 20)
AXES = ("x", "y", "z")
CELLS = (8, 8, 16)
PARTICLES = 100
DENSITY = "rho"
PATCH_ROLES = ("patch_count", "patch_start", "patch_corner", "patch_size")
CHARGE_DENSITY = -125.0, (-3, 0, 1, 1, 0, 0, 0)

_SPACING = 1e-6
_TIME_STEP = 1e-15
_LIGHT = 299792458.0
_DRIFT = 0.04 * _LIGHT
_WAVELENGTH = 8 * _SPACING


def by_role(number: int, rank: int) -> dict[str, Any]:
    """The values of the attributes that place the data in space and time."""
    return {
        "author": "openpmd-schema example",
        "time": number * _TIME_STEP,
        "time_step": _TIME_STEP,
        "dimension": (0,) * 7,
        "axis_labels": (*(f"u{n}" for n in range(rank - len(AXES))), *AXES[-rank:]),
        "grid_spacing": (_SPACING,) * rank,
        "grid_offset": (0.0,) * rank,
        "cell_position": (0.0,) * rank,
    }


def cells(rank: int) -> tuple[int, ...]:
    return (*[2] * (rank - len(CELLS)), *CELLS[-rank:])


def cloud(number: int, shape: tuple[int, ...], speed: float = _DRIFT) -> Array:
    """A bell on the grid, with a peak of about 1."""
    offsets = _from_centre(number, shape, speed)
    widths = (count * _SPACING / 5 for count in shape)
    return np.exp(-sum((x / width) ** 2 for x, width in zip(offsets, widths, strict=True)))


def envelope(number: int, shape: tuple[int, ...]) -> Array:
    return cloud(number, shape, _LIGHT)


def pulse(number: int, shape: tuple[int, ...]) -> Array:
    along = _from_centre(number, shape, _LIGHT)[-1]
    return envelope(number, shape) * np.cos(2 * np.pi * along / _WAVELENGTH)


def positions(number: int, count: int) -> list[Array]:
    """For each axis. They ascend on the first, where the patches meet."""
    fractions = np.random.default_rng(1).uniform(0.2, 0.6, (len(CELLS), count))
    fractions[0] = np.linspace(0.3, 0.7, count)
    places = fractions * np.array(CELLS)[:, None] * _SPACING
    places[-1] += _DRIFT * number * _TIME_STEP
    return list(places)


def spread(axis: int, count: int) -> Array:
    """A factor near 1 for each particle."""
    return np.random.default_rng(2 + axis).normal(1, 0.05, count)


def patches(count: int) -> dict[str, Any]:
    """The two halves of the box, by role."""
    first, *rest = (each * _SPACING for each in CELLS)
    half = int(np.sum(positions(0, count)[0] < first / 2))
    corners = [[0, first / 2], *([0, 0] for _ in rest)]
    sizes = [[first / 2] * 2, *([length] * 2 for length in rest)]
    return dict(zip(PATCH_ROLES, ([half, count - half], [0, half], corners, sizes), strict=True))


def _from_centre(number: int, shape: tuple[int, ...], speed: float) -> list[Array]:
    lines = [(np.arange(count) - count / 2) * _SPACING for count in shape]
    lines[-1] = lines[-1] + 2 * _SPACING - speed * number * _TIME_STEP
    return list(np.meshgrid(*lines, indexing="ij"))
