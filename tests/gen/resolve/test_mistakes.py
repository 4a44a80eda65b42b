"""Each mistake gives one message, at the place marked with ^, and nothing that follows from it."""

# ruff: noqa: E501  (one case to a line)

from textwrap import dedent

import pytest

from gen.resolve.support import head, small_model, write
from openpmd_gen.cli.main import main
from openpmd_gen.model.problems import SchemaError

TEXT = "type: string, scope: optional, doc: D."
NUMBER = "type: int8, scope: optional, doc: D."
CHILD = "scope: optional, doc: D."
RULE = "severity: error, doc: D."


@pytest.fixture
def check(tmp_path):
    def check(message, **files):
        files = {name: dedent(text) for name, text in files.items()}
        ((name, text),) = ((name, text) for name, text in files.items() if "^" in text)
        above = text.partition("^")[0].split("\n")
        with pytest.raises(SchemaError) as raised:
            small_model(tmp_path, **{**files, name: text.replace("^", "")})
        (found,) = str(raised.value).replace(f"{tmp_path}/", "").splitlines()
        assert found.startswith(f"{name}.yaml:{len(above)}:{len(above[-1]) + 1}: ")
        cause, _, advice = message.partition(" => ")
        assert cause in raised.value.problems[0].cause.replace(f"{tmp_path}/", "")
        assert advice in raised.value.problems[0].suggestion != ""

    return check


def attributes(entries):
    return f"{head()}nodes: {{Series: {{attributes: {{{entries}}}}}}}"


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ("a: {^typ: string, scope: optional, doc: D.}", 'unknown key "typ" => Did you mean "type"'),
        (f"a: {{type: ^strng, scope: optional, doc: D.}}, b: {{{TEXT}, required_if: a == 'x'}}", 'cannot be "strng" => "string"'),
        (f"a: ^text, b: {{{TEXT}, required_if: a == 'x'}}", "must be a mapping"),
        (f"a: {{{TEXT}, ^shap: [2], examples: [[x, y]]}}, b: {{{TEXT}, required_if: len(a) > 1}}", '"shap" => "shape"'),
        (f"a: {{{TEXT}, values: {{x: X.}}, ^opn: true, default: y}}", '"opn" => "open"'),
        (f"a: {{{TEXT}}}, ^a: {{{TEXT}}}", 'duplicate key "a", first given on line 5'),
        ("^a: {type: string}", 'the attribute a has no "scope" or "doc" => Add them'),
        ("^cuont: {scope: optional}", 'has no "type" or "doc" => Did you mean "count"'),
        ("^cuont: null", 'there is no such entry => Did you mean "count"'),
        (f"a: {{{TEXT}, values: {{x: X., ^y: }}}}", '"y" is empty => Describe it'),
        ("a: {type: ^[any, int8], scope: optional, doc: D.}", "already holds all the others"),
        (f"a: {{{TEXT}, grammar: ^G}}", 'there is no grammar "G"'),
        (f"a: {{{TEXT}, pattern: ^'(a'}}", "not a regular expression"),
        (f"a: {{{TEXT}, pattern: ^'[[:digit:]]'}}", "not a regular expression"),
        (f"a: {{{TEXT}, ^range: {{min: 0}}}}", '"range" does not go with the type string'),
        (f"a: {{{TEXT}, ^unless: count > 1}}", "no effect on a, which is optional"),
        (f"a: {{{TEXT}, ^open: true}}", 'no effect on a without "values"'),
        (f"a: {{{NUMBER}, range: ^{{min: 5, below: 5}}, default: 5}}", "no number is at least 5 and below 5"),
        (f"a: {{{NUMBER}, values: {{^x: X.}}}}", "cannot be a listed value"),
        (f"a: {{{NUMBER}, values: {{^128: X.}}}}", "128 does not fit the type int8"),
        (f"a: {{{NUMBER}, default: ^-129}}", "-129 does not fit the type int8"),
        (f"a: {{{NUMBER}, range: {{min: 0}}, examples: [1, ^-1]}}", "outside the range => at least 0"),
        (f"a: {{{NUMBER}, shape: [2], default: ^1}}", "but this is a scalar => Write a list"),
        (f"a: {{{NUMBER}, shape: [2, 2], default: ^[[1, 2, 3], [4]]}}", "but this is uneven"),
        (f"a: {{{NUMBER}, shape: [^mode]}}", "it is not a number"),
        (f"a: {{{NUMBER}, shape: [^1 / 2]}}", "does not depend on the file"),
        (f"a: {{{TEXT}, values: {{left: L.}}, default: ^Left}}", 'not a value of a => "left"'),
        (f"a: {{{TEXT}, values: {{^x: X.}}, pattern: y}}", "does not have the form of a"),
        ("a: {type: ^int8, scope: optional, doc: D., role: author}", "the role author needs a scalar of text"),
        (f"a: {{{TEXT}, role: author}}, ^b: {{{TEXT}, role: author}}", "already has the role author"),
        # Nothing is retyped without a word.
        (f"a: {{{TEXT}, default: ^1.10}}", "and 1.10 has not => put it in quotes"),
        (f"a: {{{TEXT}, examples: [^1e-9]}}", "and 1e-9 has not => put it in quotes"),
        (f"a: {{{TEXT}, reserved: [^010]}}", "and 010 has not => put it in quotes"),
        (f"a: {{{NUMBER}, default: ^1.0}}", "and 1.0 has not => whole number"),
        ("a: {type: bool, scope: optional, doc: D., default: ^no}", 'and "no" has not => true or false'),
        # Names in Python
        (f"fooBar: {{{TEXT}}}, ^foo_bar: {{{TEXT}}}", 'clashes with the attribute fooBar (mine.yaml:5:31) => "python: '),
        (f"^path: {{{TEXT}}}", "clashes with a name of the bindings"),
        (f"^Species: {{{TEXT}}}", 'both are "species"'),
        (f"^2d: {{{TEXT}}}", "which is no name"),
        (f"^a: {{{TEXT}, python: class}}", "which is no name"),
    ],
)  # fmt: skip
def test_in_an_attribute(check, entries, message):
    check(message, mine=attributes(entries))


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("cuont > 1", 'Series has nothing called "cuont" => Did you mean "count"'),
        ("Seris.count > 1", 'no node or child "Seris" => Did you mean "Series"'),
        ("length(labels) > 1", 'no function "length" => Did you mean "len"'),
        ("members == labels", 'no attribute "members" => Write self.members'),
        ("mode == fast", 'nothing called "fast" => write "fast" in quotes'),
        ("mode == 'Fast'", 'mode can never be "Fast" => Did you mean "fast"'),
        ("mode = 'fast'", "does not parse => Compare with =="),
        ("count == '1'", "is of the type text, where number is needed => numbers without"),
        ("labels == 'x'", "where list of text is needed"),
        ("mode > 1", "mode is of the type text, where number is needed"),
        ("len(mode) > 1", "where list is needed"),
        ("count", "a value, where a condition is needed => has("),
        ("has(count) == 1", "a condition, where a value is needed"),
        ("'mode' == 'fast'", "does not depend on the file => without quotes"),
        ("1 % count > 1", "the divisor must be a constant"),
        ("count < 1e999", "cannot be stored"),
        ("count is None", "cannot be used"),
        ("Component.scale > 1", "no one Component belongs to a Series => any_of"),
        ("__import__('os').getcwd() == 'x'", "cannot be used"),
        ("count > " + "1 + " * 200 + "1", "longer than 500 characters"),
    ],
)
def test_in_a_condition(check, condition, message):
    check(message, mine=attributes(f'a: {{{TEXT}, required_if: ^"{condition}"}}'))


def chain(template, count):
    return ", ".join(template.format(n, n + 1) for n in range(count))


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        (f"Series: {{^atributes: {{a: {{{TEXT}}}}}, fixed: {{a: x}}, rules: {{r: {{check: a == 'x', {RULE}}}}}}}", '"atributes" => "attributes"'),
        (f"^Seris: {{attributes: {{a: {{{TEXT}, required_if: count > 1}}}}}}", 'no node "Seris" to change => "Series"'),
        ("A: {is: ^Recod, doc: D., layout: scalar, fixed: {scale: 1}}", 'no node "Recod" => "Record"'),
        (f"^a: {{is: Object, doc: D.}}, Series: {{children: {{b: {{node: a, {CHILD}}}}}}}", "not a valid key => capital letter"),
        ("^A: {doc: D.}", 'the node A has no "is"'),
        ("^A: {is: Record, doc: D.}", 'nothing says which Record is a A => "marked_by"'),
        (f"A: {{is: Record, doc: D., ^marked: [a], attributes: {{a: {{{TEXT}}}}}}}", '"marked" => "marked_by"'),
        (f"Box: {{is: Record, doc: D., marked_by: [^Tag], attributes: {{tag: {{{TEXT}}}}}}}", 'defines no "Tag" => "tag"'),
        ("^A: {is: Series, doc: D.}", "exactly one node must be of the kind series"),
        ("A: {is: Object, doc: D., each: ^Record}", "cannot hold any number of => collection"),
        ("Species: {^layout: scalar}", "describes data"),
        (f"Series: {{children: {{a: {{node: ^Specis, {CHILD}}}}}}}", 'no node "Specis" => "Species"'),
        (f"Series: {{children: {{^a: {{{CHILD}}}}}}}", 'the child a has no "node"'),
        (f"Series: {{children: {{a: {{node: Object, at: ^mod, {CHILD}}}}}}}", 'no text attribute "mod" => "mode"'),
        (f"Species: {{children: {{a: {{{CHILD}, fixed: {{^scal: 1}}}}}}}}", 'no attribute "scal" => "scale"'),
        (f"Species: {{children: {{a: {{{CHILD}, bit_fields: ^Id}}}}}}", 'no set of bit fields "Id"'),
        ("Series: {fixed: {count: 1}, fixed_if: {mode == 'slow': {^count: 2}}}", 'another value => "also_if"'),
        ("Series: {usual_if: {mode == 'slow': {^cuont: 2}}}", 'no attribute "cuont" => "count"'),
        ("Species: {children: {a: {scope: optional, doc: D., zero_if_absent: ^true}}}", 'can count as zero => "offset"'),
        ("Series: {also_if: {mode == 'slow': {^count: 2}}}", 'no value under "fixed" => "fixed_if"'),
        (f"Series: {{rules: {{^r: {{{RULE}}}}}}}", "needs exactly one of"),
        (f"Series: {{rules: {{^count.type: {{check: count > 1, {RULE}}}}}}}", "the rule id series.count.type is also"),
        (f"Series: {{let: {{x: ^cuont}}, rules: {{r: {{check: x > 1, {RULE}}}}}}}", '"cuont" => "count"'),
        ("Series: {let: {^count: len(labels)}}", "count is also an attribute"),
        (f"Object: {{attributes: {{a: {{{TEXT}}}}}}}, Series: {{attributes: {{^a: {{{TEXT}}}}}}}", "already inherits a"),
        ("^Series: {attributes: {count: null}}", 'Mine drops Series.count => "removed: '),
        ("^Species: {is: null}", 'cannot change "is"'),
        ("^Literal: {is: Object, doc: D.}", "clashes with a name of the bindings"),
        ("Series: {rules: {^r: {removed: Gone.}}}", 'no rule "r" to remove'),
        ("A: {is: Species, doc: D., kind: ^collection}", "so its kind is species"),
        ("A: {is: Species, doc: D., each: ^R}, R: {is: Object, kind: record, each: Component, doc: D.}", 'each of its members is a Record => "is: Record"'),
        (f"Box: {{is: Record, doc: D., attributes: {{^scale: {{{TEXT}}}}}}}", "a scalar Box already has scale"),
        ("^Record: {each: Array}, Array: {is: Object, kind: component, doc: D.}", 'and a Array is not => "is: Component"'),
        (f"Species: {{rules: {{r: {{function: ^file_name_agrees, {RULE}}}}}}}", "needs a node of the kind series"),
        (f"Species: {{children: {{^a: {{role: iterations, {CHILD}}}}}}}", "only the iterations of the root"),
        # Cycles
        ("A: {is: B, doc: D.}, B: {is: ^A, doc: D.}", "inherit in a cycle: A -> B -> A"),
        ("A: {is: Object, doc: D., children: {^a: {node: A, scope: required, doc: D.}}}", "require each other in a cycle: A -> A"),
        (f"Species: {{children: {{^root: {{node: Series, {CHILD}}}}}}}", "root cannot be a Series"),
        (f"Series: {{let: {{x: ^y + 1, y: x}}, rules: {{r: {{check: x > 1, {RULE}}}}}}}", "in a cycle: Series.x, Series.y"),
        (f"Species: {{children: {{a: {{{CHILD}, offset: b}}, ^b: {{{CHILD}, offset: a}}}}}}", "offsets of each other in a cycle"),
    ],
)  # fmt: skip
def test_in_a_node(check, nodes, message):
    check(message, mine=f"{head()}nodes: {{{nodes}}}")


@pytest.mark.parametrize(
    ("productions", "message"),
    [
        ("a: {is: ^b, doc: D.}, b: {is: a, doc: D.}", "always leads back => a choice that ends"),
        ("a: {is: ^a a | x, doc: D.}, x: {words: [x], doc: D.}", "begin and end with itself"),
        ("a: {is: ^x? a x? | x, doc: D.}, x: {words: [x], doc: D.}", "begin and end with itself"),
        ("a: {is: ^'x**', doc: D.}, x: {words: [x], doc: D.}", "has nothing to repeat"),
        ("a: ^{pattern: '(x', doc: D.}", "not a regular expression"),
        ("all: {is: ^wrd, doc: D.}, word: {words: [x], doc: D.}", 'no production "wrd" => "word"'),
        ("a: {is: ^\"'x'\", doc: D.}, x: {words: [x], doc: D.}", "has no meaning => double quotes"),
        ("a: {is: ^'(\"x\"', doc: D.}", "a bracket is not closed"),
        ("^a: {doc: D.}", "needs exactly one of"),
    ],
)
def test_in_a_grammar(check, productions, message):
    grammar = f"\ngrammars: {{G: {{form: F., productions: {{{productions}}}}}}}"
    check(message, mine=attributes(f"a: {{{TEXT}, grammar: G, examples: [x]}}") + grammar)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (head(version="^1.10"), 'YAML reads 1.10 as a number'),
        ("extension: ^Mine\ntitle: T\ndoc: D.", "has no version"),
        ("^extention: Mine\nversion: 1.0.0\ntitle: T\ndoc: D.", '"extention" => "extension"'),
        (head("^my ext"), 'cannot be "my ext"'),
        (head("^Open"), "clashes with a name of the bindings"),
        (head("^Mine") + "id: 3", "not one bit"),
        (head("^Mine") + "excludes: [Mine]", "which Mine excludes"),
        (head() + "language: ^2", "version 2 of the schema language => upgrade"),
        (head() + "requires: [^Nope]\nnodes: {Its: {}}", 'no extension "Nope"'),
        (head() + "^require: [Other]\nnodes: {Its: {}}", '"require" => "requires"'),
        (head() + "requires: [^Mine]", "in a cycle"),
        (head() + "extends: ^1.0.0", "cycle"),
        (head() + "extends: ^0.9.0\nnodes: {Its: null}", "no earlier version 0.9.0"),
        (head() + "standards: [^1.1.0]", 'no version 1.1.0 of the standard => "1.0.0"'),
        (head() + "include: [^mine.yaml]", "cannot be included"),
        (head() + "include: [^bse.yaml]", 'no file "bse.yaml" => "base.yaml"'),
        (head() + "also_declared_as: ^1.0.0", "not another version"),
        (head() + "bit_fields: {Id: {type: uint8, doc: D., ^fields: {a: {bits: 7, doc: D.}}}}", "have 7 bits"),
        ("standard: 1.1.0\nextends: 1.0.0\n^requires: [A]", 'only an extension can have "requires"'),
        ("^nodes: {}", "belongs to no schema"),
    ],
)  # fmt: skip
def test_in_the_head(check, text, message):
    check(message, mine=text)


def test_across_files(check):
    check(
        'duplicate key "doc", first given at mine.yaml:6:25',
        mine=head() + "include: [part.yaml]\nnodes: {A: {is: Object, doc: D.}}",
        part="nodes: {A: {^doc: E.}}",
    )


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("^extension: Mine\nversion: 2.0.0", 'neither "extends" nor => add "extends: 1.0.0"'),
        ("extension: Mine\nversion: ^2.0\nextends: 1.0.0", "YAML reads 2.0 as a number"),
        ("extension: Mine\nversion: 2.0.0\nextends: ^1.0.1", 'no earlier version => "1.0.0"'),
    ],
)
def test_a_broken_version_is_not_blamed_on_the_next(check, second, message):
    first, third = attributes(f"a: {{{TEXT}}}"), "extension: Mine\nversion: 3.0.0\nextends: 2.0.0"
    check(
        message,
        first=first,
        second=second + "\nnodes: {Series: {attributes: {a: {scope: required}}}}",
        third=third,
    )


def test_one_schema_twice(check):
    check("Mine 1.0.0 is also defined at a.yaml:1:1", a=head(), b="^" + head())


def test_a_cycle_of_requirements(check):
    check("in a cycle: A, B", a=head("A") + "requires: [B]", b=head("B") + "requires: [^A]")


@pytest.mark.parametrize("source", ["renamed_from: ^alpa", "moved_from: ^Series.alpa"])
def test_a_rename_of_nothing(check, source):
    patch = attributes(f"alpha: null, b: {{{TEXT}, {source}}}").replace("1.0.0", "2.0.0")
    check(
        "the version before has no => alpha",
        first=attributes(f"alpha: {{{TEXT}}}"),
        second=f"{patch}\nextends: 1.0.0",
    )


def test_a_mistake_under_one_standard_names_it(check):
    newer = (
        f"standard: 1.1.0\nextends: 1.0.0\nnodes: {{Series: {{attributes: {{n: {{{NUMBER}}}}}}}}}"
    )
    mine = attributes(f"a: {{{TEXT}, required_if: ^n > 1}}")
    check('"n" (under openPMD 1.0.0)', newer=newer, mine=mine)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (f"nodes: {{{chain('N{}: {{is: N{}, doc: D.}}', 70)}, N70: {{is: Object, doc: D.}}}}", "limit of 30 nodes"),
        (f"nodes: {{Series: {{let: {{{chain('n{}: n{}', 400)}, n400: count}}}}}}", "more than 16 deep"),
        (f"nodes: {{Series: {{let: {{{chain('n{0}: n{1} * n{1} * n{1}', 15)}, n15: count}}}}}}", "too long"),
        (f"grammars: {{G: {{form: F, productions: {{{chain('p{}: {{is: p{}, doc: D.}}', 400)}, p400: {{words: [x], doc: D.}}}}}}}}", "more than 30 deep"),
        (f"grammars: {{G: {{form: F, productions: {{{chain('p{0}: {{is: p{1} p{1} p{1} p{1}, doc: D.}}', 4)}, p4: {{words: [{'a' * 500}], doc: D.}}}}}}}}", "more than 100000 characters"),
    ],
    ids=["ancestors", "nested lets", "growing lets", "nested productions", "growing productions"],
)  # fmt: skip
def test_endless_nesting_meets_a_limit(tmp_path, text, limit):
    with pytest.raises(SchemaError, match=limit):
        small_model(tmp_path, mine=head() + text)


def test_the_command_reports_all_mistakes_at_once_and_writes_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text = """
        nodes:
          Mesh:
            attributes:
              probe: {type: strng, scope: optional, doc: A name.}
              rate: {type: float64, scop: optional, doc: A rate.}
              rate: {type: float64, scope: optional, doc: A rate.}
              modes:
                type: uint32
                scope: optional
                required_if: geometri == "thetaMode"
                doc: A count.
              grid_spacing: {type: floatX, scope: optional, doc: A length.}
          Box: {is: Crate, doc: A box.}
          Crate: {is: Box, doc: A crate.}
          Probe: {is: Mesch, doc: A probe.}
        """
    write(tmp_path, mine=head() + dedent(text).lstrip())
    assert main(["generate", "--schema", "mine.yaml", "--out", "out"]) == 2
    *lines, count = capsys.readouterr().err.splitlines()
    assert [line.split(": ")[0] for line in lines] == [
        f"mine.yaml:{place}"
        for place in ("8:21", "9:29", "10:7", "14:22", "16:7", "18:15", "19:15")
    ]
    assert lines[3].endswith('Mesh has nothing called "geometri". Did you mean "geometry"?')
    assert count == "openpmd-gen: 7 mistakes in the schemas"
    assert not (tmp_path / "out").exists()
