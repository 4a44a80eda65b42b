"""Parts of an expression, each as Python and as English, and how operators join them.

A value from a file can be unknown. So a condition has two forms in code: the terms under which it
is known to be true, and those under which it is known to be false.
"""

import ast
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from openpmd_gen.model import Scalar, literals, prose
from openpmd_gen.model.problems import suggest

CHOICE = "choice of numbers"
_LONG = 100
DATA = "data of an array"

Idiom = Callable[[Scalar], tuple[str, str] | None]
"""Plainer words for "it equals this constant" and for the opposite, where there are any."""

_COMPARISONS: dict[type[ast.cmpop], tuple[str, str, str, str]] = {
    ast.Eq: ("==", "!=", "is", "is not"),
    ast.NotEq: ("!=", "==", "is not", "is"),
    ast.Lt: ("<", ">=", "is less than", "is at least"),
    ast.GtE: (">=", "<", "is at least", "is less than"),
    ast.Gt: (">", "<=", "is more than", "is at most"),
    ast.LtE: ("<=", ">", "is at most", "is more than"),
}
_MIRROR = str.maketrans("<>", "><")
_ARITHMETIC: dict[type[ast.operator], tuple[str, str]] = {
    ast.Add: ("+", "+"),
    ast.Sub: ("-", "-"),
    ast.Mult: ("*", "*"),
    ast.Div: ("/", "/"),
    ast.Mod: ("%", "modulo"),
}


class Mistake(Exception):
    """What is wrong with an expression, and a suggestion."""

    def __init__(self, cause: str, suggestion: str, *, follows: bool = False) -> None:
        super().__init__(cause, suggestion)
        self.follows = follows


@dataclass(frozen=True)
class Term:
    """A value. `code` gives it if all `guards` hold."""

    type: str
    code: str
    words: str
    guards: tuple[str, ...] = ()
    constant: Scalar | None = None
    items: "tuple[Term, ...] | None" = None
    allowed: tuple[Scalar, ...] = ()
    binding: int = 9
    """Low for operators that need parentheses inside tighter ones."""
    idiom: Idiom | None = None

    @property
    def or_none(self) -> str:
        """Code that gives None where the value is unknown."""
        if self.guards in ((), (f"{self.code} is not None",)):
            return self.code
        operands = [guard.removesuffix(" is not None") for guard in self.guards]
        is_tangled = any(
            each.startswith("ops.divide(") or (len(each) > _LONG and self.code.count(each) > 1)
            for each in operands
        )
        if len(self.code) < _LONG or is_tangled:
            return f"{self.code} if {' and '.join(self.guards)} else None"
        # Guards would repeat each operand, and so double the code with each level of names.
        code, names = self.code, dict[str, str]()
        for operand in sorted(operands, key=len, reverse=True):
            name = operand if operand.isidentifier() else f"__{len(names)}"
            code, names[name] = code.replace(operand, name), operand
        return f"ops.apply(lambda {', '.join(names)}: {code}, {', '.join(names.values())})"


@dataclass(frozen=True)
class Truth:
    """A condition."""

    if_true: tuple[str, ...]
    if_false: tuple[str, ...]
    words: str
    negation: str
    is_compound: bool = False

    @property
    def or_none(self) -> str:
        holds, fails = (unbracketed(_both(side)) for side in (self.if_true, self.if_false))
        return f"ops.known({holds}, {fails})"


def names_in(code: str) -> set[str]:
    """The words of some code, apart from those in its strings."""
    return set(re.findall(r"\w+", re.sub(r""""(\\.|[^"\\])*"|'(\\.|[^'\\])*'""", "", code)))


@lru_cache(maxsize=4096)
def bracketed(code: str) -> str:
    """Code that can stand beside an operator."""
    is_choice = " if " in code and isinstance(ast.parse(code, mode="eval").body, ast.IfExp)
    return f"({unbracketed(code)})" if is_choice else code


@lru_cache(maxsize=4096)
def unbracketed(code: str) -> str:
    """The same code as an argument of a call, where it needs no brackets."""
    if not code.startswith("("):
        return code
    tree = ast.parse(code, mode="eval").body
    return (
        code[1:-1] if isinstance(tree, ast.IfExp | ast.BoolOp) and _is_inside(tree, code) else code
    )


def _is_inside(tree: ast.expr, code: str) -> bool:
    return tree.col_offset > 0 and tree.end_col_offset == len(code.encode()) - 1


def reads_data(code: str) -> bool:
    """Whether some code reads the elements of an array, and so needs a deep check."""
    return ".elements(" in code and "elements" in names_in(code)


def constant(value: object) -> Term:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Mistake(f"{value!r} cannot be used here", "Use a number or text in quotes.")
    if isinstance(value, str) and re.search("[\ud800-\udfff]", value):
        raise Mistake("an escape names half a character", "Write the character itself.")
    if not isinstance(value, str) and abs(value) > (2**64 if isinstance(value, int) else 1e308):
        raise Mistake("this number cannot be stored in a file", "Use a smaller one, or a float.")
    kind = "text" if isinstance(value, str) else "number"
    return Term(kind, literals.literal(value), prose.constant(value), constant=value)


def listing(items: Sequence[Term]) -> Term:
    if len({item.type for item in items}) != 1 or items[0].type not in ("text", "number"):
        raise Mistake("a list holds one or more numbers, or one or more texts", "Do not mix them.")
    code = literals.tuple_of(item.code for item in items)
    words = f"({', '.join(item.words for item in items)})"
    return Term(f"list of {items[0].type}", code, words, _guards(*items), items=tuple(items))


def atom(holds: str, fails: str, words: str, negation: str, *operands: Term) -> Truth:
    _check_varies(words, *operands)
    guards = _guards(*operands)
    return Truth((*guards, holds), (*guards, fails), words, negation)


def _check_varies(words: str, *operands: Term) -> None:
    if operands and not _guards(*operands):
        raise Mistake(f"whether {words} does not depend on the file", "Write names without quotes.")


def negate(truth: Truth) -> Truth:
    return Truth(truth.if_false, truth.if_true, truth.negation, truth.words, truth.is_compound)


def all_of(parts: Sequence[Truth]) -> Truth:
    if len(parts) == 1:
        return parts[0]

    def grouped(part: Truth, words: str) -> str:
        return f"({words})" if part.is_compound else words

    cases = [p.if_false[0] if len(p.if_false) == 1 else f"({_both(p.if_false)})" for p in parts]
    return Truth(
        tuple(dict.fromkeys(term for part in parts for term in part.if_true)),
        (f"({' or '.join(cases)})",),
        " and ".join(grouped(part, part.words) for part in parts),
        " or ".join(grouped(part, part.negation) for part in parts),
        is_compound=True,
    )


def compare(left: Term, operator: ast.cmpop, right: Term) -> Truth:
    if isinstance(operator, ast.In | ast.NotIn):
        truth = _membership(left, right)
        return truth if isinstance(operator, ast.In) else negate(truth)
    if type(operator) not in _COMPARISONS:
        raise Mistake('"is" cannot be used', "Use == to compare, and has(name) for presence.")
    symbol, opposite, words, negation = _COMPARISONS[type(operator)]
    if symbol not in ("==", "!="):
        expect("number", left, right)
    elif left.type in ("any", CHOICE, DATA):
        advice = _advice(left, "") if left.type != CHOICE else "Ask has(...)."
        raise Mistake(f"{left.words} has no one value that could be compared", advice)
    expect(left.type, right)
    if symbol in ("==", "!="):
        _check_allowed(left, right)
        _check_allowed(right, left)

    def known(sign: str) -> tuple[str, ...]:
        if not left.guards:  # Linters want the constant on the right.
            return (*right.guards, f"{right.code} {sign.translate(_MIRROR)} {left.code}")
        # An unknown value is None, and so equals no constant.
        is_safe = sign == "==" and left.code.isidentifier() and right.constant is not None
        return (*(() if is_safe else _guards(left, right)), f"{left.code} {sign} {right.code}")

    says, denies = (f"{left.words} {verb} {right.words}" for verb in (words, negation))
    _check_varies(says, left, right)
    if left.idiom and right.constant is not None and (plain := left.idiom(right.constant)):
        says, denies = {"==": plain, "!=": plain[::-1]}.get(symbol, (says, denies))
    return Truth(known(symbol), known(opposite), says, denies)


def calculate(left: Term, operator: ast.operator, right: Term) -> Term:
    if type(operator) not in _ARITHMETIC:
        raise Mistake("this operator cannot be used", "Use + - * / or %.")
    symbol, word = _ARITHMETIC[type(operator)]
    if CHOICE in (left.type, right.type):
        choice, factor = (left, right) if left.type == CHOICE else (right, left)
        if symbol != "*" or not isinstance(factor.constant, int) or factor.constant < 1:
            cause = "any_of(...) can only be multiplied by a positive whole number"
            raise Mistake(cause, "Write 2 * any_of(Node.name), for example.")
        code = f"ops.times({factor.code}, {choice.code})"
        return Term(CHOICE, code, f"{left.words} * {right.words}")
    expect("number", left, right)
    if (symbol == "%" and not right.constant) or (symbol == "/" and right.constant == 0):
        raise Mistake("the divisor must be a constant other than zero", "Multiply the other side.")
    binding = 1 if symbol in "+-" else 2
    one = "{}" if left.binding >= binding else "({})"
    two = "{}" if right.binding > binding else "({})"
    code = f"{one.format(left.code)} {symbol} {two.format(right.code)}"
    words = f"{one.format(left.words)} {word} {two.format(right.words)}"
    if symbol == "/" and right.constant is None:
        code = f"ops.divide({left.code}, {right.code})"
        return Term(
            "number", code, words, (*_guards(left, right), f"{code} is not None"), binding=2
        )
    idiom = partial(_parity, left.words) if (symbol, right.constant) == ("%", 2) else None
    return Term("number", code, words, _guards(left, right), binding=binding, idiom=idiom)


def _parity(number: str, rest: Scalar) -> tuple[str, str] | None:
    odd, even = f"{number} is odd", f"{number} is even"
    return (odd, even) if rest == 1 else (even, odd) if rest == 0 else None


def length_of(items: Term) -> tuple[str, Idiom | None]:
    """The words and the idiom of `len(items)`."""
    words = f"the length of {items.words}".replace("length of the list of", "number of", 1)
    found = re.fullmatch("the number of members(?: of (.+))?", words)
    return words, partial(_member_count, found[1] or "the group") if found else None


def _member_count(group: str, count: Scalar) -> tuple[str, str]:
    if count == 0:
        return f"{group} is empty", f"{group} is not empty"
    members = f"{prose.constant(count)} member{'s' * (count != 1)}"
    return f"{group} has {members}", f"{group} does not have {members}"


def expect(kind: str, *terms: Term) -> None:
    for term in terms:
        if term.type != kind:
            raise Mistake(
                f"{term.words} is of the type {term.type}, where {kind} is needed",
                _advice(term, kind),
            )


def _advice(term: Term, kind: str) -> str:
    if term.constant is not None and kind in ("text", "number"):
        return "Write text in quotes, and numbers without."
    if term.type == DATA:
        return "Use min, max, sum or mean of it, or loop over it with all or any."
    if term.type == "any":
        return "Use as_number(name), as_text(name) or has(name)."
    if term.type.startswith("list") and not kind.startswith("list"):
        return "Use len(name), name[0] or: value in name."
    return "Check the type and shape of the attribute."


def _membership(item: Term, whole: Term) -> Truth:
    expect(f"list of {item.type}", whole)
    _check_allowed(whole, item)
    words, negation = (f"{whole.words} {verb} {item.words}" for verb in ("contains", "lacks"))
    if whole.items is not None:
        for option in whole.items:
            _check_allowed(item, option)
        options = prose.series(option.words for option in whole.items)
        words, negation = f"{item.words} is {options}", f"{item.words} is not {options}"
    holds, fails = f"{item.code} in {whole.code}", f"{item.code} not in {whole.code}"
    truth = atom(holds, fails, words, negation, item, whole)
    return replace(truth, is_compound=len(whole.items or ()) > 1)


def _check_allowed(subject: Term, other: Term) -> None:
    if subject.allowed and other.constant is not None and other.constant not in subject.allowed:
        advice = suggest(str(other.constant), map(str, subject.allowed))
        raise Mistake(f"{subject.words} can never be {other.words}", advice)


def _guards(*terms: Term) -> tuple[str, ...]:
    return tuple(dict.fromkeys(guard for term in terms for guard in term.guards))


def _both(terms: Sequence[str]) -> str:
    return " and ".join(terms)
