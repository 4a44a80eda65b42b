"""Appending to a folder that another program has written, or is writing."""

import numpy as np
import pytest

import openpmd_schema as pmd
from runtime.formats.adios.support import (
    api,
    api_series,
    both_engines,
    first_values,
    simulate,
    store_mesh,
)

GRID = {"geometry": "cartesian", "axis_labels": ["x"], "grid_spacing": [1.0], "position": [0]}
pytestmark = pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")


def add(series, number):
    with series.add_iteration(number, time=number, dt=1) as iteration:
        values = np.full(3, float(number))
        iteration.meshes().add("rho", values, grid_global_offset=[0], unit="V", **GRID)


def append(path, *numbers):
    with pmd.v1_1.create(path, append=True) as series:
        for number in numbers:
            add(series, number)


def set_byte(file, position, value):
    with open(file, "r+b") as stream:
        stream.seek(position)
        stream.write(value)


@both_engines
@pytest.mark.parametrize("mode", ["create", "append"])
def test_a_running_simulation_is_left_alone(tmp_path, engine, mode):
    simulate(path := tmp_path / f"a.{engine}", [0], 0)
    running = api_series(path, mode, "group_based")
    for number in 1, 2:
        iteration = running.write_iterations()[number]
        store_mesh(iteration, [float(number)])
        iteration.close()
        with pytest.raises(pmd.StorageError, match=r"still being written.* If it was killed"):
            append(path, 100)
    running.close()
    append(path, 100)
    assert first_values(path) == {n: n for n in [0] * (mode == "append") + [1, 2, 100]}
    assert list(tmp_path.iterdir()) == [path]


@both_engines
def test_the_advice_for_a_killed_writer_works(tmp_path, engine):
    simulate(path := tmp_path / f"a.{engine}", [0], 0)
    set_byte(path / "md.idx", 38 if engine == "bp4" else 39, b"\1")
    pmd.convert(path, copy := tmp_path / f"b.{engine}")
    append(copy, 1)
    assert first_values(copy) == {0: 0, 1: 1}


@both_engines
@pytest.mark.parametrize("committed", [0, 1])
def test_a_simulation_that_starts_meanwhile_keeps_its_data(tmp_path, engine, committed):
    simulate(path := tmp_path / f"a.{engine}", [0], 0)
    series = pmd.v1_1.create(path, append=True)
    for number in range(committed):
        add(series, 100 + number)
    simulate(path, [1], 1, "append")
    with pytest.raises(pmd.StorageError, match="meanwhile"), series:
        add(series, 200)
    assert first_values(path) == {0: 0, 1: 1}


@both_engines
@pytest.mark.parametrize("access", ["read_linear", "read_only"])
def test_openpmd_api_finds_what_we_append(tmp_path, engine, access):
    simulate(path := tmp_path / f"a.{engine}", [0], 0)
    with pmd.v1_1.create(path, append=True) as ours:
        for number in 5, 9:
            add(ours, number)
    peer, found = api.Series(str(path), getattr(api.Access, access)), {}
    for iteration in peer.read_iterations():
        found[iteration.iteration_index] = iteration.meshes["rho"].load_chunk()
        iteration.close()
    assert {number: values[0] for number, values in found.items()} == {0: 0, 5: 5, 9: 9}


def test_steps_are_not_added_to_a_flattened_folder(tmp_path):
    path = tmp_path / "a.bp5"
    with pmd.v2_0.create(path, iteration_encoding="variableBased") as series:
        add(series, 0)
    set_byte(path / "md.idx", 41, b"\1")
    with pytest.raises(pmd.StorageError, match="FlattenSteps"):
        pmd.v2_0.create(path, append=True)


@both_engines
def test_column_major_arrays_are_read_transposed_and_not_appended_to(tmp_path, engine):
    series = api_series(path := tmp_path / f"a.{engine}")
    store_mesh(series.iterations[0], np.arange(6.0).reshape(2, 3))
    series.close()
    if engine == "bp5":
        set_byte(path / "md.idx", 40, b"y")
    else:
        content = (path / "md.0").read_bytes()
        set_byte(path / "md.0", 84 + int.from_bytes(content[82:84], "little"), b"y")
    assert pmd.open(path)[0].meshes["rho"][...].tolist() == [[0, 1], [2, 3], [4, 5]]
    with pytest.raises(pmd.StorageError, match="column-major"):
        append(path, 1)
