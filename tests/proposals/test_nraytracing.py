"""The proposed extension NRAYTRACING."""

import numpy as np
import pytest

from packages import build_package
from proposals.support import moved_to, own_rules, planted, rules_of

RAYS = "data/0/particles/rays"
VECTORS = ("position", "positionOffset", "velocity", "spin")
SCALARS = ("time", "timeOffset", "weight")
COLUMN = np.arange(3.0)


@pytest.fixture(scope="module")
def pmd(tmp_path_factory):
    return build_package(tmp_path_factory.mktemp("p"), "rays", proposals=["nraytracing"])


def write(pmd, file):
    with (
        pmd.v2_0.nraytracing.create(file, author="A") as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        rays = step.particles().add("rays")
        rays.add_position_offset({"x": [10.0], "z": COLUMN})
        rays.add_position(dict.fromkeys("xyz", COLUMN))
        rays.add_velocity({"x": 0.0, "y": 0.0, "z": 2200 + COLUMN})
        rays.add_spin({"y": np.ones(3)})
        rays.add_time(COLUMN)
        rays.add_time_offset(np.full(3, 0.5))
        rays.add_weight(COLUMN + 1)
    return file


@pytest.fixture(scope="module")
def good(pmd, tmp_path_factory):
    return write(pmd, tmp_path_factory.mktemp("file") / "good.h5")


def own_findings(pmd, file):
    return [rule for rule in rules_of(pmd, file) if "particlePatches" not in rule]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", ["h5", "bp5", "json"])
def test_rays_are_written_read_and_validated(pmd, good, tmp_path, suffix):
    pmd.convert(good, copy := tmp_path / f"copy.{suffix}")
    for file in write(pmd, tmp_path / f"a.{suffix}"), copy:
        assert own_findings(pmd, file) == []
        with pmd.open(file) as series:
            rays = series[0].particles["rays"]
            offset = rays.position_offset["x"]
            assert (rays.length, offset.shape, offset[1:].tolist()) == (3, (3,), [10, 10])
            places = [rays.absolute_position(axis).tolist() for axis in "xyz"]
            assert places == [[10, 11, 12], [0, 1, 2], [0, 2, 4]]
            assert rays.absolute_time().tolist() == [0.5, 1.5, 2.5]
            assert rays.velocity["x"].shape == (3,)
            assert rays.to_dataframe()["position/x"].tolist() == [10, 11, 12]


def test_an_offset_with_no_axis_stands_for_all_too(pmd, good, tmp_path):
    file = planted(good, tmp_path, (f"{RAYS}/positionOffset/x", 7.0))
    assert own_findings(pmd, file) == []
    with pmd.open(file) as series:
        assert series[0].particles["rays"].absolute_position("x").tolist() == [7, 8, 9]


@pytest.mark.parametrize(("path", "data"), [("positionOffset/x", [1.0, 2.0]), ("weight", [1.0])])
def test_no_other_length_passes(pmd, good, tmp_path, path, data):
    assert own_findings(pmd, planted(good, tmp_path, (f"{RAYS}/{path}", data))) == [
        "species.length"
    ]


def as_group(root, path):
    root.move(path, "moved")
    root.create_group(path).attrs.update(root["moved"].attrs)
    root.move("moved", f"{path}/x")


def faults():
    for name in (*VECTORS, *SCALARS):
        record = f"{RAYS}/{name}"
        array = record if name in SCALARS else f"{record}/{'y' if name == 'spin' else 'z'}"
        yield f"{name}.type", [(array, np.arange(3))]
        yield f"{name}.unitSI.value", [(f"{array}@unitSI", 2.0)]
        yield f"{name}.unitDimension.value", [(f"{record}@unitDimension", np.full(7, 2.0))]
        if name in VECTORS:
            yield f"{name}.components", [(array, moved_to(f"{record}/r"))]
        if name in ("velocity", "spin"):
            yield f"{name}.layout", [(record, COLUMN), (f"{record}@unitSI", 1.0)]
        if name in SCALARS:
            yield f"{name}.layout", [(record, as_group)]
        if name in ("position", "velocity"):
            yield f"{name}.components.missing", [(f"{record}/y", None)]
        if name in ("velocity", "time", "weight"):
            yield f"{name}.missing", [(record, None)]


FAULTS = {f"species.{rule}": changes for rule, changes in faults()}


@pytest.mark.parametrize("rule", FAULTS)
def test_a_planted_fault_gives_its_rule(pmd, good, tmp_path, rule):
    found = own_findings(pmd, planted(good, tmp_path, *FAULTS[rule]))
    assert [each for each in found if each in FAULTS] == [rule]


def test_each_rule_has_a_fault():
    assert own_rules("nraytracing") == FAULTS.keys()
