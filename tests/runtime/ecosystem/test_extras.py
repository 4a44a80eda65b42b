"""Optional packages are imported only on use, and an absent one is named."""

import subprocess
import sys

import pytest

import openpmd_schema as pmd
import samples

OPTIONAL = ("dask", "distributed", "pandas", "xarray")


@pytest.fixture
def without_extras(monkeypatch):
    for name in {*OPTIONAL, *sys.modules}:
        if name.partition(".")[0] in OPTIONAL:
            monkeypatch.setitem(sys.modules, name, None)


def loaded_by(statement, path):
    program = f"import sys, openpmd_schema as pmd\npath = sys.argv[1]\n{statement}\n"
    command = [sys.executable, "-c", program + "print(*sys.modules)", path]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


def test_reading_and_validating_import_no_extra(tmp_path):
    path = samples.write(tmp_path / "a.h5")
    loaded = loaded_by("pmd.open(path)[10].meshes['rho'].si[...]; pmd.validate(path)", path)
    assert "openpmd_runtime.formats.hdf5.store" in loaded
    assert not loaded & {*OPTIONAL, "tqdm", "concurrent.futures", "openpmd_runtime.ecosystem"}


def test_reading_imports_only_what_it_needs(tmp_path):
    path = samples.write(tmp_path / "a.h5")
    loaded = loaded_by("pmd.open(path)[10].meshes['rho'].si[...]", path)
    ours = ("validation", "writers", "readers.grids", "readers.summaries")
    assert "openpmd_runtime.readers" in loaded
    loaded -= loaded_by("import numpy", path) & {"numpy.ma"}  # NumPy 1 imports it by itself.
    assert not loaded & {"numpy.ma", *(f"openpmd_runtime.{name}" for name in ours)}


def test_pandas_and_xarray_need_no_dask(tmp_path):
    statement = """
from importlib.machinery import PathFinder
find = PathFinder.find_spec
PathFinder.find_spec = lambda name, *a, **k: None if name == "dask" else find(name, *a, **k)
it = pmd.open(path)[10]
assert it.meshes["rho"].to_xarray().sum() == 132
assert it.particles["electrons"].to_dataframe()["id"].sum() == 36
"""
    assert "xarray" in loaded_by(statement, samples.write(tmp_path / "a.h5"))


@pytest.mark.usefixtures("without_extras")
def test_a_missing_extra_is_named(tmp_path):
    with pmd.open(path := samples.write(tmp_path / "a.h5")) as series:
        field, electrons = series[10].meshes["E"], series[10].particles["electrons"]
        for extra, convert in [
            ("dask", field["x"].to_dask),
            ("dask", field["x"].si.to_dask),
            ("dask", electrons.to_dask_dataframe),
            ("pandas", electrons.to_dataframe),
            ("xarray", field.to_xarray),
            ("xarray", field["x"].to_xarray),
        ]:
            with pytest.raises(pmd.MissingExtraError, match=rf"{convert.__name__} .*\[{extra}\]"):
                convert()
    status, _, err = samples.run("validate", path, "--scheduler", "unused://")
    assert status == 2 and "with the extra [dask]" in err
