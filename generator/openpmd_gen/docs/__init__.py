"""The Markdown reference, and the same entries as data for `openpmd-schema explain`."""

from collections.abc import Sequence
from itertools import groupby

from openpmd_gen.docs import markdown
from openpmd_gen.docs.explain import EXPLAIN_FILE, explain_data
from openpmd_gen.docs.pages import INDEX, Page, pages
from openpmd_gen.templating import Templates

__all__ = ["EXPLAIN_FILE", "explain_data", "pages", "render_docs"]


def render_docs(reference: Sequence[Page], templates: Templates) -> dict[str, str]:
    """Each file, by its path in the docs folder."""
    templates.add_filters({"markdown": markdown.inline, "anchor": markdown.anchor})
    versions = [list(group) for _, group in groupby(reference, lambda page: page.standard)]
    files = {INDEX: templates.render("docs/index.md.j2", versions=versions[::-1])}
    for page in reference:
        files[page.path] = templates.render("docs/schema.md.j2", page=page, places=page.places)
    return files
