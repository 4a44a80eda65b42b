"""Compare what a node and the body of a child have in common: data, fixed values and rules."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from openpmd_gen.model import Check, Node, Rule, Schema, prose
from openpmd_gen.resolve.compare import covering
from openpmd_gen.resolve.compare.attributes import (
    Listed,
    capture_changes,
    shape_changes,
    type_changes,
    value_changes,
)
from openpmd_gen.resolve.compare.changes import PRESENCE, Change, Subject
from openpmd_gen.resolve.compare.logic import Demands, demand_of, refuses_more

_FIXED = ("fixed", "component_fixed")
_FREE = ("check", "function", "event")


@dataclass(frozen=True)
class Side:
    """A node or a body in one schema. Its conditions are read in the node `context`."""

    schema: Schema
    node: Node
    context: str

    def demands(self, checks: Sequence[Check]) -> Demands:
        errors = tuple(demand_of(check) for check in checks if check.severity == "error")
        return Demands(self.schema, self.context, errors)


def content_changes(subject: Subject, before: Side, after: Side) -> Iterator[Change]:
    old, new = before.node, after.node
    yield from subject.plain(
        "layout", old.layout, new.layout, files=bool(new.layout), readers=bool(old.layout)
    )
    yield from type_changes(subject, old.types, new.types)
    yield from shape_changes(subject, old.shape, new.shape)
    files = not covering.components_cover(new.components, old.components)
    readers = not covering.components_cover(old.components, new.components)
    if files or readers:
        sets = old.components or None, new.components or None
        yield from subject.plain("components", *sets, files=files, readers=readers)
    whole = old.all_components, new.all_components
    yield from subject.plain("all_components", *whole, files=whole[1], readers=whole[0])
    yield from capture_changes(subject, old.captures, new.captures)
    yield from value_changes(subject, Listed(old.values), Listed(new.values))
    yield from _field_changes(subject, old, new)
    for name, was in old.lets.items():
        if (now := new.lets.get(name)) and not covering.is_same(was, now):
            yield subject.change("let", was.source, now.source, item=name, files=True, readers=True)
    yield from _fixed_changes(subject, before, after)
    for name in {**old.usual, **new.usual}:
        usual = old.usual.get(name), new.usual.get(name)
        yield from subject.plain("usual", *usual, item=name, step="none")
    for name in dict.fromkeys(case.attribute for case in (*old.usual_if, *new.usual_if)):
        cases = _usual_words(old, name), _usual_words(new, name)
        yield from subject.plain("usual_if", *cases, item=name, step="none")
    yield from subject.wording(old, new, "doc", "notes")
    for name in {**old.rules, **new.rules}:
        yield from _rule_changes(name, before, after)


def _usual_words(node: Node, name: str) -> str | None:
    cases = (case for case in node.usual_if if case.attribute == name)
    words = (f"{prose.constant(c.value)} if {c.when.sentence}" for c in cases if c.when)
    return "; ".join(words) or None


def _field_changes(subject: Subject, old: Node, new: Node) -> Iterator[Change]:
    before, after = ({field.name: field for field in node.fields} for node in (old, new))
    for name in before | after:
        if name in before and name in after:
            yield from type_changes(subject, before[name].types, after[name].types, item=name)
            yield from subject.wording(before[name], after[name], "doc", item=name)
        elif name in after:
            summary = f"its elements have a new field, {name}"
            yield subject.change(
                "fields", None, name, summary, item=name, files=True, readers=bool(before)
            )
        else:
            summary = f"its elements no longer have the field {name}"
            yield subject.change("fields", name, None, summary, item=name, files=True, readers=True)


def _fixed_changes(subject: Subject, before: Side, after: Side) -> Iterator[Change]:
    """`value`, `fixed`, `fixed_if` and `also_if` act together, so they are compared together."""
    old, new = ([c for c in side.node.checks if c.kind in _FIXED] for side in (before, after))
    for name in dict.fromkeys(check.target for check in (*old, *new)):
        was, now = ([check for check in side if check.target == name] for side in (old, new))
        if was == now or not (_defines(before, name) and _defines(after, name)):
            continue
        files = refuses_more(after.demands(now), before.demands(was))
        readers = refuses_more(before.demands(was), after.demands(now))
        texts = _fixed_words(was), _fixed_words(now)
        if texts[0] == texts[1]:
            continue
        here, item = subject, name
        if subject.section == "node":
            here, item = Subject("attribute", subject.node, name, (now or was)[0].position), ""
        summary = f"{item or 'its value'} was {texts[0] or 'free'}, and is now {texts[1] or 'free'}"
        yield here.change("fixed", *texts, summary, item=item, files=files, readers=readers)


def _defines(side: Side, name: str) -> bool:
    """The value of an attribute that came or went is part of that change."""
    holders = filter(None, (side.context, side.schema.nodes[side.context].each))
    found = (side.schema.attributes_of(holder).get(name) for holder in holders)
    return any(attribute and attribute.is_live for attribute in found)


def _fixed_words(checks: Sequence[Check]) -> str | None:
    cases = []
    for check in checks:
        when = prose.all_hold(check.conditions)
        cases.append(prose.series(map(prose.constant, check.expected)) + f" if {when}" * bool(when))
    return "; ".join(cases) or None


def _rule_changes(name: str, before: Side, after: Side) -> Iterator[Change]:
    old, new = before.node.rules.get(name), after.node.rules.get(name)
    if old == new:
        return
    was, now = (side.demands(_checks_of(side.node, name)) for side in (before, after))
    files, readers = refuses_more(now, was), refuses_more(was, now)
    subject = Subject("rule", after.node.name, name, (new or before.node.rules[name]).position)
    if old and new and old.removed is None and new.removed is None:
        for field, one, two in _rule_fields(old, new):
            yield subject.change(field, one, two, files=files, readers=readers)
        yield from subject.plain("deep", old.deep, new.deep, step="none")
        yield from subject.wording(old, new, "doc")
    elif new and new.removed is None:
        summary = f"a new rule, for {'an' if new.severity == 'error' else 'a'} {new.severity}"
        yield subject.change(PRESENCE, None, new.doc, f"{summary}: {new.doc}", files=files)
    elif old and old.removed is None:
        summary = f"the rule is gone: {new.removed if new else old.doc}"
        yield subject.change(PRESENCE, old.doc, None, summary, readers=readers)
    elif old and new:
        yield from subject.wording(old, new, "removed")


def _checks_of(node: Node, rule: str) -> list[Check]:
    if rule not in node.rules:
        return []
    place = node.rules[rule].position
    found = (check for check in node.checks if check.kind in _FREE)
    return [check for check in found if check.position == place and check.id.endswith(f".{rule}")]


def _rule_fields(old: Rule, new: Rule) -> Iterator[tuple[str, str | None, str | None]]:
    for field, was, now in (("if", old.when, new.when), ("check", old.check, new.check)):
        if not covering.is_same(was, now):
            yield field, was.source if was else None, now.source if now else None
    for field in ("severity", "function", "event"):
        if getattr(old, field) != getattr(new, field):
            yield field, getattr(old, field), getattr(new, field)
