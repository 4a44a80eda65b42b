"""`openpmd-gen generate`: one line of YAML reaches the class, the check and the page."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

import samples
from openpmd_gen.cli.main import main
from samples import edited, put

HOSTILE = 'Says "a" \\n \\N{x} | <b>&amp;</b> {{ 1 }} %s \u202e é """ \'\'\' ends \\'


def tree(folder):
    files = (p for p in folder.rglob("*") if p.is_file() and "__pycache__" not in p.parts)
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in files}


def python(out, *arguments, **environment):
    environment = os.environ | {"PYTHONPATH": str(out / "python")} | environment
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=environment)


@pytest.fixture
def copy(checkout, tmp_path, monkeypatch):
    """A checkout of our own, as the working directory."""
    for name in ("schemas", "templates"):
        shutil.copytree(checkout / name, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def small(copy):
    """Leave only one extension in the copy, so that it generates quickly."""
    for path in (copy / "schemas/extensions").iterdir():
        if path.name != "wavefront.yaml":
            shutil.rmtree(path) if path.is_dir() else path.unlink()


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


@pytest.mark.parametrize("seed", ["1", "2"])
def test_the_committed_output_is_reproduced_exactly(checkout, copy, seed):
    result = python(copy, "-m", "openpmd_gen", "generate", PYTHONHASHSEED=seed, LC_ALL="C")
    assert result.returncode == 0, result.stderr
    assert tree(copy / "generated") == tree(checkout / "generated")


def test_one_attribute_and_one_value_change_class_check_and_page(copy):
    new = "      smoothness: {type: float64, scope: required, doc: How smooth it is.}\n"
    mesh = copy / "schemas/base/1.0/mesh.yaml"
    edit(mesh, "    attributes:\n", f"    attributes:\n{new}")
    edit(
        mesh, "          cartesian:", "          hexagonal: Like a honeycomb.\n          cartesian:"
    )
    assert main(["generate", "--package", "edited"]) == 0
    with edited(copy / "a.h5") as file:
        put(file["data/10/meshes/E"], geometry="hexagonal", smoothness=0.5)
        put(file["data/10/meshes/B"], smoothness=1.5)
    script = (
        "import edited; mesh = edited.open('a.h5')[10].meshes['E']\n"
        "print(mesh.geometry, mesh.smoothness, type(mesh).smoothness.__doc__.split('.')[0])\n"
        "print([(f.rule, f.path) for f in edited.validate('a.h5').findings])"
    )
    assert python(copy / "generated", "-c", script).stdout.splitlines() == [
        "hexagonal 0.5 How smooth it is",
        "[('mesh.smoothness.missing', '/data/10/meshes/rho')]",
    ]
    page = (copy / "generated/docs/v2_0/base-meshes.md").read_text()
    assert all(
        words in page for words in ("How smooth it is.", "honeycomb", "mesh.smoothness.type")
    )


@pytest.mark.usefixtures("small")
def test_check_tells_what_is_stale_and_writes_nothing(copy, capsys):
    assert main(["generate", "--check"]) == 1
    assert not (copy / "generated").exists()
    assert (main(["generate"]), main(["generate", "--check"])) == (0, 0)
    (copy / "generated/docs/mine.md").write_text("mine")
    (copy / "schemas/extensions/wavefront.yaml").unlink()
    capsys.readouterr()
    assert main(["generate", "--check"]) == 1
    assert "stale    generated/docs/v2_0/wavefront.md" in capsys.readouterr().out
    assert main(["generate"]) == 0
    assert not list(copy.glob("generated/**/wavefront.*"))
    assert (copy / "generated/docs/mine.md").read_text() == "mine"


@pytest.mark.usefixtures("small")
def test_a_failed_run_leaves_the_old_output_whole(checkout, copy, capsys):
    shutil.copytree(checkout / "generated", copy / "generated")
    edit(copy / "schemas/base/1.0/mesh.yaml", "One quantity", "A quantity")
    (copy / "mine/docs").mkdir(parents=True)
    (copy / "mine/docs/extra.md.j2").write_text("fine\n{{ model.standard }}\n")
    assert main(["generate", "--templates", "mine"]) == 2
    assert re.search(r"mine/docs/extra.md.j2:2: .*'standard'", capsys.readouterr().err)
    assert tree(copy / "generated") == tree(checkout / "generated")


@pytest.mark.usefixtures("small")
def test_templates_override_and_add(copy):
    for name, text in {
        "python/_header.j2": "# Ours.\n",
        "docs/_v.j2": "{{ v.version }} ",
        "docs/list.txt.j2": '{% for v in model.standards %}{% include "docs/_v.j2" %}{% endfor %}',
    }.items():
        (copy / "mine" / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / "mine" / name).write_text(text, encoding="utf-8-sig")
    assert main(["generate", "--templates", "mine", "--out", "out"]) == 0
    assert (copy / "out/docs/list.txt").read_text() == "1.0.0 1.1.0 2.0.0 "
    assert not (copy / "out/docs/_v").exists()
    assert (copy / "out/python/openpmd_schema/v1_1/base.py").read_text().startswith("# Ours.\n")


@pytest.mark.usefixtures("small")
def test_templates_write_to_any_folder_and_stale_files_go(copy):
    for name in ("versions.txt.j2", "rust/src/{standard}.rs.j2", "rust/old.rs.j2"):
        (copy / "mine" / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / "mine" / name).write_text("{{ (standard | default(model.standards[0])).version }}")
    command = ["generate", "--templates", "mine", "--only", "rust/", "--only", ".", "--out", "out"]
    assert main(command) == 0
    (copy / "mine/rust/old.rs.j2").unlink()
    (copy / "mine/versions.txt.j2").rename(copy / "mine/first.txt.j2")
    assert (main([*command, "--check"]), main(command)) == (1, 0)
    assert {name: text for name, text in tree(copy / "out").items() if "manifest" not in name} == {
        "first.txt": b"1.0.0",
        "rust/src/v1_0.rs": b"1.0.0",
        "rust/src/v1_1.rs": b"1.1.0",
        "rust/src/v2_0.rs": b"2.0.0",
    }


@pytest.mark.usefixtures("small")
@pytest.mark.parametrize(
    ("template", "only", "message"),
    [
        ("cpp/a.j2", "cp", 'no template writes a folder named cp. Did you mean "cpp"?'),
        ("cpp/{schema}.j2", "cpp", "needs {standard} too"),
        ("cpp/a.j2", "cpp", "a.j2:1: there is no style 'kebab'"),
        ("site/new.j2", "docs", "replaces none of those in site/"),
    ],
)
def test_a_template_that_cannot_be_rendered_is_named(copy, capsys, template, only, message):
    (copy / "mine" / template).parent.mkdir(parents=True)
    (copy / "mine" / template).write_text('{{ package | identifier("kebab") }}')
    assert main(["generate", "--templates", "mine", "--only", only]) == 2
    assert message in capsys.readouterr().err
    assert not (copy / "generated").exists()


def test_text_stays_text_in_python(checkout, copy):
    entry = {"type": "string", "scope": "required", "doc": HOSTILE * 4, "values": {HOSTILE: '"'}}
    rule = {"check": 'self.name != "E"', "severity": "warning", "doc": HOSTILE * 4}
    nodes = {"Mesh": {"attributes": {"motto": entry}, "rules": {"odd": rule}}}
    schema = {"extension": "Odd", "version": "1.0.0", "title": HOSTILE, "doc": '"', "nodes": nodes}
    (copy / "odd.yaml").write_text(json.dumps(schema))
    assert main(["generate", "--schema", "odd.yaml", "--package", "odd"]) == 0
    script = (
        "import odd, typing; from odd.v1_1.odd import Mesh, MeshMotto\n"
        "found = odd.validate('a.h5', extension='Odd').warnings[0].message\n"
        "print(ascii([Mesh.motto.__doc__, typing.get_args(MeshMotto)[0], found]))"
    )
    samples.write(copy / "a.h5")
    doc, value, message = ast.literal_eval(python(copy / "generated", "-c", script).stdout)
    assert HOSTILE * 4 in " ".join(doc.split())
    assert (value, message.endswith(HOSTILE * 4)) == (HOSTILE, True)
    shutil.copy(checkout / "pyproject.toml", copy)
    (copy / "generator").symlink_to(checkout / "generator")
    lint = python(copy, "-m", "ruff", "check", "--no-cache", "generated")
    assert lint.returncode == 0, lint.stdout


def test_an_extension_does_not_repeat_the_base(checkout):
    package = checkout / "generated/python/openpmd_schema/v2_0"
    for folder in ("", "_tables", "_checks"):
        assert "gridGlobalOffset" in (package / folder / "base.py").read_text()
        assert "gridGlobalOffset" not in (package / folder / "species_type.py").read_text()


@pytest.mark.parametrize("name", ["my-bindings", "class", "json", "openpmd_runtime"])
def test_a_package_name_that_cannot_work_is_refused(name, capsys):
    with pytest.raises(SystemExit):
        main(["generate", "--package", name])
    assert repr(name) in capsys.readouterr().err
