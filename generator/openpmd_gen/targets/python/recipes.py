"""The table of what the writers fill in, and of what example files are made of."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from openpmd_gen.model import Attribute, Child, Constant, Fixed, Node, Schema, with_bodies
from openpmd_gen.model.grammar import pattern_sample
from openpmd_gen.model.literals import literal, string
from openpmd_gen.model.vocabulary import COMPONENT_KINDS, family
from openpmd_gen.targets.python.keywords import keyword_name
from openpmd_gen.targets.python.layout import Code, call, dict_code, lay_out, tuple_code, value_code
from openpmd_gen.targets.python.tables import Function, expression_function


def recipe_table(schema: Schema) -> tuple[str, list[Function]]:
    """What a schema adds or changes, and the conditions that this refers to."""
    before = {node.name: node for node in with_bodies(schema.inherited)}
    functions: dict[tuple[str, ...], Function] = {}
    shown, rows = _shown(schema), {}
    for node in with_bodies(schema.nodes):
        old = before.get(node.name)
        if old == node:
            continue
        was = _facts(old) if old else {}
        row = {key: _change(was.get(key), value) for key, value in _facts(node).items()}
        row["fixed_if"] = _cases(node.fixed, _kept(old.fixed, node.fixed) if old else (), functions)
        row["usual_if"] = _cases(
            node.usual_if, _kept(old.usual_if, node.usual_if) if old else (), functions
        )
        row["dropped"] = value_code(gone) if (gone := _dropped(old, node)) else None
        row["shown"] = value_code(shown[node.name]) if shown.get(node.name) else None
        row["hidden"] = _change(None, _relaxed(old, node, shown.get(node.name, ())))
        row["of_data"] = _change(_of_data(old) if old else None, _of_data(node))
        if any(row.values()):
            rows[string(node.name)] = call("writers.Recipe", **row)
    table = lay_out(dict_code(rows), lead="RECIPES: dict[str, writers.Recipe] = ")
    return table, list(functions.values())


def _dropped(old: Node | None, new: Node) -> tuple[str, ...]:
    """The fields of a recipe that an extension empties. Cases that stay are then stated again."""
    if old is None:
        return ()
    was, now = _facts(old), _facts(new)
    gone = [
        key for key, value in was.items() if isinstance(value, tuple) and value and not now[key]
    ]
    cases = {"fixed_if": (old.fixed, new.fixed), "usual_if": (old.usual_if, new.usual_if)}
    return (*gone, *(key for key, (one, two) in cases.items() if _kept(one, two) != one))


def _kept(old: tuple[Fixed, ...], new: tuple[Fixed, ...]) -> tuple[Fixed, ...]:
    """The old cases, if all of them still hold; else none."""
    return old if all(each in new for each in old if each.when) else ()


def _cases(
    settings: tuple[Fixed, ...],
    known: tuple[Fixed, ...],
    functions: dict[tuple[str, ...], Function],
) -> Code | None:
    """The new values that have a condition. Each condition is added to `functions`."""
    cases = []
    for each in settings:
        if each.when and not each.is_alternative and each not in known:
            name, code = f"_case_{len(functions) + 1}", " and ".join(each.when.if_true)
            function = expression_function(name, each.when, code)
            name = functions.setdefault(function.lines, function).name
            cases.append(tuple_code((name, string(each.attribute), value_code(each.value))))
    return tuple_code(cases) if cases else None


def _facts(node: Node) -> dict[str, Any]:
    attributes = [entry for entry in node.attributes.values() if entry.is_live]
    fixed = {entry.name: entry.value for entry in attributes if entry.value is not None}
    fixed |= {each.attribute: each.value for each in node.fixed if each.when is None}
    examples = {entry.name: _candidates(entry) for entry in attributes}
    examples |= {child.name: child.example for child in node.children.values()}
    return {
        "keywords": {key: entry.name for entry in attributes if (key := keyword_name(entry))},
        "usual": dict(node.usual),
        "fixed": fixed,
        "types": node.types,
        "layout": node.layout,
        "components": node.components,
        "shape": tuple(n if isinstance(n, int) else None for n in node.shape or ()),
        "values": tuple(value.value for value in node.values),
        "fields": {field.name: field.types for field in node.fields},
        "examples": {name: values for name, values in examples.items() if values},
    }


def _change(old: Any, new: Any) -> Code | None:
    if isinstance(new, Mapping):
        keys = [key for key in {**(old or {}), **new} if (old or {}).get(key) != new.get(key)]
        return dict_code({string(key): value_code(new.get(key)) for key in keys}) if keys else None
    return value_code(new) if new and new != old else None


def _candidates(entry: Attribute) -> tuple[Constant, ...]:
    """Values for an example, apart from those that the readers' table has."""
    if keyword_name(entry) is None:
        return ()
    found = [*entry.examples, *(value.value for value in entry.values if entry.open)]
    if not found and not entry.values and (limits := entry.range):
        low = limits.min if limits.above is None else limits.above
        high = limits.max if limits.below is None else limits.below
        ends = [end for end in (low, high) if end is not None]
        inner = sum(ends) / 2 if len(ends) == 2 else sum(ends) + (1 if high is None else -1)
        points = (inner, *ends)
        found = [*map(int, points)] if family(entry.types) == "integer" else [*points]
    if not found and not entry.values and entry.has_form:
        sample = entry.syntax.sample() if entry.syntax else pattern_sample(entry.pattern or "")
        found = [] if sample is None else [sample]
    return tuple({literal(each): each for each in found}.values())


def _shown(schema: Schema) -> dict[str, tuple[str, ...]]:
    """Of its optional entries, an extension shows those with examples, or else all."""
    own = {node.name: list(_new_entries(schema, node)) for node in schema.nodes.values()}
    entries = [entry for each in own.values() for entry in each]
    shows_all = bool(schema.builds_on) and not any(getattr(e, "example", ()) for e in entries)
    with_role = {entry.name for entry in entries if entry.role}

    def is_shown(node: Node, entry: Attribute | Child) -> bool:
        if isinstance(entry, Child):
            return entry.scope != "optional" or bool(entry.example) or shows_all
        is_free = entry.scope == "optional" and not (entry.required_if or entry.only_if)
        if not (is_free and schema.builds_on) or (entry.name in with_role and not entry.role):
            return False
        if node.kind not in COMPONENT_KINDS:
            return shows_all or bool(entry.examples)
        # A number may describe the data, and is shown only if a rule sees to it that it is true.
        is_number = family(entry.types) in ("integer", "real", "complex") and not entry.values
        return entry.name in _of_data(node) or (shows_all and not is_number)

    return {
        name: tuple(entry.name for entry in each if is_shown(schema.nodes[name], entry))
        for name, each in own.items()
    }


def _relaxed(old: Node | None, new: Node, shown: tuple[str, ...]) -> tuple[str, ...]:
    """The children that have become optional, unless the extension describes them anew."""
    return tuple(
        name
        for name, was in (old.children.items() if old else ())
        if was.scope != "optional" and name not in shown
        if replace(was, scope="optional") == new.children.get(name)
    )


def _of_data(node: Node) -> tuple[str, ...]:
    checks = (rule.check for rule in node.rules.values() if rule.removed is None)
    return tuple(dict.fromkeys(n for c in checks if c and c.reads_data for n in c.reads))


def _new_entries(schema: Schema, node: Node) -> Iterator[Attribute | Child]:
    old = schema.inherited.get(node.name)
    for name, entry in node.attributes.items():
        if keyword_name(entry) and not (old and name in old.attributes):
            yield entry
    for name, child in node.children.items():
        was = old.children.get(name) if old else None
        is_new = was is None or (was.scope, was.example) != (child.scope, child.example)
        if is_new and child.removed is None and child.scope != "reserved":
            yield child
