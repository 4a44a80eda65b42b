"""What changed between two editions of a text, and what each change touches in the schema."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import groupby
from operator import attrgetter
from typing import Literal

from openpmd_gen.audit.compare import Outcome, aspect_name
from openpmd_gen.audit.facts import NOTHING
from openpmd_gen.audit.findings import Audit
from openpmd_gen.audit.markdown import Sentence
from openpmd_gen.audit.phrases import plain
from openpmd_gen.audit.placement import Placed
from openpmd_gen.audit.slots import Nodes
from openpmd_gen.audit.touches import Touch, Touches

Quote = tuple[int, str]
"""A line of a text, and what it says there."""


@dataclass
class Change:
    """An entry that came or went, one aspect of an entry, or a run of sentences."""

    kind: Literal["added", "removed", "changed", "prose"]
    subject: str
    old: list[Quote] = field(default_factory=list)
    new: list[Quote] = field(default_factory=list)
    touches: list[Touch] = field(default_factory=list)
    has_demand: bool = False
    """Whether one of the sentences has must, shall or required."""


def changes(old: Audit, new: Audit) -> list[Change]:
    """The changes of entries, and then those of the prose. Both audits have the same schema."""
    before, after = _Side(old), _Side(new)
    found: list[Change] = []
    pairs = _pairs(before.entries, after.entries)
    for item in after.entries:
        if item in pairs:
            found += _aspects(before, pairs[item], after, item)
        else:
            found.append(Change("added", item.label, [], *after.whole(item)))
    for item in before.entries:
        if item not in pairs.values():
            quotes, touches = before.whole(item)
            found.append(Change("removed", item.label, quotes[:1], [], touches))
    return [*found, *_prose(before, after)]


def _pairs(old: Sequence[Placed], new: Sequence[Placed]) -> dict[Placed, Placed]:
    """The old entry for each new one: that in the same place, or else one of the same name."""
    pairs: dict[Placed, Placed] = {}
    for key in (attrgetter("label"), attrgetter("entry.name")):
        for item in (item for item in new if item not in pairs):
            free = (other for other in old if other not in pairs.values())
            if found := next((other for other in free if key(other) == key(item)), None):
                pairs[item] = found
    return pairs


class _Side:
    """One edition, and the sentences of it that a change has shown already."""

    def __init__(self, result: Audit) -> None:
        self.result, self.text, self.touches = result, result.text, Touches(result)
        self.shown: set[Sentence] = set()
        self.entries = [item for item in result.placed if item.entry.is_defined]

    def whole(self, item: Placed) -> tuple[list[Quote], list[Touch]]:
        """An entry in short, and then what the short form leaves out."""
        entry = item.entry
        own = [s for s in entry.sentences if self.text.entry_of[s] is entry]
        self.shown.update(own)
        read = {s for k in ("type", "shape", "scope") for s in entry.sources.get(k, ())}
        read = {s for s in read if _is_field(s) and s not in self.text.unread}
        rest = [s for s in own if s not in read and plain(s.text).rstrip("/") != entry.name]
        return [(entry.line, entry.facts.summary()), *_quotes(rest)], [self.touches.entry(item)]

    def outcome(self, item: Placed, aspect: str) -> Outcome | None:
        return next(
            (o for o in self.result.outcomes.get(item.entry, ()) if o.aspect == aspect), None
        )

    def owner(self, sentence: Sentence) -> str:
        entry = self.text.entry_of.get(sentence)
        return entry.name if entry else ""

    def rest(self) -> list[Sentence]:
        return [sentence for sentence in self.text.sentences if sentence not in self.shown]

    def key(self, sentence: Sentence) -> tuple[str, str]:
        """Line breaks, emphasis and the marks of lists and quotes are no change."""
        words = re.sub(r"(`[^`]*`)|(?<![\w)] )\*+(?=\S)|(?<=\S)\*+", r"\1", sentence.text)
        return self.owner(sentence), words


def _aspects(before: _Side, old: Placed, after: _Side, new: Placed) -> Iterator[Change]:
    """An aspect that is in doubt on either side is left to the comparison of sentences."""
    was, now = old.entry.facts.shown(), new.entry.facts.shown()
    dimension = Nodes(after.result.schema.nodes).dimension
    is_partial = old.entry.has_unread or new.entry.has_unread
    if old.node != new.node and old.is_sure and new.is_sure:
        moved = [(old.entry.line, old.node)], [(new.entry.line, new.node)]
        yield Change("changed", f"{new.label}, place", *moved, [after.touches.entry(new)])
    for aspect in was | now:
        items = [side.entry.facts.listed().get(aspect) for side in (old, new)]
        if was.get(aspect) == now.get(aspect) or aspect in old.entry.doubts | new.entry.doubts:
            continue
        if (is_partial and not (aspect in was and aspect in now)) or (
            items[0] and items[1] and set(items[0]) == set(items[1])
        ):
            continue
        name = aspect_name(aspect, new.slot, dimension)
        subject = f"{new.label}, {name}"
        for word, ours, theirs in (("new", *items[::-1]), ("gone", *items)):
            if only := [item for item in ours or () if item not in (theirs or ())]:
                subject += f"; {word}: {', '.join(only)}"
        quotes = []
        for side, item, said in ((before, old, was), (after, new, now)):
            quotes.append(
                [(item.entry.lines.get(aspect, item.entry.line), said.get(aspect, NOTHING))]
            )
            side.shown.update(s for s in item.entry.sources.get(aspect, ()) if _is_field(s))
        touch = after.touches.aspect(
            new, aspect, after.outcome(new, name), before.outcome(old, name)
        )
        yield Change("changed", subject, quotes[0], quotes[1], [touch])


def _is_field(sentence: Sentence) -> bool:
    """Whether the changed aspect says all that there is to say of the sentence."""
    return (
        re.match(r"(?i)(type|scope|default|range|shape)\b(?!.*\bwhere\b)", sentence.text)
        is not None
    )


def _prose(before: _Side, after: _Side) -> Iterator[Change]:
    old, new = before.rest(), after.rest()
    old_keys, new_keys = list(map(before.key, old)), list(map(after.key, new))
    matcher = SequenceMatcher(None, old_keys, new_keys, autojunk=False)
    runs = [run for run in matcher.get_opcodes() if run[0] != "equal"]
    # An entry that only moved within its list is no change. One sentence may have been shown with
    # an aspect on one side alone.
    went = Counter(key for _, a, b, _, _ in runs for key in old_keys[a:b] if key[0])
    came = Counter(key for _, _, _, c, d in runs for key in new_keys[c:d] if key[0])
    went.update(map(before.key, before.shown))
    came.update(map(after.key, after.shown))
    for _, a, b, c, d in runs:
        gone = [s for s in old[a:b] if not came[before.key(s)]]
        fresh = [s for s in new[c:d] if not went[after.key(s)]]
        yield from _by_owner(before, gone, after, fresh)


def _by_owner(
    before: _Side, gone: Sequence[Sentence], after: _Side, fresh: Sequence[Sentence]
) -> Iterator[Change]:
    found: dict[str, Change] = {}
    for side, sentences in ((after, fresh), (before, gone)):
        for subject, group in groupby(sentences, side.touches.subject):
            run, change = list(group), found.setdefault(subject, Change("prose", subject))
            (change.new if side is after else change.old).extend(_quotes(run))
            change.has_demand |= any(sentence.demand_lines for sentence in run)
            change.touches += (t for t in side.touches.sentences(run) if t not in change.touches)
    yield from found.values()


def _quotes(sentences: Iterable[Sentence]) -> list[Quote]:
    return [(sentence.main_line, sentence.text) for sentence in sentences]
