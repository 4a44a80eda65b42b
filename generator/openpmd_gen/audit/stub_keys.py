"""The keys of one entry's stub. What is in doubt, or cannot be said, becomes a TODO comment."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from openpmd_gen.audit.facts import Clause, Facts, Presence, filled
from openpmd_gen.audit.shapes import flat
from openpmd_gen.audit.slots import Nodes
from openpmd_gen.audit.text import Entry
from openpmd_gen.audit.yaml_lines import Key, spelt
from openpmd_gen.model.vocabulary import RECORD_KINDS, family

_SCOPES = ("required", "recommended", "optional", "reserved")
_POWERS = 7


@dataclass(frozen=True)
class StubKeys:
    entry: Entry
    nodes: Nodes
    node: str
    """The node that gets the entry. It may be a new one, which `nodes` does not have."""
    siblings: Mapping[str, Facts]
    """The attributes of that node."""

    def attribute(self) -> Iterator[Key]:
        facts = self.entry.facts
        if facts.presence != Presence("reserved"):
            yield self._type()
        yield from self._shape("")
        yield from self._scope(has_conditions=True)
        yield self.doc()
        yield from self._values()
        if facts.reserved:
            yield self._key("reserved", "reserved", spelt(facts.reserved))
        if facts.range:
            bounds = ", ".join(f"{k}: {spelt(v)}" for k, v in facts.range.items())
            yield self._key("range", "range", f"{{{bounds}}}")
        if facts.default is not None:
            yield self._key("default", "default", spelt(facts.default))
        if len(facts.value) == 1 and not facts.value[0].when:
            yield self._key("value", "value", spelt(facts.value[0].value))
        elif facts.value:
            yield self._todo("value")
        for name, cases in facts.fixed.items():
            if name == self.nodes.dimension and len(cases) == 1:
                yield self._key(f"fixed.{name}", "unit", spelt(filled(cases[0].value, _POWERS)))
            else:
                yield self._todo(f"fixed.{name}")
        if facts.cite:
            yield Key("cite", spelt(tuple(f"doi:{doi}" for doi in dict.fromkeys(facts.cite))))

    def child(self, is_record: bool) -> Iterator[Key]:
        facts, shape = self.entry.facts, flat(self.entry.facts.shape or ())
        yield from self._scope(has_conditions=False)
        if facts.types:
            yield self._type()
        # The first axis of a record runs over its particles, and a short vector is its components.
        is_vector = facts.is_vector or [*map(str.isdigit, shape)] in ([True], [True, False])
        if is_record and (is_vector or facts.types):
            yield self._key("shape", "layout", "vector" if is_vector else "scalar")
        if not (is_record and (len(shape) == 1 or is_vector)):
            yield from self._shape(f"{self.node}.")
        if facts.components:
            yield self._key("components", "components", spelt(facts.components))
        if facts.required_components and facts.components == (facts.required_components,):
            yield self._key("required_components", "all_components", "true")
        elif facts.required_components:
            yield self._todo("required_components")
        yield self.doc()
        yield from self._values()
        fixed = Key("fixed")
        for name, cases in facts.fixed.items():
            if len(cases) == 1 and not cases[0].when:
                value = spelt(filled(cases[0].value, _POWERS))
                fixed.below.append(self._key(f"fixed.{name}", name, value))
            else:
                yield self._todo(f"fixed.{name}")
        yield from [fixed] * bool(fixed.below)
        stated = facts.shown()
        yield from (self._todo(a) for a in ("default", "range", "value", "fields") if a in stated)

    def doc(self) -> Key:
        return Key("doc", f"TODO. See line {self.entry.line} of the text.")

    def _key(self, aspect: str, name: str, value: str) -> Key:
        if aspect in self.entry.doubts:
            return Key(name, value, f"TODO: check line {self.entry.lines[aspect]}", is_off=True)
        return Key(name, value)

    def _todo(self, aspect: str) -> Key:
        words = aspect.removeprefix("fixed.").replace("_", " ")
        return Key(comment=f"TODO: the text has {words}: {self.entry.facts.shown()[aspect]}")

    def _type(self) -> Key:
        types = self.entry.facts.types
        if not types or "type" in self.entry.doubts:
            line = self.entry.lines.get("type", self.entry.line)
            return Key("type", "any", f"TODO: no type could be read from line {line}")
        if {"floatX", "intX", "uintX"} <= set(types):
            types = (*(name for name in types if name not in ("floatX", "intX", "uintX")), "number")
        return Key("type", spelt(types if types[1:] else types[0]))

    def _shape(self, owner: str) -> Iterator[Key]:
        if shape := flat(self.entry.facts.shape or ()):
            lengths = [self._length(length, owner) for length in shape]
            key = self._key("shape", "shape", f"[{', '.join(lengths)}]")
            if lengths.count("any") > shape.count("any"):
                key.comment = key.comment or f"TODO: the text has [{', '.join(shape)}]"
            yield key

    def _length(self, length: str, owner: str) -> str:
        factor, _, name = length.rpartition("*")
        if name.isdigit() or name == "any":
            return name
        lineage = self.nodes.lineage(self.node if self.node in self.nodes else None)
        records = (node for node in self.nodes.values() if node.kind in RECORD_KINDS)
        if name in self.siblings or any(name in node.lets for node in lineage):
            return f"{factor} * {owner}{name}".removeprefix(" * ")
        if record := next((n for n in records if n.each == self.node and name in n.lets), None):
            return f"{factor} * {record.name}.{name}".removeprefix(" * ")
        return "any"

    def _scope(self, has_conditions: bool) -> Iterator[Key]:
        presence, is_sure = self.entry.facts.presence, "scope" not in self.entry.doubts
        if presence and is_sure and presence.when is None:
            yield Key("scope", presence.scope)
            return
        if presence and is_sure and presence.when and has_conditions:
            is_stronger = _SCOPES.index(presence.scope) < _SCOPES.index(presence.otherwise) < 3
            if is_stronger and (expression := self._expression(presence.when)):
                yield Key("scope", presence.otherwise)
                yield Key(f"{presence.scope}_if", spelt(expression))
                return
        yield Key("scope", "optional", f"TODO: in the text, it is {presence or 'not stated'}")

    def _expression(self, when: Clause) -> str | None:
        """`a is x or y`, `a is not x` and `a or b is present`, for attributes of the same node."""
        names = sorted(name for name in when.terms if name in self.siblings and name.isidentifier())
        if len(names) == len(when.terms) and re.search(r"\b(present|given|set)$", when.words):
            tests = [f"has({name})" for name in names]
            if not when.negated:
                return " or ".join(tests)
            return f"not {tests[0]}" if len(tests) == 1 else None
        for name in names:
            facts, values = self.siblings[name], when.terms - {name}
            quoted = [json.dumps(value) for value in facts.values if value in values]
            if facts.types != ("string",) or len(quoted) != len(values) or not quoted:
                continue
            if len(quoted) == 1 and facts.shape:
                return f"{quoted[0]} {'not in' if when.negated else 'in'} {name}"
            if len(quoted) == 1:
                return f"{name} {'!=' if when.negated else '=='} {quoted[0]}"
            if not facts.shape:
                return f"{name} {'not in' if when.negated else 'in'} [{', '.join(quoted)}]"
        return None

    def _values(self) -> Iterator[Key]:
        facts = self.entry.facts
        if not facts.values:
            return
        if "values" in self.entry.doubts or family(facts.types) not in ("text", "integer"):
            yield self._todo("values")
            return
        yield from [Key("open", "true")] * facts.is_open
        yield Key("values", below=[Key(value, "TODO.") for value in dict.fromkeys(facts.values)])
