"""Check a grammar, and compile it to a regular expression unless it is recursive."""

import re
from collections.abc import Iterator, Mapping

from openpmd_gen.load.tree import Tree
from openpmd_gen.model.grammar import Grammar, Production, shortest_text, shortest_texts
from openpmd_gen.model.problems import suggest
from openpmd_gen.resolve.expressions import pattern_fault
from openpmd_gen.resolve.outline import Outline
from openpmd_runtime.grammar import terms

MAX_PRODUCTIONS = 1000
MAX_PATTERN = 100_000
MAX_DEPTH = 30
_BODIES = ("is", "words", "pattern")
_ANY_TEXT = "(?s:.*)"


def resolve_grammar(outline: Outline, name: str, tree: Tree) -> Grammar:
    outline.need(tree, f"the grammar {name}", "form")
    entries, known_problems = tree.section("productions"), len(outline.problems)
    if not entries and not tree.damaged:
        outline.report(tree.key_position, f"the grammar {name} has no productions", "Add one.")
    if len(entries) > MAX_PRODUCTIONS:
        cause = f"{name} has more than the limit of {MAX_PRODUCTIONS} productions"
        outline.report(tree.key_position, cause, 'Join some of them, as a list of "words".')
    productions = tuple(_production(outline, key, tree) for key in entries)

    def is_sound() -> bool:
        return len(outline.problems) == known_problems and not tree.lost

    pattern = None
    if is_sound():
        recursive = terms.recursive_names({each.name: each.term for each in productions})
        pattern = _pattern(outline, entries, recursive)
        if recursive:
            _check_recursion(outline, entries, productions, recursive)
    if not is_sound():  # No example should be blamed for it.
        productions, pattern = (Production("text", "", None, (), _ANY_TEXT),), _ANY_TEXT
    return Grammar(name, tree.get("form", ""), productions, pattern, tree.key_position)


def _production(outline: Outline, name: str, grammar: Tree) -> Production:
    entries = grammar.section("productions")
    entry = entries[name]
    outline.need(entry, f"the production {name}", "doc")
    if sum(key in entry.entries for key in _BODIES) != 1 and not entry.damaged:
        cause = f"{name} needs exactly one of: {', '.join(_BODIES)}"
        outline.report(entry.key_position, cause, "Keep or add one.")
    body = entry.get("is"), entry.get("words", ()), entry.get("pattern")
    production = Production(name, entry.get("doc", ""), *body, entry.get("type"))
    if production.pattern and (fault := pattern_fault(production.pattern)):
        outline.report(entry.position, f"in {name}: {fault}", "Check its brackets and signs.")
    elif production.rule:
        try:
            used = dict.fromkeys(terms.names_in(production.term))
        except ValueError as error:
            advice = "Put text in double quotes, and check the brackets."
            outline.report(entry.where("is"), f"in {name}: {error}", advice)
            return production
        for word in (word for word in used if word not in entries):
            advice = suggest(word, list(entries)[:MAX_PRODUCTIONS])
            cause = f'there is no production "{word}"'
            outline.report(entry.where("is"), cause, advice, follows=word in grammar.lost)
    return production


def _pattern(
    outline: Outline, entries: Mapping[str, Tree], recursive: frozenset[str]
) -> str | None:
    """The whole as a regular expression. The limits on its size also bound the matcher's work."""
    patterns: dict[str, str] = {}
    irregular = set(recursive)

    def pattern_of(key: str, depth: int) -> str:
        if key not in patterns:
            entry, pieces = entries[key], []
            for token in terms.TOKEN.finditer(entry.get("is", "")):
                pieces.append(translate(token, key, depth))
            words = "|".join(map(re.escape, entry.get("words", ())))
            pieces += words, entry.get("pattern", "")
            fault: str | None = f"it expands to more than {MAX_PATTERN} characters"
            if sum(map(len, pieces)) + len("(?:)") <= MAX_PATTERN:
                patterns[key] = f"(?:{''.join(pieces)})"
                fault = None if words else pattern_fault(patterns[key])
            if fault:
                outline.report(entry.position, f"in {key}: {fault}", "Make it simpler.")
                patterns[key] = "(?:)"
        return patterns[key]

    def translate(token: re.Match[str], key: str, depth: int) -> str:
        word, pattern = token.group(), "(?:)"
        if token.lastgroup == "text":
            return f"(?:{re.escape(token['text'])})"
        if token.lastgroup != "name":
            return "(?:" if word == "(" else word
        if depth > MAX_DEPTH:
            cause = f"productions nest more than {MAX_DEPTH} deep"
            outline.report(entries[key].where("is"), cause, "Join some.")
        elif word not in recursive:
            pattern = pattern_of(word, depth + 1)
        if word in irregular:
            irregular.add(key)
        return pattern

    start, *_ = (pattern_of(key, 1) for key in entries)
    return None if next(iter(entries)) in irregular else start


def _check_recursion(
    outline: Outline,
    entries: Mapping[str, Tree],
    productions: tuple[Production, ...],
    recursive: frozenset[str],
) -> None:
    """A recursion must be able to end, and must not leave open how a text is grouped."""
    texts = shortest_texts(productions)
    if endless := [name for name in entries if name in recursive and name not in texts]:
        cause = f"{endless[0]} always leads back to itself or to a production that does"
        outline.report(entries[endless[0]].where("is"), cause, "Give it a choice that ends.")
        return
    at_start, at_end = (
        terms.on_cycles({p.name: set(_at_edge(p.term, texts, step)) for p in productions})
        for step in (1, -1)
    )
    if both := [name for name in entries if name in at_start and name in at_end]:
        cause = f"{both[0]} can both begin and end with itself, so a text has many readings"
        advice = 'Repeat a smaller part with * or +, as in: term ("+" term)*'
        outline.report(entries[both[0]].where("is"), cause, advice)


def _at_edge(term: terms.Term, texts: dict[str, str], step: int) -> Iterator[str]:
    """The productions with which a term can begin, or with a step of -1 end."""
    todo = [term]
    while todo:
        match todo.pop():
            case terms.Name(name=name):
                yield name
            case terms.Repeat(item=item):
                todo.append(item)
            case terms.Choice(items=items):
                todo += items
            case terms.Row(items=items):
                for item in items[::step]:
                    todo.append(item)
                    if shortest_text(item, texts) or isinstance(item, terms.Probe):
                        break
