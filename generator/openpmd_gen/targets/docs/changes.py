"""What each version changed: a page of its own, and marks on the entries."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from openpmd_gen.model import BASE, Schema, Standard
from openpmd_gen.model.names import rule_prefix
from openpmd_gen.resolve.compare import PRESENCE, Change, Difference, compare
from openpmd_gen.resolve.compare.verdict import verdict
from openpmd_gen.targets.docs.entry import Entry, Row, RuleLine
from openpmd_gen.targets.docs.packed import bits_link, grammar_link
from openpmd_gen.targets.docs.text import Link, Text, joined

Marks = Mapping[str, tuple[Link, ...]]
"""By anchor, the versions in which an entry or a rule came or changed."""

# `diff` speaks to the authors of schemas, and names their keys. A reader has never seen those.
_KEY_WORDS = {
    "also_declared_as": "the version that some files declare instead",
    "recognised_by": "the sign by which it is recognised",
    "id": "its bit in the mask of extensions",
    "declarable": "whether a file can declare it",
    "pattern": "the pattern of its text",
    "is": "the node that it inherits from",
    "each": "the kind of its members",
    "node": "its kind",
    "at": "the attribute that gives its path",
    "paths": "its paths",
    "wildcards": "whether its paths have wildcards",
    "anywhere": "whether it is sought at any depth",
    "one_for_all": "whether one element stands for all",
    "all_components": "whether all its components are required",
    "captures": "the part of its name called",
    "usual": "the usual",
    "usual_if": "the usual",
    "python": "its name in Python",
    "role": "its meaning to the tools",
    "deep": "whether it needs --deep",
    "bit_fields": "its bit layout",
}
_CONDITION_WORDS = {
    "required_if": "that made it required",
    "recommended_if": "that made it recommended",
    "only_if": "without which it had no meaning",
    "unless": "under which it could be absent",
}
_TEST_KEYS = ("check", "function", "event", "if")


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
                yield _subject(change), (_in_words(change),), (broken,), (change.step,)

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
    def with_marks(rule: RuleLine) -> RuleLine:
        links = (span for link in marks.get(rule.id, ()) for span in (" ", link, "."))
        return replace(rule, statement=(*rule.statement, *links))

    if marks.keys().isdisjoint(entry.anchors):
        return entry
    return replace(
        entry,
        marks=marks.get(entry.anchor, ()),
        rules=tuple(map(with_marks, entry.rules)),
        parts=tuple(marked(part, marks) for part in entry.parts),
    )


def _in_words(change: Change) -> str:
    field, summary = change.field, change.summary
    if change.section == "rule" and field in _TEST_KEYS:
        return "it applies in other cases" if field == "if" else "it makes another test"
    if field == "let":
        return f"its rules work out the value of {change.item} in another way"
    if field in _CONDITION_WORDS:
        return summary.replace(f"condition {field}", f"condition {_CONDITION_WORDS[field]}")
    words = _KEY_WORDS.get(field, field.replace("_", " "))
    return re.sub(rf"\A{re.escape(field)}(?= )", words, summary)


def _anchor(change: Change) -> str:
    if change.section in ("grammar", "bit_fields"):
        return (grammar_link if change.section == "grammar" else bits_link)(change.entry).anchor
    return rule_prefix(change.subject) if change.section == "rule" else change.subject


def _subject(change: Change) -> Text:
    if change.section == "schema":
        return ("the whole",)
    anchor = _anchor(change)
    return (Link(anchor if change.node else change.entry, anchor),)
