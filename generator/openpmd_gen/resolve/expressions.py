"""Parse the conditions and lengths of a schema, check their names and types, and compile them."""

import ast
import re
import warnings
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import Expression, Variable, vocabulary
from openpmd_gen.model.literals import string
from openpmd_gen.model.names import snake
from openpmd_gen.model.problems import Position, suggest
from openpmd_gen.resolve import terms
from openpmd_gen.resolve.outline import Outline
from openpmd_gen.resolve.terms import CHOICE, Mistake, Term, Truth
from openpmd_gen.resolve.wording import reworded

MAX_LENGTH = 500
MAX_LETS = 16
MAX_CODE = 5000
FUNCTIONS = {
    "any_of": ("Node.name",),
    "close": ("number", "number"),
    "has": ("name",),
    "len": ("array",),
    "matches": ("text", '"pattern"'),
    "norm": ("array",),
    "setting": ("text", '"key"'),
}
_TAKEN = {"node", "ops", "other", "l", "float"}
_SYNTAX = (
    "Use names, numbers, quoted text, lists, comparisons, in, and, or, not, + - * / %, "
    f"and the functions {', '.join(FUNCTIONS)}."
)


class _Cycle(Mistake):
    """A mistake of several lets together."""


@dataclass(frozen=True)
class _Cursor:
    """An object that an expression speaks of: its node, the code that gives it, and its words."""

    node: str
    code: str = "node"
    words: str = ""
    body: Tree | None = None

    def of(self, words: str) -> str:
        return f"{words} of {self.words}" if self.words else words


@dataclass
class Scope:
    """Compiles the expressions of one node, or of one child's body."""

    outline: Outline
    node: str
    owner: str | None = None
    body: Tree | None = None
    _names: dict[str, str] = field(default_factory=dict)

    def condition(self, source: str, position: Position) -> Expression | None:
        return self._compile(source, position, "condition")

    def length(self, source: str, position: Position) -> Expression | None:
        return self._compile(source, position, "length")

    def let(self, name: str, source: str, position: Position) -> Expression | None:
        return self._compile(source, position, "expression", name)

    def check_wording(self, source: str, position: Position) -> None:
        """Report an expression under `wording` that is faulty, or whose words do not fit it."""
        self._compile(source, position, "expression")

    def variable_name(self, code: str, hint: str) -> str:
        """A name that stands for this code, and no other, in the node's check function."""
        if code not in self._names:
            name = snake(hint)
            while name in _TAKEN or name in self._names.values() or not name.isidentifier():
                name = f"the_{name}"
            self._names[code] = name
        return self._names[code]

    def _compile(
        self, source: str, position: Position, what: str, let: str = ""
    ) -> Expression | None:
        self.outline.expressions += 1
        compiler = _Compiler(self, _Cursor(self.node, body=self.body), f"{self.node}.{let}")
        try:
            tree = _parse(source)
            result = compiler.truth(tree) if what == "condition" else compiler.visit(tree)
            if what == "length" and getattr(result, "type", "") not in ("number", CHOICE):
                raise Mistake("it is not a number", "Write a number, a product or any.")
            if what == "length" and not compiler.variables:
                raise Mistake("it does not depend on the file", "Write the number, without quotes.")
        except Mistake as mistake:
            cause, suggestion = mistake.args
            follows = mistake.follows or bool(compiler.doubtful)
            cause = f'in the {what} "{source[:100]}{"..." * (len(source) > 100)}": {cause}'
            self.outline.report(position, cause, suggestion, follows=follows)
            return None
        truth = result if isinstance(result, Truth) else Truth((), (), "", "")
        return Expression(
            source=" ".join(source.split("\n")).strip(),
            variables=tuple(compiler.variables.values()),
            sentence=result.words,
            negation=truth.negation,
            code=result.or_none,
            if_true=truth.if_true,
            if_false=truth.if_false,
            reads=tuple(compiler.reads),
            is_compound=truth.is_compound,
        )


@cache
def _parse(source: str) -> ast.expr:
    if len(source) > MAX_LENGTH:
        raise Mistake(f"it is longer than {MAX_LENGTH} characters", 'Name its parts with "let".')
    try:
        with warnings.catch_warnings(action="ignore"):  # about escapes in patterns
            return ast.parse(source.replace("\n", " ").strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        advice = "Compare with ==." if re.search("[^=!<>]=[^=]", source) else _SYNTAX
        raise Mistake(f"it does not parse ({getattr(error, 'msg', error)})", advice) from None


@dataclass
class _Compiler:
    scope: Scope
    own: _Cursor
    defines: str
    """The let that is being compiled, as `Node.name`."""
    inside: tuple[str, ...] = ()
    """The lets that are being expanded. Within one, values are not given names."""
    variables: dict[str, Variable] = field(default_factory=dict)
    reads: list[str] = field(default_factory=list)
    doubtful: list[str] = field(default_factory=list)
    """The attributes that it reads, and whose own entries are at fault."""

    def visit(self, tree: ast.expr) -> Term | Truth:
        wording = self.scope.outline.section(self.own.node, "wording")
        if self.own.body:
            wording = {**wording, **self.own.body.section("wording")}
        return reworded(self._translate(tree), tree, wording)

    def _translate(self, tree: ast.expr) -> Term | Truth:
        match tree:
            case ast.Constant(value):
                return terms.constant(value)
            case ast.UnaryOp(ast.USub(), ast.Constant(int() | float() as number)):
                return terms.constant(-number)
            case ast.List(items) | ast.Tuple(items):
                return terms.listing([self.term(item) for item in items])
            case ast.Name() | ast.Attribute():
                return self._reference(tree)
            case ast.UnaryOp(ast.Not(), operand):
                return terms.negate(self.truth(operand))
            case ast.BoolOp(ast.And(), parts):
                return terms.all_of([self.truth(part) for part in parts])
            case ast.BoolOp(ast.Or(), parts):
                return terms.negate(terms.all_of([terms.negate(self.truth(p)) for p in parts]))
            case ast.Compare(first, operators, others):
                sides = [self.term(side) for side in (first, *others)]
                links = list(map(terms.compare, sides, operators, sides[1:]))
                return links[0] if len(links) == 1 else terms.all_of(links)
            case ast.BinOp(left, operator, right):
                return terms.calculate(self.term(left), operator, self.term(right))
            case ast.Subscript(whole, ast.Constant(int() as index)):
                return self._item(tree, whole, index)
            case ast.Call(ast.Name(function), arguments, []):
                return self._call(tree, function, arguments)
        raise Mistake(f"{ast.unparse(tree)} cannot be used", _SYNTAX)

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

    def _inline(self, tree: ast.expr, kind: str) -> Term:
        term = replace(self, inside=(*self.inside, "")).term(tree)
        if not term.type.startswith(kind):
            terms.expect(kind, term)
        return replace(term, code=term.or_none)

    def _bind(self, tree: ast.expr, kind: str, code: str, words: str, label: str = "") -> Term:
        """A value from the file."""
        if not self.inside:
            name = self.scope.variable_name(code, ast.unparse(tree).replace("self.", ""))
            self.variables[name] = Variable(code, name, label or words)
            code = name
        elif " if " in code:
            code = f"({code})"
        return Term(kind, code, words, () if kind == CHOICE else (f"{code} is not None",))

    def _flag(self, tree: ast.expr, code: str, words: str, negation: str) -> Truth:
        name = self._bind(tree, "bool", code, f"whether {words}").code
        return Truth((f"{name} is True",), (f"{name} is False",), words, negation)

    def _item(self, tree: ast.expr, whole: ast.expr, index: int) -> Term | Truth:
        items = self._inline(whole, "list")
        code, words = f"ops.item({items.code}, {index:d})", f"entry {index} of {items.words}"
        words = re.sub(r"^entry (\d+) of the extent", r"the length of axis \1", words)
        if items.type == "list of bool":
            return self._flag(tree, code, f"{words} is true", f"{words} is false")
        return self._bind(tree, items.type.removeprefix("list of "), code, words)

    def _call(self, tree: ast.expr, function: str, arguments: list[ast.expr]) -> Term | Truth:
        if function not in FUNCTIONS:
            raise Mistake(f'there is no function "{function}"', suggest(function, FUNCTIONS))
        usage = f"Write {function}({', '.join(FUNCTIONS[function])})."
        if len(arguments) != len(FUNCTIONS[function]):
            raise Mistake(f"{function} is given {len(arguments)} argument(s)", usage)
        first, last = arguments[0], arguments[-1]
        if function == "has":
            return self._has(first)
        if function == "any_of":
            return self._any_of(tree, first)
        if function == "len":
            items = self._inline(first, "list")
            words, idiom = terms.length_of(items)
            count = self._bind(tree, "number", f"ops.length({items.code})", words)
            return replace(count, idiom=idiom)
        if function == "norm":
            items = self._inline(first, "list")
            if items.type != "list of complex":
                terms.expect("list of number", items)
            return self._bind(
                tree, "number", f"ops.norm({items.code})", f"the norm of {items.words}"
            )
        if function == "close":
            one, two = self.term(first), self.term(last)
            terms.expect("number", one, two)
            code = f"ops.close({one.code}, {two.code})"
            says, denies = (f"{one.words} {v} {two.words}" for v in ("is close to", "is far from"))
            return terms.atom(code, f"not {code}", says, denies, one, two)
        if not (isinstance(last, ast.Constant) and isinstance(text := last.value, str)):
            raise Mistake(f"the second argument of {function} must be text", usage)
        if function == "setting":
            source = self._inline(first, "text")
            code = f"ops.setting({source.code}, {string(text)})"
            return self._bind(tree, "number", code, f"the setting {text} in {source.words}")
        if (fault := pattern_fault(text)) is not None:
            raise Mistake(fault, "Check its brackets and backslashes.")
        subject = self.term(first)
        terms.expect("text", subject)
        code = f"ops.matches({subject.code}, {string(text)})"
        says, denies = (f"{subject.words} {verb} {text}" for verb in ("matches", "does not match"))
        return terms.atom(code, f"not {code}", says, denies, subject)

    def _has(self, tree: ast.expr) -> Truth:
        cursor, name = self._locate(tree)
        outline = self.scope.outline
        if name in outline.section(cursor.node, "attributes"):
            code = f"{cursor.code}.has({string(name)})"
        elif name in outline.section(cursor.node, "children"):
            code = f"{cursor.code}.holds({string(name)})"
        else:
            raise self._unknown(cursor, name, "attributes", "children")
        on, off = (f" {word} {cursor.words}" * bool(cursor.words) for word in ("on", "from"))
        return terms.atom(code, f"not {code}", f"{name} is present{on}", f"{name} is absent{off}")

    def _any_of(self, call: ast.expr, tree: ast.expr) -> Term:
        trees = self.scope.outline.trees
        match tree:
            case ast.Attribute(ast.Name(node), name) if node in trees:
                inner = replace(self, own=_Cursor(node, "other"), inside=(*self.inside, ""))
                value = inner._inline(ast.Name(name), "number")
                code = (
                    f"ops.any_of({value.code} for other in {self.own.code}.every({string(node)}))"
                )
                words = f"the {name} of any one {node} in the iteration"
                return self._bind(call, CHOICE, code, words)
        raise Mistake("any_of takes a node and one of its values", "Write any_of(Node.name).")

    def _locate(self, tree: ast.expr) -> tuple[_Cursor, str]:
        """The object that a dotted name is about, and its last part."""
        if isinstance(tree, ast.Name):
            return self.own, tree.id
        if not isinstance(tree, ast.Attribute):
            raise Mistake(f"{ast.unparse(tree)} is not a name", "Write a name, without quotes.")
        outline = self.scope.outline
        cursor, name = self._locate(tree.value)
        if isinstance(tree.value, ast.Name) and name == "self":
            return cursor, tree.attr
        if isinstance(tree.value, ast.Name) and name in outline.trees:
            start = self.scope.owner or self.scope.node
            if name not in outline.in_reach(start) | outline.in_reach(self.own.node):
                advice = f"Name a group around it, or write any_of({name}.{tree.attr})."
                cause = f"no one {name} belongs to a {self.own.node}"
                raise Mistake(cause, advice, follows=outline.could_be_lost(start, start))
            return _Cursor(name, f"{cursor.code}.find({string(name)})", f"the {name}"), tree.attr
        child = outline.section(cursor.node, "children").get(name)
        if child is None or (node := outline.child_node(cursor.node, child)) is None:
            known = [*outline.section(cursor.node, "children"), *outline.trees, "self"]
            cause = f'there is no node or child "{name}"'
            follows = child is not None or outline.could_be_lost(cursor.node, name)
            raise Mistake(cause, suggest(name, known), follows=follows)
        return _Cursor(node, f"{cursor.code}.part({string(name)})", name, child), tree.attr

    def _reference(self, tree: ast.expr) -> Term | Truth:
        cursor, name = self._locate(tree)
        outline = self.scope.outline
        lets = {**outline.section(cursor.node, "let")}
        lets.update(cursor.body.section("let") if cursor.body else {})
        attributes = outline.section(cursor.node, "attributes")
        is_property = name in vocabulary.PROPERTIES and not isinstance(tree, ast.Name)
        is_shadowed = name in lets or name in attributes
        if is_property and (not is_shadowed or ast.unparse(tree) == f"self.{name}"):
            return self._property(tree, cursor, name)
        if name in lets:
            return self._let(tree, cursor, name, lets[name])
        if name in attributes:
            return self._attribute(tree, cursor, name, attributes[name])
        if name in vocabulary.PROPERTIES:
            raise Mistake(f'{cursor.node} has no attribute "{name}"', f"Write self.{name}.")
        raise self._unknown(
            cursor, name, "attributes", "let", dotted=not isinstance(tree, ast.Name)
        )

    def _property(self, tree: ast.expr, cursor: _Cursor, name: str) -> Term | Truth:
        kind, words = vocabulary.PROPERTIES[name]
        code = f"{cursor.code}.{name}"
        if kind != "bool":
            return self._bind(tree, kind, code, cursor.of(words))
        subject = cursor.words or "the object"
        words, negation = (subject + w[2:] for w in (words, vocabulary.NEGATED_PROPERTIES[name]))
        if cursor.code == "node":
            return terms.atom(code, f"not {code}", words, negation)
        return self._flag(tree, code, words, negation)

    def _let(self, tree: ast.expr, cursor: _Cursor, name: str, let: Tree) -> Term | Truth:
        key = f"{cursor.node}.{name}"
        if key in self.inside:
            members = sorted(filter(None, self.inside[self.inside.index(key) :]))
            cause = f"names are defined in a cycle: {', '.join(members)}"
            follows = self.defines != members[0]  # Each member meets it.
            raise _Cycle(cause, "Define one without the other.", follows=follows)
        if len(self.inside) > MAX_LETS:
            raise _Cycle(f"names nest more than {MAX_LETS} deep", "Join some of them.")
        inner = replace(self, own=replace(cursor, words=""), inside=(*self.inside, key))
        try:
            value = inner.visit(_parse(let.value))
        except Mistake as mistake:  # It is reported where the let is defined.
            mistake.follows |= not isinstance(mistake, _Cycle)
            raise
        if len(value.or_none) > MAX_CODE:
            raise Mistake(f"{name} is too long once its names are expanded", "Simplify it.")
        if isinstance(value, Truth):
            flag = self._flag(tree, value.or_none, value.words, value.negation)
            return replace(flag, is_compound=value.is_compound)
        return self._bind(tree, value.type, value.or_none, name, f"{name}, {value.words},")

    def _attribute(self, tree: ast.expr, cursor: _Cursor, name: str, entry: Tree) -> Term | Truth:
        if cursor.code == "node":
            self.reads.append(name)
        family = vocabulary.family(tuple(item.value for item in entry.listed("type")))
        if entry.may_lack("shape", "values", "open", "reserved"):
            self.doubtful.append(name)
        if "type" not in entry.entries:
            is_meant = entry.get("scope") == "reserved" or "removed" in entry.entries
            raise Mistake(f"{name} has no type", f"Ask has({name}).", follows=not is_meant)
        kind = "number" if family in ("real", "integer") else family
        code, words = f"{cursor.code}.value({string(name)})", cursor.of(name)
        if entry.listed("shape"):
            kind = "list of " * len(entry.listed("shape")) + kind
        elif kind == "bool":
            return self._flag(tree, code, f"{words} is true", f"{words} is false")
        listed = (*entry.section("values"), *entry.get("reserved", ()))
        closed = family == "text" and not entry.get("open")
        return replace(self._bind(tree, kind, code, words), allowed=listed if closed else ())

    def _unknown(self, cursor: _Cursor, name: str, *sections: str, dotted: bool = False) -> Mistake:
        known = [n for key in sections for n in self.scope.outline.section(cursor.node, key)]
        known += vocabulary.PROPERTIES if dotted else ()
        outline, advice = self.scope.outline, suggest(name, known) or "Define it first."
        attributes = outline.section(cursor.node, "attributes").values()
        if any(name in entry.section("values") for entry in attributes):
            advice = f'If it is meant as text, write "{name}" in quotes.'
        follows = outline.could_be_lost(cursor.node, name)
        return Mistake(f'{cursor.node} has nothing called "{name}"', advice, follows=follows)


@lru_cache(maxsize=512)
def pattern_fault(pattern: str) -> str | None:
    """Why this is not a regular expression, if it is not."""
    try:
        with warnings.catch_warnings(action="error"):  # about what a later Python will read anew
            if not pattern.startswith("(?:"):  # It must also do inside a larger one.
                re.compile(f"(?:{pattern})")
            re.compile(pattern)
    except (re.error, RecursionError, OverflowError, Warning) as error:
        return f"{string(pattern)} is not a regular expression ({getattr(error, 'msg', error)})"
    return None
