"""A series as lines of text, for `show`."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from openpmd_runtime.readers.series import Series
from openpmd_runtime.readers.summaries import Entry, entries, entries_below

_ABOUT = ("encoding", "software", "software_version", "author", "date")


class Broken(str):
    """A line about something that cannot be read."""


def outline(series: Series, numbers: Sequence[int] | None) -> Iterator[str]:
    for number in numbers or ():
        if number not in series:
            series._iteration(number)  # raises, and lists those that there are
    root = series._place
    yield series._label()
    yield "  " + " + ".join((f"openPMD {series.standard}", *series.extensions))
    for role in _ABOUT:
        stored = root.attributes.get(name := root.form.role(role).name)
        if stored is not None and stored.kind == "string":
            yield f"  {name}: {' '.join(map(str, stored.items))}"
    yield f"  {len(series)} iteration{'s' * (len(series) != 1)}"
    previous: list[str] = []
    for number in numbers or series:
        head, *body = _lines(entries(f"iteration {number}", partial(series._iteration, number), 0))
        yield from [f"{head}  (as above)"] if body and body == previous else ["", head, *body]
        previous = body
    if not numbers:
        yield from _lines(entries_below(root, 0))


def _lines(found: Iterable[Entry]) -> Iterator[str]:
    for depth, label, summary, is_broken in found:
        head = "  " * depth + label
        yield Broken(f"{head}  {summary}") if is_broken else f"{head:24}  {summary}".rstrip()
