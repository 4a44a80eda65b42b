"""Use every class and check of a generated package on files with odd content."""

import importlib
import warnings
from collections.abc import Mapping

import h5py
import numpy as np

from openpmd_runtime.errors import OpenPMDError

VALUES = [
    *(np.bytes_("7"), np.bytes_("m=2"), np.bytes_("parts/"), np.array([b"a", b"7"]), True),
    *(np.int32(2), np.uint64(2**64 - 1), 0.5, np.nan, 1j),
    *(np.array([2], "i4"), np.array([0.5]), np.array([[0.5, 1]]), np.array([True]), np.zeros(0)),
]


def write_file(path, random, names):
    """The skeleton of a series, with these names all over it."""
    with h5py.File(path, "w") as file:
        texts = {"openPMD": "1.0.0", "basePath": "/data/%T/", "iterationEncoding": "groupBased"}
        texts |= {"meshesPath": "meshes/", "particlesPath": "particles/"}
        file.attrs.update({name: np.bytes_(text) for name, text in texts.items()})
        species = "particles/e"
        for array in ("meshes/E/x", "meshes/rho", f"{species}/position/x", f"{species}/id"):
            file[f"data/0/{array}"] = np.arange(2)
        file[f"data/0/{species}/particlePatches/offset/x"] = np.zeros(1)
        objects = [file]
        file.visititems(lambda _, found: objects.append(found))
        for place in objects:
            for name in names:
                if isinstance(place, h5py.Group) and random.random() < 0.15:
                    made = place.create_dataset(name, data=np.arange(2, dtype="i1"))
                    objects += [made]
                elif random.random() < 0.7:
                    place.attrs[name] = random.choice(VALUES)
    return path


def exercise(package, schema, path):
    """The ids of the findings. Only our own errors may come out of a reader."""
    extension = [schema.name] if schema.builds_on else []
    report = importlib.import_module(package).validate(path, extension=extension, deep=True)
    module = importlib.import_module(f"{package}.v1_0.{schema.module}")
    with warnings.catch_warnings(action="ignore"):
        try:
            with module.open(path) as series:
                _visit(series, package, depth=7)
        except OpenPMDError:
            pass
    return {finding.rule for finding in report.findings}


def _visit(value, package, depth, seen=None):
    seen = set() if seen is None else seen
    classes = [c for c in type(value).__mro__ if c.__module__.startswith(package)]
    if not depth or (classes and (type(value), value.path) in seen):
        return
    if classes:
        seen.add((type(value), value.path))
        repr(value)
    names = {k for c in classes for k, v in vars(c).items() if isinstance(v, property)}
    getters = [lambda name=name: [getattr(value, name)] for name in sorted(names - {"_member"})]
    if isinstance(value, Mapping):
        getters += [lambda: list(value.values())]
    for getter in getters:
        try:
            for part in getter():
                _visit(part, package, depth - 1, seen)
        except OpenPMDError:
            pass
