"""Write down what the readers would work out for themselves, where a file deviates."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from openpmd_runtime.convert.ledger import Ledger
from openpmd_runtime.convert.places import draft_of, places, root_of
from openpmd_runtime.convert.retyping import Notes, mended, picked, retyped, type_notes
from openpmd_runtime.dialect import Dialect, Form
from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing import attribute_from
from openpmd_runtime.spec import AttributeSpec, ChildSpec
from openpmd_runtime.tree.draft import Draft
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.placing import given_paths, glob_of, is_odd
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.attributes import with_complex_pairs
from openpmd_runtime.tree.quirks.extents import extent
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.quirks.lookup import by_role
from openpmd_runtime.tree.words import shown, value_of

_NUMBERS = ("float", "int", "uint", "complex")


def mend(draft: Draft, dialect: Dialect, ledger: Ledger) -> None:
    for place in places(root_of(draft, dialect)):
        _paths(place, ledger)
        if place.is_constant and place.form.is_component:
            _constant_type(place, ledger)
        for spec in list(filter(None, map(place.form.attributes.get, place.attributes))):
            # A dataset may use the names of a constant's attributes for ends of its own.
            is_foreign = not place.is_constant and (spec.role or "").startswith("constant_")
            if not is_foreign:
                _attribute(place, spec, ledger)
        for child in place.form.children.values():
            add_group(place, child, ledger)
        if place.form.is_record:
            _dimension(place, ledger)
        if place.form.kind == "mesh_component":
            _per_axis(place, ledger)
        elif place.form.kind == "particle_component" and place.is_constant:
            _length(place, ledger)


def put(place: Place, spec: AttributeSpec, value: object) -> None:
    """Set an attribute, in a type that the standard allows."""
    new = attribute_from(value)
    draft_of(place).attrs[spec.name] = new if new.kind == "string" else retyped(new, spec.types)


def add_group(place: Place, child: ChildSpec, ledger: Ledger) -> None:
    """A path that is declared, and leads nowhere, reads as an empty group."""
    if child.at is None or child.numbered or child.may_lead_nowhere:
        return
    holder = place.find(child.at[0])
    if not (isinstance(holder, Place) and holder.has(child.at[1])):
        return
    with suppress(ContentError):
        for path in given_paths(holder, child):
            route, draft = segments(path), draft_of(place)
            above = (draft.at(route[:n]) for n in range(len(route)))
            is_certain = not (".." in route or path.startswith("/") or glob_of(child, path))
            if draft.at(route) is None and is_certain and all(d.is_group for d in above if d):
                draft.make(route)
                text = f"{child.at[1]} led to no group, and now leads to an empty one."
                ledger.note(Quirk.ABSENT_GROUP.value, draft, text)


def mend_extensions(root: Place, added: Sequence[str], ledger: Ledger) -> None:
    """A bit mask is left to an upgrade, as openPMD-api reads no file without one."""
    stored = root.attributes.get(root.form.role("extensions").name)
    if added or stored is None or stored.kind == "string":
        declare_extensions(root, added, ledger)


def declare_extensions(root: Place, added: Sequence[str], ledger: Ledger) -> None:
    """Give the list of extensions the form of the root's version, with `added` in it."""
    spec, dialect = root.form.role("extensions"), root.form.dialect
    stored = root.attributes.get(spec.name)
    if (old := declared_names(root, spec)) is None:
        return
    known = {e.name: e for e in dialect.version.extensions if e.declarable}
    new: str | np.uint64
    if spec.family == "text":
        names = [*old, *(name for name in added if name in known)]
        if stored is None or stored.kind != "string" or set(names) != set(old):
            names += [other for name in names if name in known for other in known[name].builds_on]
        new = ";".join(dict.fromkeys(names))
    else:
        bits = {name: extension.id for name, extension in known.items() if extension.id}
        if not bits.keys() >= set(old) or (stored is None and bits.keys().isdisjoint(added)):
            return
        new = np.uint64(sum(bits.get(name, 0) for name in {*old, *added}))
    if stored.items == (new,) if stored else new == "":
        return
    if new == "":
        del draft_of(root).attrs[spec.name]
    else:
        put(root, spec, new)
    was, now = value_of(stored) if stored else "absent", "absent" if new == "" else shown(new)
    ledger.note(Quirk.EXTENSION_FORM.value, root.node, f"{spec.name} was {was}, and is now {now}.")


def declared_names(root: Place, spec: AttributeSpec) -> list[str] | None:
    """Unknown names are kept. None if there is something that no name can stand for."""
    if (stored := root.attributes.get(spec.name)) is None:
        return []
    every = [e for version in root.form.dialect.catalog.versions for e in version.extensions]
    if stored.kind == "string":
        names = {e.name.lower(): e.name for e in every if e.declarable}
        words = (word.strip() for item in stored.items for word in str(item).split(";"))
        return [names.get(word.lower(), word) for word in words if word]
    if stored.kind not in ("int", "uint") or len(stored.items) != 1:
        return None
    mask, bits = int(str(stored.items[0])), {e.id: e.name for e in every if e.id}
    return None if mask & ~sum(bits) else [name for bit, name in bits.items() if mask & bit]


def _attribute(place: Place, spec: AttributeSpec, ledger: Ledger) -> None:
    if (stored := place.attributes.get(spec.name)) is None:
        return
    if stored.variable_length:
        stored = draft_of(place).attrs[spec.name] = replace(stored, variable_length=False)
        ledger.note("variable-length-text", place.node, f"{spec.name} now has a fixed length.")
    new, notes = _mended(place.form, spec.name, stored)
    if spec.repeats and not spec.one_for_all and not stored.shape and new.shape:
        count = spec.repeats(place)
        if not isinstance(count, int):  # As an array of one, it would no longer stand for all.
            return
        new = picked(new, [0] * count)
        notes = [note for note in notes if note[0] != Quirk.SCALAR_FOR_ARRAY.value]
        if count > 1 or stored.rank_known:
            text = f"{spec.name} was a scalar, and is now given for each axis."
            notes.append((Quirk.SCALAR_FOR_ARRAY.value, text))
    draft_of(place).attrs[spec.name] = new
    for kind, text in notes:
        ledger.note(kind, place.node, text)


@lru_cache(maxsize=1024)
def _mended(form: Form, name: str, stored: Attribute) -> tuple[Attribute, Notes]:
    """Equal attributes of a file are one object, so most are looked at only once."""
    return mended(form.attributes[name], stored)


def _paths(place: Place, ledger: Ledger) -> None:
    """The slashes in the paths that this object gives to its own children, or to theirs."""
    children = (c for node in place.form.dialect.nodes.values() for c in node.children)
    for child in children if place.parent is None else ():
        if not (child.at and child.at[1] and child.at[0] in place.form.nodes):
            continue
        spec = place.form.attributes[child.at[1]]
        if not place.has(spec.name) and spec.assumed:
            put(place, spec, spec.assumed)
            text = f"{spec.name} was missing, and is now {shown(spec.assumed)}."
            ledger.note(Quirk.ABSENT_PATH.value, place.node, text)
        if not isinstance(old := place.value(spec.name), str) or not segments(old):
            continue
        if old.startswith("/") and not child.numbered:  # It may be meant from the root.
            continue
        if not (child.numbered or is_odd(spec, old)):
            continue
        new = "/" * child.numbered + "".join(f"{name}/" for name in segments(old))
        if new != old and (spec.assumed or not child.numbered):
            put(place, spec, new)
            text = f"{spec.name} was {shown(old)}, and is now {shown(new)}."
            ledger.note(Quirk.ODD_PATH.value, place.node, text)


def _constant_type(component: Place, ledger: Ledger) -> None:
    """The value of a constant has the type that its record demands of data."""
    name, record = component.form.role("constant_value").name, component.parent
    stored = component.attributes.get(name)
    if stored is None or stored.kind not in _NUMBERS or not (record and record.parent):
        return
    child = record.parent.form.children.get(record.name)
    # A dataset keeps its type, and so does a constant that has one.
    if child and child.types and stored.bits is None:
        new = draft_of(component).attrs[name] = retyped(with_complex_pairs(stored, 0), child.types)
        for kind, text in type_notes(name, stored, new):
            ledger.note(kind, component.node, text)


def _dimension(record: Place, ledger: Ledger) -> None:
    spec = record.form.roles.get("dimension")
    if spec and not record.has(spec.name):
        with suppress(ContentError):
            if (shared := by_role(record, "dimension")) not in (None, spec.default):
                put(record, spec, shared)
                text = f"{spec.name} was only on the components, and is now on the record too."
                ledger.note(Quirk.DIMENSION_ON_COMPONENTS.value, record.node, text)


def _per_axis(component: Place, ledger: Ledger) -> None:
    """Drop entries that are too many, if all are equal."""
    mesh = component.parent
    if mesh is None or not (labels := mesh.value(mesh.form.role("axis_labels").name)):
        return
    for place, role in (component, "cell_position"), (mesh, "grid_factor"):
        spec = place.form.role(role)
        stored = place.attributes.get(spec.name)
        if stored is None or stored.kind not in _NUMBERS or len(set(stored.items)) != 1:
            continue
        if role == "cell_position" and len(stored.items) > len(labels):
            draft_of(place).attrs[spec.name] = picked(stored, range(len(labels)))
        elif not spec.shape and stored.shape == (len(labels),):
            draft_of(place).attrs[spec.name] = picked(stored, [0], ())
        else:
            continue
        text = f"{spec.name} had too many entries, all equal, and lost the extra ones."
        ledger.note(Quirk.PER_AXIS_LENGTH.value, place.node, text)
        _attribute(place, spec, ledger)


def _length(constant: Place, ledger: Ledger) -> None:
    spec = constant.form.role("constant_shape")
    if constant.stands_for_all or not constant.has(constant.form.role("constant_value").name):
        return
    with suppress(ContentError):
        if (found := extent(constant)) != constant.value(spec.name):
            was = "wrong" if constant.has(spec.name) else "missing"
            put(constant, spec, found)
            text = f"{spec.name} was {was}, and is now the length of the other records."
            ledger.note(Quirk.CONSTANT_LENGTH.value, constant.node, text)
