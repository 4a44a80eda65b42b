"""The validator's defaults from the table `[tool.openpmd-schema]` of a pyproject.toml."""

import os
import re
from collections.abc import Mapping
from typing import Any

from openpmd_runtime import NAME
from openpmd_runtime.dialect import Catalog
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.refusal import os_cause
from openpmd_runtime.report import checked_format
from openpmd_runtime.tree.identify import check_extension_names
from openpmd_runtime.tree.words import closest, listed
from openpmd_runtime.validation.ignoring import parse_ignored

_TYPES: Mapping[str, Any] = {
    "standard": str,
    "extension": list,
    "deep": bool,
    "strict": bool,
    "ignore": list,
    "jobs": int,
    "verbose": bool,
    "baseline": str,
    "format": str,
}
_WANTED = {str: "text in quotes", list: "a list of texts", bool: "true or false", int: "1 or more"}
_MENTION = re.compile(rb"tool\W+openpmd[-_]schema|^\W*openpmd[-_]schema\W*=\s*\{", re.MULTILINE)


def nearest_config() -> str | None:
    """The first pyproject.toml with our table, from here up to the root of the repository."""
    folder = os.curdir
    while True:
        file = os.path.normpath(os.path.join(folder, "pyproject.toml"))
        # One that does not mention this tool is not parsed, so it cannot get in the way.
        if os.path.isfile(file) and os.access(file, os.R_OK) and _MENTION.search(_content(file)):
            return file
        above = os.path.join(folder, os.pardir)
        is_top = not os.path.isdir(above) or os.path.samefile(folder, above)
        if is_top or os.path.exists(os.path.join(folder, ".git")):
            return None
        folder = above


def read_settings(catalog: Catalog, file: str) -> dict[str, Any]:
    """The checked settings. A baseline's path counts from the folder of `file`."""
    import tomllib

    try:
        tools = tomllib.loads(_content(file).decode("utf-8-sig")).get("tool")
    except (tomllib.TOMLDecodeError, UnicodeError, RecursionError) as error:
        raise UsageError(f"{file}: this is not valid TOML: {error}") from None
    tools = tools if isinstance(tools, dict) else {}
    if (misspelt := NAME.replace("-", "_")) in tools:
        raise UsageError(f"{file}: the table [tool.{misspelt}] must be called [tool.{NAME}]")
    if not isinstance(table := tools.get(NAME, {}), dict):
        raise UsageError(f"{file}: tool.{NAME} must be a table")
    try:
        settings = {key: _checked(catalog, key, value) for key, value in table.items()}
    except UsageError as error:
        raise UsageError(f"{file}: in [tool.{NAME}], {error}") from None
    if "baseline" in settings:
        settings["baseline"] = os.path.join(os.path.dirname(file), settings["baseline"])
    return settings


def _content(file: str) -> bytes:
    try:
        with open(file, "rb") as stream:
            return stream.read()
    except (OSError, ValueError) as error:
        raise UsageError(f"{file}: the settings cannot be read: {os_cause(error)}") from None


def _checked(catalog: Catalog, key: str, value: Any) -> Any:
    if (wanted := _TYPES.get(key)) is None:
        hint = closest(key, _TYPES)
        raise UsageError(f"there is no setting {key!r}; known: {listed(_TYPES)}.{hint}")
    if wanted is list and isinstance(value, str):
        value = [value]
    if (
        type(value) not in (wanted,)
        or (wanted is list and not all(isinstance(item, str) for item in value))
        or (wanted is int and value < 1)
    ):
        raise UsageError(f"{key} is {value!r}; give {_WANTED[wanted]}")
    if key == "format":
        checked_format(value)
    elif key == "standard":
        catalog.version(value)
    elif key == "extension":
        check_extension_names(catalog, value)
    elif key == "ignore":
        parse_ignored(catalog, value)
    return value
