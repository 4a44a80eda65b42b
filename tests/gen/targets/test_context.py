"""The manual describes all that a template can use."""

import dataclasses
import re
from collections.abc import Mapping

from openpmd_gen.resolve import load_model
from openpmd_gen.targets.filters import FILTERS


def classes_in(value, found, seen):
    if dataclasses.is_dataclass(value) and id(value) not in seen:
        seen.add(id(value))
        found.add(type(value))
        value = [getattr(value, field.name) for field in dataclasses.fields(value)]
    if isinstance(value, Mapping | tuple | list):
        for item in value.values() if isinstance(value, Mapping) else value:
            classes_in(item, found, seen)
    return found


def test_each_attribute_of_the_model_is_described(checkout):
    export, page = ((checkout / f"docs/{name}.md").read_text() for name in ("export", "templates"))
    missing = []
    for kind in classes_in(load_model(proposals=["mesh_refinement"]), set(), set()):
        parts = re.findall(rf"(?ms)^## {kind.__name__}\n(.*?)(?=^## |\Z)", export)
        parts += re.findall(rf"(?m)^\| (?:{kind.__name__}|most) \|.*", page)
        parts += re.findall(rf"(?m)^\| `{kind.__name__.lower()}s` \|.*, each with .*", export)
        names = {*vars(kind), *(field.name for field in dataclasses.fields(kind))}
        described = set(re.findall(r"`(\w+)", " ".join(parts)))
        missing += [f"{kind.__name__}.{name}" for name in names - described if name[0] != "_"]
    assert sorted(missing) == [], "describe these in docs/export.md or docs/templates.md"


def test_each_filter_is_described(checkout):
    page = (checkout / "docs/templates.md").read_text()
    assert set(re.findall(r"(?m)^\| `\w+ \\\| (\w+)", page)) == set(FILTERS)
