"""The entry of a node, with those of its attributes and members."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from openpmd_gen.model import (
    Attribute,
    Capture,
    Child,
    Constant,
    Expression,
    Length,
    Node,
    Schema,
    Value,
    prose,
)
from openpmd_gen.resolve.clashes import parsed_name
from openpmd_gen.targets.docs import units
from openpmd_gen.targets.docs.entry import USUAL, Entry, Fact, Row, Table, facts
from openpmd_gen.targets.docs.packed import bits_link, grammar_link
from openpmd_gen.targets.docs.rules import member_anchor, mentioned_words, rules_by_owner
from openpmd_gen.targets.docs.text import Code, Link, Text, citations, codes, joined

# Only camel case cannot be mistaken for an English word. Before a hyphen, it names a product.
_CAMEL_CASE = re.compile(r"\b([a-z]+[A-Z]\w*)\b(?!-)")
_HINT = ", if it has all of these, or if no other member of its group is recognised as one"
_LET = re.compile(r"\b([A-Za-z]\w*(?:\.\w+)?)")
_BY_PATTERN = "a pattern, which stands for each name that matches"
_WILDCARDS = "in a path, % stands for any name, and %% for any run of groups"
_ANYWHERE = "a path that does not start with a slash is sought at any depth"


def node_link(name: str) -> Link:
    return Link(name, name, is_code=False)


def unique_names(schema: Schema) -> dict[str, str]:
    """The anchor of each attribute and member whose name only one node has."""
    pairs = [(k, f"{n.name}.{k}") for n in schema.nodes.values() for k in _names(n)]
    counts = Counter(name for name, _ in pairs)
    return {name: anchor for name, anchor in pairs if counts[name] == 1}


def _names(node: Node) -> tuple[str, ...]:
    return (*node.attributes, *node.children)


class NodeEntries:
    """Most nodes are the same in many schemas, and are described only once."""

    def __init__(self) -> None:
        self._known: dict[str, list[tuple[object, Entry]]] = defaultdict(list)

    def entry(self, schema: Schema, name: str, names: Mapping[str, str]) -> Entry:
        node = schema.nodes[name]
        # The nodes whose names, attributes and lets the entry links to.
        related = [n for other in (name, node.each) if other for n in schema.lineage(other)]
        key = node, [(n.name, *_names(n), *n.lets) for n in related]
        for other, entry in self._known[name]:
            if other == key:
                return entry
        entry = _Writer(schema, node, names).entry()
        self._known[name].append((key, entry))
        return entry


class _Writer:
    """Describes one node. Names in its texts become links."""

    def __init__(self, schema: Schema, node: Node, names: Mapping[str, str]) -> None:
        self._schema, self._node = schema, node
        self._lineage = schema.lineage(node.name)
        nearby = {k: f"{n.name}.{k}" for n in self._lineage for k in _names(n)}
        self._names = {**names, **nearby}
        self._rules = rules_by_owner(node, self._text)

    def entry(self) -> Entry:
        node = self._node
        inherits = [(node_link(other.name),) for other in reversed(self._lineage[:-1])]
        marked = [(Link(name, f"{node.name}.{name}"),) for name in node.marked_by]
        hints = [(Link(name, f"{node.name}.{name}"),) for name in node.hinted_by]
        return Entry(
            "node",
            node.name,
            node.name,
            self._text(node.doc),
            python=node.name,
            facts=facts(
                ("Inherits from", joined(inherits)),
                ("Recognised by", joined(marked, " or ")),
                ("Also recognised by", (*joined(hints, " or "), _HINT) if hints else None),
                ("Members of any name", (node_link(node.each),) if node.each else None),
                *self._content(node, node.name),
            ),
            notes=tuple(map(self._text, node.notes)),
            tables=self._captures(node.captures) + self._content_tables(node),
            rules=tuple(self._rules.get("", ())),
            parts=(
                *map(self._attribute, node.attributes.values()),
                *map(self._member, node.children.values()),
            ),
        )

    def _attribute(self, entry: Attribute) -> Entry:
        name = f"{self._node.name}.{entry.name}"
        kinds = codes(entry.types, " or ")
        shape = self._shape(entry.shape) + (" or a single element",) * entry.or_single_element
        shape += (", or one item that stands for all",) * entry.one_for_all
        extent = f"[{', '.join(map(prose.length, entry.shape))}]" * bool(entry.shape)
        brief = codes((kind + extent for kind in entry.types), " or ")
        is_parsed = entry.grammar and not entry.naming
        parsed = parsed_name(self._schema, self._node.name, entry) if is_parsed else ""
        stored = facts(
            ("Type", (*kinds, ", ", *shape)),
            ("Unit", units.dimension(entry.unit) if entry.unit else None),
            ("Value", self._constant(entry, entry.value)),
            ("Default", self._constant(entry, entry.default)),
            ("Range", prose.bounds(entry.range) if entry.range else None),
            ("Form", entry.form),
            ("Grammar", (grammar_link(entry.grammar),) if entry.grammar else None),
            ("Parsed in Python", (Code(f"{self._node.name}.{parsed}"),) if parsed else None),
            ("Pattern", (Code(entry.pattern),) if entry.pattern and not entry.grammar else None),
            ("Reserved values", codes(map(prose.constant, entry.reserved))),
            ("Other values", "allowed; the list is open" if entry.open else None),
            ("A wrong type or value", "is only a warning" if entry.lenient else None),
            ("Examples", joined((self._constant(entry, v) for v in entry.examples), "; ")),
        )
        return Entry(
            "attribute",
            name,
            name,
            self._text(entry.doc),
            python=f"{self._node.name}.{entry.python}" if entry.is_live else "",
            summary=(brief if entry.is_live else (), (_scope(entry),)),
            facts=facts(
                ("Scope", self._text(_as_phrase(prose.presence(entry)))),
                ("Name", _BY_PATTERN if entry.naming else None),
                *(stored if entry.is_live else ()),
                ("References", citations(entry.cite)),
                ("Moved from", self._reference(entry.moved_from)),
                ("Renamed from", self._reference(entry.renamed_from)),
                ("Replaced by", entry.replaced_by),
            ),
            notes=tuple(map(self._text, entry.notes)),
            tables=self._captures(entry.naming.captures if entry.naming else ())
            + self._values(entry.values if entry.is_live else ()),
            rules=tuple(self._rules.get(name, ())),
        )

    def _member(self, child: Child) -> Entry:
        name, anchor = f"{self._node.name}.{child.name}", member_anchor(self._node, child.name)
        scope: str = "removed" if child.removed is not None else child.scope
        python = f"{self._node.name}.{child.python}"
        if child.role == "iterations":
            python = f"{self._node.name}[number]"
        stated: Text = (scope if child.removed is None else f"removed. {child.removed}",)
        if scope in ("required", "recommended") and self._is_optional(child.at):
            stated = (*stated, " if ", *self._reference(child.at), " is present")
        if child.unless and child.removed is None:
            stated = (*stated, ", unless ", *self._text(child.unless.sentence))
        prefixed = (Code(f"<{child.prefix}>_{child.name}"),)
        return Entry(
            "member",
            name,
            anchor,
            self._text(child.doc),
            python="" if scope in ("removed", "reserved") else python,
            summary=((node_link(child.node),), (scope,) if scope == "removed" else stated),
            facts=facts(
                ("Scope", stated),
                ("Kind", (*("any number of ",) * child.numbered, node_link(child.node))),
                ("Name", _BY_PATTERN if child.naming else None),
                ("Path given by", self._reference(child.at)),
                ("Also at" if child.at else "Found at", codes(child.paths)),
                (
                    "Wildcards",
                    _WILDCARDS
                    if child.wildcards or ("%" in "".join(child.paths) and not child.numbered)
                    else None,
                ),
                ("Depth", _ANYWHERE if child.anywhere else None),
                ("One element", "stands for all particles" if child.one_for_all else None),
                ("Also named", prefixed if child.prefix else None),
                ("Measured from", self._reference(child.offset)),
                (
                    "If absent",
                    "zero, where its offset is present" if child.zero_if_absent else None,
                ),
                ("Bit layout", (bits_link(child.bit_fields),) if child.bit_fields else None),
                *self._content(child.body, child.node),
                ("Renamed from", self._reference(child.renamed_from)),
                ("Replaced by", child.replaced_by),
            ),
            notes=tuple(map(self._text, child.body.notes)),
            tables=self._captures(child.naming.captures if child.naming else ())
            + self._content_tables(child.body),
            rules=tuple(self._rules.get(anchor, ())),
        )

    def _is_optional(self, path: str | None) -> bool:
        """Whether a file may lack the attribute, `name` or `Node.name`, that places a member."""
        holder, _, name = (path or "").rpartition(".")
        nodes = self._schema.lineage(holder) if holder else self._lineage
        return any(n.attributes[name].scope != "required" for n in nodes if name in n.attributes)

    def _content(self, node: Node, holder: str) -> Iterator[Fact]:
        """What nodes and members have in common. `holder` is the node that has the attributes."""
        yield from facts(
            ("Layout", f"a {node.layout} record" if node.layout else None),
            (
                "Components, all required" if node.all_components else "Components",
                joined(map(codes, node.components), "; or "),
            ),
            ("Data type", codes(node.types, " or ")),
            ("Data shape", None if node.shape is None else self._shape(node.shape)),
        )
        for name in filter(mentioned_words(node).__contains__, node.lets) if node.lets else ():
            yield f"{name} means", self._text(node.lets[name].sentence)
        for fixed in node.fixed:
            verb = " may also be " if fixed.is_alternative else " is "
            setting = self._setting(holder, fixed.attribute, verb, fixed.value)
            where = (" on each component",) * fixed.on_components
            when = (", if ", *self._text(fixed.when.sentence)) if fixed.when else ()
            yield "Fixed", (*setting, *where, *when)
        for case in node.usual_if:
            when = (", if ", *self._text(case.when.sentence)) if case.when else ()
            yield USUAL, (*self._setting(holder, case.attribute, " is ", case.value), *when)
        for name, value in node.usual.items():
            if all(fixed.attribute != name for fixed in node.fixed):
                yield USUAL, self._setting(holder, name, " is ", value)

    def _captures(self, captures: Sequence[Capture]) -> tuple[Table, ...]:
        rows: tuple[Row, ...] = tuple(
            (
                (Code(f"<{each.name}>"),),
                (Code(each.type), ", may be left out" * each.optional),
                (Code(each.pattern),),
                self._text(each.doc),
            )
            for each in captures
        )
        return (Table(("Part of the name", "Type", "Pattern", "Meaning"), rows),) if rows else ()

    def _content_tables(self, node: Node) -> tuple[Table, ...]:
        rows = tuple(((Code(f.name),), codes(f.types, " or "), (f.doc,)) for f in node.fields)
        fields = (Table(("Field", "Type", "Meaning"), rows),) if rows else ()
        return fields + self._values(node.values)

    def _values(self, values: Sequence[Value]) -> tuple[Table, ...]:
        def row(value: Value) -> Row:
            meaning = self._text(value.doc)
            if value.labelled:
                meaning += (" ", Code(f"{value.value}:TEXT"), " is understood, with a warning.")
            if value.cite:
                meaning += (" See ", *citations(value.cite), ".")
            return (Code(prose.constant(value.value)),), meaning

        return (Table(("Value", "Meaning"), tuple(map(row, values))),) if values else ()

    def _setting(self, holder: str, name: str, verb: str, value: Constant) -> Text:
        each = self._schema.nodes[holder].each
        nodes = (*self._schema.lineage(holder), *(self._schema.lineage(each) if each else ()))
        owner = next(node for node in nodes if name in node.attributes)
        shown = self._constant(owner.attributes[name], value)
        return Link(name, f"{owner.name}.{name}"), verb, *shown

    def _constant(self, attribute: Attribute, value: Constant | None) -> Text:
        if value is None:
            return ()
        if attribute.role == "dimension" and isinstance(value, tuple) and len(value) == 7:
            return units.dimension(value)
        # Whoever copies 1 for 1.0 stores an integer, and gets a type error.
        is_float = all(kind.startswith("float") for kind in attribute.types)
        return (Code(prose.constant(value, as_float=is_float)),)

    def _shape(self, lengths: Sequence[Length]) -> Text:
        """The shape in words. A name that a `let` defines leads to its node."""
        if not any(isinstance(length, Expression) for length in lengths):
            return (prose.shape(lengths),)
        lets = {f"{n.name}.{k}": n.name for n in self._schema.nodes.values() for k in n.lets}
        lets |= {k: n.name for n in self._lineage for k in n.lets}
        return _linked(_LET, prose.shape(lengths), lets)

    def _text(self, text: str) -> Text:
        return _linked(_CAMEL_CASE, text, self._names)

    def _reference(self, name: str | None) -> Text:
        """`name` or `Node.name`."""
        return (Link(name, self._names.get(name, name)),) if name else ()


def _scope(entry: Attribute) -> str:
    """The scope with its conditions, for a table. That it is otherwise optional goes unsaid."""
    if entry.removed is not None:
        return "removed"
    return _as_phrase(prose.presence(entry)).removeprefix("optional; ")


def _as_phrase(sentence: str) -> str:
    phrase = sentence[0].lower() + sentence[1:]
    return phrase if ". " in phrase else phrase.removesuffix(".")


def _linked(word: re.Pattern[str], text: str, anchors: Mapping[str, str]) -> Text:
    """`text`, with a link on each match of `word` that has an anchor."""
    spans: list[str | Link] = []
    done = 0
    for found in word.finditer(text):
        if found[0] in anchors:
            spans += text[done : found.start()], Link(found[0], anchors[found[0]])
            done = found.end()
    return tuple(span for span in (*spans, text[done:]) if span)
