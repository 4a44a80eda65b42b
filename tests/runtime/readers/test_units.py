"""Units as text, and data that has no conversion to SI."""

import itertools
import warnings

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import openpmd_schema as pmd
import samples
from openpmd_runtime.tree.units import symbol
from samples import FIELD, edited, put

E = "data/10/meshes/E"
ELECTRONS = "data/10/particles/electrons"


def test_pint_reads_every_unit():
    registry = pytest.importorskip("pint").UnitRegistry()
    base = [registry.Unit(name) for name in ("m", "kg", "s", "A", "K", "mol", "cd")]
    usual = [
        (*head, 0, 0, 0)
        for head in itertools.product(range(-3, 3), (0, 1), range(-3, 2), (-1, 0, 1))
    ]
    odd = np.random.default_rng(0).choice([0, 0, 1, -1, 2, -0.5, 1.5, 0.25], (50, 7)).tolist()
    for powers in (*usual, *odd):
        wanted = 1.0
        for unit, power in zip(base, powers, strict=True):
            wanted = wanted * unit**power
        assert registry.Quantity(1, symbol(powers)).to(wanted.units).m == pytest.approx(1), powers


def test_records_and_components_have_a_unit(path):
    it = pmd.open(samples.write(path))[10]
    field, electrons = it.meshes["E"], it.particles["electrons"]
    assert field.unit == field["x"].unit == field["y"].si.unit == "V/m"
    assert [electrons[name].unit for name in ("momentum/x", "id")] == ["kg m/s", "1"]
    assert electrons.particle_patches["offset"].unit == "m"


@pytest.mark.parametrize("powers", [None, [1, 1], [np.nan] * 7])
def test_a_broken_dimension_gives_no_unit(path, powers):
    with edited(path) as file:
        put(file[E], unitDimension=powers)
    assert pmd.open(path)[10].meshes["E"].unit is None


@pytest.fixture
def normalised(path):
    with edited(path, "2.0.0") as file:
        put(file["data/10"], timeUnitSI=None)
        put(file[E], gridUnitSI=None)
        for name in (f"{E}/x", f"{E}/y", f"{ELECTRONS}/positionOffset/x", f"{ELECTRONS}/charge"):
            put(file[name], unitSI=None)
    return path


@pytest.mark.parametrize(
    ("read", "expected"),
    [
        (lambda s: s[10].time_si, 5),
        (lambda s: s[10].dt_si, 0.5),
        (lambda s: s.times, [5]),
        (lambda s: s[10].meshes["E/x"].si[...], FIELD),
        (lambda s: s[10].meshes["E/y"].si[0, 0], 7),
        (lambda s: s[10].meshes["E/x"].coordinates()["y"], [-2, 0, 2]),
        (lambda s: s[10].particles["electrons"]["charge"].macro[0], -10),
        (lambda s: s[10].particles["electrons"].absolute_position("x")[0], 10.0000005),
        (lambda s: s.track("electrons", [1], "charge")["charge"], [[-1]]),
    ],
)
def test_without_a_conversion_the_stored_values_come_with_a_warning(normalised, read, expected):
    with pytest.warns(
        pmd.OpenPMDWarning, match=r"UnitSI is absent.*no-conv|unitSI is abs.*no-conv"
    ):
        assert_array_equal(read(pmd.open(normalised)), expected)


def test_without_a_conversion_nothing_names_a_unit(normalised):
    it = pmd.open(normalised)[10]
    field = it.meshes["E"]
    assert (field.unit, field["x"].unit, it.meshes["B"].unit) == (None, None, "T")
    shown = samples.run("show", normalised)[1] + repr(it) + repr(field) + repr(field["x"].si)
    assert "V/m" not in shown and "5 s" not in shown and "in SI" not in shown
    assert "t = 5\n" in shown and "[no conversion to SI]" in shown
    with warnings.catch_warnings(action="ignore"):
        array, table = field["x"].to_xarray(), it.particles["electrons"].to_dataframe()
    assert not any("units" in each.attrs for each in (array, array.x, array.y, array.time))
    assert {"position/y", "mass"} <= table.attrs["units"].keys()
    assert not {"position/x", "charge"} & table.attrs["units"].keys()


def test_the_counts_of_patches_need_no_conversion(path):
    with edited(path, "2.0.0") as file:
        put(file[f"{ELECTRONS}/particlePatches/numParticles"], unitSI=None)
    patches = pmd.open(path)[10].particles["electrons"].particle_patches
    assert patches["numParticles"].si[...].tolist() == [4, 4]
