"""Giving an attribute the type and the rank that the standard demands, if no value changes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from openpmd_runtime.formats.exact import complete, exact_cast, from_numbers
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.spec import AttributeSpec
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.attributes import Misfit, decode, with_complex_pairs
from openpmd_runtime.tree.words import shape_of, type_of
from openpmd_runtime.validation.types import has_type

UNTYPED = "untyped-number"

_WIDE = {"number": ("float64",), "integer": ("int64", "uint64"), "complexX": ("complex128",)}

Notes = list[tuple[str, str]]
"""The kind and the text of each change."""


def mended(spec: AttributeSpec, stored: Attribute) -> tuple[Attribute, Notes]:
    """What has no certain meaning comes back as it is."""
    try:
        value, quirks = decode(spec._replace(values=None, has_form=False), stored)
    except Misfit:
        return stored, []
    notes: Notes = []
    new, shape = stored, np.shape(value)
    if Quirk.PADDED_TEXT in quirks:
        new = replace(new, items=tuple(str(item).rstrip(" ") for item in new.items))
        notes.append((Quirk.PADDED_TEXT.value, f"{spec.name} lost the spaces at its end."))
    if spec.family in ("complex", "any"):
        new = with_complex_pairs(new, len(spec.shape))
    if spec.family == "text" and stored.kind != "string":  # An empty list has no type.
        new = Attribute("string", None, shape, ())
    elif new.kind != "string":
        new = retyped(new, spec.types)
        notes += type_notes(spec.name, stored, new)
    is_allowed = (
        (spec.or_single_element or spec.one_for_all)
        and stored.rank_known
        and new.shape in ((), (1,))
    )
    if new.shape != shape and not is_allowed:
        for quirk in {Quirk.ARRAY_FOR_SCALAR, Quirk.SCALAR_FOR_ARRAY, Quirk.NESTED_ARRAY} & {
            *quirks
        }:
            text = f"{spec.name} was {shape_of(new.shape)}, and is now {shape_of(shape)}."
            notes.append((quirk.value, text))
        new = picked(new, range(len(new.items)), shape)
    return replace(new, rank_known=True), notes


def retyped(stored: Attribute, types: tuple[str, ...]) -> Attribute:
    """Numbers in one of the types, if that holds them exactly. They get a width in any case."""
    typed = complete(stored)
    if typed.array is not None and types and not has_type(typed.kind, typed.bits, types):
        for dtype in _candidates(types):
            try:
                return from_numbers(exact_cast(typed.array, dtype))
            except Refusal:
                continue
    return typed


def type_notes(name: str, old: Attribute, new: Attribute) -> Notes:
    if old.bits is None and old.kind != "bool":
        return [(UNTYPED, f"{name} had no type, and is now {type_of(new)}.")]
    if type_of(old) != type_of(new):
        return [(Quirk.NUMBER_KIND.value, f"{name} was {type_of(old)}, and is now {type_of(new)}.")]
    return []


def picked(stored: Attribute, indices: Any, shape: tuple[int, ...] | None = None) -> Attribute:
    """Some items of an attribute, in their stored type: by default, as a 1-D array."""
    chosen = list(indices)
    shape = (len(chosen),) if shape is None else shape
    array = None if stored.array is None else stored.array.ravel()[chosen].reshape(shape)
    items = tuple(stored.items[index] for index in chosen)
    return replace(stored, shape=shape, items=items, array=array, rank_known=True)


def _candidates(types: tuple[str, ...]) -> Iterator[np.dtype[Any]]:
    for name in types:
        if name not in ("string", "any"):
            yield from map(np.dtype, _WIDE.get(name, (name.replace("X", "64"),)))
