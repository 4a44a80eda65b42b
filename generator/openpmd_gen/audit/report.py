"""An audit as lines for the terminal."""

from collections.abc import Iterator

from openpmd_gen.audit.findings import Audit, Difference
from openpmd_gen.audit.stubs import stubs
from openpmd_gen.model import Schema
from openpmd_gen.model.problems import Position
from openpmd_gen.resolve.selection import label


def report(result: Audit, path: str, schema: Schema) -> Iterator[str]:
    for difference in result.differences:
        yield from _difference(difference, path)
        yield ""
    if result.new:
        yield "Stubs for the new entries. Merge them into the schema, and fill in each TODO:"
        yield from ("", *stubs(result.new, schema), "")
    if result.stale:
        yield "Departures that no longer apply. Remove or update them:"
        for gone in result.stale:
            yield f"  {_at(gone.position)}: {gone.entry}, {gone.aspect} (text: {gone.text})"
        yield ""
    if result.departures:
        yield "Deliberate departures:"
        yield from (f"  {d.entry}, {d.aspect}: {d.reason}" for d in result.departures)
        yield ""
    if result.unread:
        yield "Not interpreted. Check these by eye:"
        yield from (f"  {path}:{unread.line}: {_short(unread.what)}" for unread in result.unread)
        yield ""
    yield (
        f"Compared {_count(result.facts, 'fact')} of {_count(result.entries, 'entry', 'entries')} "
        f"in {path} ({result.edition}) with {label(schema)}."
    )
    counts = [
        _count(len(result.differences), "difference"),
        _count(len(result.departures), "departure"),
        *([f"{len(result.stale)} out of date"] if result.stale else []),
        f"{len(result.unread)} not interpreted",
    ]
    yield f"{', '.join(counts)}."


def _difference(difference: Difference, path: str) -> Iterator[str]:
    outcome = difference.outcome
    title = f"{difference.kind:11}{difference.entry}"
    if difference.kind == "different":
        title += f", {outcome.aspect}"
    for word, items in (("new", outcome.new), ("gone", outcome.gone)):
        title += f"; {word}: {', '.join(items)}" if items else ""
    yield title
    yield f"  text     {path}{f':{difference.line}' if difference.line else ''}: {outcome.text}"
    yield f"  schema   {_at(difference.position)}: {outcome.schema}"


def _at(position: Position) -> str:
    return f"{position.file}:{position.line}"


def _count(number: int, one: str, many: str = "") -> str:
    return f"{number} {one if number == 1 else many or f'{one}s'}"


def _short(text: str) -> str:
    return text if len(text) <= 100 else f"{text[:97]}..."
