"""Resolve the steps that bring a file of the version before up to this one."""

from collections.abc import Callable, Iterator, Mapping

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import Attribute, Child, Node
from openpmd_gen.model.problems import suggest
from openpmd_gen.model.upgrade import UpgradeStep
from openpmd_gen.resolve.outline import Outline

_Demand = tuple[Callable[[Attribute], object], str]

_DEMANDS: Mapping[str, _Demand] = {
    "set_version": (lambda a: a.role == "version", "the role version"),
    "declare_extensions": (lambda a: a.role == "extensions", "the role extensions"),
    "reverse": (lambda a: len(a.shape) == 1, "a shape of one axis"),
    "repeat": (
        lambda a: len(a.shape) == 1 and a.default is not None and not isinstance(a.default, tuple),
        "a shape of one axis, and a default of one item",
    ),
    "move": (lambda a: a.moved_from, '"moved_from"'),
    "drop": (lambda a: a.removed, '"removed"'),
}
"""What each operation on attributes needs them to have."""
_ORDER: _Demand = (
    lambda a: any(value.role == "reversed_order" for value in a.values),
    "a value with the role reversed_order",
)


def resolve_upgrade(
    outline: Outline, head: Tree, nodes: Mapping[str, Node], standard: str
) -> Iterator[UpgradeStep]:
    for name, tree in head.section("upgrade").items():
        if tree.get("to", standard) != standard:
            continue
        do = tree.get("do", "")
        outline.need(tree, f"the step {name}", "do", "entries", "doc", *["by"] * (do == "reverse"))
        for key in ("by", "stride"):
            if do not in ("", "reverse") and key in tree.entries:
                cause = f'only reverse takes "{key}"'
                outline.report(tree.entries[key].key_position, cause, "Remove it.")
        for item in tree.listed("entries") if do else ():
            if do == "add_group":
                _check_group(outline, nodes, item)
            else:
                _check_attribute(outline, nodes, item, do, _DEMANDS[do])
        for item in tree.listed("by") if do == "reverse" else ():
            _check_attribute(outline, nodes, item, '"by"', _ORDER)
        entries, doc = tree.get("entries", ()), tree.get("doc", "")
        stride = int(tree.get("stride", 1))
        yield UpgradeStep(name, do, entries, tree.get("by"), stride, doc, tree.key_position)


def _check_attribute(
    outline: Outline, nodes: Mapping[str, Node], item: Tree, user: str, demand: _Demand
) -> None:
    entry = _find(outline, nodes, item, "attributes")
    if isinstance(entry, Attribute) and not demand[0](entry):
        cause = f"{user} needs an attribute that has {demand[1]}, and {item.value} has not"
        outline.report(item.position, cause, "Name another.", follows=bool(outline.lost))


def _check_group(outline: Outline, nodes: Mapping[str, Node], item: Tree) -> None:
    entry = _find(outline, nodes, item, "children")
    if isinstance(entry, Child) and (entry.at is None or entry.numbered):
        cause = f'add_group needs a child that has "at" and is not numbered, unlike {item.value}'
        outline.report(item.position, cause, "Name another.", follows=bool(outline.lost))


def _find(
    outline: Outline, nodes: Mapping[str, Node], item: Tree, section: str
) -> Attribute | Child | None:
    node, _, name = item.value.partition(".")
    if node not in nodes:
        cause = f'there is no node "{node}"'
        outline.report(item.position, cause, suggest(node, nodes), follows=node in outline.lost)
        return None
    lineage = (nodes[each] for each in outline.lineages[node] if each in nodes)
    entries = {k: v for each in lineage for k, v in getattr(each, section).items()}
    if name not in entries:
        cause = f'there is no "{name}" among the {section} of {node}'
        follows = outline.could_be_lost(node, name)
        outline.report(item.position, cause, suggest(name, entries), follows=follows)
    return entries.get(name)
