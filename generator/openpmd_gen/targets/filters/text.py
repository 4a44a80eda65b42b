"""Text and values as parts of a C or JSON file, so that text stays text."""

import json
import re
from typing import Any

_STRING_OR_LAST_COMMA = re.compile(r'("(?:[^"\\]++|\\.)*+")|,(?=\s*+[\]}])')


def c_string(text: object) -> str:
    """A string literal of C and C++ that holds the text as UTF-8."""
    spelt = (
        f"\\{chr(byte)}" if byte in b'"\\?' else chr(byte) if 32 <= byte < 127 else f"\\{byte:03o}"
        for byte in str(text).encode("utf-8", "surrogatepass")
    )
    return f'"{"".join(spelt)}"'


def comment(text: object) -> str:
    """The text on one line, such that it can neither end a comment nor carry it to the next."""
    line = " ".join("".join(c if c.isprintable() else " " for c in str(text)).split())
    line = re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?\?)(?=/)", " ", line)
    return f"{line}." if line.endswith("\\") else line


def as_json(value: object) -> str:
    """A value as JSON in ASCII, on one line."""
    return json.dumps(value, allow_nan=False)


def tidy_json(text: str, width: int = 100) -> str:
    """Check JSON text and lay it out. A comma may follow the last item of a list or an object."""
    strict = _STRING_OR_LAST_COMMA.sub(r"\1", text)
    try:
        return _laid_out(json.loads(strict), "", width) + "\n"
    except json.JSONDecodeError as error:
        near = " ".join(strict[max(error.pos - 60, 0) : error.pos + 20].split())
        raise ValueError(f"the text is not JSON: {error.msg}, near: {near}") from error


def _laid_out(value: Any, indent: str, room: int, used: int = 0) -> str:
    line = json.dumps(value)
    if used + len(line) < room or not (value and isinstance(value, list | dict)):
        return line
    inner = indent + " "
    if isinstance(value, list):
        items = [_laid_out(item, inner, room - 1) for item in value]
    else:
        keys = {f"{json.dumps(key)}: ": item for key, item in value.items()}
        items = [key + _laid_out(item, inner, room - 1, len(key)) for key, item in keys.items()]
    body = ",\n".join(inner + item for item in items)
    return f"{line[0]}\n{body}\n{indent}{line[-1]}"
