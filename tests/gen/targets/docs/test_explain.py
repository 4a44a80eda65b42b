import argparse
import json
import subprocess
import sys
from types import SimpleNamespace

import pytest

from gen.targets.docs.support import invented_extension
from openpmd_gen.model import with_bodies
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.docs.explain import EXPLAIN_FILE, explain_data
from openpmd_gen.targets.docs.pages import pages
from openpmd_runtime.cli import explain as command
from openpmd_runtime.errors import UsageError


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    file = tmp_path_factory.mktemp("schema") / "probe.yaml"
    file.write_text(json.dumps(invented_extension(["a\x1b[2Jb\nc", *"uvwxy"])))
    return explain_data(pages(load_model([file]), "explained"))


@pytest.fixture
def explain(data, tmp_path, monkeypatch, capsys):
    (tmp_path / "explained").mkdir()
    (tmp_path / "explained/__init__.py").touch()
    (tmp_path / "explained" / EXPLAIN_FILE).write_text(data)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    parser = argparse.ArgumentParser()
    parser.set_defaults(catalog=SimpleNamespace(package="explained"))
    command.register(parser.add_subparsers().add_parser)

    def run(*words):
        arguments = parser.parse_args(["explain", *words])
        assert arguments.run(arguments) == 0
        return capsys.readouterr().out

    yield run
    sys.modules.pop("explained", None)


def test_a_value_gives_the_attributes_that_allow_it(explain):
    assert explain("Mesh.geometry").startswith(explain("thetaMode"))
    assert "Meshes.fieldSolver  (attribute of ED-PIC;" in explain("Yee")


def test_every_name_gives_one_entry_for_all_versions(explain):
    text = explain("gridSpacing")
    assert text.count("Mesh.gridSpacing  (attribute of openPMD; in 1.0.0, 1.1.0, 2.0.0)") == 1
    assert text.count("The distance between stored grid points") == 1
    assert text == explain("grid_spacing")
    assert explain("Mesh.gridSpacing") == explain("Mesh.grid_spacing")
    assert explain("Mesh.gridSpacing") in text


def test_only_lines_that_differ_name_their_versions(explain):
    lines = explain("Mesh.gridUnitSI").splitlines()
    old = lines.index("  [1.0.0, 1.1.0] Scope: required")
    assert lines[old + 1] == "  [2.0.0] Scope: recommended"
    assert "  Python: Mesh.grid_unit_si" in lines


def test_an_entry_that_was_removed_has_each_section_once(explain):
    lines = explain("Mesh.dataOrder").splitlines()
    assert [line for line in lines if line.endswith(":")] == ["  Values:", "  Rules:"]


@pytest.mark.parametrize("version", ["1.0", "1.0.1"])
def test_a_version_narrows(explain, version):
    text = explain("Mesh.gridUnitSI", "--standard", version)
    assert "  Scope: required\n" in text
    assert "2.0.0" not in text


def test_a_rule_comes_with_its_entry_and_without_the_other_rules(explain):
    text = explain("mesh.geometry.value")
    assert 'mesh.geometry.value: error; geometry is "cartesian", "thetaMode" or "other".' in text
    assert "Straight, orthogonal axes." in text
    assert "mesh.geometry.type" not in text


def test_a_prefix_ends_at_a_dot(explain):
    text = explain("mesh.geometry")
    assert "mesh.geometry.type" in text
    assert "mesh.geometryParameters" not in text


def test_the_data_has_every_rule(data, docs_model):
    known = {line[1] for entry in json.loads(data)["entries"] for line in entry["lines"]}
    schemas = (s for v in docs_model.standards for s in v.schemas if s.name != "Probe")
    assert {c.id for s in schemas for n in with_bodies(s.nodes) for c in n.checks} <= known


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ED-PIC", "Meshes: fieldSolver, fieldSolverParameters"),
        ("ed_pic_early", "Status: historical"),
        ("E", "unitDimension is V/m (1, 1, -3, -1, 0, 0, 0)"),
        ("Mesh", "gridSpacing: floatX[N]; required"),
        ("ParticleId", "rank: 55 to 32"),
        ("SpeciesList", "anti-muon"),
        ("species.positionOffset.missing", "lifted; No longer checked"),
        ("text0", "  a\\x1b[2Jb\n  c\n"),
    ],
)
def test_entries(explain, name, expected):
    text = explain(name)
    assert expected in text
    assert "\x1b" not in text


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["gridspacing"], "Did you mean gridSpacing?"),
        (["mesh.geometry.valeu"], "Did you mean mesh.geometry.value"),
        (["\x1b?"], r'no entry "\x1b?". Each of these lists its entries: openPMD, '),
        ([""], 'no entry ""'),
        (["snapshot", "--standard", "1.1"], "snapshot is not in 1.1, only in 2.0.0."),
        (["Mesh", "--standard", "3"], "Choose from: 1.0.0, 1.1.0, 2.0.0."),
    ],
)
def test_mistakes(explain, words, expected):
    with pytest.raises(UsageError) as caught:
        explain(*words)
    assert expected in str(caught.value)


@pytest.mark.parametrize(("name", "status"), [("fieldSolver", 0), ("fieldSlover", 2)])
def test_the_command(name, status):
    words = [sys.executable, "-m", "openpmd_schema", "explain", name]
    run = subprocess.run(words, capture_output=True, text=True)
    assert run.returncode == status
    assert "fieldSolver" in (run.stderr if status else run.stdout)
