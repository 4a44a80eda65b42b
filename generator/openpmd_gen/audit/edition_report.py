"""The changes between two editions as lines for the terminal."""

from collections.abc import Iterator, Sequence

from openpmd_gen.audit.editions import Change
from openpmd_gen.audit.findings import Audit
from openpmd_gen.audit.report import at, count, short, stub_section, under


def edition_report(
    found: Sequence[Change], old: Audit, new: Audit, stubs: Sequence[str]
) -> Iterator[str]:
    for change in found:
        mark = ", with must, shall or required" if change.has_demand else ""
        yield f"{change.kind:11}{change.subject}{mark}"
        for side, path, quotes in (
            ("old", old.text.path, change.old),
            ("new", new.text.path, change.new),
        ):
            yield from (f"  {side:9}{path}:{line}: {short(words)}" for line, words in quotes)
        yield from (f"  schema   {at(touch.position)}: {touch.words}" for touch in change.touches)
        yield ""
    yield from stub_section(stubs)
    yield f"Compared {new.text.path} with {old.text.path}. The schema is {under(new.schema)}."
    prose = sum(change.kind == "prose" for change in found)
    yield f"{count(len(found) - prose, 'change')} of entries, and {prose} of prose."
