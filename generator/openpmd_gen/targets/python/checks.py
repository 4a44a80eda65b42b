"""The validator: one function for each node, with a statement for each check."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import groupby

from openpmd_gen.model import Check, Expression, Length, Node, Schema, prose, with_bodies
from openpmd_gen.model.names import snake
from openpmd_gen.targets.literals import literal, string
from openpmd_gen.targets.python.layout import (
    Code,
    Text,
    call,
    conjunction,
    dict_code,
    lay_out,
    names_in,
    tolerate,
    tuple_code,
    value_code,
)

_ON_STORED_VALUE = ("type", "shape", "label", "reserved", "value", "range", "format")
_WITH_EXPECTED_VALUE = {
    "forbidden": "forbid",
    "child_forbidden": "forbid_child",
    "label": "flag_labels",
    "reserved": "flag_reserved",
    "value": "expect_value",
    "layout": "expect_layout",
    "components": "expect_components",
    "data_value": "expect_data_values",
}


@dataclass(frozen=True)
class CheckFunction:
    node: str
    name: str
    lines: tuple[str, ...]


@dataclass(frozen=True)
class CheckModule:
    functions: tuple[CheckFunction, ...]
    events: dict[str, tuple[str, str]]
    replaces: tuple[str, ...]
    """The inherited rules that this schema drops, or states anew."""

    @property
    def uses_ops(self) -> bool:
        return any("ops" in names_in(x) for f in self.functions for x in f.lines if "ops" in x)


def check_module(schema: Schema) -> CheckModule:
    """Only the rules that the schema adds or changes."""
    old = {node.name: _by_id(node) for node in with_bodies(schema.inherited)}
    functions, events, replaces = list[CheckFunction](), {}, list[str]()
    for node in with_bodies(schema.nodes):
        before, now = old.get(node.name, {}), _by_id(node)
        if before == now:
            continue
        replaces += [rule for rule in before if now.get(rule) != before[rule]]
        own = [check for check in node.checks if now[check.id] != before.get(check.id)]
        events.update({c.expected: (c.id, str(c.severity)) for c in own if c.kind == "event"})
        if statements := [check for check in own if check.kind != "event"]:
            name = f"check_{snake(node.name)}"
            while any(name == other.name for other in functions):
                name += "_"
            functions.append(CheckFunction(node.name, name, tuple(_body(statements))))
    return CheckModule(tuple(functions), events, tuple(replaces))


def _by_id(node: Node) -> dict[str, list[Check]]:
    found: dict[str, list[Check]] = {}
    for check in node.checks:
        found.setdefault(check.id, []).append(check)
    return found


def _body(checks: Sequence[Check]) -> Iterator[str]:
    bound: set[str] = set()
    for terms, group in groupby(checks, _guard):
        block = list(group)
        for variable in (v for check in block for e in _expressions(check) for v in e.variables):
            if variable.name not in bound:
                bound.add(variable.name)
                yield tolerate(f"    {variable.name} = {variable.code}")
        if terms:
            yield conjunction("if", terms, 4)
        yield from (lay_out(_statement(check), 8 if terms else 4) for check in block)


def _guard(check: Check) -> tuple[str, ...]:
    terms: list[str] = []
    for condition in check.conditions:
        terms += condition.expression.if_true if condition.holds else condition.expression.if_false
    if check.kind == "check":
        terms += check.expected.if_false
    if check.kind in _ON_STORED_VALUE:
        terms.append(f"node.has({string(check.target)})")
    return tuple(dict.fromkeys(terms))


def _expressions(check: Check) -> list[Expression]:
    parts = [condition.expression for condition in check.conditions]
    if check.kind == "check":
        parts.append(check.expected)
    elif check.kind in ("shape", "data_shape"):
        lengths = check.expected[0] if check.kind == "shape" else check.expected
        parts += [length for length in lengths if isinstance(length, Expression)]
    return parts


def _statement(check: Check) -> Code:
    expected, is_error = check.expected, check.severity == "error"
    head = [Text(check.id), *([Text(check.target)] if check.target else [])]
    when = Text(" and ".join(c.sentence for c in check.conditions)) if check.conditions else None
    match check.kind:
        case "missing":
            return call("node.require" if is_error else "node.recommend", *head, when=when)
        case "child_missing":
            return call("node.require_child" if is_error else "node.recommend_child", *head)
        case "type" | "data_type":
            return call(f"node.expect_{check.kind}", *head, *map(Text, expected))
        case "shape":
            lengths, single = expected[0], "True" if expected[1] else None
            if not lengths:
                return call("node.expect_scalar", *head, or_single_element=single)
            return call("node.expect_shape", *head, *_lengths(lengths), or_single_element=single)
        case "data_shape":
            return call("node.expect_data_shape", *head, *_lengths(expected))
        case "fixed" | "component_fixed":
            method = "expect_fixed" + "_on_components" * (check.kind != "fixed")
            return call(f"node.{method}", *head, value_code(expected), when=when)
        case "range":
            bounds = {k: literal(v) for k, v in asdict(expected).items() if v is not None}
            return call("node.expect_range", *head, **bounds)
        case "format":
            return call("node.expect_format", *head, *map(Text, expected))
        case "fields":
            fields = dict_code({string(name): value_code(types) for name, types in expected})
            return call("node.expect_fields", *head, fields)
        case "function":
            names = Text(check.severity), Text(expected[0])
            return call("node.run", *head, *names, deep="True" if expected[1] else None)
        case "check":
            found = dict_code({string(v.label): v.name for v in expected.variables})
            return call("node.fail", *head, Text(check.severity), Text(check.sentence), found)
    return call(f"node.{_WITH_EXPECTED_VALUE[check.kind]}", *head, value_code(expected))


def _lengths(lengths: Sequence[Length]) -> list[Code]:
    codes = tuple_code(n.code if isinstance(n, Expression) else literal(n) for n in lengths)
    labels = [v.label.rstrip(",") for n in lengths for v in getattr(n, "variables", ())]
    if not labels:
        return [codes]
    why = ", ".join(n.sentence if isinstance(n, Expression) else prose.length(n) for n in lengths)
    if len(labels) == 1 and labels[0].startswith(f"{why},"):
        return [codes, Text(labels[0])]
    meanings = " and ".join(label.replace(", ", " is ", 1) for label in labels if ", " in label)
    return [codes, Text(f"{why}, where {meanings}" if meanings else why)]
