"""What mypy makes of the writers. A line must fail with just the code that it names."""

import re
import subprocess
import sys

PROGRAM = """
from typing import assert_type

import numpy as np

import openpmd_schema as pmd
from openpmd_schema.v1_1 import ed_pic
from openpmd_schema.v1_1.writers import base, ed_pic as pic, species_type

a = np.zeros(3)
series = ed_pic.create("a.h5", overwrite=True, extension="SpeciesType", layout=pmd.Layout(True))
with series, series.add_iteration(np.int64(0), time=0, dt=np.float32(1)) as it:
    meshes = it.meshes(field_solver="Yee", field_boundary=["open"] * 2, current_smoothing="none",
                       particle_boundary=("periodic", "periodic"), charge_correction="none")
    field = meshes.add_e({"x": a, "y": 0, "z": pmd.Blank(3)}, geometry="cartesian",
                         axis_labels=["z"], grid_spacing=a[:1], grid_global_offset=[0],
                         position={"x": [0], "y": [0.5]}, field_smoothing="none")
    field["z"][:] = a
    e = it.particles().add("e", particle_shape=1, current_deposition="ZigZag", particle_push="Vay",
                           particle_interpolation="uniform", particle_smoothing="none")
    e.add_position({"x": a}, unit_si=1e-6, attrs={"mine": 1})
    e.add_charge(pmd.Constant(-1, 3), macro_weighted=0)
    e.add_weighting(ed_pic.open("b.h5")[0].particles["e"].weighting)
    assert_type(e.view(species_type.SpeciesWriter, species_type="H"), species_type.SpeciesWriter)
    e.add_position(ed_pic.open("b.h5")[0].particles["e"].position)
    mixed = {"x": a, "y": 0}
    e.add_momentum(mixed, macro_weighted=False)
    e.add("own", a, unit="eV", macro_weighted=0, weighting_power=0)
    rho = ed_pic.open("b.h5")[0].meshes["rho"]
    assert_type(meshes.add("twice", 2 * rho[...], like=rho), pic.MeshWriter)
    meshes.add("again", rho.to_xarray())
    as_base: base.SpeciesWriter = e

    series.add_iteration(1, time=0)  # call-arg
    e.add_charge(-1)  # call-arg
    e.add("own", a, unit="m", macro_weighted=0)  # call-arg
    e.add("own", a, unit=1, macro_weighted=0, weighting_power=0)  # arg-type
    meshes.add("own", a, unit="V/m", geometry="cartesian")  # call-overload
    meshes.add("own", a, like=a)  # call-overload
    e.add_charge(-1, macro_weighted=2)  # arg-type
    e.add_position(1.0)  # arg-type
    e.add_position(a)  # arg-type
    it.time = 1  # attr-defined
    e.add_postion({"x": a})  # attr-defined
    e.view(species_type.SpeciesWriter, specie_type="H")  # call-arg
    field.view(pic.MeshWriter, field_smoothing="None")  # arg-type
    field.view(pic.MeshWriter)  # call-arg

ed_pic.create("a.bp", iteration_encoding="variableBased")  # arg-type
pmd.v2_0.create("a.bp", iteration_encoding="variableBased")
pmd.v2_0.create("a.bp", autor="A")  # call-arg
"""


def test_mypy_catches_omissions_and_typos(checkout, tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    # With any other option than those of `make lint`, mypy would discard its cache.
    command = [sys.executable, "-m", "mypy", tmp_path / "program.py"]
    output = subprocess.run(command, cwd=checkout, capture_output=True, text=True).stdout
    found = set(re.findall(r"(?m)program\.py:(\d+): error: .*\[([a-z-]+)\]$", output))
    lines = enumerate(PROGRAM.splitlines(), 1)
    assert found == {(str(n), line.split("  # ")[1]) for n, line in lines if "  # " in line}, output
