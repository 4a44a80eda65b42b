"""A unit as text, or that of a quantity, gives the dimension and the factor to SI."""

import astropy.units as astro
import h5py
import numpy as np
import pint
import pytest
import unyt

import openpmd_schema as pmd

PINT = pint.UnitRegistry(system="cgs")
EV_PER_C = 1.602176634e-19 / 299792458
MOMENTUM, FIELD = [1, 1, -1, 0, 0, 0, 0], [1, 1, -3, -1, 0, 0, 0]
VALUES = np.array([1.0, 2.0])


def stored(path, add):
    """The dimension of the one record that `add` makes, and the factor of each component."""
    with pmd.v1_1.create(path) as series, series.add_iteration(0, time=0, dt=1) as it:
        species = it.particles().add("e")
        species.add_position({"x": VALUES})
        add(species)
    with h5py.File(path) as file:
        (record,) = (r for n, r in file["data/0/particles/e"].items() if "position" not in n)
        parts = [record] if "unitSI" in record.attrs else record.values()
        return record.attrs["unitDimension"].tolist(), [part.attrs["unitSI"] for part in parts]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.h5"


@pytest.mark.parametrize(
    ("data", "unit", "dimension", "factor"),
    [
        (VALUES, "MV/m", FIELD, 1e6),
        (VALUES, "eV/c", MOMENTUM, EV_PER_C),
        (VALUES, "1/cm^3", [-3, 0, 0, 0, 0, 0, 0], 1e6),
        (VALUES, "1e-3 kg m**2/(s^3 A)", [2, 1, -3, -1, 0, 0, 0], 1e-3),
        (VALUES, "mmol K cd Hz^(1/2)", [0, 0, -0.5, 0, 1, 1, 1], 1e-3),
        (VALUES, "1", [0] * 7, 1),
        (VALUES, "degree", [0] * 7, np.pi / 180),
        (VALUES * PINT("kV/cm"), None, FIELD, 1e5),
        (VALUES * astro.kV / astro.cm, None, FIELD, 1e5),
        (VALUES * unyt.kV / unyt.cm, None, FIELD, 1e5),
        (VALUES * astro.G, None, [0, 1, -2, -1, 0, 0, 0], 1e-4),
        (VALUES * unyt.gauss, None, [0, 1, -2, -1, 0, 0, 0], 1e-4),
        (2 * astro.mrad, None, [0] * 7, 1e-3),
        (2 * unyt.g, None, [0, 1, 0, 0, 0, 0, 0], 1e-3),
    ],
)
def test_a_unit_gives_dimension_and_factor(path, data, unit, dimension, factor):
    found = stored(path, lambda species: species.add("own", data, unit=unit))
    assert found == (dimension, [pytest.approx(factor, rel=1e-12, abs=0)])
    with pmd.open(path) as series:
        assert series[0].particles["e"]["own"][1] == 2


def test_components_may_differ_in_their_factor_and_a_zero_needs_no_unit(path):
    parts = {"x": VALUES * astro.um, "y": VALUES * PINT.km, "z": 0}
    _, factors = stored(path, lambda species: species.add("own", parts))
    assert factors[:2] == pytest.approx([1e-6, 1e3])


@pytest.mark.parametrize(
    ("add", "expected"),
    [
        (lambda e: e.add_momentum({"x": VALUES}), (MOMENTUM, [1])),
        (lambda e: e.add_momentum({"x": VALUES}, unit="eV/c"), (MOMENTUM, [EV_PER_C])),
        (lambda e: e.add_charge(-1, unit="e"), ([0, 0, 1, 1, 0, 0, 0], [1.602176634e-19])),
        (lambda e: e.add_mass(9.1e-31), ([0, 1, 0, 0, 0, 0, 0], [1])),
        (lambda e: e.add_weighting(VALUES), ([0] * 7, [1])),
    ],
)
def test_the_usual_records_of_a_beam_need_no_extension(path, add, expected):
    assert stored(path, add) == (expected[0], pytest.approx(expected[1], rel=1e-12, abs=0))


@pytest.mark.parametrize(
    ("data", "keywords", "cause"),
    [
        (VALUES, {}, "required keywords are missing: unit_dimension"),
        (VALUES, {"unit": "furlongs per"}, "not one that Pint reads"),
        (VALUES, {"unit": ""}, "give a text"),
        (VALUES, {"unit": "9**9**9**9 m"}, "no small, plain number"),
        (VALUES, {"unit": "9^999999999 m"}, "no small, plain number"),
        (VALUES, {"unit": "9^999 m"}, "no float can hold"),
        (VALUES, {"unit": "degC"}, "no positive factor|not one that Pint reads"),
        (VALUES, {"unit": "dB"}, "no positive factor|not one that Pint reads"),
        (VALUES, {"unit": "gauss"}, "Gaussian"),
        (VALUES, {"unit": "m", "unit_si": 2}, "sets unitSI"),
        (VALUES * astro.m, {"unit": "m"}, "a unit of its own"),
        (VALUES * astro.deg_C, {}, "powers of the SI units"),
        (VALUES * astro.mag(astro.m), {}, "no positive factor"),
        (VALUES * unyt.degC, {}, "no positive factor"),
        (PINT.Quantity(VALUES, "degC"), {}, "no positive factor"),
        ({"x": VALUES * astro.m, "y": VALUES}, {}, "own/y: .* needs one too"),
        ({"x": VALUES * astro.m, "y": VALUES * astro.s}, {}, "differ in dimension"),
    ],
)
def test_a_unit_that_cannot_be_stored_is_refused(path, data, keywords, cause):
    with pytest.raises(pmd.UsageError, match=cause):
        stored(path, lambda species: species.add("own", data, **keywords))


def test_a_dimension_that_the_extension_forbids_is_not_written(path):
    with (
        pytest.raises(pmd.ValidationError, match="unitDimension"),
        pmd.v2_0.particle_weighting.create(path) as series,
        series.add_iteration(0, time=0, dt=1) as it,
    ):
        species = it.particles().add("e")
        species.add_position({"x": VALUES})
        species.add_weighting(VALUES, unit="kg")
