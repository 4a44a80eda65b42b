"""The classes of a writers module. An extension states only the methods that it changes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from openpmd_gen.model import Child, Node, Schema, Shortcut
from openpmd_gen.model.literals import string, tuple_of
from openpmd_gen.model.names import snake
from openpmd_gen.model.vocabulary import COMPONENT_KINDS, RECORD_KINDS
from openpmd_gen.targets.python.keywords import (
    Dictionaries,
    Dictionary,
    Signature,
    common,
    qualified,
    signature_of,
)
from openpmd_gen.targets.templating import Templates

_DATA = {"scalar": "Values", "vector": "Components", None: "Data"}
_CAPTURES = {"string": "str", "integer": "writers.Whole", "number": "writers.Real"}
_PARAMETERS = ("self", "data", "keywords", "attrs", "layout", "like", "unit")


@dataclass(frozen=True)
class Method:
    """It calls `helper` of the runtime with a class, a dictionary, `arguments` and the keywords."""

    name: str
    parameters: tuple[str, ...]
    helper: str
    arguments: tuple[str, ...]
    node: str | None
    """What it makes. None for the constructor."""
    signature: Signature
    doc: str
    stem: str = field(compare=False)
    """For the name of its dictionary."""
    has_grid: bool = False
    """Whether it makes a mesh, whose required keywords can come from another mesh."""
    optional: tuple[str, ...] = ()
    """Parameters that can be given by name."""


@dataclass(frozen=True)
class Definition:
    """A method as code, from the templates `_method_head.j2` and `_method_body.j2`."""

    head: str
    doc: str
    body: str


@dataclass(frozen=True)
class WriterClass:
    node: Node
    base: str
    is_new: bool
    methods: tuple[Definition, ...]


@dataclass(frozen=True)
class WriterModule:
    schema: Schema
    methods: Mapping[str, Mapping[str, Method]]
    homes: Mapping[str, str]
    dictionaries: list[Dictionary]
    classes: list[WriterClass]
    root_keywords: str
    """The dictionary of `create`, as this module names it."""


def plan_writers(
    schema: Schema, planned: Mapping[str, WriterModule], templates: Templates
) -> WriterModule:
    """`planned` holds the modules of all that the schema builds on."""
    here, below = schema.module, [planned[other.module] for other in schema.builds_on]
    methods = _reachable(schema)
    sources = {
        name: next((m for m in reversed(below) if m.homes.get(name) == m.schema.module), None)
        for name in methods
    }
    homes = {
        name: source.schema.module if source and source.methods[name] == methods[name] else here
        for name, source in sources.items()
    }
    homes[schema.root.name] = here

    def is_changed(name: str, method: Method) -> bool:
        source = sources[name]
        if source is None or source.methods[name].get(method.name) != method:
            return True
        return method.node is not None and source.homes[method.node] != homes[method.node]

    while stale := [
        name
        for name, own in methods.items()
        if homes[name] != here and any(is_changed(name, method) for method in own.values())
    ]:
        homes |= dict.fromkeys(stale, here)
    changed = {
        name: [method for method in own.values() if is_changed(name, method)]
        for name, own in methods.items()
        if homes[name] == here
    }
    dictionaries = Dictionaries(here, (each for m in below for each in m.dictionaries))
    _share(dictionaries, [method for own in changed.values() for method in own])
    root = dictionaries.find(f"{schema.root.name}Keywords", signature_of(schema, schema.root.name))

    def define(method: Method, overrides: bool) -> Definition:
        context = {
            "method": method,
            "face": method.node and qualified(here, homes[method.node], f"{method.node}Writer"),
            "keywords": qualified(here, *dictionaries.find(method.stem, method.signature)),
            "overrides": overrides,
        }
        head = templates.render("python/_method_head.j2", **context)
        body = templates.render("python/_method_body.j2", **context)
        return Definition(head.rstrip(), method.doc, body.rstrip())

    classes = []
    for name, own in changed.items():
        source = sources[name]
        inherited = source.methods[name] if source else {}
        code = (define(m, m.name in inherited) for m in own)
        base = f"{source.schema.module}.{name}Writer" if source else _runtime_class(schema, name)
        classes.append(WriterClass(schema.nodes[name], base, source is None, tuple(code)))
    return WriterModule(schema, methods, homes, dictionaries.own, classes, qualified(here, *root))


def _share(dictionaries: Dictionaries, methods: list[Method]) -> None:
    """First define what several signatures have in common."""
    uses: dict[str, list[Signature]] = {}
    for method in methods:
        if method.node is None:
            dictionaries.find(method.stem, method.signature)
        elif method.signature not in uses.setdefault(method.node, []):
            uses[method.node].append(method.signature)
    for node, signatures in uses.items():
        if [shared := common(signatures)] != signatures:
            dictionaries.find(f"{node}Options", shared)


def _reachable(schema: Schema) -> dict[str, dict[str, Method]]:
    found: dict[str, dict[str, Method]] = {}
    names = [schema.root.name]
    for name in names:
        found[name] = {}
        for method in _methods(schema, schema.nodes[name]):
            while method.name in found[name]:
                method = replace(method, name=f"{method.name}_")
            found[name][method.name] = method
            if method.node and method.node not in names:
                names.append(method.node)
    return found


def _methods(schema: Schema, node: Node) -> Iterator[Method]:
    if (own := _constructor(schema, node)) is not None:
        yield own
    if node.kind in RECORD_KINDS:
        return
    if node.each:
        yield _member(schema, "add", schema.nodes[node.each])
    for child in schema.children_of(node.name).values():
        if child.removed is None and child.scope != "reserved":
            yield _child(schema, node, child)
    for shortcut in (each for holder in schema.lineage(node.name) for each in holder.shortcuts):
        if node.each and shortcut.name not in schema.children_of(node.name):
            yield _shortcut(schema, shortcut, schema.nodes[node.each])
    for other in schema.nodes.values():
        if node.each and other.marked_by and other.parent == node.each:
            yield _member(schema, f"add_{snake(other.name)}", other)


def _constructor(schema: Schema, node: Node) -> Method | None:
    """It gives an object of another module the attributes that this extension adds."""
    if not schema.builds_on or node.name not in (base := schema.builds_on[0]).nodes:
        return None
    known = {keyword.name for keyword in signature_of(base, node.name).keywords}
    added = tuple(k for k in signature_of(schema, node.name).keywords if k.name not in known)
    if not added:
        return None
    doc = f"Give an object of another module what {schema.name} adds. `view` calls this."
    signature, stem = Signature(node.name, None, added), f"{node.name}Additions"
    return Method(
        "__init__", ("node: writers.Group",), "_view", ("node",), None, signature, doc, stem
    )


def _member(schema: Schema, name: str, node: Node) -> Method:
    data = _data(schema, node)
    arguments = ("name", *["data"] * len(data))
    signature, stem = signature_of(schema, node.name), f"{node.name}Keywords"
    parameters = ("name: str", *data)
    has_grid = node.kind == "mesh"
    return Method(
        name, parameters, "_add", arguments, node.name, signature, node.doc, stem, has_grid
    )


def _shortcut(schema: Schema, shortcut: Shortcut, node: Node) -> Method:
    general = _member(schema, f"add_{snake(shortcut.name)}", node)
    powers = ", ".join(f"{power:.17g}" for power in shortcut.dimension)
    arguments = string(shortcut.name), "data", f"({powers})"
    return replace(
        general, parameters=general.parameters[1:], arguments=arguments, doc=shortcut.doc
    )


def _child(schema: Schema, owner: Node, child: Child) -> Method:
    node, data = schema.nodes[child.node], _data(schema, schema.nodes[child.node], child.body)
    name, helper = f"add_{child.python}", "_child"
    parameters, arguments = data, (string(child.name), *["data"] * len(data))
    optional: tuple[str, ...] = ()
    if child.naming:
        name, helper = f"add_{child.naming.word}", "_named"
        parts = {c.python + "_" * (c.python in _PARAMETERS): c for c in child.naming.captures}
        typed = {key: f"{key}: {_CAPTURES[each.type]}" for key, each in parts.items()}
        parameters = (*(typed[key] for key in parts if not parts[key].optional), *data)
        optional = tuple(f"{typed[key]} | None = None" for key in parts if parts[key].optional)
        arguments = (arguments[0], tuple_of(parts), *arguments[1:])
    elif child.role in ("meshes", "particles"):
        name = child.role
    elif child.numbered:
        name, parameters = f"add_{snake(node.name)}", ("number: writers.Whole", *data)
        arguments += ("number=number",)
        helper = "_begin" if _is_transaction(schema, owner, child) else helper
    if _has_several_places(schema, owner, child):
        optional, arguments = ("at: str | None = None",), (*arguments, "at=at")
    signature = signature_of(schema, node.name, child.body)
    is_plain = signature == signature_of(schema, node.name)
    stem = f"{'' if is_plain else 'Named'}{node.name}Keywords"
    doc = node.doc if child.numbered else child.doc
    doc += " Use it in a `with` block, at whose end it is committed." * (helper == "_begin")
    doc += " `at` is its path, if that is not the first one." * ("at=at" in arguments)
    has_grid = node.kind == "mesh" and not child.numbered
    return Method(
        name, parameters, helper, arguments, node.name, signature, doc, stem, has_grid, optional
    )


def _has_several_places(schema: Schema, owner: Node, child: Child) -> bool:
    holder, _, name = (child.at or "").rpartition(".")
    is_list = bool(name and schema.attributes_of(holder or owner.name)[name].shape)
    is_searched = child.wildcards or child.anywhere or any("%" in path for path in child.paths)
    return not child.numbered and (is_list or is_searched or bool(name) + len(child.paths) > 1)


def _data(schema: Schema, node: Node, *bodies: Node) -> tuple[str, ...]:
    if node.kind in COMPONENT_KINDS:
        return ("data: writers.Values",)
    layouts = [each.layout for each in (*schema.lineage(node.name), *bodies) if each.layout]
    kind = _DATA[layouts[-1] if layouts else None]
    return (f"data: writers.{kind}",) if node.kind in RECORD_KINDS else ()


def _is_transaction(schema: Schema, owner: Node, child: Child) -> bool:
    return owner.kind == "series" and child.numbered and not _data(schema, schema.nodes[child.node])


def _runtime_class(schema: Schema, name: str) -> str:
    kind, root = schema.nodes[name].kind, schema.root
    children = schema.children_of(root.name).values()
    if any(child.node == name and _is_transaction(schema, root, child) for child in children):
        return "writers.Transaction"
    kinds = {"Series": ("series",), "Record": RECORD_KINDS, "Component": COMPONENT_KINDS}
    return "writers." + next((key for key, each in kinds.items() if kind in each), "Group")
