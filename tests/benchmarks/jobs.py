"""The jobs that are not commands: `python -m jobs NAME FOLDER SIZE`.

Each imports only what it needs, and fails unless its result is right. Those that use `Stopwatch`
leave the start of Python, their imports and the check of their result out of their time.
"""

import os
import sys
import time

DUMPS = 20
TRACKED = 1000
FLAWED = "particles/electrons/momentum/z"
"""What lacks its unit in the last iteration."""


class Stopwatch:
    def __enter__(self):
        self._start = time.perf_counter(), time.process_time()

    def __exit__(self, *_):
        wall, cpu = self._start
        print("stopwatch", time.perf_counter() - wall, time.process_time() - cpu)


def check_files_reference(folder, size):
    from openpmd_validator.check_h5 import check_file

    errors = [check_file(f"{folder}/data{number}.h5", False, True)[0] for number in range(size)]
    assert errors == [0] * (size - 1) + [1]


def first_read(folder, size):
    _read_field(f"{folder}/all.h5", size // 2)


def first_read_h5py(folder, size):
    import h5py

    with h5py.File(f"{folder}/all.h5") as file:
        _check_field(file[f"data/{size // 2}/meshes/E/x"][...], size // 2)


def series_read(folder, size):
    import h5py  # noqa: F401

    import openpmd_schema.v1_1.ed_pic  # noqa: F401

    with Stopwatch():
        _read_field(f"{folder}/data%T.h5", size // 2)


def series_read_api(folder, size):
    import openpmd_api

    options = '{"defer_iteration_parsing": true}'
    with Stopwatch():
        series = openpmd_api.Series(f"{folder}/data%T.h5", openpmd_api.Access.read_only, options)
        data = series.iterations[size // 2].open().meshes["E"]["x"].load_chunk()
        series.flush()
        series.close()
        _check_field(data, size // 2)


def large_read(folder, size):
    import openpmd_schema as pmd

    def read(index):
        with pmd.open(f"{folder}/large.h5") as series:
            return series[0].meshes["rho"][index]

    _time_reading(read, size)


def large_read_h5py(folder, size):
    import h5py

    def read(index):
        with h5py.File(f"{folder}/large.h5") as file:
            return file["data/0/meshes/rho"][index]

    _time_reading(read, size)


def large_write(folder, size):
    from openpmd_schema.v1_1 import create

    grid = {"axis_labels": ["x"], "grid_spacing": [1], "grid_global_offset": [0], "position": [0]}

    def write(path, data):
        with create(path) as series, series.add_iteration(0, time=0, dt=1) as step:
            step.meshes().add("rho", data, geometry="cartesian", unit_dimension=[0] * 7, **grid)

    _time_writing(write, folder, size)


def large_write_h5py(folder, size):
    import h5py

    def write(path, data):
        with h5py.File(path, "w") as file:
            file["data/0/meshes/rho"] = data

    _time_writing(write, folder, size)


def check_large(folder, size):
    import h5py

    with h5py.File(f"{folder}/large.h5") as file:
        _check_count(file["data/0/meshes/rho"], size)


def check_dumps(folder, size):
    import h5py

    with h5py.File(f"{folder}/all.h5") as file:
        for number in range(DUMPS):
            species = file[f"data/{number}/particles/electrons"]
            ids = species["id"][...]
            assert ids.sum() == size * (size - 1) // 2 - (number == DUMPS - 1)
            for axis in "xyz":
                assert (species["position"][axis][...] == position_of(ids, number)).all()


def track(folder, size):
    import openpmd_schema as pmd

    def follow(ids, iterations):
        names = [f"position/{axis}" for axis in "xyz"]
        with pmd.open(f"{folder}/data%T.h5") as series:
            tracks = series.track("electrons", ids, names, iterations=iterations)
        return [tracks[name].filled() for name in names]

    _time_tracking(follow, size)


def track_viewer(folder, size):
    from openpmd_viewer import OpenPMDTimeSeries, ParticleTracker

    def follow(ids, iterations):
        series = OpenPMDTimeSeries(folder, check_all_files=False, backend="h5py")
        tracker = ParticleTracker(series, "electrons", select=ids, preserve_particle_index=True)
        options = {"species": "electrons", "select": tracker}
        dumps = [series.get_particle([*"xyz"], iteration=n, **options) for n in iterations]
        return list(zip(*dumps, strict=True))

    _time_tracking(follow, size)


def position_of(ids, number):
    """Where the particles are in a dump, along each axis. A float32 holds this exactly."""
    return (ids & 0xFFFFF).astype("float32") + number


def _time_reading(read, size):
    import numpy as np

    read(slice(1))  # Loads what is imported on first use.
    np.ones(size)  # A virtual machine can take seconds to provide memory that has lain idle.
    with Stopwatch():
        data = read(...)
    _check_count(data, size)


def _time_writing(write, folder, size):
    import numpy as np

    data = np.arange(size, dtype=float)
    # Loads what is imported on first use. We import h5py only for an array of more than 1 MiB.
    write(f"{folder}/small.h5", data[:200_000])
    data.tofile(f"{folder}/scratch")  # As in reading, but for the page cache.
    os.remove(f"{folder}/scratch")
    with Stopwatch():
        write(f"{folder}/large.h5", data)


def _read_field(path, number):
    import openpmd_schema as pmd

    with pmd.open(path) as series:
        _check_field(series[number].meshes["E"]["x"][...], number)


def _check_field(data, number):
    assert data.ravel().tolist() == list(range(number, number + 4 * 6 * 8))


def _check_count(data, size):
    """Slab by slab, so that the peak of memory stays the job's own."""
    assert data.shape == (size,)
    for start in range(0, size, 1 << 18):
        stop = min(size, start + (1 << 18))
        assert data[start:stop].sum() == (start + stop - 1) * (stop - start) // 2


def _time_tracking(follow, size):
    import numpy as np

    ids = np.unique(np.linspace(0, size - 3, TRACKED).astype(np.uint64))
    follow(ids, range(1))  # Loads what is imported on first use, and has Numba compile.
    with Stopwatch():
        tables = follow(ids, range(DUMPS))
    assert np.array_equal(tables, [[position_of(ids, number) for number in range(DUMPS)]] * 3)


if __name__ == "__main__":
    globals()[sys.argv[1]](sys.argv[2], int(sys.argv[3]))
