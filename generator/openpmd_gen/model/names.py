"""Names in the standard, turned into names in Python and in rule ids."""

import keyword
import re
from functools import lru_cache

_WORD = re.compile(r"[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])[0-9]*|[A-Z]?[a-z]+[0-9]*|[0-9]+")


@lru_cache(maxsize=4096)
def snake(name: str) -> str:
    """`fooBarSI` as `foo_bar_si`. A keyword gets an underscore."""
    joined = "_".join(_WORD.findall(name)).lower()
    return f"{joined}_" if keyword.iskeyword(joined) else joined


def pascal(name: str) -> str:
    """`fooBar` as `FooBar`."""
    return "".join(word[0].upper() + word[1:] for word in _WORD.findall(name))


def rule_prefix(node: str) -> str:
    """How the ids of a node's rules begin."""
    return node[0].lower() + node[1:]


def id_word(name: str, python: str) -> str:
    """How a name appears in a rule id. One with unusual characters goes by its name in Python."""
    is_plain = re.fullmatch("[A-Za-z0-9_][A-Za-z0-9_-]*", name)
    return name if is_plain else rule_prefix(pascal(python) or "Entry")


def plural(word: str) -> str:
    return word + ("es" if word.endswith(("s", "sh", "ch", "x")) else "s")


def version_key(version: str) -> tuple[int, ...]:
    """A version, for sorting."""
    return tuple(map(int, version.split(".")))


def version_package(version: str) -> str:
    """`1.1.0` as `v1_1`."""
    return "v{}_{}".format(*version_key(version))


def is_identifier(name: str) -> bool:
    """Whether generated code can offer this name to its users."""
    return re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name) is not None and not keyword.iskeyword(name)
