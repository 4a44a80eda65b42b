"""The view of an object in a notebook. It has no script, and a file's text stays text in it."""

from collections.abc import Iterable
from html import escape
from itertools import islice

from openpmd_runtime.readers.summaries import Entry
from openpmd_runtime.report import printable
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.words import value_of

_MOST_ROWS = 300
_CELL = "text-align:left;padding:0.1em 1em 0.1em {}em"


def view(title: str, place: Place, content: Iterable[Entry]) -> str:
    """A title, a table of what the object holds, and a folded table of its attributes."""
    attributes = (Entry(0, name, value_of(stored)) for name, stored in place.attributes.items())
    return (
        f'<div class="openpmd"><p><strong>{_text(title)}</strong></p>{_table(content)}'
        f"<details><summary>Attributes: {len(place.attributes)}</summary>"
        f"{_table(attributes)}</details></div>"
    )


def _table(content: Iterable[Entry]) -> str:
    found = list(islice(content, _MOST_ROWS + 1))
    if len(found) > _MOST_ROWS:
        found[-1] = Entry(0, "...", f"only the first {_MOST_ROWS} rows are shown")
    rows = (
        f'<tr><th style="{_CELL.format(1.5 * depth)}">{_text(label)}</th>'
        f'<td style="{_CELL.format(0)}">{_text(summary)}</td></tr>'
        for depth, label, summary, _ in found
    )
    return f"<table>{''.join(rows)}</table>" if found else ""


def _text(text: str) -> str:
    """In a code element, which notebooks also keep from being typeset as mathematics."""
    return f'<code style="background:none">{escape(printable(text))}</code>'
