"""Small conforming files, written with bare h5py so that they owe nothing to our writers."""

import contextlib
import io

import h5py
import numpy as np

from openpmd_schema.__main__ import main

LENGTH = (1, 0, 0, 0, 0, 0, 0)
NUMBER = (0, 0, 0, 0, 0, 0, 0)
MESHES = {"E": (1, 1, -3, -1, 0, 0, 0), "B": (0, 1, -2, -1, 0, 0, 0), "rho": (-3, 0, 1, 1, 0, 0, 0)}
FIELD = np.arange(12.0).reshape(3, 4)
WEIGHTS = np.arange(1.0, 9.0) * 10
X = np.arange(8) + 0.5


def put(node, **attributes):
    """Set attributes as the standard stores them; None removes one."""
    for name, value in attributes.items():
        if value is None:
            del node.attrs[name]
        elif isinstance(value, str):
            node.attrs[name] = np.bytes_(value.encode())
        elif isinstance(value, tuple | list):
            node.attrs[name] = np.array(value, "S" if isinstance(value[0], str) else float)
        else:
            node.attrs[name] = value
    return node


def constant(group, name, value, shape):
    return put(group.create_group(name), value=value, shape=np.array(shape, np.uint64))


def replace_mesh(file, data, options=None, number=10, **attributes):
    """Give rho other data, and keep its attributes."""
    meshes = file[f"data/{number}/meshes"]
    old = dict(meshes.pop("rho").attrs)
    rho = meshes.create_dataset("rho", data=data, **(options or {}))
    rho.attrs.update(old)
    return put(rho, **attributes)


def write(path, numbers=(10,), version="1.1.0", file_based=False):
    """An ED-PIC file with the meshes E, B and rho, and eight electrons in two patches."""
    with h5py.File(path, "w") as file:
        put(
            file,
            openPMD=version,
            openPMDextension="ED-PIC" if version == "2.0.0" else np.uint32(1),
            basePath="/data/%T/",
            meshesPath="meshes/",
            particlesPath="particles/",
            iterationEncoding="fileBased" if file_based else "groupBased",
            iterationFormat="data%T.h5" if file_based else "/data/%T/",
            author="Plasma group <plasma@example.org>",
            software="samples",
            softwareVersion="1",
            date="2026-03-01 12:00:00 +0000",
        )
        for number in numbers:
            iteration = file.create_group(f"data/{number}")
            put(iteration, time=number * 0.5, dt=0.5, timeUnitSI=1e-15)
            _meshes(iteration.create_group("meshes"), version)
            _electrons(iteration.create_group("particles/electrons"), version, number)
    return path


def write_series(folder, numbers=(0, 100, 200), version="1.1.0"):
    folder.mkdir(parents=True, exist_ok=True)
    for number in numbers:
        write(folder / f"data{number}.h5", [number], version, file_based=True)
    return str(folder / "data%T.h5")


@contextlib.contextmanager
def edited(path, version="1.1.0", numbers=(10,)):
    """A conforming file, open for changes."""
    with h5py.File(write(path, numbers, version), "r+") as file:
        yield file


def run(*arguments):
    """The exit status, output and error output of `openpmd-schema`."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
    return status, out.getvalue(), err.getvalue()


def _meshes(group, version):
    put(group, fieldSolver="Yee", fieldBoundary=["periodic"] * 4)
    put(group, currentSmoothing="none", chargeCorrection="none")
    if version != "2.0.0":
        put(group, particleBoundary=["absorbing"] * 4)
    for name, dimension in MESHES.items():
        if name == "rho":
            mesh = put(group.create_dataset(name, data=FIELD), unitSI=2.0, position=[0, 0])
        else:
            mesh = group.create_group(name)
            put(mesh.create_dataset("x", data=FIELD.astype("f4")), unitSI=1e9, position=[0, 0.5])
            put(constant(mesh, "y", 7.0, FIELD.shape), unitSI=1e9, position=[0.5, 0])
        put(mesh, geometry="cartesian", axisLabels=["y", "x"], fieldSmoothing="none")
        put(mesh, gridSpacing=[2, 0.5], gridGlobalOffset=[-2, 1], timeOffset=0.0)
        put(mesh, unitDimension=dimension)
        if version == "2.0.0":
            put(mesh, gridUnitSI=[1e-6, 1e-6], gridUnitDimension=LENGTH * 2)
        else:
            put(mesh, gridUnitSI=1e-6, dataOrder="C")


def _electrons(species, version, number):
    def record(node, dimension, power=0.0, macro=0):
        put(node, unitDimension=dimension, timeOffset=0.0)
        return put(node, weightingPower=power, macroWeighted=np.uint32(macro))

    def array(group, name, data, factor=1.0):
        return put(group.create_dataset(name, data=data), unitSI=factor)

    put(species, particleShape=1.0, currentDeposition="Esirkepov", particlePush="Boris")
    put(species, particleInterpolation="uniform", particleSmoothing="none")
    if version == "2.0.0":
        put(species, particleBoundary=["absorbing"] * 4)
    position = record(species.create_group("position"), LENGTH)
    offset = record(species.create_group("positionOffset"), LENGTH)
    momentum = record(species.create_group("momentum"), (1, 1, -1, 0, 0, 0, 0), 1.0, macro=1)
    patches = species.create_group("particlePatches")
    corner = put(patches.create_group("offset"), unitDimension=LENGTH)
    extent = put(patches.create_group("extent"), unitDimension=LENGTH)
    for axis in "xy":
        array(position, axis, X.astype("f4"), 1e-6)
        put(constant(offset, axis, np.int32(number), [8]), unitSI=1e-5)
        array(momentum, axis, WEIGHTS * 3, 1e-22)
        array(corner, axis, np.array([0.0, 4.0]) + 10 * number, 1e-6)
        array(extent, axis, [4.0, 4.0], 1e-6)
    array(patches, "numParticles", np.array([4, 4], np.uint64))
    array(patches, "numParticlesOffset", np.array([0, 4], np.uint64))
    record(array(species, "id", np.arange(1, 9, dtype=np.uint64)), NUMBER)
    record(array(species, "weighting", WEIGHTS), NUMBER, 1.0, macro=1)
    charge = put(constant(species, "charge", -1.0, [8]), unitSI=1.6e-19)
    record(charge, (0, 0, 1, 1, 0, 0, 0), 1.0)
    record(put(constant(species, "mass", 1.0, [8]), unitSI=9.1e-31), (0, 1, 0, 0, 0, 0, 0), 1.0)
