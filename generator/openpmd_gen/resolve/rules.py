"""Derive the checks of a node, with their ids, from its entries.

| kind | `expected` |
|---|---|
| missing, child_missing; for a pattern none_matches, no_child_matches | None |
| forbidden, child_forbidden | the reason, as a sentence |
| type, data_type | the names of the types |
| shape, data_shape | the lengths, and for `shape` whether one element passes for a scalar |
| shape_or_one | the lengths, for which one item can also stand |
| value, data_value, reserved, label | the values that pass, are reserved, or take a label |
| fixed, component_fixed | the whole values of which one must be stored |
| range | a `Range` |
| format | the pattern and its form |
| grammar | a recursive `Grammar` and its form |
| layout | "scalar" or "vector" |
| components, all_components | the sets of names |
| fields | pairs of a name and its types |
| check | the `Expression` that must hold |
| function | its name, and whether it is deep |
| event | its name |
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from openpmd_gen.model import Attribute, Check, Child, Condition, Node, Rule, Severity, prose
from openpmd_gen.model.names import id_word, snake
from openpmd_gen.model.problems import Position

_ABSENT = {
    "reserved": "should be absent, as the name is reserved",
    "removed": "should be absent, as it has been removed",
}
_PLAIN = "holds numbers, booleans or text"


def derive_checks(node: Node) -> tuple[Check, ...]:
    """In the order in which they run: a value is checked before a condition relies on it."""
    prefix = node.rule_prefix
    return (
        *(check for entry in _in_order(node) for check in _attribute_checks(prefix, entry)),
        *_fixed_checks(prefix, node),
        *_data_checks(prefix, node),
        *(check for child in node.children.values() for check in _child_checks(prefix, child)),
        *(check for rule in node.rules.values() for check in _rule_checks(prefix, rule)),
    )


def entry_word(entry: Attribute | Child) -> str:
    """How an entry appears in the ids of its rules."""
    return id_word(entry.name, entry.naming.word if entry.naming else entry.python)


def _check(
    rule: str,
    kind: str,
    target: str,
    expected: Any,
    claim: str,
    position: Position,
    conditions: tuple[Condition, ...] = (),
    severity: Severity = "error",
) -> Check:
    if conditions:
        claim = f"If {prose.all_hold(conditions)}, {claim}"
    elif not target:
        claim = claim[0].upper() + claim[1:]
    return Check(rule, kind, severity, target, expected, conditions, f"{claim}.", position)


def _in_order(node: Node) -> list[Attribute]:
    """Each attribute after those that its conditions read."""
    ordered: dict[str, Attribute] = {}
    seen: set[str] = set()
    todo = [(name, False) for name in reversed(list(node.attributes))]
    while todo:
        name, is_ready = todo.pop()
        if is_ready:
            ordered[name] = node.attributes[name]
        elif name in node.attributes and name not in seen:
            seen.add(name)
            a = node.attributes[name]
            parts = (*a.shape, a.required_if, a.recommended_if, a.unless, a.only_if)
            reads = [other for part in parts for other in getattr(part, "reads", ())]
            todo += [(name, True), *((other, False) for other in reversed(reads))]
    return list(ordered.values())


def _attribute_checks(prefix: str, entry: Attribute) -> Iterator[Check]:
    name = entry.name
    applies = (Condition(entry.only_if),) if entry.only_if else ()

    def check(
        suffix: str,
        kind: str,
        expected: Any,
        claim: str,
        *conditions: Condition,
        severity: Severity = "error",
    ) -> Check:
        rule, when = f"{prefix}.{entry_word(entry)}.{suffix}", (*applies, *conditions)
        if entry.lenient and kind != "missing":
            severity = "warning"
        found = _check(
            rule, kind, name, expected, f"{name} {claim}", entry.position, when, severity
        )
        if entry.naming and kind == "missing":
            return replace(found, kind="none_matches")
        return replace(found, by_pattern=entry.naming is not None)

    if not entry.is_live:
        suffix = "reserved" if entry.removed is None else "removed"
        reason = entry.removed or "The name is kept for later use."
        yield check(suffix, "forbidden", reason, _ABSENT[suffix], severity="warning")
        return
    needed = (Condition(entry.unless, holds=False),) if entry.unless else ()
    if entry.scope == "required" or entry.required_if:
        when = (Condition(entry.required_if),) if entry.required_if else ()
        yield check("missing", "missing", None, "must be present", *when, *needed)
    if entry.scope == "recommended" or entry.recommended_if:
        when = (Condition(entry.recommended_if),) if entry.recommended_if else ()
        suffix = "recommended" if entry.required_if else "missing"
        yield check(
            suffix, "missing", None, "should be present", *when, *needed, severity="warning"
        )
    claim = f"has the type {prose.series(entry.types or '?')}"
    yield check("type", "type", entry.types, _PLAIN if "any" in entry.types else claim)
    shape = prose.shape(entry.shape) + " or a single element" * entry.or_single_element
    if entry.one_for_all:
        claim = f"is {prose.shape(entry.shape)}, or one item that stands for all"
        yield check("shape", "shape_or_one", entry.shape, claim)
    else:
        yield check("shape", "shape", (entry.shape, entry.or_single_element), f"is {shape}")
    holds = "holds only" if entry.shape else "is"
    if labelled := tuple(value.value for value in entry.values if value.labelled):
        claim = f"should have no label after {prose.series(map(prose.constant, labelled))}"
        yield check("label", "label", labelled, claim, severity="warning")
    if entry.reserved:
        claim = f"should not be the reserved {prose.series(map(prose.constant, entry.reserved))}"
        yield check("reserved", "reserved", entry.reserved, claim, severity="warning")
    if entry.values and not entry.open:
        allowed = tuple(value.value for value in entry.values)
        yield check(
            "value", "value", allowed, f"{holds} {prose.series(map(prose.constant, allowed))}"
        )
    if entry.value is not None:
        yield check("value", "fixed", (entry.value,), f"is {prose.constant(entry.value)}")
    if entry.range:
        claim = f"{'has entries that are' if entry.shape else 'is'} {prose.bounds(entry.range)}"
        yield check("range", "range", entry.range, claim)
    if entry.pattern:
        yield check("format", "format", (entry.pattern, entry.form), f"has the form: {entry.form}")
    elif entry.syntax:
        yield check("format", "grammar", (entry.syntax, entry.form), f"has the form: {entry.form}")


def _fixed_checks(prefix: str, node: Node) -> Iterator[Check]:
    for fixed in node.fixed:
        name, values = fixed.attribute, [fixed.value]
        same = [other for other in node.fixed if other.attribute == name]
        conditions: tuple[Condition, ...] = (Condition(fixed.when),) if fixed.when else ()
        if fixed.is_alternative:
            values[:0] = [other.value for other in same if other.when is None]
        elif fixed.when is None:
            conditions = tuple(
                Condition(other.when, holds=False)
                for other in same
                if other.when and other.is_alternative
            )
        kind = "component_fixed" if fixed.on_components else "fixed"
        claim = f"{name} is {prose.series(map(prose.constant, values))}"
        rule = f"{prefix}.{id_word(name, snake(name))}.value"
        yield _check(rule, kind, name, tuple(values), claim, fixed.position, conditions)


def _data_checks(prefix: str, node: Node) -> Iterator[Check]:
    def check(suffix: str, kind: str, expected: Any, claim: str) -> Check:
        return _check(f"{prefix}.{suffix}", kind, "", expected, claim, node.position)

    if node.layout:
        yield check("layout", "layout", node.layout, f"it is a {node.layout} record")
    if node.components:
        sets = " or from ".join(f"({', '.join(names)})" for names in node.components)
        yield check("components", "components", node.components, f"its components are from {sets}")
    if node.components and node.all_components:
        sets = " or ".join(f"({', '.join(names)})" for names in node.components)
        claim = f"it has all the components {sets}"
        yield check("components.missing", "all_components", node.components, claim)
    if node.types:
        claim = f"its data has the type {prose.series(node.types)}"
        yield check("type", "data_type", node.types, claim)
    if node.shape is not None:
        yield check("shape", "data_shape", node.shape, f"its data is {prose.shape(node.shape)}")
    if node.fields:
        fields = tuple((field.name, field.types) for field in node.fields)
        names = prose.series((field.name for field in node.fields), "and")
        yield check("fields", "fields", fields, f"its elements have the fields {names}")
    if values := tuple(value.value for value in node.values):
        claim = f"its data holds only {prose.series(map(prose.constant, values))} (a deep check)"
        yield check("value", "data_value", values, claim)


def _child_checks(prefix: str, child: Child) -> Iterator[Check]:
    name, position, word = child.name, child.position, entry_word(child)
    if child.removed is not None or child.scope == "reserved":
        suffix = "reserved" if child.removed is None else "removed"
        reason = child.removed or "The name is kept for later use."
        rule, claim = f"{prefix}.{word}.{suffix}", f"{name} {_ABSENT[suffix]}"
        yield _check(rule, "child_forbidden", name, reason, claim, position, (), "warning")
    elif child.scope != "optional":
        severity: Severity = "error" if child.scope == "required" else "warning"
        verb = "must" if child.scope == "required" else "should"
        claim = f"{name} {verb} be present"
        if child.at:
            claim = f"{child.at.rpartition('.')[2]}, if it is given, {verb} lead to a group"
        elif child.paths:
            claim = f"{prose.series(child.paths)} {verb} lead to a group"
        rule, kind = (
            f"{prefix}.{word}.missing",
            "no_child_matches" if child.naming else "child_missing",
        )
        needed = (Condition(child.unless, holds=False),) if child.unless else ()
        yield _check(rule, kind, name, None, claim, position, needed, severity)


def _rule_checks(prefix: str, rule: Rule) -> Iterator[Check]:
    bodies = {
        "check": rule.check,
        "function": rule.function and (rule.function, rule.deep),
        "event": rule.event,
    }
    conditions = (Condition(rule.when),) if rule.when else ()
    for kind, expected in bodies.items():
        if expected and rule.removed is None:
            name = f"{prefix}.{rule.name}"
            yield Check(
                name, kind, rule.severity, "", expected, conditions, rule.doc, rule.position
            )
            return
