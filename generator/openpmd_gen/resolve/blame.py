"""Which file is to blame when a patch breaks what an earlier schema says.

A schema is resolved together with all that it builds on, and each of those is also resolved
without it. So a mistake that shows in an earlier file only now was caused by the latest patch.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from openpmd_gen.load.files import Authored
from openpmd_gen.load.tree import Tree
from openpmd_gen.model.problems import FollowOn, Position, Problem

_SECTIONS = ("nodes", "grammars", "bit_fields")


@dataclass(frozen=True)
class Caused(Problem):
    """A mistake that is reported at the patch that causes it. `effect` is where it showed."""

    effect: Position | None = None


@dataclass(frozen=True)
class Patch:
    """The text that has the last word in a stack of schemas."""

    name: str
    tree: Tree

    def follows(self, position: Position) -> bool:
        """Whether a place is in an earlier text than this one."""
        return position.file not in self._files

    def blame(self, problem: Problem, stack: Sequence[Tree]) -> Problem:
        if not self.follows(problem.position):
            return problem
        trails = (trail for tree in stack for trail, t in _walk(tree) if _is_at(t, problem))
        trail = next(trails, ())
        words = {*trail, *re.findall(r"\w+", problem.cause)}
        entries = [(t, entry) for t, entry in _walk(self.tree) if _is_entry(t)]
        named = [pair for pair in entries if pair[0][-1] in words] or entries[:1]
        keys, entry = max(named, key=lambda pair: _fit(pair[0], words), default=((), self.tree))
        what = f"the change to {keys[-1]}" if keys and keys[-1] in words else self.name
        cause = f"{what} does not go with what {problem.position} says: {problem.cause}"
        advice = f"Patch that entry here too, or change less. There: {problem.suggestion}"
        if isinstance(problem, FollowOn):
            return FollowOn(entry.key_position, cause, advice)
        return Caused(entry.key_position, cause, advice, problem.position)

    @cached_property
    def _files(self) -> set[str]:
        return {self.tree.position.file, *(tree.position.file for _, tree in _walk(self.tree, 4))}


def latest_patch(stack: Sequence[Authored], folder: Path) -> Patch:
    """That of the last schema. If that one is in the standard's `folder`, a user's comes first."""
    home = folder.absolute()

    def is_added(schema: Authored) -> bool:
        return bool(schema.proposals) or not _is_in(_last_text(schema).position.file, home)

    schema = next(filter(is_added, reversed(stack)), stack[-1])
    return Patch(f"{schema.name} {schema.version}", _last_text(schema))


def without_echoes(problems: Sequence[Problem]) -> list[Problem]:
    """No patch is blamed for a place that is wrong without it."""
    wrong = {problem.position for problem in problems if not isinstance(problem, Caused)}
    return [
        Problem(each.position, each.cause, each.suggestion) if isinstance(each, Caused) else each
        for each in problems
        if not (isinstance(each, Caused) and each.effect in wrong)
    ]


@lru_cache(maxsize=1024)
def _is_in(file: str, folder: Path) -> bool:
    return Path(file).resolve().is_relative_to(folder.resolve())


def _last_text(schema: Authored) -> Tree:
    return (schema.tree, *schema.amendments)[-1]


def _walk(tree: Tree, depth: int = 40) -> Iterator[tuple[tuple[str, ...], Tree]]:
    """Each value below a mapping, with the keys that lead to it."""
    for key, entry in tree.entries.items() if depth else ():
        yield (key,), entry
        yield from (((key, *trail), inner) for trail, inner in _walk(entry, depth - 1))


def _is_at(tree: Tree, problem: Problem) -> bool:
    items = tree.value if isinstance(tree.value, tuple) else ()
    return problem.position in (tree.position, tree.key_position, *(i.position for i in items))


def _is_entry(trail: tuple[str, ...]) -> bool:
    """Whether these keys lead to a node or a grammar, or to an attribute, child or production."""
    return trail[0] in _SECTIONS and len(trail) in (2, 4)


def _fit(trail: tuple[str, ...], words: set[str]) -> tuple[int, int]:
    return len(trail), len(words.intersection(trail))
