"""The proposed extension MeshRefinement."""

import numpy as np
import pytest

from packages import build_package
from proposals.support import moved_to, own_rules, planted, rules_of

MESHES = "data/0/meshes"
ONE, THREE = f"{MESHES}/rho_lvl1", f"{MESHES}/rho_lvl3_0"
PATCH = np.s_[2:6, 4:12]


@pytest.fixture(scope="module")
def pmd(tmp_path_factory):
    return build_package(tmp_path_factory.mktemp("p"), "refined", proposals=["mesh_refinement"])


def grid(spacing, offset=(0, 0)):
    return {
        "geometry": "cartesian",
        "axis_labels": ["z", "x"],
        "grid_spacing": [spacing, spacing],
        "grid_global_offset": offset,
        "position": [0, 0],
        "unit_dimension": [0] * 7,
    }


def write(pmd, file, filled=PATCH):
    """Level 1 is sparse, level 2 has two patches side by side, and level 3 lies across both."""
    with (
        pmd.v2_0.mesh_refinement.create(file, author="A") as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        meshes, extra = step.meshes(), {"grid_unit_dimension": [1, 0, 0, 0, 0, 0, 0] * 2}
        meshes.add("rho", np.ones((4, 8)), **grid(1), **extra)
        extra["refinement_ratio"] = [2, 2]
        sparse = pmd.Blank((8, 16), regions=[PATCH])
        meshes.add_level("rho", 1, sparse, **grid(0.5), **extra)[filled] = 2
        for patch, x in enumerate((2, 3)):
            data = np.full((4, 4), 3.0 + patch)
            meshes.add_level("rho", 2, data, patch=patch, **grid(0.25, (1, x)), **extra)
        meshes.add_level("rho", 3, np.ones((4, 8)), patch=0, **grid(0.125, (1, 2.5)), **extra)
    return file


@pytest.fixture(scope="module")
def good(pmd, tmp_path_factory):
    return write(pmd, tmp_path_factory.mktemp("file") / "good.h5")


@pytest.mark.parametrize("suffix", ["h5", "bp5", "json"])
def test_levels_are_written_read_and_validated(pmd, tmp_path, suffix):
    file = write(pmd, tmp_path / f"a.{suffix}")
    assert rules_of(pmd, file) == []
    with pmd.open(file) as series:
        meshes = series[0].meshes
        keys = [("rho", 1, None), ("rho", 2, 0), ("rho", 2, 1), ("rho", 3, 0)]
        assert list(meshes.levels) == keys
        patch = meshes.levels["rho", 2, 1]
        assert (patch.name, patch.refinement_ratio, patch[0, 0]) == ("rho_lvl2_1", (2, 2), 4)
        assert (meshes["rho_lvl1"].level, meshes["rho_lvl1"][2, 4]) == (1, 2)
        assert not isinstance(meshes["rho"], pmd.v2_0.mesh_refinement.RefinedMesh)


def test_a_sparse_level_stores_only_its_patch(pmd, tmp_path):
    with pmd.open(write(pmd, tmp_path / "a.bp5")) as series:
        level = series[0].meshes.levels["rho", 1]
        assert [[(s.start, s.stop) for s in box] for box in level.written_regions()] == [
            [(2, 6), (4, 12)]
        ]
        assert level[...].sum() == 2 * 4 * 8


@pytest.mark.parametrize(
    ("filled", "cause"), [(np.s_[2:5, 4:12], "never written"), (np.s_[2:7, 4:12], "not all in")]
)
def test_a_sparse_level_is_filled_just_where_it_was_declared(pmd, tmp_path, filled, cause):
    with pytest.raises(pmd.UsageError, match=cause):
        write(pmd, tmp_path / "a.h5", filled)


FAULTS = {
    "refinementRatio.missing": [(f"{ONE}@refinementRatio", None)],
    "refinementRatio.type": [(f"{ONE}@refinementRatio", [2.0, 2.0])],
    "refinementRatio.shape": [(f"{ONE}@refinementRatio", [2, 2, 2])],
    "refinementRatio.range": [(f"{ONE}@refinementRatio", [2, 0])],
    "level.zero": [(THREE, moved_to(f"{MESHES}/rho_lvl0"))],
    "level.missing": [(THREE, moved_to(f"{MESHES}/rho_lvl4_0"))],
    "axes": [(f"{MESHES}/rho@axisLabels", ["x", "z"])],
    "ratio": [(f"{THREE}@refinementRatio", [2, 4])],
    "inside": [(f"{MESHES}/rho", np.ones((4, 7)))],
    "inside.patches": [(f"{THREE}@gridGlobalOffset", [1.0, 3.125])],
    "covers": [(f"{MESHES}/rho", np.ones((4, 10)))],
}


@pytest.mark.parametrize("rule", FAULTS)
def test_a_planted_fault_gives_its_rule_alone(pmd, good, tmp_path, rule):
    assert rules_of(pmd, planted(good, tmp_path, *FAULTS[rule])) == [f"refinedMesh.{rule}"]


def test_each_rule_has_a_fault():
    assert own_rules("mesh_refinement") == {f"refinedMesh.{rule}" for rule in FAULTS}


def test_the_first_level_needs_the_mesh_without_a_suffix(pmd, good, tmp_path):
    file = planted(good, tmp_path, (f"{MESHES}/rho", None))
    assert rules_of(pmd, file) == ["refinedMesh.level.missing"]


@pytest.mark.filterwarnings("ignore:.*unknown-extension")  # This package has no ED-PIC.
@pytest.mark.parametrize("folder", ["bp", "twin"])
def test_a_run_of_warpx_gives_its_levels_as_typed_objects(pmd, test_data, folder):
    run, module = test_data / "runs" / "refined" / folder, pmd.v1_1.mesh_refinement
    with module.open(run) as series:
        ((key, level),) = series[2].meshes.levels.items()
        assert (key.record, key.level, key.patch) == ("E", 1, None)
        assert isinstance(level, module.RefinedMesh)
        assert (level.level, level.grid_spacing, level["x"].shape) == (1, (5e-7, 5e-7), (64, 64))
    with pmd.open(run) as series, pytest.warns(pmd.OpenPMDWarning, match="does not declare"):
        assert series[2].meshes.levels["E", 1].record == "E"
    added = set(rules_of(pmd, run, extension="MeshRefinement")) - set(rules_of(pmd, run))
    assert added == {"refinedMesh.refinementRatio.missing"}


def test_an_upgrade_reverses_the_ratios_with_the_axes(pmd, tmp_path):
    with (
        pmd.v1_1.mesh_refinement.create(tmp_path / "old.h5") as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        meshes, fortran = step.meshes(), {**grid(1), "data_order": "F"}
        meshes.add("rho", np.ones((2, 3)), **fortran)
        fortran["grid_spacing"] = [0.25, 0.5]
        meshes.add_level("rho", 1, np.ones((4, 12)), refinement_ratio=[4, 2], **fortran)
    for standard, ratio in ("1.1", (4, 2)), ("2.0", (2, 4)):
        new = tmp_path / f"{standard}.h5"
        pmd.convert(tmp_path / "old.h5", new, standard=standard)
        assert pmd.validate(new, extension="MeshRefinement").ok
        with pmd.open(new, extension="MeshRefinement") as series:
            assert series[0].meshes.levels["rho", 1].refinement_ratio == ratio


def test_a_fault_in_the_last_of_many_like_iterations_is_found(pmd, good, tmp_path):
    def repeated(root, path):
        for number in range(1, 12):
            root.copy(path, f"data/{number}")

    changes = ("data/0", repeated), ("data/11/meshes/rho", np.ones((4, 7)))
    (finding,) = pmd.validate(planted(good, tmp_path, *changes)).findings
    assert (finding.rule, finding.path) == ("refinedMesh.inside", "/data/11/meshes/rho_lvl1")
