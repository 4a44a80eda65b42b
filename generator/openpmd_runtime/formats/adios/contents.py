"""What one step of a BP folder holds, in the same form for BP4 and BP5."""

import struct
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from openpmd_runtime.formats.attributes import decode, numbers, texts
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.protocol import Attribute

Shape = tuple[int, ...]

TYPES: dict[str, np.dtype[Any]] = {
    name: np.dtype(code)
    for name, code in {
        "char": "i1",
        **{f"{sign}int{n}_t": f"{sign}int{n}" for sign in ("", "u") for n in (8, 16, 32, 64)},
        "float": "f4",
        "double": "f8",
        "long double": "g",
        "float complex": "c8",
        "double complex": "c16",
    }.items()
}
"""ADIOS2's types of number, by the names that it gives them."""
MAX_RANK = 32
JOINED = 2**64 - 2
"""In a shape, this marks the axis along which ADIOS2 puts the blocks one after the other."""

DAMAGE = (struct.error, ValueError, LookupError, OverflowError)
"""What decoding raises for metadata that is not as ADIOS2 writes it."""

_ATTRIBUTES = BoundedCache[Attribute](4 << 20)
_ATTRIBUTE_BYTES = 500


class Block(NamedTuple):
    """A box of an array, and where its bytes are."""

    start: Shape
    shape: Shape
    subfile: int = 0
    position: int = 0
    packed_size: int = 0
    """The number of bytes after compression, or 0 if it is not compressed."""
    value: bytes = b""
    """A single value is stored in the metadata itself."""


class Variable(Protocol):
    """An array or a single value, as one step holds it."""

    @property
    def type_name(self) -> str:
        """A key of `TYPES`, or the name of a type that is not a number."""

    @property
    def shape(self) -> Shape | None:
        """None for a local array, whose blocks have no place in a larger one."""

    def blocks(self) -> Sequence[Block]:
        """The blocks in the order of writing. This may raise one of `DAMAGE`."""


class Decoded(NamedTuple):
    """A variable whose blocks are known already."""

    type_name: str
    shape: Shape | None
    found: Sequence[Block]

    def blocks(self) -> Sequence[Block]:
        return self.found


class Contents(NamedTuple):
    variables: dict[str, Variable]
    attributes: dict[str, Attribute]
    """Only those that the step writes. The others keep the values of earlier steps."""


def attribute(
    type_name: str, content: bytes | tuple[bytes, ...], is_single: bool, rank_known: bool = True
) -> Attribute:
    """Decode numbers, or a tuple of texts. Equal attributes of all files are one object."""
    key = type_name, content, is_single, rank_known
    if (found := _ATTRIBUTES.get(key)) is None:
        if isinstance(content, tuple):
            require(len(content) == 1 or not is_single)
            shape = () if is_single else (len(content),)
            found = texts(map(decode, content), shape, rank_known=rank_known)
            size = sum(map(len, content))
        else:
            array = np.frombuffer(content, TYPES[type_name]).copy()
            found = numbers(array.reshape(()) if is_single else array, rank_known=rank_known)
            size = len(content)
        _ATTRIBUTES.put(key, found, _ATTRIBUTE_BYTES + 6 * size)
    return found


def joined(type_name: str, shape: Shape, blocks: Sequence[Block]) -> Decoded:
    """The array that blocks make when they follow each other along the axis marked `JOINED`."""
    axis, end, placed = shape.index(JOINED), 0, []
    for block in blocks:
        start = tuple(end if at == axis else 0 for at in range(len(shape)))
        placed.append(block._replace(start=start))
        end += block.shape[axis]
    whole = checked_shape((*shape[:axis], end, *shape[axis + 1 :]))
    return Decoded(type_name, whole, list(inside(whole, placed)))


def inside(shape: Shape, blocks: Sequence[Block]) -> Iterator[Block]:
    """The blocks that hold anything. One that lies outside the array is a sign of damage."""
    for block in blocks:
        if 0 not in block.shape:
            for start, count, extent in zip(block.start, block.shape, shape, strict=True):
                require(start + count <= extent)
            yield block


def checked_shape(shape: Shape) -> Shape:
    require(len(shape) <= MAX_RANK and max(shape, default=0) < 2**63)
    return shape


def part(content: bytes, start: int, size: int) -> bytes:
    """A stretch of bytes, all of which must be there."""
    require(0 <= size <= len(content) - start)
    return content[start : start + size]


def require(condition: object) -> None:
    if not condition:
        raise ValueError("the metadata contradicts itself")
