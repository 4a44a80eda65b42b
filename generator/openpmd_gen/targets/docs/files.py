"""From the pages of the reference to Markdown files."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from openpmd_gen.model.problems import Problem, SchemaError
from openpmd_gen.targets.docs import markdown
from openpmd_gen.targets.docs.changes import changes_path
from openpmd_gen.targets.docs.entry import facts
from openpmd_gen.targets.docs.guide import guide_beside, misplaced_nodes
from openpmd_gen.targets.docs.guide_links import Linker
from openpmd_gen.targets.docs.pages import INDEX, Chapter, Page
from openpmd_gen.targets.docs.text import Link, Text, joined
from openpmd_gen.targets.docs.validator_notes import NOTES_FILE, notes_of
from openpmd_gen.targets.docs.versions import by_relevance, version_label
from openpmd_gen.targets.templating import Templates


def render_docs(reference: Sequence[Page], templates: Templates) -> dict[str, str]:
    """Each file, by its path in the docs folder; or an error that lists each fault of a guide."""
    templates.add_filters({**markdown.FILTERS, "label": version_label})
    versions = {key: list(group) for key, group in groupby(reference, lambda page: page.standard)}
    order = by_relevance(versions)
    files = {
        INDEX: templates.render(
            "docs/index.md.j2",
            versions=[*versions.values()][::-1],
            ranked=[versions[standard] for standard in order],
            changes_path=changes_path,
            notes_file=NOTES_FILE,
        )
    }
    problems: list[Problem] = []
    for standard, pages in versions.items():
        by_file = {c.file: page for page in pages for c in page.chapters} | {NOTES_FILE: pages[0]}
        for page in pages:
            linker = Linker(page, by_file, files)
            twins = [p for s in order for p in versions[s] if p.schema.name == page.schema.name]
            for chapter in page.chapters:
                text = _chapter(page, chapter, linker, twins, templates)
                files[f"{standard.package}/{chapter.file}"] = text
            if page.guide and _must_be_true(page, pages[0]):
                problems += *page.guide.problems, *misplaced_nodes(page.guide, page.schema)
                problems += linker.problems
        files[f"{standard.package}/{NOTES_FILE}"] = _notes(pages, templates)
    if problems:  # A guide serves several versions, and its faults are named once.
        raise SchemaError({problem.position: problem for problem in problems}.values())
    for old, new in pairwise(versions.values()):
        files[changes_path(new[0].standard)] = _changes(old, new, templates)
    return files


def _must_be_true(page: Page, base: Page) -> bool:
    """A guide cannot answer for a proposal, an amendment, or a version that somebody has added."""
    is_own = all(guide_beside(each.schema.position) for each in (page, base))
    return is_own and not any(
        schema.is_proposed for schema in (base.schema, *page.schema.builds_on)
    )


def _chapter(
    page: Page, chapter: Chapter, linker: Linker, twins: Sequence[Page], templates: Templates
) -> str:
    source = page.guide.pages[chapter.source] if page.guide else None
    is_main = chapter is page.chapters[0]
    passages = {"": source.opening, **source.nodes} if source else {}
    texts = {k: linker.render(chapter, source, v) for k, v in passages.items() if source}
    return templates.render(
        "docs/schema.md.j2" if is_main else "docs/chapter.md.j2",
        page=replace(page, entries=chapter.entries),
        title=source.title if source else page.title,
        places=chapter.places,
        opening=texts.pop("", ""),
        explanations=texts,
        notes_file=NOTES_FILE,
        other_versions=joined(_same_file(page, chapter, twins)),
        elsewhere=lambda anchor: joined(_same_entry(page, anchor, twins)),
    )


def _same_file(page: Page, chapter: Chapter, twins: Sequence[Page]) -> Iterator[Text]:
    for twin in (twin for twin in twins if twin is not page):
        files = [other.file for other in twin.chapters]
        yield _version_link(twin, chapter.file if chapter.file in files else files[0])


def _same_entry(page: Page, anchor: str, twins: Sequence[Page]) -> Iterator[Text]:
    for twin in (twin for twin in twins if twin is not page and anchor in twin.places):
        yield _version_link(twin, f"{twin.places[anchor]}#{anchor}")


def _version_link(page: Page, address: str) -> Text:
    return (Link(version_label(page.standard), "", f"../{page.standard.package}/{address}", False),)


def _notes(pages: Sequence[Page], templates: Templates) -> str:
    def places(page: Page) -> Mapping[str, str]:
        return {k: "" if file == NOTES_FILE else file for k, file in page.places.items()}

    sections = [(page, notes_of(page.schema, page.entries), places(page)) for page in pages]
    return templates.render("docs/notes.md.j2", standard=pages[0].standard, sections=sections)


def _changes(old: Sequence[Page], new: Sequence[Page], templates: Templates) -> str:
    def links(chosen: Iterable[Page]) -> Text:
        return joined((Link(page.title, "", f"../{page.path}", False),) for page in chosen)

    kept = {page.before for page in new}
    return templates.render(
        "docs/changes.md.j2",
        standard=new[0].standard,
        previous=old[0].standard,
        updated=[page for page in new if page.update],
        others=facts(
            ("New with this version", links(page for page in new if page.before not in old)),
            ("No longer applicable", links(page for page in old if page not in kept)),
            ("Unchanged", links(page for page in new if page.before in old and not page.update)),
        ),
    )
