"""Jobs on a series of many small iterations, no two alike: `python -m everyday NAME PATH SIZE`.

An iteration has three vector meshes of 32 x 32 cells on a moving grid, and two species whose
number of particles grows. Each job is timed as a whole process, and checks what it reads.
"""

import sys

import numpy as np

AXES = "xyz"
MESHES, SPECIES = ("B", "E", "J"), ("electrons", "ions")
CELLS = np.arange(32 * 32, dtype=float).reshape(32, 32)
PATHS = "meshes/E/x", "particles/ions/position/x"
"""The two arrays that a sweep reads."""


def particle_values(number):
    return np.arange(100 + number % 1000) / 7


def write(path, size):
    from openpmd_schema.v1_1 import create

    with create(path) as series:
        for number in range(size):
            with series.add_iteration(number, time=number / 2, dt=0.5) as iteration:
                _fill(iteration, number)


def _fill(iteration, number):
    for name in MESHES:
        iteration.meshes().add(
            name,
            dict.fromkeys(AXES, CELLS),
            geometry="cartesian",
            axis_labels=["z", "x"],
            grid_spacing=[0.5, 0.5],
            grid_global_offset=[number / 2, 0.0],
            position=[0.0, 0.0],
            unit_dimension=[0] * 7,
        )
    values = dict.fromkeys(AXES, particle_values(number))
    for name in SPECIES:
        species = iteration.particles().add(name)
        species.add_position(values)
        species.add("momentum", values, unit_dimension=[1, 1, -1, 0, 0, 0, 0])


def write_api(path, size):
    import openpmd_api as api

    def store(component, array):
        component.reset_dataset(api.Dataset(array.dtype, array.shape))
        component.store_chunk(array)

    series = api.Series(path, api.Access.create)
    for number in range(size):
        iteration, values = series.write_iterations()[number], particle_values(number)
        iteration.time = number / 2
        for mesh in (iteration.meshes[name] for name in MESHES):
            mesh.axis_labels, mesh.grid_spacing = ["z", "x"], [0.5, 0.5]
            mesh.grid_global_offset = [number / 2, 0.0]
            for axis in AXES:
                mesh[axis].position = [0.0, 0.0]
                store(mesh[axis], CELLS)
        for species in (iteration.particles[name] for name in SPECIES):
            for axis in AXES:
                store(species["position"][axis], values)
                store(species["momentum"][axis], values)
                offset = species["positionOffset"][axis]
                offset.reset_dataset(api.Dataset(values.dtype, values.shape))
                offset.make_constant(0.0)
        iteration.close()
    series.close()


def sweep(path, size):
    import openpmd_schema as pmd

    with pmd.open(path) as series:
        assert len(series) == size
        for number, iteration in series.items():
            x = iteration.particles["ions"]["position"]["x"]
            _check(number, iteration.meshes["E"]["x"].si[...], x.si[...])


def sweep_h5py(path, size):
    import h5py

    with h5py.File(path) as file:
        for number in range(size):
            datasets = (file[f"data/{number}/{each}"] for each in PATHS)
            _check(number, *(data[...] * data.attrs["unitSI"] for data in datasets))


def sweep_api(path, size):
    import openpmd_api as api

    series = api.Series(path, api.Access.read_only, '{"defer_iteration_parsing": true}')
    assert len(series.iterations) == size
    for number in range(size):
        iteration = series.iterations[number].open()
        parts = iteration.meshes["E"]["x"], iteration.particles["ions"]["position"]["x"]
        loads = [(part.load_chunk(), part.unit_SI) for part in parts]
        iteration.close()
        _check(number, *(array * factor for array, factor in loads))


def _check(number, field, x):
    assert np.array_equal(field, CELLS)
    assert np.array_equal(x, particle_values(number))


if __name__ == "__main__":
    globals()[sys.argv[1]](sys.argv[2], int(sys.argv[3]))
