"""A Markdown text as its paragraphs, nested lists and sentences, each with its line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

DEMAND = re.compile(r"(?<![a-z])(?:must|shall|required|mandatory)(?![a-z])", re.IGNORECASE)
"""The words with which a text states a rule."""

_LISTS = ("bullet_list", "ordered_list")
_CODE_OR_GAP = re.compile(
    r"(?m)`[^`]*`|^ *[a-z]\.|\b(?:e\.g|i\.e|etc|cf|vs|resp|al|[A-Z])\."
    r"|[.!?][*_)]*(?P<gap>\s+)(?=[*_(\[]*[A-Z`])"
)


@dataclass(frozen=True)
class Sentence:
    """A sentence, a heading or a line of code, with single spaces."""

    text: str
    line: int
    last_line: int
    demand_lines: tuple[int, ...]
    """The lines on which it has must, shall or required."""

    @property
    def main_line(self) -> int:
        """The line to send a reader to."""
        return (*self.demand_lines, self.line)[0]


@dataclass(frozen=True)
class Item:
    """A list item or a paragraph."""

    sentences: tuple[Sentence, ...]
    line: int
    children: "tuple[Item, ...]" = ()

    @property
    def text(self) -> str:
        """The Markdown source on one line, without the lists below it."""
        return " ".join(sentence.text for sentence in self.sentences)

    def walk(self) -> "Iterator[Item]":
        yield self
        for child in self.children:
            yield from child.walk()

    def all_sentences(self) -> list[Sentence]:
        return [sentence for item in self.walk() for sentence in item.sentences]


@dataclass(frozen=True, eq=False)
class Passage:
    """A paragraph and the lists that follow it. Either may be empty."""

    heading: Item
    outer_headings: tuple[str, ...]
    """The headings of the sections around this one, the nearest first."""
    intro: Item
    items: tuple[Item, ...]


def passages(text: str) -> list[Passage]:
    # Only blocks are needed, and the default limit on nesting would drop deep items in silence.
    parser = MarkdownIt("commonmark", {"maxNesting": 100}).disable("inline")
    heading, outline = Item((), 0), dict[str, str]()
    found: list[tuple[Item, tuple[str, ...], Item, list[Item]]] = [(heading, (), heading, [])]
    for block in _blocks(SyntaxTreeNode(parser.parse(_without_code(text)))):
        if block.type == "heading":
            heading = Item(tuple(_sentences(block)), _line(block))
            outline = {level: title for level, title in outline.items() if level < block.tag}
            found.append((heading, tuple(outline.values())[::-1], Item((), heading.line), []))
            outline[block.tag] = heading.text
        elif block.type == "paragraph":
            found.append((*found[-1][:2], Item(tuple(_sentences(block)), _line(block)), []))
        elif block.type in _LISTS:
            found[-1][3].extend(map(_item, block.children))
    return [Passage(title, outer, intro, tuple(items)) for title, outer, intro, items in found]


def every_sentence(text: str, found: list[Passage]) -> list[Sentence]:
    """The whole text in order. Each line of code or HTML counts as a sentence."""
    blocks = (block for p in found for block in (p.heading, p.intro, *p.items))
    sentences = list(dict.fromkeys(s for block in blocks for s in block.all_sentences()))
    covered = {line for s in sentences for line in range(s.line, s.last_line + 1)}
    for number, line in enumerate(text.split("\n"), 1):
        if number not in covered and re.search(r"[^-=`~*>\s]", line):
            demand = (number,) if DEMAND.search(line) else ()
            sentences.append(Sentence(" ".join(line.split()), number, number, demand))
    return sorted(sentences, key=lambda sentence: sentence.line)


def lines_outside_code(text: str) -> Iterator[tuple[int, str]]:
    return enumerate(_without_code(text).split("\n"), 1)


def _without_code(text: str) -> str:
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


def _blocks(parent: SyntaxTreeNode) -> Iterator[SyntaxTreeNode]:
    for block in parent.children:
        yield from _blocks(block) if block.type == "blockquote" else (block,)


def _item(node: SyntaxTreeNode) -> Item:
    blocks = list(_blocks(node))
    own = (s for b in blocks if b.type in ("paragraph", "heading") for s in _sentences(b))
    below = [item for block in blocks if block.type in _LISTS for item in block.children]
    return Item(tuple(own), _line(node), tuple(map(_item, below)))


def _sentences(block: SyntaxTreeNode) -> Iterator[Sentence]:
    source, first = block.children[0].content, _line(block)
    if re.search(r"\| ?:?-{3,}", source):  # Each row of a table stands by itself.
        gaps = [found.span() for found in re.finditer("\n", source)]
    else:
        gaps = [found.span("gap") for found in _CODE_OR_GAP.finditer(source) if found["gap"]]
    start = 0
    for end, following in (*gaps, (len(source), 0)):
        part, line = source[start:end], first + source.count("\n", 0, start)
        demands = tuple(n for n, words in enumerate(part.split("\n"), line) if DEMAND.search(words))
        if part.strip():
            yield Sentence(" ".join(part.split()), line, line + part.count("\n"), demands)
        start = following


def _line(block: SyntaxTreeNode) -> int:
    return block.map[0] + 1 if block.map else 0
