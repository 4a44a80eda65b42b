"""The checks that read arrays."""

import tempfile

import h5py
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import openpmd_schema as pmd
from openpmd_runtime.validation.deep import arrays, boxes, ranges, repeats
from runtime.large_series import Stored, patches, species, write_series

ABSURD = 2**47


@pytest.fixture
def check(tmp_path):
    def run(version="1.1.0", root=(), **named):
        return deep_only(write_series(tmp_path / "a.h5", {0: named}, version, **dict(root)))

    return run


@pytest.fixture(params=["whole", "in parts"])
def any_size(request, monkeypatch):
    """Tiny limits take small files along the paths of huge ones."""
    if request.param == "in parts":
        monkeypatch.setattr(arrays, "PART_BYTES", 32)
        monkeypatch.setattr(repeats, "MOST_IN_MEMORY", 5)
        monkeypatch.setattr(repeats, "_FAN_BITS", 2)
        monkeypatch.setattr(ranges, "MOST_PATCHES", 2)
        monkeypatch.setattr(boxes, "MOST_PARTICLES", 3)


def deep_only(path, **options):
    shallow = pmd.validate(path, **options).findings
    deep = pmd.validate(path, deep=True, **options).findings
    return {finding.rule: finding for finding in deep if finding not in shallow}


def with_ids(ids, dtype="u8"):
    return species(np.zeros(len(ids)), np.array(ids, dtype))


@settings(max_examples=25)
@given(st.lists(st.integers(0, 30) | st.integers(2**64 - 9, 2**64 - 1), min_size=1, max_size=40))
def test_repeated_ids_are_counted(check, any_size, ids):
    found = check(e=with_ids(ids))
    if len(set(ids)) == len(ids):
        assert not found
    else:
        message = found["iteration.id.repeated"].message
        assert message.startswith(f"The id {min(n for n in ids if ids.count(n) > 1)} is repeated")
        assert message.endswith(f": {len(ids) - len(set(ids))}.")


def test_only_2_0_lets_two_species_share_an_id(check):
    both = {"e": with_ids([1, 2]), "p": with_ids([2, 3]), "q": with_ids([4])}
    finding = check(**both)["iteration.id.repeated"]
    assert finding.severity == "warning"
    assert "The id 2 is repeated, in e, p;" in finding.message
    assert not check("2.0.0", **both)
    assert "id -3 is" in check("2.0.0", e=with_ids([-3, 3, -3], "i2"))[finding.rule].message


def test_a_negative_id_is_not_a_large_one(check):
    assert not check(e=with_ids([-1], "i8"), p=with_ids([2**64 - 1]))


def test_a_tag_does_not_make_a_smilei_id_another(check):
    tagged = with_ids([5, 200 << 56 | 5])
    assert not check("1.0.0", e=tagged)
    assert "iteration.id.repeated" in check("1.0.0", {"software": "Smilei"}, e=tagged)


def test_a_full_temporary_folder_is_a_finding(check, monkeypatch, tmp_path):
    monkeypatch.setattr(repeats, "MOST_IN_MEMORY", 2)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert "temporary folder" in check(e=with_ids(range(9)))["iteration.id.repeated"].message


def test_absurd_constants_are_not_expanded(check):
    one = species(Stored(2.5, length=ABSURD), Stored(np.uint64(7), length=ABSURD))
    found = check(e=one | patches([0], [ABSURD], [0.0], [2.0]))
    assert found["iteration.id.repeated"].message.endswith(f": {ABSURD - 1}.")
    assert found["particlePatches.contain"].message.endswith(f": {ABSURD}.")
    many = (Stored(value, length=ABSURD) for value in (np.uint64(0), np.uint64(1), 0.0, 3.0))
    assert "both hold particle 0" in check(e=one | patches(*many))["particlePatches.cover"].message


@settings(max_examples=40)
@given(st.data())
def test_ranges_must_hold_each_particle_once(check, any_size, data):
    cuts = sorted(data.draw(st.lists(st.integers(0, 9), max_size=5)))
    table = data.draw(st.permutations(list(zip([0, *cuts], np.diff([0, *cuts, 9]), strict=True))))
    for row, *new in data.draw(st.lists(st.tuples(*[st.integers(0, 5)] * 3), max_size=2)):
        table[row % len(table)] = new
    is_sound = sorted(n for a, b in table for n in range(a, a + b)) == list(range(9))
    box = np.zeros(len(table)), np.ones(len(table))
    found = check(e=species(np.zeros(9)) | patches(*zip(*table, strict=True), *box))
    assert list(found) == ([] if is_sound else ["particlePatches.cover"])


@pytest.mark.parametrize(
    ("starts", "counts", "words"),
    [
        ([0, 3], [2, 1], "No patch holds the particles 2 to 2"),
        ([1, 0], [3, 2], "The patches 1 and 0 both hold particle 1"),
        ([0, 2**64 - 1], [4, 2], f"Patch 1 holds the particles {2**64 - 1} to {2**64}"),
    ],
)
def test_a_broken_range_is_described(check, starts, counts, words):
    found = check(e=species(np.full(4, 9.0)) | patches(starts, counts, [0.0, 0], [1.0, 1]))
    assert [words in finding.message for finding in found.values()] == [True]


@pytest.mark.parametrize("stray", [None, 0, 4, 9])
def test_each_particle_is_held_against_its_own_patch(check, any_size, stray):
    x = np.array([0.5] * 4 + [1.5] + [2.5] * 5)
    if stray is not None:
        x[stray] += 1
    table = patches([5, 7, 0, 4], [5, 0, 4, 1], [2.0, 9, 0, 1], np.ones(4))
    found = [finding.message for finding in check(e=species(x) | table).values()]
    assert [m.split(" has")[0] for m in found] == ([] if stray is None else [f"Particle {stray}"])


def f4(*values):
    return np.array(values, "f4")


@pytest.mark.parametrize(
    ("x", "offset", "corner", "size", "is_inside"),
    [
        ([1.0], None, [1.0], [1.0], True),
        ([2.0], None, [1.0], [1.0], False),
        (f4(2), None, f4(1), f4(1), False),
        ([2], [0], [1], [1], False),
        ([np.nextafter(2, 0)], None, [1.0], [1.0], True),
        ([np.nan], None, [1.0], [1.0], False),
        ([-np.inf], None, [1.0], [1.0], False),
        ([5.0], None, [1.0], [np.inf], True),
        # Rounding: of the position, of the box, and of their sums.
        (f4(0.7), None, [0.7], [0.1], True),
        ([0.6999999], None, [0.7], [0.1], False),
        ([0.799999999], None, f4(0.7), f4(0.1), True),
        (f4(0.8001), None, f4(0.7), f4(0.1), False),
        ([0.1 + 0.2], None, [0.1], [0.2], True),
        ([np.nextafter(1, 0)], [1000], [1000], [1], True),
        # An integer offset is exact, so a large one does not blur the position.
        (f4(1.001), [10**6], [10**6], [1], False),
        ([0.0], f4(1000.1), [1000.1], [1.0], True),
        # Units.
        (Stored([4.0], 1e-6), Stored([10.0], 1e-6), Stored([10.0], 1e-6), Stored([4], 1e-6), False),
        (Stored([2000.0], 1e-9), None, Stored([1.0], 1e-6), Stored([1.0], 1e-6), False),
        (Stored([1000.0], 1e-9), None, Stored([1.0], 1e-6), Stored([1.0], 1e-6), True),
        (Stored([3.0], 0.1), None, [0.3], [0.1], True),
    ],
)
def test_bounds_and_rounding(check, x, offset, corner, size, is_inside):
    found = check(e=species(x, offset=offset) | patches([0], [1], corner, size))
    assert list(found) == ([] if is_inside else ["particlePatches.contain"])


@pytest.mark.parametrize(
    "change",
    [
        {"position/x": Stored([9.0, 9], unit=None)},
        {"positionOffset/x": [0.0, 0, 0]},
        species(Stored(9.0, length=2**60)) | patches([0], [2**60], [0.0], [1.0]),
        {"position/x": np.array([b"a", b"b"])},
        {"particlePatches/numParticles": [1.5]},
        {"particlePatches/numParticles": [-1]},
        {"particlePatches/numParticles": np.array([1, 5], "u8")},
        {"particlePatches/extent/x": [1.0, 1]},
        {"particlePatches/offset/x": [[0.0]]},
        {"particlePatches/numParticles": np.array([1.0]), "id": [1.0, 1.0]},
    ],
)
def test_what_another_rule_reports_is_not_reported_again(check, tmp_path, change):
    stray = species([9.0, 9]) | patches([0], [2], [0.0], [1.0])
    assert not check(e=stray | change)
    assert pmd.validate(tmp_path / "a.h5").errors


def test_a_damaged_chunk_is_one_finding(tmp_path, any_size):
    ids = Stored(np.arange(40, dtype="u8"), options={"chunks": (8,), "compression": "gzip"})
    path = write_series(tmp_path / "a.h5", {0: {"e": species(np.zeros(40), ids)}})
    with h5py.File(path, "r+") as file:
        file["data/0/particles/e/id"].id.write_direct_chunk((32,), b"not gzip")
    found = [(finding.rule, finding.path) for finding in deep_only(path).values()]
    assert found == [("data.unreadable", "/data/0/particles/e/id")]


@pytest.mark.parametrize(
    ("stored", "stray"),
    [([-1, 0, 1] * 3, None), ([0] * 8 + [2], 2), (Stored(-4, length=9), -4)],
)
def test_listed_values(tmp_path, any_size, stored, stray):
    path = write_series(tmp_path / "a.h5", {0: {"e": species([0.0] * 9, locationInElement=stored)}})
    found = [finding.message for finding in deep_only(path, extension="BeamPhysics").values()]
    assert found == ([f"The data holds {stray}; allowed: -1, 0, 1."] if stray else [])


def test_sound_files_get_no_finding(cases, corpus):
    for path in [*cases.glob("good-*.h5"), *corpus.glob("openpmd-api/2.0.0/*_groupBased")]:
        found = [(finding.rule, finding.severity) for finding in deep_only(path).values()]
        assert found == ([("series.template", "warning")] if "template" in path.name else []), path
