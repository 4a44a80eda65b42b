"""The root group: what a new series says of itself, and what one that is appended to has said."""

import os
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from typing import NamedTuple

from openpmd_runtime import NAME, VERSION
from openpmd_runtime.dialect import Dialect, Form
from openpmd_runtime.formats import FORMATS, open_store
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.identify import identify
from openpmd_runtime.tree.numbered import NUMBER_MARK, Numbered
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.roots import encoding_of, plain_root
from openpmd_runtime.tree.stand_ins import descend
from openpmd_runtime.tree.words import listed, value_of
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.filling import complete
from openpmd_runtime.writers.paths import path_of, usual_path
from openpmd_runtime.writers.recipes import can_declare, value_with_role


class Existing(NamedTuple):
    """What a file holds that is to be appended to."""

    attributes: dict[str, Attribute]
    numbers: dict[str, set[int]]
    """For each numbered child of the root."""
    step_numbers: Attribute | None = None
    """The iterations of the last step, where a group-based file keeps such a list above them."""


def encoding_for(root: Addition) -> str:
    """The role of the encoding, which the name implies unless the user has chosen one."""
    form, is_pattern = root.forms[0], NUMBER_MARK.search(root.file) is not None
    spec = form.role("encoding")
    root.fill(spec.name, value_with_role(form, "encoding", _ENCODINGS[is_pattern]))
    stored = root.attrs[spec.name]
    if (role := spec.meanings.get(stored.items[0]) if stored.items else None) is None:
        raise root.error(f"{spec.name} is {value_of(stored)}; allowed: {listed(spec.meanings)}")
    if is_pattern != (role == "file_based"):
        needs = "cannot have" if is_pattern else "needs"
        raise root.error(f"{spec.name} is {value_of(stored)}, so the name {needs} a %T")
    if role == "variable_based" and not root.batch.format.has_steps:
        raise root.error(f"{spec.name} is {value_of(stored)}, which needs the steps of ADIOS2")
    return role


_ENCODINGS = {True: "file_based", False: "group_based"}


def fill_header(root: Addition, encoding: str) -> None:
    form = root.forms[0]

    def fill(role: str, value: object) -> None:
        if role in form.roles and value not in (None, ""):
            root.fill(form.roles[role].name, value)

    fill("version", form.dialect.version.number)
    fill("extensions", _declaration(form))
    fill("date", datetime.now().astimezone().strftime("%Y-%m-%d %H:%M:%S %z")[:25])
    complete(root)
    if form.role("software").name not in root.attrs:
        fill("software", NAME)
        fill("software_version", VERSION)
    in_file = path_of(root, form.child_roles["iterations"])
    fill("iteration_format", os.path.basename(root.file) if encoding == "file_based" else in_file)
    # A later iteration may have what the first has not, and the root cannot change then.
    for child in _placed_by(form):
        if child.at and child.at[1] and child.role in ("meshes", "particles"):
            root.fill(child.at[1], usual_path(root, child))


def read_existing(root: Addition, file: str) -> tuple[Existing, str | None]:
    """The file, and the role of its encoding. Raises if it is of another version or extensions."""
    form = root.forms[0]
    ours = form.dialect
    with closing(open_store(file)) as store:
        theirs = identify(ours.catalog, store).dialect
        visible = [e.name for e in ours.extensions if can_declare(ours, e) or e.recognise]
        if theirs is not ours.catalog.dialect(ours.version.number, visible):
            cause = f"{file} follows {title(theirs)}, so {title(ours)} cannot be appended to it"
            raise root.error(cause)
        place = plain_root(store, ours)
        numbered = (child.name for child in form.children.values() if child.numbered)
        numbers = {name: set(Numbered(place, name).numbers) for name in numbered}
        listing = _step_numbers(place) if FORMATS[store.format].has_steps else None
        return Existing(dict(place.attributes), numbers, listing), encoding_of(place)


def _step_numbers(root: Place) -> Attribute | None:
    child = root.form.child_roles["iterations"]
    *way, last = segments(root.path_of(child) or "") or ("",)
    above = descend(root.node, way) if NUMBER_MARK.search(last) else None
    found = above.attributes().get(root.form.of(child).role("snapshot").name) if above else None
    return found if found and found.kind in ("int", "uint") else None


def occasional_paths(form: Form) -> list[str]:
    """The root's attributes that may only be there together with what they lead to."""
    children = form.children.values()
    return [c.at[1] for c in children if c.at and c.at[1] and c.numbered and c.role != "iterations"]


def _placed_by(form: Form) -> Iterator[ChildSpec]:
    for node in form.dialect.nodes.values():
        yield from (child for child in node.children if child.at and child.at[0] in form.nodes)


def _declaration(form: Form) -> str | int:
    declared = [e for e in form.dialect.extensions if can_declare(form.dialect, e)]
    if form.role("extensions").family == "text":
        return ";".join(extension.name for extension in declared)
    return sum(extension.id or 0 for extension in declared)


def title(dialect: Dialect) -> str:
    return " with ".join(filter(None, (f"openPMD {dialect.version.number}", listed(dialect.names))))
