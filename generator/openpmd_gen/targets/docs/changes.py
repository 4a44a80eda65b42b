"""What each version changed: a page of its own, and marks on the entries."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from openpmd_gen.model import BASE, Schema, Standard
from openpmd_gen.model.names import rule_prefix
from openpmd_gen.resolve.compare import PRESENCE, Change, Difference, compare
from openpmd_gen.resolve.compare.verdict import verdict
from openpmd_gen.targets.docs.entry import Entry, Row
from openpmd_gen.targets.docs.packed import bits_link, grammar_link
from openpmd_gen.targets.docs.text import Link, Text, joined, plain

Marks = Mapping[str, tuple[Link, ...]]
"""By anchor, the versions in which an entry or a rule came or changed."""


@dataclass(frozen=True, eq=False)
class Update:
    """How a schema differs from its namesake under the version of the standard before."""

    difference: Difference
    old: Schema
    new: Schema

    @property
    def anchor(self) -> str:
        return f"changes-{self.new.module}"

    @property
    def verdict(self) -> str:
        return verdict(self.difference)

    @property
    def rows(self) -> Iterator[Row]:
        for change in self.difference.changes:
            if not change.is_wording:
                broken = ", ".join(change.breaks).replace("python", "Python") or "nobody"
                yield _subject(change), (change.summary,), (broken,), (change.step,)

    @property
    def steps(self) -> list[Row]:
        """What converting a file to the new version does."""
        return [
            (joined((Link(entry, self._home(entry)),) for entry in step.entries), (step.doc,))
            for step in self.new.upgrade
        ]

    def _home(self, entry: str) -> str:
        """The anchor of an entry, which its node may have inherited."""
        node, _, name = entry.partition(".")
        owners = (n for n in self.new.lineage(node)[::-1] if name in {*n.attributes, *n.children})
        return f"{next(owners).name}.{name}"

    @property
    def reworded(self) -> Text:
        changes = (c for c in self.difference.changes if c.is_wording and c.section != "schema")
        return joined(dict.fromkeys(map(_subject, changes)))

    def marks(self, earlier: Marks, page: str) -> Marks:
        """The earlier marks, and those of this update, which lead to `page`."""
        words: dict[str, str] = {}
        for change in self.difference.changes:
            if change.field == PRESENCE:
                words[_anchor(change)] = "New" if change.kind == "added" else change.kind.title()
            elif not change.is_wording and (change.step != "none" or not change.node):
                words.setdefault(_anchor(change), "Changed")
        marks = dict(earlier)
        for anchor, word in words.items():
            link = Link(f"{word} in {self.new.version}", "", f"{page}#{self.anchor}", False)
            marks[anchor] = (*marks.get(anchor, ()), link)
        return marks


def changes_path(standard: Standard) -> str:
    return f"changes/{standard.package}.md"


def update(previous: Standard | None, schema: Schema) -> Update | None:
    """None for a schema that is new, or that has kept its version."""
    for old in previous.schemas if previous else ():
        if old.name == schema.name and (old.version != schema.version or old.name == BASE):
            return Update(compare(old, schema), old, schema)
    return None


def marked(entry: Entry, marks: Marks) -> Entry:
    def row(name: Text, severity: Text, statement: Text) -> Row:
        links = marks.get(plain(name), ())
        return name, severity, (*statement, *(span for x in links for span in (" ", x, ".")))

    if marks.keys().isdisjoint(entry.anchors):
        return entry
    return replace(
        entry,
        marks=marks.get(entry.anchor, ()),
        rules=tuple(row(*cells) for cells in entry.rules),
        parts=tuple(marked(part, marks) for part in entry.parts),
    )


def _anchor(change: Change) -> str:
    if change.section in ("grammar", "bit_fields"):
        return (grammar_link if change.section == "grammar" else bits_link)(change.entry).anchor
    return rule_prefix(change.subject) if change.section == "rule" else change.subject


def _subject(change: Change) -> Text:
    if change.section == "schema":
        return ("the schema",)
    anchor = _anchor(change)
    return (Link(anchor if change.node else change.entry, anchor),)
