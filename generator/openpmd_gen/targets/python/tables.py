"""The tables from which the runtime learns the hierarchy."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from openpmd_gen.model import (
    Attribute,
    Capture,
    Child,
    Expression,
    Model,
    NamePattern,
    Node,
    Scalar,
    Schema,
)
from openpmd_gen.model.grammar import pattern_sample
from openpmd_gen.model.literals import literal, string
from openpmd_gen.model.names import snake
from openpmd_gen.model.vocabulary import family
from openpmd_gen.targets.python.layout import (
    Code,
    Text,
    call,
    dict_code,
    lay_out,
    tolerate,
    tuple_code,
    value_code,
)
from openpmd_runtime.grammar import matches

_PLAIN_TYPES = ((), ("string",), ("bool",), ("any",))
"""Those that the family tells in full."""


@dataclass(frozen=True)
class Function:
    """A condition or a length, as a function of an object."""

    name: str
    lines: tuple[str, ...]


def node_tables(schema: Schema) -> tuple[str, list[Function]]:
    """What a schema adds or changes, and the functions that this refers to."""
    rows, functions = [], []
    placed = (child for node in schema.nodes.values() for child in node.children.values())
    paths = {child.at.rpartition(".")[2] for child in placed if child.at and not child.numbered}
    for node in schema.nodes.values():
        old = schema.inherited.get(node.name)
        attributes, children = (old.attributes, old.children) if old else ({}, {})
        new_attributes = [a for a in node.attributes.values() if a != attributes.get(a.name)]
        new_children = [
            _child(schema, node, child)
            for name, child in node.children.items()
            if name not in children
            or _child(schema, node, child) != _child(schema, node, children[name])
        ]
        is_same = old and _traits(node) == _traits(old)
        if new_attributes or new_children or not is_same:
            specs = [_attribute(node, entry, paths) for entry in new_attributes]
            rows.append(_node(node, specs, new_children))
            functions += [f for entry in new_attributes if (f := _repeats(node, entry))]
    return lay_out(tuple_code(rows), lead="NODES: tuple[NodeSpec, ...] = "), functions


def catalog(model: Model) -> tuple[str, list[Function]]:
    functions: dict[tuple[str, ...], Function] = {}

    def recogniser(schema: Schema) -> str | None:
        if (condition := schema.recognised_by) is None:
            return None
        name = f"_is_{schema.module}_{snake(schema.standard)}"
        found = expression_function(name, condition, " and ".join(condition.if_true))
        return functions.setdefault(found.lines, found).name

    versions = [
        call(
            "Version",
            Text(standard.version),
            Text(standard.package),
            root=Text(standard.base.root.name),
            extensions=tuple_code(_extension(s, recogniser(s)) for s in standard.extensions),
            is_released="False" if standard.base.status != "released" else None,
            also_declared_as=_if_any(standard.base.also_declared_as),
            upgrade=_upgrade(standard.base),
        )
        for standard in model.standards
    ]
    nodes = list(_all_nodes(model))
    roles = {a.role: a for n in nodes for a in n.attributes.values() if a.role and a.is_live}
    lenient = (replace(entry, scope="optional", default=None) for entry in roles.values())
    children = {string(c.role): Text(c.name) for n in nodes for c in n.children.values() if c.role}
    code = call(
        "Catalog",
        '__name__.rpartition(".")[0]',
        versions=tuple_code(versions),
        roles=tuple_code(_attribute(nodes[0], entry) for entry in lenient),
        child_roles=dict_code(children),
    )
    return lay_out(code, lead="CATALOG = "), list(functions.values())


def expression_function(name: str, expression: Expression, result: str) -> Function:
    lines = [f"{variable.name} = {variable.code}" for variable in expression.variables]
    return Function(name, tuple(tolerate(f"    {line}") for line in (*lines, f"return {result}")))


def _all_nodes(model: Model) -> Iterator[Node]:
    """Base standards last, so that their entries win."""
    yield from (n for s in model.standards for e in s.extensions for n in e.nodes.values())
    yield from (node for standard in model.standards for node in standard.base.nodes.values())


def _extension(schema: Schema, recognise: str | None) -> Code:
    return call(
        "Extension",
        *map(Text, (schema.name, schema.module, schema.version)),
        id=_if_any(schema.id),
        builds_on=_if_any(tuple(other.name for other in schema.builds_on[1:])),
        excludes=_if_any(schema.excludes),
        declarable=None if schema.declarable else "False",
        recognise=recognise,
        upgrade=_upgrade(schema),
    )


def _upgrade(schema: Schema) -> Code | None:
    steps = [
        call(
            "UpgradeStep",
            Text(step.do),
            value_code(tuple(entry.partition(".")[::2] for entry in step.entries)),
            by=_if_any(step.by and step.by.partition(".")[::2]),
            stride=_if_any(step.stride > 1 and step.stride),
        )
        for step in schema.upgrade
    ]
    return tuple_code(steps) if steps else None


def _traits(node: Node) -> tuple[object, ...]:
    return node.each, node.marked_by, node.hinted_by


def _node(node: Node, attributes: list[Code], children: list[Code]) -> Code:
    return call(
        "NodeSpec",
        *map(value_code, (node.name, node.parent, node.kind)),
        each=_if_any(node.each),
        marked_by=_if_any(node.marked_by),
        attributes=tuple_code(attributes) if attributes else None,
        children=tuple_code(children) if children else None,
        hinted_by=_if_any(node.hinted_by),
    )


def _naming(naming: NamePattern | None) -> Code | None:
    if naming is None:
        return None
    captures = tuple(
        (each.name, each.type, each.optional, _example(each)) for each in naming.captures
    )
    return call("NameSpec", Text(naming.regex), value_code(naming.spelling), value_code(captures))


def _attribute(node: Node, entry: Attribute, paths: Collection[str] = ()) -> Code:
    """`paths` names the attributes that say where a child is."""
    values = (*(value.value for value in entry.values), *entry.reserved)
    meanings: Mapping[str, Code] = {literal(v.value): Text(v.role) for v in entry.values if v.role}
    repeats = _repeats(node, entry)
    usual = entry.value or next(iter(entry.examples), None)
    shape = (literal(n if isinstance(n, int) else None) for n in entry.shape)
    return call(
        "AttributeSpec",
        Text(entry.name),
        Text(family(entry.types)),
        shape=tuple_code(shape) if entry.shape else None,
        required=_if_any(entry.is_certain and entry.default is None),
        default=None if entry.default is None else value_code(entry.default),
        repeats=repeats.name if repeats else None,
        values=value_code(values) if entry.values and not entry.open else None,
        labelled=_if_any(tuple(value.value for value in entry.values if value.labelled)),
        meanings=dict_code(meanings) if meanings else None,
        has_form=_if_any(entry.has_form),
        or_single_element=_if_any(entry.or_single_element),
        role=_if_any(entry.role if entry.is_live else None),
        assumed=_if_any(usual if entry.role == "base_path" else None),
        moved_from=_if_any(entry.moved_from and tuple(entry.moved_from.partition(".")[::2])),
        types=None if entry.types in _PLAIN_TYPES else value_code(entry.types),
        lenient=_if_any(entry.lenient),
        naming=_naming(entry.naming),
        one_for_all=_if_any(entry.one_for_all),
        path_form=Text(entry.pattern or ".*") if entry.name in paths else None,
    )


def _repeats(node: Node, entry: Attribute) -> Function | None:
    """The length of an array of which one item can stand for all."""
    is_one_item = entry.default is not None and not isinstance(entry.default, tuple)
    if not (entry.shape and (is_one_item or entry.one_for_all)):
        return None
    name, length = f"_length_of_{snake(node.name)}_{entry.python}", entry.shape[0]
    if isinstance(length, Expression):
        return expression_function(name, length, length.code)
    return Function(name, (f"    return {length or 1}",))


def _child(schema: Schema, node: Node, entry: Child) -> Code:
    holder, _, attribute = (entry.at or "").rpartition(".")
    layouts = {k: v for s in (*schema.builds_on, schema) for k, v in s.bit_fields.items()}
    fields = layouts[entry.bit_fields].fields if entry.bit_fields else ()
    identity = sum((2**field.bits - 1) << field.shift for field in fields if field.identity)
    return call(
        "ChildSpec",
        Text(entry.name),
        Text(entry.node),
        required=_if_any(entry.scope == "required" and not (entry.unless or entry.removed)),
        at=value_code((holder or node.name, attribute)) if entry.is_placed else None,
        numbered=_if_any(entry.numbered),
        role=_if_any(entry.role),
        prefixed=_if_any(entry.prefix is not None),
        offset=_if_any(entry.offset),
        zero_if_absent=_if_any(entry.zero_if_absent),
        identity=hex(identity) if identity else None,
        types=_if_any(entry.body.types),
        naming=_naming(entry.naming),
        paths=_if_any(entry.paths),
        wildcards=_if_any(entry.wildcards),
        anywhere=_if_any(entry.anywhere),
        one_for_all=_if_any(entry.one_for_all),
        may_lead_nowhere=_if_any(
            bool(entry.at) and entry.scope == "optional" and not entry.numbered
        ),
        removed=_if_any(entry.removed is not None),
        dropped=_if_any(_dropped(schema, node, entry)),
    )


def _dropped(schema: Schema, node: Node, entry: Child) -> tuple[str, ...]:
    """The fields of a child's spec that this extension takes away from what it builds on."""
    owner = schema.inherited.get(node.name)
    if (old := owner.children.get(entry.name) if owner else None) is None or old is entry:
        return ()
    pairs = {
        "role": (old.role, entry.role),
        "prefixed": (old.prefix, entry.prefix),
        "offset": (old.offset, entry.offset),
        "zero_if_absent": (old.zero_if_absent, entry.zero_if_absent),
        "identity": (old.bit_fields, entry.bit_fields),
        "types": (old.body.types, entry.body.types),
        "one_for_all": (old.one_for_all, entry.one_for_all),
    }
    return tuple(name for name, (was, now) in pairs.items() if was and not now)


def _example(capture: Capture) -> Scalar:
    """The example of a part. Where the schema gives none that fits, the shortest text that does."""
    fits = matches(str(capture.example), capture.pattern)
    return capture.example if fits else pattern_sample(capture.pattern) or capture.example


def _if_any(value: object) -> Code | None:
    return value_code(value) if value and isinstance(value, str | int | float | tuple) else None
