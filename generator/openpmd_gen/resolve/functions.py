"""The functions that a condition can call, each compiled to code and to words."""

import ast
import re
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate

from openpmd_gen.model import prose
from openpmd_gen.model.literals import string, tuple_of
from openpmd_gen.model.problems import suggest
from openpmd_gen.resolve import loops, terms
from openpmd_gen.resolve.lookup import Cursor, Lookup, is_raw_attribute
from openpmd_gen.resolve.terms import CHOICE, DATA, Mistake, Term, Truth
from openpmd_runtime.grammar.terms import MAX_BRACKETS

_Arguments = list[ast.expr]
_Compile = Callable[[Lookup, ast.Call, _Arguments], Term | Truth]
_SUMMARIES = {
    "min": ("least", "the least"),
    "max": ("greatest", "the greatest"),
    "sum": ("total", "the sum"),
    "mean": ("mean", "the mean"),
}


def call(lookup: Lookup, tree: ast.Call) -> Term | Truth:
    if (name := _name(tree)) not in FUNCTIONS:
        raise Mistake(f'there is no function "{name}"', suggest(name, FUNCTIONS))
    translate, counts, _ = FUNCTIONS[name]
    if len(tree.args) not in counts:
        raise Mistake(f"{name} is given {len(tree.args)} argument(s)", _usage(tree))
    return translate(lookup, tree, tree.args)


@lru_cache(maxsize=512)
def pattern_fault(pattern: str) -> str | None:
    """Why this is not a regular expression, if it is not."""
    brackets = re.findall(r"(?s)\\.|\[\^?\]?(?:\\.|[^]\\])*+\]?|([()])", pattern)
    if max(accumulate((b == "(") - (b == ")") for b in brackets), default=0) > MAX_BRACKETS:
        return f"the brackets of a pattern nest more than {MAX_BRACKETS} deep"
    try:
        with warnings.catch_warnings(action="error"):  # about what a later Python will read anew
            if not pattern.startswith("(?:"):  # It must also do inside a larger one.
                re.compile(f"(?:{pattern})")
            re.compile(pattern)
    except (re.error, RecursionError, OverflowError, Warning) as error:
        return f"{string(pattern)} is not a regular expression ({getattr(error, 'msg', error)})"
    return None


def _name(tree: ast.Call) -> str:
    return ast.unparse(tree.func)


def _usage(tree: ast.Call) -> str:
    return f"Write {_name(tree)}({FUNCTIONS[_name(tree)][2]})."


def _second_text(tree: ast.Call) -> str:
    match tree.args[1]:
        case ast.Constant(str() as text):
            return text
    raise Mistake(f"the second argument of {_name(tree)} must be text", _usage(tree))


def _has(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Truth:
    (subject,), operands = arguments, []
    if isinstance(subject, ast.Subscript):
        is_attribute, whole = is_raw_attribute(subject), subject.value
        if is_attribute and isinstance(whole, ast.Attribute):
            whole = whole.value
        cursor = lookup.cursor(whole)
        if cursor.attribute:
            raise Mistake(f"{cursor.words} is an attribute", f"Write {cursor.words}.value.")
        key = lookup.term(subject.slice)
        terms.expect("text", key)
        name, operands = key.words, [key] if key.guards else []
        code = f"{cursor.code}.{'has' if is_attribute else 'holds'}({key.code})"
    else:
        cursor, name = lookup.locate(subject)
        if cursor.attribute and name not in cursor.captures:
            raise Mistake(f'{cursor.words} has no "{name}"', suggest(name, cursor.captures))
        if name in lookup.entries(cursor, "attributes") and not cursor.attribute:
            code = f"{cursor.code}.has({string(name)})"
        elif name in lookup.scope.outline.section(cursor.node, "children"):
            code = f"{cursor.code}.holds({string(name)})"
        elif name in (cursor.captures if cursor.attribute else lookup.entries(cursor, "captures")):
            code = f"{cursor.code}.captures({string(name)})"
        elif pattern := lookup.scope.outline.pattern_called(cursor.node, name):
            method = "attributes_like" if pattern[0] == "attributes" else "members_like"
            code, name = f"bool({cursor.code}.{method}({string(pattern[1])}))", pattern[1]
        elif name in lookup.lets(cursor) and lookup.is_object(subject):
            code = f"{lookup.cursor(subject).code}.exists()"
            return lookup.flag(tree, code, f"{name} is present", f"{name} is absent")
        else:
            raise lookup.unknown(cursor, name, "attributes", "children")
    on, off = (f" {word} {cursor.words}" * bool(cursor.words) for word in ("on", "from"))
    says, denies = f"{name} is present{on}", f"{name} is absent{off}"
    return terms.atom(code, f"not {code}", says, denies, *operands)


def _any_of(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    match arguments[0]:
        case ast.Attribute(ast.Name(node), name) if node in lookup.scope.outline.trees:
            inner = replace(lookup.unnamed(), own=Cursor(node, "other"), bound={})
            value = inner.inline(ast.Name(name), "number")
            code = f"ops.any_of({value.code} for other in {lookup.own.code}.every({string(node)}))"
            return lookup.bind(tree, CHOICE, code, f"the {name} of any one {node} in the iteration")
    raise Mistake("any_of takes a node and one of its values", "Write any_of(Node.name).")


def _quantified(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Truth:
    return loops.quantified(lookup, tree, arguments[0], every=_name(tree) == "all")


def _only_in_loops(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    raise Mistake(f'{_name(tree)}(...) can only stand after "in", in a loop', _usage(tree))


def _len(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    items = lookup.inline(arguments[0], "list")
    words, idiom = terms.length_of(items)
    return replace(lookup.bind(tree, "number", f"ops.length({items.code})", words), idiom=idiom)


def _norm(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    items = lookup.inline(arguments[0], "list")
    if items.type != "list of complex":
        terms.expect("list of number", items)
    return lookup.bind(tree, "number", f"ops.norm({items.code})", f"the norm of {items.words}")


def _summary(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    function, words = _SUMMARIES[_name(tree)]
    if len(arguments) > 1:
        numbers = [lookup.inline(each, "number") for each in arguments]
        code = tuple_of(number.code for number in numbers)
        subject = prose.series((number.words for number in numbers), "and")
    else:
        items = lookup.inline(arguments[0], "")
        terms.expect(DATA if items.type == DATA else "list of number", items)
        code, subject = items.code, items.words.removeprefix("the list of ")
    return lookup.bind(tree, "number", f"ops.{function}({code})", f"{words} of {subject}")


def _product(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    items = lookup.inline(arguments[0], "list of number")
    words = f"the product of {items.words.removeprefix('the list of ')}"
    return lookup.bind(tree, "number", f"ops.product({items.code})", words)


def _abs(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    number = lookup.inline(arguments[0], "")
    if number.type == DATA:
        code, words = f"ops.absolute({number.code})", f"the absolute values of {number.words}"
        return Term(DATA, code, words, (f"{code} is not None",))
    terms.expect("complex" if number.type == "complex" else "number", number)
    return lookup.bind(tree, "number", f"ops.absolute({number.code})", f"|{number.words}|")


def _close(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Truth:
    one, two, *more = numbers = [lookup.term(each) for each in arguments]
    terms.expect("number", *numbers)
    code = f"ops.close({', '.join(number.code for number in numbers)})"
    within = f", by a relative tolerance of {more[0].words}" if more else ""
    says, denies = (f"{one.words} {v} {two.words}{within}" for v in ("is close to", "is far from"))
    return terms.atom(code, f"not {code}", says, denies, *numbers)


def _finite(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Truth:
    number = lookup.term(arguments[0])
    terms.expect("complex" if number.type == "complex" else "number", number)
    code, words = f"ops.finite({number.code})", number.words
    return terms.atom(code, f"not {code}", f"{words} is finite", f"{words} is not finite", number)


def _distinct(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Truth:
    items = lookup.term(arguments[0])
    terms.expect(items.type if items.type.startswith("list") else "list", items)
    code = f"ops.distinct({items.code})"
    says, denies = f"{items.words} has no entry twice", f"{items.words} has an entry twice"
    return terms.atom(code, f"not {code}", says, denies, items)


def _range(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    *first, stop = ends = [lookup.inline(each, "number") for each in arguments]
    words = "".join(f"from {end.words} and " for end in first) + f"below {stop.words}"
    code = f"ops.numbers({'0, ' * (not first)}{', '.join(end.code for end in ends)})"
    return lookup.unnamed().bind(tree, "list of number", code, f"the whole numbers {words}")


def _entry(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    whole, index = lookup.inline(arguments[0], ""), lookup.inline(arguments[1], "number")
    if not whole.type.startswith("list"):
        return lookup.term(arguments[0])
    code, words = f"ops.item({whole.code}, {index.code})", f"entry {index.words} of {whole.words}"
    return lookup.bind(tree, whole.type.removeprefix("list of "), code, words)


def _index(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    items, item = lookup.inline(arguments[0], "list"), lookup.inline(arguments[1], "")
    terms.expect(f"list of {item.type}", items)
    words = f"the place of {item.words} in {items.words}"
    return lookup.bind(tree, "number", f"ops.index({items.code}, {item.code})", words)


def _split(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    if not (mark := _second_text(tree)):
        raise Mistake("a text cannot be split at nothing", _usage(tree))
    text = lookup.inline(arguments[0], "text")
    words = f"the list of the parts of {text.words} between {prose.constant(mark)}"
    return lookup.bind(tree, "list of text", f"ops.split({text.code}, {string(mark)})", words)


def _setting(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    key, text = _second_text(tree), lookup.inline(arguments[0], "text")
    code = f"ops.setting({text.code}, {string(key)})"
    return lookup.bind(tree, "number", code, f"the setting {key} in {text.words}")


def _matches(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Truth:
    if (fault := pattern_fault(pattern := _second_text(tree))) is not None:
        raise Mistake(fault, "Check its brackets and backslashes.")
    text = lookup.term(arguments[0])
    terms.expect("text", text)
    code = f"ops.matches({text.code}, {string(pattern)})"
    says, denies = (f"{text.words} {verb} {pattern}" for verb in ("matches", "does not match"))
    return terms.atom(code, f"not {code}", says, denies, text)


def _is_text(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Truth:
    value = lookup.term(arguments[0])
    terms.expect("any", value)
    code, words = f"isinstance({value.code}, str)", value.words
    return terms.atom(code, f"not {code}", f"{words} is text", f"{words} is not text", value)


def _narrowed(lookup: Lookup, tree: ast.Call, arguments: _Arguments) -> Term:
    value = lookup.inline(arguments[0], "any")
    kind = _name(tree).removeprefix("as_")
    return lookup.bind(tree, kind, f"ops.as_{kind}({value.code})", value.words)


_SEVERAL = range(1, 100)
FUNCTIONS: dict[str, tuple[_Compile, range | tuple[int, ...], str]] = {
    "abs": (_abs, (1,), "number"),
    "all": (_quantified, (1,), "condition for name in list"),
    "any": (_quantified, (1,), "condition for name in list"),
    "any_of": (_any_of, (1,), "Node.name"),
    "as_number": (_narrowed, (1,), "name"),
    "as_text": (_narrowed, (1,), "name"),
    "close": (_close, (2, 3), "number, number"),
    "distinct": (_distinct, (1,), "array"),
    "entry": (_entry, (2,), "array, number"),
    "every": (_only_in_loops, (1,), "Node"),
    "finite": (_finite, (1,), "number"),
    "has": (_has, (1,), "name"),
    "index": (_index, (2,), "array, item"),
    "is_text": (_is_text, (1,), "name"),
    "len": (_len, (1,), "array"),
    "matches": (_matches, (2,), 'text, "pattern"'),
    **dict.fromkeys(_SUMMARIES, (_summary, _SEVERAL, "array")),
    "norm": (_norm, (1,), "array"),
    "product": (_product, (1,), "array"),
    "range": (_range, (1, 2), "number"),
    "setting": (_setting, (2,), 'text, "key"'),
    "split": (_split, (2,), 'text, ";"'),
    "zip": (_only_in_loops, _SEVERAL, "array, array"),
}
"""For each: what compiles it, how many arguments it takes, and how they are written."""
