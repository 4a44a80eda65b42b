"""Following particles through dumps."""

import tracemalloc

import h5py
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import openpmd_schema as pmd
from openpmd_runtime.readers.tracking import finder
from openpmd_schema.v1_0.smilei import ParticleId
from runtime.large_series import Stored, species, write_series

TOP = 2**64 - 1


@pytest.fixture
def track(tmp_path):
    def run(dumps, *arguments, version="2.0.0", **options):
        iterations = {n: {} if dump is None else {"e": dump} for n, dump in dumps.items()}
        with pmd.open(write_series(tmp_path / "a.h5", iterations, version)) as series:
            return series.track("e", *arguments, **options)

    return run


def dump(ids, dtype="u8", **more):
    """Each particle's x is its row."""
    return species(np.arange(len(ids), dtype="f4"), np.array(ids, dtype), **more)


IDS = st.integers(0, 12) | st.integers(2**53, 2**53 + 3) | st.integers(TOP - 3, TOP)


@settings(max_examples=40)
@given(st.lists(st.lists(IDS, unique=True), min_size=1, max_size=3), st.lists(IDS))
def test_tracks_agree_with_a_plain_search(track, monkeypatch, dumps, ids):
    monkeypatch.setattr(finder, "CHUNK_ROWS", 5)
    monkeypatch.setattr(finder, "_CACHED_ROWS", 2)
    monkeypatch.setattr(finder, "_SIEVE_BITS", range(2, 3))
    tracks = track(dict(enumerate(map(dump, dumps))), ids, ["position/x", "id"])
    assert tracks.ids.tolist() == ids
    assert tracks["id"].dtype == np.uint64
    assert tracks["id"].tolist() == [[n if n in rows else None for n in ids] for rows in dumps]
    expected = [[rows.index(n) if n in rows else None for n in ids] for rows in dumps]
    assert tracks["position/x"].tolist() == expected


def test_values_are_in_si_and_absolute_and_plain_integers_stay_exact(track):
    particles = species(
        Stored(np.array([0.25, 0.5], "f4"), 2.0),
        Stored(np.array([7, 8], ">u8"), unit=None),
        Stored([10, 20], 4.0),
        charge=Stored(np.int16(-2), 0.5, length=2),
        cell=[2**62 + 1, 3],
    )
    particles |= {"position/y": [1.0, 2], "positionOffset/y": Stored(5.0, length=2)}
    tracks = track({3: particles}, [8, 7, 9], ["position", "charge", "cell", "id"], version="1.1.0")
    assert {name: table[0].tolist() for name, table in tracks.items()} == {
        "position/x": [81.0, 40.5, None],
        "position/y": [7.0, 6.0, None],
        "charge": [-1.0, -1.0, None],
        "cell": [3, 2**62 + 1, None],
        "id": [8, 7, None],
    }
    assert tracks["position"]["y"].tolist() == [[7.0, 6.0, None]]
    assert np.isnan(np.asarray(tracks["charge"])[0, 2])
    assert repr(tracks).startswith("<Tracks of 3 ids in 1 iteration: position/x")
    with pytest.raises(KeyError, match='"mass" was not tracked'):
        tracks["mass"]


def test_dumps_may_be_empty_or_lack_the_species(track):
    dumps = {0: None, 1: {}, 2: dump([]), 3: dump([4], w=[2.0]), 4: dump([5])}
    tracks = track(dumps, 4, "w")
    assert tracks.iterations.tolist() == [0, 1, 2, 3, 4]
    assert tracks["w"].tolist() == [[None], [None], [None], [2.0], [None]]


@pytest.mark.parametrize(
    ("iterations", "expected"),
    [
        (range(5, 10**18), [10, 20]),
        (slice(None, 20), [0, 10]),
        (slice(0, None, 20), [0, 20]),
        (np.array([20, 0]), [0, 20]),
    ],
)
def test_iterations_narrow_the_range(track, iterations, expected):
    dumps = {n: dump([1], w=[float(n)]) for n in (0, 10, 20)}
    tracks = track(dumps, [1], "w", iterations=iterations)
    assert tracks.iterations.tolist() == tracks["w"][:, 0].tolist() == expected


def test_signed_and_unsigned_ids_are_not_confused(track):
    dumps = {0: dump([-1, 5], "i2"), 1: dump([5, TOP]), 2: dump([2**40, 5], "f8")}
    assert track(dumps, [-1, 5], "position/x")["position/x"].tolist() == [
        [0, 1],
        [None, 0],
        [None, 1],
    ]
    tracks = track(dumps, [TOP, 5], "id", iterations=[0, 1])
    assert tracks["id"].tolist() == [[None, 5], [TOP, 5]]


@pytest.mark.parametrize("rows", [3, 100])
def test_a_repeated_id_is_an_error(track, monkeypatch, rows):
    monkeypatch.setattr(finder, "CHUNK_ROWS", rows)
    words = "a.h5: /data/7/particles/e/id: the id 2 is repeated, in the rows 1 and 4"
    with pytest.raises(pmd.ContentError, match=words):
        track({7: dump([1, 2, 3, 4, 2])}, [1, 2], "position")


@pytest.mark.parametrize(
    ("particles", "words"),
    [
        (species([0.0]), 'no record "id"'),
        (dump([1], w=[1.0, 2]), r"the shape is \(2,\), but the species has 1 particles"),
        (dump([1]), 'no record "w"'),
        (dump([2]), 'no record "w"'),
        (dump([2**24], "f4"), "is no exact id"),
        (dump([1.5], "f8"), "1.5 is no exact id"),
        (dump([[1]]), "not one axis"),
        (species(Stored(0.0, length=2**47), Stored(1, length=2**47)), "the id 1 is repeated"),
        (None, 'has the species "e"'),
    ],
)
def test_what_cannot_be_tracked_is_named(track, particles, words):
    with pytest.raises(pmd.OpenPMDError, match=words):
        track({0: particles}, [1], "w")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"ids": [1.0]}, "exact integers, not float"),
        ({"ids": np.ones(2)}, "exact integers"),
        ({"ids": [2**64]}, "no 64-bit integer type"),
        ({"ids": [-1, TOP]}, "no 64-bit integer type"),
        ({"ids": [[1]]}, "flat list"),
        ({"records": []}, "names of records"),
        ({"records": "position/q"}, 'no component "q"'),
        ({"iterations": [5]}, "no iteration 5"),
        ({"iterations": range(5, 9)}, "no iteration to track in"),
        ({"iterations": 0.5}, "give a range"),
    ],
)
def test_wrong_arguments(track, arguments, words):
    with pytest.raises(pmd.OpenPMDError, match=words):
        track({0: dump([1])}, **{"ids": [1], "records": "position"} | arguments)


def test_memory_does_not_follow_the_dump(tmp_path):
    def peak(length):
        def unwritten(dtype):
            return Stored(None, options={"shape": (length,), "dtype": dtype})

        particles = {"id": unwritten("u8"), "w": unwritten("f8")}
        path = write_series(tmp_path / f"{length}.h5", {0: {"e": particles}})
        with h5py.File(path, "r+") as file:
            file["data/0/particles/e/id"][[0, length - 1]] = [1, 2]
        with pmd.open(path) as series:
            tracemalloc.start()
            assert series.track("e", [1, 2], "w")["w"].count() == 2
            found = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        return found

    assert peak(20_000_000) < 1.5 * peak(2_500_000)


@pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")
def test_smilei_particles_keep_their_identity_when_tagged(cases):
    rank, number = np.divmod(np.arange(18), 6)
    number += 1
    with pmd.open(cases / "TrackParticlesDisordered_electron.h5") as series:
        for tag in (0, 200):
            ids = ParticleId.encode(tag, rank, number)
            tracks = series.track("electron", ids, ["position/x", "id"])
            steps = tracks.iterations[:, None]
            assert tracks.iterations.tolist() == [0, 100, 200, 300]
            x = tracks["position/x"]
            assert (x.mask == ((steps == 0) | ((steps > 100) & (number % 2 == 1)))).all()
            assert np.ma.allclose(x * 1e6, 100 * rank + number + steps / 100)
            assert ParticleId.decode(tracks["id"][1:, 1]).tag.tolist() == [0, 200, 200]


@given(st.lists(st.integers(0, TOP)))
def test_the_codec_round_trips(words):
    words += [0, TOP]
    fields = ParticleId.decode(words)
    assert [field.tolist() for field in fields] == [
        [word >> 56 for word in words],
        [word >> 32 & 0xFFFFFF for word in words],
        [word & 0xFFFFFFFF for word in words],
    ]
    assert ParticleId.encode(*fields).tolist() == words
    assert int(ParticleId.encode(*ParticleId.decode(words[0]))) == words[0]


@given(st.sampled_from([("tag", 8), ("rank", 24), ("number", 32)]), st.integers(0, 2**70))
def test_the_codec_refuses_what_does_not_fit(field, excess):
    name, bits = field
    for value in (2**bits + excess, -1 - excess, [0, 2**bits], 1.0, True, "1"):
        with pytest.raises(pmd.UsageError, match=name):
            ParticleId.encode(**{"tag": 0, "rank": 0, "number": 0, name: value})
    for word in (2**64 + excess, -1 - excess, np.ones(2), np.ma.masked_all(2, "u8")):
        with pytest.raises(pmd.UsageError):
            ParticleId.decode(word)


@given(st.integers(0, 2**8 - 1), st.integers(0, 2**24 - 1), st.integers(0, 2**32 - 1))
def test_the_codec_broadcasts_arrays_of_narrow_types(tag, rank, number):
    words = ParticleId.encode(np.uint8([[tag], [255]]), np.int32(rank), np.uint32([number, 0]))
    assert words.dtype == np.uint64
    assert words.tolist() == [[t << 56 | rank << 32 | n for n in (number, 0)] for t in (tag, 255)]
    assert ParticleId.decode(words).tag.tolist() == [[tag, tag], [255, 255]]
    with pytest.raises(pmd.UsageError, match="differ in shape"):
        ParticleId.encode(tag, [rank] * 2, [number] * 3)
