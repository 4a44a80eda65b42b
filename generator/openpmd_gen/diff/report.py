"""Differences as text, Markdown and JSON."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

from openpmd_gen.model import Schema
from openpmd_gen.model.names import rule_prefix
from openpmd_gen.model.problems import printable
from openpmd_gen.resolve.compare.changes import PARTIES, Change, Difference
from openpmd_gen.resolve.compare.verdict import verdict
from openpmd_gen.targets.docs.markdown import escape

FORMAT_VERSION = 1
NO_DIFFERENCES = "No differences."


def title(difference: Difference) -> str:
    sides = filter(None, (difference.old, difference.new))
    return " to ".join(
        f"{schema.name} {schema.version}" + " (proposed, not adopted)" * schema.is_proposed
        for schema in sides
    )


def as_text(differences: Sequence[Difference]) -> str:
    blocks = ["\n".join(map(printable, _text_lines(d))) for d in differences if d.changes]
    return "\n\n".join(blocks) or NO_DIFFERENCES


def _text_lines(difference: Difference) -> Iterator[str]:
    yield title(difference)
    substantial = [change for change in difference.changes if not change.is_wording]
    for name, group in groupby(substantial, _name):
        changes = list(group)
        yield ""
        yield f"{name}  ({changes[0].position})"
        for change in changes:
            broken = f"  [breaks {', '.join(change.breaks)}]" * bool(change.breaks)
            yield f"  {change.step:5}  {change.summary}{broken}"
    if reworded := _reworded(difference):
        yield from ("", "Wording:", *(f"  {name}: {fields}" for name, fields in reworded.items()))
    yield from ("", verdict(difference))


def as_markdown(differences: Sequence[Difference]) -> str:
    blocks = ["\n".join(_markdown_lines(d)) for d in differences if d.changes]
    return "\n\n".join(blocks) or NO_DIFFERENCES


def _markdown_lines(difference: Difference) -> Iterator[str]:
    yield from (f"## {escape(title(difference))}", "", verdict(difference))
    if substantial := [change for change in difference.changes if not change.is_wording]:
        yield from ("", "| Entry | Change | Breaks | Step |", "|---|---|---|---|")
    for change in substantial:
        broken = ", ".join(PARTIES[party] for party in change.breaks) or "nobody"
        cells = escape(_name(change)), escape(change.summary), broken, change.step
        yield f"| {' | '.join(cells)} |"
    if reworded := _reworded(difference):
        yield from ("", "Only the wording differs in:", "")
        yield from (f"- {escape(f'{name}: {fields}')}" for name, fields in reworded.items())


def as_json(differences: Sequence[Difference]) -> str:
    entries = [_as_data(difference) for difference in differences if difference.changes]
    return json.dumps({"format_version": FORMAT_VERSION, "differences": entries}, indent=2)


def _as_data(difference: Difference) -> dict[str, Any]:
    def side(schema: Schema | None) -> dict[str, Any] | None:
        if schema is None:
            return None
        proposed = {"adopted": False} if schema.is_proposed else {}
        return {"name": schema.name, "version": schema.version, **proposed}

    return {
        "old": side(difference.old),
        "new": side(difference.new),
        "demanded": difference.demanded,
        "declared": difference.declared,
        "too_small": difference.too_small,
        "smallest_version": difference.smallest_version,
        "changes": [asdict(change) for change in difference.changes],
    }


def _name(change: Change) -> str:
    if change.section == "rule":
        return f"rule {rule_prefix(change.subject)}"
    return change.subject or "the schema"


def _reworded(difference: Difference) -> dict[str, str]:
    fields: dict[str, dict[str, None]] = {}
    for change in difference.changes:
        if change.is_wording:
            item = f" of {change.item}" * bool(change.item and change.field != "notes")
            fields.setdefault(_name(change), {})[change.field + item] = None
    return {name: ", ".join(found) for name, found in fields.items()}
