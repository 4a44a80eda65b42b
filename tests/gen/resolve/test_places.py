"""Children at several paths, at a default path and in their owner's own group."""

import pickle
import warnings

import h5py
import numpy as np
import pytest

from gen.resolve.support import head, write
from openpmd_gen.model.problems import SchemaError
from openpmd_gen.resolve import load_model
from openpmd_runtime.errors import OpenPMDWarning, UsageError
from packages import SCHEMAS, build_package
from runtime.writers.support import GRID, NUMBER

PLACES = """\
extension: Places
version: 1.0.0
id: 8
title: Other places
doc: Groups that are not where the standard has them.
nodes:
  Series:
    attributes:
      meshesPath: {pattern: null, form: null}
      logPath: {type: string, scope: optional, default: logs/, doc: Where the log is.}
  Iteration:
    children:
      log: {node: Log, at: Series.logPath, scope: required, doc: The log.}
      screens: {node: Screens, at: [screens/, arm_%/screens/], scope: required, doc: Images.}
  Log:
    is: Object
    doc: A log.
    attributes:
      level: {type: uint8, scope: required, doc: How much it says.}
  Screens: {is: Object, kind: collection, each: Mesh, doc: Images.}
"""
LOOSE = """\
extension: Loose
version: 1.0.0
title: Tables
doc: It has no id, so a file of version 1 cannot declare it.
nodes:
  Species:
    children:
      position: {scope: optional, layout: null, offset: null}
      id: {type: null}
      positionOffset: {removed: Nothing is split.}
  Particles:
    rules:
      speciesLevel.missing: {removed: One table needs no group.}
"""


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    return build_package(tmp_path_factory.mktemp("p"), "placed", PLACES, LOOSE, base="base/1.0")


def add(group, name, value=1.0):
    group.add(name, np.full((2, 2), value), unit_dimension=NUMBER, **GRID)


def written(package, file, **keywords):
    with (
        package.v1_0.places.create(file, author="A", **keywords) as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        add(step.meshes(), "rho")
        step.add_log(level=2)
        add(step.add_screens(), "front")
        add(step.add_screens(at="arm_1/screens"), "side", 2.0)
        add(step.add_screens(at="arm_2/screens"), "front", 3.0)
    return file


def rules(package, file, **options):
    return [(f.rule, f.path) for f in package.validate(file, **options).findings]


def test_one_collection_gives_the_members_of_all_its_groups(package, tmp_path):
    file = written(package, tmp_path / "a.h5")
    assert rules(package, file) == []
    with package.open(file) as series:
        screens = series[0].screens
        values = {key: mesh[0, 0] for key, mesh in screens.items()}
        assert values == {"front": 1, "arm_1/screens/side": 2, "arm_2/screens/front": 3}
        assert (screens["side"][0, 0], screens["screens/front"][0, 0]) == (2, 1)
        assert pickle.loads(pickle.dumps(screens["arm_2/screens/front"]))[0, 0] == 3
        assert len(list(series.components())) == 4


def test_each_group_is_checked(package, tmp_path):
    with h5py.File(file := written(package, tmp_path / "a.h5"), "a") as root:
        del root["data/0/arm_2/screens/front"].attrs["geometry"]
        root["data/0/other/screens/junk"] = 1
    assert rules(package, file) == [("mesh.geometry.missing", "/data/0/arm_2/screens/front")]
    with h5py.File(file, "a") as root:
        for name in ("screens", "arm_1", "arm_2"):
            del root["data/0"][name]
    assert rules(package, file) == [("iteration.screens.missing", "/data/0")]


def test_a_writer_puts_nothing_where_no_reader_would_look(package, tmp_path):
    with (
        pytest.raises(UsageError, match='"leg_1/screens" is not covered'),
        package.v1_0.places.create(tmp_path / "a.h5") as series,
    ):
        series.add_iteration(0, time=0, dt=1).add_screens(at="leg_1/screens")


def test_a_default_path_is_followed_by_writer_reader_and_validator(package, tmp_path):
    file = written(package, tmp_path / "a.h5")
    with package.open(file) as series:
        assert "logPath" not in series.attrs
        assert (series[0].log.path, series[0].log.level) == ("/data/0/logs", 2)
    with h5py.File(file, "a") as root:
        del root["data/0/logs"].attrs["level"]
    assert rules(package, file) == [("log.level.missing", "/data/0/logs")]
    with h5py.File(file, "a") as root:
        del root["data/0/logs"]
    assert rules(package, file) == []


@pytest.mark.parametrize("path", [".", "fields"])
def test_a_path_that_the_schema_allows_is_neither_warned_of_nor_mended(package, tmp_path, path):
    file = written(package, tmp_path / "a.h5", meshes_path=path)
    assert package.convert(file, tmp_path / "b.h5").changes == []
    with warnings.catch_warnings(action="error"), package.open(tmp_path / "b.h5") as series:
        assert (series.meshes_path, list(series[0].meshes)) == (path, ["rho"])
        assert series[0].meshes["rho"].path == f"/data/0/{path}/rho".replace("/./", "/")


def loose(package, file, **records):
    with (
        package.v1_0.loose.create(file, author="A") as series,
        series.add_iteration(0, time=0, dt=1) as step,
    ):
        table = step.particles().add("table")
        for name, data in records.items():
            table.add(name, data, unit_dimension=NUMBER)
    return file


@pytest.mark.parametrize("name", ["mass", "position"])
def test_the_writer_does_not_demand_what_an_undeclarable_extension_lifts(package, tmp_path, name):
    with pytest.warns(OpenPMDWarning, match="cannot declare Loose"):
        file = loose(package, tmp_path / "a.h5", **{name: [1.0, 2.0]})
    assert package.validate(file, extension="Loose").ok
    with package.v1_0.loose.open(file) as series:
        assert list(series[0].particles["table"]) == [name]


def test_the_writer_keeps_a_type_that_an_extension_has_set_free(package, tmp_path):
    with pytest.warns(OpenPMDWarning, match="cannot declare Loose"):
        file = loose(package, tmp_path / "a.h5", id=[1.5, 2.5])
    with package.v1_0.loose.open(file) as series:
        assert series[0].particles["table"].id[...].tolist() == [1.5, 2.5]


def test_the_reader_does_not_warn_of_what_an_extension_allows(package, tmp_path):
    with pytest.warns(OpenPMDWarning):
        file = loose(package, tmp_path / "a.h5", position={"x": [1.0]})
    with h5py.File(file, "a") as root:
        root.move("data/0/particles/table/position", "data/0/particles/position")
        del root["data/0/particles/table"]
    with warnings.catch_warnings(action="error"), package.v1_0.loose.open(file) as series:
        assert list(series[0].particles) == ["particles"]


@pytest.mark.parametrize(
    ("nodes", "cause"),
    [
        (
            "Series: {attributes: {meshesPath: {shape: [2, 2], examples: null}}}",
            "1-D array of texts",
        ),
        ("Series: {attributes: {basePath: {shape: [any], value: null, role: null}}}", "one text"),
        ("Iteration: {children: {meshes: {at: [Series.author, Series.date]}}}", "one attribute"),
        ("Iteration: {children: {meshes: {at: fields}}}", 'no text attribute "fields"'),
        ("Species: {children: {id: {wildcards: true}}}", 'needs a child with "at"'),
    ],
)
def test_a_mistake_is_located_in_the_file_that_made_it(tmp_path, nodes, cause):
    folder = write(tmp_path, mine=head() + f"nodes: {{{nodes}}}")
    with pytest.raises(SchemaError, match=f"(?m)^[^ ]*mine.yaml.*{cause}"):
        load_model([folder], folder=SCHEMAS / "base" / "1.0")
