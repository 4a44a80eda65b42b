"""Turn the code of a condition on one element into code for whole NumPy arrays of elements."""

import ast
from collections.abc import Collection
from functools import reduce

from openpmd_gen.resolve.terms import Mistake

_ON_ARRAYS = {"absolute", "apply", "close", "divide", "finite"}
"""The functions of `ops` that take an array as well as a number."""


def on_whole_arrays(code: str, elements: Collection[str]) -> str:
    """The result gives an array of truth values, or one for all if no element matters."""
    return ast.unparse(_Rewrite(elements).visit(ast.parse(code, mode="eval")))


class _Rewrite(ast.NodeTransformer):
    def __init__(self, elements: Collection[str]) -> None:
        self._elements = elements

    def visit(self, node: ast.AST) -> ast.AST:
        if not self._is_array(node):
            return node
        match node:
            case ast.BoolOp(ast.And(), parts):
                # The terms on single values go first, since they guard the others.
                single = [part for part in parts if not self._is_array(part)]
                arrays = self._joined(ast.BitAnd(), [p for p in parts if self._is_array(p)])
                return ast.BoolOp(ast.And(), [*single, arrays]) if single else arrays
            case ast.BoolOp(ast.Or(), parts):
                return self._joined(ast.BitOr(), parts)
            case ast.UnaryOp(ast.Not(), operand):
                return ast.UnaryOp(ast.Invert(), self._joined(ast.BitOr(), [operand]))
            case ast.Compare(item, [ast.In() | ast.NotIn() as sign], [options]):
                if not self._is_array(options):
                    among = ast.Call(ast.Name("ops.among"), [item, options], [])
                    return among if isinstance(sign, ast.In) else ast.UnaryOp(ast.Invert(), among)
            case ast.Call(ast.Attribute(ast.Name("ops"), function)) if function in _ON_ARRAYS:
                return self.generic_visit(node)
            case (
                ast.Expression()
                | ast.Lambda()
                | ast.Name()
                | ast.Compare()
                | ast.BinOp()
                | ast.UnaryOp()
            ):
                return self.generic_visit(node)
            case ast.IfExp(test, _, ast.Constant(None)) if not self._is_array(test):
                return self.generic_visit(node)
        raise Mistake(
            "this cannot be asked of each element of an array",
            "Use comparisons, arithmetic, and, or, not, abs, close and finite.",
        )

    def _joined(self, operator: ast.operator, parts: list[ast.expr]) -> ast.expr:
        rewritten = [part for part in map(self.visit, parts) if isinstance(part, ast.expr)]
        return reduce(lambda left, right: ast.BinOp(left, operator, right), rewritten)

    def _is_array(self, node: ast.AST) -> bool:
        match node:
            case ast.Compare(_, [ast.IsNot()], _):
                return False
            case ast.Name(name):
                return name in self._elements
        return any(map(self._is_array, ast.iter_child_nodes(node)))
