"""The sentence of a condition says what the condition says."""

import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gen.resolve.support import head, small_model
from openpmd_gen.model.problems import SchemaError

NAMES = "abcd"
CONDITIONS = st.recursive(
    st.sampled_from([*NAMES, "either"]),
    lambda inner: (
        inner.map("(not {})".format)
        | st.tuples(inner, st.sampled_from(["and", "or"]), inner).map(lambda p: f"({' '.join(p)})")
    ),
    max_leaves=4,
)


def series_with(folder, text):
    flags = "".join(f"      {name}: {{type: bool, scope: optional, doc: D.}}\n" for name in NAMES)
    model = small_model(folder, mine=f"{head()}nodes:\n  Series:\n    attributes:\n{flags}{text}")
    return model.standards[0].extensions[0].nodes["Series"]


def sentence_of(node, rule):
    return next(check.sentence for check in node.checks if check.id == rule)


def as_python(sentence):
    """Read a sentence back. A reader cannot rank "and" against "or", so brackets must."""
    rest = f"({sentence})"
    while found := re.search(r"\([^()]*\)", rest):
        assert not (" and " in found[0] and " or " in found[0]), sentence
        rest = rest.replace(found[0], "x")
    return re.sub(r"(\w) is false", r"(not \1)", sentence).replace(" is true", "")


@settings(max_examples=40, deadline=None, derandomize=True)
@given(CONDITIONS, CONDITIONS)
def test_a_sentence_keeps_the_structure_of_its_conditions(tmp_path_factory, applies, excuse):
    entry = f"{{type: string, scope: required, doc: D., only_if: {applies}, unless: {excuse}}}"
    text = f"      x: {entry}\n    let:\n      either: a or b\n"
    sentence = sentence_of(series_with(tmp_path_factory.mktemp("s"), text), "series.x.missing")
    said = as_python(re.fullmatch("If (.+), x must be present.", sentence)[1])
    for values in product([False, True], repeat=len(NAMES)):
        known = dict(zip(NAMES, values, strict=True), either=values[0] or values[1])
        assert eval(said, known) == eval(f"{applies} and not {excuse}", known), sentence


def test_a_schema_can_choose_the_words(tmp_path):
    node = series_with(
        tmp_path,
        "      x: {type: string, scope: required, doc: D., only_if: a and count==2, unless: b}\n"
        "    let: {N: len(labels)}\n"
        "    wording:\n"
        "      count == 2: [it is a pair or a twin, it is no pair]\n"
        "      b: [it is excused, it has no excuse]\n"
        "      len(labels): the number of axes\n",
    )
    assert sentence_of(node, "series.x.missing") == (
        "If (a is true and (it is a pair or a twin)) and it has no excuse, x must be present."
    )
    assert node.lets["N"].sentence == "the number of axes"


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("cuont == 2: [p, q]", 'Did you mean "count"'),
        ("count == 2: p", "a condition two"),
        ("count: [p, q]", "a value one phrase"),
        ("count ==: [p, q]", "does not parse"),
    ],
)
def test_a_faulty_wording_is_reported(tmp_path, entry, message):
    with pytest.raises(SchemaError, match=message):
        series_with(tmp_path, f"    wording:\n      {entry}\n")
