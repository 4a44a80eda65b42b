"""Each deviation that is read around warns once; one whose meaning is not certain raises."""

import re
import warnings

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose

import openpmd_schema as pmd
import samples
from openpmd_runtime.tree.quirks import Quirk
from samples import LENGTH, X, edited, put

E = "data/10/meshes/E"
ELECTRONS = "data/10/particles/electrons"


def field(series):
    return series[10].meshes["E"]


def electrons(series):
    return series[10].particles["electrons"]


def on(path, **attributes):
    return lambda file: put(file[path], **attributes)


def move_boundary(file):
    put(file[ELECTRONS], particleBoundary=None)
    put(file["data/10/meshes"], particleBoundary=["periodic"] * 4)


def dimension_on_components(file):
    for component in put(file[f"{ELECTRONS}/position"], unitDimension=None).values():
        put(component, unitDimension=LENGTH)


def meshes_in_iteration(file):
    put(file, meshesPath=".")
    for name in list(file["data/10/meshes"]):
        file.move(f"data/10/meshes/{name}", f"data/10/{name}")
    del file["data/10/meshes"]


def no_species_level(file):
    put(file[ELECTRONS], speciesType="electron")
    put(file, particlesPath="particles/electrons/")


def extra_species_level(file):
    file.create_group("data/10/particles/bunch")
    file.move(ELECTRONS, "data/10/particles/bunch/electrons")


def steps_under_numbered_path(file):
    file.move("data/10", "step")
    del put(file, iterationEncoding="variableBased")["data"]
    file.move("step", "data")
    put(file["data"], snapshot=np.uint64(10))


def number_listed_twice(file):
    steps_under_numbered_path(file)
    del put(file, basePath="/data/", particlesPath=None, meshesPath=None)["data/particles"]
    del put(file["data"], snapshot=np.array([10, 10], "u8"), time=[1.0, 2.0])["meshes"]


def bad_snapshot(file):
    file.move("data/10", "step")
    put(file, basePath="/step/", iterationEncoding="variableBased")
    put(file["step"], snapshot="ten")


# kind, version, change, what to read, its value
CASES = [
    (
        "offset-dimension",
        "1.1.0",
        on(f"{ELECTRONS}/positionOffset", unitDimension=samples.NUMBER),
        lambda s: round(electrons(s).absolute_position("x")[0] * 1e6, 6),
        100.5,
    ),
    ("no-conversion", "2.0.0", on(f"{E}/x", unitSI=None), lambda s: field(s)["x"].si[0, 1], 1),
    (
        "removed-order",
        "2.0.0",
        on(E, dataOrder="F"),
        lambda s: list(field(s)["x"].coordinates()),
        ["x", "y"],
    ),
    ("array-for-scalar", "1.1.0", on(E, timeOffset=[2]), lambda s: field(s).time_offset, 2.0),
    ("scalar-for-array", "2.0.0", on(E, gridUnitSI=3.0), lambda s: field(s).grid_unit_si, (3, 3)),
    (
        "nested-array",
        "2.0.0",
        on(E, gridUnitDimension=np.array([LENGTH, LENGTH], float)),
        lambda s: field(s).grid_unit_dimension,
        LENGTH * 2,
    ),
    ("number-kind", "1.1.0", on(E, timeOffset=2), lambda s: repr(field(s).time_offset), "2.0"),
    ("padded-text", "1.1.0", on(E, geometry="other  "), lambda s: field(s).geometry, "other"),
    (
        "undecodable-text",
        "1.1.0",
        on("/", author=np.bytes_(b"caf\xe9")),
        lambda s: s.author,
        "caf\ufffd",
    ),
    ("labelled-value", "1.1.0", on(E, geometry="other:hex"), lambda s: field(s).geometry, "other"),
    (
        "misspelt-name",
        "2.0.0",
        on(f"{E}/x", unitSI=None, unitSi=5.0),
        lambda s: field(s)["x"].unit_si,
        1.0,
    ),
    (
        "moved-attribute",
        "2.0.0",
        move_boundary,
        lambda s: electrons(s).particle_boundary,
        ("periodic",) * 4,
    ),
    (
        "dimension-on-components",
        "2.0.0",
        dimension_on_components,
        lambda s: electrons(s).position.unit_dimension,
        LENGTH,
    ),
    (
        "constant-length",
        "1.1.0",
        on(f"{ELECTRONS}/charge", shape=np.array([1], np.uint64)),
        lambda s: electrons(s).charge[...].tolist(),
        [-1.0] * 8,
    ),
    (
        "constant-length",
        "2.0.0",
        on(f"{ELECTRONS}/charge", shape=None),
        lambda s: electrons(s).charge.shape,
        (8,),
    ),
    (
        "absent-offset",
        "1.1.0",
        lambda file: file.pop(f"{ELECTRONS}/positionOffset/y"),
        lambda s: electrons(s).absolute_position("y").tolist(),
        (X * 1e-6).tolist(),
    ),
    (
        "per-axis-length",
        "1.1.0",
        on(f"{E}/x", position=[0, 0, 0]),
        lambda s: field(s)["x"].coordinates()["x"][0],
        1e-6,
    ),
    (
        "per-axis-length",
        "1.1.0",
        on(E, gridUnitSI=[3, 4]),
        lambda s: [axis[0] for axis in field(s)["x"].coordinates().values()],
        [-6, 5],
    ),
    ("odd-path", "1.0.0", meshes_in_iteration, lambda s: list(s[10].meshes), ["B", "E", "rho"]),
    ("odd-path", "1.1.0", on("/", meshesPath="/meshes"), lambda s: len(s[10].meshes), 3),
    ("absent-path", "1.1.0", on("/", basePath=None), list, [10]),
    ("absent-group", "1.1.0", on("/", meshesPath="fields/"), lambda s: len(s[10].meshes), 0),
    (
        "missing-species-level",
        "2.0.0",
        no_species_level,
        lambda s: [*s[10].particles],
        ["electron"],
    ),
    (
        "extra-species-level",
        "2.0.0",
        extra_species_level,
        lambda s: s[10].particles["bunch/electrons"].length,
        8,
    ),
    ("iteration-name", "1.1.0", lambda file: file.copy("data/10", "data/-5"), list, [10]),
    ("unnumbered-steps", "2.0.0", bad_snapshot, list, [0]),
    ("numbered-step-path", "2.0.0", steps_under_numbered_path, list, [10]),
    ("restarted-run", "2.0.0", number_listed_twice, lambda s: s[10].time, 2.0),
    ("newer-minor", "1.1.0", on("/", openPMD="1.7.0"), lambda s: s.standard, "1.1.0"),
    ("draft-as-release", "2.0.0", on("/", openPMD="1.1.0"), lambda s: s.standard, "2.0.0"),
    (
        "extension-form",
        "2.0.0",
        on("/", openPMDextension=np.uint32(1)),
        lambda s: s.extensions,
        ("ParticleWeighting", "ED-PIC"),
    ),
    (
        "unknown-extension",
        "2.0.0",
        on("/", openPMDextension="speciestype;Mine"),
        lambda s: s.extensions,
        ("SpeciesType",),
    ),
    (
        "undeclared-extension",
        "1.1.0",
        on("/", openPMDextension=np.uint32(0)),
        lambda s: (s[10].meshes.field_solver, electrons(s)["charge"].macro[1]),
        ("Yee", -1.6e-19 * 20),
    ),
]


@pytest.mark.parametrize(
    ("kind", "version", "change", "read", "expected"), CASES, ids=[case[0] for case in CASES]
)
def test_certain_meanings_are_read_with_one_warning(path, kind, version, change, read, expected):
    with edited(path, version) as file:
        change(file)
    with warnings.catch_warnings(record=True, action="always") as caught, pmd.open(path) as series:
        assert read(series) == expected
        assert read(series) == expected
    (warning,) = caught
    assert warning.category is pmd.OpenPMDWarning
    assert re.fullmatch(rf"{re.escape(str(path))}: .* \[{kind}\]", str(warning.message))
    assert warning.filename == __file__


def test_an_unfinished_last_file_is_left_out(tmp_path):
    pattern = samples.write_series(tmp_path)
    (tmp_path / "data300.h5").write_bytes((tmp_path / "data0.h5").read_bytes()[:900])
    with pytest.warns(pmd.OpenPMDWarning, match=r"data300.h5.*\[unfinished-file\]"):
        series = pmd.open(pattern)
    assert [it.number for it in series.values()] == [0, 100, 200]
    with pytest.raises(pmd.StorageError, match=r"data300.h5: .*truncated"):
        series[300]
    samples.write(tmp_path / "data300.h5", [300], file_based=True)
    series.refresh()
    assert list(series) == [0, 100, 200, 300]
    series.close()


def test_every_kind_is_tested_and_documented(checkout):
    kinds = {quirk.value for quirk in Quirk}
    of_grids = {"mode-axis", "interleaved-mode", "curved-grid", "staggered"}  # See the readers.
    assert kinds - of_grids == {case[0] for case in CASES} | {"unfinished-file"}
    page = (checkout / "docs" / "quirks.md").read_text()
    assert set(re.findall(r"(?m)^\| `([a-z-]+)` \|", page)) == kinds


def shorten(file):
    attributes = dict(file.pop(f"{ELECTRONS}/weighting").attrs)
    file.create_dataset(f"{ELECTRONS}/weighting", data=[1.0]).attrs.update(attributes)


@pytest.mark.parametrize(
    ("version", "change", "read", "words"),
    [
        ("1.1.0", on(E, gridSpacing=[1]), lambda s: field(s)["x"].coordinates(), "has 2 axes"),
        ("1.1.0", on(E, dataOrder=None), lambda s: field(s)["x"].coordinates(), "dataOrder"),
        ("1.1.0", on(E, axisLabels=["x", "x"]), lambda s: field(s)["x"].coordinates(), "twice"),
        ("1.1.0", on(E, axisLabels=["x"]), lambda s: field(s)["x"].coordinates(), "does not fit"),
        (
            "1.1.0",
            on(f"{E}/x", position=[0, 0, 0.5]),
            lambda s: field(s)["x"].coordinates(),
            "position is",
        ),
        ("1.1.0", on(f"{E}/x", unitSI=None), lambda s: field(s)["x"].si[...], "unitSI is missing"),
        (
            "2.0.0",
            on(f"{E}/x", unitSI=None, unit_si=5.0),
            lambda s: field(s)["x"].si[...],
            '"unit_si" looks like a misspelling',
        ),
        ("1.1.0", on(f"{E}/y", shape=None), lambda s: field(s)["y"][...], "has no shape"),
        ("1.1.0", on("/", date=np.bytes_(b"2026-\xff")), lambda s: s.date, "not text"),
        ("1.1.0", shorten, lambda s: electrons(s).charge.macro[...], r"the shape is \(1,\)"),
        ("1.1.0", shorten, lambda s: electrons(s).length, r"differ in length \(1, 8\)"),
        (
            "1.1.0",
            on(f"{ELECTRONS}/charge", macroWeighted=None),
            lambda s: electrons(s).charge.macro[...],
            "macroWeighted is missing",
        ),
    ],
)
def test_uncertain_meanings_raise(path, version, change, read, words):
    with edited(path, version) as file:
        change(file)
    with pmd.open(path) as series:
        assert_allclose(field(series)["x"][0], [0, 1, 2, 3])
        with pytest.raises(pmd.ContentError, match=words):
            read(series)


def test_padded_iterations_and_empty_species_are_no_deviation(path):
    with edited(path) as file:
        file.move("data/10", "data/000010")
        empty = file.create_group("data/000010/particles/ions/position")
        put(empty.create_dataset("x", data=h5py.Empty("f8")), unitSI=1.0)
    with pmd.open(path) as series:
        assert series[10].name == "000010"
        assert series[10].particles["ions"].length == 0
        assert series[10].particles["ions"].position["x"].si[...].shape == (0,)
