"""Nothing long or deep in a schema ends in a RecursionError or takes exponential time."""

import pytest
from markdown_it import MarkdownIt

from gen.resolve.support import head, small_model
from openpmd_gen.model.problems import SchemaError
from openpmd_gen.targets.render import render
from openpmd_gen.targets.templating import Templates

NUMBER = "type: int32, scope: optional, doc: D."
TEXT = "type: string, scope: optional, doc: D."


def chain(text, count):
    """`@` is the number of a link, and `#` that of the next."""
    return ", ".join(text.replace("@", str(n)).replace("#", str(n + 1)) for n in range(count))


def attributes(entries):
    return {"mine": head() + f"nodes: {{Series: {{attributes: {{{entries}}}}}}}"}


def nested(count):
    child = "children: {a: {node: N#, scope: required, doc: D.}, b: {node: N#, scope: required, doc: D.}}"  # noqa: E501
    nodes = chain(f"N@: {{is: Object, doc: D., {child}}}", count)
    root = f"Series: {{{child.replace('#', '0')}}}"
    return {"mine": head() + f"nodes: {{{root}, {nodes}, N{count}: {{is: Object, doc: D.}}}}"}


def requiring(count, *steps):
    names = ([f"E{(n + step) % count}" for step in steps] for n in range(count))
    return {f"e{n}": head(f"E{n}") + f"requires: {each}" for n, each in enumerate(names)}


def condition(source):
    return attributes(f"a: {{{NUMBER}, required_if: '{source}'}}")


REFUSED = {
    "nests more than 60 levels": condition("-" * 480 + "count > 1"),
    "too long once it is written": condition("(1 if " * 25 + "count" + ">1 else 2)" * 25 + ">1"),
    "nodes nest more than": nested(300),
    "limit of 32 axes": attributes(f"a: {{{NUMBER}, shape: [{chain('any', 300)}]}}"),
    "requirements nest more than": requiring(80, 1),
    "has a capture twice": attributes(f"'a[{'<p>' * 40}': {{{TEXT}}}"),
    "require each other in a cycle": requiring(45, 1, 2),
    "brackets of a pattern": attributes(f"a: {{{TEXT}, pattern: '{'(' * 300}a{')' * 300}'}}"),
    "not have the form": attributes(f"a: {{{TEXT}, pattern: '(a+ ?)+', examples: [{'a' * 99}-]}}"),
}
ACCEPTED = {
    "a hierarchy that doubles": nested(55),
    "a chain of conditions": attributes(
        chain(f"a@: {{{NUMBER}, required_if: a# > 1}}", 1100) + f", a1100: {{{NUMBER}}}"
    ),
    "a deep pattern": attributes(f"a: {{{TEXT}, pattern: '{'(b|' * 100}a{')*' * 100}'}}"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_refused(tmp_path, message):
    with pytest.raises(SchemaError, match=message):
        small_model(tmp_path, **REFUSED[message])


@pytest.mark.parametrize("case", ACCEPTED)
def test_what_is_generated(tmp_path, case):
    files = render(small_model(tmp_path, **ACCEPTED[case]), "deep", Templates())
    assert compile(files["python/deep/v1_0/_checks/mine.py"], "mine.py", "exec")


def test_the_page_of_a_deep_hierarchy_can_be_parsed_to_its_end(tmp_path):
    files = render(small_model(tmp_path, **nested(15)), "deep", Templates(), only=["docs"])
    assert '<a id="N15">' in MarkdownIt("commonmark").render(files["docs/v1_0/mine.md"])
