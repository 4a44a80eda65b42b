"""From schema files to the resolved model, or to all their mistakes at once."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from openpmd_gen.load.files import Authored, load
from openpmd_gen.load.locations import default_folder
from openpmd_gen.load.tree import Tree
from openpmd_gen.model import BASE, Model, Schema, Standard
from openpmd_gen.model.names import version_key, version_package
from openpmd_gen.model.problems import GeneratorError, Problem, SchemaError
from openpmd_gen.resolve.blame import Patch, latest_patch, without_echoes
from openpmd_gen.resolve.clashes import schema_clashes, standard_clashes
from openpmd_gen.resolve.conflicts import conflicts
from openpmd_gen.resolve.patches import patch_faults
from openpmd_gen.resolve.schemas import resolve_schema
from openpmd_gen.resolve.structure import structure_faults, unused_nodes
from openpmd_gen.resolve.versions import apply_versions, choose_extensions

__all__ = ["load_model"]

_Whole = Mapping[str, Mapping[str, Tree]]
"""For each name, the whole text of each version."""
_PatchOf = Callable[[Sequence[Tree]], Patch]


def load_model(
    extra: Sequence[Path] = (), *, folder: Path | None = None, proposals: Sequence[str] = ()
) -> Model:
    """Resolve the schemas of `folder` (by default, the project's own) and those in `extra`.

    `proposals` names those in `schemas/proposals/` that are to be added.
    """
    home = folder or default_folder("schemas")
    loaded = load([home, *extra], proposals)
    problems = loaded.problems
    if not loaded.whole:
        raise SchemaError(problems)
    whole = apply_versions(loaded.schemas, problems)
    if BASE not in whole and not problems:
        raise GeneratorError(f"{folder} holds no version of the base standard")
    problems += patch_faults(loaded.schemas.values(), whole)
    found: dict[str, list[Problem]] = {version: [] for version in whole.get(BASE, ())}
    history: dict[Tree, list[Authored]] = {}
    for name, versions in whole.items():
        for version, tree in versions.items():
            schema = loaded.schemas[name, version]
            earlier = versions.get(schema.tree.get("extends"))
            history[tree] = [*(history[earlier] if earlier else ()), schema]

    def patch_of(stack: Sequence[Tree]) -> Patch:
        return latest_patch([schema for tree in stack for schema in history[tree]], home)

    standards = [_standard(whole, version, found[version], patch_of) for version in found]
    superseded = tuple(_superseded(whole, standards, found, patch_of))
    packages: dict[str, Standard] = {}
    for standard in standards:
        if (first := packages.setdefault(standard.package, standard)) is not standard:
            cause = f"{first.version} and {standard.version} differ only in their revision"
            problems.append(Problem(standard.base.position, cause, "Keep one, or raise the minor."))
    if problems := problems + without_echoes(_once_each(found)):
        raise SchemaError(problems)
    return Model(tuple(standards), superseded)


def _resolve_each(
    trees: Mapping[str, Tree], version: str, problems: list[Problem], patch_of: _PatchOf
) -> list[Schema]:
    """`trees` has the base first, and each extension after its requirements."""
    done: dict[str, Schema] = {}
    seen: set[Problem] = set()  # A mistake shows again in all that builds on its schema.
    for name, tree in trees.items():
        required = [done[other] for other in tree.get("requires", ())]
        needed = {s.name for other in required for s in (*other.builds_on, other)} | {BASE}
        builds_on = tuple(schema for schema in done.values() if schema.name in needed)
        stack = [*(trees[schema.name] for schema in builds_on), tree]
        patch, found = patch_of(stack), list[Problem]()
        done[name] = resolve_schema(stack, builds_on, version, found, patch)
        found += (*schema_clashes(done[name]), *structure_faults(done[name]))
        problems += (patch.blame(problem, stack) for problem in found if problem not in seen)
        seen.update(found)
    return list(done.values())


def _standard(whole: _Whole, version: str, problems: list[Problem], patch_of: _PatchOf) -> Standard:
    trees = {BASE: whole[BASE][version], **choose_extensions(whole, version, problems)}
    base, *extensions = _resolve_each(trees, version, problems, patch_of)
    standard = Standard(version, version_package(version), base, tuple(extensions))
    problems += standard_clashes(standard)
    # What a faulty schema demands is not known.
    if not (problems or any(tree.lost for tree in trees.values())):
        problems += (*conflicts(standard), *unused_nodes(standard))
    return standard


def _superseded(
    whole: _Whole,
    standards: Sequence[Standard],
    found: Mapping[str, list[Problem]],
    patch_of: _PatchOf,
) -> Iterator[Schema]:
    """Each unused version of an extension, under the standard that it was written for."""
    used = {(schema.name, schema.version) for s in standards for schema in s.schemas}
    for name, versions in whole.items():
        for version, tree in versions.items():
            able = [v for v in found if v in tree.get("standards", found)]
            if (name, version) in used or not able:
                continue
            standard = next((v for v in able if version_key(v) >= version_key(version)), able[-1])
            chosen = choose_extensions({**whole, name: {version: tree}}, standard, found[standard])
            needed = {name}
            for other in reversed(chosen):
                needed.update(chosen[other].get("requires", ()) if other in needed else ())
            if name in chosen:
                trees = {k: v for k, v in chosen.items() if k in needed}
                trees = {BASE: whole[BASE][standard], **trees}
                yield _resolve_each(trees, standard, found[standard], patch_of)[-1]


def _once_each(found: Mapping[str, Sequence[Problem]]) -> list[Problem]:
    """A schema is resolved under each version. Say so if it fails under only some of them."""
    unique = {v: {(p.position, p.cause): p for p in reversed(ps)} for v, ps in found.items()}
    counts = Counter(key for problems in unique.values() for key in problems)
    result = {}
    for problems in unique.values():
        for key, problem in problems.items():
            if counts[key] < len(found):
                versions = ", ".join(version for version in unique if key in unique[version])
                problem = replace(problem, cause=f"{problem.cause} (under openPMD {versions})")
            result[key] = problem
    return list(result.values())
