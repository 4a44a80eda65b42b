"""Lay out a hierarchy as boxes, from the top down."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from openpmd_gen.targets.docs.hierarchy import Branch
from openpmd_gen.targets.docs.text import Link, plain

HEIGHT = 42
_ROW, _GAP, _PADDING = 64, 12, 20
_TITLE_LETTER, _CAPTION_LETTER = 9.2, 6.4
_LONGEST_CAPTION = 26


@dataclass(frozen=True)
class Box:
    """`x` is its centre, and `y` its top. A line leads to it from the point `above`."""

    title: str
    caption: str
    address: str
    is_touched: bool
    x: int
    y: int
    width: int
    above: tuple[int, int] | None


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    boxes: tuple[Box, ...]


def picture(root: Branch, places: Mapping[str, str]) -> Picture:
    def place(branch: Branch, left: int, y: int, above: tuple[int, int] | None) -> Iterator[Box]:
        x = left + _span(branch) // 2
        page = places[branch.node].replace(".md", ".html")
        address, width = f"{page}#{branch.node}", _width(branch)
        yield Box(branch.node, _caption(branch), address, branch.is_touched, x, y, width, above)
        left = x - sum(map(_span, branch.branches)) // 2
        for below in branch.branches:
            yield from place(below, left, y + _ROW, (x, y + HEIGHT))
            left += _span(below)

    boxes = tuple(place(root, 0, 1, None))
    return Picture(_span(root), max(box.y for box in boxes) + HEIGHT + 1, boxes)


def _caption(branch: Branch) -> str:
    caption = plain(branch.names)
    if len(caption) <= _LONGEST_CAPTION:
        return caption
    first = next((span.text for span in branch.names if isinstance(span, Link)), caption)
    return f"{first}, …" if len(first) < _LONGEST_CAPTION else f"{first[: _LONGEST_CAPTION - 1]}…"


def _width(branch: Branch) -> int:
    text = max(len(branch.node) * _TITLE_LETTER, len(_caption(branch)) * _CAPTION_LETTER)
    return round(text) + _PADDING


def _span(branch: Branch) -> int:
    """The width of a box with all that is below it."""
    return max(_width(branch) + _GAP, sum(map(_span, branch.branches)))
