"""Audit a text: all that is new, gone or different, less the schema's recorded departures."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from openpmd_gen.audit.compare import NOTHING, Outcome, compare, misfits, summary
from openpmd_gen.audit.entries import Entry, Text, Unread, read_entries
from openpmd_gen.audit.placement import Placed, place
from openpmd_gen.audit.slots import Slot, slots_of
from openpmd_gen.load.decoding import read_text
from openpmd_gen.model import Attribute, Departure, Schema
from openpmd_gen.model.problems import GeneratorError, Position, SchemaError


@dataclass(frozen=True)
class Difference:
    """One aspect of one entry on which text and schema disagree."""

    kind: Literal["new", "gone", "different"]
    entry: str
    outcome: Outcome
    line: int | None
    """In the text. None if it does not speak of the entry."""
    position: Position
    """In the schema. For a new entry, that of its node."""


@dataclass
class Audit:
    """What an audit found."""

    edition: str
    entries: int = 0
    facts: int = 0
    differences: list[Difference] = field(default_factory=list)
    new: list[Placed] = field(default_factory=list)
    departures: list[Departure] = field(default_factory=list)
    stale: list[Departure] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)


def audit(path: Path, schema: Schema) -> Audit:
    source = _read(path)
    text = read_entries(source)
    if not any(entry.is_defined for entry in text.entries):
        raise GeneratorError(
            f"{path}: found no entry to compare. An entry is a list item with a name in backticks, "
            'and a list below it with items such as "type: *(string)*".'
        )
    result = Audit(f"sha256:{hashlib.sha256(source.encode()).hexdigest()[:12]}")
    result.unread += text.unread
    slots = slots_of(schema)
    placed = place(text.entries, slots, schema)
    found = [*_header(text, schema)]
    for item in placed:
        found += _entry(item, text, schema, result)
    found += _gone(source, slots, placed)
    _excuse(found, schema, result)
    still_new = {(d.entry, d.line) for d in result.differences if d.kind == "new"}
    result.new = [p for p in placed if (f"{p.node}.{p.entry.name}", p.entry.line) in still_new]
    result.unread.sort()
    return result


def _read(path: Path) -> str:
    try:
        return read_text(path, str(path))
    except SchemaError as error:
        problem = error.problems[0]
        raise GeneratorError(
            f"{problem.position}: {problem.cause}. Name a Markdown file in UTF-8 or UTF-16."
        ) from None


def _header(text: Text, schema: Schema) -> Iterator[Difference]:
    for aspect, known in (("name", schema.name), ("id", str(schema.id or NOTHING))):
        if (item := text.header.get(aspect)) and item.text != known:
            outcome = Outcome(aspect, False, item.text, known)
            yield Difference("different", schema.name, outcome, item.line, schema.position)


def _entry(item: Placed, text: Text, schema: Schema, result: Audit) -> Iterator[Difference]:
    """The differences of one entry. It also counts, and notes what it cannot judge."""
    entry, slot = item.entry, item.slot
    if slot is None:
        if entry.is_defined and not entry.is_placeholder:
            outcome = Outcome("entry", False, summary(entry.facts), NOTHING)
            position = schema.nodes[item.node].position
            yield Difference("new", f"{item.node}.{entry.name}", outcome, entry.line, position)
        elif entry.is_placeholder or not _has_grammar(schema):
            result.unread.append(Unread(entry.line, f"names nothing in the schema: {entry.name}"))
        return
    outcomes = [*compare(entry, slot), *_grammar(item, slot, text, schema)]
    if item.node != slot.node:
        outcomes.append(Outcome("place", False, item.node, slot.node))
    result.entries += 1
    result.facts += len(outcomes)
    if (stated := entry.facts.presence) and stated.when and not stated.when.terms:
        line = entry.lines.get("scope", entry.line)
        result.unread.append(Unread(line, f"{entry.name}: the condition in: {stated}"))
    for outcome in outcomes:
        if not outcome.agree:
            line = _line(entry, outcome, text)
            yield Difference("different", slot.label, outcome, line, slot.position)


def _line(entry: Entry, outcome: Outcome, text: Text) -> int:
    """Where the text states an aspect, or its first new value."""
    line = entry.lines.get(outcome.aspect, entry.line)
    if outcome.aspect != "values" or not outcome.new:
        return line
    return entry.lines.get(f"values.{outcome.new[0]}") or text.words.get(outcome.new[0], line)


def _has_grammar(schema: Schema) -> bool:
    """If so, the text's lists of bare words are its vocabulary, and are compared as values."""
    return bool(schema.grammars)


def _grammar(item: Placed, slot: Slot, text: Text, schema: Schema) -> Iterator[Outcome]:
    """Hold the text's values against a pattern, and its lists of words against a grammar."""
    if not isinstance(slot.source, Attribute) or not slot.source.pattern:
        return
    grammar = schema.grammars.get(slot.source.grammar or "")
    words = list(text.words) if grammar else []
    if not (words or item.entry.facts.values):
        return
    new = tuple(misfits(item.entry, slot, words))
    # A list of which the text has next to nothing comes from elsewhere, as the elements do.
    lists = [production.words for production in grammar.productions] if grammar else []
    lists = [known for known in lists if 2 * len(set(known) & set(words)) >= len(known)]
    gone = tuple(word for known in lists for word in known if word not in words)
    shown = ", ".join(new) or "its lists", ", ".join(gone) or f"{slot.source.form}"
    yield Outcome("values", not new and not gone, *shown, new, gone)


def _gone(source: str, slots: Sequence[Slot], placed: Sequence[Placed]) -> Iterator[Difference]:
    """The entries of the schema that the text does not define, with what trace it has of them."""
    matched = {item.slot: item.entry.line for item in placed if item.slot}
    for slot in slots:
        if not slot.is_own or slot in matched:
            continue
        said, line = NOTHING, None
        if namesake := next((other for other in matched if other.name == slot.name), None):
            said, line = f"only the entry of {namesake.label}", matched[namesake]
        elif slot.name and (found := re.search(rf"`{re.escape(slot.name)}/?`", source)):
            said, line = "only a mention", source.count("\n", 0, found.start()) + 1
        outcome = Outcome("entry", False, said, summary(slot.facts))
        yield Difference("gone", slot.label, outcome, line, slot.position)


def _excuse(found: Sequence[Difference], schema: Schema, result: Audit) -> None:
    """A departure excuses exactly what it quotes from both sides, and nothing else."""
    departures = {
        (d.entry, d.aspect, d.text, d.schema): d
        for d in schema.departures
        if d.edition in (None, result.edition) and not d.aspect.startswith("prose.")
    }
    for difference in found:
        outcome = difference.outcome
        key = difference.entry, outcome.aspect, outcome.text, outcome.schema
        if key not in departures:
            result.differences.append(difference)
        elif departures[key] not in result.departures:
            result.departures.append(departures[key])
    # Nothing can be said about the aspects of an entry that is missing on purpose.
    missing = {d.entry for d in result.departures if d.aspect == "entry"}
    unused = (d for d in departures.values() if d not in result.departures)
    result.stale = [d for d in unused if d.entry not in missing]
