"""The resolved model: what the schemas say, with every patch applied and every name checked.

Emitters only format this. Positions take no part in equality, so equal entries mean equal rules.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from openpmd_gen.model.grammar import Grammar as Grammar
from openpmd_gen.model.grammar import Production as Production
from openpmd_gen.model.problems import Position
from openpmd_gen.model.upgrade import UpgradeStep
from openpmd_runtime.grammar import matches

Scope = Literal["required", "recommended", "optional", "reserved"]
Severity = Literal["error", "warning"]
Scalar = str | int | float | bool
Constant = Scalar | tuple[Any, ...]

BASE = "openPMD"
"""The name of the schema that every extension builds on."""


@dataclass(frozen=True)
class Variable:
    """A value that a condition reads from the file. It is None if missing or at fault."""

    code: str
    name: str = field(compare=False)
    label: str = field(compare=False)


@dataclass(frozen=True)
class Expression:
    """A condition or a length, as written, as English and as Python."""

    source: str
    variables: tuple[Variable, ...]
    sentence: str = field(compare=False)
    negation: str = field(compare=False)
    """The sentence for the opposite of a condition."""
    code: str = field(compare=False)
    """The value, or None where it is unknown."""
    if_true: tuple[str, ...] = field(compare=False)
    """Terms that all hold if the condition is known to be true."""
    if_false: tuple[str, ...] = field(compare=False)
    reads: tuple[str, ...] = field(compare=False)
    """The attributes of the same node on which it depends."""
    is_compound: bool = field(default=False, compare=False)
    """Whether its sentence needs brackets when it is joined to another."""
    reads_data: bool = field(default=False, compare=False)
    """Whether it looks at the elements of an array, and so is known only in a deep check."""


Length = int | Expression | None
"""The extent of one axis. None stands for any."""


@dataclass(frozen=True)
class Value:
    """One allowed value."""

    value: Scalar
    doc: str
    cite: tuple[str, ...]
    role: str | None
    labelled: bool
    """Whether `value:text` is understood too, with a warning."""
    position: Position = field(compare=False)


@dataclass(frozen=True)
class Range:
    """Bounds: `min` and `max` are included, `above` and `below` are not."""

    min: float | None = None
    above: float | None = None
    max: float | None = None
    below: float | None = None


@dataclass(frozen=True)
class Capture:
    """A part of a name that varies. Its type is `string`, `integer` or `number`."""

    name: str
    python: str
    type: str
    pattern: str
    optional: bool
    doc: str
    example: Scalar


@dataclass(frozen=True)
class NamePattern:
    """The names that one entry stands for, such as those of `<record>_lvl<level>[_<patch>]`."""

    regex: str
    """With a named group for each capture."""
    spelling: tuple[str, ...]
    """The runs of a name, each with `{capture}`. A run whose captures are absent is left out."""
    captures: tuple[Capture, ...]
    word: str
    """What one such entry is called, in rule ids and in the methods of writers."""


@dataclass(frozen=True)
class Attribute:
    """An attribute. A reserved or removed one may have no type."""

    name: str
    python: str
    types: tuple[str, ...]
    shape: tuple[Length, ...]
    scope: Scope
    doc: str
    notes: tuple[str, ...]
    required_if: Expression | None
    recommended_if: Expression | None
    unless: Expression | None
    only_if: Expression | None
    default: Constant | None
    value: Constant | None
    values: tuple[Value, ...]
    reserved: tuple[Scalar, ...]
    open: bool
    range: Range | None
    pattern: str | None
    """As written, or compiled from the grammar unless that is recursive."""
    form: str | None
    grammar: str | None
    syntax: Grammar | None
    """The grammar that `grammar` names."""
    or_single_element: bool
    examples: tuple[Constant, ...]
    unit: tuple[float, ...] | None
    cite: tuple[str, ...]
    role: str | None
    removed: str | None
    moved_from: str | None
    renamed_from: str | None
    replaced_by: str | None
    position: Position = field(compare=False)
    tool_notes: tuple[str, ...] = field(default=(), compare=False)
    lenient: bool = False
    """Whether a wrong type, shape or value is only a warning."""
    naming: NamePattern | None = None
    """If its name is a pattern. It then stands for each attribute that matches."""
    one_for_all: bool = False
    """Whether one item can stand for all the items of the array."""

    @property
    def is_live(self) -> bool:
        """Whether files may use it."""
        return self.removed is None and self.scope != "reserved"

    @property
    def has_form(self) -> bool:
        """Whether a pattern or a grammar limits its text."""
        return self.pattern is not None or self.syntax is not None

    def accepts(self, text: str) -> bool:
        """Whether its pattern or its grammar admits a text. Without either, any text passes."""
        if self.syntax:
            return self.syntax.accepts(text)
        return self.pattern is None or matches(text, self.pattern)

    @property
    def is_certain(self) -> bool:
        """Whether a reader gives a value or an error, and never None."""
        if self.default is not None:
            return True
        return self.is_live and self.scope == "required" and self.only_if is None


@dataclass(frozen=True)
class Rule:
    """A free-form rule: an expression, a runtime function, or an event of the walk."""

    name: str
    doc: str
    severity: Severity
    when: Expression | None
    check: Expression | None
    function: str | None
    deep: bool
    event: str | None
    removed: str | None
    position: Position = field(compare=False)


@dataclass(frozen=True)
class Fixed:
    """The value that a node demands of an attribute of its own or of its components."""

    attribute: str
    value: Constant
    when: Expression | None
    is_alternative: bool
    """True if, under `when`, this value passes besides the unconditional one."""
    on_components: bool
    position: Position = field(compare=False)


@dataclass(frozen=True)
class Field:
    """A member of a compound dataset."""

    name: str
    types: tuple[str, ...]
    doc: str


@dataclass(frozen=True)
class Condition:
    """An expression that must be known to be true, or known to be false."""

    expression: Expression
    holds: bool = True

    @property
    def sentence(self) -> str:
        return self.expression.sentence if self.holds else self.expression.negation


@dataclass(frozen=True)
class Check:
    """One statement of the validator. Cases of one rule share an id."""

    id: str
    kind: str
    """What is tested. `rules.py` lists the kinds, and what each expects."""
    severity: Severity
    target: str
    """The attribute or child that it is about; empty for the node itself."""
    expected: Any
    conditions: tuple[Condition, ...]
    sentence: str = field(compare=False)
    position: Position = field(compare=False)
    by_pattern: bool = False
    """Whether `target` is a pattern, and the check holds for each attribute that matches."""


@dataclass(frozen=True)
class Shortcut:
    """A customary record that only the writers know. No check and no reader speaks of it."""

    name: str
    doc: str
    dimension: tuple[float, ...]


@dataclass(frozen=True)
class Node:
    """A kind of group or dataset. It lists its own entries, and not those that it inherits."""

    name: str
    parent: str | None
    kind: str
    doc: str
    notes: tuple[str, ...]
    each: str | None
    """The node of every member that `children` does not name. It is inherited."""
    lets: Mapping[str, Expression]
    attributes: Mapping[str, Attribute]
    children: "Mapping[str, Child]"
    rules: Mapping[str, Rule]
    marked_by: tuple[str, ...]
    layout: Literal["scalar", "vector"] | None
    types: tuple[str, ...]
    """The types of its data. Like `shape`, `values` and `fields`, it holds for each component."""
    shape: tuple[Length, ...] | None
    components: tuple[tuple[str, ...], ...]
    values: tuple[Value, ...]
    fields: tuple[Field, ...]
    fixed: tuple[Fixed, ...]
    usual: Mapping[str, Constant]
    """Values that a writer fills in, and that are not checked."""
    usual_if: tuple[Fixed, ...]
    """The same, each under a condition. The first that holds goes before `usual`."""
    checks: tuple[Check, ...]
    position: Position = field(compare=False)
    tool_notes: tuple[str, ...] = field(default=(), compare=False)
    hinted_by: tuple[str, ...] = ()
    """Attributes that mark it if it has them all, or if no other member of its group is marked."""
    captures: tuple[Capture, ...] = ()
    """The parts of its name, where a child's pattern leads to it."""
    all_components: bool = False
    """Whether a record must have every name of one set in `components`."""
    rule_prefix: str = ""
    """How the ids of its rules begin."""
    shortcuts: tuple[Shortcut, ...] = ()


@dataclass(frozen=True)
class Child:
    """A named member of a group."""

    name: str
    python: str
    node: str
    scope: Scope
    doc: str
    at: str | None
    """The attribute that gives its path, as `name` or `Node.name`."""
    numbered: bool
    role: str | None
    prefix: str | None
    offset: str | None
    zero_if_absent: bool
    bit_fields: str | None
    example: tuple[float, ...]
    """A typical element of its data in SI, or one for each component."""
    removed: str | None
    renamed_from: str | None
    replaced_by: str | None
    body: Node
    """What holds for this child alone: a node named `Owner.child`, whose parent is `node`."""
    position: Position = field(compare=False)
    unless: Expression | None = None
    """A condition on its owner under which it may be absent."""
    naming: NamePattern | None = None
    """If its name is a pattern. It then stands for each member that matches."""
    paths: tuple[str, ...] = ()
    """Paths at which it is, besides any that the attribute `at` gives."""
    wildcards: bool = False
    """Whether `%` and `%%` are wildcards in the attribute too, as they are in `paths`."""
    anywhere: bool = False
    """Whether a path that does not start with a slash is sought at any depth."""
    one_for_all: bool = False
    """Whether a component with one element stands for all particles."""

    @property
    def is_placed(self) -> bool:
        """Whether a path, and not its name, says where it is."""
        return bool(self.at or self.paths)


@dataclass(frozen=True)
class BitField:
    """A run of bits. `shift` is the place of its lowest one."""

    name: str
    bits: int
    shift: int
    identity: bool
    doc: str


@dataclass(frozen=True)
class BitFields:
    """An unsigned integer that packs several, from the top down."""

    name: str
    width: int
    doc: str
    fields: tuple[BitField, ...]
    position: Position = field(compare=False)


@dataclass(frozen=True)
class Source:
    """The text that a schema encodes."""

    title: str
    url: str | None
    authors: str | None
    licence: str | None


@dataclass(frozen=True)
class Departure:
    """A deliberate difference from the text, in one aspect of one entry (`Node.name`)."""

    entry: str
    aspect: str
    text: str
    schema: str
    reason: str
    edition: str | None
    """If given, it holds only for the text with this fingerprint."""
    position: Position = field(compare=False)


@dataclass(frozen=True, eq=False)
class Schema:
    """The base standard or an extension, as it applies under one version of the standard."""

    name: str
    version: str
    """Its own version, which for an extension need not be `standard`."""
    standard: str
    module: str
    title: str
    status: str
    doc: str
    notes: tuple[str, ...]
    proposals: tuple[str, ...]
    """The proposals that it comes from, or that amend it."""
    unchecked: tuple[str, ...]
    """What its text demands, and no tool could check."""
    source: Source | None
    departures: tuple[Departure, ...]
    upgrade: tuple[UpgradeStep, ...]
    id: int | None
    requires: tuple[str, ...]
    excludes: tuple[str, ...]
    declarable: bool
    recognised_by: Expression | None
    also_declared_as: str | None
    grammars: Mapping[str, Grammar]
    bit_fields: Mapping[str, BitFields]
    nodes: Mapping[str, Node]
    """The whole tree: the base, the required extensions and this schema."""
    inherited: Mapping[str, Node]
    """The same tree without this schema. Empty for the base."""
    builds_on: "tuple[Schema, ...]"
    """The base, and then all that it requires, each after its own requirements."""
    position: Position
    tool_notes: tuple[str, ...] = ()
    amended: Position | None = None
    """Where it was first written, if `position` is that of an amendment."""

    @property
    def is_proposed(self) -> bool:
        """Whether some or all of it has not been adopted."""
        return self.status == "proposed" or bool(self.proposals)

    def lineage(self, name: str) -> tuple[Node, ...]:
        """A node and those that it inherits from, the most general first."""
        node = self.nodes[name]
        return (*self.lineage(node.parent), node) if node.parent else (node,)

    def attributes_of(self, name: str) -> dict[str, Attribute]:
        """A node's attributes, inherited ones included."""
        return {k: v for node in self.lineage(name) for k, v in node.attributes.items()}

    def children_of(self, name: str) -> dict[str, Child]:
        """A node's named children, inherited ones included."""
        return {k: v for node in self.lineage(name) for k, v in node.children.items()}

    @property
    def root(self) -> Node:
        return next(node for node in self.nodes.values() if node.kind == "series")


@dataclass(frozen=True, eq=False)
class Standard:
    """One version of the standard, with every extension that can be applied to it."""

    version: str
    package: str
    base: Schema
    extensions: tuple[Schema, ...]
    """Each after those that it requires."""

    @property
    def schemas(self) -> tuple[Schema, ...]:
        return (self.base, *self.extensions)


@dataclass(frozen=True, eq=False)
class Model:
    """All versions, the oldest first."""

    standards: tuple[Standard, ...]
    superseded: tuple[Schema, ...] = ()
    """Versions of extensions that no standard uses. They can be compared, and get no bindings."""


def with_bodies(nodes: Mapping[str, Node]) -> Iterator[Node]:
    """Each node, followed by the bodies of its children."""
    for node in nodes.values():
        yield node
        yield from (child.body for child in node.children.values())
