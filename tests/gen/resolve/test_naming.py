"""Names by pattern, entries of one child, mixed types and items that stand for all."""

import subprocess
import sys

import h5py
import numpy as np
import pytest

from gen.resolve.support import head, small_model
from openpmd_gen.model.problems import SchemaError
from openpmd_gen.resolve.compare import compare
from openpmd_gen.resolve.selection import select
from openpmd_runtime.errors import ContentError, MissingKeyError, UsageError, ValidationError
from packages import build_package
from runtime.writers.support import GRID, NUMBER, every_format

LAB = """\
extension: Lab
version: 1.0.0
id: 8
title: A laboratory
doc: Settings and probes under many names.
nodes:
  Series:
    attributes:
      knob:<group>:<index>:
        type: [string, floatX]
        scope: optional
        range: {min: 0}
        captures: {index: {type: integer, doc: Its place in its group.}}
        doc: A setting.
      note <topic>: {type: string, scope: recommended, doc: A remark.}
      note (général): {type: uint8, scope: optional, python: grade, doc: No remark.}
      dwell time: {type: [string, integer], values: {auto: By itself.}, scope: optional, doc: Long.}
      level: {type: number, scope: optional, doc: Whole or not.}
      gains: {type: floatX, shape: [3], one_for_all: true, scope: optional, doc: For each channel.}
    rules:
      knobs:
        check: all(k.index < 10 and (is_text(k.value) or as_number(k.value) < 99) for k in knobs)
        severity: error
        doc: There are ten knobs in a group, and they stop at 99.
      gains:
        check: sum(gains) < 10 and not level > 5
        severity: error
        doc: The gains are small.
  Iteration:
    children:
      probe<number>[@<height>m]:
        node: Object
        python: probe
        scope: optional
        doc: A probe.
        captures: {number: {type: integer}, height: {type: number}}
        attributes:
          depth: {type: int32, scope: required, doc: How deep it is.}
        children:
          labels: {node: Data, scope: optional, type: string, doc: Its channels.}
          reading: {node: Data, scope: optional, shape: [], type: floatX, doc: What it shows.}
        rules:
          previous:
            if: number > 0
            check: any(p.number == number - 1 for p in Iteration.probes)
            severity: error
            doc: Probes are numbered without a gap.
  Meshes:
    children:
      log <topic>: {node: Object, scope: optional, python: log, doc: This is no mesh.}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("package")


@pytest.fixture(scope="module")
def package(folder):
    return build_package(folder, "named_lab", LAB, base="base/1.0")


def write(package, file, **keywords):
    given = {"knobs": {("rf", 2): 0.5, ("rf", 1): "off"}, "notes": {"a:b c": "fine"}, **keywords}
    with (
        package.v1_0.lab.create(file, **given) as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        step.add_probe(0, depth=3).add_reading(1.5)
        step.add_probe(1, height=-2.5, depth=4)
        step.meshes().add("rho", np.ones((2, 2)), unit_dimension=NUMBER, **GRID)
        step.meshes().add_log("vacuum", comment="good")
    return file


def findings(package, file):
    return {f.rule: f.message for f in package.validate(file).findings if "author" not in f.rule}


@every_format
def test_what_is_written_reads_back_with_typed_parts(package, tmp_path, suffix):
    first = write(package, tmp_path / "a.h5", dwell_time="auto", gains=2, grade=1)
    direct = write(package, tmp_path / f"b.{suffix}", dwell_time="auto", gains=2, grade=1)
    assert package.convert(first, tmp_path / f"c.{suffix}").report.ok
    for file in direct, tmp_path / f"c.{suffix}":
        assert findings(package, file) == {}
        with package.open(file) as series:
            assert [(*key, value) for key, value in series.knobs.items()] == [
                ("rf", 1, "off"),
                ("rf", 2, 0.5),
            ]
            assert series.knobs["knob:rf:2"] == series.attrs["knob:rf:2"] == 0.5
            assert dict(series.notes) == {"a:b c": "fine"}
            assert (series.grade, series.dwell_time, series.gains) == (1, "auto", (2, 2, 2))
            probes = series[0].probes
            assert [(p.name, p.number, p.height, p.depth) for p in probes.values()] == [
                ("probe0", 0, None, 3),
                ("probe1@-2.5m", 1, -2.5, 4),
            ]
            reading = probes[0,].reading
            assert (reading.shape, reading[...]) == ((), 1.5)
            assert reading.is_constant == (suffix in ("json", "toml"))
            assert list(series[0].meshes) == ["rho"]
            assert series[0].meshes.logs["vacuum"].topic == "vacuum"
            with pytest.raises(MissingKeyError, match="probe0, probe1"):
                probes[7,]


@pytest.mark.parametrize(
    ("path", "name", "value", "rule", "words"),
    [
        ("/", "knob:a:3", 1, "series.knob.type", "knob:a:3 is 1, stored as int64"),
        ("/", "knob:a:3", [1.0, 2.0], "series.knob.shape", "knob:a:3 is an array"),
        ("/", "knob:a:3", -1.0, "series.knob.range", "knob:a:3 is -1"),
        ("/", "knob:a:11", 1.0, "series.knobs", 'fails is "knob:a:11"'),
        ("/", "knob:a:3", 100.0, "series.knobs", 'fails is "knob:a:3"'),
        ("/", "note a:b c", None, "series.note.missing", "No attribute has a name like note <"),
        ("/", "dwell time", np.bytes_("never"), "series.dwellTime.value", "allowed: auto"),
        ("/", "gains", [1.0, 2.0], "series.gains.shape", "length 3"),
        ("/", "level", 6, "series.gains", "level is 6"),
        ("/", "gains", [4.0], "series.gains", "is 12"),
        ("/data/0/probe0", "depth", None, "iteration.probe.depth.missing", "depth is missing"),
    ],
)
def test_a_fault_is_found_under_any_name(package, tmp_path, path, name, value, rule, words):
    with h5py.File(file := write(package, tmp_path / "a.h5"), "a") as root:
        root[path].attrs.pop(name) if value is None else root[path].attrs.create(name, value)
    found = findings(package, file)
    assert list(found) == [rule]
    assert words in found[rule]


def test_a_name_that_does_not_match_is_left_alone(package, tmp_path):
    with h5py.File(file := write(package, tmp_path / "a.h5", dwell_time=7), "a") as root:
        root.attrs["knob:a:b"] = -1
        root.create_group("data/0/probeX")
    assert findings(package, file) == {}
    with package.open(file) as series:
        assert (len(series.knobs), len(series[0].probes), series.dwell_time) == (2, 2, 7)


@pytest.mark.filterwarnings("error")
def test_texts_can_be_data_and_an_integer_can_be_a_number(package, tmp_path):
    with (
        package.v1_0.lab.create(tmp_path / "a.h5", level=3) as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        step.add_probe(0, depth=3).add_labels(["left", "µ"])
    with package.open(tmp_path / "a.h5") as series:
        assert series.level == 3
        assert series[0].probes[0,].labels[...].tolist() == [b"left", "µ".encode()]


def test_a_rule_can_use_the_parts_of_other_names(package, tmp_path):
    with h5py.File(file := write(package, tmp_path / "a.h5"), "a") as root:
        root.move("data/0/probe0", "data/0/probe5")
    assert list(findings(package, file)) == ["iteration.probe.previous"]


def test_a_reader_gives_no_value_that_it_cannot_vouch_for(package, tmp_path):
    with h5py.File(file := write(package, tmp_path / "a.h5"), "a") as root:
        root.attrs["dwell time"] = 1.5
        root.attrs["knob:rf:02"] = 1.0
    with package.open(file) as series:
        with pytest.raises(ContentError, match=r"dwell time is 1\.5; allowed: string or integer"):
            _ = series.dwell_time
        with pytest.raises(ContentError, match="knob:rf:02 and knob:rf:2 mean the same"):
            _ = series.knobs


@pytest.mark.parametrize(
    ("knobs", "error", "words"),
    [
        ({("rf", "x"): 1.0}, UsageError, "cannot be the parts of the name"),
        ({("rf", -1): 1.0}, UsageError, "cannot be the parts of the name"),
        ({"rf": 1.0}, UsageError, "cannot be the parts of the name"),
        (3.0, UsageError, "given as a mapping"),
        ({("rf", 1): -1.0}, ValidationError, "series.knob.range"),
    ],
)
def test_the_writer_refuses_what_does_not_fit(package, tmp_path, knobs, error, words):
    with pytest.raises(error, match=words):
        write(package, tmp_path / "a.h5", knobs=knobs)


def test_the_generated_code_is_typed(package, folder, checkout):
    (folder / "python" / "use.py").write_text(
        "from typing import Literal, assert_type\n"
        "from named_lab.v1_0 import lab\n"
        "series = lab.open('a.h5')\n"
        "for key, value in series.knobs.items():\n"
        "    assert_type((key.group, key.index, value), tuple[str, int, str | float])\n"
        "assert_type(series[0].probes[0,].height, float | None)\n"
        "assert_type(series.dwell_time, Literal['auto'] | int | None)\n"
        "new = lab.create('b.h5', knobs={('rf', 1): 'off'}, gains=2.0)\n"
        "new.add_iteration(0, time=0, dt=1).add_probe(1, height=2, depth=1)\n"
    )
    command = [sys.executable, "-m", "mypy", folder / "python"]
    done = subprocess.run(command, cwd=checkout, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


TEXT = "type: string, scope: optional, doc: D."


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (f"attributes: {{a<b>: {{{TEXT}, captures: {{c: {{doc: C.}}}}}}}}", "has no <c>"),
        (f"attributes: {{a<b><b>: {{{TEXT}}}}}", "has a capture twice"),
        (f"attributes: {{a<b>: {{{TEXT}, default: x}}}}", '"default" is about one name'),
        (f"attributes: {{<b>: {{{TEXT}}}}}", "which is no name"),
        (f"attributes: {{a<b>: {{{TEXT}, captures: {{b: {{pattern: (}}}}}}}}", "is faulty"),
        (
            f"attributes: {{a<b>: {{{TEXT}, captures: {{b: {{type: integer, example: x}}}}}}}}",
            '"x" cannot be the b',
        ),
        (f"attributes: {{a: {{{TEXT}, one_for_all: true}}}}", "needs an array with one axis"),
        ("children: {a<path>: {node: Object, scope: optional, doc: D.}}", "capture path clashes"),
        ("children: {species: {one_for_all: true}}", "only a particle record"),
    ],
)
def test_a_mistake_is_explained(tmp_path, entry, cause):
    with pytest.raises(SchemaError, match=cause):
        small_model(tmp_path, mine=head() + f"nodes: {{Series: {{{entry}}}}}")


def record(more):
    return f"nodes: {{Species: {{children: {{spin: {{scope: optional, doc: D., {more}}}}}}}}}"


@pytest.mark.parametrize(
    ("first", "patch", "expected"),
    [
        (record(""), record("one_for_all: true"), ["one_for_all readers"]),
        (record("components: [[x]]"), record("all_components: true"), ["all_components files"]),
        (record(""), record(f"attributes: {{a: {{{TEXT}}}}}"), ["node", "presence"]),
        (
            record(""),
            record("attributes: {a: {type: bool, scope: required, doc: D.}}"),
            ["node files", "presence"],
        ),
        (
            f"nodes: {{Series: {{attributes: {{q<b>: {{{TEXT}}}}}}}}}",
            "nodes: {Series: {attributes: {q<b>: {captures: {b: {type: integer}}}}}}",
            ["captures files readers python", "example"],
        ),
    ],
)
def test_diff_says_whom_a_change_breaks(tmp_path, first, patch, expected):
    second = f"extension: Mine\nversion: 1.1.0\nextends: 1.0.0\n{patch}"
    model = small_model(tmp_path, first=head() + first, second=second)
    changes = compare(select(model, "Mine@1.0.0"), select(model, "Mine@1.1.0")).changes
    assert [" ".join((change.field, *change.breaks)) for change in changes] == expected
