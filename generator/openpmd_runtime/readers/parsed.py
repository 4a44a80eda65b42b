"""The base of the generated classes for a text that follows a grammar."""

from collections.abc import Callable, Iterator
from typing import Any, ClassVar, Self, TypeVar

from openpmd_runtime.errors import OpenPMDError, UsageError
from openpmd_runtime.grammar.matching import Matcher, Span
from openpmd_runtime.grammar.terms import Production
from openpmd_runtime.lazy import cached_property
from openpmd_runtime.readers.group import Group
from openpmd_runtime.tree.words import shown

__all__ = ["Leaf", "Part", "Production"]

V = TypeVar("V")
P = TypeVar("P", bound="Part")
_Blame = Callable[[str], OpenPMDError]
"""Makes the error for a cause. That of a text from a file names the file and the object."""


class _Grammar:
    def __init__(self, form: str, classes: "list[type[Part]]") -> None:
        self.form = form
        self.classes = {each._production.name: each for each in classes}

    @cached_property
    def matcher(self) -> Matcher:
        return Matcher({name: each._production.term() for name, each in self.classes.items()})


class Part:
    """A text that one production of a grammar has matched.

    The class of a grammar stands for its first production, and holds a class for each other one.
    """

    _production: ClassVar[Production]
    _grammar: ClassVar[_Grammar]

    def __init_subclass__(cls, form: str | None = None) -> None:
        if form is not None:
            inner = [each for each in vars(cls).values() if isinstance(each, type)]
            grammar = _Grammar(form, [cls, *(each for each in inner if issubclass(each, Part))])
            for each in grammar.classes.values():
                each._grammar = grammar

    def __init__(self, whole: str, span: Span, blame: _Blame) -> None:
        self._whole, self._span, self._blame = whole, span, blame

    @classmethod
    def parse(cls, text: str) -> Self:
        """Parse a text as this production. One that does not fit raises a `UsageError`."""
        if not isinstance(text, str):
            raise UsageError(f"parse takes a str, not {type(text).__name__}")
        return cls._parse(text, "The text", UsageError)

    @property
    def text(self) -> str:
        """What it has matched."""
        return self._whole[self._span.start : self._span.end]

    @property
    def parts(self) -> "tuple[Part, ...]":
        """The productions that it is directly made of, in the order of the text."""
        return tuple(map(self._part, self._span.parts))

    def find_all(self, kind: type[P]) -> Iterator[P]:
        """Each part of that class at any depth, this one included, in the order of the text."""
        todo: list[Part] = [self]
        while todo:
            if isinstance(part := todo.pop(), kind):
                yield part
            todo += reversed(part.parts)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<{type(self).__qualname__} {shown(self.text)}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Part) and (type(self), self.text) == (type(other), other.text)

    def __hash__(self) -> int:
        return hash(self.text)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parse, (self.text,)

    @classmethod
    def _parse(cls, text: str, subject: str, blame: _Blame) -> Self:
        name, grammar = cls._production.name, cls._grammar
        match = grammar.matcher.match(text, name, parse=True)
        if match.span is None:
            form = grammar.form if name == next(iter(grammar.classes)) else f"the production {name}"
            raise blame(f"{subject} is {shown(text)}; required: {form}. {match.fault(text)}")
        return cls(text, match.span, blame)

    @classmethod
    def _from(cls, owner: Group, name: str, stored: object) -> V:  # type: ignore[type-var]
        """The value of an attribute, parsed. An array is parsed item by item."""

        def parsed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(parsed, value))
            return None if value is None else cls._parse(value, name, owner._place.error)

        result: V = parsed(stored)
        return result

    def _part(self, span: Span) -> "Part":
        return self._grammar.classes[span.name](self._whole, span, self._blame)

    def _all(self, name: str) -> tuple[Any, ...]:
        parts = (self._part(span) for span in self._span.parts if span.name == name)
        return tuple(part.value if isinstance(part, Leaf) else part for part in parts)

    def _one(self, name: str) -> V:  # type: ignore[type-var]
        found: V = (self._all(name) or (None,))[0]
        return found


class Leaf(Part):
    """A part that stands for one word or number."""

    _convert: ClassVar[Callable[[str], object]] = str

    @property
    def value(self) -> Any:
        """Its text, in the type that the grammar gives it."""
        try:
            return type(self)._convert(self.text)
        except ValueError:
            cause = f"the {self._span.name} {shown(self.text)} cannot be read as a number"
            raise self._blame(cause) from None
