"""Resolve the customary records of a species, for which the writers get a method."""

from collections.abc import Iterator

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import Node, Shortcut
from openpmd_gen.resolve.outline import Outline


def resolve_shortcuts(outline: Outline, node: Node, tree: Tree) -> Iterator[Shortcut]:
    for name, entry in tree.section("shortcuts").items():
        outline.need(entry, f"the shortcut {name}", "doc", "dimension")
        if node.kind != "species":
            cause = f"only a species has shortcuts, and {node.name} is of the kind {node.kind}"
            outline.report(entry.key_position, cause, 'Define the record under "children".')
        yield Shortcut(name, entry.get("doc", ""), tuple(map(float, entry.get("dimension", ()))))
