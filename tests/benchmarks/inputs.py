"""The files that the benchmarks work on, written with bare h5py.

Each function fills a folder with an input of a size. The inputs of validation have one fault, at
their very end, which a run must find.
"""

import shutil
import sys
from pathlib import Path

import everyday
import h5py
import numpy as np
from jobs import DUMPS, FLAWED, position_of

from samples import LENGTH, MESHES, NUMBER, constant, put

GRID = (4, 6, 8)
PARTICLES = 16
SLAB = 1 << 22
"""Large arrays are made so many elements at a time."""


def field(number):
    """The values of each mesh component in an iteration."""
    return np.arange(np.prod(GRID), dtype=float).reshape(GRID) + number


def one_file(folder, iterations, *, growth=0):
    """ED-PIC with 40 objects in each iteration. The time and the grid offsets vary."""
    with _series(folder / "all.h5", "groupBased") as file:
        for number in range(iterations):
            _whole_iteration(file, number, particles=PARTICLES + growth * number)
        put(file[f"data/{iterations - 1}/{FLAWED}"], unitSI=None)


def growing_file(folder, iterations):
    """The same, but no two iterations have equally many particles."""
    one_file(folder, iterations, growth=1)


def many_files(folder, iterations):
    """As `one_file`, with a file for each iteration."""
    _copies(folder, iterations, with_particles=True)
    with h5py.File(folder / f"data{iterations - 1}.h5", "r+") as file:
        put(file[f"data/{iterations - 1}/{FLAWED}"], unitSI=None)


def long_series(folder, iterations):
    """Small files, with meshes only."""
    _copies(folder, iterations, with_particles=False)


def large_array(folder, length):
    """A mesh of float64 that counts up from 0."""
    with _series(folder / "large.h5", "groupBased", with_particles=False) as file:
        put(file, openPMDextension=np.uint32(0))
        rho = _iteration(file, 0).create_dataset("meshes/rho", (length,), float)
        put(rho, geometry="cartesian", axisLabels=["x"], gridSpacing=[1], gridGlobalOffset=[0])
        put(rho, gridUnitSI=1.0, unitDimension=MESHES["rho"], timeOffset=0.0, dataOrder="C")
        put(rho, unitSI=1.0, position=[0])
        for start in range(0, length, SLAB):
            rho[start : start + SLAB] = np.arange(start, min(start + SLAB, length), dtype=float)


def dumps(folder, particles):
    """A file for each dump. The particles are in random order, and in other rows in each dump."""
    shuffled = np.random.default_rng(0).permutation(particles).astype(np.uint64)
    for number in range(DUMPS):
        ids = np.roll(shuffled, number * (particles // DUMPS))
        if number == DUMPS - 1:
            ids[ids == particles - 1] = particles - 2  # Only --deep can find this.
        with _series(folder / f"data{number}.h5", "fileBased", with_meshes=False) as file:
            species = _iteration(file, number).create_group("particles/electrons")
            _species(species, ids, position_of(ids, number), with_momentum=False)


def nothing(folder, size):
    pass


def _copies(folder, iterations, *, with_particles):
    first = folder / "data0.h5"
    with _series(first, "fileBased", with_particles=with_particles) as file:
        _whole_iteration(file, 0, particles=PARTICLES * with_particles)
    for number in range(1, iterations):  # A changed copy is made five times as fast.
        with h5py.File(shutil.copyfile(first, folder / f"data{number}.h5"), "r+") as file:
            file.move("data/0", f"data/{number}")
            iteration = file[f"data/{number}"]
            iteration.attrs.modify("time", number * 0.5)
            for name in MESHES:
                iteration[f"meshes/{name}"].attrs.modify("gridGlobalOffset", _offset(number))
            iteration["meshes/E/x"][...] = field(number)


def _series(path, encoding, *, with_meshes=True, with_particles=True):
    file = h5py.File(path, "w")
    put(file, openPMD="1.1.0", openPMDextension=np.uint32(1), basePath="/data/%T/")
    put(file, iterationEncoding=encoding)
    put(file, iterationFormat="data%T.h5" if encoding == "fileBased" else "/data/%T/")
    put(file, author="Plasma group <plasma@example.org>", date="2026-03-01 12:00:00 +0000")
    put(file, software="benchmarks", softwareVersion="1")
    if with_meshes:
        put(file, meshesPath="meshes/")
    if with_particles:
        put(file, particlesPath="particles/")
    return file


def _iteration(file, number):
    return put(file.create_group(f"data/{number}"), time=number * 0.5, dt=0.5, timeUnitSI=1e-15)


def _offset(number):
    """A window that moves along z."""
    return np.array([number * 0.25, -3, -4])


def _whole_iteration(file, number, *, particles):
    iteration = _iteration(file, number)
    _meshes(iteration.create_group("meshes"), number)
    if particles:
        ids = np.arange(particles, dtype=np.uint64)
        _species(iteration.create_group("particles/electrons"), ids, position_of(ids, 0))


def _meshes(group, number):
    put(group, fieldSolver="Yee", currentSmoothing="none", chargeCorrection="none")
    put(group, fieldBoundary=["periodic"] * 6, particleBoundary=["absorbing"] * 6)
    for name, dimension in MESHES.items():
        if name == "rho":
            mesh = put(group.create_dataset(name, data=field(number)), position=[0, 0, 0])
            put(mesh, unitSI=1.0)
        else:
            mesh = group.create_group(name)
            for axis, position in zip("zyx", np.eye(3) / 2, strict=True):
                put(mesh.create_dataset(axis, data=field(number)), unitSI=1.0, position=position)
        put(mesh, geometry="cartesian", axisLabels=["z", "y", "x"], dataOrder="C")
        put(mesh, gridSpacing=[1, 1, 1], gridGlobalOffset=_offset(number), gridUnitSI=1e-6)
        put(mesh, unitDimension=dimension, timeOffset=0.0, fieldSmoothing="none")


def _species(species, ids, positions, *, with_momentum=True):
    def record(node, dimension, power=0.0, macro=0):
        put(node, unitDimension=dimension, timeOffset=0.0)
        return put(node, weightingPower=power, macroWeighted=np.uint32(macro))

    def array(group, name, data):
        return put(group.create_dataset(name, data=data), unitSI=1.0)

    def uniform(group, name, value):
        return put(constant(group, name, value, ids.shape), unitSI=1.0)

    put(species, particleShape=1.0, currentDeposition="Esirkepov", particlePush="Boris")
    put(species, particleInterpolation="uniform", particleSmoothing="none")
    position = record(species.create_group("position"), LENGTH)
    offset = record(species.create_group("positionOffset"), LENGTH)
    momentum = record(species.create_group("momentum"), (1, 1, -1, 0, 0, 0, 0), 1.0)
    patches = species.create_group("particlePatches")
    corner = put(patches.create_group("offset"), unitDimension=LENGTH)
    extent = put(patches.create_group("extent"), unitDimension=LENGTH)
    for axis in "xyz":
        array(position, axis, positions)
        uniform(offset, axis, 0.0)
        array(momentum, axis, positions) if with_momentum else uniform(momentum, axis, 0.0)
        array(corner, axis, [0.0])
        array(extent, axis, [2.0**21])
    array(patches, "numParticles", np.array(ids.shape, np.uint64))
    array(patches, "numParticlesOffset", np.zeros(1, np.uint64))
    record(array(species, "id", ids), NUMBER)
    record(uniform(species, "weighting", 10.0), NUMBER, 1.0, macro=1)
    record(uniform(species, "charge", -1.6e-19), (0, 0, 1, 1, 0, 0, 0), 1.0)
    record(uniform(species, "mass", 9.1e-31), (0, 1, 0, 0, 0, 0, 0), 1.0)


def small_iterations(folder, size):
    """As openPMD-api writes them: in one HDF5 file, and in a BP5 folder each."""
    everyday.write_api(f"{folder}/all.h5", size)
    everyday.write_api(f"{folder}/data%T.bp5", size)


def small_files(folder, size):
    everyday.write_api(f"{folder}/data%T.h5", size)


def small_steps(folder, size):
    """Group-based BP5, in which each step repeats the names of all before it."""
    everyday.write(f"{folder}/all.bp5", size)


if __name__ == "__main__":
    globals()[sys.argv[1]](Path(sys.argv[2]), int(sys.argv[3]))
