"""Where the generator finds its schemas, templates and manual."""

from pathlib import Path
from typing import Literal

from openpmd_gen.model.problems import GeneratorError

_PACKAGE = Path(__file__).resolve().parents[1]


def checkout_root() -> Path | None:
    """The checkout of this project that holds the working directory, if there is one."""
    try:
        here = Path.cwd()
        return next(filter(_is_checkout, (here, *here.parents)), None)
    except OSError:  # The working directory is gone, or a folder above it is closed to us.
        return None


def default_folder(name: Literal["schemas", "templates", "docs"]) -> Path:
    """The current checkout's folder, or else the one that was installed with this package."""
    editable = _PACKAGE.parent.parent
    for parent in (checkout_root(), _PACKAGE / "packaged", _is_checkout(editable) and editable):
        if parent and (parent / name).is_dir():
            return parent / name
    raise GeneratorError(f"this installation has no {name} folder. Reinstall openpmd-schema.")


def _is_checkout(folder: Path) -> bool:
    return (folder / "schemas" / "meta.schema.json").is_file() and (folder / "templates").is_dir()
