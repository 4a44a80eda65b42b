"""Whatever a schema says, the generator reports a mistake or does its job."""

import re
import subprocess
import sys
from random import Random

import pytest

from gen.resolve.exercise import exercise, write_file
from gen.resolve.mutants import Inventor, mutated, read_all, save, slots
from gen.resolve.support import head, write
from openpmd_gen.diff import compare_models, report
from openpmd_gen.model.problems import SchemaError
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.export import export
from openpmd_gen.targets.render import render
from openpmd_gen.targets.templating import Templates


@pytest.fixture(scope="module")
def base_folder(checkout):
    return checkout / "schemas" / "base" / "1.0"


@pytest.fixture(scope="module")
def base_model(base_folder):
    return load_model(folder=base_folder)


@pytest.fixture(scope="module")
def donors(checkout):
    return [slot for data in read_all(checkout / "schemas").values() for slot in slots(data)]


def count_accepted(folders, before):
    accepted, templates = 0, Templates(None)
    for folder in folders:
        try:
            model = load_model(folder=folder)
        except SchemaError as error:
            for problem in error.problems:
                assert re.fullmatch(r".*\.yaml:\d+:\d+: .+\. .+", str(problem), re.DOTALL)
            continue
        assert render(model, "bindings", templates)
        assert export(model)
        assert report.as_markdown(compare_models(before, model) + compare_models(model, before))
        accepted += 1
    return accepted


def test_slips_in_the_base_standard(base_folder, base_model, donors, tmp_path):
    files, random = read_all(base_folder), Random(1)
    names = random.choices(list(files), k=25)
    slips = ({name: mutated(random, files[name], donors)} for name in names)
    assert 0 < count_accepted((save(files | slip, tmp_path) for slip in slips), base_model) < 25


def test_slips_in_invented_extensions(base_folder, base_model, donors, tmp_path):
    save(read_all(base_folder), tmp_path)
    random = Random(2)
    inventor = Inventor(random, base_model.standards[0].base)
    slips = ({"mine.yaml": mutated(random, inventor.extension("Mine"), donors)} for _ in range(25))
    assert 0 < count_accepted((save(slip, tmp_path) for slip in slips), base_model) < 25


AWKWARD = """
nodes:
  Series:
    attributes:
      type: {type: string, scope: optional, doc: It hides a built-in name.}
      l: {type: int32, scope: optional, doc: Linters dislike it., required_if: "'x' == type"}
      matrix: {type: floatX, shape: [any, any], scope: optional, doc: Two axes.}
      flags: {type: bool, shape: [any], scope: optional, doc: Conditions in an array.}
    rules:
      long:
        check: 0 < matrix[0][0] / 2 < 1 and flags[0] and softwareVersion != software
        severity: error
        doc: It fails in one of several ways.
  Iteration:
    attributes:
      gain: {type: floatX, scope: required, doc: It makes a new class for the members of Series.}
"""


def test_accepted_extensions_give_a_sound_package(
    base_folder, base_model, checkout, tmp_path, monkeypatch
):
    random, accepted = Random(3), {}
    inventor = Inventor(random, base_model.standards[0].base)
    for name in (f"Mine{n}" for n in range(30)):
        data = inventor.extension(name)
        try:
            load_model([save({"mine.yaml": data}, tmp_path / "trial")], folder=base_folder)
        except SchemaError:
            continue
        accepted[name] = data | {"excludes": ["Awkward", *accepted]}
    assert len(accepted) >= 10
    folder = save({f"{name}.yaml": data for name, data in accepted.items()}, tmp_path / "schemas")
    model = load_model([write(folder, awkward=head("Awkward") + AWKWARD)], folder=base_folder)
    for name, text in render(model, "invented", Templates(None)).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")

    for tool in (["ruff", "check", "--no-cache", "--config", "pyproject.toml"], ["mypy"]):
        command = [sys.executable, "-m", *tool, tmp_path / "python" / "invented"]
        result = subprocess.run(command, cwd=checkout, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout

    monkeypatch.syspath_prepend(tmp_path / "python")
    names = [*Inventor.NAMES, "matrix", "flags", *(f"is{name}" for name in accepted)]
    path = write_file(tmp_path / "odd.h5", random, names)
    of_base = exercise("invented", model.standards[0].base, path)
    found = [exercise("invented", schema, path) for schema in model.standards[0].extensions]
    assert sum(bool(rules - of_base) for rules in found) > len(found) / 2
