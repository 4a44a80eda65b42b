"""Generate a package from some schemas, and import it."""

import importlib
import sys
from pathlib import Path

from openpmd_gen.resolve import load_model
from openpmd_gen.targets.render import render
from openpmd_gen.targets.templating import Templates

SCHEMAS = Path(__file__).resolve().parent.parent / "schemas"


def build_package(folder, name, *texts, proposals=(), base="base"):
    """`texts` are schema files. `base` is the part of our own schemas that they are added to."""
    files = [folder / f"schema{n}.yaml" for n in range(len(texts))]
    for file, text in zip(files, texts, strict=True):
        file.write_text(text, encoding="utf-8")
    model = load_model(files, folder=SCHEMAS / base, proposals=proposals)
    for path, text in render(model, name, Templates(), only=["python"]).items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text, encoding="utf-8")
    sys.path.insert(0, str(folder / "python"))
    try:
        return importlib.import_module(name)
    finally:
        sys.path.remove(str(folder / "python"))
