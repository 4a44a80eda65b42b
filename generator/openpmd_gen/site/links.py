"""Check the links of a finished site."""

import posixpath
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

_LOADED = ("src", "srcset", "poster")
_START_TAG = re.compile(
    r"""<!--.*?-->|(<(script|style)\b[^>]*>).*?</\2|(<[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*+>)""",
    re.DOTALL | re.IGNORECASE,
)
"""It passes over comments, and over the text of scripts and styles."""


class _Tag(HTMLParser):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.name = ""
        self.attrs: list[tuple[str, str | None]] = []
        self.feed(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.name, self.attrs = tag, attrs


# Most tags of a page are those of the menus, which all pages share.
_parsed = lru_cache(maxsize=4096)(_Tag)


class _Page:
    def __init__(self, content: bytes) -> None:
        self.anchors: set[str] = {"", "top"}
        self.links: dict[str, bool] = {}
        """Each address, and whether a browser loads it unasked."""
        found = _START_TAG.findall(content.decode(errors="replace"))
        for text in dict.fromkeys(special or plain for special, _, plain in found):
            tag = _parsed(text)
            self._note(tag.name, tag.attrs)

    def _note(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for key, value in attrs:
            if value and (key == "id" or (tag, key) == ("a", "name")):
                self.anchors.add(value)
            elif value and (key == "href" or key in _LOADED):
                is_loaded = key in _LOADED or (tag == "link" and ("rel", "stylesheet") in attrs)
                self.links[value] = is_loaded or self.links.get(value, False)


def broken_links(files: Mapping[str, bytes], sources: Mapping[str, str]) -> Iterator[str]:
    """What would fail for a reader who is offline. `sources` names the origin of each page."""
    pages = {name: _Page(content) for name, content in files.items() if name.endswith(".html")}
    for name, page in pages.items():
        for address, is_loaded in page.links.items():
            if fault := _fault(name, address, is_loaded, files, pages):
                yield f"{sources.get(name, name)}: {address} {fault}"


def _fault(
    name: str, address: str, is_loaded: bool, files: Mapping[str, bytes], pages: Mapping[str, _Page]
) -> str | None:
    parts = urlsplit(address)
    if parts.scheme or parts.netloc:
        is_fetched = is_loaded and parts.scheme != "data"
        return "would be loaded from the network; keep a copy in the manual" if is_fetched else None
    target = name
    if parts.path:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), unquote(parts.path)))
        target = target if target in files else posixpath.normpath(f"{target}/index.html")
    if target not in files:
        return "leads to no file"
    if target in pages and unquote(parts.fragment) not in pages[target].anchors:
        return "leads to no anchor"
    return None
