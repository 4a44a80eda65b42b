"""Resolve one attribute."""

from collections.abc import Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import Attribute, Constant, Expression, Grammar, Range, prose
from openpmd_gen.model.problems import suggest
from openpmd_gen.model.vocabulary import ATTRIBUTE_ROLES, family, mixed
from openpmd_gen.resolve.expressions import Scope, pattern_fault
from openpmd_gen.resolve.naming import naming_faults, python_name, resolve_naming
from openpmd_gen.resolve.values import (
    has_lapsed,
    is_empty,
    misfit,
    resolve_constant,
    resolve_shape,
    resolve_types,
    resolve_values,
)

_FAMILIES_FOR = {
    "pattern": ("text",),
    "grammar": ("text",),
    "range": ("real", "integer"),
    "reserved": ("text", "integer"),
}
_LIMITS = ("range", "pattern", "grammar")
_NEEDS = {"open": ("values", "reserved"), "form": ("pattern", "grammar")}
_LATE_KEYS = ("default", "value", "examples", "required_if", "recommended_if")
"""What is settled once the rest of an attribute is known."""
_SCOPES_FOR = {
    "required_if": ("optional", "recommended"),
    "recommended_if": ("optional",),
    "unless": ("required", "recommended"),
    "default": ("optional", "recommended"),
}
_SELF_CONTAINED: WeakKeyDictionary[Tree, Attribute] = WeakKeyDictionary()


def resolve_attribute(
    scope: Scope, name: str, tree: Tree, grammars: Mapping[str, Grammar]
) -> Attribute:
    """An entry that refers to nothing else is resolved once, however many schemas inherit it."""
    if (known := _SELF_CONTAINED.get(tree)) is not None and known.name == name:
        return known
    outline = scope.outline
    before = len(outline.problems), outline.expressions
    attribute = _resolve(scope, name, tree, grammars)
    is_whole = attribute.grammar is None and len(attribute.examples) == len(tree.listed("examples"))
    if (len(outline.problems), outline.expressions) == before and is_whole:
        _SELF_CONTAINED[tree] = attribute
    return attribute


def _resolve(scope: Scope, name: str, tree: Tree, grammars: Mapping[str, Grammar]) -> Attribute:
    if "removed" not in tree.entries:
        typed = () if tree.get("scope") == "reserved" else ("type",)
        scope.outline.need(
            tree,
            f"the attribute {name}",
            *typed,
            "scope",
            "doc",
            meant=scope.outline.meant(scope.node, "attributes", name),
        )
    types = resolve_types(scope, tree)
    pattern, form = _pattern(scope, name, tree, grammars)
    limits, values = tree.get("range"), resolve_values(scope, tree, types)
    listed = [entry.value for entry in values]
    naming = resolve_naming(name, tree, tree.section("captures"))
    for fault in naming_faults(name, tree, naming, tree.section("captures")):
        scope.outline.report(*fault)
    attribute = Attribute(
        name=name,
        python=python_name(name, tree),
        naming=naming,
        one_for_all=tree.get("one_for_all", False),
        types=types,
        shape=resolve_shape(scope, tree),
        scope=tree.get("scope", "optional"),
        doc=tree.get("doc", ""),
        notes=tree.get("notes", ()),
        tool_notes=tree.get("tool_notes", ()),
        required_if=condition(scope, tree, "required_if"),
        recommended_if=condition(scope, tree, "recommended_if"),
        unless=condition(scope, tree, "unless"),
        only_if=condition(scope, tree, "only_if"),
        default=None,
        value=None,
        values=values,
        reserved=tuple(dict.fromkeys(v for v in tree.get("reserved", ()) if v not in listed)),
        open=tree.get("open", False),
        range=Range(**limits) if limits else None,
        pattern=pattern,
        form=form,
        grammar=tree.get("grammar"),
        syntax=grammars.get(tree.get("grammar")),
        or_single_element=tree.get("or_single_element", False),
        lenient=tree.get("lenient", False),
        examples=(),
        unit=tree.get("unit"),
        cite=tree.get("cite", ()),
        role=tree.get("role"),
        removed=tree.get("removed"),
        moved_from=tree.get("moved_from"),
        renamed_from=tree.get("renamed_from"),
        replaced_by=tree.get("replaced_by"),
        position=tree.key_position,
    )
    _check_keys_fit(scope, attribute, tree)
    _check_limits(scope, attribute, tree)
    if attribute.range and is_empty(attribute.range):  # No example should be blamed for it.
        attribute = replace(attribute, range=None)
    return _with_constants(scope, attribute, tree)


def condition(scope: Scope, tree: Tree, key: str) -> Expression | None:
    source = tree.get(key)
    return None if source is None else scope.condition(source, tree.where(key))


def _pattern(
    scope: Scope, name: str, tree: Tree, grammars: Mapping[str, Grammar]
) -> tuple[str | None, str | None]:
    report = scope.outline.report
    if (grammar := tree.get("grammar")) is not None:
        if "pattern" in tree.entries:
            report(tree.where("pattern"), f"{name} has a grammar and a pattern", "Keep one.")
        if grammar in grammars:
            return grammars[grammar].pattern, tree.get("form", grammars[grammar].form)
        advice = suggest(grammar, grammars) or 'Define it under "grammars".'
        report(
            tree.where("grammar"),
            f'there is no grammar "{grammar}"',
            advice,
            follows=grammar in scope.outline.lost,
        )
    elif (pattern := tree.get("pattern")) is not None:
        if (fault := pattern_fault(pattern)) is None:
            return pattern, tree.get("form", f"text that matches {pattern}")
        report(tree.where("pattern"), fault, "Put it in single quotes, and check its brackets.")
    return None, None


def _check_keys_fit(scope: Scope, attribute: Attribute, tree: Tree) -> None:
    report, name, kind = scope.outline.report, attribute.name, family(attribute.types)
    for key, families in _FAMILIES_FOR.items():
        is_apt = kind in families or (key != "grammar" and set(families) & mixed(attribute.types))
        if key in tree.entries and attribute.types and not is_apt:
            cause = f'"{key}" does not go with the type {prose.series(attribute.types)}'
            report(tree.entries[key].key_position, cause, "Remove it, or change the type.")
    for key, scopes in _SCOPES_FOR.items():
        # A patch that changes the scope need not drop the keys that went with the old one.
        is_beside_scope = tree.where(key).file == tree.where("scope").file
        if key in tree.entries and is_beside_scope and tree.get("scope") not in (None, *scopes):
            cause = f'"{key}" has no effect on {name}, which is {attribute.scope}'
            report(tree.entries[key].key_position, cause, f"Make it {prose.series(scopes)}.")
    if attribute.one_for_all and len(attribute.shape) != 1 and not tree.may_lack("shape"):
        cause = f'"one_for_all" needs an array with one axis, and {name} is none'
        report(tree.where("one_for_all"), cause, 'Give it a "shape" such as [N].')
    if attribute.role and attribute.types:
        families, ranks = ATTRIBUTE_ROLES[attribute.role]
        if not (kind in families and (len(attribute.shape) in ranks or tree.may_lack("shape"))):
            shapes = prose.series(prose.shape([None] * rank) for rank in ranks)
            cause = f"the role {attribute.role} needs {shapes} of {prose.series(families)} values"
            report(tree.where("type"), cause, "Change the type or the shape.")


def _check_limits(scope: Scope, attribute: Attribute, tree: Tree) -> None:
    """The values, the range and the pattern must leave each other something."""
    report, name = scope.outline.report, attribute.name
    if attribute.range and is_empty(attribute.range):
        cause = f"no number is {prose.bounds(attribute.range)}"
        report(tree.where("range"), cause, "Swap or widen the bounds.")
    elif family(attribute.types) in _FAMILIES_FOR["reserved"]:
        unlisted = replace(attribute, values=())
        candidates = [(entry.value, None, entry.position) for entry in attribute.values]
        for value, written, position in (
            *candidates,
            *((i.value, i.written, i.position) for i in tree.listed("reserved")),
        ):
            # An extension may narrow the listed values of its base with a range or a pattern.
            is_beside = position.file in (
                tree.where(key).file for key in _LIMITS if key in tree.entries
            )
            unlimited = replace(unlisted, range=None, pattern=None, syntax=None)
            subject = unlisted if is_beside else unlimited
            if fault := misfit(subject, value, written):
                report(position, *fault)
    for key, partners in _NEEDS.items():
        is_alone = tree.get(key) and not any(partner in tree.entries for partner in partners)
        if is_alone and tree.where(key).file == tree.position.file:
            cause = f'"{key}" has no effect on {name} without "{partners[0]}"'
            report(
                tree.entries[key].key_position,
                cause,
                "Remove it, or add that.",
                follows=bool(tree.lost),
            )


def _with_constants(scope: Scope, attribute: Attribute, tree: Tree) -> Attribute:
    if tree.entries.keys().isdisjoint(_LATE_KEYS):
        return attribute

    def given(key: str) -> Constant | None:
        if key not in tree.entries:
            return None
        return resolve_constant(
            scope, attribute, tree, tree.entries[key], may_repeat=key == "default"
        )

    def as_array(item: Tree) -> Tree:
        """Where a file may have a scalar in place of one element, an example may too."""
        is_single = attribute.or_single_element and len(attribute.shape) == 1
        return (
            replace(item, value=(item,))
            if is_single and not isinstance(item.value, tuple)
            else item
        )

    examples = tuple(
        resolve_constant(scope, attribute, tree, item)
        for item in map(as_array, tree.listed("examples"))
        if not has_lapsed(scope, attribute, item)
    )
    is_required = attribute.scope == "required"
    return replace(
        attribute,
        default=None if is_required else given("default"),
        value=given("value"),
        examples=examples,
        required_if=None if is_required else attribute.required_if,
        recommended_if=attribute.recommended_if if attribute.scope == "optional" else None,
    )
