"""Iterations that are written in several steps, and those that a restarted run writes again."""

import pickle
import warnings

import numpy as np
import pytest

import openpmd_schema as pmd
from openpmd_runtime.formats import open_store
from runtime.formats.adios.support import (
    NEW_STEP,
    Writer,
    api,
    api_series,
    both_engines,
    first_values,
    simulate,
    store_mesh,
)

both_encodings = pytest.mark.parametrize("encoding", ["group_based", "variable_based"])
pytestmark = pytest.mark.filterwarnings("error:.*restarted-run", "ignore:.*numbered-step-path")


def restarted():
    return pytest.warns(pmd.OpenPMDWarning, match=r"written again .* \[restarted-run\]")


@pytest.mark.parametrize(("engine", "flatten"), [("bp4", "off"), ("bp5", "off"), ("bp5", "on")])
def test_the_blocks_of_several_steps_add_up(tmp_path, engine, flatten):
    pattern = tmp_path / f"f_%T.{engine}"
    series = api_series(pattern, engine={"parameters": {"FlattenSteps": flatten}})
    iteration = series.iterations[7]
    for part in range(3):
        store_mesh(iteration, [10.0 * part + 1, 10.0 * part + 2], shape=[8], start=[6 - 2 * part])
        x = iteration.particles["e"]["position"]["x"]
        x.reset_dataset(api.Dataset(np.dtype("f4"), [3 * part + 3]))
        x.store_chunk(np.full(3, part, "f4"), [3 * part], [3])
        series.flush(NEW_STEP)
    iteration.meshes["rho"].set_attribute("late", 5.0)
    store_mesh(iteration, [1.0], "other")
    series.close()
    pmd.convert(pattern, tmp_path / "copy.h5")
    for path in pattern, tmp_path / "copy.h5":
        found = pmd.open(path)[7]
        assert found.meshes["rho"][...].tolist() == [0, 0, 21, 22, 11, 12, 1, 2]
        assert found.meshes["rho"].attrs["late"] == 5
        assert found.particles["e"]["position"]["x"][2:].tolist() == [0, 1, 1, 1, 2, 2, 2]
    assert pmd.open(pattern)[7].meshes["rho"].written_regions() == [(slice(2, 8, 1),)]


def write_parts(path, engine, encoding, parts):
    """A step for each of `parts`: its iteration, its time, and where it writes two elements."""
    is_grouped = encoding == "group_based"
    for step, (number, time, start) in enumerate(parts):
        group = f"/data/{number}" if is_grouped else "/data"
        attributes = {f"{group}/time": np.array(time, "f8"), "/data/snapshot": np.array([number])}
        if not step:
            attributes |= {"/openPMD": "2.0.0", "/meshesPath": "meshes/"}
            attributes["/basePath"] = "/data/%T/" if is_grouped else "/data/"
            attributes["/iterationEncoding"] = "groupBased" if is_grouped else "variableBased"
        writer = Writer(path, engine, append=bool(step))
        writer.engine.BeginStep()
        writer.put(f"{group}/meshes/rho", np.full(2, step + 1.0), [6], [start])
        for name, value in attributes.items():
            writer.io.DefineAttribute(name, value)
        writer.engine.EndStep()
        writer.close()
    return pmd.open(path)


@both_engines
@both_encodings
def test_other_iterations_may_come_between(tmp_path, engine, encoding):
    parts = [(5, 0.5, 0), (6, 0.6, 0), (5, 0.5, 2), (6, 0.6, 4), (5, 0.5, 4)]
    series = write_parts(tmp_path / "a.bp", engine, encoding, parts)
    assert series[5].meshes["rho"][...].tolist() == [1, 1, 3, 3, 5, 5]
    assert series[6].meshes["rho"][...].tolist() == [2, 2, 0, 0, 4, 4]
    assert (series[5].time, series[6].time) == (0.5, 0.6)


@both_engines
@both_encodings
@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ([(5, 0.5, 1), (5, 0.5, 4)], [0, 3, 3, 0, 4, 4]),
        ([(5, 0.7, 4)], [0, 0, 0, 0, 3, 3]),
        ([(5, 0.5, 0), (5, 0.5, 2), (5, 0.5, 2)], [0, 0, 5, 5, 0, 0]),
    ],
    ids=["a region again", "another time", "twice"],
)
def test_only_the_last_instance_counts(tmp_path, engine, encoding, later, expected):
    series = write_parts(tmp_path / "a.bp", engine, encoding, [(5, 0.5, 0), (5, 0.5, 2), *later])
    with restarted():
        assert series[5].meshes["rho"][...].tolist() == expected
    with warnings.catch_warnings(action="ignore"):
        assert pickle.loads(pickle.dumps(series[5].meshes["rho"]))[...].tolist() == expected


def test_a_time_that_is_set_after_the_last_array_is_no_restart(tmp_path):
    series = api_series(pattern := tmp_path / "a_%T.bp5")
    store_mesh(series.iterations[0], [4.0])
    series.flush(NEW_STEP)
    series.close()
    Writer(tmp_path / "a_0.bp5", "bp5", append=True).step(
        {}, {"/data/0/time": np.array(2.0)}
    ).close()
    assert (first_values(pattern), pmd.open(pattern)[0].time) == ({0: 4}, 2)


@both_engines
@both_encodings
def test_a_restart_is_read_reported_and_converted(tmp_path, engine, encoding):
    path = tmp_path / f"run.{engine}"
    series = api_series(path, encoding=encoding)
    series.date = "2020-01-01 00:00:00 +0000"
    for number in 0, 10, 20:
        iteration = series.write_iterations()[number]
        store_mesh(iteration, [1.0] * 5)
        store_mesh(iteration, [1.0], "old")
        iteration.meshes["rho"].set_attribute("old", 1)
        iteration.meshes["constant"].reset_dataset(api.Dataset(np.dtype("f8"), [1]))
        iteration.meshes["constant"].make_constant(1.0)
        iteration.close()
    series.close()
    simulate(path, (10, 20, 30), 2, "append", encoding)
    with restarted():
        assert first_values(path) == {0: 1, 10: 2, 20: 2, 30: 2}
    with restarted():
        meshes = pmd.open(path)[20].meshes
    assert (list(meshes), meshes["rho"].shape) == (["rho"], (3,))
    assert "old" not in meshes["rho"].attrs
    (finding,) = (f for f in pmd.validate(path).findings if "restart" in f.message)
    assert (finding.rule, finding.severity) == ("series.iterations.restart", "warning")
    assert finding.message.startswith("Iteration 10 is written again from step 3 on")
    result = pmd.convert(path, tmp_path / "copy.h5")
    assert [change.path for change in result.changes if change.kind == "restart"]
    assert first_values(tmp_path / "copy.h5") == {0: 1, 10: 2, 20: 2, 30: 2}


@both_engines
@pytest.mark.parametrize("more", [False, True], ids=["as long", "longer"])
def test_a_rerun_with_the_same_index_is_noticed(tmp_path, engine, more):
    path, arrays = tmp_path / "a.bp", {"/a": np.full(4, 1.0), "/b": np.full(4, 2.0)}
    Writer(path, engine).step(arrays).close()
    node = open_store(path).root().child("a")
    assert node.read(np.s_[0:1:1,]) == 1
    rerun = Writer(path, engine).step(dict(reversed(arrays.items())))
    (rerun.step(arrays) if more else rerun).close()
    with pytest.raises(pmd.StorageError, match="has changed since it was opened"):
        node.read(np.s_[0:1:1,])


@both_engines
def test_an_open_series_outlasts_an_append(tmp_path, engine):
    simulate(path := tmp_path / f"a.{engine}", [0], 1)
    rho = pmd.open(path)[0].meshes["rho"]
    simulate(path, [1], 2, "append")
    assert rho[...].tolist() == [1, 1, 1]


def test_a_group_that_adios2_cannot_store_is_no_error(tmp_path):
    series = api_series(pattern := tmp_path / "a_%T.bp5")
    series.meshes_path = "fields/"
    for number in range(12):  # Enough for the validator to reuse what it has found.
        x = series.iterations[number].particles["e"]["position"]["x"]
        x.reset_dataset(api.Dataset(np.dtype("f8"), [1]))
        x.store_chunk(np.ones(1))
    series.close()
    (finding,) = (f for f in pmd.validate(pattern).findings if f.rule == "iteration.meshes.missing")
    assert (finding.severity, finding.count) == ("warning", 12)
    assert "cannot store an empty group" in finding.message
