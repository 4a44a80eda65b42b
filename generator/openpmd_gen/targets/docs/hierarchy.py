"""The tree of groups and datasets that a schema describes."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from openpmd_gen.model import Schema
from openpmd_gen.targets.docs.nodes import node_link
from openpmd_gen.targets.docs.rules import member_anchor
from openpmd_gen.targets.docs.text import Code, Link, Text, joined

_DEEPEST = 8
"""The tree ends here, as Markdown parsers give up on deeper lists. All nodes have entries."""


@dataclass(frozen=True)
class Branch:
    """A node at one place in a file."""

    node: str
    names: Text
    """What it can be called there."""
    is_touched: bool
    """Whether the page has something to say about it."""
    branches: "tuple[Branch, ...]"

    def lines(self, depth: int = 0) -> Iterator[tuple[int, "Branch"]]:
        yield depth, self
        for branch in self.branches:
            yield from branch.lines(depth + 1)

    @property
    def link(self) -> Text:
        return (node_link(self.node),)


def hierarchy(schema: Schema, described: Collection[str]) -> Branch:
    """The branches that lead to the anchors in `described`."""
    expanded: set[str] = set()

    def branch(name: str, names: Text, depth: int = 0) -> Branch:
        # Nodes may hold each other, so each is opened only once.
        members = {}
        if name not in expanded and depth < _DEEPEST:
            members = _members(schema, name, described)
            expanded.add(name)
        below = (branch(node, joined(labels), depth + 1) for node, labels in members.items())
        is_touched = any(node.name in described for node in schema.lineage(name))
        is_touched |= any(isinstance(span, Link) and span.anchor in described for span in names)
        return Branch(
            name, names, is_touched, tuple(b for b in below if b.is_touched or b.branches)
        )

    return branch(schema.root.name, (Code("/"),))


def _members(schema: Schema, name: str, described: Collection[str]) -> dict[str, list[Text]]:
    members: dict[str, list[Text]] = defaultdict(list)
    each = schema.nodes[name].each
    for owner in schema.lineage(name):
        for child in owner.children.values():
            anchor = member_anchor(owner, child.name)
            if child.removed is None and (child.node != each or anchor in described):
                label = f"<{child.at.rpartition('.')[2]}>" if child.at else ""
                label = " or ".join(filter(None, (label, *child.paths))) or child.name
                members[child.node].append((Link(label, anchor),))
    if each:
        members[each].append(("any other name" if members[each] else "any name",))
        for node in schema.nodes.values():
            if node.marked_by and each in (n.name for n in schema.lineage(node.name)[:-1]):
                members[node.name].append(("any name",))
    return members
