"""Decide which node each entry of a text belongs to.

A text does not name nodes, and one name can be on several. So an entry goes into the group or
record that the words above its list name, or else where the other entries of its list are. Other
words above the list only break ties, and place a wholly new list.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from openpmd_gen.audit.compare import compare
from openpmd_gen.audit.slots import Nodes, Slot, name_key
from openpmd_gen.audit.text import Entry, Text
from openpmd_gen.model import Child, Schema
from openpmd_gen.model.names import snake
from openpmd_gen.model.vocabulary import COMPONENT_KINDS, RECORD_KINDS

# What the standard calls the structures for which the schemas have other words.
_KIND_WORDS = {"series": {"root"}, "species": {"particle", "group"}}


@dataclass(frozen=True, eq=False)
class Placed:
    """An entry, the node that the text puts it on, and its counterpart if it has one."""

    entry: Entry
    node: str
    slot: Slot | None
    is_attribute: bool
    is_sure: bool = True
    """False if only loose words, or nothing at all, chose the node."""
    within: "Placed | None" = None
    """The new group or record that holds it. `node` is then the node of that one's owner."""

    @property
    def label(self) -> str:
        if self.slot:
            return self.slot.label
        return f"{self.within.label if self.within else self.node}.{self.entry.name}"


def place(text: Text, slots: Sequence[Slot], schema: Schema) -> list[Placed]:
    placer = _Placer(text, slots, schema)
    return [placer.placed(entry) for entry in text.entries]


def named_node(words: Sequence[str], nodes: Nodes) -> str | None:
    """The node that some phrases name best. The first phrase counts most."""
    names = [name for name in nodes if "." not in name]
    best = max(names, key=lambda name: _likeness(words, nodes, name))
    return best if _likeness(words, nodes, best)[0] else None


def names_node(entry: Entry, node: str, nodes: Nodes) -> bool:
    """Whether the heading or the paragraph above an entry names a node."""
    return _likeness(_above(entry)[:2], nodes, node)[0] > 0


class _Placer:
    def __init__(self, text: Text, slots: Sequence[Slot], schema: Schema) -> None:
        self.text, self.root, self.nodes = text, schema.root.name, Nodes(schema.nodes)
        self.dimension = self.nodes.dimension
        self.done: dict[Entry, Placed] = {}
        named: dict[str, list[Slot]] = defaultdict(list)
        for slot in slots:
            named[name_key(slot.name)].append(slot)
        self.holders = {entry: self._holder(entry) for entry in text.entries}
        self.homes = {entry: self._homes(entry) for entry in text.entries}
        self.options = {
            entry: [slot for slot in named[name_key(entry.name)] if self._may_be(entry, slot)]
            for entry in text.entries
        }
        self.votes: dict[object, Counter[str]] = defaultdict(Counter)
        for entry in text.entries:
            for group in _groups(entry) if entry.is_defined else ():
                self.votes[group].update({slot.node for slot in self.options[entry]})
        self.best: dict[Entry, Slot] = {}
        self.chosen = self._choose(text.entries)
        self.company: dict[object, list[tuple[Entry, Slot]]] = defaultdict(list)
        for entry, slot in self.chosen.items():
            for group in _groups(entry):
                self.company[group].append((entry, slot))

    def _holder(self, entry: Entry) -> Entry | None:
        """The group or record of this text that holds the entry."""
        earlier = [e for e in self.text.entries if e.line < entry.line and e.is_defined]
        named = (e for e in earlier[::-1] if e.name == entry.container and e.sort != "attribute")
        return entry.owner or next(named, None)

    def _homes(self, entry: Entry) -> list[str]:
        """The nodes that the group or record named above an entry has in the schema."""
        name = entry.owner.name if entry.owner else entry.container
        children = [child for node in self.nodes.values() for child in node.children.values()]
        found = [c for c in children if name == (c.at.rpartition(".")[2] if c.at else c.name)]
        found.sort(key=lambda child: -_likeness(_above(entry), self.nodes, child.node)[0])
        return [child.body.name for child in found]

    def _is_at_home(self, entry: Entry, slot: Slot) -> bool:
        inner = [self.nodes.each(home) for home in self.homes[entry] if self._is_record(home)]
        lineages = map(self.nodes.lineage, (*self.homes[entry], *inner))
        return any(node.name == slot.node for lineage in lineages for node in lineage)

    def _may_be(self, entry: Entry, slot: Slot) -> bool:
        """An entry of the base with this name is another thing if its sort or place differs."""
        if slot.inherited is None:
            return True
        if entry.sort and (entry.sort == "attribute") != slot.is_attribute:
            return False
        return self._is_at_home(entry, slot) or not (self.homes[entry] or self.holders[entry])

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
        for claim, entry, slot in sorted(claims, key=lambda claim: claim[0], reverse=True):
            # A second choice must not make differences out of an entry that is only repeated.
            is_first = self.best.setdefault(entry, slot) is slot
            is_fit = is_first or claim[1] or claim[3] or not self._differs(entry, slot)
            if entry not in chosen and slot not in taken and is_fit:
                chosen[entry] = slot
                taken.add(slot)
        return chosen

    def _differs(self, entry: Entry, slot: Slot) -> bool:
        return any(outcome.agree is False for outcome in compare(entry, slot, self.dimension))

    def _is_namesake(self, entry: Entry, slot: Slot) -> bool:
        """Whether a lone match with an entry of the base is chance, by the words above it."""
        if slot.is_own or self.votes[_groups(entry)[0]][slot.node] > 1 or self.homes[entry]:
            return False
        if (named := named_node(_above(entry)[:2], self.nodes)) is None:
            return False
        ours, theirs = ({n, self.nodes[n].each or n} for n in (named, slot.node))
        return not any(self.nodes.are_related(one, other) for one in ours for other in theirs)

    def _claim(self, entry: Entry, slot: Slot) -> tuple[float, ...]:
        in_list, in_section = (self.votes[group] for group in _groups(entry))
        around = [n.name for n in self.nodes.values() if n.each == slot.node]
        outcomes = compare(entry, slot, self.dimension)
        return (
            entry.is_defined,
            self._is_at_home(entry, slot) and slot.is_own,
            not entry.sort or (entry.sort == "attribute") == slot.is_attribute,
            in_list[slot.node] > 1,
            in_list[slot.node] / max(in_list.values(), default=1),
            slot.is_own,
            sum(in_section[node] for node in (slot.node, *around)) > 1,
            _likeness(_above(entry), self.nodes, slot.node)[0],
            sum({True: 1, None: 0, False: -1}[outcome.agree] for outcome in outcomes),
        )

    def placed(self, entry: Entry) -> Placed:
        if entry not in self.done:
            self.done[entry] = self._place(entry)
        return self.done[entry]

    def _place(self, entry: Entry) -> Placed:
        slot = self.chosen.get(entry)
        in_list, in_section = (
            [slot for other, slot in self.company[group] if other is not entry]
            for group in _groups(entry)
        )
        if slot is not None:
            node = self._elsewhere(entry, slot, in_list) or slot.node
            kept = slot if slot.is_own or node == slot.node else None
            named = named_node(_above(entry)[:2], self.nodes) or node
            is_sure = node == slot.node or (
                len(self.options[entry]) == 1 and self._is_near(named, node)
            )
            return Placed(entry, node, kept, slot.is_attribute, is_sure or not kept)
        sorts = {other.is_attribute for other in in_list}
        is_attribute = entry.sort == "attribute" or (not entry.sort and sorts != {False})
        holder = self.holders[entry]
        if holder and (within := self.placed(holder)).slot is None and not holder.is_placeholder:
            return Placed(entry, within.node, None, is_attribute, within.is_sure, within)
        if holder and (known := self.placed(holder).slot) and isinstance(known.source, Child):
            node, is_sure = self._inside(entry, known.source.body.name), True
        elif self.homes[entry]:
            node, is_sure = self._inside(entry, self.homes[entry][0]), True
        elif in_list:
            node, is_sure = Counter(other.node for other in in_list).most_common(1)[0][0], True
            node = node if is_attribute else self._group_of(node)
        else:
            node, is_sure = self._guess(entry, in_section, is_attribute), False
        if entry.sort == "record" and self.nodes[node].kind == "particles":
            node, is_sure = self.nodes.each(node) or node, False
        # A text may define an entry twice; then both must agree with the schema.
        twins = (s for s in self.options[entry] if self.nodes.are_related(s.node, node))
        twin = next((s for s in twins if s.is_attribute == is_attribute or not entry.sort), None)
        return Placed(entry, twin.node if twin else node, twin, is_attribute, is_sure)

    def _elsewhere(self, entry: Entry, slot: Slot, in_list: Sequence[Slot]) -> str | None:
        """The node of most of an entry's list, if that is of another family than the entry's."""
        if len(in_list) < 2 or not slot.name or self._is_at_home(entry, slot):
            return None
        node, count = Counter(other.node for other in in_list).most_common(1)[0]
        return node if 2 * count > len(in_list) and not self._is_near(slot.node, node) else None

    def _is_near(self, one: str, other: str) -> bool:
        """Whether one object can be of both nodes. A scalar record is its own component."""
        ones, others = (
            {name, self.nodes.each(name) or name} if self._is_record(name) else {name}
            for name in (one, other)
        )
        return any(self.nodes.are_related(a, b) for a in ones for b in others)

    def _is_record(self, name: str) -> bool:
        return self.nodes[name].kind in RECORD_KINDS

    def _inside(self, entry: Entry, body: str) -> str:
        """The node for what lies in a child: its body, unless the child has a node of its own."""
        node, owner = self.nodes[body].parent or body, body.partition(".")[0]
        if node == self.nodes[owner].each:
            return body
        return (self.nodes[node].each or node) if entry.is_on_components else node

    def _guess(self, entry: Entry, in_section: Sequence[Slot], is_attribute: bool) -> str:
        if re.search(rf"`{re.escape(entry.name)}/?` particle (?:group|species)", self.text.source):
            return self.nodes.of_kind("particles")
        if in_section:
            node = Counter(slot.node for slot in in_section).most_common(1)[0][0]
        else:
            node = named_node(_above(entry), self.nodes) or ""
        return (node or self.root) if is_attribute else self._group_of(node)

    def _group_of(self, node: str) -> str:
        """A list of "particle records" belongs to the group that holds such records."""
        while node and self.nodes[node].kind in (*RECORD_KINDS, *COMPONENT_KINDS):
            holders = (name for name, other in self.nodes.items() if other.each == node)
            node = next((name for name in holders if "." not in name), "")
        return node or self.nodes.of_kind("iteration")


def _above(entry: Entry) -> tuple[str, ...]:
    passage = entry.passage
    return passage.heading.text, passage.intro.text, *passage.outer_headings


def _likeness(phrases: Sequence[str], nodes: Nodes, node: str) -> tuple[float, int, int]:
    names = [set(snake(node).split("_")), _KIND_WORDS.get(nodes[node].kind, set())]
    fits = (
        (1 / rank, len(name))
        for rank, words in enumerate(map(_words, phrases), 1)
        for name in names
        if name and name <= words
    )
    fit, size = max(fits, default=(0, 0))
    return fit, size, len(nodes.lineage(node))


def _groups(entry: Entry) -> tuple[object, object]:
    """The keys of an entry's list, and of its section."""
    passage = entry.passage
    return (passage, entry.owner), (passage.heading.line, entry.owner, entry.container)


def _words(text: str) -> set[str]:
    words = set(snake(text).split("_"))
    return words | {re.sub("s$", "", word) for word in words}
