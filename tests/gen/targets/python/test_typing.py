"""What mypy makes of the generated classes. A line must fail with just the code that it names."""

import re
import subprocess
import sys

PROGRAM = """
from collections.abc import Mapping
from typing import Any, Literal, assert_type

import dask.array
import dask.dataframe
import numpy as np
import xarray

import openpmd_schema as pmd
from openpmd_schema import v1_1
from openpmd_schema.v1_0 import smilei
from openpmd_schema.v1_1 import ed_pic
from openpmd_schema.v2_0 import beam_physics, laser_envelope, species_type

with ed_pic.open("a.h5") as series:
    meshes = series[0].meshes
    field, electrons = meshes["E"], series[0].particles["e"]
    assert_type(field, ed_pic.Mesh)
    assert_type(field["x"], v1_1.MeshComponent)
    assert_type(field.grid_spacing, tuple[float, ...])
    assert_type(field.data_order, Literal["C", "F"] | None)
    assert_type(meshes["rho"].unit_si, float)
    assert_type(meshes.get("B"), ed_pic.Mesh | None)
    assert_type(electrons.momentum.macro_weighted, Literal[0, 1])
    assert_type(electrons.view(species_type.Species).species_type, str | None)
    assert_type([it.meshes for it in series.values()], list[ed_pic.Meshes])
    assert_type(dict(meshes.items()), dict[str, ed_pic.Mesh])
    assert_type(meshes.field_solver == "Yee", bool)
    meshes["rho"][1:, 0], field["x"].si[...], electrons["charge"].macro[:3]
    assert_type(field["x"].si.to_dask(), dask.array.Array)
    assert_type(electrons.to_dask_dataframe(chunks="patches"), dask.dataframe.DataFrame)
    assert_type(field["x"].to_xarray(), xarray.DataArray)
    assert_type(field.to_xarray(), xarray.DataArray | xarray.Dataset)
    assert_type(field["x"][1:, 0], np.ndarray[Any, np.dtype[Any]])
    assert_type(electrons.absolute_position("x"), np.ndarray[Any, np.dtype[np.float64]])
    assert_type([series.first, series.last, series.at_time(0)], list[ed_pic.Iteration])
    assert_type(field.unit, str | None)
    one_value: float = field["x"].si[0, 0]
    as_base: v1_1.Species = electrons

    field["x"].si[:].nonsense()  # attr-defined
    meshes["rho"][...].nonsense()  # attr-defined
    electrons["id"][np.arange(2)].nonsense()  # attr-defined
    field["x"] * 2  # operator
    meshes.field_solver.upper()  # union-attr
    field.axis_label  # attr-defined
    v1_1.open("a.h5")[0].meshes.field_solver  # attr-defined
    meshes.field_solver == "yee"  # comparison-overlap
    field.geometry == "Cartesian"  # comparison-overlap
    field.geometry_parameters.split(";")  # union-attr
    electrons.particle_patches.offset  # union-attr
    field["x"].to_dask("patch")  # arg-type
    series["0"]  # index
    field.geometry = "other"  # misc

with pmd.open("a.h5") as any_series:
    assert_type(any_series[0].time_si, float)
    assert_type(any_series[0].meshes["E"].axis_labels, tuple[str, ...])
    any_series[0].particles["e"].absolute_position("x")
    any_series[0].tme  # union-attr

assert_type(pmd.v2_0.ed_pic.open("a.h5")[0].meshes["E"].grid_unit_si, tuple[float, ...])
assert_type(beam_physics.open("a.h5")[0].particles["e"].species_type, str)
assert_type(laser_envelope.open("a")[0].meshes.envelopes, Mapping[str, laser_envelope.Envelope])
smilei.ParticleId.decode([1]).rank.tolist()
smilei.ParticleId.encode(tag=0, rank=1)  # call-arg
"""


def test_mypy_accepts_right_programs_and_rejects_wrong_ones(checkout, tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    # With any other option than those of `make lint`, mypy would discard its cache.
    command = [sys.executable, "-m", "mypy", tmp_path / "program.py"]
    output = subprocess.run(command, cwd=checkout, capture_output=True, text=True).stdout
    found = set(re.findall(r"(?m)program\.py:(\d+): error: .*\[([a-z-]+)\]$", output))
    lines = enumerate(PROGRAM.splitlines(), 1)
    assert found == {(str(n), line.split("  # ")[1]) for n, line in lines if "  # " in line}, output
