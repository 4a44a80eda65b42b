"""What a production is made of, and how its three notations are read."""

import copy
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from importlib import import_module
from typing import Any, NamedTuple

MAX_BRACKETS = 100
MAX_COPIES = 1000
"""A pattern that asks for more repetitions by number, as `a{5000}` does, is left to `re`."""

TOKEN = re.compile(r'"(?P<text>[^"]*)"|(?P<name>\w+)|(?P<repeat>[?*+][?+]?)|\S')
_COUNTS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
# Only these two modules can tell what a pattern means to Python, in every detail.
_PARSER: Any = import_module("re._parser")
_COMPILER: Any = import_module("re._compiler")


class Term:
    """A piece of a production. Two terms are equal only if they are the same object."""


class Char(Term):
    """One character that passes a test. `only` is given if there is just one such character."""

    def __init__(self, test: Callable[[str], object], only: str | None = None) -> None:
        self.test, self.only = test, only


class Name(Term):
    """Another production."""

    def __init__(self, name: str) -> None:
        self.name = name


class Row(Term):
    """Terms that follow each other."""

    def __init__(self, items: Iterable[Term]) -> None:
        self.items = tuple(items)


class Choice(Term):
    """Any one of some terms. The first is preferred."""

    def __init__(self, items: Iterable[Term]) -> None:
        self.items = tuple(items)


class Repeat(Term):
    """A term from `low` to `high` times. More times are preferred, unless it is lazy."""

    def __init__(self, item: Term, low: int, high: int | None, is_lazy: bool = False) -> None:
        self.item, self.low, self.high, self.is_lazy = item, low, high, is_lazy


class Probe(Term):
    """What only `re` can decide. `lengths` gives all that match at a position of a text."""

    def __init__(self, lengths: Callable[[str, int], list[int]]) -> None:
        self.lengths = lengths


class Production(NamedTuple):
    """A production as a schema writes it. One of `rule`, `words` and `pattern` is given."""

    name: str
    rule: str | None = None
    words: tuple[str, ...] = ()
    pattern: str | None = None

    def term(self) -> Term:
        if self.words:
            return Choice(map(_literal, self.words))
        return pattern_term(self.pattern) if self.pattern else _rule_term(self.rule or "")


def names_in(term: Term) -> Iterator[str]:
    """The productions that a term refers to, in the order of the text."""
    terms = [term]
    while terms:
        match terms.pop():
            case Name(name=name):
                yield name
            case Row(items=items) | Choice(items=items):
                terms += reversed(items)
            case Repeat(item=item):
                terms.append(item)


def recursive_names(terms: Mapping[str, Term]) -> frozenset[str]:
    """The productions that lead back to themselves."""
    return on_cycles({name: set(names_in(term)) for name, term in terms.items()})


def on_cycles(leads_to: Mapping[str, set[str]]) -> frozenset[str]:
    """The names from which one can get back to the same name."""
    groups = circles(leads_to)
    return frozenset(n for group in groups for n in group if len(group) > 1 or n in leads_to[n])


def circles(leads_to: Mapping[str, set[str]]) -> list[list[str]]:
    """The groups of names that all lead to each other, each before those that it leads to.

    This is Kosaraju's method for the strongly connected components of a graph.
    """
    comes_from: dict[str, set[str]] = {name: set() for name in leads_to}
    for name, targets in leads_to.items():
        for target in targets:
            comes_from[target].add(name)
    seen: set[str] = set()
    order = [name for start in leads_to for name in _depth_first(start, leads_to, seen)]
    seen.clear()
    return [group for start in reversed(order) if (group := _depth_first(start, comes_from, seen))]


def _depth_first(start: str, links: Mapping[str, set[str]], seen: set[str]) -> list[str]:
    """What a name leads to that has not been seen yet, each after all that it leads to."""
    found, trail = [], [] if start in seen else [(start, iter(links[start]))]
    seen.add(start)
    while trail:
        if (name := next((n for n in trail[-1][1] if n not in seen), None)) is None:
            found.append(trail.pop()[0])
        else:
            seen.add(name)
            trail.append((name, iter(links[name])))
    return found


def _literal(text: str) -> Term:
    return Row(Char(char.__eq__, char) for char in text)


def _rule_term(rule: str) -> Term:
    """Read the notation of `is`. A mistake raises ValueError."""
    groups: list[list[list[Term]]] = [[[]]]  # For each open bracket, the row of each choice.
    previous = ""
    for token in TOKEN.finditer(rule):
        word, row = token.group(), groups[-1][-1]
        if token.lastgroup == "text":
            row.append(_literal(token["text"]))
        elif token.lastgroup == "name":
            row.append(Name(word))
        elif token.lastgroup == "repeat":
            if not row or previous.endswith(tuple(_COUNTS)):
                raise ValueError(f"{word} has nothing to repeat")
            row[-1] = Repeat(row[-1], *_COUNTS[word[0]], is_lazy=word[1:] == "?")
        elif word == "|":
            groups[-1].append([])
        elif word == "(":
            if len(groups) > MAX_BRACKETS:
                raise ValueError(f"brackets nest more than {MAX_BRACKETS} deep")
            groups.append([[]])
        elif word == ")" and len(groups) > 1:
            closed = groups.pop()
            groups[-1][-1].append(Choice(map(Row, closed)))
        else:
            raise ValueError(f"{word} has no meaning here")
        previous = word
    if len(groups) > 1:
        raise ValueError("a bracket is not closed")
    return Choice(map(Row, groups[0]))


def pattern_term(pattern: str) -> Term:
    """A regular expression as a term. One with a back reference, for instance, is a `Probe`."""
    try:
        parsed = _PARSER.parse(pattern)
        return _translated(parsed, parsed.state.flags, 1, 0)
    except _Irregular:
        whole = re.compile(pattern).fullmatch
        return Probe(
            lambda text, at: [n for n in range(len(text) - at, -1, -1) if whole(text[at : at + n])]
        )


class _Irregular(Exception):
    """A pattern needs more than an automaton of moderate size can do."""


def _translated(parsed: Any, flags: int, copies: int, depth: int) -> Term:
    if copies > MAX_COPIES or depth > 2 * MAX_BRACKETS:
        raise _Irregular
    row: list[Term] = []
    for operation, value in parsed:
        match operation.name:
            case "LITERAL" if not flags & re.IGNORECASE:
                row.append(Char(chr(value).__eq__, chr(value)))
            case "LITERAL" | "NOT_LITERAL" | "ANY" | "IN":
                row.append(Char(_compiled(parsed, (operation, value), flags).match))
            case "AT" | "ASSERT" | "ASSERT_NOT" if "GROUPREF" not in repr(value):
                row.append(_assertion(_compiled(parsed, (operation, value), flags)))
            case "BRANCH":
                row.append(Choice([_translated(v, flags, copies, depth + 1) for v in value[1]]))
            case "SUBPATTERN":
                _, added, removed, inner = value
                kept = flags & ~(re.ASCII | re.UNICODE) if added & (re.A | re.U) else flags
                row.append(_translated(inner, (kept | added) & ~removed, copies, depth + 1))
            case "MAX_REPEAT" | "MIN_REPEAT":
                low, high, inner = value
                high = None if high == _PARSER.MAXREPEAT else high
                item = _translated(inner, flags, copies * (high or low or 1), depth + 1)
                row.append(Repeat(item, low, high, operation.name == "MIN_REPEAT"))
            case _:
                raise _Irregular
    return Row(row)


def _compiled(parsed: Any, item: Any, flags: int) -> re.Pattern[str]:
    """One item of a parsed pattern, as a pattern of its own."""
    state = copy.copy(parsed.state)
    state.flags = int(flags)
    compiled: re.Pattern[str] = _COMPILER.compile(_PARSER.SubPattern(state, [item]))
    return compiled


def _assertion(pattern: re.Pattern[str]) -> Term:
    return Probe(lambda text, at: [0] if pattern.match(text, at) else [])
