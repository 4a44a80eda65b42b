"""The entries of grammars and bit fields: values that pack several things into one."""

from openpmd_gen.model import BitField, BitFields, Grammar, Production, Schema
from openpmd_gen.targets.docs.entry import Entry, Table, facts
from openpmd_gen.targets.docs.text import Code, Link, Text, codes
from openpmd_gen.targets.python.grammars import grammar_class

_NOTATION: Text = (
    "The whole value matches the first production. ",
    *(Code("|"), " separates choices, ", Code("?"), " means at most once, "),
    *(Code("*"), " any number of times, and ", Code("+"), " at least once. "),
    "Text in quotes stands for itself.",
)


def grammar_link(name: str) -> Link:
    return Link(name, f"grammar-{name}", is_code=False)


def bits_link(name: str) -> Link:
    return Link(name, f"bits-{name}", is_code=False)


def grammar_entry(grammar: Grammar, schema: Schema) -> Entry:
    rows = tuple(((Code(p.name),), _body(p), (p.doc,)) for p in grammar.productions)
    return Entry(
        "grammar",
        grammar.name,
        grammar_link(grammar.name).anchor,
        ("A grammar for ", grammar.form, "."),
        facts=facts(("Python class", (Code(".".join(grammar_class(grammar, schema))),))),
        notes=(_NOTATION,),
        tables=(Table(("Production", "Is", "Meaning"), rows),),
    )


def _body(production: Production) -> Text:
    if production.words:
        return "one of ", *codes(production.words)
    if production.pattern:
        return "the pattern ", Code(production.pattern)
    return (Code(production.rule or ""),)


def bits_entry(packed: BitFields) -> Entry:
    def mask(field: BitField) -> str:
        return f"0x{((1 << field.bits) - 1) << field.shift:0{packed.width // 4}X}"

    rows = tuple(
        ((Code(field.name),), (_span(field),), (Code(mask(field)),), (field.doc,))
        for field in packed.fields
    )
    ignored = [field.name for field in packed.fields if not field.identity]
    return Entry(
        "bit fields",
        packed.name,
        bits_link(packed.name).anchor,
        (packed.doc,),
        python=packed.name,
        facts=facts(
            ("Type", (Code(f"uint{packed.width}"),)),
            ("From the top bit down", codes((f"{f.name}:{f.bits}" for f in packed.fields), " ")),
            ("No part of the identity", codes(ignored)),
        ),
        tables=(Table(("Field", "Bits", "Mask", "Meaning"), rows),),
    )


def _span(field: BitField) -> str:
    top = field.shift + field.bits - 1
    return f"{top} to {field.shift}" if field.bits > 1 else str(top)
