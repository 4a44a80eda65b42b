"""What the back ends share in building attributes and arrays."""

import math
from collections.abc import Iterable, Mapping
from types import MappingProxyType

from openpmd_runtime.formats.protocol import Array, Attribute, Box, Kind

MAX_DEPTH = 64
"""How deep groups may nest."""
TOO_DEEP = f"groups are nested more than {MAX_DEPTH} deep"
NO_MEMORY = "there is not enough memory to read this at once"

Attributes = Mapping[str, Attribute]

_KINDS: dict[str, Kind] = {"f": "float", "i": "int", "u": "uint", "c": "complex", "b": "bool"}
_DOUBLE_BYTES = {"f": 8, "c": 16}


def decode(text: bytes) -> str:
    """Text or a name, with undecodable bytes kept."""
    return text.decode("utf-8", "surrogateescape")


def encode(text: str) -> bytes:
    """The inverse of `decode`."""
    return text.encode("utf-8", "surrogateescape")


def join(path: str, name: str) -> str:
    """The path of a child."""
    return f"/{name}" if path == "/" else f"{path}/{name}"


def frozen(pairs: Attributes) -> Attributes:
    """A read-only copy, sorted by name."""
    return MappingProxyType(dict(sorted(pairs.items())))


def box_shape(box: Box) -> tuple[int, ...]:
    """The shape of what a box selects."""
    return tuple(max(0, -((axis.start - axis.stop) // axis.step)) for axis in box)


def numbers(array: Array, *, sized: bool = True, rank_known: bool = True) -> Attribute:
    """The attribute that holds an array of numbers or booleans, which it takes over."""
    code, size = array.dtype.kind, array.dtype.itemsize
    items = array.ravel().tolist()
    if size > _DOUBLE_BYTES.get(code, math.inf):
        items = [float(item) if code == "f" else complex(item) for item in items]
    array.flags.writeable = False
    bits = 8 * size if sized else None
    return Attribute(_KINDS[code], bits, array.shape, tuple(items), array, rank_known)


def texts(
    items: Iterable[str],
    shape: tuple[int, ...],
    *,
    rank_known: bool = True,
    variable_length: bool = False,
) -> Attribute:
    """The attribute that holds strings."""
    cut = tuple(item.partition("\0")[0] for item in items)
    return Attribute("string", None, shape, cut, None, rank_known, variable_length)


def other(description: str, shape: tuple[int, ...] = (), array: Array | None = None) -> Attribute:
    """An attribute that is neither numbers nor text, or that cannot be read."""
    if array is not None:
        array.flags.writeable = False
    return Attribute("other", None, shape, (), array, description=description)


def memory_of(value: Attribute) -> int:
    """About how many bytes an attribute takes, for the caches that hold it."""
    if value.array is None:
        return 300 + sum(60 + len(str(item)) for item in value.items)
    return 500 + 32 * len(value.items) + value.array.nbytes
