"""From the model to the text of every generated file."""

from collections.abc import Iterator

from openpmd_gen.model import Model
from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.targets.docs.explain import EXPLAIN_FILE, explain_data
from openpmd_gen.targets.docs.files import render_docs
from openpmd_gen.targets.docs.pages import pages
from openpmd_gen.targets.python import render_python
from openpmd_gen.targets.templating import SUFFIX, Templates

DEFAULT_PACKAGE = "openpmd_schema"


def roots(package: str) -> tuple[str, str]:
    """The folders that a run writes into."""
    return f"python/{package}", "docs"


def render(model: Model, package: str, templates: Templates) -> dict[str, str]:
    """Each file, by its path in the output folder."""
    python = render_python(model, templates)
    reference = pages(model, package)
    docs = render_docs(reference, templates)
    python[EXPLAIN_FILE] = explain_data(reference)
    files = {f"python/{package}/{name}": text for name, text in python.items()}
    files |= {f"docs/{name}": text for name, text in docs.items()}
    for path, text in _added(model, package, templates):
        if files.setdefault(path, text) is not text:
            raise GeneratorError(f"an added template would replace {path}; rename the template")
    return files


def _added(model: Model, package: str, templates: Templates) -> Iterator[tuple[str, str]]:
    targets = dict(zip(("python", "docs"), roots(package), strict=True))
    for name in templates.added():
        folder, _, rest = name.removesuffix(SUFFIX).partition("/")
        if folder not in targets or not rest:
            raise GeneratorError(f"the template {name} must be in a folder named python or docs")
        yield f"{targets[folder]}/{rest}", templates.render(name, model=model, package=package)
