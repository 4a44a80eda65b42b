"""Resolve the nodes of one merged schema."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import (
    Attribute,
    BitFields,
    Capture,
    Child,
    Field,
    Fixed,
    Grammar,
    Node,
    Rule,
    prose,
)
from openpmd_gen.model.names import id_word, rule_prefix
from openpmd_gen.model.problems import suggest
from openpmd_gen.model.vocabulary import (
    COMPONENT_KINDS,
    FUNCTION_KINDS,
    KINDS,
    MEMBER_KINDS,
    RECORD_KINDS,
    SPECIAL_KINDS,
)
from openpmd_gen.resolve.attributes import condition, resolve_attribute
from openpmd_gen.resolve.expressions import Scope
from openpmd_gen.resolve.inline import PART_OF
from openpmd_gen.resolve.naming import (
    captured,
    naming_faults,
    python_name,
    resolve_capture,
    resolve_naming,
    word_for,
)
from openpmd_gen.resolve.outline import Outline
from openpmd_gen.resolve.places import check_places, is_path
from openpmd_gen.resolve.rules import derive_checks
from openpmd_gen.resolve.shortcuts import resolve_shortcuts
from openpmd_gen.resolve.values import (
    has_lapsed,
    resolve_constant,
    resolve_shape,
    resolve_types,
    resolve_values,
)

_DATA_KINDS = (*RECORD_KINDS, *COMPONENT_KINDS)
_KINDS_FOR = {
    **dict.fromkeys(("layout", "components", "all_components"), RECORD_KINDS),
    **dict.fromkeys(("type", "shape", "values", "fields"), _DATA_KINDS),
}
_RULE_BODIES = ("check", "function", "event")


def resolve_nodes(
    outline: Outline, grammars: Mapping[str, Grammar], bit_fields: Mapping[str, BitFields]
) -> dict[str, Node]:
    """Every node, each after its parent."""
    resolver = _Resolver(outline, grammars, bit_fields)
    ordered = dict.fromkeys(name for lineage in outline.lineages.values() for name in lineage)
    return {name: resolver.node(name) for name in ordered}


class _Resolver:
    def __init__(
        self, outline: Outline, grammars: Mapping[str, Grammar], bit_fields: Mapping[str, BitFields]
    ) -> None:
        self.outline = outline
        self.bit_fields = bit_fields
        self.scopes = {name: Scope(outline, name) for name in outline.trees}
        self.attributes = {
            node: {
                name: resolve_attribute(self.scopes[node], name, entry, grammars)
                for name, entry in tree.section("attributes").items()
            }
            for node, tree in outline.trees.items()
        }

    def node(self, name: str) -> Node:
        outline, tree = self.outline, self.outline.trees[name]
        parent = outline.parents[name]
        if not tree.damaged and tree.entries.keys().isdisjoint(("doc", "is", "kind")):
            others = [other for other, entry in outline.trees.items() if "doc" in entry.entries]
            close = suggest(name, others)
            advice = close if close.startswith("Did") else 'A new node needs "is" and "doc".'
            cause = f'there is no node "{name}" to change'
            outline.report(tree.key_position, cause, advice, follows=name in outline.lost)
        else:
            outline.need(
                tree, f"the node {name}", "doc", "kind" if "kind" in tree.entries else "is"
            )
        self._check_members(name, tree)
        if parent:
            self._check_no_repeats(name, parent, tree)
            self._check_narrows(name, parent, tree)
        children = {
            key: child
            for key, entry in tree.section("children").items()
            if (child := self._child(name, key, entry))
        }
        node = replace(
            self._content(self.scopes[name], name, parent, tree),
            attributes=self.attributes[name],
            captures=tuple(self._captures(name)),
            rule_prefix=rule_prefix(tree.get(PART_OF, name)),
            children=children,
            marked_by=self._markers(name, tree, "marked_by"),
            hinted_by=self._markers(name, tree, "hinted_by"),
        )
        node = replace(node, shortcuts=tuple(resolve_shortcuts(self.outline, node, tree)))
        return replace(node, checks=derive_checks(node))

    def _content(self, scope: Scope, name: str, parent: str | None, tree: Tree) -> Node:
        """What a node and the body of a child have in common."""
        outline, kind = self.outline, self.outline.kind(scope.node)
        for key, kinds in _KINDS_FOR.items():
            if key in tree.entries and kind not in kinds and not outline.is_adrift(scope.node):
                cause = f'"{key}" describes data, and {scope.node} is of the kind {kind}'
                outline.report(tree.entries[key].key_position, cause, "Move it to a record.")
        types = resolve_types(scope, tree)
        if tree.get("all_components"):
            outline.need(tree, f"{name}, which needs all its components,", "components")
        if tree.section("values"):
            outline.need(tree, f"{name}, which lists values,", "type")
        lets = {k: scope.let(k, v.value, v.position) for k, v in tree.section("let").items()}
        for key in lets.keys() & outline.section(scope.node, "attributes").keys():
            cause = f"{key} is also an attribute of {scope.node}"
            outline.report(tree.section("let")[key].key_position, cause, "Use another name.")
        for source, entry in tree.section("wording").items():
            scope.check_wording(source, entry.key_position)
        rules = {k: self._rule(scope, k, v) for k, v in tree.section("rules").items()}
        usual = self._settings(scope, tree.section("usual"), may_lapse=True)
        return Node(
            name=name,
            parent=parent,
            kind=kind,
            doc=tree.get("doc", ""),
            notes=tree.get("notes", ()),
            tool_notes=tree.get("tool_notes", ()),
            each=outline.each(scope.node),
            lets={key: value for key, value in lets.items() if value},
            attributes={},
            children={},
            rules=rules,
            marked_by=(),
            layout=tree.get("layout"),
            types=types,
            shape=resolve_shape(scope, tree) if "shape" in tree.entries else None,
            components=tree.get("components", ()),
            all_components=tree.get("all_components", False),
            values=resolve_values(scope, tree, types),
            fields=tuple(self._fields(scope, tree)),
            fixed=tuple(self._fixed(scope, tree)),
            usual={setting.attribute: setting.value for setting in usual},
            usual_if=tuple(self._usual_if(scope, tree)),
            checks=(),
            position=tree.key_position,
        )

    def _child(self, owner: str, name: str, tree: Tree) -> Child | None:
        outline, what = self.outline, f"the child {name}"
        if "removed" not in tree.entries:
            keys = ("doc",) if tree.get("numbered") else ("scope", "doc")
            outline.need(tree, what, *keys, meant=outline.meant(owner, "children", name))
        is_sound = not (outline.is_adrift(owner) or outline.trees[owner].may_lack("each"))
        if is_sound and outline.inherited(owner, "each") is None:
            outline.need(tree, what, "node")
        if tree.get("numbered"):
            outline.need(tree, f"{what}, which is numbered,", "at")
        outline.reference(tree, "node")
        if (node := outline.child_node(owner, tree)) is None:
            return None
        self._check_links(owner, node, tree)
        is_free = tree.get("scope") not in ("required", "recommended")
        body = self._content(Scope(outline, node, owner, tree), f"{owner}.{name}", node, tree)
        label = f"{outline.trees[owner].get(PART_OF, owner)}.{id_word(name, word_for(name, tree))}"
        body = replace(body, rule_prefix=rule_prefix(label))
        declared = outline.section(node, "captures")
        naming = resolve_naming(name, tree, declared)
        own = (
            outline.trees[node].section("captures")
            if PART_OF in outline.trees[node].entries
            else {}
        )
        whole = replace(tree, value={**tree.entries, "captures": replace(tree, value=dict(own))})
        for fault in naming_faults(name, whole, naming, declared):
            outline.report(*fault)
        places = [item.value for item in tree.listed("at")]
        return Child(
            name=name,
            python=python_name(name, tree),
            naming=naming,
            node=node,
            scope=tree.get("scope", "optional"),
            doc=tree.get("doc", ""),
            at=next((item for item in places if not is_path(item)), None),
            paths=tuple(filter(is_path, places)),
            wildcards=tree.get("wildcards", False),
            anywhere=tree.get("anywhere", False),
            one_for_all=tree.get("one_for_all", False),
            numbered=tree.get("numbered", False),
            role=tree.get("role"),
            prefix=tree.get("prefix"),
            offset=tree.get("offset"),
            zero_if_absent=tree.get("zero_if_absent", False),
            bit_fields=tree.get("bit_fields"),
            example=tree.get("example", ()),
            removed=tree.get("removed"),
            renamed_from=tree.get("renamed_from"),
            replaced_by=tree.get("replaced_by"),
            body=replace(body, checks=derive_checks(body)),
            unless=None if is_free else condition(self.scopes[owner], tree, "unless"),
            position=tree.key_position,
        )

    def _captures(self, node: str) -> Iterator[Capture]:
        """A capture is optional unless each child that leads to the node must have it."""
        outline = self.outline
        declared = outline.trees[node].section("captures")
        names = [
            name
            for owner, tree in (outline.trees.items() if declared else ())
            for name, child in tree.section("children").items()
            if node in outline.lineages.get(outline.child_node(owner, child) or "", ())
        ]
        for key, entry in declared.items():
            optional = any((key, False) not in captured(name) for name in names)
            yield resolve_capture(key, entry, optional=optional)
            if key in outline.section(node, "attributes") or key in outline.section(node, "let"):
                cause = f"{key} is also an attribute or a let of {node}"
                outline.report(entry.key_position, cause, "Use another name.")

    def _check_links(self, owner: str, node: str, tree: Tree) -> None:
        outline = self.outline
        in_reach = {
            f"{holder}.{name}".removeprefix(f"{owner}."): attribute
            for holder in (sorted(outline.in_reach(owner)) if "at" in tree.entries else ())
            for name, attribute in self._all_attributes(holder).items()
        }
        check_places(outline, owner, tree, in_reach)
        targets = {
            "offset": ("child", list(outline.section(owner, "children"))),
            "bit_fields": ("set of bit fields", list(self.bit_fields)),
        }
        for key, (what, known) in targets.items():
            if (name := tree.get(key)) is not None and name not in known:
                outline.report(
                    tree.where(key),
                    f'there is no {what} "{name}"',
                    suggest(name, known) or "Define it first.",
                    follows=outline.could_be_lost(owner, name.rpartition(".")[2]),
                )
        for key, what in (("offset", "have an offset"), ("one_for_all", "have one value for all")):
            if key in tree.entries and outline.kind(node) != "particle_record":
                outline.report(tree.where(key), f"only a particle record can {what}", "Remove it.")
        if tree.get("zero_if_absent") and not ("offset" in tree.entries or tree.may_lack("offset")):
            cause = "only a record with an offset can count as zero"
            outline.report(tree.where("zero_if_absent"), cause, 'Give it an "offset".')

    def _rule(self, scope: Scope, name: str, tree: Tree) -> Rule:
        outline = self.outline
        if "removed" not in tree.entries:
            outline.need(tree, f"the rule {name}", "doc", "severity")
            if sum(key in tree.entries for key in _RULE_BODIES) != 1 and not tree.damaged:
                cause = f"the rule {name} needs exactly one of: {', '.join(_RULE_BODIES)}"
                outline.report(tree.key_position, cause, 'Most rules have a "check".')
        if "if" in tree.entries and "event" in tree.entries:
            outline.report(tree.where("if"), "an event cannot have a condition", "Remove it.")
        if "deep" in tree.entries and not ("function" in tree.entries or tree.may_lack("function")):
            advice = "Remove it. A condition that reads data is deep by itself."
            outline.report(tree.where("deep"), "only a function can be deep", advice)
        kinds = FUNCTION_KINDS.get(tree.get("function"), tuple(KINDS))
        if outline.kind(scope.node) not in kinds and not outline.is_adrift(scope.node):
            cause = f"{tree.get('function')} needs a node of the kind {prose.series(kinds)}"
            outline.report(tree.where("function"), cause, "Move the rule there.")
        when, source = condition(scope, tree, "if"), tree.get("check")
        check = None if source is None else scope.condition(source, tree.where("check"), when)
        return Rule(
            name=name,
            doc=tree.get("doc", ""),
            severity=tree.get("severity", "error"),
            when=when,
            check=check,
            function=tree.get("function"),
            deep=tree.get("deep", False) or any(each and each.reads_data for each in (when, check)),
            event=tree.get("event"),
            removed=tree.get("removed"),
            position=tree.key_position,
        )

    def _fields(self, scope: Scope, tree: Tree) -> Iterator[Field]:
        for name, entry in tree.section("fields").items():
            self.outline.need(entry, f"the field {name}", "type", "doc")
            yield Field(name, resolve_types(scope, entry), entry.get("doc", ""))

    def _fixed(self, scope: Scope, tree: Tree) -> Iterator[Fixed]:
        always = list(self._settings(scope, tree.section("fixed")))
        yield from always
        for key in ("fixed_if", "also_if"):
            for source, entry in tree.section(key).items():
                when = scope.condition(source, entry.key_position)
                for fixed in self._settings(scope, entry.entries, may_lapse=key == "also_if"):
                    values = [other.value for other in always if other.attribute == fixed.attribute]
                    if key == "also_if" and not values:
                        cause = f'{fixed.attribute} has no value under "fixed"'
                        advice = 'Use "fixed_if" instead.'
                        self.outline.report(fixed.position, cause, advice, follows=bool(tree.lost))
                    elif key == "fixed_if" and values and fixed.value not in values:
                        cause = f'{fixed.attribute} always has another value, under "fixed"'
                        advice = 'Use "also_if", or move that value to "fixed_if" too.'
                        self.outline.report(fixed.position, cause, advice)
                    elif when:
                        yield replace(fixed, when=when, is_alternative=key == "also_if")

    def _usual_if(self, scope: Scope, tree: Tree) -> Iterator[Fixed]:
        for source, entry in tree.section("usual_if").items():
            when = scope.condition(source, entry.key_position)
            for setting in self._settings(scope, entry.entries, may_lapse=True):
                if when:
                    yield replace(setting, when=when)

    def _settings(
        self, scope: Scope, entries: Mapping[str, Tree], *, may_lapse: bool = False
    ) -> Iterator[Fixed]:
        if not entries:
            return
        own = self._all_attributes(scope.node)
        is_record = self.outline.kind(scope.node) in RECORD_KINDS
        each = self.outline.each(scope.node) if is_record else None
        known = {**(self._all_attributes(each) if each else {}), **own}
        for name, entry in entries.items():
            if name in known and not known[name].naming:
                if may_lapse and has_lapsed(scope, known[name], entry):
                    continue
                holder = each if each and name not in own else scope.node
                defined = self.outline.section(holder, "attributes")[name]
                value = resolve_constant(scope, known[name], defined, entry)
                yield Fixed(name, value, None, False, name not in own, entry.key_position)
            else:
                cause = f'{scope.node} has no attribute "{name}"'
                follows = self.outline.could_be_lost(scope.node, name)
                advice = suggest(name, known) or 'Define it under "attributes".'
                self.outline.report(entry.key_position, cause, advice, follows=follows)

    def _markers(self, name: str, tree: Tree, key: str) -> tuple[str, ...]:
        if key == "hinted_by" and key in tree.entries:
            self.outline.need(tree, f"the node {name}, which has hints,", "marked_by")
        for item in tree.listed(key):
            if item.value not in self.attributes[name]:
                advice = suggest(item.value, self.attributes[name]) or "Define it there."
                self.outline.report(
                    item.position,
                    f'{name} defines no "{item.value}"',
                    advice,
                    follows=item.value in self.outline.lost,
                )
        return tuple(item.value for item in tree.listed(key))

    def _check_members(self, name: str, tree: Tree) -> None:
        outline, kind = self.outline, self.outline.kind(name)
        each = outline.reference(tree, "each")
        is_sound = each and not (outline.is_adrift(name) or outline.is_adrift(each))
        if each and is_sound and outline.kind(each) not in MEMBER_KINDS.get(kind, ()):
            cause = (
                f"a node of the kind {kind} cannot hold any number of {outline.kind(each)} nodes"
            )
            advice = 'Give it "kind: collection", or name its members under "children".'
            if kind in MEMBER_KINDS:
                advice = f"Use a node of the kind {prose.series(MEMBER_KINDS[kind])}."
            outline.report(tree.where("each"), cause, advice)
        is_abstract = name in outline.parents.values()
        if kind in MEMBER_KINDS and not is_abstract and not outline.inherited(name, "each"):
            outline.need(tree, f"the node {name}", "each")

    def _check_no_repeats(self, name: str, parent: str, tree: Tree) -> None:
        outline = self.outline
        for section in ("attributes", "children", "let", "captures"):
            for key in tree.section(section).keys() & outline.section(parent, section).keys():
                cause = f"{name} already inherits {key} from {parent}"
                advice = 'Change it where it is defined, or narrow it with "fixed" or a rule.'
                outline.report(tree.section(section)[key].key_position, cause, advice)

    def _check_narrows(self, name: str, parent: str, tree: Tree) -> None:
        """Its class derives from its parent's, so it must be able to stand for one."""
        outline = self.outline
        if outline.is_adrift(name):
            return
        kind, general = outline.kind(name), outline.kind(parent)
        if kind not in (allowed := (general, *SPECIAL_KINDS.get(general, ()))):
            cause = f"{name} is a {parent}, so its kind is {prose.series(allowed)}"
            outline.report(
                tree.where("kind"), cause, 'Remove "kind", or inherit from another node.'
            )
        elif (each := outline.each(name)) and (wider := outline.each(parent)):
            if wider not in outline.lineages[each] and not outline.is_adrift(each):
                cause = f"{name} is a {parent}, so each of its members is a {wider}"
                outline.report(tree.where("each"), cause, f'Give {each} "is: {wider}".')
            shared = outline.section(wider, "attributes") if kind in RECORD_KINDS else {}
            for key in tree.section("attributes").keys() & shared.keys():
                if key not in outline.section(parent, "attributes"):
                    cause = f"a scalar {name} already has {key}, from {wider}"
                    outline.report(
                        tree.section("attributes")[key].key_position, cause, "Rename it."
                    )

    def _all_attributes(self, node: str) -> dict[str, Attribute]:
        return {k: v for n in self.outline.lineages[node] for k, v in self.attributes[n].items()}
