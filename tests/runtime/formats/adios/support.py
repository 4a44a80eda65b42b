"""Small BP folders, written by the ADIOS2 library itself or by openPMD-api."""

import json

import numpy as np
import pytest

import openpmd_schema as pmd

bindings = pytest.importorskip("adios2.bindings")
api = pytest.importorskip("openpmd_api")

both_engines = pytest.mark.parametrize("engine", ["bp4", "bp5"])
NEW_STEP = json.dumps({"adios2": {"engine": {"preferred_flush_target": "new_step"}}})


class Writer:
    """Bare ADIOS2, which keeps no table of groups."""

    def __init__(self, path, engine, append=False, **parameters):
        self.library = bindings.ADIOS()
        self.io = self.library.DeclareIO("write")
        self.io.SetEngine(engine)
        self.io.SetParameters({"AsyncOpen": "Off", **parameters})
        self.engine = self.io.Open(
            str(path), bindings.Mode.Append if append else bindings.Mode.Write
        )

    def step(self, arrays, attributes=()):
        self.engine.BeginStep()
        for name, array in arrays.items():
            self.put(name, array, array.shape, [0] * array.ndim)
        for name, value in dict(attributes).items():
            self.io.DefineAttribute(name, value)
        self.engine.EndStep()
        return self

    def close(self):
        self.engine.Close()

    def put(self, name, block, shape, start):
        variable = self.io.InquireVariable(name)
        if not variable:
            variable = self.io.DefineVariable(name, block, shape, start, block.shape)
        elif block.ndim:
            variable.SetShape(shape)
            variable.SetSelection((start, block.shape))
        self.engine.Put(variable, block, bindings.Mode.Sync)


def at(node, path):
    for name in path.split("/"):
        node = node.child(name)
    return node


def whole(node):
    return node.read(tuple(slice(0, extent, 1) for extent in node.shape))


def api_series(path, mode="create", encoding=None, **adios2):
    options = {"adios2": adios2} | ({"iteration_encoding": encoding} if encoding else {})
    return api.Series(str(path), getattr(api.Access, mode), json.dumps(options))


def store_mesh(iteration, values, name="rho", shape=None, start=None):
    values, mesh = np.array(values), iteration.meshes[name]
    mesh.axis_labels, mesh.grid_spacing = list("wzyx"[-values.ndim :]), [1.0] * values.ndim
    mesh.grid_global_offset = mesh.position = [0.0] * values.ndim
    mesh.reset_dataset(api.Dataset(values.dtype, shape or values.shape))
    mesh.store_chunk(values, start or [0] * values.ndim, values.shape)


def simulate(path, numbers, value, mode="create", encoding="group_based", **adios2):
    """A run of openPMD-api that fills `rho` with one value."""
    series = api_series(path, mode, encoding, **adios2)
    for number in numbers:
        iteration = series.write_iterations()[number]
        iteration.time = float(number)
        store_mesh(iteration, [float(value)] * 3)
        iteration.close()
    series.close()


def first_values(path):
    with pmd.open(path) as series:
        return {number: float(it.meshes["rho"][0]) for number, it in series.items()}
