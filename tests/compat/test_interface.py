"""Generated code uses only the names that the runtime declares for it, and none of them goes."""

import ast
import importlib
import json
import re

import pytest

from openpmd_runtime import ops, spec
from openpmd_runtime.validation import Checked, deep, functions

INTERFACE = (
    *("cli.main", "conversion", "convert", "convert.in_place", "dialect", "errors", "ops"),
    *("readers", "readers.engine", "readers.parsed", "report", "spec", "validation", "writers"),
)
"""The modules of the runtime that generated code may import. Each lists its names in __all__."""


def declared():
    modules = {name: importlib.import_module(f"openpmd_runtime.{name}") for name in INTERFACE}
    return {
        (name, word)
        for name, module in modules.items()
        for word in module.__all__
        if hasattr(module, word)
    }


def used(package):
    """Each module of the runtime that a package imports, with each name that it takes from it."""
    for file in package.rglob("*.py"):
        nodes, modules = list(ast.walk(ast.parse(file.read_text(encoding="utf-8")))), {}
        for node in nodes:
            match node:
                case ast.Import(names):
                    assert not any(each.name.startswith("openpmd_") for each in names), file
                case ast.ImportFrom("openpmd_runtime", names):
                    modules |= {each.asname or each.name: each.name for each in names}
                case ast.ImportFrom("openpmd_runtime.readers", [ast.alias("parsed")]):
                    modules["parsed"] = "readers.parsed"
                case ast.ImportFrom(str(module), names, 0) if module.startswith("openpmd_"):
                    yield from ((module.removeprefix("openpmd_runtime."), n.name) for n in names)
        for node in nodes:
            match node:
                case ast.Attribute(ast.Name(name), word) if name in modules:
                    yield modules[name], word


def text_of(*folders):
    files = (f for folder in folders for f in folder.rglob("*") if f.suffix in (".py", ".j2"))
    return "".join(file.read_text(encoding="utf-8") for file in files)


def test_todays_package_uses_only_declared_names(checkout):
    names = set(used(checkout / "generated/python/openpmd_schema"))
    assert {("ops", "length"), ("spec", "NodeSpec"), ("cli.main", "main")} <= names
    assert names - declared() == set()


def test_the_old_package_uses_only_declared_names(old_package):
    names = set(used(old_package))
    assert {("conversion", "Change"), ("writers", "Recipe")} <= names
    assert names - declared() == set()


@pytest.mark.parametrize("source", ["checkout", "release"])
def test_operations_that_only_some_schemas_need_are_declared(request, source):
    folder = request.getfixturevalue(source)
    text = text_of(folder / "generator/openpmd_gen", folder / "templates/python")
    names = set(re.findall(r"\bops\.([a-z_]+)\(", text))
    assert "matches" in names
    assert names <= set(ops.__all__)


def test_the_checks_that_old_schemas_could_ask_for_exist(release):
    text = (release / "generator/openpmd_gen/python/checks.py").read_text()
    methods = set(re.findall(r'"(?:node\.)?((?:expect|flag|forbid|require|recommend)\w*)"', text))
    assert {"expect_fields", "forbid_child"} <= methods
    assert methods - {"expect_", "forbidden"} <= set(dir(Checked))
    meta = json.loads((release / "schemas/meta.schema.json").read_text())
    names = set(meta["$defs"]["rule"]["properties"]["function"]["enum"]) - {None}
    assert names <= {*dir(functions), *dir(deep)}


def test_the_tables_only_gain_fields_at_their_end(release):
    old = {}
    exec((release / "generator/openpmd_runtime/spec.py").read_text(), old)
    for name in "AttributeSpec", "ChildSpec", "NodeSpec", "UpgradeStep", "Extension", "Version":
        fields, today = old[name]._fields, getattr(spec, name)
        assert today._fields[: len(fields)] == fields
        assert {*today._fields[len(fields) :], *old[name]._field_defaults} <= {
            *today._field_defaults
        }
