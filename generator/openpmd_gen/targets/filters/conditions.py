"""A condition as a tree, which a template can translate into its own language."""

import ast
import warnings
from dataclasses import dataclass
from functools import lru_cache

from openpmd_gen.model import Expression, Scalar

_OPERATORS: dict[type[ast.AST], str] = {
    ast.And: "and",
    ast.Or: "or",
    ast.In: "in",
    ast.NotIn: "not in",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Mod: "%",
}


@dataclass(frozen=True)
class Syntax:
    """One operation of a condition, and its operands."""

    op: str
    args: "tuple[Syntax, ...]" = ()
    value: Scalar | None = None
    """A constant, the name of a value or a function, or the source of an `other`."""


def syntax_tree(expression: Expression) -> Syntax:
    """What has no operation of its own here becomes an `other`."""
    return _parsed(expression.source)


@lru_cache(maxsize=1024)
def _parsed(source: str) -> Syntax:
    with warnings.catch_warnings(action="ignore"):  # about escapes in patterns
        return _tree(ast.parse(source, mode="eval").body)


def _tree(node: ast.expr) -> Syntax:
    match node:
        case ast.Constant(str() | int() | float() as value):
            return Syntax("constant", value=value)
        case ast.UnaryOp(ast.USub(), ast.Constant(int() | float() as number)):
            return Syntax("constant", value=-number)
        case ast.UnaryOp(ast.Not(), operand):
            return Syntax("not", (_tree(operand),))
        case ast.Name() | ast.Attribute() if ast.unparse(node).replace(".", "").isidentifier():
            return Syntax("name", value=ast.unparse(node))
        case ast.List(items) | ast.Tuple(items):
            return Syntax("list", tuple(map(_tree, items)))
        case ast.Subscript(array, index):
            return Syntax("index", (_tree(array), _tree(index)))
        case ast.Call(ast.Name(function), arguments, []):
            return Syntax("call", tuple(map(_tree, arguments)), function)
        case ast.BoolOp(operator, operands):
            return Syntax(_OPERATORS[type(operator)], tuple(map(_tree, operands)))
        case ast.BinOp(left, arithmetic, right) if type(arithmetic) in _OPERATORS:
            return Syntax(_OPERATORS[type(arithmetic)], (_tree(left), _tree(right)))
        case ast.Compare(first, signs, others):
            sides = [_tree(side) for side in (first, *others)]
            pairs = tuple(
                Syntax(_OPERATORS[type(sign)], (sides[n], sides[n + 1]))
                for n, sign in enumerate(signs)
            )
            return pairs[0] if len(pairs) == 1 else Syntax("and", pairs)
    return Syntax("other", value=ast.unparse(node))
