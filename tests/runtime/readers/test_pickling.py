"""Readers pickle as a path and a route, and reopen elsewhere."""

import multiprocessing
import os
import pickle
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
import samples
from openpmd_runtime import errors
from openpmd_schema.v1_1 import ed_pic, species_type

api = pytest.importorskip("openpmd_api")
pytestmark = pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")


@pytest.fixture(scope="module")
def elsewhere(tmp_path_factory):
    """Evaluates an expression about `x` in a new process, in another folder."""
    folder, spawn = tmp_path_factory.mktemp("elsewhere"), multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn, os.chdir, (folder,)) as pool:

        def evaluate(expression, x):
            assert len(pickle.dumps(x)) < 1000
            return pool.submit(eval, expression, {"x": x}).result()

        yield evaluate


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_with_api(name, encoding, numbers, access=api.Access.create):
    series = api.Series(name, access)
    series.iteration_encoding = getattr(api.Iteration_Encoding, encoding)
    for number in numbers:
        iteration = series.write_iterations()[number]
        for component in (iteration.meshes["E"]["x"], iteration.particles["e"]["position"]["x"]):
            component.reset_dataset(api.Dataset(np.dtype("f8"), [500]))
            component.store_chunk(np.arange(500.0) + number)
            component.unit_SI = 2.0
        iteration.close()
    series.close()


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((f"s%T.{suffix}", "file_based") for suffix in ("h5", "json", "toml", "bp4", "bp5")),
        *((f"s.{suffix}", "group_based") for suffix in ("h5", "json", "toml", "bp4")),
        *((f"s.{suffix}", "variable_based") for suffix in ("bp4", "bp5")),
    ],
)
def test_each_level_reopens_in_every_format(elsewhere, name, encoding):
    write_with_api(name, encoding, [0, 10, 20])
    with pmd.open(name) as series:
        mesh, species = series[10].meshes["E"], series[10].particles["e"]
        for expression, reader in [
            ("x[10].meshes['E']['x'][3]", series),
            ("x.meshes['E']['x'][3]", series[10]),
            ("x['E']['x'][3]", series[10].meshes),
            ("x['x'][3]", mesh),
            ("x[3]", mesh["x"]),
            ("x[3] / 2", mesh["x"].si),
            ("x['position']['x'][3]", species),
            ("x['x'][3]", species["position"]),
        ]:
            assert elsewhere(expression, reader) == 13
            assert elsewhere("type(x)", reader) is type(reader)


def test_views_and_typed_classes_reopen(elsewhere):
    samples.write_series(Path("diags"))
    with ed_pic.open("diags/data%T.h5") as series:
        it = series[100]
        electrons = it.particles["electrons"]
        os.chdir("diags")
        for view in (electrons.charge.macro, electrons.momentum["x"].single, it.meshes["rho"].si):
            assert elsewhere("x[...].tolist()", view) == view[...].tolist()
        assert elsewhere("x[200].meshes.field_solver", series) == "Yee"
        assert elsewhere("x.particle_push", electrons) == "Boris"
        assert elsewhere("x.num_particles[0]", electrons.particle_patches) == 4
        face = electrons.view(species_type.Species)
        for reader in (series, series.view(species_type.Series), it, face, it.meshes["rho"]):
            assert elsewhere("x", reader) == reader


def test_field_maps_reopen(elsewhere, corpus):
    with pmd.open(corpus / "beamphysics/fieldmesh_rf.h5") as series:
        maps = series.external_fields
        assert elsewhere("[m.grid_size for m in x.values()]", maps) == [maps[1].grid_size]


def test_a_worker_sees_the_steps_that_were_added(elsewhere):
    for number, access in [(0, api.Access.create), (10, api.Access.append)]:
        write_with_api("s.bp5", "variable_based", [number], access)
        with pmd.open("s.bp5") as series:
            assert elsewhere("x[0]", series[number].meshes["E"]["x"]) == number


def test_what_has_gone_is_a_clear_error():
    with pmd.open(samples.write("a.h5")) as series:
        pickled = pickle.dumps(series[10].meshes["E"])
    with h5py.File("a.h5", "r+") as file:
        del file["data/10/meshes/E"]
    with pytest.raises(pmd.MissingKeyError, match="E is no longer there"):
        pickle.loads(pickled)
    os.remove("a.h5")
    with pytest.raises(pmd.StorageError, match=r"a\.h5: no such file"):
        pickle.loads(pickled)


def test_reports_and_tracks_pickle():
    with samples.edited("a.h5") as file:
        samples.put(file["data/10"], dt=None)
    report = pmd.validate("a.h5", strict=True)
    assert report.errors and pickle.loads(pickle.dumps(report)) == report
    with pmd.open("a.h5") as series:
        tracks = series.track("electrons", [2, 99], "id")
    assert pickle.loads(pickle.dumps(tracks))["id"].tolist() == [[2, None]]


@pytest.mark.parametrize(
    "kind", [c for c in vars(errors).values() if isinstance(c, type) and issubclass(c, Exception)]
)
def test_errors_pickle(kind):
    error = kind("a.h5", "/data", "why") if issubclass(kind, errors.LocatedError) else kind("why")
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (kind, str(error), vars(error))
