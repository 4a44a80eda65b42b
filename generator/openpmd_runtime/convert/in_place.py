"""Changing attributes in the files of a series, without copying any array.

Each file is first judged as it is, and as it would be. Only if none of them would gain an error is
any written to.
"""

import json
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Any, NamedTuple, cast

from openpmd_runtime.convert.comparing import is_same
from openpmd_runtime.convert.places import places
from openpmd_runtime.dialect import Catalog
from openpmd_runtime.errors import (
    LocatedError,
    MissingKeyError,
    StorageError,
    UnsupportedError,
    UsageError,
    ValidationError,
)
from openpmd_runtime.finding import Finding, printable
from openpmd_runtime.formats import FORMATS, open_store
from openpmd_runtime.formats.protocol import Attribute, Node, Store, identity_of
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing import Sink, open_sink
from openpmd_runtime.report import Change
from openpmd_runtime.spec import AttributeSpec
from openpmd_runtime.tree.draft import DraftStore
from openpmd_runtime.tree.files import PathLike, as_text, list_files
from openpmd_runtime.tree.identify import check_extension_names
from openpmd_runtime.tree.progress import progress
from openpmd_runtime.tree.roots import plain_root
from openpmd_runtime.tree.words import value_of
from openpmd_runtime.validation import files as checking
from openpmd_runtime.validation.walk import checked_root, walk
from openpmd_runtime.writers.standard_types import typed_attribute

__all__ = ["set_attributes"]


class Spelled(NamedTuple):
    """A value from the command line. Its attribute decides whether it is text or numbers."""

    text: str


class _Edit(NamedTuple):
    key: str
    """As the caller gave it."""
    node: Node
    name: str
    value: object


class _Plan(NamedTuple):
    file: str
    format: str
    attributes: dict[str, dict[str, Attribute]]
    """What to set, by the path of each object."""


def set_attributes(
    catalog: Catalog,
    path: PathLike,
    values: Mapping[str, object],
    *,
    standard: str | None = None,
    extensions: Iterable[str] = (),
) -> list[Change]:
    _check_keys(values)
    version = None if standard is None else catalog.version(standard).number
    options = checking.Options(catalog, version, check_extension_names(catalog, extensions))
    files = list_files(as_text(path)).files
    plans, unmatched, changes = [], dict.fromkeys(values), dict[str, Change]()
    with progress("checking", len(files), "file") as advance:
        for file in files:
            with closing(open_store(file)) as store:
                edits = _edits(store, values)
                plan = _plan(options, store, edits, changes)
            for edit in edits:
                unmatched.pop(edit.key, None)
            if plan.attributes:
                with _staged(plan):  # This shows that it can be locked, and can hold the values.
                    plans.append(plan)
            advance(1)
    if unmatched:
        cause = "there is no such object, so nothing was changed"
        raise MissingKeyError(as_text(path), next(iter(unmatched)).rpartition("/")[0], cause)
    _write(plans)
    return list(changes.values())


def _check_keys(values: Mapping[str, object]) -> None:
    if not isinstance(values, Mapping) or not values:
        raise UsageError('give a mapping of paths to values, such as {"/author": "A. Name"}')
    for key in values:
        if not (isinstance(key, str) and re.fullmatch(r"(/[^/]+)*/[^/*]+", key)):
            raise UsageError(
                f"{key!r} is not /OBJECT/NAME, such as /author or /data/*/dt; "
                "only the names of objects can have a *"
            )


def _edits(store: Store, values: Mapping[str, object]) -> list[_Edit]:
    format = FORMATS[store.format]
    if not format.can_set_attributes:
        cause = (
            f"{format.name.upper()} cannot change an attribute in place; "
            "use convert to copy the series to HDF5, and set it there"
        )
        raise UnsupportedError(store.file, "", cause)
    edits = []
    for key, value in values.items():
        *route, name = key[1:].split("/")
        # Each object, with the first link on the way to it. That is None if a way has no link.
        found: list[tuple[Node, str | None]] = [(store.root(), None)]
        for step in route:
            by_identity: dict[Hashable, tuple[Node, str | None]] = {}
            for group, link in found:
                for node in _members(group, step):
                    own = link or (node.path if format.origin_of(node).is_link else None)
                    if by_identity.setdefault(identity_of(node), (node, own))[1] and not own:
                        by_identity[identity_of(node)] = node, own
            found = list(by_identity.values())
        for node, link in found:
            if link:
                raise UnsupportedError(store.file, link, "this is a link; name what it leads to")
            edits.append(_Edit(key, node, name, value))
    return edits


def _members(group: Node, pattern: str) -> Iterator[Node]:
    literal = re.sub(r"[?[]", r"[\g<0>]", pattern)
    names = group.children() if "*" in pattern else [pattern]
    return filter(None, (group.child(name) for name in names if fnmatchcase(name, literal)))


def _plan(
    options: checking.Options, store: Store, edits: Sequence[_Edit], changes: dict[str, Change]
) -> _Plan:
    """Where two edits meet, the later one counts. What will change is added to `changes`."""
    last = list({(identity_of(edit.node), edit.name): edit for edit in edits}.values())
    # The new values can decide the version and the kind of an object, and so their own types.
    specs = _specs(options, _as_changed(store, [(e, _typed(e, ())) for e in last]), last)
    typed = [(e, _typed(e, specs.get((e.node.path, e.name), ()))) for e in last]
    plan = _Plan(store.file, store.format, {})
    for edit, new in typed:
        if (old := edit.node.attributes().get(edit.name)) is None or not is_same(old, new):
            plan.attributes.setdefault(edit.node.path, {})[edit.name] = new
            was = "was missing" if old is None else f"was {value_of(old)}"
            text = f"{edit.name} {was}, and is now {value_of(new)}."
            first = changes.get(edit.key, Change("set", store.file, edit.node.path, text, 0))
            changes[edit.key] = replace(first, count=first.count + 1)
    if plan.attributes:
        _require_no_new_errors(options, store, _as_changed(store, typed))
    return plan


def _specs(
    options: checking.Options, store: Store, edits: Sequence[_Edit]
) -> dict[tuple[str, str], list[AttributeSpec]]:
    """What the standard says of each attribute. One object can be a record and its component."""
    ways = {"/"}
    for edit in edits:
        path = edit.node.path
        while path and path not in ways:
            ways.add(path)
            path = path.rpartition("/")[0]
    names, found = {edit.name for edit in edits}, dict[tuple[str, str], list[AttributeSpec]]()
    if edits:
        root = plain_root(store, checking.identity_of(options, store).dialect)
        for place in places(root, lambda place: place.path in ways):
            for name in names & place.form.attributes.keys():
                found.setdefault((place.path, name), []).append(place.form.attributes[name])
    return found


def _typed(edit: _Edit, specs: Sequence[AttributeSpec]) -> Attribute:
    try:
        value = edit.value
        if isinstance(value, Spelled):
            value = _read(value.text, specs, edit.node.attributes().get(edit.name))
        return typed_attribute(value, tuple(spec.types for spec in specs))
    except (Refusal, UsageError) as error:
        raise UsageError(f"{edit.key}: {error}") from None


def _read(text: str, specs: Sequence[AttributeSpec], old: Attribute | None) -> object:
    """The standard says what the text means, or else the attribute that it replaces does."""
    if specs and specs[0].family != "any":
        is_text, is_array = specs[0].family == "text", bool(specs[0].shape)
    else:
        is_text = not specs and old is not None and old.kind == "string"
        is_array = old is not None and bool(old.shape)
    if is_text and not is_array:
        return text
    if text.startswith("["):
        with suppress(ValueError, RecursionError):
            return json.loads(text)
    items = [item.strip() for item in text.removeprefix("[").removesuffix("]").split(",")]
    if is_text:
        return items
    try:
        numbers = list(map(_number, items))
    except ValueError:
        return text
    return numbers if is_array or len(numbers) > 1 else numbers[0]


def _number(text: str) -> complex:
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    for kind in int, float:
        with suppress(ValueError):
            return kind(text)
    if not any(map(str.isdigit, text)):  # Python would take "j" for a number.
        raise ValueError(text)
    return complex(text)


def _require_no_new_errors(options: checking.Options, old: Store, new: Store) -> None:
    known: Counter[tuple[str, str]] = Counter()
    with suppress(UnsupportedError):  # The change may be what makes it an openPMD file.
        known.update((finding.rule, finding.path) for finding in _errors(options, old))
    added: dict[str, Finding] = {}
    for finding in _errors(options, new):
        known[finding.rule, finding.path] -= 1
        if known[finding.rule, finding.path] < 0:
            first = added.get(finding.rule, replace(finding, count=0))
            added[finding.rule] = replace(first, count=first.count + 1)
    if added:
        head = f"{printable(old.file)}: nothing was changed, because it would add errors"
        findings = list(added.values())
        raise ValidationError.of(findings, "\n".join((head, *map(str, findings))))


def _errors(options: checking.Options, store: Store) -> Iterator[Finding]:
    for _, faults in walk(checked_root(store, checking.identity_of(options, store))):
        for fault in faults:
            if fault.severity == "error":
                yield Finding(fault.rule, fault.severity, store.file, fault.path, fault.message)


class _ChangedNode:
    """A node as it would be after the change. So is every other link to the same object."""

    def __init__(self, node: Node, changes: Mapping[Hashable, Mapping[str, Attribute]]) -> None:
        self._node, self._changes = node, changes

    def __getattr__(self, name: str) -> Any:
        return getattr(self._node, name)

    def attributes(self) -> Mapping[str, Attribute]:
        old, new = self._node.attributes(), self._changes.get(identity_of(self._node))
        return old if new is None else dict(sorted({**old, **new}.items()))

    def child(self, name: str) -> "_ChangedNode | None":
        found = self._node.child(name)
        return None if found is None else _ChangedNode(found, self._changes)


def _as_changed(store: Store, typed: Iterable[tuple[_Edit, Attribute]]) -> Store:
    changes: dict[Hashable, dict[str, Attribute]] = {}
    for edit, value in typed:
        changes.setdefault(identity_of(edit.node), {})[edit.name] = value
    return DraftStore(store.file, cast(Node, _ChangedNode(store.root(), changes)), store.format)


@contextmanager
def _staged(plan: _Plan) -> Iterator[Sink]:
    """Nothing reaches the file unless the caller commits and closes."""
    sink = open_sink(plan.file, format=plan.format, mode="append")
    try:
        for path, attributes in plan.attributes.items():
            sink.attributes(path, attributes)
        yield sink
    finally:
        sink.abort()


def _write(plans: Sequence[_Plan]) -> None:
    for done, plan in enumerate(plans):
        try:
            with _staged(plan) as sink:
                sink.commit()
                sink.close()
        except LocatedError as error:
            if not done:
                raise
            cause = f"{error.cause}; the {done} files before it have been changed"
            raise StorageError(error.file, error.path, cause) from None
