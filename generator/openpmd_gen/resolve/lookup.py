"""What the names in an expression stand for: objects of a file, and their values."""

import ast
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import Variable, vocabulary
from openpmd_gen.model.literals import string
from openpmd_gen.model.names import snake
from openpmd_gen.model.problems import Position, suggest
from openpmd_gen.resolve import terms
from openpmd_gen.resolve.naming import segments_of
from openpmd_gen.resolve.outline import Outline
from openpmd_gen.resolve.terms import CHOICE, DATA, Mistake, Term, Truth

MAX_LENGTH = 500
MAX_LETS = 16
MAX_CODE = 5000
SYNTAX = (
    "Use names, numbers, quoted text, lists, comparisons, in, and, or, not, + - * / %, "
    "and functions such as has, len and all."
)
_TAKEN = {"node", "ops", "other", "l", "float", "bool"}


class _Cycle(Mistake):
    """A mistake of several lets together."""


@dataclass(frozen=True)
class Cursor:
    """An object that an expression speaks of: its node, the code that gives it, and its words."""

    node: str
    code: str = "node"
    words: str = ""
    body: Tree | None = None
    attribute: Tree | None = None
    """If given, it is no object, but one of the attributes that this pattern stands for."""
    captures: tuple[str, ...] = ()
    """Those of that pattern."""

    def of(self, words: str) -> str:
        return f"{words} of {self.words}" if self.words else words


@dataclass
class Surroundings:
    """Where an expression stands: in a node, or in the body of a child of the node `owner`."""

    outline: Outline
    node: str
    owner: str | None = None
    body: Tree | None = None
    source: Position = field(default=Position(""))
    """The place of the expression that is being compiled."""
    depth: int = 0
    """How many of its parts are being compiled inside each other, those of its lets included."""
    _names: dict[str, str] = field(default_factory=dict)

    def variable_name(self, code: str, hint: str) -> str:
        """A name that stands for this code, and no other, in the node's check function."""
        if code not in self._names:
            name = snake(hint)[:40].rstrip("_") if len(hint) > 60 else snake(hint)
            while name in _TAKEN or name in self._names.values() or not name.isidentifier():
                name = f"the_{name}"
            self._names[code] = name
        return self._names[code]


@cache
@lru_cache(maxsize=4096)
def parse(source: str) -> ast.expr:
    """Each extension compiles the expressions of its base again. They share the trees."""
    if len(source) > MAX_LENGTH:
        raise Mistake(f"it is longer than {MAX_LENGTH} characters", 'Name its parts with "let".')
    try:
        with warnings.catch_warnings(action="ignore"):  # about escapes in patterns
            return ast.parse(source.replace("\n", " ").strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        advice = "Compare with ==." if re.search("[^=!<>]=[^=]", source) else SYNTAX
        raise Mistake(f"it does not parse ({getattr(error, 'msg', error)})", advice) from None


@dataclass
class Lookup:
    """The state of one compilation. A subclass translates the operators, in `visit`."""

    scope: Surroundings
    own: Cursor
    defines: str
    """The let that is being compiled, as `Node.name`."""
    gate: tuple[str, ...] = ()
    """The terms that must hold before the data of an array is read."""
    inside: tuple[str, ...] = ()
    """The lets that are being expanded. Within one, values are not given names."""
    bound: Mapping[str, Term | Cursor] = field(default_factory=dict)
    """The names that the loops around this part of the expression have introduced."""
    looping: tuple[str, ...] = ()
    """Their names in code. A let does not see `bound`, but its code stands inside these loops."""
    variables: dict[str, Variable] = field(default_factory=dict)
    reads: list[str] = field(default_factory=list)
    doubtful: list[str] = field(default_factory=list)
    """The attributes that it reads, and whose own entries are at fault."""
    expanded: dict[object, Term | Truth] = field(default_factory=dict, repr=False)
    """The lets that were compiled. Each may be used many times by the next."""

    def visit(self, tree: ast.expr) -> Term | Truth:
        raise NotImplementedError

    def term(self, tree: ast.expr) -> Term:
        if isinstance(result := self.visit(tree), Truth):
            cause = f"{ast.unparse(tree)} is a condition, where a value is needed"
            raise Mistake(cause, 'Use it alone, or after "not".')
        return result

    def truth(self, tree: ast.expr) -> Truth:
        if isinstance(result := self.visit(tree), Truth):
            return result
        advice = "Compare it with something, or ask has(...)."
        raise Mistake(f"{ast.unparse(tree)} is a value, where a condition is needed", advice)

    def unnamed(self) -> "Lookup":
        """The same, for a part whose values stand in the code itself and get no variables."""
        return replace(self, inside=(*self.inside, ""))

    def inline(self, tree: ast.expr, kind: str) -> Term:
        """A value whose code gives None where it is unknown. Its type starts with `kind`."""
        term = self.unnamed().term(tree)
        if not term.type.startswith(kind):
            terms.expect(kind, term)
        return replace(term, code=terms.unbracketed(term.or_none))

    def bind(self, tree: ast.expr, kind: str, code: str, words: str, label: str = "") -> Term:
        """A value from the file. It gets a variable, unless it differs from turn to turn."""
        # A let (it has a label) that a loop uses is worked out once, before the loop.
        is_named = not self.inside or bool(label and self.looping and kind not in ("bool", "case"))
        varying = (
            (*self.looping, "other") if self.inside else self.looping
        )  # any_of has a loop too.
        if is_named and terms.names_in(code).isdisjoint(varying):
            if self.gate and terms.reads_data(code):
                code = f"{terms.bracketed(code)} if {' and '.join(self.gate)} else None"
            name = self.scope.variable_name(code, ast.unparse(tree).replace("self.", ""))
            if name not in self.variables or not any(self.inside):
                self.variables[name] = Variable(
                    code, name, "" if any(self.inside) else label or words
                )
            code = name
        else:
            code = terms.bracketed(code)
        return Term(kind, code, words, () if kind == CHOICE else (f"{code} is not None",))

    def flag(self, tree: ast.expr, code: str, words: str, negation: str) -> Truth:
        name = self.bind(tree, "bool", code, f"whether {words}").code
        return Truth((f"{name} is True",), (f"{name} is False",), words, negation)

    def locate(self, tree: ast.expr) -> tuple[Cursor, str]:
        """The object that a name is about, and the last part of the name."""
        match tree:
            case ast.Name(name):
                return self.own, name
            case ast.Attribute(whole, name):
                return self.cursor(whole), name
            case ast.Subscript(ast.Attribute(whole, "attrs"), ast.Constant(str() as name)):
                return self.cursor(whole), name
        raise Mistake(f"{ast.unparse(tree)} is not a name", "Write a name, without quotes.")

    def is_object(self, tree: ast.expr) -> bool:
        """Whether this is a group or a dataset. A value of the same name goes first."""
        if isinstance(tree, ast.Subscript):
            return not is_raw_attribute(tree) and self.is_object(tree.value)
        if not isinstance(tree, ast.Name | ast.Attribute):
            return False
        if isinstance(tree, ast.Name) and tree.id in self.bound:
            return isinstance(self.bound[tree.id], Cursor)
        (cursor, name), outline = self.locate(tree), self.scope.outline
        if cursor.attribute or name in outline.section(cursor.node, "captures"):
            return False
        if (let := self.lets(cursor).get(name)) is not None:
            try:
                return self._within_let(cursor, name).is_object(parse(let.value))
            except Mistake:  # It is raised again when the let is used.
                return False
        if name in outline.section(cursor.node, "attributes") or self._is_property(tree, cursor):
            return False
        is_top = isinstance(tree, ast.Name) and (name == "self" or name in outline.trees)
        return is_top or name in outline.section(cursor.node, "children")

    def cursor(self, tree: ast.expr) -> Cursor:
        """The object that this part of an expression stands for."""
        outline = self.scope.outline
        if isinstance(tree, ast.Subscript):
            return self._member(self.cursor(tree.value), tree.slice)
        cursor, name = self.locate(tree)
        if cursor.attribute:
            cause = f"{cursor.words} is an attribute, and has nothing below it"
            raise Mistake(cause, f"Write {cursor.words}.value.")
        if isinstance(tree, ast.Name):
            if isinstance(found := self.bound.get(name), Cursor):
                return found
            if name == "self":
                return cursor
            if name in outline.trees:
                return self._around(cursor, name)
        children = outline.section(cursor.node, "children")
        if name not in children and name in self.lets(cursor) and self.is_object(tree):
            inner = self._within_let(cursor, name).cursor(parse(self.lets(cursor)[name].value))
            return replace(inner, words=cursor.of(name))
        child = children.get(name)
        if child is None or (node := outline.child_node(cursor.node, child)) is None:
            cause = f'there is no node or child "{name}"'
            follows = child is not None or outline.could_be_lost(cursor.node, name)
            advice = suggest(name, [*children, *outline.trees, "self"])
            raise Mistake(cause, advice, follows=follows)
        return Cursor(node, f"{cursor.code}.part({string(name)})", name, child)

    def lets(self, cursor: Cursor) -> Mapping[str, Tree]:
        own = self.scope.outline.section(cursor.node, "let")
        return {**own, **cursor.body.section("let")} if cursor.body else own

    def entries(self, cursor: Cursor, section: str) -> Mapping[str, Tree]:
        """Of another object, also those that it has only if it is of a more special node."""
        outline = self.scope.outline
        special = () if cursor.code == "node" else outline.special_nodes(cursor.node)
        found = {k: v for node in special for k, v in outline.trees[node].section(section).items()}
        return {**found, **outline.section(cursor.node, section)}

    def reference(self, tree: ast.expr) -> Term | Truth:
        """The value that a name stands for."""
        if isinstance(tree, ast.Name) and isinstance(found := self.bound.get(tree.id), Term):
            return found
        cursor, name = self.locate(tree)
        if cursor.attribute:
            return self._of_attribute(tree, cursor, name, cursor.attribute)
        lets, attributes = self.lets(cursor), self.entries(cursor, "attributes")
        if self._is_property(tree, cursor):
            return self._property(tree, cursor, name)
        if self.is_object(tree):
            cause = f"{ast.unparse(tree)} is a group or a dataset, and not a value"
            raise Mistake(cause, "Ask has(...), or name one of its attributes after a dot.")
        if name in lets and not is_raw_attribute(tree):
            return self._let(tree, cursor, name, lets[name])
        if name in attributes:
            return self._attribute(tree, cursor, name, attributes[name])
        if name in (captures := self.entries(cursor, "captures")):
            return self._capture(tree, cursor, name, captures[name])
        if self.scope.outline.pattern_called(cursor.node, name):
            cause = f"{name} stands for all that match a pattern"
            raise Mistake(cause, f"Ask has({name}), or loop over it with all or any.")
        if name in vocabulary.PROPERTIES:
            raise Mistake(f'{cursor.node} has no attribute "{name}"', f"Write self.{name}.")
        is_dotted = not isinstance(tree, ast.Name)
        raise self.unknown(cursor, name, "attributes", "let", "captures", dotted=is_dotted)

    def unknown(self, cursor: Cursor, name: str, *sections: str, dotted: bool = False) -> Mistake:
        outline = self.scope.outline
        known = [n for key in sections for n in outline.section(cursor.node, key)]
        known += vocabulary.PROPERTIES if dotted else self.bound
        advice = suggest(name, known) or "Define it first."
        attributes = outline.section(cursor.node, "attributes").values()
        if any(name in entry.section("values") for entry in attributes):
            advice = f'If it is meant as text, write "{name}" in quotes.'
        follows = outline.could_be_lost(cursor.node, name)
        return Mistake(f'{cursor.node} has nothing called "{name}"', advice, follows=follows)

    def _capture(self, tree: ast.expr, cursor: Cursor, name: str, entry: Tree | None) -> Term:
        kind = "text" if entry is None or entry.get("type", "string") == "string" else "number"
        return self.bind(tree, kind, f"{cursor.code}.capture({string(name)})", cursor.of(name))

    def _of_attribute(self, tree: ast.expr, cursor: Cursor, name: str, entry: Tree) -> Term | Truth:
        if name in cursor.captures:
            return self._capture(tree, cursor, name, entry.section("captures").get(name))
        if name == "name":
            return self.bind(tree, "text", f"{cursor.code}.name", cursor.of("the name"))
        if name == "value":
            return self.typed(tree, f"{cursor.code}.value", cursor, "the value", entry)
        advice = suggest(name, ("name", "value", *cursor.captures))
        raise Mistake(f'{cursor.words} is an attribute, and has no "{name}"', advice)

    def _around(self, cursor: Cursor, name: str) -> Cursor:
        outline, start = self.scope.outline, self.scope.owner or self.scope.node
        if name not in outline.in_reach(start) | outline.in_reach(self.own.node):
            advice = f"Name a group around it, or loop over every({name}), or use any_of."
            cause = f"no one {name} belongs to a {self.own.node}"
            raise Mistake(cause, advice, follows=outline.could_be_lost(start, start))
        return Cursor(name, f"{cursor.code}.find({string(name)})", f"the {name}")

    def _member(self, group: Cursor, key: ast.expr) -> Cursor:
        """`group[key]`."""
        outline, name = self.scope.outline, self.inline(key, "text")
        if group.attribute:
            raise Mistake(f"{group.words} is an attribute", f"Write {group.words}.value[...].")
        children = outline.section(group.node, "children")
        child = children.get(str(name.constant)) if name.constant is not None else None
        node = outline.child_node(group.node, child) if child else outline.each(group.node)
        patterns = [entry for key, entry in children.items() if segments_of(key)]
        if node is None and len(patterns) == 1:
            node = outline.child_node(group.node, patterns[0])
        if node is None:
            cause = f"{group.node} has no members of any name"
            advice = suggest(str(name.constant), children) or 'Give it an "each".'
            raise Mistake(cause, advice, follows=outline.could_be_lost(group.node, "each"))
        words = group.of(f"the member {name.words}")
        return Cursor(node, f"{group.code}.part({name.code})", words, child)

    def _is_property(self, tree: ast.expr, cursor: Cursor) -> bool:
        if not isinstance(tree, ast.Attribute) or tree.attr not in vocabulary.PROPERTIES:
            return False
        name, sections = tree.attr, ["attributes"]
        if name in vocabulary.YIELDING_PROPERTIES:
            sections.append("children")
        elif ast.unparse(tree.value) == "self":
            return True
        own = (self.scope.outline.section(cursor.node, section) for section in sections)
        return not any(name in names for names in (self.lets(cursor), *own))

    def _property(self, tree: ast.expr, cursor: Cursor, name: str) -> Term | Truth:
        kind, words = vocabulary.PROPERTIES[name]
        code, outline = f"{cursor.code}.{name}", self.scope.outline
        kinds = vocabulary.PROPERTY_KINDS.get(name)
        if kinds and outline.kind(cursor.node) not in kinds:
            cause = f"{cursor.node} is of the kind {outline.kind(cursor.node)}, which has no {name}"
            raise Mistake(cause, "Step down to a record.", follows=outline.is_adrift(cursor.node))
        if kind == DATA:
            code = f"{cursor.code}.elements({'si=True' * (name == 'si')})"
            return Term(DATA, code, cursor.of(words), (f"{code} is not None",))
        if kind != "bool":
            return self.bind(tree, kind, code, cursor.of(words))
        subject = cursor.words or "the object"
        words, negation = (subject + w[2:] for w in (words, vocabulary.NEGATED_PROPERTIES[name]))
        if cursor.code == "node":
            return terms.atom(code, f"not {code}", words, negation)
        return self.flag(tree, code, words, negation)

    def _within_let(self, cursor: Cursor, name: str) -> "Lookup":
        key = f"{cursor.node}.{name}"
        if key in self.inside:
            members = sorted(filter(None, self.inside[self.inside.index(key) :]))
            cause = f"names are defined in a cycle: {', '.join(members)}"
            follows = self.defines != members[0]  # Each member meets it.
            raise _Cycle(cause, "Define one without the other.", follows=follows)
        if sum(map(bool, self.inside)) > MAX_LETS:
            raise _Cycle(f"names nest more than {MAX_LETS} deep", "Join some of them.")
        return replace(self, own=replace(cursor, words=""), inside=(*self.inside, key), bound={})

    def _let(self, tree: ast.expr, cursor: Cursor, name: str, let: Tree) -> Term | Truth:
        inner = self._within_let(cursor, name)
        outer, self.scope.source = self.scope.source, let.position
        try:
            if (key := (cursor.code, inner.inside[-1], self.looping)) not in self.expanded:
                self.expanded[key] = inner.visit(parse(let.value))
            value = self.expanded[key]
        except Mistake as mistake:  # It is reported where the let is defined.
            mistake.follows |= not isinstance(mistake, _Cycle)
            raise
        self.scope.source = outer
        if len(value.or_none) > MAX_CODE:
            raise Mistake(f"{name} is too long once its names are expanded", "Simplify it.")
        # Of the groups around an object there is one each, so their names need no more words.
        is_own = re.fullmatch(r"node(\.(find|part)\(\"\w+\"\))*", cursor.code) is not None
        if isinstance(value, Truth):
            on = "" if is_own else f"on {cursor.words}, "
            flag = self.flag(tree, value.or_none, on + value.words, on + value.negation)
            return replace(flag, is_compound=value.is_compound or not is_own)
        if value.type == DATA:
            return value
        words = name if is_own else cursor.of(name)
        return self.bind(tree, value.type, value.or_none, words, f"{words}, {value.words},")

    def _attribute(self, tree: ast.expr, cursor: Cursor, name: str, entry: Tree) -> Term | Truth:
        if cursor.code == "node":
            self.reads.append(name)
        return self.typed(tree, f"{cursor.code}.value({string(name)})", cursor, name, entry)

    def typed(
        self, tree: ast.expr, code: str, cursor: Cursor, name: str, entry: Tree
    ) -> Term | Truth:
        """The value that `code` gives, in the type of the attribute that `entry` defines."""
        family = vocabulary.family(tuple(item.value for item in entry.listed("type")))
        if entry.may_lack("shape", "values", "open", "reserved"):
            self.doubtful.append(name)
        if "type" not in entry.entries:
            is_meant = entry.get("scope") == "reserved" or "removed" in entry.entries
            raise Mistake(f"{name} has no type", f"Ask has({name}).", follows=not is_meant)
        kind, words = "number" if family in ("real", "integer") else family, cursor.of(name)
        if entry.listed("shape"):
            kind = "list of " * len(entry.listed("shape")) + kind
        elif kind == "bool":
            return self.flag(tree, code, f"{words} is true", f"{words} is false")
        listed = (*entry.section("values"), *entry.get("reserved", ()))
        closed = family == "text" and not entry.get("open")
        # A patch may drop a value that an earlier condition names. That case then never comes up.
        closed &= not self.scope.outline.patch.follows(self.scope.source)
        return replace(self.bind(tree, kind, code, words), allowed=listed if closed else ())


def is_raw_attribute(tree: ast.expr) -> bool:
    """Whether this is `object.attrs[name]`, which can name an attribute with any characters."""
    match tree:
        case ast.Subscript(ast.Attribute(_, "attrs")):
            return True
    return False
