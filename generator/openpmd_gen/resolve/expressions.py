"""Compile the conditions and lengths of a schema, each to code and to an English sentence.

This module has the operators. Names are in `lookup.py`, and calls in `functions.py`.
"""

import ast
import re
from dataclasses import dataclass
from functools import lru_cache

from openpmd_gen.model import Expression
from openpmd_gen.model.literals import string, tuple_of
from openpmd_gen.model.problems import Position
from openpmd_gen.resolve import functions, loops, terms
from openpmd_gen.resolve.functions import pattern_fault
from openpmd_gen.resolve.lookup import SYNTAX, Cursor, Lookup, Surroundings, is_raw_attribute, parse
from openpmd_gen.resolve.terms import CHOICE, Mistake, Term, Truth
from openpmd_gen.resolve.wording import reworded

__all__ = ["Scope", "pattern_fault"]

MAX_LEVELS = 60
MAX_EXPANSION = 50_000


@dataclass
class Scope(Surroundings):
    """Compiles the expressions of one node, or of one child's body."""

    def condition(
        self, source: str, position: Position, under: Expression | None = None
    ) -> Expression | None:
        """`under` is a condition without which this one is not asked, and reads no array."""
        return self._compile(source, position, "condition", gate=under.if_true if under else ())

    def length(self, source: str, position: Position) -> Expression | None:
        return self._compile(source, position, "length")

    def let(self, name: str, source: str, position: Position) -> Expression | None:
        return self._compile(source, position, "expression", name)

    def check_wording(self, source: str, position: Position) -> None:
        """Report an expression under `wording` that is faulty, or whose words do not fit it."""
        self._compile(source, position, "expression")

    def _compile(
        self, source: str, position: Position, what: str, let: str = "", gate: tuple[str, ...] = ()
    ) -> Expression | None:
        self.outline.expressions += 1
        self.source = position
        compiler = _Compiler(self, Cursor(self.node, body=self.body), f"{self.node}.{let}", gate)
        try:
            result = compiler.whole(parse(source), what)
        except Mistake as mistake:
            cause, suggestion = mistake.args
            follows = mistake.follows or bool(compiler.doubtful)
            cause = f'in the {what} "{source[:100]}{"..." * (len(source) > 100)}": {cause}'
            self.outline.report(position, cause, suggestion, follows=follows)
            return None
        truth = result if isinstance(result, Truth) else Truth((), (), "", "")
        codes = (result.or_none, *(variable.code for variable in compiler.variables.values()))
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
            reads_data=any(map(terms.reads_data, codes)),
        )


@lru_cache(maxsize=4096)
def _height(tree: ast.AST) -> int:
    """How many levels of expressions a tree has."""
    height, level = 0, [tree]
    while level:
        height += any(isinstance(each, ast.expr) for each in level)
        level = [child for each in level for child in ast.iter_child_nodes(each)]
    return height


class _Compiler(Lookup):
    def whole(self, tree: ast.expr, what: str) -> Term | Truth:
        if what == "condition":
            return self.truth(tree)
        if what == "expression" and self.is_object(tree):
            found = self.cursor(tree)
            return Term("object", found.code, found.words or "the object itself")
        result = self.visit(tree)
        if what == "length" and getattr(result, "type", "") not in ("number", CHOICE):
            raise Mistake("it is not a number", "Write a number, a product or any.")
        if what == "length" and not self.variables:
            raise Mistake("it does not depend on the file", "Write the number, without quotes.")
        return result

    def visit(self, tree: ast.expr) -> Term | Truth:
        wording = self.scope.outline.section(self.own.node, "wording")
        if self.own.body:
            wording = {**wording, **self.own.body.section("wording")}
        if self.scope.depth + _height(tree) > MAX_LEVELS:
            raise Mistake(f"it nests more than {MAX_LEVELS} levels deep", "Split it into rules.")
        self.scope.depth += 1
        try:
            result = reworded(self._translate(tree), tree, wording)
        finally:
            self.scope.depth -= 1
        if len(result.or_none) + sum(map(len, self.variables)) > MAX_EXPANSION:
            raise Mistake("it is too long once it is written out as code", "Split it into rules.")
        return result

    def _translate(self, tree: ast.expr) -> Term | Truth:
        match tree:
            case ast.Constant(value):
                return terms.constant(value)
            case ast.UnaryOp(ast.USub(), ast.Constant(int() | float() as number)):
                return terms.constant(-number)
            case ast.UnaryOp(ast.USub(), operand):
                return terms.calculate(terms.constant(-1), ast.Mult(), self.term(operand))
            case ast.List(items) | ast.Tuple(items):
                return terms.listing([self.term(item) for item in items])
            case ast.Name() | ast.Attribute():
                return self.reference(tree)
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
            case ast.Subscript() if is_raw_attribute(tree):
                return self.reference(tree)
            case ast.Subscript() if self.is_object(tree):
                cause = f"{ast.unparse(tree)} is a group or a dataset, and not a value"
                raise Mistake(cause, "Ask has(...), or name one of its attributes after a dot.")
            case ast.Subscript(whole, ast.Slice(start, stop, None)):
                return self._slice(tree, whole, start, stop)
            case ast.Subscript(whole, index):
                return self._item(tree, whole, index)
            case ast.IfExp():
                return self._choice(tree)
            case ast.JoinedStr():
                return self._text(tree)
            case ast.GeneratorExp() | ast.ListComp():
                return loops.collected(self, tree)
            case ast.Call(ast.Name(), _, []):
                return functions.call(self, tree)
        raise Mistake(f"{ast.unparse(tree)} cannot be used", SYNTAX)

    def _item(self, tree: ast.expr, whole: ast.expr, key: ast.expr) -> Term | Truth:
        items, index = self.inline(whole, "list"), self.inline(key, "number")
        code, words = (
            f"ops.item({items.code}, {index.code})",
            f"entry {index.words} of {items.words}",
        )
        words = re.sub(r"^entry (\w+) of the extent", r"the length of axis \1", words)
        words = re.sub("^entry -1 of", "the last entry of", words)
        if items.type == "list of bool":
            return self.flag(tree, code, f"{words} is true", f"{words} is false")
        return self.bind(tree, items.type.removeprefix("list of "), code, words)

    def _slice(
        self, tree: ast.expr, whole: ast.expr, start: ast.expr | None, stop: ast.expr | None
    ) -> Term:
        items = self.inline(whole, "list")
        first, last = (end and self.inline(end, "number") for end in (start, stop))
        ends = f"{first.code if first else 0}" + (f", {last.code}" if last else "")
        words = items.words + (f" from entry {first.words} on" if first else "")
        words += f" before entry {last.words}" if last else ""
        return self.bind(tree, items.type, f"ops.between({items.code}, {ends})", words)

    def _choice(self, tree: ast.IfExp) -> Term:
        """`one if test else two`."""
        test, one = self.unnamed().truth(tree.test), self.inline(tree.body, "")
        two = self.inline(tree.orelse, one.type)
        if one.type in (CHOICE, terms.DATA):
            raise Mistake(f'{one.words} cannot stand before "if"', "Write two rules instead.")
        holds, fails = " and ".join(test.if_true), " and ".join(test.if_false)
        first, second = terms.bracketed(one.code), terms.bracketed(two.code)
        code = f"{first} if {holds} else {second} if {fails} else None"
        words = f"({one.words} if {test.words}, and else {two.words})"
        return self.bind(tree, one.type, code, words)

    def _text(self, tree: ast.JoinedStr) -> Term:
        """`f"{name}_lvl{level - 1}"`."""
        codes, words = [], ""
        for part in tree.values:
            match part:
                case ast.Constant(str() as text):
                    codes.append(terms.constant(text).code)
                    words += text
                case ast.FormattedValue(value, -1, None):
                    term = self.inline(value, "")
                    terms.expect("number" if term.type == "number" else "text", term)
                    codes.append(term.code)
                    words += f"<{term.words}>"
                case _:
                    raise Mistake("a part of a text cannot have a format", "Write only {name}.")
        return self.bind(tree, "text", f"ops.text({tuple_of(codes or [string('')])})", f'"{words}"')
