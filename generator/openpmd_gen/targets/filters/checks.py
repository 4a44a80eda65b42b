"""Who states each check of a version, for templates that make a validator."""

from collections.abc import Mapping
from dataclasses import dataclass

from openpmd_gen.model import Check, Node, Schema, Standard, with_bodies

_Rules = dict[tuple[str, str], list[Check]]
"""The cases of each rule, by the name of the node and the rule's id."""


@dataclass(frozen=True)
class StatedCheck:
    """A check that holds where `schema` applies, and none of `waived_by` does."""

    check: Check
    node: Node
    schema: Schema
    waived_by: tuple[Schema, ...]
    """The extensions that drop the check, or state it anew."""


def nodes_with_bodies(nodes: Mapping[str, Node]) -> list[Node]:
    """Each node, followed by the bodies of its children."""
    return list(with_bodies(nodes))


def stated_checks(standard: Standard) -> list[StatedCheck]:
    """Each check of a version once, under the schema that adds or changes it."""
    now = {schema: _rules(schema.nodes) for schema in standard.schemas}
    before = {schema: _rules(schema.inherited) for schema in standard.schemas}
    stated = []
    for schema in standard.schemas:
        above = [other for other in standard.extensions if schema in other.builds_on]
        for node in with_bodies(schema.nodes):
            for check in node.checks:
                key = node.name, check.id
                if now[schema][key] != before[schema].get(key):
                    waivers = (s for s in above if now[s].get(key) != before[s].get(key))
                    stated.append(StatedCheck(check, node, schema, tuple(waivers)))
    return stated


def _rules(nodes: Mapping[str, Node]) -> _Rules:
    found: _Rules = {}
    for node in with_bodies(nodes):
        for check in node.checks:
            found.setdefault((node.name, check.id), []).append(check)
    return found
