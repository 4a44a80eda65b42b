"""The menus of the site: the front page, each version of the standard, the manual and the API."""

import posixpath
import re
from collections.abc import Mapping, Sequence
from typing import Any

from openpmd_gen.site.sources import API, FRONT_PAGE, INDEXES, MANUAL, REFERENCE, Sources
from openpmd_gen.targets.docs.changes import changes_path
from openpmd_gen.targets.docs.pages import INDEX, Page
from openpmd_gen.targets.docs.validator_notes import NOTES_FILE
from openpmd_gen.targets.docs.versions import by_relevance, version_label

Menu = list[dict[str, Any]]

_HEADING_OR_LINK = re.compile(r"(?m)^## +(.+)|\]\(([^)#\s]+\.md)[)#]")


def chapter_paths(page: Page) -> list[str]:
    return [f"{REFERENCE}/{page.standard.package}/{chapter.file}" for chapter in page.chapters]


def navigation(sources: Sources, reference: Sequence[Page], titles: Mapping[str, str]) -> Menu:
    """Each page of `titles` once. One that has no other place goes under the first tab."""
    left = dict(titles)

    def items(*paths: str) -> Menu:
        return [{left.pop(path): sources.staged(path)} for path in paths if path in left]

    def section(title: str, menu: Menu) -> Menu:
        return [{title: menu}] if menu else []

    def extension(page: Page) -> Menu:
        paths = chapter_paths(page)
        return section(titles[paths[0]], items(*paths)) if len(paths) > 1 else items(*paths)

    tabs: Menu = []
    for standard in by_relevance(page.standard for page in reference):
        base, *others = (page for page in reference if page.standard is standard)
        others.sort(key=lambda page: (page.schema.status != "released", _is_aside(page), page.path))
        notes = f"{standard.package}/{NOTES_FILE}"
        about = (f"{REFERENCE}/{path}" for path in (changes_path(standard), notes))
        menu = section("Base standard", items(*chapter_paths(base)))
        menu += section("Extensions", [item for page in others for item in extension(page)])
        menu += section("About this version", items(*about))
        tabs += section(f"Version {version_label(standard)}", menu)
    first = items(FRONT_PAGE, f"{REFERENCE}/{INDEX}")
    manual: Menu = []
    for title, paths in manual_groups(sources).items():
        manual += section(title, items(*paths)) if title else items(*paths)
    tabs += section("Manual", manual)
    api = [path for path in left if path.startswith(f"{API}/")]
    menu = items(*(path for path in api if posixpath.dirname(path) == API))
    tabs += section("Python API", menu + section("Typed modules", items(*api)))
    return section("Overview", first + items(*left)) + tabs


def _is_aside(page: Page) -> bool:
    return page.schema.status not in ("released", "draft")


def manual_groups(sources: Sources) -> dict[str, list[str]]:
    """The pages under each heading of the manual's index, in the order of its links.

    The index itself comes first, under no heading. A page that it does not name comes last.
    """
    pages = [path for path in sources.pages if path.startswith(f"{MANUAL}/")]
    indexes = [path for name in INDEXES if (path := f"{MANUAL}/{name}") in pages]
    groups, title, named = {"": indexes}, "", list[str]()
    for heading, link in _HEADING_OR_LINK.findall(sources.pages[indexes[0]] if indexes else ""):
        title = heading.strip() or title
        if (path := posixpath.normpath(f"{MANUAL}/{link}")) in pages:
            (groups.setdefault(title, []) if title else named).append(path)
    # A link in the opening words does not take a page out of its group.
    grouped = {path for paths in groups.values() for path in paths}
    groups[""] = indexes + [path for path in named if path not in grouped]
    rest = [path for path in pages if path not in grouped and path not in named]
    groups.setdefault("Other pages" if len(groups) > 1 else "", []).extend(rest)
    return groups
