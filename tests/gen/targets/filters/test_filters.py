"""The filters that templates for other languages use."""

import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gen.resolve.support import real_model
from openpmd_gen.targets.filters import FILTERS
from openpmd_gen.targets.filters.conditions import Syntax

identifier, ecma_regex = FILTERS["identifier"], FILTERS["ecma_regex"]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["gridUnitSI"], "grid_unit_si"),
        (["ED-PIC", "pascal"], "EdPic"),
        (["thetaMode", "upper"], "THETA_MODE"),
        (["W_matrix", "camel"], "wMatrix"),
        (["default"], "default_"),
        (["default", "snake", "python"], "default"),
        (["type", "snake", "rust"], "type_"),
        (["null", "upper"], "NULL_"),
        (["3D"], "n_3_d"),
        ([-1], "minus_1"),
        (["Ångström"], "angstrom"),
        (["+"], "n"),
    ],
)
def test_identifiers(arguments, expected):
    assert identifier(*arguments) == expected


@given(st.lists(st.text("aA_-2 ", max_size=3), unique=True))
def test_different_names_get_different_identifiers(names):
    found = FILTERS["identifiers"](names)
    assert len(set(found.values())) == len(names)
    assert all(re.fullmatch("[a-z][a-z0-9_]*", name) for name in found.values())


def test_an_unknown_style_is_refused():
    with pytest.raises(ValueError, match='Did you mean "pascal"'):
        identifier("a", "Pascal")


@pytest.mark.parametrize(
    "pattern",
    [r"(?P<n>\d+)-|a", r"[^/-]*\.x?", r"(a|b){1,2}\Z", r"(?!a)\S+?", r"(?x) a  [\w.]{,2}", r"\W."],
)
@given(text=st.text("ab1-./x ", max_size=4))
def test_a_translated_pattern_matches_the_same_texts(pattern, text):
    translated = ecma_regex(pattern)
    assert not re.search(r"\(\?[Px]|\\[ZdwSW]|{,", translated)
    assert bool(re.search(translated, text)) == bool(re.fullmatch(pattern, text))


@pytest.mark.parametrize("pattern", ["(?i)a", "a++", "(?>a)", r"(a)\1", "(?<=a)b", r"[\Wa]"])
def test_a_pattern_that_only_python_reads_gives_none(pattern):
    assert ecma_regex(pattern) is None


@given(st.text())
def test_escaped_text_matches_itself(text):
    assert re.fullmatch(FILTERS["regex_escape"](text), text)


def test_text_cannot_leave_a_comment_or_a_string():
    assert FILTERS["comment"]("a */ b\nc \\") == "a * / b c \\."
    assert FILTERS["c_string"]('é"1\n??/') == r'"\303\251\"1\012\?\?/"'


def test_tidy_json_drops_last_commas_but_not_those_in_text():
    assert json.loads(FILTERS["tidy_json"]('{"a": [",]", 1, ], }')) == {"a": [",]", 1]}
    with pytest.raises(ValueError, match=r"near: .*oops"):
        FILTERS["tidy_json"]("[1, oops]")


def test_a_condition_becomes_a_tree_and_a_check_knows_who_waives_it():
    standard = real_model().standards[-1]
    condition = standard.base.nodes["Mesh"].attributes["geometryParameters"].required_if
    sides = Syntax("name", value="geometry"), Syntax("constant", value="thetaMode")
    assert FILTERS["syntax_tree"](condition) == Syntax("==", sides)
    stated = FILTERS["stated_checks"](standard)
    [offset] = [s for s in stated if s.check.id == "species.positionOffset.missing" and s.waived_by]
    assert offset.schema is standard.base
    assert "BeamPhysics" in [schema.name for schema in offset.waived_by]
