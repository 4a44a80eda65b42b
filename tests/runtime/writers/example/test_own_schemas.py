"""An example follows all that a user's schema declares: shapes, rules on data, and patterns."""

import importlib

import h5py
import numpy as np
import pytest

from packages import build_package


def extension(name, number, nodes):
    return f"extension: {name}\nversion: 1.0.0\nid: {number}\ntitle: T\ndoc: D.\nnodes:\n{nodes}"


SHAPES = """
  Iteration:
    attributes:
      turns: {type: uint8, scope: required, examples: [11], doc: D.}
      table: {type: floatX, shape: [turns, 2 * turns], scope: required, doc: D.}
    children:
      matrix: {node: Data, scope: required, shape: [Iteration.turns, 5], doc: D.}
      single: {node: Data, scope: required, shape: [], doc: D.}
  Meshes:
    children:
      image: {scope: required, layout: scalar, shape: [any, 20], doc: D.}
      phases: {scope: required, layout: scalar, shape: [2, 3, 4, 5], doc: D.}
  Species:
    children:
      tag: {scope: required, layout: scalar, shape: [any], doc: D.}
"""
FEW = """
  Species:
    children:
      corner: {scope: required, layout: scalar, shape: [8], doc: D.}
"""
BOUNDS = """
  Component:
    attributes:
      lowest: {type: float64, scope: optional, examples: [-1], doc: D.}
      highest: {type: float64, scope: optional, examples: [1], doc: D.}
      median: {type: float64, scope: optional, examples: [7], doc: No rule speaks of it.}
    rules:
      bounds:
        check: lowest == min(self.data) and highest == max(self.data)
        severity: error
        doc: D.
  Species:
    attributes:
      count: {type: uint32, scope: required, doc: D.}
    rules:
      count: {check: count == self.length, severity: error, doc: D.}
    children:
      share:
        scope: required
        layout: scalar
        doc: D.
        rules: {open: {check: all(0 < v < 1 for v in self.data), severity: error, doc: D.}}
  Iteration:
    attributes:
      since: {type: floatX, scope: optional, required_if: time > 0, doc: D.}
"""
NAMES = """
  Series:
    attributes:
      setting:<key>: {type: [string, number], scope: optional, doc: D.}
      port<code>:
        type: int8
        scope: required
        doc: D.
        captures: {code: {pattern: "[X-Z]{2}"}}
  Meshes:
    children:
      shot<number>:
        scope: optional
        doc: D.
        captures: {number: {type: integer}}
        rules: {first: {check: number == 0, severity: error, doc: D.}}
"""
ENDLESS = "  Iteration: {children: {c: {node: N0, scope: required, doc: D.}}}\n" + "".join(
    f"  N{n}: {{is: Object, doc: D., children: {{a: &c{n} {{node: N{n + 1}, scope: required, doc: D.}}, b: *c{n}}}}}\n"  # noqa: E501
    for n in range(25)
)


@pytest.fixture(scope="module")
def pmd(tmp_path_factory):
    parts = {"Shapes": SHAPES, "Few": FEW, "Bounds": BOUNDS, "Names": NAMES}
    parts["Endless"] = ENDLESS + "  N25: {is: Object, doc: D.}"
    texts = [extension(name, 2 << n, nodes) for n, (name, nodes) in enumerate(parts.items())]
    return build_package(tmp_path_factory.mktemp("own"), "shown", *texts, base="base/1.0")


def run(path, name):
    main = importlib.import_module("shown.__main__").main
    return main(["example", str(path), "--extension", name])


def example(pmd, folder, name):
    assert run(folder / "a.h5", name) == 0
    assert pmd.validate(folder / "a.h5", deep=True, strict=True).findings == []
    return h5py.File(folder / "a.h5")


def test_declared_shapes(pmd, tmp_path):
    with example(pmd, tmp_path, "Shapes") as file:
        it = file["data/0"]
        names = "matrix", "single", "meshes/image", "meshes/phases", "particles/electrons/tag"
        assert [it[name].shape for name in names] == [(11, 5), (), (8, 20), (2, 3, 4, 5), (100,)]
        assert it.attrs["table"].shape == (11, 22)


def test_a_declared_length_sets_the_number_of_particles(pmd, tmp_path):
    with example(pmd, tmp_path, "Few") as file:
        assert file["data/0/particles/electrons/position/x"].shape == (8,)


def test_what_is_said_of_the_data_is_true(pmd, tmp_path):
    with example(pmd, tmp_path, "Bounds") as file:
        for number in 0, 20:
            z = file[f"data/{number}/particles/electrons/position/z"]
            assert (z.attrs["lowest"], z.attrs["highest"]) == (np.min(z), np.max(z))
            assert "median" not in z.attrs
        assert file["data/0/particles/electrons"].attrs["count"] == 100
        assert "since" in file["data/20"].attrs


def test_names_by_pattern(pmd, tmp_path):
    with example(pmd, tmp_path, "Names") as file:
        assert len([name for name in file.attrs if name.startswith(("setting:", "portXX"))]) == 2
        assert "shot0" in file["data/0/meshes"]


def test_a_hierarchy_that_doubles_at_each_level_is_refused(pmd, tmp_path, capsys):
    assert run(tmp_path / "a.h5", "Endless") == 2
    assert "more than 2000 objects" in capsys.readouterr().err
