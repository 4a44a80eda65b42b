"""A build hook: Hatch would silently leave a missing folder out of a wheel."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_PACKAGE = "generated/python/openpmd_schema"


class NeedsGenerated(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install comes first, since it provides the generator.
        if version != "editable" and not Path(self.root, _PACKAGE, "__init__.py").is_file():
            raise SystemExit(f"{_PACKAGE} is missing. Run `make` to generate it, and build again.")
