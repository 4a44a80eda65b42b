"""From the model to the text of every generated file.

The Python package and the reference are prepared by code. Every other target is a folder of
templates, each of which gives the file with its own path.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from typing import Any

from openpmd_gen.model import Model
from openpmd_gen.model.problems import GeneratorError, suggest
from openpmd_gen.targets.docs.explain import EXPLAIN_FILE, explain_data
from openpmd_gen.targets.docs.files import render_docs
from openpmd_gen.targets.docs.pages import pages
from openpmd_gen.targets.python import render_python
from openpmd_gen.targets.templating import SUFFIX, Templates

DEFAULT_PACKAGE = "openpmd_schema"
_PREPARED = ("python", "docs", "site")
"""The folders whose own templates get their context from code."""


def roots(files: Iterable[str], package: str) -> list[str]:
    """The folders that hold these files, each of which gets a manifest."""
    folders = dict.fromkeys(map(_folder, files))
    return [f"python/{package}" if folder == "python" else folder for folder in folders]


def render(
    model: Model, package: str, templates: Templates, only: Collection[str] = ()
) -> dict[str, str]:
    """Each file, by its path in the output folder. `only` names the folders that are wanted."""
    free = _free_templates(templates)
    known = {"python", "docs", *map(_folder, free)}
    for name in sorted(set(only) - known):
        raise GeneratorError(f"no template writes a folder named {name}. {suggest(name, known)}")
    wanted = only or known
    templates.share(model=model, package=package)
    reference = cache(lambda: pages(model, package))
    files: dict[str, str] = {}
    if "python" in wanted:
        python = render_python(model, templates) | {EXPLAIN_FILE: explain_data(reference())}
        files |= {f"python/{package}/{name}": text for name, text in python.items()}
    if "docs" in wanted:
        files |= {f"docs/{k}": text for k, text in render_docs(reference(), templates).items()}
    for name in (name for name in free if _folder(name) in wanted):
        for path, context in _outputs(name, model, package):
            if path in files:
                raise GeneratorError(f"the template {name} would replace {path}; rename it")
            files[path] = templates.render(name, **context)
    return files


def _folder(path: str) -> str:
    return path.partition("/")[0] if "/" in path else "."


def _free_templates(templates: Templates) -> list[str]:
    """The templates that no code renders."""
    added = templates.added()
    for name in (name for name in added if _folder(name) == "site"):
        raise GeneratorError(f"the template {name} replaces none of those in site/; rename it")
    return [name for name in templates.whole() if _folder(name) not in _PREPARED or name in added]


def _outputs(template: str, model: Model, package: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """A path with `{standard}` or `{schema}` in it gives a file for each of those."""
    path = template.removesuffix(SUFFIX)
    if _folder(path) == "python":
        path = path.replace("/", f"/{package}/", 1)
    if "{standard}" not in path and "{schema}" not in path:
        yield path, {}
        return
    if "{standard}" not in path:
        raise GeneratorError(f"the path of the template {template} needs {{standard}} too")
    for standard in model.standards:
        place = path.replace("{standard}", standard.package)
        if "{schema}" not in path:
            yield place, {"standard": standard}
            continue
        for schema in standard.schemas:
            yield place.replace("{schema}", schema.module), {"standard": standard, "schema": schema}
