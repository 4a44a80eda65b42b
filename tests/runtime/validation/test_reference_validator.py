"""Each difference from openPMD-validator that the manual lists is real."""

import re

import numpy as np
import pytest
from openpmd_validator.check_h5 import check_file

import openpmd_schema as pmd
import samples
from samples import edited, put

E = "data/10/meshes/E"
ELECTRONS = "data/10/particles/electrons"


def on(path, **attributes):
    return lambda file: put(file[path], **attributes)


def replace(path, data):
    def change(file):
        attributes = dict(file.pop(path).attrs)
        file.create_dataset(path, data=data).attrs.update(attributes)

    return change


def no_meshes_in_1_0(file):
    del put(file, openPMD="1.0.0")["data/10/meshes"]


def one_axis_without_order(file):
    replace("data/10/meshes/rho", np.ones(3))(file)
    put(file["data/10/meshes/rho"], dataOrder=None, axisLabels=["x"], position=[0])
    put(file["data/10/meshes/rho"], gridSpacing=[1], gridGlobalOffset=[0])


def modes_over_one_axis(file):
    one_axis_without_order(file)
    replace("data/10/meshes/rho", np.ones((3, 4)))(file)
    put(file["data/10/meshes/rho"], geometry="thetaMode", geometryParameters="m=2;imag=+")
    put(file["data/10/meshes/rho"], dataOrder="C")


WE_REFUSE = {
    "mesh.thetaMode.axes": modes_over_one_axis,
    "iteration.paths.undeclared": on("/", meshesPath=None),
    "mesh.geometry.value": on(E, geometry="Cartesian"),
    "meshes.fieldSolver.value": on("data/10/meshes", fieldSolver="FDTD"),
    "mesh.gridSpacing.shape": on(E, gridSpacing=[1]),
    "meshes.fieldBoundary.shape": on("data/10/meshes", fieldBoundary=["open"] * 3),
    "record.unitDimension.shape": on("data/10/meshes/rho", unitDimension=[1, 2]),
    "meshComponent.rank": replace(f"{E}/x", np.ones(3)),
    "meshComponent.position.range": on(f"{E}/x", position=[0, 1]),
    "species.mass.unitDimension.value": on(f"{ELECTRONS}/mass", unitDimension=samples.LENGTH),
    "species.length": on(f"{ELECTRONS}/mass", shape=np.array([1], "u8")),
    "species.id.type": replace(f"{ELECTRONS}/id", np.arange(8.0)),
    "mesh.gridGlobalOffset.type": on(E, gridGlobalOffset=np.zeros(2, "f4")),
}
WE_ACCEPT = {
    "species.mass.missing": lambda file: file.pop(f"{ELECTRONS}/mass"),
    "iteration.meshes.missing": no_meshes_in_1_0,
    "mesh.dataOrder.missing": one_axis_without_order,
    "iteration.time.type": on("data/10", time=np.float16(1)),
}


def their_errors(path):
    return check_file(str(path), force_extension_pic=True)[0]


def test_both_accept_a_conforming_file(tmp_path):
    path = samples.write(tmp_path / "a.h5")
    assert (their_errors(path), pmd.validate(path).findings) == (0, [])


@pytest.mark.parametrize("rule", WE_REFUSE)
def test_faults_to_which_it_is_blind(tmp_path, rule):
    with edited(tmp_path / "a.h5") as file:
        WE_REFUSE[rule](file)
    assert their_errors(tmp_path / "a.h5") == 0
    assert [finding.rule for finding in pmd.validate(tmp_path / "a.h5").errors] == [rule]


@pytest.mark.parametrize("rule", WE_ACCEPT)
def test_what_the_text_allows_and_it_refuses(tmp_path, rule):
    with edited(tmp_path / "a.h5") as file:
        WE_ACCEPT[rule](file)
    assert their_errors(tmp_path / "a.h5") > 0
    assert pmd.validate(tmp_path / "a.h5").ok


def test_the_manual_lists_these(checkout):
    page = (checkout / "docs" / "reference-validator.md").read_text()
    assert set(re.findall(r"`(\w+(?:\.\w+)+)`", page)) >= {*WE_REFUSE, *WE_ACCEPT}
