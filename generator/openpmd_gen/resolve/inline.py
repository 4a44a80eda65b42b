"""Give a node of its own to each child that has attributes, children or captures of its own."""

from collections.abc import Mapping
from dataclasses import replace

from openpmd_gen.load.tree import Tree
from openpmd_gen.model.names import id_word, pascal
from openpmd_gen.model.problems import Problem
from openpmd_gen.resolve.naming import captured, word_for

PART_OF = "part_of"
"""The key under which such a node has its child, as `Owner.child`."""
_OF_NODES = ("attributes", "children", "each", "captures")


def with_inline_nodes(content: Tree, problems: list[Problem]) -> Tree:
    """`Species.position` with an attribute becomes the node `SpeciesPosition`, and so on."""
    nodes = dict(content.section("nodes"))
    owners = list(nodes)
    for owner in owners:
        for name, child in nodes[owner].section("children").items():
            parent = child.get("node") or _inherited(nodes, owner, "each")
            if parent not in nodes or not (own := _own_entries(nodes, parent, name, child)):
                continue
            word = word_for(name, child)
            if (new := owner + pascal(word)) in nodes:
                cause = f"{name} needs a node called {new}, and there is one already"
                advice = f'Rename that, or give the child "node: {new}" and put its entries there.'
                problems.append(Problem(child.key_position, cause, advice))
                continue
            label = f"{nodes[owner].get(PART_OF, owner)}.{id_word(name, word)}"
            given = {"is": parent, "doc": child.get("doc", name), PART_OF: label}
            nodes[new] = replace(child, value=own | {k: _leaf(child, v) for k, v in given.items()})
            kept = {key: entry for key, entry in child.entries.items() if key not in own}
            kept |= {"node": _leaf(child, new), "python": _leaf(child, word)}
            children = _with(nodes[owner].entries["children"], name, replace(child, value=kept))
            nodes[owner] = _with(nodes[owner], "children", children)
            owners.append(new)
    if len(nodes) == len(content.section("nodes")):
        return content
    return _with(content, "nodes", replace(content.entries["nodes"], value=nodes))


def _own_entries(nodes: Mapping[str, Tree], parent: str, name: str, child: Tree) -> dict[str, Tree]:
    """A capture that nothing describes is text."""
    own = {key: child.entries[key] for key in _OF_NODES if key in child.entries}
    known = {key for node in _lineage(nodes, parent) for key in node.section("captures")}
    captures = dict(child.section("captures"))
    for key, _ in captured(name):
        if key not in known:
            captures.setdefault(key, _leaf(child, {}))
    return own | ({"captures": _leaf(child, captures)} if captures else {})


def _lineage(nodes: Mapping[str, Tree], name: str) -> list[Tree]:
    """A cycle, which is reported later, ends it."""
    found: dict[str, Tree] = {}
    while name in nodes and name not in found:
        found[name] = nodes[name]
        name = nodes[name].get("is")
    return list(found.values())


def _inherited(nodes: Mapping[str, Tree], name: str, key: str) -> str | None:
    return next(filter(None, (node.get(key) for node in _lineage(nodes, name))), None)


def _leaf(beside: Tree, value: object) -> Tree:
    return Tree(value, beside.key_position, beside.key_position)


def _with(tree: Tree, key: str, entry: Tree) -> Tree:
    return replace(tree, value={**tree.entries, key: entry})
