import json
import re
import shutil

import pytest

from gen.resolve.support import blocks, head, real_model, write
from openpmd_gen.cli.main import main
from openpmd_gen.model import with_bodies
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.export import export


@pytest.fixture(scope="module")
def text():
    return export(real_model())


@pytest.fixture(scope="module")
def page(checkout):
    return checkout / "docs" / "export.md"


def tables(page):
    """For each heading, its tables. Each maps a key to the heading that its value links to."""
    found = {}
    for name, body in re.findall(r"(?ms)^## (\w+)\n(.*?)(?=^## |\Z)", page.read_text()):
        found[name] = [
            {
                key: re.search(r"(a map of .*)?\[(\w+)\]\(#", value)
                for keys, value in re.findall(r"(?m)^\| (`.*?) \| (.*) \|$", table)
                for key in re.findall("`(.*?)`", keys)
            }
            for table in body.strip().split("\n\n")
        ]
    return found


def test_the_manual_has_exactly_the_keys_that_are_written(page, tmp_path):
    departure = "departures: {Mesh.geometry: {type: {text: a, schema: b, reason: C.}}}"
    text = export(
        load_model([write(tmp_path, mine=head() + departure)], proposals=["mesh_refinement"])
    )
    documented, seen, kinds = tables(page), set(), set()

    def walk(data, name):
        if isinstance(data, list):
            for item in data:
                walk(item, name)
        elif isinstance(data, dict):
            seen.add(name)
            assert data.keys() == documented[name][0].keys(), name
            kinds.update([data["kind"]] if name == "Check" else [])
            for key, link in documented[name][0].items():
                if link:
                    walk(list(data[key].values()) if link[1] else data[key], link[2])

    walk(json.loads(text), "Model")
    assert seen == documented.keys()
    assert kinds <= documented["Check"][1].keys()


def test_the_example_of_the_manual_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["export", "--out", "model.json"]) == 0
    (code,) = blocks(page, "python")
    exec(code, {})
    assert [path.name for path in tmp_path.iterdir()] == ["model.json"]


def test_the_place_of_the_schemas_leaves_no_trace(text, checkout, tmp_path):
    copy = shutil.copytree(checkout / "schemas", tmp_path / "elsewhere")
    assert export(load_model(folder=copy)) == text
    assert text.isascii()
    assert not re.search(r"\.yaml|node\.value\(|ops\.", text)


def test_every_rule_of_an_extension_can_be_rebuilt(text):
    for standard, data in zip(real_model().standards, json.loads(text)["standards"], strict=True):
        for schema, extension in zip(standard.extensions, data["extensions"], strict=True):
            nodes = list((data["base"]["nodes"] | extension["nodes"]).values())
            nodes += [child["body"] for node in nodes for child in node["children"].values()]
            assert {(c["id"], c["sentence"]) for node in nodes for c in node["checks"]} == {
                (c.id, c.sentence) for node in with_bodies(schema.nodes) for c in node.checks
            }


def test_an_own_extension_goes_to_standard_output(tmp_path, capsys):
    entry = "{type: string, scope: optional, doc: Größe, required_if: N > 2}"
    write(tmp_path, mine=head() + f"nodes: {{Mesh: {{attributes: {{a: {entry}}}}}}}")
    assert main(["export", "--schema", str(tmp_path)]) == 0
    mine = json.loads(capsys.readouterr().out)["standards"][-1]["extensions"][-1]
    assert list(mine["nodes"]) == ["Mesh"]
    found = mine["nodes"]["Mesh"]["attributes"]["a"]
    assert found["doc"] == "Größe"
    assert found["required_if"] == {"source": "N > 2", "sentence": "N is more than 2"}


def test_a_failed_export_changes_nothing(tmp_path, capsys):
    write(tmp_path, bad=head() + "nodez: {}")
    out, bad = tmp_path / "model.json", str(tmp_path / "bad.yaml")
    out.write_text("old")
    assert main(["export", "--schema", bad, "--out", str(out)]) == 2
    assert main(["export", "--out", bad]) == 2
    assert main(["export", "--out", str(tmp_path)]) == 2
    assert capsys.readouterr().err.endswith(f"cannot write {tmp_path}: Is a directory\n")
    assert out.read_text() == "old"
