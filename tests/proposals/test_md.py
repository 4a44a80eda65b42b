"""The proposed extension MD."""

import h5py
import numpy as np
import pytest

from packages import build_package
from proposals.support import own_rules, planted, rules_of

ATOMS = "data/0/particles/Cu"
POSITION, BOX = f"{ATOMS}/position", f"{ATOMS}/box"


@pytest.fixture(scope="module")
def pmd(tmp_path_factory):
    return build_package(tmp_path_factory.mktemp("p"), "dynamics", proposals=["md"])


def write(pmd, file, x=(0.0, 0.5, 1.0)):
    potentials = {"force_field": ["eam/alloy"], "force_field_parameters": ["pair_coeff * * Cu"]}
    with (
        pmd.v2_0.md.create(file, author="A", **potentials) as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        observables = step.add_observables()
        observables.add("temperature", 300.0, unit_dimension=[0, 0, 0, 0, 1, 0, 0])
        observables.add("drift", {"x": 1.0, "y": 2.0}, unit_dimension=[1, 0, -1, 0, 0, 0, 0])
        atoms = step.particles().add("Cu")
        atoms.add_position({"x": x, "y": [0.1, 0.2, 0.3]}, position_format="fractional")
        box = atoms.add_box(dimension=2, boundary=["periodic", "none"])
        box.add_edge(np.eye(2))
        box.add_limit([[0.0, 300.0], [15.0, 280.0]])
        box.add_unit_si(1e-10)
    return file


@pytest.fixture(scope="module")
def good(pmd, tmp_path_factory):
    return write(pmd, tmp_path_factory.mktemp("file") / "good.h5")


def own_findings(pmd, file, **options):
    return [rule for rule in rules_of(pmd, file, **options) if "particlePatches" not in rule]


@pytest.mark.parametrize("suffix", ["h5", "bp5", "json"])
def test_a_run_is_written_read_and_validated(pmd, good, tmp_path, suffix):
    pmd.convert(good, copy := tmp_path / f"copy.{suffix}")
    for file in write(pmd, tmp_path / f"a.{suffix}"), copy:
        assert own_findings(pmd, file) == []
        with pmd.open(file) as series:
            observables, atoms = series[0].observables, series[0].particles["Cu"]
            assert (observables["temperature"].shape, observables["temperature"].si[...]) == (
                (),
                300,
            )
            assert observables["drift"]["y"][()] == 2
            assert (series.force_field, atoms.position.position_format) == (
                ("eam/alloy",),
                "fractional",
            )
            assert (atoms.box.boundary, atoms.box.limit[1, 0]) == (("periodic", "none"), 15)
            assert atoms.box.unit_si[...] == 1e-10
            assert list(atoms) == ["position", "positionOffset"]


def test_one_value_is_a_dataset_with_no_axis(good):
    with h5py.File(good) as root:
        assert root["data/0/observables/temperature"][()] == 300


FAULTS = {
    "series.forceField.type": [("/@forceField", [1])],
    "series.forceField.shape": [("/@forceField", "eam")],
    "series.forceFieldParameters.type": [("/@forceFieldParameters", [1])],
    "series.forceFieldParameters.shape": [("/@forceFieldParameters", ["a", "b"])],
    "species.position.positionFormat.missing": [(f"{POSITION}@positionFormat", None)],
    "species.position.positionFormat.type": [(f"{POSITION}@positionFormat", 1)],
    "species.position.positionFormat.shape": [(f"{POSITION}@positionFormat", ["absolute"] * 2)],
    "species.position.positionFormat.value": [(f"{POSITION}@positionFormat", "scaled")],
    "species.position.fractional.range": [(f"{POSITION}/y", [0.1, 1.01, 0.3])],
    "species.position.fractional.factor": [(f"{POSITION}/y@unitSI", 1e-10)],
    "box.dimension.missing": [(f"{BOX}@dimension", None)],
    "box.dimension.type": [(f"{BOX}@dimension", 2.0)],
    "box.dimension.shape": [(f"{BOX}@dimension", np.array([2, 2], "u4"))],
    "box.dimension.range": [(f"{BOX}@dimension", np.uint32(0))],
    "box.boundary.missing": [(f"{BOX}@boundary", None)],
    "box.boundary.type": [(f"{BOX}@boundary", [1, 2])],
    "box.boundary.shape": [(f"{BOX}@boundary", ["none"] * 3)],
    "box.boundary.value": [(f"{BOX}@boundary", ["none", "open"])],
    **{f"box.{name}.missing": [(f"{BOX}/{name}", None)] for name in ("edge", "limit", "unitSI")},
    "box.edge.type": [(f"{BOX}/edge", np.eye(2, dtype=int))],
    "box.edge.shape": [(f"{BOX}/edge", np.eye(3))],
    "box.limit.type": [(f"{BOX}/limit", np.eye(2, dtype=int))],
    "box.limit.shape": [(f"{BOX}/limit", np.ones((2, 3)))],
    "box.unitSI.type": [(f"{BOX}/unitSI", np.float32(1))],
    "box.unitSI.shape": [(f"{BOX}/unitSI", [1.0, 1.0])],
}


@pytest.mark.parametrize("rule", FAULTS)
def test_a_planted_fault_gives_its_rule_alone(pmd, good, tmp_path, rule):
    assert own_findings(pmd, planted(good, tmp_path, *FAULTS[rule])) == [rule]


def test_each_rule_has_a_fault():
    assert own_rules("md") == FAULTS.keys()


def test_an_observable_needs_its_units(pmd, good, tmp_path):
    file = planted(good, tmp_path, ("data/0/observables/temperature@unitDimension", None))
    assert own_findings(pmd, file) == ["record.unitDimension.missing"]


def test_only_fractional_positions_are_bounded_and_only_a_deep_check_sees_it(pmd, good, tmp_path):
    outside = (f"{POSITION}/x", [-1.0, 0, 0])
    assert pmd.validate(planted(good, tmp_path, outside)).ok
    absolute = planted(good, tmp_path, outside, (f"{POSITION}@positionFormat", "absolute"))
    assert own_findings(pmd, absolute) == []
    with pytest.raises(pmd.ValidationError, match="the least of the data is -1"):
        write(pmd, tmp_path / "a.h5", x=[-1.0, 0, 0])


def test_the_writer_looks_at_the_data_of_every_iteration(pmd, tmp_path):
    def add(series, number, x):
        with series.add_iteration(number, time=number, dt=1) as step:
            step.particles().add("Cu").add_position({"x": [0.0, x]}, position_format="fractional")

    with pmd.v2_0.md.create(tmp_path / "a.h5") as series:
        for number in range(12):
            add(series, number, 0.5)
        with pytest.raises(pmd.ValidationError, match=r"fractional\.range"):
            add(series, 12, 1.5)
