"""What users made with an earlier release works today: packages, schema files and templates."""

import importlib
import json
import pickle
import sys

import h5py
import numpy as np
import pytest

import openpmd_schema
from openpmd_gen.output.folder import write_tree
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.render import render, roots
from openpmd_gen.targets.templating import Templates

GRID = {
    "geometry": "cartesian",
    "axis_labels": ["z"],
    "grid_spacing": [0.5],
    "grid_global_offset": [1.0],
    "position": [0.0],
    "unit_dimension": [1, 0, 0, 0, 0, 0, 0],
}


@pytest.fixture(scope="module", params=["old_package", "old_schemas", "old_templates"])
def pmd(request, release):
    """The old generator's package, or today's from the old schemas or with the old templates."""
    name, out = request.param, release / "generated"
    if name == "old_package":
        request.getfixturevalue(name)
    else:
        schemas = release / "schemas" if name == "old_schemas" else None
        templates = Templates(release / "templates" if name == "old_templates" else None)
        out = release / name
        model = load_model([release / "own"], folder=schemas)
        files = render(model, name, templates)
        write_tree(out, files, roots(files, name))
    sys.path.insert(0, str(out / "python"))
    yield importlib.import_module(name)
    sys.path.remove(str(out / "python"))


def run(pmd, *words):
    return importlib.import_module(f"{pmd.__name__}.__main__").main(list(map(str, words)))


def write(pmd, path):
    with pmd.v1_1.filters.create(path, author="A. Writer <a@example.org>") as series:
        for number in 0, 5:
            with series.add_iteration(number, time=number, dt=1, time_unit_si=1e-3) as it:
                it.meshes().add("rho", np.arange(4.0), unit_si=2.0, foils="Al@10um", **GRID)
                electrons = it.particles().add("e")
                electrons.add_position({"z": [1.0 + number, 2.0]})
                electrons.add_id(np.array([7, 9], "u8"))
    return path


@pytest.mark.parametrize("name", ["a.h5", "a%T.json", "a.bp"])
def test_writing_and_typed_reads(pmd, tmp_path, name):
    path = write(pmd, tmp_path / name)
    assert pmd.validate(path, deep=True, extension="Filters").errors == []
    assert openpmd_schema.validate(path, deep=True).errors == []
    with pmd.v1_1.filters.open(path, strict=True) as series:
        assert list(series) == [0, 5]
        rho = series[5].meshes["rho"]
        assert isinstance(rho, pmd.v1_1.filters.Mesh)
        assert (series[5].time_si, rho.geometry, rho.foils) == (5e-3, "cartesian", "Al@10um")
        assert list(rho.si[1:]) == [2, 4, 6]
        assert list(rho.coordinates()["z"]) == [1, 1.5, 2, 2.5]
        assert list(series[5].particles["e"].absolute_position("z")) == [6, 2]
        assert series.track("e", [7], ["position/z"])["position/z"].tolist() == [[1], [6]]
        if name == "a.h5":
            assert list(pickle.loads(pickle.dumps(rho))[:2]) == [0, 1]
    with pmd.open(path) as series:
        assert series.author.startswith("A. Writer")


def test_faults_are_found(pmd, tmp_path):
    path = write(pmd, tmp_path / "a.h5")
    with h5py.File(path, "r+") as file:
        attrs = file["data/0/meshes/rho"].attrs
        attrs["geometry"], attrs["foils"] = np.bytes_("Cartesian"), np.bytes_("Au@1um")
        attrs["gridSpacing"] = [1.0, 1.0]
        del file["data/5"].attrs["dt"]
        file["data/5/particles/e/id"][...] = 7
    report = pmd.validate(path, deep=True, extension="Filters")
    assert {finding.rule for finding in report.errors} == {
        *("mesh.geometry.value", "mesh.foils.format", "mesh.gridSpacing.shape"),
        "iteration.dt.missing",
    }
    assert "iteration.id.repeated" in {finding.rule for finding in report.findings}
    assert run(pmd, "validate", path, "--deep") == 1
    with pytest.raises(pmd.ContentError, match="strict"):
        pmd.open(path, strict=True)


@pytest.mark.filterwarnings("ignore:.*There is no iteration")
def test_a_writer_refuses_faults(pmd, tmp_path):
    with (
        pmd.v1_1.filters.create(tmp_path / "a.h5") as series,
        pytest.raises(pmd.ValidationError, match="foils"),
        series.add_iteration(0, time=0, dt=1) as it,
    ):
        it.meshes().add("rho", pmd.Constant(1.0, (4,)), foils="Au", **GRID)


def test_convert(pmd, tmp_path, capsys):
    source, target = tmp_path / "a.h5", tmp_path / "b%T.json"
    assert run(pmd, "example", source, "--standard", "1.1.0", "--extension", "ED-PIC") == 0
    result = pmd.convert(source, target, standard="2.0.0")
    assert isinstance(result, pmd.Conversion)
    assert result.changes
    assert result.report.ok
    assert run(pmd, "convert", target, tmp_path / "c.h5") == 0
    with pmd.open(source) as old, pmd.v2_0.ed_pic.open(tmp_path / "c.h5") as new:
        assert new[0].meshes.field_solver == "Yee"
        np.testing.assert_array_equal(old[0].meshes["E"]["x"].si[...], new[0].meshes.e["x"].si[...])


@pytest.mark.parametrize(
    "extension",
    ["ED-PIC", "BeamPhysics", "SpeciesType", "Wavefront", "LaserEnvelope", "Screens", "Tags"],
)
def test_example_and_show(pmd, tmp_path, capsys, extension):
    path = tmp_path / "a.h5"
    assert run(pmd, "example", path, "--standard", "2.0.0", "--extension", extension) == 0
    capsys.readouterr()
    assert run(pmd, "validate", path, "--deep", "--strict", "--format", "json") == 0
    assert json.loads(capsys.readouterr().out)["findings"] == []
    assert run(pmd, "show", path) == 0
    assert extension in capsys.readouterr().out


def test_explain(pmd, capsys):
    assert run(pmd, "explain", "mesh.geometry.value") == 0
    assert "thetaMode" in capsys.readouterr().out
    assert run(pmd, "explain", "foils") == 0
    assert "The filters." in capsys.readouterr().out


def test_bit_fields(pmd):
    layout = pmd.v1_1.tags.TaggedId
    assert layout.decode(layout.encode(3, 12)) == (3, 12)
