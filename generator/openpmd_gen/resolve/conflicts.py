"""Find extensions that no file could satisfy together.

Where two extensions speak of one entry, a file must satisfy both. That is a conflict only if it
cannot be done.
"""

import re
from collections.abc import Iterator
from itertools import combinations, product

from openpmd_gen.model import Check, Schema, Standard, with_bodies
from openpmd_gen.model.problems import Problem
from openpmd_gen.resolve.values import is_empty


def conflicts(standard: Standard) -> Iterator[Problem]:
    added = {schema.name: _added(schema) for schema in standard.extensions}
    for schema in standard.extensions:
        parts = (*schema.builds_on, schema)
        for part, other in product(parts, parts):
            if other.name in part.excludes and not _is_met_earlier(schema, part, other):
                cause = f"{schema.name} needs {other.name}, which {part.name} excludes"
                yield Problem(schema.position, cause, 'Change "requires" or "excludes".')
    for one, two in combinations(standard.extensions, 2):
        if one in two.builds_on or _excludes(one, two) or _excludes(two, one):
            continue
        advice = f'Make them agree, or add "excludes: [{one.name}]" to {two.name}.'
        for rule in sorted(added[one.name].keys() & added[two.name].keys()):
            for first, second in product(added[one.name][rule], added[two.name][rule]):
                if _contradict(first, second):
                    cause = (
                        f"{two.name} conflicts with {one.name} in {rule}: {second.sentence} "
                        f"But at {first.position}: {first.sentence.rstrip('.')}"
                    )
                    yield Problem(second.position, cause, advice)
        yield from _node_conflicts(one, two, advice)


def _is_met_earlier(schema: Schema, *parts: Schema) -> bool:
    return any(set(parts) <= {*other.builds_on, other} for other in schema.builds_on)


def _excludes(one: Schema, two: Schema) -> bool:
    names = {schema.name for schema in (*two.builds_on, two)}
    return any(names.intersection(schema.excludes) for schema in (*one.builds_on, one))


def _added(schema: Schema) -> dict[str, list[Check]]:
    old = {node.name: node.checks for node in with_bodies(schema.inherited)}
    added: dict[str, list[Check]] = {}
    for node in with_bodies(schema.nodes):
        if node.checks != (known := old.get(node.name, ())):
            for check in node.checks:
                if check not in known:
                    added.setdefault(check.id, []).append(check)
    return added


def _node_conflicts(one: Schema, two: Schema, advice: str) -> Iterator[Problem]:
    for name in sorted(one.nodes.keys() & two.nodes.keys()):
        first, second = one.nodes[name], two.nodes[name]
        is_new = name not in one.inherited and name not in two.inherited
        if is_new and (first.parent, first.kind) != (second.parent, second.kind):
            cause = f"{one.name} defines another node {name}, at {first.position}"
            yield Problem(second.position, cause, "Rename the node.")
        for key in sorted(first.children.keys() & second.children.keys()):
            a, b = first.children[key].node, second.children[key].node
            known = [node.name for node in (*one.lineage(a), *two.lineage(b))]
            if known.count(a) < 2 and known.count(b) < 2:
                cause = f"{name}.{key} is a {b} here, but a {a} in {one.name}"
                yield Problem(second.children[key].position, cause, advice)


def _contradict(first: Check, second: Check) -> bool:
    one, two = first.expected, second.expected
    if first.conditions != second.conditions:
        return False
    if {first.kind, second.kind} == {"value", "fixed"}:
        return not any(isinstance(v, tuple) for v in (*one, *two)) and set(one).isdisjoint(two)
    if first.kind != second.kind:
        return False
    if first.kind in ("type", "data_type"):
        return not any(_overlap(a, b) for a, b in product(one, two))
    if first.kind in ("value", "data_value", "fixed", "component_fixed"):
        return set(one).isdisjoint(two)
    if first.kind in ("shape", "data_shape"):
        one, two = (one[0], two[0]) if first.kind == "shape" else (one, two)
        differ = (a != b for a, b in zip(one, two, strict=False) if type(a) is type(b) is int)
        return len(one) != len(two) or any(differ)
    if first.kind == "range":
        return is_empty(one, two)
    if first.kind == "components":
        return all(set(a).isdisjoint(b) for a, b in product(one, two))
    return first.kind in ("layout", "fields") and one != two


def _overlap(one: str, two: str) -> bool:
    wide = {"number": ("floatX", "intX", "uintX"), "integer": ("intX", "uintX")}
    if "any" in (one, two):
        return True
    for a, b in product(wide.get(one, (one,)), wide.get(two, (two,))):
        stems = {re.sub("X|[0-9]+", "", name) for name in (a, b)}
        if a == b or (len(stems) == 1 and "X" in a + b):
            return True
    return False
