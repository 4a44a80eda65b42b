"""An attribute with a grammar, through every part of a generated package."""

import copy
import importlib
import pickle
import subprocess
import sys

import h5py
import numpy as np
import pytest

from packages import build_package

OPTICS = """
extension: Optics
version: 1.0.0
id: 64
title: Optics
doc: What a signal passed through.
grammars:
  Path:
    form: elements joined by +, such as lens+2x(foil@1.5+mirror)
    productions:
      path: {is: step ("+" step)*, doc: The steps in order.}
      step: {is: (times "x")? (element | "(" path ")"), doc: One step.}
      element: {is: kind ("@" size)?, doc: One element.}
      kind: {words: [lens, foil, mirror], doc: What it is.}
      size: {is: digits ("." digits)?, type: number, doc: Its size.}
      times: {is: digits, type: integer, doc: How often.}
      digits: {pattern: "[0-9]+", doc: Digits.}
  Mesh:  # Its names are all taken, by a node, by Python or by the parts themselves.
    form: words
    productions:
      words: {is: (text " "?)+ class? none? mesh? tuple* parts?, doc: Words.}
      text: {pattern: "[a-z]+", doc: A word.}
      class: {words: ["!"], doc: A sign.}
      none: {words: ['"'], doc: A sign.}
      mesh: {is: '"?"', doc: A sign.}
      tuple: {is: '"#"', doc: A sign.}
      parts: {is: '"%"', doc: A sign.}
nodes:
  Iteration:
    attributes:
      route: {type: string, scope: required, grammar: Path, doc: The way.}
      captions: {type: string, shape: [any], scope: optional, grammar: Mesh, doc: Some words.}
      captionsParsed: {type: bool, scope: optional, doc: It has the name of a property.}
      motto: {type: string, scope: optional, pattern: "([a-z]+ ?)+", doc: Words.}
  MeshComponent:
    attributes:
      detour: {type: string, scope: optional, grammar: Path, doc: Another way.}
"""
PRISMS = """
extension: Prisms
version: 1.0.0
id: 128
title: More optics
doc: One more word.
requires: [Optics]
grammars: {Path: {productions: {kind: {words: [lens, foil, mirror, prism]}}}}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("optics")


@pytest.fixture(scope="module")
def pmd(folder):
    return build_package(folder, "optics_package", OPTICS, PRISMS, base="base/1.0")


@pytest.fixture(scope="module")
def grammar(pmd):
    return importlib.import_module("optics_package.v1_0.optics_grammars").Path


def write(module, path, **keywords):
    with module.create(path) as series, series.add_iteration(0, time=0, dt=1, **keywords):
        pass
    return path


def plant(path, **attributes):
    with h5py.File(path, "r+") as file:
        file["data/0"].attrs.update({name: np.bytes_(text) for name, text in attributes.items()})
    return path


def test_a_reader_gives_typed_parts(pmd, grammar, tmp_path):
    text = "lens+2x(foil@1.5+(mirror))"
    path = write(pmd.v1_0.optics, tmp_path / "a.h5", route=text, captions=["ab c", "d!"])
    with pmd.open(path) as series:
        route, captions = series[0].route_parsed, series[0].captions_parsed_
        assert series[0].route == route.text == str(route) == text
    first, second = route.step
    assert (first.times, first.path, first.element.kind) == (None, None, "lens")
    assert (second.times, type(second.times), second.element) == (2, int, None)
    assert second.path.step[0].element.size == 1.5
    assert [type(part) for part in second.parts] == [grammar.Times, grammar]
    assert [kind.value for kind in route.find_all(grammar.Kind)] == ["lens", "foil", "mirror"]
    assert [(each.text_, each.class_) for each in captions] == [(("ab", "c"), None), (("d",), "!")]
    assert route == grammar.parse(text) == pickle.loads(pickle.dumps(route)) != first
    assert repr(copy.deepcopy(first)) == '<Path.Step "lens">'


def test_a_text_that_does_not_fit(pmd, grammar, tmp_path):
    with pytest.raises(pmd.ValidationError, match=r"iteration\.route\.format"):
        write(pmd.v1_0.optics, tmp_path / "refused.h5", route="(lens")
    path = plant(write(pmd.v1_0.optics, tmp_path / "a.h5", route="lens"), route="lens+(foil))")
    (finding,) = pmd.validate(path).errors
    assert finding.rule == "iteration.route.format"
    assert finding.message.endswith("It stops fitting at character 12.")
    with pmd.open(path) as series:
        assert series[0].route == "lens+(foil))"
        assert series[0].captions_parsed_ is None
        with pytest.raises(pmd.ContentError, match=r"a\.h5: /data/0: route is .* character 12"):
            _ = series[0].route_parsed
    with pytest.raises(pmd.UsageError, match="It ends too early"):
        grammar.Step.parse("2x")
    with pytest.raises(pmd.UsageError, match="cannot be read as a number"):
        _ = grammar.Step.parse("9" * 5000 + "xlens").times


def test_depth_needs_no_stack(pmd, grammar, tmp_path):
    depth = 3 * sys.getrecursionlimit()
    path = write(pmd.v1_0.optics, tmp_path / "a.json", route="(" * depth + "lens" + ")" * depth)
    assert pmd.convert(path, tmp_path / "b.h5").report.ok
    with pmd.open(tmp_path / "b.h5") as series:
        route = series[0].route_parsed
    assert len(list(route.find_all(grammar.Step))) == depth + 1
    assert len({route, copy.deepcopy(route)}) == 1
    assert len(repr(route)) < 200


def test_ambiguous_patterns_are_decided(pmd, tmp_path):
    """Python's own matcher would not end on these."""
    text, path = "a" * 200 + "-", write(pmd.v1_0.optics, tmp_path / "a.h5", route="lens")
    report = pmd.validate(plant(path, motto=text, captions=[text]))
    assert {f.rule for f in report.errors} == {
        "iteration.motto.format",
        "iteration.captions.format",
    }


def test_an_extension_adds_a_word(pmd, grammar, tmp_path):
    with pytest.raises(pmd.ValidationError):
        write(pmd.v1_0.optics, tmp_path / "refused.h5", route="prism")
    with pmd.open(write(pmd.v1_0.prisms, tmp_path / "a.h5", route="(prism)")) as series:
        assert series[0].route_parsed.step[0].path.step[0].element.kind == "prism"


def test_a_writer_takes_a_parsed_value(pmd, grammar, tmp_path):
    path = write(pmd.v1_0.optics, tmp_path / "a.h5", route=grammar.parse("lens+foil"))
    with pmd.open(path) as series:
        assert series[0].route == "lens+foil"


def test_an_example_needs_no_examples(pmd, tmp_path):
    main = importlib.import_module("optics_package.__main__").main
    assert main(["example", str(tmp_path / "a.h5"), "--extension", "Optics"]) == 0
    assert pmd.validate(tmp_path / "a.h5", deep=True, strict=True).findings == []
    with pmd.open(tmp_path / "a.h5") as series:
        assert (series[0].route, series[0].motto) == ("lens", "a")
        assert series[0].meshes["rho"].detour_parsed.text == "lens"


def test_the_types(pmd, folder, checkout):
    (folder / "use.py").write_text(
        "from typing import Literal, assert_type\n"
        "from optics_package.v1_0 import optics, optics_grammars\n"
        "it = optics.open('a.h5')[0]\n"
        "step = assert_type(it.route_parsed, optics_grammars.Path).step[0]\n"
        "assert_type(step.times, int | None)\n"
        "assert step.element\n"
        "assert_type(step.element.kind, Literal['lens', 'foil', 'mirror'])\n"
        "optics.create('b.h5').add_iteration(0, time=0, dt=1, route=it.route_parsed)\n"
    )
    sources = [folder / "use.py", folder / "python/optics_package"]
    for tool in ["mypy"], ["ruff", "check", "--config", checkout / "pyproject.toml"]:
        command = [sys.executable, "-m", *tool, *sources[tool != ["mypy"] :]]
        done = subprocess.run(command, cwd=checkout, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout
