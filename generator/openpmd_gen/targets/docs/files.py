"""From the pages of the reference to Markdown files."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

from openpmd_gen.targets.docs import markdown
from openpmd_gen.targets.docs.changes import changes_path
from openpmd_gen.targets.docs.entry import facts
from openpmd_gen.targets.docs.pages import INDEX, Page
from openpmd_gen.targets.docs.text import Link, Text, joined
from openpmd_gen.targets.templating import Templates


def render_docs(reference: Sequence[Page], templates: Templates) -> dict[str, str]:
    """Each file, by its path in the docs folder."""
    templates.add_filters({"markdown": markdown.inline, "anchor": markdown.anchor})
    versions = [list(group) for _, group in groupby(reference, lambda page: page.standard)]
    files = {
        INDEX: templates.render(
            "docs/index.md.j2", versions=versions[::-1], changes_path=changes_path
        )
    }
    for page in reference:
        files[page.path] = templates.render("docs/schema.md.j2", page=page, places=page.places)
    for old, new in pairwise(versions):
        files[changes_path(new[0].standard)] = _changes(old, new, templates)
    return files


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
