"""Which of the possible values an example uses. The validator's findings move each choice on."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from openpmd_runtime.validation.checked import Fault
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.example.shapes import Lengths, Observed, is_possible
from openpmd_runtime.writers.recipes import recipe_for

T = TypeVar("T")
VALUE, LENGTH, NAME, MAKE, DATA = "value", "length", "name", "make", "data"
"""What can be chosen: for an attribute its value and length, and for an object the other three."""

_NUMBERED = re.compile(r"/[0-9]+(?=/|$)")
_NUMBER = re.compile(r"(?<![\w.])-?[0-9]{1,18}(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?")
_MOST_PAIRS = 60


class _Entry(NamedTuple):
    """An attribute or a child of an object or, with no name, the object itself."""

    path: str
    name: str


_Choice = tuple[_Entry, str]


class Choices:
    """They hold for all iterations alike."""

    def __init__(self) -> None:
        self._picked: dict[_Choice, int] = {}
        self._counts: dict[_Choice, int] = {}
        self._lengths: dict[_Entry, Lengths] = {}
        self._wanted: set[_Entry] = set()
        self._invited: set[_Entry] = set()
        self._optional: dict[_Entry, _Entry] = {}
        self._dropped: set[_Entry] = set()
        self._patterns: dict[_Entry, _Entry] = {}
        self._hints: dict[_Entry, list[float]] = {}
        self._searches: dict[tuple[str, str], Iterator[dict[_Choice, int]]] = {}

    def pick(self, path: str, name: str, aspect: str, options: Sequence[T]) -> T:
        choice = _entry(path, name), aspect
        self._counts[choice] = len(options)
        return options[min(self._picked.get(choice, 0), len(options) - 1)]

    def alias(self, path: str, pattern: str) -> None:
        """The name of the object at `path` was picked under the path `pattern`."""
        self._patterns[_entry(path)] = _entry(pattern)

    def hints(self, path: str, name: str) -> list[float]:
        """The numbers in a message about this attribute. A rule may ask for just one of them."""
        return self._hints.get(_entry(path, name), [])

    def lengths(self, path: str, name: str = "") -> Lengths | None:
        """The shape that the validator has asked of an attribute or of data."""
        return self._lengths.get(_entry(path, name))

    def lengths_below(self, path: str) -> list[Lengths]:
        """All shapes that the validator has asked of data below an object."""
        above = f"{_entry(path).path}/"
        return [v for k, v in self._lengths.items() if k.path.startswith(above) and not k.name]

    def is_wanted(self, path: str, name: str) -> bool:
        """Whether the validator has missed this attribute."""
        return _entry(path, name) in self._wanted

    def shows(self, path: str, name: str, is_offered: bool, stored: tuple[str, str]) -> bool:
        """Whether to try an entry that the file can go without.

        It is tried if the schemas offer it or a broken rule names it, until it proves hopeless.
        `stored` is the path and the attribute under which faults in it would be reported.
        """
        entry = self._optional[_entry(*stored)] = _entry(path, name)
        return (is_offered or entry in self._invited) and entry not in self._dropped

    def learn(self, root: Addition, faults: Mapping[Fault, str], seen: Observed) -> bool:
        """Change something for each fault. False if there is nothing left to try."""
        drafts, late, others = dict(root.walk()), list[_Entry](), []
        before = len(self._wanted), len(self._dropped), dict(self._lengths)
        for fault, name in faults.items():
            if (draft := drafts.get(fault.path)) is None:
                continue
            patterns = (key for form in draft.forms for key in form.attribute_patterns)
            name = name or next((key for key in patterns if key in fault.message), "")
            *_, child, verdict = fault.rule.split(".")
            lengths, entry = seen.lengths.get((fault.rule, fault.path)), _entry(draft.path, name)
            if verdict in ("reserved", "removed") and child in draft.members:
                self._drop([_entry(draft.members[child].path)])
            elif lengths is not None and is_possible(lengths) and lengths != before[2].get(entry):
                self._lengths[entry] = lengths
            elif not name or name in draft.attrs:
                others.append((draft, fault, name))
            elif any(name == case[1] for f in draft.forms for case in recipe_for(f).cases):
                late.append(entry)  # The schema may yet fill it in.
            else:
                self._wanted.add(entry)
        # Rules are often broken only because something is absent or has the wrong shape.
        if before != (len(self._wanted), len(self._dropped), self._lengths):
            return True
        moved: set[_Choice] = set()
        if [each for each in others if self._try_another(*each, seen, moved)]:
            return True
        self._wanted.update(late)
        return len(self._wanted) > before[0]

    def _try_another(
        self, draft: Addition, fault: Fault, name: str, seen: Observed, moved: set[_Choice]
    ) -> bool:
        words = set(re.findall(r"\w+", fault.message))
        if not name and self._invite(draft, words):
            return True
        involved = (
            (self._patterns.get(entry, entry) if aspect == NAME else entry, aspect)
            for entry, aspect in _involved(draft, fault, name, words, seen)
        )
        choices = [each for each in dict.fromkeys(involved) if self._counts.get(each, 0) > 1]
        numbers = [
            float(n) if set(n) & set(".e") else int(n) for n in _NUMBER.findall(fault.message)
        ]
        for choice in choices if numbers else ():
            if choice[1] == VALUE and self._hints.setdefault(choice[0], numbers) is numbers:
                self._counts[choice] += len(numbers)
        if moved.intersection(choices):  # Another fault has had its turn with these.
            return True
        key = fault.rule, self._patterns.get(here := _entry(draft.path), here).path
        search = self._searches.setdefault(key, self._trials(choices))
        if (trial := next(search, None)) is not None:
            moved.update(c for c, n in trial.items() if n != self._picked.get(c, 0))
            self._picked |= trial
            return True
        named = (each for each in draft.attrs if each == name or (not name and each in words))
        entries = [_entry(draft.path, each) for each in named]
        around = [_entry(each.path) for each in _upwards(draft) if fault.severity == "error"]
        return self._drop(entries + around)

    def _trials(self, choices: list[_Choice]) -> Iterator[dict[_Choice, int]]:
        """Each option of one choice, then some of two together, and last what was there before."""
        start = {choice: self._picked.get(choice, 0) for choice in choices}
        options = [[(c, n) for n in range(self._counts[c]) if n != start[c]] for c in choices]
        singles = [pair for each in options for pair in each]
        pairs = [(a, b) for a, b in itertools.combinations(singles[:100], 2) if a[0] != b[0]]
        pairs.sort(key=lambda two: two[0][1] + two[1][1])
        yield from (start | dict([pair]) for pair in singles)
        yield from (start | dict(two) for two in pairs[:_MOST_PAIRS])
        if singles:
            yield start

    def _invite(self, draft: Addition, words: set[str]) -> bool:
        """Add one absent entry that a message names. One with a role comes only with its data."""
        for form in draft.forms:
            roles = {
                n: s.role for specs in (form.attributes, form.children) for n, s in specs.items()
            }
            for name in (name for name, role in roles.items() if name in words and not role):
                entry = _entry(draft.path, name)
                if not (name in draft.attrs or name in draft.members or entry in self._invited):
                    self._invited.add(entry)
                    return True
        return False

    def _drop(self, stored: list[_Entry]) -> bool:
        """Leave out the first of these that the file can go without."""
        for entry in filter(None, map(self._optional.get, stored)):
            if entry not in self._dropped:
                self._dropped.add(entry)
                return True
        return False


def _involved(
    draft: Addition, fault: Fault, name: str, words: set[str], seen: Observed
) -> Iterator[_Choice]:
    """The choices on which a fault may depend, the likeliest first."""
    if fault.rule.endswith((".missing", ".recommended")):
        yield _entry(draft.path), MAKE
        return
    if name:
        yield from ((_entry(draft.path, name), aspect) for aspect in (VALUE, LENGTH))
        if not seen.is_about_shape(draft.path, name):
            return
    around, below = list(_upwards(draft)), [each for _, each in draft.walk()][1:]
    for each in (*around, *below):
        # What has a role describes the data, and changes only together with it.
        roles = {spec.name for form in each.forms for spec in form.roles.values()}
        for other in (key for key in each.attrs if key in words - roles and key != name):
            yield from ((_entry(each.path, other), aspect) for aspect in (VALUE, LENGTH))
    beside = [member for each in around[1:] for member in each.members.values()]
    named = [each for each in (*below, *beside) if each.name in words]
    for each in dict.fromkeys((*around[:2], *named)):
        if each.path in seen.read or any(part.path in seen.read for part in each.members.values()):
            yield _entry(each.path), DATA
    for each in (*around, *(each for each in named if each not in around)):
        yield from ((_entry(each.path), aspect) for aspect in (NAME, MAKE))


def _entry(path: str, name: str = "") -> _Entry:
    return _Entry(_NUMBERED.sub("/%T", path), name)


def _upwards(draft: Addition | None) -> Iterator[Addition]:
    while draft is not None:
        yield draft
        draft = draft.parent
