"""Arranging iterations in files, groups or steps."""

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from openpmd_runtime.convert.comparing import is_same
from openpmd_runtime.convert.ledger import Ledger
from openpmd_runtime.convert.mend import put
from openpmd_runtime.convert.places import root_of
from openpmd_runtime.convert.source import InputFile, Piece
from openpmd_runtime.convert.target import Target
from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import ContentError, UsageError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing import attribute_from
from openpmd_runtime.tree.draft import Draft
from openpmd_runtime.tree.numbered import NUMBER_MARK
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.words import shown, value_of

_KIND = "encoding"
_PREFIX = "file_"
KEEP_APART = "so they cannot become one file; put %T in the output's name"


class SharedRoot(NamedTuple):
    """The root attributes of several files, for the one file that they become."""

    attributes: Mapping[str, Attribute]
    varying: Sequence[str]


def shared_root(files: Sequence[InputFile]) -> SharedRoot:
    dialect = files[0].dialect
    form = dialect.form(dialect.version.root)
    rewritten = {form.role(role).name for role in ("encoding", "iteration_format")}
    steering = {form.role(role).name for role in ("version", "extensions")}
    steering |= {c.at[1] for node in dialect.nodes.values() for c in node.children if c.at}
    first = {name: entry for entry in reversed(files) for name in entry.root}
    varying = []
    for name in sorted(first.keys() - rewritten):
        value = first[name].root[name]
        others = [e for e in files if name not in e.root or not is_same(e.root[name], value)]
        if others and name not in steering:
            varying.append(name)
        for other in (e for e in others if name in steering and name in e.root):
            found = f"{name} is {value_of(other.root[name])}, but {value_of(value)}"
            raise ContentError(other.file, "/", f"{found} in {first[name].file}, {KEEP_APART}")
    return SharedRoot({name: entry.root[name] for name, entry in first.items()}, varying)


def share_root(piece: Piece, entry: InputFile, shared: SharedRoot, ledger: Ledger) -> None:
    """The root takes the first value of each attribute, and the iteration keeps its own."""
    piece.root.attrs = dict(shared.attributes)
    iteration = piece.root.make(piece.route)
    for name in (name for name in shared.varying if name in entry.root):
        if not piece.route or _PREFIX + name in iteration.attrs:
            raise ContentError(entry.file, "/", f"{name} differs between the files, {KEEP_APART}")
        iteration.attrs[_PREFIX + name] = entry.root[name]
        text = f"{name} differs between the files; each iteration keeps it as {_PREFIX}{name}."
        ledger.note(_KIND, iteration, text)


def require_encoding(entry: InputFile, dialect: Dialect, target: Target, count: int) -> None:
    """Refuse an encoding that the format lacks, or that is new to the file and its version."""
    catalog, root = dialect.catalog, dialect.version.root
    allowed = dialect.form(root).role("encoding").meanings.values()
    if target.encoding not in (*allowed, entry.encoding):
        name = target.encoding.replace("_", "-")
        cause = f"openPMD {dialect.version.number} has no {name} encoding"
        raise UsageError(f"{cause}; upgrade to the standard {catalog.versions[-1].number} as well")
    if target.encoding == "variable_based" and count > 1 and not target.format.has_steps:
        raise UsageError(f"{target.path!r} has no steps for {count} iterations; only ADIOS2 has")
    if target.encoding == "file_based" and not count:
        raise UsageError("there is no iteration to name a file after; leave %T out of the name")


def encode(piece: Piece, dialect: Dialect, target: Target, ledger: Ledger) -> None:
    root = root_of(piece.root, dialect)
    base = root.value(root.form.role("base_path").name)
    names, snapshot = segments(base or ""), root.form.role("snapshot")
    if piece.is_stepped:
        names = tuple(name for name in names if not NUMBER_MARK.search(name))
    if piece.route and any(map(NUMBER_MARK.search, names)):
        _drop(piece.root.make(piece.route[:-1]), snapshot.name, ledger)
    if target.encoding == "variable_based":
        names = _into_steps(piece, root, names)
        _number_step(piece, snapshot.name)
    elif piece.is_stepped:
        names = _out_of_steps(piece, names, snapshot.name, ledger)
    if names != segments(base or ""):
        _set(root, "base_path", base := "/" + "".join(f"{name}/" for name in names), ledger)
    values = {role: value for value, role in dialect.catalog.roles["encoding"].meanings.items()}
    _set(root, "encoding", values[target.encoding], ledger)
    is_named = target.encoding == "file_based"
    _set(root, "iteration_format", os.path.basename(target.path) if is_named else base, ledger)


def _into_steps(piece: Piece, root: Place, names: tuple[str, ...]) -> tuple[str, ...]:
    is_numbered = bool(names and NUMBER_MARK.fullmatch(names[-1]))
    kept = names[:-1] if is_numbered else names
    if not kept or any(map(NUMBER_MARK.search, kept)):
        spec = root.form.role("base_path")
        found = f"{spec.name} is {value_of(root.attributes[spec.name])}"
        raise root.error(f"{found}, which leaves no one group for the steps to share")
    if is_numbered and piece.route:
        holder = piece.root.make(kept)
        iteration = holder.members.pop(piece.route[-1])
        for name in (*holder.members, *holder.attrs.keys() & iteration.attrs.keys()):
            cause = f"{name} is no part of an iteration, and steps would make it one"
            raise ContentError(holder.file, holder.path, cause)
        iteration.attrs |= holder.attrs
        piece.root.make(kept[:-1]).members[kept[-1]] = iteration
        piece.route = kept
    return kept


def _number_step(piece: Piece, name: str) -> None:
    if piece.number is None:
        return
    iteration = piece.root.make(piece.route)
    old = iteration.attrs.get(name)
    if old and not piece.is_stepped and old.items != (piece.number,):
        cause = f"{name} is {value_of(old)}, but steps need that name for their number"
        raise ContentError(iteration.file, iteration.path, cause)
    iteration.attrs[name] = attribute_from(np.array([piece.number], np.uint64))


def _out_of_steps(
    piece: Piece, names: tuple[str, ...], snapshot: str, ledger: Ledger
) -> tuple[str, ...]:
    if piece.route:
        iteration = piece.root.make(piece.route)
        _drop(iteration, snapshot, ledger)
        holder = Draft(iteration.file, iteration.path, members={str(piece.number): iteration})
        piece.root.make(piece.route[:-1]).members[piece.route[-1]] = holder
        piece.route += (str(piece.number),)
    return (*names, "%T")


def _drop(draft: Draft, name: str, ledger: Ledger) -> None:
    if name in draft.attrs and draft.attrs[name].kind in ("int", "uint"):
        del draft.attrs[name]
        ledger.note(_KIND, draft, f"{name} was dropped: it numbered the steps of the input.")


def _set(root: Place, role: str, value: str, ledger: Ledger) -> None:
    spec = root.form.role(role)
    old = root.attributes.get(spec.name)
    if old is None or old.items != (value,):
        put(root, spec, value)
        was = "missing" if old is None else value_of(old)
        ledger.note(_KIND, root.node, f"{spec.name} was {was}, and is now {shown(value)}.")
