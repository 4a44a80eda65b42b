"""YAML for the entries that a text has and its schema lacks, ready to paste and to describe.

Descriptions are left to write, because the text's own words may not be copied.
"""

from collections.abc import Sequence

from openpmd_gen.audit.facts import Facts
from openpmd_gen.audit.findings import Audit
from openpmd_gen.audit.placement import Placed
from openpmd_gen.audit.slots import Nodes
from openpmd_gen.audit.stub_keys import StubKeys
from openpmd_gen.audit.yaml_lines import Key
from openpmd_gen.model.names import pascal
from openpmd_gen.model.vocabulary import RECORD_KINDS

_KEYS = {
    "scope": ("scope", "required_if", "recommended_if"),
    "shape": ("shape", "layout"),
    "values": ("values", "open"),
    "required_components": ("all_components",),
}
"""The keys that state an aspect, where they do not have its name."""


def stubs(result: Audit, new: Sequence[Placed], changed: Sequence[Placed] = ()) -> Key:
    """One `nodes` mapping. For the `changed` entries, it has only the keys that differ."""
    builder = _Builder(result, new)
    for item in sorted((*new, *changed), key=lambda item: item.entry.line):
        builder.add(item)
    return builder.root


class _Builder:
    def __init__(self, result: Audit, new: Sequence[Placed]) -> None:
        self.result, self.new, self.nodes = result, new, Nodes(result.schema.nodes)
        self.root = Key("nodes")
        self.keys: dict[Placed, Key] = {}
        self.parents: dict[str, str] = {}
        """The node that each new node inherits from."""
        self.own_nodes: dict[Key, str] = {}
        """The new node of a group, or of a record's components, by the key of that child."""

    def add(self, item: Placed) -> None:
        node, home = self._home(item)
        section = home.at("attributes" if item.is_attribute else "children")
        if section.get(item.entry.name):
            return
        key = self.keys[item] = section.at(item.entry.name)
        maker = StubKeys(item.entry, self.nodes, node, self._siblings(item, node))
        each = self.nodes[self.parents.get(node, node)].each
        is_record = each is not None and self.nodes[each].kind in RECORD_KINDS
        key.below += maker.attribute() if item.is_attribute else maker.child(is_record)
        if item.slot:
            differing = [o.aspect for o in self.result.outcomes[item.entry] if not o.agree]
            wanted = {k for a in differing for k in _KEYS.get(a, (a.partition(".")[0],))}
            key.below = [below for below in key.below if below.name in wanted]
        elif not item.is_attribute and item.entry.sort == "group":
            is_species = each is not None and self.nodes[each].kind == "species"
            parent = each if each and is_species else self.nodes.of_kind("group")
            self.own_nodes[key] = self._define(item.entry.name, parent, maker.doc())
            key.below.insert(0, Key("node", self.own_nodes[key]))
        elif not (item.is_attribute or is_record):
            kind = "component" if item.entry.facts.types else "group"
            key.below.insert(0, Key("node", self.nodes.of_kind(kind)))
        if not item.is_sure and not item.within and not item.slot:
            key.comment = f"TODO: check that it belongs to {node}"

    def _home(self, item: Placed) -> tuple[str, Key]:
        """The node that gets an entry, and the key under which that node's entries stand."""
        node = item.node
        if item.within and (holder := self.keys.get(item.within)):
            if item.within.entry.sort == "group" and holder in self.own_nodes:
                return self.own_nodes[holder], self.root.at(self.own_nodes[holder])
            record = self.nodes[node].each
        elif "." in node:
            owner, _, name = node.partition(".")
            holder, record = self.root.at(owner, "children", name), self.nodes[node].parent
        else:
            return node, self.root.at(node)
        component = record and self.nodes[record].each
        if not (item.entry.is_on_components and record and component):
            return record or node, holder
        if holder not in self.own_nodes:
            doc = f"TODO. See line {item.entry.line} of the text."
            own = self._define(f"{holder.name} component", component, Key("doc", doc))
            whole = self._define(holder.name, record, Key("doc", doc), Key("each", own))
            holder.below.insert(0, Key("node", whole))
            holder.below = [key for key in holder.below if key.name != "layout"]
            self.own_nodes[holder] = own
        return self.own_nodes[holder], self.root.at(self.own_nodes[holder])

    def _define(self, words: str, parent: str, *keys: Key) -> str:
        name = pascal(words)
        while name in self.nodes or self.root.get(name) or not name[:1].isalpha():
            name = f"New{name}"
        self.parents[name] = parent
        self.root.at(name).below += (Key("is", parent), *keys)
        return name

    def _siblings(self, item: Placed, node: str) -> dict[str, Facts]:
        """The attributes that a condition or a length of the entry can name."""
        lineage = {n.name for n in self.nodes.lineage(node if node in self.nodes else None)}
        known = {s.name: s.facts for s in self.result.slots if s.is_attribute and s.node in lineage}
        beside = (p for p in self.new if (p.node, p.within) == (item.node, item.within))
        return known | {p.entry.name: p.entry.facts for p in beside if p.is_attribute}
