"""The resolved model as JSON, for tools in other languages. docs/export.md describes each key."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from openpmd_gen.model import Check, Condition, Expression, Model, Schema

FORMAT_VERSION = 1
"""Raised when a key goes or changes its meaning, but not for a new key."""

_LEFT_OUT = ("position", "amended", "inherited", "superseded", "syntax")


def export(model: Model) -> str:
    """The same model always gives the same text, which is ASCII."""
    data = {"format_version": FORMAT_VERSION, **_plain(model)}
    return json.dumps(data, indent=1, allow_nan=False) + "\n"


def _plain(value: Any) -> Any:
    if isinstance(value, Expression):
        return {"source": value.source, "sentence": value.sentence}
    if is_dataclass(value):
        parts = {f.name: getattr(value, f.name) for f in fields(value) if f.name not in _LEFT_OUT}
        return _plain(parts | _in_place_of(value))
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value


def _in_place_of(value: object) -> dict[str, Any]:
    """The keys that are not written as the model holds them."""
    if isinstance(value, Schema):
        base = value.builds_on[0].nodes if value.builds_on else {}
        return {
            "builds_on": tuple(schema.name for schema in value.builds_on),
            "nodes": {name: node for name, node in value.nodes.items() if node != base.get(name)},
        }
    if isinstance(value, Condition):
        return {"sentence": value.sentence}
    if isinstance(value, Check) and value.kind == "shape":
        return {"expected": dict(zip(("shape", "or_single_element"), value.expected, strict=True))}
    if isinstance(value, Check) and value.kind == "format":
        return {"expected": value.expected[0]}
    if isinstance(value, Check) and value.kind == "grammar":
        return {"expected": value.expected[0].name}
    if isinstance(value, Check) and value.kind == "function":
        return {"expected": dict(zip(("function", "deep"), value.expected, strict=True))}
    return {}
