"""Jinja, set up strictly, with a user's templates in front of ours."""

import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import jinja2

from openpmd_gen.load.decoding import read_text
from openpmd_gen.load.locations import default_folder
from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.targets.filters import FILTERS

SUFFIX = ".j2"


class Templates:
    """Templates by their path, such as `python/module.py.j2`."""

    def __init__(self, override: Path | None = None) -> None:
        if override is not None and not override.is_dir():
            raise GeneratorError(f"{override}: there is no such folder of templates")
        self._ours = _index(default_folder("templates"))
        self._theirs = _index(override) if override else {}
        if override and not self._theirs:
            raise GeneratorError(f"{override} holds no template; their names end in {SUFFIX}")
        self._files = self._ours | self._theirs
        self._environment = jinja2.Environment(
            loader=jinja2.FunctionLoader(self._source),
            extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
            optimized=False,  # Folding constants takes longer than it saves.
        )
        self.add_filters(FILTERS)

    def add_filters(self, filters: Mapping[str, Callable[..., Any]]) -> None:
        self._environment.filters.update(filters)

    def share(self, **names: Any) -> None:
        """Give these names to every template, and to the parts that it imports."""
        self._environment.globals.update(names)

    def whole(self) -> list[str]:
        """All templates but the parts, whose file names start with an underscore."""
        return [name for name in self._files if Path(name).name[0] != "_"]

    def added(self) -> list[str]:
        """The user's whole templates that replace none of ours."""
        return [name for name in self.whole() if name not in self._ours]

    def render(self, template: str, /, **context: Any) -> str:
        try:
            return self._environment.get_template(template).render(context)
        except jinja2.TemplateSyntaxError as error:
            raise GeneratorError(f"{error.filename}:{error.lineno}: {error.message}") from error
        except Exception as error:  # A template can raise anything that Python can.
            if (place := self._place(error)) is None:
                raise
            what = "there is no template " * isinstance(error, jinja2.TemplateNotFound)
            raise GeneratorError(f"{place}: {what}{error}") from error

    def _source(self, name: str) -> tuple[str, str, None] | None:
        file = self._files.get(name)
        return (read_text(file, str(file)), str(file), None) if file else None

    def _place(self, error: Exception) -> str | None:
        files = set(map(str, self._files.values()))
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in files]
        return f"{frames[-1].filename}:{frames[-1].lineno}" if frames else None


def _index(folder: Path) -> dict[str, Path]:
    files = sorted(folder.rglob(f"*{SUFFIX}"))
    return {f.relative_to(folder).as_posix(): f for f in files if not f.name.startswith(".")}
