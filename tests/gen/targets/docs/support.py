"""An extension full of text that looks like markup, and a reader for the HTML that results."""

from html.parser import HTMLParser

from markdown_it import MarkdownIt

HOSTILE = [
    'say "it\'s" so',
    r"C:\new\*dir\\ and \| and \ ",
    "a | b || c",
    "<script>alert(1)</script> <b>x</b> <!-- y -->",
    "*stars* **more** _under_ __dunder__ snake_case ~~gone~~ ^up^ ==mark==",
    "[x](y) ![z](w) [^1] [ref][1]",
    "&amp; &lt; &#42; AT&T",
    "{{ 1 + 1 }} {% raw %} { #id .class } {: .x }",
    "$x^2$ and $$y$$",
    "first\nsecond\n\n# third\n- fourth",
    "`tick` ``` ticks",
    "# heading #",
    "- item",
    "1. item",
    "> quote",
    "--- (c) ... :smile: https://example.org/a_b_ www.example.org",
    "!!! note",
]


def invented_extension(texts):
    """Each text stands as a paragraph, a note, a value, its meaning, a reference and a rule."""
    attributes = {
        f"text{index}": {
            "type": "string",
            "scope": "optional",
            "doc": text,
            "notes": [text],
            "replaced_by": text,
            "cite": [text],
            "values": {text: text},
        }
        for index, text in enumerate(texts)
    }
    rules = {
        f"rule{index}": {"check": f"has(text{index})", "severity": "warning", "doc": text}
        for index, text in enumerate(texts)
    }
    return {
        "extension": "Probe",
        "version": "1.0.0",
        "title": texts[3],
        "doc": texts[4],
        "notes": texts,
        "source": {"title": texts[5], "url": "https://example.org/a_(b)|c?d=1&copy;=2"},
        "departures": {"Mesh.text0": {"type": dict.fromkeys(("text", "schema", "reason"), "a|b")}},
        "nodes": {
            "Mesh": {"attributes": attributes, "rules": rules},
            "Series": {"attributes": {"author": {"scope": "optional"}}},
            "Iteration": {
                "children": {"box": {"node": "Box", "scope": "optional", "doc": "A box."}}
            },
            "Box": {
                "is": "Object",
                "doc": "It may hold another.",
                "children": {"inner": {"node": "Box", "scope": "optional", "doc": "A box."}},
            },
        },
    }


def as_github(markdown):
    return Document(MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(markdown))


class Document(HTMLParser):
    """The ids, links and tags of a page, and the text of each paragraph, item, cell and code."""

    def __init__(self, html):
        super().__init__()
        self.ids, self.links, self.tags, self.texts = [], [], set(), []
        self._open = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        values = dict(attributes)
        self.tags.add(tag)
        self.ids += [values["id"]] if "id" in values else []
        self.links += [values["href"]] if "href" in values else []
        if tag == "br":
            self.handle_data("\n")
        elif tag in ("p", "li", "td", "code"):
            self._open.append([tag, ""])

    def handle_endtag(self, tag):
        if self._open and self._open[-1][0] == tag:
            self.texts.append((tag, self._open.pop()[1].strip()))

    def handle_data(self, data):
        for element in self._open:
            element[1] += data


def assert_text_survives(document, text):
    shown = text.strip()
    assert document.texts.count(("p", shown)) >= 2  # the description, and the note
    assert ("li", shown) in document.texts
    assert ("td", shown) in document.texts
    assert ("li", f"Replaced by: {shown}") in document.texts
    assert ("li", f"References: {shown}") in document.texts
