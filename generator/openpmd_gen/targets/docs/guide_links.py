"""Check the names and links of a guide against its schema, and make it ready for a page."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from openpmd_gen.load.decoding import read_text
from openpmd_gen.model import Schema, vocabulary, with_bodies
from openpmd_gen.model.names import version_key
from openpmd_gen.model.problems import Problem, suggest
from openpmd_gen.targets.docs import markdown
from openpmd_gen.targets.docs.guide import FENCE, GuidePage, Passage, slug
from openpmd_gen.targets.docs.pages import Chapter, Page

_PART = re.compile(
    rf"""(?P<kept>{FENCE} | \$`[^`]+`\$)
    | ^<!--\ example\ (?P<example>[^\n]*?)\ -->$
    | ^(?P<level>\#\#+)\ (?P<heading>[^\n]+)
    | (?P<label>!?\[(?:[^\[\]`]|`[^`]*`)*\])\((?P<address>[^)\s]+)\)
    | `(?P<code>[^`\n]+)`
    """,
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_NAME = re.compile(r"[A-Za-z]\w*|[A-Z]\w*\.\w+")
# Camel case cannot be an English word, so it is checked in prose and in code blocks too.
# In a formula, a name is written with \mathtt.
_CAMEL_CASE = re.compile(r"\]\([^)\s]+\)|(?<![\w\\])([a-z]{2,}[A-Z]\w*|(?<=\\mathtt\{)\w+)")
_TREE = re.compile(r"(.+?)\.([0-9]{1,6}\.[0-9]{1,6})\.txt")


@dataclass
class Linker:
    """Serves the guide of one schema. `others` has the pages of its version, by file name."""

    page: Page
    others: Mapping[str, Page]
    images: dict[str, str]
    """Gains the pictures that are used, by their path in the docs folder."""
    problems: list[Problem] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._known = {*_names(self.page.schema), *(s.name for s in self.page.standard.schemas)}
        self._anchors: dict[str, list[str]] = {}
        for node in self.page.schema.nodes.values():
            self._anchors.setdefault(node.name, []).append(node.name)
            for name in (*node.attributes, *node.children):
                self._anchors.setdefault(name, []).append(f"{node.name}.{name}")

    def render(self, chapter: Chapter, source: GuidePage, passage: Passage) -> str:
        """The passage as Markdown. A name is a link where it first occurs under a heading."""
        linked: set[str] = set()

        def need(name: str, offset: int) -> None:
            if name not in self._known and name not in source.words:
                close = suggest(name, self._known)
                advice = f"If it is no name of the standard, add <!-- words: {name} -->."
                cause = f'{self.page.title} has nothing called "{name}"'
                advice = f"{close} {advice}" if close.startswith("Did") else advice
                self.problems.append(Problem(passage.position(offset), cause, advice))

        def replace(found: re.Match[str]) -> str:
            try:
                if found["example"] is not None:
                    return self._example(found["example"])
                if found["address"]:
                    return f"{found['label']}({self._address(found['address'], chapter)})"
            except LookupError as error:
                self.problems.append(Problem(passage.position(found.start()), *error.args))
                return (found["label"] or "").strip("![]")
            if heading := found["heading"]:
                linked.clear()
                return f"{found['level']} {markdown.anchor(slug(heading))}{heading}"
            if not (name := found["code"]) or not _NAME.fullmatch(name) or name in source.words:
                return found[0]
            need(name, found.start())
            anchor, shown = self._anchor(name, chapter), f"`{name.rpartition('.')[2]}`"
            if anchor not in chapter.places or anchor in linked:
                return shown
            linked.add(anchor)
            return f"[{shown}]({chapter.places[anchor]}#{anchor})"

        text = passage.text
        for found in _CAMEL_CASE.finditer(text):
            if found[1]:
                need(found[1], found.start() - (text[found.start() - 1] == "`"))
        return re.sub(r"\n{3,}(?!def )", "\n\n", _PART.sub(replace, text)).strip()

    def _anchor(self, name: str, chapter: Chapter) -> str:
        """Of several entries with one name, that on this page is meant, or else the first."""
        anchors = self._anchors.get(name, [name])
        return next((a for a in anchors if chapter.places.get(a) == ""), anchors[0])

    def _address(self, address: str, chapter: Chapter) -> str:
        if re.match("https?://", address):
            return address
        file, _, anchor = address.partition("#")
        if file.endswith(".svg"):
            path = f"images/{self.page.schema.module}-{Path(file).name}"
            self.images[path] = self._read(file)
            return f"../{path}"
        own = {c.source: c.file for c in self.page.chapters if c.source}
        if file and (file := own.get(file, file)) not in self.others:
            known = {*own, *self.others}
            raise LookupError(f'there is no page "{file}"', suggest(file, known))
        if not anchor:
            return file
        target = self.others[file] if file else self.page
        if anchor not in target.places:
            if target is not self.page and target.guide is None:
                return file  # A user's schema has replaced it, and came without the guide.
            close = suggest(anchor, target.places)
            advice = close if close.startswith("Did") else "Name an entry, a rule or a heading."
            raise LookupError(f'{target.title} has no anchor "{anchor}"', advice)
        return f"{target.places[anchor].removeprefix(chapter.file)}#{anchor}"

    def _example(self, name: str) -> str:
        """The tree of the newest version up to this one. A later one has to say what it is."""
        assert self.page.guide is not None
        files = (_TREE.fullmatch(f.name) for f in self.page.guide.folder.glob("trees/*.txt"))
        stored = [(found[1], found[2]) for found in files if found]
        if not (versions := sorted((v for n, v in stored if n == name), key=version_key)):
            advice = suggest(name, (n for n, _ in stored)) or f"Store it as trees/{name}.1.0.txt."
            raise LookupError(f'there is no example "{name}"', advice)
        current = version_key(self.page.standard.version)
        earlier = [version for version in versions if version_key(version) <= current]
        tree = self._read(f"trees/{name}.{earlier[-1] if earlier else versions[0]}.txt")
        remark = "" if earlier else f"\n\nThis example is a file of version {versions[0]}."
        return f"```text\n{tree.rstrip()}\n```{remark}"

    def _read(self, name: str) -> str:
        assert self.page.guide is not None
        file = self.page.guide.folder / name
        if ".." in Path(name).parts or Path(name).is_absolute() or not file.is_file():
            raise LookupError(f'the guide has no file "{name}"', "Put it in the guide's folder.")
        return read_text(file, str(file))


def _names(schema: Schema) -> Iterator[str]:
    """Every name and listed value that a guide can mention."""
    yield from vocabulary.FAMILIES
    for node in with_bodies(schema.nodes):
        names = (*node.attributes, *node.children)
        yield from (node.name, *names, *node.lets, *(f"{node.name}.{name}" for name in names))
        yield from (name for names in node.components for name in names)
        for attribute in node.attributes.values():
            yield from (str(value.value) for value in attribute.values)
            yield from map(str, attribute.reserved)
    for grammar in (g for s in (*schema.builds_on, schema) for g in s.grammars.values()):
        yield from (word for production in grammar.productions for word in production.words)
    yield from (part.name for packed in schema.bit_fields.values() for part in packed.fields)
