"""What a version's page of validator notes holds for each schema.

The other pages state the standard. How the tools read, check and depart from it is kept here.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from openpmd_gen.model import Departure, Expression, Node, Schema, with_bodies
from openpmd_gen.targets.docs.entry import RULE_HEAD, Entry, Row, Table
from openpmd_gen.targets.docs.text import Code, Link, Text

NOTES_FILE = "validator-notes.md"
_ONE_EDITION = " (in one edition)"


@dataclass(frozen=True)
class Notes:
    remarks: tuple[Text, ...]
    tables: tuple[tuple[str, Table], ...]
    """Each with the sentence that introduces it."""


def tool_notes(schema: Schema) -> list[tuple[str, str]]:
    """The schema's own remarks on the tools, each after the anchor of its entry, if it has one."""
    below = {note for other in schema.builds_on for note in _all_tool_notes(other)}
    return [note for note in _all_tool_notes(schema) if note not in below]


def _all_tool_notes(schema: Schema) -> Iterator[tuple[str, str]]:
    yield from (("", note) for note in schema.tool_notes)
    for node in with_bodies(schema.nodes):
        yield from ((node.name, note) for note in node.tool_notes)
        for name, attribute in node.attributes.items():
            yield from ((f"{node.name}.{name}", note) for note in attribute.tool_notes)


def terms(schema: Schema) -> Iterator[tuple[str, str, str]]:
    """The names that the schema gives to expressions: the node, the name and the expression."""
    below = {node.name: node.lets for node in with_bodies(schema.inherited)}
    for node in with_bodies(schema.nodes):
        for name, let in node.lets.items():
            if below.get(node.name, {}).get(name) != let:
                yield node.name, name, let.source


def notes_of(schema: Schema, entries: tuple[Entry, ...]) -> Notes:
    rules = [rule for entry in entries for part in (entry, *entry.parts) for rule in part.rules]
    remarks = (
        (Link(anchor, anchor), ": ", note) if anchor else (note,)
        for anchor, note in tool_notes(schema)
    )
    tests = tuple(((Link(r.id, r.id),), (Code(r.test),)) for r in rules if r.test)
    named = tuple(((Code(k),), (Link(n, n),), (Code(v),)) for n, k, v in terms(schema))
    tables = (
        (
            "These entries differ on purpose from the text:",
            Table(("Entry", "The text", "This reference", "Why"), departures(schema)),
        ),
        (
            "The validator applies these rules while it opens and walks a file:",
            Table(RULE_HEAD, tuple(rule.row for rule in rules if rule.shown == "notes")),
        ),
        ("These rules are tested with an expression:", Table(("Rule", "Test"), tests)),
        ("The expressions use these names:", Table(("Name", "On", "Stands for"), named)),
    )
    return Notes(tuple(remarks), tuple(pair for pair in tables if pair[1].rows))


def departures(schema: Schema) -> tuple[Row, ...]:
    """Where the schema differs from its source on purpose."""
    return tuple(
        (
            (Link(d.entry, d.entry), *_aspect(d.aspect)),
            (d.text + _ONE_EDITION * bool(d.edition),),
            (_in_words(d, schema),),
            (d.reason,),
        )
        for d in schema.departures
    )


def _in_words(departure: Departure, schema: Schema) -> str:
    """The schema's side of a departure, which is written as the audit prints it, for a reader."""
    if departure.aspect.startswith("prose."):
        return departure.schema
    text = departure.schema
    if departure.aspect == "entry":
        text = re.sub(r"^(\w+), \[", r"\1[", text)  # A type and its shape, as the tables have them.
    owner, _, name = departure.entry.partition(".")
    nodes = schema.lineage(owner) if owner in schema.nodes else ()
    nodes += tuple(schema.nodes[n.children[name].node] for n in nodes if name in n.children)
    sentences = {c.source: c.sentence for node in nodes for c in _conditions(node) if c}
    # A condition follows its keyword, and runs to the end of its case.
    return re.sub(
        r"\b(if|unless|where) ([^;]+)",
        lambda found: f"{found[1]} {sentences.get(found[2], found[2])}",
        text,
    )


def _conditions(node: Node) -> Iterator[Expression | None]:
    for entry in node.attributes.values():
        yield from (entry.required_if, entry.recommended_if, entry.only_if, entry.unless)
    yield from (fixed.when for fixed in node.fixed)
    for child in node.children.values():
        yield child.unless
        yield from _conditions(child.body)


def _aspect(aspect: str) -> Text:
    """The part of the entry that differs, unless it is the whole or a statement in prose."""
    is_whole = aspect == "entry" or aspect.startswith("prose.")
    return () if is_whole else (f", {aspect.removeprefix('fixed.')}",)
