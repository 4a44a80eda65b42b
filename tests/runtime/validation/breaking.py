"""From a check of the model to files that break it, and nothing else."""

import ast
import re
from collections import deque
from functools import cache

import numpy as np

from runtime.validation.conditions import all_hold, evaluate
from runtime.validation.plain import Item, text
from runtime.validation.specimens import ABSENT, PRESENT, Specimen, stored_as

_MOST_CHANGES = 3
_ON_ATTRIBUTE = ("missing", "forbidden", "type", "shape", "value", "reserved", "label", "range")
_NEAREST_WRONG_TYPES = {
    "float64": ("f4", "i8"), "floatX": ("i4", "c16"), "complexX": ("f8", "i4"),
    "uint32": ("u8", "i4"), "uint64": ("u4", "i8"), "integer": ("f8", "?"), "number": ("c16", "?"),
}  # fmt: skip


@cache
def whole(schema):
    return Specimen(schema)


def small(schema, *routes, plan=None):
    """It always has a mesh, since lengths and the guess of a version go by that."""
    mesh = next(p for p in whole(schema).parts.values() if p.kind == "mesh" and not p.child)
    return Specimen(schema, (mesh.route, *routes), plan)


def arranged(schema, node, check):
    """The nearest specimen, and its part, where the check applies. A free-form one fails there."""
    queue = deque()
    for route in _routes(schema, node):
        below = [(*route, check.target)] if check.kind.startswith("child") else []
        is_on_attribute = check.kind in (*_ON_ATTRIBUTE, "format", "fixed")
        plan = {(route, f"@{check.target}"): PRESENT} if is_on_attribute else {}
        named = (
            re.findall(r"Species\.(\w+)\.", check.expected.source) if check.kind == "check" else []
        )
        below += [(*route[:-1], name) for name in named]
        queue.append((small(schema, route, *below, plan=plan), route, 0))
    while queue:
        specimen, route, changes = queue.popleft()
        if (part := specimen.parts.get(route)) is None:
            continue
        reads = []
        if all_hold(check.conditions, part, reads):
            if check.kind == "check":
                evaluate(check.expected, part, reads := [])
            expected = [(route, check.id)] * (check.kind == "check")
            if _failing(specimen) == expected:
                return specimen, part
        if changes < _MOST_CHANGES:
            moves = (move for read in dict.fromkeys(reads) for move in _moves(*read, check))
            queue.extend((moved, route, changes + 1) for moved in moves)
    return None


def _routes(schema, node):
    """The plainest objects first: those on which the fewest other nodes have a say."""
    parts = (part for part in whole(schema).parts.values() if part.is_a(node.name))
    return [part.route for part in sorted(parts, key=_weight)]


def _weight(part):
    return bool(part.child or (part.parent and part.parent.child and part.is_array))


def _failing(specimen):
    return [
        (part.route, check.id)
        for part in specimen.parts.values()
        for node in part.nodes
        for check in node.checks
        if check.kind == "check"
        and all_hold(check.conditions, part)
        and evaluate(check.expected, part) is False
    ]


def _moves(part, key, check):
    """Specimens that differ in one thing that an expression has read."""
    specimen = part.specimen
    if key[0] == "@":
        attribute, now = part.attributes[key[1:]], part.value(key[1:])
        options = [PRESENT, *(v.value for v in attribute.values), *attribute.examples]
        if check.kind == "check" and not attribute.values and _has_successor(now):
            options.append(f"{now}/x" if isinstance(now, str) else (np.array(now) + 1).tolist())
        if check.kind == "check" and attribute.shape:
            options += _lists_in(check.expected.source, like=now)
        if check.kind == "check" and attribute.shape and now:
            is_text = isinstance(now[0], str)
            options += [[now[0]] * len(now), ["a", "b"]] if is_text else [[0] * len(now)]
        if check.kind == "check" and isinstance(now, str) and "=" in now:
            options.append(f"{now};stride=2")
        if check.kind == "check" and isinstance(now, float):
            options += [now + 9, now - 9]
        if check.kind == "check" and attribute.role == "map_labels" and now:
            options += [now[::-1], ["a", "b", "c"]]
        yield from (specimen.changed(part, key, option) for option in options)
    elif key == "members" and part.is_record:
        sets = part.stated("components") or ["xyz"]
        yield from (specimen.changed(part, key, sets[0][:n]) for n in (2, 3, 1, 0))
        yield specimen.changed(part, key, ["theta"])
    elif key == "is_scalar" and part.is_record and check.kind == "check":
        yield specimen.changed(part, "layout", "vector" if part.is_scalar else "scalar")
    elif key == "data_kind":
        yield specimen.changed(part, "types", ["floatX"])
    elif key == "extent" and part.is_record and part.is_scalar:
        yield from _moves(part.parts[""], key, check)
    elif key == "members" and part.is_array:
        yield specimen.changed(part, key, ["x"])
    elif key == "members" and part.kind == "iteration":
        yield from (specimen.changed(part, key, [n]) for n in part.children if n not in part.parts)
    elif key == "name" and check.kind == "check":
        yield specimen.changed(part if part.key else part.parent, key, "not-a-name")
    elif key in ("rank", "extent", "size") and part.is_array:
        first, *rest = part.extent or [1]
        extents = [[first + 1, *rest], [first + 4, *rest], [first, *rest, 1], []]
        for extent in (*extents, [first, *rest[:-1], first], part.extent[::-1]):
            yield specimen.changed(part, "extent", extent)
        constant = specimen.changed(part, "is_constant", True)
        yield constant.changed(part, "extent", [2**49 + 1, *rest])
    elif key in ("is_constant", "borrows_length"):
        yield (constant := specimen.changed(part, "is_constant", True))
        yield constant.changed(part, f"@{part.name_of('constant_shape')}", ABSENT)
    elif key == "steps":
        yield specimen.changed(specimen.root, key, 2)
    elif key == "declared":
        yield specimen.changed(part, key, [part.schema.name])
        for name in part.declared:
            yield specimen.changed(part, key, [other for other in part.declared if other != name])


def _lists_in(source, like):
    """The lists of numbers in an expression that could stand for an array of numbers."""
    lists = map(ast.literal_eval, re.findall(r"(?<!\w)\[[-0-9., ]+\]", source))
    return [each for each in lists if _has_successor(like) and len(each) == len(like)]


def _has_successor(value):
    return isinstance(value, str) or np.array(value).dtype.kind in "iuf"


def broken(specimen, part, check):
    """Each way to break the check, as the content of a file and the path of the finding."""
    if check.kind in ("check", "forbidden", "child_forbidden"):
        return [(specimen.content(), part.path)]
    if check.kind in _BY_SPECIMEN:
        return [(each.content(), part.path) for each in _BY_SPECIMEN[check.kind](part, check)]
    sound, found = specimen.content(), []
    if check.kind == "child_missing":
        sound.drop(part.parts[check.target].path)
        return [(sound, part.path)]
    if check.kind in _BY_DATA or check.kind == "component_fixed":
        part = next(below for below in part.walk() if below.is_array)
    if check.kind in _BY_DATA:
        for data in _BY_DATA[check.kind](sound[part.path].data, check.expected):
            (content := sound.copy())[part.path] = Item(sound[part.path].attrs, data)
            found.append((content, part.path))
        return found
    stored, attribute = part.stored(check.target), part.attributes[check.target]
    values = _BY_VALUE[check.kind](stored, check.expected)
    if check.kind == "fixed" and attribute.values:  # Any other value breaks the list as well.
        values = _with_last(stored, {v.value for v in attribute.values} - {*check.expected})
    for value in values:
        content = sound.copy()
        if check.kind in ("fixed", "format") and _is_path(part, check.target):
            content = specimen.changed(part, f"@{check.target}", value.item().decode()).content()
        attrs = content[part.path].attrs
        attrs[check.target] = value
        if value is ABSENT:
            del attrs[check.target]
        found.append((content, part.path))
    return found


def _is_path(part, name):
    """The groups have to move with such an attribute."""
    children = (below.child for below in part.walk() if below.child and below.child.at)
    return any(child.at.rpartition(".")[2] == name for child in children)


def _wrong_types(array, types):
    if "any" in types:
        return [np.zeros(array.shape, [("a", "f8"), ("b", "i4")])]
    if array.dtype.kind == "S":
        return [np.full(array.shape, np.nan), np.zeros(array.shape, "i1")]
    passing = {stored_as(1, name).dtype.kind for name in types[1:]}
    near = (np.dtype(code) for code in _NEAREST_WRONG_TYPES.get(types[0], ()))
    cast = [np.clip(array.real, 0, 99).astype(dtype) for dtype in near if dtype.kind not in passing]
    return [*cast, np.full(array.shape, b"", "S1")]


def _wrong_shapes(array, lengths, or_single_element=False):
    """Another rank, and another length."""
    shapes = [(*array.shape, 2)]
    if not or_single_element:
        shapes += [(1,)] if not lengths else [()]
    if lengths and lengths[0] is not None:
        shapes += [(array.shape[0] + 2, *array.shape[1:])]
    return [np.resize(array, shape) for shape in reversed(shapes)]


def _with_last(array, items):
    """In an array, one wrong entry is enough."""
    for item in items:
        values = np.array([*array.ravel()[:-1], text(item) if isinstance(item, str) else item])
        yield values.astype(array.dtype.kind if array.dtype.kind == "S" else array.dtype).reshape(
            array.shape
        )


def _other_values(array, allowed):
    if array.dtype.kind != "S":
        return _with_last(array, [max(np.ravel(allowed)) + 1])
    return _with_last(array, [o for o in (allowed[0].swapcase(), "else", "") if o not in allowed])


def _out_of_range(array, limits):
    beyond = [limits.above, limits.below]
    beyond += [limits.min - 1] if limits.min is not None else []
    beyond += [limits.max + 1] if limits.max is not None else []
    beyond += [np.nan] * (array.dtype.kind == "f")
    return _with_last(array, [value for value in beyond if value is not None])


def _malformed(array, expected):
    now = array.ravel()[-1].decode()
    options = (now[:-1], f"{now};", f"/{now}", "")
    return _with_last(array, [o for o in options if not re.fullmatch(expected[0], o)])


def _other_layout(part, check):
    return [part.specimen.changed(part, "layout", "vector" if part.is_scalar else "scalar")]


def _other_components(part, check):
    options = [[*part.members[:-1], "w"], [*part.members, "w"]]
    options += [
        sorted({*one, *two}) for one in check.expected for two in check.expected if one < two
    ]
    renamed = [{**part.specimen.plan, (part.route, "members"): names} for names in options]
    # Other records copy the components of one. They keep theirs, as that is another fault.
    kept = {
        (other.route, "members"): other.members
        for other in part.specimen.parts.values()
        if other.is_record and other.members
    }
    return [Specimen(part.schema, part.specimen.routes, kept | plan) for plan in renamed]


def _other_fields(data, fields):
    layout = [(name, data.dtype[name]) for name, _ in fields]
    layouts = [layout[1:], [(layout[0][0], "S1"), *layout[1:]], "f8"]
    return [np.zeros(data.shape, each) for each in layouts]


_BY_VALUE = {
    "missing": lambda array, _: [ABSENT],
    "type": _wrong_types,
    "shape": lambda array, expected: _wrong_shapes(array, *expected),
    "value": _other_values,
    "fixed": _other_values,
    "component_fixed": _other_values,
    "reserved": _with_last,
    "label": lambda array, values: _with_last(array, [f"{value}:mine" for value in values]),
    "range": _out_of_range,
    "format": _malformed,
}
_BY_DATA = {
    "data_type": _wrong_types,
    "data_shape": _wrong_shapes,
    "data_value": _other_values,
    "fields": _other_fields,
}
_BY_SPECIMEN = {"layout": _other_layout, "components": _other_components}
