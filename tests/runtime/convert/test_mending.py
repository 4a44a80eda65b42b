"""Deviations of certain meaning are mended and listed. The others are kept and reported."""

import json
import re

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
import samples
from runtime.convert.support import ELECTRONS, RHO, E, contents, every_format, kinds, rules
from samples import edited, put, run


def on(path, **attributes):
    return lambda file: put(file[path], **attributes)


def variable_length(file):
    file[E].attrs.update(geometry="cartesian", axisLabels=["y", "x"])
    file.attrs["openPMD"] = "1.1.0"


MENDS = [
    ("variable-length-text", variable_length),
    ("padded-text", on(E, axisLabels=["y  ", "x  "])),
    ("array-for-scalar", on(RHO, unitSI=[2.0])),
    ("scalar-for-array", on(f"{ELECTRONS}/mass", shape=np.uint64(8))),
    ("nested-array", on(E, gridSpacing=np.array([[2, 0.5]]))),
    ("number-kind", on(RHO, unitSI=np.int32(2))),
    ("number-kind", on(f"{ELECTRONS}/mass", shape=np.array([8], "i4"))),
    ("number-kind", on("/", openPMDextension=1)),
    ("constant-length", on(f"{ELECTRONS}/mass", shape=np.array([1], "u8"))),
    ("constant-length", on(f"{ELECTRONS}/positionOffset/x", shape=None)),
    ("per-axis-length", on(RHO, position=[0, 0, 0])),
    ("per-axis-length", on(RHO, gridUnitSI=[1e-6, 1e-6])),
    ("odd-path", on("/", meshesPath="meshes")),
    ("absent-path", on("/", basePath=None)),
    ("encoding", on("/", iterationEncoding=None)),
]


@pytest.mark.parametrize(("kind", "spoil"), MENDS, ids=[kind for kind, _ in MENDS])
def test_a_mend_gives_the_conforming_file(tmp_path, source, out, kind, spoil):
    with edited(source) as file:
        spoil(file)
    assert pmd.validate(source).findings
    result = pmd.convert(source, out)
    assert (kinds(result), result.report.findings) == ({kind}, [])
    assert contents(out) == contents(samples.write(tmp_path / "good.h5"))


@pytest.mark.parametrize("version", ["1.0.0", "1.1.0"])
def test_a_declared_group_is_added(source, out, version):
    with edited(source, version) as file:
        del file["data/10/particles"]
    result = pmd.convert(source, out)
    assert (kinds(result), result.report.findings) == ({"absent-group"}, [])
    assert contents(out) == contents(source) | {"data/10/particles": "group"}


def test_a_dimension_that_the_components_share(source, out):
    with edited(source) as file:
        for axis in "xy":
            put(file[E][axis], unitDimension=samples.MESHES["E"])
        put(file[E], unitDimension=None)
    assert kinds(pmd.convert(source, out)) == {"dimension-on-components"}
    assert contents(out)[f"{E}@unitDimension"] == contents(source)[f"{E}/x@unitDimension"]


def test_untyped_numbers_get_the_types_of_the_standard(tmp_path, source, out):
    def untyped(node):
        return node["value"] if node.keys() == {"datatype", "value"} else node

    text = tmp_path / "in.json"
    pmd.convert(source, text)
    text.write_text(json.dumps(json.loads(text.read_text(), object_hook=untyped)))
    result = pmd.convert(text, out)
    assert (kinds(result), result.report.findings) == ({"untyped-number"}, [])
    old, new = contents(source), contents(out)
    free = {f"{ELECTRONS}/positionOffset/{axis}@value" for axis in "xy"}
    assert {key for key in old if old[key] != new[key]} == free


KEPT = [
    ("component.unitSI.missing", on(RHO, unitSI=None, unitSi=2.0)),
    ("component.unitSI.type", on(RHO, unitSI="2")),
    ("component.unitSI.shape", on(RHO, unitSI=[2, 3])),
    ("mesh.gridSpacing.shape", on(E, gridSpacing=[1])),
    ("mesh.geometry.value", on(E, geometry="Cartesian")),
    ("meshComponent.position.shape", on(RHO, position=[0, 0, 0.5])),
    ("particleRecord.macroWeighted.type", on(f"{ELECTRONS}/mass", macroWeighted=0.5)),
    ("species.mass.unitDimension.value", on(f"{ELECTRONS}/mass", unitDimension=samples.LENGTH)),
    ("series.date.format", on("/", date=np.bytes_(b"2026 \xff"))),
]


@pytest.mark.parametrize(("rule", "spoil"), KEPT, ids=[rule for rule, _ in KEPT])
def test_what_is_uncertain_is_kept_and_reported(source, out, rule, spoil):
    with edited(source) as file:
        spoil(file)
    status, text, _ = run("convert", source, out)
    assert (status, re.findall(r"^(?:error|changed)  (\S+)", text, re.M)) == (1, [rule])
    assert contents(out) == contents(source)


def test_a_path_from_the_root_is_not_mended_into_an_empty_group(source, out):
    with edited(source) as file:
        put(file, meshesPath="/data/10/meshes/")
    result = pmd.convert(source, out)
    assert (result.ok, result.changes) == (False, [])


@every_format
def test_the_report_is_the_validators_on_the_output(tmp_path, source, suffix):
    with edited(source, numbers=(10, 20)) as file:
        for number in 10, 20:
            put(file[f"data/{number}/meshes/E"], gridSpacing=[1])
        put(file, author=None)
    result = pmd.convert(source, target := tmp_path / f"out%T.{suffix}")
    assert rules(result) == {"mesh.gridSpacing.shape"}
    assert result.report == pmd.validate(target)


def test_a_repeated_mend_is_listed_once_with_its_count(tmp_path, source):
    with edited(source, numbers=(10, 20, 30)) as file:
        file.attrs["author"] = "Plasma group <plasma@example.org>"
        for number in 20, 30:
            put(file[f"data/{number}/meshes/rho"], unitSI=[2.0])
    changes = pmd.convert(source, tmp_path / "out%T.h5").changes
    found = {c.kind: (c.file, c.path, c.count) for c in changes if c.kind != "encoding"}
    assert found == {
        "array-for-scalar": (str(source), "/data/20/meshes/rho", 2),
        "variable-length-text": (str(source), "/", 1),
    }


def test_an_extension_is_applied_and_declared_on_request(source, out):
    with edited(source) as file:
        put(file, openPMDextension=np.uint32(0))
        file["data/10/meshes"].attrs["fieldSolver"] = "Yee"
    result = pmd.convert(source, out, extension="ED-PIC")
    assert kinds(result) == {"extension-form", "variable-length-text"}
    assert pmd.validate(out).findings == []
    with h5py.File(out) as file:
        assert file.attrs["openPMDextension"] == 1


def test_the_manual_lists_the_mends(checkout):
    page = (checkout / "docs" / "converting.md").read_text()
    assert set(re.findall(r"^\| `([a-z-]+)` \|", page, re.M)) >= {kind for kind, _ in MENDS}


def test_names_of_extensions_become_the_bit_mask(source, out):
    with edited(source, "1.0.0") as file:  # Under 1.1.0, they would show the file to be a draft.
        put(file, openPMDextension="ED-PIC")
    result = pmd.convert(source, out)
    assert (kinds(result), result.report.findings) == ({"extension-form"}, [])
    with h5py.File(out) as file:
        assert file.attrs["openPMDextension"] == 1
