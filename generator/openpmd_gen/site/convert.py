"""GitHub's Markdown as a page for Zensical.

Zensical reads another dialect, with other escapes, lists and anchors. So that a page means the
same in both places, all but its headings is handed over as finished HTML.
"""

import html
import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from openpmd_gen.site.extra import import_extra
from openpmd_gen.site.formulas import inline_formulas, mathml

_OWN_ANCHOR = re.compile(r'<a (?:id|name)="([\w.-]+)">')
_ADDRESS = re.compile(r'(<(?:a|img|source)\b[^<>]*?\s)(href|src)="([^"]*)"')
_LONG_CELL = 32
_SHORT_CELL = 16

Relink = Callable[[str], str | None]
"""Gives the address on the site for one in the source, or None if the site has no such thing."""


@dataclass(frozen=True)
class Converted:
    title: str
    """As HTML; empty if the page has no heading."""
    text: str


def convert(
    markdown: str, relink: Relink, inserts: Mapping[str, str], meta: Mapping[str, Any]
) -> Converted:
    """`inserts` holds HTML to put under the headings with those anchors."""
    parser, title = _parser(), ""
    parts: list[str] = []
    used: set[str] = set()
    for heading, body in _sections(parser.parse(markdown)):
        _label_cells(body)
        content = _relinked(parser.renderer.render(body, parser.options, {}), relink)
        if heading:
            level, spans = int(heading[0].tag[1]), heading[1].children or []
            words = _words(heading[1])
            name = _anchor(spans, words, used)
            title = title or words
            # The contents list shows an attribute below its node, so it need not repeat that.
            label = words.partition(".")[2] if name == words and level > 2 else ""
            extra = f' data-toc-label="{label}"' if label else ""
            settings = f"#{name}{extra}".replace("_", "\\_")  # They could pair up as emphasis.
            parts.append(f"{'#' * level} {_heading(spans)} {{ {settings} }}")
            content = inserts.get(name, "") + content
        if content.strip():
            parts.append(f"<div>\n{content}</div>")
    title = html.escape(title, quote=False)  # The theme does not escape it.
    head = json.dumps({**meta, "title": title} if title else meta, ensure_ascii=False)
    return Converted(title, "\n\n".join((f"---\n{head}\n---", *parts)) + "\n")


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    parser.add_render_rule("fence", _fence)
    parser.core.ruler.push("formulas", inline_formulas)
    return parser


def _fence(_renderer: object, tokens: Sequence[Token], index: int, *_: object) -> str:
    return _block(tokens[index].info.strip().partition(" ")[0], tokens[index].content)


@cache  # Most blocks are the same under each version of the standard.
def _block(language: str, content: str) -> str:
    if language == "math":
        return f'<div class="formula" data-search-exclude>{mathml(content, is_block=True)}</div>\n'
    code = import_extra("pygments").highlight(content, *_highlighter(language or "text"))
    return f'<div class="highlight"><pre><code>{code}</code></pre></div>\n'


@cache
def _highlighter(language: str) -> tuple[Any, Any]:
    lexers, formatters = import_extra("pygments.lexers"), import_extra("pygments.formatters")
    try:
        lexer = lexers.get_lexer_by_name(language)
    except ValueError:
        lexer = lexers.get_lexer_by_name("text")
    return lexer, formatters.HtmlFormatter(nowrap=True)


def _sections(tokens: Sequence[Token]) -> Iterator[tuple[Sequence[Token], Sequence[Token]]]:
    """The three tokens of each heading, and those below it. The first section has no heading."""
    starts = [i for i, t in enumerate(tokens) if t.type == "heading_open" and t.level == 0]
    ends = [*starts, len(tokens)]
    yield (), tokens[: ends[0]]
    for start, end in zip(starts, ends[1:], strict=True):
        yield tokens[start : start + 3], tokens[start + 3 : end]


def _anchor(spans: Sequence[Token], words: str, used: set[str]) -> str:
    """The anchor that a heading names itself, or else the one that GitHub gives it."""
    own = (_OWN_ANCHOR.fullmatch(t.content) for t in spans if t.type == "html_inline")
    found = next(filter(None, own), None)
    slug = re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-") or "section"
    name = stem = found[1] if found else slug
    count = 0
    while name in used:
        count += 1
        name = f"{stem}-{count}"
    used.add(name)
    return name


def _heading(spans: Sequence[Token]) -> str:
    def literal(text: str) -> str:
        return re.sub(r"[^\w .,-]|_", lambda found: f"&#{ord(found[0])};", text)

    forms = {"text": "{}", "code_inline": "<code>{}</code>"}
    return "".join(forms[t.type].format(literal(t.content)) for t in spans if t.type in forms)


def _relinked(content: str, relink: Relink) -> str:
    def replace(found: re.Match[str]) -> str:
        address = relink(html.unescape(found[3]))
        if address is None:
            return f'{found[1]}class="unlinked" title="In the repository: {found[3]}"'
        return f'{found[1]}{found[2]}="{html.escape(address)}"'

    return _ADDRESS.sub(replace, content)


def _words(inline: Token) -> str:
    return "".join(t.content for t in inline.children or () if t.type in ("text", "code_inline"))


def _label_cells(tokens: Sequence[Token]) -> None:
    """On a phone, a table of sentences becomes a list, in which each cell needs its heading."""
    for index, token in enumerate(tokens):
        if token.type == "table_open":
            table, labels = token, []
        elif token.type == "tr_open":
            column = 0
        elif token.type == "th_open":
            labels.append(_words(tokens[index + 1]))
        elif token.type == "td_open":
            if column and len(labels) > 2 and labels[column] not in ("", "Description"):
                token.attrs["data-label"] = labels[column]
            if len(_words(tokens[index + 1])) > _LONG_CELL:
                table.attrs["data-prose"] = ""  # The theme styles only tables without a class.
            elif 0 < column < len(labels) - 1 and len(_words(tokens[index + 1])) <= _SHORT_CELL:
                token.attrs["data-short"] = ""  # It can share a line with its neighbour.
            column += 1
