"""Decide which node each entry of a text belongs to.

A text does not name nodes, and one name can be on several. So an entry goes where the other
entries of its list are. The words above the list only break ties, and place a wholly new list.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from openpmd_gen.audit.compare import compare
from openpmd_gen.audit.entries import Entry
from openpmd_gen.audit.slots import Slot
from openpmd_gen.model import Child, Schema
from openpmd_gen.model.names import snake

# What the standard calls the structures for which the schemas have other words.
_KIND_WORDS = {"series": {"root"}, "species": {"particle", "group"}}


@dataclass(frozen=True)
class Placed:
    """An entry, the node that the text puts it on, and its counterpart if it has one."""

    entry: Entry
    node: str
    slot: Slot | None
    among_children: bool | None
    """Whether its list holds records and groups rather than attributes, if that is known."""


def place(entries: Sequence[Entry], slots: Sequence[Slot], schema: Schema) -> list[Placed]:
    placer = _Placer(entries, slots, schema)
    return [placer.placed(entry) for entry in entries]


class _Placer:
    def __init__(self, entries: Sequence[Entry], slots: Sequence[Slot], schema: Schema) -> None:
        self.schema = schema
        named: dict[str, list[Slot]] = defaultdict(list)
        for slot in slots:
            named[slot.name].append(slot)
        self.options = {e: named["" if e.is_placeholder else e.name] for e in entries}
        self.votes: dict[object, Counter[str]] = defaultdict(Counter)
        for entry in entries:
            for group in _groups(entry) if entry.is_defined else ():
                self.votes[group].update({slot.node for slot in self.options[entry]})
        self.chosen = self._choose(entries)
        self.company: dict[object, list[tuple[Entry, Slot]]] = defaultdict(list)
        for entry, slot in self.chosen.items():
            for group in _groups(entry):
                self.company[group].append((entry, slot))

    def _choose(self, entries: Sequence[Entry]) -> dict[Entry, Slot]:
        """Give each slot to the entry with the best claim."""
        claims = [
            (self._claim(entry, slot), entry, slot)
            for entry in entries
            for slot in self.options[entry]
            if not self._is_namesake(entry, slot)
        ]
        chosen: dict[Entry, Slot] = {}
        taken: set[Slot] = set()
        for _, entry, slot in sorted(claims, key=lambda claim: claim[0], reverse=True):
            if entry not in chosen and slot not in taken:
                chosen[entry] = slot
                taken.add(slot)
        return chosen

    def _is_namesake(self, entry: Entry, slot: Slot) -> bool:
        """Whether a lone match with an entry of the base is chance, by the words above it."""
        if slot.is_own or self.votes[_groups(entry)[0]][slot.node] > 1:
            return False
        if (named := self._named(entry)) is None:
            return False
        ours, theirs = ({n, self.schema.nodes[n].each or n} for n in (named, slot.node))
        return not any(self._are_related(one, other) for one in ours for other in theirs)

    def _claim(self, entry: Entry, slot: Slot) -> tuple[float, ...]:
        in_list, in_section = (self.votes[group] for group in _groups(entry))
        around = [n.name for n in self.schema.nodes.values() if n.each == slot.node]
        return (
            entry.is_defined,
            in_list[slot.node] > 1,
            in_list[slot.node] / max(in_list.values(), default=1),
            slot.is_own,
            sum(in_section[node] for node in (slot.node, *around)) > 1,
            self._likeness(entry, slot.node)[0],
            sum(1 if outcome.agree else -1 for outcome in compare(entry, slot)),
        )

    def placed(self, entry: Entry) -> Placed:
        slot = self.chosen.get(entry)
        in_list, in_section = (
            [slot for other, slot in self.company[group] if other is not entry]
            for group in _groups(entry)
        )
        kinds = {isinstance(other.source, Child) for other in in_list}
        among_children = kinds.pop() if len(kinds) == 1 else None
        homes = Counter(other.node for other in in_list).most_common(1)
        if slot is not None:
            # It is out of place only if most of its company is on one node of another family.
            is_stray = len(in_list) > 1 and 2 * homes[0][1] > len(in_list) and slot.name != ""
            if not is_stray or self._are_related(slot.node, homes[0][0]):
                return Placed(entry, slot.node, slot, among_children)
            return Placed(entry, homes[0][0], slot if slot.is_own else None, among_children)
        node = homes[0][0] if homes else self._guess(entry, in_section)
        # A text may define an entry twice; then both must agree with the schema.
        twin = next((other for other in self.options[entry] if other.node == node), None)
        return Placed(entry, node, twin, among_children)

    def _guess(self, entry: Entry, in_section: Sequence[Slot]) -> str:
        owner = self.chosen.get(entry.owner) if entry.owner else None
        if owner and isinstance(owner.source, Child):
            return owner.source.node
        if in_section:
            return Counter(slot.node for slot in in_section).most_common(1)[0][0]
        return self._named(entry) or self.schema.root.name

    def _named(self, entry: Entry) -> str | None:
        best = max(self.schema.nodes, key=lambda node: self._likeness(entry, node))
        return best if self._likeness(entry, best)[0] else None

    def _likeness(self, entry: Entry, node: str) -> tuple[float, int, int]:
        """How well the words above an entry name a node. The heading counts most."""
        names = [set(snake(node).split("_")), _KIND_WORDS.get(self.schema.nodes[node].kind, {""})]
        heading, intro = map(_words, (entry.passage.heading, entry.passage.intro.text))
        fit, size = max(
            (2 if name <= heading else 1 if name <= intro else 0, len(name)) for name in names
        )
        return fit, size, len(self.schema.lineage(node))

    def _are_related(self, one: str, other: str) -> bool:
        lineages = ([node.name for node in self.schema.lineage(name)] for name in (one, other))
        return other in next(lineages) or one in next(lineages)


def _groups(entry: Entry) -> tuple[object, object]:
    """The keys of an entry's list, and of its section."""
    passage = entry.passage
    return ("list", passage.intro.line, entry.owner), ("section", passage.heading_line, entry.owner)


def _words(text: str) -> set[str]:
    words = set(snake(text).split("_"))
    return words | {re.sub("s$", "", word) for word in words}
