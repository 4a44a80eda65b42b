"""Read a `type:` line. It is sure only if each of its words was understood."""

import re
from dataclasses import dataclass

from openpmd_gen.model.vocabulary import FAMILIES

_TYPES = {
    **{name.lower(): name for name in FAMILIES if name not in ("any", "number")},
    **dict.fromkeys(("real", "reals", "float", "floats"), "floatX"),
    **dict.fromkeys(("int", "ints", "integers"), "integer"),
    **dict.fromkeys(("str", "strings"), "string"),
    **dict.fromkeys(("boolean", "logical"), "bool"),
    "double": "float64",
    "uint": "uintX",
    "complex": "complexX",
}
_FILLER = re.compile(r"a|an|the|of|or|in|with|elements?|values?|entries|numbers?|type|scalar")
_SORTS = {"attribute": "attribute", "dataset": "record", "record": "record", "group": "group"}
_RANKS = {"one": "1", "two": "2", "three": "3"}
_ARRAY = r"(?:array|list|matrix|vector|tuple)"
_SIZE = r"(?:\d{1,9}|[A-Zn])"
_LENGTH = r"(?:\d{1,9} ?[A-Z]|\d{1,9}|[A-Zn])\b"


@dataclass
class TypeLine:
    types: tuple[str, ...] = ()
    shape: tuple[str, ...] = ()
    """The length of each axis, as in `3`, `2*N` or `any`."""
    is_vector: bool = False
    """Whether it speaks of a record's components."""
    sort: str | None = None
    is_sure: bool = True
    is_shape_sure: bool = True


def read_type(text: str) -> TypeLine:
    """The text must have no scope in it."""
    line = TypeLine()
    text, *definition = re.split(r"[,;]? +where ", re.sub(r"[`*]|\b_|_\b", " ", text), maxsplit=1)
    text = re.sub(r" */ *[A-Z]+\d+\b", "", " ".join(text.split()))  # as in "float64 / REAL8"
    text, line.is_vector = _without(r"\beach component\b", text)
    text, is_any = _without(r"\bany type\b", text)
    text = _shape(re.sub(r"\bunsigned int(?:eger)?\b", "uint", text), line)
    if alias := re.match(r" *([A-Z]) +is the value of +(\w+)", "".join(definition)):
        line.shape = tuple(re.sub(rf"\b{alias[1]}\b", alias[2], length) for length in line.shape)
    types = ["any"] * is_any
    for word in re.findall(r"[^\s(),.;:\"'-]+", text.lower().replace("sub-group", "group")):
        if word in _TYPES:
            types.append(_TYPES[word])
        elif word in _SORTS:
            line.sort = _SORTS[word]
        elif not _FILLER.fullmatch(word):
            line.is_sure = line.is_shape_sure = False
    line.types = tuple(dict.fromkeys(types))
    if line.shape and re.search(r"\bscalar\b", text):
        line.is_shape_sure = False
    return line


def read_shape(text: str) -> tuple[str, ...] | None:
    """A `shape:` line, such as `(3, N)` or `1 x N`."""
    text = re.sub(r"[`*]", "", text).strip(" .")
    if found := re.fullmatch(r"[(\[] *(\w+(?: *, *\w+)*),? *[)\]]", text):
        return tuple(re.findall(r"\w+", found[1]))
    line = TypeLine()
    return line.shape if not _shape(text, line).strip() and line.shape else None


def _without(pattern: str, text: str) -> tuple[str, bool]:
    rest, count = re.subn(pattern, " ", text)
    return rest, count > 0


def _shape(text: str, line: TypeLine) -> str:
    """Fill in the shape, and give the words that are left."""

    def take(pattern: str) -> re.Match[str] | None:
        nonlocal text
        if found := re.search(pattern, text):
            text = f"{text[: found.start()]} {text[found.end() :]}"
        return found

    grid = take(rf"(?<!\w)({_SIZE}(?: ?[x\u00d7] ?{_SIZE})+)(?!\w)")
    rank = take(r"\b(?:([1-9]|one|two|three)[- ]dimensional|([1-9])-?[dD])\b")
    vector = None if grid else take(rf"\b({_SIZE})[- ]vector\b")
    word = take(rf"\b{_ARRAY}\b")
    axes = int(_RANKS.get(rank[1], rank[1] or rank[2])) if rank else 1
    if grid:
        line.shape = tuple(re.findall(_SIZE, grid[1]))
    elif vector:
        line.shape = (vector[1],)
    elif axes == 1 and (word or rank):
        length = take(rf"\b(?:(?:of |with )?(?:length|size)|of|containing|with) +({_LENGTH})")
        line.shape = ("*".join(re.findall(r"\d+|[A-Zn]", length[1])),) if length else ("any",)
        line.is_shape_sure = bool(length) or not (word and word[0] in ("matrix", "vector"))
    elif rank:
        line.shape = ("any",) * axes
    return text
