"""Components as Dask arrays, and species as pandas and Dask tables."""

import pickle
from pathlib import Path

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import openpmd_schema as pmd
import samples
from runtime.large_series import Stored, patches, species, write_series

dask = pytest.importorskip("dask")
pandas = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")

IDS = np.uint64(2**64 - 1) - np.arange(100, dtype=np.uint64)


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def it():
    with pmd.open(samples.write("sample.h5")) as series:
        yield series[10]


def opened(components):

    return pmd.open(write_series("a.h5", {0: {"e": components}}))[0].particles["e"]


def chunked(**more):
    x = Stored(np.arange(100.0), 2.0, options={"chunks": (6,)})
    return species(x, Stored(IDS, 3.0, options={"chunks": (4,)}), **more)


def test_arrays_equal_what_indexing_gives(it):
    e = it.particles["electrons"]
    views = [it.meshes["rho"], it.meshes["rho"].si, e["charge"].macro, e["momentum"]["x"].single]
    for data in (*it.components(patches=True), *(c.si for c in it.components()), *views):
        array = data.to_dask(3)
        assert (array.shape, array.dtype) == (data.shape, data.dtype)
        assert_array_equal(array.compute(), data[...], strict=True)
        assert_array_equal(np.asarray(data), data[...], strict=True)
    assert_array_equal(it.meshes["rho"].to_dask(2)[::-1, [3, 0]], samples.FIELD[::-1, [3, 0]])
    assert_allclose((e["charge"].macro.to_dask() / e["charge"].si.to_dask()), samples.WEIGHTS)


def test_chunks_follow_the_storage():
    e = opened(chunked())
    assert e["position"]["x"].to_dask().chunks == ((100,),)
    with dask.config.set({"array.chunk-size": 8 * 40}):
        assert e["position"]["x"].si.to_dask().chunks == ((36, 36, 28),)
        assert e["id"].to_dask().chunks == ((40, 40, 20),)
    with dask.config.set({"array.chunk-size": 16 * 40}):
        assert e.to_dask_dataframe().divisions == (0, 36, 72, 99)


def test_a_constant_is_cut_like_its_fellows():
    e = opened(species(Stored(np.arange(100.0), options={"chunks": (6,)})))
    with dask.config.set({"array.chunk-size": 8 * 40}):
        assert e["positionOffset"]["x"].to_dask().chunks == ((36, 36, 28),)


def test_chunks_follow_the_patches():
    e = opened(chunked(**patches([70, 0, 50, 25], [30, 25, 0, 45], np.zeros(4), np.ones(4))))
    assert e["id"].to_dask("patches").chunks == ((25, 45, 30),)
    frame = e.to_dask_dataframe(chunks="patches")
    assert frame.map_partitions(len).compute().tolist() == [25, 45, 30]
    assert frame.loc[70:71, "id"].compute().tolist() == IDS[70:72].tolist()


def test_chunks_that_cannot_be_are_refused(it):
    e = opened(chunked(**patches([0, 60], [50, 40], np.zeros(2), np.ones(2))))
    with pytest.raises(pmd.ContentError, match="No patch holds the particles 50 to 59"):
        e.to_dask_dataframe(chunks="patches")
    with pytest.raises(pmd.ContentError, match="has no patches"):
        opened(chunked())["id"].to_dask("patches")
    with pytest.raises(pmd.UsageError, match="no value per particle"):
        it.meshes["rho"].to_dask("patches")
    for chunks in (0, "patch", ((1, 2),)):
        for convert in (e["id"].to_dask, e.to_dask_dataframe):
            with pytest.raises(pmd.UsageError, match="chunks is"):
                convert(chunks=chunks)


def test_a_constant_is_not_expanded():
    x = opened(species(Stored(3.0, 2.0, length=10**11)))["position"]["x"]
    for array, value in [(x.to_dask(), 3), (x.si.to_dask(), 6)]:
        block = array.to_delayed()[0].compute()
        assert (len(array), block.strides, block[-1]) == (10**11, (0,), value)
        assert array[-2:].compute().tolist() == [value] * 2


def test_a_table_is_in_si_and_absolute(it):
    e = it.particles["electrons"]
    frame = e.to_dataframe()
    vectors = {f"{record}/{axis}" for record in ("position", "momentum") for axis in "xy"}
    assert set(frame) == {"charge", "mass", "id", "weighting", *vectors}
    assert_allclose(frame["position/x"], samples.X * 1e-6 + 1e-4)
    assert_allclose(frame["charge"], -1.6e-19)
    assert frame.attrs["units"]["momentum/x"] == "kg m/s"
    frame.loc[0] = 0  # Constants too can be written to.
    some = e.to_dataframe(["id", "positionOffset/x"], rows=slice(6, None))
    assert some.to_dict() == {"id": {6: 7, 7: 8}, "positionOffset/x": {6: 1e-4, 7: 1e-4}}
    with pytest.raises(pmd.MissingKeyError, match='Did you mean "position"'):
        e.to_dask_dataframe("postion")
    with pytest.raises(pmd.UsageError, match="give a slice"):
        e.to_dataframe(rows=3)


@pytest.mark.parametrize("length", [0, 1, 100])
def test_tables_agree_and_keep_ids_exact(length):
    e = opened(species(np.arange(float(length)), Stored(IDS[:length].astype(">u8"), 3.0)))
    frame, lazy = e.to_dataframe(), e.to_dask_dataframe(chunks=33)
    assert frame["id"].tolist() == IDS[:length].tolist()
    pandas.testing.assert_frame_equal(lazy.compute(), frame)
    assert (len(lazy), dict(lazy.dtypes)) == (length, dict(frame.dtypes))
    assert e["id"].to_dask().compute().tolist() == IDS[:length].tolist()


def test_ids_with_gaps_stay_exact():
    api = pytest.importorskip("openpmd_api")
    series = api.Series("a.json", api.Access.create)
    ids = series.iterations[0].particles["e"]["id"][api.Record_Component.SCALAR]
    ids.reset_dataset(api.Dataset(IDS.dtype, [3]))
    ids.store_chunk(IDS[:2], [0], [2])
    series.close()
    e = pmd.open("a.json")[0].particles["e"]
    for frame in (e.to_dataframe(), e.to_dask_dataframe(chunks=2).compute()):
        assert frame["id"].tolist() == [2**64 - 1, 2**64 - 2, pandas.NA]
    assert e["id"].to_dask(2).compute().tolist() == [2**64 - 1, 2**64 - 2, None]


def test_only_the_columns_and_rows_in_use_are_read():
    packed = Stored(np.arange(100.0), options={"chunks": (50,), "compression": "gzip"})
    with h5py.File(write_series("a.h5", {0: {"e": species(packed, IDS)}}), "r+") as file:
        file["data/0/particles/e/position/x"].id.write_direct_chunk((50,), b"damaged")
    frame = pmd.open("a.h5")[0].particles["e"].to_dask_dataframe(chunks=50)
    assert frame["id"].max().compute() == 2**64 - 1
    assert frame.partitions[0]["position/x"].max().compute() == 49
    with pytest.raises(pmd.StorageError, match="position/x"):
        frame.compute()


def test_a_cluster_computes_after_the_series_is_closed(client):
    with pmd.open(samples.write_series(Path("diags"))) as series:
        array = dask.array.stack([it.meshes["rho"].si.to_dask(2) for it in series.values()])
        frame = series[100].particles["electrons"].to_dask_dataframe(chunks="patches")
    for scheduler in (client, "threads"):
        assert_array_equal(array.sum(0).compute(scheduler=scheduler), 6 * samples.FIELD)
        assert frame["id"].sum().compute(scheduler=scheduler) == 36


def test_a_file_that_has_changed_is_not_mistaken():
    with pmd.open(write_series("a.h5", {0: {"e": chunked()}})) as series:
        e = series[0].particles["e"]
        array, frame = e["id"].to_dask(), e.to_dask_dataframe()
        assert array.name == e["id"].to_dask().name != e["id"].si.to_dask().name
    pickled = pickle.dumps(array)
    Path("a.h5").unlink()
    array = pickle.loads(pickled)  # as a scheduler does, which need not see the file
    assert opened(species(np.zeros(5), IDS[:5]))["id"].to_dask().name != array.name
    for lazy in (array, frame):
        with pytest.raises(pmd.ContentError, match="the file has changed"):
            lazy.compute()
