"""The pages on the schema language are complete, and their examples are valid."""

import json
import re

import pytest

from gen.resolve.support import blocks, real_model, write
from openpmd_gen.load import decoding, source
from openpmd_gen.model import vocabulary, with_bodies
from openpmd_gen.resolve import (
    expressions,
    functions,
    grammar,
    load_model,
    lookup,
    outline,
    structure,
    values,
    versions,
)
from openpmd_gen.resolve.selection import select
from openpmd_runtime.grammar import terms


@pytest.fixture(scope="module")
def page(checkout, tmp_path_factory):
    """All the pages in one file. The main page comes last, because it ends with the limits."""
    main = checkout / "docs" / "schema-language.md"
    pages = [*sorted(set(main.parent.glob("schema-*.md")) - {main}), main]
    joined = tmp_path_factory.mktemp("manual") / "language.md"
    joined.write_text("\n".join(each.read_text() for each in pages))
    return joined


def words_of(meta):
    """Every key that a schema can have, and every word that it can choose from."""
    if isinstance(meta, dict):
        yield from meta.get("properties", ())
        yield from filter(None, meta.get("enum", ()))
        for part in meta.values():
            yield from words_of(part)


def test_every_word_of_the_language_is_documented(page, checkout):
    meta = json.loads((checkout / "schemas" / "meta.schema.json").read_text())
    prose = re.sub(r"(?ms)^```.*?^```$", "", page.read_text())
    documented = {re.split("[:(]", code)[0] for code in re.findall("`([^`]+)`", prose)}
    words = {*words_of(meta), *vocabulary.PROPERTIES, *functions.FUNCTIONS}
    assert {"required_if", "uint8", "any_of"} <= words
    assert words - documented == set()


def test_the_examples_load(page, tmp_path):
    examples = {f"example{n}": text for n, text in enumerate(blocks(page, "yaml"))}
    model = load_model([write(tmp_path, **examples)])
    for text in examples.values():
        name, version = re.match(r"extension: (.*)\nversion: (.*)", text).groups()
        schema = select(model, f"{name}@{version}")
        assert schema.nodes != schema.inherited


def test_the_rule_ids_exist(page):
    table = page.read_text().partition("### Rule ids")[2].partition("\n## ")[0]
    named = set(re.findall(r"`(\w+\.\w+\.\w+)`", table))
    nodes = with_bodies(select(real_model(), "2.0.0").nodes)
    assert named
    assert named <= {check.id for node in nodes for check in node.checks}


def test_the_limits_are_those_of_the_code(page):
    stated = re.findall(r"[0-9][0-9,]*", page.read_text().partition("## Limits")[2])
    modules = decoding, source, lookup, outline, grammar, structure, values, versions, expressions
    limits = [v for module in modules for k, v in vars(module).items() if k.startswith("MAX_")]
    limits.append(terms.MAX_BRACKETS)
    assert sorted(int(number.replace(",", "")) for number in stated) == sorted(limits)
