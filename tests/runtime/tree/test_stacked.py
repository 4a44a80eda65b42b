"""Variable-based files without steps, whose iterations lie along the slowest index."""

import pickle

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
from samples import edited, put

NUMBERS = [30, 0, 7]


def stack(path, numbers=NUMBERS):
    """Entry `n` of each dataset is the sample's plus `n`. Returns the sample's components."""
    with edited(path, "2.0.0") as file:
        for species in file["data/10/particles"].values():
            species.pop("particlePatches", None)
    with pmd.open(path) as series:
        plain = {c.path.replace("/10", ""): (c[...], c.is_constant) for c in series.components()}
    with h5py.File(path, "r+") as file:
        file.move("data/10", "step")
        del file["data"]
        file.move("step", "data")
        put(file, iterationEncoding="variableBased", basePath="/data/", iterationFormat="/data/")
        put(file["data"], snapshot=np.array(numbers, "u8"), time=np.array(numbers) / 2)
        for name, (values, is_constant) in plain.items():
            attributes = dict(file[name].attrs)
            if is_constant:
                put(file[name], shape=np.array([len(numbers), *values.shape], "u8"))
                continue
            del file[name]
            file[name] = [values + np.array(n, values.dtype) for n in range(len(numbers))]
            file[name].attrs.update(attributes)
    return plain


def assert_unstacked(path, plain, numbers=NUMBERS):
    with pmd.open(path) as series:
        assert list(series) == sorted(numbers)
        for at, number in enumerate(numbers):
            found = {c.path.replace(f"/{number}/", "/"): c for c in series[number].components()}
            assert (found.keys(), series[number].time) == (plain.keys(), number / 2)
            for name, (values, is_constant) in plain.items():
                np.testing.assert_array_equal(found[name][...], values + (not is_constant) * at)


@pytest.mark.parametrize("numbers", [NUMBERS, [4]])
def test_each_entry_is_a_valid_iteration(tmp_path, numbers):
    plain = stack(path := tmp_path / "a.h5", numbers)
    assert any(is_constant for _, is_constant in plain.values())
    assert_unstacked(path, plain, numbers)
    assert not pmd.validate(path, deep=True).errors


@pytest.mark.parametrize(
    ("name", "encoding"), [("b.json", None), ("b_%T.h5", None), ("b.bp5", "variableBased")]
)
def test_converting(tmp_path, name, encoding):
    plain = stack(tmp_path / "a.h5")
    assert pmd.convert(tmp_path / "a.h5", tmp_path / name, encoding=encoding).ok
    assert_unstacked(tmp_path / name, plain)


def test_slices_and_pickles(tmp_path):
    values, _ = stack(tmp_path / "a.h5")["/data/meshes/E/x"]
    component = pickle.loads(pickle.dumps(pmd.open(tmp_path / "a.h5")[7].meshes["E"]["x"]))
    np.testing.assert_array_equal(component[1:, ::2], values[1:, ::2] + 2)


def test_a_dataset_with_too_few_entries(tmp_path):
    stack(path := tmp_path / "a.h5")
    with h5py.File(path, "r+") as file:
        put(file["data"], snapshot=np.arange(5, dtype="u8"), time=0.0)
    with pytest.raises(pmd.StorageError, match="first axis must count the iterations"):
        pmd.open(path)[0].meshes["rho"][...]
    assert any("snapshot lists 5" in finding.message for finding in pmd.validate(path).errors)
