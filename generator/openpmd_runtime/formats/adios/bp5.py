"""Decoding the metadata of BP5.

In each step, every process writes one record of its variables, and one of its new attributes. A
record is a C struct whose pointers are offsets from its start. It begins with the id of its layout,
and `mmd.0` has the names, types and offsets of the fields of each layout.
"""

import re
import struct
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.adios.contents import (
    DAMAGE,
    JOINED,
    MAX_RANK,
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
from openpmd_runtime.formats.adios.index import LAYOUTS, Index, Step
from openpmd_runtime.formats.protocol import Attribute

_INTEGERS = [f"{sign}int{bits}_t" for sign in ("", "u") for bits in (8, 16, 32, 64)]
_FLOATS = ["float", "double", "long double", "float complex", "double complex"]
_TYPE_NAMES = dict(enumerate([*_INTEGERS, *_FLOATS, "string", "char", "struct"], 1))
_ATTRIBUTE_TYPES = {
    ord("0") + code + 18 * is_array: (name, not is_array)
    for code, name in _TYPE_NAMES.items()
    for is_array in (False, True)
}
"""By the character before an attribute's name: its type, and whether it is a single value."""
_FIELD_TYPES = {
    **{("integer", bits // 8): f"int{bits}_t" for bits in (8, 16, 32, 64)},
    **{("unsigned integer", bits // 8): f"uint{bits}_t" for bits in (8, 16, 32, 64)},
    **{(kind, TYPES[n].itemsize): n for kind in ("float", "double") for n in _FLOATS[2::-1]},
    ("complex4", 8): "float complex",
    ("complex8", 16): "double complex",
}
_ARRAY_NAME = re.compile(r"..[GJL](?:_|-\d+-[^-]*-)\d+_(\d+)_(.*)", re.DOTALL)
_OLD_ARRAY_NAME = re.compile(r"..._\d+_(\d+)(\+\d+O[^_+]*)?(?:\+MM)?_(.*)_Count", re.DOTALL)
_ID_BYTES = 12
_PAIR, _TRIPLE, _ARRAY = struct.Struct("<2Q"), struct.Struct("<3Q"), struct.Struct("<7Q")
_LAYOUT_HEAD, _FIELD = struct.Struct("<2xB1xII4xBB"), struct.Struct("<4I")


Field = tuple[str, str, int, int]
"""Its name, type, size and offset."""


class Slot(NamedTuple):
    """The field of a record that describes one variable."""

    name: str
    type_name: str
    kind: str
    """G, J or L for a global, joined or local array; g or l for a global or local value."""
    offset: int
    is_packed: bool


class Writer(NamedTuple):
    """One process in one step."""

    rank: int
    record: bytes
    subfile: int
    flushes: tuple[int, ...]
    """The position and size of each stretch of its data in the subfile; the last has no size."""
    is_column_major: bool


class Bp5Decoder:
    def __init__(self, index: Index) -> None:
        self._index = index
        self._content = content = index.read(LAYOUTS)
        self._layouts: dict[bytes, tuple[int, int]] = {}
        self._last_slots: dict[bytes, list[Slot]] = {}
        self.is_column_major = index.is_column_major
        self.has_statistics = b"MetaArrayMM" in content or b"MetaArrayOpMM" in content
        end = 0
        while end + _PAIR.size <= len(content):
            id_size, size = _PAIR.unpack_from(content, end)
            start = end + _PAIR.size + id_size
            self._layouts[content[end + _PAIR.size : start]] = start, size
            end = start + size
        if end != len(content) and not index.is_unfinished:
            raise index.truncated(LAYOUTS)

    def decode(self, step: Step, content: bytes) -> Contents:
        count = len(step.subfiles)
        records, end = [], 8 + 16 * count
        for size in _words(content, 8, 2 * count):
            records.append(part(content, end, size))
            end += size
        require(len(content) - end < 8 and any(records[:count]))
        attributes: dict[str, Attribute] = {}
        for record in dict.fromkeys(filter(None, records[count:])):
            attributes.update(self._attributes(record))
        return Contents(self._variables(step, records[:count]), attributes)

    def _variables(self, step: Step, records: Sequence[bytes]) -> dict[str, Variable]:
        # Most processes write the same variables, so these are listed once for all of them.
        alike: dict[tuple[bytes, bytes], list[Writer]] = {}
        size = len(step.places) // len(records)
        for rank, record in enumerate(records):
            if record:
                body, flushes = _body(record), step.places[rank * size : (rank + 1) * size]
                words, at = _PAIR.unpack_from(body)
                writer = Writer(rank, body, step.subfiles[rank], flushes, self.is_column_major)
                alike.setdefault((record[:_ID_BYTES], part(body, at, 8 * words)), []).append(writer)
        slots = {id: self._last_slots.get(id) or self._slots(id) for id, _ in alike}
        self._last_slots = slots
        sources: dict[str, list[tuple[Slot, list[Writer]]]] = {}
        for (id, flags), writers in alike.items():
            written = int.from_bytes(flags, "little")
            require(written.bit_length() <= len(slots[id]))
            while written:
                slot = slots[id][(written & -written).bit_length() - 1]
                sources.setdefault(slot.name, []).append((slot, writers))
                written &= written - 1
        return {name: _variable(found) for name, found in sources.items()}

    def _fields(self, id: bytes) -> list[Field]:
        if id not in self._layouts:
            cause = f"md.0 is damaged, or {LAYOUTS} is truncated: a record has no known layout"
            raise StorageError(self._index.file, "", cause)
        try:
            layout = part(self._content, *self._layouts[id])[8:]
            version, _, count, pointer_size, start = _LAYOUT_HEAD.unpack_from(layout)
            require(version in (1, 2) and pointer_size == 8)
            rows = _FIELD.iter_unpack(part(layout, start, count * _FIELD.size))
            return [(_text(layout, name), _text(layout, t), size, at) for name, t, size, at in rows]
        except DAMAGE:
            raise StorageError(self._index.file, "", f"{LAYOUTS} is damaged or truncated") from None

    def _slots(self, id: bytes) -> list[Slot]:
        slots = []
        for name, kind, size, offset in self._fields(id)[3:]:
            if name[2] in "GJL" and not kind.startswith("MetaArray"):
                # ADIOS2 2.8 gives each member of an array's struct a field. The fifth has the name.
                if old := _OLD_ARRAY_NAME.fullmatch(name):
                    type_name, is_packed = _TYPE_NAMES[int(old[1])], bool(old[2])
                    slots.append(Slot(old[3], type_name, name[2], offset - 32, is_packed))
            elif array := _ARRAY_NAME.fullmatch(name):
                is_packed = kind.startswith("MetaArrayOp")
                type_name, own = _TYPE_NAMES[int(array[1])], array[2]
                if name[3] == "-":
                    type_name = "derived variable"  # It is a formula, and need not be stored.
                own = own.partition("_")[2] if type_name == "struct" else own
                slots.append(Slot(own, type_name, name[2], offset, is_packed))
            else:
                require(name[2:4] in ("g_", "l_"))
                type_name = _FIELD_TYPES.get((kind, size), kind)
                slots.append(Slot(name[4:], type_name, name[2], offset, False))
        return slots

    def _attributes(self, record: bytes) -> dict[str, Attribute]:
        body, (start, _) = _body(record), self._layouts.get(record[:_ID_BYTES], (0, 0))
        if not start or _layout_name(self._content, start) != "GenericAttributes":
            return dict(_attributes_as_fields(body, self._fields(record[:_ID_BYTES])))
        return _listed_attributes(body)


class _Array:
    """A global array. Its blocks are decoded when they are needed, since there can be many."""

    __slots__ = ("_sources", "shape", "type_name")

    def __init__(self, shape: Shape, sources: list[tuple[Slot, list[Writer]]]) -> None:
        self.type_name = sources[0][0].type_name
        self.shape = shape
        self._sources = sources

    def blocks(self) -> Sequence[Block]:
        found: list[Block] = []
        for slot, writer in _in_order(self._sources):
            require(slot.type_name == self.type_name and slot.kind == "G")
            shape = _shape(slot, writer)
            require(shape and len(shape) == len(self.shape))
            found += inside(checked_shape(shape), _blocks(slot, writer))
        return found


def _variable(sources: list[tuple[Slot, list[Writer]]]) -> Variable:
    slot, (first, *_) = sources[0]
    if slot.type_name not in TYPES:
        return Decoded(slot.type_name, (), ())
    if slot.kind in "gl":
        size = TYPES[slot.type_name].itemsize
        values = [part(writer.record, own.offset, size) for own, writer in _in_order(sources)]
        if slot.kind == "g":
            return Decoded(slot.type_name, (), [Block((), (), value=values[0])])
        blocks = [Block((at,), (1,), value=value) for at, value in enumerate(values)]
        return Decoded(slot.type_name, (len(values),), blocks)
    if not (shape := _shape(slot, first)):
        require(slot.kind == "L")
        return Decoded(slot.type_name, None, ())
    if JOINED in shape:
        blocks = [block for source in _in_order(sources) for block in _blocks(*source)]
        return joined(slot.type_name, shape, blocks)
    return _Array(checked_shape(shape), sources)


def _in_order(sources: list[tuple[Slot, list[Writer]]]) -> list[tuple[Slot, Writer]]:
    pairs = [(slot, writer) for slot, writers in sources for writer in writers]
    return sorted(pairs, key=lambda pair: pair[1].rank) if len(sources) > 1 else pairs


def _shape(slot: Slot, writer: Writer) -> Shape:
    rank, blocks, numbers, shape, counts, _, places = _ARRAY.unpack_from(writer.record, slot.offset)
    require(0 < rank <= MAX_RANK and numbers == rank * blocks and counts and places)
    require(max(counts + 8 * numbers, places + 8 * blocks) <= len(writer.record))
    found = _words(writer.record, shape, rank) if shape else ()
    return found[::-1] if writer.is_column_major else found


def _blocks(slot: Slot, writer: Writer) -> list[Block]:
    record, order = writer.record, -1 if writer.is_column_major else 1
    rank, count, numbers, _, counts_at, starts_at, places = _ARRAY.unpack_from(record, slot.offset)
    require(0 < rank <= MAX_RANK and numbers == rank * count and (starts_at or slot.kind == "J"))
    counts = _words(record, counts_at, numbers)
    starts = _words(record, starts_at, numbers) if starts_at else (0,) * numbers
    sizes = (0,) * count
    if slot.is_packed:
        sizes = _words(record, _words(record, slot.offset + _ARRAY.size, 1)[0], count)
    blocks = []
    for at, place in enumerate(_words(record, places, count)):
        axes = slice(at * rank, (at + 1) * rank)
        position = _position(writer.flushes, place)
        start, extent = starts[axes][::order], counts[axes][::order]
        blocks.append(Block(start, extent, writer.subfile, position, sizes[at]))
    return blocks


def _position(flushes: tuple[int, ...], place: int) -> int:
    """Where a byte is in its subfile. `place` counts as if the flushes had no gaps."""
    for position, size in zip(flushes[::2], flushes[1::2], strict=False):
        if place < size:
            return position + place
        place -= size
    return flushes[-1] + place


def _listed_attributes(body: bytes) -> dict[str, Attribute]:
    found: dict[str, Attribute] = {}
    seen: dict[tuple[int, bytes], Attribute] = {}
    number_count, numbers_at, text_count, texts_at = _words(body, 0, 4)
    require(number_count or text_count)
    length, find = len(body), body.index
    for name, size, at in _TRIPLE.iter_unpack(part(body, numbers_at, 24 * number_count)):
        if size and not 0 < at <= length - size:
            raise ValueError("a value lies outside its record")
        # Most values recur within a record, and this is the cheapest way to find them again.
        if (value := seen.get(key := (body[name], body[at : at + size]))) is None:
            type_name, is_single = _ATTRIBUTE_TYPES[key[0]]
            value = seen[key] = attribute(type_name, key[1], is_single)
        found[body[name + 1 : find(0, name)].decode("utf-8", "surrogateescape")] = value
    for name, count, at in _TRIPLE.iter_unpack(part(body, texts_at, 24 * text_count)):
        type_name, is_single = _ATTRIBUTE_TYPES[body[name]]
        require(type_name == "string")
        found[_text(body, name + 1)] = attribute(type_name, _texts(body, at, count), is_single)
    return found


def _attributes_as_fields(body: bytes, fields: list[Field]) -> Iterator[tuple[str, Attribute]]:
    """With `UseOneTimeAttributes` off, each attribute is a field, and an array has two."""
    rest = iter(fields)
    for name, kind, size, offset in rest:
        count, is_single = 1, not name.endswith("ElemCount")
        if is_single:
            _, _, code, name = name.split("_", 3)
            type_name = _TYPE_NAMES[int(code)]
        else:
            count, start = _PAIR.unpack_from(body, offset)
            name, kind, size, _ = next(rest, ("", "", 0, 0))
            name, kind, offset = name[4:], kind.partition("[")[0], start
            type_name = kind if kind == "string" else _FIELD_TYPES[kind, size]
        if type_name == "string":
            yield name, attribute(type_name, _texts(body, offset, count), is_single)
        else:
            yield name, attribute(type_name, part(body, offset, size * count), is_single)


def _body(record: bytes) -> bytes:
    """A record without its head, which holds the layout's id and the length of the rest."""
    (length,) = struct.unpack_from("<I", record, _ID_BYTES)
    # Records are padded to 8 bytes. Older versions of ADIOS2 have the shorter head.
    head = (len(record) - length) // 8 * 8 if length else 16
    require(head in (16, 24))
    return record[head:]


def _layout_name(content: bytes, start: int) -> str:
    return _text(content, start + 8 + _LAYOUT_HEAD.unpack_from(content, start + 8)[1])


def _words(content: bytes, start: int, count: int) -> tuple[int, ...]:
    return _format_of(count).unpack_from(content, start)


@lru_cache
def _format_of(count: int) -> struct.Struct:
    return struct.Struct(f"<{count}Q")


def _text(content: bytes, start: int) -> str:
    return content[start : content.index(0, start)].decode("utf-8", "surrogateescape")


def _texts(body: bytes, start: int, count: int) -> tuple[bytes, ...]:
    places = _words(body, start, count)
    require(all(places))
    return tuple([body[at : body.index(0, at)] for at in places])
