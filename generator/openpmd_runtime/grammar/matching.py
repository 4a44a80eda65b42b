"""Read a text once, from left to right, and follow all ways to match it side by side.

A *state* says what remains to be matched. Ways that reach the same state are merged, so the work
for one character depends on the grammar and not on the length of the text. That is Thompson's
method for regular expressions. A production that leads back to itself is *called* instead, and the
ways that wait for it to end share that call, as in a GLL parser. Nothing here recurses in Python.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from openpmd_runtime.grammar.terms import (
    Char,
    Choice,
    Name,
    Probe,
    Repeat,
    Row,
    Term,
    recursive_names,
)

MAX_CALLS = 100
"""How many calls may be under way for each character, on average. Only ambiguity needs more."""

_SHORT_TEXT = 2000
"""Every text may take as much work as one of this length."""
_MOVES_AT_ONCE = 16
_GO, _SHIFT, _CALL, _RETURN, _PROBE = range(5)
_CLOSE = Term()
"""Marks the end of a production."""
_SKIP = Repeat(Char(bool), 0, 0)
"""Passes over n characters, if its state starts to count at -n."""

_Events = tuple[str | None, ...]
"""A name says that this production begins, and None that the innermost one ends."""
_Trace = tuple[Any, int, Any] | None
"""The trace before, a position, and what happens there: events, or the end of a call."""


class _Returned(NamedTuple):
    trace: _Trace


class _State:
    """A term to match and the state after it. `count` says how often a repetition has matched."""

    __slots__ = ("count", "moves", "rest", "term")

    def __init__(self, term: Term | None, rest: "_State | None", count: int) -> None:
        self.term, self.rest, self.count = term, rest or self, count
        self.moves: dict[str, list[tuple[int, _State, _Events]]] = {}


class _Call:
    """A recursive production that began at `start`, and the ways that go on when it ends."""

    __slots__ = ("empty", "start", "twin", "waiting")

    def __init__(self, start: int) -> None:
        self.start = start
        self.waiting: list[tuple[_State, _Call, _Trace]] = []
        self.empty: _Returned | None = None
        """How it matched nothing, for those that begin to wait after that."""
        self.twin: _Call | None = None
        """An earlier call after which the same must follow. Their ways can be merged."""


class Span(NamedTuple):
    """The part of a text that one production has matched."""

    name: str
    start: int
    end: int
    parts: "tuple[Span, ...]"


class Match(NamedTuple):
    is_whole: bool
    reached: int
    """How many characters fit the grammar."""
    is_abandoned: bool = False
    """Whether the text has so many readings that the matcher stopped."""
    span: Span | None = None

    def fault(self, text: str) -> str:
        """Why a text does not match, as a sentence."""
        if self.is_abandoned:
            return "The grammar is too ambiguous to decide a text of this length."
        if self.reached == len(text):
            return "It ends too early."
        return f"It stops fitting at character {self.reached + 1}."


class Matcher:
    """The matcher of one grammar. It builds its states when a text first needs them."""

    def __init__(self, terms: Mapping[str, Term]) -> None:
        self._terms = terms
        self._recursive = recursive_names(terms)
        self._end = _State(None, None, 0)
        self._states: dict[tuple[Term, _State, int], _State] = {}

    def match(self, text: str, start: str | None = None, *, parse: bool = False) -> Match:
        """Match a whole text, by default with the first production. `parse` asks for the span."""
        name, root = start or next(iter(self._terms)), _Call(0)
        ways: list[tuple[int, _State, _Call, _Trace]] = [(_GO, *self._begin(name, root))]
        twins: dict[object, _Call] = {}
        allowance = MAX_CALLS * max(len(text), _SHORT_TEXT)
        for at in range(len(text) + 1):
            char, todo, ways = text[at : at + 1], ways[::-1], []
            seen: set[tuple[int, _State, _Call]] = set()
            calls: dict[str, _Call] = {}
            while todo:
                action, state, call, trace = todo.pop()
                if (key := (action, state, call.twin or call)) in seen:
                    continue
                seen.add(key)
                if action == _GO:
                    if (moves := state.moves.get(char)) is None:
                        moves = state.moves[char] = self._moves(state, char)[::-1]
                    for then, target, events in moves:
                        later = (trace, at, events) if parse and events else trace
                        todo.append((then, target, call, later))
                elif action == _SHIFT:
                    ways.append((_GO, state, call, trace))
                elif isinstance(state.term, Probe):
                    for length in reversed(state.term.lengths(text, at)):
                        todo.append((_GO, self._state(_SKIP, state.rest, -length), call, trace))
                elif isinstance(state.term, Name):
                    if (callee := calls.get(state.term.name)) is None:
                        callee = calls[state.term.name] = _Call(at)
                        todo.append((_GO, *self._begin(state.term.name, callee)))
                    callee.waiting.append((state.rest, call, trace))
                    if callee.empty:
                        todo.append((_GO, state.rest, call, (trace, at, callee.empty)))
                elif call is not root:
                    allowance -= len(call.waiting)
                    returned = _Returned(trace)
                    call.empty = returned if call.start == at else None
                    for rest, caller, before in reversed(call.waiting):
                        todo.append((_GO, rest, caller, (before, at, returned) if parse else None))
                elif not char:
                    return Match(True, at, span=_span(trace, at) if parse else None)
            for callee in calls.values():
                _find_twin(callee, twins)
            if self._recursive:
                allowance -= len({call for _, _, call, _ in ways})
            if not ways or allowance < 0:
                break
        return Match(False, at, is_abandoned=bool(ways))

    def _begin(self, name: str, call: _Call) -> tuple[_State, _Call, _Trace]:
        return self._state(self._terms[name], self._end), call, (None, call.start, (name,))

    def _state(self, term: Term, rest: _State, count: int = 0) -> _State:
        key = term, rest, count
        return self._states.get(key) or self._states.setdefault(key, _State(*key))

    def _moves(self, start: _State, char: str) -> list[tuple[int, _State, _Events]]:
        """What can happen in a state where this character comes next, the preferred first."""
        moves: list[tuple[int, _State, _Events]] = []
        todo: list[tuple[_State, _Events]] = [(start, ())]
        seen: set[_State] = set()
        while todo and len(moves) < _MOVES_AT_ONCE:
            state, events = todo.pop()
            if state in seen:
                continue
            seen.add(state)
            match state.term:
                case None:
                    moves.append((_RETURN, state, events))
                case Char(test=test):
                    moves += [(_SHIFT, state.rest, events)] if char and test(char) else []
                case Probe():
                    moves.append((_PROBE, state, events))
                case Name(name=name) if name in self._recursive and not _is_last(state):
                    moves.append((_CALL, state, events))
                case Name(name=name):
                    # Where nothing follows, the end of the call closes it. So the states stay few.
                    rest = self._end if _is_last(state) else self._state(_CLOSE, state.rest)
                    todo.append((self._state(self._terms[name], rest), (*events, name)))
                case term if term is _CLOSE:
                    todo.append((state.rest, (*events, None)))
                case _:
                    todo += [(each, events) for each in reversed(self._ways_into(state))]
        return moves + [(_GO, state, events) for state, events in reversed(todo)]

    def _ways_into(self, state: _State) -> list[_State]:
        rest, count = state.rest, state.count
        match state.term:
            case Choice(items=items):
                return [self._state(item, rest) for item in items]
            case Row(items=items):
                for item in reversed(items):
                    rest = self._state(item, rest)
            case Repeat(item=item, low=low, high=high, is_lazy=is_lazy) as term if count != high:
                count_then = min(count + 1, low) if high is None else count + 1
                after = rest if count_then == high else self._state(term, rest, count_then)
                again = self._state(item, after)
                return [again] if count < low else [rest, again] if is_lazy else [again, rest]
        return [rest]


def _is_last(state: _State) -> bool:
    return state.rest.term is None


def _find_twin(call: _Call, twins: dict[object, _Call]) -> None:
    future = frozenset(
        (rest, None if caller is call else caller.twin or caller)
        for rest, caller, _ in call.waiting
    )
    if (twin := twins.setdefault(future, call)) is not call:
        call.twin = twin


def _span(trace: _Trace, end: int) -> Span:
    """The tree of productions that a finished trace describes."""
    begun: list[tuple[str, int, list[Span]]] = [("", 0, [])]
    depths: list[int] = []  # For each call under way, how many productions had begun before it.
    for at, event in reversed(list(_backwards(trace, end))):
        if isinstance(event, str):
            begun.append((event, at, []))
        elif event == _CALL:
            depths.append(len(begun))
        else:
            for _ in range(len(begun) - depths.pop() if event == _RETURN else 1):
                name, start, parts = begun.pop()
                begun[-1][2].append(Span(name, start, at, tuple(parts)))
    return begun[0][2][0]


def _backwards(trace: _Trace, end: int) -> Iterator[tuple[int, str | int | None]]:
    """Each event with its position, and the beginning and the end of each call."""
    yield end, _RETURN
    traces = [trace]
    while traces:
        if (step := traces.pop()) is None:
            yield 0, _CALL
            continue
        before, at, what = step
        traces.append(before)
        if isinstance(what, _Returned):
            yield at, _RETURN
            traces.append(what.trace)
        else:
            yield from ((at, event) for event in reversed(what))
