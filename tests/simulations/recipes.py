"""WarpX reads the beam and the field that the manual's recipes write."""

import re
from pathlib import Path

import numpy as np

import openpmd_schema as pmd
from docs import follow
from simulations.runs import CODES, run


def test_warpx_starts_from_the_recipes(checkout, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow.follow(page := Path(checkout, "docs/simulation-input.md"))
    settings = dict(re.findall(r"(?m)^((?:beam|warpx)\.\w+) = (\S+)$", page.read_text()))
    run(CODES / "warpx/bin/warpx.3d", "recipes.inputs", settings)
    with pmd.open("diags/out") as output, pmd.open("warpx_beam.h5") as given:
        theirs, ours = output[0].particles["beam"], given[0].particles["beam"]
        for path in "position/x", "position/z", "momentum/z", "weighting", "charge", "mass":
            found, expected = (np.sort(species[path].si[...]) for species in (theirs, ours))
            np.testing.assert_allclose(found, expected, rtol=1e-7)
        field = output[0].meshes["B"]["x"]
        y = field.coordinates()["y"][None, :, None]
        inside = np.s_[1:-1, 1:-1, 1:-1]  # The walls hold their own value.
        expected = np.broadcast_to(100 * y, field.shape)
        np.testing.assert_allclose(field.si[inside], expected[inside], rtol=1e-9)
