"""Beams and field maps go both ways between us and the openpmd-beamphysics package."""

import h5py
import numpy as np
import pytest
from beamphysics import FieldMesh, ParticleGroup
from numpy.testing import assert_allclose, assert_array_equal

import openpmd_schema as pmd
from openpmd_schema.__main__ import main
from openpmd_schema.v2_0 import beam_physics
from samples import put

CHARGE = (0, 0, 1, 1, 0, 0, 0)
EV_PER_C = 1.602176634e-19 / 299792458
X = np.array([1.0, 2.0, 3.0])
LABELS = {"rectangular": ("x", "y", "z"), "cylindrical": ("r", "theta", "z")}
MAP, FIELD = "ExternalFieldMesh/1", "ExternalFieldMesh/1/electricField"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.h5"


def errors(path):
    return {finding.rule for finding in pmd.validate(path, deep=True).errors}


def write_beam(path, more=lambda beam: None, axes="xyz", **keywords):
    with (
        beam_physics.create(path) as series,
        series.add_iteration(0, time=0, dt=0) as it,
    ):
        beam = it.particles().add("bunch", species_type="electron", **keywords)
        beam.add_position(dict.fromkeys(axes, X))
        beam.add_momentum({"x": X, "y": 0, "z": 5e6}, unit_si=EV_PER_C)
        beam.add_time(0)
        more(beam)
    return str(path)


def write_map(path, values, geometry="rectangular", **keywords):
    with (
        beam_physics.create(path) as series,
        series.add_external_field(
            1,
            ele_anchor_pt="beginning",
            grid_geometry=geometry,
            grid_spacing=[1, 2, 3],
            grid_lower_bound=[0, 0, 0],
            grid_origin_offset=[0, 0, 10],
            harmonic=0,
            **keywords,
        ) as grid,
    ):
        grid.add_electric_field({"z": values, LABELS[geometry][0]: 7.0})
    return str(path)


def test_a_total_charge_is_all_that_a_beam_needs(path):
    group = ParticleGroup(write_beam(path, total_charge=3e-12))
    assert_allclose(group.weight, [1e-12] * 3)
    assert_allclose([group.px, group.py, group.pz], [X, [0] * 3, [5e6] * 3])


@pytest.mark.parametrize(("weights", "total"), [(X, 6e-12), (4.0, 12e-12)])
@pytest.mark.parametrize("unit", [None, 1e-9])
def test_charges_as_weights_give_the_total(path, weights, total, unit):
    def more(beam):
        beam.add_weight(weights, unit_si=1e-12, unit_dimension=CHARGE)

    assert_allclose(ParticleGroup(write_beam(path, more, charge_unit_si=unit)).charge, total)
    with beam_physics.open(path, strict=True) as series:
        beam = series[0].particles["bunch"]
        assert beam.charge_unit_si == (unit or 1)
        assert_allclose(beam.total_charge * beam.charge_unit_si, total)


@pytest.mark.parametrize(("dimension", "given"), [((0,) * 7, None), (CHARGE, 5.0)])
def test_no_total_is_invented_or_replaced(path, dimension, given):
    write_beam(path, lambda b: b.add_weight(X, unit_dimension=dimension), total_charge=given)
    with beam_physics.open(path) as series:
        beam = series[0].particles["bunch"]
        assert (beam.total_charge, beam.charge_unit_si) == (given, given and 1)


@pytest.mark.filterwarnings("ignore::FutureWarning")  # It is given a group, not a file.
def test_the_example_loads(path):
    assert main(["example", str(path), "--extension", "BeamPhysics"]) == 0
    with beam_physics.open(path) as series, h5py.File(path) as file:
        theirs = FieldMesh(str(path))
        assert_array_equal(theirs.Ez, series.external_fields[1].electric_field["z"][...])
        beam = series[10].particles["electrons"]
        group = ParticleGroup(h5=file[beam.path])
        assert_allclose(group.charge, beam.total_charge)
        assert_allclose(group.pz * EV_PER_C, beam.absolute_momentum("z"))


def test_an_absent_total_momentum_is_zero_beside_its_offset(path):
    def more(beam):
        beam.add_total_momentum_offset(X, unit_si=2)
        beam.add_id([4, 5, 6])

    with beam_physics.open(write_beam(path, more)) as series:
        beam = series[0].particles["bunch"]
        assert beam.absolute_total_momentum().tolist() == [2, 4, 6]
        assert beam.absolute_total_momentum(slice(1, 2)).tolist() == [4]
        assert series.track("bunch", [6], ["totalMomentum"])["totalMomentum"].tolist() == [[6]]


def test_other_absent_records_are_not_zero(path):
    write_beam(path, lambda beam: beam.add_time_offset(X))
    with h5py.File(path, "r+") as file:
        del file["data/0/particles/bunch/time"]
    with beam_physics.open(path) as series:
        beam = series[0].particles["bunch"]
        for absolute in (beam.absolute_time, beam.absolute_total_momentum):
            with pytest.raises(KeyError):
                absolute()


def test_an_offset_in_z_is_allowed_but_not_added_to_s(path):
    write_beam(path, lambda b: b.add_position_offset({"x": 1, "y": 0, "z": [0.0, 0, 9]}), "xys")
    assert not errors(path)
    with beam_physics.open(path) as series:
        beam = series[0].particles["bunch"]
        assert_array_equal(beam.absolute_position("x"), X + 1)
        with pytest.raises(pmd.ContentError, match="whether it belongs to position/s"):
            beam.absolute_position("s")
        with pytest.warns(pmd.OpenPMDWarning, match="no positionOffset/s"):
            assert_array_equal(beam.absolute_position("s", slice(2)), X[:2])


def test_an_offset_in_s_is_refused_for_z(path):
    with pytest.raises(pmd.ValidationError, match=r"species\.positionOffset\.axes"):
        write_beam(path, lambda beam: beam.add_position_offset(dict.fromkeys("xys", 0)))


@pytest.mark.parametrize("geometry", LABELS)
@pytest.mark.parametrize("is_reversed", [False, True])
def test_a_map_loads_either_way_round(path, geometry, is_reversed):
    values, labels = np.arange(24.0).reshape(2, 3, 4), LABELS[geometry]
    if is_reversed:
        write_map(path, values.T, geometry, axis_labels=labels[::-1])
    else:
        write_map(path, values, geometry)
    theirs = FieldMesh(str(path))
    assert_array_equal(theirs.Ez, values)
    with beam_physics.open(path, strict=True) as series:
        ours = series.external_fields[1]
        assert ours.axis_labels == tuple(ours.coordinates()) == labels[:: -1 if is_reversed else 1]
        for name, array in ours.to_xarray().transpose(*labels).items():
            assert_array_equal(array, theirs.components[name.replace("_", "/")])


@pytest.mark.filterwarnings("ignore:Legacy gridDataOrder")
@pytest.mark.parametrize("shape", [(3, 3, 3), (2, 3, 4)])
@pytest.mark.parametrize("holder", [MAP, FIELD, f"{FIELD}/z"])
def test_a_reversed_array_gets_the_right_coordinates(path, shape, holder):
    values = np.arange(float(np.prod(shape))).reshape(shape)
    with h5py.File(write_map(path, values), "r+") as file:
        attributes = dict(file[FIELD].pop("z").attrs)
        file[FIELD].create_dataset("z", data=values.T).attrs.update(attributes)
        if holder == FIELD:  # As Bmad has it.
            del file[MAP].attrs["axisLabels"]
        if holder.endswith("z"):
            put(file[holder], gridDataOrder="F")
        else:
            file[holder].attrs["axisLabels"] = np.array(["z", "y", "x"], "S")
    assert not errors(path)
    with beam_physics.open(path) as series:
        component = series.external_fields[1].electric_field["z"]
        assert list(component.coordinates()) == ["z", "y", "x"]
        assert component.to_xarray().sel(x=1, y=0, z=16) == values[1, 0, 2]
    if holder != FIELD:
        assert_array_equal(FieldMesh(str(path)).Ez, values)


@pytest.mark.parametrize(
    ("changes", "cause", "rules"),
    [
        ([(MAP, "axisLabels", list("yxz"))], "its reverse have a known meaning", set()),
        ([(MAP, "dataOrder", "F")], "dataOrder has no known meaning", set()),
        (
            [(FIELD, "axisLabels", list("zyx"))],
            "another on the map",
            {"externalFieldRecord.axisLabels.order"},
        ),
        (
            [(MAP, "axisLabels", list("zyx")), (f"{FIELD}/z", "gridDataOrder", "C")],
            "gridDataOrder says that the array is not",
            {"externalFieldComponent.gridDataOrder.labels"},
        ),
    ],
)
def test_an_order_in_doubt_is_not_guessed(path, changes, cause, rules):
    with h5py.File(write_map(path, np.ones((2, 2, 2))), "r+") as file:
        for holder, name, value in changes:
            file[holder].attrs[name] = np.array(value, "S")
    assert errors(path) == set()
    assert {finding.rule for finding in pmd.validate(path).warnings} >= rules
    with beam_physics.open(path) as series:
        grid = series.external_fields[1]
        for asked in (grid.coordinates, grid.to_xarray, grid.electric_field["z"].coordinates):
            with pytest.raises(pmd.ContentError, match=cause):
                asked()


def test_another_word_for_an_axis_is_only_a_warning(path):
    with pytest.warns(pmd.OpenPMDWarning, match=r"externalField\.axisLabels\.geometry"):
        write_map(path, np.ones((2, 1, 4)), "cylindrical", axis_labels=["r", "t", "z"])
    with beam_physics.open(path) as series:
        assert tuple(series.external_fields[1].coordinates()) == LABELS["cylindrical"]
