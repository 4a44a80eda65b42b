"""Numbers, texts and arrays as JSON and TOML spell them, with openPMD-api's names for types."""

import datetime
import json
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from openpmd_runtime.formats.protocol import Array, Attribute
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.text.decoding import TYPE_CODES
from openpmd_runtime.formats.text.signature import TextFormat
from openpmd_runtime.formats.writing.backend import Shape

BYTE_WIDTHS = {name: np.dtype(code).itemsize for name, code in TYPE_CODES.items()}
# Whether CHAR has a sign depends on the platform. The other two repeat LONG and ULONG.
_TYPES = {k: v for k, v in TYPE_CODES.items() if k not in ("CHAR", "LONGLONG", "ULONGLONG")}
_PER_LINE = 16


class Verbatim(str):
    """A value that is spelled already."""


def type_name(dtype: np.dtype[Any]) -> str:
    return next(name for name, code in _TYPES.items() if dtype == np.dtype(code))


def check_numbers(array: Array, format: TextFormat) -> None:
    """Refuse the values that a reader would not get back."""
    kind = array.dtype.kind
    if format == "toml" and kind == "u" and array.size and int(array.max()) >= 2**63:
        raise Refusal(f"TOML cannot hold {array.max()}: its integers end at 2**63 - 1")
    if kind not in "fc":
        return
    # openPMD-api writes these as null, but cannot read that.
    if format == "json" and not np.isfinite(array).all():
        raise Refusal("JSON cannot hold a NaN or an infinity; TOML can")
    if array.dtype.char in "gG":
        parts = np.stack([array.real, array.imag])
        with np.errstate(all="ignore"):
            if not np.array_equal(parts.astype("f8"), parts, equal_nan=True):
                raise Refusal(
                    f"{format.upper()} cannot hold a long double that is not also a float64"
                )


def _numbers(array: Array) -> list[str]:
    flat = array.ravel()
    if flat.dtype.kind == "b":
        return ["true" if item else "false" for item in flat.tolist()]
    if flat.dtype.kind == "c":
        parts = zip(_numbers(flat.real), _numbers(flat.imag), strict=True)
        return [f"[{real},{imaginary}]" for real, imaginary in parts]
    if flat.dtype.kind != "f":
        return list(map(str, flat.tolist()))
    with np.errstate(invalid="ignore"):
        return list(map(repr, flat.astype("f8").tolist()))


def array_text(shape: Shape, stretches: Iterable[Array]) -> Iterator[str]:
    """Nested lists, from the array's stretches in row-major order."""
    rows = np.cumprod(shape[::-1]).tolist()
    done = 0
    for stretch in stretches:
        words = _numbers(stretch)
        # Short lines, because some parsers take quadratic time in the length of a line.
        gaps = [","] * len(words)
        for depth, step in [(0, _PER_LINE), *enumerate(rows, 1)]:
            first = -done % step
            gaps[first::step] = ["]" * depth + ",\n" + "[" * depth] * len(gaps[first::step])
        if not done:
            gaps[0] = "[" * len(shape)
        done += len(words)
        yield "".join(map(str.__add__, gaps, words))
    yield "]" * len(shape)


def attribute_text(value: Attribute, format: TextFormat) -> Verbatim:
    if value.array is None:
        name, words = "STRING", [quoted(str(item)) for item in value.items]
    else:
        name, words = type_name(value.array.dtype), _numbers(value.array)
    if not value.shape:
        return spelled({"datatype": name, "value": Verbatim(words[0])}, format)
    name = "ARR_DBL_7" if (name, value.shape) == ("DOUBLE", (7,)) else f"VEC_{name}"
    return spelled({"datatype": name, "value": list(map(Verbatim, words))}, format)


def quoted(text: str) -> str:
    """A string that means the same in both formats."""
    literal = json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
    return literal.encode(errors="backslashreplace").decode()


def spelled(value: object, format: TextFormat) -> Verbatim:
    """Any value that a parser of the format gives."""
    if isinstance(value, Verbatim):
        return value
    if isinstance(value, str):
        return Verbatim(quoted(value))
    if isinstance(value, list):
        words = [spelled(item, format) for item in value]
        lines = (",".join(words[at : at + _PER_LINE]) for at in range(0, len(words), _PER_LINE))
        return Verbatim("[" + ",\n".join(lines) + "]")
    if isinstance(value, dict):
        equals = ": " if format == "json" else " = "
        pairs = (quoted(key) + equals + spelled(item, format) for key, item in value.items())
        return Verbatim("{" + ", ".join(pairs) + "}")
    if isinstance(value, datetime.date | datetime.time):
        return Verbatim(value.isoformat())
    return Verbatim(json.dumps(value))
