"""The entries of a schema, in the terms in which they are compared with a text."""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from openpmd_gen.audit import phrases
from openpmd_gen.audit.facts import Case, Clause, Facts, Presence
from openpmd_gen.model import Attribute, Child, Expression, Fixed, Length, Node, Schema, prose
from openpmd_gen.model.problems import Position

_NEGATIONS = (ast.Not, ast.NotEq, ast.NotIn)


@dataclass(frozen=True, eq=False)
class Slot:
    """An attribute, a named child, or a node whose instances are known by their attributes."""

    node: str
    name: str
    """Empty for a node."""
    source: Attribute | Child | Node
    facts: Facts
    inherited: Facts | None = None
    """What was said of it before this extension."""

    @property
    def label(self) -> str:
        return f"{self.node}.{self.name}" if self.name else self.node

    @property
    def position(self) -> Position:
        return self.source.position

    @property
    def is_own(self) -> bool:
        """Whether this schema adds or changes it, so that its text must speak of it."""
        return self.facts != self.inherited


def slots_of(schema: Schema) -> list[Slot]:
    before = replace(schema, nodes=schema.inherited)
    inherited = {_key(slot): slot.facts for slot in _slots(before)}
    return [replace(slot, inherited=inherited.get(_key(slot))) for slot in _slots(schema)]


def dimension_name(nodes: Mapping[str, Node]) -> str:
    """The attribute that holds the powers of a unit. Texts state an attribute's unit with it."""
    attributes = (entry for node in nodes.values() for entry in node.attributes.values())
    return next((entry.name for entry in attributes if entry.role == "dimension"), "")


def _key(slot: Slot) -> tuple[str, type]:
    return slot.label, type(slot.source)


def _slots(schema: Schema) -> Iterator[Slot]:
    dimension = dimension_name(schema.nodes)
    for node in schema.nodes.values():
        if node.marked_by:
            facts = replace(_data_facts(schema, [node]), presence=Presence("optional"))
            yield Slot(node.name, "", node, facts)
        for attribute in node.attributes.values():
            if attribute.removed is None:
                facts = _attribute_facts(schema, node, attribute)
                facts.fixed = {dimension: (Case(attribute.unit),)} if attribute.unit else {}
                yield Slot(node.name, attribute.name, attribute, facts)
        for child in node.children.values():
            # With `at`, the name is only one in Python: the file gives the path.
            if child.removed is None and child.at is None:
                facts = _data_facts(schema, [*schema.lineage(child.node), child.body])
                yield Slot(
                    node.name, child.name, child, replace(facts, presence=Presence(child.scope))
                )


def _attribute_facts(schema: Schema, node: Node, attribute: Attribute) -> Facts:
    value = () if attribute.value is None else (Case(attribute.value),)
    cited = (*attribute.cite, *(cite for entry in attribute.values for cite in entry.cite))
    # An array of any length can be the one that defines a length for the others.
    counts = [k for k, v in node.lets.items() if v.source == f"len({attribute.name})"]
    bounds = vars(attribute.range) if attribute.range else {}
    return Facts(
        types=attribute.types,
        shape=tuple(counts[:1]) or tuple(map(_length, attribute.shape)),
        is_vector=False,
        presence=_presence(attribute),
        default=attribute.default,
        value=value + _cases(schema, node.fixed, attribute.name),
        values=tuple(str(entry.value) for entry in attribute.values),
        is_open=attribute.open,
        reserved=tuple(map(str, attribute.reserved)),
        range={key: float(bound) for key, bound in bounds.items() if bound is not None},
        cite=tuple(phrases.dois(" ".join(cited))),
    )


def _data_facts(schema: Schema, nodes: list[Node]) -> Facts:
    """What the nodes say of their data; the last has the last word."""
    facts = Facts()
    for node in nodes:
        members = tuple(kind for member in node.fields for kind in member.types)
        facts.types = node.types or tuple(dict.fromkeys(members)) or facts.types
        facts.shape = facts.shape if node.shape is None else tuple(map(_length, node.shape))
        facts.is_vector = node.layout == "vector" if node.layout else facts.is_vector
        facts.values = tuple(str(entry.value) for entry in node.values) or facts.values
        facts.components = node.components or facts.components
        facts.fields = tuple(member.name for member in node.fields) or facts.fields
        facts.fixed |= {f.attribute: _cases(schema, node.fixed, f.attribute) for f in node.fixed}
    return facts


def _cases(schema: Schema, fixed: Iterable[Fixed], name: str) -> tuple[Case, ...]:
    return tuple(
        Case(entry.value, _trigger(schema, entry.when) if entry.when else None)
        for entry in fixed
        if entry.attribute == name
    )


def _trigger(schema: Schema, when: Expression) -> Clause:
    """A condition on a list of values, with "is not one" turned into "is any of the others"."""
    found = _clause("if", when)
    attributes = (entry for node in schema.nodes.values() for entry in node.attributes.values())
    listed = {str(v.value) for a in attributes if a.name in when.reads for v in a.values}
    if found.negated and listed:
        return Clause(found.terms ^ listed, False, found.words)
    return found


def _presence(attribute: Attribute) -> Presence:
    scope, otherwise = attribute.scope, "optional"
    conditions = [("if", attribute.only_if), ("unless", attribute.unless)]
    if attribute.required_if or attribute.recommended_if:
        scope, otherwise = "required" if attribute.required_if else "recommended", attribute.scope
        conditions.insert(0, ("if", attribute.required_if or attribute.recommended_if))
    clauses = [_clause(word, expression) for word, expression in conditions if expression]
    if not clauses:
        return Presence(scope)
    terms = frozenset(term for clause in clauses for term in clause.terms)
    words = ", ".join(clause.words for clause in clauses)
    return Presence(scope, Clause(terms, clauses[0].negated, words), otherwise)


def _clause(word: str, expression: Expression) -> Clause:
    tree = ast.parse(expression.source, mode="eval")
    parts = list(ast.walk(tree))
    # Functions, and the nodes before a dot, are not what the condition is about.
    skipped = [part.func for part in parts if isinstance(part, ast.Call)]
    skipped += [part.value for part in parts if isinstance(part, ast.Attribute)]
    terms = set()
    for part in parts:
        match part:
            case ast.Name(name) | ast.Attribute(_, name) if part not in skipped:
                terms.add(name)
            case ast.Constant(str() | int() | float() as value):
                terms.add(str(value))
    negations = sum(isinstance(part, _NEGATIONS) for part in parts) + (word == "unless")
    return Clause(frozenset(terms), negations % 2 == 1, f"{word} {expression.source}")


def _length(length: Length) -> str:
    """`N * 2` and `2 * Node.N` as `2*N`."""
    return "*".join(sorted(re.sub(r"\w+\.| ", "", prose.length(length)).split("*")))
