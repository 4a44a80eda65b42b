"""Find the extensions that a file declares, but that apply to nothing in it.

Such an extension would go wholly unchecked, and its file would pass for one that follows it.
"""

from functools import cache
from typing import NamedTuple

from openpmd_runtime.dialect import Dialect
from openpmd_runtime.finding import Finding
from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.spec import Extension
from openpmd_runtime.tree.identify import Identity
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.roots import plain_root
from openpmd_runtime.tree.search import places_of
from openpmd_runtime.tree.words import listed
from openpmd_runtime.validation.rulebook import event_in

Usage = dict[str, Finding | None]
"""For each declared extension: None if it is used, else the finding that says that it is not."""


class _Subjects(NamedTuple):
    """What an extension speaks of."""

    nodes: frozenset[str]
    """An object of any of these shows that it is used."""
    attributes: frozenset[str]


def usage_in(store: Store, identity: Identity) -> Usage:
    """Says nothing of a file without data, which has a finding of its own."""
    dialect = identity.dialect
    declared = [e for e in dialect.extensions if e.name in identity.declared]
    implied = {name for extension in declared for name in extension.builds_on}
    wanted = {e.name: _subjects(dialect, e.module) for e in declared if e.name not in implied}
    unused = {name: subjects for name, subjects in wanted.items() if subjects.nodes}
    if not unused:
        return {}
    hints, is_empty = dict[str, str](), True
    for place in places_of(plain_root(store, dialect, identity.declared)):
        is_empty = is_empty and (place.parent is None or not place.fits_kind)
        for name, subjects in list(unused.items()):
            if _shows_use(place, subjects):
                del unused[name]
            elif name not in hints and (stray := subjects.attributes & {*place.strangers()}):
                hints[name] = f" {place.path} has {listed(sorted(stray))}, in the wrong place."
        if not unused:
            break
    usage: Usage = {name: None for name in wanted if name not in unused}
    for extension in () if is_empty else (e for e in declared if e.name in unused):
        hint = hints.get(extension.name, "")
        usage[extension.name] = _finding(store.file, dialect, extension, hint)
    return usage


def join_usage(whole: Usage, part: Usage) -> None:
    """One part of a series that uses an extension is enough."""
    for name, finding in part.items():
        if name not in whole or finding is None:
            whole[name] = finding


def _shows_use(place: Place, subjects: _Subjects) -> bool:
    if not subjects.nodes.isdisjoint(place.form.nodes):
        return True
    defined = subjects.attributes & place.attributes.keys() & place.form.attributes.keys()
    return bool(defined) and place.parent is not None


@cache
def _subjects(dialect: Dialect, module: str) -> _Subjects:
    """The nodes that it adds or makes demands on. If there are none, all that it mentions."""
    base = dialect.catalog.dialect(dialect.version.number)
    tables = dialect.module("_tables", module).NODES
    nodes = [node for node in tables if node.name not in base.form(base.version.root).nodes]
    telling = [
        node
        for node in nodes
        if node.name not in base.nodes or node.children or any(a.required for a in node.attributes)
    ]
    inherited = {a.name for node in base.nodes.values() for a in node.attributes}
    attributes = frozenset(a.name for node in tables for a in node.attributes) - inherited
    return _Subjects(frozenset(node.name for node in telling or nodes), attributes)


def _finding(file: str, dialect: Dialect, extension: Extension, hint: str) -> Finding | None:
    if (rule := event_in(dialect, extension.module, "unused_extension")) is None:
        return None
    nodes = sorted(_subjects(dialect, extension.module).nodes)
    forms = [dialect.form(name) for name in nodes]
    outermost = [name for name in nodes if not any(name in form.descendants for form in forms)]
    marks = [mark for name in outermost for mark in dialect.nodes[name].marked_by]
    how = f", which is known by {' or '.join(marks)}" * bool(marks)
    cause = f"the series has no {' or '.join(outermost or nodes)} object{how}"
    message = f"{extension.name} is declared, but applies to nothing: {cause}.{hint}"
    return Finding(*rule, file, "/", message)
