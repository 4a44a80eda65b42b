"""openPMD-api reads what we write, and we append to what it writes."""

import json

import numpy as np
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.writing import open_sink
from runtime.formats.writing.support import both_engines, every_format, label, put

api = pytest.importorskip("openpmd_api")

TYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8", "c8", "c16"]
VALUES = {
    **{code: np.array(3, code) for code in TYPES},
    **{f"{code}s": np.array([3, 1], code) for code in TYPES},
    "yes": True,
    "empty": "",
    "text": 'é\n"\x7f😀',
    "texts": ["", "ab"],
    "edges": [5e-324, 1.7976931348623157e308, 0.1],
    "lowest": -(2**63),
}


def header(sink, encoding="groupBased", base="/data/%T/"):
    label(sink, "/", openPMD="1.1.0", openPMDextension=np.uint32(0), meshesPath="meshes/")
    label(sink, "/", basePath=base, iterationEncoding=encoding, iterationFormat=base)
    sink.commit()


def iteration(sink, path, time, meshes):
    for name, data in meshes.items():
        mesh, rank = f"{path}/meshes/{name}", data.ndim
        put(sink, mesh, data)
        label(sink, mesh, geometry="cartesian", dataOrder="C", axisLabels=list("xyz"[:rank]))
        label(sink, mesh, gridSpacing=[1.0] * rank, gridGlobalOffset=[0.0] * rank, gridUnitSI=1.0)
        label(
            sink, mesh, unitDimension=[0.0] * 7, timeOffset=0.0, unitSI=1.0, position=[0.0] * rank
        )
    label(sink, path, time=float(time), dt=1.0, timeUnitSI=1.0)


def loaded(series, step):
    meshes = {name: mesh.load_chunk() for name, mesh in step.meshes.items()}
    series.flush()
    return meshes


def read(file, access=api.Access.read_only):
    series = api.Series(str(file), access)
    found = {
        index: (step.time, {name: data.tolist() for name, data in loaded(series, step).items()})
        for index, step in series.snapshots().items()
    }
    series.close()
    return found


@every_format
def test_openpmd_api_reads_every_type(tmp_path, suffix):
    types = TYPES if suffix.startswith("bp") else [*TYPES, "g"]
    meshes = {code: np.arange(40).reshape(2, 20).astype(code) for code in types}
    sink = open_sink(tmp_path / f"a.{suffix}")
    header(sink)
    for index in 0, 1:
        iteration(sink, f"/data/{index}", index, meshes)
        label(sink, f"/data/{index}", **VALUES)
        sink.commit()
    sink.close()
    series = api.Series(sink.file, api.Access.read_only)
    assert list(series.iterations) == [0, 1]
    for _, step in series.iterations.items():
        for name, value in VALUES.items():
            if suffix == "h5" and name in ("i1", "i1s"):
                value = np.vectorize(chr)(value)  # HDF5 cannot tell an int8 from a char.
            assert step.get_attribute(name) == np.asarray(value).tolist(), name
        assert step.get_attribute("yes") is True
        found = loaded(series, step.open())
        for name, data in meshes.items():
            assert found[name].dtype == data.dtype
            assert np.array_equal(found[name], data)
    series.close()


@both_engines
@pytest.mark.parametrize("access", ["read_only", "read_linear"])
def test_openpmd_api_reads_steps(tmp_path, suffix, access):
    sink, expected = open_sink(tmp_path / f"a.{suffix}", steps=True), {}
    header(sink, "variableBased", "/data")
    for index in 0, 10, 20:
        meshes = {"a": np.arange(index + 2.0)} | ({"b": np.ones(2)} if index == 10 else {})
        iteration(sink, "/data", index, meshes)
        label(sink, "/data", snapshot=np.array([index], "u8"))
        sink.commit()
        expected[index] = index, {name: data.tolist() for name, data in meshes.items()}
    sink.close()
    assert read(sink.file, getattr(api.Access, access)) == expected


def written_by_api(file, encoding, options="{}"):
    series = api.Series(str(file), api.Access.create, options)
    series.iteration_encoding = encoding
    step = series.write_iterations()[0]
    step.meshes["a"].reset_dataset(api.Dataset(np.dtype("f8"), [2]))
    step.meshes["a"].store_chunk(np.array([1.0, 2.0]))
    step.close()
    series.close()


@every_format
def test_appending_to_a_file_of_openpmd_api(tmp_path, suffix):
    file = tmp_path / f"a.{suffix}"
    written_by_api(file, api.Iteration_Encoding.group_based)
    sink = open_sink(file, mode="append")
    assert sink.exists("/data/0/meshes/a")
    iteration(sink, "/data/5", 5, {"a": np.ones(3)})
    sink.commit()
    sink.close()
    assert read(file) == {0: (0, {"a": [1, 2]}), 5: (5, {"a": [1, 1, 1]})}


@both_engines
def test_appending_without_a_table_of_groups(tmp_path, suffix):
    file = tmp_path / f"a.{suffix}"
    options = '{"adios2": {"use_group_table": false}}'
    written_by_api(file, api.Iteration_Encoding.group_based, options)
    sink = open_sink(file, mode="append")
    sink.group("/data/4")
    with pytest.raises(StorageError, match=r"/data/4: .* empty group"):
        sink.commit()
    iteration(sink, "/data/5", 5, {"a": np.ones(3)})
    sink.commit()
    sink.close()
    assert list(read(file)) == [0, 5]


@both_engines
@pytest.mark.parametrize("statistics", ["0", "1"])
def test_appending_a_step_to_a_file_of_openpmd_api(file, statistics):
    options = json.dumps({"adios2": {"engine": {"parameters": {"StatsLevel": statistics}}}})
    written_by_api(file, api.Iteration_Encoding.variable_based, options)
    sink = open_sink(file, mode="append", steps=True)
    iteration(sink, "/data", 5, {"a": np.ones(3)})
    label(sink, "/data", snapshot=np.array([5], "u8"))
    with pytest.raises(StorageError, match="'timeOffset': was float"):
        label(sink, "/data/meshes/a", timeOffset=0.1)
    sink.commit()
    sink.close()
    expected = {0: (0, {"a": [1, 2]}), 5: (5, {"a": [1, 1, 1]})}
    assert read(file) == read(file, api.Access.read_linear) == expected
