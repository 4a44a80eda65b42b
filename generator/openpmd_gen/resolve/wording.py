"""Give an expression the words that its schema chose, in place of the generated ones."""

import ast
import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache

from openpmd_gen.load.tree import Tree
from openpmd_gen.resolve.terms import Mistake, Term, Truth

_dump = lru_cache(maxsize=4096)(ast.dump)


def reworded(result: Term | Truth, tree: ast.expr, wording: Mapping[str, Tree]) -> Term | Truth:
    """`result` is the translation of `tree`. Spaces and the kind of quotes do not matter."""
    if not wording:
        return result
    form = _dump(tree)
    words = next((w.plain() for key, w in reversed([*wording.items()]) if _form(key) == form), None)
    if words is None:
        return result
    if isinstance(result, Truth) and isinstance(words, tuple):
        is_compound = any(re.search(r"\b(and|or)\b", sentence) for sentence in words)
        return replace(result, words=words[0], negation=words[1], is_compound=is_compound)
    if isinstance(result, Term) and isinstance(words, str):
        return replace(result, words=words, idiom=None)
    raise Mistake(
        f"the wording of {ast.unparse(tree)} does not fit it",
        "Give a value one phrase, and a condition two: [when it holds, when it does not].",
    )


@cache
def _form(source: str) -> str | None:
    try:
        with warnings.catch_warnings(action="ignore"):  # about escapes in patterns
            return ast.dump(ast.parse(source.replace("\n", " ").strip(), mode="eval").body)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None  # The mistake is reported where the wording is defined.
