"""Small series that the tests of the writers share."""

import numpy as np
import pytest

import openpmd_schema as pmd

SUFFIXES = ["h5", "json", "toml", "bp4", "bp5"]
every_format = pytest.mark.parametrize("suffix", SUFFIXES)

LENGTH = (1, 0, 0, 0, 0, 0, 0)
NUMBER = (0, 0, 0, 0, 0, 0, 0)
GRID = {
    "geometry": "cartesian",
    "axis_labels": ["x", "z"],
    "grid_spacing": [1e-6, 2e-6],
    "grid_global_offset": [0, 0],
    "position": [0, 0],
}
SOLVER = {
    "field_solver": "Yee",
    "field_boundary": ["open"] * 4,
    "particle_boundary": ["absorbing"] * 4,
    "current_smoothing": "none",
    "charge_correction": "none",
}
PUSHER = {
    "particle_shape": 1,
    "current_deposition": "Esirkepov",
    "particle_push": "Boris",
    "particle_interpolation": "uniform",
    "particle_smoothing": "none",
}
FIELD = {axis: np.arange(12.0).reshape(3, 4) + n for n, axis in enumerate("xyz")}
PLACES = {axis: np.linspace(0, 2e-6, 5) + n * 1e-7 for n, axis in enumerate("xyz")}
MOMENTA = {axis: np.linspace(1, 2, 5, dtype="f4") * (n + 1) for n, axis in enumerate("xyz")}


def add_mesh(iteration, data=FIELD["x"], name="rho", **keywords):
    return iteration.meshes().add(name, data, **{**GRID, "unit_dimension": NUMBER, **keywords})


def add_step(series, number, data=None):
    with series.add_iteration(number, time=number, dt=1) as iteration:
        add_mesh(iteration, np.full((3, 4), float(number)) if data is None else data)


def add_patch(species, count=5, corner=0.0, size=1e-5):
    patches = species.add_particle_patches()
    patches.add_num_particles([count])
    patches.add_num_particles_offset([0])
    patches.add_offset({axis: [corner] for axis in "xyz"})
    patches.add_extent({axis: [size] for axis in "xyz"})


def write_pic(path, numbers=(0, 10), **options):
    with pmd.v1_1.ed_pic.create(path, author="Tests", **options) as series:
        for number in numbers:
            with series.add_iteration(number, time=number * 1e-15, dt=1e-15) as it:
                it.meshes(**SOLVER).add_e(FIELD, field_smoothing="none", **GRID)
                electrons = it.particles().add("electrons", **PUSHER)
                electrons.add_position(PLACES)
                electrons.add_momentum(MOMENTA, macro_weighted=0, unit_si=1e-22)
                electrons.add_charge(-1.602176634e-19, macro_weighted=0)
                electrons.add_mass(9.1093837e-31, macro_weighted=0)
                electrons.add_weighting(np.arange(1.0, 6))
                electrons.add_id(np.arange(5))
                add_patch(electrons)
    return path


def findings(path, **options):
    """All but the recommended entries that are absent."""
    report = pmd.validate(path, deep=True, **options)
    return [f for f in report.findings if f.severity == "error" or not f.rule.endswith(".missing")]


def steps_in(path):
    """What `add_step` wrote: each number, once its data is found to be right."""
    assert findings(path) == []
    with pmd.open(path) as series:
        assert all((it.meshes["rho"][...] == number).all() for number, it in series.items())
        return list(series)
