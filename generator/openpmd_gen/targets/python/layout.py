"""Break generated Python into lines, so that it needs no formatter."""

import ast
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate

from openpmd_gen.model import Constant
from openpmd_gen.model.literals import literal, string

WIDTH = 100
_STEP = 4
_LONGEST_PIECE = 70
_STRING = re.compile(r'"(?:\\.|[^"\\])*"|' r"'(?:\\.|[^'\\])*'")


@dataclass(frozen=True)
class Text:
    """A string literal, which may be split."""

    value: str


@dataclass(frozen=True)
class Brackets:
    """Items between brackets: on one line if they fit, else on a line each."""

    opening: str
    items: "Sequence[Code]"
    closing: str

    @cached_property
    def flat_items(self) -> str:
        is_lone = self.opening == "(" and len(self.items) == 1
        return ", ".join(map(flat, self.items)) + "," * is_lone


@dataclass(frozen=True)
class Labelled:
    """`name=value`, or `key: value`."""

    label: str
    value: "Code"


Code = str | Text | Brackets | Labelled


def call(function: str, /, *arguments: Code, **keywords: Code | None) -> Brackets:
    """A keyword argument that is None is left out."""
    named = [Labelled(f"{name}=", value) for name, value in keywords.items() if value is not None]
    return Brackets(f"{function}(", [*arguments, *named], ")")


def tuple_code(items: Iterable[Code]) -> Brackets:
    return Brackets("(", list(items), ")")


def dict_code(items: Mapping[str, Code]) -> Brackets:
    return Brackets("{", [Labelled(f"{key}: ", value) for key, value in items.items()], "}")


def value_code(value: Constant | None) -> Code:
    if isinstance(value, tuple):
        return tuple_code(map(value_code, value))
    return Text(value) if isinstance(value, str) else literal(value)


def lay_out(code: Code, indent: int = 0, lead: str = "", tail: str = "") -> str:
    """The lines of `lead`, the code and `tail`, each with its indentation."""
    pad, inner = " " * indent, indent + _STEP
    if len(line := f"{pad}{lead}{flat(code)}{tail}") <= WIDTH:
        return line
    if isinstance(code, str):
        return tolerate(line)
    if isinstance(code, Labelled):
        return lay_out(code.value, indent, lead + code.label, tail)
    if isinstance(code, Text):
        lines = [" " * inner + piece for piece in _pieces(code.value)]
        return "\n".join((tolerate(f"{pad}{lead}("), *lines, f"{pad}){tail}"))
    lines, closing = [" " * inner + code.flat_items], tolerate(f"{pad}{code.closing}{tail}")
    if len(lines[0]) > WIDTH:
        lines = [lay_out(item, inner, tail=",") for item in code.items]
    return "\n".join((tolerate(f"{pad}{lead}{code.opening}"), *lines, closing))


@lru_cache(maxsize=4096)
def statement(source: str, indent: int = 0, lead: str = "", tail: str = "") -> str:
    """Lay out a call that a template has written with any white space between its arguments."""
    line = " ".join(part.strip() for part in source.strip().splitlines()).encode()

    def written(node: ast.expr) -> str:
        return line[node.col_offset : node.end_col_offset].decode()

    def code(node: ast.expr) -> Code:
        match node:
            case ast.Constant(str(text)):
                return Text(text)
            case ast.Tuple(items):
                return tuple_code(map(code, items))
            case ast.Dict(keys, values) if all(keys):
                pairs = zip(filter(None, keys), values, strict=True)
                return dict_code({written(key): code(value) for key, value in pairs})
        return written(node)

    try:
        whole = ast.parse(line, mode="eval").body
    except SyntaxError:
        whole = None
    if not isinstance(whole, ast.Call):
        raise ValueError(f"py_statement needs one call in Python, and got {line.decode()!r}")
    keywords = [Labelled(f"{k.arg}=" if k.arg else "**", code(k.value)) for k in whole.keywords]
    arguments = [*map(code, whole.args), *keywords]
    return lay_out(Brackets(f"{written(whole.func)}(", arguments, ")"), indent, lead, tail)


def flat(code: Code) -> str:
    if isinstance(code, str):
        return code
    if isinstance(code, Brackets):
        return f"{code.opening}{code.flat_items}{code.closing}"
    return string(code.value) if isinstance(code, Text) else code.label + flat(code.value)


def conjunction(keyword: str, terms: Sequence[str], indent: int) -> str:
    """`if a and b:`."""
    pad = " " * indent
    if len(line := f"{pad}{keyword} {' and '.join(terms)}:") <= WIDTH:
        return line
    if len(terms) == 1 and _is_bracketed(terms[0]):
        terms = [terms[0][1:-1]]
    lines = [tolerate(f"{pad}    {'and ' * bool(n)}{term}") for n, term in enumerate(terms)]
    return "\n".join((f"{pad}{keyword} (", *lines, f"{pad}):"))


def tolerate(line: str) -> str:
    """A line that cannot be broken tells the linter so."""
    return f"{line}  # noqa: E501" if len(line) > WIDTH and " " in line.strip() else line


def names_in(source: str) -> set[str]:
    """The words of some code, apart from those in its strings."""
    return set(re.findall(r"\w+", _STRING.sub("", source)))


def without_text(source: str) -> str:
    """A module without its docstrings and strings."""
    return _STRING.sub("", re.sub(r'(?s)"""(?:\\.|[^\\])*?"""', "", source))


def docstring(paragraphs: Iterable[str], indent: int) -> str:
    """A docstring whose value is the text as it was written, but for line breaks."""
    return _docstring(tuple(paragraphs), indent)


@lru_cache(maxsize=4096)
def _docstring(paragraphs: tuple[str, ...], indent: int) -> str:
    pad = " " * indent
    parts = [_escaped(" ".join(text.split())) for text in paragraphs if text.strip()]
    if len(parts) == 1 and indent + len(parts[0]) + 6 <= WIDTH:
        return f'{pad}"""{parts[0]}"""'
    wrapper = textwrap.TextWrapper(WIDTH - indent, break_long_words=False, break_on_hyphens=False)
    blocks = [
        pad + (text if indent + len(text) <= WIDTH else f"\n{pad}".join(wrapper.wrap(text)))
        for text in ('"""' + "".join(parts[:1]), *parts[1:])
    ]
    return "\n\n".join(blocks) + f'\n{pad}"""'


def _is_bracketed(code: str) -> bool:
    depths = accumulate((c == "(") - (c == ")") for c in _STRING.sub('""', code)[:-1])
    return all(depths)


def _escaped(text: str) -> str:
    return re.sub(r'"(?="|$)', r'\\"', text.encode("unicode_escape").decode("ascii"))


def _pieces(text: str) -> list[str]:
    pieces = [""]
    for word in re.findall(r"(?s)[^ |]+[ |]?|.", text):
        for part in [word] if len(string(word)) < _LONGEST_PIECE else word:
            if len(string(pieces[-1] + part)) > _LONGEST_PIECE:
                pieces.append("")
            pieces[-1] += part
    return list(map(string, pieces))
