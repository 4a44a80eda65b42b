"""Resolve each of the project's own schemas once, though many tests load all of them.

Resolving depends only on its arguments. A text counts as the same if every value is equal and
stands at the same place of the same file. Tests that start a process do not use this.
"""

from weakref import WeakKeyDictionary

from openpmd_gen.resolve.schemas import resolve_schema

_NUMBERS, _KNOWN, _RESOLVED = {}, WeakKeyDictionary(), {}


def _number(tree):
    """Equal trees get one number."""
    if isinstance(tree.value, dict):
        value = "mapping", *((key, _number(entry)) for key, entry in tree.value.items())
    elif isinstance(tree.value, tuple):
        value = "list", *map(_number, tree.value)
    else:
        value = repr(tree.value)
    at, key = tree.position, tree.key_position
    place = at.file, at.line, at.column, key.file, key.line, key.column
    return _NUMBERS.setdefault((value, place, tree.dropped, tree.lost, tree.written), len(_NUMBERS))


def _identity(tree):
    if tree not in _KNOWN:
        _KNOWN[tree] = _number(tree)
    return _KNOWN[tree]


def resolve_once(trees, builds_on, standard, problems, patch):
    """Stands in for `resolve_schema`. A schema with a mistake is resolved anew each time."""
    if "schemas/base/" not in trees[0].position.file:
        return resolve_schema(trees, builds_on, standard, problems, patch)
    key = *map(_identity, (*trees, patch.tree)), *map(id, builds_on), standard, patch.name
    if key in _RESOLVED:
        return _RESOLVED[key]
    before = len(problems)
    schema = resolve_schema(trees, builds_on, standard, problems, patch)
    if len(problems) == before:
        _RESOLVED[key] = schema  # It keeps `builds_on` alive, so their ids are not used again.
    return schema
