"""YAML files as plain data that remembers where each value stood.

PyYAML only parses here. Building the values from its events keeps YAML 1.1's guesses out
(`no` as false, `010` as eight), and lets limits apply before any recursion or expansion.
"""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn

import yaml

from openpmd_gen.load.decoding import read_text
from openpmd_gen.model.problems import Position, Problem, SchemaError, suggest

# All three are measured with aliases expanded.
MAX_DEPTH = 40
MAX_VALUES = 100_000
MAX_CHARACTERS = 5_000_000

DataPath = tuple[str | int, ...]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"true": True, "false": False} | dict.fromkeys(("", "~", "null", "Null", "NULL"))
_DECIMAL = re.compile(r"[-+]?[0-9]+")
_PREFIXED = re.compile(r"0o[0-7]+|0x[0-9a-fA-F]+")
_FLOAT = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
_NOT_FINITE = re.compile(r"[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_MAX_NUMBER_LENGTH = 100
_QUOTE_IT = "If it is meant as text, put it in quotes."

# The first entry whose words are in PyYAML's message gives the suggestion.
_SYNTAX_HINTS = (
    ("nesting depth", f"Keep within the limit of {MAX_DEPTH} levels."),
    ("mapping values", 'Put text that contains ": " in quotes, and check the indentation.'),
    ("escape", "Put text with backslashes in single quotes."),
    ("quoted scalar", "Close the quote."),
    ("flow", "Close the bracket, and put text that contains , : ? [ ] { } in quotes."),
    ("simple key", 'Write "key: value", with a space after the colon, or indent this text.'),
    ("any token", "Put text that starts with @, ` or % in quotes."),
    ("alias", "Put text that starts with * in quotes."),
    ("", "Check the indentation. Text that starts with a quote or bracket needs quotes around it."),
)
_PASTE_HINTS = (
    (r"(?m)^ *\t", "Indent with spaces, not tabs."),
    (r"(?m)(^ *|:|-)\xa0", "Replace the no-break spaces (U+00A0) here or just above."),
    (r"(?m)^```", "Remove the Markdown fence."),
)


@dataclass(frozen=True, slots=True)
class _Node:
    """A value as written. Aliases share nodes."""

    position: Position
    value: Any = None
    text: str | None = None
    children: "dict[str | int, _Node]" = field(default_factory=dict)
    keys: dict[str | int, Position] = field(default_factory=dict)
    is_list: bool = False
    height: int = 0

    @property
    def is_mapping(self) -> bool:
        return self.text is None and not self.is_list

    def expand(self) -> Any:
        if self.text is not None:
            return self.value
        if self.is_list:
            return [child.expand() for child in self.children.values()]
        return {key: child.expand() for key, child in self.children.items()}


@dataclass(frozen=True)
class Document:
    """One YAML file: its data, the mistakes that did not stop loading, and each value's place."""

    data: Any
    problems: tuple[Problem, ...]
    _root: _Node = field(repr=False)

    def position(self, path: DataPath) -> Position:
        """Where the value starts, or else its nearest ancestor that exists."""
        return self._nearest(path)[0].position

    def key_position(self, path: DataPath) -> Position:
        """Where the value's key starts. Without a key, the same as `position`."""
        parent, found = self._nearest(path[:-1])
        if path and found and path[-1] in parent.keys:
            return parent.keys[path[-1]]
        return self.position(path)

    def text(self, path: DataPath) -> str | None:
        """A scalar before it was given a type: "1.10" for the number 1.1."""
        node, found = self._nearest(path)
        return node.text if found else None

    def _nearest(self, path: DataPath) -> tuple[_Node, bool]:
        node = self._root
        for step in path:
            if step not in node.children:
                return node, False
            node = node.children[step]
        return node, True


def load_yaml(path: Path, shown: str) -> Document:
    """Load a file, which messages call `shown`. Raise SchemaError if it cannot be loaded."""
    return _Builder(read_text(path, shown), shown).document()


def quoted(text: str) -> str:
    """A user's text, fit for one line of a message."""
    short = text if len(text) <= 80 else text[:77] + "..."
    return json.dumps(short, ensure_ascii=not short.isprintable())


def _plain_value(text: str) -> bool | int | float | str | None:
    """Type an unquoted scalar. Raise ValueError for a number that we cannot hold."""
    if text in _WORDS:
        return _WORDS[text]
    if _NOT_FINITE.fullmatch(text):
        raise ValueError("is not a finite number")
    if not (_FLOAT.fullmatch(text) or _PREFIXED.fullmatch(text)):
        return text
    if len(text) > _MAX_NUMBER_LENGTH:
        raise ValueError(f"exceeds the limit of {_MAX_NUMBER_LENGTH} characters for a number")
    if _PREFIXED.fullmatch(text):
        return int(text, 0)
    if _DECIMAL.fullmatch(text):
        return int(text)
    number = float(text)
    if math.isinf(number) or (number == 0 and re.match(r"[-+0.]*[1-9]", text)):
        raise ValueError("is outside the range of a 64-bit float")
    return number


class _Builder:
    """Turns the parser's events into nodes."""

    def __init__(self, text: str, shown: str) -> None:
        self.text = text
        self.shown = shown
        self.events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self.problems: list[Problem] = []
        # Each anchor's node with its count of values and characters; None until it is complete.
        self.anchors: dict[str, tuple[_Node, int, int] | None] = {}
        self.reached = Position(shown)
        self.values = 0
        self.characters = 0

    def document(self) -> Document:
        root = _Node(Position(self.shown), text="")
        try:
            starts = (event for event in self.events if isinstance(event, yaml.DocumentStartEvent))
            if next(starts, None):
                root = self.node(next(self.events), depth=0)
            for start in starts:
                # A closing "---" opens a document with nothing in it.
                if getattr(next(self.events), "value", None) != "":
                    self.fail(
                        self.place(start.start_mark),
                        "a second YAML document starts here",
                        'Remove the "---", or move the rest to a file of its own.',
                    )
        except yaml.MarkedYAMLError as error:
            self.fail_on_syntax(error)
        except (ValueError, OverflowError):
            # PyYAML gives no place for these, so name the last one that it reached.
            self.fail(self.reached, "an escape near here names no character", "Use single quotes.")
        return Document(root.expand(), tuple(self.problems), root)

    def node(self, event: Any, depth: int) -> _Node:
        position = self.reached = self.place(event.start_mark)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(str(event.anchor), position, depth)
        if event.tag is not None:
            tag = event.tag.replace("tag:yaml.org,2002:", "!!")
            self.report(position, f"YAML tags such as {quoted(tag)} are not supported", _QUOTE_IT)
        values, characters = self.values, self.characters
        self.count(position, 1, len(getattr(event, "value", "")), depth)
        if event.anchor:
            self.anchors[event.anchor] = None
        if isinstance(event, yaml.ScalarEvent):
            node = self.scalar(event, position)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = self.sequence(position, depth)
        else:
            node = self.mapping(position, depth)
        if event.anchor:
            self.anchors[event.anchor] = node, self.values - values, self.characters - characters
        return node

    def alias(self, name: str, position: Position, depth: int) -> _Node:
        if name not in self.anchors:
            hint = f"{suggest(name, self.anchors)} {_QUOTE_IT}".lstrip()
            self.fail(position, f"no anchor &{name} comes before the alias *{name}", hint)
        anchored = self.anchors[name]
        if anchored is None:
            cause = f"the alias *{name} is inside the value that it stands for"
            self.fail(position, cause, "Remove it: a value cannot contain itself.")
        node, values, characters = anchored
        self.count(position, values, characters, depth + node.height)
        return node

    def scalar(self, event: yaml.ScalarEvent, position: Position) -> _Node:
        text = event.value
        if _SURROGATE.search(text):
            self.fail(position, "an escape names half a character", "Write the character itself.")
        if event.style:
            return _Node(position, text, text)
        try:
            return _Node(position, _plain_value(text), text)
        except ValueError as error:
            self.report(position, f"{quoted(text)} {error}", _QUOTE_IT)
            return _Node(position, text, text)

    def sequence(self, position: Position, depth: int) -> _Node:
        items: dict[str | int, _Node] = {}
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items[len(items)] = self.node(event, depth + 1)
        return _Node(position, children=items, is_list=True, height=_height(items))

    def mapping(self, position: Position, depth: int) -> _Node:
        children: dict[str | int, _Node] = {}
        keys: dict[str | int, Position] = {}
        written: dict[str, Position] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            place = self.place(event.start_mark)
            is_plain = False
            if isinstance(event, yaml.ScalarEvent) and not event.style:
                is_plain = True
                event.style = "'"  # Keys are text, whatever they look like.
            key = self.node(event, depth + 1).text
            if key is None:
                self.fail(place, "a key must be text, not a list or mapping", _QUOTE_IT)
            value = self.node(next(self.events), depth + 1)
            if key in written:
                cause = f"duplicate key {quoted(key)}, first given on line {written[key].line}"
                self.report(place, cause, "Rename or remove one, or join the two.")
                continue
            written[key] = place
            if key == "<<" and is_plain:
                for source in self.merge_sources(value, place):
                    children |= {k: v for k, v in source.children.items() if k not in children}
                    keys = source.keys | keys
            else:
                children[key], keys[key] = value, place
        return _Node(position, children=children, keys=keys, height=_height(children))

    def merge_sources(self, value: _Node, place: Position) -> list[_Node]:
        sources = list(value.children.values()) if value.is_list else [value]
        if all(source.is_mapping for source in sources):
            return sources
        self.report(place, '"<<" can only merge mappings', 'Write "<<: *name" or "<<: [*a, *b]".')
        return []

    def count(self, position: Position, values: int, characters: int, depth: int) -> None:
        self.values += values
        self.characters += characters
        if depth > MAX_DEPTH:
            self.fail(position, f"nesting exceeds the limit of {MAX_DEPTH} levels", "Flatten it.")
        if self.values > MAX_VALUES or self.characters > MAX_CHARACTERS:
            self.fail(
                position,
                f"with its aliases expanded, the file exceeds the limit of {MAX_VALUES:,} values"
                f" or {MAX_CHARACTERS:,} characters",
                "Use fewer aliases, or split the file.",
            )

    def fail_on_syntax(self, error: yaml.MarkedYAMLError) -> NoReturn:
        position = self.place(error.problem_mark)
        cause = f"invalid YAML: {error.problem}"
        if error.context and error.context_mark:
            cause += f" {error.context} that starts on line {error.context_mark.line + 1}"
            cause = cause.replace("scanning for the next token that starts", "reading")
        hint = next(hint for words, hint in _SYNTAX_HINTS if words in cause)
        # The parser often stumbles one line after the cause.
        near = "\n".join(self.text.split("\n")[max(position.line - 2, 0) : position.line])
        hint = next((better for sign, better in _PASTE_HINTS if re.search(sign, near)), hint)
        self.fail(position, cause, hint)

    def place(self, mark: Any) -> Position:
        return Position(self.shown, mark.line + 1, mark.column + 1)

    def report(self, position: Position, cause: str, suggestion: str) -> None:
        self.problems.append(Problem(position, cause, suggestion))

    def fail(self, position: Position, cause: str, suggestion: str) -> NoReturn:
        raise SchemaError([*self.problems, Problem(position, cause, suggestion)]) from None


def _height(children: dict[str | int, _Node]) -> int:
    return max((child.height + 1 for child in children.values()), default=0)
