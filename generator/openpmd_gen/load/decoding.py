"""The text of a schema file, however an editor saved it."""

import codecs
import re
from pathlib import Path

from openpmd_gen.model.problems import Position, Problem, SchemaError

MAX_FILE_BYTES = 2_000_000

# YAML's own table: a byte-order mark, or the zero bytes of a first ASCII character.
_ENCODINGS = (
    (re.escape(codecs.BOM_UTF32_LE) + rb"|.\0\0\0", "UTF-32-LE"),
    (re.escape(codecs.BOM_UTF32_BE) + rb"|\0\0\0.", "UTF-32-BE"),
    (re.escape(codecs.BOM_UTF16_LE) + rb"|.\0", "UTF-16-LE"),
    (re.escape(codecs.BOM_UTF16_BE) + rb"|\0.", "UTF-16-BE"),
)
# Besides what YAML forbids, this has the line breaks on which YAML 1.1 and 1.2 disagree.
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


def read_text(path: Path, shown: str) -> str:
    """Decode a file, dropping its byte-order mark and ending its lines with LF."""
    raw = _read_bytes(path, shown)
    encoding = next((name for mark, name in _ENCODINGS if re.match(mark, raw, re.DOTALL)), "UTF-8")
    try:
        text = _tidy(raw.decode(encoding))
    except UnicodeDecodeError as error:
        raise _error(
            _position_after(_tidy(raw[: error.start].decode(encoding)), shown),
            f"byte 0x{raw[error.start]:02X} is not valid {encoding}",
            "Save the file as UTF-8; it may be in a legacy code page such as Windows-1252.",
        ) from None
    if found := _FORBIDDEN.search(text):
        raise _error(
            _position_after(text[: found.start()], shown),
            f"the invisible character U+{ord(found[0]):04X} is not allowed",
            "Remove it, and check that this is a text file.",
        )
    return text


def _read_bytes(path: Path, shown: str) -> bytes:
    try:
        # Opening a named pipe would wait for ever.
        if path.exists() and not path.is_file():
            raise _error(Position(shown), "this is not a regular file", "Name a YAML file.")
        with path.open("rb") as file:
            raw = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise _error(
            Position(shown),
            f"cannot read the file: {error.strerror}",
            "Check its path and permissions.",
        ) from None
    if len(raw) > MAX_FILE_BYTES:
        raise _error(
            Position(shown),
            f"the file exceeds the limit of {MAX_FILE_BYTES:,} bytes",
            "Split it into several files.",
        )
    return raw


def _tidy(text: str) -> str:
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _position_after(text: str, shown: str) -> Position:
    return Position(shown, text.count("\n") + 1, len(text) - text.rfind("\n"))


def _error(position: Position, cause: str, suggestion: str) -> SchemaError:
    return SchemaError([Problem(position, cause, suggestion)])
