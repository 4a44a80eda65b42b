"""Compile a grammar to a regular expression."""

import re

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import Grammar, Production
from openpmd_gen.model.problems import suggest
from openpmd_gen.resolve.expressions import pattern_fault
from openpmd_gen.resolve.outline import Outline

MAX_PATTERN = 100_000
MAX_DEPTH = 30
_TOKEN = re.compile(r'"(?P<text>[^"]*)"|(?P<name>\w+)|(?P<sign>[()|?*+])|(?P<stray>\S)')
_BODIES = ("is", "words", "pattern")


def resolve_grammar(outline: Outline, name: str, tree: Tree) -> Grammar:
    outline.need(tree, f"the grammar {name}", "form")
    entries = tree.section("productions")
    if not entries and not tree.damaged:
        outline.report(tree.key_position, f"the grammar {name} has no productions", "Add one.")
    patterns: dict[str, str] = {}
    known_problems = len(outline.problems)

    def pattern_of(key: str, trail: tuple[str, ...]) -> str:
        if key not in patterns:
            entry = entries[key]
            pattern = f"(?:{body_of(entry, (*trail, key))})"
            fault = pattern_fault(pattern) if "words" not in entry.entries else None
            if len(pattern) > MAX_PATTERN:
                fault = f"it expands to more than {MAX_PATTERN} characters"
            if fault:
                outline.report(
                    entry.position, f"in {key}: {fault}", "Check its brackets and signs."
                )
            patterns[key] = "(?:)" if fault else pattern
        return patterns[key]

    def body_of(entry: Tree, trail: tuple[str, ...]) -> str:
        if sum(key in entry.entries for key in _BODIES) != 1 and not entry.damaged:
            cause = f"{trail[-1]} needs exactly one of: {', '.join(_BODIES)}"
            outline.report(entry.key_position, cause, "Keep or add one.")
        if words := entry.get("words"):
            return "|".join(map(re.escape, words))
        rule: str = entry.get("is", "")
        pattern: str = entry.get("pattern", "")
        return pattern or "".join(translate(m, entry, trail) for m in _TOKEN.finditer(rule))

    def translate(token: re.Match[str], entry: Tree, trail: tuple[str, ...]) -> str:
        word, where = token.group(), entry.where("is")
        if token.lastgroup == "text":
            return f"(?:{re.escape(token['text'])})"
        if token.lastgroup == "sign":
            return "(?:" if word == "(" else word
        if token.lastgroup == "stray":
            outline.report(where, f"{word} has no meaning here", "Put text in double quotes.")
        elif word not in entries:
            cause = f'there is no production "{word}"'
            outline.report(where, cause, suggest(word, entries), follows=word in tree.lost)
        elif word in trail:
            cycle = " -> ".join((*trail[trail.index(word) :], word))
            outline.report(where, f"productions form a cycle: {cycle}", "Repeat with * or +.")
        elif len(trail) > MAX_DEPTH:
            outline.report(where, f"productions nest more than {MAX_DEPTH} deep", "Join some.")
        else:
            return pattern_of(word, trail)
        return "(?:)"

    productions = []
    for key, entry in entries.items():
        outline.need(entry, f"the production {key}", "doc")
        pattern_of(key, ())
        parts = entry.get("is"), entry.get("words", ()), entry.get("pattern")
        productions.append(Production(key, entry.get("doc", ""), *parts))
    start = patterns[next(iter(entries))] if entries else ""
    if len(outline.problems) > known_problems or tree.lost:
        start = "(?s:.*)"  # No example should be blamed for it.
    return Grammar(name, tree.get("form", ""), tuple(productions), start, tree.key_position)
