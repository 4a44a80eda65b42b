"""Resolve the base or one extension, on top of what it builds on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce

from openpmd_gen.load.files import PROPOSALS
from openpmd_gen.load.tree import Tree, merge, without_nulls
from openpmd_gen.model import BASE, BitField, BitFields, Departure, Grammar, Node, Schema, Source
from openpmd_gen.model.names import snake
from openpmd_gen.model.problems import Problem
from openpmd_gen.resolve.attributes import condition
from openpmd_gen.resolve.blame import Patch
from openpmd_gen.resolve.expressions import Scope
from openpmd_gen.resolve.grammar import resolve_grammar
from openpmd_gen.resolve.inline import with_inline_nodes
from openpmd_gen.resolve.nodes import resolve_nodes
from openpmd_gen.resolve.outline import Outline
from openpmd_gen.resolve.upgrade import resolve_upgrade
from openpmd_gen.resolve.versions import AMENDED

_CONTENT = ("nodes", "grammars", "bit_fields")
_SOURCE = ("title", "url", "authors", "licence")
_NO_CONTENT: dict[str, Tree] = {}


def resolve_schema(
    trees: Sequence[Tree],
    builds_on: tuple[Schema, ...],
    standard: str,
    problems: list[Problem],
    patch: Patch,
) -> Schema:
    """`trees` holds the text of each schema in `builds_on`, and then that of this one."""
    head, whole = without_nulls(trees[-1]), _stack(trees)
    name = head.get("extension", BASE)
    outline, nodes, grammars, bit_fields = _resolve_content(whole, problems, patch)
    outline.need(head, f"the schema {name}", "title", "doc")
    roots = [node for node in nodes.values() if node.kind == "series"]
    if len(roots) != 1:
        where = roots[-1].position if roots else head.position
        cause = "exactly one node must be of the kind series"
        outline.report(
            where,
            cause,
            "Change the root node, and add none.",
            follows=not roots and bool(whole.lost),
        )
    inherited: Mapping[str, Node] = {}
    if builds_on and len(builds_on[-1].builds_on) == len(builds_on) - 1:
        inherited = builds_on[-1].nodes
    elif builds_on:
        inherited = _resolve_content(_stack(trees[:-1]), problems, patch)[1]
    source = head.entries.get("source")
    if source:
        outline.need(source, "the source", "title")
    return Schema(
        name=name,
        version=head.get("version") or head.get("standard", "0.0.0"),
        standard=standard,
        module="base" if name == BASE else snake(name),
        title=head.get("title", ""),
        status=head.get("status", "draft"),
        doc=head.get("doc", ""),
        notes=head.get("notes", ()),
        tool_notes=head.get("tool_notes", ()),
        proposals=head.get(PROPOSALS, ()),
        unchecked=head.get("unchecked", ()),
        source=Source(*map(source.get, _SOURCE)) if source else None,
        departures=tuple(_departures(outline, head)),
        upgrade=tuple(resolve_upgrade(outline, head, nodes, standard)),
        id=head.get("id") and int(head.get("id")),
        requires=head.get("requires", ()),
        excludes=head.get("excludes", ()),
        declarable=head.get("declarable", True),
        recognised_by=condition(Scope(outline, roots[0].name), head, "recognised_by")
        if roots
        else None,
        also_declared_as=head.get("also_declared_as"),
        grammars={
            key: grammar
            for key, grammar in grammars.items()
            # One that two requirements have each patched is new here too.
            if key in head.section("grammars")
            or all(grammar != other.grammars.get(key) for other in builds_on)
        },
        bit_fields={key: bit_fields[key] for key in head.section("bit_fields")},
        nodes=nodes,
        inherited=inherited,
        builds_on=builds_on,
        position=head.where("extension" if name != BASE else "standard"),
        amended=head.entries[AMENDED].position if AMENDED in head.entries else None,
    )


def _departures(outline: Outline, head: Tree) -> Iterator[Departure]:
    for entry, aspects in head.section("departures").items():
        for aspect, tree in aspects.entries.items():
            outline.need(tree, f"the departure of {entry}", "text", "schema", "reason")
            text, schema, reason = (tree.get(key, "") for key in ("text", "schema", "reason"))
            yield Departure(
                entry, aspect, text, schema, reason, tree.get("edition"), tree.key_position
            )


def _stack(trees: Sequence[Tree]) -> Tree:
    parts = [replace(t, value={k: v for k, v in t.entries.items() if k in _CONTENT}) for t in trees]
    start = replace(trees[0], value=_NO_CONTENT)
    return reduce(lambda old, patch: merge(old, patch, extending=True), parts, start)


def _resolve_content(
    tree: Tree, problems: list[Problem], patch: Patch
) -> tuple[Outline, dict[str, Node], dict[str, Grammar], dict[str, BitFields]]:
    outline = Outline(with_inline_nodes(tree, problems), problems, patch)
    grammars = {k: resolve_grammar(outline, k, v) for k, v in tree.section("grammars").items()}
    bit_fields = {k: _bit_fields(outline, k, v) for k, v in tree.section("bit_fields").items()}
    return outline, resolve_nodes(outline, grammars, bit_fields), grammars, bit_fields


def _bit_fields(outline: Outline, name: str, tree: Tree) -> BitFields:
    outline.need(tree, name, "type", "doc", "fields")
    width = shift = int(tree.get("type", "uint64").removeprefix("uint"))
    fields = []
    for key, entry in tree.section("fields").items():
        outline.need(entry, f"the field {key}", "bits", "doc")
        bits = int(entry.get("bits", 0))
        shift -= bits
        fields.append(BitField(key, bits, shift, entry.get("identity", True), entry.get("doc", "")))
    if shift and fields and all(field.bits for field in fields):
        cause = f"the fields of {name} have {width - shift} bits, and its type has {width}"
        outline.report(tree.entries["fields"].key_position, cause, "Account for every bit.")
    return BitFields(name, width, tree.get("doc", ""), tuple(fields), tree.key_position)
