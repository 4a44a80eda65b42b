"""Telling JSON and TOML, and the encoding of their text, by their first bytes."""

import re
from typing import Literal

from openpmd_runtime.formats.file_format import Evidence, Sample

TextFormat = Literal["json", "toml"]

_STARTS = {
    "json": r'\s*\{\s*("|\}|$)',
    "toml": r"""(\s*#.*\n)*\s*(\[[\w"'. -]+\]\s*(#|\n|$)|[\w"'.-]+ *=)""",
}
_OPENPMD_KEY = r"\b(attributes|platform_byte_widths|__openPMD_internal)\b"


def recognise(format: TextFormat, sample: Sample) -> Evidence:
    text = sample.head.decode(text_encoding(sample.head), "replace")
    has_suffix = sample.suffix == f".{format}"
    if re.match(_STARTS[format], text):
        if re.search(_OPENPMD_KEY, text):
            return Evidence.CONTENT
        if has_suffix or format == "json":  # Many input decks start as TOML does.
            return Evidence.SYNTAX
    return Evidence.SUFFIX if has_suffix else Evidence.NONE


def text_encoding(head: bytes) -> str:
    """The codec for text that starts with these bytes, and with an ASCII character."""
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    if head[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if head[1:2] == b"\0" else "utf-8-sig"
