"""Opening what the caller has open already, and how many files a series keeps."""

import gc
import io
import pickle

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
import samples
from openpmd_runtime.formats.hdf5.store import Hdf5Store


def rho(series):
    return series[10].meshes["rho"]


@pytest.fixture
def expected(path):
    with pmd.open(samples.write(path)) as series:
        return rho(series)[...]


def test_an_h5py_file_stays_open(path, expected):
    with h5py.File(path, "r+") as file:
        file["data/10/meshes/rho"][0, 0] = expected[0, 0] = 77
        with pmd.open(file, strict=True) as series:
            assert np.array_equal(rho(series)[...], expected)
        assert pmd.validate(file, jobs=2, deep=True).ok
        assert "data" in file
        component = rho(pmd.v1_1.open(file))
    with pytest.raises(pmd.StorageError, match="that was given has been closed"):
        component[...]
    with pytest.raises(pmd.UsageError, match="closed"):
        pmd.open(file)


def test_a_series_in_a_group_of_a_file_in_memory(path, expected):
    with h5py.File("archive", "w", driver="core", backing_store=False) as archive:
        with h5py.File(path) as file:
            file.copy("/", archive, "runs/first")
        component = rho(pmd.open(archive["runs/first"]))
        assert (component.file, component.path) == ("<archive:/runs/first>", "/data/10/meshes/rho")
        assert np.array_equal(component.to_dask().compute(), expected)
        assert np.array_equal(pickle.loads(pickle.dumps(component))[...], expected)
        del archive["runs/first/data/10"].attrs["dt"]
        (error,) = pmd.validate([path, archive["runs/first"]]).errors
        assert (error.file.startswith("<archive:/runs/first"), error.path) == (True, "/data/10")


@pytest.mark.parametrize("suffix", ["h5", "json", "toml"])
def test_a_binary_file_object(path, expected, suffix):
    pmd.convert(path, copy := path.with_name(f"copy.{suffix}"))
    with open(copy, "rb") as stream:
        for source in stream, io.BytesIO(copy.read_bytes()):
            source.read(5)
            with pmd.open(source) as series:
                assert np.array_equal(rho(series)[...], expected)
            assert pmd.validate(source).ok
            assert not source.closed


def test_file_objects_that_cannot_be_read(path, expected):
    with open(path) as text, pytest.raises(pmd.UsageError, match="'rb'"):
        pmd.open(text)
    with open(path, "ab") as output, pytest.raises(pmd.UsageError, match="both read and seek"):
        pmd.open(output)
    for content, cause in (b"", "empty"), (b"\1\2", "unknown"), (path.read_bytes()[:999], "trunc"):
        with pytest.raises(pmd.StorageError, match=f"<BytesIO.*{cause}"):
            pmd.open(io.BytesIO(content))


def test_the_beams_in_a_lume_archive(corpus):
    with h5py.File(corpus / "lume-archives/astra_apex_gun.h5") as file:
        with pytest.warns(pmd.OpenPMDWarning), pmd.open(file["output"]) as series:
            (beam,) = series[0].particles.values()
            found = beam["position"]["x"][...]
        assert np.array_equal(found, file["output/particles/0/position/x"])
        for name in "initial_particles", "output/particles/0":
            with pmd.open(file[name]) as series:
                beam = series.first.particles["electron"]
                assert (series.standard, beam.num_particles) == ("2.0.0", 10_000)
                assert (beam["momentum/z"].to_dask().compute() == file[name]["momentum/z"]).all()
        with pytest.raises(pmd.UnsupportedError, match="not an openPMD file"):
            pmd.open(file["input"])


def test_a_sweep_keeps_only_the_files_that_are_in_use(tmp_path):
    for number in range(40):
        samples.write(tmp_path / f"data{number}.h5", [number], file_based=True)
    with pmd.open(tmp_path) as series:
        held = series[1].meshes["rho"]
        assert len([it.time for it in series.values()]) == 40
        gc.collect()
        stores = [each for each in gc.get_objects() if type(each) is Hdf5Store]
        assert sum(store.file.startswith(str(tmp_path)) for store in stores) <= 10
        assert held[0, 1] == 1
    with pytest.raises(pmd.StorageError, match="closed"):
        held[0, 1]
