"""The proposed extension for fuel-cycle inventories."""

import importlib
import re
from contextlib import closing

import numpy as np
import openpmd_api as io
import pytest

from packages import build_package
from proposals.support import own_rules, planted, rules_of

MASS = np.arange(10.0).reshape(2, 5)
AXES = np.arange(2, dtype="i4")
PLACE = "data/0/inventory"
TIMES, FUEL = f"{PLACE}/Times", f"{PLACE}/Tritium"
PUMP = f"{FUEL}/subsystems/pump"


@pytest.fixture(scope="module")
def pmd(tmp_path_factory):
    return build_package(tmp_path_factory.mktemp("rhino"), "with_rhino", proposals=["rhino"])


def write(module, path):
    inputs = {("TBR", "Breeding ratio: net"): 1.1, ("mode", "How it runs"): "pulsed"}
    origin = {"author": "A. Writer", "software_version": "1.0"}
    with (
        module.create(path, inputs=inputs, outputs={"Days (d)": 40}, **origin) as series,
        series.add_iteration(0, time=0, dt=0.5, time_unit_si=86400) as it,
    ):
        it.particles().add_times().add_data(np.arange(5.0))
        fuel = it.particles().add("Tritium", description="Fuel", time_axis=1, subsystems_axis=0)
        fuel.add_mass(MASS, unit_si=1e-3)
        fuel.add_mass_steady([4.0, 9.0], unit_si=1e-3)
        parts = {"blanket": np.arange(5.0), "pump": np.arange(5.0)}
        times = {"blanket": 2.5, "pump": "unknown"}
        fuel.add_subsystems(parts, id={"blanket": 1, "pump": 2}, processing_time=times)
    return path


@pytest.fixture(scope="module")
def good(pmd, tmp_path_factory):
    return write(pmd.v2_0.rhino, tmp_path_factory.mktemp("good") / "a.h5")


@pytest.mark.parametrize(("version", "suffix"), [("v2_0", "bp"), ("v1_1", "h5"), ("v1_1", "bp")])
def test_it_is_written_read_and_valid(pmd, tmp_path, version, suffix):
    path = write(getattr(pmd, version).rhino, tmp_path / f"a.{suffix}")
    assert rules_of(pmd, path) == []
    assert pmd.convert(path, tmp_path / "copy.h5").report.findings == []
    with pmd.open(tmp_path / "copy.h5") as series:
        assert (series.extensions, series.particles_path) == (("RHINO",), "inventory")
        assert series.inputs["TBR", "Breeding ratio: net"] == 1.1
        assert [key.key for key in series.inputs] == ["TBR", "mode"]
        assert dict(series.outputs) == {"Days (d)": 40}
        fuel = series[0].particles["Tritium"]
        np.testing.assert_allclose(fuel.mass.si[...], MASS / 1000)
        assert series[0].particles["Times"]["data"].si[1] == 86400
        assert [part.processing_time for part in fuel.subsystems.values()] == [2.5, "unknown"]


def test_a_file_as_the_converter_writes_it(pmd, tmp_path):
    """It declares 1.1.0 and no extension, and is written with openPMD-api."""

    def store(component, data):
        component.reset_dataset(io.Dataset(data.dtype, data.shape))
        component.store_chunk(data)
        return component

    with closing(io.Series(str(tmp_path / "a.bp5"), io.Access.create)) as series:
        series.set_software("RHINO", "1.0")
        series.author, series.particles_path = "A. Writer", "inventory"
        series.set_attribute("input:MW:Power output in MW", 500)
        it = series.iterations[0]
        times, fuel = it.particles["Times"], it.particles["Tritium"]
        times.set_attribute("description", "Times")
        store(times["data"], np.arange(5.0)).unit_SI = 86400.0
        times["data"].unit_dimension = {io.Unit_Dimension.T: 1}
        for name, value in {
            "description": "Fuel",
            "timeAxis": AXES[1],
            "subsystemsAxis": AXES[0],
        }.items():
            fuel.set_attribute(name, value)
        store(fuel["mass"], MASS).unit_SI = 1e-3
        fuel["mass"].unit_dimension = {io.Unit_Dimension.M: 1}
        for number, name in enumerate(["blanket", "pump"]):
            part = store(fuel["subsystems"][name], np.arange(5.0))
            part.set_attribute("id", number)
            part.set_attribute("fractional inflows", [0.25, 0.75] if number else 1.0)
    assert rules_of(pmd, tmp_path / "a.bp5") == []
    with pmd.open(tmp_path / "a.bp5") as series:
        assert series.inputs["MW", "Power output in MW"] == 500
        fuel = series[0].particles["Tritium"]
        assert fuel.mass.si[1, 4] == pytest.approx(0.009)
        assert [part.fractional_inflows for part in fuel.subsystems.values()] == [
            (1,),
            (0.25, 0.75),
        ]


def test_the_axes_can_be_swapped(pmd, good, tmp_path):
    changes = (f"{FUEL}@timeAxis", 0), (f"{FUEL}@subsystemsAxis", 1), (f"{FUEL}/mass", MASS.T)
    assert rules_of(pmd, planted(good, tmp_path, *changes)) == []


def as_vector(root, path):
    attributes = dict(root[path].attrs)
    root.move(path, "spare")
    root.create_group(path).attrs.update(attributes)
    root.move("spare", f"{path}/x")


def wrong_attributes(prefix, path, names, wrong_type):
    for rule, name in names.items():
        yield f"{prefix}.{rule}.type", [(f"{path}@{name}", wrong_type)]
        yield f"{prefix}.{rule}.shape", [(f"{path}@{name}", np.array(["a", "b"]))]


def wrong_data(prefix, path, data):
    yield f"{prefix}.type", [(path, data.astype(int))]
    yield f"{prefix}.shape", [(path, data[..., None])]
    yield f"{prefix}.layout", [(path, as_vector)]
    yield f"{prefix}.unitDimension.value", [(f"{path}@unitDimension", np.zeros(7))]


def same(*names):
    """Each name, by the word for it in a rule's id."""
    return {re.sub(" (.)", lambda found: found[1].upper(), name): name for name in names}


INPUTS = same("processing time", "nonradioactive loss fraction", "initial mass", "label")
LISTS = same("fractional inflows", "source", "injectors").items()
FAULTS = [
    *wrong_attributes("series", "/", same("softwareDescription", "authorAffiliation"), 1),
    *wrong_attributes("series", "/", same("authorEmail"), 1),
    *wrong_attributes("series", "/", {"input": "input:a:b", "output": "output:c"}, 1j),
    *wrong_attributes("species", FUEL, same("description"), 1),
    *wrong_attributes("subsystem", PUMP, INPUTS, 1j),
    *((f"subsystem.{key}.shape", [(f"{PUMP}@{name}", np.ones((2, 2)))]) for key, name in LISTS),
    *((f"subsystem.{key}.type", [(f"{PUMP}@{name}", np.zeros(1, "i1,f4"))]) for key, name in LISTS),
    *wrong_data("times.data", f"{TIMES}/data", np.arange(5.0)),
    *wrong_data("species.mass", f"{FUEL}/mass", MASS),
    *wrong_data("species.mass_steady", f"{FUEL}/mass_steady", np.ones(2)),
    *(
        (f"species.{axis}.{rule}", [(f"{FUEL}@{axis}", value)])
        for axis in ("timeAxis", "subsystemsAxis")
        for rule, value in {"missing": None, "type": 1.0, "shape": [0, 1], "range": 2}.items()
    ),
    *((f"iteration.{name}.type", [(f"data/0@{name}", np.float32(1))]) for name in ("time", "dt")),
    ("series.particlesPath.format", [("/@particlesPath", "inventory//")]),
    ("series.rhino.declared", [("/@openPMDextension", None)]),
    ("particles.times", [(TIMES, None)]),
    ("times.data.missing", [(f"{TIMES}/data", None)]),
    ("times.data.unitSI.value", [(f"{TIMES}/data@unitSI", 1.0)]),
    ("species.description.missing", [(f"{FUEL}@description", None)]),
    ("species.axes", [(f"{FUEL}@subsystemsAxis", 1)]),
    ("species.mass.shape", [(f"{FUEL}/mass", MASS[:, :4])]),
    ("species.mass.shape", [(f"{FUEL}/mass", MASS[:1])]),
    ("species.mass_steady.shape", [(f"{FUEL}/mass_steady", np.ones(3))]),
    ("species.subsystems.missing", [(f"{FUEL}/subsystems", None)]),
    ("subsystem.id.missing", [(f"{PUMP}@id", None)]),
    ("subsystem.id.type", [(f"{PUMP}@id", 1.5)]),
    ("subsystem.id.shape", [(f"{PUMP}@id", [1, 2])]),
]
WITH_ANOTHER = {
    "species.mass_steady.history": [(f"{FUEL}/subsystems", None), (f"{FUEL}/mass_steady", [1.0])],
    "subsystems.layout": [(f"{FUEL}/subsystems", np.ones(2))],
}


@pytest.mark.parametrize(("rule", "changes"), FAULTS, ids=[rule for rule, _ in FAULTS])
def test_a_fault_breaks_just_its_rule(pmd, good, tmp_path, rule, changes):
    assert rules_of(pmd, planted(good, tmp_path, *changes)) == [rule]


@pytest.mark.parametrize("rule", WITH_ANOTHER)
def test_a_fault_that_breaks_other_rules_too(pmd, good, tmp_path, rule):
    assert rule in rules_of(pmd, planted(good, tmp_path, *WITH_ANOTHER[rule]))


def test_every_rule_has_a_fault():
    assert own_rules("rhino") == {*dict(FAULTS), *WITH_ANOTHER}


def test_its_example(pmd, tmp_path):
    main = importlib.import_module("with_rhino.__main__").main
    assert main(["example", str(tmp_path / "a.h5"), "--extension", "RHINO"]) == 0
    assert rules_of(pmd, tmp_path / "a.h5") == []
    with pmd.open(tmp_path / "a.h5") as series:
        assert list(series.attrs.keys() & {"input:TBR:Breeding ratio"})
        assert list(series[0].particles["Times"]) == ["data"]
        assert series[0].particles["electrons"].mass.shape == (3, 100)
