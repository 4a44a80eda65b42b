"""Text as GitHub's Markdown, such that it stays text in a paragraph, a list or a table."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache

from openpmd_gen.targets.docs.text import Anchor, Code, Link, Text

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_MARKUP = re.compile(
    r"""[\\`*\[\]<>&|~{}\#$\n]
    | (?<![^\W_])_ | _(?![^\W_])  # inside a word it is no emphasis
    | !\Z                         # a link may follow
    | :(?=//|[\w+-]+:)            # a bare address, or an emoji
    | (?<=www)\.
    | (?<=\{)%                    # a tag of Jekyll, which builds GitHub Pages
    """,
    re.VERBOSE,
)
_BLOCK_START = re.compile(r"\A([0-9]+(?=[.)](?:\s|\Z))|(?=[-+=]))")
_NO_BACKTICKS = re.compile(r"[`|\n]|\{[{%]|\A\s|\s\Z|\A\Z")
# GitHub looks for formulas and emoji after it has removed backslashes.
_AS_HTML = {"$": "<span>$</span>", ":": "<span>:</span>", "\n": "<br>"}


@lru_cache(maxsize=4096)
def escape(text: str) -> str:
    """Plain text, for any place in a line but its start."""
    return _MARKUP.sub(lambda found: _AS_HTML.get(found[0], f"\\{found[0]}"), _visible(text))


@lru_cache(maxsize=4096)
def code(text: str) -> str:
    if _NO_BACKTICKS.search(text):
        return f"<code>{escape(text)}</code>"
    return f"`{_visible(text)}`"


def fragment(name: str) -> str:
    """An anchor as it stands in an address. The name of an entry can have any characters."""
    return re.sub(r"[^A-Za-z0-9_.-]", lambda found: f"-{ord(found[0]):x}-", name)


def anchor(name: str) -> str:
    return f'<a id="{fragment(name)}"></a>'


def moved(name: str, places: Mapping[str, str]) -> str:
    """An anchor that stands in for one in another file. On the site, a script leads on to that."""
    return f'<a id="{fragment(name)}" data-moved="{places[name].removesuffix(".md")}"></a>'


def inline(text: Text | str, places: Mapping[str, str] | None = None) -> str:
    """One line. `places` gives the page of each anchor, which is empty for the current one."""
    parts = []
    for span in (text,) if isinstance(text, str) else text:
        if isinstance(span, str):
            parts.append(escape(span))
        elif isinstance(span, Code):
            parts.append(code(span.text))
        elif isinstance(span, Anchor):
            parts.append(anchor(span.text) + code(span.text))
        else:
            parts.append(_link(span, places or {}))
    line = "".join(parts).strip().removesuffix("<br>")
    start = _BLOCK_START.match(line)
    return f"{start[0]}\\{line[start.end() :]}" if start else line


def _link(link: Link, places: Mapping[str, str]) -> str:
    label = code(link.text) if link.is_code else escape(link.text)
    if link.address:
        page, mark, name = link.address.partition("#")
        address = link.address if "://" in page else page + mark + fragment(name)
        return f"[{label}]({address.replace('&', '&amp;')})"
    if link.anchor in places:
        return f"[{label}]({places[link.anchor]}#{fragment(link.anchor)})"
    return label


def _visible(text: str) -> str:
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


FILTERS: Mapping[str, Callable[..., str]] = {
    "markdown": inline,
    "markdown_code": code,
    "anchor": anchor,
    "fragment": fragment,
    "moved": moved,
}
