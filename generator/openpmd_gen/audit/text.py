"""What was read from a text: its entries, and the parts that were not understood."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from openpmd_gen.audit.facts import Facts, Presence
from openpmd_gen.audit.markdown import Passage, Sentence


@dataclass(eq=False)
class Entry:
    """An attribute, record or group, as the text defines it."""

    name: str
    line: int
    passage: Passage
    sentences: list[Sentence] = field(default_factory=list)
    """All that stands in the entry."""
    owner: "Entry | None" = None
    """The entry in whose list it stands."""
    container: str | None = None
    """The group or record that the words above its list name, if they name one."""
    is_on_components: bool = False
    """Whether those words speak of the components of that record."""
    sort: str | None = None
    """`attribute`, `record` or `group`, if the text says which."""
    facts: Facts = field(default_factory=Facts)
    lines: dict[str, int] = field(default_factory=dict)
    """Where each aspect is stated."""
    sources: dict[str, list[Sentence]] = field(default_factory=dict)
    """The sentences that state each aspect."""
    doubts: set[str] = field(default_factory=set)
    """The aspects that were read, but not with certainty."""
    suggested: set[str] = field(default_factory=set)
    """The aspects that give a value without demanding it."""
    has_unread: bool = False
    is_defined: bool = True
    """False for a name that is only listed, and so may be a value or an example."""
    implied_scopes: tuple[Presence, ...] = ()
    """If it has no scope of its own, those that the words above its list give."""
    values_of: str | None = None
    """The entry whose allowed values it shares."""

    @property
    def is_placeholder(self) -> bool:
        return "<" in self.name

    def has_read(self, sentence: Sentence) -> bool:
        """Whether a sentence was taken in with certainty."""
        return any(sentence in found for k, found in self.sources.items() if k not in self.doubts)

    def note(self, aspect: str, sentences: Iterable[Sentence], is_sure: bool = True) -> None:
        """Record where an aspect was read."""
        found = self.sources.setdefault(aspect, [])
        found += sentences
        self.lines.setdefault(aspect, found[0].line if found else self.line)
        if not is_sure:
            self.doubts.add(aspect)


@dataclass
class Text:
    """All that was found in a text."""

    path: str
    source: str
    passages: list[Passage]
    sentences: list[Sentence]
    entries: list[Entry] = field(default_factory=list)
    unread: dict[Sentence, str] = field(default_factory=dict)
    """The parts that may state a rule and were not understood, each with the reason, if any."""
    words: dict[str, int] = field(default_factory=dict)
    """The items of lists that hold nothing but code spans, with their lines."""
    header: dict[str, tuple[str, int]] = field(default_factory=dict)
    """The `name`, the `id` and the `version` of an extension, each with its line."""

    @property
    def edition(self) -> str:
        return f"sha256:{hashlib.sha256(self.source.encode()).hexdigest()[:12]}"

    @cached_property
    def entry_of(self) -> dict[Sentence, Entry]:
        """The innermost entry in which each sentence stands."""
        return {s: entry for entry in self.entries if entry.is_defined for s in entry.sentences}
