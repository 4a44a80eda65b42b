"""A Markdown text as its paragraphs and nested lists, each with its line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

_LISTS = ("bullet_list", "ordered_list")


@dataclass(frozen=True)
class Item:
    """A list item. Its text is the Markdown source, on one line."""

    text: str
    line: int
    children: "tuple[Item, ...]" = ()

    def walk(self) -> "Iterator[Item]":
        yield self
        for child in self.children:
            yield from child.walk()


@dataclass(frozen=True)
class Passage:
    """A paragraph and the lists that follow it. Either may be empty."""

    heading: str
    heading_line: int
    intro: Item
    items: tuple[Item, ...]


def without_code(text: str) -> str:
    """Blank the lines of fenced code, whatever its indentation.

    In CommonMark, a fence that is indented more than its code ends with its list item, and the
    closing fence then swallows the rest of the text.
    """
    lines = text.split("\n")
    start, fence = 0, ""
    for number, line in enumerate(lines):
        if not fence and (opening := re.fullmatch(r"\s*(`{3,}(?=[^`]*$)|~{3,}).*", line)):
            start, fence = number, opening[1]
        elif fence and line.strip().startswith(fence) and not line.strip().strip(fence[0]):
            lines[start : number + 1], fence = [""] * (number + 1 - start), ""
    return "\n".join(lines)


def passages(text: str) -> list[Passage]:
    # Only blocks are needed, and the default limit on nesting would drop deep items in silence.
    parser = MarkdownIt("commonmark", {"maxNesting": 100}).disable("inline")
    found: list[tuple[str, int, Item, list[Item]]] = [("", 0, Item("", 0), [])]
    for block in _blocks(SyntaxTreeNode(parser.parse(text))):
        if block.type == "heading":
            found.append((_source(block), _line(block), Item("", _line(block)), []))
        elif block.type == "paragraph":
            found.append((*found[-1][:2], Item(_source(block), _line(block)), []))
        elif block.type in _LISTS:
            found[-1][3].extend(map(_item, block.children))
    return [Passage(heading, line, intro, tuple(items)) for heading, line, intro, items in found]


def _blocks(parent: SyntaxTreeNode) -> Iterator[SyntaxTreeNode]:
    for block in parent.children:
        yield from _blocks(block) if block.type == "blockquote" else (block,)


def _item(node: SyntaxTreeNode) -> Item:
    blocks = list(_blocks(node))
    text = " ".join(_source(block) for block in blocks if block.type in ("paragraph", "heading"))
    below = [item for block in blocks if block.type in _LISTS for item in block.children]
    return Item(text, _line(node), tuple(map(_item, below)))


def _source(block: SyntaxTreeNode) -> str:
    return " ".join(block.children[0].content.split())


def _line(block: SyntaxTreeNode) -> int:
    return block.map[0] + 1 if block.map else 0
