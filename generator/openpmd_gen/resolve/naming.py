"""Names by pattern, such as `<record>_lvl<level>[_<patch>]`, and the parts that they capture."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import Capture, NamePattern, prose
from openpmd_gen.model.names import plural, snake
from openpmd_gen.model.problems import Position, suggest
from openpmd_runtime.grammar import matches

_CAPTURE = r"(?<!\\)<([A-Za-z][A-Za-z0-9_]*)>"
_OPTIONAL = rf"(?<!\\)\[((?=[^][]*?{_CAPTURE})[^][]*)\]"
_PATTERNS = {
    "string": ".+?",
    "integer": "[0-9]{1,18}",
    "number": r"-?[0-9]{1,18}(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,3})?",
}
_NOT_FOR_PATTERNS = {
    *("role", "default", "value", "moved_from", "renamed_from"),
    *("at", "numbered", "prefix", "offset", "zero_if_absent"),
}


class Segment(NamedTuple):
    """A run of a name. Its pieces are literal text and the name of a capture, by turns."""

    pieces: tuple[str, ...]
    is_optional: bool


@lru_cache(maxsize=4096)
def segments_of(name: str) -> tuple[Segment, ...]:
    """Empty for a plain name. A backslash makes the next `<`, `[` or `]` plain text."""
    if not re.search(_CAPTURE, name):
        return ()
    runs, done = list[tuple[str, bool]](), 0
    for found in re.finditer(_OPTIONAL, name):
        runs += (name[done : found.start()], False), (found[1], True)
        done = found.end()
    return tuple(
        Segment(
            tuple(re.sub(r"\\([][<])", r"\1", p) for p in re.split(_CAPTURE, text)), is_optional
        )
        for text, is_optional in (*runs, (name[done:], False))
        if text
    )


def captured(name: str) -> list[tuple[str, bool]]:
    """The captures of a name in their order, each with whether it may be left out."""
    return [(key, run.is_optional) for run in segments_of(name) for key in run.pieces[1::2]]


def word_for(name: str, entry: Tree) -> str:
    """What one such entry is called in Python. For a pattern, its plain words stand for it."""
    if python := entry.get("python"):
        return str(python)
    if not (runs := segments_of(name)):
        return snake(name)
    return snake(entry.get("node") or " ".join(text for run in runs for text in run.pieces[::2]))


def python_name(name: str, entry: Tree) -> str:
    """The property of an entry. That of a pattern gives all that match, so it is a plural."""
    word = word_for(name, entry)
    return plural(word) if word and segments_of(name) else word


def resolve_capture(name: str, tree: Tree | None, *, optional: bool) -> Capture:
    given = tree.plain() if tree and tree.entries else {}
    kind = given.get("type", "string")
    pattern = given.get("pattern", _PATTERNS[kind])
    example = given.get("example", name if kind == "string" else 1)
    python = given.get("python") or snake(name)
    return Capture(name, python, kind, pattern, optional, given.get("doc", ""), example)


def resolve_naming(name: str, entry: Tree, declared: Mapping[str, Tree]) -> NamePattern | None:
    if not (runs := segments_of(name)):
        return None
    captures = {
        key: resolve_capture(key, declared.get(key), optional=optional)
        for key, optional in captured(name)
    }
    regex, spelling = "", []
    for pieces, is_optional in runs:
        texts, keys = pieces[::2], pieces[1::2]
        groups = [*(f"(?P<{key}>{captures[key].pattern})" for key in keys), ""]
        run = "".join(re.escape(text) + group for text, group in zip(texts, groups, strict=True))
        regex += f"(?:{run})?" if is_optional else run
        fields = [*(f"{{{key}}}" for key in keys), ""]
        plain = (text.replace("{", "{{").replace("}", "}}") for text in texts)
        spelling.append("".join(map(str.__add__, plain, fields)))
    return NamePattern(regex, tuple(spelling), tuple(captures.values()), word_for(name, entry))


def naming_faults(
    name: str, entry: Tree, naming: NamePattern | None, declared: Mapping[str, Tree]
) -> Iterator[tuple[Position, str, str]]:
    """Each with its place, its cause and a suggestion."""
    keys = [key for key, _ in captured(name)]
    for key, tree in entry.section("captures").items():
        if key not in keys:
            yield (
                tree.key_position,
                f"the name {name} has no <{key}>",
                suggest(key, keys) or "Add it.",
            )
    if naming is None:
        return
    for key in _NOT_FOR_PATTERNS & entry.entries.keys():
        cause = f'"{key}" is about one name, and {name} is a pattern'
        yield entry.entries[key].key_position, cause, "Remove it."
    if len(set(keys)) < len(keys):
        yield entry.key_position, f"{name} has a capture twice", "Give each its own name."
        return
    try:
        regex = re.compile(naming.regex)
    except (re.error, RecursionError, OverflowError) as error:
        cause = f"a pattern of the captures of {name} is faulty ({getattr(error, 'msg', error)})"
        yield entry.key_position, cause, "Check its brackets and backslashes."
        return
    if regex.fullmatch(""):
        yield entry.key_position, f"{name} matches an empty name", "Make one part obligatory."
    for capture in naming.captures:
        tree = declared.get(capture.name, entry)
        if "example" in tree.entries and tree is not entry and not _fits(capture):
            cause = f"{prose.constant(capture.example)} cannot be the {capture.name} of a name"
            yield tree.where("example"), cause, "Change it, or the type or the pattern."


def _fits(capture: Capture) -> bool:
    kinds = {"string": (str,), "integer": (int,), "number": (int, float)}[capture.type]
    return type(capture.example) in kinds and matches(str(capture.example), capture.pattern)
