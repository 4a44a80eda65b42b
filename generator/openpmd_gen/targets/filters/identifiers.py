"""Names and values of the standard as identifiers of a programming language."""

import keyword
import re
import unicodedata
from collections.abc import Callable, Iterable

from openpmd_gen.model.names import snake
from openpmd_gen.model.problems import suggest

_C = """
    alignas alignof asm auto bool break case char const constexpr continue default do double else
    enum extern false float for goto if inline int long nullptr register restrict return short
    signed sizeof static static_assert struct switch thread_local true typedef typeof union unsigned
    void volatile while
    assert complex errno imaginary linux stderr stdin stdout unix EOF I INFINITY NAN NULL
"""  # The last line holds macros that compilers and the standard headers define.
_CPP = """
    and and_eq bitand bitor catch char8_t char16_t char32_t class co_await co_return co_yield compl
    concept const_cast consteval constinit decltype delete dynamic_cast explicit export friend
    mutable namespace new noexcept not not_eq operator or or_eq private protected public
    reinterpret_cast requires static_cast std template this throw try typeid typename using virtual
    wchar_t xor xor_eq
"""
_RUST = """
    Self abstract as async await become box break const continue crate do dyn else enum extern false
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self
    static struct super trait true try type typeof unsafe unsized use virtual where while yield
"""
_JULIA = """
    baremodule begin break catch const continue do else elseif end export false finally for function
    global if import let local macro module quote return struct true try using while
"""
_RESERVED = {
    "c": frozenset(_C.split()),
    "cpp": frozenset((_C + _CPP).split()),
    "julia": frozenset(_JULIA.split()),
    "python": frozenset(keyword.kwlist),
    "rust": frozenset(_RUST.split()),
}
_STYLES: dict[str, Callable[[list[str]], str]] = {
    "snake": "_".join,
    "upper": lambda words: "_".join(words).upper(),
    "pascal": lambda words: "".join(map(str.capitalize, words)),
    "camel": lambda words: "".join((words[0], *map(str.capitalize, words[1:]))),
}


def identifier(name: object, style: str = "snake", language: str = "cpp") -> str:
    """An ASCII identifier that begins with a letter, and that the language does not reserve."""
    for what, given, known in (("style", style, _STYLES), ("language", language, _RESERVED)):
        if given not in known:
            raise ValueError(f"there is no {what} {given!r}. {suggest(given, known)}")
    text = re.sub(r"^-(?=\d)", "minus ", str(name))
    text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    words = [word for word in snake(text).split("_") if word]
    if not words or words[0][0].isdigit():
        words.insert(0, "n")
    result = _STYLES[style](words)
    return f"{result}_" if result in _RESERVED[language] else result


def identifiers(
    names: Iterable[object], style: str = "snake", language: str = "cpp"
) -> dict[object, str]:
    """A different identifier for each name. Of those that would be equal, the first keeps it."""
    wanted = {name: identifier(name, style, language) for name in names}
    result: dict[object, str] = {}
    for name, first_choice in wanted.items():
        choice, count = first_choice, 1
        while choice in result.values() or (count > 1 and choice in wanted.values()):
            count += 1
            choice = f"{first_choice.rstrip('_')}_{count}"
        result[name] = choice
    return result
