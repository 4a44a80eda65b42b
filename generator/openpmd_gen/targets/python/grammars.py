"""The classes of parsed texts: one for each production, with a property for each of its parts."""

import keyword
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from openpmd_gen.model import Grammar, Production, Schema
from openpmd_gen.model.grammar import Count
from openpmd_gen.model.names import pascal, snake

_VALUE_TYPES = {None: "str", "integer": "int", "number": "float"}
_NO_CLASS = ("I", "Literal", "O")
_NO_PROPERTY = (
    *("find_all", "parse", "parts", "text", "value"),
    *("float", "int", "l", "parsed", "property", "str", "tuple"),
)
"""What every part has, and what a property would hide from the annotations of its class."""


@dataclass(frozen=True)
class PartProperty:
    name: str
    production: Production
    type: str
    words: tuple[str, ...]
    """If there are any, its type is their `Literal`."""
    count: Count


@dataclass(frozen=True)
class PartClass:
    name: str
    production: Production
    value_type: str
    words: tuple[str, ...]
    parts: tuple[PartProperty, ...]


@dataclass(frozen=True)
class GrammarClasses:
    form: str
    classes: tuple[PartClass, ...]
    """The first is the class of the grammar. The others are inside it."""


def grammars_module(schema: Schema) -> str:
    return f"{schema.module}_grammars"


def grammar_class(grammar: Grammar, schema: Schema) -> tuple[str, str]:
    """The module and the name of the class, for a grammar as it is under that schema."""
    parts = (*schema.builds_on, schema)
    home = next(part for part in parts if part.grammars.get(grammar.name) == grammar)
    return grammars_module(home), _class_name(grammar)


def plan_grammar(grammar: Grammar) -> GrammarClasses:
    outer, (start, *others) = _class_name(grammar), grammar.productions
    inner = _distinct((pascal(each.name) for each in others), (*_NO_CLASS, outer))
    names = dict(zip((each.name for each in grammar.productions), (outer, *inner), strict=True))
    productions = {each.name: each for each in grammar.productions}

    def type_of(each: Production) -> str:
        if each.has_value:
            return _VALUE_TYPES[each.type]
        return outer if each is start else f"{outer}.{names[each.name]}"

    def parts(owner: Production) -> Iterator[PartProperty]:
        properties = _distinct(map(snake, owner.parts), _NO_PROPERTY)
        for name, (key, count) in zip(properties, owner.parts.items(), strict=True):
            each = productions[key]
            yield PartProperty(name, each, type_of(each), _words(each), count)

    classes = (
        PartClass(names[p.name], p, _VALUE_TYPES[p.type], _words(p), tuple(parts(p)))
        for p in grammar.productions
    )
    return GrammarClasses(grammar.form, tuple(classes))


def _class_name(grammar: Grammar) -> str:
    return _distinct([grammar.name], _NO_CLASS)[0]


def _words(production: Production) -> tuple[str, ...]:
    return () if production.type else tuple(dict.fromkeys(production.words))


def _distinct(names: Iterable[str], taken: Iterable[str]) -> list[str]:
    """A name that Python or an earlier name has taken gets an underscore."""
    result, used = [], {*taken, *keyword.kwlist}
    for name in names:
        while name in used:
            name += "_"
        used.add(name)
        result.append(name)
    return result
