"""Another form for what a format cannot hold as it is, where that loses nothing."""

from contextlib import suppress

import numpy as np

from openpmd_runtime.convert.ledger import Ledger
from openpmd_runtime.convert.mend import put
from openpmd_runtime.convert.places import draft_of, places, root_of
from openpmd_runtime.convert.retyping import picked, retyped, type_notes
from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats import FileFormat
from openpmd_runtime.formats.exact import exact_cast, from_numbers
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.tree.draft import Draft
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import meaning
from openpmd_runtime.tree.words import type_of

KIND = "format"
_DOUBLES = {"g": np.dtype("f8"), "G": np.dtype("c16")}


def fit(root: Draft, dialect: Dialect, format: FileFormat, ledger: Ledger) -> None:
    drafts = [draft for _, draft in root.walk()]
    if any(_needs_constant(draft, format) for draft in drafts):
        for place in places(root_of(root, dialect)):
            if place.form.is_component and _needs_constant(draft_of(place), format):
                _as_constant(place, ledger)
    if format.needs_scalar_constants:
        for place in places(root_of(root, dialect)):
            if place.form.is_component and place.is_constant:
                _scalar_value(place, ledger)
    for draft in drafts:
        _widths(draft, ledger)
        if not format.has_long_doubles:
            _narrow(draft, ledger)


def _needs_constant(draft: Draft, format: FileFormat) -> bool:
    """Whether it is a dataset with no element or with no axis, and the format has none such."""
    if not (draft.is_group or draft.shape):
        return not format.has_arrays_without_axes
    return 0 in draft.shape and not format.has_empty_arrays


def _widths(draft: Draft, ledger: Ledger) -> None:
    for name, stored in draft.attrs.items():
        if stored.bits is None and stored.kind not in ("string", "other"):
            draft.attrs[name] = new = retyped(stored, ())
            for kind, text in type_notes(name, stored, new):
                ledger.note(kind, draft, text)


def _as_constant(component: Place, ledger: Ledger) -> None:
    draft, mesh = draft_of(component), component.parent
    value, shape = map(component.form.role, ("constant_value", "constant_shape"))
    if draft.dtype.kind not in "fiucb" or component.has(value.name) or component.has(shape.name):
        return
    with suppress(ContentError):
        is_reversed = mesh is not None and meaning(mesh, "axis_order") == "reversed_order"
        put(component, shape, draft.shape[::-1] if is_reversed else draft.shape)
        put(component, value, np.zeros((), draft.dtype) if draft.shape else draft.read(()))
        text = "An empty dataset is now a constant without elements."
        ledger.note(
            KIND, draft, text if draft.shape else "A dataset with no axis is now a constant."
        )
        draft.is_group, draft.shape = True, ()


def _scalar_value(constant: Place, ledger: Ledger) -> None:
    """The standard allows an array of one, but openPMD-api fails on it in a text format."""
    name = constant.form.role("constant_value").name
    if (stored := constant.attributes.get(name)) and stored.shape == (1,) and stored.items:
        draft_of(constant).attrs[name] = picked(stored, [0], ())
        ledger.note(KIND, constant.node, f"{name} was an array of one, and is now a scalar.")


def _narrow(draft: Draft, ledger: Ledger) -> None:
    """If a value would change, the sink refuses it."""
    if not draft.is_group and draft.dtype.char in _DOUBLES:
        draft.dtype = _DOUBLES[draft.dtype.char]
    for name, stored in draft.attrs.items():
        if stored.array is not None and stored.array.dtype.char in _DOUBLES:
            with suppress(Refusal):
                new = from_numbers(exact_cast(stored.array, _DOUBLES[stored.array.dtype.char]))
                draft.attrs[name] = new
                ledger.note(
                    KIND, draft, f"{name} was {type_of(stored)}, and is now {type_of(new)}."
                )
