"""Compile `all`, `any` and `[... for ...]`, over lists, objects and the elements of arrays."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, replace

from openpmd_gen.model import prose
from openpmd_gen.model.literals import string
from openpmd_gen.model.problems import suggest
from openpmd_gen.model.vocabulary import RECORD_KINDS
from openpmd_gen.resolve import terms
from openpmd_gen.resolve.elementwise import on_whole_arrays
from openpmd_gen.resolve.lookup import Cursor, Lookup
from openpmd_gen.resolve.naming import captured
from openpmd_gen.resolve.terms import DATA, Mistake, Term, Truth


@dataclass(frozen=True)
class _Source:
    """What one name of a loop runs over. `code` gives a sequence, or None if that is unknown."""

    code: str
    item: Term | Cursor
    words: str
    """With `{}` for the name."""
    is_data: bool = False


@dataclass(frozen=True)
class _Loop:
    inner: Lookup
    """It compiles what stands inside the loop."""
    names: tuple[str, ...]
    """In code."""
    sources: tuple[_Source, ...]
    words: str
    filters: tuple[Truth, ...]

    def call(self, function: str, *bodies: str) -> str:
        lambdas = (f"lambda {', '.join(self.names)}: {body}" for body in bodies)
        return f"ops.{function}({', '.join((*lambdas, *(each.code for each in self.sources)))})"


def quantified(outer: Lookup, tree: ast.expr, loop: ast.expr, *, every: bool) -> Truth:
    """`all(loop)` or `any(loop)`."""
    if not isinstance(loop, ast.GeneratorExp | ast.ListComp):
        name = "all" if every else "any"
        raise Mistake(f"{name} needs a loop", f"Write {name}(x > 0 for x in LIST).")
    return _quantified(outer, tree, loop.elt, loop.generators, every)


def collected(outer: Lookup, tree: ast.GeneratorExp | ast.ListComp) -> Term:
    """The list that `[value for name in items if condition]` gives."""
    loop = _enter(outer, tree.generators[0])
    if len(tree.generators) > 1 or loop.sources[0].is_data:
        cause = "a list can be made with only one loop, and not from the data of an array"
        raise Mistake(cause, "Use all, any, min, max, sum or mean.")
    value = loop.inner.term(tree.elt)
    if value.type in (DATA, terms.CHOICE):
        raise Mistake(f"{value.words} cannot be an item of a list", "Use numbers or texts.")
    is_kept = terms.all_of(loop.filters).or_none if loop.filters else "True"
    code = loop.call("collect", is_kept, value.or_none)
    words = f"the list of {value.words} for each {loop.words}"
    return outer.bind(tree, f"list of {value.type}", code, words)


def _quantified(
    outer: Lookup, tree: ast.expr, body: ast.expr, loops: Sequence[ast.comprehension], every: bool
) -> Truth:
    """Both search for the first case that decides: one that fails, or one that holds."""
    loop = _enter(outer, loops[0])
    if len(loops) > 1:
        test = _quantified(loop.inner, tree, body, loops[1:], every)
    else:
        test = loop.inner.truth(body)
    sought = terms.negate(test) if every else test
    sought = terms.all_of([*loop.filters, sought]) if loop.filters else sought
    certain = {f"{name} is not None" for name in loop.names}
    holds, fails = (
        " and ".join(term for term in side if term not in certain)
        for side in (sought.if_true, sought.if_false)
    )
    if loop.sources[0].is_data:
        masks = (on_whole_arrays(code, loop.names) for code in (holds, fails))
        code = loop.call("first_element", *masks)
    else:
        code = loop.call("first", holds, fails)
    names = prose.series(_names(loops[0].target), "and")
    label = f"the first {names} that {'fails' if every else 'fits'}"
    hint = ast.Name(f"first {names} {'failing' if every else 'fitting'}")
    found = outer.bind(hint, "case", code, label).code
    one, two = ("every", "some") if every else ("some", "every")
    says, denies = (
        f"for {word} {loop.words}, {f'({claim})' if test.is_compound else claim}"
        for word, claim in ((one, test.words), (two, test.negation))
    )
    sides = (f"bool({found})",), (f"{found} == ()",)
    return Truth(sides[every], sides[not every], says, denies, is_compound=True)


def _enter(outer: Lookup, loop: ast.comprehension) -> _Loop:
    names, trees = _names(loop.target), [loop.iter]
    match loop.iter:
        case ast.Call(ast.Name("zip"), arguments, []):
            trees = arguments
    if len(trees) != len(names) or len(set(names)) < len(names) or loop.is_async:
        cause = "a loop needs a name of its own for each list"
        raise Mistake(cause, "Write: for a in LIST, or: for a, b in zip(ONE, TWO).")
    sources = tuple(_source(outer, tree) for tree in trees)
    if len({source.is_data for source in sources}) > 1:
        raise Mistake("zip cannot join the data of an array with a list", "Use two loops.")
    bound, looping = dict(outer.bound), list(outer.looping)
    for name, source in zip(names, sources, strict=True):
        code = f"_{name if name.isascii() else 'item'}"
        while code in looping:
            code += "_"
        looping.append(code)
        bound[name] = replace(source.item, code=code, words=name)
        if isinstance(item := bound[name], Term):
            bound[name] = replace(item, guards=(f"{code} is not None",))
    inner = replace(outer, bound=bound, looping=tuple(looping))
    filters = tuple(map(inner.truth, loop.ifs))
    each = (source.words.replace("{}", n, 1) for n, source in zip(names, sources, strict=True))
    words = " with its ".join(each)
    words += f" for which {terms.all_of(filters).words}" if filters else ""
    return _Loop(inner, tuple(looping[-len(names) :]), sources, words, filters)


def _names(target: ast.expr) -> list[str]:
    parts = target.elts if isinstance(target, ast.Tuple) else [target]
    names = [part.id for part in parts if isinstance(part, ast.Name)]
    if not names or len(names) < len(parts) or "self" in names:
        raise Mistake(f"{ast.unparse(target)} cannot name the items of a loop", "Write a word.")
    return names


def _source(outer: Lookup, tree: ast.expr) -> _Source:
    outline = outer.scope.outline
    match tree:
        case ast.Call(ast.Name("every"), [ast.Name(node)], []):
            if node not in outline.trees:
                raise Mistake(f'there is no node "{node}"', suggest(node, outline.trees))
            code = f"{outer.own.code}.every({string(node)})"
            return _Source(code, Cursor(node), f"{node} {{}} of the iteration")
    if matching := _matching(outer, tree):
        return matching
    if outer.is_object(tree):
        group = outer.cursor(tree)
        if (each := outline.each(group.node)) is None:
            cause = f"{group.node} has no members of any name to loop over"
            advice = f"For the names in it, write {ast.unparse(tree)}.members."
            raise Mistake(cause, advice, follows=outline.could_be_lost(group.node, "each"))
        noun = "component" if outline.kind(group.node) in RECORD_KINDS else "member"
        return _Source(f"{group.code}.each()", Cursor(each), group.of(f"{noun} {{}}"))
    items = outer.term(tree)
    if items.type == DATA:
        words = f"element {{}} of {items.words}"
        return _Source(items.code, Term("number", "", ""), words, is_data=True)
    if not items.type.startswith("list of "):
        raise Mistake(f"{items.words} is not a list", "Loop over an array, a group or range(N).")
    item = Term(items.type.removeprefix("list of "), "", "", allowed=items.allowed)
    words = f"{{}} in {items.words}".replace("in the whole numbers ", "", 1)
    return _Source(items.or_none, item, words)


def _matching(outer: Lookup, tree: ast.expr) -> _Source | None:
    """The attributes or members that match a pattern, if this is what the pattern is called."""
    if not isinstance(tree, ast.Name | ast.Attribute) or ast.unparse(tree) in outer.bound:
        return None
    outline, (group, name) = outer.scope.outline, outer.locate(tree)
    if (found := outline.pattern_called(group.node, name)) is None:
        return None
    section, key = found
    entry, words = outline.section(group.node, section)[key], "{} among " + group.of(f"the {name}")
    if section == "attributes":
        item = Cursor(group.node, attribute=entry, captures=tuple(dict(captured(key))))
        return _Source(f"{group.code}.attributes_like({string(key)})", item, words)
    item = Cursor(outline.child_node(group.node, entry) or group.node, body=entry)
    return _Source(f"{group.code}.members_like({string(key)})", item, words)
