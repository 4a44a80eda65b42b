"""Parsing JSON and TOML, within limits."""

import json
import re
import tomllib
from collections import Counter
from typing import Any

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import MAX_DEPTH, NO_MEMORY, TOO_DEEP
from openpmd_runtime.formats.pool import Source
from openpmd_runtime.formats.refusal import os_cause
from openpmd_runtime.formats.text.signature import TextFormat, text_encoding

Table = dict[str, Any]

MAX_BYTES = {"json": 2 << 30, "toml": 256 << 20}
"""The parsers hold a whole document in memory, and that of TOML is slow."""
MAX_RANK = 32
REPEATED = object()
"""Stands for the value of a key that is given twice. JSON does not say which one counts."""

# tomllib takes quadratic time and memory in the number of parts of a dotted key.
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+"""
_LONG_KEY = rf"(?m)(?:^[ \t]*+\[{{0,2}}|[{{,])[ \t]*+(?:{_KEY_PART}){{{2 * MAX_DEPTH}}}"


def parse(source: Source, format: TextFormat) -> Table:
    """The document's outermost table."""
    try:
        return _parse(source, format)
    except OSError as error:
        cause = os_cause(error)
    except RecursionError:
        cause = f"nested too deeply: the limits are {MAX_DEPTH} groups and {MAX_RANK} axes"
    except MemoryError:
        cause = NO_MEMORY
    except UnicodeError as error:
        cause = f"the text is neither UTF-8 nor UTF-16 ({error})"
    except ValueError as error:
        cause = f"the {format.upper()} is malformed or truncated ({error})"
    raise StorageError(source.file, "", cause)


def _parse(source: Source, format: TextFormat) -> Table:
    if source.size > MAX_BYTES[format]:
        cause = f"{format.upper()} files are read up to {MAX_BYTES[format] >> 20} MiB"
        raise StorageError(source.file, "", f"the file is too large: {cause}")
    with source.open() as stream:
        encoding = text_encoding(stream.read(2))
        stream.seek(0)
        text = stream.read().decode(encoding, "surrogateescape")
    source.check_unchanged()
    if format == "toml":
        if re.search(_LONG_KEY, text):
            raise StorageError(source.file, "", TOO_DEEP)
        return tomllib.loads(text)
    document = json.loads(text, object_pairs_hook=_table)
    if not isinstance(document, dict):
        raise StorageError(source.file, "", "the JSON does not hold an object at the top")
    return document


def _table(pairs: list[tuple[str, Any]]) -> Table:
    table = dict(pairs)
    if len(table) < len(pairs):
        counts = Counter(key for key, _ in pairs)
        table.update((key, REPEATED) for key, count in counts.items() if count > 1)
    return table
