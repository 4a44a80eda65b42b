"""How the nodes of one merged schema relate, before their entries are resolved."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import prose
from openpmd_gen.model.problems import FollowOn, Position, Problem, suggest
from openpmd_gen.resolve.blame import Patch
from openpmd_gen.resolve.naming import python_name, segments_of

MAX_ANCESTORS = 30


class Outline:
    """Inheritance and containment. It also collects the mistakes found while resolving."""

    def __init__(self, content: Tree, problems: list[Problem], patch: Patch) -> None:
        self.trees = nodes = content.section("nodes")
        self.lost = content.lost
        self.problems = problems
        self.patch = patch
        self.expressions = 0
        """How many have been compiled."""
        self.parents = {name: self.reference(tree, "is") for name, tree in nodes.items()}
        self._break_cycles()
        self.lineages = {name: tuple(self._ancestry(name))[::-1] for name in nodes}
        self._sections: dict[tuple[str, str], dict[str, Tree]] = {}
        self._reach: dict[str, set[str]] = {}
        self._inherited: dict[tuple[str, str], str | None] = {}

    def report(
        self, position: Position, cause: str, suggestion: str = "", *, follows: bool = False
    ) -> None:
        self.problems.append((FollowOn if follows else Problem)(position, cause, suggestion))

    def need(self, tree: Tree, what: str, *keys: str, meant: str = "") -> None:
        """Report the keys that are missing, unless a misspelling has been reported here."""
        if missing := [f'"{key}"' for key in keys if tree.get(key) is None]:
            cause = f"{what} has no {prose.series(missing)}"
            advice = meant or f"Add {'it' if len(missing) == 1 else 'them'}."
            self.report(tree.key_position, cause, advice, follows=tree.damaged)

    def meant(self, node: str, section: str, name: str) -> str:
        """A suggestion, if an incomplete entry could be a misspelt patch of another."""
        entries = self.section(node, section)
        if "doc" in entries[name].entries:
            return ""
        others = [key for key, entry in entries.items() if key != name and "doc" in entry.entries]
        close = suggest(name, others)
        return close if close.startswith("Did") else ""

    def is_adrift(self, node: str) -> bool:
        """Whether a mistake has cut a node off from what it was meant to inherit."""
        top = self.trees[self.lineages[node][0]]
        return "is" in top.entries or "kind" not in top.entries

    def could_be_lost(self, node: str, name: str) -> bool:
        """Whether another mistake can explain that a node has nothing of this name."""
        has_lost_members = self.inherited(node, "each") != self.each(node)
        return name in self.lost or self.is_adrift(node) or has_lost_members

    def reference(self, tree: Tree, key: str) -> str | None:
        """The node that `key` names, if it exists."""
        name: str | None = tree.get(key)
        if name is None or name in self.trees:
            return name
        cause, advice = f'there is no node "{name}"', suggest(name, self.trees)
        self.report(tree.where(key), cause, advice, follows=name in self.lost)
        return None

    def inherited(self, node: str, key: str) -> str | None:
        """The value of `key` on the node, or on its nearest ancestor that has one."""
        if (node, key) not in self._inherited:
            values = (self.trees[name].get(key) for name in reversed(self.lineages[node]))
            self._inherited[node, key] = next(filter(None, values), None)
        return self._inherited[node, key]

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

    def pattern_called(self, node: str, python: str) -> tuple[str, str] | None:
        """The section and the key of the pattern that conditions know by this name."""
        for section in ("attributes", "children"):
            for key, entry in self.section(node, section).items():
                if segments_of(key) and python_name(key, entry) == python:
                    return section, key
        return None

    def special_nodes(self, node: str) -> list[str]:
        """The nodes that inherit from this one."""
        return [name for name, lineage in self.lineages.items() if node in lineage[:-1]]

    def child_node(self, node: str, child: Tree) -> str | None:
        name = child.get("node") or self.each(node)
        return name if name in self.trees else None

    def in_reach(self, node: str) -> set[str]:
        """The nodes of which one instance belongs to an instance of this one.

        These are the node itself, the groups around it, and their named members.
        """
        if node not in self._reach:
            around = [node]
            for inner in around:
                around += [outer for outer in self._holders[inner] if outer not in around]
            named = [member for outer in around for member in self._members(outer, only_one=True)]
            self._reach[node] = set(named).union(*(self._relatives[outer] for outer in around))
        return self._reach[node]

    @cached_property
    def _relatives(self) -> dict[str, set[str]]:
        """For each node: itself, its ancestors and its descendants."""
        found = {name: set(lineage) for name, lineage in self.lineages.items()}
        for name, lineage in self.lineages.items():
            for ancestor in lineage:
                found[ancestor].add(name)
        return found

    @cached_property
    def _holders(self) -> dict[str, set[str]]:
        """For each node, those that can have one as a member."""
        found: dict[str, set[str]] = {name: set() for name in self.trees}
        for outer in self.trees:
            for member in self._members(outer):
                for inner in self._relatives[member]:
                    found[inner].add(outer)
        return found

    def _members(self, node: str, *, only_one: bool = False) -> Iterator[str]:
        if not only_one and (each := self.each(node)):
            yield each
        for name, child in self.section(node, "children").items():
            is_many = child.get("numbered") or segments_of(name)
            if child.get("node") in self.trees and not (only_one and is_many):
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
                if len(trail) > MAX_ANCESTORS + 1:
                    parent = None
                    break
            if parent:
                cycle = " -> ".join([*trail[trail.index(parent) :], parent])
                where = self.trees[trail[-1]].where("is")
                self.report(where, f"nodes inherit in a cycle: {cycle}", 'Remove one "is".')
                self.parents[trail[-1]] = None
            elif len(trail) > MAX_ANCESTORS + 1:
                cause = f"{start} inherits from more than the limit of {MAX_ANCESTORS} nodes"
                self.report(self.trees[start].where("is"), cause, "Join some of them.")
                self.parents[start] = None
