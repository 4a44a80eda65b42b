"""Grammars, which describe a text in named parts."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal

from openpmd_gen.model.problems import Position
from openpmd_runtime.grammar import Matcher, terms

Count = Literal["one", "optional", "many"]
_TRIED_FIRST = "a1A0xX_-. "
_LONGEST_SAMPLE = 1000


@dataclass(frozen=True)
class Production:
    """One rule of a grammar. Exactly one of `rule`, `words` and `pattern` is given."""

    name: str
    doc: str
    rule: str | None
    words: tuple[str, ...]
    pattern: str | None
    type: str | None = None
    """`integer` or `number`, if a reader gives its text as one."""

    @cached_property
    def term(self) -> terms.Term:
        return terms.Production(self.name, self.rule, self.words, self.pattern).term()

    @cached_property
    def parts(self) -> dict[str, Count]:
        """The productions that it names, with how often each can occur in one of its texts."""
        counts = _counts(self.term).items() if self.rule else ()
        return {
            k: "many" if most > 1 else "one" if low else "optional" for k, (low, most) in counts
        }

    @property
    def has_value(self) -> bool:
        """Whether a reader gives it as a word or a number, and not as an object with parts."""
        return self.rule is None or self.type is not None


@dataclass(frozen=True)
class Grammar:
    """Productions, of which the first is the start."""

    name: str
    form: str
    productions: tuple[Production, ...]
    pattern: str | None
    """The regular expression that it amounts to. A recursive grammar has none."""
    position: Position = field(compare=False)

    def accepts(self, text: str) -> bool:
        return _matcher(self).match(text).is_whole

    def sample(self) -> str | None:
        """One of its shortest texts, if one can be found."""
        found = shortest_texts(self.productions).get(self.productions[0].name)
        return found if found is not None and self.accepts(found) else None


@lru_cache(maxsize=64)
def _matcher(grammar: Grammar) -> Matcher:
    return Matcher({production.name: production.term for production in grammar.productions})


def pattern_sample(pattern: str) -> str | None:
    """One of the shortest texts that match a regular expression, if one can be found."""
    start = Production("start", "", None, (), pattern)
    return Grammar("", "", (start,), pattern, Position("")).sample()


def shortest_texts(productions: tuple[Production, ...]) -> dict[str, str]:
    """For each production that can come to an end, one of its shortest texts."""
    found: dict[str, str] = {}
    users: dict[str, list[Production]] = {}
    for production in productions:
        for name in dict.fromkeys(terms.names_in(production.term)):
            users.setdefault(name, []).append(production)
    todo = list(productions)
    while todo:
        production = todo.pop()
        old, new = found.get(production.name), shortest_text(production.term, found)
        if new is not None and (old is None or len(new) < len(old)):
            found[production.name] = new
            todo += users.get(production.name, ())
    return found


def shortest_text(term: terms.Term, known: dict[str, str]) -> str | None:
    """None if it needs a production that is not known. What only `re` can decide is left out."""
    texts = []
    match term:
        case terms.Char(only=only, test=test):
            others = map(chr, (*range(33, 127), *range(33), *range(127, 0x500)))
            return only or next(filter(test, _TRIED_FIRST), "") or next(filter(test, others), "?")
        case terms.Name(name=name):
            return known.get(name)
        case terms.Repeat(item=item, low=low) if low:
            once = shortest_text(item, known)
            return once and (once * low)[:_LONGEST_SAMPLE]
        case terms.Row(items=items) | terms.Choice(items=items):
            for item in items:
                texts.append(shortest_text(item, known))
    possible = [text for text in texts if text is not None]
    if isinstance(term, terms.Choice):
        return min(possible, key=len, default=None)
    return "".join(possible)[:_LONGEST_SAMPLE] if possible == texts else None


def _counts(term: terms.Term) -> dict[str, tuple[int, int]]:
    """How often each production occurs in a term: at least, and at most. A loop counts twice."""
    match term:
        case terms.Name(name=name):
            return {name: (1, 1)}
        case terms.Repeat(item=item, low=low, high=high):
            inner = _counts(item).items()
            return {name: (fewest * low, most * (high or 2)) for name, (fewest, most) in inner}
        case terms.Row(items=items) | terms.Choice(items=items):
            found: dict[str, list[tuple[int, int]]] = {}
            for counts in map(_counts, items):
                for name, pair in counts.items():
                    found.setdefault(name, []).append(pair)
            ranges = {name: tuple(zip(*pairs, strict=True)) for name, pairs in found.items()}
            if isinstance(term, terms.Row):
                return {name: (sum(lows), sum(highs)) for name, (lows, highs) in ranges.items()}
            return {
                name: (min(lows) * (len(lows) == len(items)), max(highs))
                for name, (lows, highs) in ranges.items()
            }
    return {}
