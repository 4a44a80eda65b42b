"""Read a schema's guide: the Markdown files beside it that explain it.

docs/guides.md describes the folder, and the comments that give it a structure.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from openpmd_gen.load.decoding import read_text
from openpmd_gen.model import Schema, Standard
from openpmd_gen.model.names import version_key
from openpmd_gen.model.problems import Position, Problem, suggest

MAIN = "index.md"
FENCE = r"^```.*?^```$"
_DIRECTIVE = re.compile(r"<!-- (since|before|with|else|end|node|words)\b:? ?(.*?) ?-->")
_HEADING = re.compile(rf"(?ms){FENCE}|^##+ ([^\n]+)")
_VERSION = re.compile(r"[0-9]{1,6}\.[0-9]{1,6}")


@dataclass
class Passage:
    """Some lines of a guide, each with its number in the file."""

    file: str
    lines: list[tuple[int, str]] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "\n".join(line for _, line in self.lines)

    def position(self, offset: int) -> Position:
        """Where a character of `text` stands in the file."""
        before = self.text[:offset]
        return Position(self.file, self.lines[before.count("\n")][0], offset - before.rfind("\n"))


@dataclass(frozen=True)
class GuidePage:
    """One file of a guide, as it reads under one version of the standard."""

    title: str
    opening: Passage
    nodes: Mapping[str, Passage]
    """The nodes whose entries are on this page, each with the text that opens its entry."""
    words: frozenset[str]
    """What the page may write as code, although the schema has no such name."""

    @property
    def headings(self) -> list[str]:
        """The anchors of its own headings."""
        return [slug(heading) for heading in _HEADING.findall(self.opening.text) if heading]


@dataclass(frozen=True)
class Guide:
    folder: Path
    pages: Mapping[str, GuidePage]
    """By file name. The main page comes first, and then the others in the order of its links."""
    problems: tuple[Problem, ...]


def slug(heading: str) -> str:
    """The anchor that GitHub gives a heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def find_guide(schema: Schema) -> Path | None:
    """`NAME/guide` for `NAME.yaml`. The versions in `NAME/1.0/schema.yaml` and so on share it.

    An amendment without a guide keeps that of the schema that it amends.
    """
    earlier = guide_beside(schema.amended) if schema.amended else None
    return guide_beside(schema.position) or earlier


def guide_beside(position: Position) -> Path | None:
    file = Path(position.file)
    homes = [file.with_suffix("")]
    if file.stem == "schema":
        homes += [file.parent, *([file.parent.parent] if _VERSION.match(file.parent.name) else [])]
    return next((home / "guide" for home in homes if (home / "guide" / MAIN).is_file()), None)


def read_guide(folder: Path, standard: Standard) -> Guide:
    problems: list[Problem] = []
    files = sorted(file for file in folder.glob("*.md") if not file.name.startswith("."))
    pages = {file.name: _page(file, standard, problems) for file in files}
    main = pages[MAIN].opening.text

    def rank(name: str) -> tuple[bool, int]:
        place = main.find(f"]({name}")
        return name != MAIN, place if place >= 0 else len(main)

    return Guide(folder, {name: pages[name] for name in sorted(pages, key=rank)}, tuple(problems))


def _page(file: Path, standard: Standard, problems: list[Problem]) -> GuidePage:
    opening = passage = Passage(str(file))
    title, nodes, words = "", dict[str, Passage](), set[str]()
    for number, line in _lines_for(file, standard, problems):
        found = _DIRECTIVE.fullmatch(line)
        if found and found[1] == "words":
            words.update(found[2].split())
        elif found:
            passage = nodes[found[2]] = Passage(str(file), [(number, "")])
        elif line.startswith("# ") and not (title or opening.text.strip()):
            title = line[2:].strip()
        else:
            passage.lines.append((number, line))
    return GuidePage(title or file.stem, opening, nodes, frozenset(words))


def _lines_for(
    file: Path, standard: Standard, problems: list[Problem]
) -> Iterator[tuple[int, str]]:
    """The lines that hold under this version. The conditions that choose them may nest."""
    open_blocks: list[tuple[bool, Position]] = []
    for number, line in enumerate(read_text(file, str(file)).splitlines(), 1):
        found = _DIRECTIVE.fullmatch(line.strip())
        word, argument = found.groups() if found else ("", "")
        where = Position(str(file), number)
        if word == "with":
            open_blocks.append((any(s.name == argument for s in standard.schemas), where))
        elif word in ("since", "before"):
            if not _VERSION.fullmatch(argument):
                problems.append(Problem(where, f'"{argument}" is no version', "Write it as 2.0."))
                argument = "0.0"
            is_reached = version_key(standard.version) >= version_key(argument)
            open_blocks.append((is_reached == (word == "since"), where))
        elif word in ("else", "end") and not open_blocks:
            problems.append(Problem(where, f'this "{word}" belongs to no condition', "Remove it."))
        elif word in ("else", "end"):
            holds, start = open_blocks.pop()
            open_blocks += [(not holds, start)] if word == "else" else []
        elif all(holds for holds, _ in open_blocks):
            yield number, line.strip() if found else line
    for _, where in open_blocks:
        problems.append(Problem(where, "this condition has no end", "Add <!-- end -->."))


def misplaced_nodes(guide: Guide, schema: Schema) -> Iterator[Problem]:
    """The nodes that a guide explains, and that its schema lacks."""
    for page in guide.pages.values():
        for name, passage in page.nodes.items():
            if name not in schema.nodes:
                cause = f'there is no node "{name}"'
                yield Problem(passage.position(0), cause, suggest(name, schema.nodes))
