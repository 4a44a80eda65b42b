"""One small change at a time: a first version, a patch, and what the comparison says."""

# ruff: noqa: E501  (one case to a line)

import pytest
import yaml

from gen.resolve.support import head, small_model
from openpmd_gen.diff import compare
from openpmd_gen.resolve.selection import select

TEXT = "type: string, scope: optional, doc: D."
NUMBER = "type: int32, scope: optional, doc: D."
LISTED = f"{TEXT}, values: {{x: X., y: Y.}}"
RULE = "severity: error, doc: D."


@pytest.fixture
def changed(tmp_path):
    def changed(first, patch):
        second = f"extension: Mine\nversion: 1.1.0\nextends: 1.0.0\n{patch}"
        model = small_model(tmp_path, first=head() + first, second=second)
        difference = compare(select(model, "Mine@1.0.0"), select(model, "Mine@1.1.0"))
        return "; ".join(" ".join((c.field, c.step, *c.breaks)) for c in difference.changes)

    return changed


def on(node, section, entries):
    return f"nodes: {{{node}: {{{section}: {{{entries}}}}}}}"


def attribute(text):
    return on("Series", "attributes", f"a: {{{text}}}")


@pytest.mark.parametrize(
    ("first", "patch", "expected"),
    [
        (NUMBER, "type: intX", "type minor readers"),
        (NUMBER, "type: int64", "type major files readers"),
        (NUMBER, "type: number", "type minor readers python"),
        ("type: integer, scope: optional, doc: D.", "type: [uintX, intX]", ""),
        ("type: integer, scope: optional, doc: D.", "type: intX", "type major files"),
        ("type: floatX, scope: optional, doc: D.", "type: [float16, float32, float64]", "type major files"),
        (NUMBER, "shape: [3]", "shape major files readers python"),
        (f"{NUMBER}, shape: [3]", "shape: [any]", "shape minor readers"),
        (f"{NUMBER}, shape: [any]", "shape: [count]", "shape major files"),
        (f"{NUMBER}, shape: [2*count]", "shape: [2 * count]", ""),
        (NUMBER, "or_single_element: true", "or_single_element minor readers"),
        (TEXT, "scope: recommended", "scope minor"),
        (TEXT, "scope: required", "scope major files"),
        ("type: string, scope: required, doc: D.", "scope: optional", "scope minor readers python"),
        (TEXT, "scope: reserved", "presence major files python"),
        ("scope: reserved, doc: D.", TEXT, "presence minor"),
        (TEXT, "removed: Gone.", "presence major files python"),
        (TEXT, "required_if: count > 1", "required_if major files"),
        (TEXT, "recommended_if: count > 1", "recommended_if minor"),
        (TEXT, "only_if: count > 1", "only_if major files"),
        (f"{TEXT}, only_if: count > 1", "only_if: count > 0", "only_if minor"),
        (f"{TEXT}, required_if: count > 1", "required_if: count > 2", "required_if minor readers"),
        (f"{TEXT}, required_if: count > 2", "required_if: count >= 2", "required_if major files"),
        (f"{TEXT}, required_if: count > 2", "required_if: not 2 >= count", ""),
        (f"{TEXT}, required_if: mode == 'slow'", "required_if: mode != 'fast'", "required_if minor"),
        (f"{TEXT}, required_if: mode == 'slow'", "required_if: mode == 'slow' or has(labels)", "required_if major files"),
        (f"{TEXT}, required_if: len(labels) > count", "required_if: len(labels) > 2 * count", "required_if major files readers"),
        (NUMBER, "default: 1", "default minor"),
        (f"{NUMBER}, default: 1", "default: 2", "default major files readers"),
        (f"{NUMBER}, default: 1", "default: null", "default major files readers python"),
        (NUMBER, "value: 1", "fixed major files"),
        (f"{NUMBER}, value: 1", "value: 2", "fixed major files readers"),
        (f"{NUMBER}, value: 1", "value: null", "fixed minor readers"),
        (LISTED, "values: {z: Z.}", "values minor readers"),
        (LISTED, "values: {y: null}", "values major files python"),
        (LISTED, "values: {y: Why.}", "doc revision"),
        (LISTED, "open: true", "open minor readers python"),
        (f"{LISTED}, open: true", "values: {y: null, z: Z.}", "values minor; values minor"),
        (f"{LISTED}, reserved: [z]", "reserved: null", "reserved major files python"),
        (f"{LISTED}, reserved: [z]", "reserved: null, values: {z: Z.}", "values minor readers; reserved minor"),
        (NUMBER, "range: {min: 0}", "range major files"),
        (f"{NUMBER}, range: {{min: 0, max: 5}}", "range: {max: 9}", "range minor readers"),
        (f"{NUMBER}, range: {{min: 1}}", "range: {min: null, above: 0}", "range minor"),
        ("type: floatX, scope: optional, doc: D., range: {max: 1}", "range: {below: 1}", "range major files"),
        (TEXT, "pattern: a+", "pattern major files"),
        (f"{TEXT}, pattern: a+", "pattern: null", "pattern minor readers"),
        (f"{TEXT}, pattern: a+", "pattern: b+", "pattern major files readers"),
        (f"{NUMBER}, unit: [1,0,0,0,0,0,0]", "unit: [0,0,1,0,0,0,0]", "unit major files readers"),
        (TEXT, "python: b", "python none python"),
        (TEXT, "doc: Else., notes: [N.], examples: [x]", "doc revision; notes revision; examples revision"),
    ],
)  # fmt: skip
def test_an_attribute(changed, first, patch, expected):
    assert changed(attribute(first), attribute(patch)) == expected


@pytest.mark.parametrize(
    ("first", "patch", "expected"),
    [
        ("", "scope: required", "scope major files"),
        ("", "layout: scalar", "layout major files"),
        ("type: uint64", "type: integer", "type minor readers"),
        ("", "shape: [any]", "shape major files"),
        ("components: [[x, y]]", "components: [[x, y, z]]", "components minor readers"),
        ("components: [[x, y], [r]]", "components: [[y, x]]", "components major files"),
        ("type: int8, values: {0: A.}", "values: {1: B.}", "values minor readers"),
        ("fields: {f: {type: int8, doc: D.}}", "fields: {g: {type: int8, doc: D.}}", "fields major files readers"),
        ("fixed: {scale: 1}", "also_if: {self.is_scalar: {scale: 2}}", "fixed minor readers"),
        ("fixed: {scale: 1}", "fixed: null, fixed_if: {self.is_scalar: {scale: 1}}", "fixed minor readers"),
        ("", "usual: {scale: 1}", "usual none"),
        ("", "usual_if: {self.is_scalar: {scale: 1}}", "usual_if none"),
        ("offset: b", "zero_if_absent: true", "zero_if_absent minor"),
        ("offset: b, zero_if_absent: true", "zero_if_absent: null", "zero_if_absent major files"),
        ("prefix: species", "prefix: null", "prefix major files"),
        ("", "offset: b", "offset minor readers"),
        ("", f"rules: {{r: {{check: self.is_scalar, {RULE}}}}}", "presence major files"),
    ],
)  # fmt: skip
def test_a_child(changed, first, patch, expected):
    first = f"a: {{scope: optional, doc: D., {first}}}, b: {{scope: optional, doc: D.}}"
    patch = f"a: {{{patch}}}"
    assert changed(on("Species", "children", first), on("Species", "children", patch)) == expected


@pytest.mark.parametrize(
    ("patch", "expected"),
    [
        ("r: {check: count < 9}", "check minor readers"),
        ("r: {check: 0 < count < 5}", "check major files"),
        ("r: {if: mode == 'slow'}", "if minor readers"),
        ("r: {severity: warning}", "severity minor readers"),
        ("r: {removed: Gone.}", "presence minor readers"),
        ("r: null", "presence minor readers"),
        ("s: {check: count > 0, severity: warning, doc: D.}", "presence minor"),
        (f"s: {{function: file_name_agrees, {RULE}}}", "presence major files"),
        (f"s: {{check: has(count), {RULE}}}", "presence minor"),
    ],
)
def test_a_rule(changed, patch, expected):
    first = on("Series", "rules", f"r: {{check: count < 5, {RULE}}}")
    assert changed(first, on("Series", "rules", patch)) == expected


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        (f"b: {{{TEXT}, required_if: a == 'x'}}", "presence major files"),
        (f"a: {{values: {{z: Z.}}}}, b: {{{TEXT}, required_if: a == 'z'}}", "values minor readers; presence minor"),
        (f"b: {{{NUMBER}}}, c: {{{TEXT}, required_if: b > 0}}", "presence minor; presence minor"),
        (f"b: {{{NUMBER}}}, c: {{{TEXT}, required_if: not has(b)}}", "presence minor; presence major files"),
        ("b: {type: string, scope: required, doc: D., unless: has(count)}", "presence minor"),
        (f"a: null, b: {{{LISTED}, renamed_from: a}}", "presence major files readers python"),
        (f"a: {{removed: Gone.}}, b: {{{LISTED}, renamed_from: a, python: a2}}", "presence major files readers python"),
        (f"a: null, b: {{{LISTED}, renamed_from: a, python: a, open: true}}", "presence major files readers; open minor readers python"),
    ],
)  # fmt: skip
def test_a_new_attribute_breaks_files_only_if_an_old_file_could_need_it(changed, entries, expected):
    assert changed(attribute(LISTED), on("Series", "attributes", entries)) == expected


def test_a_move_into_a_new_node_is_one_change(changed):
    patch = f"""
nodes:
  Series: {{attributes: {{a: null}}}}
  Box: {{is: Object, doc: D., attributes: {{a: {{{TEXT}, moved_from: Series.a}}}}}}"""
    assert changed(attribute(TEXT), patch) == "presence minor; presence major files readers python"


def test_an_attribute_that_is_now_inherited_is_not_gone(changed):
    first = f"nodes: {{Box: {{is: Object, doc: D., attributes: {{a: {{{TEXT}}}}}}}}}"
    patch = f"""
nodes:
  Thing: {{is: Object, doc: D., attributes: {{a: {{{TEXT}}}}}}}
  Box: {{is: Thing, attributes: null}}"""
    assert changed(first, patch) == "is none; presence minor"


@pytest.mark.parametrize(
    ("patch", "expected"),
    [
        ("word: {words: [a, b, c]}", "pattern minor readers; words none"),
        ("word: {words: [a]}", "pattern major files; words none"),
        ("word: {words: [b, a]}", "pattern revision"),
        ("all: {is: '\"-\" | word+'}", "pattern minor readers; is none"),
        ('all: {is: \'word+ | "(" all ")"\'}', "pattern minor readers; is none"),
        ("all: {is: word}", "pattern major files readers; is none python"),
        ("word: {type: integer}", "type none python"),
    ],
)
def test_a_grammar(changed, patch, expected):
    productions = "all: {is: word+, doc: D.}, word: {words: [a, b], doc: D.}"
    first = f"grammars: {{G: {{form: F., productions: {{{productions}}}}}}}\n"
    patch = f"grammars: {{G: {{productions: {{{patch}}}}}}}"
    assert changed(first + attribute(f"{TEXT}, grammar: G"), patch) == expected


@pytest.mark.parametrize(
    ("patch", "expected"),
    [
        ("hi: {bits: 2}, lo: {bits: 6}", "fields major files readers"),
        ("lo: null, low: {bits: 4, doc: D.}", "fields none python"),
    ],
)
def test_bit_fields(changed, patch, expected):
    half = {"bits": 4, "doc": "D."}
    layout = {"type": "uint8", "doc": "D.", "fields": {"hi": half, "lo": half}}
    first = yaml.safe_dump({"bit_fields": {"Id": layout}})
    assert changed(first, f"bit_fields: {{Id: {{fields: {{{patch}}}}}}}") == expected


@pytest.mark.parametrize(
    ("patch", "expected"),
    [
        ("id: 4", "id major files readers"),
        ("declarable: false", "declarable major files"),
        ("recognised_by: count > 1", "recognised_by minor"),
        ("title: Another", "title revision"),
        ("nodes: {Series: {let: {n: count + 1}}}", "let major files readers"),
    ],
)
def test_the_head_and_named_expressions(changed, patch, expected):
    assert changed("id: 2\nnodes: {Series: {let: {n: count}}}", patch) == expected
