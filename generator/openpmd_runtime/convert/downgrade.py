"""Taking a file back to the version before, by undoing the steps that upgrade one.

What the earlier version cannot hold is whatever its own checks then find, and is refused.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from openpmd_runtime.convert.comparing import is_same
from openpmd_runtime.convert.ledger import Ledger
from openpmd_runtime.convert.mend import declared_names, put
from openpmd_runtime.convert.places import draft_of, places, root_of
from openpmd_runtime.convert.retyping import picked, retyped, type_notes
from openpmd_runtime.dialect import Dialect, Form
from openpmd_runtime.errors import UnsupportedError
from openpmd_runtime.spec import Version
from openpmd_runtime.tree.draft import Draft, DraftStore
from openpmd_runtime.tree.identify import Identity
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.words import listed, shown, value_of
from openpmd_runtime.validation.checked import Fault
from openpmd_runtime.validation.walk import checked_root, walk
from openpmd_runtime.writers.recipes import can_declare, value_with_role
from openpmd_runtime.writers.standard_types import stored_type

_KIND = "downgrade"

Errors = dict[tuple[str, str], Fault]
"""By rule and path."""


def earlier_dialect(file: str, new: Dialect, version: Version, added: Sequence[str]) -> Dialect:
    """An extension that `version` cannot declare is refused, unless it is among the `added`."""
    every = new.catalog.dialect(version.number, new.names)
    kept = [e.name for e in every.extensions if can_declare(every, e) or not e.declarable]
    implied = {name for e in new.extensions if e.name in kept for name in e.builds_on}
    kept += [name for name in every.names if name in added]
    old = new.catalog.dialect(version.number, kept)
    if lost := [name for name in new.names if name not in (*old.names, *implied)]:
        cause = f"openPMD {version.number} cannot declare {listed(lost)}"
        if set(lost) <= set(every.names):
            options = " ".join(f"--extension {name}" for name in lost)
            cause += f"; to keep the data without the declaration, give {options}"
        raise UnsupportedError(file, "", cause)
    return old


def downgrade(draft: Draft, new: Dialect, old: Dialect, ledger: Ledger) -> None:
    """Undo the steps that lead from `old` to `new`, the last one first."""
    steps = [step for e in reversed(new.extensions) for step in e.upgrade] + [*new.version.upgrade]
    found = list(places(root_of(draft, new)))
    for step in reversed(steps):
        for node, name in step.entries if step.do in _INVERSES else ():
            _INVERSES[step.do]([p for p in found if node in p.form.nodes], name, old, ledger)
    for place in places(root_of(draft, old)):
        for child in place.form.children.values():
            record = place.member(child.name) if child.types else None
            for component in record.components() if record else ():
                _retype(component, child.types, ledger)


def errors_in(draft: Draft, dialect: Dialect) -> Errors:
    root = checked_root(DraftStore(draft.file, draft), Identity(dialect, dialect.names, ()))
    faults = (fault for _, part in walk(root) for fault in part if fault.severity == "error")
    return {(fault.rule, fault.path): fault for fault in faults}


def require_no_new_errors(draft: Draft, old: Dialect, before: Errors) -> None:
    if new := [fault for key, fault in errors_in(draft, old).items() if key not in before]:
        others = {fault.rule for fault in new} - {new[0].rule}
        more = f" It would also break {listed(sorted(others), 5)}." if others else ""
        cause = f"openPMD {old.version.number} cannot hold this: {new[0].message} [{new[0].rule}]"
        raise UnsupportedError(draft.file, new[0].path, cause + more)


def _cannot_hold(place: Place, old: Dialect, cause: str) -> UnsupportedError:
    text = f"openPMD {old.version.number} cannot hold this: {cause}"
    return UnsupportedError(place.node.file, place.path, text)


def _earlier_form(place: Place, old: Dialect) -> Form:
    return old.form(*(name for name in place.form.nodes if name in old.nodes))


def _set_version(roots: list[Place], name: str, old: Dialect, ledger: Ledger) -> None:
    for root in roots:
        was, now = value_of(root.attributes[name]), old.version.number
        if root.value(name) != now:
            put(root, root.form.attributes[name], now)
            ledger.note(_KIND, root.node, f"{name} was {was}, and is now {shown(now)}.")


def _declare_extensions(roots: list[Place], name: str, old: Dialect, ledger: Ledger) -> None:
    for root in roots:
        spec, stored = _earlier_form(root, old).attributes[name], root.attributes.get(name)
        if (names := declared_names(root, spec)) is None or spec.family == "text":
            continue
        if unknown := [each for each in names if each not in root.form.dialect.names]:
            raise _cannot_hold(root, old, f"{name} has no bit for the extension {listed(unknown)}")
        mask = sum(e.id for e in old.extensions if e.id and e.name in names)
        if stored is None or stored.items != (mask,):
            put(root, spec, np.uint64(mask))
            was = value_of(stored) if stored else "absent"
            ledger.note(_KIND, root.node, f"{name} was {was}, and is now the bit mask {mask}.")


def _restore(holders: list[Place], name: str, old: Dialect, ledger: Ledger) -> None:
    """Only an order of axes can be told again: it is that of the array."""
    for place in holders:
        form = _earlier_form(place, old)
        if not place.has(name) and form.role("axis_order").name == name:
            put(
                place,
                form.attributes[name],
                now := value_with_role(form, "axis_order", "same_order"),
            )
            ledger.note(_KIND, place.node, f"{name} was added as {shown(now)}.")


def _join(holders: list[Place], name: str, old: Dialect, ledger: Ledger) -> None:
    for place in holders:
        if (stored := place.attributes.get(name)) is None or not (stored.shape and stored.items):
            continue
        if len(set(stored.items)) > 1:
            cause = f"{name} is {value_of(stored)}, but there it is one value for all axes"
            raise _cannot_hold(place, old, cause)
        draft_of(place).attrs[name] = picked(stored, [0], ())
        ledger.note(_KIND, place.node, f"{name} was equal on all axes, and is now a scalar.")


def _move_back(holders: list[Place], name: str, old: Dialect, ledger: Ledger) -> None:
    for place in holders:
        node, old_name = place.form.attributes[name].moved_from or ("", "")
        home: Any = place.find(node)
        if not (place.has(name) and isinstance(home, Place)):
            continue
        shared = draft_of(home).attrs.setdefault(old_name, own := place.attributes[name])
        if not is_same(shared, own):
            found = f"{name} is {value_of(own)} here and {value_of(shared)} elsewhere"
            raise _cannot_hold(place, old, f"{found}, but there the {node} group has one for all")
        del draft_of(place).attrs[name]
        ledger.note(_KIND, place.node, f"{name} was moved to the {node} group.")


def _retype(component: Place, types: tuple[str, ...], ledger: Ledger) -> None:
    """If the earlier version allows fewer types. The sink refuses a value that would change."""
    draft, name = draft_of(component), component.form.role("constant_value").name
    if not draft.is_group:
        if (dtype := stored_type(draft.dtype, (types,))).name != draft.dtype.name:
            draft.dtype = dtype
    elif (stored := draft.attrs.get(name)) is not None and stored.kind not in ("string", "other"):
        draft.attrs[name] = new = retyped(stored, types)
        for _, text in type_notes(name, stored, new):
            ledger.note(_KIND, draft, text)


_INVERSES: dict[str, Callable[[list[Place], str, Dialect, Ledger], None]] = {
    "set_version": _set_version,
    "declare_extensions": _declare_extensions,
    "drop": _restore,
    "repeat": _join,
    "move": _move_back,
}
"""The other operations leave a file that is also right in the earlier version."""
