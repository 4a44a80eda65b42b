"""The value of a field map, with its scale and its phase."""

import warnings

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import openpmd_schema as pmd
from samples import put

VALUES = np.arange(24).reshape(2, 3, 4) * (1 + 2j)
RF = {"harmonic": 2, "fundamental_frequency": 1e9, "field_scale": 20, "rf_phase": 0.25}


def write(path, geometry="rectangular", **attributes):
    grid = {"grid_spacing": [1e-3] * 3, "grid_lower_bound": [0] * 3, "grid_origin_offset": [0] * 3}
    with pmd.v2_0.beam_physics.create(path) as series:
        field = series.add_external_field(
            1, ele_anchor_pt="center", grid_geometry=geometry, **grid, **attributes
        )
        with field:
            across = "x" if geometry == "rectangular" else "r"
            field.add_electric_field({"z": VALUES, across: 3 + 0j}, unit_si=1e6)
    return path


def opened(path):
    return pmd.open(path).external_fields[1]


def test_scale_and_phase_are_applied(path):
    field = opened(write(path, **RF))
    assert_allclose(field.field("electricField", "z"), -2e7j * VALUES)
    assert_allclose(field.field("electricField", "z", (1, slice(2))), -2e7j * VALUES[1, :2])
    assert_allclose(field.field("electricField", "x"), np.full(VALUES.shape, -6e7j))
    for name in ("electricField", "magneticField"):
        zero = field.field(name, "y")
        assert (zero.shape, zero.dtype, zero.any()) == (VALUES.shape, complex, False)


def test_a_wrong_name_is_not_zero(path):
    field = opened(write(path, "cylindrical", **RF))
    assert not field.field("electricField", "theta").any()
    with pytest.raises(pmd.MissingKeyError, match='Did you mean "electricField"'):
        field.field("electricfield", "z")
    with pytest.raises(pmd.MissingKeyError, match="r, theta, z"):
        field.field("electricField", "x")


def test_all_components_of_a_reversed_map_have_one_shape(path):
    with h5py.File(write(path, **RF), "r+") as file:
        grid = put(file[file.attrs["externalFieldPath"].decode().replace("%T", "1")])
        put(grid, axisLabels=["z", "y", "x"])
        attributes = dict(grid.pop("electricField/z").attrs)
        grid.create_dataset("electricField/z", data=VALUES.T).attrs.update(attributes)
    assert [opened(path).field("electricField", axis).shape for axis in "xyz"] == [(4, 3, 2)] * 3


def test_xarray_carries_what_it_does_not_apply(path):
    fields = opened(write(path, **RF)).to_xarray()
    assert_array_equal(fields.electricField_z, 1e6 * VALUES)
    carried = {"fieldScale": 20, "RFphase": 0.25, "fundamentalFrequency": 1e9, "frequency": 2e9}
    assert carried.items() <= fields.attrs.items()
    assert carried.items() <= fields.electricField_z.attrs.items()


def test_coordinates_say_that_they_leave_a_bend_out(path):
    field = opened(write(path, grid_curvature_radius=2.5, **RF))
    with pytest.warns(pmd.OpenPMDWarning, match=r"gridCurvatureRadius is 2.5.*\[curved-grid\]"):
        assert_allclose(field.coordinates()["x"], [0, 1e-3])
    assert field.to_xarray().attrs["gridCurvatureRadius"] == 2.5


@pytest.mark.parametrize("name", ["fieldmesh_rf.h5", "repo/rfgun_rectangular.h5"])
def test_openpmd_beamphysics_agrees(corpus, tmp_path, name):
    beamphysics = pytest.importorskip("beamphysics")
    (path := tmp_path / "a.h5").write_bytes((corpus / "beamphysics" / name).read_bytes())
    with h5py.File(path, "r+") as file:
        (grid,) = file[file.attrs["externalFieldPath"].decode().partition("%T")[0]].values()
        put(grid, fieldScale=3.0, RFphase=0.1)
    with warnings.catch_warnings(action="ignore"):
        theirs, (ours,) = beamphysics.FieldMesh(str(path)), pmd.open(path).external_fields.values()
        assert_allclose(ours.field("electricField", "z"), theirs.Ez, rtol=1e-12)
        assert theirs.Ez.any()
