"""The proposal that meshesPath and particlesPath be lists, with wildcards."""

import numpy as np
import pytest

from packages import build_package
from proposals.support import own_rules, planted, rules_of
from runtime.writers.support import GRID, NUMBER

FINE, LATER = "refinement_levels/2/meshes", "generations/2/particles"
UNITS = {"unit_dimension": NUMBER, "grid_unit_dimension": [1, 0, 0, 0, 0, 0, 0] * 2}


@pytest.fixture(scope="module")
def pmd(tmp_path_factory):
    return build_package(tmp_path_factory.mktemp("p"), "path_lists", proposals=["path_lists"])


def write(pmd, file):
    paths = {"meshes_path": ["/meshes/", "/refinement_levels/%/meshes/"]}
    with (
        pmd.v2_0.create(file, author="A", **paths) as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        step.meshes().add("E", np.ones((2, 2)), **UNITS, **GRID)
        step.meshes(at=FINE).add("E", np.full((2, 2), 2.0), **UNITS, **GRID)
        for number, at in enumerate((None, LATER)):
            species = step.particles(at=at).add("e")
            species.add_position({"x": [1.0 + number]})
            species.add_id([number])
    return file


@pytest.fixture(scope="module")
def good(pmd, tmp_path_factory):
    return write(pmd, tmp_path_factory.mktemp("file") / "good.h5")


def own_findings(pmd, file):
    return [rule for rule in rules_of(pmd, file) if "particlePatches" not in rule]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", ["h5", "bp5", "json"])
def test_groups_at_several_paths_are_written_read_and_validated(pmd, good, tmp_path, suffix):
    copy = tmp_path / f"copy.{suffix}"
    assert pmd.convert(good, copy).changes == []
    for file in write(pmd, tmp_path / f"a.{suffix}"), copy:
        assert own_findings(pmd, file) == []
        with pmd.open(file) as series:
            assert series.meshes_path == ("/meshes/", "/refinement_levels/%/meshes/")
            meshes, particles = series[0].meshes, series[0].particles
            assert {key: mesh[0, 0] for key, mesh in meshes.items()} == {"E": 1, f"{FINE}/E": 2}
            assert list(particles) == ["e", f"{LATER}/e"]
            assert series.track(f"{LATER}/e", [1], "position/x")["position/x"].tolist() == [[2]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("paths", "found"),
    [
        ("meshes/", ["meshes", FINE]),
        (["meshes/"], ["meshes", FINE]),
        (["%%/meshes/"], ["meshes", FINE]),
        (["/meshes/"], ["meshes"]),
        (["/%/meshes/"], []),
        (["/%/%/meshes/", "/absent/"], [FINE]),
        (["/refinement_%/%%/meshes/", "/refinement_levels/2/meshes/"], [FINE]),
        (["/absent/"], []),
    ],
)
def test_what_each_notation_finds(pmd, good, tmp_path, paths, found):
    broken = [(f"data/0/{group}/E@geometry", None) for group in ("meshes", FINE)]
    file = planted(good, tmp_path, ("/@meshesPath", paths), *broken)
    expected = [f"/data/0/{group}/E" for group in found]
    with pmd.open(file) as series:
        assert [mesh.path for mesh in series[0].meshes.values()] == expected
    errors = pmd.validate(file).errors
    assert {each.rule for each in errors} <= {"mesh.geometry.missing"}
    assert sum(each.count for each in errors) == len(expected)


FAULTS = {
    f"series.{name}.{rule}": [(f"/@{name}", value)]
    for name, last in (("meshesPath", "meshes/"), ("particlesPath", "particles/"))
    for rule, value in (("shape", [[last]]), ("format", [last, "levels/%/"]))
}


@pytest.mark.parametrize("rule", FAULTS)
def test_a_planted_fault_gives_its_rule_alone(pmd, good, tmp_path, rule):
    assert own_findings(pmd, planted(good, tmp_path, *FAULTS[rule])) == [rule]


def test_each_rule_has_a_fault():
    assert own_rules("path_lists") == FAULTS.keys()


def test_ids_are_compared_across_groups(pmd, good, tmp_path):
    file = planted(good, tmp_path, (f"data/0/{LATER}/e/id", [5, 5]))
    assert "iteration.id.repeated" in own_findings(pmd, file)


def test_an_upgrade_keeps_the_meshes_in_reach(pmd, tmp_path):
    with (
        pmd.v1_1.create(tmp_path / "old.h5", meshes_path="fields/main/") as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        step.meshes().add("E", np.ones((2, 2)), unit_dimension=NUMBER, **GRID)
    pmd.convert(tmp_path / "old.h5", tmp_path / "new.h5", standard="2.0")
    with pmd.open(tmp_path / "new.h5") as series:
        assert [mesh.path for mesh in series[0].meshes.values()] == ["/data/0/fields/main/E"]
