"""The lines that the packages must not cross, and the vocabulary that they share."""

import ast
import graphlib
import json
import re
import sys

import grimp
import pytest

from gen.resolve.support import real_model
from openpmd_gen.model import vocabulary
from openpmd_runtime import readers
from openpmd_runtime.validation import Checked, deep, functions

MATCHER = "openpmd_runtime.grammar"


def sources(folder):
    return {path: path.read_text() for path in folder.rglob("*") if path.suffix in (".py", ".j2")}


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [
        ("openpmd_gen", {"openpmd_runtime", "openpmd_schema", "numpy", "h5py"}),
        ("openpmd_runtime", {"openpmd_gen", "openpmd_schema", "yaml", "jinja2", "jsonschema"}),
    ],
)
def test_imports_run_one_way(checkout, package, forbidden):
    imported = set()
    for text in sources(checkout / "generator" / package).values():
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or alias.name for alias in node.names]
                # The generator checks a schema's examples with the matcher that checks files.
                names = [name for name in names if not name.startswith(MATCHER)]
                imported.update(name.partition(".")[0] for name in names)
    assert package in imported
    assert imported & forbidden == set()


@pytest.mark.parametrize("package", ["openpmd_gen", "openpmd_runtime"])
def test_no_modules_import_each_other_in_a_circle(package):
    """`make lint` holds the layers of folders. This also covers the modules within a folder."""
    graph = grimp.build_graph(package, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) == len(imports) > 50


def test_the_tests_mirror_the_source(checkout):
    def folders(top):
        return {path.parent.relative_to(top) for path in top.rglob("*.py")}

    for name in ("gen", "runtime"):
        source = folders(checkout / f"generator/openpmd_{name}")
        tests = folders(checkout / "tests" / name)
        assert {folder for folder in source if len(folder.parts) == 1} <= tests <= source


def test_the_matcher_needs_only_the_standard_library(checkout):
    text = "".join(sources(checkout / "generator/openpmd_runtime/grammar").values())
    modules = re.findall(r"(?m)^ *(?:from|import) ([\w.]+)", text)
    others = {name.partition(".")[0] for name in modules if not name.startswith(MATCHER)}
    assert "re" in others
    assert others <= sys.stdlib_module_names


def test_only_the_schemas_name_attributes(checkout):
    schemas = [schema for standard in real_model().standards for schema in standard.schemas]
    names = {n for s in schemas for node in s.nodes.values() for n in node.attributes}
    telling = {name for name in names if not name.islower()} - {"openPMD"}
    assert "gridSpacing" in telling
    texts = sources(checkout / "generator") | sources(checkout / "templates")
    found = {(p.name, word) for p, text in texts.items() for word in re.findall(r"\w+", text)}
    assert {pair for pair in found if pair[1] in telling} == set()


@pytest.mark.parametrize("kind", vocabulary.KINDS)
def test_the_generator_knows_the_names_that_readers_take(kind):
    reader, taken = vocabulary.KINDS[kind]
    assert {name for name in dir(getattr(readers, reader)) if name[0] != "_"} <= taken


def test_the_runtime_has_all_that_a_schema_can_name(checkout):
    meta = json.loads((checkout / "schemas/meta.schema.json").read_text())["$defs"]

    def choices(entry, key):
        return set(meta[entry]["properties"][key]["enum"]) - {None}

    assert choices("node", "kind") == set(vocabulary.KINDS)
    assert choices("attribute", "role") == set(vocabulary.ATTRIBUTE_ROLES)
    assert choices("rule", "function") <= {*dir(functions), *dir(deep)}
    stored = {name for name, (kind, _) in vocabulary.PROPERTIES.items() if "data of" not in kind}
    assert stored <= {*dir(Checked), "name", "is_scalar", "is_constant"}
    text = "".join(sources(checkout / "generator/openpmd_runtime/validation").values())
    assert choices("rule", "event") <= set(re.findall(r'"(\w+)"', text))
