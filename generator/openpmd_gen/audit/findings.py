"""Audit a text: all that is new, gone or different, and all that could not be judged."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from openpmd_gen.audit.absent import judge_absent, mentions
from openpmd_gen.audit.compare import Outcome, aspect_name, compare, misfits
from openpmd_gen.audit.facts import NOTHING
from openpmd_gen.audit.markdown import Sentence
from openpmd_gen.audit.placement import Placed, names_node, place
from openpmd_gen.audit.slots import Nodes, Slot, name_key, slots_of
from openpmd_gen.audit.text import Entry, Text
from openpmd_gen.model import BASE, Attribute, Departure, Schema
from openpmd_gen.model.problems import Position


@dataclass(frozen=True)
class Difference:
    """One aspect of one entry on which text and schema disagree, or may disagree."""

    kind: Literal["new", "gone", "different"]
    entry: str
    outcome: Outcome
    line: int | None
    """In the text. None if it does not speak of the entry."""
    position: Position
    """In the schema. For a new entry, that of its node."""


@dataclass
class Unread:
    """A part of the text that may state a rule, and that was not compared."""

    sentence: Sentence | None
    """None where the schema has something that no sentence names."""
    reason: str = ""
    doubts: list[Difference] = field(default_factory=list)
    """What the schema says where this part may speak of it."""

    @property
    def line(self) -> int | None:
        return self.sentence.main_line if self.sentence else None


@dataclass
class Audit:
    """What an audit found."""

    text: Text
    schema: Schema
    slots: list[Slot]
    placed: list[Placed]
    outcomes: dict[Entry, list[Outcome]] = field(default_factory=dict)
    differences: list[Difference] = field(default_factory=list)
    new: list[Placed] = field(default_factory=list)
    departures: list[Departure] = field(default_factory=list)
    stale: list[Departure] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    matched: dict[Sentence, str] = field(default_factory=dict)
    """The sentences with must, shall or required that were compared, each with its entry."""

    @property
    def facts(self) -> int:
        return sum(o.agree is not None for found in self.outcomes.values() for o in found)


def audit(text: Text, schema: Schema) -> Audit:
    slots = slots_of(schema)
    return _Auditor(Audit(text, schema, slots, place(text, slots, schema))).run()


class _Auditor:
    def __init__(self, result: Audit) -> None:
        self.result, self.text, self.schema = result, result.text, result.schema
        self.nodes = Nodes(self.schema.nodes)
        self.unread = {s: Unread(s, why) for s, why in self.text.unread.items()}
        self.departures = {
            (d.entry, d.aspect, d.text, d.schema): d
            for d in self.schema.departures
            if d.edition in (None, self.text.edition) and not d.aspect.startswith("prose.")
        }
        self.in_doubt: set[tuple[str, str]] = set()
        self.unjudged: set[Sentence] = set()

    def run(self) -> Audit:
        result = self.result
        self._header()
        for item in result.placed:
            if item.slot:
                self._pair(item, item.slot)
            else:
                self._lone(item)
        paired = {item.slot for item in result.placed}
        for slot in result.slots:
            if slot.is_own and slot not in paired and not self._is_defined_with_another(slot):
                outcome, trace = judge_absent(slot, self.text, result.placed)
                line = trace.line if trace else None
                self._take(Difference("gone", slot.label, outcome, line, slot.position), trace)
        for sentence in self.text.sentences:
            if sentence in self.unjudged or sentence in self.unread:
                result.matched.pop(sentence, None)
            if sentence.demand_lines and sentence not in result.matched:
                self._unread(sentence)
        result.unread += self.unread.values()
        result.unread.sort(key=lambda unread: (unread.line is None, unread.line))
        # Nothing can be said of an aspect that is in doubt, or whose entry is missing on purpose.
        missing = {d.entry for d in result.departures if d.aspect == "entry"}
        missing |= {entry for entry, aspect in self.in_doubt if aspect == "entry"}
        result.stale = [
            d
            for d in self.departures.values()
            if d not in result.departures
            and (d.entry, d.aspect) not in self.in_doubt
            and d.entry not in missing
        ]
        return result

    def _is_defined_with_another(self, slot: Slot) -> bool:
        """One entry may stand for several nodes, if the words above it name each of them."""
        return any(
            names_node(item.entry, slot.node, self.nodes)
            and all(o.agree for o in compare(item.entry, slot, self.nodes.dimension))
            for item in self.result.placed
            if item.slot and item.slot.name == slot.name
        )

    def _header(self) -> None:
        schema = self.schema
        for aspect, known in (("name", schema.name), ("id", str(schema.id or NOTHING))):
            said, line = self.text.header.get(aspect, (known, 0))
            # The base standard shows such a header only as an example.
            if said != known and schema.name != BASE:
                outcome = Outcome(aspect, False, said, known)
                self._take(Difference("different", schema.name, outcome, line, schema.position))

    def _lone(self, item: Placed) -> None:
        """An entry of the text that has no counterpart."""
        entry = item.entry
        if not entry.is_defined:
            # With a grammar, the lists of bare words are its vocabulary, and are compared as such.
            if not self.schema.grammars:
                self._unread(entry.sentences[0], f"the schema has no entry {entry.name}")
            return
        alike = [s for s in self.result.slots if s.is_own and _may_cover(s, item)]
        is_sure = not alike and name_key(entry.name) != ""
        is_sure &= not (entry.is_placeholder and any(map(_is_by_pattern, self.result.slots)))
        known = f"only {alike[0].label}" if alike else NOTHING
        outcome = Outcome("entry", False if is_sure else None, entry.facts.summary(), known)
        position = alike[0].position if alike else self.nodes[item.node].position
        difference = Difference("new", item.label, outcome, entry.line, position)
        self._take(difference, entry.sentences[0])
        if difference in self.result.differences:
            self.result.new.append(item)
        for aspect in entry.sources:
            self._account(entry, aspect, item.label, is_sure and aspect not in entry.doubts)

    def _pair(self, item: Placed, slot: Slot) -> None:
        entry, dimension = item.entry, self.nodes.dimension
        prose = (s for s in mentions(self.text, entry.name) if s not in self.text.entry_of)
        outcomes = compare(entry, slot, dimension, " ".join(s.text for s in prose))
        outcomes += self._grammar(entry, slot)
        if item.node != slot.node:
            outcomes.append(Outcome("place", False if item.is_sure else None, item.node, slot.node))
        self.result.outcomes[entry] = outcomes
        aspects = {aspect_name(aspect, slot, dimension): aspect for aspect in entry.sources}
        self.in_doubt |= {
            (slot.label, k) for k, aspect in aspects.items() if aspect in entry.doubts
        }
        for outcome in outcomes:
            aspect = aspects.get(outcome.aspect, outcome.aspect)
            sources = entry.sources.get(aspect) or entry.sentences
            is_judged = outcome.agree is not None
            if not outcome.agree:
                line = _line_of(entry, aspect, outcome, self.text)
                difference = Difference("different", slot.label, outcome, line, slot.position)
                is_judged |= self._take(difference, sources[0])
            self._account(entry, aspect, slot.label, is_judged and aspect not in entry.doubts)

    def _grammar(self, entry: Entry, slot: Slot) -> Iterator[Outcome]:
        """Hold the text's values against a pattern, and its lists of words against a grammar."""
        attribute = slot.source
        if not isinstance(attribute, Attribute) or not attribute.has_form:
            return
        words = list(self.text.words) if attribute.syntax else []
        if not (words or entry.facts.values):
            return
        new = tuple(misfits(entry, slot, words))
        # A list of which the text has next to nothing comes from elsewhere, as the elements do.
        lists = [p.words for p in attribute.syntax.productions] if attribute.syntax else []
        lists = [known for known in lists if 2 * len(set(known) & set(words)) >= len(known)]
        gone = tuple(word for known in lists for word in known if word not in words)
        shown = ", ".join(new) or "its lists", ", ".join(gone) or f"{attribute.form}"
        # In a text with several entries, a bare list can be about any of them.
        is_sure = sum(other.is_defined for other in self.text.entries) == 1 or not words
        is_sure &= not any(f"`{word}`" in self.text.source for word in gone)
        is_sure &= not ("values" in entry.doubts and set(new) & set(entry.facts.values))
        yield Outcome(
            "values", not (new or gone) or (False if is_sure else None), *shown, new, gone
        )

    def _account(self, entry: Entry, aspect: str, label: str, is_judged: bool) -> None:
        """A sentence is matched only if all that was read from it was judged."""
        for sentence in entry.sources.get(aspect, ()):
            if sentence.demand_lines and is_judged:
                self.result.matched.setdefault(sentence, label)
            elif sentence.demand_lines:
                self.unjudged.add(sentence)

    def _take(self, difference: Difference, sentence: Sentence | None = None) -> bool:
        """File a difference or a doubt. True if a departure quotes exactly what both sides say."""
        outcome, result = difference.outcome, self.result
        key = difference.entry, outcome.aspect, outcome.text, outcome.schema
        if key in self.departures:
            result.departures += {self.departures[key]} - set(result.departures)
        elif outcome.agree is False:
            result.differences.append(difference)
        else:
            self.in_doubt.add(key[:2])
            if sentence:
                self._unread(sentence).doubts.append(difference)
            else:
                result.unread.append(Unread(None, "", [difference]))
        return key in self.departures

    def _unread(self, sentence: Sentence, reason: str = "") -> Unread:
        return self.unread.setdefault(sentence, Unread(sentence, reason))


def _is_by_pattern(slot: Slot) -> bool:
    return slot.is_own and "<" in slot.name


def _may_cover(slot: Slot, item: Placed) -> bool:
    """Whether a slot may be the counterpart of an entry whose place is not certain."""
    return slot.name == item.entry.name and not item.is_sure


def _line_of(entry: Entry, aspect: str, outcome: Outcome, text: Text) -> int:
    """Where the text states an aspect, or its first new value."""
    line = entry.lines.get(aspect, entry.line)
    if aspect != "values" or not outcome.new:
        return line
    return entry.lines.get(f"values.{outcome.new[0]}") or text.words.get(outcome.new[0], line)
