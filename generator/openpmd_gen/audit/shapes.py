"""Whether the shape in a text is that of a schema."""

import re

from openpmd_gen.audit.facts import Facts
from openpmd_gen.audit.slots import Slot
from openpmd_gen.model import Attribute


def same_shape(text: Facts, slot: Slot) -> bool | None:
    """None where the text can be read both ways."""
    schema, shape = slot.facts, text.shape or ()
    if isinstance(slot.source, Attribute):
        if slot.source.or_single_element and len(shape) < 2:
            return True if shape == schema.shape or "1" in shape + (schema.shape or ()) else None
        return None if text.is_vector else _same_axes(shape, schema.shape or ())
    # "1 x N" is how some texts say that a record has one value for each particle.
    is_one_row = len(flat(shape)) == 1 and not flat(shape)[0].isdigit()
    if schema.shape is not None:
        if not shape or (is_one_row and len(schema.shape) == 1):
            return not schema.shape or is_one_row or None
        verdict = _same_axes(shape, schema.shape)
        return (verdict or None) if schema.is_vector else verdict
    if not shape or is_one_row:
        if schema.is_vector is None or bool(text.is_vector) == schema.is_vector:
            return True
        # A type by itself does not say that a record has no components.
        return False if text.is_vector else None
    # A record that is an "n-vector", or "n x N", has n components.
    count, *rest = shape
    if not count.isdigit() or len(rest) > 1 or any(map(str.isdigit, rest)) or not schema.is_vector:
        return False if schema.is_vector is False and not rest and count.isdigit() else None
    return {str(len(names)) for names in schema.components} <= {count}


def flat(shape: tuple[str, ...]) -> tuple[str, ...]:
    """A matrix of one row or one column as a vector."""
    if len(shape) == 2 and "1" in shape:
        return shape[1:] if shape[0] == "1" else shape[:1]
    return shape


def _same_axes(text: tuple[str, ...], schema: tuple[str, ...]) -> bool | None:
    if len(schema) == 1:
        text = flat(text)
    if len(text) != len(schema):
        return False
    verdicts = {_same_length(*pair) for pair in zip(text, schema, strict=True)}
    return False if False in verdicts else None if None in verdicts else True


def _same_length(text: str, schema: str) -> bool | None:
    """A letter stands for whatever the text's words say, so only its factor can be compared."""
    if text == schema:
        return True
    if text.isdigit() and (schema.isdigit() or schema == "any"):
        return False
    letters = [re.sub(r"^\d+\*", "", length) for length in (text, schema)]
    return False if letters[0] == letters[1] else None
