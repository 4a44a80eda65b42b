"""What the reference says about a schema, and how that is shared out among its files.

The base standard is described whole. Of an extension, only what it does to the base is described.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from openpmd_gen.model import BASE, Model, Schema, Source, Standard, vocabulary
from openpmd_gen.targets.docs.changes import Marks, Update, changes_path, marked, update
from openpmd_gen.targets.docs.entry import EXTENDS, Entry, Fact, Row, difference, facts
from openpmd_gen.targets.docs.guide import MAIN, Guide, find_guide, read_guide
from openpmd_gen.targets.docs.hierarchy import Branch, hierarchy
from openpmd_gen.targets.docs.nodes import NodeEntries, unique_names
from openpmd_gen.targets.docs.packed import bits_entry, grammar_entry
from openpmd_gen.targets.docs.text import Code, Link, Text, joined, web_link
from openpmd_gen.targets.docs.validator_notes import NOTES_FILE, departures

INDEX = "README.md"
_STATUS = {
    "released": "released",
    "draft": "draft; it may still change",
    "proposed": "proposed, and not adopted",
    "historical": "historical; it is here so that old files can be read",
    "convention": "a producer's convention, and no part of the standard",
}


@dataclass(frozen=True, eq=False)
class Chapter:
    """One Markdown file of a schema. Without a guide, a schema has only one."""

    file: str
    source: str
    """The file of the guide that it comes from, if there is one."""
    entries: tuple[Entry, ...]
    places: Mapping[str, str]
    """The file that has each anchor. It is empty for this one."""


@dataclass(frozen=True, eq=False)
class Page:
    """A schema under one version of the standard."""

    standard: Standard
    schema: Schema
    facts: tuple[Fact, ...]
    entries: tuple[Entry, ...]
    hierarchy: Branch
    anchors: frozenset[str]
    """Those of its own entries and rules."""
    places: Mapping[str, str]
    """The file that has each anchor, also of the schemas that it builds on."""
    before: "Page | None"
    """The page of the same name under an earlier version of the standard."""
    update: Update | None
    marks: Marks
    guide: Guide | None
    guide_version: str
    """The version that the guide was written for. A schema without one borrows the last one."""
    chapters: tuple[Chapter, ...]
    """The main file, and then the others."""

    @property
    def places_from_changes(self) -> dict[str, str]:
        """Where a page of changes finds each anchor. What is gone is on the page before."""
        return {
            anchor: f"../{page.standard.package}/{place}"
            for page in filter(None, (self.before, self))
            for anchor, place in page.places.items()
        }

    @property
    def path(self) -> str:
        return f"{self.standard.package}/{file_name(self.schema)}"

    @property
    def title(self) -> str:
        return title(self.schema)

    @property
    def departures(self) -> tuple[Row, ...]:
        return departures(self.schema)

    @property
    def credit(self) -> Text:
        return _credit(self.schema.source) if self.schema.source else ()


def file_name(schema: Schema, source: str = "") -> str:
    """The file that a page of the schema's guide becomes; by default, the main one."""
    return f"{schema.module}.md" if source in ("", MAIN) else f"{schema.module}-{source}"


def title(schema: Schema) -> str:
    return f"{schema.name} {schema.version}"


def pages(model: Model, package: str) -> list[Page]:
    """The oldest version first, and each page after those that it builds on."""
    result: list[Page] = []
    latest: dict[str, Page] = {}
    known = NodeEntries()
    for previous, standard in zip((None, *model.standards), model.standards, strict=False):
        for schema in standard.schemas:
            below = [latest[other.name] for other in schema.builds_on]
            before = latest.get(schema.name)
            marks = before.marks if before else {}
            if change := update(previous, schema):
                marks = change.marks(marks, f"../{changes_path(standard)}")
            entries = tuple(marked(entry, marks) for entry in _entries(schema, below, known))
            anchors = frozenset(name for entry in entries for name in entry.anchors)
            folder, guide_version = find_guide(schema), schema.version
            if folder is None and before and before.guide:
                folder, guide_version = before.guide.folder, before.guide_version
            guide = read_guide(folder, standard) if folder else None
            places = {k: page.places[k] for page in below for k in _own_anchors(page)}
            places |= _places(schema, entries, guide)
            latest[schema.name] = Page(
                standard=standard,
                schema=schema,
                facts=_facts(standard, schema, package, change),
                entries=entries,
                hierarchy=hierarchy(schema, anchors),
                anchors=anchors,
                places=places,
                before=before,
                update=change,
                marks=marks,
                guide=guide,
                guide_version=guide_version,
                chapters=tuple(_chapters(schema, entries, guide, places)),
            )
            result.append(latest[schema.name])
    return result


def _own_anchors(page: Page) -> Iterator[str]:
    yield from page.anchors
    for part in page.guide.pages.values() if page.guide else ():
        yield from part.headings


def _places(schema: Schema, entries: Sequence[Entry], guide: Guide | None) -> dict[str, str]:
    """An entry is in the file whose guide explains its node, or else in the main file."""
    places, homes = dict[str, str](), dict[str, str]()
    for source, page in guide.pages.items() if guide else ():
        places |= dict.fromkeys(page.headings, file_name(schema, source))
        homes |= dict.fromkeys(page.nodes, source)
    for entry in entries:
        places |= dict.fromkeys(entry.anchors, file_name(schema, homes.get(entry.anchor, "")))
        rules = (rule for part in (entry, *entry.parts) for rule in part.rules)
        places |= {rule.id: NOTES_FILE for rule in rules if rule.shown == "notes"}
    return places


def _chapters(
    schema: Schema, entries: Sequence[Entry], guide: Guide | None, places: Mapping[str, str]
) -> Iterator[Chapter]:
    for source in guide.pages if guide else [""]:
        file = file_name(schema, source)
        own = tuple(entry for entry in entries if places[entry.anchor] == file)
        yield Chapter(file, source, own, {k: "" if v == file else v for k, v in places.items()})


def _entries(schema: Schema, below: Sequence[Page], known: NodeEntries) -> Iterator[Entry]:
    def extending(entry: Entry) -> Entry:
        page = next((page for page in reversed(below) if entry.anchor in page.anchors), None)
        if page is None:
            return entry
        link = Link(title(page.schema), "", f"{page.places[entry.anchor]}#{entry.anchor}", False)
        own = ((EXTENDS, ("its entry in ", link)), *entry.facts)
        return replace(entry, facts=own, parts=tuple(map(extending, entry.parts)))

    names, without = unique_names(schema), replace(schema, nodes=schema.inherited)
    for name, node in schema.nodes.items():
        if name not in schema.inherited:
            ancestors = (known.entry(schema, n.name, names) for n in schema.lineage(name)[-2::-1])
            inherited = tuple(part for entry in ancestors for part in entry.parts if part.python)
            yield replace(known.entry(schema, name, names), inherited=inherited)
        elif schema.inherited[name] != node:
            new, old = (known.entry(side, name, names) for side in (schema, without))
            if entry := difference(new, old):
                yield extending(entry)
    yield from (grammar_entry(grammar, schema) for grammar in schema.grammars.values())
    yield from map(bits_entry, schema.bit_fields.values())


def _facts(
    standard: Standard, schema: Schema, package: str, change: Update | None
) -> tuple[Fact, ...]:
    def links(names: tuple[str, ...]) -> Text:
        named = (other for other in standard.schemas if other.name in names)
        return joined((Link(title(s), "", file_name(s), False),) for s in named)

    is_extension = schema.name != BASE
    recognised = schema.recognised_by
    changes: Text = ()
    if change:
        address = f"../{changes_path(standard)}#{change.anchor}"
        changes = (Link(f"since {change.old.version}", "", address, False),)
    return facts(
        ("Status", _STATUS[schema.status]),
        ("Not adopted", _proposals(schema)),
        *(("Cannot be checked", statement) for statement in schema.unchecked),
        ("Changes", changes),
        ("Builds on", links(tuple(other.name for other in schema.builds_on))),
        ("Does not go with", links(schema.excludes)),
        ("Declared", _declaration(standard, schema) if is_extension else None),
        ("Applies by itself", f"if {recognised.sentence}" if recognised else None),
        ("Extensions", None if is_extension else links(tuple(s.name for s in standard.extensions))),
        ("Python", (Code(f"{package}.{standard.package}.{schema.module}"),)),
    )


def _declaration(standard: Standard, schema: Schema) -> Text:
    """How a file of this version says that it uses the extension: by its name, or by its bit."""
    root = standard.base.root
    attributes = standard.base.attributes_of(root.name).values()
    holder = next((a for a in attributes if a.role == "extensions"), None)
    if holder and schema.declarable:
        link = Link(holder.name, f"{root.name}.{holder.name}")
        if vocabulary.family(holder.types) == "text":
            return "by the name ", Code(schema.name), " in ", link
        if schema.id is not None:
            return "by the bit with the value ", Code(str(schema.id)), " in ", link
    cause = f"by no file of version {standard.version}" if schema.declarable else "by no file"
    return f"{cause}. The tools apply it when they are given ", Code(f"--extension {schema.name}")


def _proposals(schema: Schema) -> Text:
    options = joined((Code(f"--proposal {name}"),) for name in schema.proposals)
    return ("this page shows what ", *options, " adds to the standard") if options else ()


def _credit(source: Source) -> Text:
    name = web_link(source.title, source.url) if source.url else source.title
    authors = f", by {source.authors}" if source.authors else ""
    licence = f", under the licence {source.licence}" if source.licence else ""
    return "This reference restates ", name, f"{authors}{licence}."
