"""Check a schema file against the meta schema, and say in plain words what is wrong."""

import difflib
import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce
from operator import getitem
from typing import Any

from jsonschema import Draft202012Validator

from openpmd_gen.load.source import DataPath, Document, quoted
from openpmd_gen.model.problems import Problem, suggest

Fault = tuple[DataPath, Problem]
# A jsonschema.ValidationError, most of whose fields can hold anything.
_Error = Any

_TYPE_WORDS = {
    "string": "text",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
    "array": "a list",
    "object": "a mapping",
    "null": "empty",
}
_TYPE_HINTS = {
    "string": "Write text; put it in quotes if it contains a colon or starts with a bracket.",
    "integer": "Write digits only, without quotes.",
    "number": "Write it like 2, 0.5 or 1e-9, without quotes.",
    "boolean": "Write true or false, in lower case and without quotes.",
    "array": 'Write [a, b], or one "- item" per line.',
    "object": 'Write one "key: value" per line, with a space after the colon.',
    "null": "Remove the value.",
}
_BOUNDS = {
    "minimum": "must be at least {}",
    "maximum": "must be at most {}",
    "exclusiveMinimum": "must be more than {}",
    "exclusiveMaximum": "must be less than {}",
    "minItems": "must have at least {} item{}",
    "maxItems": "must have at most {} item{}",
    "minProperties": "must have at least {} key{}",
    "maxProperties": "must have at most {} key{}",
    "minLength": "must have at least {} character{}",
    "maxLength": "must have at most {} character{}",
}


def check_shape(document: Document, meta_schema: dict[str, Any]) -> list[Fault]:
    """Every mistake in file order, each with the path of the value or key at fault.

    For a missing key, that is the path of the mapping that lacks it.
    """
    errors = _validator(json.dumps(meta_schema)).iter_errors(document.data)
    faults = dict.fromkeys(_explain(document, errors))
    return sorted(faults, key=lambda fault: fault[1])


@lru_cache(maxsize=8)
def _validator(meta_schema: str) -> Draft202012Validator:
    """Plain references are replaced by their targets, which jsonschema is slow to look up."""
    objects: list[dict[str, Any]] = []

    def note(found: dict[str, Any]) -> dict[str, Any]:
        objects.append(found)
        return found

    schema = json.loads(meta_schema, object_hook=note)
    targets = {f"#/$defs/{name}": target for name, target in schema.get("$defs", {}).items()}
    for found in objects:
        if len(found) == 1 and found.get("$ref") in targets:
            found.update(targets[found.pop("$ref")])
    return Draft202012Validator(schema)


def _explain(document: Document, errors: Iterable[_Error]) -> Iterator[Fault]:
    by_path: dict[DataPath, list[_Error]] = defaultdict(list)
    for error in errors:
        path = tuple(error.absolute_path)
        # An error from propertyNames has a key as its instance, but the mapping's path.
        if isinstance(error.instance, str) and isinstance(_value(document, path), dict):
            yield _bad_key(document, (*path, error.instance), error)
        else:
            by_path[path].append(error)
    for path, found in by_path.items():
        # What else a value of the wrong type breaks is noise.
        if wrong := next((error for error in found if _expected_types(error)), None):
            yield path, _wrong_type(document, path, wrong)
            continue
        yield from _unknown_and_missing_keys(document, path, found)
        for error in found:
            if error.context:
                yield from _closest_branch(document, error)
            elif error.validator not in ("required", "additionalProperties"):
                yield path, _bad_value(document, path, error)


def _branches(error: _Error) -> list[list[_Error]]:
    """The errors of an anyOf or oneOf, by alternative."""
    branches = defaultdict(list)
    for inner in error.context:
        branches[inner.relative_schema_path[0] if inner.relative_schema_path else 0].append(inner)
    return list(branches.values())


def _expected_types(error: _Error) -> list[str]:
    """The types that would do, if the error means that the value has none of them."""
    if error.validator == "type":
        expected = error.validator_value
        return [expected] if isinstance(expected, str) else list(expected)
    if error.validator in ("enum", "const"):
        types = [_type_of(choice) for choice in _choices(error)]
        return [] if _type_of(error.instance) in types else list(dict.fromkeys(types))
    by_branch = [_branch_types(branch) for branch in _branches(error)]
    if all(by_branch):
        return list(dict.fromkeys(name for types in by_branch for name in types))
    return []


def _branch_types(branch: list[_Error]) -> list[str]:
    return [name for error in branch if not error.relative_path for name in _expected_types(error)]


def _closest_branch(document: Document, error: _Error) -> list[Fault]:
    """Of the alternatives with the value's type, explain the one that it comes nearest to."""

    def distance(faults: list[Fault]) -> tuple[bool, int]:
        return not any("Did you mean" in problem.suggestion for _, problem in faults), len(faults)

    fitting = (branch for branch in _branches(error) if not _branch_types(branch))
    return min((list(_explain(document, branch)) for branch in fitting), key=distance)


def _unknown_and_missing_keys(
    document: Document, path: DataPath, errors: list[_Error]
) -> Iterator[Fault]:
    missing = {
        key: error.schema.get("properties", {}).get(key)
        for error in errors
        if error.validator == "required"
        for key in error.validator_value
        if key not in error.instance
    }
    for error in errors:
        if error.validator != "additionalProperties":
            continue
        known = error.schema.get("properties", {})
        patterns = error.schema.get("patternProperties", {})
        for key in error.instance:
            if key in known or any(re.search(pattern, key) for pattern in patterns):
                continue
            meant = _closest(key, [name for name in known if name not in error.instance])
            missing.pop(meant, None)
            yield _unknown_key(document, (*path, key), [meant] if meant else known)
    for key, schema in missing.items():
        cause = f"{_name(path)} lacks the key {quoted(key)}"
        hint = f'Add "{key}:". {_description(schema)}'.rstrip()
        yield path, Problem(document.key_position(path), cause, hint)


def _closest(word: str, known: Iterable[str]) -> str | None:
    by_lower = {name.lower(): name for name in known}
    close = difflib.get_close_matches(word.lower(), by_lower, n=1)
    return by_lower[close[0]] if close else None


def _unknown_key(document: Document, path: DataPath, known: Iterable[str]) -> Fault:
    key = str(path[-1])
    hint = suggest(key, known) or "Remove it."
    if document.text(path) == "" and _value(document, path) is None:
        if ":" in key:
            hint = "Put a space after the colon."
        elif " " in key or not _closest(key, known):
            hint = f"Inside {{ }} a comma ends a value, so put such text in quotes. {hint}"
    cause = f"unknown key {quoted(key)} in {_name(path[:-1])}"
    return path, Problem(document.key_position(path), cause, hint)


def _bad_key(document: Document, path: DataPath, error: _Error) -> Fault:
    if error.validator in ("enum", "const"):
        return _unknown_key(document, path, map(str, _choices(error)))
    cause = f"{quoted(error.instance)} is not a valid key in {_name(path[:-1])}"
    return path, Problem(document.key_position(path), cause, _form_hint(error))


def _wrong_type(document: Document, path: DataPath, error: _Error) -> Problem:
    position = document.position(path)
    written = document.text(path)
    # The loader's complaint about this very value is the cause. Equal problems are shown once.
    for problem in document.problems:
        if problem.position == position and written is not None:
            return problem
    expected = _expected_types(error)
    wanted = " or ".join(_TYPE_WORDS[name] for name in expected)
    found = _type_of(error.instance)
    hint = _TYPE_HINTS[expected[0]]
    if written is None:
        actual = f"it is {_TYPE_WORDS[found]}"
    elif found == "string":
        actual = f"it is the text {quoted(written)}"
    elif not written:
        actual, position = "it is empty", document.key_position(path)
    else:
        actual = f"YAML reads {written} as {'null' if found == 'null' else f'a {found}'}"
        if "string" in expected:
            hint = f"Put it in quotes: {quoted(written)}."
    if error.validator in ("enum", "const") and written not in _choices(error):
        hint = suggest(written or "", map(_spelling, _choices(error)))
    return Problem(position, f"{_name(path)} must be {wanted}, but {actual}", hint)


def _bad_value(document: Document, path: DataPath, error: _Error) -> Problem:
    name, written = _name(path), document.text(path)
    hint = _description(error.schema) or "Change it."
    if error.validator in ("enum", "const"):
        cause = f"{name} cannot be {_shown(error.instance, written)}"
        hint = suggest(written or "", map(_spelling, _choices(error)))
    elif error.validator == "pattern":
        cause, hint = f"{name} cannot be {quoted(error.instance)}", _form_hint(error)
    elif error.validator in _BOUNDS:
        bound = error.validator_value
        size = len(error.instance) if isinstance(error.instance, str | list | dict) else written
        demand = _BOUNDS[error.validator].format(bound, "" if bound == 1 else "s")
        cause = f"{name} {demand}, not {size}"
    elif error.validator == "uniqueItems":
        cause, hint = f"{name} has the same item twice", "Remove one."
    else:
        cause = f"{name} is not allowed as it is: {error.message[:200]}"
    return Problem(document.position(path), cause, hint)


def _form_hint(error: _Error) -> str:
    fallback = f"It must match {error.validator_value}." if error.validator == "pattern" else ""
    return _description(error.schema) or fallback or "Rename it."


def _description(schema: object) -> str:
    text = str(schema.get("description", "")) if isinstance(schema, dict) else ""
    return text and f"{text[0].upper()}{text[1:].rstrip('.')}."


def _choices(error: _Error) -> list[Any]:
    return list(error.validator_value) if error.validator == "enum" else [error.validator_value]


def _spelling(choice: object) -> str:
    return choice if isinstance(choice, str) else json.dumps(choice)


def _shown(value: object, written: str | None) -> str:
    return quoted(value) if isinstance(value, str) else written or "this"


def _type_of(value: object) -> str:
    names = {str: "string", bool: "boolean", list: "array", dict: "object", type(None): "null"}
    return names.get(type(value), "number")


def _value(document: Document, path: DataPath) -> Any:
    return reduce(getitem, path, document.data)


def _name(path: DataPath) -> str:
    if not path:
        return "the file"
    step = path[-1]
    return f"item {step + 1} of {_name(path[:-1])}" if isinstance(step, int) else quoted(step)
