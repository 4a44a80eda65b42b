"""Pair the nodes, attributes and children of two schemas, and compare each pair."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from openpmd_gen.model import Attribute, Child, Node, Schema, prose
from openpmd_gen.model.names import is_identifier
from openpmd_gen.resolve.compare.attributes import CONDITIONS, Placed, attribute_changes
from openpmd_gen.resolve.compare.changes import PRESENCE, Change, Subject
from openpmd_gen.resolve.compare.content import Side, content_changes
from openpmd_gen.resolve.compare.logic import Demand, Demands, refuses_more

_Section = Literal["attribute", "child"]
_SECTIONS: tuple[_Section, ...] = ("attribute", "child")
_DEMANDS = (
    "missing",
    "child_missing",
    "none_matches",
    "no_child_matches",
    "fixed",
    "component_fixed",
)
_Key = tuple[_Section, str, str]


@dataclass(frozen=True)
class _Entry:
    """An attribute or a child that files may use."""

    schema: Schema
    node: str
    item: Attribute | Child

    @property
    def needed(self) -> Demands:
        """The cases in which its absence is an error."""
        if isinstance(self.item, Attribute):
            return Placed(self.schema, self.node, self.item).needed
        given: tuple[tuple[str, bool], ...] = ()
        given += ((f"has({self.item.at})", True),) if _can_be_asked(self.item.at) else ()
        given += ((self.item.unless.source, False),) if self.item.unless else ()
        return Demands(self.schema, self.node, (Demand(given),) * (self.item.scope == "required"))


def node_changes(old: Schema, new: Schema) -> Iterator[Change]:
    sources = dict(_successions(old, new))
    for name, node in {**old.nodes, **new.nodes}.items():
        subject = Subject("node", name, "", node.position)
        if name not in old.nodes:
            entries = [*node.attributes, *node.children, *(f"the rule {r}" for r in node.rules)]
            summary = f"a new node: {node.doc}"
            summary += f" It has {prose.series(entries, 'and')}." if entries else ""
            yield subject.change(PRESENCE, None, node.kind, summary)
            for section in _SECTIONS:
                for key, item in _entries(new, name, section).items():
                    if source := sources.get((section, name, key)):
                        yield from _succeeded(section, source, _Entry(new, name, item))
        elif name not in new.nodes:
            lost = bool(node.marked_by)  # Otherwise the child that led to it says what files lose.
            yield subject.change(PRESENCE, node.kind, None, "it is gone", files=lost, python=True)
        elif old.nodes[name] != node:
            yield from _shared_node_changes(subject, old, new, sources)


def _shared_node_changes(
    subject: Subject, old: Schema, new: Schema, sources: Mapping[_Key, _Entry]
) -> Iterator[Change]:
    name = subject.node
    was, now = _own_part(old, new, name), _own_part(new, old, name)
    is_cut_off = was.parent is not None and was.parent not in (n.name for n in new.lineage(name))
    yield from subject.plain("is", was.parent, now.parent, python=is_cut_off, step="none")
    yield from subject.plain("kind", was.kind, now.kind, files=True, readers=True, python=True)
    had = was.each is not None
    yield from subject.plain("each", was.each, now.each, files=True, readers=had, python=had)
    hints = was.hinted_by or None, now.hinted_by or None
    yield from subject.plain("hinted_by", *hints, files=True, readers=True)
    markers = set(was.marked_by), set(now.marked_by)
    if markers[0] != markers[1]:
        known = old.attributes_of(name).keys()
        yield from subject.plain(
            "marked_by",
            was.marked_by or None,
            now.marked_by or None,
            files=bool((markers[0] ^ markers[1]) & known),
            readers=not markers[1] <= markers[0],
            python=not markers[1],
        )
    followed = {(key[0], source.node, source.item.name) for key, source in sources.items()}
    keys: list[_Key] = [("attribute", name, key) for key in {**was.attributes, **now.attributes}]
    keys += [("child", name, key) for key in {**was.children, **now.children}]
    sides = {kind: (_entries(old, name, kind), _entries(new, name, kind)) for kind in _SECTIONS}
    for key in keys:
        section, _, entry = key
        before, after = (side.get(entry) for side in sides[section])
        if after and key in sources:
            yield from _succeeded(section, sources[key], _Entry(new, name, after))
        elif before != after and key not in followed and (item := after or before):
            here = Subject(section, name, entry, item.position)
            yield from _entry_changes(here, old, before, new, after)
    yield from content_changes(subject, Side(old, was, name), Side(new, now, name))


def _own_part(schema: Schema, other: Schema, name: str) -> Node:
    """A node, with all that it inherits from nodes that it does not inherit from in `other`."""
    shared = {node.name for node in other.lineage(name)[:-1]}
    parts = [node for node in schema.lineage(name) if node.name not in shared]
    return replace(
        parts[-1],
        attributes={k: v for part in parts for k, v in part.attributes.items()},
        children={k: v for part in parts for k, v in part.children.items()},
        rules={k: v for part in parts for k, v in part.rules.items()},
        checks=tuple(check for part in parts for check in part.checks),
    )


def _entries(schema: Schema, node: str, section: _Section) -> Mapping[str, Attribute | Child]:
    if node not in schema.nodes:
        return {}
    return schema.attributes_of(node) if section == "attribute" else schema.children_of(node)


def _live(item: Attribute | Child | None) -> Attribute | Child | None:
    return item if item and item.removed is None and item.scope != "reserved" else None


def _successions(old: Schema, new: Schema) -> Iterator[tuple[_Key, _Entry]]:
    """Each entry that is new under its name, and the one whose place it says that it takes."""
    for node in new.nodes.values():
        items: list[Attribute | Child] = [*node.attributes.values(), *node.children.values()]
        for item in items:
            moved_from = item.moved_from if isinstance(item, Attribute) else None
            if not (moved_from or item.renamed_from) or not _live(item):
                continue
            section: _Section = "attribute" if isinstance(item, Attribute) else "child"
            owner, _, name = (moved_from or f"{node.name}.{item.renamed_from}").partition(".")
            source = _live(_entries(old, owner, section).get(name))
            stays = _live(_entries(new, owner, section).get(name))
            if source and not stays and not _live(_entries(old, node.name, section).get(item.name)):
                yield (section, node.name, item.name), _Entry(old, owner, source)


def _succeeded(section: _Section, old: _Entry, new: _Entry) -> Iterator[Change]:
    subject = Subject(section, new.node, new.item.name, new.item.position)
    kind: Literal["renamed", "moved"] = "renamed" if old.node == new.node else "moved"
    was, now = (f"{entry.node}.{entry.item.name}" for entry in (old, new))
    summary = f"{kind} from {old.item.name if kind == 'renamed' else was}"
    python = kind == "moved" or old.item.python != new.item.python
    change = subject.change(PRESENCE, was, now, summary, files=True, readers=True, python=python)
    yield replace(change, kind=kind)
    for change in _field_changes(subject, old, new):
        # Conditions of two nodes speak of different things, and the move breaks everyone anyway.
        is_apart = kind == "moved" and change.field in CONDITIONS
        yield replace(change, breaks=(), step="minor") if is_apart else change


def _entry_changes(
    subject: Subject,
    old: Schema,
    before: Attribute | Child | None,
    new: Schema,
    after: Attribute | Child | None,
) -> Iterator[Change]:
    node, was, now = subject.node, _live(before), _live(after)
    if was and now:
        yield from subject.plain("python", was.python, now.python, python=True, step="none")
        yield from _field_changes(subject, _Entry(old, node, was), _Entry(new, node, now))
        yield from subject.wording(was, now, "replaced_by")
    elif now:
        files = refuses_more(_Entry(new, node, now).needed, Demands(old, node, ()))
        summary = f"a new {subject.section}: {_described(now)}"
        yield subject.change(PRESENCE, None, now.scope, summary, files=files)
    elif was:
        readers = refuses_more(_Entry(old, node, was).needed, Demands(new, node, ()))
        summary = "it is gone" if not after or after.removed else "it is now only a reserved name"
        if reason := (after and after.removed) or _replacement(was):
            summary += f". {reason}"
        yield subject.change(
            PRESENCE, was.scope, None, summary, files=True, readers=readers, python=True
        )
    elif _state(before) != _state(after):
        summary = f"the name is {_state(after) or f'no longer {_state(before)}'}"
        yield subject.change(PRESENCE, _state(before), _state(after), summary)
    elif before and after:
        yield from subject.wording(before, after, "removed", "doc", "replaced_by")


def _state(item: Attribute | Child | None) -> str | None:
    """Of an entry that files may not use."""
    return None if item is None else "reserved" if item.removed is None else "removed"


def _replacement(item: Attribute | Child) -> str | None:
    return item.replaced_by and f"Replaced by: {item.replaced_by}"


def _described(item: Attribute | Child) -> str:
    if isinstance(item, Child):
        return f"{item.node}, {item.scope}"
    presence = prose.presence(item).removesuffix(".")
    shape = f", {prose.shape(item.shape)}" * bool(item.shape)
    return f"{prose.series(item.types)}{shape}, {presence[0].lower()}{presence[1:]}"


def _can_be_asked(name: str | None) -> bool:
    """Whether an attribute's name can stand in a condition."""
    return name is not None and all(map(is_identifier, name.split(".")))


def _field_changes(subject: Subject, before: _Entry, after: _Entry) -> Iterator[Change]:
    old, new = before.item, after.item
    if isinstance(old, Attribute) and isinstance(new, Attribute):
        placed = Placed(before.schema, before.node, old), Placed(after.schema, after.node, new)
        yield from attribute_changes(subject, *placed)
    elif isinstance(old, Child) and isinstance(new, Child):
        if (scopes := (_scope_of(old), _scope_of(new)))[0] != scopes[1]:
            files = refuses_more(after.needed, before.needed)
            readers = refuses_more(before.needed, after.needed)
            yield subject.change("scope", *scopes, files=files, readers=readers)
        yield from _node_change(subject, before, after, old.node, new.node)
        yield from _link_changes(subject, old, new)
        sides = Side(before.schema, old.body, old.node), Side(after.schema, new.body, new.node)
        yield from content_changes(subject, *sides)


def _node_change(
    subject: Subject, before: _Entry, after: _Entry, old: str, new: str
) -> Iterator[Change]:
    """A node that inherits from the old one breaks only the files that lack what it adds."""
    lineage = after.schema.lineage(new)
    names = [node.name for node in lineage]
    if old not in names:
        yield from subject.plain("node", old, new, files=True, readers=True, python=True)
        return
    added = lineage[names.index(old) + 1 :]
    checks = (check for node in added for check in node.checks if check.severity == "error")
    files = any(not check.target or check.kind in _DEMANDS for check in checks)
    files |= lineage[-1].each != before.schema.nodes[old].each
    yield from subject.plain("node", old, new, files=files)


def _scope_of(child: Child) -> str:
    return f"{child.scope}, unless {child.unless.sentence}" if child.unless else child.scope


def _link_changes(subject: Subject, old: Child, new: Child) -> Iterator[Change]:
    yield from subject.plain("at", old.at, new.at, files=True, readers=True)
    lost, won = set(old.paths) - set(new.paths), set(new.paths) - set(old.paths)
    paths = old.paths or None, new.paths or None
    yield from subject.plain(
        "paths", *paths, files=bool(lost) or not old.is_placed, readers=bool(won)
    )
    for field in ("wildcards", "anywhere", "one_for_all"):
        was, now = getattr(old, field), getattr(new, field)
        # Groups that were nobody's concern are checked once they are sought anywhere.
        yield from subject.plain(field, was, now, files=was or field == "anywhere", readers=now)
    yield from subject.plain(
        "numbered", old.numbered, new.numbered, files=True, readers=True, python=True
    )
    yield from subject.plain(
        "offset",
        old.offset,
        new.offset,
        files=bool(old.offset),
        readers=True,
        python=not new.offset,
    )
    zeros = old.zero_if_absent, new.zero_if_absent
    yield from subject.plain("zero_if_absent", *zeros, files=old.zero_if_absent)
    if old.prefix and new.prefix:  # It only names what may stand there.
        yield from subject.wording(old, new, "prefix")
    else:
        yield from subject.plain("prefix", old.prefix, new.prefix, files=bool(old.prefix))
    yield from subject.wording(old, new, "example")
    had = old.bit_fields is not None
    yield from subject.plain("bit_fields", old.bit_fields, new.bit_fields, files=had, readers=had)
    yield from subject.plain("role", old.role, new.role, python=bool(old.role), step="none")
