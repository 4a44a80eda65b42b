"""The reference, the manual and the Python API as a static web site, built by Zensical."""

import html
import json
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from openpmd_gen.model import BASE, Model
from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.site.api import api_pages
from openpmd_gen.site.convert import convert
from openpmd_gen.site.extra import import_extra
from openpmd_gen.site.links import broken_links
from openpmd_gen.site.navigation import chapter_paths, navigation
from openpmd_gen.site.picture import HEIGHT, picture
from openpmd_gen.site.search import keywords, search_files
from openpmd_gen.site.sources import API, collect
from openpmd_gen.targets.docs.pages import Page, pages
from openpmd_gen.targets.docs.versions import by_relevance
from openpmd_gen.targets.render import render
from openpmd_gen.targets.templating import Templates

# These two need the address of the site, which is not known here.
_NOT_PORTABLE = ("404.html", "sitemap.xml", "sitemap.xml.gz")


@dataclass(frozen=True)
class Site:
    files: Mapping[str, bytes]
    unlinked: Sequence[str]
    """Files of the repository that the manual links to. The site shows such links as text."""


def build_site(model: Model, package: str, templates: Templates, manual: Path) -> Site:
    """Every file of the site, or an error that lists each broken link."""
    import_extra("zensical")
    generated = render(model, package, templates, only=["docs", "python"])
    docs, python = (_folder(generated, name) for name in ("docs/", "python/"))
    sources = collect(docs, api_pages(model, package, python, templates), manual)
    reference = pages(model, package)
    inserts: dict[str, dict[str, str]] = {}
    for page in reference:
        paths = chapter_paths(page)
        inserts |= dict(zip(paths, map(keywords, page.chapters), strict=True))
        inserts[paths[0]]["at-a-glance"] = _picture(page, templates)
    staged = {sources.staged(path): content for path, content in sources.assets.items()}
    titles = {}
    for path, text in sources.pages.items():
        result = convert(text, partial(sources.relink, path), inserts.get(path, {}), _meta(path))
        staged[sources.staged(path)] = result.text.encode()
        titles[path] = result.title or html.escape(Path(path).stem)
    for name in "reference.css", "moved.js":
        staged[f"assets/{name}"] = templates.render(f"site/{name}.j2").encode()
    menus = json.dumps(navigation(sources, reference, titles), ensure_ascii=False)
    files = _zensical(staged, templates.render("site/config.yml.j2", navigation=menus))
    origins = {sources.address(path): path for path in sources.pages}
    if broken := dict.fromkeys((*sources.broken, *broken_links(files, origins))):
        count = f"{len(broken)} broken link{'s' * (len(broken) != 1)}"
        raise GeneratorError("\n  ".join((f"{count}; nothing was written:", *broken)))
    files |= search_files(files, [s.package for s in by_relevance(model.standards)], templates)
    return Site(files | {".nojekyll": b""}, sorted(sources.unlinked))


def _folder(files: Mapping[str, str], start: str) -> dict[str, str]:
    return {k.removeprefix(start): text for k, text in files.items() if k.startswith(start)}


def _picture(page: Page, templates: Templates) -> str:
    drawn = picture(page.hierarchy, page.chapters[0].places)
    is_base = page.schema.name == BASE
    return templates.render("site/picture.html.j2", picture=drawn, height=HEIGHT, is_base=is_base)


def _meta(path: str) -> dict[str, Any]:
    """The typed modules repeat the reference, whose entries give their Python names too."""
    return {"search": {"exclude": "/" in path.removeprefix(f"{API}/") and path.startswith(API)}}


def _zensical(staged: Mapping[str, bytes], config: str) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory(prefix="openpmd-site-") as name:
        folder = Path(name)
        try:
            for path, content in staged.items():
                (folder / "docs" / path).parent.mkdir(parents=True, exist_ok=True)
                (folder / "docs" / path).write_bytes(content)
            (folder / "mkdocs.yml").write_text(config, encoding="utf-8")
        except OSError as error:
            raise GeneratorError(f"cannot prepare the site in {folder}: {error}") from error
        command = [sys.executable, "-m", "zensical", "build"]
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
        built = folder / "site"
        if run.returncode or not (built / "index.html").is_file():
            raise GeneratorError(f"Zensical failed:\n{(run.stdout + run.stderr).strip()}")
        files = {f.relative_to(built).as_posix(): f for f in built.rglob("*") if f.is_file()}
        return {k: file.read_bytes() for k, file in files.items() if k not in _NOT_PORTABLE}
