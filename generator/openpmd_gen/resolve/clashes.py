"""Names that would collide in generated code or in reports, and entries that must not vanish."""

from collections.abc import Iterable, Iterator

from openpmd_gen.model import Attribute, Child, NamePattern, Node, Schema, Standard, with_bodies
from openpmd_gen.model.names import is_identifier, pascal, plural, snake
from openpmd_gen.model.problems import Position, Problem
from openpmd_gen.model.vocabulary import CLASS_NAMES, HIDEABLE, KINDS, MODULE_NAMES, RECORD_KINDS

_Named = tuple[str, str, Position]
_BUILT_IN = {
    "bool",
    "classmethod",
    "complex",
    "float",
    "int",
    "property",
    "staticmethod",
    "str",
    "tuple",
    "type",
}
_OF_BIT_FIELDS = {
    "classmethod",
    "count",
    "decode",
    "encode",
    "index",
    "l",
    "readers",
    "staticmethod",
}
_RENAME = 'Give one of them another name in Python, with "python: some_name".'


def alias_name(node: str, attribute: Attribute) -> str:
    """The name of the `Literal` of an attribute's values."""
    return node + pascal(attribute.python)


def absolute_name(child: Child) -> str:
    """The method that adds a record's offset."""
    return f"absolute_{child.python}"


def parsed_name(schema: Schema, node: str, attribute: Attribute) -> str:
    """The property that gives an attribute as its grammar parses it. It yields to any entry."""
    taken = {entry.python for entry in schema.attributes_of(node).values()}
    taken |= {child.python for child in schema.children_of(node).values()}
    name = f"{attribute.python.rstrip('_')}_parsed"
    while name in taken:
        name += "_"
    return name


def variants_name(node: Node) -> str:
    """The property that gives the members of a collection that are of a marked node."""
    return plural(snake(node.name))


def key_name(node: str, naming: NamePattern) -> str | None:
    """The named tuple of the captures of a pattern. One capture is a key by itself."""
    return f"{node}{pascal(naming.word)}Key" if len(naming.captures) > 1 else None


def schema_clashes(schema: Schema) -> Iterator[Problem]:
    others = {check.position.file for node in schema.inherited.values() for check in node.checks}

    def own_last(names: Iterable[_Named]) -> list[_Named]:
        """Of two names, the second is blamed."""
        return sorted(names, key=lambda named: named[2].file not in others)

    yield from _repeats(own_last(_module_names(schema)), CLASS_NAMES, "Rename one of them.")
    for node in schema.nodes.values():
        taken = KINDS[node.kind].taken - HIDEABLE
        yield from _repeats(own_last(_member_names(schema, node)), taken, _RENAME)
    for layout in schema.bit_fields.values():
        fields = [(f.name, f"the field {f.name}", layout.position) for f in layout.fields]
        yield from _repeats(fields, _OF_BIT_FIELDS, "Rename it.")
    yield from _rule_clashes(schema)
    yield from _dropped(schema)


def standard_clashes(standard: Standard) -> Iterator[Problem]:
    modules = [(s.module, f"the extension {s.name}", s.position) for s in standard.extensions]
    for schema in (schema for schema in standard.schemas if schema.grammars):
        what = f"the module for the grammars of {schema.name}"
        modules.append((f"{schema.module}_grammars", what, schema.position))
    yield from _repeats(modules, MODULE_NAMES | _BUILT_IN, "Rename the extension.")
    bits: dict[int, Schema] = {}
    for schema in standard.extensions:
        if schema.id is None:
            continue
        if schema.id & (schema.id - 1):
            yield Problem(
                schema.position, f"the id {schema.id} is not one bit", "Use a power of 2."
            )
        elif (first := bits.setdefault(schema.id, schema)) is not schema:
            cause = f"{first.name} and {schema.name} both have the id {schema.id}"
            yield Problem(schema.position, cause, "Use another power of 2.")


def _repeats(names: Iterable[_Named], taken: Iterable[str], advice: str) -> Iterator[Problem]:
    seen = dict.fromkeys(taken, "a name of the bindings themselves")
    for name, what, position in names:
        if not is_identifier(name) or name in ("None", "O", "I"):
            yield Problem(position, f'{what} would be "{name}" in Python, which is no name', advice)
        elif name in seen:
            yield Problem(position, f'{what} clashes with {seen[name]}: both are "{name}"', advice)
        seen.setdefault(name, f"{what} ({position})")


def _module_names(schema: Schema) -> Iterator[_Named]:
    for node in schema.nodes.values():
        yield node.name, f"the node {node.name}", node.position
    for node in schema.nodes.values():
        for entry in node.attributes.values():
            if entry.values and not entry.open:
                what = f"the type of {node.name}.{entry.name}"
                yield alias_name(node.name, entry), what, entry.position
        entries: list[Attribute | Child] = [*node.attributes.values(), *node.children.values()]
        for each in entries:
            if each.naming and (key := key_name(node.name, each.naming)):
                yield key, f"the key of {node.name}.{each.name}", each.position
    for layout in schema.bit_fields.values():
        yield layout.name, f"the bit fields {layout.name}", layout.position


def _member_names(schema: Schema, node: Node) -> Iterator[_Named]:
    attributes = schema.attributes_of(node.name)
    if node.kind in RECORD_KINDS and node.each:
        attributes = schema.attributes_of(node.each) | attributes
    for entry in attributes.values():
        if entry.is_live:
            yield entry.python, f"the attribute {entry.name}", entry.position
    for holder in schema.lineage(node.name):
        for capture in holder.captures:
            yield capture.python, f"the capture {capture.name}", holder.position
    for child in schema.children_of(node.name).values():
        yield child.python, f"the child {child.name}", child.position
        if child.offset:
            yield absolute_name(child), f"the absolute {child.name}", child.position
    for other in schema.nodes.values():
        if other.marked_by and node.each and other.parent == node.each:
            yield variants_name(other), f"the members that are {other.name}", other.position


def _rule_clashes(schema: Schema) -> Iterator[Problem]:
    owners: dict[str, tuple[str, str, str, Position]] = {}
    for node in with_bodies(schema.nodes):
        for check in node.checks:
            is_free = check.kind in ("check", "function", "event")
            owner = node.name, check.target, check.kind if is_free else "", check.position
            first = owners.setdefault(check.id, owner)
            if first[:3] != owner[:3]:
                cause = f"the rule id {check.id} is also that of the entry at {first[3]}"
                yield Problem(check.position, cause, "Rename the rule.")


def _dropped(schema: Schema) -> Iterator[Problem]:
    """An extension's classes derive from those of the base, so they cannot lose anything."""
    advice = 'Give it "removed: REASON" or "scope: optional" instead of null.'
    for name, old in schema.inherited.items():
        if (new := schema.nodes.get(name)) is None:
            yield Problem(schema.position, f"{schema.name} drops the node {name}", "Keep it.")
            continue
        for key in (old.attributes.keys() - new.attributes) | (old.children.keys() - new.children):
            yield Problem(new.position, f"{schema.name} drops {name}.{key}", advice)
        if (old.parent, old.kind) != (new.parent, new.kind):
            cause = f'an extension cannot change "is" or "kind" of {name}'
            yield Problem(new.position, cause, "Define a new node.")
        elif old.each and new.each and old.each not in (n.name for n in schema.lineage(new.each)):
            cause = f"each member of {name} is a {old.each}, and a {new.each} is not"
            yield Problem(new.position, cause, f'Give {new.each} "is: {old.each}".')
