"""A JSON or TOML document as nested dictionaries, whose large values lie in a scratch file."""

import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.text.encoding import Verbatim, quoted, spelled
from openpmd_runtime.formats.text.signature import TextFormat

Table = dict[str, Any]
"""Its values are tables, spans, or anything that `spelled` takes."""


@dataclass(frozen=True, slots=True)
class Span:
    """Where the text of a value is in the scratch file."""

    start: int
    stop: int


def load(path: Path, format: TextFormat) -> Table:
    """Parse a document, and keep the digits of its floats."""
    try:
        text = path.read_text("utf-8-sig")
        if format == "json":
            table = json.loads(text, parse_float=Verbatim, parse_constant=Verbatim)
        else:
            table = tomllib.loads(text, parse_float=Verbatim)
    except (ValueError, RecursionError) as error:
        raise Refusal(f"cannot be appended to: it is not {format.upper()} ({error})") from None
    if not isinstance(table, dict):
        raise Refusal("cannot be appended to: it does not hold a JSON object")
    return table


def merge(table: Table, additions: Table) -> None:
    for key, value in additions.items():
        if isinstance(value, dict) and isinstance(table.get(key), dict):
            merge(table[key], value)
        else:
            table[key] = value


def pieces(table: Table, format: TextFormat) -> Iterator[bytes | Span]:
    """The document's text. Merging two tables gives no more text than both have apart."""
    for piece in _json(table, "\n") if format == "json" else _toml(table, ""):
        yield piece if isinstance(piece, Span) else piece.encode()
    yield b"\n"


def text_size(table: Table, format: TextFormat) -> int:
    return sum(
        piece.stop - piece.start if isinstance(piece, Span) else len(piece)
        for piece in pieces(table, format)
    )


def _json(table: Table, newline: str) -> Iterator[str | Span]:
    yield "{"
    for index, (key, value) in enumerate(table.items()):
        yield f"{',' if index else ''}{newline} {quoted(key)}: "
        if isinstance(value, dict):
            yield from _json(value, newline + " ")
        else:
            yield value if isinstance(value, Span) else spelled(value, "json")
    yield newline + "}"


def _toml(table: Table, prefix: str) -> Iterator[str | Span]:
    for key, value in table.items():
        if not isinstance(value, dict):
            yield f"{_toml_key(key)} = "
            yield value if isinstance(value, Span) else spelled(value, "toml")
            yield "\n"
    for key, value in table.items():
        if isinstance(value, dict):
            header = prefix + _toml_key(key)
            yield f"\n[{header}]\n"
            yield from _toml(value, header + ".")


def _toml_key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else quoted(key)
