"""Reading with each format's own library, so that a fault of our readers cannot hide one here.

A snapshot has, for each path, the attributes and the data, which is None for a group.
"""

import json
import os
import tomllib
from pathlib import Path

import adios2.bindings as adios2
import h5py
import numpy as np

from openpmd_runtime.formats.writing import attribute_from

TEXT_TYPES = {
    "SCHAR": "i1",
    "SHORT": "i2",
    "INT": "i4",
    "LONG": "i8",
    "BOOL": "?",
    "STRING": "O",
    "UCHAR": "u1",
    "USHORT": "u2",
    "UINT": "u4",
    "ULONG": "u8",
    "ARR_DBL_7": "f8",
    "FLOAT": "f4",
    "DOUBLE": "f8",
    "CFLOAT": "c8",
    "CDOUBLE": "c16",
}
ADIOS_TYPES = {"char": "i1", "float": "f4", "float complex": "c8", "double complex": "c16"}
GROUPS, BOOLEAN = "__openPMD_groups", "__is_boolean__"


def contents(file):
    file = Path(file)
    if file.is_dir():
        return step_contents(file, cumulative=True)[-1]
    if file.suffix == ".h5":
        with h5py.File(file, locking=False) as root:
            return dict(hdf5_objects(root))
    parse = json.loads if file.suffix == ".json" else tomllib.loads
    return dict(text_objects(parse(file.read_text("utf-8")), ""))


def hdf5_objects(node):
    attributes = {name: attribute_from(value) for name, value in node.attrs.items()}
    is_group = isinstance(node, h5py.Group)
    yield node.name, (attributes, None if is_group else node[...])
    for child in node.values() if is_group else []:
        yield from hdf5_objects(child)


def text_array(values, datatype):
    dtype = np.dtype(TEXT_TYPES[datatype.removeprefix("VEC_")])
    if dtype.kind == "c":
        return np.array(values, "f8").view("c16")[..., 0].astype(dtype)
    return np.array(values, dtype)


def text_objects(table, path):
    attributes = {
        name: attribute_from(text_array(entry["value"], entry["datatype"]))
        for name, entry in table.get("attributes", {}).items()
    }
    data = text_array(table["data"], table["datatype"]) if "datatype" in table else None
    yield path or "/", (attributes, data)
    for name in table if data is None else []:
        if name not in ("attributes", "platform_byte_widths", "__openPMD_internal"):
            yield from text_objects(table[name], f"{path}/{name}")


def step_contents(file, cumulative=False):
    library = adios2.ADIOS()
    io = library.DeclareIO("steps")
    # Otherwise BP4 shows the attributes of the last step in every step.
    io.SetParameter("StreamReader", "On")
    engine, steps = io.Open(os.fspath(file), adios2.Mode.Read), []
    while engine.BeginStep() == adios2.StepStatus.OK:
        earlier = steps[-1] if cumulative and steps else {}
        steps.append(adios_step(io, engine, len(steps), earlier))
        engine.EndStep()
    engine.Close()
    return steps


def adios_step(io, engine, step, earlier):
    values = {name: adios_attribute(io.InquireAttribute(name)) for name in io.AvailableAttributes()}
    found = {path: ({}, data) for path, (_, data) in earlier.items()} | {
        name.removeprefix(GROUPS): ({}, None)
        for name, value in values.items()
        if name.startswith(GROUPS) and value == step
    }
    for name in io.AvailableVariables():
        found[name] = {}, adios_data(engine, io.InquireVariable(name))
    for name, value in values.items():
        path, _, key = name.rpartition("/")
        if (path or "/") in found:
            is_bool = BOOLEAN + name in values
            found[path or "/"][0][key] = attribute_from(value.astype(bool) if is_bool else value)
    return found


def adios_data(engine, variable):
    name = variable.Type()
    data = np.empty(variable.Shape(), ADIOS_TYPES.get(name, name.removesuffix("_t")))
    if data.shape:
        variable.SetSelection(([0] * data.ndim, data.shape))
    if data.size:
        engine.Get(variable, data, adios2.Mode.Sync)
    return data


def adios_attribute(attribute):
    is_text = attribute.Type() == "string"
    value = np.array(attribute.DataString(), object) if is_text else np.array(attribute.Data())
    return value.reshape(()) if attribute.SingleValue() else value
