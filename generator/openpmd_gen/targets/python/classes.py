"""Which classes a module defines. An extension derives only those that it changes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from openpmd_gen.model import Attribute, Child, Node, Schema
from openpmd_gen.model.literals import literal
from openpmd_gen.model.vocabulary import KINDS
from openpmd_gen.resolve.clashes import alias_name, key_name
from openpmd_gen.targets.python.members import (
    Member,
    capture_type,
    has_alias,
    is_offered,
    members_of,
)
from openpmd_gen.targets.templating import Templates


@dataclass(frozen=True)
class Class:
    node: Node
    bases: tuple[str, ...]
    members: tuple[Member, ...]
    widened: frozenset[str]
    """The members whose type the extension changes, and does not just narrow to its own class."""


@dataclass(frozen=True)
class Module:
    schema: Schema
    aliases: Mapping[str, tuple[str, ...]]
    """Each `Literal` that can be imported from it, with its values as code."""
    members: Mapping[str, Mapping[str, Member]]
    homes: Mapping[str, str]
    """For each class and alias, the module that defines it."""
    classes: tuple[Class, ...]
    keys: Mapping[str, tuple[tuple[str, str, str], ...]]
    """The named tuples of captures, each with the name, the type and the meaning of its fields."""


def plan_module(schema: Schema, planned: Mapping[str, Module], templates: Templates) -> Module:
    """`planned` holds the modules of all that the schema builds on."""
    below = [planned[other.module] for other in schema.builds_on]
    aliases = dict(_aliases(schema))
    members = {name: members_of(schema, node) for name, node in schema.nodes.items()}
    homes = {
        name: next((m.homes[name] for m in below if m.aliases.get(name) == values), schema.module)
        for name, values in aliases.items()
    }
    keys = dict(_keys(schema))
    for name, parts in keys.items():
        homes[name] = next(
            (m.homes[name] for m in below if m.keys.get(name) == parts), schema.module
        )
    homes |= {name: s.module for s in (*schema.builds_on, schema) for name in s.bit_fields}
    sources = {name: _sources(name, below) for name in schema.nodes}
    for name, found in sources.items():
        is_same = len(found) == 1 and found[0].members[name] == members[name]
        homes[name] = found[0].schema.module if is_same else schema.module
    while stale := [name for name in sources if _is_stale(schema, name, sources[name], homes)]:
        homes |= dict.fromkeys(stale, schema.module)
    classes = tuple(
        _class(node, schema, sources[name], members[name], homes, templates)
        for name, node in schema.nodes.items()
        if homes[name] == schema.module
    )
    return Module(schema, aliases, members, homes, classes, keys)


def _keys(schema: Schema) -> Iterator[tuple[str, tuple[tuple[str, str, str], ...]]]:
    for node in schema.nodes.values():
        entries: list[Attribute | Child] = [*node.attributes.values(), *node.children.values()]
        for naming in filter(None, (entry.naming for entry in entries)):
            if name := key_name(node.name, naming):
                yield name, tuple((c.python, capture_type(c), c.doc) for c in naming.captures)


def _aliases(schema: Schema) -> Iterator[tuple[str, tuple[str, ...]]]:
    for node in schema.nodes.values():
        for entry in node.attributes.values():
            if has_alias(entry) and is_offered(schema, node, entry):
                values = (*(value.value for value in entry.values), *entry.reserved)
                yield alias_name(node.name, entry), tuple(map(literal, values))


def _sources(name: str, below: list[Module]) -> list[Module]:
    """The modules whose class of that name no other one derives from."""
    defining = [module for module in below if module.homes.get(name) == module.schema.module]
    return [m for m in defining if not any(m.schema in o.schema.builds_on for o in defining)]


def _is_stale(schema: Schema, name: str, sources: list[Module], homes: Mapping[str, str]) -> bool:
    """Whether a class that was to be reused names one that is not."""
    if homes[name] == schema.module:
        return False
    named = [use for member in sources[0].members[name].values() for use in member.uses]
    parent = schema.nodes[name].parent
    return any(homes[use] != sources[0].homes[use] for use in (*named, *filter(None, [parent])))


def _class(
    node: Node,
    schema: Schema,
    sources: list[Module],
    members: Mapping[str, Member],
    homes: Mapping[str, str],
    templates: Templates,
) -> Class:
    bases = [f"{module.schema.module}.{node.name}" for module in sources]
    parent, reader = node.parent, KINDS[node.kind].reader
    if parent and all(module.homes[parent] != homes[parent] for module in sources):
        bases.append(parent)
    if not sources and (parent is None or KINDS[schema.nodes[parent].kind].reader != reader):
        bases.append(f"readers.{reader}")
    own, widened = [], set()
    for name, member in members.items():
        olds = [(m, m.members[node.name][name]) for m in sources if name in m.members[node.name]]
        moved = {use for m, old in olds for use in old.uses if m.homes[use] != homes.get(use)}
        if not olds or moved or any(old != member for _, old in olds):
            body = templates.render("python/_member.j2", **member.access._asdict())
            own.append(replace(member, body=body.strip()))
        signatures = {(each.returns, each.parameters) for _, each in (*olds, (None, member))}
        if moved - schema.nodes.keys() or len(signatures) > 1:
            widened.add(name)
    return Class(node, tuple(bases), tuple(own), frozenset(widened))
