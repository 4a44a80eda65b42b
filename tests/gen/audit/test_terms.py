"""The schemas hold every term of the texts, and none of their sentences.

Terms are found with plain patterns, apart from the audit's reader, so neither hides a gap in both.
"""

import dataclasses
import re
from collections.abc import Mapping

import pytest

from openpmd_gen.model import Departure, Schema
from openpmd_gen.model.problems import Position
from openpmd_gen.resolve.selection import every_schema, select

TEXTS = {
    "STANDARD-2.0-draft.md": "2.0.0",
    "EXT_ED-PIC-1.1.md": "ED-PIC@1.1.0",
    "EXT_ED-PIC-early-draft.md": "ED-PIC-early",
    "EXT_ParticleWeighting.md": "ParticleWeighting",
    "Smilei-particle-ids.md": "Smilei",
}
NO_TERMS = {
    "stand for a name that the writer picks": (
        "Name componentName dataSet fieldName mySubGroup particleName recordName recordNameA "
        "recordNameB extra_data"
    ),
    "are parts of formulas": "A_ k max w",
    "is the species in an example": "electron",
    "are plain words, set as code": "Group Particle Records close keywords open scope",
    "are examples of widths, all of which floatX and intX cover": "float16 float32 float128 int32",
}
PROSE_KEYS = ("doc", "notes", "replaced_by", "removed", "reason")


def words(text):
    return set(re.findall(r"[A-Za-z][A-Za-z0-9_]*", text))


def rules_of(text):
    """A text without its code, examples and link targets."""
    text = re.sub(r"(?ms)^ *```.*?^ *```", "", text)
    text = re.sub(r"(?m)^( *)- examples?\b.*\n(?:\1 +\S.*\n)*", "", text)
    text = re.sub(r"(?m)^Examples:\n(?: +\S.*\n)*", "", text)
    return re.sub(r"\]\(\S+\)", "]", text)


def heads(text):
    """What list items begin with: these are the names and values that a text defines."""
    marked = re.findall(r"(?m)^ *- `([A-Za-z][\w-]*)/?`(?! records?\b)", text)
    return {*marked, *re.findall(r"(?m)^ *- ([A-Za-z][\w-]*(?: [A-Z]\w+)?)$", text)}


def terms(text):
    """All that is set as code, and words that cannot be English."""
    odd = re.findall(r"\b(?:[A-Za-z]*[a-z][A-Z]\w*|[a-z]+\d+)\b", text)
    return words(" ".join([*re.findall(r"`([^`]+)`", text), *odd, *heads(text)]))


def strings(value, key=""):
    """Each text in a part of the model, with the field that holds it."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, Mapping):
        yield from strings(tuple(value.values()), key)
    elif isinstance(value, tuple):
        for item in value:
            yield from strings(item, key)
    elif isinstance(value, Departure):
        yield "reason", value.reason
    elif dataclasses.is_dataclass(value) and not isinstance(value, Position):
        skipped = ("inherited", "builds_on") if isinstance(value, Schema) else ("checks",)
        for field in dataclasses.fields(value):
            if field.name not in skipped:
                yield from strings(getattr(value, field.name), field.name)


@pytest.fixture(params=TEXTS)
def pair(request, texts, model):
    text = (texts / request.param).read_text(encoding="utf-8")
    return text, select(model, TEXTS[request.param])


def test_each_term_is_in_the_schema(pair, model):
    text, schema = pair
    known = words(" ".join(value for key, value in strings(schema) if key != "reason"))
    known |= {"floatX", "intX", "uintX"} if "number" in known else set()
    known |= {other.name for other in every_schema(model)}
    found = terms(rules_of(text))
    assert len(found) >= 3
    missing = {term for term in found if not {term, term.rstrip("_")} & known}
    assert missing - words(" ".join(NO_TERMS.values())) == set()


def test_each_defined_name_and_value_is_data_and_not_just_prose(pair):
    text, schema = pair
    declared = {value for key, value in strings(schema) if key in ("name", "value", "reserved")}
    assert heads(rules_of(text)) - declared == set()


def test_each_reference_is_cited(pair):
    text, schema = pair
    cited = {value for key, value in strings(schema) if key == "cite"}
    assert {f"doi:{doi}" for doi in re.findall(r"\[doi:\S*?(10\.[^\]]+)\]", text)} <= cited


def test_the_words_that_are_no_terms_are_all_in_the_texts(texts):
    found = [terms(rules_of((texts / name).read_text(encoding="utf-8"))) for name in TEXTS]
    assert words(" ".join(NO_TERMS.values())) - set().union(*found) == set()


def test_the_bit_layout_is_that_of_the_note(texts, model):
    note = (texts / "Smilei-particle-ids.md").read_text(encoding="utf-8")
    (layout,) = select(model, "Smilei").bit_fields.values()
    widths = re.findall(r"The (?:first|next|last) (\d+)", note)
    assert [field.bits for field in layout.fields] == list(map(int, widths))


def runs(text, length=7):
    found = re.findall(r"\w+", text.lower())
    rows = (found[n : n + length] for n in range(len(found) - length + 1))
    # Numbers alone, such as the powers of a dimension, are a value and not a wording.
    return {" ".join(row) for row in rows if not all(map(str.isdigit, row))}


def test_no_description_repeats_seven_words_of_a_text(texts, model):
    theirs = set().union(*(runs(path.read_text(encoding="utf-8")) for path in texts.glob("*.md")))
    ours = {v for schema in every_schema(model) for key, v in strings(schema) if key in PROSE_KEYS}
    assert len(ours) > 300
    assert {run for value in ours for run in runs(value)} & theirs == set()
