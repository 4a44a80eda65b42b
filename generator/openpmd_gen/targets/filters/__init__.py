"""The filters that every template can use. docs/templates.md describes each of them."""

from collections.abc import Callable
from typing import Any

from openpmd_gen.targets.filters import checks, conditions, identifiers, patterns, text

FILTERS: dict[str, Callable[..., Any]] = {
    "identifier": identifiers.identifier,
    "identifiers": identifiers.identifiers,
    "regex_escape": patterns.regex_escape,
    "ecma_regex": patterns.ecma_regex,
    "c_string": text.c_string,
    "comment": text.comment,
    "json": text.as_json,
    "tidy_json": text.tidy_json,
    "syntax_tree": conditions.syntax_tree,
    "stated_checks": checks.stated_checks,
    "with_bodies": checks.nodes_with_bodies,
}
