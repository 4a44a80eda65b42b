"""Compare two schemas, and pair the schemas of two models."""

from collections.abc import Iterator
from dataclasses import astuple, replace
from itertools import chain

from openpmd_gen.model import BASE, BitFields, Model, Schema, Source
from openpmd_gen.model.names import version_key
from openpmd_gen.resolve.compare.attributes import grammars_of
from openpmd_gen.resolve.compare.changes import PRESENCE, Change, Difference, Subject, differing
from openpmd_gen.resolve.compare.covering import is_same
from openpmd_gen.resolve.compare.nodes import node_changes
from openpmd_gen.resolve.selection import every_schema


def compare(old: Schema, new: Schema) -> Difference:
    """Of two extensions, only what they and their requirements add to their bases is compared."""
    changes = list(node_changes(old, new))
    if old.builds_on and new.builds_on and old.builds_on[0].nodes != new.builds_on[0].nodes:
        own = {_key(c) for side in (old, new) for c in node_changes(side.builds_on[0], side)}
        changes = [change for change in changes if _is_among(change, own)]
    others = *_grammar_changes(old, new), *_bit_field_changes(old, new)
    by_entry: dict[tuple[str, ...], list[Change]] = {}
    for change in (*_head_changes(old, new), *changes, *others):
        by_entry.setdefault(_key(change)[:3], []).append(change)
    return Difference(old, new, tuple(chain.from_iterable(by_entry.values())))


def compare_models(old: Model, new: Model) -> tuple[Difference, ...]:
    """Each schema that differs from its namesake, or else from the version before it."""
    before, after = every_schema(old), every_schema(new)
    found = []
    for schema in after:
        versions = [other for other in before if other.name == schema.name]
        key = version_key(schema.version)
        earlier = [other for other in versions if version_key(other.version) <= key]
        if not versions:
            added = _whole(schema).change(PRESENCE, None, schema.version, "a new schema")
            found.append(Difference(None, schema, (added,)))
            continue
        partner = earlier[-1] if earlier else versions[0]
        difference = compare(partner, schema)
        changes = *_reach_changes(old, new, schema), *difference.changes
        found.append(replace(difference, changes=changes))
    for schema in before:
        # An extension can be replaced by its next version, but files name their standard.
        is_kept = schema.name != BASE or schema.version in (s.version for s in new.standards)
        if not (is_kept and any(difference.old is schema for difference in found)):
            gone = _whole(schema).change(
                PRESENCE, schema.version, None, "the schema is gone", files=True, python=True
            )
            found.append(Difference(schema, None, (gone,)))
    return tuple(difference for difference in found if difference.changes)


def _key(change: Change) -> tuple[str, ...]:
    return change.node, change.section, change.entry, change.field, change.item


def _is_among(change: Change, keys: set[tuple[str, ...]]) -> bool:
    """Whether the field is one of `keys`, or lies in an entry or node that is."""
    node, _, child = change.node.partition(".")
    around = [
        (change.node, change.section, change.entry),
        (node, "child", child),
        (node, "node", ""),
    ]
    return _key(change) in keys or any((*place, PRESENCE, "") in keys for place in around)


def _whole(schema: Schema) -> Subject:
    return Subject("schema", "", "", schema.position)


def _reach_changes(old: Model, new: Model, now: Schema) -> Iterator[Change]:
    """The versions of the standard that an extension applies to, of those in both models."""
    before, after = (
        {s.version: any(e.name == now.name for e in s.extensions) for s in model.standards}
        for model in (old, new)
    )
    for version, applied in before.items():
        if after.get(version, applied) != applied:
            summary = f"it {'no longer' if applied else 'now'} applies to openPMD {version}"
            yield _whole(now).member(
                "standards", version, summary, is_new=not applied, files=applied, python=applied
            )


def _head_changes(old: Schema, new: Schema) -> Iterator[Change]:
    subject = _whole(new)
    for field in ("requires", "excludes"):
        for name, is_new in differing(getattr(old, field), getattr(new, field)):
            if name not in (old.name, new.name):
                summary = f"it {'now' if is_new else 'no longer'} {field} {name}"
                files = is_new and field == "excludes"
                yield subject.member(field, name, summary, is_new=is_new, files=files)
    if old.name != new.name:  # Their titles and ids differ as a matter of course.
        return
    had = old.id is not None
    yield from subject.plain("id", old.id, new.id, files=had, readers=had)
    yield from subject.plain(
        "declarable", old.declarable, new.declarable, files=old.declarable, readers=new.declarable
    )
    if not is_same(old.recognised_by, new.recognised_by):
        was, now = (s.recognised_by.source if s.recognised_by else None for s in (old, new))
        yield subject.change("recognised_by", was, now, files=was is not None)
    yield from subject.plain("status", old.status, new.status, step="none")
    aliases = old.also_declared_as, new.also_declared_as
    yield from subject.plain("also_declared_as", *aliases, step="none")
    yield from subject.wording(old, new, "title", "doc", "notes")
    if old.source != new.source:
        was, now = (_source(s.source) if s.source else None for s in (old, new))
        summary = "it names another source"
        yield subject.change("source", was, now, summary, step="revision")


def _source(source: Source) -> str:
    return ", ".join(filter(None, astuple(source)))


def _grammar_changes(old: Schema, new: Schema) -> Iterator[Change]:
    """Each attribute that follows a grammar says whom these break."""
    before, after = grammars_of(old), grammars_of(new)
    for name, is_new in differing(before, after):
        subject = Subject("grammar", "", name, (before | after)[name].position)
        summary = "a new grammar" if is_new else "the grammar is gone"
        yield replace(subject.member(PRESENCE, name, summary, is_new=is_new, step="none"), item="")
    for name in (name for name in after if before.get(name, after[name]) != after[name]):
        subject = Subject("grammar", "", name, after[name].position)
        one, two = ({p.name: p for p in side[name].productions} for side in (before, after))
        for key, is_new in differing(one, two):
            summary = f"the production {key} is {'new' if is_new else 'gone'}"
            yield subject.member(
                "productions", key, summary, is_new=is_new, python=not is_new, step="none"
            )
        for key in filter(one.__contains__, two):
            was, now = one[key], two[key]
            # The properties of a parsed text come from its parts.
            is_retyped = (
                was.has_value != now.has_value or not was.parts.items() <= now.parts.items()
            )
            yield from subject.plain(
                "is", was.rule, now.rule, item=key, python=is_retyped, step="none"
            )
            yield from subject.plain("type", was.type, now.type, item=key, python=True, step="none")
            yield from subject.plain("pattern", was.pattern, now.pattern, item=key, step="none")
            for word, is_new in differing(was.words, now.words):
                summary = f'{key} {"gains" if is_new else "loses"} the word "{word}"'
                yield subject.member("words", word, summary, is_new=is_new, step="none")
            yield from subject.wording(was, now, "doc", item=key)
        yield from subject.wording(before[name], after[name], "form")


def _bit_field_changes(old: Schema, new: Schema) -> Iterator[Change]:
    before, after = (
        {k: v for part in (*side.builds_on, side) for k, v in part.bit_fields.items()}
        for side in (old, new)
    )
    for name, layout in (before | after).items():
        subject = Subject("bit_fields", "", name, layout.position)
        if name not in before:
            yield subject.change(PRESENCE, None, name, f"new bit fields: {_bits(layout)}")
        elif name not in after:
            yield subject.change(PRESENCE, name, None, "the bit fields are gone", python=True)
        else:
            yield from _layout_changes(subject, before[name], layout)


def _layout_changes(subject: Subject, old: BitFields, new: BitFields) -> Iterator[Change]:
    before, after = ({field.name: field for field in side.fields} for side in (old, new))
    if _bits(old) != _bits(new):
        cuts = [[(field.bits, field.identity) for field in side.fields] for side in (old, new)]
        recut = cuts[0] != cuts[1] or before.keys() == after.keys()
        yield subject.change(
            "fields",
            _bits(old),
            _bits(new),
            f"the bits were {_bits(old)}, and are now {_bits(new)}",
            files=recut,
            readers=recut,
            python=list(before) != list(after),
            step="none",
        )
    yield from subject.wording(old, new, "doc")
    for name in (name for name in after if name in before):
        yield from subject.wording(before[name], after[name], "doc", item=name)


def _bits(layout: BitFields) -> str:
    return ", ".join(
        f"{field.name} ({field.bits}{'' if field.identity else ', not part of the identity'})"
        for field in layout.fields
    )
