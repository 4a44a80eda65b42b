"""What the texts say in prose: files that they allow, and files that they warn against."""

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
from samples import LENGTH, NUMBER, constant, edited, put, write_series

MESHES, ELECTRONS = "data/10/meshes", "data/10/particles/electrons"
RHO = f"{MESHES}/rho"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file.h5"


def found(path, prefix="", **options):
    findings = pmd.validate(path, **options).findings
    return [(f.rule, f.severity) for f in findings if f.rule.startswith(prefix)]


def replace(file, path, data):
    attributes = {k: v for k, v in file.pop(path).attrs.items() if k not in ("value", "shape")}
    file.create_dataset(path, data=data).attrs.update(attributes)
    return file[path]


def theta_mode(mesh, **changes):
    usual = {"geometryParameters": "m=2;imag=+", "axisLabels": ["r", "z"]}
    return put(mesh, geometry="thetaMode", **usual | changes)


@pytest.mark.parametrize(
    ("order", "shape", "rule"),
    [
        ("C", (3, 6, 4), None),
        ("C", (4, 6, 3), "odd"),
        ("F", (3, 6, 4), None),
        ("F", (4, 6, 3), None),
        ("F", (7, 6, 5), None),
        ("F", (3, 6, 5), "ambiguous"),
        ("F", (4, 6, 7), "odd"),
        ("F", (9, 6, 7), "count"),
    ],
)
@pytest.mark.parametrize("is_constant", [False, True])
def test_where_the_mode_axis_is(path, order, shape, rule, is_constant):
    with edited(path) as file:
        rho = replace(file, RHO, np.ones(shape))
        if is_constant:  # Its shape is in the order of the labels.
            attributes = dict(file.pop(RHO).attrs)
            rho = constant(file, RHO, 1.0, shape[:: -1 if order == "F" else 1])
            rho.attrs.update(attributes)
        theta_mode(rho, dataOrder=order)
    assert [name for name, _ in found(path)] == [f"meshComponent.modeAxis.{rule}"] * bool(rule)


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"axisLabels": ["z", "r"]}, None),
        ({"geometryParameters": "imag=- ; m = 2;other"}, None),
        ({"axisLabels": ["t", "r"]}, "axisLabels"),
        ({"geometryParameters": "m=2"}, "geometryParameters"),
        ({"geometryParameters": "m=2;imag=+-"}, "geometryParameters"),
        ({"geometryParameters": "m=2.5;imag=+"}, "geometryParameters"),
        ({"geometryParameters": "num=2;imag=+"}, "geometryParameters"),
    ],
)
def test_the_labels_and_settings_of_theta_mode(path, changes, rule):
    with edited(path, "2.0.0") as file:
        theta_mode(replace(file, RHO, np.ones((3, 4, 5))), **changes)
    assert found(path) == [(f"mesh.thetaMode.{rule}", "warning")] * bool(rule)


def test_theta_mode_has_two_axes(path):
    with edited(path) as file:
        rho = theta_mode(replace(file, RHO, np.ones((3, 4))), axisLabels=["r"])
        put(rho, gridSpacing=[1], gridGlobalOffset=[0], position=[0])
    assert found(path) == [("mesh.thetaMode.axes", "error")]


@pytest.mark.parametrize("step", [0, np.nan, np.inf])
def test_a_spacing_that_places_nothing(path, step):
    with edited(path) as file:
        put(file[RHO], gridSpacing=[-1, step])
    assert found(path) == [("mesh.gridSpacing.degenerate", "warning")]


@pytest.mark.parametrize(("name", "is_sound"), [("r", False), ("xy", True), ("t", True)])
def test_components_that_contradict_the_geometry(path, name, is_sound):
    with edited(path) as file:
        file.move(f"{MESHES}/E/x", f"{MESHES}/E/{name}")
    assert found(path) == [("mesh.components.geometry", "warning")] * (not is_sound)


@pytest.mark.parametrize("version", ["1.1.0", "2.0.0"])
@pytest.mark.parametrize("group", ["meshes", "particles"])
def test_records_that_no_path_declares_are_an_error(path, version, group):
    with edited(path, version) as file:
        del file.attrs[f"{group}Path"]
        file.move(f"data/10/{group}", "data/10/other")
    (error,) = pmd.validate(path).findings
    assert (error.rule, error.severity) == ("iteration.paths.undeclared", "error")
    assert f"{group}Path" in error.message
    assert error.path.startswith("/data/10/other/")
    with edited(path, version) as file:
        del file.attrs[f"{group}Path"], file[f"data/10/{group}"]
        put(file.create_dataset(f"data/10/{group}/log/position", data=[1.0]), geometry="mine")
    assert found(path) == []


@pytest.mark.parametrize(
    "name",
    [
        *("K4[Fe(CN)6]", "(CH3(CH2)3)2O", "Ca(OH)2", "CH3-CH2-OH", "CuSO4.5H2O", "CH2=CH2"),
        *("CH3-CH(-OH)-CH3", "Al0.3Ga0.7As", "(C2H4)n", "CaSO4*2#2H2O"),
    ],
)
def test_a_formula_in_a_usual_notation(path, name):
    with edited(path, "2.0.0") as file:
        put(file, openPMDextension="ED-PIC;SpeciesType")
        put(file[ELECTRONS], speciesType=name)
    assert found(path) == []


@pytest.mark.parametrize("name", ["K4[Fe(CN)6)", "H-", "Na+", "H2O.", "CH3--OH", "2H2O", "Hn"])
def test_what_is_no_formula(path, name):
    with edited(path, "2.0.0") as file:
        put(file, openPMDextension="ED-PIC;SpeciesType")
        put(file[ELECTRONS], speciesType=name)
    assert found(path) == [("species.speciesType.format", "error")]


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


@pytest.mark.parametrize(
    "labels", [["z", "y", "x"], ["u", "v", "w"], "xyz", np.arange(3), np.array([*"xy"], object)]
)
def test_the_labels_of_a_field_map_give_no_error(path, labels):
    with edited(path, "2.0.0") as file:
        put(field_map(file, "rectangular", "x"), axisLabels=labels)
    report = pmd.validate(path, extension="BeamPhysics", ignore="species")
    assert (len(report.errors), len(report.warnings)) == (0, 1)


@pytest.mark.parametrize("harmonic", [0, 1])
def test_only_a_static_field_may_be_real(path, harmonic):
    with edited(path, "2.0.0") as file:
        group = put(field_map(file, "rectangular", "x"), harmonic=harmonic)
        put(replace(group, "magneticField/x", np.ones((2, 1, 3))), minValue="low")
    assert found(path, "externalField", extension="BeamPhysics") == [
        ("externalFieldComponent.minValue.type", "error"),
        *[("externalFieldComponent.oscillating.type", "error")] * harmonic,
    ]


def test_moments_may_be_a_group(path):
    with edited(path, "2.0.0") as file:
        for name in "x", "px", "y", "py", "z", "pz":
            file[f"{ELECTRONS}/phaseSpaceFirstOrderMoment/{name}"] = [1.0]
            file[f"{ELECTRONS}/phaseSpaceSecondOrderMoment/{name}"] = np.ones(6)
    rules = {rule for rule, _ in found(path, extension="BeamPhysics")}
    assert not [rule for rule in rules if "Moment." in rule or "group" in rule or "length" in rule]


def envelope(file, name, **changes):
    file.copy(RHO, f"{MESHES}/{name}")
    mesh = put(replace(file, f"{MESHES}/{name}", np.ones((3, 4), complex)), unitDimension=NUMBER)
    put(file, openPMDextension="ED-PIC;LaserEnvelope")
    put(mesh, envelopeField="normalized_vector_potential", angularFrequency=1e15)
    return put(put(mesh, polarization=np.array([0.7071, 0.7071j])), **changes)


@pytest.mark.parametrize("hint", ["angularFrequency", "polarization"])
def test_one_hint_marks_an_envelope_only_if_no_other_mesh_is_one(path, hint):
    other = ({"angularFrequency", "polarization"} - {hint}).pop()
    with edited(path, "2.0.0") as file:
        envelope(file, "a", envelopeField=None, **{other: None})
    assert {rule for rule, _ in found(path)} == {
        "envelope.envelopeField.missing",
        f"envelope.{other}.missing",
    }
    with h5py.File(path, "r+") as file:
        envelope(file, "b")
    assert found(path) == []
    with h5py.File(path, "r+") as file:
        envelope(file, "c", envelopeField=None)
    assert found(path) == [("envelope.envelopeField.missing", "error")]


def test_only_a_true_envelope_asks_for_its_extension(path):
    with edited(path, "2.0.0") as file:
        put(file[RHO], angularFrequency=1.0)
    assert found(path) == []
    with edited(path, "2.0.0") as file:
        envelope(file, "a")
        put(file, openPMDextension="ED-PIC")
    assert ["LaserEnvelope" in finding.message for finding in pmd.validate(path).findings] == [True]


def test_one_file_of_a_series_that_uses_an_extension_is_enough(tmp_path):
    pattern = write_series(tmp_path, (0, 10, 20), "2.0.0")
    for number in 0, 10, 20:
        with h5py.File(tmp_path / f"data{number}.h5", "r+") as file:
            put(file, openPMDextension="ED-PIC;LaserEnvelope", envelopeField="electric_field")
    (error,) = pmd.validate(pattern).findings
    assert (error.rule, error.severity) == ("series.envelope.missing", "error")
    assert "/ has envelopeField, in the wrong place" in error.message
    assert pmd.convert(pattern, tmp_path / "a.json").report.errors[0].rule == error.rule
    with h5py.File(tmp_path / "data10.h5", "r+") as file:
        envelope(file, "a")
    assert pmd.validate(pattern).findings == []
    assert pmd.convert(pattern, tmp_path / "b.json").report.findings == []


@pytest.mark.parametrize(
    ("varying", "fixed", "power", "is_sound"),
    [
        ("xz", "y", -1, True),
        ("z", "xy", -2, True),
        ("", "xyz", -1, True),
        ("xy", "", -1, True),
        ("xz", "y", -2, False),
        ("xyz", "", -1, False),
        ("x", "", -1, False),
    ],
)
def test_weights_per_length_and_per_area(path, varying, fixed, power, is_sound):
    with edited(path, "2.0.0") as file:
        position = file[f"{ELECTRONS}/position"]
        position.clear()
        for axis in varying:
            position[axis] = np.ones(8)
        for axis in fixed:
            constant(position, axis, 0.0, [8])
        put(file[f"{ELECTRONS}/weighting"], unitDimension=(power, *NUMBER[1:]))
    expected = [("species.weighting.unitDimension.value", "error")] * (not is_sound)
    assert found(path, "species.weighting") == expected


@pytest.mark.parametrize(
    ("in_cell", "extent", "rule"),
    [
        (9.0, 3.5, None),
        (10.0, 3.5, None),
        (9.0, 3.0, "particlePatches.contain"),
        (11.0, 3.5, "species.position.cell"),
        (-1.0, 3.5, "species.position.cell"),
    ],
)
def test_positions_and_patches_by_cell(path, in_cell, extent, rule):
    with edited(path) as file:  # A cell is ten units of position long.
        replace(file, f"{ELECTRONS}/positionOffset/x", np.arange(8))
        file[f"{ELECTRONS}/position/x"][...] = in_cell
        for name, values in ("offset", [0, 4]), ("extent", [extent] * 2):
            put(file[f"{ELECTRONS}/particlePatches/{name}/x"], unitSI=1e-5)[...] = values
    assert found(path, deep=True) == [(rule, "error")] * bool(rule)


@pytest.mark.parametrize(("shape", "errors"), [((8, 5), []), ((5, 8), ["species.length"])])
def test_the_first_axis_of_a_record_counts_the_particles(path, shape, errors):
    with edited(path) as file:
        replace(file, f"{ELECTRONS}/momentum/x", np.ones(shape))
    expected = [(rule, "error") for rule in errors] + [("particleComponent.rank", "warning")]
    assert found(path, deep=True) == expected


@pytest.mark.parametrize("version", ["1.1.0", "2.0.0"])
@pytest.mark.parametrize(("push", "warnings"), [("none", 0), ("Boris", 4)])
def test_probes_need_no_records_of_real_particles(path, version, push, warnings):
    with edited(path, version) as file:
        for name in "charge", "mass", "momentum", "weighting":
            del put(file[ELECTRONS], particlePush=push)[name]
    assert [severity for _, severity in found(path)] == ["warning"] * warnings


def test_the_early_sketch_takes_a_charge_as_an_attribute(path):
    with edited(path) as file:
        del file[f"{ELECTRONS}/charge"], file[f"{ELECTRONS}/mass"]
        put(file[ELECTRONS], charge=-1.0, globalCellId=3)
    assert found(path, "species", extension="ED-PIC-early") == [("species.mass.missing", "error")]


def test_a_constant_needs_a_shape_that_nothing_else_gives(path):
    with edited(path, "2.0.0") as file:
        put(file[f"{ELECTRONS}/mass"], shape=None)
        put(file[f"{MESHES}/E/y"], shape=None)
    assert found(path) == [
        ("data.shape.missing", "error"),
        ("particleComponent.shape.borrowed", "warning"),
    ]


@pytest.mark.parametrize(
    ("dtype", "is_sound"),
    [
        ([("re", "f8"), ("im", "f8")], False),
        ([("R", "f4"), ("I", "f4")], False),
        ([("i", "f8"), ("r", "f8")], False),
        ([("r", "f8"), ("i", "f4")], False),
        (h5py.enum_dtype({"false": 0, "true": 1}, "i1"), False),
        ([("x", "f8"), ("y", "f8")], True),
        (h5py.enum_dtype({"gas": 0, "wall": 1}, "i4"), True),
        (complex, True),
        (bool, True),
    ],
)
@pytest.mark.parametrize(("version", "severity"), [("1.1.0", "warning"), ("2.0.0", "error")])
def test_how_hdf5_stores_complex_numbers_and_booleans(path, dtype, is_sound, version, severity):
    with edited(path, version) as file:
        replace(file, RHO, np.zeros((3, 4), dtype))
    assert found(path) == [("data.type.convention", severity)] * (not is_sound)


def message(path, **options):
    (finding,) = pmd.validate(path, **options).errors
    return finding.message


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("particlePush", ELECTRONS, "data/10"),
        ("unitDimension", f"{MESHES}/E", f"{MESHES}/E/x"),
        ("position", f"{MESHES}/E/x", f"{MESHES}/E"),
        ("time", "data/10", ""),
        ("fieldSolver", MESHES, RHO),
        ("dt", "data/10", MESHES),
    ],
)
def test_a_missing_attribute_is_said_to_be_elsewhere(path, name, right, wrong):
    with edited(path) as file:
        file[f"/{wrong}"].attrs[name] = file[right].attrs.pop(name)
    assert message(path).endswith(f". It is on /{wrong}, but belongs here.")


def test_a_dimension_is_shown_as_a_unit(path):
    with edited(path) as file:
        put(file[f"{ELECTRONS}/mass"], unitDimension=LENGTH)
    assert message(path) == "unitDimension is m; required: kg."


@pytest.mark.parametrize(
    ("version", "place", "change", "later"),
    [
        ("1.0.0", ELECTRONS, {"particlePush": "none"}, "1.1.0"),
        ("1.0.0", ELECTRONS, {"particlePush": "None"}, None),
        ("1.1.0", RHO, {"gridUnitSI": [1, 1]}, "2.0.0"),
        ("1.1.0", RHO, {"gridUnitSI": [1, 1, 1]}, None),
        ("1.1.0", RHO, {"dataOrder": "X"}, None),
        ("1.1.0", f"{ELECTRONS}/weighting", {"unitDimension": (-1, *NUMBER[1:])}, "2.0.0"),
        ("1.1.0", f"{ELECTRONS}/id", np.arange(8, dtype="i4"), "2.0.0"),
        ("1.1.0", f"{ELECTRONS}/id", np.arange(8.0), None),
    ],
)
def test_a_later_version_that_allows_a_value_is_named(path, version, place, change, later):
    with edited(path, version) as file:
        put(file[place], **change) if isinstance(change, dict) else replace(file, place, change)
    assert message(path).partition(" openPMD ")[2] == (f"{later} allows this." if later else "")
