"""The reference as data for `openpmd-schema explain`, which runs without the generator.

An entry is stored once for all versions, as lines of `[section, label, text, versions]`. The last
is a mask: bit n is set if the line holds in entry n of `standards`.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from openpmd_gen.model import BASE
from openpmd_gen.targets.docs.entry import EXTENDS, Entry
from openpmd_gen.targets.docs.pages import Page
from openpmd_gen.targets.docs.text import Text, plain
from openpmd_gen.targets.docs.validator_notes import terms, tool_notes

EXPLAIN_FILE = "_explain.json"

Line = tuple[str, str, str]


def explain_data(reference: Sequence[Page]) -> str:
    standards = list(dict.fromkeys(page.standard.version for page in reference))
    entries: dict[tuple[str, str, str], dict[str, Any]] = {}
    for page in reference:
        bit, schema = 1 << standards.index(page.standard.version), page.schema.name
        for kind, name, aliases, lines in _entries(page):
            head = {"schema": schema, "kind": kind, "name": name}
            entry = entries.setdefault((schema, kind, name), head | {"also": [], "lines": []})
            entry["also"] = sorted({*entry["also"], *aliases} - {name, ""})
            _merge(entry["lines"], lines, bit)
    rows = ",\n".join(json.dumps(entry, separators=(",", ":")) for entry in entries.values())
    return f'{{"standards":{json.dumps(standards)},"entries":[\n{rows}\n]}}\n'


def _entries(page: Page) -> Iterator[tuple[str, str, list[str], list[Line]]]:
    schema = page.schema
    lines = [("", "", f"{schema.title}. {schema.doc}"), ("", "Version", schema.version)]
    lines += [("", label, plain(text)) for label, text in page.facts]
    lines += [("", "Source", plain(page.credit))] * bool(page.credit)
    lines += [("", "Note", note) for note in schema.notes]
    remarks: dict[str, list[Line]] = defaultdict(list)
    for anchor, note in tool_notes(schema):
        remarks[anchor].append(("", "Note on the tools", note))
    for node, name, expression in terms(schema):
        remarks[node].append(("", f"In tests, {name} is", expression))
    lines += remarks[""]
    lines += [
        ("Defines", entry.name, ", ".join(p.name.partition(".")[2] for p in entry.parts))
        for entry in page.entries
    ]
    yield "standard" if schema.name == BASE else "extension", schema.name, [schema.module], lines
    for entry in (part for top in page.entries for part in (top, *top.parts)):
        short = [name.partition(".")[2] for name in (entry.name, entry.python)]
        yield entry.kind, entry.name, [entry.python, *short], [*_lines(entry), *remarks[entry.name]]


def _lines(entry: Entry) -> Iterator[Line]:
    yield "", "", plain(entry.doc)
    yield from (("", "History", mark.text) for mark in entry.marks)
    yield from (("", label, plain(text)) for label, text in entry.facts if label != EXTENDS)
    if entry.python:
        yield "", "Python", entry.python
    yield from (("", "Note", plain(note)) for note in entry.notes)
    for part in entry.parts:
        yield f"{part.kind.title()}s", part.short_name, _cells(part.summary)
    for table in entry.tables:
        yield from ((f"{table.head[0]}s", plain(name), _cells(rest)) for name, *rest in table.rows)
    for rule in entry.rules:
        test = f" Test: {rule.test}." * bool(rule.test)
        yield "Rules", rule.id, f"{rule.severity}; {plain(rule.statement)}{test}"


def _cells(cells: Sequence[Text]) -> str:
    return "; ".join(filter(None, map(plain, cells)))


def _merge(merged: list[list[Any]], lines: Sequence[Line], bit: int) -> None:
    """Add the lines of one version. A changed line goes below the one that it replaces."""
    known = {(row[0], row[1], row[2]): row for row in merged}
    last_alike = {line[:2]: line for line in known}
    below: dict[Line | None, Line] = dict(zip((None, *known), known, strict=False))
    previous = None
    for line in lines:
        if line not in known:
            above, last_alike[line[:2]] = last_alike.get(line[:2], previous), line
            if above in below:
                below[line] = below[above]
            below[above], known[line] = line, [*line, 0]
        known[line][3] |= bit
        previous = line
    merged.clear()
    current = None
    while current := below.get(current):
        merged.append(known[current])
    merged.sort(key=lambda row: (row[0] == "Rules", row[0]))  # Each section stays in one piece.
