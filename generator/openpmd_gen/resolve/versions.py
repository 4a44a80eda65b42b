"""Apply each version to the one before, and choose the extensions of each standard."""

from collections.abc import Mapping
from dataclasses import replace

from openpmd_gen.load.files import PROPOSALS, Authored
from openpmd_gen.load.tree import Tree, merge
from openpmd_gen.model import BASE
from openpmd_gen.model.names import version_key
from openpmd_gen.model.problems import FollowOn, Problem, suggest

MAX_REQUIREMENTS = 50
AMENDED = "amended"
"""A key that no author writes. Its position is in the file that the amendments change."""
_NOT_INHERITED = ("also_declared_as", "standards", "upgrade", AMENDED)


def apply_versions(
    schemas: Mapping[tuple[str, str], Authored], problems: list[Problem]
) -> dict[str, dict[str, Tree]]:
    """For each name, the whole text of each version, the oldest first."""
    whole: dict[str, dict[str, Tree]] = {}
    for schema in sorted(schemas.values(), key=lambda entry: version_key(entry.version)):
        earlier, tree = whole.setdefault(schema.name, {}), schema.tree
        extends = tree.get("extends")
        if extends is None and earlier and not ("title" in tree.entries or tree.damaged):
            cause = f'{schema.name} {schema.version} has neither "extends" nor a "title" of its own'
            advice = f'To state only its changes, add "extends: {next(reversed(earlier))}".'
            problems.append(Problem(tree.position, cause, advice))
        elif extends is None:
            earlier[schema.version] = tree
        elif extends in earlier:
            kept = {k: v for k, v in earlier[extends].entries.items() if k not in _NOT_INHERITED}
            earlier[schema.version] = merge(replace(earlier[extends], value=kept), tree)
        else:
            problems.append(_no_earlier(schema, schemas, earlier))
        if schema.version in earlier:
            earlier[schema.version] = _with_amendments(earlier[schema.version], schema)
    return {name: whole[name] for name, _ in schemas}


def _with_amendments(tree: Tree, schema: Authored) -> Tree:
    """The whole text of a version, which then also lists the proposals that it holds."""
    if schema.amendments:
        mark = Tree(True, schema.tree.position, schema.tree.position)
        tree = replace(tree, value={**tree.entries, AMENDED: mark})
    for amendment in schema.amendments:
        tree = merge(tree, amendment)
    if not schema.proposals:
        return tree
    names = (*tree.get(PROPOSALS, ()), *schema.proposals)
    items = tuple(Tree(name, tree.position, tree.position) for name in names)
    return replace(tree, value={**tree.entries, PROPOSALS: replace(items[0], value=items)})


def _no_earlier(
    schema: Authored, schemas: Mapping[tuple[str, str], Authored], earlier: Mapping[str, Tree]
) -> Problem:
    extends = schema.tree.get("extends")
    cause = f"there is no earlier version {extends} of {schema.name}"
    follows = any(s.tree.may_lack("version") for s in schemas.values() if s.name == schema.name)
    if (schema.name, extends) in schemas:
        cause = f"{schema.version} cannot extend {extends}: that could form a cycle"
        follows |= version_key(extends) < version_key(schema.version)  # That one is at fault.
    advice = suggest(extends, earlier) or 'Remove "extends"; use "requires" for extensions.'
    return (FollowOn if follows else Problem)(schema.tree.where("extends"), cause, advice)


def choose_extensions(
    whole: Mapping[str, Mapping[str, Tree]], standard: str, problems: list[Problem]
) -> dict[str, Tree]:
    """The version of each extension that goes with a standard, each after its requirements."""
    chosen: dict[str, Tree] = {}
    for name, versions in whole.items():
        if name != BASE and (tree := _version_for(versions, standard, whole[BASE], problems)):
            chosen[name] = tree
    ordered: dict[str, Tree] = {}
    unusable: set[str] = set()
    depths: dict[str, int] = {}

    def place(name: str, trail: tuple[str, ...]) -> bool:
        if name in ordered or name in unusable:
            return name in ordered
        usable = True
        for item in (*chosen[name].listed("requires"), *chosen[name].listed("excludes")):
            if item.value not in whole or item.value == BASE:
                advice = suggest(item.value, whole.keys() - {BASE, name}) or "Remove it."
                cause = f'there is no extension "{item.value}"'
                problems.append(Problem(item.position, cause, advice))
        for item in chosen[name].listed("requires"):
            if item.value in trail:
                cycle = trail[trail.index(item.value) :]
                cause = f"extensions require each other in a cycle: {', '.join(sorted(cycle))}"
                problems.append(Problem(item.position, cause, "Remove one requirement."))
                usable = False
            elif len(trail) > MAX_REQUIREMENTS or depths.get(item.value) == MAX_REQUIREMENTS:
                cause = f"requirements nest more than the limit of {MAX_REQUIREMENTS} deep"
                problems.append(Problem(item.position, cause, "Join some of the extensions."))
                usable = False
            else:
                usable &= item.value in chosen and place(item.value, (*trail, item.value))
        if usable:
            ordered[name] = chosen[name]
            depths[name] = max((depths[n] + 1 for n in chosen[name].get("requires", ())), default=0)
        else:
            unusable.add(name)
        return usable

    for name in chosen:
        place(name, (name,))
    return ordered


def _version_for(
    versions: Mapping[str, Tree], standard: str, known: Mapping[str, Tree], problems: list[Problem]
) -> Tree | None:
    for item in (item for tree in versions.values() for item in tree.listed("standards")):
        if item.value not in known:
            cause = f"there is no version {item.value} of the standard"
            problems.append(Problem(item.position, cause, suggest(item.value, known)))
    named = [tree for tree in versions.values() if standard in tree.get("standards", ())]
    free = {version: tree for version, tree in versions.items() if not tree.get("standards")}
    older = [
        tree for version, tree in free.items() if version_key(version) <= version_key(standard)
    ]
    return next(reversed(named or older), None) or next(iter(free.values()), None)
