"""Running text with code and links, before it becomes Markdown or terminal text."""

from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import quote


class Code(NamedTuple):
    """A name or a value, to be shown as it is."""

    text: str


class Link(NamedTuple):
    """A link to an entry's anchor, on whichever page has it, or else to an address."""

    text: str
    anchor: str = ""
    address: str = ""
    is_code: bool = True


class Anchor(NamedTuple):
    """Code that a link can lead to, under the same name."""

    text: str


Text = tuple[str | Code | Link | Anchor, ...]


def plain(text: Text) -> str:
    """The words alone."""
    return "".join([span if isinstance(span, str) else span.text for span in text])


def joined(parts: Iterable[Text], between: str = ", ") -> Text:
    return tuple(span for part in parts for span in (between, *part))[1:]


def codes(words: Iterable[str], between: str = ", ") -> Text:
    return joined(((Code(word),) for word in words), between)


def web_link(label: str, address: str) -> Link:
    return Link(label, address=quote(address, safe="/:?#=%+,;@&", errors="replace"), is_code=False)


def citations(references: Iterable[str]) -> Text:
    """Literature references. A DOI or a web address becomes a link."""
    return joined(((_citation(reference),) for reference in references), "; ")


def _citation(reference: str) -> str | Link:
    if " " not in reference:
        if reference.startswith("doi:"):
            doi = quote(reference.removeprefix("doi:"), errors="replace")
            return web_link(reference, f"https://doi.org/{doi}")
        if reference.startswith(("https://", "http://")):
            return web_link(reference, reference)
    return reference
