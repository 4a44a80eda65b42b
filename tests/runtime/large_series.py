"""Small valid HDF5 files, written with bare h5py."""

from dataclasses import dataclass
from typing import Any

import h5py
import numpy as np

LENGTH = [1.0, 0, 0, 0, 0, 0, 0]


@dataclass
class Stored:
    """A component with a unit, or with options for h5py. With `length`, it is a constant."""

    data: Any
    unit: float | None = 1.0
    length: Any = None
    options: dict | None = None
    position: Any = None


def set_attributes(target, **values):
    for name, value in values.items():
        is_text = isinstance(value, str) or (type(value) is list and isinstance(value[0], str))
        target.attrs[name] = np.array(value, dtype="S") if is_text else value


def write_component(parent, name, stored):
    stored = stored if isinstance(stored, Stored) else Stored(stored)
    if stored.length is None:
        target = parent.create_dataset(name, data=stored.data, **(stored.options or {}))
    else:
        target = parent.create_group(name)
        set_attributes(target, value=stored.data, shape=np.array(stored.length, "u8", ndmin=1))
    if stored.unit is not None:
        target.attrs["unitSI"] = float(stored.unit)
    if stored.position is not None:
        target.attrs["position"] = np.array(stored.position, float)


def write_records(group, components):
    """`components` maps paths, such as `position/x` and `particlePatches/numParticles`, to data."""
    for path, stored in components.items():
        write_component(group, path, stored)
        record = group[path[:-2] if path[-2:-1] == "/" else path]
        is_length = any(word in path for word in ("position", "/offset", "/extent"))
        powers = np.array(LENGTH) * is_length
        set_attributes(record, unitDimension=powers, timeOffset=0.0)


def write_series(path, iterations, version="1.1.0", **root):
    """`iterations` maps each number to its species, and each species to its components."""
    with h5py.File(path, "w") as file:
        set_attributes(
            file,
            openPMD=version,
            basePath="/data/%T/",
            iterationEncoding="groupBased",
            iterationFormat="/data/%T/",
            particlesPath="particles/",
            **({"openPMDextension": np.uint32(0)} if version < "2" else {}),
            **root,
        )
        for number, species in iterations.items():
            iteration = file.create_group(f"data/{number}")
            set_attributes(iteration, time=float(number), dt=1.0, timeUnitSI=1e-15)
            particles = iteration.create_group("particles")
            for name, components in species.items():
                write_records(particles.create_group(name), components)
    return path


def species(x, ids=None, offset=None, **more):
    length = x.length or len(x.data) if isinstance(x, Stored) else len(x)
    found = {
        "position/x": x,
        "positionOffset/x": Stored(0.0, length=length) if offset is None else offset,
    }
    return found | ({} if ids is None else {"id": ids}) | more


def patches(starts, counts, corners, sizes):
    starts, counts = (a if isinstance(a, Stored) else np.array(a, "u8") for a in (starts, counts))
    return {
        "particlePatches/numParticlesOffset": starts,
        "particlePatches/numParticles": counts,
        "particlePatches/offset/x": corners,
        "particlePatches/extent/x": sizes,
    }


DEADLY = '''
"""A process dies at a file that has `.always` beside it; for `.once`, only the first does."""
import os, signal
from openpmd_runtime.validation import files

def open_store(file, real=files.open_store):
    if os.path.exists(f"{file}.once"):
        os.remove(f"{file}.once")
    elif not os.path.exists(f"{file}.always"):
        return real(file)
    os.kill(os.getpid(), signal.SIGKILL)

files.open_store = open_store
'''
