"""What the resolver believes about the runtime is true."""

import json

import pytest

from openpmd_gen.model.vocabulary import (
    ATTRIBUTE_ROLES,
    FAMILIES,
    FUNCTION_KINDS,
    KINDS,
    SPECIAL_KINDS,
)
from openpmd_runtime import readers


def reader(kind):
    return getattr(readers, KINDS[kind].reader)


@pytest.mark.parametrize("kind", KINDS)
def test_no_attribute_can_hide_a_name_of_its_reader(kind):
    assert {name for name in dir(reader(kind)) if not name.startswith("_")} <= KINDS[kind].taken


def test_a_special_kind_can_stand_for_the_general_one():
    for general, kinds in SPECIAL_KINDS.items():
        assert all(issubclass(reader(kind), reader(general)) for kind in kinds)


def test_the_meta_schema_offers_the_same_words(checkout):
    defined = json.loads((checkout / "schemas" / "meta.schema.json").read_text())["$defs"]

    def choices(entry, key):
        return set(defined[entry]["properties"][key]["enum"]) - {None}

    assert choices("node", "kind") == KINDS.keys()
    assert choices("attribute", "role") == ATTRIBUTE_ROLES.keys()
    assert choices("rule", "function") == FUNCTION_KINDS.keys()
    assert set(defined["type"]["then"]["items"]["enum"]) == FAMILIES.keys()
