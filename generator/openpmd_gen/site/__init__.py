"""The reference and the manual as a static web site, built by Zensical."""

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
from openpmd_gen.resolve.selection import every_schema
from openpmd_gen.site.convert import convert
from openpmd_gen.site.extra import import_extra
from openpmd_gen.site.links import broken_links
from openpmd_gen.site.picture import HEIGHT, picture
from openpmd_gen.site.search import keywords, search_files
from openpmd_gen.site.sources import REFERENCE, Sources, collect, manual_order
from openpmd_gen.targets.docs.changes import changes_path
from openpmd_gen.targets.docs.pages import INDEX, Page, pages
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
    generated = render(model, package, templates, only=["docs"])
    docs = {k.removeprefix("docs/"): v for k, v in generated.items() if k.startswith("docs/")}
    sources = collect(docs, manual)
    reference = {f"{REFERENCE}/{page.path}": page for page in pages(model, package)}
    staged = {sources.staged(path): content for path, content in sources.assets.items()}
    titles = {}
    for path, text in sources.pages.items():
        page = reference.get(path)
        inserts = {"at-a-glance": _picture(page, templates)} | keywords(page) if page else {}
        result = convert(text, partial(sources.relink, path), inserts, _meta(page, model))
        staged[sources.staged(path)] = result.text.encode()
        titles[path] = result.title or html.escape(Path(path).stem)
    staged["assets/reference.css"] = templates.render("site/reference.css.j2").encode()
    navigation = json.dumps(_navigation(sources, reference, titles), ensure_ascii=False)
    files = _zensical(staged, templates.render("site/config.yml.j2", navigation=navigation))
    origins = {sources.address(path): path for path in sources.pages}
    if broken := dict.fromkeys((*sources.broken, *broken_links(files, origins))):
        count = f"{len(broken)} broken link{'s' * (len(broken) != 1)}"
        raise GeneratorError("\n  ".join((f"{count}; nothing was written:", *broken)))
    newest_first = sorted(reference, key=lambda path: _age(reference[path], model))
    files |= search_files(files, [sources.address(path) for path in newest_first], templates)
    return Site(files | {".nojekyll": b""}, sorted(sources.unlinked))


def _picture(page: Page, templates: Templates) -> str:
    drawn = picture(page.hierarchy, page.places)
    is_base = page.schema.name == BASE
    return templates.render("site/picture.html.j2", picture=drawn, height=HEIGHT, is_base=is_base)


def _meta(page: Page | None, model: Model) -> dict[str, Any]:
    """An extension has a page under each version of the standard, and search needs only one."""
    return {"search": {"exclude": page is not None and page.schema not in every_schema(model)}}


def _age(page: Page, model: Model) -> tuple[bool, int]:
    return page.schema.status == "historical", -model.standards.index(page.standard)


def _navigation(
    sources: Sources, reference: Mapping[str, Page], titles: Mapping[str, str]
) -> list[dict[str, Any]]:
    left = dict(titles)

    def item(path: str) -> dict[str, str]:
        return {left.pop(path): sources.staged(path)}

    versions = []
    for standard in dict.fromkeys(page.standard for page in [*reference.values()][::-1]):
        base, *extensions = (path for path in reference if reference[path].standard is standard)
        changes = f"{REFERENCE}/{changes_path(standard)}"
        section: list[dict[str, Any]] = [item(base)]
        section += [item(changes)] if changes in left else []
        if extensions:
            section.append({"Extensions": [item(path) for path in sorted(extensions)]})
        versions.append({f"Version {standard.version}": section})
    manual = [item(path) for path in manual_order(sources)]
    overview = [item(f"{REFERENCE}/{INDEX}"), *map(item, list(left))]
    return [{"Overview": overview}, *versions, *([{"Manual": manual}] if manual else [])]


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
