"""The validator: which checks each node's function makes, and under which conditions.

The code of each check is in the templates `_check_body.j2` and `_statement.j2`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from openpmd_gen.model import Check, Expression, Length, Node, Schema, Variable, prose, with_bodies
from openpmd_gen.model.names import snake
from openpmd_gen.targets.python.layout import names_in
from openpmd_gen.targets.templating import Templates

_ON_STORED_VALUE = (
    "type",
    "shape",
    "shape_or_one",
    "label",
    "reserved",
    "value",
    "range",
    "format",
    "grammar",
)


@dataclass(frozen=True)
class Block:
    """Consecutive checks that run under the same conditions."""

    variables: tuple[Variable, ...]
    """The values that the block reads from the file, and that no earlier block has read."""
    terms: tuple[str, ...]
    """The conditions, as code. All of them must hold."""
    needs: str | None
    """The attribute that must be present, because the checks look at its value.

    If it is a pattern, the checks are made for each attribute that matches.
    """
    checks: tuple[Check, ...]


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


def check_module(schema: Schema, templates: Templates) -> CheckModule:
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
            blocks = list(_blocks(statements))
            body = templates.render("python/_check_body.j2", schema=schema, blocks=blocks)
            functions.append(CheckFunction(node.name, name, tuple(body.splitlines())))
    return CheckModule(tuple(functions), events, tuple(replaces))


def _by_id(node: Node) -> dict[str, list[Check]]:
    found: dict[str, list[Check]] = {}
    for check in node.checks:
        found.setdefault(check.id, []).append(check)
    return found


def _blocks(checks: Sequence[Check]) -> Iterator[Block]:
    bound: set[str] = set()
    for (terms, needs), group in groupby(checks, _guard):
        block = tuple(group)
        read = (v for check in block for e in _expressions(check) for v in e.variables)
        new = {variable.name: variable for variable in read if variable.name not in bound}
        bound.update(new)
        yield Block(tuple(new.values()), terms, needs, block)


def _guard(check: Check) -> tuple[tuple[str, ...], str | None]:
    terms: list[str] = []
    for condition in check.conditions:
        terms += condition.expression.if_true if condition.holds else condition.expression.if_false
    if check.kind == "check":
        terms += check.expected.if_false
    is_on_value = check.kind in _ON_STORED_VALUE or check.by_pattern
    return tuple(dict.fromkeys(terms)), check.target if is_on_value else None


def _expressions(check: Check) -> list[Expression]:
    parts = [condition.expression for condition in check.conditions]
    if check.kind == "check":
        parts.append(check.expected)
    elif check.kind in ("shape", "shape_or_one", "data_shape"):
        lengths = check.expected[0] if check.kind == "shape" else check.expected
        parts += [length for length in lengths if isinstance(length, Expression)]
    return parts


def explain_lengths(lengths: Sequence[Length]) -> str | None:
    """Where the lengths of a shape come from, for a message. None if they are all constant."""
    labels: list[str] = [
        v.label.rstrip(",") for n in lengths for v in getattr(n, "variables", ()) if v.label
    ]
    if not labels:
        return None
    why = ", ".join(n.sentence if isinstance(n, Expression) else prose.length(n) for n in lengths)
    if len(labels) == 1 and labels[0].startswith(f"{why},"):
        return labels[0]
    meanings = " and ".join(label.replace(", ", " is ", 1) for label in labels if ", " in label)
    return f"{why}, where {meanings}" if meanings else why
