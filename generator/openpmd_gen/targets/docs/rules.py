"""The rules of a node, each with the entry that it belongs to."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from openpmd_gen.model import Attribute, Check, Child, Node, prose
from openpmd_gen.resolve.rules import entry_word
from openpmd_gen.targets.docs.entry import LIFTED, RuleLine
from openpmd_gen.targets.docs.text import Code, Text

# The kinds of check whose whole content is among the facts and tables of their entry.
_RESTATED = {
    *("missing", "forbidden", "type", "shape", "value", "reserved", "label", "range", "format"),
    *("fixed", "component_fixed", "child_missing", "child_forbidden", "layout", "components"),
    *("none_matches", "no_child_matches", "shape_or_one", "all_components"),
    *("fields", "data_type", "data_shape", "data_value", "grammar"),
}
_FREE = ("check", "function", "event")
_STATES_ITS_CONDITION = ("If ", "In ", "When ", "Where ", "With ")

Linked = Callable[[str], Text]
"""Turns the names in a text into links."""


def member_anchor(node: Node, name: str) -> str:
    return f"{node.name}.{name}" + "-member" * (name in node.attributes)


def rules_by_owner(node: Node, linked: Linked) -> dict[str, list[RuleLine]]:
    """The rules under the anchor of the entry that their id names, or else under ""."""
    prefix = f"{node.rule_prefix}."
    entries: list[Attribute | Child] = [*node.children.values(), *node.attributes.values()]
    names = {entry_word(entry): entry.name for entry in entries}
    owners: dict[str, str] = {}
    lines: dict[tuple[str, str], RuleLine] = {}
    for member, line in _lines(node, linked):
        name, dot, _ = line.id.removeprefix(prefix).partition(".")
        named = f"{node.name}.{names[name]}" if dot and name in names else ""
        owner = member_anchor(node, member) if member else named
        key = line.id, line.severity
        if (first := lines.get(key)) is not None:  # The cases of one rule share a line.
            lines[key] = replace(first, statement=(*first.statement, " ", *line.statement))
        else:
            lines[key] = replace(line, is_anchored=line.id not in owners)
        owners.setdefault(line.id, owner)
    result: dict[str, list[RuleLine]] = defaultdict(list)
    for line in lines.values():
        result[owners[line.id]].append(line)
    return result


def _lines(node: Node, linked: Linked) -> Iterator[tuple[str, RuleLine]]:
    """Each check and each lifted rule, after the name of the member that it is about, if any."""
    for member, part in (("", node), *((k, child.body) for k, child in node.children.items())):
        for check in part.checks:
            yield check.target if "child_" in check.kind else member, _line(check, linked)
        for rule in part.rules.values():
            if rule.removed is not None:
                name = f"{part.rule_prefix}.{rule.name}"
                yield member, RuleLine(name, LIFTED, linked(rule.removed), "row")


def _line(check: Check, linked: Linked) -> RuleLine:
    if check.kind in _RESTATED:
        return RuleLine(check.id, check.severity, (check.sentence,), "id")
    text = linked(check.sentence)
    if check.kind == "event":
        return RuleLine(check.id, check.severity, text, "notes")
    if applies := _applies(check):
        text += (f" Applies if {applies}.",)
    is_deep = check.kind == "check" and check.expected.reads_data
    if is_deep or (check.kind == "function" and check.expected[1]):
        text += (" Checked only with ", Code("--deep"), ".")
    tests = [f"if {c.expression.source}:" for c in check.conditions if c.holds]
    tests += [check.expected.source] if check.kind == "check" else []
    return RuleLine(check.id, check.severity, text, "row", " ".join(tests).removesuffix(":"))


def _applies(check: Check) -> str:
    """The condition of a rule, unless the rule's own sentence opens with it."""
    is_said = check.sentence.startswith(_STATES_ITS_CONDITION)
    return "" if is_said or check.kind not in _FREE else prose.all_hold(check.conditions)


def mentioned_words(node: Node) -> set[str]:
    """The words in the generated sentences about a node. Only these need to be defined there."""
    checks = [c for part in (node, *(c.body for c in node.children.values())) for c in part.checks]
    sentences = (_applies(c) if c.kind in _FREE else c.sentence for c in checks)
    return set(re.findall(r"\w+", " ".join(sentences)))
