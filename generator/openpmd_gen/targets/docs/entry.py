"""What the reference says about one thing, whether on a page or in a terminal."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from openpmd_gen.targets.docs.text import Anchor, Link, Text, plain

Kind = Literal["node", "attribute", "member", "grammar", "bit fields"]
Fact = tuple[str, Text]
Row = tuple[Text, ...]

RULE_HEAD = ("Rule", "Severity", "What must hold")
LIFTED = "lifted"
USUAL = "Usual, not checked"
EXTENDS = "Extends"
_OVERVIEWS = {"attribute": ("Attribute", "Type", "Scope"), "member": ("Member", "Is", "Scope")}


@dataclass(frozen=True)
class Table:
    head: tuple[str, ...]
    rows: tuple[Row, ...]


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
    """Its row in the table of its node, after the name."""
    facts: tuple[Fact, ...] = ()
    notes: tuple[Text, ...] = ()
    tables: tuple[Table, ...] = ()
    rules: tuple[Row, ...] = ()
    """Rows under `RULE_HEAD`."""
    marks: tuple[Link, ...] = ()
    """The versions in which it came or changed."""
    parts: "tuple[Entry, ...]" = ()
    """The attributes and members of a node."""

    @cached_property
    def anchors(self) -> list[str]:
        own = [self.anchor, *(plain(row[0]) for row in self.rules)]
        return own + [name for part in self.parts for name in part.anchors]

    @cached_property
    def all_tables(self) -> list[Table]:
        """Its own tables, the overviews of its attributes and members, and its rules."""
        overviews = (
            Table(head, tuple(part._row for part in self.parts if part.kind == kind))
            for kind, head in _OVERVIEWS.items()
        )
        return [t for t in (*self.tables, *overviews, Table(RULE_HEAD, self.rules)) if t.rows]

    @property
    def _row(self) -> Row:
        return (Link(self.name.partition(".")[2], self.anchor),), *self.summary


def facts(*pairs: tuple[str, Text | str | None]) -> tuple[Fact, ...]:
    """The pairs that say something."""
    return tuple((k, (v,) if isinstance(v, str) else v) for k, v in pairs if v)


def difference(new: Entry, old: Entry) -> Entry | None:
    """What an extension's entry adds to, changes in or lifts from the one that it inherits."""
    before = {part.anchor: part for part in old.parts}
    kept = {part.anchor for part in new.parts}
    now = (*new.parts, *(_dropped(part) for part in old.parts if part.anchor not in kept))
    parts = (difference(p, before[p.anchor]) if p.anchor in before else p for p in now)
    ids = {plain(row[0]) for row in new.rules}
    lifted = tuple(
        ((Anchor(plain(name)),), (LIFTED,), ("No longer checked: ", *statement))
        for name, severity, statement in old.rules
        if plain(name) not in ids and severity != (LIFTED,)
    )
    rows = {table.head: table.rows for table in old.tables}
    tables = (Table(t.head, _new_rows(t.rows, rows.get(t.head, ()))) for t in new.tables)
    left = replace(
        new,
        facts=_new_facts(new.facts, old.facts),
        notes=tuple(n for n in new.notes if plain(n) not in map(plain, old.notes)),
        tables=tuple(table for table in tables if table.rows),
        rules=_new_rows(new.rules, old.rules) + lifted,
        parts=tuple(filter(None, parts)),
    )
    is_changed = left.facts or left.notes or left.tables or left.rules or left.parts
    return left if is_changed or plain(new.doc) != plain(old.doc) else None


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
