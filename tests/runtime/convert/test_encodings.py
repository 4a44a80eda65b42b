"""Between files, groups and steps."""

import itertools
import os

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
import samples
from openpmd_runtime.formats.writing import attribute_from, open_sink
from runtime.convert.support import assert_same_physics, contents, kinds, rules, state
from samples import edited, put

LAYOUTS = [
    ("a%T.h5", "fileBased"),
    ("a%T.bp", "fileBased"),
    ("a.json", "groupBased"),
    ("a.bp4", "groupBased"),
    ("a.bp4", "variableBased"),
    ("a.bp5", "variableBased"),
]


@pytest.mark.parametrize(
    ("one", "two"), list(itertools.pairwise([*LAYOUTS, *LAYOUTS[::2], LAYOUTS[1], LAYOUTS[5]]))
)
def test_a_round_trip_through_two_encodings(tmp_path, source, out, one, two):
    with edited(source, "2.0.0", numbers=(5, 10, 200)) as file:
        del file["data/5/particles/electrons"], file["data/10/meshes/B"]
        put(file.create_dataset("run/energy", data=[1.0, 2.0]), unit="J")
    path = source
    for folder, (name, encoding) in enumerate([one, two]):
        result = pmd.convert(path, path := tmp_path / str(folder) / name, encoding=encoding)
        assert (result.report.findings, kinds(result) - {"encoding"}) == ([], set())
        with pmd.open(path) as series:
            assert (list(series), series.iteration_encoding) == ([5, 10, 200], encoding)
    pmd.convert(path, out)
    assert contents(out) == contents(source)


@pytest.mark.parametrize(
    ("pattern", "names"),
    [("b%T.h5", ["b005.h5", "b1000.h5"]), ("b%06T.h5", ["b000005.h5", "b001000.h5"])],
)
def test_padding_is_kept_unless_the_name_gives_one(tmp_path, pattern, names):
    for number in 5, 1000:
        samples.write(tmp_path / f"data{number:03}.h5", [number], file_based=True)
    result = pmd.convert(tmp_path / "data%T.h5", tmp_path / "out" / pattern)
    assert [*map(os.path.basename, result.files)] == sorted(os.listdir(tmp_path / "out")) == names
    assert result.report.findings == []


def test_each_file_gets_what_lies_outside_the_iterations(tmp_path, source):
    with edited(source, numbers=(10, 20)) as file:
        file["run/energy"] = [1.0, 2.0]
    for number, name in zip(
        ("10", "20"), pmd.convert(source, tmp_path / "a%T.h5").files, strict=True
    ):
        with h5py.File(name) as file:
            assert (list(file["data"]), list(file["run/energy"])) == ([number], [1, 2])


def test_root_attributes_that_differ_go_to_the_iterations(tmp_path, out):
    pattern = samples.write_series(tmp_path, (0, 1))
    with h5py.File(tmp_path / "data1.h5", "r+") as file:
        put(file, date="2026-03-02 00:00:00 +0000")
    assert pmd.convert(pattern, out).ok
    with pmd.open(out) as series:
        dates = [series.attrs["date"], *(it.attrs["file_date"] for it in series.values())]
    assert [date[:10] for date in dates] == ["2026-03-01", "2026-03-01", "2026-03-02"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda file: put(file, openPMD="1.0.0"), "openPMD is"),
        (lambda file: put(file, meshesPath="fields/"), "meshesPath is"),
        (lambda file: put(file["run"], unit="eV"), "/run: unit differs"),
        (lambda file: file["run"].write_direct(np.zeros(2)), "/run: this differs"),
    ],
)
def test_files_that_disagree_cannot_become_one(tmp_path, out, change, words):
    pattern = samples.write_series(tmp_path, (0, 1))
    for number in 0, 1:
        with h5py.File(tmp_path / f"data{number}.h5", "r+") as file:
            file["run"] = [1.0, 2.0]
            if number:
                change(file)
    before = state(tmp_path)
    with pytest.raises(pmd.ContentError, match=rf"data1.h5: .*{words}.*put %T"):
        pmd.convert(pattern, out)
    assert state(tmp_path) == before
    assert len(pmd.convert(pattern, tmp_path / "out%T.h5").files) == 2


def test_an_iteration_in_two_files(tmp_path, out):
    pattern = samples.write_series(tmp_path, (0,))
    samples.write(tmp_path / "data1.h5", [0], file_based=True)
    with pytest.raises(pmd.ContentError, match=r"data1.h5: iteration 0 is also in .*data0.h5"):
        pmd.convert(pattern, out)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("a.bp", {"encoding": "variableBased"}, "1.1.0 has no variable-based encoding"),
        ("a.h5", {"encoding": "variableBased", "standard": "2.0"}, "only ADIOS2"),
        ("a%T.h5", {"encoding": "groupBased"}, "cannot have %T"),
        ("a.h5", {"encoding": "fileBased"}, "needs %T"),
        ("a.h5", {"encoding": "steps"}, "no encoding 'steps'"),
        ("%T/a.h5", {}, "not in the name of a folder"),
        ("a.nc", {}, "cannot tell the format"),
    ],
)
def test_an_encoding_that_cannot_be(tmp_path, source, name, options, words):
    samples.write(source, (10, 20))
    with pytest.raises(pmd.UsageError, match=words):
        pmd.convert(source, tmp_path / name, **options)
    assert os.listdir(tmp_path) == ["in.h5"]


def test_a_file_without_iterations(tmp_path, source, out):
    samples.write(source, ())
    pmd.convert(source, out)
    assert contents(out) == contents(source)
    with pytest.raises(pmd.UsageError, match="no iteration to name a file after"):
        pmd.convert(source, tmp_path / "a%T.h5")


@pytest.mark.parametrize("holder", ["data", "data/10"])
def test_a_snapshot_of_the_users_own_is_not_lost(tmp_path, source, out, holder):
    with edited(source) as file:
        put(file[holder], snapshot="mine")
    pmd.convert(source, out)
    assert contents(out) == contents(source)
    with pytest.raises(pmd.ContentError, match='snapshot is "mine"'):
        pmd.convert(source, tmp_path / "a.bp", standard="2.0", encoding="variableBased")


def stepped(path, base, encoding="variableBased", outside=(1.0, 1.0)):
    """Two steps of a 1.1 file, as openPMD-api lays them out."""
    sink = open_sink(path, steps=True)
    root = {"openPMD": "1.1.0", "openPMDextension": np.uint32(0), "basePath": base}
    for name, value in (root | {"iterationEncoding": encoding, "iterationFormat": base}).items():
        sink.attribute("/", name, attribute_from(value))
    for number, extra in zip((3, 7), outside, strict=True):
        group = "/data" if encoding == "variableBased" else f"/data/{number}"
        sink.group(group)
        for name, value in {"time": number / 2, "dt": 0.5, "timeUnitSI": 1.0}.items():
            sink.attribute(group, name, attribute_from(value))
        sink.attribute("/data", "snapshot", attribute_from(np.array([number], "u8")))
        sink.dataset("/run", [1], "f8")
        sink.write("/run", [extra])
        sink.commit()
    sink.close()
    return path


@pytest.mark.parametrize("base", ["/data", "/data/%T/"])
@pytest.mark.parametrize("name", ["a.h5", "a%T.json"])
def test_steps_under_1_1_become_a_conforming_series(tmp_path, base, name):
    source = stepped(tmp_path / "in.bp", base)
    assert pmd.convert(source, tmp_path / name).ok
    assert assert_same_physics(source, tmp_path / name) == {(3, "time"): 1.5, (7, "time"): 3.5}


@pytest.mark.parametrize("base", ["/data", "/data/%T/"])
@pytest.mark.parametrize("standard", [None, "2.0"])
def test_steps_under_1_1_can_stay_steps(tmp_path, base, standard):
    source, out = stepped(tmp_path / "in.bp", base), tmp_path / "a.bp4"
    result = pmd.convert(source, out, encoding="variableBased", standard=standard)
    faults = {"series.iterationEncoding.value", "series.basePath.value"}
    assert rules(result) == (set() if standard else faults)
    assert len(assert_same_physics(source, out)) == 2


@pytest.mark.parametrize(
    ("base", "encoding"), [("/data", "variableBased"), ("/data/%T/", "groupBased")]
)
def test_steps_of_data_outside_the_iterations_are_not_dropped(tmp_path, out, base, encoding):
    assert pmd.convert(stepped(tmp_path / "steady.bp", base, encoding), out).ok
    source = stepped(tmp_path / "in.bp", base, encoding, outside=(1.0, 2.0))
    with pytest.raises(pmd.ContentError, match="/run: this differs between steps"):
        pmd.convert(source, tmp_path / "other.h5")
