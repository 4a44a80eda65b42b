"""The entries of a schema, in the terms in which they are compared with a text."""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from openpmd_gen.audit import phrases
from openpmd_gen.audit.facts import Case, Clause, Facts, Presence
from openpmd_gen.model import (
    Attribute,
    Child,
    Constant,
    Expression,
    Fixed,
    Length,
    Node,
    Schema,
    prose,
    with_bodies,
)
from openpmd_gen.model.problems import Position

_NEGATIONS = (ast.Not, ast.NotEq, ast.NotIn)
_NOT_PLAIN = (
    ast.And,
    ast.BinOp,
    ast.Subscript,
    ast.comprehension,
    ast.Lt,
    ast.LtE,
    ast.Gt,
    ast.GtE,
)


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
    usual: Mapping[str, Constant] = field(default_factory=dict)
    attributes: frozenset[str] = frozenset()
    """The attributes that a record and its components can have."""
    ruled: frozenset[str] = frozenset()
    """The words in the free-form rules near it. Such a rule may demand more than its facts show."""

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

    @property
    def is_attribute(self) -> bool:
        return isinstance(self.source, Attribute)


class Nodes(dict[str, Node]):
    """The nodes of a schema by name, with the bodies of their children, such as `Owner.child`."""

    def __init__(self, nodes: Mapping[str, Node]) -> None:
        super().__init__((node.name, node) for node in with_bodies(nodes))

    def lineage(self, name: str | None) -> list[Node]:
        """A node and those that it inherits from, the most general first."""
        return [*self.lineage(self[name].parent), self[name]] if name else []

    def each(self, name: str) -> str | None:
        return next((node.each for node in self.lineage(name)[::-1] if node.each), None)

    def attributes(self, name: str | None) -> dict[str, Attribute]:
        return {k: entry for node in self.lineage(name) for k, entry in node.attributes.items()}

    def are_related(self, one: str, other: str) -> bool:
        return self[other] in self.lineage(one) or self[one] in self.lineage(other)

    def of_kind(self, kind: str) -> str:
        """The most general node of a kind."""
        return next(name for name, node in self.items() if node.kind == kind and "." not in name)

    @property
    def dimension(self) -> str:
        """The attribute that holds the powers of a unit. Texts state any unit with it."""
        attributes = (entry for node in self.values() for entry in node.attributes.values())
        return next((entry.name for entry in attributes if entry.role == "dimension"), "")


def slots_of(schema: Schema) -> list[Slot]:
    before = {(s.label, s.is_attribute): s.facts for s in _slots(Nodes(schema.inherited))}
    slots = _slots(Nodes(schema.nodes))
    return [replace(slot, inherited=before.get((slot.label, slot.is_attribute))) for slot in slots]


def name_key(name: str) -> str:
    """A name without the names of its placeholders. One that is all placeholder gives nothing."""
    key = re.sub(r"<[^<>]*>", "<>", name)
    return "" if key == "<>" else key


def _slots(nodes: Nodes) -> Iterator[Slot]:
    dimension = nodes.dimension
    ruled = {name: _words_in_rules(node) for name, node in nodes.items()}
    for node in nodes.values():
        nearby = {w for name in nodes if _is_near(nodes, name, node) for w in ruled[name]}
        if node.marked_by:
            yield _data_slot(nodes, node.name, "", node, Presence("optional"), ruled[node.name])
        for attribute in node.attributes.values():
            if attribute.removed is None:
                facts = _attribute_facts(nodes, node, attribute)
                facts.fixed = {dimension: (Case(attribute.unit),)} if attribute.unit else {}
                yield Slot(node.name, attribute.name, attribute, facts, ruled=frozenset(nearby))
        for child in node.children.values():
            # With `at`, the name is only one in Python: the file gives the path.
            if child.removed is None and not child.is_placed:
                unless = _clause("unless", child.unless) if child.unless else None
                presence = Presence(child.scope, unless)
                own = (child.node, nodes[child.node].each) if child.node != node.each else ()
                words = {w for name in (child.body.name, *own) if name for w in ruled[name]}
                words |= ruled[node.name] if child.name in ruled[node.name] else set()
                yield _data_slot(nodes, node.name, child.name, child, presence, words)


def _is_near(nodes: Nodes, name: str, node: Node) -> bool:
    """Whether the rules of the node with that name are likely to speak of this node's entries."""
    return bool(nodes[name].rules) and (
        node.name in (name, name.partition(".")[0], nodes[name].parent) or name == node.each
    )


def _words_in_rules(node: Node) -> set[str]:
    """What the node's rules check. Names that only decide whether a rule applies do not count."""
    sources = [rule.check.source for rule in node.rules.values() if rule.check]
    words = set(re.findall(r"\w+", " ".join(sources)))
    used = (let.source for name, let in node.lets.items() if name in words)
    return words | set(re.findall(r"\w+", " ".join(used)))


def _attribute_facts(nodes: Nodes, node: Node, attribute: Attribute) -> Facts:
    value = () if attribute.value is None else (Case(attribute.value),)
    cited = (*attribute.cite, *(cite for entry in attribute.values for cite in entry.cite))
    # An array of any length can be the one that defines a length for the others.
    counts = [k for k, v in node.lets.items() if v.source == f"len({attribute.name})"]
    bounds = vars(attribute.range) if attribute.range else {}
    return Facts(
        types=attribute.types,
        shape=tuple(counts[:1]) or _shape(nodes, attribute.shape),
        is_vector=False,
        presence=_presence(attribute),
        default=attribute.default,
        value=value + _cases(nodes, node.fixed, attribute.name),
        values=tuple(str(entry.value) for entry in attribute.values),
        is_open=attribute.open,
        reserved=tuple(map(str, attribute.reserved)),
        range={key: float(bound) for key, bound in bounds.items() if bound is not None},
        cite=tuple(phrases.dois(" ".join(cited))),
    )


def _data_slot(
    nodes: Nodes, owner: str, name: str, source: Child | Node, presence: Presence, ruled: set[str]
) -> Slot:
    """What the nodes say of their data; the most special one has the last word."""
    own = source.body.name if isinstance(source, Child) else source.name
    facts, usual = Facts(presence=presence), dict[str, Constant]()
    for node in nodes.lineage(own):
        members = tuple(kind for member in node.fields for kind in member.types)
        facts.types = node.types or tuple(dict.fromkeys(members)) or facts.types
        facts.shape = facts.shape if node.shape is None else _shape(nodes, node.shape)
        facts.is_vector = node.layout == "vector" if node.layout else facts.is_vector
        facts.values = tuple(str(entry.value) for entry in node.values) or facts.values
        facts.components = node.components or facts.components
        facts.fields = tuple(member.name for member in node.fields) or facts.fields
        facts.fixed |= {f.attribute: _cases(nodes, node.fixed, f.attribute) for f in node.fixed}
        usual |= node.usual
        if node.all_components and len(facts.components) == 1:
            facts.required_components = facts.components[0]
    attributes = frozenset((*nodes.attributes(own), *nodes.attributes(nodes.each(own))))
    return Slot(owner, name, source, facts, None, usual, attributes, frozenset(ruled))


def _cases(nodes: Nodes, fixed: Iterable[Fixed], name: str) -> tuple[Case, ...]:
    return tuple(
        Case(entry.value, _trigger(nodes, entry.when) if entry.when else None)
        for entry in fixed
        if entry.attribute == name
    )


def _trigger(nodes: Nodes, when: Expression) -> Clause:
    """A condition on a list of values, with "is not one" turned into "is any of the others"."""
    found = _clause("if", when)
    attributes = (entry for node in nodes.values() for entry in node.attributes.values())
    listed = {str(v.value) for a in attributes if a.name in when.reads for v in a.values}
    if found.negated and listed:
        return replace(found, terms=found.terms ^ listed, negated=False)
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
    is_plain = len(clauses) == 1 and clauses[0].is_plain
    return Presence(scope, Clause(terms, clauses[0].negated, words, is_plain), otherwise)


def _clause(word: str, expression: Expression) -> Clause:
    parts = list(ast.walk(ast.parse(expression.source, mode="eval")))
    # Functions, and the nodes before a dot, are not what the condition is about.
    functions = [part.func for part in parts if isinstance(part, ast.Call)]
    skipped = functions + [part.value for part in parts if isinstance(part, ast.Attribute)]
    terms = set()
    for part in parts:
        match part:
            case ast.Name(name) | ast.Attribute(_, name) if part not in skipped:
                terms.add(name)
            case ast.Constant(str() | int() | float() as value):
                terms.add(str(value))
    negations = sum(isinstance(part, _NEGATIONS) for part in parts) + (word == "unless")
    names = {part.id for part in parts if isinstance(part, ast.Name) and part not in skipped}
    is_plain = (
        all(name in expression.reads or f"has({name})" in expression.source for name in names)
        and "self" not in expression.source
        and all(ast.unparse(function) == "has" for function in functions)
        and not any(isinstance(part, _NOT_PLAIN) for part in parts)
    )
    return Clause(frozenset(terms), negations % 2 == 1, f"{word} {expression.source}", is_plain)


def _shape(nodes: Nodes, lengths: Iterable[Length]) -> tuple[str, ...]:
    """`N * 2` and `2 * Node.N` become `2*N`. A `let` that only renames an attribute is replaced."""
    lets = (pair for node in nodes.values() for pair in node.lets.items())
    renamed = {name: let.source for name, let in lets if let.source.isidentifier()}
    products = (
        re.sub(r"\w+\.|(?<!\w) | (?!\w)", "", prose.length(length)).split("*") for length in lengths
    )
    return tuple("*".join(sorted(renamed.get(f, f) for f in factors)) for factors in products)
