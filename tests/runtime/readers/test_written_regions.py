"""Arrays of which only some parts were written."""

import json

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
from runtime.large_series import Stored, patches, species, write_series

HUGE = 2**44


def unwritten(dtype="f8", length=HUGE, **options):
    return Stored(None, 2.0, options={"shape": (length,), "dtype": dtype, **options})


def write(path, components, **values):
    write_series(path, {0: {"e": components}})
    with h5py.File(path, "r+") as file:
        for name, rows in values.items():
            for start, data in rows.items():
                file[f"data/0/particles/e/{name}"][start : start + len(data)] = data
    return path


def spans(component):
    return [[(part.start, part.stop) for part in box] for box in component.written_regions()]


def test_regions_and_masks_in_hdf5(path):
    records = {"some": unwritten(length=11, chunks=(2,)), "none": unwritten(length=11)}
    write(path, species(np.ones(11), **records), some={2: [1, 2, 3, 4], 10: [5]})
    e = pmd.open(path)[0].particles["e"]
    assert spans(e["some"]) == [[(2, 6)], [(10, 11)]]
    assert spans(e["none"]) == []
    assert spans(e["position"]["x"]) == spans(e["positionOffset"]["x"]) == [[(0, 11)]]
    expected = np.array([None, None, 1, 2, 3, 4, None, None, None, None, 5])
    for index in ..., slice(None, None, -3), [10, 0, 3]:
        assert e["some"].masked[index].tolist() == expected[index].tolist()
    assert e["some"].si.masked[1:3].tolist() == [None, 2]
    assert e["some"].masked[0].mask
    assert e["position"]["x"].masked[:2].tolist() == [1, 1]


def test_null_in_json_was_never_written(path):
    write(path, species(np.ones(4), np.arange(4, dtype="u8")))
    pmd.convert(path, text := path.with_suffix(".json"))
    document = json.loads(text.read_text())
    stored = document["data"]["0"]["particles"]["e"]
    stored["id"]["data"], stored["position"]["x"]["data"] = [None, 7, 8, None], [1, None, None, 2]
    text.write_text(json.dumps(document))
    e = pmd.open(text)[0].particles["e"]
    assert (spans(e["id"]), spans(e["position"]["x"])) == ([[(1, 3)]], [[(0, 1)], [(3, 4)]])
    assert e["position"]["x"].si.masked[:2].tolist() == [1, None]
    stored["id"]["data"] = [1, 2, 3, 4]
    text.write_text(json.dumps(document))
    pmd.convert(text, copy := path.with_stem("copy"))
    assert np.isnan(pmd.open(copy)[0].particles["e"]["position"]["x"][1:3]).all()


def test_a_copy_keeps_a_fill_value_that_is_not_zero(path):
    some = unwritten(length=2**20, chunks=(4096,), fillvalue=-1)
    write(path, species(Stored(0.0, length=2**20), some=some), some={4096: [1, 2, 3, 4]})
    pmd.convert(path, copy := path.with_stem("copy"))
    assert pmd.open(copy)[0].particles["e"]["some"][4095:4097].tolist() == [-1, 1]


def test_the_regions_of_a_virtual_dataset_are_those_with_a_source(path):
    write(path, species(np.arange(8.0)))
    with h5py.File(path, "r+") as file:
        e, layout = file["data/0/particles/e"], h5py.VirtualLayout((8,), "f8")
        layout[0:2] = h5py.VirtualSource(e["position/x"])[0:2]
        layout[2:8:3] = h5py.VirtualSource(e["position/x"])[6:8]
        e.create_virtual_dataset("v", layout)
    assert spans(pmd.open(path)[0].particles["e"]["v"]) == [[(0, 3)], [(5, 6)]]


def test_deep_checks_read_only_what_is_stored(path):
    x, ids = unwritten(chunks=(4,), fillvalue=0.25), unwritten("u8", chunks=(4,))
    offset = Stored(0.0, length=HUGE)
    table = patches([0, 2**40], [2**40, HUGE - 2**40], [0.0, 1.0], [1.0, 1.0])
    components = {"position/x": x, "positionOffset/x": offset, "id": ids} | table
    values = {"position/x": {2**41: [0.5, 0.75, 0.75, 9]}, "id": {8: [1, 2, 3, 3]}}
    report = pmd.validate(write(path, components, **values), deep=True)
    found = {finding.rule: finding.message for finding in report.findings}
    assert found["iteration.id.repeated"].endswith(f": {HUGE - 4}.")
    assert found["particlePatches.contain"].endswith(f": {HUGE - 2**40 - 3}.")


@pytest.mark.parametrize(("count", "is_sound"), [(3, True), (2, False)])
def test_a_table_of_patches_that_is_nearly_all_unwritten(path, count, is_sound):
    table = patches(*(unwritten(dtype, chunks=(4,)) for dtype in ("u8", "u8", "f8", "f8")))
    values = {"numParticles": {2**42: [count]}, "extent/x": {2**42: [1]}}
    values = {f"particlePatches/{name}": rows for name, rows in values.items()}
    report = pmd.validate(write(path, species(np.ones(3)) | table, **values), deep=True)
    rules = {finding.rule for finding in report.findings}
    assert rules & {"particlePatches.cover", "particlePatches.contain"} == (
        set() if is_sound else {"particlePatches.cover"}
    )
