"""Decoding the metadata of BP4.

A step has a list of variables and a list of attributes. Each entry has a name, a type and, for each
block, a row of tagged values that ADIOS2 calls characteristics.
"""

import struct
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from openpmd_runtime.formats.adios.contents import (
    JOINED,
    TYPES,
    Block,
    Contents,
    Decoded,
    Shape,
    Variable,
    attribute,
    checked_shape,
    inside,
    joined,
    part,
    require,
)
from openpmd_runtime.formats.adios.index import Step
from openpmd_runtime.formats.attributes import decode
from openpmd_runtime.formats.protocol import Attribute

_TYPE_NAMES = {
    0: "int8_t",
    1: "int16_t",
    2: "int32_t",
    4: "int64_t",
    55: "char",
    50: "uint8_t",
    51: "uint16_t",
    52: "uint32_t",
    54: "uint64_t",
    5: "float",
    6: "double",
    7: "long double",
    10: "float complex",
    11: "double complex",
    9: "string",
    12: "string array",
}
_VALUE, _MIN, _MAX, _OFFSET, _DIMENSIONS = range(5)
_POSITION, _SUBFILE, _STEP = 6, 7, 8
_OPERATOR, _RANGES = 11, 12
_LOCAL_VALUE = 2**64 - 3
_LIST_HEAD, _ENTRY_TAIL, _ROW_HEAD = (struct.Struct(f"<{c}") for c in ("4xQ", "2xB8x", "xI"))
_U16, _U32, _U64 = (struct.Struct(f"<{code}") for code in "HIQ")


class Entry(NamedTuple):
    name: str
    type_name: str
    rows: bytes


class Row(NamedTuple):
    shape: Shape
    block: Block
    texts: tuple[bytes, ...]


class Bp4Decoder:
    has_statistics = False
    """Unlike in BP5, the steps of one variable need not agree in this."""

    def __init__(self) -> None:
        self.is_column_major = False

    def decode(self, step: Step, content: bytes) -> Contents:
        # The step begins with a list of the processes. The first says how its arrays are ordered.
        self.is_column_major |= content[_after_text(content, 18)] == ord("y")
        variables_at, attributes_at = step.places
        variables = {e.name: self._variable(e) for e in _entries(content, variables_at)}
        attributes = {e.name: _attribute(e) for e in _entries(content, attributes_at)}
        return Contents(variables, attributes)

    def _variable(self, entry: Entry) -> Variable:
        if entry.type_name not in TYPES:
            return Decoded(entry.type_name, (), ())
        order = -1 if self.is_column_major else 1
        starts = list(_row_starts(entry))
        shape, last, _ = _row(entry, starts[-1], order)
        if shape and any(shape) and JOINED not in shape and shape != (_LOCAL_VALUE,):
            return _Array(checked_shape(shape), entry, order)
        blocks = [_row(entry, start, order).block for start in starts]
        if JOINED in shape:
            return joined(entry.type_name, shape, blocks)
        if any(last.shape) and not any(shape):
            return Decoded(entry.type_name, None, ())
        if not last.value:  # An array that is empty along every axis.
            require(shape)
            return Decoded(entry.type_name, shape, ())
        if shape == (_LOCAL_VALUE,):
            values = [Block((at,), (1,), value=block.value) for at, block in enumerate(blocks)]
            return Decoded(entry.type_name, (len(values),), values)
        return Decoded(entry.type_name, (), [Block((), (), value=blocks[0].value)])


class _Array:
    """A global array. Its blocks are decoded when they are needed, since there can be many."""

    __slots__ = ("_entry", "_order", "shape", "type_name")

    def __init__(self, shape: Shape, entry: Entry, order: int) -> None:
        self.type_name = entry.type_name
        self.shape = shape
        self._entry = entry
        self._order = order

    def blocks(self) -> Sequence[Block]:
        found: list[Block] = []
        for start in _row_starts(self._entry):
            shape, block, _ = _row(self._entry, start, self._order)
            require(len(shape) == len(self.shape))
            found += inside(checked_shape(shape), [block])
        return found


def _entries(content: bytes, start: int) -> Iterator[Entry]:
    (length,) = _LIST_HEAD.unpack_from(content, start)
    at = start + _LIST_HEAD.size
    stop = at + length
    while at < stop:
        end = at + 4 + _U32.unpack_from(content, at)[0]
        name_at = _after_text(content, at + 8)
        at = _after_text(content, name_at)
        (code,) = _ENTRY_TAIL.unpack_from(content, at)
        rows = part(content, at + _ENTRY_TAIL.size, end - at - _ENTRY_TAIL.size)
        yield Entry(decode(content[name_at + 2 : at]), _TYPE_NAMES[code], rows)
        at = end
    require(at == stop)


def _row_starts(entry: Entry) -> Iterator[int]:
    at = 0
    while at < len(entry.rows):
        yield at
        (length,) = _ROW_HEAD.unpack_from(entry.rows, at)
        require(length)
        at += _ROW_HEAD.size + length
    require(at == len(entry.rows))


def _attribute(entry: Entry) -> Attribute:
    _, block, texts = _row(entry, 0, 1, is_attribute=True)
    if entry.type_name in TYPES:
        return attribute(entry.type_name, block.value, block.shape == (1,), rank_known=False)
    return attribute("string", texts, entry.type_name == "string", rank_known=False)


def _row(entry: Entry, at: int, order: int, is_attribute: bool = False) -> Row:
    rows, size = entry.rows, TYPES[entry.type_name].itemsize if entry.type_name in TYPES else 0
    stop = at + _ROW_HEAD.size + _ROW_HEAD.unpack_from(rows, at)[0]
    at += _ROW_HEAD.size
    numbers: tuple[int, ...] = ()
    subfile, position, packed_size, value, texts = 0, None, 0, b"", []
    while at < stop:
        tag, at = rows[at], at + 1
        if tag == _STEP:
            at += 4
        elif tag == _SUBFILE:
            subfile, at = _U32.unpack_from(rows, at)[0], at + 4
        elif tag == _OFFSET:
            at += 8
        elif tag == _POSITION:
            position, at = _U64.unpack_from(rows, at)[0], at + 8
        elif tag == _DIMENSIONS:
            numbers, at = _dimensions(rows, at)
        elif tag == _VALUE and size:
            value = part(rows, at, size * (numbers[0] if is_attribute else 1))
            at += len(value)
        elif tag == _VALUE:
            for _ in range(numbers[0]):
                start, at = at + 2, _after_text(rows, at)
                texts.append(rows[start:at])
        elif tag in (_MIN, _MAX):
            at += size
        elif tag == _RANGES:
            (parts,) = _U16.unpack_from(rows, at)
            at += 2 + 2 * size + (parts > 1) * (9 + 2 * (len(numbers) // 3) + 2 * parts * size)
        else:
            require(tag == _OPERATOR)
            numbers, at = _dimensions(rows, at + 2 + rows[at])
            packed_size, at = _U64.unpack_from(rows, at + 10)[0], _after_text(rows, at)
    if at != stop or position is None:
        raise ValueError("a row is incomplete")
    count, shape, offset = numbers[0::3][::order], numbers[1::3][::order], numbers[2::3][::order]
    return Row(shape, Block(offset, count, subfile, position, packed_size, value), tuple(texts))


def _dimensions(rows: bytes, at: int) -> tuple[tuple[int, ...], int]:
    """The block's extent, the array's extent and the block's start, for one axis after another."""
    return struct.unpack_from(f"<{3 * rows[at]}Q", rows, at + 3), at + 3 + 24 * rows[at]


def _after_text(content: bytes, at: int) -> int:
    length: int = _U16.unpack_from(content, at)[0]
    return at + 2 + length
