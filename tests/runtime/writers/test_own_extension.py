"""A user's extension gets writers and examples from its schema alone."""

import importlib
import sys

import h5py
import numpy as np
import pytest

from openpmd_gen.resolve import load_model
from openpmd_gen.targets.render import render
from openpmd_gen.targets.templating import Templates
from openpmd_runtime.errors import UsageError, ValidationError
from runtime.writers.support import GRID, NUMBER

LAB = """
extension: Lab
version: 1.0.0
id: 8
title: A laboratory
doc: Screens, probes and their calibration.
nodes:
  Series:
    attributes:
      layout: {type: string, scope: required, doc: It has the name of an option.}
    children:
      calibration: {node: Calibration, scope: required, doc: For every file.}
  Calibration:
    is: Object
    doc: Gains.
    attributes:
      gain: {type: float32, scope: required, range: {above: 10, below: 20}, doc: A narrow float.}
      matrix: {type: floatX, shape: [2, 3], scope: recommended, doc: Two axes.}
    children:
      table: {node: Data, scope: required, type: int16, shape: [3], doc: Counts.}
  Screen:
    is: Mesh
    marked_by: [exposure]
    doc: An image.
    layout: scalar
    type: [uint8, uint16]
    attributes:
      exposure: {type: floatX, scope: required, doc: For how long.}
    rules:
      flat: {check: N == 2, severity: error, doc: It has two axes.}
  Species:
    attributes:
      sampling: {type: string, scope: required, values: {averaged: A., each: E.}, doc: When.}
      window: {type: uint8, scope: optional, required_if: sampling == "averaged", doc: Steps.}
    children:
      spin: {scope: optional, layout: vector, type: float32, components: [[u, v]], doc: Spin.}
    rules:
      even: {check: window % 2 == 0, severity: error, doc: The window is even.}
"""
PICKY = """
extension: Picky
version: 1.0.0
id: 16
title: Rules without examples
doc: The first values that come to mind do not pass.
nodes:
  Iteration:
    attributes:
      window: {type: floatX, shape: [2], scope: required, doc: From and to.}
      bias: {type: floatX, scope: required, doc: Below zero.}
      turns: {type: uint16, scope: required, doc: Many.}
      level: {type: uint8, scope: required, range: {max: 0}, doc: Not below its type.}
    rules:
      window: {check: "window[0] < window[1]", severity: error, doc: It rises.}
      bias: {check: bias < 0, severity: error, doc: It is negative.}
      turns: {check: turns > 100, severity: error, doc: There are many.}
  Record:
    attributes:
      timeOffset: {removed: All records have the time of their iteration.}
  Mesh:
    attributes:
      gains: {type: floatX, shape: [7 * N], scope: required, doc: It follows the rank.}
    rules:
      flat: {check: N == 2, severity: error, doc: It has two axes.}
  Species:
    children:
      particlePatches: {scope: reserved}
"""
HOPELESS = """
extension: Hopeless
version: 1.0.0
title: No example
doc: Nothing says what would pass.
nodes:
  Iteration:
    attributes:
      shot: {type: string, scope: required, pattern: "S[0-9]+", form: S and digits, doc: A name.}
    rules:
      long: {check: 'matches(shot, ".{9}")', severity: error, doc: It has nine characters.}
"""


@pytest.fixture(scope="module")
def bindings(checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "lab.yaml").write_text(LAB)
    (folder / "picky.yaml").write_text(PICKY)
    (folder / "hopeless.yaml").write_text(HOPELESS)
    model = load_model([folder], folder=checkout / "schemas" / "base" / "1.0")
    for name, text in render(model, "lab_bindings", Templates(None), only=["python"]).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    sys.path.insert(0, str(folder / "python"))
    yield importlib.import_module("lab_bindings")
    sys.path.remove(str(folder / "python"))


def run(bindings, *words):
    return importlib.import_module(f"{bindings.__name__}.__main__").main(list(map(str, words)))


@pytest.mark.parametrize("name", ["a.h5", "a%T.h5"])
def test_its_example(bindings, tmp_path, name):
    assert run(bindings, "example", tmp_path / name, "--extension", "Lab") == 0
    assert bindings.validate(tmp_path / name, deep=True, strict=True).findings == []
    with bindings.v1_0.lab.open(tmp_path / name) as series:
        assert series[10].meshes.screens["screen"].ndim == 2
        assert list(series[10].particles["electrons"].spin) == ["u", "v"]
        assert series.calibration.gain == 15


def test_an_example_finds_values_that_pass(bindings, tmp_path):
    assert run(bindings, "example", tmp_path / "a.h5", "--extension", "Picky") == 0
    assert bindings.validate(tmp_path / "a.h5", deep=True, strict=True).findings == []
    with bindings.v1_0.picky.open(tmp_path / "a.h5") as series:
        assert (series[0].window, series[0].level) == ((1, 2), 0)
        assert series[0].meshes["rho"].ndim == 2


def test_an_example_says_what_it_lacks(bindings, tmp_path, capsys):
    assert run(bindings, "example", tmp_path / "a.h5", "--extension", "Hopeless") == 2
    assert "examples:\niteration.long" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_its_writers(bindings, tmp_path):
    with bindings.v1_0.lab.create(tmp_path / "a%T.h5", layout_="ring") as series:
        for gain, message in (1e60, "out of the range"), (np.float64(12.1), "would change"):
            with pytest.raises(UsageError, match=message):
                series.add_calibration(gain=gain)
        series.add_calibration(gain=12.1).add_table([1, 2, 3])
        for number in 0, 1:
            with series.add_iteration(number, time=0, dt=1) as it:
                it.meshes().add_screen("s", [[1, 300]], exposure=1, unit_dimension=NUMBER, **GRID)
        with (
            pytest.raises(ValidationError, match="window is missing"),
            series.add_iteration(2, time=0, dt=1) as it,
        ):
            it.particles().add("e", sampling="averaged").add_position({"x": [0.0]})
    assert bindings.validate(tmp_path / "a%T.h5", deep=True).errors == []
    with h5py.File(tmp_path / "a1.h5") as file:
        assert (file.attrs["layout"], file.attrs["openPMDextension"]) == (b"ring", 8)
        np.testing.assert_array_equal(
            file["calibration"].attrs["gain"], np.float32(12.1), strict=True
        )
        np.testing.assert_array_equal(
            file["calibration/table"][...], np.array([1, 2, 3], "i2"), strict=True
        )
        assert file["data/1/meshes/s"].dtype == "u2"
