"""Find schema files, check their shape, and join each to the files that it includes."""

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from openpmd_gen.load.locations import default_folder
from openpmd_gen.load.meta import check_shape
from openpmd_gen.load.source import load_yaml
from openpmd_gen.load.tree import Tree, from_document
from openpmd_gen.model import BASE
from openpmd_gen.model.problems import GeneratorError, Problem, SchemaError, suggest

LANGUAGE = 1
"""The newest version of the schema language. A file without `language` is of version 1."""

PROPOSALS = "proposals"
"""The folder of the proposals, and the key under which a schema lists those that it holds."""

_SUFFIXES = (".yaml", ".yml")
_HEADS = ("standard", "extension")
_PART_KEYS = ("nodes", "grammars", "bit_fields", "departures", "upgrade")
_EXTENSION_KEYS = (
    "version",
    "standards",
    "id",
    "requires",
    "excludes",
    "declarable",
    "recognised_by",
)


@dataclass(frozen=True)
class Authored:
    """One version of one schema, as written: only its changes."""

    name: str
    version: str
    tree: Tree
    amendments: tuple[Tree, ...] = ()
    """Patches on this very version, from later paths."""
    proposals: tuple[str, ...] = ()
    """The proposals that it or its amendments come from."""


@dataclass
class Loaded:
    """What was read. If it is not `whole`, resolving would only report follow-on mistakes."""

    schemas: dict[tuple[str, str], Authored] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    whole: bool = True


def load(paths: Sequence[Path], proposals: Sequence[str] = ()) -> Loaded:
    """Read files and folders. A schema of a later path replaces its namesake of an earlier one.

    The proposals are read after the first path, which holds the standard.
    """
    meta_path = default_folder("schemas") / "meta.schema.json"
    try:
        meta_schema = json.loads(meta_path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise GeneratorError(f"cannot read {meta_path}: {error}") from error
    loader = _Loader(meta_schema)
    loader.add(paths[0])
    for name in dict.fromkeys(proposals):
        loader.add(_proposal(name), name)
    for path in paths[1:]:
        loader.add(path)
    loader.report_strays()
    return loader.loaded


class _Loader:
    def __init__(self, meta_schema: dict[str, Any]) -> None:
        self.loaded = Loaded()
        self._meta_schema = meta_schema
        self._trees: dict[Path, Tree | None] = {}
        self._used: set[Path] = set()

    def add(self, path: Path, proposal: str = "") -> None:
        found: dict[tuple[str, str], Authored] = {}
        for file in _files(path):
            tree = self._read(file)
            if tree is None or not any(head in tree.entries for head in _HEADS):
                continue
            self._used.add(file.resolve())
            self.loaded.whole &= not tree.may_lack("extends", "include", "requires")
            if (schema := self._identify(self._with_includes(file, tree))) is None:
                self.loaded.whole = False
            elif (first := found.setdefault((schema.name, schema.version), schema)) is not schema:
                cause = f"{schema.name} {schema.version} is also defined at {first.tree.position}"
                self._report(Problem(tree.position, cause, "Give it another name or version."))
        for key, schema in found.items():
            self.loaded.schemas[key] = self._settled(schema, proposal)

    def _settled(self, schema: Authored, proposal: str) -> Authored:
        """An amendment joins the schema that it amends. A proposal leaves its name on either."""
        tree, names = schema.tree, (proposal,) if proposal else ()
        if not tree.get("amends"):
            return replace(schema, proposals=names)
        if (known := self.loaded.schemas.get((schema.name, schema.version))) is None:
            cause = f"there is no {schema.name} {schema.version} to amend"
            advice = 'Name a version that exists, or remove "amends".'
            self._report(Problem(tree.where("amends"), cause, advice))
            self.loaded.whole = False
            return schema
        if "extends" in tree.entries:
            cause = 'an amendment changes its own version, so it cannot have "extends"'
            self._report(Problem(tree.where("extends"), cause, "Remove one of the two keys."))
        return replace(
            known, amendments=(*known.amendments, tree), proposals=(*known.proposals, *names)
        )

    def report_strays(self) -> None:
        for file, tree in self._trees.items():
            if tree is None or file in self._used:
                continue
            if self.loaded.whole and not any(t and t.damaged for t in self._trees.values()):
                advice = 'Start it with "extension: NAME", or list it under a schema\'s "include".'
                self._report(Problem(tree.position, "this file belongs to no schema", advice))

    def _report(self, *problems: Problem) -> None:
        self.loaded.problems.extend(problems)

    def _read(self, file: Path) -> Tree | None:
        key = file.resolve()
        if key not in self._trees:
            self._trees[key] = tree = self._parse(file)
            self.loaded.whole &= tree is not None
        return self._trees[key]

    def _parse(self, file: Path) -> Tree | None:
        try:
            document = load_yaml(file, _shown(file))
        except SchemaError as error:
            self._report(*error.problems)
            return None
        language = document.data.get("language") if isinstance(document.data, dict) else None
        if isinstance(language, int) and language > LANGUAGE:
            cause = f"this file is in version {language} of the schema language"
            advice = f"This release reads up to version {LANGUAGE}; upgrade openpmd-schema."
            self._report(Problem(document.position(("language",)), cause, advice))
            return None
        faults = check_shape(document, self._meta_schema)
        self._report(*document.problems, *(problem for _, problem in faults))
        if not isinstance(document.data, dict):
            return None
        return from_document(document, [path for path, _ in faults if path])

    def _with_includes(self, file: Path, tree: Tree) -> Tree:
        for item in tree.listed("include"):
            target = file.parent / item.value
            if not os.path.isfile(target):
                siblings = [p.name for p in file.parent.iterdir() if p.suffix in _SUFFIXES]
                advice = suggest(item.value, set(siblings) - {file.name}) or "Create it."
                self._report(Problem(item.position, f'there is no file "{item.value}"', advice))
                self.loaded.whole = False
                continue
            self._used.add(target.resolve())
            if (part := self._read(target)) is None:
                continue
            if any(head in part.entries for head in _HEADS):
                cause = f'"{item.value}" is a schema of its own, so it cannot be included'
                self._report(Problem(item.position, cause, 'To build on one, use "requires".'))
            else:
                tree = self._join(tree, self._parts_only(part))
        return tree

    def _parts_only(self, part: Tree) -> Tree:
        for key, entry in part.entries.items():
            if key not in (*_PART_KEYS, "language"):
                advice = f"Only {', '.join(_PART_KEYS)} can be; includes cannot nest or cycle."
                cause = f'"{key}" cannot be in an included file'
                self._report(Problem(entry.key_position, cause, advice))
        return replace(part, value={k: v for k, v in part.entries.items() if k in _PART_KEYS})

    def _join(self, tree: Tree, part: Tree) -> Tree:
        entries = dict(tree.entries)
        for key, entry in part.entries.items():
            known = entries.setdefault(key, entry)
            if known is entry:
                continue
            if isinstance(known.value, dict) and isinstance(entry.value, dict):
                entries[key] = self._join(known, entry)
            else:
                cause = f'duplicate key "{key}", first given at {known.key_position}'
                self._report(Problem(entry.key_position, cause, "Remove one of them."))
        return tree.joined(part, entries)

    def _identify(self, tree: Tree) -> Authored | None:
        name, version = tree.get("extension"), tree.get("version")
        if name is None:
            misplaced = [key for key in _EXTENSION_KEYS if tree.get(key) is not None]
            for key in misplaced:
                cause = f'only an extension can have "{key}"'
                self._report(Problem(tree.entries[key].key_position, cause, "Remove it."))
            return None if misplaced else Authored(BASE, tree.get("standard"), tree)
        if "standard" in tree.entries or name == BASE:
            cause = "a schema is either a version of the standard or an extension"
            advice = 'To tie an extension to some versions, write "standards: [...]".'
            self._report(Problem(tree.where("standard"), cause, advice))
        elif version is not None:
            return Authored(name, version, tree)
        elif not tree.damaged:
            cause = f"the extension {name} has no version"
            self._report(Problem(tree.where("extension"), cause, 'Add "version: 1.0.0".'))
        else:  # A faulty version has been reported, and must not hide the other mistakes.
            return Authored(name, "0.0.0", tree)
        return None


def _proposal(name: str) -> Path:
    folder = default_folder("schemas") / PROPOSALS
    entries = folder.iterdir() if folder.is_dir() else ()
    known = {path.stem: path for path in entries if path.is_dir() or path.suffix in _SUFFIXES}
    if name not in known:
        raise GeneratorError(f'there is no proposal "{name}". {suggest(name, known)}'.rstrip())
    return known[name]


def _files(path: Path) -> Iterator[Path]:
    if not os.path.exists(path):
        raise GeneratorError(f"{path}: there is no such file or folder")
    if not path.is_dir():
        yield path
        return
    # Only the folder of the standard itself keeps proposals, which are read on request.
    apart = path / PROPOSALS if (path / "meta.schema.json").is_file() else None
    found = sorted(
        file
        for file in path.rglob("*")
        if file.suffix.lower() in _SUFFIXES
        and apart not in file.parents
        and not any(part.startswith(".") for part in file.relative_to(path).parts)
    )
    if not found:
        raise GeneratorError(f"{path}: this folder holds no YAML file")
    yield from found


def _shown(file: Path) -> str:
    """The path from the working directory, if the file is below it."""
    try:
        return str(file.absolute().relative_to(Path.cwd()))
    except (OSError, ValueError):
        return str(file)
