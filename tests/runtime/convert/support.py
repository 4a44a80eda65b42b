"""Looking at inputs and outputs."""

import hashlib
import warnings
from contextlib import suppress

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd

SUFFIXES = ("h5", "json", "toml", "bp4", "bp5")
every_format = pytest.mark.parametrize("suffix", SUFFIXES)

E = "data/10/meshes/E"
RHO = "data/10/meshes/rho"
ELECTRONS = "data/10/particles/electrons"


def physics(path):
    """All that the readers can give of a series: arrays, SI values, coordinates and times."""
    found = {}

    def ask(key, question, *arguments):
        with suppress(pmd.ContentError):
            found[key] = question(*arguments)

    def component(key, part):
        ask((*key, "stored"), lambda: part[...])
        ask((*key, "type"), lambda: part.dtype.name)
        ask((*key, "si"), lambda: part.si[...])

    with warnings.catch_warnings(action="ignore"), pmd.open(path) as series:
        for number, iteration in series.items():
            ask((number, "time"), getattr, iteration, "time_si")
            for name, mesh in iteration.meshes.items():
                for axis, part in _parts(mesh):
                    component((number, name, axis), part)
                    ask((number, name, axis, "grid"), lambda p: [*p.coordinates().items()], part)
            for kind, species in iteration.particles.items():
                for name, record in species.items():
                    for axis, part in _parts(record):
                        component((number, kind, name, axis), part)
                        ask((number, kind, name, axis, "macro"), lambda p: p.macro[...], part)
    return found


def _parts(record):
    return [("", record)] if record.is_scalar else record.items()


def assert_same_physics(before, after):
    """A mend can make more readable, but never less."""
    old, new = physics(before), physics(after)
    np.testing.assert_equal({key: new.get(key) for key in old}, old)
    return old


def contents(path):
    """Every object and attribute of an HDF5 file with its type, as bare h5py gives them."""

    def described(value, dtype):
        array = np.asarray(value)
        kind = ("text", dtype.kind) if h5py.check_string_dtype(dtype) else dtype
        return kind, array.shape, array.tolist()

    def visit(name, node):
        is_group = isinstance(node, h5py.Group)
        found[name] = "group" if is_group else described(node[()], node.dtype)
        for key, value in node.attrs.items():
            found[f"{name}@{key}"] = described(value, node.attrs.get_id(key).dtype)

    found = {}
    with h5py.File(path) as file:
        visit("", file)
        file.visititems(visit)
    return found


def state(folder):
    """All below a folder, hidden names too."""
    return {
        path: path.is_file() and hashlib.sha256(path.read_bytes()).digest()
        for path in folder.rglob("*")
    }


def kinds(result):
    return {change.kind for change in result.changes}


def rules(result):
    return {finding.rule for finding in result.report.errors}


def replace(file, path, **options):
    """Put another dataset in an object's place, with the same attributes."""
    attributes = dict(file.pop(path).attrs)
    dataset = file.create_dataset(path, **options)
    dataset.attrs.update(attributes)
    return dataset
