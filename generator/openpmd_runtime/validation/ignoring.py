"""Which findings `--ignore` leaves out. A pattern is `RULE`, `RULE:PATH` or `/PATH`."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import NamedTuple

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.errors import UsageError
from openpmd_runtime.tree.words import closest


class Ignored(NamedTuple):
    rules: frozenset[str]
    path: str = "*"
    """A pattern of `fnmatch` for a path that ends with a slash."""

    def covers(self, rule: str, path: str) -> bool:
        return rule in self.rules and fnmatchcase(f"{path.rstrip('/')}/", self.path)


def parse_ignored(catalog: Catalog, texts: Iterable[str]) -> tuple[Ignored, ...]:
    """Each text may hold several patterns, separated by commas."""
    patterns = [part.strip() for text in texts for part in text.strip(", ").split(",")]
    if not patterns:
        return ()
    from importlib import resources  # Slow to import, and seldom needed.

    rules = resources.files(catalog.package).joinpath("_rules.txt").read_text("utf-8").split()
    return tuple(_parse(pattern, rules) for pattern in patterns)


def _parse(pattern: str, rules: list[str]) -> Ignored:
    words, colon, path = ("*", ":", pattern) if pattern[:1] == "/" else pattern.partition(":")
    found = _rules_matching(words, rules)
    if not colon:
        return Ignored(found)
    if path[:1] not in ("/", "*"):
        example = f"{words}:*/{path or 'NAME'}"
        raise UsageError(f"the path in {pattern!r} must start with / or *, as in {example!r}")
    literal = re.sub(r"[\[?]", r"[\g<0>]", path.rstrip("/"))
    return Ignored(found, literal.replace("%T", "[0-9]*") + "/*")


def _rules_matching(words: str, rules: list[str]) -> frozenset[str]:
    """Whole words are tried first, so that `mesh` does not also take `meshes`."""
    stem = words.rstrip(".")
    for ending in (".*", "*") if stem else ():
        if found := frozenset(rule for rule in rules if fnmatchcase(f"{rule}.", stem + ending)):
            return found
    verb = "matches" if "*" in words else "starts with"
    raise UsageError(f"no rule {verb} {words!r}.{closest(words, rules)}")
