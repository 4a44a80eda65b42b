"""The page of a schema: all of the base standard, or what an extension does to it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from openpmd_gen.model import BASE, Model, Schema, Source, Standard
from openpmd_gen.targets.docs.changes import Marks, Update, changes_path, marked, update
from openpmd_gen.targets.docs.entry import EXTENDS, Entry, Fact, Row, difference, facts
from openpmd_gen.targets.docs.hierarchy import Branch, hierarchy
from openpmd_gen.targets.docs.nodes import NodeEntries, unique_names
from openpmd_gen.targets.docs.packed import bits_entry, grammar_entry
from openpmd_gen.targets.docs.text import Code, Link, Text, joined, web_link

INDEX = "README.md"
_ONE_EDITION = " (in one edition)"
_STATUS = {
    "released": "released",
    "draft": "draft; it may still change",
    "proposed": "proposed, and not adopted",
    "historical": "historical; it is here so that old files can be read",
    "convention": "a producer's convention, and no part of the standard",
}


@dataclass(frozen=True, eq=False)
class Page:
    standard: Standard
    schema: Schema
    facts: tuple[Fact, ...]
    entries: tuple[Entry, ...]
    hierarchy: Branch
    anchors: frozenset[str]
    places: Mapping[str, str]
    """Where a link from this page finds each anchor."""
    before: "Page | None"
    """The page of the same name under an earlier version of the standard."""
    update: Update | None
    marks: Marks

    @property
    def places_from_changes(self) -> dict[str, str]:
        """Where a page of changes finds each anchor. What is gone is on the page before."""
        return {
            anchor: f"../{page.standard.package}/{place or file_name(page.schema)}"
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
    def departures(self) -> list[Row]:
        """Where the schema differs from its source on purpose."""
        return [
            (
                (Link(d.entry, d.entry), f", {d.aspect}"),
                (d.text + _ONE_EDITION * bool(d.edition),),
                (d.schema,),
                (d.reason,),
            )
            for d in self.schema.departures
        ]

    @property
    def credit(self) -> Text:
        return _credit(self.schema.source) if self.schema.source else ()


def file_name(schema: Schema) -> str:
    return f"{schema.module}.md"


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
            places = {name: file_name(page.schema) for page in below for name in page.anchors}
            latest[schema.name] = Page(
                standard=standard,
                schema=schema,
                facts=_facts(standard, schema, package, change),
                entries=entries,
                hierarchy=hierarchy(schema, anchors),
                anchors=anchors,
                places=places | dict.fromkeys(anchors, ""),
                before=before,
                update=change,
                marks=marks,
            )
            result.append(latest[schema.name])
    return result


def _entries(schema: Schema, below: Sequence[Page], known: NodeEntries) -> Iterator[Entry]:
    def extending(entry: Entry) -> Entry:
        page = next((page for page in reversed(below) if entry.anchor in page.anchors), None)
        if page is None:
            return entry
        link = Link(title(page.schema), "", f"{file_name(page.schema)}#{entry.anchor}", False)
        own = ((EXTENDS, ("its entry in ", link)), *entry.facts)
        return replace(entry, facts=own, parts=tuple(map(extending, entry.parts)))

    names, without = unique_names(schema), replace(schema, nodes=schema.inherited)
    for name, node in schema.nodes.items():
        if name not in schema.inherited:
            yield known.entry(schema, name, names)
        elif schema.inherited[name] != node:
            new, old = (known.entry(side, name, names) for side in (schema, without))
            if entry := difference(new, old):
                yield extending(entry)
    yield from map(grammar_entry, schema.grammars.values())
    yield from map(bits_entry, schema.bit_fields.values())


def _facts(
    standard: Standard, schema: Schema, package: str, change: Update | None
) -> tuple[Fact, ...]:
    def links(names: tuple[str, ...]) -> Text:
        named = (other for other in standard.schemas if other.name in names)
        return joined((Link(title(s), "", file_name(s), False),) for s in named)

    is_extension = schema.name != BASE
    declared: Text = ("by no file; ask for it with ", Code(f"--extension {schema.name}"))
    if schema.declarable:
        by_id = () if schema.id is None else (", or the id ", Code(str(schema.id)))
        declared = ("by the name ", Code(schema.name), *by_id)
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
        ("Declared", declared if is_extension else None),
        ("Applies by itself", f"if {recognised.sentence}" if recognised else None),
        ("Files may also declare", schema.also_declared_as),
        ("Extensions", None if is_extension else links(tuple(s.name for s in standard.extensions))),
        ("Python", (Code(f"{package}.{standard.package}.{schema.module}"),)),
    )


def _proposals(schema: Schema) -> Text:
    options = joined((Code(f"--proposal {name}"),) for name in schema.proposals)
    return ("this page shows what ", *options, " adds to the standard") if options else ()


def _credit(source: Source) -> Text:
    name = web_link(source.title, source.url) if source.url else source.title
    authors = f", by {source.authors}" if source.authors else ""
    licence = f", under the licence {source.licence}" if source.licence else ""
    return "This page restates ", name, f"{authors}{licence}."
