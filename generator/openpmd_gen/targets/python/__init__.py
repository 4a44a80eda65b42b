"""The generated Python package."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from openpmd_gen.model import Model, Schema, Standard, with_bodies
from openpmd_gen.model.literals import literal, string
from openpmd_gen.targets.python import layout
from openpmd_gen.targets.python.checks import check_module, explain_lengths
from openpmd_gen.targets.python.classes import Module, plan_module
from openpmd_gen.targets.python.grammars import grammar_class, grammars_module, plan_grammar
from openpmd_gen.targets.python.imports import export_order, import_block
from openpmd_gen.targets.python.recipes import recipe_table
from openpmd_gen.targets.python.tables import Function, catalog, node_tables
from openpmd_gen.targets.python.writers import WriterModule, plan_writers
from openpmd_gen.targets.templating import Templates

_SPECS = {
    "AttributeSpec",
    "ChildSpec",
    "Extension",
    "NameSpec",
    "NodeSpec",
    "UpgradeStep",
    "Version",
}


def render_python(model: Model, templates: Templates) -> dict[str, str]:
    """Each file, by its path in the package. Imports are relative, so its name does not matter."""
    templates.add_filters(_FILTERS)
    schemas = [schema for standard in model.standards for schema in standard.schemas]
    rules = {c.id for schema in schemas for node in with_bodies(schema.nodes) for c in node.checks}
    files = {
        "__init__.py": templates.render("python/package.py.j2", model=model),
        "__main__.py": templates.render("python/main.py.j2"),
        "_xarray.py": templates.render("python/xarray.py.j2"),
        "_catalog.py": _tables(templates, *catalog(model)),
        "_rules.txt": "".join(f"{rule}\n" for rule in sorted(rules)),
        "py.typed": "",
    }
    for standard in model.standards:
        files |= {f"{standard.package}/{k}": v for k, v in _version(standard, templates)}
    return files


def _version(standard: Standard, templates: Templates) -> Iterator[tuple[str, str]]:
    modules: dict[str, Module] = {}
    writers: dict[str, WriterModule] = {}
    for schema in standard.schemas:
        name = schema.module
        module = modules[name] = plan_module(schema, modules, templates)
        context = {"module": module, "imports": _imports(module), "exports": _exports(module)}
        yield f"{name}.py", templates.render("python/module.py.j2", schema=schema, **context)
        yield f"_tables/{name}.py", _tables(templates, *node_tables(schema))
        checks = check_module(schema, templates)
        yield (
            f"_checks/{name}.py",
            templates.render("python/checks.py.j2", schema=schema, module=checks),
        )
        if grammars := list(map(plan_grammar, schema.grammars.values())):
            text = templates.render("python/grammars.py.j2", schema=schema, grammars=grammars)
            yield f"{grammars_module(schema)}.py", text
        writers[name] = plan_writers(schema, writers, templates)
        yield f"writers/{name}.py", _writers(templates, writers[name])
    exports = _exports(modules["base"])
    yield (
        "__init__.py",
        templates.render("python/version.py.j2", standard=standard, exports=exports),
    )
    yield from ((f"{folder}/__init__.py", "") for folder in ("_tables", "_checks", "writers"))


def _writers(templates: Templates, module: WriterModule) -> str:
    schema = module.schema
    table, functions = recipe_table(schema)
    body = templates.render("python/_writers.j2", module=module, table=table, functions=functions)
    code = layout.without_text(body)
    names, prefixes = set(re.findall(r"\w+", code)), set(re.findall(r"\b(\w++)\.", code))
    imports = {
        "collections.abc": names & {"Mapping", "Sequence"},
        "typing": names & {"Any", "Required", "TypedDict", "Unpack", "overload"},
        "openpmd_runtime": prefixes & {"ops", "writers"},
        "..": _grammar_modules(schema, code)
        | ({f"{schema.module} as readers"} if "readers" in prefixes else set()),
        ".": prefixes & {other.module for other in schema.builds_on},
    }
    return templates.render("python/writers.py.j2", schema=schema, imports=imports, body=body)


def _tables(templates: Templates, table: str, functions: list[Function]) -> str:
    names = layout.names_in("\n".join((table, *(line for f in functions for line in f.lines))))
    imports = {
        "typing": ["Any"] * bool(functions),
        "openpmd_runtime": names & {"ops"},
        "openpmd_runtime.dialect": names & {"Catalog"},
        "openpmd_runtime.spec": names & _SPECS,
    }
    return templates.render(
        "python/tables.py.j2", table=table, functions=functions, imports=imports
    )


def _exports(module: Module) -> list[str]:
    return export_order((*module.homes, "create", "open"))


def _imports(module: Module) -> dict[str, list[str]]:
    own = module.schema.module
    returns = [member.returns for each in module.classes for member in each.members]
    bases = {
        base.partition(".")[0] for each in module.classes for base in each.bases if "." in base
    }
    typing = {
        "Literal": any(module.homes[name] == own for name in module.aliases),
        "NamedTuple": bool(module.schema.bit_fields) or own in map(module.homes.get, module.keys),
        "TYPE_CHECKING": True,
        "Unpack": True,
    }
    imports = {
        "__future__": ["annotations"],
        "collections.abc": ["Mapping"] * any(text.startswith("Mapping[") for text in returns),
        "typing": [name for name, is_used in typing.items() if is_used],
        "openpmd_runtime": ["readers"],
        ".._catalog": ["CATALOG"],
        ".": [*(bases - {"readers"}), *_grammar_modules(module.schema, "\n".join(returns))],
    }
    for name, home in module.homes.items():
        if home != own:
            imports.setdefault(f".{home}", []).append(name)
    return imports


def _grammar_modules(schema: Schema, code: str) -> set[str]:
    """The modules with grammars that some code names."""
    modules = {grammars_module(part) for part in (*schema.builds_on, schema) if part.grammars}
    return modules and modules & set(re.findall(r"\b(\w++)\.", code))


def _brackets(items: Iterable[str], opening: str, closing: str, indent: int = 0) -> str:
    return layout.lay_out(layout.Brackets(opening, list(items), closing), indent)


_FILTERS: dict[str, Callable[..., Any]] = {
    "py_string": string,
    "py_literal": literal,
    "py_arguments": lambda values: ", ".join(map(literal, values)),
    "py_statement": layout.statement,
    "py_if": lambda terms, indent: layout.conjunction("if", list(terms), indent),
    "py_docstring": layout.docstring,
    "py_brackets": _brackets,
    "py_line": layout.tolerate,
    "py_sorted": export_order,
    "py_imports": import_block,
    "grammar_class": grammar_class,
    "explain_lengths": explain_lengths,
}
