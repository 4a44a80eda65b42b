"""Adjust Zensical's search to a reference in several versions, and to reading from disk."""

import html
import json
import posixpath
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fnmatch import filter as matching
from typing import Any

from openpmd_gen.targets.docs.markdown import fragment
from openpmd_gen.targets.docs.pages import Chapter
from openpmd_gen.targets.templating import Templates

Item = dict[str, Any]

_INDEX = "search.json"
_LISTS_OF_LINKS = ("all-entries", "at-a-glance", "departures-from-source")


def keywords(chapter: Chapter) -> dict[str, str]:
    """Search ranks by how early a word stands, so each entry starts with its name, unseen."""
    parts = (part for entry in chapter.entries for part in entry.parts)
    return {
        fragment(p.anchor): f"<span hidden>{html.escape(p.short_name)}:</span>\n" for p in parts
    }


def search_files(
    files: Mapping[str, bytes], versions: Sequence[str], templates: Templates
) -> dict[str, bytes]:
    """The index and its copy for disk. `versions` lists their folders, the most wanted first."""
    workers = matching(files, "assets/javascripts/workers/search*.js")
    if _INDEX not in files or not workers:  # A user's settings may turn search off.
        return {}
    index = json.loads(files[_INDEX])
    rank = {folder: place for place, folder in enumerate(versions)}
    index["items"].sort(key=lambda item: rank.get(posixpath.dirname(item["location"]), len(rank)))
    index["items"] = list(_once_each(index["items"], versions))
    text, worker = json.dumps(index, separators=(",", ":")), json.dumps(files[workers[0]].decode())
    script = templates.render("site/search.js.j2", index=text, worker=worker)
    return {_INDEX: text.encode(), "search.js": script.encode()}


def _once_each(items: Iterable[Item], versions: Sequence[str]) -> Iterator[Item]:
    """A section is found only in the first version that has it, which links to the others."""
    seen: set[str] = set()
    for item in items:
        folder, _, place = item["location"].partition("/")
        if folder not in versions:
            yield item
        elif place not in seen and place.partition("#")[2] not in _LISTS_OF_LINKS:
            seen.add(place)
            yield item
