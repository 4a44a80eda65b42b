"""Patches that refer to something that was never there."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from openpmd_gen.load.files import Authored
from openpmd_gen.load.tree import Tree
from openpmd_gen.model import BASE
from openpmd_gen.model.problems import Problem, suggest

_NAMED = {
    *("nodes", "grammars", "productions", "bit_fields", "attributes", "children", "rules"),
    *(
        "captures",
        "shortcuts",
        "let",
        "wording",
        "values",
        "fields",
        "fixed",
        "usual",
        "usual_if",
        "fixed_if",
        "also_if",
    ),
}
"""The keys under which an author chooses the names."""


def patch_faults(
    schemas: Iterable[Authored], whole: Mapping[str, Mapping[str, Tree]]
) -> Iterator[Problem]:
    for schema in schemas:
        # An extension is resolved under several standards, and may mean any of them.
        others = [tree for name in whole.keys() - {schema.name} for tree in whole[name].values()]
        before = whole.get(schema.name, {}).get(schema.tree.get("extends"))
        if before is None and "extends" in (*schema.tree.entries, *schema.tree.dropped):
            continue
        known = [*filter(None, [before]), *(others if schema.name != BASE else ())]
        yield from _idle_nulls(schema.tree, known, names=False)
        for amendment in schema.amendments:
            yield from _idle_nulls(amendment, [schema.tree, *known], names=False)
        if before:
            yield from _unknown_sources(schema.tree, known)
        alias = schema.tree.get("also_declared_as")
        if alias and (schema.name != BASE or alias not in whole[BASE] or alias == schema.version):
            cause = f"{alias} is not another version of {schema.name}"
            advice = "Only a version of the standard can be declared as another."
            yield Problem(schema.tree.where("also_declared_as"), cause, advice)


def _idle_nulls(tree: Tree, known: Sequence[Tree], *, names: bool) -> Iterator[Problem]:
    """A name with nothing after it is a null too, and would vanish without a word."""
    for key, entry in tree.entries.items():
        earlier = [other.entries[key] for other in known if key in other.entries]
        if entry.value is not None:
            is_section = not names and key in _NAMED
            yield from _idle_nulls(entry, earlier, names=is_section)
            if is_section and key == "rules":
                yield from _idle_removals(entry, earlier)
        elif names and not earlier and not any(key in other.lost for other in known):
            close = suggest(key, {name for other in known for name in other.entries})
            advice = close if close.startswith("Did") else "Describe it after the colon."
            cause = f'"{key}" is empty, which drops an entry, but there is no such entry'
            yield Problem(entry.key_position, cause, advice)


def _idle_removals(rules: Tree, known: Sequence[Tree]) -> Iterator[Problem]:
    names = {name for other in known for name in (*other.entries, *other.dropped)}
    for name, rule in rules.entries.items():
        if rule.entries.keys() == {"removed"} and name not in names:
            advice = suggest(name, names) or "Put it on the node that defines it."
            yield Problem(rule.key_position, f'there is no rule "{name}" to remove', advice)


def _unknown_sources(tree: Tree, known: Sequence[Tree]) -> Iterator[Problem]:
    for section in ("attributes", "children"):
        places = {
            f"{node}.{name}": name
            for other in known
            for node, body in other.section("nodes").items()
            for name in body.section(section)
        }
        entries = (
            e for body in tree.section("nodes").values() for e in body.section(section).values()
        )
        for entry in entries:
            for key, names in (("moved_from", set(places)), ("renamed_from", set(places.values()))):
                if (name := entry.get(key)) and name not in names:
                    cause = f'the version before has no "{name}"'
                    yield Problem(entry.where(key), cause, suggest(name, names))
