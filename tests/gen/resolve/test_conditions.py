"""Each part of the language of conditions, from YAML to the validator's verdict on a file."""

import json
import tracemalloc

import h5py
import numpy as np
import pytest

from gen.resolve.support import head, small_model
from openpmd_gen.model.problems import SchemaError
from packages import build_package

# On the mesh E of the file below. None means that the answer is not known.
VERDICTS = {
    "all(s > 0 for s in gridSpacing)": True,
    "all(s > 1 for s in gridSpacing)": False,
    "any(s > 1 for s in gridSpacing)": True,
    "any(s > 2 for s in gridSpacing)": False,
    "all(s > 1 for s in gridSpacing if s != 1)": True,
    "any(s > 1 for s in gridSpacing if s != 2)": False,
    "all(s > absent for s in gridSpacing)": None,
    "all(s > absent and s < 2 for s in gridSpacing)": False,
    "all(gridSpacing[i] == i + 1 for i in range(N))": True,
    "all(gridSpacing[i] > 0 for i in range(1, N + 1))": None,
    "all(n * s == 4 for n, s in zip(self.points, gridSpacing))": True,
    "all(a < b for a, b in zip(gridSpacing, unitDimension))": None,
    "all(p == 0 for c in self for p in c.position)": False,
    'all(name in self.members for name in ["x", "y"])': True,
    "all(m.N == 2 for m in Meshes)": True,
    "any(m.is_scalar and m.name != self.name for m in every(Mesh))": True,
    "all(any(m.smallest < s for s in gridSpacing) for m in Meshes)": True,
    "len([m.name for m in Meshes if m.is_scalar]) == 2": True,
    "sum(s * s for s in gridSpacing) == 5": True,
    "sum(s * absent for s in gridSpacing) == 5": None,
    "min(gridSpacing) == 1 and max(N, 3) == 3 and mean(gridSpacing) == 1.5": True,
    'Meshes[f"{self.name}_{N - 1}"].gridSpacing[0] == 0.5': True,
    'has(Meshes[f"{self.name}_{N}"])': False,
    'has(Meshes[f"E_{absent}"])': None,
    'Meshes["E_2"].N == 2': None,
    "has(finer) and finer.gridSpacing[-1] == 1": True,
    'Meshes["rho" if N == 2 else "E"].is_scalar': True,
    'self["y"].position[1] == 0.5': True,
    'has(self.attrs["no such name"]) or not has(self.attrs[f"n{N}"])': False,
    "distinct(axisLabels) and not distinct(unitDimension)": True,
    'index(axisLabels, "x") == 1 and gridSpacing[1:] == [2]': True,
    '"b" in split(comment, ";")': True,
    "abs(-gridSpacing[1]) / N == 1 and finite(N)": True,
    "N / (N - 2) > 0": None,
    "close(N, 2.001, 1e-3) and not close(N, 2.001)": True,
    "entry(gridUnitSI, 1) == 1 and entry(gridSpacing, 1) == 2": True,
}
ON_DATA = {
    "min(self.data) == -3 and max(self.data) == 7": True,
    'max(self["x"].si) == 14': True,
    'sum(self["x"].data) == 28 and mean(self["y"].data) == -3': True,
    "sum(self.data) == 4": True,
    "sum(abs(self.data)) == 52 and min(abs(self.data)) == 0": True,
    'max(abs(Meshes["E_1"].data)) == 5': True,
    'max(Meshes["E_1"].data) > 0': None,
    "all(0 <= v <= 7 for v in self.data)": False,
    'all(0 <= v <= 7 for v in self["x"].data)': True,
    'all(v * 100 >= 0 and v in [0, 1, 2, 3, 4, 5, 6, 7] for v in self["x"].data)': True,
    "any(close(v, N) for v in self.data)": True,
    "any(not finite(v) or abs(v) / N > 4 for v in self.data if v != 0)": False,
    'all(finite(v) for v in Meshes["rho"].data)': False,
    'max(Meshes["rho"].data) == 1': True,
    "all(v < absent for v in self.data)": None,
    "all(min(c.data) < 1 for c in self)": True,
    'all(x - y >= 3 for x, y in zip(self["x"].data, self["y"].data))': True,
    'all(x + y != 4 for x, y in zip(self["x"].data, self["y"].data))': False,
    'all(x < y for x, y in zip(self["x"].data, Meshes["E_1"].data))': None,
}
ALL = {**VERDICTS, **ON_DATA}


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    rule = {"if": 'self.name == "E"', "severity": "error", "doc": "It holds."}
    rules = {f"holds{n}": {**rule, "check": source} for n, source in enumerate(ALL)}
    rules |= {f"fails{n}": {**rule, "check": f"not ({source})"} for n, source in enumerate(ALL)}
    rules["big"] = {**rule, "if": 'self.name == "big"', "check": "all(v < 9 for v in self.data)"}
    mesh = {
        "let": {"finer": 'Meshes[f"{self.name}_1"]', "smallest": "min(s for s in gridSpacing)"},
        "attributes": {"absent": {"type": "int32", "scope": "optional", "doc": "Never there."}},
        "rules": rules,
    }
    text = head() + f"nodes: {json.dumps({'Mesh': mesh})}"
    return build_package(tmp_path_factory.mktemp("package"), "conditions", text, base="base/1.0")


def grid(target, spacing):
    target.attrs.update(
        axisLabels=np.array(["y", "x"], "S"), gridSpacing=spacing, unitDimension=np.zeros(7)
    )
    target.attrs.update(gridUnitSI=1.0, comment=np.bytes_("a;b"), n2=1)
    return target


@pytest.fixture
def file(tmp_path):
    with h5py.File(tmp_path / "f.h5", "w") as root:
        texts = {"openPMD": "1.0.0", "basePath": "/data/%T/", "meshesPath": "meshes/"}
        root.attrs.update({name: np.bytes_(text) for name, text in texts.items()})
        meshes = root.create_group("data/0/meshes")
        field = grid(meshes.create_group("E"), [1.0, 2.0])
        field["x"] = np.arange(8, dtype="i1").reshape(4, 2)
        field["x"].attrs.update(unitSI=2.0, position=[0.0, 0.0])
        constant = field.create_group("y")
        constant.attrs.update(value=-3.0, shape=np.array([4, 2], "u8"), position=[0.0, 0.5])
        grid(meshes.create_dataset("E_1", data=np.full((2, 2), 3 + 4j)), [0.5, 1.0])
        grid(meshes.create_dataset("rho", data=[[1.0, np.nan]]), [1.0, 2.0])
    return tmp_path / "f.h5"


def verdicts(package, file, **options):
    broken = {each.rule for each in package.validate(file, extension="Mine", **options).findings}
    outcomes = {(False, True): True, (True, False): False, (False, False): None}
    return {
        source: outcomes[f"mesh.holds{n}" in broken, f"mesh.fails{n}" in broken]
        for n, source in enumerate(ALL)
    }


def test_each_condition_has_its_verdict(package, file):
    assert verdicts(package, file, deep=True) == ALL


def test_data_is_unknown_without_a_deep_check(package, file):
    assert verdicts(package, file) == {**VERDICTS, **dict.fromkeys(ON_DATA)}


def test_a_message_names_the_first_case_that_fails(package, file):
    found = {
        f.rule: f.message for f in package.validate(file, extension="Mine", deep=True).findings
    }
    for source, words in {
        "all(s > 1 for s in gridSpacing)": "gridSpacing is (1, 2); the first s that fails is 1.",
        "all(p == 0 for c in self for p in c.position)": 'the first c that fails is "y".',
        "all(0 <= v <= 7 for v in self.data)": "the first v that fails is -3.",
    }.items():
        assert words in found[f"mesh.holds{list(ALL).index(source)}"]


def test_a_large_array_is_read_in_parts(package, file):
    with h5py.File(file, "a") as root:
        big = root["data/0/meshes"].create_dataset("big", (4096, 4096), "f8", compression="lzf")
        big[...] = np.broadcast_to(1.0, big.shape)
        big[-1, -1] = 9
    tracemalloc.start()
    report = package.validate(file, extension="Mine", deep=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "mesh.big" in {each.rule for each in report.findings}
    assert peak < 4096 * 4096 * 8 / 3


def rule_on(folder, source):
    rule = json.dumps({"check": source, "severity": "error", "doc": "D."})
    model = small_model(folder, mine=head() + f"nodes: {{Record: {{rules: {{r: {rule}}}}}}}")
    return model.standards[0].extensions[0].nodes["Record"].rules["r"]


@pytest.mark.parametrize(
    ("source", "sentence"),
    [
        ("all(c.scale > 0 for c in self)", "for every component c, scale of c is more than 0"),
        (
            'not any(x == "a" for x in Series.labels if x != "b")',
            'for every x in labels of the Series for which x is not "b", x is not "a"',
        ),
        (
            "all(self.extent[i] > 1 for i in range(Series.count))",
            "for every i below count of the Series, the length of axis i is more than 1",
        ),
        ("min(self.si) >= 0", "the least of the data in SI is at least 0"),
        ('has(Species[f"{self.name}Offset"])', '"<the name>Offset" is present on the Species'),
    ],
)
def test_the_sentence_of_a_condition(tmp_path, source, sentence):
    rule = rule_on(tmp_path, source)
    assert (rule.check.sentence, rule.deep) == (sentence, ".si" in source)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("all(Series.labels)", "all needs a loop"),
        ("all(x > 0 for x in Series.count)", "is not a list"),
        ("all(x > 0 for x in Series.labels)", "of the type text, where number is needed"),
        ("all(x.scale > 0 for x in every(Recrod))", 'Did you mean "Record"'),
        ("all(a == b for a, b in Series.labels)", "a name of its own for each list"),
        ("all(x.rank > 0 for x in Series)", "no members of any name"),
        ("self.data > 0", "Use min, max, sum or mean"),
        ("min(Species.data) > 0", "of the kind species, which has no data"),
        ("all(self.extent[v] > 0 for v in self.data)", "cannot be asked of each element"),
        ("sum(v for v in self.data) > 0", "not from the data of an array"),
        ('Species["a"] == 1', "is a group or a dataset"),
        ('f"{self.rank:03}" == self.name', "cannot have a format"),
    ],
)
def test_a_mistake_is_explained(tmp_path, source, cause):
    with pytest.raises(SchemaError, match=cause):
        rule_on(tmp_path, source)
