"""Adjust Zensical's search to a reference in several versions, and to reading from disk."""

import json
from collections.abc import Mapping, Sequence
from fnmatch import filter as matching

from openpmd_gen.targets.docs.pages import Page
from openpmd_gen.targets.templating import Templates

_INDEX = "search.json"


def keywords(page: Page) -> dict[str, str]:
    """Search ranks by how early a word stands, so each entry starts with its name, unseen."""
    parts = (part for entry in page.entries for part in entry.parts)
    return {p.anchor: f"<span hidden>{p.name.partition('.')[2]}:</span>\n" for p in parts}


def search_files(
    files: Mapping[str, bytes], order: Sequence[str], templates: Templates
) -> dict[str, bytes]:
    """The index, with equally good results in the `order` of their pages, and its copy for disk."""
    workers = matching(files, "assets/javascripts/workers/search*.js")
    if _INDEX not in files or not workers:  # A user's settings may turn search off.
        return {}
    index = json.loads(files[_INDEX])
    rank = {address: place for place, address in enumerate(order)}
    index["items"].sort(key=lambda item: rank.get(item["location"].partition("#")[0], len(rank)))
    text, worker = json.dumps(index, separators=(",", ":")), json.dumps(files[workers[0]].decode())
    script = templates.render("site/search.js.j2", index=text, worker=worker)
    return {_INDEX: text.encode(), "search.js": script.encode()}
