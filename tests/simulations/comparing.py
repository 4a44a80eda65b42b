"""Comparing what we read from a simulation's output with what h5py and openPMD-api read."""

import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import h5py
import numpy as np

import openpmd_schema as pmd

# In a process of its own, since it crashes on some of the files.
READ_WITH_API = """
import pickle, sys, openpmd_api as io
series, found = io.Series(sys.argv[1], io.Access.read_linear), {}
for it in series.read_iterations():
    records = {series.meshes_path + name: mesh for name, mesh in it.meshes.items()}
    for kind, species in it.particles.items():
        records |= {f"particles/{kind}/{name}": record for name, record in species.items()}
    for path, record in records.items():
        for name, component in record.items():
            if not component.constant and 0 not in component.shape:
                key = it.iteration_index, path if record.scalar else f"{path}/{name}"
                regions = [(c.offset, c.extent) for c in component.available_chunks()]
                found[key] = [(start, component.load_chunk(start, size)) for start, size in regions]
    it.close()
with open(sys.argv[2], "wb") as stream:
    pickle.dump(found, stream)
"""


def ours(path):
    """Each array and constant, by its iteration and its path in that, and the warnings' kinds."""
    found = {}
    with warnings.catch_warnings(record=True) as caught, pmd.open(path) as series:
        warnings.simplefilter("always")
        for number, iteration in series.items():
            for component in iteration.components():
                found[number, component.path[len(iteration.path) + 1 :]] = component[...]
    return found, {str(warning.message).rpartition("[")[2][:-1] for warning in caught}


def by_h5py(folder):
    found = {}

    def add(path, item):
        if isinstance(item, h5py.Dataset) or "value" in item.attrs:
            _, number, rest = path.split("/", 2)
            is_array = isinstance(item, h5py.Dataset)
            values = item[...] if is_array else np.full(item.attrs["shape"], item.attrs["value"])
            found[int(number), rest] = values

    for path in Path(folder).glob("*.h5"):
        with h5py.File(path) as file:
            file.visititems(add)
    return found


def by_api(pattern, scratch):
    """For each array, the offset and the values of each block."""
    command = [sys.executable, "-c", READ_WITH_API, pattern, scratch]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return pickle.loads(Path(scratch).read_bytes())


def assert_same(found, expected, tolerance=0):
    assert found.keys() == expected.keys()
    assert any(values.any() for values in expected.values())
    for key, values in expected.items():
        assert (found[key].shape, found[key].dtype) == (values.shape, values.dtype), key
        bound = tolerance * np.abs(values).max(initial=0)
        if bound:
            np.testing.assert_allclose(found[key], values, rtol=0, atol=bound, err_msg=str(key))
        else:
            np.testing.assert_array_equal(found[key], values, err_msg=str(key))


def assert_same_blocks(found, blocks):
    assert blocks
    for key, parts in blocks.items():
        for start, values in parts:
            box = tuple(slice(at, at + size) for at, size in zip(start, values.shape, strict=True))
            np.testing.assert_array_equal(found[key][box], values, err_msg=str(key))
