"""Hierarchies that no file could have, and parts of one that could never take effect."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from openpmd_gen.model import Attribute, Child, Schema, Standard, Value
from openpmd_gen.model.problems import Position, Problem
from openpmd_runtime.grammar.terms import circles

MAX_NESTING = 60
_Links = dict[str, dict[str, Position]]


def structure_faults(schema: Schema) -> Iterator[Problem]:
    yield from _cycle(_required(schema), "nodes require each other", "Make one child optional.")
    yield from _too_deep(schema)
    for node in schema.nodes.values():
        children = schema.children_of(node.name)
        offsets = {name: {c.offset: c.position} for name, c in children.items() if c.offset}
        yield from _cycle(offsets, "records are offsets of each other", 'Remove one "offset".')
        yield from _repeated_roles(*schema.attributes_of(node.name).values())
        yield from _repeated_roles(*children.values())
        for child in node.children.values():
            if (kind := schema.nodes[child.node].kind) == "series" or (
                kind == "iteration" and not child.numbered
            ):
                cause = f"{child.name} cannot be a {child.node}, which has a place of its own"
                yield Problem(child.position, cause, "Define a new node.")
            elif child.role == "iterations" and (node.kind, kind) != ("series", "iteration"):
                cause = "only the iterations of the root can have the role iterations"
                yield Problem(child.position, cause, "Remove the role.")
        for attribute in node.attributes.values():
            yield from _repeated_roles(*attribute.values)


def unused_nodes(standard: Standard) -> Iterator[Problem]:
    """A special kind of member needs something that says which members are of that kind."""
    nodes = [node for schema in standard.schemas for node in schema.nodes.values()]
    members = {node.each for node in nodes}
    used = members | {node.parent for node in nodes}
    used |= {child.node for node in nodes for child in node.children.values()}
    for node in nodes:
        if node.marked_by and node.parent not in members - {None}:
            cause = f'"marked_by" has no effect: no group holds any number of {node.parent} nodes'
            yield Problem(node.position, cause, 'Remove it, or change "is".')
        elif node.parent in members - {None} and not (node.marked_by or node.name in used):
            cause = f"nothing says which {node.parent} is a {node.name}, so none would be checked"
            yield Problem(node.position, cause, 'Add "marked_by", or make it the node of a child.')


def _too_deep(schema: Schema) -> Iterator[Problem]:
    """Nodes that can hold each other each count once."""
    holds = {name: {c.node for c in schema.children_of(name).values()} for name in schema.nodes}
    for node in schema.nodes.values():
        holds[node.name].update(filter(None, [node.each]))
        if node.marked_by and node.parent:
            holds[node.parent].add(node.name)
    depths: dict[str, int] = {}
    for group in reversed(circles(holds)):
        below = (depths.get(member, 0) for name in group for member in holds[name])
        depths |= dict.fromkeys(group, len(group) + max(below, default=0))
        if depths[group[0]] > MAX_NESTING:
            cause = f"below {group[0]}, nodes nest more than the limit of {MAX_NESTING} deep"
            yield Problem(schema.nodes[group[0]].position, cause, "Let one node hold its own sort.")
            return


def _required(schema: Schema) -> _Links:
    return {
        name: {
            child.node: child.position
            for child in schema.children_of(name).values()
            if child.scope == "required" and child.removed is None
        }
        for name in schema.nodes
    }


def _cycle(links: _Links, what: str, advice: str) -> Iterator[Problem]:
    try:
        TopologicalSorter(links).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        position = max(links[a][b] for a, b in pairwise(cycle))
        yield Problem(position, f"{what} in a cycle: {' -> '.join(cycle)}", advice)


def _repeated_roles(*entries: Attribute | Child | Value) -> Iterator[Problem]:
    seen: dict[str, Position] = {}
    for entry in entries:
        if entry.role is None or getattr(entry, "removed", None):
            continue
        if entry.role in seen:
            cause = f"the entry at {seen[entry.role]} already has the role {entry.role}"
            yield Problem(entry.position, cause, "Remove one of the roles.")
        seen.setdefault(entry.role, entry.position)
