"""Grammars and regular expressions, matched in time that is proportional to the text.

Python's `re` takes exponential time for a pattern as harmless as `([a-z]+ ?)+`. Parsing libraries
take cubic time for it, or refuse it as ambiguous. So this package has a matcher of its own. It
needs only the standard library, and the generator uses it too, for the examples in a schema.
"""

import re
from functools import lru_cache

from openpmd_runtime.grammar.matching import Match, Matcher
from openpmd_runtime.grammar.terms import Probe, pattern_term


def matches(text: str, pattern: str) -> bool:
    """Whether the whole text matches a regular expression in Python's syntax."""
    matcher = _matcher(pattern)
    if matcher is None:
        return re.fullmatch(pattern, text) is not None
    return matcher.match(text).is_whole


@lru_cache(maxsize=256)
def _matcher(pattern: str) -> Matcher | None:
    term = pattern_term(pattern)
    return None if isinstance(term, Probe) else Matcher({"": term})


__all__ = ["Match", "Matcher", "matches"]
