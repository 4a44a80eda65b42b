"""YAML with comments, as a tree of keys of which any can be commented out."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from openpmd_gen.model import Constant
from openpmd_gen.model.problems import printable

_RETYPED = ("true", "false", "null", "yes", "no", "on", "off")


@dataclass(eq=False)
class Key:
    """A key with a value or with further keys. One without a name is a comment."""

    name: str = ""
    value: str = ""
    comment: str = ""
    below: "list[Key]" = field(default_factory=list)
    is_off: bool = False
    """Whether it is commented out, with all that is below it."""

    def at(self, *names: str) -> "Key":
        """The key at the end of a path, which is added if it is not there."""
        key = self
        for name in names:
            if not (found := key.get(name)):
                key.below.append(found := Key(name))
            key = found
        return key

    def get(self, name: str) -> "Key | None":
        return next((key for key in self.below if key.name == name), None)

    @property
    def is_live(self) -> bool:
        """A key with nothing left in it would read as `null`, which drops an entry."""
        has_content = bool(self.value) or any(key.is_live for key in self.below)
        return bool(self.name) and not self.is_off and has_content


def lines(root: Key, above: tuple[Key, ...] = ()) -> Iterator[tuple[str, tuple[Key, ...]]]:
    """Each line, with the keys that lead to it."""
    for key in root.below:
        path = (*above, key)
        text = f"{spelt(key.name)}: {key.value}".rstrip() if key.name else ""
        mark = "# " * (bool(text) and not all(step.is_live for step in path))
        comment = f"{'  ' * bool(text)}# {printable(key.comment)}" if key.comment else ""
        yield f"{'  ' * len(above)}{mark}{text}{comment}", path
        yield from lines(key, path)


def spelt(value: Constant) -> str:
    """A value in YAML, such that it is read back as what it is."""
    if isinstance(value, tuple):
        return f"[{', '.join('...' if item is ... else spelt(item) for item in value)}]"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if not isinstance(value, str):
        return json.dumps(value)
    if re.fullmatch(r"[A-Za-z][\w-]*( [=!]= \"[\w-]+\")?", value, re.ASCII):
        return json.dumps(value) if value.lower() in _RETYPED else value
    is_quotable = '"' in value and "'" not in value and value.isascii() and value.isprintable()
    if is_quotable:
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=not value.isprintable())
