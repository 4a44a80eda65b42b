"""What the texts say in prose: files that they allow, and files that they warn against."""

import numpy as np
import pytest

import openpmd_schema as pmd
from samples import constant, edited, put

MESHES, ELECTRONS = "data/10/meshes", "data/10/particles/electrons"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file.h5"


def found(path, prefix="", **options):
    findings = pmd.validate(path, **options).findings
    return [(f.rule, f.severity) for f in findings if f.rule.startswith(prefix)]


@pytest.mark.parametrize(
    ("order", "shape", "is_sound"),
    [("C", [3, 6, 4], True), ("F", [4, 6, 3], True), ("F", [3, 6, 4], False)],
)
def test_the_mode_axis_of_a_constant_is_where_the_reader_finds_it(path, order, shape, is_sound):
    with edited(path) as file:
        attributes = dict(file[MESHES].pop("rho").attrs)
        rho = constant(file[MESHES], "rho", 1.0, shape)
        rho.attrs.update(attributes)
        put(rho, geometry="thetaMode", geometryParameters="m=2;imag=+", dataOrder=order)
    assert found(path) == [("meshComponent.modeAxis.odd", "error")] * (not is_sound)
    with pmd.open(path) as series:
        assert (series[10].meshes["rho"].shape == (3, 6, 4)) == is_sound


@pytest.mark.parametrize("version", ["1.1.0", "2.0.0"])
@pytest.mark.parametrize("group", ["meshes", "particles"])
def test_records_that_no_path_declares_get_a_warning(path, version, group):
    with edited(path, version) as file:
        del file.attrs[f"{group}Path"]
    assert found(path) == [("iteration.paths.undeclared", "warning")]
    with edited(path, version) as file:
        del file.attrs[f"{group}Path"], file[f"data/10/{group}"]
    assert found(path) == []


@pytest.mark.parametrize(
    ("name", "is_sound"),
    [("K4[Fe(CN)6]", True), ("(CH3(CH2)3)2O", True), ("Ca(OH)2", True), ("K4[Fe(CN)6)", False)],
)
def test_a_formula_may_have_nested_brackets(path, name, is_sound):
    with edited(path, "2.0.0") as file:
        put(file, openPMDextension="ED-PIC;SpeciesType")
        put(file[ELECTRONS], speciesType=name)
    assert found(path) == [("species.speciesType.format", "error")] * (not is_sound)


def test_a_smilei_file_without_ids_has_no_error(path):
    with edited(path) as file:
        put(file, software="Smilei")
        del file[f"{ELECTRONS}/id"]
    assert found(path) == [("species.id.missing", "warning")]


def field_map(file, geometry, component):
    put(file, externalFieldPath="/map/")
    group = put(file.create_group("map"), eleAnchorPt="center", gridGeometry=geometry, harmonic=0)
    put(group, gridSpacing=[1, 1, 1], gridOriginOffset=[0, 0, 0])
    put(group, gridLowerBound=np.zeros(3, int), gridSize=np.array([2, 1, 3]))
    put(group.create_dataset(f"magneticField/{component}", (2, 1, 3), complex), unitSI=1.0)
    return group


def test_a_field_map_may_hold_other_data(path):
    with edited(path, "2.0.0") as file:
        put(field_map(file, "cylindrical", "r").create_dataset("onAxis", (7,), float), unitSI=1.0)
    assert found(path, "externalField", extension=["BeamPhysics"]) == []


@pytest.mark.parametrize(("geometry", "component"), [("cylindrical", "x"), ("rectangular", "r")])
def test_the_components_of_a_field_map_follow_its_geometry(path, geometry, component):
    with edited(path, "2.0.0") as file:
        field_map(file, geometry, component)
    expected = [("externalField.magneticField.axes", "warning")]
    assert found(path, "externalField", extension=["BeamPhysics"]) == expected
