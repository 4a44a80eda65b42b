"""The properties and methods of a reader class."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from openpmd_gen.model import Attribute, Capture, Child, Grammar, NamePattern, Node, Schema, prose
from openpmd_gen.model.vocabulary import FAMILIES, RECORD_KINDS, family, mixed
from openpmd_gen.resolve.clashes import (
    absolute_name,
    alias_name,
    key_name,
    parsed_name,
    variants_name,
)
from openpmd_gen.targets.python.grammars import grammar_class

_PYTHON_TYPES = {
    "text": "str",
    "bool": "bool",
    "integer": "int",
    "real": "float",
    "complex": "complex",
    "any": "str | float | complex",
}


class Access(NamedTuple):
    """What a member gives. The template `_member.j2` lists the kinds, and has their code."""

    kind: str
    name: str = ""
    face: str = ""
    argument: str | None = None


@dataclass(frozen=True)
class Member:
    name: str
    returns: str
    access: Access
    doc: tuple[str, ...]
    uses: tuple[str, ...] = ()
    """The classes and aliases of the module that it names."""
    parameters: tuple[str, ...] | None = None
    """Those of a method, after `self`. None for a property."""
    entry: Attribute | None = None
    body: str = field(default="", compare=False)
    """The code of `access`. It is filled in for the class that defines the member."""


def members_of(schema: Schema, node: Node) -> dict[str, Member]:
    """Those that a node does not inherit from its parent."""
    # Its annotation names `type`, which a property of that name would hide if it came first.
    members = sorted(_members(schema, node), key=lambda member: member.name != "_member")
    parsed = [
        _parsed(schema, node, m, m.entry.syntax) for m in members if m.entry and m.entry.syntax
    ]
    return {member.name: member for member in (*members, *parsed)}


def has_alias(entry: Attribute) -> bool:
    return bool(entry.values) and not entry.open


def annotation(node: str, entry: Attribute) -> str:
    """The type of an attribute's value."""
    names = {**_PYTHON_TYPES, **({"text": alias_name(node, entry)} if has_alias(entry) else {})}
    text = alias_name(node, entry) if has_alias(entry) else names[family(entry.types)]
    if families := mixed(entry.types):
        text = " | ".join(name for kind, name in names.items() if kind in families)
    for _ in entry.shape:
        text = f"tuple[{text}, ...]"
    return text


def capture_type(capture: Capture) -> str:
    return _PYTHON_TYPES[FAMILIES[capture.type]] + " | None" * capture.optional


def is_offered(schema: Schema, node: Node, entry: Attribute) -> bool:
    """An extension cannot take a property away, so one that it removes becomes optional."""
    old = schema.inherited.get(node.name)
    was = old.attributes.get(entry.name) if old else None
    return entry.is_live or (was is not None and was.is_live)


def _members(schema: Schema, node: Node) -> Iterator[Member]:
    if node.each and (node.parent is None or schema.nodes[node.parent].each != node.each):
        yield _member_class(node.each)
        if node.kind in RECORD_KINDS:
            yield from _of_scalar(schema, node, node.each)
    for capture in node.captures:
        absent = " None if the name has no such part." * capture.optional
        doc = (
            capture.doc or f"The {capture.name} in its name.",
            f"It is a part of the name.{absent}",
        )
        yield Member(capture.python, capture_type(capture), Access("capture", capture.name), doc)
    for entry in node.attributes.values():
        if is_offered(schema, node, entry):
            member = _attribute(node.name, entry)
            is_due = entry.is_certain and entry.default is None and not entry.naming
            yield _unless_empty(member) if is_due and _may_be_absent(schema, node) else member
    for child in node.children.values():
        yield from _child(schema, node, child)
    for other in schema.nodes.values() if node.each and node.kind not in RECORD_KINDS else ():
        if other.marked_by and other.parent == node.each:
            doc = f"The members that have {prose.series(other.marked_by)}.", other.doc
            returns, access = (
                f"Mapping[str, {other.name}]",
                Access("marked members", face=other.name),
            )
            yield Member(variants_name(other), returns, access, doc, (other.name,))


def _member_class(face: str) -> Member:
    return Member(
        "_member", f"type[{face}]", Access("class of the members", face=face), (), (face,)
    )


def _may_be_absent(schema: Schema, node: Node) -> bool:
    """Whether the node is a collection, such as that of the meshes, that a valid file can lack."""
    children = (child for other in schema.nodes.values() for child in other.children.values())
    is_placed = any(c.is_placed and not c.numbered and c.node == node.name for c in children)
    return is_placed and node.kind in ("collection", "particles")


def _unless_empty(member: Member) -> Member:
    """What is required of a group is not required of an iteration that has no such group."""
    doc = (*member.doc, "None if it is absent and the group has no members.")
    access = member.access._replace(kind=f"{member.access.kind} unless empty")
    return replace(member, returns=f"{member.returns} | None", access=access, doc=doc)


def _attribute(node: str, entry: Attribute) -> Member:
    returns = annotation(node, entry) + " | None" * (not entry.is_certain)
    uses = (alias_name(node, entry),) if has_alias(entry) else ()
    if entry.naming:
        access = Access("attributes by pattern", entry.name)
        found = Member(entry.python, annotation(node, entry), access, _attribute_doc(entry), uses)
        return _by_name(found, node, entry.naming)
    access = Access("attribute", entry.name)
    return Member(entry.python, returns, access, _attribute_doc(entry), uses, entry=entry)


def _parsed(schema: Schema, node: Node, text: Member, grammar: Grammar) -> Member:
    """An attribute that follows a grammar, as the class of that grammar."""
    assert text.entry
    face = returns = ".".join(grammar_class(grammar, schema))
    for _ in text.entry.shape:
        returns = f"tuple[{returns}, ...]"
    returns += " | None" * text.returns.endswith(" | None")
    access = Access("parsed attribute", text.entry.name, face, text.name)
    doc = f"{text.name}, parsed by the grammar {grammar.name}. A text that does not fit raises."
    return Member(parsed_name(schema, node.name, text.entry), returns, access, (doc,))


def _by_name(one: Member, node: str, naming: NamePattern) -> Member:
    """The mapping of all that match a pattern. `one` describes one of them."""
    key = key_name(node, naming)
    parts = prose.series((capture.name for capture in naming.captures), "and")
    return replace(
        one,
        returns=f"readers.ByName[{key or capture_type(naming.captures[0])}, {one.returns}]",
        access=one.access._replace(argument=key),
        doc=(*one.doc, f"This gives all that match, by their {parts} or by their names."),
        uses=(*one.uses, *filter(None, [key])),
    )


def _attribute_doc(entry: Attribute) -> tuple[str, ...]:
    facts = f"Stored as {entry.name}: {prose.series(entry.types or ['any'])}"
    facts += f", {prose.shape(entry.shape)}" * bool(entry.shape) + f". {prose.presence(entry)}"
    if entry.default is not None:
        facts += f" If absent, {prose.constant(entry.default)}."
    values = (f"{prose.constant(value.value)}: {value.doc}" for value in entry.values)
    return (entry.doc, facts, *values, *entry.notes)


def _of_scalar(schema: Schema, node: Node, each: str) -> Iterator[Member]:
    """A scalar record also has the attributes of a component."""
    own = schema.attributes_of(node.name)
    for holder in schema.lineage(each):
        for entry in holder.attributes.values():
            if entry.is_live and entry.name not in own:
                member = _attribute(holder.name, entry)
                doc = (f"For a scalar record: the {entry.python} of its component.", entry.doc)
                access = Access("attribute of the component", argument=entry.python)
                yield Member(
                    entry.python, member.returns, access, doc, member.uses, entry=member.entry
                )


def _child(schema: Schema, owner: Node, child: Child) -> Iterator[Member]:
    face = child.node
    is_member = any(node.name == owner.each for node in schema.lineage(face))
    is_collection = schema.nodes[face].kind in ("collection", "particles")
    returns, kind, absent = face, "child", "If it is absent, this raises a KeyError."
    if child.role == "iterations":
        yield _member_class(face)
        returns, absent = f"Mapping[int, {face}]", "The series itself is this mapping."
        yield Member(child.python, returns, Access("iterations"), (child.doc, absent), (face,))
        return
    if child.naming:
        about = child.doc, f"Stored as {child.name}.", *child.body.notes
        access = Access("children by pattern", child.name, face)
        yield _by_name(Member(child.python, face, access, about, (face,)), owner.name, child.naming)
        return
    if child.numbered:
        returns, kind, absent = f"Mapping[int, {face}]", "numbered children", ""
    elif child.is_placed and is_collection:
        kind, absent = "collection", ""
    elif not is_member and (child.scope != "required" or child.is_placed or child.unless):
        returns, kind, absent = f"{face} | None", "optional child", ""
    stored = f"Stored as {child.name}. {child.scope.capitalize()}. {absent}" * (not child.is_placed)
    doc = (child.doc, stored, *child.body.notes)
    member = Member(child.python, returns, Access(kind, child.name, face), doc, (face,))
    is_due = kind == "child" and child.scope == "required" and not child.unless
    yield _unless_empty(member) if is_due and _may_be_absent(schema, owner) else member
    if child.offset and owner.kind == "species":
        yield _absolute(child)


def _absolute(child: Child) -> Member:
    first = {"scalar": (), "vector": ("component: str",), None: ("component: str | None = None",)}
    parameters = (*first[child.body.layout], "rows: readers.Index = ...")
    component = None if child.body.layout == "scalar" else "component"
    access = Access("absolute values", child.name, argument=component)
    doc = (
        f"{child.name} plus {child.offset}, in SI, as float64.",
        "`rows` picks particles as an index does. An absent offset counts as zero.",
        *[f"Without {child.name}, this is {child.offset} alone."] * child.zero_if_absent,
    )
    return Member(absolute_name(child), "readers.Reals", access, doc, (), parameters)
