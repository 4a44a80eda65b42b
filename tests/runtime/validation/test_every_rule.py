"""For each check of the model, a file that breaks just that one gives just that finding.

A check can be broken in several ways. Each version takes another of them; with
OPENPMD_THOROUGH=1, each takes all.
"""

import os
import zlib
from functools import cache
from importlib import resources

import pytest

import openpmd_schema as pmd
from openpmd_gen.model import with_bodies
from runtime.validation.breaking import arranged, broken, whole
from runtime.validation.scenes import FILE, SCENES, Scene
from runtime.validation.specimens import all_schemas, label

THOROUGH = os.environ.get("OPENPMD_THOROUGH") == "1"

every_schema = pytest.mark.parametrize("schema", all_schemas(), ids=label)


def own_checks(schema):
    """Those that the schema adds or changes, each with its node."""
    inherited = {check for node in with_bodies(schema.inherited) for check in node.checks}
    nodes = with_bodies(schema.nodes)
    return [(node, check) for node in nodes for check in node.checks if check not in inherited]


def cases(*, named):
    return [
        pytest.param(schema, node, check, id=f"{label(schema)}-{check.id}")
        for schema in all_schemas()
        for node, check in own_checks(schema)
        if (check.kind in ("event", "function")) == named
    ]


def findings(path, options):
    """Without `deep`, the validator takes short cuts. It must miss only what is in the arrays."""
    found = pmd.validate(path, deep=True, **options).findings
    shallow = [finding for finding in found if finding.rule not in deep_rules()]
    assert pmd.validate(path, **options).findings == shallow
    return found


@cache
def deep_rules():
    return {
        check.id
        for schema in all_schemas()
        for _, check in own_checks(schema)
        if check.kind == "data_value"
        or (check.kind == "function" and check.expected[1])
        or (check.kind == "check" and check.expected.reads_data)
        or (check.kind, check.expected) == ("event", "template")
    }


def summary(found):
    return [(finding.rule, finding.severity) for finding in found]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("rules") / FILE


@every_schema
def test_a_file_with_all_that_the_schema_knows_has_no_finding(schema, file):
    found = findings(whole(schema).content().write(file), whole(schema).options)
    assert not found, "\n".join(map(str, found))


@pytest.mark.parametrize(("schema", "node", "check"), cases(named=False))
def test_a_broken_check_gives_its_finding_alone(schema, node, check, file):
    found = arranged(schema, node, check)
    assert found, "no file was found to which this check applies; add a move in breaking.py"
    specimen, part = found
    ways = broken(specimen, part, check)
    turn = (zlib.crc32(check.id.encode()) + versions().index(schema.standard)) % len(ways)
    options = specimen.options
    options["ignore"].append("series.openPMDextension.unused")  # A small file may hold little.
    for content, path in ways if THOROUGH else [ways[turn]]:
        found = findings(content.write(file), options)
        assert summary(found) == [(check.id, check.severity)], "\n".join(map(str, found))
        assert found[0].path == path


@pytest.mark.parametrize(("schema", "node", "check"), cases(named=True))
def test_an_event_or_function_gives_its_finding_alone(schema, node, check, tmp_path):
    name = check.expected if check.kind == "event" else check.expected[0]
    assert name in SCENES, "write a scene for this in scenes.py"
    scene = Scene(schema, tmp_path)
    found = findings(scene.play(node, name), scene.options)
    assert summary(found) == [(check.id, check.severity)], "\n".join(map(str, found))


def test_no_rule_of_the_bindings_is_left_out():
    rules = resources.files(pmd).joinpath("_rules.txt").read_text().split()
    assert {case.values[2].id for named in (True, False) for case in cases(named=named)} == {*rules}


@cache
def versions():
    return list(dict.fromkeys(schema.standard for schema in all_schemas()))
