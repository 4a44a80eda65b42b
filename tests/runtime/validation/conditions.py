"""Evaluate the expressions of the schemas as Python, apart from the generator's compiler."""

import ast
import math
import re
from functools import cache


class Unknown(Exception):
    """The expression reads something that is absent."""


def evaluate(expression, part, reads=None):
    """The value in a part of a specimen, or None. `reads` collects what it looked at."""
    try:
        return _evaluate(expression, part, [] if reads is None else reads)
    except Unknown:
        return None


def all_hold(conditions, part, reads=None):
    return all(evaluate(c.expression, part, reads) is c.holds for c in conditions)


def _evaluate(expression, part, reads):
    return eval(_compiled(expression.source), {**_FUNCTIONS, "_here": _Scope(part, reads)})


class _Scope:
    """A part, with the names that an expression can ask of it."""

    def __init__(self, part, reads):
        self._part, self._reads = part, reads

    def __iter__(self):
        self._reads.append((self._part, "members"))
        return (_Scope(part, self._reads) for part in self._part.parts.values())

    def __getattr__(self, name):
        part, reads = self._part, self._reads
        lets = {key: value for node in part.nodes for key, value in node.lets.items()}
        if name == "self":
            return _Properties(part, reads)
        if name in lets:
            return _evaluate(lets[name], part, reads)
        if name in part.attributes:
            reads.append((part, f"@{name}"))
            value = part.value(name)
        elif name in part.children or name in part.schema.nodes:
            found = part.parts.get(name) if name in part.children else part.nearest(name)
            value = found and _Scope(found, reads)
        else:
            return getattr(_Properties(part, reads), name)
        return _known(value)


class _Properties:
    def __init__(self, part, reads):
        self._part, self._reads = part, reads

    def __getattr__(self, name):
        self._reads.append((self._part, name))
        if name == "data":
            return self._part.data().real.ravel().tolist()
        return _known(getattr(self._part, name))


class _Rewrite(ast.NodeTransformer):
    def __init__(self, bound):
        self.bound = bound

    def visit_Name(self, node):
        if node.id in self.bound:
            return node
        return ast.Attribute(ast.Name("_here", ast.Load()), node.id, ast.Load())

    def visit_Call(self, node):
        node.args = [self.visit(argument) for argument in node.args]
        if node.func.id == "has":
            node.args = [ast.parse(f"lambda: {ast.unparse(node.args[0])}", mode="eval").body]
        return node


@cache
def _compiled(source):
    tree = ast.parse(source, mode="eval")
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    tree = _Rewrite({name.id for name in names if isinstance(name.ctx, ast.Store)}).visit(tree)
    return compile(ast.fix_missing_locations(tree), source, "eval")


def _known(value):
    if value is None:
        raise Unknown
    return value


def _has(get):
    try:
        get()
    except Unknown:
        return False
    return True


def _setting(text, name):
    return float(_known(dict(part.split("=") for part in text.split(";") if "=" in part).get(name)))


_FUNCTIONS = {
    "has": _has,
    "setting": _setting,
    "any_of": lambda value: value,
    "close": lambda one, two, tolerance=1e-6: math.isclose(one, two, rel_tol=tolerance),
    "distinct": lambda items: len(set(items)) == len(items),
    "finite": math.isfinite,
    "matches": lambda text, pattern: re.fullmatch(pattern, text) is not None,
    "norm": lambda items: math.hypot(*map(abs, items)),
}
