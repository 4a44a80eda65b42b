"""An audit as lines for the terminal."""

from collections.abc import Iterator, Sequence

from openpmd_gen.audit.findings import Audit, Difference, Unread
from openpmd_gen.model import BASE, Schema
from openpmd_gen.model.problems import Position
from openpmd_gen.resolve.selection import label

_LONGEST_QUOTE = 600


def report(result: Audit, stubs: Sequence[str], *, verbose: bool = False) -> Iterator[str]:
    path = result.text.path
    for difference in result.differences:
        yield from _difference(difference, path)
        yield ""
    yield from stub_section(stubs)
    if result.stale:
        yield "Departures that no longer apply. Remove or update them:"
        for gone in result.stale:
            yield f"  {at(gone.position)}: {gone.entry}, {gone.aspect} (text: {gone.text})"
        yield ""
    if result.departures:
        yield "Deliberate departures:"
        yield from (f"  {d.entry}, {d.aspect}: {d.reason}" for d in result.departures)
        yield ""
    if verbose and result.matched:
        yield "Sentences with must, shall or required that were matched:"
        for sentence in sorted(result.matched, key=lambda sentence: sentence.line):
            yield f"  {path}:{sentence.demand_lines[0]}: {short(sentence.text)}"
            yield from (f"      also {path}:{line}" for line in sentence.demand_lines[1:])
            yield f"      matched with {result.matched[sentence]}"
        yield ""
    if result.unread:
        yield "Unread. The audit could not judge these parts, so check them by eye:"
        yield from (f"  {line}" for unread in result.unread for line in unread_lines(unread, path))
        yield ""
    yield from summary(result)


def stub_section(stubs: Sequence[str]) -> Iterator[str]:
    if stubs:
        yield "Stubs for the new entries. Merge them into the schema, and fill in each TODO:"
        yield from ("", *stubs, "")


def unread_lines(unread: Unread, path: str) -> Iterator[str]:
    if sentence := unread.sentence:
        remarks = [unread.reason, *(f"also {path}:{line}" for line in sentence.demand_lines[1:])]
        remark = "; ".join(filter(None, remarks))
        yield f"{path}:{unread.line}: {short(sentence.text)}{f' ({remark})' if remark else ''}"
    else:
        yield f"{path}: no sentence names this, but one may imply it"
    for doubt in unread.doubts:
        outcome = doubt.outcome
        about = doubt.entry if outcome.aspect == "entry" else f"{doubt.entry}, {outcome.aspect}"
        yield f"    the schema has for {about}: {short(outcome.schema)} ({at(doubt.position)})"


def summary(result: Audit) -> Iterator[str]:
    text, entries = result.text, count(len(result.outcomes), "entry", "entries")
    yield (
        f"Compared {count(result.facts, 'fact')} of {entries} in {text.path} ({text.edition}) "
        f"with {under(result.schema)}."
    )
    demands = sum(bool(sentence.demand_lines) for sentence in text.sentences)
    yield (
        f"Of {count(demands, 'sentence')} with must, shall or required, "
        f"{len(result.matched)} matched and {demands - len(result.matched)} unread."
    )
    counts = [
        count(len(result.differences), "difference"),
        count(len(result.departures), "departure"),
        *([f"{len(result.stale)} out of date"] if result.stale else []),
        f"{len(result.unread)} unread",
    ]
    yield f"{', '.join(counts)}."


def under(schema: Schema) -> str:
    """A schema, and the version of the standard under which it was resolved."""
    words = f"{BASE} {schema.standard}"
    if schema.name != BASE:
        words = f"{label(schema)}, under {words}"
    return f"{words} (proposed, not adopted)" if schema.is_proposed else words


def _difference(difference: Difference, path: str) -> Iterator[str]:
    outcome = difference.outcome
    title = f"{difference.kind:11}{difference.entry}"
    if difference.kind == "different":
        title += f", {outcome.aspect}"
    for word, items in (("new", outcome.new), ("gone", outcome.gone)):
        title += f"; {word}: {', '.join(items)}" if items else ""
    yield title
    yield f"  text     {path}{f':{difference.line}' if difference.line else ''}: {outcome.text}"
    yield f"  schema   {at(difference.position)}: {outcome.schema}"


def at(position: Position) -> str:
    return f"{position.file}:{position.line}"


def count(number: int, one: str, many: str = "") -> str:
    return f"{number} {one if number == 1 else many or f'{one}s'}"


def short(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else f"{text[: _LONGEST_QUOTE - 3]}..."
