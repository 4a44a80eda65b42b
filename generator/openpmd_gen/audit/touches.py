"""The places in the schemas that a part of a text speaks of."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from openpmd_gen.audit.compare import Outcome
from openpmd_gen.audit.facts import NOTHING
from openpmd_gen.audit.findings import Audit
from openpmd_gen.audit.markdown import Passage, Sentence
from openpmd_gen.audit.phrases import plain, spans
from openpmd_gen.audit.placement import Placed, named_node
from openpmd_gen.audit.slots import Nodes, Slot
from openpmd_gen.model import Attribute
from openpmd_gen.model.problems import Position


class Touch(NamedTuple):
    position: Position
    words: str


class Touches:
    def __init__(self, result: Audit) -> None:
        self._result, self._text, self._nodes = result, result.text, Nodes(result.schema.nodes)
        self._placed = {item.entry: item for item in result.placed if item.entry.is_defined}
        self._starts = [passage.intro.line for passage in self._text.passages]

    def entry(self, item: Placed) -> Touch:
        if item.slot:
            return Touch(item.slot.position, f"{item.label} is {item.slot.facts.summary()}")
        return Touch(self._nodes[item.node].position, f"there is no {item.label}")

    def aspect(self, item: Placed, aspect: str, new: Outcome | None, old: Outcome | None) -> Touch:
        """What the schema has, and which edition that follows."""
        if not item.slot:
            return self.entry(item)
        words = item.slot.facts.shown().get(aspect, NOTHING)
        if new and new.agree:
            words += ", as in the new text"
        elif old and old.agree:
            words += ", as in the old text"
        return Touch(item.slot.position, words)

    def subject(self, sentence: Sentence) -> str:
        """The entry in which a sentence stands, or else its section."""
        if entry := self._text.entry_of.get(sentence):
            return self._placed[entry].label
        title = plain(self._passage(sentence).heading.text)
        return f'the section "{title}"' if title else "the start of the text"

    def sentences(self, run: Sequence[Sentence]) -> list[Touch]:
        """The entry of these sentences, or else what they name, or else their section's subject."""
        entries = (self._text.entry_of.get(sentence) for sentence in run)
        items = [self._placed[entry] for entry in dict.fromkeys(entries) if entry]
        names = {
            word for s in run for span in spans(s.text) for word in re.findall(r"[\w-]+", span)
        }
        slots = [item.slot for item in items if item.slot] or [*self._named(names)] * (not items)
        found = [self.entry(item) for item in items if not item.slot]
        if not (slots or found):
            slots, found = self._of_section(self._passage(run[0]))
        return [*dict.fromkeys((*found, *(t for slot in slots for t in self._of_slot(slot))))]

    def _passage(self, sentence: Sentence) -> Passage:
        return self._text.passages[bisect_right(self._starts, sentence.line) - 1]

    def _named(self, names: set[str]) -> Iterator[Slot]:
        """Of several entries with one name, those that the text defines."""
        defined = [item.slot for item in self._placed.values() if item.slot]
        for name in sorted(names):
            yield from [slot for slot in defined if slot.name == name] or [
                slot for slot in self._result.slots if slot.name == name and slot.is_own
            ]

    def _of_section(self, passage: Passage) -> tuple[list[Slot], list[Touch]]:
        schema, items = self._result.schema, list(self._placed.values())
        if len(items) == 1 and items[0].slot:
            return [items[0].slot], []
        near = [item for item in items if item.entry.passage is passage]
        near = near or [item for item in items if item.entry.passage.heading == passage.heading]
        named = named_node((passage.heading.text, *passage.outer_headings[:-1]), self._nodes)
        nodes = dict.fromkeys([item.node for item in near] or filter(None, [named]))
        found = [Touch(self._nodes[name].position, f"the node {name}") for name in nodes]
        return [], found or [Touch(schema.position, "no entry; perhaps the notes of the schema")]

    def _of_slot(self, slot: Slot) -> Iterator[Touch]:
        """The entry, and then the grammar, the children and the rules that depend on it."""
        yield Touch(slot.position, slot.label)
        if isinstance(slot.source, Attribute) and (grammar := slot.source.syntax):
            yield Touch(grammar.position, f"the grammar {grammar.name}")
        name = rf"(?:(?<![\w.])|\b{re.escape(slot.node)}\.){re.escape(slot.name)}\b"
        qualified = rf"\b{re.escape(slot.label)}\b"
        for node in self._nodes.values() if slot.name else ():
            pattern = name if node.name == slot.node else qualified
            for child in node.children.values():
                if child.at and re.search(pattern, child.at):
                    yield Touch(child.position, f"{node.name}.{child.name}, whose path it gives")
            for rule in node.rules.values():
                source = rule.check.source if rule.check and not rule.removed else ""
                if node.name == slot.label or re.search(pattern, source):
                    yield Touch(rule.position, f"the rule {rule.name} of {node.name}")
