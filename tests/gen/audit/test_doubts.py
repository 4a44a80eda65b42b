"""What the audit cannot read with certainty is listed with its line, and is never a difference."""

import pytest

from gen.audit.support import HEAD, SCHEMA, TEXT, edited, findings, line_of, unread


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("*(int32)*", "*(quaternion)*"),
        ("*(int32)*", "*(int64)* unless space is short"),
        ("*(bool)*", "scalar or array of *(bool)*"),
        ("length 2 `N`", "length `M`"),
        ("*recommended*", "*deprecated*"),
        ("*recommended*", "*required* for large sensors"),
        ("*recommended*", "not *required*"),
        ("is `rolling`", "is `global` and the lens is wide"),
        ("Default is 1.", "Default is 2 at night."),
        ("Default is 1.", "Without it, unity is assumed."),
        ("`( 0 : 64 ]`", "positive, and not above 2^6"),
        ("`rolling`: row by row", "any name of a pattern"),
        ("`rolling`: row by row", "`rolling<n>`"),
        ("allowed value: fixed to `YAG`", "value in our code: `OTR`"),
        ("`unitDimension = (0., 0., 1., 0., 0., 0., 0.)` (time)", "unitDimension: that of time"),
        ("(1., ..., 0.)`", "(2., ..., 0.)` for areas"),
        ("(`u`, `v`)", "such as `u`"),
        ("Each such group must contain:", "If it is dark, each such group may contain:"),
    ],
)
def test_a_statement_that_is_not_understood_is_no_difference(audit, old, new):
    text = edited(TEXT, old, new)
    status, output = audit(text, "Camera", SCHEMA)
    assert (status, findings(output)) == (0, [])
    assert min(abs(line - line_of(text, new)) for line in unread(output)) <= 3


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("*(int32)*", "Required *(Int32)*"),
        ("*(real)*", "scalar *(float)*"),
        ("array of *(uint32)* of length 2 `N`", "one-dimensional array of 2 N *(uint32)* elements"),
        ("allowed value: fixed to `YAG`", "value: `YAG`"),
        ("allowed value: fixed to `YAG`", "allowed values: `YAG`"),
        ("allowed values:", "Available values"),
        ("`unitDimension = (0., 0., 1., 0., 0., 0., 0.)`", "unitDimension: [s] (0,0,1,0,0,0,0)"),
        ("each component in", "2 x N-vector"),
        ("(`u`, `v`)", "`v`, `u`"),
    ],
)
def test_other_ways_to_say_the_same_are_read(audit, old, new):
    status, output = audit(edited(TEXT, old, new), "Camera", SCHEMA)
    assert (status, findings(output)) == (0, [])
    assert unread(output) == unread(audit(TEXT, "Camera", SCHEMA)[1])


NESTED = TEXT[: TEXT.index("- `spot/`")] + "- `spot/`\n"
NESTED += "".join(
    f"  - `{name}`\n    - type: Optional *(floatX)* or *(int)*\n"
    "    - unitDimension: [m] (1., 0., 0., 0., 0., 0., 0.)\n"
    for name in "uv"
)


@pytest.mark.parametrize(
    ("old", "new", "aspect"),
    [
        ("`v`", "`v`", None),
        ("`v`", "`w`", "components; new: (u, w); gone: (u, v)"),
        ("[m] (1.,", "[m^2] (2.,", "fixed.unitDimension"),
        (" or *(int)*", "", "type"),
        ("Optional *(floatX)*", "Required *(floatX)*", "required_components; new: u, v"),
    ],
)
def test_nested_components_are_compared_as_their_record(audit, old, new, aspect):
    _, output = audit(NESTED.replace(old, new), "Camera", SCHEMA)
    assert findings(output) == [f"different Species.spot, {aspect}"] * bool(aspect)


def test_what_holds_for_one_component_alone_is_unread(audit):
    text = NESTED.replace("[m] (1.,", "[m^2] (2.,", 1)
    status, output = audit(text, "Camera", SCHEMA)
    assert (status, line_of(text, "m^2") in unread(output)) == (0, True)


def test_an_entry_that_prose_may_define_is_not_gone(audit):
    entry = TEXT[TEXT.index("- `crop`") : TEXT.index("- `gain`")]
    text = edited(TEXT, entry, "") + "\nA picture has its bounds in `crop`.\n"
    status, output = audit(text, "Camera", SCHEMA)
    assert (status, line_of(text, "its bounds") in unread(output)) == (0, True)
    assert "the schema has for Mesh.crop: uint32, [2*N], recommended (mine.yaml:" in output


def test_a_rule_may_say_what_no_key_says(audit):
    text = edited(TEXT, "  - scope: *recommended*\n", "  - scope: *recommended*\n  - range: > 0\n")
    assert findings(audit(text, "Camera", SCHEMA)[1]) == ["different Mesh.crop, range"]
    rule = "    rules: {crop: {check: min(crop) > 0, severity: error, doc: It is positive.}}\n"
    status, output = audit(text, "Camera", edited(SCHEMA, "  Species:\n", f"{rule}  Species:\n"))
    assert (status, line_of(text, "> 0") in unread(output)) == (0, True)


@pytest.mark.parametrize(
    "part",
    [
        "A lens\nmust be clean. It may be wet.",
        "> A lens _shall_ be clean.",
        "# What a lens MUST be",
        "```\nlens = 1  # must be set\n```",
        "<p>A lens is required.</p>",
        "| a | b |\n|---|---|\n| lens | required |",
        "- a list\n  - of what a lens must be",
    ],
)
def test_a_demand_is_listed_wherever_it_stands(audit, part):
    text = f"{TEXT}\n{part}\n"
    lines = enumerate(text.lower().split("\n"), 1)
    line = max(n for n, words in lines if any(w in words for w in ("must", "shall", "required")))
    assert line in unread(audit(text, "Camera", SCHEMA)[1])


def test_a_demand_is_matched_only_if_all_of_it_was_compared(audit):
    _, output = audit(TEXT, "Camera", SCHEMA, "--verbose")
    assert "Each such group must contain:\n      matched with Species.gain" in output
    assert "Of 5 sentences with must, shall or required, 4 matched and 1 unread." in output
    text = edited(TEXT, "(1., ..., 0.)`", "(1., ..., 0.)` and must be round")
    assert line_of(text, "round") in unread(audit(text, "Camera", SCHEMA)[1])


def test_a_second_sentence_above_a_list_does_not_give_its_scope(audit):
    words = "The following are *optional*. It is *required* to wipe the lens."
    _, output = audit(edited(TEXT, "Each such group must contain:", words), "Camera", SCHEMA)
    assert "different Species.screen, scope" in findings(output)


def test_the_output_says_under_which_version_it_compares(audit):
    text = "openPMD extension name: `Camera`\n\n- `lens`\n  - type: *(string)*\n"
    schema = HEAD.replace("standards: [2.0.0]\n", "")
    assert "with Camera@1.0.0, under openPMD 2.0.0." in audit(text, None, schema)[1]
    assert "under openPMD 1.1.0." in audit(text, None, schema, "--standard", "1.1")[1]
    status, output = audit(text, None, HEAD, "--standard", "1.1")
    assert (status, "does not apply to openPMD 1.1.0" in output) == (2, True)
    status, output = audit(text)
    assert (status, "--new" in output) == (2, True)
