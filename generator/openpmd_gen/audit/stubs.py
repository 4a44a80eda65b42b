"""YAML for the entries that a text has and its schema lacks, ready to paste and to describe."""

import json
import operator
import re
from collections.abc import Callable, Generator, Iterator, Sequence

from openpmd_gen.audit.compare import filled
from openpmd_gen.audit.facts import Clause, Facts, Presence
from openpmd_gen.audit.placement import Placed
from openpmd_gen.audit.slots import dimension_name
from openpmd_gen.model import Constant, Schema
from openpmd_gen.model.names import is_identifier, snake
from openpmd_gen.model.vocabulary import FAMILIES, KINDS, RECORD_KINDS, family

_SCOPES = ("required", "recommended", "optional", "reserved")
_RETYPED = ("true", "false", "null", "yes", "no", "on", "off", "y", "n")
_HOLDERS = ("collection", "species", "patches", "field_map")
_BOUNDS = {"min": operator.ge, "above": operator.gt, "max": operator.le, "below": operator.lt}
_POWERS = 7


def stubs(new: Sequence[Placed], schema: Schema) -> list[str]:
    """The lines of one `nodes` mapping. Descriptions are left to write: they are not copied."""
    sections: dict[str, dict[str, dict[str, list[str]]]] = {}
    for item in new:
        holder = _holder(item, schema)
        stub = _Stub(item, holder or item.node, schema, new)
        section = sections.setdefault(stub.node, {}).setdefault(
            "children" if holder else "attributes", {}
        )
        section.setdefault(item.entry.name, list(stub.child() if holder else stub.attribute()))
    lines = ["nodes:"]
    for node, parts in sections.items():
        lines.append(f"  {node}:")
        for part, entries in parts.items():
            lines.append(f"    {part}:")
            for name, keys in entries.items():
                lines += [f"      {_yaml(name)}:", *(f"        {key}" for key in keys)]
    return lines


def _holder(item: Placed, schema: Schema) -> str | None:
    """The node of which the entry is a child. None for an attribute."""
    entry = item.entry
    is_child = item.among_children
    if is_child is None:
        heading = entry.passage.heading.lower()
        is_child = "attribute" not in heading and re.search("record|naming", heading) is not None
    if not (is_child or entry.is_group or entry.facts.is_vector):
        return None
    is_record = schema.nodes[item.node].kind in RECORD_KINDS
    lineage = [node.name for node in schema.lineage(item.node)] if is_record else []
    holders = [n.name for n in schema.nodes.values() if n.kind in _HOLDERS and n.each in lineage]
    return next(iter(holders), item.node)


class _Stub:
    def __init__(self, item: Placed, node: str, schema: Schema, new: Sequence[Placed]) -> None:
        self.entry, self.facts = item.entry, item.entry.facts
        self.node, self.schema = node, schema
        self.siblings = {p.entry.name: p.entry.facts for p in new if p.node == node}
        self.types = tuple(name for name in self.facts.types if name in FAMILIES)
        if self.types != self.facts.types or (self.types[1:] and family(self.types) == "any"):
            self.types = ()
        self.kind = family(self.types)

    def attribute(self) -> Iterator[str]:
        facts, presence = self.facts, self.facts.presence
        yield from self._python()
        if not (presence and presence.scope == "reserved"):
            yield self._type()
        if facts.shape:
            yield f"shape: [{', '.join(map(self._length, facts.shape))}]"
        scope = yield from self._scope(self._expression)
        yield self._doc()
        yield from self._values()
        if facts.reserved and self.kind == "text":
            yield f"reserved: {_yaml(facts.reserved)}"
        if facts.range and self.kind in ("real", "integer"):
            yield f"range: {{{', '.join(f'{k}: {_yaml(v)}' for k, v in facts.range.items())}}}"
        if facts.default is not None:
            fits = scope in ("optional", "recommended") and self._fits(facts.default)
            yield f"{'' if fits else '# TODO '}default: {_yaml(facts.default)}"
        for case in facts.value:
            fits = len(facts.value) == 1 and not case.when and self._fits(case.value)
            yield f"{'' if fits else '# TODO '}value: {_yaml(case.value)}"
        for case in facts.fixed.get(dimension_name(self.schema.nodes), ())[:1]:
            if _is_unit(unit := filled(case.value, _POWERS)):
                yield f"unit: {_yaml(unit)}"
        if facts.cite:
            yield f"cite: {_yaml(tuple(f'doi:{doi}' for doi in dict.fromkeys(facts.cite)))}"

    def child(self) -> Iterator[str]:
        facts, each = self.facts, self.schema.nodes[self.node].each
        is_record = each is not None and self.schema.nodes[each].kind in RECORD_KINDS
        yield from self._python()
        if not is_record:
            kind = "component" if facts.types else "group"
            yield f"node: {next(n.name for n in self.schema.nodes.values() if n.kind == kind)}"
        yield from self._scope(lambda _: None)
        if is_record and facts.types:
            yield f"layout: {'vector' if facts.is_vector or facts.shape else 'scalar'}"
        if facts.types:
            yield self._type()
        if is_record and facts.components:
            yield f"components: {_yaml(facts.components)}"
        yield self._doc()
        yield from self._values()
        known = self.schema.attributes_of(each) if each and is_record else {}
        if each and is_record and (member := self.schema.nodes[each].each):
            known |= self.schema.attributes_of(member)
        fixed = {}
        for name, cases in facts.fixed.items():
            value = filled(cases[0].value, _POWERS)
            fits = name in known and (
                _is_unit(value) if known[name].shape else isinstance(value, float)
            )
            if fits and len(cases) == 1 and not cases[0].when:
                fixed[name] = value
            else:
                yield f"# TODO: the text fixes {name}"
        if fixed:
            yield f"fixed: {{{', '.join(f'{k}: {_yaml(v)}' for k, v in fixed.items())}}}"

    def _doc(self) -> str:
        return f"doc: TODO. See line {self.entry.line} of the text."

    def _python(self) -> Iterator[str]:
        """Another name in Python, if the usual one is taken on this node or one that shares it."""
        taken: set[str] = set()
        for node in self.schema.nodes.values():
            sharing = (node.name, *([node.each] if node.kind in RECORD_KINDS and node.each else []))
            if any(n.name == self.node for name in sharing for n in self.schema.lineage(name)):
                taken |= KINDS[node.kind].taken
                taken |= {a.python for n in sharing for a in self.schema.attributes_of(n).values()}
                taken |= {child.python for child in self.schema.children_of(node.name).values()}
        if (name := snake(self.entry.name)) in taken or not is_identifier(name):
            yield f"python: {snake(self.node)}_{name}"

    def _type(self) -> str:
        if not self.types:
            return f"type: any  # TODO: the text has {' or '.join(self.facts.types) or 'no type'}"
        if set(self.types) == {"floatX", "intX", "uintX"}:
            return "type: number"
        return f"type: {_yaml(self.types if self.types[1:] else self.types[0])}"

    def _length(self, length: str) -> str:
        factor, _, name = length.rpartition("*")
        if not name.isupper():
            return length
        records = [n for n in self.schema.nodes.values() if n.kind in RECORD_KINDS]
        if any(name in node.lets for node in self.schema.lineage(self.node)):
            return f"{factor} * {name}".removeprefix(" * ")
        for node in records:
            if node.each == self.node and name in node.lets:
                return f"{factor} * {node.name}.{name}".removeprefix(" * ")
        return "any"

    def _scope(self, express: Callable[[Clause], str | None]) -> Generator[str, None, str]:
        presence = self.facts.presence or Presence("not stated")
        if presence.scope not in _SCOPES:
            yield f"scope: optional  # TODO: in the text, it is {presence}"
            return "optional"
        if presence.when is None:
            yield f"scope: {presence.scope}"
            return presence.scope
        is_stronger = _SCOPES.index(presence.scope) < _SCOPES.index(presence.otherwise) < 3
        if is_stronger and (expression := express(presence.when)):
            yield f"scope: {presence.otherwise}"
            yield f"{presence.scope}_if: {_yaml(expression)}"
            return presence.otherwise
        yield f"scope: optional  # TODO: in the text, it is {presence}"
        return "optional"

    def _expression(self, when: Clause) -> str | None:
        """`a is x or y` and `a is not x`, where `a` is a list of texts on the same node."""
        known = dict(self.siblings)
        for name, attribute in self.schema.attributes_of(self.node).items():
            listed = tuple(str(entry.value) for entry in attribute.values)
            shape = ("any",) * len(attribute.shape)
            known[name] = Facts(attribute.types, shape, values=listed)
        for name in sorted(when.terms & known.keys()):
            facts, values = known[name], when.terms - {name}
            quoted = [json.dumps(value) for value in facts.values if value in values]
            if facts.types != ("string",) or not name.isidentifier() or not quoted:
                continue
            if len(quoted) == len(values) == 1 and facts.shape:
                return f"{quoted[0]} {'not in' if when.negated else 'in'} {name}"
            if len(quoted) == len(values) == 1:
                return f"{name} {'!=' if when.negated else '=='} {quoted[0]}"
            if len(quoted) == len(values) and not facts.shape:
                return f"{name} {'not in' if when.negated else 'in'} [{', '.join(quoted)}]"
        return None

    def _values(self) -> Iterator[str]:
        values = dict.fromkeys(self.facts.values)
        are_whole = all(re.fullmatch("0|-?[1-9][0-9]{0,18}", value) for value in values)
        if values and (self.kind == "text" or (self.kind == "integer" and are_whole)):
            yield from ["open: true"] * self.facts.is_open
            yield "values:"
            yield from (f"  {v if self.kind != 'text' else _yaml(v)}: TODO." for v in values)
        elif values:
            yield f"# TODO: the text allows {', '.join(values)}"

    def _fits(self, value: Constant) -> bool:
        facts = self.facts
        if facts.shape or isinstance(value, tuple):
            return False
        if facts.values and (value if isinstance(value, str) else _yaml(value)) not in facts.values:
            return False
        if isinstance(value, str):
            return self.kind == "text"
        if not all(_BOUNDS[key](value, bound) for key, bound in facts.range.items()):
            return False
        return self.kind in ("real", "complex") or (self.kind == "integer" and value == int(value))


def _is_unit(value: Constant) -> bool:
    return isinstance(value, tuple) and len(value) == _POWERS and ... not in value


def _yaml(value: Constant) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join('...' if item is ... else _yaml(item) for item in value)}]"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if not isinstance(value, str):
        return json.dumps(value)
    if re.fullmatch(r"[A-Za-z][\w-]*( [=!]= \"[\w-]+\")?", value, re.ASCII):
        return json.dumps(value) if value.lower() in _RETYPED else value
    return f"'{value}'" if '"' in value and "'" not in value else json.dumps(value)
