"""Give a stub to the generator, and comment out what it refuses until it generates."""

import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from openpmd_gen.audit.yaml_lines import Key, lines, spelt
from openpmd_gen.model import BASE, Model, Schema
from openpmd_gen.model.names import snake
from openpmd_gen.model.problems import GeneratorError, Problem, SchemaError
from openpmd_gen.targets.render import DEFAULT_PACKAGE, render
from openpmd_gen.targets.templating import Templates

Loader = Callable[[Path], Model]
"""Gives the user's schemas with one more file."""

_FILE = "audit-stub.yaml"
_ROUNDS = 12
_NEEDED = ("type", "scope", "doc", "node", "is", "each", "python")


def tried_stubs(nodes: Key, schema: Schema, load: Loader) -> list[str]:
    """The lines of a `nodes` mapping that generates once it is merged into the schema."""
    if not nodes.below:
        return []
    names = {"standard": schema.version}
    if schema.name != BASE:
        names = {"extension": schema.name, "version": schema.version}
    head = [*(Key(key, spelt(value)) for key, value in names.items()), Key("amends", "true")]
    settle(Key(below=[*head, nodes]), load)
    return [line for line, _ in lines(Key(below=[nodes]))]


def load_document(document: Key, load: Loader) -> Model:
    with tempfile.TemporaryDirectory(prefix="openpmd-audit-") as folder:
        file = Path(folder, _FILE)
        file.write_text("".join(f"{line}\n" for line, _ in lines(document)), encoding="utf-8")
        return load(file)


def settle(document: Key, load: Loader) -> None:
    """Change a schema file until every target can be generated from it."""
    nodes, cause = document.at("nodes"), "no way was found to mend it"
    for _ in range(_ROUNDS):
        try:
            render(load_document(document, load), DEFAULT_PACKAGE, Templates())
        except SchemaError as error:
            paths = [path for _, path in lines(document)]
            mended: set[Key] = set()
            # Every problem gets its turn, so that few rounds are needed.
            if not sum(_mend(problem, document, paths, mended) for problem in error.problems):
                cause = _words(error.problems[0])
                break
        except GeneratorError as error:
            cause = str(error)
            break
        else:
            return
    _switch_off(nodes, cause)


def _mend(problem: Problem, document: Key, paths: list[tuple[Key, ...]], mended: set[Key]) -> bool:
    """Make the smallest change that may help. False if the problem leads to no key."""
    rival = re.search(r'"excludes: \[(.+?)\]" to (.+)\.$', problem.suggestion)
    if rival and (name := document.get("extension")) and not document.get("amends"):
        _exclude(document, rival[2] if spelt(rival[1]) == name.value else rival[1])
        return True
    for path in _blamed(problem, paths):
        entry = _entry(path)
        if entry not in mended:
            mended.add(entry)
            _mend_entry(entry, path, problem)
        return True
    return False


def _blamed(problem: Problem, paths: list[tuple[Key, ...]]) -> Iterator[tuple[Key, ...]]:
    """The lines of the stub that a problem names, or else the entries whose names it holds."""
    numbers = map(int, re.findall(rf"{re.escape(_FILE)}:(\d+)", str(problem)))
    found = [paths[number - 1] for number in numbers if 0 < number <= len(paths)]
    words = set(re.findall(r"\w+", problem.cause))
    found += [path for path in paths if path[-1] is _entry(path) and path[-1].name in words]
    return (path for path in found if len(path) > 1 and all(key.is_live for key in path))


def _entry(path: tuple[Key, ...]) -> Key:
    """The innermost attribute, child or node on a path."""
    sections = [n for n, key in enumerate(path[:-1]) if n % 2 == 0 and key.name != "nodes"]
    sections = [n for n in sections if path[n].name in ("attributes", "children")]
    return path[sections[-1] + 1] if sections else path[:2][-1]


def _mend_entry(entry: Key, path: tuple[Key, ...], problem: Problem) -> None:
    key, cause = path[-1], _words(problem)
    extras = [k for k in entry.below if k.is_live and k.name not in _NEEDED]
    if re.search('Python|"python"', str(problem)) and not entry.get("python") and len(path) > 2:
        entry.below.insert(0, Key("python", snake(f"{path[1].name} {entry.name}")))
    elif key.name == "type" and key is not entry and key.value != "any":
        key.value, key.comment = "any", f"TODO: the text has {key.value}, but {cause}"
    elif key is not entry and key.name not in _NEEDED:
        _switch_off(key, cause)
    elif named := [k for k in extras if k.name in cause] or extras:
        for extra in named:
            _switch_off(extra, cause)
    else:
        _switch_off(entry, cause)


def _exclude(document: Key, name: str) -> None:
    if not (key := document.get("excludes")):
        key = Key("excludes", "[]", "TODO: these conflict with the text")
        document.below.insert(document.below.index(document.at("nodes")), key)
    names = dict.fromkeys(filter(None, (*key.value[1:-1].split(", "), spelt(name))))
    key.value = f"[{', '.join(names)}]"


def _switch_off(key: Key, cause: str) -> None:
    key.is_off, key.comment = True, f"TODO: the generator refuses this: {cause}"


def _words(problem: Problem) -> str:
    return re.sub(rf"\S*{re.escape(_FILE)}[:\d]*", "this file", problem.cause)
