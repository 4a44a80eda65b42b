"""What the reference says about one thing, whether on a page or in a terminal."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from openpmd_gen.targets.docs.text import Anchor, Code, Link, Text, joined, plain

Kind = Literal["node", "attribute", "member", "grammar", "bit fields"]
Fact = tuple[str, Text]
Row = tuple[Text, ...]

RULE_HEAD = ("Rule", "Severity", "What must hold")
LIFTED = "lifted"
USUAL = "Usually (not checked)"
EXTENDS = "Extends"
_OVERVIEWS = {
    "attribute": ("Attribute", "Type", "Scope", "Description"),
    "member": ("Member", "Kind", "Scope", "Description"),
}
_SENTENCE_END = re.compile(r"(?<=\.)\s+(?=[A-Z%0-9])|\n")


@dataclass(frozen=True)
class Table:
    head: tuple[str, ...]
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class RuleLine:
    """One rule of the validator, with one severity."""

    id: str
    severity: str
    statement: Text
    shown: Literal["id", "row", "notes"]
    """A rule that only repeats its entry shows its id alone. Some are on the validator's page."""
    test: str = ""
    """The expression that must hold, if it has one."""
    is_anchored: bool = True
    """False for a further severity of the same id."""

    @property
    def name(self) -> Anchor | Code:
        return Anchor(self.id) if self.is_anchored else Code(self.id)

    @property
    def row(self) -> Row:
        return (self.name,), (self.severity,), self.statement


@dataclass(frozen=True)
class Entry:
    """A heading and what stands under it."""

    kind: Kind
    name: str
    anchor: str
    doc: Text
    python: str = ""
    """The name of its class or property."""
    summary: Row = ()
    """Its type and its scope, for the table of its node."""
    facts: tuple[Fact, ...] = ()
    notes: tuple[Text, ...] = ()
    tables: tuple[Table, ...] = ()
    rules: tuple[RuleLine, ...] = ()
    marks: tuple[Link, ...] = ()
    """The versions in which it came or changed."""
    parts: "tuple[Entry, ...]" = ()
    """The attributes and members of a node."""
    inherited: "tuple[Entry, ...]" = ()
    """The attributes and members that a node has from others."""

    @property
    def short_name(self) -> str:
        return self.name.rpartition(".")[2]

    @property
    def own_anchors(self) -> list[str]:
        return [self.anchor, *(rule.id for rule in self.rules if rule.is_anchored)]

    @cached_property
    def anchors(self) -> list[str]:
        return self.own_anchors + [name for part in self.parts for name in part.anchors]

    @property
    def rule_ids(self) -> Text:
        """The rules that say no more than the entry does. Those without a remark are errors."""
        return joined(
            (rule.name, *(f" ({rule.severity})",) * (rule.severity != "error"))
            for rule in self.rules
            if rule.shown == "id"
        )

    @property
    def page_tables(self) -> list[Table]:
        """The tables of its attributes and members, its own tables, and its further rules."""
        return self._tables("row")

    @property
    def all_tables(self) -> list[Table]:
        """The same with a row for each of the `rule_ids`, for templates that do not show those."""
        return self._tables("row", "id")

    def _tables(self, *shown: str) -> list[Table]:
        overviews = (
            Table(head, tuple(self._row(p) for p in (*self.parts, *self.inherited) if p.kind == k))
            for k, head in _OVERVIEWS.items()
        )
        rules = Table(RULE_HEAD, tuple(rule.row for rule in self.rules if rule.shown in shown))
        return [table for table in (*overviews, *self.tables, rules) if table.rows]

    def _row(self, part: "Entry") -> Row:
        owner = part.name.partition(".")[0]
        origin = () if owner == self.name else (" From ", Link(owner, owner, is_code=False), ".")
        meaning = _SENTENCE_END.split(plain(part.doc), maxsplit=1)[0]
        return (Link(part.short_name, part.anchor),), *part.summary, (meaning, *origin)


def facts(*pairs: tuple[str, Text | str | None]) -> tuple[Fact, ...]:
    """The pairs that say something."""
    return tuple((k, (v,) if isinstance(v, str) else v) for k, v in pairs if v)


def difference(new: Entry, old: Entry) -> Entry | None:
    """What an extension's entry adds to, changes in or lifts from the one that it inherits."""
    before = {part.anchor: part for part in old.parts}
    kept = {part.anchor for part in new.parts}
    now = (*new.parts, *(_dropped(part) for part in old.parts if part.anchor not in kept))
    parts = (difference(p, before[p.anchor]) if p.anchor in before else p for p in now)
    ids, known = {rule.id for rule in new.rules}, set(map(_gist, old.rules))
    lifted = tuple(_lifted(r) for r in old.rules if r.id not in ids and r.severity != LIFTED)
    rows = {table.head: table.rows for table in old.tables}
    tables = (Table(t.head, _new_rows(t.rows, rows.get(t.head, ()))) for t in new.tables)
    left = replace(
        new,
        facts=_new_facts(new.facts, old.facts),
        notes=tuple(n for n in new.notes if plain(n) not in map(plain, old.notes)),
        tables=tuple(table for table in tables if table.rows),
        rules=tuple(rule for rule in new.rules if _gist(rule) not in known) + lifted,
        parts=tuple(filter(None, parts)),
    )
    is_changed = left.facts or left.notes or left.tables or left.rules or left.parts
    return left if is_changed or plain(new.doc) != plain(old.doc) else None


def _gist(rule: RuleLine) -> tuple[str, ...]:
    return rule.id, rule.severity, plain(rule.statement), rule.test


def _lifted(rule: RuleLine) -> RuleLine:
    statement = ("No longer checked: ", *rule.statement)
    shown: Literal["id", "row"] = "id" if rule.shown == "id" else "row"
    return replace(rule, severity=LIFTED, statement=statement, shown=shown, test="")


def _dropped(part: Entry) -> Entry:
    doc = ("This extension takes it out of the standard.",)
    return Entry(part.kind, part.name, part.anchor, doc, summary=((), (LIFTED,)))


def _new_rows(new: tuple[Row, ...], old: tuple[Row, ...]) -> tuple[Row, ...]:
    known = {tuple(map(plain, row)) for row in old}
    return tuple(row for row in new if tuple(map(plain, row)) not in known)


def _new_facts(new: tuple[Fact, ...], old: tuple[Fact, ...]) -> tuple[Fact, ...]:
    def lacking(these: tuple[Fact, ...], those: tuple[Fact, ...]) -> list[Fact]:
        known = {(label, plain(text)) for label, text in those}
        return [(label, text) for label, text in these if (label, plain(text)) not in known]

    result = lacking(new, old)
    for label, text in lacking(old, new):
        same = [index for index, fact in enumerate(result) if fact[0] == label]
        if label != USUAL and len(same) == 1:
            result[same[0]] = label, (*result[same[0]][1], " (without this extension: ", *text, ")")
        elif label != USUAL:
            result.append((f"{label}, only without this extension", text))
    return tuple(result)
