"""How the nodes of one merged schema relate, before their entries are resolved."""

from collections.abc import Iterator, Mapping

from openpmd_gen.problems import Position, Problem, suggest
from openpmd_gen.tree import Tree


class Outline:
    """Inheritance and containment. It also collects the mistakes found while resolving."""

    def __init__(self, nodes: Mapping[str, Tree], problems: list[Problem]) -> None:
        self.trees = nodes
        self.problems = problems
        self.parents = {name: self.reference(tree, "is") for name, tree in nodes.items()}
        self._break_cycles()
        self.lineages = {name: tuple(self._ancestry(name))[::-1] for name in nodes}
        self._sections: dict[tuple[str, str], dict[str, Tree]] = {}
        self._reach: dict[str, set[str]] = {}

    def report(self, position: Position, cause: str, suggestion: str = "") -> None:
        self.problems.append(Problem(position, cause, suggestion))

    def need(self, tree: Tree, what: str, *keys: str) -> None:
        """Report each key that is missing, unless a misspelling has been reported here."""
        for key in keys:
            if tree.get(key) is None and not tree.damaged:
                advice = f'Add "{key}:". If this is meant to change an entry, check its name.'
                self.report(tree.key_position, f'{what} has no "{key}"', advice)

    def reference(self, tree: Tree, key: str) -> str | None:
        """The node that `key` names, if it exists."""
        name: str | None = tree.get(key)
        if name is None or name in self.trees:
            return name
        self.report(tree.where(key), f'there is no node "{name}"', suggest(name, self.trees))
        return None

    def inherited(self, node: str, key: str) -> str | None:
        """The value of `key` on the node, or on its nearest ancestor that has one."""
        values = (self.trees[name].get(key) for name in reversed(self.lineages[node]))
        return next(filter(None, values), None)

    def kind(self, node: str) -> str:
        return self.inherited(node, "kind") or "group"

    def each(self, node: str) -> str | None:
        name = self.inherited(node, "each")
        return name if name in self.trees else None

    def section(self, node: str, key: str) -> Mapping[str, Tree]:
        """The attributes, children or lets of a node, inherited ones included."""
        if (node, key) not in self._sections:
            self._sections[node, key] = {
                name: entry
                for ancestor in self.lineages[node]
                for name, entry in self.trees[ancestor].section(key).items()
            }
        return self._sections[node, key]

    def child_node(self, node: str, child: Tree) -> str | None:
        name = child.get("node") or self.each(node)
        return name if name in self.trees else None

    def are_related(self, one: str, other: str) -> bool:
        """Whether one object can be both."""
        return one in self.lineages[other] or other in self.lineages[one]

    def in_reach(self, node: str) -> set[str]:
        """The nodes of which one instance belongs to an instance of this one.

        These are the node itself, the groups around it, and their named members.
        """
        if node not in self._reach:
            around = [node]
            for inner in around:
                around += [
                    outer
                    for outer in self.trees
                    if outer not in around
                    and any(self.are_related(inner, member) for member in self._members(outer))
                ]
            named = [member for outer in around for member in self._members(outer, only_one=True)]
            self._reach[node] = {
                name
                for name in self.trees
                if any(self.are_related(name, outer) for outer in around) or name in named
            }
        return self._reach[node]

    def _members(self, node: str, *, only_one: bool = False) -> Iterator[str]:
        if not only_one and (each := self.each(node)):
            yield each
        for child in self.section(node, "children").values():
            if child.get("node") in self.trees and not (only_one and child.get("numbered")):
                yield child.get("node")

    def _ancestry(self, name: str | None) -> Iterator[str]:
        while name is not None:
            yield name
            name = self.parents[name]

    def _break_cycles(self) -> None:
        for start in self.trees:
            trail = [start]
            while (parent := self.parents[trail[-1]]) and parent not in trail:
                trail.append(parent)
            if parent:
                cycle = " -> ".join([*trail[trail.index(parent) :], parent])
                where = self.trees[trail[-1]].where("is")
                self.report(where, f"nodes inherit in a cycle: {cycle}", 'Remove one "is".')
                self.parents[trail[-1]] = None
