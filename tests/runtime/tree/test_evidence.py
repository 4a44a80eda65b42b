"""When a file that declares 1.1.0 is taken for the draft of 2.0."""

import warnings

import pytest

import openpmd_schema as pmd
from samples import LENGTH, edited, put

RHO = "data/10/meshes/rho"


def judged_as(path):
    with warnings.catch_warnings(action="ignore"), pmd.open(path) as series:
        return series.standard


@pytest.mark.parametrize(
    ("place", "attributes", "version"),
    [
        ("/", {"openPMDextension": "ED-PIC"}, "2.0.0"),
        (RHO, {"gridUnitDimension": LENGTH * 2}, "2.0.0"),
        ("data/20/meshes/E", {"gridUnitSI": [1, 1]}, "2.0.0"),
        ("data/10/particles/electrons", {"meshList": "E;B"}, "2.0.0"),
        ("/", {"openPMDextension": "1"}, "1.1.0"),
        ("/", {"openPMDextension": 1.0}, "1.1.0"),
        (RHO, {"gridUnitSI": [1]}, "1.1.0"),
        (RHO, {"gridUnitSI": None, "dataOrder": None, "unitSI": None}, "1.1.0"),
    ],
)
def test_only_what_the_draft_introduced_is_evidence(tmp_path, place, attributes, version):
    with edited(tmp_path / "a.h5", numbers=(10, 20)) as file:
        put(file, openPMDextension=None)
        put(file[place], **attributes)
    assert judged_as(tmp_path / "a.h5") == version
    drafts = [f for f in pmd.validate(tmp_path).findings if f.rule == "series.openPMD.draft"]
    assert [next(iter(attributes)) in f.message for f in drafts] == [True] * (version == "2.0.0")


def test_a_broken_release_gets_its_errors(tmp_path):
    with edited(tmp_path / "a.h5") as file:
        del file["data/10/meshes"]
        put(file, meshesPath=None, openPMDextension=None)
        put(file["data/10"], timeUnitSI=None)
    assert [f.rule for f in pmd.validate(tmp_path).errors] == [
        "series.openPMDextension.missing",
        "iteration.timeUnitSI.missing",
    ]
