"""Mistakes in schema files, with their place."""

import difflib
from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

_MOST, _LONGEST = 150, 100
"""How many words a suggestion considers, and how many characters of each."""


@dataclass(frozen=True, order=True)
class Position:
    """A place in a file. Lines and columns count from 1."""

    file: str
    line: int = 1
    column: int = 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True, order=True)
class Problem:
    """One mistake: where it is, its cause, and what to do about it."""

    position: Position
    cause: str
    suggestion: str = ""

    def __str__(self) -> str:
        return f"{self.position}: {self.cause}. {self.suggestion}".rstrip()


class FollowOn(Problem):
    """What is probably the effect of another mistake. It is shown only if there is no other."""


class GeneratorError(Exception):
    """The generator cannot do its job. The message is complete, and meant for the user."""


class SchemaError(GeneratorError):
    """All the mistakes that one run found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        found = set(problems)
        self.problems = tuple(sorted({p for p in found if not isinstance(p, FollowOn)} or found))
        super().__init__("\n".join(map(str, self.problems)))


def suggest(name: str, known: Iterable[str]) -> str:
    """Name the closest known word, or else list them."""
    by_lower = {word.lower()[:_LONGEST]: word for word in sorted(known)}
    wanted, words = name.lower()[:_LONGEST], sorted(by_lower)
    # Of very many words, only its neighbours in the alphabet are compared.
    first = max(0, min(bisect(words, wanted) - _MOST // 2, len(words) - _MOST))
    if close := difflib.get_close_matches(wanted, words[first : first + _MOST], n=1):
        return f'Did you mean "{by_lower[close[0]]}"?'
    listed = ", ".join(islice(by_lower.values(), _MOST)) + ", .." * (len(words) > _MOST)
    return f"Choose from: {listed}." if by_lower else ""


def printable(text: str) -> str:
    """Escape control characters, so that text from a file cannot drive a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
