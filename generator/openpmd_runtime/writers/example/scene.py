"""What an example shows: a light pulse that moves along the last axis, and a slow bunch."""

from typing import Any

import numpy as np

from openpmd_runtime.formats.protocol import Array

NUMBERS = (0, 10, 20)
AXES = ("x", "y", "z")
CELLS = (8, 8, 16)
PARTICLES = 100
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
        "axis_labels": AXES[-rank:],
        "grid_spacing": (_SPACING,) * rank,
        "grid_offset": (0.0,) * rank,
        "cell_position": (0.0,) * rank,
    }


def cloud(number: int, rank: int, speed: float = _DRIFT) -> Array:
    """A bell on the grid, with a peak of about 1."""
    offsets = _from_centre(number, rank, speed)
    widths = (cells * _SPACING / 5 for cells in CELLS[-rank:])
    return np.exp(-sum((x / width) ** 2 for x, width in zip(offsets, widths, strict=True)))


def envelope(number: int, rank: int) -> Array:
    return cloud(number, rank, _LIGHT)


def pulse(number: int, rank: int) -> Array:
    along = _from_centre(number, rank, _LIGHT)[-1]
    return envelope(number, rank) * np.cos(2 * np.pi * along / _WAVELENGTH)


def positions(number: int) -> list[Array]:
    """For each axis. They ascend on the first, where the patches meet."""
    fractions = np.random.default_rng(1).uniform(0.2, 0.6, (len(CELLS), PARTICLES))
    fractions[0] = np.linspace(0.3, 0.7, PARTICLES)
    places = fractions * np.array(CELLS)[:, None] * _SPACING
    places[-1] += _DRIFT * number * _TIME_STEP
    return list(places)


def spread(axis: int) -> Array:
    """A factor near 1 for each particle."""
    return np.random.default_rng(2 + axis).normal(1, 0.05, PARTICLES)


def patches() -> dict[str, Any]:
    """The two halves of the box, by role."""
    half, (first, *rest) = PARTICLES // 2, (cells * _SPACING for cells in CELLS)
    return {
        "patch_count": [half, PARTICLES - half],
        "patch_start": [0, half],
        "patch_corner": [[0, first / 2], *([0, 0] for _ in rest)],
        "patch_size": [[first / 2] * 2, *([length] * 2 for length in rest)],
    }


def _from_centre(number: int, rank: int, speed: float) -> list[Array]:
    lines = [(np.arange(cells) - cells / 2) * _SPACING for cells in CELLS[-rank:]]
    lines[-1] = lines[-1] + 2 * _SPACING - speed * number * _TIME_STEP
    return list(np.meshgrid(*lines, indexing="ij"))
